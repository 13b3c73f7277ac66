"""The textbook's rules of thumb (section 2.5.5, eq. 45 to 47), and the sizes that the study then uses."""

from dataclasses import dataclass
from math import isnan, nan

import numpy as np

from engine.common import Array, ratio
from engine.plant.account import days_used
from engine.plant.battery import usable_fraction
from engine.plant.demand import Needs
from engine.plant.sizes import Sizes
from engine.study import Study

# No array can be sized for a month that is all but dark.
DARK_KWH_KWP_D = 0.05
FALLBACK_KWP = 1.0
TANK_DAYS = 3
NO_SUGGESTION = "no suggestion"


@dataclass(frozen=True)
class Suggested:
    """NaN where there is no suggestion."""

    array_kwp: float
    battery_ah: float
    battery_kwh: float
    inverter_kw: float
    genset_kw: float
    pump_kw: float
    tank_m3: float


def suggested_array_kwp(study: Study, needs: Needs, yield_kwh_kwp_d: Array) -> float:
    days = days_used(study)
    counted = (days > 0) & (yield_kwh_kwp_d > DARK_KWH_KWP_D) & (needs.dc_kwh_d > 0)
    if not counted.any():
        return nan
    if study.application == "on_grid":
        return float(needs.dc_kwh_d @ days / (yield_kwh_kwp_d @ days))
    matching_kwp = needs.dc_kwh_d[counted] / yield_kwh_kwp_d[counted]
    if study.application == "pumping":
        return float(matching_kwp.max())
    stand_alone_kwp = 1.2 * matching_kwp.max()
    return float(min(0.25 * stand_alone_kwp, 0.75 * matching_kwp.min()) if study.is_hybrid else stand_alone_kwp)


def suggested_battery_ah(study: Study, needs: Needs) -> float:
    battery = study.battery
    usable_kwh = needs.dc_kwh_d * battery.autonomy_days / (battery.max_depth_of_discharge * battery.efficiency)
    nominal_kwh = ratio(usable_kwh, usable_fraction(study)) * (days_used(study) > 0)
    return float(np.max(nominal_kwh) * 1000 / battery.voltage_v)


def _chosen(stated: float | None, suggested: float, otherwise: float = 0.0) -> float:
    return stated if stated is not None else otherwise if isnan(suggested) else suggested


def size(study: Study, needs: Needs, yield_kwh_kwp_d: Array) -> tuple[Suggested, Sizes]:
    """The suggestions and the sizes used. Each suggestion builds on the sizes settled before it."""
    for_array = suggested_array_kwp(study, needs, yield_kwh_kwp_d)
    array_kwp = _chosen(study.array.power_kwp, for_array, FALLBACK_KWP)
    for_battery = for_inverter = for_genset = for_pump = for_tank = nan
    battery_ah = inverter_kw = genset_kw = pump_kw = tank_m3 = 0.0
    if study.has_battery:
        for_battery = suggested_battery_ah(study, needs)
        battery_ah = _chosen(study.battery.capacity_ah, for_battery)
    battery_kwh = battery_ah * study.battery.voltage_v / 1000
    if study.has_inverter:
        for_inverter = needs.peak_ac_kw if study.application == "off_grid" else array_kwp
        inverter_kw = _chosen(study.inverter.power_kw, for_inverter)
    if study.is_hybrid:
        for_genset = max(needs.peak_ac_kw, battery_kwh / 8 / study.genset.charger_efficiency)
        genset_kw = _chosen(study.genset.power_kw, for_genset)
    if study.application == "pumping":
        for_pump, for_tank = array_kwp, TANK_DAYS * float(np.max(needs.water_m3_d * (days_used(study) > 0)))
        pump_kw, tank_m3 = _chosen(study.pump.power_kw, for_pump), _chosen(study.pump.tank_m3, for_tank)
    suggested = Suggested(
        for_array,
        for_battery,
        for_battery * study.battery.voltage_v / 1000,
        for_inverter,
        for_genset,
        for_pump,
        for_tank,
    )
    return suggested, Sizes.of(
        study, array_kwp, battery_ah, inverter_kw=inverter_kw, genset_kw=genset_kw, pump_kw=pump_kw, tank_m3=tank_m3
    )
