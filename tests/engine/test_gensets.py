"""Several gensets, their reserve and `until_sun`, by hand. The sun shines at full power from 09:00 to 15:00."""

import numpy as np
import pytest

from engine import Study, StudyError, evaluate, optimise
from engine.programme.site_study import with_demand, with_design
from engine.search import reserve_cost
from tests.studies import example, merged, plain, run, warned

IDEAL = {"chemistry": "ideal", "efficiency": 1, "controller_efficiency": 1, "max_depth_of_discharge": 1}
ENGINE = {"fuel_per_kwh": 0.3, "no_load_fuel": 0.2, "min_load": 0.3}
SITE = {
    "application": "off_grid",
    "method": "hourly",
    "site": example("roof")["site"],
    "array": {"power_kwp": 0},
    "inverter": {"efficiency": 1, "power_kw": 5000},
    "demand": {"source": "series"},
    "series": {"array": {"kw_per_kwp": ([0] * 9 + [1] * 6 + [0] * 9) * 365}},
    "battery": IDEAL | {"capacity_kwh": 0},
    "genset": ENGINE | {"bus": "ac", "power_kw": 250, "dispatch": "load_following", "charger_efficiency": 1},
    "more_gensets": [{"power_kw": 400}, {"power_kw": 400}],
    "finance": {"life_years": 1},
}
# The small one runs for 12 hours, a large one for 8, and the small with a large one for 4.
STEPS_KW = [200] * 12 + [350] * 8 + [600] * 4
STEPS_FUEL = 365 * 0.3 * (12 * (200 + 0.2 * 50) + 8 * (350 + 0.2 * 50) + 4 * (600 + 0.2 * 50))


def site(day_kw, **sections):
    day_kw = day_kw if isinstance(day_kw, list) else [day_kw] * 24
    return plain(merged(merged(SITE, series={"load": {"power_kw": day_kw * 365}}), **sections))


def each(results, name, case="project"):
    return [line[name] for line in results["gensets"][case]]


def test_the_least_that_carry_the_load_run_and_like_ones_take_turns():
    results = run(site(STEPS_KW))
    assert results["energy"]["year"]["fuel"] == pytest.approx(STEPS_FUEL)
    assert sum(each(results, "fuel")) == pytest.approx(STEPS_FUEL)
    assert each(results, "hours") == pytest.approx([365 * 16, 365 * 6, 365 * 6])
    assert each(results, "starts") == pytest.approx([365, 365 / 2, 365 / 2])
    assert (results["hourly"]["genset_hours"], results["sizes"]["genset_kw"]) == (365 * 28, 1050)


def test_a_larger_genset_runs_where_it_burns_less():
    results = run(site(200, more_gensets=[{"power_kw": 400, "fuel_per_kwh": 0.25, "no_load_fuel": 0.1}]))
    assert each(results, "fuel") == pytest.approx([0, 8760 * 0.25 * (200 + 0.1 * 200)])


def test_what_all_of_them_cannot_carry_goes_unmet():
    assert run(site(1100))["energy"]["year"]["unmet_kwh"] == pytest.approx(8760 * 50)


def test_the_reserve_for_the_load_starts_a_larger_genset_and_has_a_price():
    costs = {"annual": [{"unit_cost": 5, "per": "genset_hours"}]}
    study = Study.from_dict(site(240, genset={"load_reserve": 0.1, "fuel_price": 2}, costs=costs))
    cost = reserve_cost(study)
    assert cost.fuel == pytest.approx(8760 * 0.3 * 0.2 * 150)  # 150 kW more stand idle
    assert (cost.genset_hours, cost.annual_cost) == pytest.approx((0, 2 * cost.fuel))


def test_the_reserve_for_cloud_keeps_a_genset_at_its_minimum_load_and_turns_pv_down():
    year = run(site(350, array={"power_kwp": 300}, genset={"pv_reserve": 1}))["energy"]["year"]
    assert year["delivered_kwh"] == pytest.approx(365 * 6 * (350 - 0.3 * 400))
    assert year["spilled_kwh"] == pytest.approx(365 * 6 * (300 - 230))


