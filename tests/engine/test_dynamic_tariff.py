"""Bills under hourly prices and half-hour periods, and a battery that trades on them. Figures are worked by hand."""

import numpy as np
import pytest

from engine import Study, analyse_risk, evaluate
from engine.study import converted
from tests.studies import example, merged, plain, run, warned


def daily(*hours):
    return np.tile(np.array(hours, float), 365).tolist()


# 0.10 for six hours, 0.20 for twelve, 0.40 for three and 0.20 for three: 4.80 for a day's 24 kWh.
BUY = daily(*[0.1] * 6, *[0.2] * 12, *[0.4] * 3, *[0.2] * 3)
SELL = daily(*[0.05] * 11, 0.08, *[0.05] * 6, *[0.3] * 3, *[0.05] * 3)
NOON = daily(*[0] * 11, 1, 1, *[0] * 11)


def house(array_kwp=0, buy=BUY, sell=SELL, **sections):
    """A steady 1 kW, and an array that gives its rating from 11:00 to 13:00."""
    document = {
        "method": "hourly",
        "site": example("roof")["site"] | {"time_zone": None},
        "array": {"power_kwp": array_kwp},
        "inverter": {"efficiency": 1, "power_kw": 100},
        "demand": {"source": "series"},
        "tariff": {"enabled": True},
        "series": {
            "load": {"power_kw": daily(*[1] * 24)},
            "array": {"kw_per_kwp": NOON},
            "prices": {"buy_per_kwh": buy, "sell_per_kwh": sell},
        },
        "finance": {"life_years": 2},
    }
    return plain(merged(document, **sections))


def daily_bills(document):
    year = run(document)["bill"]["year"]
    return year["without"] / 365, year["with"] / 365


def test_each_hour_pays_its_own_price_with_the_mark_up_and_tax():
    tariff = {"buy_factor": 2, "surcharge_per_kwh": 0.05, "tax_rate": 0.2, "sell_fee_per_kwh": 0.01}
    # The array spares 2 kWh at 0.20, and sells 2 kWh at 0.08 and 2 at 0.05. Rows of energy prices count for nothing.
    document = house(3, tariff=tariff | {"energy_rates": [{"price": 9}]})
    assert daily_bills(document) == pytest.approx([1.2 * (9.6 + 1.2), 1.2 * (8.8 + 1.1) - 0.22])
    assert run(document)["bill"]["hourly_prices"]["mean_buy_per_kwh"] == pytest.approx(0.54)


@pytest.mark.parametrize(
    ("sections", "bills"),
    [
        ({"sell": None, "finance": {"export_price_per_kwh": 0.03}}, [4.8, 4.4 - 0.12]),
        ({"sell": None, "finance": {"export_price_per_kwh": None}}, [4.8, 4.4 - 0.8]),
        ({"buy": None, "finance": {"energy_price_per_kwh": 0.3}}, [7.2, 6.6 - 0.26]),
        ({"tariff": {"metering": "net_metering"}}, [4.8, 4.4 * 18 / 22]),
        ({"tariff": {"metering": "sell_all"}}, [4.8, 4.8 - 0.39]),
    ],
)
def test_either_side_may_have_its_own_kind_of_price(sections, bills):
    assert daily_bills(house(3, **sections)) == pytest.approx(bills)


def test_hourly_prices_need_no_other_price_and_no_tariff_section():
    document = house(3)
    del document["tariff"]
    results = evaluate(Study.from_dict(document | {"finance": {}}))
    assert not results.missing_prices and results.bill.year.without == pytest.approx(365 * 4.8)


def test_another_currency_scales_the_bills_and_leaves_the_series():
    study = Study.from_dict(house(3, tariff={"surcharge_per_kwh": 0.05, "sell_fee_per_kwh": 0.01}))
    other = converted(study, "SEK", 11)
    assert other.series == study.series
    assert evaluate(other).bill.with_ == pytest.approx(11 * evaluate(study).bill.with_)


def test_the_risk_analysis_moves_the_hourly_prices():
    finance = {"discount_rate": 0, "energy_escalation": 0}
    study = Study.from_dict(house(3, finance=finance, risk={"ranges": {"energy_price": 0.5, "export_price": 0.5}}))
    swings = {bar["input"]: bar["high"] - bar["low"] for bar in analyse_risk(study, with_tables=False)["tornado"]}
    assert [swings["energy_price"], swings["export_price"]] == pytest.approx([2 * 365 * 0.4, 2 * 365 * 0.26])


def test_a_markets_prices_without_a_mark_up_are_warned_of():
    document = house(finance={"energy_price_per_kwh": 0.35})
    assert warned(run(document), "tariff.surcharge_per_kwh")
    assert not warned(run(merged(document, tariff={"surcharge_per_kwh": 0.1})), "tariff.surcharge_per_kwh")


@pytest.mark.parametrize("hours", ["00:30-05:30", "12.30am to 5:29am", "0h30-5h30"])
def test_a_period_that_starts_on_the_half_hour_gives_its_hour_the_mean_price(hours):
    tariff = {"energy_rates": [{"price": 0.3}, {"hours": hours, "price": 0.1}]}
    document = house(buy=None, sell=None, tariff=tariff, series={"load": {"power_kw": daily(10, 1, *[0] * 22)}})
    assert daily_bills(document)[0] == pytest.approx(10 * 0.2 + 0.1)
