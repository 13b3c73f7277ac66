"""A starter's sample costs and equipment, brought to the size of the job: when it starts, and when it is resized."""

from math import ceil, isclose
from typing import Any

from engine import Study, evaluate
from engine.results import demand_of
from engine.study import BURNING, ORIGIN
from pvproject.library import scaling
from pvproject.library.examples import NOWHERE, starter_document, starter_names
from pvproject.library.samples import in_dollars, in_its_currency, sample, sample_keys, stated_prices
from pvproject.number_format import significant

RECORD, VOLTAGE, SOLAR_FARM = "optimiser.samples", "battery.voltage_v", "solar-farm"
ASK_FOR_A_PEAK = ("stand-alone", "hybrid")  # these jobs give it to the inverter
ENGINE_PRICES = {"base_case.replacement_cost", "base_case.upkeep_per_hour", "base_case.annual_cost"}
SAME_SIZE = 0.01  # a job that has grown or shrunk by less than this share keeps its samples
# What trackers add to a solar farm's samples, as a share of them. Our own round figures.
TRACKERS_ADD = {("initial", "mounting"): 0.8, ("annual", "upkeep"): 0.25}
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


def at_scale(study: Study, job: str, scale: float) -> Study:
    """For a study that is fitted to its answers, whose demand is `scale` times that of the sample answers."""
    return study.with_inputs(_samples(study, study, job, scale))


def for_new_size(study: Study) -> dict[str, Any]:
    """What to set so that all that is still a starter's sample is as in a project started at the present size."""
    last = study.optimiser.samples
    if last is None or not last.size or not last.scale or last.job not in starter_names():
        return {}
    starter = Study.from_dict(starter_document(last.job, study.emissions.country) | NOWHERE)
    size = _size(study, last.job)
    if starter.application != study.application or not size or isclose(size, last.size, rel_tol=SAME_SIZE):
        return {}
    if last.job == SOLAR_FARM and study.array.tracking == "one_axis":
        starter = starter.with_inputs(for_trackers(starter))
    values: dict[str, Any] = {}
    if last.inverter_kw and study.inverter.power_kw == last.inverter_kw:  # no search chooses it
        values["inverter.power_kw"] = _up_to_a_tenth(_peak_kw(study))
        study = study.with_inputs(values)
    new = _samples(study, starter, last.job, significant(last.scale * size / last.size, 9))
    ours = _still_ours(study, starter, last.scale, last.voltage_v)
    for key, (starters_key, now) in ours.items():
        if starters_key in new and not isclose(new[starters_key], now):
            is_price = starters_key + ORIGIN in new
            values |= sample(key, new[starters_key]) if is_price else {key: new[starters_key]}
    left = {
        "voltage_v": values.get(VOLTAGE, last.voltage_v),
        "inverter_kw": values.get("inverter.power_kw", last.inverter_kw),
    }
    return values | {RECORD: new[RECORD] | left} if values else {}


def _still_ours(study: Study, starter: Study, scale: float, voltage_v: float) -> dict[str, tuple[str, float]]:
    """By key, each figure that nobody has replaced since it was set at this scale, with its key in the starter."""
    samples = set(sample_keys(study))
    ours = {key: (key, price) for key, price, _origin in stated_prices(study) if key in samples & ENGINE_PRICES}
    for listed in ("initial", "annual"):
        places = {(row.name, row.per): index for index, row in enumerate(getattr(starter.costs, listed))}
        for index, row in enumerate(getattr(study.costs, listed)):
            if f"costs.{listed}.{index}.unit_cost" in samples and (row.name, row.per) in places:
                starters_key = f"costs.{listed}.{places[row.name, row.per]}.unit_cost"
                ours[f"costs.{listed}.{row.id or index}.unit_cost"] = starters_key, row.unit_cost
    for section in ("genset", "base_case"):
        key, now = f"{section}.fuel_per_kwh", getattr(study, section).fuel_per_kwh
        if now == scaling.diesel_l_per_kwh(getattr(starter, section).fuel_per_kwh, scale):
            ours[key] = key, now
    if study.battery.voltage_v == voltage_v and study.battery.capacity_ah is None:  # Ah are for one voltage
        ours[VOLTAGE] = VOLTAGE, voltage_v
    return ours


def _size(study: Study, job: str) -> float:
    """In any unit, since only its growth counts."""
    if job == SOLAR_FARM:
        return (study.array.power_kwp or 0) + study.more_kwp
    if job == "irrigation":
        return sum(crop.area_ha for crop in study.crops)
    demand = demand_of(study)
    return float(demand.water_m3_d if study.has_pump else demand.load_kwh_d)


def _samples(study: Study, starter: Study, job: str, scale: float) -> dict[str, Any]:
    """The starter's unscaled figures, by its own keys, brought to the study's size and currency."""
    results = evaluate(study).to_dict()
    peak_kw = max(results["sizes"]["inverter_kw"], _peak_kw(study))  # the load may have outgrown the inverter
    if study.has_grid:
        peak_kw = ON_GRID_PEAK_TO_MEAN * results["energy"]["year"]["load_kwh"] / 8760
    genset_kw = max(peak_kw, study.optimiser.min_genset_kw)
    if study.owns_genset:  # each hour is one genset's
        genset_kw = results["sizes"]["genset_kw"] / (1 + len(study.more_gensets))
    prices: dict[str, float] = {}
    if _has_own_engine(study):
        upkeep = scaling.scaled(in_dollars(starter, starter.base_case.annual_cost), scaling.work_factor(scale))
        prices = _engine_prices(study) | {"base_case.annual_cost": upkeep}
    for listed in ("initial", "annual"):
        for index, row in enumerate(getattr(starter.costs, listed)):
            dollars = in_dollars(starter, row.unit_cost)
            prices[f"costs.{listed}.{index}.unit_cost"] = _price(starter, dollars, row.per, scale, genset_kw)
    inputs: dict[str, Any] = {}
    for key, dollars in prices.items():
        inputs |= sample(key, in_its_currency(study, dollars))
    for section in ("genset", "base_case"):
        if getattr(study, section).fuel == "diesel" and not study.has_grid:
            inputs[f"{section}.fuel_per_kwh"] = scaling.diesel_l_per_kwh(getattr(starter, section).fuel_per_kwh, scale)
    if not study.has_pump:  # the inverters that are sold for the grid take nothing under 48 V
        inputs[VOLTAGE] = max(scaling.battery_voltage_v(peak_kw), 48.0 if study.has_grid else 0)
    record = {"job": job, "size": _size(study, job), "scale": scale, "voltage_v": inputs.get(VOLTAGE, 0.0)}
    return inputs | {RECORD: record | {"inverter_kw": study.inverter.power_kw if job in ASK_FOR_A_PEAK else None}}


def for_trackers(study: Study) -> dict[str, float]:
    """What to set for a solar farm's samples, which are for fixed rows."""
    prices = {}
    for (listed, row_id), share in TRACKERS_ADD.items():
        price = next(row.unit_cost for row in getattr(study.costs, listed) if row.id == row_id)
        prices[f"costs.{listed}.{row_id}.unit_cost"] = price * (1 + share)
    return prices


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


def _up_to_a_tenth(power_kw: float) -> float:
    return max(ceil(round(10 * power_kw, 6)), 1) / 10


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
    power_kw = max(_up_to_a_tenth(peak_kw), SMALLEST_ENGINE_KW)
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