@pytest.mark.parametrize(("battery_kw", "hours_a_day"), [(210, 0), (209, 6)])
def test_a_battery_that_can_hold_the_reserve_lets_the_engines_stop(battery_kw, hours_a_day):
    reserve = {"load_reserve": 0.05, "pv_reserve": 1}
    battery = {"capacity_kwh": 1e6, "power_kw": battery_kw}
    results = run(site([0] * 9 + [200] * 6 + [0] * 9, array={"power_kwp": 400}, genset=reserve, battery=battery))
    assert results["hourly"]["genset_hours"] == 365 * hours_a_day


def test_an_inverter_that_just_carries_a_level_load_starts_no_genset_for_the_usual_reserve():
    sizes = {"array": {"power_kwp": 100}, "inverter": {"power_kw": 10}, "battery": {"capacity_kwh": 400}}
    assert run(site(10, genset={"load_reserve": 0.1}, **sizes))["hourly"]["genset_hours"] == 0


def test_a_genset_that_starts_runs_for_its_least_time():
    results = run(site([0] * 5 + [100] + [0] * 18, more_gensets=[], genset={"min_run_hours": 3}))["hourly"]
    assert (results["genset_hours"], results["genset_starts"]) == (3 * 365, 365)
    assert results["genset_dumped_kwh"] == pytest.approx(365 * 2 * 75)


NIGHT = {"array": {"power_kwp": 40}, "battery": {"capacity_kwh": 120}, "more_gensets": []}
UNTIL_SUN = {"power_kw": 100, "dispatch": "until_sun", "min_load": 0}


def test_until_sun_charges_only_what_the_rest_of_the_night_needs():
    """The full battery lasts until 03:00. One hour then makes the 60 kWh that are needed until 09:00."""
    results = run(site(10, genset=UNTIL_SUN | {"min_run_hours": 1}, **NIGHT))
    assert results["energy"]["year"]["fuel"] == pytest.approx(365 * 0.3 * (60 + 0.2 * 40))
    assert (results["hourly"]["genset_starts"], results["energy"]["year"]["spilled_kwh"]) == pytest.approx(
        (365, 365 * 60)
    )
    assert results["gensets"]["stop_charge"][0][3] == pytest.approx(50 / 120)  # at 04:00


def test_until_sun_stops_after_its_least_running_time_even_below_the_charge_to_stop_at():
    """From 03:00, an hour at 30 kW lasts for three. So it runs at 03:00 and 06:00, or for two hours on end."""
    runs = [run(site(10, genset=UNTIL_SUN | {"power_kw": 30, "min_run_hours": hours}, **NIGHT)) for hours in (1, 2)]
    assert [(each["hourly"]["genset_hours"], each["hourly"]["genset_starts"]) for each in runs] == [
        (730, 730),
        (730, 365),
    ]


def test_until_sun_knows_nothing_of_the_order_of_the_days():
    days_kw = np.random.RandomState(0).uniform(5, 15, (365, 24))
    swapped_kw = days_kw[[*range(20), *range(30, 19, -1), *range(31, 365)]]
    document = site(10, genset=UNTIL_SUN, **NIGHT)
    first, second = (
        evaluate(Study.from_dict(merged(document, series={"load": {"power_kw": kw.ravel().tolist()}}))).hours()
        for kw in (days_kw, swapped_kw)
    )
    assert first.genset_made_kwh[: 20 * 24] == pytest.approx(second.genset_made_kwh[: 20 * 24])
    assert first.genset_made_kwh[: 20 * 24].any()


COSTS = {
    "initial": [{"unit_cost": 100, "per": "genset_kw"}],
    "periodic": [{"unit_cost": 100, "per": "genset_kw", "every_years": None}],
    "salvage": True,
}
WORN = {"genset": {"life_hours": 4 * 365 * 16}, "costs": COSTS, "finance": {"life_years": 6}}


