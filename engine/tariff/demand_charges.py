"""A tariff's demand rows, sorted into charges. Each charge prices one peak a month: the highest in its window."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from engine.arrays import Array
from engine.study.sections.tariff import DemandRate
from engine.study.times import half_hours_in, months_in
from engine.tariff.tiers import Tier
from engine.tariff.week import slots_of


@dataclass(frozen=True)
class DemandCharge:
    name: str
    window: Array  # true in its slots
    # For each month.
    tiers: list[tuple[Tier, ...]]
    rows: list[int | None]  # the one that gives the ratchet and the floor
    ratchet: list[float]
    contract_share: list[float]


@lru_cache(maxsize=8)
def demand_charges_of(rates: tuple[DemandRate, ...]) -> Sequence[DemandCharge]:
    months = [set(months_in(rate.months)) for rate in rates]
    times = [(rate.days, *half_hours_in(rate.hours)) for rate in rates]

    def belongs(row: int, group: list[int]) -> bool:
        """By its name, or as a higher tier in the same hours. Two prices for one tier and month are two charges."""
        rate, alongside = rates[row], [other for other in group if months[row] & months[other]]
        if any(rates[other].above == rate.above and rates[other].price != rate.price for other in alongside):
            return False
        if rate.name and rate.name == rates[group[0]].name:
            return True
        return rate.above > 0 and any(times[other] == times[row] for other in alongside)

    groups: list[list[int]] = []
    # The numbers of the groups that have a name or a time of day, so that a row need not try them all.
    with_mark: defaultdict[object, set[int]] = defaultdict(set)
    # First tiers first, so that a higher one finds its charge wherever it stands in the list.
    for row in sorted(range(len(rates)), key=lambda row: rates[row].above > 0):
        name = rates[row].name
        likely = (with_mark[name] if name else set()) | (with_mark[times[row]] if rates[row].above > 0 else set())
        fitting = [number for number in sorted(likely) if belongs(row, groups[number])]
        named = [number for number in fitting if rates[groups[number][0]].name == name]
        earlier = [number for number in fitting if groups[number][0] < row]
        number = (named or earlier or fitting or [len(groups)])[-1]
        if not fitting:
            groups.append([])
            with_mark[name].add(number)
        groups[number].append(row)
        with_mark[times[row]].add(number)
    return [_charge(rates, group) for group in groups]


def _charge(rates: Sequence[DemandRate], group: list[int]) -> DemandCharge:
    covered = {row: slots_of(rates[row]) for row in sorted(group, key=lambda row: rates[row].above)}
    window = np.logical_or.reduce(list(covered.values()))
    in_force = {row: months_in(rates[row].months) for row in covered}
    by_month = [[row for row in covered if month in in_force[row]] for month in range(12)]
    if any(rates[row].ratchet for row in group):
        # A ratchet remembers the same hours of the months in which the charge has no price.
        window[~window.any(axis=(1, 2))] = window.any(axis=0)
    return DemandCharge(
        name=rates[group[0]].name,
        window=window,
        tiers=[_tiers(rates, rows) for rows in by_month],
        rows=[rows[0] if rows else None for rows in by_month],
        ratchet=[rates[rows[0]].ratchet if rows else 0.0 for rows in by_month],
        contract_share=[rates[rows[0]].contract_share if rows else 0.0 for rows in by_month],
    )


def _tiers(rates: Sequence[DemandRate], rows: list[int]) -> tuple[Tier, ...]:
    by_start = {0.0: Tier(0.0, 0.0, None)}
    for row in reversed(rows):
        by_start[rates[row].above] = Tier(rates[row].above, rates[row].price, row)
    return tuple(by_start[start] for start in sorted(by_start))
