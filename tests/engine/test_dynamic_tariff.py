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
    swings = {bar["input"]: bar["high"] - bar["low"] for bar in analyse_risk(study)["tornado"]}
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


def test_the_array_is_turned_down_at_a_negative_price_for_as_long_as_that_lasts():
    tariff = {"sell_fee_per_kwh": 0.06, "export_years": 1, "export_price_after": 0.01}
    results = run(house(3, tariff=tariff))  # of the two sunny hours, one earns 0.02 and the other would cost 0.01
    assert [results["energy"]["year"][name] for name in ("exported_kwh", "spilled_kwh")] == pytest.approx([730, 730])
    assert results["bill"]["by_year"]["from_exports"] == pytest.approx([0, 730 * 0.02, 1460 * 0.01])


BATTERY = {
    "chemistry": "ideal", "capacity_kwh": 10, "efficiency": 0.8, "controller_efficiency": 1, "power_kw": 5,
    "max_depth_of_discharge": 1, "dispatch": "lowest_bill", "grid_charging": True, "exports": True,
}  # fmt: skip
both_outlooks = pytest.mark.parametrize("foresight", ["forecast", "perfect"])


@both_outlooks
@pytest.mark.parametrize(
    ("changes", "sold_kwh", "saved"),
    [
        # 12.5 kWh at 0.10 fill it. It serves the 3 kWh at 0.40, and sells the other 7 at 0.30 or uses them at 0.20.
        ({}, 7, 1.2 + 2.1 - 1.25),
        ({"battery": {"exports": False}}, 0, 1.2 + 1.4 - 1.25),
        ({"grid": {"export_limit_kw": 1}}, 3, 1.2 + 0.9 + 0.8 - 1.25),
        ({"battery": {"reserve": 0.5}}, 2, 1.2 + 0.6 - 0.625),
    ],
)
def test_a_battery_sells_in_the_dear_hours(foresight, changes, sold_kwh, saved):
    results = run(merged(house(battery=BATTERY | {"foresight": foresight}), **changes))
    assert results["bill"]["year"]["saving"] / 365 == pytest.approx(saved, rel=0.01)
    assert results["hourly"]["battery_exported_kwh"] / 365 == pytest.approx(sold_kwh, abs=0.05)
    year = results["energy"]["year"]
    assert year["imported_kwh"] - year["exported_kwh"] - year["battery_loss_kwh"] == pytest.approx(8760)
    assert year["resold_kwh"] / 365 == pytest.approx(sold_kwh, abs=0.05)


@both_outlooks
@pytest.mark.parametrize(
    ("renewal_per_kwh", "calendar_years", "cycles"),
    [
        (50, 100, 365),  # a kWh wears 0.05 off it, and earns 0.175 when sold or 0.275 when used
        (200, 100, 365 * 0.3),  # at 0.20 only the 3 kWh that it uses itself are worth it
        (400, 100, 10),  # at 0.40 none is, but for the cycles that it has time for before it dies of age
        (400, 5, 200),
        (400, 2, 365),
    ],
)
def test_it_does_not_cycle_for_less_than_the_wear(foresight, renewal_per_kwh, calendar_years, cycles):
    battery = BATTERY | {"foresight": foresight, "cycle_life": 1000, "calendar_life_years": calendar_years}
    costs = {"periodic": [{"unit_cost": renewal_per_kwh, "per": "battery_kwh", "every_years": None}]}
    assert run(house(battery=battery, costs=costs))["battery"]["cycles"] == pytest.approx(cycles, abs=5)


@pytest.mark.parametrize(("foresight", "knows"), [("forecast", False), ("perfect", True)])
def test_on_forecasts_no_action_rests_on_prices_after_tomorrow(foresight, knows):
    random = np.random.RandomState(0)
    prices = np.reshape(BUY, (365, 24)) * random.uniform(0, 2, (365, 1)) + random.normal(0, 0.05, (365, 24))
    days = np.arange(365)
    days[10:31], days[334:] = days[30:9:-1], days[:333:-1]
    battery = BATTERY | {"foresight": foresight, "capacity_kwh": 300, "cycle_life": 300}
    costs = {"periodic": [{"unit_cost": 30, "per": "battery_kwh", "every_years": None}]}

    def imported_kw(order):
        listed = prices[order].ravel().tolist()
        document = house(3, listed, listed, battery=battery, costs=costs, tariff={"demand_rates": [{"price": 2}]})
        return evaluate(Study.from_dict(document)).hours().account.imported_kwh

    first_change = np.flatnonzero(abs(imported_kw(days) - imported_kw(np.arange(365))) > 1e-9)[0]
    assert (first_change < 24 * 9) == knows and first_change < 24 * 11