def test_each_is_replaced_and_salvaged_by_its_own_hours():
    """The small one lasts 4 years, and ends half worn. The large ones use 6 × 6 / 64 of their lives."""
    results = run(site(STEPS_KW, **WORN))
    assert results["costs"]["initial_total"] == 105_000
    assert results["years"]["running_cost"] == pytest.approx([0, 0, 0, 25_000, 0, 0])
    assert results["costs"]["salvage_value"] == pytest.approx(25_000 / 2 + 80_000 * (1 - 36 / 64))
    assert each(results, "life_years") == [pytest.approx(4), None, None]


OWN_BASE = ENGINE | {"power_kw": 250, "more_gensets": SITE["more_gensets"], "life_hours": 4 * 365 * 16}


@pytest.mark.parametrize(
    "sections",
    [
        {"genset": {"is_owned": True, "fuel_price": 1}, "base_case": {"kind": "genset"}},
        {
            "genset": {"fuel_price": 1},
            "base_case": OWN_BASE
            | {"kind": "genset", "fuel_price": 1, "initial_cost": 105_000, "replacement_cost": 105_000},
        },
    ],
)
def test_a_project_that_is_only_the_base_cases_gensets_gains_nothing(sections):
    results = run(merged(site(STEPS_KW, **WORN), **sections))
    assert results["finance"]["base_fuel"] == pytest.approx(STEPS_FUEL)
    assert results["finance"]["npv"] == pytest.approx(0, abs=1e-3)
    assert each(results, "hours", "base") == each(results, "hours")


def test_they_serve_in_power_cuts():
    cuts = {"outages": [{"start_hour": 19, "hours": 2}]}  # an hour of 350 kW, and one of 600
    results = run(site(STEPS_KW, application="on_grid", grid=cuts, genset={"is_owned": True}))
    assert results["power_cuts"]["today"]["fuel"] == pytest.approx(365 * 0.3 * (360 + 610))
    assert each(results, "hours") == each(results, "hours", "base") == pytest.approx([365, 365, 365])


def test_the_monthly_method_takes_them_as_one_and_says_so():
    several = run(site(STEPS_KW, method="monthly", genset={"dispatch": "until_sun"}))
    one = run(site(STEPS_KW, method="monthly", more_gensets=[], genset={"power_kw": 1050}))
    assert several["energy"]["year"]["fuel"] == one["energy"]["year"]["fuel"]
    assert warned(several)["monthly_method_ignores"]["inputs"] == ["the_until_sun_rule", "the_several_gensets"]


def test_a_genset_with_no_size_yet_changes_nothing_and_a_ninth_is_refused():
    results = run(site(STEPS_KW, more_gensets=[*SITE["more_gensets"], {}]))
    assert results["energy"]["year"]["fuel"] == pytest.approx(STEPS_FUEL)
    with pytest.raises(StudyError) as refused:
        run(site(10, more_gensets=[{"power_kw": 1}] * 8))
    assert refused.value.problems[0].key == "more_gensets"


def test_the_optimiser_chooses_the_dispatch_unless_told_not_to():
    study = Study.from_dict(example("hybrid", finance={"life_years": 10}))
    free, held = optimise(study)["best"], optimise(study.with_inputs({"optimiser.chooses_dispatch": False}))["best"]
    assert free["inputs"]["genset.dispatch"] != study.genset.dispatch and "genset.dispatch" not in held["inputs"]
    assert free["life_cycle_cost"] < held["life_cycle_cost"]


def test_a_programme_scales_all_of_them_together():
    study = Study.from_dict(site(100))
    for scaled in (with_demand(study, 2 * 2400), with_design(study, {"genset_kw": 2100})):
        assert [scaled.genset.power_kw, *(row.power_kw for row in scaled.more_gensets)] == pytest.approx(
            [500, 800, 800]
        )
