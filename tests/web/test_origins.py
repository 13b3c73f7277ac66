"""A price is a sample because the library supplied it, and only for as long as its figure stands."""

import gzip
import json

import pytest

from engine import Study
from engine.readers import read_study
from engine.study import converted
from pvproject.library.samples import sample_keys
from pvproject.number_format import NumberFormat
from pvproject.projects.document import changes, editable
from pvproject.projects.storage import store
from pvproject.workbook.upload.reading import read_workbook
from tests.reports.office import named, opened, stripped
from tests.studies import DATA, example
from tests.web.conftest import stored, undo_of

MODULES = "costs.initial.2.unit_cost"  # of the Neuquén example, at 350 dollars
SAMPLE = {
    "kind": "sample",
    "amount": 350,
    "job": "",
    "base": None,
    "year": 2024,
    "currency": "USD",
    "source": "",
    "date": "",
}


def samples_of(project):
    project.refresh_from_db()
    return sample_keys(store.study_of(project))


def test_a_name_and_a_figure_make_no_sample():
    costs = {"initial": [{"name": "PV modules", "unit_cost": 350}]}
    assert sample_keys(Study.from_dict({"site": example("roof")["site"], "costs": costs})) == []


def test_a_price_that_is_changed_in_a_file_loses_its_origin():
    document = example("neuquen")
    assert MODULES in sample_keys(Study.from_dict(document))
    document["costs"]["initial"][2]["unit_cost"] = 351
    assert Study.from_dict(document).costs.initial[2].unit_cost_origin is None


def test_samples_stay_samples_through_conversions_at_any_rates():
    study = Study.from_dict(example("neuquen"))
    back = converted(converted(converted(study, "KES", 129.3), "EUR", 0.0071), "USD", 1.2)
    assert sample_keys(back) == sample_keys(study) and back.costs.initial[2].unit_cost != 350
    assert converted(Study.from_dict(example("house")), "SEK", 11).array.is_roof_a_guess


@pytest.mark.parametrize("op", ["type", "paste"])
def test_an_edit_clears_the_origin_and_undo_restores_it(ana, project, op):
    before = samples_of(project)
    reply = ana.send(project, {"op": op, "key": "costs.initial.r3.unit_cost", "text": "300"}, sheet="costs")
    assert samples_of(project) == [key for key in before if key != MODULES]
    ana.send(project, *undo_of(reply), sheet="costs")
    assert samples_of(project) == before and stored(project, f"{MODULES}_origin") == SAMPLE


def test_a_renamed_or_restored_row_keeps_its_origin(ana, project):
    ana.type(project, "costs.initial.r3.name", "Panneaux", sheet="costs")
    reply = ana.send(project, {"op": "put", "key": "costs.initial.r3", "value": None}, sheet="costs")
    ana.send(project, *undo_of(reply), sheet="costs")
    assert stored(project, f"{MODULES}_origin") == SAMPLE


def test_a_workbook_clears_the_origin_of_just_the_price_that_was_changed(ana, project):
    before, book = samples_of(project), opened(ana.get(project, "workbook/").content)
    named(book, "costs_initial_unit_cost")[2].value = 300
    returned = read_workbook(stripped(book), NumberFormat())
    assert sample_keys(returned.exported) == before
    assert sample_keys(returned.changed) == [key for key in before if key != MODULES]


@pytest.mark.parametrize(
    ("own_prices", "expected"), [("", [True, False, True, False]), ("Inverter | Genset", [True, False, False, False])]
)
def test_a_stored_study_calls_the_same_prices_samples_as_its_release_did(own_prices, expected):
    document = json.loads(gzip.decompress((DATA / "format-1-extended/study.json.gz").read_bytes()))
    rows = [("PV modules", 350), ("PV modules", 351), ("Genset", 880), ("Our own", 350)]
    document["costs"]["initial"] = [{"name": name, "unit_cost": 18.5 * dollars} for name, dollars in rows]
    document["finance"] |= {"currency": "ZAR", "converted_from": "USD", "exchange_rate": 18.5, "own_prices": own_prices}
    assert [row.unit_cost_origin is not None for row in Study.from_dict(document).costs.initial] == expected


def test_a_study_of_the_first_release_has_its_samples():
    assert MODULES in sample_keys(read_study(gzip.decompress((DATA / "format-1/study.json.gz").read_bytes())))


@pytest.mark.parametrize("release", ["format-1", "format-1-extended"])
def test_an_old_workbook_brings_just_the_cells_that_were_changed(release):
    book = opened((DATA / release / "workbook.xlsx").read_bytes())
    named(book, "site_latitude_deg").value = 12
    named(book, "costs_initial_unit_cost")[2].value = 250  # another sample of PV modules
    returned = read_workbook(stripped(book), NumberFormat())
    found = {each.key: each.new for each in changes(editable(returned.exported), editable(returned.changed))}
    price = "costs.initial.r3.unit_cost"
    assert found == {"site.latitude_deg": 12, price: 250, f"{price}_origin": None}
