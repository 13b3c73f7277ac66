"""The rates that go with a currency. From 2.5% inflation to 23%, each (1 + rate) grows by a fifth."""

import html
import json
import re
from copy import deepcopy

import pytest

from pvproject.projects.models import Project
from pvproject.projects.storage import store
from tests.studies import example
from tests.web.conftest import stored, undo_of

RATES = ("inflation", "discount_rate", "energy_escalation", "debt_rate")
CEDIS = {"currency": "GHS", "rate": "15", "inflation": "23"}


def rates(project, names=RATES):
    return [stored(project, f"finance.{name}") for name in names]


def convert(person, project, **query):
    ops = re.search(r'data-ops="([^"]*)"', person.get(project, "convert/", **query).text)[1]
    return person.send(project, *json.loads(html.unescape(ops)), sheet="finance")


@pytest.fixture
def roof(ana):
    """At 10% discount, with a loan at 9%."""
    return ana.create(example("roof"))


def test_the_other_rates_are_proposed_from_inflation_and_shown_with_their_real_values(ana, roof):
    preview = ana.get(roof, "convert/", **CEDIS).text
    assert (
        "32% if left empty, which is 7.3% above inflation" in preview
        and "23% if left empty, which is level with inflation" in preview
    )
    sheet = convert(ana, roof, **CEDIS).text
    assert rates(roof) == [0.23, 0.32, 0.23, 0.308]
    assert "7.3% above inflation" in sheet and "6.3% above inflation" in sheet


def test_they_come_back_with_the_currency(ana, roof):
    before = deepcopy(roof.document)
    ana.send(roof, *undo_of(convert(ana, roof, **CEDIS, discount_rate="35")))
    assert roof.document == before
    convert(ana, roof, **CEDIS | {"inflation": "21.7"})
    convert(ana, roof, back="")
    assert roof.document == before


def test_a_typed_return_keeps_its_real_value_on_the_way_back(ana, roof):
    convert(ana, roof, **CEDIS, discount_rate="38", energy_escalation="20")
    convert(ana, roof, currency="USD", rate="0.06")
    assert rates(roof) == pytest.approx([0.025, 0.15, 0, 0.09])


def test_a_loan_that_was_stopped_at_no_interest_comes_back_on_undo(ana):
    project = ana.create(example("roof", finance={"inflation": 0.23, "debt_rate": 0.05}))
    way_back = undo_of(convert(ana, project, currency="EUR", rate="0.1", inflation="2"))
    assert stored(project, "finance.debt_rate") == 0
    ana.send(project, *way_back)
    assert stored(project, "finance.debt_rate") == 0.05


def test_a_rate_typed_before_the_conversion_arrives_with_its_real_value(ana, roof):
    currency = json.loads(ana.get(roof, "sheet/finance/").context["currency"])
    convert(ana, roof, **CEDIS)
    ana.type(roof, "finance.debt_rate", "5", currency=currency)
    assert stored(roof, "finance.debt_rate") == 0.26


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ({"inflation": ""}, "Type this currency"),
        ({"inflation": "", "discount_rate": "25"}, "Type this too"),
        ({"inflation": "lots"}, "not a number"),
    ],
)
def test_a_local_return_needs_local_inflation(ana, roof, typed, cause):
    preview = ana.get(roof, "convert/", **CEDIS | typed).text
    assert cause in preview and "data-ops" not in preview
    refused = ana.client.post("/new/", {"kind": "business", "town": "Accra"} | CEDIS | typed)
    assert refused.status_code == 400 and cause in refused.text


def test_a_new_project_starts_at_its_local_rates(ana):
    assert "26% if left empty" in ana.client.get("/", {"kind": "house", "inflation": "23"}).text
    ana.client.post("/new/", {"kind": "house", "town": "Accra"} | CEDIS | {"energy_escalation": "20%"})
    assert rates(Project.objects.get(), RATES[:3]) == [0.23, 0.26, 0.2]


def test_a_new_project_has_the_return_that_its_form_proposed(ana):
    assert "4.5% if left empty" in ana.client.get("/", {"kind": "house", "inflation": "2"}).text  # 1.05 × 1.02 ÷ 1.025
    ana.client.post("/new/", {"kind": "house", "town": "Accra"} | CEDIS | {"inflation": "2"})
    assert rates(Project.objects.get(), ["discount_rate"]) == [0.045]


@pytest.mark.parametrize("rate, shown", [(0.04487804878049, "4.49"), (0.06125, "6.125")])
def test_a_converted_rate_is_shown_short_and_a_typed_one_in_full(ana, rate, shown):
    project = ana.create(example("neuquen", finance={"discount_rate": rate}))
    assert f'value="{shown}"' in ana.get(project, "sheet/finance/").text


def test_a_target_return_keeps_its_margin(ana):
    project = ana.create(example("mini-grid", method="monthly", finance={"discount_rate": 0.1, "target_return": 0.21}))
    convert(ana, project, **CEDIS, discount_rate="30")
    assert stored(project, "finance.target_return") == 0.43  # 1.3 × 1.21 / 1.1


def test_the_doubt_about_energy_prices_keeps_its_real_size(ana):
    project = ana.create(example("roof", risk={"ranges": {"energy_escalation": 0.5}}))
    convert(ana, project, **CEDIS)
    assert 0.23 * stored(project, "risk.ranges.energy_escalation") == pytest.approx(0.025 * 0.5 * 1.2)
    convert(ana, project, back="")
    assert stored(project, "risk.ranges.energy_escalation") == 0.5


def test_high_inflation_is_charted_in_todays_money(ana):
    project = ana.create(
        example("roof", finance={"debt_ratio": 0, "tax_rate": 0, "inflation": 0, "energy_escalation": 0})
    )
    in_dollars = ana.get(project, "sheet/finance/").context["state"].value("finance.table.cumulative")
    state = convert(ana, project, **CEDIS).context["state"]
    assert state.value("finance.table.cumulative_real") == pytest.approx([15 * each for each in in_dollars])
    assert store.study_of(project).finance.has_high_inflation
    for path in ("sheet/finance/", "sheet/summary/", "report/", "compare/"):
        assert re.search(r"(flow,|year|Year,) in today(&#x27;|')s money", ana.get(project, path).text), path


def test_an_imported_us_tariff_is_converted_at_the_studys_rate(ana, roof):
    convert(ana, roof, **CEDIS)
    every_hour = [[0] * 24] * 12
    record = {"name": "Flat", "energyratestructure": [[{"rate": 0.1}]]}
    record |= {"energyweekdayschedule": every_hour, "energyweekendschedule": every_hour}
    preview = ana.post(roof, "import-tariff/", text=json.dumps(record)).text
    ana.send(roof, *json.loads(html.unescape(re.search(r'data-ops="([^"]*)"', preview)[1])))
    assert stored(roof, "tariff.energy_rates.0.price") == 1.5
