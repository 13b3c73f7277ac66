"""Fitting each job's starter to the answers and the place. Each function gives the inputs to set, by key."""

from collections.abc import Mapping
from math import ceil, floor, isclose
from typing import Any

from engine import Study, evaluate
from engine.plant import RATING_PER_MOTOR_KW
from engine.study import ABSENT, FUELS_SOLD
from engine.world import TROPICS_DEG
from pvproject.languages import stored
from pvproject.library.sample_costs import for_trackers
from pvproject.number_format import significant
from pvproject.projects.assumptions import INDOORS_C

Answers = Mapping[str, float]
Inputs = dict[str, Any]

HOUSE_ROOF_M2, HOUSE_SLOPE_DEG, FLAT_ROOF_SLOPE_DEG = 50.0, 35.0, 15.0
HOUSE_KWH_PER_M2, BUSINESS_KWH_PER_M2 = 150, 130  # of yearly use, for each m² of usable roof
COOLED_FROM_C, HEATED_BELOW_C = 24, 10  # the mean of the hottest month, and of the coldest
WINTER_TILT_DEG, STEEPEST_DEG = 15, 70
HOME_WINTER_RISE, LONG_NIGHTS_DEG = 0.2, 45  # our own round figure, reached at this latitude
TWO_CROPS_DEG = 35  # nearer the equator, a second crop grows in the cool season
HOUSEHOLDS_PER_SHOP, HOUSEHOLDS_PER_MILL = 15, 150
FARM_SLOPE_DEG, LAND_FOR_ROWS, M2_PER_HA = 25.0, 0.75, 10_000
AS_A_BUSINESS = {
    "bills.building": "office",
    "array.surface": "flat_roof",
    "battery.autonomy_days": 0.2,
    "finance.tax_rate": 0.25,
    "finance.tax_losses": "flowed_through",
}
WHEN_NEEDED_L_PER_KWH = 0.6  # of a small genset, as in the stand-alone starter


def _on_grid(study: Study, answers: Answers, roof_m2: float, steepest_deg: float) -> Inputs:
    site = study.site
    return {
        "bills.annual_kwh": answers["use"],
        "bills.air_conditioned": max(site.air_temp_c) >= COOLED_FROM_C,
        "finance.energy_price_per_kwh": answers["price"],
        "finance.export_price_per_kwh": answers["export"],
        "array.roof_area_m2": significant(roof_m2, 2),
        "array.roof_area_m2_origin": {"amount": significant(roof_m2, 2)},
        "array.slope_deg": steepest_deg if abs(site.latitude_deg) > steepest_deg else None,
    }


def house(study: Study, answers: Answers) -> Inputs:
    inputs = _on_grid(study, answers, max(HOUSE_ROOF_M2, answers["use"] / HOUSE_KWH_PER_M2), HOUSE_SLOPE_DEG)
    winter = (abs(study.site.latitude_deg) - TROPICS_DEG) / (LONG_NIGHTS_DEG - TROPICS_DEG)
    return inputs | {"bills.winter_rise": round(HOME_WINTER_RISE * min(max(winter, 0), 1), 2)}


def business(study: Study, answers: Answers) -> Inputs:
    return _on_grid(study, answers, max(HOUSE_ROOF_M2, answers["use"] / BUSINESS_KWH_PER_M2), FLAT_ROOF_SLOPE_DEG)


def battery(study: Study, answers: Answers) -> Inputs:
    for_building = (business(study, answers) | AS_A_BUSINESS) if answers["building"] else house(study, answers)
    array = {"array.roof_area_m2": None, "array.power_kwp": answers["array"]}
    return for_building | array | {"bills.show_whole_use": False}


def solar_farm(study: Study, answers: Answers) -> Inputs:
    inputs: Inputs = {
        "finance.export_price_per_kwh": answers["price"],
        "tariff.export_years": round(answers["term"]),
        "tariff.export_price_after": answers["after"],
        "finance.life_years": max(study.finance.life_years, round(answers["term"])),
        "finance.debt_term_years": min(study.finance.debt_term_years, round(answers["term"])),
    }
    if answers["tracking"]:
        inputs |= {"array.tracking": "one_axis", **for_trackers(study)}
    elif abs(study.site.latitude_deg) > FARM_SLOPE_DEG:
        inputs["array.slope_deg"] = FARM_SLOPE_DEG
    if "power" in answers:
        return inputs | {"array.power_kwp": significant(1000 * answers["power"], 12)}
    inputs["array.roof_area_m2"] = round(LAND_FOR_ROWS * M2_PER_HA * answers["land"])
    holds_kwp = evaluate(study.with_inputs(inputs)).sizes.array_kwp
    return inputs | {"array.power_kwp": float(10 * floor(holds_kwp / 10))}


def _winter_slope(study: Study) -> Inputs:
    """With nothing to fall back on, the darkest month sizes the array."""
    latitude_deg = abs(study.site.latitude_deg)
    if latitude_deg <= TROPICS_DEG:
        return {}
    return {"array.slope_deg": min(round(latitude_deg + WINTER_TILT_DEG), STEEPEST_DEG)}


def _battery_room(study: Study) -> Inputs:
    return {"battery.temperature_c": INDOORS_C} if min(study.site.air_temp_c) < HEATED_BELOW_C else {}


