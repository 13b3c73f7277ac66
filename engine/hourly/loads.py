"""The demand in each hour."""

from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from engine.arrays import Array, ratio
from engine.months import HOURS, each_hour, working_days
from engine.plant.loads.added_loads import added_kw
from engine.plant.loads.demand import Needs, appliances_of
from engine.plant.loads.metered_load import peak_ratio
from engine.plant.loads.profiles import simulated_kw
from engine.plant.loads.variation import Kind, month_peaks_kw, unevenness, varied
from engine.plant.loads.village import village_of
from engine.solar.sky import Sky
from engine.study import Load, Study
from engine.study.legal_time import LegalClock

_HOUR = np.arange(24)
# Water is drawn evenly from 06:00 to 18:00.
WATER_SHARES = np.tile(((_HOUR >= 6) & (_HOUR < 18)) / 12, 365)


def block(start_h: Array | float, length_h: float) -> Array:
    """The share of a day's energy in each hour, for a run that may wrap past midnight."""
    starts, of_day = np.unique(np.reshape(start_h, -1), return_inverse=True)
    edges = np.arange(25) - starts[:, None] % 24
    return (np.diff(np.clip(edges, 0, length_h) + np.clip(edges + 24, 0, length_h)) / length_h)[of_day]


_timed_block = lru_cache(maxsize=1024)(block)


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
            return _timed_block(load.start_hour, load.hours_per_day)
        if load.correlation == "zero":
            return np.full(24, 1 / 24)
        if load.correlation == "negative":
            return block(self.sunset_h, load.hours_per_day)
        # Where following the sun would take more than its rated power, it runs flat out around noon.
        fits = self.peak_share * load.hours_per_day <= 1
        return np.where(fits, self.sun_shares, block(self.noon_h - load.hours_per_day / 2, load.hours_per_day))


@dataclass(frozen=True)
class HourlyDemand:
    """In the first year. A pump's DC demand is the energy that it takes to lift the water drawn."""

    ac_kw: Array
    dc_kw: Array
    water_m3: Array
    each_customer_kw: Array | None = None  # classes by hours
    peak_ratio: Array | None = None  # of each hour's AC peak to its mean, where a meter tells it
    _mixed_kw: dict[tuple[float, ...], Array] = field(default_factory=dict, init=False, repr=False)

    @property
    def peak_ac_kw(self) -> Array:
        return self.ac_kw if self.peak_ratio is None else self.ac_kw * self.peak_ratio

    def ac_kw_of(self, mix: tuple[float, ...]) -> Array:
        """With these numbers of customers in each class, if it has any."""
        if mix and mix not in self._mixed_kw:
            self._mixed_kw[mix] = np.array(mix) @ self.each_customer_kw
        return self._mixed_kw.get(mix, self.ac_kw)


def hourly_demand(study: Study, needs: Needs, sky: Sky) -> HourlyDemand:
    own = _own_demand(study, needs, sky)
    if not study.adds_loads:
        return own
    mean_kw, peak_kw = added_kw(study)
    ac_kw = own.ac_kw + mean_kw
    peaks = None if own.peak_ratio is None else ratio(own.peak_ac_kw + peak_kw, ac_kw, 1)
    return replace(own, ac_kw=ac_kw, peak_ratio=peaks)


def _own_demand(study: Study, needs: Needs, sky: Sky) -> HourlyDemand:
    """Before any added loads."""
    nothing = np.zeros(HOURS)
    if study.has_pump:
        return HourlyDemand(
            nothing, each_hour(needs.dc_kwh_d) * WATER_SHARES, each_hour(needs.water_m3_d) * WATER_SHARES
        )
    factors, profile = each_hour(study.month_factors), simulated_kw(study)
    clock = study.site.legal_clock
    if profile is not None:
        village = village_of(study)
        each_kw = clock.on_standard_time(village.each_varying_kw) * factors if village else None
        return HourlyDemand(profile, nothing, nothing, each_kw, peak_ratio(study))
    ac_kw, dc_kw = _listed_kw(sky, tuple(appliances_of(study)), study.demand.variation, clock)
    return HourlyDemand(ac_kw * factors, dc_kw * factors, nothing)


@lru_cache(maxsize=8)
def _listed_kw(sky: Sky, loads: tuple[Load, ...], variation: float, clock: LegalClock) -> tuple[Array, Array]:
    """On AC and on DC. Those that are level all day stay so, and the rest never draw more than all of them at once."""
    level_kw, switched_kw = ({"ac": np.zeros(HOURS), "dc": np.zeros(HOURS)} for _ in range(2))
    rated_kw = {"ac": 0.0, "dc": 0.0}
    for load in loads:
        power_kw = load.quantity * load.power_w / 1000
        hours_kw = (
            power_kw * load.hours_per_day * working_days(load.days_per_week) * _daylight(sky).shares(load)
        ).ravel()
        if load.start_hour is not None:
            hours_kw = clock.on_standard_time(hours_kw)
        if load.hours_per_day == 24 or (load.correlation == "zero" and load.start_hour is None):
            level_kw[load.current] += hours_kw
        else:
            switched_kw[load.current] += hours_kw
            rated_kw[load.current] += power_kw
    all_switched_kw = switched_kw["ac"] + switched_kw["dc"]
    spread = Kind(unevenness(all_switched_kw)).spread(variation, float(all_switched_kw.mean()))

    def on(current: str) -> Array:
        ceiling_kw = np.minimum(spread.peak_factor * month_peaks_kw(switched_kw[current]), rated_kw[current])
        return level_kw[current] + varied(switched_kw[current], spread, ceiling_kw)

    return on("ac"), on("dc")


_daylight = lru_cache(maxsize=4)(Daylight)
