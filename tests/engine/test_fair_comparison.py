"""The project and its base case each bear their own costs, and no others. The expected values are worked by hand."""

import json

import pytest
from pytest import approx

from engine import Study
from engine.economics import quote_for
from engine.programme import run_programme
from tests.studies import ROOT, example, merged, plain, run, warned

SITE = {"latitude_deg": 10, "ghi_kwh_m2_d": [6] * 12, "air_temp_c": [25] * 12}
WELL = plain(
    {
        "application": "pumping",
        "site": SITE,
        "array": {"power_kwp": 20},
        "water_uses": [{"quantity": 1, "litres_per_day": 30_000}],
        "pump": {"suction_head_m": 40, "friction": None},
        "base_case": {"kind": "engine_pump", "fuel_price": 1, "fuel_per_kwh": 0.5, "pump_efficiency": 0.5},
        "finance": {"energy_price_per_kwh": 0.3},
    }
)
DUTY_POINT = {"kind": "centrifugal", "duty_flow_m3_h": 10, "duty_head_m": 50, "efficiency": 0.5}


@pytest.mark.parametrize("per", ["item", "array_kwp", "battery_kwh"])
def test_a_cost_that_never_falls_due_earns_no_salvage(per):
    house = example("house")
    never = {"unit_cost": 500, "per": per, "every_years": 40}
    with_it = merged(house, costs={"periodic": [*house["costs"]["periodic"], never]})
    assert run(with_it)["finance"]["npv"] == approx(run(house)["finance"]["npv"])


@pytest.mark.parametrize(("paid", "salvage"), [(0, 0), (100, 500), (900, 1500)])
def test_a_battery_that_outlasts_the_project_is_worth_no_more_than_was_paid(paid, salvage):
    costs = {
        "initial": [{"unit_cost": paid, "per": "battery_kwh"}],
        "periodic": [{"unit_cost": 300, "per": "battery_kwh", "every_years": None}],
        "salvage": True,
    }
    battery = {"capacity_kwh": 10, "calendar_life_years": 20, "cycle_life": 1e6}
    results = run(example("clinic", costs=costs, battery=battery, finance={"life_years": 10, "debt_ratio": 0}))
    assert results["costs"]["salvage_value"] == approx(salvage)


def test_a_base_case_that_is_neither_bought_nor_replaced_has_no_salvage():
    study = merged(WELL, costs={"salvage": True}, base_case={"replacement_years": 40})
    with_price = merged(study, base_case={"replacement_cost": 9000})
    assert run(with_price)["finance"]["npv"] == approx(run(study)["finance"]["npv"])


@pytest.mark.parametrize("method", ["monthly", "hourly"])
@pytest.mark.parametrize("bore_mm", [32, 90])
def test_todays_pump_is_not_charged_for_the_projects_pipe(method, bore_mm):
    results = run(merged(WELL, method=method, pump={"pipe_length_m": 300, "pipe_bore_mm": bore_mm}))
    # A cubic metre through 40 m is 0.109 kWh, which takes 0.218 at the shaft and 0.109 L.
    assert results["finance"]["base_fuel"] == approx(0.109 * results["energy"]["year"]["water_m3"])


@pytest.mark.parametrize("kind", ["engine_pump", "energy_price"])
@pytest.mark.parametrize("pump", [{}, DUTY_POINT])
def test_a_narrower_pipe_never_raises_the_npv(kind, pump):
    study = merged(WELL, method="hourly", base_case={"kind": kind}, pump=pump | {"pipe_length_m": 300})
    wide, narrow = (run(merged(study, pump={"pipe_bore_mm": bore}))["finance"]["npv"] for bore in (90, 40))
    assert narrow <= wide * (1 + 1e-9)


@pytest.mark.parametrize("solar_efficiency", [0.4, 0.7])
def test_a_pump_on_the_grid_has_its_own_efficiency_and_upkeep(solar_efficiency):
    base = {"kind": "electric_pump", "pump_efficiency": 0.25, "annual_cost": 100}
    study = merged(
        WELL,
        base_case=base,
        pump={"friction": 0, "efficiency": solar_efficiency},
        finance={"inflation": 0, "energy_escalation": 0},
        costs={"initial": [{"unit_cost": 9000}]},
    )
    finance = run(study)["finance"]
    # A cubic metre through 40 m is 0.109 kWh, which takes 0.436 at the meter.
    assert finance["cash_flows"][1] == approx(30 * 365 * 0.436 * 0.3 + 100)
    at_break_even = merged(study, finance={"energy_price_per_kwh": finance["break_even_import_price"]})
    assert run(at_break_even)["finance"]["npv"] == approx(0, abs=1e-6)


