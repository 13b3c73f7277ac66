"""A starter's sample costs and equipment, brought to the size of the job that the answers describe."""

from math import ceil
from typing import Any

from engine import Study, evaluate
from engine.results import demand_of
from engine.study import BURNING
from pvproject.library import scaling
from pvproject.library.samples import in_dollars, in_its_currency, sample, sample_keys

UTILITY_PER_KWP = 620.0  # half of NREL's 2024 price for the United States. No size makes an array cheaper
ON_GRID_PEAK_TO_MEAN = 2
PUMPING_HOURS = 6
# An engine with its pump. It has no alternator or controls, and one for petrol or gas is lighter than a diesel.
ENGINE_PUMP_PER_KW = {"diesel": 410.0, "gasoline": 290.0, "butane": 330.0}
SMALLEST_ENGINE_KW = 2
GUESSED_GENSET = ("base_case.power_kw", "optimiser.min_genset_kw")  # a starter gives both its peak load
_SIZE_THE_ENGINE = (
    "base_case", "demand", "loads", "bills", "customers", "added_loads", "series", "water_uses", "crops",
    "irrigation", "pump",
)  # fmt: skip


def at_scale(study: Study, scale: float) -> Study:
    """For a study that is fitted to its answers, whose demand is `scale` times that of the sample answers."""
    results = evaluate(study).to_dict()
    peak_kw = results["sizes"]["inverter_kw"]
    if study.has_grid:
        peak_kw = ON_GRID_PEAK_TO_MEAN * results["energy"]["year"]["load_kwh"] / 8760
    genset_kw = max(peak_kw, study.optimiser.min_genset_kw)
    if study.owns_genset:  # each hour is one genset's
        genset_kw = results["sizes"]["genset_kw"] / (1 + len(study.more_gensets))
    prices = _base_case(study, scale)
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


def _base_case(study: Study, scale: float) -> dict[str, float]:
    """In dollars, by key."""
    if not _has_own_engine(study):
        return {}
    upkeep = scaling.scaled(in_dollars(study, study.base_case.annual_cost), scaling.work_factor(scale))
    return _engine_prices(study) | {"base_case.annual_cost": upkeep}


def _has_own_engine(study: Study) -> bool:
    return study.base_case_kind in BURNING and not study.shares_genset


def _engine_prices(study: Study) -> dict[str, float]:
    """In dollars, by key. Today's engine is already there, so the project avoids only its replacements."""
    base, replacement = study.base_case, "base_case.replacement_cost"
    if study.simulates_base_case:
        sizes_kw = [base.power_kw or 0, *(row.power_kw for row in base.more_gensets)]
        return {
            replacement: sum(map(_genset_price, sizes_kw)),
            "base_case.upkeep_per_hour": scaling.genset_per_hour(sum(sizes_kw) / len(sizes_kw)),
        }
    if not study.has_pump:
        return {replacement: _genset_price(_peak_kw(study))}
    whole_kw = max(ceil((demand_of(study).pump_kwh_d or 0) / PUMPING_HOURS), SMALLEST_ENGINE_KW)
    factor = scaling.machine_factor(max(whole_kw / scaling.SMALL_GENSET_KW, 1))
    per_kw = ENGINE_PUMP_PER_KW.get(base.fuel, ENGINE_PUMP_PER_KW["butane"])
    return {replacement: scaling.scaled(per_kw, factor) * whole_kw}


def _peak_kw(study: Study) -> float:
    # A shape's highest hour may fall short of the peak that its load factor states, and a DC load has no AC peak.
    # A level load is its own peak, whatever load factor is left from the shape before.
    demand, has_peak = demand_of(study), study.demand.source == "shape" and study.demand.shape != "level"
    load_factor = study.demand.load_factor if has_peak else None
    return max(demand.peak_ac_kw, demand.load_kwh_d / 24 / (load_factor or 1))


def _genset_price(power_kw: float) -> float:
    whole_kw = max(ceil(round(power_kw, 6)), 1)
    return scaling.genset_per_kw(whole_kw) * whole_kw


def for_new_peak(before: Study, after: Study) -> dict[str, Any]:
    """A starter guesses today's genset from the peak load, and makes that the smallest to buy. Both follow the peak.

    Left behind, too small a genset would save no fuel on most of the real load, and too large a one far too much.
    """
    base = after.base_case
    is_guess = base.power_kw == after.optimiser.min_genset_kw and not base.more_gensets
    if not (is_guess and before.simulates_base_case and after.simulates_base_case and _has_own_engine(after)):
        return {}
    if "base_case.replacement_cost" not in sample_keys(after) or not _may_resize_engine(before, after):
        return {}
    peak_kw = _peak_kw(after)
    if not peak_kw or peak_kw == _peak_kw(before):
        return {}
    power_kw = max(ceil(round(10 * peak_kw, 6)) / 10, SMALLEST_ENGINE_KW)
    keys = list(GUESSED_GENSET)
    if after.inverter.power_kw == base.power_kw:  # the starter gave it the same peak
        keys.append("inverter.power_kw")
    return dict.fromkeys(keys, float(power_kw))


def _may_resize_engine(before: Study, after: Study) -> bool:
    return any(getattr(before, name) != getattr(after, name) for name in _SIZE_THE_ENGINE)


def for_resized_engine(before: Study, after: Study) -> dict[str, Any]:
    """What to set for those of its prices that are still samples, once an edit has changed today's engine."""
    is_engine = after.base_case_kind in ("genset", "engine_pump") and _has_own_engine(after)
    if not is_engine or not _may_resize_engine(before, after):
        return {}
    if not (samples := set(sample_keys(after)) & {"base_case.replacement_cost", "base_case.upkeep_per_hour"}):
        return {}
    old = _engine_prices(before) if _has_own_engine(before) else {}
    values: dict[str, Any] = {}
    for key, dollars in _engine_prices(after).items():
        if key in samples and dollars != old.get(key):
            values |= sample(key, in_its_currency(after, dollars))
    return values


def for_country(study: Study, country: str) -> dict[str, Any]:
    """What to set for the initial costs that are still samples, when the site moves to this country."""
    old, new = (scaling.country_factor(each, study.application) for each in (study.emissions.country, country))
    samples, values = sample_keys(study), dict[str, Any]()
    for index, row in enumerate(study.costs.initial):
        if old != new and f"costs.initial.{index}.unit_cost" in samples and row.per != "genset_kw":
            values |= sample(f"costs.initial.{row.id}.unit_cost", row.unit_cost * new / old)
    return values
