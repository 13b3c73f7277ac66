"""What a reader decided or assumed, and what the user may choose instead."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TypeVar

from engine.messages import Message
from engine.readers.numbers import ReadError, read_number

Choices = Mapping[str, str | float]
Label = Message | str  # plain text is the file's own, or a symbol such as kW
Each = TypeVar("Each")
_MAX_NAMED = 100


def some(names: Iterable[Label], most: int) -> list[Label]:
    """For a message that lists them: the first few, and how many more there are."""
    names = list(names)
    return names if len(names) <= most else [*names[:most], Message("more_names", count=len(names) - most)]


def named_source(source: Message, name: str) -> Message:
    """With the place, the database or the file that it names, if any."""
    return Message("source_named", source=source, name=name) if name else source


@dataclass(frozen=True)
class Option:
    """Something that a reader decided, such as a column or a unit, and what the user may choose instead."""

    name: str
    label: Label
    value: str
    choices: Mapping[str, Label]  # value: label. With none, the user types a number
    is_in_grid: bool = False  # a column's role or unit, which the preview shows above that column


@dataclass
class GridColumn:
    key: str
    name: Label
    cells: list[str]  # the first few
    fixed: Label  # what it is, if it has no role to choose
    role: str = ""
    unit: str = ""
    units: Mapping[str, Label] = field(default_factory=dict)  # that its role allows, as key: label
    is_asked: bool = False  # the reader's question is about this column


@dataclass(frozen=True)
class Grid:
    """The top of a table, with what each column was taken for."""

    columns: list[GridColumn]
    roles: Mapping[str, Label]  # name: label
    shared_roles: frozenset[str]  # that several columns may have

    @property
    def rows(self) -> list[list[tuple[GridColumn, str]]]:
        cells = zip(*(column.cells for column in self.columns), strict=True)
        return [list(zip(self.columns, row, strict=True)) for row in cells]


class Unusable(ReadError):
    """The file cannot be used as it was read, but other choices may mend that."""

    options: Sequence[Option] = ()
    grid: Grid | None = None


class NeedsChoice(Unusable):
    """The file cannot be read until the user settles one of these."""


class NoColumnFits(NeedsChoice):
    """Nothing in the table looks like what is wanted, so other files or sheets are tried before the user is asked."""


class Unrecognised(Unusable):
    """Not this reader's kind of file at all, so another file's or sheet's fault says more."""


@dataclass(frozen=True, kw_only=True)
class Reading:
    """What every reader says beside its result."""

    warnings: list[Message] = field(default_factory=list)
    options: list[Option] = field(default_factory=list)
    grid: Grid | None = None

    @property
    def warnings_in_english(self) -> list[str]:
        return list(map(str, self.warnings))


@dataclass
class Notes:
    choices: Mapping[str, str]
    warnings: list[Message] = field(default_factory=list)
    options: list[Option] = field(default_factory=list)
    grid: Grid | None = None

    def warn(self, message: Message) -> None:
        if message not in self.warnings:
            self.warnings.append(message)

    def name_unused(self, names: Iterable[Label], code: str = "columns_unused") -> None:
        if listed := some(dict.fromkeys(names), _MAX_NAMED):
            self.warn(Message(code, names=listed))

    def choose(
        self, name: str, label: Label, offered: Mapping[str, Label], guess: str | None, question: Message | None = None
    ) -> str:
        """The user's choice, or else the guess. With neither, the user is asked the question."""
        value = self.choices[name] if self.choices.get(name) in offered else guess
        self.offer(Option(name, label, value or "", offered))
        if value is None:
            raise NeedsChoice(question or label)
        return value

    def choose_series(self, label: Label, named: Mapping[Label, Each], guess: str | None) -> list[Each]:
        """One of a file's several series, or all to be added. The guess is "all", or a series' number from 1."""
        if len(named) == 1:
            return list(named.values())
        offered = {"all": Message("label_all_added_together")} | {str(at): name for at, name in enumerate(named, 1)}
        key = self.choose("channel", label, offered, guess, Message("several_series", names=some(named, 6)))
        if key == "all":
            self.warn(Message("readings_added", names=some(named, 6)))
            return list(named.values())
        self.name_unused((name for name in named if name != offered[key]), "series_unused")
        return [named[offered[key]]]

    def number(
        self, name: str, label: Label, limits: tuple[float, float], stated: float | None, question: Message
    ) -> float:
        """The user's figure, or else the file's. With neither, the user is asked the question."""
        typed = self.choices.get(name, "").strip()
        self.offer(Option(name, label, typed or ("" if stated is None else f"{stated:g}"), {}))
        try:
            value = read_number(typed).value if typed else stated
        except ReadError as error:
            raise NeedsChoice(Message("choice_unreadable", label=label, cause=error.message)) from None
        if value is None:
            raise NeedsChoice(question)
        if not limits[0] <= value <= limits[1]:
            raise NeedsChoice(Message("choice_out_of_range", label=label, low=limits[0], high=limits[1]))
        return value

    def given(self, name: str, low: float, high: float) -> float | None:
        """A figure that the caller knows, such as the study's time zone."""
        if not (text := self.choices.get(name, "").strip()):
            return None
        with suppress(ValueError):
            if low <= (value := float(text.replace(",", "."))) <= high:
                return value
        raise ReadError(Message("choice_out_of_range", label=name, low=low, high=high))

    def offer(self, option: Option) -> None:
        self.options = [other for other in self.options if other.name != option.name] + [option]

    def shown(self, key: str) -> GridColumn:
        """The column as the preview shows it."""
        assert self.grid
        return next(each for each in self.grid.columns if each.key == key)

    def explain(self, error: ReadError) -> Unusable:
        """The error, with what was decided before it, so that the user can choose otherwise."""
        fault = error if isinstance(error, Unusable) else Unusable(error.message)
        fault.options, fault.grid = self.options, self.grid
        return fault