def test_a_described_pipe_takes_the_place_of_the_usual_friction():
    assert run(WELL)["demand"]["dynamic_head_m"] == approx(44)
    # 10.67 × 300 × (5 ÷ 3,600 ÷ 140)^1.852 ÷ 0.05^4.87 = 3.76 m.
    piped = merged(WELL, pump={"pipe_length_m": 300})
    assert run(piped)["demand"]["dynamic_head_m"] == approx(43.76, abs=0.01)
    assert run(merged(piped, pump={"friction": 0.05}))["demand"]["dynamic_head_m"] == approx(45.76, abs=0.01)


def test_a_pump_held_to_its_well_shows_the_efficiency_at_that_flow():
    # Its one speed is throttled to half the flow: 5 m³/h through 40 m is 0.545 kW, for 2 kW.
    table = [{"head_m": head, "power_kw": 2, "flow_m3_h": flow} for head, flow in ((30, 11), (50, 9))]
    held = merged(WELL, pump={"curve": table, "friction": 0, "well_yield_m3_h": 5})
    assert run(held)["water"]["pump_efficiency"] == approx(0.2725)
    typical = run(merged(WELL, pump={"kind": "centrifugal", "power_kw": 5, "well_yield_m3_h": 3, "friction": 0}))
    assert typical["water"]["pump_efficiency"] == approx(0.327 / typical["water"]["full_kw"])
    assert typical["water"]["pump_efficiency"] < 0.3


GENSET_ROWS = {
    "initial": [{"unit_cost": 800, "per": "genset_kw"}, {"unit_cost": 900, "per": "array_kwp"}],
    "annual": [{"unit_cost": 0.5, "per": "genset_hours"}, {"unit_cost": 10, "per": "genset_kw"}],
    "periodic": [
        {"unit_cost": 800, "per": "genset_kw", "every_years": None},
        {"unit_cost": 50, "per": "genset_kw", "every_years": 3},
    ],
    "salvage": True,
}
OWNED = {"is_owned": True, "power_kw": 12, "bus": "ac", "fuel_per_kwh": 0.3, "no_load_fuel": 0.25, "life_hours": 20_000}
LODGE = plain(
    {
        "application": "off_grid",
        "site": SITE,
        "demand": {"source": "shape", "shape": "level", "daily_kwh": 96},
        "array": {"power_kwp": 0},
        "battery": {"capacity_kwh": 0},
        "genset": OWNED | {"fuel_price": None},
        "costs": GENSET_ROWS,
        # All but the kind and the fuel's price describe another machine.
        "base_case": {"kind": "genset", "fuel_price": 1.2, "power_kw": 5, "initial_cost": 7, "replacement_cost": 9},
    }
)


@pytest.mark.parametrize("method", ["monthly", "hourly"])
@pytest.mark.parametrize("base", [{}, {"power_kw": None}, {"fuel": "lpg"}])
def test_a_project_that_only_keeps_the_sites_genset_changes_nothing(method, base):
    finance = run(merged(LODGE, method=method, base_case=base, genset={"fuel_price": 1.1}))["finance"]
    # 4 kW from 12 kW burns 0.3 × (4 + 0.25 × 8) = 1.8 L an hour.
    assert finance["base_fuel"] == approx(1.8 * 8760)
    assert finance["cash_flows"] == approx([0] * 26, abs=1e-6)
    assert finance["life_cycle_cost"] == approx(finance["base_life_cycle_cost"])


def test_each_site_of_a_programme_keeps_its_own_genset():
    costs = {"initial": [*GENSET_ROWS["initial"], {"unit_cost": 300, "per": "battery_kwh"}]}
    sites = [
        {"place": "Kano, Nigeria", "daily_kwh": 192},
        {"place": "Kano, Nigeria", "daily_kwh": 48, "design": "Small"},
    ]
    programme = {"sites": sites, "designs": [{"name": "Small", "array_kwp": 8, "battery_kwh": 20}]}
    study = Study.from_dict(merged(LODGE, costs=costs, programme=programme, finance={"life_years": 5}))
    assert [site["outcome"]["sizes"]["genset_kw"] for site in run_programme(study)["sites"]] == approx([24, 12])


