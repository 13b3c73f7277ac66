"""An input, a result, and the block that holds them: what the rest of a sheet is built from."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import KW_ONLY, dataclass, replace
from typing import TYPE_CHECKING, Any, Self

from django.utils.functional import cached_property

from engine import Study
from engine.study import Spec, schema
from pvproject.phrases import Phrase
from pvproject.sheets.declaring.choices import YES_NO

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise as Text
else:
    Text = str

When = Callable[[Study], bool]
Choices = Mapping[Any, Text]
LINE_LENGTH = 200  # a text that may be longer than this may have several paragraphs


def always(study: Study) -> bool:
    return True


def never(study: Study) -> bool:
    return False


@dataclass(frozen=True)
class Field:
    key: str
    label: Text
    unit: str = ""  # "%" shows a fraction as percent; {currency} and {fuel} are filled in
    _: KW_ONLY
    when: When = always
    total: str = ""  # in a table, the key of the figure under the column
    is_printed: bool | When = True  # the report leaves out settings and checks that say nothing of the project
    is_repeat: bool = False  # the page shows it here too, but its home is on another sheet

    @cached_property
    def name(self) -> str:
        return self.key.rpartition(".")[2]

    @cached_property
    def scale(self) -> int:
        return 100 if self.unit.startswith("%") else 1

    def but_when(self, condition: When, **changes: Any) -> list[Self]:
        """Two wordings of one row. A study has this one or, where the condition holds, the one with these changes."""
        return [
            replace(self, when=lambda study: self.when(study) and not condition(study)),
            replace(self, when=lambda study: self.when(study) and condition(study), **changes),
        ]


@dataclass(frozen=True)
class Input(Field):
    hint: Text | Phrase = ""
    _: KW_ONLY
    choices: Choices | Callable[[Study], Choices] | None = None  # a switch has Yes and No unless told
    follows: str = ""  # the result that stands in while the cell is empty
    suggested: str = ""  # the result that one click adopts
    letters: str = ""  # "NS" or "EW" for an angle on the globe
    grouped: bool = True
    also_headed: str = ""  # in a pasted table, as a pattern of lower-case words
    also_read: Callable[[str], Any] | None = None  # from other words for a choice to its value, or to None
    if_too_low: Text = ""  # what to do instead, where a figure below the range has a likely purpose
    prints_zero: bool = False  # left out of the report, it would be taken to follow another price, or to set no limit
    any_is_usual: bool | When = False  # as with a time zone: no value of it keeps it out of its fold
    # Whether a change in the workbook needs the app although a formula reads the cell, as when the hours rest on it.
    needs_app: When = never

    def __post_init__(self) -> None:
        spec = schema().specs.get(self.key)
        if self.choices is None and spec and spec.kind == "boolean":
            object.__setattr__(self, "choices", YES_NO)

    @cached_property
    def spec(self) -> Spec:
        return schema().spec(self.key)

    @property
    def holds_paragraphs(self) -> bool:
        return self.spec.kind == "string" and (self.spec.high or 0) > LINE_LENGTH

    @property
    def holds_list(self) -> bool:
        return self.spec.holds_figures

    def stand_in_key(self, key: str) -> str:
        """`follows`, for the month or row that `key` is in."""
        if "*" in self.key:
            return self.follows.replace("*", key.split(".")[-2])
        return self.follows + key.removeprefix(self.key)

    def options(self, study: Study) -> Choices:
        return self.choices(study) if callable(self.choices) else self.choices or {}


@dataclass(frozen=True)
class Output(Field):
    how: Text | Phrase = ""  # the definition and equation
    _: KW_ONLY
    manual: str = ""  # if not the block's
    digits: int | None = None  # None: three significant figures
    factor_of: str = ""  # in a list, the column that is this × a price: it shows the figures that the product needs
    rounds_up: bool = False  # it is the least that is enough, as the report's text gives it
    strong: bool = False
    if_undefined: Text = ""  # for a month's figure, which has no note of its own
    hourly_how: Text | Phrase = ""  # where the hourly method works it out another way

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
    # The last parts of the keys that change the answer most. With these, its other lines or columns are folded.
    leading: Collection[str] | None = None
    prints_folded: bool = False  # it is shut only to keep the sheet short, so the report has it all the same
    manual: str = ""  # page#heading
    note: Text = ""
    is_slow: bool = False  # rests on the sheet's extra results, so the page fetches it after an edit's reply
    is_printed: bool = True  # in the report
    tools: str = ""  # a template with the block's buttons. Those with `data-detail` go into its fold
    shows_tools: bool = False  # even while it is shut
    # For a quote or a tariff, whose lines are not simply rows: takes the `Paste`, or says that it is not one.
    pasted_as: Callable[[Any], bool] | None = None
