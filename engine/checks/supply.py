"""Whether the plant suits its demand."""

from dataclasses import replace

from engine.arrays import ratio
from engine.checks.inputs import Warnings
from engine.messages import Message
from engine.model import Model
from engine.months import months_where
from engine.plant.battery import battery_temp_c
from engine.plant.datasheet import bus_voltage_v
from engine.plant.equipment import Plant
from engine.plant.loads.demand import appliances_of, share_from_sunset
from engine.plant.loads.metered_load import peak_ratio
from engine.results.hourly import HourlyResults
from engine.results.years import ROUNDING, served_share
from engine.sizing.whole_units import WholeUnits
from engine.study import Study

HIGH_CURRENT_A = 100
HIGHEST_USUAL_BUS_V = 48
LITHIUM_ABOVE_NOMINAL = 0.07  # a "48 V" LiFePO4 battery is rated at 51.2 V
MOST_KWP_PER_KW = 2.0  # inverters take no more array than about twice their rating
MOSTLY = 0.6
MUCH_LARGER = 4
NEARLY_WHOLE = 0.02


def _dumps_much(hourly: HourlyResults | None) -> bool:
    return hourly is not None and hourly.genset_dumped_kwh > 0.2 * hourly.genset_made_kwh + 1e-6


def sizes(model: Model, hourly: HourlyResults | None) -> Warnings:
    study, sizes, needs, year = model.study, model.sizes, model.needs, model.first_year
    peak_kw, has_ac_genset = needs.peak_ac_kw, study.has_ac_genset
    if study.has_pump and study.pump.head_m == 0:
        yield Message("no_head", "pump.discharge_head_m")
    inverter_kw = sizes.inverter_kw if sizes.battery_kwh else getattr(sizes, study.array_inverter)
    if study.is_off_grid and not has_ac_genset and inverter_kw < peak_kw * (1 - 1e-9):
        yield Message("inverter_below_peak", "inverter.power_kw")
    # The hours' means show no shortfall in a peak that is shorter.
    backed_kw = sizes.genset_kw + (sizes.inverter_kw if sizes.battery_kwh else 0)
    if study.is_off_grid and has_ac_genset and peak_ratio(study) is not None and backed_kw < peak_kw * (1 - 1e-9):
        yield Message("genset_below_metered_peak", "genset.power_kw", peak_kw=peak_kw)
    if study.has_grid and not model.is_hourly and sizes.array_kwp > 1.3 * sizes.inverter_kw:
        yield Message("clipping_not_counted", "inverter.power_kw")
    elif study.has_grid and 0 < (own_kw := getattr(sizes, study.array_inverter)) < sizes.array_kwp / MOST_KWP_PER_KW:
        key = "array.inverter_kw" if study.is_ac_coupled else "inverter.power_kw"
        yield Message("inverter_far_too_small", key, times=sizes.array_kwp / own_kw)
    if study.has_genset and sizes.genset_kw < min(peak_kw, 1) and year.fuel:
        yield Message("genset_tiny", "genset.power_kw")
    if study.has_genset and peak_kw > 1e-6 and sizes.genset_kw > 5 * peak_kw and not _dumps_much(hourly):
        yield Message("genset_oversized", "genset.power_kw", times=sizes.genset_kw / peak_kw)
    if not study.has_grid:
        yield from _shortfall(model)


def _shortfall(model: Model) -> Warnings:
    study, served = model.study, float(served_share(model.first_year))
    if served >= study.optimiser.reliability - ROUNDING:
        return
    figures = {"unmet_percent": max(100 * (1 - served), 0.001), "target": study.optimiser.reliability}
    if is_short_of_array(model, model.plant):
        yield Message("short_of_array", "array.power_kwp", **figures)
    else:
        yield Message("short_of_other_parts", "optimiser.reliability", parts=other_limits(study, True), **figures)


def is_short_of_array(model: Model, plant: Plant) -> bool:
    """Would a much larger array, and nothing else, meet the target in the first year?"""
    needed_kwp = float(ratio(model.needs.dc_kwh_d @ model.days_used, model.yield_kwh_kwp_d @ model.days_used))
    larger = plant.with_more_array(MUCH_LARGER * max(plant.array_kwp, needed_kwp) - plant.array_kwp)
    served = float(served_share(model.life_of(larger, replace(model.trend, life_years=1)).first_year))
    return served >= model.study.optimiser.reliability - ROUNDING


