"""Warnings: inputs that are possible but unusual, and results that deserve care."""

from collections.abc import Iterator
from math import isnan

import numpy as np

from engine.common import month_list
from engine.economics import base_case, emissions
from engine.model import Model
from engine.plant.account import days_used
from engine.plant.battery import battery_temp_c
from engine.plant.datasheet import bus_voltage_v
from engine.plant.demand import share_from_sunset
from engine.sizing.suggested import DARK_KWH_KWP_D, FALLBACK_KWP
from engine.solar import sun
from engine.solar.mean_day import LOW_SUN_DEG
from engine.solar.weather import weather_file
from engine.study import Study

HIGH_CURRENT_A = 100
MOSTLY = 0.6
Warnings = Iterator[tuple[str, str]]

# key: lowest and highest usual value, and the range in words
USUAL = {
    "array.array_losses": (0, 0.3, "5 to 20%"),
    "array.conditioning_losses": (0, 0.15, "0 to 5%"),
    "array.efficiency": (0.04, 0.26, "15 to 24%"),
    "array.degradation": (0, 0.02, "0.3 to 1% a year"),
    "inverter.efficiency": (0.7, 0.995, "85 to 98%"),
    "battery.efficiency": (0.6, 1, "75 to 95%"),
    "genset.fuel_per_kwh": (0.2, 1.5, "0.3 to 0.6"),
    "pump.efficiency": (0.15, 0.8, "25 to 60%"),
    "finance.discount_rate": (0, 0.3, "4 to 15%"),
    "finance.inflation": (-0.02, 0.25, "0 to 10%"),
    "finance.energy_escalation": (-0.05, 0.25, "0 to 10%"),
    "finance.debt_rate": (0, 0.35, "3 to 20%"),
}


def warnings_of(model: Model) -> list[dict[str, str]]:
    checks = (_unusual, _climate, _array, _supply, _battery, _hours, _materials, _money)
    return [{"key": key, "message": message} for check in checks for key, message in check(model)]


def _unusual(model: Model) -> Warnings:
    study = model.study
    in_use = {
        "inverter": study.has_inverter,
        "battery": study.has_battery,
        "genset": study.is_hybrid,
        "pump": study.application == "pumping",
    }
    for key, (low, high, usual) in USUAL.items():
        section, name = key.split(".")
        value = getattr(getattr(study, section), name)
        if in_use.get(section, True) and value is not None and not low <= value <= high:
            yield key, f"Unusual: most projects have {usual}"


def _climate(model: Model) -> Warnings:
    site, days = model.study.site, model.days
    ghi, top = np.array(site.ghi_kwh_m2_d), sun.mean_extraterrestrial_kwh_m2_d(site.latitude_deg)
    if site.has_left_its_climate:
        yield "site.latitude_deg", "The climate is still that of the old coordinates: fetch or type this place's"
    # Twilight alone gives a little light when the mean day has no sun.
    if (bright := ghi > 0.85 * top + 0.15).any():
        yield (
            "site.ghi_kwh_m2_d",
            (f"More sun than a clear sky gives in {month_list(bright)}: check the unit and the latitude's sign"),
        )
    elif (dull := (days.clearness < 0.15) & (top > 2)).any():
        yield "site.ghi_kwh_m2_d", f"Very little sun in {month_list(dull)}: check the unit and the latitude's sign"
    if (low := (days.noon_altitude_deg < LOW_SUN_DEG[0]) & (days_used(model.study) > 0)).any():
        yield "site.latitude_deg", f"The sun stays low in {month_list(low)}, when the method is least certain"
    if sum(site.air_temp_c) / 12 > 33:
        yield "site.air_temp_c", "Hotter than any place on Earth: are these daily highs, or °F?"


