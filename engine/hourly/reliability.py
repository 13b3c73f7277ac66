"""How often a year's supply fails, and for how long."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Array, ratio
from engine.months import HOURS, MONTH_DAYS, MONTH_OF_HOUR


@dataclass(frozen=True)
class Outages:
    loss_of_load_probability: float
    hours_without: float
    longest_outage_h: int


def outages(is_short: Array, month_used: Array) -> Outages:
    short_hours = np.flatnonzero(is_short)
    weights = month_used[MONTH_OF_HOUR[short_hours]]
    hours_without, hours_used = float(weights.sum()), 24 * (MONTH_DAYS @ month_used)
    return Outages(float(ratio(hours_without, hours_used)), hours_without, _longest_run(short_hours[weights > 0]))


def _longest_run(hours: Array) -> int:
    """Of consecutive hours among these, which are in order. A run may go on over New Year."""
    before = np.concatenate([hours[-1:] - HOURS, hours[:-1]])
    starts = np.flatnonzero(hours - before > 1)
    return int(np.diff(starts, append=starts[0] + len(hours)).max()) if len(starts) else len(hours)
