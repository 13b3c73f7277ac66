"""Weekdays, the years of a life, gensets and salvage. The expected values are worked by hand."""

import numpy as np
import pytest

from engine import Study, evaluate
from engine.plant.wear import when_worn_out
from engine.search import second_opinion
from engine.study.sections.series import HourlyLoad
from tests.engine.plants import level_load, plant
from tests.studies import Dice, case, example, merged, run, warned

NO_PV = {"array": {"power_kwp": 0}, "battery": {"capacity_kwh": 0}}
FLAT_MONEY = {"discount_rate": 0, "inflation": 0, "energy_escalation": 0, "life_years": 25}


def test_a_shape_keeps_its_working_days():
    document = plant(demand=level_load(1) | {"days_per_week": 5.5})
    days_kwh = evaluate(Study.from_dict(document)).hours().account.load_kwh.reshape(365, 24).sum(axis=1)
    assert days_kwh[:8] == pytest.approx([24, 24, 24, 24, 24, 12, 0, 24])


def test_a_factory_that_works_five_days_exports_its_weekends():
    load = {"power_w": 1e6, "hours_per_day": 24, "days_per_week": 5}
    results = run(example("roof", method="hourly", loads=[load]))
    assert results["hourly"]["self_consumption"] == pytest.approx(5 / 7, abs=0.02)


@pytest.mark.parametrize("method", ["monthly", "hourly"])
def test_demand_grows_and_the_array_ages_from_the_second_year(method):
    document = plant(method, demand=level_load(1) | {"growth": 0.1}, array={"power_kwp": 10, "degradation": 0.02})
    results = run(merged(document, battery={"capacity_kwh": 100}, inverter={"power_kw": 50}))
    years = results["years"]
    assert years["load_kwh"][:3] == pytest.approx([8760, 9636, 10_599.6])
    assert years["array_kwh"][2] == pytest.approx(0.9604 * years["array_kwh"][0])
    short = years["first_short_year"]
    assert min(years["served_share"][: short - 1]) >= 0.99 > years["served_share"][short - 1]


def test_a_battery_fades_and_is_whole_again_when_replaced():
    battery = {"chemistry": "ideal", "capacity_kwh": 10, "fade": 0.2, "calendar_life_years": 4}
    years = run(plant(demand=level_load(1), battery=battery))["years"]
    assert years["battery_capacity"][:6] == pytest.approx([1, 0.95, 0.9, 0.85, 1, 0.95])
    assert years["served_share"][3] < years["served_share"][0] == pytest.approx(years["served_share"][4])


@pytest.mark.parametrize(("bus", "shed"), [("ac", 0), ("dc", 0.4)])
def test_only_a_dc_genset_is_held_to_the_inverter(bus, shed):
    genset = {"power_kw": 110, "bus": bus}
    year = run(plant(demand=level_load(100), inverter={"power_kw": 60}, genset=genset, **NO_PV))["energy"]["year"]
    assert year["unmet_kwh"] == pytest.approx(shed * 876_000, abs=1e-6)


@pytest.mark.parametrize("bus", ["ac", "dc"])
def test_the_suggested_genset_carries_the_load_with_no_battery(bus):
    document = plant(demand={"source": "shape", "shape": "village", "daily_kwh": 200}, genset={"bus": bus}, **NO_PV)
    assert run(document)["hourly"]["days_without"] == 0


@pytest.mark.parametrize("method", ["monthly", "hourly"])
def test_a_genset_with_no_battery_burns_its_no_load_fuel(method):
    # 8,760 h × 0.3 L/kWh × (2 kW + 25% of the 8 kW unused)
    genset = {"power_kw": 10, "bus": "ac", "fuel_per_kwh": 0.3, "no_load_fuel": 0.25}
    year = run(plant(method, demand=level_load(2), genset=genset, **NO_PV))["energy"]["year"]
    assert (year["fuel"], year["genset_hours"]) == pytest.approx((10_512, 8760))


def test_upkeep_and_life_follow_the_gensets_hours():
    # 8,760 h a year at 0.5 an hour. A life of 43,800 h is five years.
    costs = {
        "annual": [{"unit_cost": 0.5, "per": "genset_hours"}],
        "periodic": [{"unit_cost": 100, "per": "genset_kw", "every_years": None}],
    }
    genset = {"power_kw": 10, "bus": "ac", "life_hours": 43_800}
    years = run(plant(demand=level_load(2), genset=genset, costs=costs, **NO_PV))["years"]
    assert years["running_cost"][:6] == pytest.approx([4380] * 4 + [5380, 4380])


def test_salvage_credits_what_is_left_of_a_life():
    # Bought again after 10 and 20 years, so half of the last one is left after 25.
    costs = {"periodic": [{"unit_cost": 1000, "every_years": 10}], "salvage": True}
    finance = run(plant(demand=level_load(1), costs=costs, finance=FLAT_MONEY))["finance"]
    assert (finance["table"]["salvage"][25], finance["life_cycle_cost"]) == pytest.approx((500, 1500))


