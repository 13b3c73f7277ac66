"""What each job's answers set, beyond the keys that its questions name. `sample_rules` then gives what follows."""

from collections.abc import Mapping
from math import ceil, floor
from typing import Any

from engine import Study, evaluate
from engine.study import ABSENT, FUELS_SOLD, ORIGIN
from pvproject.languages import stored
from pvproject.library.sample_rules import samples_for
from pvproject.library.samples import sample
from pvproject.number_format import significant

Answers = Mapping[str, float]
Inputs = dict[str, Any]

TWO_CROPS_DEG = 35  # nearer the equator, a second crop grows in the cool season
LAND_FOR_ROWS, M2_PER_HA = 0.75, 10_000
AS_A_BUSINESS = {
    "bills.building": "office",
    "array.surface": "flat_roof",
    "battery.autonomy_days": 0.2,
    "finance.tax_rate": 0.25,
    "finance.tax_losses": "flowed_through",
}


def nothing_more(study: Study, answers: Answers) -> Inputs:
    return {}


def battery(study: Study, answers: Answers) -> Inputs:
    return (AS_A_BUSINESS if answers["building"] else {}) | {"array.power_kwp": answers["array"]}


def solar_farm(study: Study, answers: Answers) -> Inputs:
    inputs: Inputs = {
        "tariff.export_years": round(answers["term"]),
        "finance.life_years": max(study.finance.life_years, round(answers["term"])),
        "finance.debt_term_years": min(study.finance.debt_term_years, round(answers["term"])),
    }
    if answers["tracking"]:
        inputs["array.tracking"] = "one_axis"
    if "power" in answers:
        return inputs | {"array.power_kwp": significant(1000 * answers["power"], 12)}
    inputs["array.roof_area_m2"] = round(LAND_FOR_ROWS * M2_PER_HA * answers["land"])
    study = study.with_inputs(inputs)
    holds_kwp = evaluate(study.with_inputs(samples_for(study))).sizes.array_kwp  # at the slope that it will have
    return inputs | {"array.power_kwp": float(10 * floor(holds_kwp / 10))}


def least_peak_kw(answers: Answers) -> float:
    """That of a level load, up to the next watt."""
    return ceil(round(1000 * answers["use"] / 24, 6)) / 1000


def off_grid(usual_peak: float, study: Study, answers: Answers) -> Inputs:
    """`usual_peak` is in kW for each kWh a day."""
    load_factor = answers["use"] / 24 / answers.get("peak", usual_peak * answers["use"])
    # Rounded up, so that no hour passes the peak.
    return {"demand.load_factor": min(max(ceil(round(10_000 * load_factor, 6)) / 10_000, 0.01), 1)}


def resort(study: Study, answers: Answers) -> Inputs:
    gensets = [
        row.model_dump() | ({"power_kw": answers[name], f"power_kw{ORIGIN}": None} if name in answers else {})
        for name, row in zip(("second", "third"), study.more_gensets, strict=True)
    ]
    return {"bills.annual_kwh": 365 * answers["use"], "more_gensets": [row for row in gensets if row["power_kw"]]}


def mini_grid(study: Study, answers: Answers) -> Inputs:
    return {"customers.0.count": round(answers["households"])}


def water(study: Study, answers: Answers) -> Inputs:
    """Today's pump runs on whatever the answers give a price for."""
    if "grid" in answers:
        return {"base_case.kind": "electric_pump", "base_case.fuel_price": ABSENT}
    fuel = next((name for name in answers if name in FUELS_SOLD), "diesel")
    if fuel == study.base_case.fuel:
        return {}
    return {"base_case.fuel": fuel, "base_case.fuel_per_kwh": FUELS_SOLD[fuel].typical_per_kwh}


def irrigation(study: Study, answers: Answers) -> Inputs:
    if abs(study.site.latitude_deg) < TWO_CROPS_DEG:
        plantings = [(stored("Spring crop"), "tomato", 2), (stored("Autumn crop"), "vegetables", 9)]
    else:
        plantings = [(stored("Summer crop"), "vegetables", 5)]
    inputs: Inputs = {
        "crops": [{"name": name, "kind": kind, "area_ha": answers["area"]} for name, kind, _ in plantings]
    }
    for index, (_name, _kind, northern_month) in enumerate(plantings):
        inputs |= sample(f"crops.{index}.planting_month", northern_month, "irrigation", northern_month)
    return inputs | water(study, answers)
