"""What the Summary says of thin margins, break-even prices and the optimiser's verdict on a battery."""

import re

from engine import Study
from engine.search import best_sizes, finish
from pvproject.projects import last_search
from pvproject.report.analysis.risk import Swing, movement, swings
from pvproject.report.analysis.today import contrasts
from pvproject.report.prose.overview import overview
from pvproject.report.prose.tiles import tiles
from pvproject.sheets.declaring.registry import state_of
from tests.studies import example, merged, run
from tests.summary.helpers import facts_of
from tests.summary.kinds import SHOP


def told(study):
    return str(overview(state_of(study))).replace("\\xa0", " ")


def test_the_margin_that_is_named_is_the_least_that_turns_the_verdict():
    break_even = run(example("roof"))["finance"]["break_even_price"]
    document = example("roof", finance={"energy_price_per_kwh": break_even / 0.905})
    assert re.search(r"no longer pay with[^.]* electricity price 10% lower", told(Study.from_dict(document)))
    document = merged(document, finance={"energy_price_per_kwh": break_even / 1.035})
    assert "It would pay with the electricity price 4% higher" in told(Study.from_dict(document))


def test_a_battery_that_the_optimiser_rejects_is_told_of():
    document = example("house", finance={"export_price_per_kwh": 0.4, "life_years": 12})
    study = Study.from_dict(document)
    inputs = finish(best_sizes(study)).inputs
    assert inputs["battery.capacity_kwh"] == 0
    sized = study.with_inputs(inputs | {last_search.KEY: last_search.record(study, {}, inputs)})
    assert "none pays for itself at these prices" in told(sized)
    assert "none pays" not in told(study.with_inputs(inputs))


def test_a_battery_of_next_to_nothing_is_not_spoken_of():
    said = told(Study.from_dict(example("house", battery={"capacity_kwh": 3e-12})))
    assert "a battery of" not in said and "battery pays" not in said


def test_a_currencys_rise_is_varied_in_points_and_turns_the_verdict_at_a_rate():
    loan = {"foreign_currency": "EUR", "debt_is_foreign": True, "debt_ratio": 0.9, "devaluation": 0.1}
    price = 1.03 * run(example("roof", finance=loan))["finance"]["break_even_price"]
    document = example("roof", finance=loan | {"energy_price_per_kwh": price})
    swing = next(each for each in swings(facts_of(document)) if "currency" in each.label)
    assert swing.spread == "5.0 points"
    rate = float(re.search(r" at ([\d.]+)%", swing.turning_change)[1]) / 100
    pays, loses = (run(merged(document, finance={"devaluation": rate + step})) for step in (-0.002, 0.001))
    assert pays["finance"]["npv"] > 0 > loses["finance"]["npv"]


def test_a_lopsided_swing_reads_as_a_change_and_not_as_the_result():
    facts = facts_of(example("roof"))
    swing = Swing("", "", facts.npv - 20_000, facts.npv + 1_000, "", 0)
    assert movement(facts, swing).replace("\xa0", " ") == "USD 20,000 less at worst"


def test_the_key_figures_say_which_are_before_tax_and_which_after():
    def notes(tax_rate):
        return [tile.note for tile in tiles(facts_of(example("roof", finance={"debt_ratio": 0, "tax_rate": tax_rate})))]

    assert "before tax" in notes(0.25)[1] and "after tax" in notes(0.25)[2]
    assert "tax" not in str(notes(0))


def test_the_highest_demand_is_in_the_unit_that_is_billed():
    def highest(**tariff):
        tariff |= {"enabled": True, "demand_rates": [{"price": 10}]}
        return next(row for row in contrasts(facts_of(merged(SHOP, tariff=tariff))) if row.label == "Highest demand")

    in_kw, in_kva = highest(), highest(demand_unit="kva", power_factor=0.5)
    assert in_kva.today_value == 2 * in_kw.today_value and "kVA" in str(in_kva)
