"""Each day's output, from a logger's rows of an hour or less."""

import numpy as np

from engine.arrays import Array
from engine.readers.tables.power_units import without_fill_values
from engine.readers.times.stamps import DAY_MIN, calendar
from engine.readers.times.standard_time import steps_min

LEAST_SHARE = 0.95  # of a usual day's output, in the hours that a day has rows for


def day_totals(minutes: Array, values: Array, is_power: bool) -> Array:
    """Of each day that has rows, the oldest first. NaN where the sunny hours have gaps: the night's do not matter."""
    minutes, firsts = np.unique(minutes, return_index=True)
    values, steps_h = without_fill_values(values[firsts]), steps_min(minutes) / 60
    energy = values * steps_h if is_power else _each_step(minutes, values)
    days, day = np.unique(minutes // DAY_MIN, return_inverse=True)
    is_known = ~np.isnan(energy)
    totals, covered = np.zeros((2, len(days), 24))  # by day and hour
    cells = day[is_known], minutes[is_known] % DAY_MIN // 60
    np.add.at(totals, cells, energy[is_known])
    np.add.at(covered, cells, steps_h[is_known])
    months, is_whole = calendar(days * DAY_MIN)[1], np.zeros(len(days), bool)
    for month in np.unique(months):
        own = months == month
        usual = abs(totals[own]).sum(0)
        is_whole[own] = np.minimum(covered[own], 1) @ usual >= LEAST_SHARE * usual.sum()
    return np.where(is_whole & covered.any(1), totals.sum(1), np.nan)


def _each_step(minutes: Array, values: Array) -> Array:
    """Output falls about as often as it rises. What does not is a running total, of each day or of the plant's life."""
    at = np.flatnonzero(values > 0)
    rises = np.diff(values[at])
    if (rises < 0).sum() >= (rises > 0).sum() / 3:
        return values
    has_restarted = values[at[1:]] < values[at[:-1]] / 2
    gains = np.where(np.isnan(values), np.nan, 0.0)
    gains[at[1:]] = np.where(has_restarted, values[at[1:]], np.where(np.diff(minutes[at]) < DAY_MIN, rises, np.nan))
    # The first reading is an unknown time's output, unless the total starts afresh each day.
    gains[at[0]] = values[at[0]] if has_restarted.any() else 0
    return gains
