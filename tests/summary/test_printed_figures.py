"""What is printed can be checked by hand."""

import pytest
from pytest import approx

from engine import Study
from pvproject.number_format import NumberFormat, digits_to_check
from pvproject.report.analysis.rounding import Rounding
from pvproject.report.prose.notes import sources
from pvproject.report.prose.overview import overview, verdict_of
from pvproject.sheets.declaring.cells import output_text
from pvproject.sheets.declaring.registry import sheets, state_of
from pvproject.sheets.declaring.tables import tables
from pvproject.sheets.rendering.headline import headline
from tests.studies import example, run
from tests.summary.helpers import facts_of
from tests.tariffs import MEGAFLEX, billed

JANUARY, JUNE, DECEMBER = 0, 5, 11


def printed(study, sheet, title):
    """A table's figures as they read, by the label of each line."""
    state = state_of(Study.from_dict(study))
    [table] = [each for each in tables(sheets()[sheet], state) if each.title == title]

    def read(cell):
        return cell.value if cell.is_input else float(output_text(cell, state.numbers).replace(",", ""))

    return {line.label: [read(cell) for cell in line.cells] for line in table.lines if not line.is_total}


@pytest.mark.parametrize(
    ("factor", "product", "digits"),
    [
        (28.5, 9975, 1),
        (1, 300, 0),
        (2.83746, 3404.952, 4),
        (0.123456, 0, 3),
        (0, 0, 0),
        (14.100000000000001, 6133.5, 1),
    ],
)
def test_a_factor_has_the_decimals_that_its_product_needs(factor, product, digits):
    assert digits_to_check(factor, product, 0) == digits


def test_each_unit_cost_times_its_printed_units_is_its_amount():
    rows = [
        {"name": "Cable", "unit_cost": 3, "quantity": 400},
        {"name": "Modules", "unit_cost": 350, "per": "array_kwp"},
        {"name": "Frames", "unit_cost": 1234, "per": "array_m2"},
    ]
    lines = printed(example("roof", array={"power_kwp": 28.5}, costs={"initial": rows}), "costs", "Initial costs")
    assert lines["Modules"][-3:-1] == [28.5, 9975]
    assert [round(line[1] * line[-3]) for line in lines.values()] == [line[-2] for line in lines.values()]


def test_a_month_of_a_time_of_use_bill_can_be_worked_from_the_sheet():
    # June has 105 peak hours, 266 standard and 349 others. March's 200 kW is 250 kVA all year.
    study = billed(MEGAFLEX, 100, peaks={24 * 60 + 2: 200})
    june = {
        label: months[JUNE] for label, months in printed(study, "tariff", "What is billed without the project").items()
    }
    assert {label: figure for label, figure in june.items() if figure} == {
        "High off-peak: bought, kWh": 34_900,
        "High peak: bought, kWh": 10_500,
        "High standard: bought, kWh": 26_600,
        "Capacity: peak, kVA": 125,
        "Capacity: billed, kVA": 250,
    }


def test_credit_is_carried_from_month_to_month_and_what_is_left_lapses():
    # Each day 18 kWh are bought and 6 h × 4 kW are fed in, so 6 kWh are left.
    study = billed({"metering": "net_metering"}, 1, 5, price=0.2)
    lines = printed(study, "tariff", "What is billed with the project")
    assert lines["All hours: credit used, kWh"][JANUARY] == 31 * 18
    assert lines["Credit carried forward, kWh"][:2] == [31 * 6, 59 * 6] == lines["Credit brought forward, kWh"][1:3]
    assert (lines["Credit carried forward, kWh"][DECEMBER], lines["Credit settled or lapsed, kWh"][DECEMBER]) == (
        0,
        2190,
    )
    assert printed(study, "tariff", "The first year's bill")["Of which lapses unpaid"] == [2190]


def test_credit_that_is_paid_for_does_not_lapse_and_crosses_the_new_year():
    tariff = {"metering": "net_metering", "settlement_month": 3, "surplus_price_per_kwh": 0.03}
    credit = run(billed(tariff, 1, 5, price=0.2))["bill"]["statement_with"]["credit"]
    assert (credit["left_kwh"], credit["lapsed_kwh"], credit["brought_kwh"][JANUARY]) == approx((2190, 0, 275 * 6))


def test_the_specific_yield_is_after_the_inverter():
    year = run(billed({}, 0, 5, inverter={"efficiency": 0.9}))["energy"]["year"]
    assert (year["yield_kwh_kwp"], year["specific_yield_kwh_kwp"]) == approx((6 * 365, 0.9 * 6 * 365))


def test_a_return_on_next_to_nothing_is_not_printed_in_millions_of_percent():
    state = state_of(Study.from_dict(example("roof", costs={"initial": [{"unit_cost": 1}]})))
    assert [item.text for item in headline(state) if "IRR" in item.label] == ["over 1,000"]
    assert Rounding(NumberFormat(), "USD").percent(227_160.32) == "over 1,000%"


def test_the_emissions_add_up_as_they_are_printed():
    facts = facts_of(example("hybrid", finance={"life_years": 2}))
    base, own, net = (float(facts.tonnes[f"emissions.{name}_t"].split()[0]) for name in ("base", "project", "net"))
    assert own and base - own == approx(net) and net == float(f"{facts('emissions.net_t'):.3g}")


def test_the_summary_of_a_financed_project_gives_the_cover_at_p90():
    facts = facts_of(example("roof"))
    assert f"{facts('finance.lender.p90.least_cover'):.2f} at a cautious one (P90)" in verdict_of(facts).explanation
    assert "P90" not in verdict_of(facts_of(example("roof", finance={"debt_ratio": 0}))).explanation


def test_imported_output_is_not_said_to_come_from_our_weather():
    facts = facts_of(example("house", series={"array": {"kw_per_kwp": [0.1] * 8760}}, finance={"life_years": 2}))
    assert facts.state.evaluation.hourly.weather.code == "weather_of_import"
    assert sources(facts.state)[0].startswith("Array output")


def test_a_difference_is_no_finer_than_the_amounts_beside_it():
    say = Rounding(NumberFormat(), "$")
    assert (say.money(13_025), say.money(8876), say.money_between(13_025, 8876)) == ("$13,000", "$8,876", "$4,100")


def test_the_investment_names_a_credit_that_it_is_net_of():
    rows = [{"name": "Plant", "unit_cost": 9000}, {"name": "Tax credit", "unit_cost": -2700}]
    facts = facts_of(example("roof", costs={"initial": rows, "contingency": 0}, finance={"debt_ratio": 0}))
    [tile] = [each for each in overview(facts.state).figures if "6,300" in each.text]
    assert "2,700" in tile.note
