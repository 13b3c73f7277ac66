import json

import numpy as np
import pvlib
import pytest

from engine import Study, evaluate, read_climate
from engine.model import Model
from engine.months import MONTH_DAYS, each_hour, month_sums
from engine.search.years import spread
from engine.solar import sun
from engine.solar.mounting import Mounting, face
from engine.solar.sky import glass_transmittance
from tests.engine.plants import check_balances, hourly_study
from tests.engine.slow_simulation import slow_years
from tests.studies import SHARED, case, example, merged, needs_shared, plain, run, warned


def model_of(document):
    return Model(Study.from_dict(document))


def hours_of(document):
    return evaluate(Study.from_dict(document)).hours()


@pytest.mark.parametrize("seed", range(80))
def test_energy_balances_in_every_hour(seed):
    document = hourly_study(seed, extreme=seed % 3 == 0)
    check_balances(document)
    model, year = model_of(document), hours_of(document)
    hours, capacity_kwh = year.account, each_hour(model.simulation(model.plant).capacity_kwh)
    tolerance = 1e-8 * max(hours.array_kwh.max(), hours.load_kwh.max(), capacity_kwh.max(), 1)
    uses = hours.delivered_kwh + hours.conversion_loss_kwh + hours.battery_loss_kwh + hours.spilled_kwh
    met = hours.delivered_kwh - hours.exported_kwh + hours.genset_kwh + hours.unmet_kwh + hours.imported_kwh
    assert np.abs(uses - hours.array_kwh).max() < tolerance and np.abs(met - hours.load_kwh).max() < tolerance
    assert (year.from_genset_kw + year.genset_dumped_kwh <= year.genset_made_kwh + tolerance).all()
    assert year.fill.min() >= -1e-9
    # The year has 53 Mondays, and a month's load follows its own weekdays.
    assert month_sums(hours.load_kwh) == pytest.approx(model.needs.load_kwh_d * MONTH_DAYS, rel=0.17)
    assert month_sums(model.sky.ghi) / MONTH_DAYS == pytest.approx(document["site"]["ghi_kwh_m2_d"])
    assert month_sums(model.sky.air_temp_c) / MONTH_DAYS / 24 == pytest.approx(document["site"]["air_temp_c"])


@pytest.mark.parametrize("seed", range(24))
def test_a_plain_slow_simulation_agrees_in_every_year(seed):
    document = merged(
        hourly_study(seed, "hybrid" if seed % 4 else "stand_alone"),
        demand={"growth": 0.07},
        battery={"fade": 0.3, "calendar_life_years": 2, "cycle_life": 1e6},
        finance={"life_years": 3, "debt_term_years": 1},
    )
    years = run(document)["years"]
    # A fade of 30% over a life of two years.
    slow = slow_years(model_of(document), capacities=[1, 0.85, 1])
    for name, values in slow.items():
        assert years[name] == pytest.approx(values, rel=1e-6, abs=1e-5), name


def test_outages_by_hand():
    # No storage, and a load from 22:00 to 02:00: every night is one outage of four hours.
    load = {"current": "dc", "power_w": 100, "hours_per_day": 4, "start_hour": 22}
    results = run(case("neuquen-homer", genset=None, battery={"capacity_ah": 0}, loads=[load]))
    hourly = results["hourly"]
    assert (hourly["hours_without"], hourly["days_without"], hourly["longest_outage_h"]) == (1460, 365, 4)
    assert (hourly["loss_of_load_probability"], results["energy"]["year"]["unmet_kwh"]) == pytest.approx((1 / 6, 146))
    assert run(case("neuquen-homer", battery={"capacity_ah": 0}, loads=[load]))["hourly"]["genset_starts"] == 365


def test_a_load_with_no_start_runs_from_sunset():
    load = {"current": "dc", "correlation": "negative", "power_w": 100, "hours_per_day": 2}
    days = model_of(case("neuquen-homer", loads=[load])).demand.dc_kw.reshape(365, 24)
    # At 39° S the sun sets at 16:39 solar time in June and 19:21 in December.
    assert (np.flatnonzero(days[171]).tolist(), np.flatnonzero(days[354]).tolist()) == ([17, 18], [19, 20])


