"""A heat pump, a car, a water heater or another appliance, hour by hour. docs/loads.md gives the sources."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, ratio
from engine.months import HOURS, MONTH_OF_DAY, month_means, month_sums, working_days
from engine.plant.loads.variation import day_scores
from engine.solar.sky import Sky
from engine.solar.weather import sky_of, weather_file
from engine.study import AddedLoad, Study, months_in
from engine.study.legal_time import LegalClock

HEATED_BELOW_C = 15.0
NIGHT_HOURS, NIGHT_SHARE = (22, 23, 0, 1, 2, 3, 4), 0.5  # the heating is turned down at night
# When2Heat's air-source heat pump on radiators: its COP by the lift in K, and what real ones keep of that.
COP_BY_LIFT, LIFTS_K, IN_THE_FIELD = (0.0005, -0.0941, 6.0801), (15, 90), 0.85
RADIATORS_AT_0_C = 40.0  # their water is a degree warmer for each degree of frost
DAY_SPREAD_C = 3.0  # of a day's mean temperature about its month's, which a made-up year lacks
WATER_KWH_PER_L_K = 4.186 / 3600
# Our own round figures.
HOUSE_KW_PER_K = 0.25
HOT_WATER_C, COLDEST_MAINS_C, TANK_LOSS = 50.0, 5.0, 0.15
TYPICAL = {
    "car": {"distance_km": 12_000.0, "kwh_per_100km": 20.0, "power_kw": 7.4, "start_hour": 18.0},
    "water_heater": {"litres_per_day": 120.0, "seasonal_cop": 1.0, "power_kw": 3.0, "start_hour": 4.0},
    "appliance": {"power_kw": 1.0, "start_hour": 12.0, "hours_per_day": 1.0},
}
DAY_SPREADS = {"car": 0.6, "water_heater": 0.3}  # of one's daily energy, as a share of the mean


@dataclass(frozen=True, eq=False)
class AddedHours:
    figures: dict[str, float]  # its inputs as they are used
    mean_kw: Array
    peak_kw: Array  # within each hour


class _Setting(NamedTuple):
    sky: Sky
    has_real_temperatures: bool
    variation: float
    clock: LegalClock


def added_hours(study: Study) -> list[AddedHours]:
    """Each row's hours, on standard time."""
    weather = weather_file(study)
    setting = _Setting(sky_of(study), bool(weather and weather.air_temp_c), study.demand.variation, study.clock)
    return [_hours(row, place, setting) for place, row in enumerate(study.added_loads)]


def added_kw(study: Study) -> tuple[Array, Array]:
    """Each hour's mean and peak, for all the added loads together."""
    rows = added_hours(study)
    return np.sum([row.mean_kw for row in rows], axis=0), np.sum([row.peak_kw for row in rows], axis=0)


@lru_cache(maxsize=64)
def _hours(row: AddedLoad, place: int, setting: _Setting) -> AddedHours:
    return _heat_pump(row, setting) if row.kind == "heat_pump" else _timed(row, place, setting)


def air_source_cop(air_c: Array) -> Array:
    lift_k = np.clip(RADIATORS_AT_0_C - 2 * air_c, *LIFTS_K)
    return IN_THE_FIELD * np.polyval(COP_BY_LIFT, lift_k)


def _heat_pump(row: AddedLoad, setting: _Setting) -> AddedHours:
    air_c = setting.sky.air_temp_c
    if not setting.has_real_temperatures:
        # The rest of the load is high on the same days as these are cold.
        air_c = air_c - setting.variation * DAY_SPREAD_C * day_scores().repeat(24)
    turned_up = np.tile(np.where(np.isin(np.arange(24), NIGHT_HOURS), NIGHT_SHARE, 1), 365)
    degree_hours = np.maximum(HEATED_BELOW_C - air_c, 0) * setting.clock.on_standard_time(turned_up)
    heat_kwh = HOUSE_KW_PER_K * degree_hours.sum() if row.heat_kwh is None else row.heat_kwh
    # Heat that is stated for a place that is never cold is taken to be needed at all times.
    shares = degree_hours / degree_hours.sum() if degree_hours.any() else np.full(HOURS, 1 / HOURS)
    per_heat = shares / air_source_cop(air_c)
    cop = row.seasonal_cop or 1 / per_heat.sum()
    power_kw = row.quantity * heat_kwh / cop * per_heat / per_heat.sum()
    return AddedHours({"heat_kwh": float(heat_kwh), "seasonal_cop": float(cop)}, power_kw, power_kw)


