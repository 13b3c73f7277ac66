"""The Summary tells of the way to pay that leads, and of no other."""

import pytest

from engine import Study
from pvproject.report.analysis.facts import Facts
from pvproject.report.pages.whole import Report, Summary
from pvproject.report.prose.ways import has_band
from pvproject.sheets.declaring.registry import state_of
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
    assert facts.as_led.risk["base"] == pytest.approx(facts(f"contract.ways.{lead}.npv"))
    assert bool(facts.as_led("finance.debt")) == (lead == "loan")
    chapters = {each.key: each for each in Report.of(summary, has_appendix=False).chapters}
    assert npv in chapters["returns"].sentences[0] and len(chapters["ways"].cards) == 2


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
