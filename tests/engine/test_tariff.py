"""Bills worked by hand. January has 23 weekdays, 4 Saturdays and 4 Sundays; June has 21, 5 and 4."""

import numpy as np
import pytest
from pytest import approx

from engine import Study, StudyError, analyse_risk
from engine.messages import Message
from engine.model import Model
from engine.search.scoring import scores, three_years, whole_life
from engine.study.times import half_hours_in, hours_text, months_in, months_text
from engine.tariff.signals import Terms
from tests.studies import example, merged, run, warned
from tests.tariffs import BRAZIL, EVERYTHING, KENYA, MEGAFLEX, billed, rate

JANUARY, APRIL, JUNE = 0, 3, 5
NIGHT_IN_MARCH = 24 * 60 + 2


def bills(study, month=JANUARY):
    bill = run(study)["bill"]
    return bill["without"][month], bill["with"][month]


def warnings(study):
    results = run(study)
    return {each["key"]: warned(results, each["key"]) for each in results["warnings"]}


def test_south_africa_has_saturdays_kva_a_ratchet_and_a_floor():
    # June has 21 x 5 peak hours, 21 x 11 + 5 x 7 standard and 349 others. March's 200 kW is 250 kVA all year.
    energy = 100 * (105 * 4.5388 + 266 * 1.5891 + 349 * 0.7775)
    without = energy + 250 * 30 + 30 * 100
    # The sun shines in 21 x 6 + 5 x 3 standard hours and 5 x 3 + 4 x 6 off-peak ones.
    saving = 50 * (141 * 1.5891 + 39 * 0.7775)
    assert bills(billed(MEGAFLEX, 100, 50, peaks={NIGHT_IN_MARCH: 200}), JUNE) == approx((without, without - saving))
    # With no such peak, 125 kVA is under the contract's 150.
    assert bills(billed(MEGAFLEX, 100), JUNE)[0] == approx(energy + 150 * 30 + 30 * 100)


@pytest.mark.parametrize(("days", "count"), [("Tue-Fri", 18), ("Sun-Thu", 23), ("Mon, Sat", 9)])
def test_a_row_may_name_any_days(days, count):
    # January starts on a Monday, so it has five Mondays, Tuesdays and Wednesdays.
    tariff = {"energy_rates": [{"price": 1}, {"days": days, "hours": "17-21", "price": 3}]}
    assert bills(billed(tariff, 10))[0] == approx(10 * (744 + 2 * 4 * count))


def test_kenya_prices_the_whole_volume_by_its_band():
    # 0.16 kW is 119.04 kWh; without the six sunny hours it is 89.28, which falls in the band below.
    assert bills(billed(KENYA, 0.16, 1)) == approx((119.04 * (19.08 + 5) * 1.16, 89.28 * (16.54 + 5) * 1.16))


def test_brazil_banks_kwh_at_part_credit_above_a_minimum():
    # 18 kWh a day are bought and 24 fed in. Credit offsets all of the 558 kWh but the minimum of 100.
    results = run(billed(BRAZIL, 1, 5, price=0.5706))["bill"]
    assert results["with"][JANUARY] == approx((558 - 0.874 * 458) * 0.5706)
    assert results["by_year"]["with"][2] == approx((6570 - 0.832 * (6570 - 1200)) * 0.5706)
    assert bills(billed(BRAZIL, 0.1, price=0.5706))[0] == approx(100 * 0.5706)


@pytest.mark.parametrize("peak_kw, billed_kw", [(80, 100), (105, 105), (110, 100 + 3 * 10)])
def test_brazil_charges_three_times_for_demand_beyond_the_tolerance(peak_kw, billed_kw):
    verde = {
        "demand_rates": [rate("", 20)],
        "contracted_demand": 100,
        "excess_price_factor": 3,
        "excess_tolerance": 0.05,
    }
    assert bills(billed(verde, 50, peaks={5: peak_kw}))[0] == approx(20 * billed_kw)


def test_india_has_time_of_use_a_floor_at_90_percent_and_duty():
    tamil_nadu = {
        "energy_rates": [rate("Peak", 7.5 * 1.25, "6-10, 18-22"), rate("Night", 7.5 * 0.95, "22-5")],
        "demand_rates": [rate("Demand", 608, contract_share=0.9)],
        "demand_unit": "kva",
        "power_factor": 0.9,
        "contracted_demand": 200,
        "tax_rate": 0.05,
    }
    # 8 peak hours, 7 at night and 9 others. 90 kW is 100 kVA, under the floor of 180. The sun has one peak hour.
    without = (31 * 90 * (8 * 9.375 + 7 * 7.125 + 9 * 7.5) + 180 * 608) * 1.05
    saving = 31 * 40 * (9.375 + 5 * 7.5) * 1.05
    assert bills(billed(tamil_nadu, 90, 40, price=7.5)) == approx((without, without - saving))


