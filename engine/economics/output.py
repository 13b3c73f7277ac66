"""What the money rests on, for each year of the life."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import Amount, Array
from engine.book import Book
from engine.number_book import NUMBERS
from engine.plant.account import Account
from engine.tariff.billed_years import Savings


@dataclass(frozen=True)
class Output:
    """Years 0 to N along the last axis, after any axis of designs or draws. Year 0 makes nothing."""

    delivered_kwh: Amount
    served_kwh: Amount  # the genset's included
    exported_kwh: Amount
    water_m3: Amount
    fuel: Amount
    genset_hours: Amount
    battery_wear: Amount
    # The share of the base case that the project replaces, and what a base case that is simulated would run and burn.
    base_share: Amount
    base_hours: Amount
    base_fuel: Amount
    # With power cuts: what today's genset serves, and what the project serves that today goes without.
    base_kwh: Amount
    regained_kwh: Amount
    # Under a tariff, in year-0 prices. The second is part of the first.
    bill_saving: Amount
    export_income: Amount
    # Where a case has several gensets, the running hours of each.
    each_genset_hours: tuple[Amount, ...] = ()
    each_base_hours: tuple[Amount, ...] = ()

    @classmethod
    def in_book(
        cls, book: Book, years: Account, battery_wear: Amount, base: Account | None, savings: Savings | None = None
    ) -> "Output":
        """For the same years as the accounts have."""
        delivered, exported = years.delivered_kwh, years.exported_kwh
        if base and book.matters(base.delivered_kwh):  # what the site's array would deliver anyway is not the project's
            delivered = book.step("Delivered beyond today's, kWh", delivered - base.delivered_kwh)
            exported = book.step("Exported beyond today's, kWh", exported - base.exported_kwh)
        served = book.step("Served, kWh", delivered + years.genset_kwh)
        # A project that serves more than a small base case could is credited with no more than all of its costs.
        share = book.minimum(book.ratio(served, base.genset_kwh), 1) if base else book.ratio(served, years.load_kwh)
        return cls(
            delivered_kwh=delivered,
            served_kwh=served,
            exported_kwh=exported,
            water_m3=years.water_m3,
            fuel=years.fuel,
            genset_hours=years.genset_hours,
            battery_wear=battery_wear,
            base_share=book.step("Share of the base case replaced", share),
            base_hours=base.genset_hours if base else 0,
            base_fuel=base.fuel if base else 0,
            base_kwh=base.genset_kwh if base else 0,
            regained_kwh=base.unmet_kwh - years.unmet_kwh if base else 0,
            bill_saving=savings.total if savings else 0,
            export_income=savings.from_exports if savings else 0,
            each_genset_hours=_hours_of_each(years),
            each_base_hours=_hours_of_each(base),
        )

    @classmethod
    def of(cls, years: Account, battery_wear: Array, base: Account | None, savings: Savings | None = None) -> "Output":
        """In numbers, from accounts that start in year 1."""
        later = cls.in_book(NUMBERS, years, battery_wear, base, savings)
        rows = np.zeros((len(later.rows), len(years.fuel) + 1))
        for at, figures in enumerate(later.rows):
            rows[at, 1:] = figures
        return later.with_rows(rows)

    @classmethod
    def stacked(cls, outputs: Sequence["Output"]) -> "Output":
        """A row for each."""
        return outputs[0].with_rows(np.stack([output.rows for output in outputs], axis=1))

    @property
    def rows(self) -> list[Amount]:
        *figures, own, bases = vars(self).values()
        return [*figures, *own, *bases]

    def with_rows(self, rows: Array | list[Array]) -> "Output":
        """Of the same gensets, with these figures in place of its `rows`."""
        first, count = len(vars(self)) - 2, len(self.each_genset_hours)
        each = tuple(rows[first:])
        return Output(*rows[:first], each_genset_hours=each[:count], each_base_hours=each[count:])  # type: ignore[misc]

    @property
    def hours_by_genset(self) -> tuple[Amount, ...]:
        return self.each_genset_hours or (self.genset_hours,)

    @property
    def base_hours_by_genset(self) -> tuple[Amount, ...]:
        return self.each_base_hours or (self.base_hours,)


def _hours_of_each(years: Account | None) -> tuple[Amount, ...]:
    return () if years is None or years.each_genset_hours is None else tuple(years.each_genset_hours)