def least_peak_kw(answers: Answers) -> float:
    """That of a level load, up to the next watt."""
    return ceil(round(1000 * answers["use"] / 24, 6)) / 1000


def _off_grid(study: Study, answers: Answers) -> Inputs:
    mean_kw = answers["use"] / 24
    peak_kw = max(answers["peak"], least_peak_kw(answers))
    # Rounded up, so that no hour passes the peak.
    load_factor = min(max(ceil(1000 * mean_kw / peak_kw) / 1000, 0.01), 1)
    use = {"demand.daily_kwh": answers["use"], "demand.load_factor": load_factor}
    return _battery_room(study) | use | {
        "inverter.power_kw": peak_kw,
        "optimiser.min_genset_kw": max(peak_kw, study.optimiser.min_genset_kw),
        "base_case.fuel_price": answers["diesel"],
    }  # fmt: skip


def stand_alone(study: Study, answers: Answers) -> Inputs:
    return _off_grid(study, answers) | _winter_slope(study)


def hybrid(study: Study, answers: Answers) -> Inputs:
    inputs = _off_grid(study, answers)
    genset_kw = inputs["optimiser.min_genset_kw"]
    if inputs["inverter.power_kw"] < genset_kw / 2:  # nobody would run the smallest genset all day for so little
        return inputs | {"base_case.fuel_per_kwh": WHEN_NEEDED_L_PER_KWH}
    return inputs | {"base_case.power_kw": genset_kw}


def resort(study: Study, answers: Answers) -> Inputs:
    return _battery_room(study) | {
        "bills.annual_kwh": 365 * answers["use"],
        "bills.air_conditioned": max(study.site.air_temp_c) >= COOLED_FROM_C,
        "genset.power_kw": answers["first"],
        "more_gensets": [{"power_kw": answers[name]} for name in ("second", "third") if answers[name]],
        "base_case.fuel_price": answers["diesel"],
    }


def _in_proportion(study: Study, sample_tariff: float, household_tariff: float) -> float:
    """A class's tariff. What was typed, and a sample that was left alone, keep all their figures."""
    households_sample = study.customers[0].tariff_per_kwh
    if sample_tariff == households_sample:
        return household_tariff
    if isclose(household_tariff, households_sample):
        return sample_tariff
    return significant(sample_tariff * household_tariff / households_sample, 3)


def mini_grid(study: Study, answers: Answers) -> Inputs:
    households = round(answers["households"])
    counts = [households, round(households / HOUSEHOLDS_PER_SHOP), households // HOUSEHOLDS_PER_MILL]
    inputs = _battery_room(study) | {"customers.0.daily_kwh": answers["use"]}
    for index, (row, count) in enumerate(zip(study.customers, counts, strict=True)):
        inputs[f"customers.{index}.count"] = count
        inputs[f"customers.{index}.tariff_per_kwh"] = _in_proportion(study, row.tariff_per_kwh, answers["tariff"])
    starting_kw = RATING_PER_MOTOR_KW * study.customers[-1].motor_kw if counts[-1] else 0.0
    if starting_kw > evaluate(study.with_inputs(inputs)).sizes.inverter_kw:
        inputs["inverter.power_kw"] = starting_kw
    return inputs | {"optimiser.min_genset_kw": max(starting_kw, study.optimiser.min_genset_kw)}


def _pumping(study: Study, answers: Answers, need: Inputs) -> Inputs:
    """Today's pump runs on whatever the answers give a price for."""
    inputs = need | {"pump.suction_head_m": answers["depth"]}
    if "grid" in answers:
        no_engine = {"base_case.kind": "energy_price", "base_case.fuel_price": ABSENT, "base_case.annual_cost": 0.0}
        return inputs | no_engine | {"finance.energy_price_per_kwh": answers["grid"]}
    fuel = next(name for name in answers if name in FUELS_SOLD)
    inputs["base_case.fuel_price"] = answers[fuel]
    if fuel != study.base_case.fuel:
        inputs |= {"base_case.fuel": fuel, "base_case.fuel_per_kwh": FUELS_SOLD[fuel].typical_per_kwh}
    return inputs


def water(study: Study, answers: Answers) -> Inputs:
    return _pumping(study, answers, {"water_uses.0.quantity": answers["people"]} | _winter_slope(study))


def irrigation(study: Study, answers: Answers) -> Inputs:
    latitude_deg = study.site.latitude_deg
    if abs(latitude_deg) < TWO_CROPS_DEG:
        plantings = [(stored("Spring crop"), "tomato", 2), (stored("Autumn crop"), "vegetables", 9)]
    else:
        plantings = [(stored("Summer crop"), "vegetables", 5)]
    shift = 6 if latitude_deg < 0 else 0
    crops = [
        {"name": name, "kind": kind, "area_ha": answers["area"], "planting_month": (month + shift - 1) % 12 + 1}
        for name, kind, month in plantings
    ]
    main = next(index for index, row in enumerate(study.costs.initial) if row.id == "risingmain")
    need: Inputs = {"crops": crops, f"costs.initial.{main}.quantity": answers["depth"] + study.pump.drawdown_m}
    if abs(latitude_deg) > TROPICS_DEG:  # crops drink most under the high sun
        need["array.slope_deg"] = max(round(abs(latitude_deg) - WINTER_TILT_DEG), study.array.min_slope_deg)
    return _pumping(study, answers, need)