@pytest.mark.parametrize("tariff", [{}, None])
def test_nigeria_bills_only_the_hours_with_grid(tariff):
    band_a = billed(tariff, 10, 4, price=206.8, grid={"outages": [{"start_hour": 18, "hours": 4}]})
    assert bills(band_a) == approx((31 * 200 * 206.8, 31 * (200 - 24) * 206.8))
    assert run(band_a)["finance"]["table"]["energy_income"][1] == approx(365 * 24 * 206.8)


def test_germany_pays_a_fixed_price_for_a_term():
    eeg = {"export_escalation": 0, "export_years": 20}
    house = billed(eeg, 0.5, 9, 0.35, 0.0794, finance={"energy_escalation": 0.03})
    # Each day 3 kWh are used on site and 51 fed in.
    assert bills(house) == approx((372 * 0.35, 279 * 0.35 - 31 * 51 * 0.0794))
    finance = run(house)["finance"]
    income = finance["table"]["energy_income"]
    assert income[20] == approx(365 * (3 * 0.35 * 1.03**20 + 51 * 0.0794))
    assert income[21] == approx(365 * 3 * 0.35 * 1.03**21)
    assert finance["first_year_savings"] == approx(365 * (3 * 0.35 + 51 * 0.0794))
    # Capped at 60% of 9 kWp, or all 54 kWh sold.
    assert bills(merged(house, grid={"export_limit_kw": 5.4}))[1] == approx(279 * 0.35 - 31 * 6 * 5.4 * 0.0794)
    assert bills(billed({"metering": "sell_all"}, 0.5, 9, 0.35, 0.126))[1] == approx(372 * 0.35 - 31 * 54 * 0.126)


def test_australia_charges_for_midday_exports():
    ausgrid = {
        "energy_rates": [
            rate("Peak", 0.29245, "15-21", months="Nov-Mar, Jun-Aug"),
            rate("Solar soak", 0.051535, "10-15", export_price=-0.0123),
        ],
        "fixed_per_day": 0.57,
        "tax_rate": 0.1,
    }
    house = billed(ausgrid, 1, 5, price=0.051535)
    without = 31 * (6 * 0.29245 + 18 * 0.051535 + 0.57) * 1.1
    assert bills(house) == approx((without, without - 31 * 6 * 0.051535 * 1.1 + 31 * 5 * 4 * 0.0123))
    assert bills(house, APRIL)[0] == approx(30 * (24 * 0.051535 + 0.57) * 1.1)


def test_the_uk_pays_each_period_its_own_export_price():
    flux = {
        "energy_rates": [
            rate("Night", 0.2011, "2-5", export_price=0.0911),
            rate("Peak", 0.4693, "16-19", export_price=0.3593),
        ]
    }
    house = billed(flux, 1, 3, 0.3352, 0.2252)
    house["series"]["array"] = {"kw_per_kwp": ([0] * 11 + [1] * 6 + [0] * 7) * 365}  # 11:00 to 17:00
    without = 31 * (3 * 0.2011 + 3 * 0.4693 + 18 * 0.3352)
    assert bills(house) == approx((without, without - 31 * (5 * (0.3352 + 2 * 0.2252) + 0.4693 + 2 * 0.3593)))


@pytest.mark.parametrize("unit, above", [("kwh", 186), ("kwh_per_day", 6), ("kwh_per_kw", 186)])
def test_tiers_count_the_whole_month_and_are_shared_among_periods(unit, above):
    rows = [rate("Day", 0.2, "8-20"), rate("Day", 0.4, "8-20", above=above)]
    # A quarter of the 744 kWh is in the first tier, and so is a quarter of the day's 372.
    study = billed({"energy_rates": rows, "tier_unit": unit}, 1, price=0.1)
    assert bills(study)[0] == approx(372 * 0.1 + 93 * 0.2 + 279 * 0.4)


def test_the_row_with_the_fewest_hours_holds_in_any_order():
    rows = [rate("Weekend", 1, days="weekend"), rate("Evening", 3, "18-20"), rate("Base", 2)]
    for listed in (rows, rows[::-1]):
        assert bills(billed({"energy_rates": listed}, 1))[0] == approx(31 * 2 * 3 + 8 * 22 * 1 + 23 * 22 * 2)


@pytest.mark.parametrize(
    "rows, charged",
    [
        ([rate("A", 10, "0-6"), rate("B", 10, "18-24")], 10 * 30 + 10 * 50),
        ([rate("A", 10, "0-6"), rate("A", 10, "18-24")], 10 * 50),
        ([rate("A", 10, "0-6"), rate("A", 4, "18-24")], 10 * 30 + 4 * 50),
        ([rate("", 10), rate("", 10)], 2 * 10 * 50),
        ([rate("Over 20", 4, above=20), rate("First 20", 10)], 10 * 20 + 4 * 30),
        ([rate("Over 20", 4, above=20)], 4 * 30),
        ([rate("Summer", 10, months="Jun-Aug")], 0),
    ],
)
def test_demand_rows_add_up_unless_they_are_one_charge(rows, charged):
    assert bills(billed({"demand_rates": rows}, 1, peaks={3: 30, 20: 50}))[0] == approx(charged)


