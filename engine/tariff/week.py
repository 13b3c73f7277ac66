"""A tariff's calendar: each month has a week of seven days of 48 half hours, which we call slots."""

from functools import lru_cache

import numpy as np

from engine.arrays import Array
from engine.months import HOURS, MONTH_OF_HOUR
from engine.study.legal_time import NO_SUMMER_TIME, LegalClock
from engine.study.sections.tariff import TimedRate
from engine.study.times import days_in, half_hours_in, months_in

SLOTS = (12, 7, 48)


@lru_cache(maxsize=16)
def slots_of_hours(clock: LegalClock, by_halves: bool) -> Array:
    """A row with the slot in which each hour starts. A second has its other half, if the tariff or the clock needs it.

    The day and the hour are the legal clock's. The month is the hour's own, so that bills cover the results' months.
    """
    middles_h = [0.25, 0.75] if by_halves or (clock.ahead_h % 1).any() else [0.25]
    day, half = np.divmod(np.floor(2 * (np.arange(HOURS) + clock.ahead_h + np.c_[middles_h])).astype(int), 48)
    return np.ravel_multi_index((MONTH_OF_HOUR[None], day % 7, half), SLOTS)


HOURS_IN_SLOT = np.bincount(slots_of_hours(NO_SUMMER_TIME, by_halves=True).ravel()).reshape(SLOTS) / 2


def slots_of(rate: TimedRate) -> Array:
    """True in the slots that a row covers."""
    covered = np.zeros(SLOTS, bool)
    covered[np.ix_(months_in(rate.months), days_in(rate.days), half_hours_in(rate.hours))] = True
    return covered
