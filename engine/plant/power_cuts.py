"""The hours in which the grid is down. They are the same in each year that has them."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from engine.arrays import Array, scattered
from engine.months import HOURS, MONTH_OF_DAY, WEEKDAY_OF_DAY
from engine.study.legal_time import NO_SUMMER_TIME, LegalClock
from engine.study.sections.grid import Grid, Outage
from engine.study.types.fields import MAX_YEARS

_DAYS = {"every_day": WEEKDAY_OF_DAY >= 0, "weekdays": WEEKDAY_OF_DAY < 5, "weekends": WEEKDAY_OF_DAY >= 5}


@dataclass(frozen=True)
class PowerCuts:
    is_down: Array  # for each hour
    is_scheduled: Array  # for each hour
    critical_share: float  # of the load: the rest is switched off in a cut
    last_year: int


def power_cuts(grid: Grid, clock: LegalClock = NO_SUMMER_TIME) -> PowerCuts:
    is_scheduled = _on_schedule(tuple(grid.outages), clock)
    is_down = is_scheduled | _at_random(grid.random_outages, grid.random_outage_hours)
    return PowerCuts(is_down, is_scheduled, grid.critical_share, grid.outage_years or MAX_YEARS)


@lru_cache(maxsize=8)  # each design of a search asks for them again
def _on_schedule(outages: tuple[Outage, ...], clock: LegalClock) -> Array:
    is_scheduled = np.zeros(HOURS, bool)
    for outage in outages:
        is_scheduled |= _scheduled(outage, clock)
    return is_scheduled


def _scheduled(outage: Outage, clock: LegalClock) -> Array:
    months_in = (MONTH_OF_DAY + 1 - outage.first_month) % 12  # so that a season can run over New Year
    days = np.flatnonzero(_DAYS[outage.days] & (months_in <= (outage.last_month - outage.first_month) % 12))
    return _marked(24 * days + int(outage.start_hour) - clock.days_ahead_h[days].astype(int), len(days) * outage.hours)


@lru_cache(maxsize=8)
def _at_random(count: float, hours_each: float) -> Array:
    """One in each of equal parts of the year, at times of day that are spread evenly, and with no overlap."""
    total_hours = min(count * hours_each, HOURS)
    if round(total_hours) == 0:
        return np.zeros(HOURS, bool)
    cuts = int(np.clip(round(count), 1, round(total_hours)))
    edges = np.arange(cuts + 1) * HOURS // cuts
    room_h = np.maximum(np.diff(edges) - int(np.ceil(total_hours / cuts)), 0)
    time_of_day = (24 * scattered(cuts)).astype(int)
    wait_h = (time_of_day - edges[:-1]) % 24 % (room_h + 1)
    wait_h += 24 * np.random.RandomState(0).randint((room_h - wait_h) // 24 + 1)
    return _marked(edges[:-1] + wait_h, total_hours)


def _marked(starts: Array, total_hours: float) -> Array:
    """Whole hours that keep the total: cuts of 2.5 h are 2 and 3 h by turns."""
    lengths = np.diff(np.arange(len(starts) + 1) * round(total_hours) // len(starts))
    is_down = np.zeros(HOURS, bool)
    for hours_in in range(lengths.max()):
        is_down[(starts[lengths > hours_in] + hours_in) % HOURS] = True
    return is_down