def test_a_ratchet_remembers_only_its_months():
    tariff = {"demand_rates": [rate("", 1, months="Apr-Dec", ratchet=0.5)], "ratchet_months": 2}
    study = billed(tariff, 10, peaks={NIGHT_IN_MARCH: 100})
    assert run(study)["bill"]["without"] == approx([0, 0, 0, 50, 50] + [10] * 7)
    assert max(run(merged(study, tariff={"ratchet_season": "Jun-Aug"}))["bill"]["without"]) == approx(10)


def test_a_minimum_applies_to_the_whole_bill_and_exports_below_it_earn_nothing():
    # January: 558 kWh x 0.1 + 10, less 744 kWh x 0.05, is 28.6.
    study = billed({"fixed_per_month": 10, "minimum_charge": 40, "tax_rate": 0.1}, 1, 5, 0.1, 0.05)
    bill = run(study)["bill"]
    assert bill["parts_with"]["minimum"][JANUARY] == approx(11.4) and bill["with"][JANUARY] == approx(40 + 6.58)
    assert bill["by_year"]["from_exports"][1] == approx(657 + 120 - 12 * 40)
    assert bills(merged(study, tariff={"minimum_charge": 2, "minimum_per": "day", "tax_rate": 0}))[1] == approx(62)
    yearly = run(merged(study, tariff={"minimum_charge": 500, "minimum_per": "year", "tax_rate": 0}))["bill"]
    assert yearly["with"][JANUARY] == approx(28.6) and yearly["year"]["with"] == approx(500)


