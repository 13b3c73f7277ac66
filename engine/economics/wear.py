"""When parts are replaced. Like the other solvers, this has one form for numbers and another for formulas."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache
from math import nan
from typing import NamedTuple, Protocol

import numpy as np

from engine.arrays import Amount, Array
from engine.book import Book
from engine.plant.battery import calendar_life_years
from engine.plant.wear import Replacements, replacements
from engine.study import Study
from engine.study.sections.money import PeriodicCost
from engine.study.sections.system import MoreGenset

BATTERY_BASES = ("battery_kwh", "batteries")
_NEVER = Replacements(np.zeros(1), 0.0, nan, False)  # stands in for a part that no cost row follows


class Wear(Protocol):
    """A part is new at the end of year `bought_in`."""

    def of_battery(self, bought_in: int = 0) -> Replacements: ...

    def of_genset(self, book: Book, hours_by_year: Amount) -> Replacements: ...

    def of_part(self, book: Book, wear: Amount) -> Replacements:
        """`wear` is the share of one life that each year uses."""

    def at_stated_intervals(self, amounts: Amount, bought_in: int = 0) -> tuple[Amount, Amount]:
        """Each year's cost and the salvage, for an amount in each periodic row that states its interval."""


def worth_of_last(book: Book, schedule: Replacements, price: Amount, paid_for_first: Amount | None = None) -> Amount:
    """As new, the part that is in service at the end. One that is never replaced is worth no more than it cost."""
    unreplaced = book.maximum(price, 0)
    if paid_for_first is not None:
        unreplaced = book.minimum(unreplaced, paid_for_first)
    return book.where(schedule.is_replaced, price, unreplaced)


class Fleet(NamedTuple):
    """Gensets that share a price by their ratings. Each is replaced when its own hours have worn it out."""

    shares: Sequence[Amount]
    schedules: Sequence[Replacements]

    @classmethod
    def of(
        cls,
        book: Book,
        total_kw: Amount,
        more: Sequence[MoreGenset],
        hours: Sequence[Amount],
        schedule: Callable[[Book, Amount], Replacements],
    ) -> "Fleet":
        """By the monthly method there is one figure of hours, however many gensets there are."""
        if len(hours) == 1:
            return cls([1], [schedule(book, hours[0])])
        books = [book.section("numbered_genset", number=place + 1) for place in range(len(hours))]
        shares = [
            own.step("share_of_capacity", book.ratio(row.power_kw, total_kw))
            for own, row in zip(books[1:], more, strict=True)
        ]
        return cls([1 - book.added(shares), *shares], list(map(schedule, books, hours)))

    def weighted(self, figure: Callable[[Replacements], Amount]) -> Amount:
        if len(self.schedules) == 1:
            return figure(self.schedules[0])
        first, *others = (share * figure(each) for share, each in zip(self.shares, self.schedules, strict=True))
        return sum(others, first)

    @property
    def by_year(self) -> Amount:
        """The share of the whole price that is paid in each year."""
        return self.weighted(lambda each: each.by_year)

    @property
    def interval_years(self) -> Amount:
        """In which the whole price is paid once, on average."""
        if len(self.schedules) == 1:
            return self.schedules[0].interval_years
        return 1 / self.weighted(lambda each: 1 / each.interval_years)

    @property
    def due_years(self) -> list[tuple[int, int]]:
        return replace(self.schedules[0], by_year=self.by_year).due_years

    def salvage(self, book: Book, price: Amount, paid_for_first: Callable[[], Amount | None]) -> Amount:
        def left_of(each: Replacements) -> Amount:
            return book.times(each.salvage, lambda: worth_of_last(book, each, price, paid_for_first()))

        return self.weighted(left_of)


def follows_genset(row: PeriodicCost, study: Study) -> bool:
    return row.every_years is None and row.per == "genset_kw" and study.genset.life_hours is not None


