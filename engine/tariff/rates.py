"""The structure of a study's tariff: its periods and its demand charges, and which hours belong to each."""

import numpy as np

from engine.arrays import Array
from engine.caching import cached_property
from engine.study import Study
from engine.study.sections.tariff import Tariff
from engine.study.times import months_in
from engine.tariff.demand_charges import demand_charges_of
from engine.tariff.listed import Listed
from engine.tariff.periods import merged, periods_of
from engine.tariff.week import HOURS_IN_SLOT, SLOTS, slots_of_hours

_MONTH_OF_SLOT = np.indices(SLOTS)[0]
_NO_TARIFF = Tariff()


class Rates:
    """Without a tariff, the study's one price and export price."""

    def __init__(self, study: Study) -> None:
        self.study = study if study.uses_tariff else study.model_copy(update={"tariff": _NO_TARIFF})
        self.tariff = tariff = self.study.tariff
        price, export_price = study.finance.energy_price_per_kwh, study.finance.export_price_per_kwh
        self.periods, self.period_of_slot = periods_of(
            tuple(study.energy_rates), price, price if export_price is None else export_price
        )
        if tariff.banks_kwh:
            # Like periods share one bank of kWh.
            self.periods, renumbered = merged(self.periods)
            self.period_of_slot = renumbered[self.period_of_slot]
        self.listed = Listed.of(study)
        places = _MONTH_OF_SLOT * len(self.periods) + self.period_of_slot
        hours = np.bincount(places.ravel(), HOURS_IN_SLOT.ravel(), 12 * len(self.periods)).reshape(12, -1)
        self.hour_shares = hours / hours.sum(axis=1, keepdims=True)

        self.charges = charges = demand_charges_of(tuple(tariff.demand_rates))
        self.windows = np.array([charge.window for charge in charges], bool).reshape(len(charges), *SLOTS)
        by_halves = any((slots[..., ::2] != slots[..., 1::2]).any() for slots in (self.period_of_slot, self.windows))
        self.slots_of_hours = slots_of_hours(study.site.legal_clock, by_halves)

    def by_hour(self, by_slot: Array) -> Array:
        """For 8,760 hours along the last axis. The axis before it has the hour's two halves, where they may differ."""
        return by_slot.reshape(*by_slot.shape[:-3], HOURS_IN_SLOT.size).take(self.slots_of_hours, axis=-1)

    @cached_property
    def remembers(self) -> Array:
        """A row for each month, true for those that a ratchet looks back on. The year is taken to repeat."""
        months = np.arange(12)
        back = (months[:, None] - months) % 12
        return (
            (back > 0) & (back <= self.tariff.ratchet_months) & np.isin(months, months_in(self.tariff.ratchet_season))
        )

    @cached_property
    def heirs(self) -> list[dict[int, int]]:
        """For each month's periods, the one that takes over its banked kWh in the next month."""
        in_force = [np.flatnonzero(shares).tolist() for shares in self.hour_shares]
        return [{period: self._heir(month, period) for period in in_force[month]} for month in range(12)]

    def _heir(self, month: int, period: int) -> int:
        """Itself, or when the season changes the period that takes over most of its hours."""
        following = (month + 1) % 12
        if self.hour_shares[following, period]:
            return period
        its_slots = self.period_of_slot[month] == period
        return int(np.bincount(self.period_of_slot[following][its_slots], HOURS_IN_SLOT[following][its_slots]).argmax())
