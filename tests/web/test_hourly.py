import csv
import io
import json

import pytest

from tests.studies import EXAMPLES, example
from tests.web.test_climate import first_button


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_tool_answers_for_every_kind_of_system(ana, name):
    project = ana.create(example(name, method="hourly"))
    assert "The two methods" in ana.get(project, "sheet/energy/").text
    assert "<svg" in ana.get(project, "hours/", week="3").text
    assert "Over 20 simulated years" in ana.post(project, "years/").text
    assert first_button(ana.post(project, "tilt/"))[0]["key"] == "array.slope_deg"


def test_the_hours_add_up_to_the_year(ana):
    project = ana.create(example("neuquen", method="hourly"))
    rows = list(csv.DictReader(io.StringIO(ana.get(project, "hours.csv").text)))
    assert len(rows) == 8760 and sum(float(row["load_kwh"]) for row in rows) == pytest.approx(4380)
    assert sum(float(row["array_kwh"]) for row in rows) == pytest.approx(project.array_kwh, rel=1e-5)


def test_the_optimiser_reports_progress_then_its_answer(ana):
    *steps, last = map(json.loads, ana.post(ana.create(example("pump")), "optimise/").streaming_content)
    progress = [step["progress"] for step in steps]
    assert len(progress) > 10 and progress == sorted(progress) and "Use the best" in last["html"]
