"""Each month's daily demand for electricity or water (RETScreen eq. 24, 25 and 48 to 50)."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from engine.common import HOURS, Array, daily_sums, each_hour, ratio
from engine.study import Study
from engine.study.series import HourlyLoad
from engine.study.system import Load, Pump, WaterUse

KWH_PER_M3_M = 1000 * 9.81 / 3.6e6
# Relative load from midnight on. Our own sketches, not measurements.
SHAPES = {
    "household": [3, 3, 3, 3, 3, 4, 6, 7, 5, 4, 4, 4, 5, 4, 4, 4, 5, 7, 10, 11, 10, 8, 6, 4],
    "office": [2, 2, 2, 2, 2, 2, 3, 5, 9, 10, 10, 10, 9, 10, 10, 10, 9, 6, 4, 3, 2, 2, 2, 2],
    "factory": [3, 3, 3, 3, 3, 4, 9, 10, 10, 10, 10, 10, 8, 10, 10, 10, 10, 10, 9, 9, 9, 8, 4, 3],
    "village": [2, 2, 2, 2, 2, 3, 4, 3, 3, 3, 4, 4, 4, 4, 4, 4, 4, 5, 10, 13, 12, 9, 5, 3],
    "night": [1] * 6 + [0] * 12 + [1] * 6,
    "level": [1] * 24,
}


@dataclass(frozen=True)
class Needs:
    """Twelve daily means each. The three correlation parts are DC equivalents."""

    load_kwh_d: Array  # at the loads; hydraulic for a pump
    matched_kwh_d: Array
    continuous_kwh_d: Array
    stored_kwh_d: Array
    water_m3_d: Array
    peak_ac_kw: float

    @property
    def dc_kwh_d(self) -> Array:
        return self.matched_kwh_d + self.continuous_kwh_d + self.stored_kwh_d


@dataclass(frozen=True)
class SeriesSummary:
    kwh_d: Array
    level_kwh_d: Array
    year_kwh: float
    peak_kw: float
    mean_day_kw: list[float]


def load_kwh_d(load: Load) -> float:
    return load.quantity * load.power_w * load.hours_per_day * load.days_per_week / 7000


def water_m3_d(use: WaterUse) -> float:
    return use.quantity * use.litres_per_day / 1000


def lift_kwh_m3(pump: Pump) -> float:
    """Hydraulic energy of a cubic metre (eq. 48, without its stray factor of 86,400)."""
    return KWH_PER_M3_M * pump.dynamic_head_m


def full_flow_m3_h(pump: Pump, motor_kw: float) -> float:
    return float(ratio(motor_kw * pump.efficiency, lift_kwh_m3(pump)))


def pump_system_efficiency(study: Study) -> float:
    """From the array's output to the water (eq. 49 and 50)."""
    return study.pump.efficiency * (study.inverter.efficiency if study.has_inverter else 1)


def series_summary(power_kw: Array | list[float]) -> SeriesSummary:
    hours = np.asarray(power_kw)
    days = hours.reshape(365, 24)
    level_kwh_d = daily_sums(np.repeat(days.min(axis=1), 24))
    return SeriesSummary(daily_sums(hours), level_kwh_d, hours.sum(), hours.max(), days.mean(axis=0).tolist())


def profile_kw(study: Study) -> Array | None:
    """The AC load in each hour, where it comes from a daily shape or a series and not from the appliance list."""
    demand = study.demand
    if demand.source == "shape":
        shape = np.array(SHAPES[demand.shape])
        return np.tile(shape / shape.sum() * demand.daily_kwh, 365)
    if demand.source == "series":
        return _series_kw(study.series.load) if study.series.load else np.zeros(HOURS)
    return None


@lru_cache(maxsize=8)
def _series_kw(load: HourlyLoad) -> Array:
    return np.array(load.power_kw)


def share_from_sunset(study: Study) -> float:
    """Of the listed energy, what the hourly method runs from sunset only because it has no start hour."""
    loads = study.loads if study.has_loads and study.demand.source == "appliances" else []
    guessed = (
        load for load in loads if load.start_hour is None and load.correlation == "negative" and load.hours_per_day < 24
    )
    return float(ratio(sum(map(load_kwh_d, guessed)), sum(map(load_kwh_d, loads))))


def needs_of(study: Study) -> Needs:
    factors, nothing = np.array(study.demand.month_factors), np.zeros(12)
    if study.application == "pumping":
        water = factors * sum(map(water_m3_d, study.water_uses))
        hydraulic = water * lift_kwh_m3(study.pump)
        return Needs(hydraulic, hydraulic / pump_system_efficiency(study), nothing, nothing, water, 0.0)
    if study.has_loads and (profile := profile_kw(study)) is not None:
        # To the monthly method, a day's lowest level is constant and the rest comes and goes.
        summary, to_dc = series_summary(profile), factors / study.inverter.efficiency
        varying_kwh_d, peak = summary.kwh_d - summary.level_kwh_d, float(np.max(profile * each_hour(factors)))
        return Needs(
            factors * summary.kwh_d, nothing, to_dc * summary.level_kwh_d, to_dc * varying_kwh_d, nothing, peak
        )
    total_kwh_d, peak_kw, parts = 0.0, 0.0, {"positive": 0.0, "zero": 0.0, "negative": 0.0}
    for load in study.loads if study.has_loads else ():
        energy, is_ac = load_kwh_d(load), load.current == "ac" or study.application == "on_grid"
        total_kwh_d += energy
        parts[load.correlation] += energy / study.inverter.efficiency if is_ac else energy
        peak_kw += load.quantity * load.power_w / 1000 if is_ac and energy else 0
    positive, zero, negative = (factors * part for part in parts.values())
    return Needs(factors * total_kwh_d, positive, zero, negative, nothing, peak_kw * max(1, factors.max()))
