"""A price that the verdict rests on is asked for, and everything else goes on without it."""

import io
import json
import re

import openpyxl
import pytest

from engine import Study
from pvproject.number_format import NumberFormat
from pvproject.projects.storage import store
from pvproject.sheets.declaring.registry import sheets
from pvproject.sheets.rendering.missing_prices import prices_to_ask_for
from pvproject.workbook.upload.reading import read_workbook
from tests.studies import UNPRICED, example, unpriced
from tests.web.conftest import stored, undo_of

NOT_WORDS = re.compile(r">\s*(nan|None|inf|none)\s*<|\bnan\b|no price is given")
SITES = {"sites": [{"name": "Lodwar"}, {"name": "Kitale", "daily_kwh": 20}]}


@pytest.mark.parametrize(("name", "source"), [("house", "appliances"), ("clinic", "series")])
def test_an_empty_source_of_load_is_asked_for(ana, name, source):
    project = ana.create(example(name, demand={"source": source}, finance={"life_years": 2}))
    for path in [*(f"sheet/{slug}/" for slug in sheets()), "sheet/summary/", "report/"]:
        page = ana.get(project, path).text
        assert re.search("no verdict until you enter|rests on a demand", page) and not NOT_WORDS.search(page), path
        assert "needs a price" not in page, path
    assert project.npv is None and ana.get(project, "workbook/").status_code == 200


def test_a_label_that_holds_its_title_is_not_given_it_twice():
    asked = prices_to_ask_for(Study.from_dict(example("hybrid")), ["genset.fuel_price"])
    assert asked[0]["label"] == "Genset fuel price"


@pytest.mark.parametrize("name", UNPRICED)
def test_every_page_and_file_does_without_it(ana, name):
    document, key = unpriced(name)
    project = ana.create(document)
    assert (project.npv, project.irr) == (None, None) and ana.client.get("/").status_code == 200
    for path in [*(f"sheet/{slug}/" for slug in sheets()), "sheet/summary/", "report/", "compare/"]:
        page = ana.get(project, path)
        assert page.status_code == 200 and not NOT_WORDS.search(page.text), path
        if path == "compare/" and key.startswith("contract."):  # it compares the purchases, which stand
            continue
        assert re.search("no verdict until you enter|rests on a missing price|needs a price", page.text), path
    for reply in (ana.get(project, "sheet/risk/later/"), ana.get(project, "second-opinion/")):
        assert reply.status_code == 200
    assert Study.from_dict(json.loads(ana.get(project, "study.json").text)).leaves_out(key)
    data = ana.get(project, "workbook/").content
    assert read_workbook(data, NumberFormat()).changed.to_dict() == store.study_of(project).to_dict()
    book = openpyxl.load_workbook(io.BytesIO(data))
    [(tab, cell)] = book.defined_names[
        "contract_ppa_developer_npv" if key.startswith("contract.") else "finance_npv"
    ].destinations
    assert book[tab][cell.replace("$", "")].value == "needs a price"


@pytest.mark.parametrize("name", ["a genset's fuel", "electricity", "the base case's fuel"])
def test_a_programme_does_without_it(ana, name):
    document, _key = unpriced(name)
    project = ana.create(document | {"programme": SITES})
    for path in ("programme/", "sheet/summary/", "report/"):
        while (page := ana.get(project, path)).status_code == 202:
            pass
        assert page.status_code == 200 and not NOT_WORDS.search(page.text), path
        assert "Still to be entered" in page.text and "Taken together" not in page.text
    assert ana.get(project, "workbook/").status_code == 200


def test_a_loan_asks_for_its_rate_and_0_is_an_answer(ana, project):
    page = ana.type(project, "finance.debt_ratio", "50", sheet="finance").text
    assert "#c-finance.debt_rate" in page and project.npv is None
    way_back = undo_of(ana.type(project, "finance.debt_rate", "0"))
    assert project.npv is not None
    ana.send(project, *way_back)
    assert project.npv is None


def test_a_stored_zero_that_never_counted_is_asked_for_once_it_does(ana):
    project = ana.create(example("neuquen", finance={"debt_rate": 0}))
    assert "#c-finance.debt_rate" in ana.type(project, "finance.debt_ratio", "50").text
    for key, text in (("debt_rate", "0"), ("debt_ratio", "0"), ("debt_ratio", "40")):
        ana.type(project, f"finance.{key}", text)
    assert stored(project, "finance.debt_rate") == 0


def test_an_emptied_price_and_a_new_fuels_are_asked_for(ana, project):
    for key, text in (("base_case.fuel_price", ""), ("base_case.fuel", "butane")):
        ana.type(project, "base_case.fuel_price", "1.5")
        assert project.npv is not None
        assert "#c-base_case.fuel_price" in ana.type(project, key, text).text
        assert (project.npv, project.drafts) == (None, {})


def test_a_new_class_of_customers_is_asked_for_its_tariff(ana):
    project = ana.create(example("mini-grid", method="monthly"))
    ana.send(project, {"op": "put", "key": "customers.new", "value": {}})
    assert project.npv is not None
    assert "#c-customers.new.tariff_per_kwh" in ana.type(project, "customers.new.daily_kwh", "2").text
    assert ana.post(project, "what-pays/").status_code == 409


def test_with_no_tariff_at_all_the_one_that_pays_is_offered(ana):
    classes = [{"name": "Homes", "count": 300, "daily_kwh": 0.4}]
    project = ana.create(example("mini-grid", method="monthly", customers=classes))
    assert "Use this tariff" in ana.post(project, "what-pays/").text


def test_a_price_typed_in_the_workbook_comes_back_and_a_stated_null_stays(ana):
    document, key = unpriced("electricity")
    project = ana.create(document | {"finance": document["finance"] | {"export_price_per_kwh": None}})
    book, saved = openpyxl.load_workbook(io.BytesIO(ana.get(project, "workbook/").content)), io.BytesIO()
    [(tab, cell)] = book.defined_names["finance_energy_price_per_kwh"].destinations
    book[tab][cell.replace("$", "")] = 0.3
    book.save(saved)
    ana.post(project, "upload/", apply="revision", file=io.BytesIO(saved.getvalue()))
    assert (stored(project, key), stored(project, "finance.export_price_per_kwh")) == (0.3, None)
    assert project.npv is not None