def _array(model: Model) -> Warnings:
    study, mounting = model.study, model.mounting
    latitude_deg = study.site.latitude_deg
    poleward = np.cos(np.radians(mounting.azimuth_deg)) * np.sign(latitude_deg) > 0.5
    if poleward and abs(latitude_deg) > 10 and mounting.slope_deg > 10 and mounting.tracking in ("fixed", "one_axis"):
        yield "array.azimuth_deg", "The array faces away from the equator (0 is north, 180 is south)"
    if study.array.controller == "clamped" and not study.can_clamp:
        yield "array.controller", "An inverter tracks the maximum power point, so an MPPT is assumed"
    if study.array.power_kwp is None and isnan(model.suggested.array_kwp):
        yield "array.power_kwp", f"No size can be suggested, so {FALLBACK_KWP:g} kWp is used"
    if (dark := (model.yield_kwh_kwp_d <= DARK_KWH_KWP_D) & (model.needs.dc_kwh_d * days_used(study) > 0)).any():
        yield "array.power_kwp", f"No array can meet the demand in {month_list(dark)}; the suggestion leaves that out"


def _supply(model: Model) -> Warnings:
    study, sizes, peak_kw = model.study, model.sizes, model.needs.peak_ac_kw
    if study.application == "pumping" and study.pump.head_m == 0:
        yield "pump.discharge_head_m", "The total head is zero, so pumping takes no energy"
    if study.application != "on_grid" and not model.needs.load_kwh_d.any() and not model.needs.water_m3_d.any():
        yield "water_uses" if study.application == "pumping" else "loads", "There is no demand yet"
    if study.application == "off_grid" and sizes.inverter_kw < peak_kw * (1 - 1e-9):
        yield "inverter.power_kw", "Less than the AC loads draw together"
    if study.application == "on_grid" and study.method == "monthly" and sizes.array_kwp > 1.3 * sizes.inverter_kw:
        yield "inverter.power_kw", "The inverter will clip the array's output, which the monthly method does not count"
    if study.application == "pumping" and study.method == "monthly":
        if sizes.tank_m3 < model.needs.water_m3_d.max():
            yield "pump.tank_m3", "Less than a day's need. The monthly method assumes enough: check with the hourly one"
        if study.pump.power_kw is not None and 8 * sizes.pump_kw < model.needs.dc_kwh_d.max():
            yield "method", "The pump's rating would limit the water, which only the hourly method counts"
    if study.is_hybrid and sizes.genset_kw < min(peak_kw, 1) and model.totals["fuel"]:
        yield "genset.power_kw", "Smaller than the gensets usually sold"
    if study.is_hybrid and peak_kw and sizes.genset_kw > 5 * peak_kw:
        yield "genset.power_kw", f"{sizes.genset_kw / peak_kw:.0f} times the peak load: it may run lightly loaded"
    year = model.totals
    if year["unmet_kwh"] > 0.05 * year["load_kwh"] > 0:
        yield "array.power_kwp", f"{year['unmet_kwh'] / year['load_kwh']:.0%} of the demand is not met"


def _battery(model: Model) -> Warnings:
    study, battery = model.study, model.study.battery
    if not study.has_battery:
        return
    if battery.chemistry == "lifepo4" and (cold := (battery_temp_c(study) < 5) & (days_used(study) > 0)).any():
        yield "battery.temperature_c", f"LiFePO4 must not be charged near freezing: heat it in {month_list(cold)}"
    if battery.chemistry == "lead_acid" and battery.max_depth_of_discharge > 0.8:
        yield "battery.max_depth_of_discharge", "So deep a discharge ruins a lead-acid battery quickly"


