"""A started project that is moved, or pasted over, comes out as one that was started that way."""

import json

import pytest

from engine.world import search
from pvproject.resource.tools.best_climate import offline_climate
from pvproject.starting.jobs import JOBS
from pvproject.starting.starter import fitted, placed
from tests.web.conftest import stored


def started(job):
    town = search("Lusaka")[0]
    study = placed(JOBS[job], town, offline_climate(town.latitude_deg, town.longitude_deg))
    return fitted(JOBS[job], study, {}).to_dict()


def move(ana, project, town):
    ana.send(project, *json.loads(ana.get(project, "places/", town=town).context["found"][0]["ops"]))


@pytest.mark.parametrize(("name", "moved"), [("Business, Lusaka", "Business, Phoenix"), ("Zulu, Banda", "Zulu, Banda")])
def test_a_name_follows_only_the_town_in_it(ana, name, moved):
    project = ana.create(started("business") | {"name": name})
    move(ana, project, "Phoenix")
    assert stored(project, "name") == moved


def test_sample_costs_are_doubled_in_the_united_states_and_typed_ones_are_not(ana):
    project = ana.create(started("business"))
    survey, design = (f"costs.initial.{row['id']}.unit_cost" for row in stored(project, "costs.initial")[:2])
    ana.type(project, design, "75")
    move(ana, project, "Phoenix")
    assert (stored(project, survey), stored(project, design)) == (2 * 2500, 75)
    move(ana, project, "Lusaka")
    assert (stored(project, survey), stored(project, design)) == (2500, 75)


def test_water_uses_are_pasted_under_their_usual_headings(ana):
    project = ana.create(started("water"))
    key = f"water_uses.{stored(project, 'water_uses')[0]['id']}.name"
    text = "Use\tNumber\tLitres per day\nVillagers\t2400\t25\nGoats\t900\t5"
    ana.send(project, {"op": "paste", "key": key, "text": text, "id": "a"}, sheet="resource")
    assert [(row["quantity"], row["litres_per_day"]) for row in stored(project, "water_uses")] == [(2400, 25), (900, 5)]