def other_limits(study: Study, with_store: bool = False) -> list[Message]:
    """What can leave demand unmet besides the array. `with_store` counts the battery or the tank among them."""
    if study.has_pump:
        codes = ["the_pump", "the_well", "the_tank"] if with_store else ["the_pump", "the_head", "the_well"]
    else:
        codes = ["the_battery"] * with_store + ["the_genset"] * study.has_genset + ["the_inverter", "the_dark_months"]
    return [Message(code) for code in codes]


def battery(model: Model) -> Warnings:
    battery = model.study.battery
    if not model.sizes.battery_kwh:
        return
    is_cold = (battery_temp_c(model.book) < 5) & (model.days_used > 0)
    if battery.chemistry == "lifepo4" and is_cold.any():
        yield Message("battery_too_cold", "battery.temperature_c", months=months_where(is_cold))
    if battery.chemistry == "lead_acid" and battery.max_depth_of_discharge > 0.8:
        yield Message("discharge_too_deep", "battery.max_depth_of_discharge")


def hours(model: Model, hourly: HourlyResults) -> Warnings:
    study, year = model.study, model.first_year
    yield from untimed_loads(study)
    if _dumps_much(hourly):
        dumped = hourly.genset_dumped_kwh / hourly.genset_made_kwh
        yield Message("genset_dumps", "genset.power_kw", share=dumped)
    if study.has_battery and abs(hourly.stored_change_kwh) > 0.05 * year.load_kwh > 0:
        yield Message("charge_not_settled", "battery.capacity_kwh")
    # A design that was sized hour by hour never rested on the other method, which also has only one genset.
    compares_methods = not study.has_grid and not study.has_several_gensets and not study.optimiser.last_search.has_run
    if compares_methods and (differences := _differences(model, hourly)):
        yield Message("methods_differ", "hourly.methods", results=differences)


def _differences(model: Model, hourly: HourlyResults) -> list[Message]:
    year, found = model.first_year, []
    if abs(year.unmet_kwh - model.first_year_by_months.unmet_kwh) > 0.02 * year.load_kwh > 0:
        found.append(Message("the_unmet_demand"))
    for name, code in {"delivered_kwh": "the_pv_delivered", "fuel": "the_fuel"}.items():
        both = hourly.methods[name]
        if name == "fuel" and max(year.genset_kwh, model.first_year_by_months.genset_kwh) < 0.01 * year.load_kwh:
            continue  # a genset that hardly runs by either method
        if abs(both.hourly - both.monthly) > 0.1 * max(both.hourly, both.monthly, 1):
            found.append(Message(code))
    return found


def untimed_loads(study: Study) -> Warnings:
    guessed = share_from_sunset(appliances_of(study))
    if guessed > MOSTLY:
        yield Message("untimed_loads", "loads", share=guessed)


def materials(model: Model) -> Warnings:
    study = model.study
    if not study.bill_of_materials.enabled and study.costs.bases & {"modules", "batteries"}:
        yield Message("units_without_sizes", "costs.initial")
    if model.whole_units:
        yield from _whole_units(model, model.whole_units)


def _whole_units(model: Model, bought: WholeUnits) -> Warnings:
    study, sizes, bus_v = model.study, model.sizes, bus_voltage_v(model.book)
    key = "bill_of_materials.enabled"
    if bought.array_kwp > (1 + NEARLY_WHOLE) * sizes.array_kwp:
        yield Message("whole_modules_larger", key, whole_kwp=bought.array_kwp, modelled_kwp=sizes.array_kwp)
    if bought.battery_kwh > (1 + NEARLY_WHOLE) * sizes.battery_kwh:
        yield Message("whole_batteries_larger", key, whole_kwh=bought.battery_kwh, modelled_kwh=sizes.battery_kwh)
    peak_a = 1000 * max(sizes.array_kwp, model.needs.peak_ac_kw / study.inverter.efficiency) / bus_v
    if study.is_off_grid and peak_a > HIGH_CURRENT_A and bus_v < HIGHEST_USUAL_BUS_V:
        yield Message("high_current", "bill_of_materials.bus_voltage_v", current_a=peak_a)
    if study.is_off_grid and bought.bank_v > (1 + LITHIUM_ABOVE_NOMINAL) * bus_v:
        yield Message("bank_voltage_differs", "bill_of_materials.battery_unit_v", bank_v=bought.bank_v, bus_v=bus_v)