def test_a_life_is_not_rounded_with_salvage_on():
    # 25 ÷ 8.3 lives are used, of which the first came with the plant.
    costs = {"periodic": [{"unit_cost": 1000, "every_years": None}], "salvage": True}
    battery = {"chemistry": "ideal", "capacity_kwh": 10, "calendar_life_years": 8.3}
    finance = run(plant(demand=level_load(1), battery=battery, costs=costs, finance=FLAT_MONEY))["finance"]
    assert finance["table"]["periodic"][7:11] == pytest.approx([0, 700, 300, 0])
    assert finance["life_cycle_cost"] == pytest.approx(1000 * (25 / 8.3 - 1))


@pytest.mark.parametrize("seed", range(4))
def test_life_cycle_cost_has_no_jumps_with_salvage_on(seed):
    """Every night is the same here, so whole running hours would come and go together: only the fuel is costed."""
    dice = Dice(seed)
    document = example(
        "hybrid",
        method="hourly",
        array={"power_kwp": dice.between(4, 9)},
        battery={"cycle_life": dice.between(800, 2000), "fade": dice.pick(0, 0.2)},
        genset={"dispatch": "load_following", "min_load": 0, "no_load_fuel": 0, "life_hours": None},
        costs={"annual": []},
    )

    def largest_kink(salvage):
        """Against the cost: how far one step of 0.25 kWh differs from the next."""
        studies = [
            merged(document, battery={"capacity_kwh": kwh}, costs={"salvage": salvage})
            for kwh in np.arange(12, 30, 0.25)
        ]
        costs = np.array([evaluate(Study.from_dict(each)).finance.life_cycle_cost for each in studies])
        return np.abs(np.diff(costs, 2)).max() / costs.mean()

    assert largest_kink(salvage=True) < 0.003 < largest_kink(salvage=False)


@pytest.mark.parametrize("dispatch", ["cycle_charging", "load_following"])
@pytest.mark.parametrize("seed", range(2))
def test_every_cost_of_a_genset_is_without_jumps_once_the_days_differ(seed, dispatch):
    dice = np.random.default_rng(seed)
    same_days_kw = evaluate(Study.from_dict(example("hybrid", method="hourly"))).hours().account.load_kwh
    load = HourlyLoad(power_kw=(same_days_kw * dice.uniform(0.7, 1.3, 365).repeat(24)).tolist())
    document = example(
        "hybrid",
        method="hourly",
        demand={"source": "series"},
        array={"power_kwp": dice.uniform(3, 7)},
        battery={"capacity_kwh": 20, "fade": dice.choice([0, 0.2]).item()},
        genset={"power_kw": 3, "dispatch": dispatch},
    )

    def largest_kink(key, sizes, salvage):
        study = Study.from_dict(merged(document, costs={"salvage": salvage}) | {"series": {"load": load}})
        costs = np.array([evaluate(study.with_inputs({key: size})).finance.life_cycle_cost for size in sizes.tolist()])
        return np.abs(np.diff(costs, 2)).max() / costs.mean()

    batteries_kwh, arrays_kwp = np.arange(12, 22, 0.05), np.arange(2, 8, 0.05)
    assert largest_kink("battery.capacity_kwh", batteries_kwh, salvage=True) < 0.01
    assert largest_kink("genset.power_kw", np.arange(2, 5, 0.05), salvage=True) < 0.01
    assert largest_kink("array.power_kwp", arrays_kwp, True) < 0.01 < largest_kink("array.power_kwp", arrays_kwp, False)


@pytest.mark.parametrize("seed", range(24))
def test_a_project_identical_to_its_base_case_has_an_npv_of_zero(seed):
    dice = Dice(seed)
    engine = {
        "power_kw": dice.between(6, 30),
        "fuel_per_kwh": dice.between(0.25, 0.5),
        "fuel_price": dice.between(0.8, 2),
        "no_load_fuel": dice.between(0, 0.3),
        "min_load": dice.pick(0, 0.3),
        "life_hours": dice.between(8000, 40_000),
    }
    price, upkeep = dice.between(300, 900) * engine["power_kw"], dice.between(0.1, 1)
    document = plant(
        dice.pick("monthly", "hourly"),
        demand={
            "source": "shape",
            "shape": dice.pick("village", "office", "night"),
            "daily_kwh": dice.between(20, 150),
            "days_per_week": dice.whole(3, 7),
            "growth": dice.pick(0, 0.03),
        },
        genset=engine | {"bus": "ac", "dispatch": dice.pick("cycle_charging", "load_following")},
        base_case=engine
        | {"kind": "genset", "initial_cost": price, "replacement_cost": price, "upkeep_per_hour": upkeep},
        costs={
            "initial": [{"unit_cost": price}],
            "annual": [{"unit_cost": upkeep, "per": "genset_hours"}],
            "periodic": [{"unit_cost": price / engine["power_kw"], "per": "genset_kw", "every_years": None}],
            "salvage": dice.pick(True, False),
        },
        finance={"discount_rate": dice.between(0, 0.15), "inflation": 0.02, "tax_rate": dice.pick(0, 0.3)},
        **NO_PV,
    )
    results = run(document)
    assert results["energy"]["year"]["fuel"] > 1000
    assert (results["finance"]["npv"], results["emissions"]["net_t"]) == pytest.approx((0, 0), abs=1e-5)
    # Rounding errors must not pass for cash that pays something back.
    for name in ("simple_payback_years", "equity_payback_years", "lasting_payback_years", "irr_after_tax"):
        assert results["finance"][name] is None, name


