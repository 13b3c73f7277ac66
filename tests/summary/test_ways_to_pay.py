"""The Summary tells of the way to pay that leads, and of no other."""

import pytest

from engine import Study, evaluate
from engine.programme import programme_results
from engine.programme.site_study import at_place, built_in_climate, template_of
from engine.results import rounded_up
from engine.world import search
from pvproject.projects.storage.store import evaluated_headline
from pvproject.report.analysis.facts import Facts
from pvproject.report.pages.whole import Report, Summary
from pvproject.report.prose.ways import has_band
from pvproject.sheets.declaring.registry import state_of
from pvproject.sheets.rendering.headline import headline
from tests.programmes import programme, site
from tests.studies import example

OFFER = {"price_per_kwh": 0.08, "payment_per_month": 1100, "years": 15}


def summary_of(finance=None, **terms):
    document = example("roof", contract=OFFER | terms, finance=finance or {})
    return Summary.of(Facts(state_of(Study.from_dict(document))), None)


@pytest.mark.parametrize("lead", ["cash", "loan", "ppa", "lease"])
def test_the_verdict_figures_and_risk_are_those_of_its_line_in_the_table(lead):
    summary = summary_of(lead_with=lead)
    facts, tiles = summary.facts, [tile.text for tile in summary.overview.figures]
    lines = dict(zip(facts.study.ways_to_pay, summary.cards[0].pictures[0].rows, strict=True))
    _label, _up_front, first_year, _worst_year, npv = lines[lead]
    assert len(lines) == 4 and [tiles[1], tiles[3]] == [f"USD\xa0{first_year}", f"USD\xa0{npv}"]
    assert npv in summary.overview.verdict
    assert facts.as_led.risk["base"] == pytest.approx(facts(f"ways.{lead}.npv"))
    assert bool(facts.as_led("finance.debt")) == (lead == "loan")
    chapters = {each.key: each for each in Report.of(summary, has_appendix=False).chapters}
    assert npv in chapters["returns"].sentences[0] and len(chapters["ways"].cards) == 2


@pytest.mark.parametrize("debt_ratio", [0, 0.6])
def test_an_offer_that_is_not_taken_leaves_the_return_in_the_list_of_projects(debt_ratio):
    alone = Study.from_dict(example("roof", finance={"debt_ratio": 0}))
    offered = Study.from_dict(
        example("roof", finance={"debt_ratio": debt_ratio}, contract=OFFER | {"lead_with": "cash"})
    )
    assert evaluated_headline(offered)["irr"] == pytest.approx(evaluate(alone).finance.irr_after_tax.value)


def test_a_grant_that_goes_to_the_developer_is_named():
    summary = summary_of({"grants": 12_300}, lead_with="ppa")
    chapters = {each.key: each for each in Report.of(summary, has_appendix=False).chapters}
    assert "12,300" in summary.overview.figures[0].note and "12,300" in " ".join(chapters["costs"].sentences)


def test_a_plant_that_does_not_pay_leaves_no_band():
    summary = summary_of({"energy_price_per_kwh": 0.02})
    assert summary.overview.tone == "bad" and not has_band(summary.facts, "ppa")
    assert "no_price_suits_both" in [each.code for each in summary.facts.state.messages]
    assert summary.cards[2].title in summary.overview.explanation


def test_until_the_offer_has_a_price_no_way_leads():
    summary = summary_of(price_per_kwh="")
    assert not summary.facts.lead and summary.overview.tone == "neutral"


def test_an_offer_that_the_developer_loses_by_is_no_clear_win():
    summary = summary_of(price_per_kwh=0.01)
    assert (summary.facts.lead, summary.overview.tone) == ("ppa", "doubtful")


def test_a_farm_that_just_falls_short_is_not_said_to_earn_its_rate_or_break_even_at_its_price():
    farm = Study.from_dict(example("solar-farm", method="monthly"))
    price = 0.997 * evaluate(farm).finance.break_even_price.value
    facts = Facts(state_of(farm.with_inputs({"finance.export_price_per_kwh": price})))
    assert not facts.pays and facts.say.price(rounded_up(facts("finance.break_even_price"))) != facts.say.price(price)
    assert facts.say.percent_finely(facts("finance.irr_after_tax")).startswith("9.")
    assert Report.of(Summary.of(facts, None), has_appendix=True).chapters


def test_under_high_inflation_the_key_figures_give_the_payback_of_the_chart_too():
    summary = summary_of({"inflation": 0.15, "energy_escalation": 0.15, "discount_rate": 0.2}, enabled=False)
    real = summary.facts.say.years(summary.facts("finance.lasting_payback_years_real"))
    assert real in summary.overview.figures[2].note and any(real in card.title for card in summary.cards)


def test_a_programme_borrows_for_each_system_as_a_single_study_does():
    terms = {"debt_repayment": "sculpted", "debt_cover": 3, "debt_grace_years": 2, "debt_is_foreign": True}
    terms |= {"devaluation": 0.1, "debt_fee": 0.02, "more_loans": [{"share": 0.1, "rate": 0.02}], "life_years": 15}
    study = Study.from_dict(programme([site("Pretoria", count=2)], [], "roof", finance=terms | {"debt_term_years": 9}))
    totals, one = programme_results(study).totals, template_of(study)
    place = search("Pretoria")[0]
    one = at_place(one, place, built_in_climate(place.latitude_deg, place.longitude_deg))
    assert totals.npv == pytest.approx(2 * evaluate(one).finance.npv, rel=1e-3)


@pytest.mark.parametrize(("rate", "price", "pays"), [(0.01, 0.066, True), (0.3, 0.09, False)])
def test_a_loan_with_no_contract_is_set_against_cash_and_named_where_it_turns_the_verdict(rate, price, pays):
    terms = {"debt_rate": rate, "energy_price_per_kwh": price}
    summary, in_cash = summary_of(terms, enabled=False), summary_of(terms | {"debt_ratio": 0}, enabled=False)
    npvs = [row[-1] for row in summary.cards[-1].pictures[0].rows]
    assert npvs == [each.overview.figures[3].text.replace("USD\xa0", "") for each in (in_cash, summary)]
    assert (summary.facts.pays, in_cash.facts.pays) == (pays, not pays) and len(in_cash.cards) == len(summary.cards) - 1
    assert npvs[0].lstrip("−") in summary.overview.explanation


def test_under_a_contract_the_headline_gives_each_way_and_no_buyers_return():
    state = summary_of().facts.state
    amounts = [item.text for item in headline(state) if item.unit == "USD"]
    assert amounts[1:] == [f"{state.value(f'ways.{way}.npv'):,.0f}" for way in state.study.ways_to_pay]
    assert not {"%", "years"} & {item.unit for item in headline(state)}
