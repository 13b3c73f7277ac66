"""The mini-grid's pages, and what its features cost a study that has no use for them."""

import pytest
from django.utils.html import strip_tags

from engine import Study
from engine.world import search
from pvproject.energy.results import OF_A_YEAR
from pvproject.number_format import NumberFormat
from pvproject.report.analysis.facts import Facts
from pvproject.report.drawing.pictures import drawn
from pvproject.report.pages.chapters import chapters
from pvproject.report.prose.notes import limits
from pvproject.report.prose.overview import overview
from pvproject.sheets.declaring.cells import output_text
from pvproject.sheets.declaring.lines import Cell
from pvproject.sheets.declaring.registry import sheets, state_of
from pvproject.sheets.declaring.tables import tables
from pvproject.sheets.rendering.headline import headline
from pvproject.starting.jobs import JOBS
from pvproject.starting.starter import starter
from tests.studies import example
from tests.summary.helpers import facts_of

# Counted in the same way on the clinic of the first release, commit de53a65.
CLINIC_ROWS = {"resource": 42, "energy": 60, "costs": 52, "ghg": 15, "finance": 62, "risk": 47}


@pytest.mark.parametrize("slug", CLINIC_ROWS)
def test_a_clinics_sheets_have_not_grown(slug):
    state, rows = state_of(Study.from_dict(example("clinic"))), 0
    for table in tables(sheets()[slug], state):
        is_folded = table.block.folded and table.block.folded(state.study)
        rows += 1 if is_folded else 1 + len(table.lines)
    assert rows <= CLINIC_ROWS[slug]


def said(document):
    found = chapters(Facts(state_of(Study.from_dict(document))))
    return " ".join(sentence for chapter in found for sentence in chapter.sentences).replace("\xa0", " ")


def test_the_findings_follow_what_the_project_is_for():
    granted = example("mini-grid", finance={"grants": 50_000, "life_years": 12})
    selling, [costs] = said(granted), [each for each in chapters(facts_of(granted)) if each.key == "costs"]
    assert (
        "A return of 15% needs a mean tariff" in selling
        and ("Grant", "USD\xa050,000") in costs.cards[1].pictures[0].rows
    )
    assert "198 connections then, and 322 by the last" in selling and "alternative" not in selling
    costs_only = said(example("mini-grid", finance={"income": "none", "life_years": 12}))
    assert "each kWh costs" in costs_only and "Each connection" in costs_only
    assert not [words for words in ("net present", "equity", "alternative", "loss", "avoids") if words in costs_only]


def test_a_typed_price_is_quoted_as_typed():
    document = example("clinic", base_case={"kind": "energy_price"}, finance={"energy_price_per_kwh": 0.35})
    contrasts = overview(state_of(Study.from_dict(document)), None).contrasts
    assert [row.today_value for row in contrasts if row.label.startswith("Each kWh")] == pytest.approx([0.35])


def test_too_many_classes_are_refused_whole(ana):
    project = ana.create(example("mini-grid", method="monthly"))
    paste = {
        "op": "paste",
        "key": "customers.r1.name",
        "text": "Homes\t1\n" * 51,
        "id": "p",
        "value": {"is_previewed": "yes"},
    }
    assert "at most 50" in ana.send(project, paste, sheet="resource").text
    assert [row["name"] for row in project.document["customers"]] == ["Households", "Shops", "Mills"]


def test_with_no_electricity_today_the_headline_has_only_costs():
    state = state_of(Study.from_dict(example("mini-grid", method="monthly", finance={"income": "none"})))
    assert [item.label for item in headline(state)[1:]] == [
        "Cost of energy (real)",
        "Cost per connection",
        "Investment per connection",
        "Investment",
        "Life-cycle cost",
    ]


@pytest.mark.parametrize("tax_rate", [0, 0.3])
def test_the_report_says_how_later_investment_is_taxed(tax_rate):
    state = state_of(Study.from_dict(example("mini-grid", method="monthly", finance={"tax_rate": tax_rate})))
    assert ("deducted in the year they are paid" in " ".join(limits(state))) == bool(tax_rate)