@pytest.mark.parametrize("method", ["monthly", "hourly"])
@pytest.mark.parametrize("name", ["neuquen", "hybrid"])
def test_an_example_without_its_pv_and_battery_does_not_pay(name, method):
    assert run(example(name, method=method, **NO_PV))["finance"]["npv"] < 0


def test_deeper_use_does_not_lengthen_a_lead_acid_batterys_life():
    # 3.6 kWh a night from 10 kWh: 1,500 cycles of 5 kWh last 5.7 years, whatever depth is allowed.
    load = {"current": "dc", "power_w": 900, "hours_per_day": 4, "start_hour": 22}
    for depth in (0.4, 0.8):
        battery = {"capacity_kwh": 10, "max_depth_of_discharge": depth, "temperature_c": 25}
        results = run(plant(loads=[load], array={"power_kwp": 30}, battery=battery))
        assert results["battery"]["life_years"] == pytest.approx(7500 / 3.6 / 365, rel=0.001)


def test_a_batterys_kwh_overrides_its_ah_and_its_kw_limits_it():
    load = {"current": "dc", "power_w": 1000, "hours_per_day": 2, "start_hour": 22}
    battery = {"chemistry": "ideal", "capacity_kwh": 96, "capacity_ah": 5, "power_kw": 0.6}
    results = run(plant(loads=[load], array={"power_kwp": 30}, battery=battery))
    assert results["sizes"]["battery_ah"] == 2000 and results["energy"]["year"]["served_share"] == pytest.approx(0.6)


def test_a_battery_switch_that_is_ignored_says_so():
    assert "battery_switch_ignored" in warned(
        run(plant(demand=level_load(1), battery={"enabled": False})), "battery.enabled"
    )


@pytest.mark.parametrize("method", ["monthly", "hourly"])
def test_imported_output_stands_in_for_the_array_model_and_still_degrades(method):
    series = {"array": {"kw_per_kwp": ([0] * 8 + [0.5] * 8 + [0] * 8) * 365}}
    document = case("neuquen-on-grid", method=method, series=series, array={"power_kwp": 2, "degradation": 0.01})
    assert run(document)["years"]["array_kwh"][:2] == pytest.approx([2920, 2890.8])


def test_the_monthly_method_counts_an_offices_load_as_daytime():
    office = {"source": "shape", "shape": "office", "daily_kwh": 100}
    document = plant(demand=office, array={"power_kwp": 45}, battery={"capacity_kwh": 70, "chemistry": "lifepo4"})
    monthly, hourly = (run(merged(document, method=each))["years"]["served_share"][0] for each in ("monthly", "hourly"))
    assert hourly > 0.95 and monthly == pytest.approx(hourly, abs=0.04)


def test_the_hourly_method_speaks_up_only_when_it_would_change_the_verdict():
    def opinion(document):
        study = Study.from_dict(document)
        return [each.code for each in second_opinion(study, evaluate(study))]

    # The monthly method knows no export limit. Hour by hour a night load leaves nearly all the sun unused.
    night = example("roof", demand={"source": "shape", "shape": "night", "daily_kwh": 300})
    assert "hourly_does_not_pay" in opinion(
        merged(night, finance={"export_price_per_kwh": 0.11}, grid={"export_limit_kw": 0})
    )
    assert opinion(example("roof")) == []


def test_a_part_whose_use_grows_falls_due_when_its_life_is_used():
    # Years 1 to 6 use 0.05, 0.1, 0.2, 0.4, 0.8 and 0.8 of a life. Lives end after 4.31 and 5.56 years.
    assert when_worn_out(np.array([0.05, 0.1, 0.2, 0.4, 0.8, 0.8])).due_years == [(4, 5), (5, 6)]
    assert when_worn_out(np.full(25, 1 / 10)).due_years == [(10, 10), (20, 20)]
    assert when_worn_out(np.full(25, 1 / 14.7)).due_years == [(14, 15)]
    assert when_worn_out(np.full(25, 1 / 30)).due_years == []
