"""A price map on its sheet, in the report and the workbook, and what puts it out of date."""

import html
import io
import json
import re

import pytest
from docx import Document

from engine import Study, evaluate
from engine.study import converted
from pvproject.number_format import NumberFormat
from pvproject.risk.price_map import record, views
from pvproject.workbook.upload.reading import read_workbook
from tests.reports.office import contents
from tests.studies import example
from tests.web.conftest import stored
from tests.workers import take_turns

ASKED = "across=fuel_price&across_from=0.5&across_to=2&down=battery_price&down_from=200&down_to=900"
STALE = "out of date"


def ops_in(reply):
    return json.loads(html.unescape(re.search(r'data-ops="([^"]*)"', reply.text)[1]))


def word_fills(file):
    return Document(io.BytesIO(file)).element.xpath("//w:tcPr/w:shd/@w:fill")


def use_cell(person, project, place):
    page = person.get(project, "sheet/risk/").text
    return person.client.post(re.findall(r'hx-post="([^"]*price-map[^"]*)"', page)[place])


def test_the_middle_of_the_offered_range_is_the_studys_own_price():
    study, numbers = (
        Study.from_dict(example("hybrid", genset={"fuel_price": 975}, base_case={"fuel_price": 975})),
        NumberFormat(),
    )
    asked = {}
    for each in views._sides(study, {"across": "fuel_price"}, numbers):
        side, (low, high) = each["side"], each["ends"]
        asked |= {side: each["name"], f"{side}_from": low, f"{side}_to": high}
    assert views._steps(study, asked, numbers)["across"][1][2] == 975


def test_a_map_from_its_making_to_its_going_out_of_date(ana, settings, monkeypatch):
    settings.AT_ONCE_S = 0
    monkeypatch.setattr(views, "STEPS", 2)
    project = ana.create(example("hybrid", finance={"life_years": 4}))
    assert "Which design" not in ana.get(project, "report/").text
    address = ana.post(project, f"price-map/?{ASKED}")["Location"]
    take_turns()
    assert address in ana.get(project, "price-map/").text  # it waited for whoever closed the dialog
    ana.send(project, *ops_in(ana.client.post(address)), sheet="risk")
    cell = stored(project, "optimiser.price_map.cells.1")

    ana.send(project, *ops_in(use_cell(ana, project, 1)), sheet="risk")
    study = Study.from_dict(ana.get(project, "study.json").json())
    assert study.genset_fuel_price == 2 and evaluate(study).finance.npv == pytest.approx(cell["npv"])
    assert "may no longer be the best" not in ana.get(project, "sheet/energy/").text
    report, workbook = ana.get(project, "report/").text, ana.get(project, "workbook/").content
    assert report.count('class="wins-') == 4 and STALE not in report
    assert len(word_fills(ana.get(project, "report.docx").content)) == 4
    assert pytest.approx(cell["fixed_npv"]) in list(contents(workbook, values=True).values())
    assert read_workbook(workbook, NumberFormat()).changed.optimiser.price_map == study.optimiser.price_map

    in_cedis = converted(study, "GHS", 12.5, drift=1.1)
    found = in_cedis.optimiser.price_map
    assert found.across.values == [6.25, 25] and not record.is_out_of_date(in_cedis, found)
    assert found.cells[1].npv == pytest.approx(evaluate(in_cedis).finance.npv)

    ana.type(project, "finance.grants", "1000")
    assert "This map is out of date" in ana.get(project, "report/").text
    assert use_cell(ana, project, 0).status_code == 409
    assert "pair of prices: out of date" in str(contents(ana.get(project, "workbook/").content))


def test_a_map_stands_while_its_cells_switch_the_genset_off_and_on(ana, settings, monkeypatch):
    settings.AT_ONCE_S = 0
    monkeypatch.setattr(views, "STEPS", 2)
    project = ana.create(example("hybrid", genset={"fuel_price": 1}))
    address = ana.post(project, f"price-map/?{ASKED}&across_from=0.2&across_to=4")["Location"]
    take_turns()
    ana.send(project, *ops_in(ana.client.post(address)), sheet="risk")
    for place, has_genset in (1, False), (2, True):
        ana.send(project, *ops_in(use_cell(ana, project, place)), sheet="risk")
        study = Study.from_dict(ana.get(project, "study.json").json())
        found = study.optimiser.price_map
        assert study.has_genset == has_genset and not record.is_out_of_date(study, found)
        assert evaluate(study).finance.npv == pytest.approx(found.cells[place].npv)


@pytest.mark.parametrize(
    "change",
    ["down=fuel_price", "down=name", "down_from=900", "down_from=cheap", "down_to=-1", "down_to=50%", "down_to=800EUR"],
)
def test_steps_that_make_no_map_are_refused(ana, change):
    project = ana.create(example("hybrid"))
    assert ana.post(project, f"price-map/?{ASKED}&{change}").status_code == 400
