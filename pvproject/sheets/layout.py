"""The words in which a worksheet is declared. One declaration drives the page, the workbook and the report.

Type, range and default belong to the engine's study model; label, unit, hint and order belong here.
"""

from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import TYPE_CHECKING, Any

from engine import Study

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise as Text

    from pvproject.sheets.charts import Chart
    from pvproject.sheets.grid import Grid
    from pvproject.sheets.state import State
else:
    Text = str

When = Callable[[Study], bool]
Choices = Mapping[Any, Text]


def always(study: Study) -> bool:
    return True


@dataclass(frozen=True)
class Field:
    key: str
    label: Text
    unit: str = ""  # "%" shows a fraction as percent; {currency} and {fuel} are filled in
    _: KW_ONLY
    when: When = always
    total: str = ""  # in a table, the key of the figure under the column

    @property
    def scale(self) -> int:
        return 100 if self.unit.startswith("%") else 1


@dataclass(frozen=True)
class Input(Field):
    hint: Text = ""
    _: KW_ONLY
    choices: Choices | Callable[[Study], Choices] | None = None
    follows: str = ""  # the result that stands in while the cell is empty
    suggested: str = ""  # the result that one click adopts
    letters: str = ""  # "NS" or "EW" for an angle on the globe
    grouped: bool = True

    def stand_in_key(self, key: str) -> str:
        """`follows`, for the month or row that `key` is in."""
        if "*" in self.key:
            return self.follows.replace("*", key.split(".")[-2])
        return self.follows + key.removeprefix(self.key)

    def options(self, study: Study) -> Choices:
        return self.choices(study) if callable(self.choices) else self.choices or {}


@dataclass(frozen=True)
class Output(Field):
    how: Text = ""  # the definition and equation
    _: KW_ONLY
    manual: str = ""  # if not the block's
    digits: int | None = None  # None: three significant figures
    strong: bool = False
    hourly_how: Text = ""  # where the hourly method works it out another way

    def for_method(self, study: Study) -> "Output":
        is_hourly = self.hourly_how and study.method == "hourly"
        return replace(self, how=self.hourly_how, manual="hourly#results") if is_hourly else self


@dataclass(frozen=True)
class Block:
    title: Text
    _: KW_ONLY
    when: When = always
    place: str = "main"  # main, side or wide
    folded: When | None = None  # an advanced section, shut while this holds
    manual: str = ""  # page#heading
    note: Text = ""
    is_slow: bool = False  # rests on the sheet's extra results, so the page fetches it after an edit's reply
    is_printed: bool = True  # in the report
    tools: str = ""  # a template with the block's buttons


@dataclass(frozen=True)
class Section(Block):
    """Lines of label, value, unit and hint."""

    fields: Sequence[Field]


@dataclass(frozen=True)
class Months(Block):
    fields: Sequence[Field]


@dataclass(frozen=True)
class Years(Block):
    fields: Sequence[Field]


@dataclass(frozen=True)
class Rows(Block):
    """A list that the user can lengthen. Its fields have * for the row in their keys."""

    key: str
    fields: Sequence[Field]
    _: KW_ONLY
    add: Text
    # From a paste's text, cells and decimal mark to rows and warnings, or to None if it has no headings.
    read_pasted: Callable[[str, list[list[str]], str], tuple[list[dict[str, Any]], list[str]] | None] | None = None


@dataclass(frozen=True)
class Matrix(Block):
    """Named lines by columns. Its fields have * for the line in their keys."""

    lines: Choices
    fields: Sequence[Field]


@dataclass(frozen=True)
class Computed(Block):
    """A table whose shape depends on the results."""

    fill: "Callable[[State, Grid], None]"
    how: Text = ""


@dataclass(frozen=True)
class Figure(Block):
    draw: "Callable[[State], Chart]"
    place: str = field(default="side", kw_only=True)


@dataclass(frozen=True)
class Panel(Block):
    """Fetched by the page after each edit, so that it never slows the edit's own reply. The route gives its body."""

    route: str


@dataclass(frozen=True)
class Sheet:
    slug: str
    title: Text
    blocks: Sequence[Block]
    is_narrow_side: bool = False
    # From the document before and after an edit and the keys that it set, the values that must change with it.
    consequences: Callable[[dict[str, Any], dict[str, Any], Container[str]], dict[str, Any]] | None = None
    # Keys and messages, for what only the application knows to be amiss.
    warnings: "Callable[[State], Iterable[tuple[str, str]]] | None" = None
    # Results too slow for every keystroke, worked out only for the blocks marked `is_slow`.
    extra_results: Callable[[Study], dict[str, Any]] | None = None
