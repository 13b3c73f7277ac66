"""What the money rests on, for each year of the life."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from engine.arrays import Amount, Array, ratio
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
    def of(cls, years: Account, battery_wear: Array, base: Account | None, savings: Savings | None = None) -> "Output":
        delivered, exported = years.delivered_kwh, years.exported_kwh
        if base:  # what an array that the site has would deliver anyway is not the project's
            delivered, exported = delivered - base.delivered_kwh, exported - base.exported_kwh
        served, nothing = delivered + years.genset_kwh, np.zeros_like(years.fuel)
        # A project that serves more than a small base case could is credited with no more than all of its costs.
        base_share = np.minimum(ratio(served, base.genset_kwh), 1) if base else ratio(served, years.load_kwh)
        from_year_1 = [
            delivered,
            served,
            exported,
            years.water_m3,
            years.fuel,
            years.genset_hours,
            battery_wear,
            base_share,
            base.genset_hours if base else nothing,
            base.fuel if base else nothing,
            base.genset_kwh if base else nothing,
            base.unmet_kwh - years.unmet_kwh if base else nothing,
            savings.total if savings else nothing,
            savings.from_exports if savings else nothing,
        ]
        own, bases = (
            () if each is None or each.each_genset_hours is None else each.each_genset_hours for each in (years, base)
        )
        later = np.array([*from_year_1, *own, *bases])
        return cls._of_rows(np.concatenate([np.zeros((*later.shape[:-1], 1)), later], axis=-1), len(own))

    @classmethod
    def _of_rows(cls, rows: Array, own_count: int) -> "Output":
        first = len(fields(cls)) - 2
        each = tuple(rows[first:])
        return cls(*rows[:first], each_genset_hours=each[:own_count], each_base_hours=each[own_count:])  # type: ignore[misc]

    @classmethod
    def stacked(cls, outputs: Sequence["Output"]) -> "Output":
        """A row for each."""
        return outputs[0].with_rows(np.stack([output.rows for output in outputs], axis=1))

    @property
    def rows(self) -> list[Amount]:
        *figures, own, bases = vars(self).values()
        return [*figures, *own, *bases]

    def with_rows(self, rows: Array) -> "Output":
        """Of the same gensets, with these figures in place of its `rows`."""
        return self._of_rows(rows, len(self.each_genset_hours))

    @property
    def hours_by_genset(self) -> tuple[Amount, ...]:
        return self.each_genset_hours or (self.genset_hours,)

    @property
    def base_hours_by_genset(self) -> tuple[Amount, ...]:
        return self.each_base_hours or (self.base_hours,)
