"""The book in which a calculation is written once, to give both the engine's numbers and the workbook's formulas.

A calculation reads inputs from its book, works on them with + - * / ** < <= > >= and the book's functions, and names
what a reader should see. It branches in Python only on a study's structure, such as whether there is a genset. An
input that can be changed in the workbook goes through `where` or `choose`, so that the formula follows it.

An amount is a single figure or a series: one figure for each year, each month or each row of a list. `NumberBook`
runs a series along an array's last axis, and may have an axis of cases before it. The workbook's `FormulaBook` runs it
down a column of cells. So a calculation never indexes or sums an amount itself, but asks the book.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from functools import wraps
from typing import Any, TypeVar

from engine.arrays import Amount, Array
from engine.caching import cached_property
from engine.messages import Message
from engine.study import Study

FAR = 1e99  # stands for "none" in a series whose least is wanted


class Book(ABC):
    study: Study
    year: Amount  # from 0. A workbook has room for years past the end of the life, which must count for nothing

    @cached_property
    def worked_out(self) -> dict[object, Any]:
        """What each calculation marked `once` gave."""
        return {}

    # Reading.

    @abstractmethod
    def input(self, key: str) -> Amount:
        """By its key in the study. With `*` for a row's number, it is a series. Reading an input makes it live."""

    @abstractmethod
    def given(self, key: str, values: Amount) -> Amount:
        """A result that no formula can work out, such as the sun on the array. Formulas refer to its cells."""

    @abstractmethod
    def is_number(self, amount: Amount) -> Amount:
        """False for an empty input and for an undefined result."""

    @abstractmethod
    def or_zero(self, amount: Amount) -> Amount:
        """0 for an empty input and for an undefined result."""

    def optional(self, key: str, otherwise: Amount) -> Amount:
        """An input that may be left empty."""
        return self.where(self.is_number(stated := self.input(key)), stated, otherwise)

    @abstractmethod
    def chosen(self, key: str, choice: Any) -> Amount:
        """Is this the input's choice?"""

    @abstractmethod
    def choose(self, key: str, amounts: Mapping[Any, Amount | Callable[[], Amount]]) -> Amount:
        """The amount for the input's choice. One that is given as a function is worked out only if it is needed.

        In a workbook, the last also stands for whatever else the cell holds.
        """

    # Naming. Each gives back the amount, and later formulas then refer to its cells.

    @abstractmethod
    def result(self, key: str, amount: Amount) -> Amount:
        """A figure that the results hold under this key."""

    @abstractmethod
    def step(self, name: str, amount: Amount, /, **places: object) -> Amount:
        """A figure on the way to the results. The workbook has a label for the name, and fills its places."""

    @abstractmethod
    def constant(self, name: str, values: Amount, /, **places: object) -> Amount:
        """Plain numbers that no formula can work out, labelled like a step."""

    @abstractmethod
    def column(self, name: str, amount: Amount, length: int, /, **places: object) -> Amount:
        """A step that is always a series. A single figure is repeated down it."""

    @abstractmethod
    def blank(self, name: str, length: int, /, **places: object) -> Amount:
        """A step of zeros, for a series whose figures build on each other. `fill` puts them in."""

    @abstractmethod
    def fill(self, blank: Amount, positions: slice, amount: Amount) -> Amount: ...

    @abstractmethod
    def section(self, name: str, /, **places: object) -> "Book":
        """The same book, with this heading before the label of each step."""

    @abstractmethod
    def undefined(self, reason: Message) -> Amount:
        """Stands in for a figure that does not exist, and says why. An amount among its values stays live."""

    # Arithmetic, figure by figure.

    @abstractmethod
    def where(self, test: Amount, then: Amount, otherwise: Amount) -> Amount: ...

    @abstractmethod
    def both(self, first: Amount, second: Amount) -> Amount:
        """Do both tests hold?"""

    @abstractmethod
    def equal(self, first: Amount, second: Amount) -> Amount: ...

    @abstractmethod
    def minimum(self, first: Amount, second: Amount) -> Amount: ...

    @abstractmethod
    def maximum(self, first: Amount, second: Amount) -> Amount: ...

    @abstractmethod
    def added(self, amounts: Sequence[Amount]) -> Amount:
        """Their sum, however many they are."""

    @abstractmethod
    def exp(self, amount: Amount) -> Amount: ...

    @abstractmethod
    def sqrt(self, amount: Amount) -> Amount: ...

    @abstractmethod
    def rounded(self, amount: Amount, digits: int) -> Amount: ...

    @abstractmethod
    def count(self, needed: Amount) -> Amount:
        """Rounded up to whole units, but not for a rounding error."""

    @abstractmethod
    def interpolate(self, amount: Amount, points: Mapping[float, float]) -> Amount:
        """Straight between the points, and level beyond them."""

    @abstractmethod
    def place_in(self, rising: Amount, amount: Amount) -> Amount:
        """The place of the last figure of a named series that is not above the amount, counting from 1."""

    @abstractmethod
    def place_of(self, series: Amount, amount: Amount) -> Amount:
        """The place of the first figure of a named series that equals the amount, counting from 1, or else 0."""

    @abstractmethod
    def pick(self, series: Amount, place: Amount) -> Amount:
        """The figure at this place of a named series, counting from 1."""

    @abstractmethod
    def ratio(self, top: Amount, bottom: Amount, otherwise: Amount = 0) -> Amount:
        """top / bottom, and `otherwise` unless the bottom is above 0."""

    @abstractmethod
    def times(self, factor: Amount, amount: Callable[[], Amount]) -> Amount:
        """The product, for an amount that is not worth working out while the factor is 0."""

    @abstractmethod
    def matters(self, amount: Amount) -> bool:
        """False only if it is 0 throughout and nobody can change it, so that what rests on it may be skipped."""

    @abstractmethod
    def annuity_factor(self, rate: Amount, years: Amount) -> Amount:
        """The present value of 1 a year."""

    @abstractmethod
    def without_noise(self, amount: Amount, scale: Amount) -> Amount:
        """Where large amounts of about this size cancel, a rounding error must not pass for a flow."""

    # From a series to a single figure. In a workbook, the series must first be named as a result or a step.

    @abstractmethod
    def at(self, series: Amount, position: int) -> Amount:
        """Counting from 0, so that a year is its own position. A single figure stands for every position."""

    @abstractmethod
    def in_year(self, by_year: Amount, year: Amount) -> Amount:
        """For a year that is an input, such as the last."""

    @abstractmethod
    def total(self, series: Amount) -> Amount: ...

    @abstractmethod
    def least(self, series: Amount) -> Amount: ...

    @abstractmethod
    def greatest(self, series: Amount) -> Amount: ...

    @abstractmethod
    def dot(self, series: Amount, weights: Amount) -> Amount:
        """The total of their products."""

    @abstractmethod
    def total_of(self, terms: Callable[..., Amount], *series: Amount) -> Amount:
        """The total of arithmetic on these series, whose terms a workbook then needs no cells for."""

    # From one series to another.

    @abstractmethod
    def taken(self, series: Amount, positions: slice | Array) -> Amount:
        """The figures at these positions, which may repeat."""

    @abstractmethod
    def joined(self, *parts: Amount) -> Amount:
        """Single figures and series, end to end."""

    @abstractmethod
    def in_every_year(self, by_month: Any, years: int) -> Any:
        """For the months of several years at once: a series of twelve, or a dataclass with such series."""

    @abstractmethod
    def in_every_month(self, by_year: Amount) -> Amount:
        """Each year's figure for all its months, to go with the series that `in_every_year` gives."""

    @abstractmethod
    def totals_of(self, series: Amount, count: int) -> Amount:
        """The total of each run of this many figures, such as each year's twelve months."""

    @abstractmethod
    def greatest_of(self, series: Amount, marks: Array) -> Amount:
        """Within each run of `len(marks)` figures, the greatest of those that each one's row marks, or else 0."""

    @abstractmethod
    def to_date(self, series: Amount) -> Amount:
        """The running total."""

    @abstractmethod
    def total_to_come(self, series: Amount) -> Amount:
        """For each figure, the total of those after it."""

    @abstractmethod
    def peak_to_date(self, name: str, series: Amount) -> Amount:
        """A step whose every figure is the greater of the series' own and the one before."""

    @abstractmethod
    def increments(self, to_date: Amount) -> Amount:
        """What each figure adds to the one before it, starting from 0 in the first place."""


class Named(dict[str, Amount]):
    """The results that stand under one key, by name."""

    def __init__(self, book: Book, key: str) -> None:
        self.book, self.key = book, key

    def add(self, name: str, amount: Amount) -> Amount:
        self[name] = self.book.result(f"{self.key}.{name}", amount)
        return self[name]


def step_name(words: str) -> str:
    """Marks a step's name for translation, where it is not given straight to the book."""
    return words


Outcome = TypeVar("Outcome")


def once(calculation: Callable[[Book], Outcome]) -> Callable[[Book], Outcome]:
    """For a calculation that several others build on. Later calls get the same figures, or the same cells."""

    @wraps(calculation)
    def remembered(book: Book) -> Outcome:
        if remembered not in book.worked_out:
            book.worked_out[remembered] = calculation(book)
        outcome: Outcome = book.worked_out[remembered]
        return outcome

    return remembered