def _timed(row: AddedLoad, place: int, setting: _Setting) -> AddedHours:
    """A load that runs from its start on each of its days, until it has had that day's energy."""
    typical = TYPICAL[row.kind] | {"days_per_week": 7.0}
    own = {name: value if getattr(row, name) is None else getattr(row, name) for name, value in typical.items()}
    days = working_days(own["days_per_week"]).ravel()
    if row.kind == "appliance":
        day_kwh = own["power_kw"] * own["hours_per_day"] * days * np.isin(MONTH_OF_DAY, months_in(row.months))
    else:
        month_kwh = _car_kwh(own) if row.kind == "car" else _hot_water_kwh(own, setting.sky)
        spread = setting.variation * DAY_SPREADS[row.kind] / max(row.quantity, 1) ** 0.5
        day_kwh = _shared_out(month_kwh, days * _scatter(spread, place))
    # Given more hours than it needs, it runs more gently.
    length_h = np.clip(day_kwh / own["power_kw"], row.hours_per_day or 0, 24) * (day_kwh > 0)
    own.setdefault("hours_per_day", float(ratio(length_h.sum(), np.count_nonzero(length_h))))
    start_h = own["start_hour"] - setting.clock.days_ahead_h
    return AddedHours(own, *_runs_kw(start_h, length_h, row.quantity * ratio(day_kwh, length_h)))


def _car_kwh(own: dict[str, float]) -> Array:
    """The energy to charge it in each month."""
    return month_sums(np.full(HOURS, own["distance_km"] * own["kwh_per_100km"] / 100 / HOURS))


def _hot_water_kwh(own: dict[str, float], sky: Sky) -> Array:
    """In each month. The mains lie in the ground, which is about halfway between the month's air and the year's."""
    mains_c = np.maximum((month_means(sky.air_temp_c) + sky.air_temp_c.mean()) / 2, COLDEST_MAINS_C)
    litres = own["litres_per_day"] * np.bincount(MONTH_OF_DAY, working_days(own["days_per_week"]).ravel())
    return litres * WATER_KWH_PER_L_K * np.maximum(HOT_WATER_C - mains_c, 0) * (1 + TANK_LOSS) / own["seasonal_cop"]


def _scatter(spread: float, place: int) -> Array:
    """Lognormal factors for the days, which differ from row to row."""
    return np.exp(np.sqrt(np.log1p(spread**2)) * np.roll(day_scores(), 11 * (place + 1)))


def _shared_out(month_kwh: Array, day_weights: Array) -> Array:
    return day_weights * ratio(month_kwh, np.bincount(MONTH_OF_DAY, day_weights))[MONTH_OF_DAY]


def _runs_kw(start_h: Array, length_h: Array, power_kw: Array) -> tuple[Array, Array]:
    """Each hour's mean and peak, for a run on each day. One may go on past midnight, and the year wraps round."""
    first_h = np.floor(start_h)
    edges_h = np.arange(26) - (start_h - first_h)[:, None]
    running_h = np.diff(np.clip(edges_h, 0, length_h[:, None]))
    hours = ((24 * np.arange(365) + first_h.astype(int))[:, None] + np.arange(25)) % HOURS
    peak_kw = np.zeros(HOURS)
    np.maximum.at(peak_kw, hours, (running_h > 0) * power_kw[:, None])
    mean_kw = np.bincount(hours.ravel(), (running_h * power_kw[:, None]).ravel(), HOURS)
    return mean_kw, np.maximum(peak_kw, mean_kw)
