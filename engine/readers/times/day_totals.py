"""Each day's output, from a logger's rows of an hour or less."""

import numpy as np

from engine.arrays import Array
from engine.readers.tables.power_units import without_fill_values
from engine.readers.times.series_figures import gains, is_counted_up
from engine.readers.times.stamps import DAY_MIN, calendar, steps_min

LEAST_SHARE = 0.95  # of a usual day's output, in the hours that a day has rows for


def day_totals(minutes: Array, values: Array, is_power: bool) -> Array:
    """Of each day that has rows, the oldest first. NaN where the sunny hours have gaps: the night's do not matter."""
    minutes, firsts = np.unique(minutes, return_index=True)
    values, steps_h = without_fill_values(values[firsts]), steps_min(minutes) / 60
    if not is_power and is_counted_up(values):
        values = gains(minutes, values)
    energy = values * steps_h if is_power else values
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