def test_on_grid_the_sites_own_genset_is_no_part_of_the_cost_of_energy():
    shop = merged(
        LODGE,
        application="on_grid",
        method="hourly",
        array={"power_kwp": 2},
        battery={"enabled": False},
        grid={"outages": [{"start_hour": 19, "hours": 3}]},
        finance={"discount_rate": 0, "energy_price_per_kwh": 0.2},
    )
    results = run(shop)
    assert results["energy"]["year"]["fuel"] == approx(1.8 * 3 * 365)
    assert results["finance"]["lcoe"] == approx(1800 / (25 * results["energy"]["year"]["delivered_kwh"]))
    assert results["finance"]["base_unit_cost"] == approx(0.2)


@pytest.mark.parametrize(
    ("quote", "row", "amount"),
    [
        ({"unit_cost": 500, "per": "battery_kwh"}, {"price_of": "bank ", "price_share": 0.8}, 4000),
        ({"unit_cost": 3500, "quantity": 2}, {"price_of": "Bank"}, 7000),
        ({"unit_cost": 500, "per": "battery_kwh"}, {"price_of": "Its old name"}, 5000),
        ({"unit_cost": 500, "per": "battery_kwh"}, {"price_of": "Bank", "price_share": 0.8, "unit_cost": 200}, 2000),
        ({"unit_cost": 3500}, {"price_of": "Its old name"}, 0),
    ],
)
def test_a_replacement_follows_its_quote_until_it_has_a_price_of_its_own(quote, row, amount):
    costs = {"initial": [{"name": "Bank"} | quote], "periodic": [{"per": "battery_kwh", "every_years": 10} | row]}
    results = run(merged(LODGE, costs=costs, battery={"capacity_kwh": 10}))
    assert results["costs"]["periodic"][0]["amount"] == approx(amount)
    assert results["finance"]["table"]["periodic"][10] == approx(amount)
    assert bool(warned(results, "costs.periodic.0.price_of")) == (not amount)


@pytest.mark.parametrize("path", sorted((ROOT / "fixtures").glob("[es]*/*.json")), ids=lambda path: path.stem)
def test_every_sample_replacement_follows_a_quote(path):
    document = json.loads(path.read_text("utf-8"))
    document.pop("guesses", None)  # a starter lists them beside its study
    study = Study.from_dict({"site": SITE} | document)
    for row in study.costs.periodic:
        if not (row.per == "genset_kw" and study.owns_genset):
            assert row.unit_cost is None and study.costs.initial[quote_for(study, row)].name == row.price_of


@pytest.mark.parametrize(("load_factor", "peak_kw"), [(1, 4), (0.8, 5), (0.1, 96 * 11 / 127)])
def test_a_shape_is_flattened_to_a_stated_load_factor(load_factor, peak_kw):
    demand = run(merged(LODGE, demand={"shape": "household", "load_factor": load_factor}))["demand"]
    assert (demand["load_kwh_d"], demand["peak_ac_kw"]) == approx((96, peak_kw))