def _hours(model: Model) -> Warnings:
    study, genset = model.study, model.study.genset
    if study.has_loads and study.demand.source == "series" and not study.series.load:
        yield "demand.source", "No series has been imported yet"
    if study.method == "monthly":
        if study.application == "on_grid" and (study.finance.export_price_per_kwh is not None or study.battery.enabled):
            yield "method", "The monthly method leaves out the load, the battery and the export price"
        return
    if study.series.weather and not weather_file(study):
        yield "method", "The hourly weather file is from another latitude, so it is not used"
    if (
        study.is_hybrid
        and genset.dispatch == "cycle_charging"
        and genset.set_point <= 1 - study.battery.max_depth_of_discharge
    ):
        yield "genset.set_point", "Not above the lowest charge allowed, so the genset never charges the battery"
    yield from untimed_loads(study)
    if (
        study.is_hybrid
        and (made := model.year.genset_totals)["genset_dumped_kwh"] > 0.2 * made["genset_made_kwh"] + 1e-6
    ):
        dumped = made["genset_dumped_kwh"] / made["genset_made_kwh"]
        yield "genset.power_kw", f"Too large for its minimum load: {dumped:.0%} of what it makes is dumped"
    hourly, monthly = model.totals, model.monthly_totals
    if study.has_battery and abs(model.year.reliability["stored_change_kwh"]) > 0.05 * hourly["load_kwh"] > 0:
        yield "battery.capacity_ah", "So large that its charge has not settled after a year: the results are uncertain"
    if abs(hourly["unmet_kwh"] - monthly["unmet_kwh"]) > 0.02 * hourly["load_kwh"] > 0:
        yield (
            "hourly.methods",
            "The methods differ on the unmet demand. Trust the hourly one: it sees dull spells and power limits",
        )
    for name, words in {"delivered_kwh": "PV energy delivered", "fuel": "fuel"}.items():
        if abs(hourly[name] - monthly[name]) > 0.1 * max(hourly[name], monthly[name], 1):
            yield (
                "hourly.methods",
                f"The methods differ by over 10% on {words}. The hourly one follows when energy is made and used",
            )


def _materials(model: Model) -> Warnings:
    study, bill, bus_v = model.study, model.bill_of_materials, bus_voltage_v(model.study)
    rows = [*study.costs.initial, *study.costs.annual, *study.costs.periodic]
    if not study.bill_of_materials.enabled and any(row.per in ("modules", "batteries") for row in rows):
        yield "costs.initial", "Some rows are priced per module or battery: give their sizes in the bill of materials"
    if study.array.soiling_loss and study.array.array_losses >= 0.1:
        yield "array.soiling_loss", "If the array losses already allow for dirt, it is now counted twice"
    if bill and bill["peak_current_a"] > HIGH_CURRENT_A:
        yield (
            "bill_of_materials.bus_voltage_v",
            f"Up to {bill['peak_current_a']:,.0f} A will flow: a higher voltage saves cable and loss",
        )
    if bill and abs(bill["bank_v"] - bus_v) > 0.01 * bus_v:
        yield (
            "bill_of_materials.battery_unit_v",
            f"These batteries add up to {bill['bank_v']:g} V, not the bus's {bus_v:g} V",
        )


def _money(model: Model) -> Warnings:
    study, kind = model.study, base_case.kind_of(model.study)
    if study.application == "off_grid" and kind != study.base_case.kind:
        yield "base_case.kind", "That base case is for pumping, so the stated cost per kWh is used"
    factor, reason = emissions.base_factor(study)
    if isnan(factor):
        yield "emissions.basis", f"No emissions figure and no GHG credit: {reason}"
    if not study.costs.initial:
        return
    if study.is_hybrid and not study.genset_fuel_price:
        yield "genset.fuel_price", "The genset's fuel is counted as free"
    elif (
        study.is_hybrid
        and kind in base_case.BURNING
        and study.base_case.fuel == study.genset.fuel
        and study.base_case.fuel_price != study.genset_fuel_price
    ):
        yield "genset.fuel_price", "The base case buys the same fuel at another price: empty this cell to follow it"
    key = "finance.energy_price_per_kwh" if kind == "energy_price" else "base_case.kind"
    earned = base_case.avoided(study, model.output, kind, 0).energy_by_year[1]
    if not earned and model.output.served_kwh.any():
        yield key, "No price is set for what the project delivers, so it earns nothing from it"
    elif earned > model.costs.initial > 0:
        yield key, "One year's energy is worth more than the whole project costs: check the prices' units"
    elif kind in base_case.BURNING and study.base_case.annual_cost > 3 * earned > 0:
        yield "base_case.annual_cost", "Far more than the base case's fuel: do its costs fit this demand?"


def untimed_loads(study: Study) -> Warnings:
    if (guessed := share_from_sunset(study)) > MOSTLY:
        yield (
            "loads",
            f"{guessed:.0%} of the load has no start hour and so runs from sunset, on the battery. "
            "Give daytime loads their start",
        )
