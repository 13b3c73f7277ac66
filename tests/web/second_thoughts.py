"""Starting a project for one job and editing it into another, through the operations that the sheets send."""

import json
import random

from engine import Study
from engine.study import converted
from engine.world import search
from pvproject.library.sample_rules import samples_for_search
from pvproject.number_format import NumberFormat
from pvproject.projects.document import changes, editable
from pvproject.projects.siting import climate_values, place_values
from pvproject.resource.tools.best_climate import offline_climate
from pvproject.sheets.declaring.operations import Operation
from pvproject.sheets.declaring.registry import state_of
from pvproject.sheets.edits.applying import Edit
from pvproject.sheets.edits.last_changes import LastChanges
from pvproject.sheets.templatetags import additions
from pvproject.starting.jobs import JOBS
from pvproject.starting.starter import fitted, placed

TOWNS = ("Kano", "Lusaka", "Phoenix", "Agadir", "Perth", "Berlin", "Denver")
RATE = 1537.3
# By job, the answers that a sheet can change: each one's usual figure, its cell, and what the cell holds for 1.
_BILLS = {"use": (20_000, "bills.annual_kwh", 1), "price": (0.2, "finance.energy_price_per_kwh", 1)}
_SHAPE = {"use": (100, "demand.daily_kwh", 1), "diesel": (1, "base_case.fuel_price", 1)}
CELLS = {
    "house": _BILLS,
    "business": _BILLS,
    "battery": _BILLS,
    "stand-alone": _SHAPE,
    "hybrid": _SHAPE,
    "resort": {"use": (4000, "bills.annual_kwh", 365)},
    "mini-grid": {
        "households": (400, "customers.households.count", 1),
        "tariff": (0.5, "customers.households.tariff_per_kwh", 1),
    },
    "water": {"people": (1000, "water_uses.r1.quantity", 1), "depth": (30, "pump.suction_head_m", 1)},
    "irrigation": {"area": (5, "crops.r1.area_ha crops.r2.area_ha", 1), "depth": (30, "pump.suction_head_m", 1)},
    "solar-farm": {"power": (20, "array.power_kwp", 1000), "price": (0.05, "finance.export_price_per_kwh", 1)},
}


def _site(town):
    place = search(town)[0]
    return place, offline_climate(place.latitude_deg, place.longitude_deg)


def started(job, town="Kano", rate=1, **answers):
    """With no sizes searched."""
    study = placed(JOBS[job], *_site(town))
    study = fitted(JOBS[job], converted(study, "NGN", rate) if rate != 1 else study, answers)
    return Study.without_series(editable(study))


def edit_of(study, operations):
    edit = Edit(study, editable(study), {}, NumberFormat(), Study.without_series, LastChanges({}))
    edit.apply([Operation.model_validate_json(json.dumps(each)) for each in operations])
    assert not (edit.refusals or edit.drafts or edit.homeless)
    return edit


def typed(study, cells):
    return edit_of(study, [{"op": "type", "key": key, "text": str(text)} for key, text in cells.items()]).study


def put(study, values):
    return edit_of(study, [{"op": "put", "key": key, "value": value} for key, value in values.items()]).study


def moved(study, town):
    place, climate = _site(town)
    return put(study, place_values(place, study, ()) | climate_values(climate, study))


def with_genset(study):
    if study.has_grid:
        return edit_of(study, json.loads(additions.add_genset(state_of(study)))).study
    return typed(study, {"genset.enabled": "Yes"})


def with_battery(study):
    return typed(study, {"battery.enabled": "Yes"})


def differences(study, wanted):
    """By key, the two values of each input that differs."""
    found = changes(editable(study), editable(wanted))
    return {
        each.key: (each.old, each.new)
        for each in found
        if each.key != "name" and "_origin" not in each.key
        if not (
            isinstance(each.old, float)
            and isinstance(each.new, float)
            and abs(each.old - each.new) <= 1e-9 * abs(each.new)
        )
    }


def game(job, seed):
    """A project that was edited to a random job in a random order, and one that was started for it."""
    dice, cells = random.Random(f"{job} {seed}"), CELLS[job]
    towns = TOWNS[:5] if job == "irrigation" else TOWNS  # further from the equator, it starts with other crops
    rate, town = dice.choice([1, RATE]), dice.choice(towns)

    def answers():
        found = {
            name: usual * dice.choice([0.1, 1, 10] if "use" in name or name == next(iter(cells)) else [0.2, 1, 2])
            for name, (usual, *_) in cells.items()
        }
        return {
            name: round(figure * (rate if name in ("price", "diesel", "tariff") else 1), 6)
            for name, figure in found.items()
        }

    def type_answer(name):
        _usual, keys, factor = cells[name]
        return lambda study: typed(study, dict.fromkeys(keys.split(), f"{then[name] * factor:.10g}"))

    first, then = answers(), answers()
    steps = [lambda study: moved(study, town), *map(type_answer, cells)]
    steps.append(
        lambda study: typed(study, {"method": "monthly"}) if dice.random() < 0.3 and job != "battery" else study
    )
    if job == "solar-farm":
        first["tracking"], then["tracking"] = dice.randrange(2), dice.randrange(2)
        steps.append(lambda study: typed(study, {"array.tracking": ("fixed", "one_axis")[then["tracking"]]}))
    parts = {"house": [with_battery], "business": [with_battery, with_genset], "stand-alone": [with_genset]}.get(
        job, []
    )
    parts = [part for part in parts if dice.random() < 0.6]
    steps += [lambda study, part=part: part(typed(study, {"method": "hourly"})) for part in parts]
    dice.shuffle(steps)
    study, wanted = started(job, dice.choice(towns), rate, **first), started(job, town, rate, **then)
    for step in steps:
        study = step(study)
    for part in parts:
        wanted = part(wanted)
    study = typed(study, {"method": "hourly"})
    layout = samples_for_search(study)
    assert layout.keys() <= {"array.surface", "array.surface_origin"}  # all else has followed at once
    return study.with_inputs(layout), wanted
