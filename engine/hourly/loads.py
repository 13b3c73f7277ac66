"""The demand in each hour."""

from functools import lru_cache

import numpy as np

from engine.common import HOURS, Array, each_hour, ratio
from engine.plant.demand import Needs, load_kwh_d, profile_kw
from engine.solar.sky import Sky
from engine.study import Study
from engine.study.system import Load

_HOUR = np.arange(24)
# Water is drawn evenly from 06:00 to 18:00.
WATER_SHARES = np.tile(((_HOUR >= 6) & (_HOUR < 18)) / 12, 365)


def block(start_h: Array | float, length_h: float) -> Array:
    """The share of a day's energy in each hour, for a run that may wrap past midnight."""
    starts, of_day = np.unique(np.reshape(start_h, -1), return_inverse=True)
    edges = np.arange(25) - starts[:, None] % 24
    return (np.diff(np.clip(edges, 0, length_h) + np.clip(edges + 24, 0, length_h)) / length_h)[of_day]


class Daylight:
    """What the three correlations need to know of each day."""

    def __init__(self, sky: Sky) -> None:
        up, ghi = sky.position.up.reshape(365, 24), sky.ghi.reshape(365, 24)
        is_up = up > 0
        sets = np.roll(is_up, 1, axis=1) & ~is_up
        self.noon_h = up.argmax(axis=1) + 0.5
        self.sunset_h = np.where(sets.any(axis=1), sets.argmax(axis=1), 18)
        self.sun_shares = ratio(ghi, ghi.sum(axis=1, keepdims=True), 1 / 24)
        self.peak_share = self.sun_shares.max(axis=1, keepdims=True)

    def shares(self, load: Load) -> Array:
        if load.start_hour is not None:
            return block(load.start_hour, load.hours_per_day)
        if load.correlation == "zero":
            return np.full(24, 1 / 24)
        if load.correlation == "negative":
            return block(self.sunset_h, load.hours_per_day)
        # Where following the sun would take more than its rated power, it runs flat out around noon.
        fits = self.peak_share * load.hours_per_day <= 1
        return np.where(fits, self.sun_shares, block(self.noon_h - load.hours_per_day / 2, load.hours_per_day))


def demand_kw(study: Study, needs: Needs, sky: Sky) -> tuple[Array, Array]:
    """The AC and the DC demand. A pump's is the DC energy that it takes to lift the water drawn."""
    if study.application == "pumping":
        return np.zeros(HOURS), each_hour(needs.dc_kwh_d) * WATER_SHARES
    factors = each_hour(study.demand.month_factors)
    if (profile := profile_kw(study)) is not None:
        return profile * factors, np.zeros(HOURS)
    ac_kw, dc_kw = _listed_kw(sky, tuple(study.loads), study.application == "on_grid")
    return ac_kw * factors, dc_kw * factors


@lru_cache(maxsize=8)
def _listed_kw(sky: Sky, loads: tuple[Load, ...], is_all_ac: bool) -> tuple[Array, Array]:
    daylight, days = _daylight(sky), {"ac": np.zeros((365, 24)), "dc": np.zeros((365, 24))}
    for load in loads:
        if energy_kwh := load_kwh_d(load):
            days["ac" if is_all_ac else load.current] += energy_kwh * daylight.shares(load)
    return days["ac"].ravel(), days["dc"].ravel()


_daylight = lru_cache(maxsize=4)(Daylight)