def replaces_battery(row: PeriodicCost, study: Study) -> bool:
    return row.per in BATTERY_BASES or (row.every_years is None and not follows_genset(row, study))


def genset_years(study: Study) -> int:
    """In which a genset has work: on grid, only for as long as the cuts go on."""
    life_years = study.finance.life_years
    return min(study.grid.outage_years or life_years, life_years) if study.has_cuts else life_years


class WearInNumbers:
    def __init__(self, book: Book, battery_wear: Array, battery_life: Amount | None = None) -> None:
        """`battery_life` multiplies the battery's life, even one that is stated, for the risk analysis."""
        self.book, self.study, self.battery_wear, self.battery_life = book, book.study, battery_wear, battery_life
        self.life_years, self.with_salvage = self.study.finance.life_years, self.study.costs.salvage

    def of_battery(self, bought_in: int = 0) -> Replacements:
        if all(row.every_years for row in self.study.costs.periodic):
            return _NEVER
        # Where the system has no battery, its calendar life still stands.
        wear = np.maximum(self.battery_wear[..., 1 + bought_in :], 1 / calendar_life_years(self.book))
        wear = wear if self.battery_life is None else wear / self.battery_life
        return _from_year(bought_in, replacements(wear, self.with_salvage))

    def of_genset(self, book: Book, hours_by_year: Array) -> Replacements:
        if not any(follows_genset(row, self.study) for row in self.study.costs.periodic):
            return _NEVER
        schedule = self.of_part(book, hours_by_year / self.study.genset.life_hours)
        if self.with_salvage:
            return schedule
        # Whole-year intervals rest on the first year's hours, so they must be told when the cuts end.
        return replace(schedule, by_year=np.where(book.year < genset_years(self.study), schedule.by_year, 0))

    def of_part(self, book: Book, wear: Amount) -> Replacements:
        if isinstance(wear, float):
            return at_steady_wear(wear, self.life_years, 0, self.with_salvage)
        return replacements(wear[..., 1:], self.with_salvage)

    def _of_row(self, row: PeriodicCost, bought_in: int = 0) -> Replacements:
        """For one that states its interval."""
        assert row.every_years
        if self.battery_life is None or not replaces_battery(row, self.study):
            return at_steady_wear(1 / row.every_years, self.life_years, bought_in, self.with_salvage)
        wear = np.full(self.life_years - bought_in, 1 / row.every_years) / self.battery_life
        return _from_year(bought_in, replacements(wear, self.with_salvage))

    def at_stated_intervals(self, amounts: Amount, bought_in: int = 0) -> tuple[Amount, Amount]:
        by_year, salvage = np.zeros(self.life_years + 1), 0.0
        for at, row in enumerate(self.study.costs.periodic):
            if row.every_years and np.count_nonzero(amount := self.book.at(amounts, at)):
                schedule = self._of_row(row, bought_in)
                # Such a cost is not paid in year 0, so it leaves nothing until it has fallen due. An expansion's
                # parts are paid for when they are added.
                is_paid_for = bought_in and row.every_years < self.life_years
                by_year = by_year + amount * schedule.by_year
                if self.with_salvage:
                    salvage = salvage + schedule.salvage * worth_of_last(
                        self.book, schedule, amount, None if is_paid_for else 0
                    )
        return by_year, salvage


@lru_cache(maxsize=256)
def at_steady_wear(wear: float, life_years: int, bought_in: int, with_salvage: bool) -> Replacements:
    """For a life of whole years, so that rounding must leave no sliver of a replacement in the year beside it."""
    schedule = replacements(np.full(life_years - bought_in, wear), with_salvage)
    return _from_year(bought_in, replace(schedule, by_year=schedule.by_year.round(9)))


def _from_year(bought_in: int, schedule: Replacements) -> Replacements:
    if not bought_in:
        return schedule
    before = np.zeros((*schedule.by_year.shape[:-1], bought_in))
    return replace(schedule, by_year=np.concatenate([before, schedule.by_year], axis=-1))