@pytest.mark.parametrize(("share", "text"), [(0.99997, "99.99"), (0.9999999, "99.99"), (1, "100.00"), (0.5, "50.00")])
def test_demand_that_is_nearly_met_is_not_shown_as_all_met(share, text):
    [met] = [column for column in OF_A_YEAR if column.name == "served_share"]
    assert output_text(Cell(met, "years.served_share.0", share, digits=2), NumberFormat()) == text


def test_the_poles_of_the_starter_and_the_example_follow_the_households():
    answers = {"households": 300, "use": 0.35, "tariff": 0.6}
    started = starter(JOBS["mini-grid"], search("Kano")[0], answers, "USD", 1.0).study
    assert [row.tariff_per_kwh for row in started.customers] == [0.6, 0.6, 0.467]  # 0.35 × 0.6 / 0.45
    for study in (started, Study.from_dict(example("mini-grid"))):
        [poles] = [index for index, row in enumerate(study.costs.initial) if row.name == "Poles and lines"]
        assert (
            state_of(study.with_inputs({"customers.0.count": 400})).value(f"costs.initial.{poles}.amount") == 422 * 140
        )


@pytest.mark.parametrize("target", [None, 0.1, 0.15])
def test_whatever_the_solver_offers_is_headlined_as_just_paying(target):
    study = Study.from_dict(example("mini-grid", method="monthly", finance={"target_return": target, "tax_rate": 0.3}))
    results = state_of(study).evaluation
    for terms in (results.viability.by_tariff, results.viability.by_grant, results.trade_off()[3]):
        state = state_of(study.with_inputs(terms.inputs))
        found = overview(state)
        assert f"just pays its target return of {target or 0.12:.0%}" in found.verdict and found.tone != "bad"
        assert "needs" not in found.explanation and (target == 0.1 or state.value("finance.npv") >= 0)


def test_the_client_is_told_of_what_is_paid_later_and_of_year_1s_tariff():
    # By hand, with 10% contingency: 50 × 800 + 120 × 280 + 25 × 300 is 89,210, or 111,411 after nine years at 2.5%.
    # The 124 later connections at 110 are 15,004.
    document = example("mini-grid", finance={"tariff_escalation": 0.1})
    document["customers"][2]["tariff_per_kwh"] = 0.45
    state = state_of(Study.from_dict(document))
    found = overview(state)
    summary = f"{found.explanation} {found.rests_on}".replace("\xa0", " ")
    assert "USD 89,200 for the expansion, USD 15,000 for 124 later connections and" in summary
    assert "USD 0.45/kWh in today's money (USD 0.495 in year 1)" in summary
    assert "the tariff rising 10% a year and the fuel price rising 2.5% a year" in summary
    facts = Facts(state)
    pages = {
        card.title: " ".join([card.note, *(drawn(picture, facts.say) for picture in card.pictures)])
        for chapter in chapters(facts)
        for card in chapter.cards
    }
    cards = {title: strip_tags(html.replace("<td>", " ")).replace("\xa0", " ") for title, html in pages.items()}
    paid = cards["What is paid, and when"]
    assert "Expansion, paid in year 9 USD 89,200" in paid and "USD 111,000 in year 9" in paid
    assert "124 later connections, made by year 4 USD 15,000" in paid and "Fuel, a year on average" in paid
    assert "Added for year 10 50 kWp of PV 120 kWh of battery 25 kW of inverter" in cards["The equipment"]
    assert any("Rise in energy prices" in text for text in cards.values())


def test_an_expansion_beside_a_quote_is_asked_for_its_price(ana):
    costs = {"initial": [{"name": "Plant", "unit_cost": 200_000}]}
    finance = {"life_years": 5, "debt_term_years": 3, "tax_rate": 0.3}
    project = ana.create(example("mini-grid", costs=costs, finance=finance, expansion={"year": 3}))
    assert "A later expansion: Its price" in ana.get(project, "sheet/summary/").text and project.npv is None
    for path in ("sheet/energy/", "sheet/costs/", "sheet/finance/", "report/", "report.docx", "workbook/"):
        assert ana.get(project, path).status_code == 200, path
    ana.type(project, "expansion.price", "50k")
    assert "USD 50,000 for the expansion" in " ".join(ana.get(project, "sheet/summary/").text.split())
