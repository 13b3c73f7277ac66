"""A tariff's energy rows, sorted into periods: sets of hours that share their prices."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from engine.arrays import Array
from engine.study.sections.tariff import EnergyRate
from engine.tariff.tiers import Tier
from engine.tariff.week import HOURS_IN_SLOT, SLOTS, slots_of


@dataclass(frozen=True)
class Period:
    name: str
    tiers: tuple[Tier, ...]
    export_price: float

    @property
    def likeness(self) -> tuple[object, ...]:
        """Equal for periods that a bill would show as one, such as a weekday's and a Saturday's standard hours."""
        return self.name, self.export_price, *((tier.above, tier.price) for tier in self.tiers)


@lru_cache(maxsize=8)
def periods_of(rates: tuple[EnergyRate, ...], price: float, export_price: float) -> tuple[Sequence[Period], Array]:
    """The periods, and each slot's. The two prices hold wherever no row gives one."""
    covered = np.array([slots_of(rate).ravel() for rate in rates], bool).reshape(len(rates), HOURS_IN_SLOT.size)
    hours = covered @ HOURS_IN_SLOT.ravel()
    precedence = np.lexsort(([-rate.above for rate in rates], hours))
    by_rows: dict[bytes, Period] = {}
    of_slot = []
    for is_covering in covered.T:
        rows = is_covering.tobytes()
        if rows not in by_rows:
            by_rows[rows] = _period(rates, precedence[is_covering[precedence]].tolist(), price, export_price)
        of_slot.append(rows)
    periods = sorted(dict.fromkeys(by_rows.values()), key=_place_in_list)
    number_of = {period: number for number, period in enumerate(periods)}
    numbers = {rows: number_of[period] for rows, period in by_rows.items()}
    return periods, np.reshape([numbers[rows] for rows in of_slot], SLOTS)


def merged(periods: Sequence[Period]) -> tuple[list[Period], Array]:
    """One of each likeness, and which of them each period has become."""
    firsts: dict[tuple[object, ...], Period] = {}
    for period in periods:
        firsts.setdefault(period.likeness, period)
    number_of = {likeness: number for number, likeness in enumerate(firsts)}
    return list(firsts.values()), np.array([number_of[period.likeness] for period in periods])


def _period(rates: Sequence[EnergyRate], rows: list[int], price: float, export_price: float) -> Period:
    """From the rows that cover an hour, in order of precedence. Each holds from its tier up to an earlier row's."""
    tiers: list[Tier] = []
    for row in rows:
        if not tiers or rates[row].above < tiers[0].above:
            tiers.insert(0, Tier(rates[row].above, rates[row].price, row))
    if not tiers or tiers[0].above > 0:
        tiers.insert(0, Tier(0.0, price, None))
    if tiers[0].row is None:
        return Period("", tuple(tiers), export_price)
    first = rates[tiers[0].row]
    return Period(first.name, tuple(tiers), export_price if first.export_price is None else first.export_price)


def _place_in_list(period: Period) -> tuple[bool, int]:
    row = period.tiers[0].row
    return row is None, row or 0
