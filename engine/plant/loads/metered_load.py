"""A meter's series as the site's demand. A meter records nothing in a power cut, though the demand goes on."""

from functools import lru_cache

import numpy as np

from engine.arrays import Array, ratio
from engine.months import HOURS, MONTH_OF_DAY, WEEKDAY_OF_DAY
from engine.plant.power_cuts import PowerCuts, power_cuts
from engine.study import HourlyLoad, Study

# The same hour on a working day, a Saturday or a Sunday of the same month.
_LIKE_HOURS = (24 * (3 * MONTH_OF_DAY + np.maximum(WEEKDAY_OF_DAY - 4, 0))[:, None] + np.arange(24)).ravel()


def metered_kw(study: Study) -> Array:
    if study.series.load is None:
        return np.zeros(HOURS)
    power_kw = _recorded_kw(study.series.load)
    if not study.has_cuts or not study.bills.metered_in_cuts or power_kw.all() or not power_kw.any():
        return power_kw
    return _through_cuts(power_kw, power_cuts(study.grid, study.site.legal_clock), study.grid.random_outage_hours)


def peak_ratio(study: Study) -> Array | None:
    """Each hour's peak over its mean, if the demand is a meter's series that tells it."""
    load = study.series.load
    return _peak_ratio(load) if load and load.peak_kw and study.has_loads and study.demand.source == "series" else None


@lru_cache(maxsize=8)
def _peak_ratio(load: HourlyLoad) -> Array:
    return np.maximum(ratio(np.array(load.peak_kw), _recorded_kw(load), 1), 1)


@lru_cache(maxsize=8)
def _recorded_kw(load: HourlyLoad) -> Array:
    return np.array(load.power_kw)


def _through_cuts(power_kw: Array, cuts: PowerCuts, hours_each: float) -> Array:
    """With the demand put back into the zeros that the study's cuts account for, so that they take it off only once."""
    is_zero, hours = power_kw == 0, np.arange(HOURS)
    # A whole day with no load is a holiday, unless the cuts last about as long.
    may_be_cut = is_zero & (_run_lengths(is_zero) < max(24, 2 * hours_each))
    # A scheduled cut may fall in the same hours of every day, so only the hours around it tell what is missing.
    on_schedule = may_be_cut & cuts.is_scheduled
    filled_kw = np.interp(hours, hours[~on_schedule], power_kw[~on_schedule])
    usual_kw = ratio(np.bincount(_LIKE_HOURS, power_kw), np.bincount(_LIKE_HOURS, ~is_zero))[_LIKE_HOURS]
    missing_kw = np.where(may_be_cut & ~on_schedule, usual_kw, 0)
    # The other zeros fall at other times than the study's cuts, and account for no more hours than those.
    other_cut_h = int(np.count_nonzero(cuts.is_down & ~(is_zero & cuts.is_scheduled)))
    return filled_kw + missing_kw * min(other_cut_h / max(int(np.count_nonzero(missing_kw)), 1), 1)


def _run_lengths(holds: Array) -> Array:
    """For each hour in which it holds, the length of its unbroken run."""
    run = np.cumsum(~holds)
    return np.bincount(run, holds)[run]
