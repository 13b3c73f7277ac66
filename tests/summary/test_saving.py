"""The first year's saving, as the sum that the client sees."""

import re

import pytest

from pvproject.report.analysis.first_year_saving import adding_up, saving_terms
from tests.engine.grid_sites import BACKUP, EVENINGS, OWNED, site
from tests.studies import example, merged
from tests.summary.helpers import facts_of
from tests.summary.kinds import KINDS

STUDIES = KINDS | {
    "subsidised": merged(KINDS["roof"], finance={"production_credit_per_kwh": 0.02}),
    "lost load": merged(KINDS["supermarket"], genset={"is_owned": False}, grid={"lost_load_per_kwh": 2}),
}
del STUDIES["unserved village"]


def signed(term):
    return int(re.sub(r"\D", "", term.amount)) * (-1 if "−" in term.sign + term.amount else 1)


@pytest.mark.parametrize("name", STUDIES)
def test_the_parts_add_up_to_the_key_figure(name):
    facts = facts_of(STUDIES[name])
    saving = facts("finance.first_year_savings")
    terms = saving_terms(facts)
    *parts, total = map(signed, terms)
    assert total in [round(float(f"{saving:.{figures}g}")) for figures in (4, 5, 6)] + [round(saving)]
    assert terms[-1].sign == ("=" if sum(parts) == total else "≈")
    if facts.has_bills:
        assert facts.state.evaluation.saving_parts().energy == pytest.approx(facts("bill.year.saving"))


def test_what_is_all_sold_is_not_said_to_come_off_the_bill():
    terms = str(saving_terms(facts_of(example("house", tariff={"metering": "sell_all"}))))
    assert "electricity sold" in terms and "bill" not in terms


@pytest.mark.parametrize("name", STUDIES)
def test_the_saving_is_the_first_years_cash_at_level_prices(name):
    level = {"inflation": 0, "energy_escalation": 0, "tariff_escalation": None}
    facts = facts_of(merged(STUDIES[name], finance=level, costs={"periodic": []}, base_case={"replacement_cost": 0}))
    cash = facts("finance.table.operating")[1] - facts("finance.table.connection_fees")[1]
    assert facts("finance.first_year_savings") == pytest.approx(cash)


def test_the_fuel_of_todays_genset_is_shown_in_money():
    costs = {"initial": [{"unit_cost": 1000}], "annual": [{"unit_cost": 500}]}
    facts = facts_of(site(grid=EVENINGS, genset=OWNED, battery=BACKUP, costs=costs))
    shown = {term.label: signed(term) for term in saving_terms(facts)}
    assert facts("power_cuts.project.fuel") == 0
    assert shown["diesel saved in power cuts"] == pytest.approx(1.5 * facts("power_cuts.today.fuel"), abs=10)
    assert shown["upkeep"] == -500


def test_no_part_is_bent_to_keep_the_sum():
    """By hand: in thousands these come to 1,397,000, but their sum is 1,397,800."""
    assert adding_up([544_310, 943_400, 0, -89_900]) == [544_300, 943_400, 0, -89_900, 1_397_800]
    assert adding_up([115_346, -18_000])[-1] == 97_346
    assert adding_up([923.6, -100.3, 50.55]) == [924, -100, 51, 874]


def test_a_project_that_saves_nothing_has_no_sum():
    assert saving_terms(facts_of(KINDS["unserved village"])) == []