@pytest.mark.parametrize(
    ("is_down", "grid"),
    [
        (lambda day, hour: hour in (18, 19), {"outages": [{"start_hour": 18, "hours": 2}]}),
        (lambda day, hour: hour // 2 == day % 11, {"outages": [{"start_hour": 18, "hours": 2}]}),
        (lambda day, hour: hour // 2 == day % 11, {"random_outages": 365, "random_outage_hours": 2}),
    ],
    ids=["on schedule", "rotating", "at random"],
)
def test_cuts_that_a_meter_recorded_are_taken_off_once(is_down, grid):
    meter = [0.0 if is_down(day, hour) else 10.0 for day in range(365) for hour in range(24)]
    shop = {"site": SITE, "method": "hourly", "demand": {"source": "series"}, "series": {"load": {"power_kw": meter}}}
    results = run(plain(shop | {"grid": grid, "finance": {"energy_price_per_kwh": 1, "life_years": 1}}))
    assert results["energy"]["year"]["load_kwh"] == approx(87_600)
    assert results["bill"]["year"]["without"] == approx(sum(meter))


def test_the_hours_and_days_in_which_a_site_is_shut_are_no_cuts():
    meter = [10.0 * (8 <= hour < 18 and day % 30 > 0) for day in range(365) for hour in range(24)]
    shop = {"site": SITE, "method": "hourly", "demand": {"source": "series"}, "series": {"load": {"power_kw": meter}}}
    grid = {"random_outages": 100, "outages": [{"start_hour": 10, "hours": 2}]}
    assert run(plain(shop | {"grid": grid}))["energy"]["year"]["load_kwh"] == approx(sum(meter))


@pytest.mark.parametrize("azimuth_deg", [0, 70])
def test_an_upright_row_with_like_faces_is_the_same_whichever_is_the_front(azimuth_deg):
    fence = {"power_kwp": 1, "slope_deg": 90, "row_shading": True, "bifaciality": 1}
    site = SITE | {"latitude_deg": 30, "ghi_kwh_m2_d": [4] * 12, "horizon_deg": [0, 20, 5, 0]}
    one, other = (
        run(plain({"site": site, "array": fence | {"azimuth_deg": facing}}))["energy"]["year"]["array_kwh"]
        for facing in (azimuth_deg, azimuth_deg + 180)
    )
    assert one == approx(other)


SIX_HOURS = {"array": {"kw_per_kwp": ([0] * 9 + [1] * 6 + [0] * 9) * 365}}
SHOP = plain(
    {
        "site": SITE,
        "method": "hourly",
        "array": {"power_kwp": 10},
        "inverter": {"efficiency": 1},
        "demand": {"source": "shape", "shape": "level", "daily_kwh": 96},
        "finance": {"energy_price_per_kwh": 0.3, "export_price_per_kwh": 0.1, "life_years": 1},
    }
)


@pytest.mark.parametrize(("limit_kw", "sold_kw"), [(None, 10), (3, 3), (0, 0)])
def test_a_plant_that_sells_everything_exports_it_all_within_the_limit(limit_kw, sold_kw):
    results = run(merged(SHOP, series=SIX_HOURS, tariff={"metering": "sell_all"}, grid={"export_limit_kw": limit_kw}))
    year, sold_kwh = results["energy"]["year"], sold_kw * 6 * 365
    assert (year["delivered_kwh"], year["exported_kwh"], year["imported_kwh"]) == approx((sold_kwh, sold_kwh, 96 * 365))
    assert results["finance"]["first_year_savings"] == approx(0.1 * sold_kwh)


def test_the_monthly_method_pays_exports_their_own_price():
    monthly, hourly = (run(merged(SHOP, method=method)) for method in ("monthly", "hourly"))
    year = monthly["energy"]["year"]
    used_kwh = year["delivered_kwh"] - year["exported_kwh"]
    assert monthly["finance"]["first_year_savings"] == approx(0.3 * used_kwh + 0.1 * year["exported_kwh"])
    assert used_kwh + year["imported_kwh"] == approx(96 * 365)
    assert monthly["energy"]["year"]["solar_share"] == approx(hourly["energy"]["year"]["solar_share"], abs=0.02)
    plant = run(merged(SHOP, method="monthly", demand={"source": "appliances", "daily_kwh": 0}))
    assert plant["finance"]["first_year_savings"] == approx(0.1 * plant["energy"]["year"]["delivered_kwh"])


@pytest.mark.parametrize(("export", "own", "paid"), [(0.1, None, 0.1), (0.1, 0, 0), (0.1, 0.02, 0.02), (None, None, 0)])
def test_net_metering_pays_what_it_cannot_credit_the_price_of_exports(export, own, paid):
    tariff = {"metering": "net_metering", "surplus_price_per_kwh": own}
    study = merged(
        SHOP, series=SIX_HOURS, array={"power_kwp": 20}, tariff=tariff, finance={"export_price_per_kwh": export}
    )
    # It makes 120 kWh a day, for a load of 96.
    assert run(study)["finance"]["first_year_savings"] == approx(365 * (96 * 0.3 + 24 * paid))