def test_battery_life_sets_the_replacement():
    # 0.96 kWh a night from 1.2 kWh at 80% depth is up to 365 cycles a year, so 1,200 cycles last 3.3 years.
    load = {"current": "dc", "power_w": 240, "hours_per_day": 4, "start_hour": 22}
    battery = {"chemistry": "ideal", "capacity_ah": 50, "max_depth_of_discharge": 0.8, "cycle_life": 1200}
    costs = {"periodic": [{"unit_cost": 1, "every_years": None}]}
    results = run(
        case("neuquen-homer", genset=None, array={"power_kwp": 50}, battery=battery, loads=[load], costs=costs)
    )
    assert results["battery"]["life_years"] == pytest.approx(1200 / 365)
    assert np.flatnonzero(results["finance"]["cash_flows"]).tolist() == [3, 6, 9, 12, 15, 18, 21, 24]


def test_self_consumption_export_and_clipping_each_at_its_price():
    document = case(
        "neuquen-on-grid",
        method="hourly",
        grid={"absorption": 1},
        inverter={"power_kw": 0.5},
        demand={"source": "shape", "shape": "level", "daily_kwh": 4.8},
        finance={"energy_price_per_kwh": 0.3, "export_price_per_kwh": 0.05},
    )
    ac_kw = np.minimum(0.9 * model_of(document).array_hours.output_kw, 0.5)
    on_site, results = np.minimum(ac_kw, 0.2).sum(), run(document)
    assert results["finance"]["cash_flows"][1] == pytest.approx(0.3 * on_site + 0.05 * (ac_kw.sum() - on_site))
    with_battery = run(merged(document, battery={"enabled": True, "capacity_ah": 50}))
    assert with_battery["hourly"]["self_consumption"] > results["hourly"]["self_consumption"] + 0.2


def test_a_tank_and_the_pumps_rating():
    small, large = (run(example("pump", method="hourly", pump={"tank_m3": m3}))["hourly"] for m3 in (0, 500))
    assert (small["days_without"], large["days_without"]) == (365, 0)
    # 0.1 kW × 40% for at most 13 hours a day, at 9.81 × 41 m × 1.1 / 3600 kWh a cubic metre
    weak = run(example("pump", method="hourly", pump={"power_kw": 0.1}))
    assert 0.75 < weak["energy"]["year"]["water_m3"] / (0.04 * 13 * 365 / 0.1229) < 1
    assert "methods_differ" in warned(weak, "hourly.methods")


def test_years_differ_about_the_typical_one():
    document = example("clinic", method="hourly", array={"power_kwp": 1.5})
    typical, found = run(document)["energy"]["year"]["array_kwh"], spread(Study.from_dict(document))["array_kwh"]
    assert 0.9 * typical < found["low"] < 0.98 * typical < found["median"] < 1.02 * typical < found["high"]


def test_glass_and_backtracking_match_pvlib():
    angles = np.arange(0, 90, 5)
    ours = glass_transmittance(np.cos(np.radians(angles)))
    assert ours / ours[0] == pytest.approx(pvlib.iam.physical(angles))
    position = sun.direction(35, np.array(0.2), np.radians(np.arange(-95, 96, 10)))
    zenith, bearing = np.degrees(np.arccos(position.up)), np.degrees(np.arctan2(position.east, position.north))
    theirs = pvlib.tracking.singleaxis(zenith, bearing, 10, 180, max_angle=50, gcr=0.4)
    assert face(Mounting("one_axis", 10, 180, 50, 0.4), position)[0] == pytest.approx(np.cos(np.radians(theirs["aoi"])))


