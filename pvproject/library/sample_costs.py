"""A starter's sample costs and equipment, brought to the size of the job that the answers describe."""

from math import ceil
from typing import Any

from engine import Study, evaluate
from engine.study import BURNING
from pvproject.library import scaling
from pvproject.library.samples import in_dollars, in_its_currency, sample

UTILITY_PER_KWP = 620.0  # half of NREL's 2024 price for the United States. No size makes an array cheaper
ON_GRID_PEAK_TO_MEAN = 2
PUMPING_HOURS = 6
# An engine with its pump. It has no alternator or controls, and one for petrol or gas is lighter than a diesel.
ENGINE_PUMP_PER_KW = {"diesel": 410.0, "gasoline": 290.0, "butane": 330.0}
SMALLEST_ENGINE_KW = 2


def at_scale(study: Study, scale: float) -> Study:
    """For a study that is fitted to its answers, whose demand is `scale` times that of the sample answers."""
    results = evaluate(study).to_dict()
    peak_kw = results["sizes"]["inverter_kw"]
    if study.has_grid:
        peak_kw = ON_GRID_PEAK_TO_MEAN * results["energy"]["year"]["load_kwh"] / 8760
    genset_kw = max(peak_kw, study.optimiser.min_genset_kw)
    if study.owns_genset:  # each hour is one genset's
        genset_kw = results["sizes"]["genset_kw"] / (1 + len(study.more_gensets))
    prices = (
        {}
        if study.has_grid or study.shares_genset
        else _base_case(study, scale, peak_kw, genset_kw, results["demand"].get("pump_kwh_d"))
    )
    for listed in ("initial", "annual"):
        for index, row in enumerate(getattr(study.costs, listed)):
            dollars = in_dollars(study, row.unit_cost)
            prices[f"costs.{listed}.{index}.unit_cost"] = _price(study, dollars, row.per, scale, genset_kw)
    inputs: dict[str, Any] = {}
    for key, dollars in prices.items():
        inputs |= sample(key, in_its_currency(study, dollars))
    for section in ("genset", "base_case"):
        engine = getattr(study, section)
        if engine.fuel == "diesel" and not study.has_grid:
            inputs[f"{section}.fuel_per_kwh"] = scaling.diesel_l_per_kwh(engine.fuel_per_kwh, scale)
    if not study.has_pump:  # the inverters that are sold for the grid take nothing under 48 V
        inputs["battery.voltage_v"] = max(scaling.battery_voltage_v(peak_kw), 48.0 if study.has_grid else 0)
    return study.with_inputs(inputs)


def _price(study: Study, dollars: float, per: str, scale: float, genset_kw: float) -> float:
    """By what the row is priced for."""
    if per == "genset_kw":
        return scaling.genset_per_kw(genset_kw)
    if per == "genset_hours":
        return scaling.genset_per_hour(genset_kw)
    if per in ("connections", "customers"):
        return dollars
    if per == "item":  # a meter, a permit and scaffolding cost the smallest roof as much
        is_roof = study.has_grid and not study.is_solar_farm
        return scaling.scaled(dollars, scaling.work_factor(max(scale, 1) if is_roof else scale))
    if per == "pump_kw":
        return scaling.scaled(dollars, scaling.machine_factor(scale))
    per_kwp = in_dollars(study, sum(row.unit_cost for row in study.costs.initial if row.per == "array_kwp"))
    return scaling.scaled(dollars, max(scaling.bulk_factor(scale), min(UTILITY_PER_KWP / per_kwp, 1)))


def _base_case(study: Study, scale: float, peak_kw: float, genset_kw: float, pump_kwh_d: float) -> dict[str, float]:
    """In dollars, by key. Today's engine is already there, so the project avoids only its replacements."""
    if study.base_case_kind not in BURNING:
        return {}
    base = study.base_case
    if study.has_pump:
        per_kw = scaling.scaled(ENGINE_PUMP_PER_KW[base.fuel], min(scaling.machine_factor(scale), 1))
        whole_kw = max(ceil(pump_kwh_d / PUMPING_HOURS), SMALLEST_ENGINE_KW)
    else:
        whole_kw = max(ceil(peak_kw), 1)
        per_kw = scaling.genset_per_kw(whole_kw)
    samples = {
        "base_case.replacement_cost": per_kw * whole_kw,
        "base_case.annual_cost": scaling.scaled(in_dollars(study, base.annual_cost), scaling.work_factor(scale)),
    }
    if study.simulates_base_case:
        samples["base_case.upkeep_per_hour"] = scaling.genset_per_hour(genset_kw)
    return samples
