"""Whose loans and tax are worked out, and on what."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from operator import attrgetter
from typing import Any

from engine.arrays import Amount
from engine.book import Book
from engine.economics.timeline import Timeline
from engine.study.sections.financing import Financing


@dataclass
class Party:
    """Its accounts end in `time.last`."""

    time: Timeline
    key: str = "finance"  # where its `Financing` stands in the study
    results: str = "finance"  # where its figures stand in the results. With no such key they are only steps
    borrows: bool = True  # False leaves its loans out

    @property
    def book(self) -> Book:
        return self.time.book

    @property
    def terms(self) -> Financing:
        found: Financing = attrgetter(self.key)(self.book.study)
        return found

    def input(self, name: str) -> Amount:
        return self.book.input(f"{self.key}.{name}")

    def chosen(self, name: str, choice: Any) -> Amount:
        return self.book.chosen(f"{self.key}.{name}", choice)

    def choose(self, name: str, amounts: Mapping[Any, Amount | Callable[[], Amount]]) -> Amount:
        return self.book.choose(f"{self.key}.{name}", amounts)

    def result(self, name: str, amount: Amount) -> Amount:
        return self.book.result(f"{self.results}.{name}", amount) if self.results else self.book.step(name, amount)

    def aside(self, section: str, /, **places: object) -> "Party":
        """For a trial or another case, whose figures are steps under this heading."""
        return replace(self, time=replace(self.time, book=self.book.section(section, **places)), results="")


@dataclass
class Venture:
    """What a party pays and earns before loans and tax, in the money of each year."""

    cost: Amount  # in year 0
    grants: Amount
    # By year. Year 0 counts for nothing.
    operating: Amount  # income less costs, replacements included
    investment: Amount = 0.0  # after year 0, which is the owner's to fund
    replacements: Amount = 0.0  # which a reserve may pay for
    from_pv: Amount = 0.0  # the part of `operating` that falls with the yield, in the P90 case
    pv_share: Amount = 1.0  # of any further income

    def earning(self, more: Amount) -> "Venture":
        """With this much more income in each year, as at another price."""
        return replace(self, operating=self.operating + more, from_pv=self.from_pv + more * self.pv_share)