@needs_shared
@pytest.mark.parametrize("name", ["Phoenix", "Brasilia", "Vancouver", "Oslo", "Auckland", "Fairbanks"])
def test_on_a_real_file_the_plane_is_within_one_percent_of_pvlib(name):
    site = json.loads((SHARED / "weather/reference.json").read_text("utf-8"))[name]
    climate = read_climate((SHARED / "weather" / site["file"]).read_bytes())
    # pvlib was run at times to the nearest ten minutes, and five minutes move a west wall by over 1%.
    reference_h = site["longitude_deg"] / 15 + site["sun_shift_min"] / 60
    reference_h -= round(2 * (reference_h - climate.hourly.sun_offset_h)) / 2
    assert climate.hourly.sun_offset_h == pytest.approx(reference_h, abs=5.1 / 60)
    weather = climate.hourly.model_copy(update={"sun_offset_h": reference_h})
    document = {
        "method": "hourly",
        "site": {key: site[key] for key in ("latitude_deg", "ghi_kwh_m2_d", "air_temp_c")},
        "series": {"weather": weather},
    }
    mountings = {
        "fixed_latitude": {},
        "vertical_west": {"slope_deg": 90, "azimuth_deg": 270},
        "one_axis_flat": {"tracking": "one_axis"},
        "two_axis": {"tracking": "two_axis"},
    }
    for mounting, array in mountings.items():
        ours = run(plain(document | {"array": array}))["energy"]["year"]["plane_kwh_m2_d"]
        assert ours == pytest.approx(MONTH_DAYS @ site["plane_kwh_m2_d"][mounting] / 365, rel=0.01), mounting


def test_a_months_genset_energy_comes_from_its_fuel():
    # The genset runs in the rains alone. A litre makes at most 1 ÷ 0.4 kWh, and at most the battery's 14.4 kWh is
    # carried in from the month before.
    sizes = {"array": {"power_kwp": 2}, "battery": {"capacity_kwh": 14.4}}
    genset = {"enabled": True, "fuel_per_kwh": 0.4}
    document = example("clinic", method="hourly", genset=genset, demand={"variation": 0}, **sizes)
    fuel, genset_kwh, load_kwh = (
        np.array(run(document)["energy"]["monthly"][key]) for key in ("fuel", "genset_kwh", "load_kwh")
    )
    idle = (fuel == 0) & (np.roll(fuel, 1) == 0)
    assert fuel.any() and (genset_kwh <= fuel / 0.4 + 14.4).all()
    assert idle.any() and (genset_kwh < 0.001 * load_kwh)[idle].all()
    dry_season = run(merged(document, site={"month_used": [1] * 3 + [0] * 9}))["energy"]["year"]
    assert (dry_season["fuel"], dry_season["genset_kwh"]) == pytest.approx((0, 0), abs=0.01)


def test_dumped_genset_energy_by_hand():
    # With no array or battery, a 10 kW genset held at 30% makes 3 kW all year for a load of 0.95 kW, which is
    # 1 kW before a charger of 95%.
    load = {"current": "dc", "correlation": "zero", "power_w": 950}
    genset = {"power_kw": 10, "min_load": 0.3, "charger_efficiency": 0.95}
    results = run(
        case("neuquen-homer", array={"power_kwp": 0}, battery={"capacity_ah": 0}, loads=[load], genset=genset)
    )
    assert (results["hourly"]["genset_made_kwh"], results["hourly"]["genset_dumped_kwh"]) == pytest.approx(
        (26_280, 17_520)
    )
    assert warned(results)["genset_dumps"]["share"] == pytest.approx(2 / 3, abs=0.005)


def test_the_hardest_week_is_in_use_and_burns_the_most():
    year = hours_of(example("hybrid", method="hourly"))
    weekly_fuel = year.account.fuel[: 52 * 168].reshape(52, 168).sum(axis=1)
    assert weekly_fuel[year.hardest_week] == weekly_fuel.max()
    only_march = example("clinic", method="hourly", site={"month_used": [0, 0, 1] + [0] * 9})
    assert 59 <= 7 * hours_of(only_march).hardest_week <= 90 - 7


def test_the_hardest_week_of_a_pump_that_is_never_short_has_crops_to_water():
    crops = [{"kind": "vegetables", "area_ha": 0.2, "planting_month": 5}]  # 100 days, far from the dullest week
    year = hours_of(example("irrigation", method="hourly", crops=crops))
    assert year.account.unmet_kwh.sum() == pytest.approx(0, abs=1e-6) and 120 <= 7 * year.hardest_week <= 243


def test_loads_that_fall_at_sunset_by_default_are_pointed_out():
    loads = [{"power_w": 300, "hours_per_day": 3}, {"power_w": 100, "hours_per_day": 1, "start_hour": 9}]
    assert warned(run(example("clinic", method="hourly", loads=loads)), "loads")["untimed_loads"][
        "share"
    ] == pytest.approx(0.9, abs=0.005)
    assert not warned(run(example("clinic", method="hourly")), "loads")