def test_net_metering_carries_kwh_to_the_settlement_and_never_pays_fixed_charges():
    # In June alone, 6 x 9 - 18 = 36 kWh a day are left over: 1,080 in all, of which July uses 744.
    study = billed({"metering": "net_metering", "fixed_per_month": 5, "surplus_price_per_kwh": 0.02}, 1, 10, 0.1)
    sunny = study["series"]["array"]["kw_per_kwp"]
    study["series"]["array"] = {"kw_per_kwp": [kw if 151 <= hour // 24 < 181 else 0 for hour, kw in enumerate(sunny)]}
    assert run(study)["bill"]["with"][JUNE : JUNE + 3] == approx([5, 5, 5 + (744 - 336) * 0.1])
    settled = run(merged(study, tariff={"settlement_month": 7}))["bill"]["with"]
    assert settled[JUNE : JUNE + 3] == approx([5, 5 - 336 * 0.02, 5 + 74.4])
    # Credit stays with its hours when the season changes: 1,620 kWh meet 186 kWh in each later month's daytime.
    seasons = [rate("June days", 0.3, "9-15", months="Jun"), rate("Days", 0.2, "9-15")]
    assert bills(merged(study, tariff={"energy_rates": seasons}), JUNE + 1)[1] == approx(5 + 558 * 0.1)


def test_a_tariff_of_one_price_changes_no_result():
    plain = example("roof", method="hourly", demand={"source": "shape", "daily_kwh": 300, "growth": 0.02})
    plain = merged(plain, finance={"export_price_per_kwh": 0.03}, battery={"enabled": True, "capacity_kwh": 50})
    assert run(plain | {"tariff": {}})["finance"]["cash_flows"] == approx(run(plain)["finance"]["cash_flows"])


def test_the_parts_add_up_and_the_savings_reach_the_cash_flow():
    results = run(
        billed(EVERYTHING | {"export_escalation": None}, 100, 250, 0, 0.5, finance={"energy_escalation": 0.05})
    )
    bill = results["bill"]
    for case in ("without", "with"):
        assert np.sum(list(bill[f"parts_{case}"].values()), axis=0) == approx(bill[case])
    assert sum(period["bought_with_kwh"] for period in bill["periods"]) == approx(100 * 18 * 365)
    assert results["finance"]["table"]["energy_income"] == approx(bill["by_year"]["saving"] * 1.05 ** np.arange(26))


def test_the_monthly_method_and_other_applications_keep_to_one_price():
    assert run(example("roof", tariff=MEGAFLEX))["finance"] == run(example("roof"))["finance"]
    assert "monthly_method_ignores" in warnings(example("roof", tariff=MEGAFLEX))["tariff.enabled"]
    assert "bill" not in run(example("clinic", method="hourly", tariff=MEGAFLEX))


def test_our_bills_are_set_against_the_real_ones():
    study = billed({}, 1, price=0.1, bills={"amount": [62, 70] + [None] * 10})
    real = run(study)["bill"]["real"]
    assert real["difference"] == [approx(0.2), approx(-0.04)] + [None] * 10
    assert real["year_difference"] == approx(141.6 / 132 - 1) and "tariff.enabled" not in warnings(study)
    assert warned(run(merged(study, bills={"amount": [62] + [None] * 11})))["bills_above_real"]["gap"] == approx(
        0.2, abs=0.005
    )


def test_a_tariff_that_is_likely_a_slip_is_warned_of():
    found = warnings(billed({"energy_rates": [rate("Day", 1, "8-20"), rate("Twice", 2, "8-20")]}, 1, 5, 0, None))
    assert found["finance.energy_price_per_kwh"]["free_hours"] == {"hours": 4380}
    assert "rate_never_charged" in found["tariff.energy_rates.1.price"]
    assert "exports_earn_nothing" in found["finance.export_price_per_kwh"]
    assert "all_exported" in warnings(billed({}, 0, 5) | {"demand": {}, "series": {}})["demand.source"]
    assert not [key for key in warnings(billed(MEGAFLEX, 100, 200)) if key.startswith(("tariff", "finance"))]


def test_the_risks_of_the_energy_price_and_of_the_export_price_are_apart_agreed_or_not():
    finance = {"discount_rate": 0, "life_years": 10}
    for escalation in (0, None):
        study = Study.from_dict(billed({"export_escalation": escalation}, 0.5, 9, 0.35, 0.08, finance=finance))
        swings = {bar["input"]: bar["high"] - bar["low"] for bar in analyse_risk(study)["tornado"]}
        assert swings["energy_price"] == approx(0.4 * 3650 * 3 * 0.35)
        assert swings["export_price"] == approx(0.4 * 3650 * 51 * 0.08)


def test_the_optimiser_scores_by_the_bill():
    study = billed(EVERYTHING, 100, 250, 0, 0.5, array={"degradation": 0.005}, demand={"growth": 0.01})
    model, npv = Model(Study.from_dict(study)), run(study)["finance"]["npv"]
    assert scores(model, [model.sizes], whole_life)[0].npv == approx(npv)
    assert scores(model, [model.sizes], three_years)[0].npv == approx(npv, rel=0.01)


def test_signals_are_the_bills_slopes():
    tariff = MEGAFLEX | {"tax_rate": 0.15, "surcharge_per_kwh": 0.1}
    load_kw, pricing = np.full(8760, 200.0), Model(Study.from_dict(billed(tariff, 200, export_price=0.5))).pricing
    found = pricing.signals(Terms(), load_kw, load_kw, np.zeros(8760))
    assert found.buy_per_kwh[[0, 7]] == approx([0.7397 * 1.15, 1.5029 * 1.15]) and set(found.sell_per_kwh) == {0.5}
    assert found.in_window.all() and found.window_per_kw == approx(np.full((1, 12), 30 / 0.8 * 1.15))
    assert found.floor_kw == approx(np.full((1, 12), 120))


@pytest.mark.parametrize(
    "text, hours",
    [
        ("6-8, 17-18", [6, 7, 17]),
        ("06:00 – 08:00; 17h-18h", [6, 7, 17]),
        ("0600-0800 and 5pm to 6 PM", [6, 7, 17]),
        ("22-2", [0, 1, 22, 23]),
        ("22:00-23:59", [22, 23]),
        ("10pm-12am", [22, 23]),
        ("0-24", list(range(24))),
        (" ", list(range(24))),
    ],
)
def test_hours_as_people_type_them(text, hours):
    halves = [2 * hour + half for hour in hours for half in (0, 1)]
    assert half_hours_in(text) == halves == half_hours_in(hours_text(hours))


@pytest.mark.parametrize("text", ["Nov-Jan, Jun", "11-1; 06", "november to January & JUNE", "Nov., Dec., Jan., Jun."])
def test_months_as_people_type_them(text):
    assert months_in(text) == [0, 5, 10, 11] and months_text(months_in(text)) == "Jun, Nov-Jan"


@pytest.mark.parametrize(
    "key, text, code",
    [
        ("hours", "17:15-20:30", "not_half_hours"),
        ("hours", "17", "not_times"),
        ("hours", "6-25", "hour_beyond_day"),
        ("hours", "4-9pm", "am_or_pm_unclear"),
        ("hours", "6-6", "same_start_and_end"),
        ("months", "13", "unknown_month"),
        ("months", "Ju", "unknown_month"),
    ],
)
def test_unclear_times_are_refused(key, text, code):
    with pytest.raises(StudyError) as refused:
        Study.from_dict(example("roof", tariff={"energy_rates": [{key: text}]}))
    assert refused.value.problems == [Message(code, f"tariff.energy_rates.0.{key}")]
