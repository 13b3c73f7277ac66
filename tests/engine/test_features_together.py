"""Where two features meet. The site is that of test_behind_the_meter.py, and the expected values are worked by hand."""

import pytest
from pytest import approx

from engine import Study, analyse_risk, evaluate, optimise
from engine.model import Model
from engine.programme.site_study import at_place, built_in_climate, template_of, with_demand, with_design
from engine.search import without_cuts
from engine.search.scoring import scores, three_years
from engine.study import converted
from engine.world import place_at
from tests.engine.grid_sites import BACKUP, DEAR_EVENINGS, EVENINGS, IDEAL, OWNED, site
from tests.studies import example, merged, run, warned

NEW_GENSET = {"unit_cost": 100, "per": "genset_kw", "every_years": None}
VILLAGE = {"demand": {"source": "customers", "line_losses": 0.2}, "customers": [{"count": 10, "daily_kwh": 2}]}


@pytest.mark.parametrize(
    ("cut_years", "salvage", "bought"),
    [
        (None, False, [0, 2000, 0, 2000, 0, 2000, 0]),
        (3, False, [0, 2000, 0, 0, 0, 0, 0]),
        (2, False, [0] * 7),
        (3, True, [0, 2000, 0, 0, 0, 0, -1000]),  # half of the second one's life is left
    ],
)
def test_a_genset_is_replaced_only_while_there_are_cuts(cut_years, salvage, bought):
    document = site(
        grid=EVENINGS | {"outage_years": cut_years},
        genset=OWNED | {"fuel_price": 0},
        costs={"periodic": [NEW_GENSET], "salvage": salvage},
        finance={"life_years": 7},
    )
    results = run(document)
    assert results["finance"]["table"]["avoided_upkeep"][1:] == approx(bought)
    # The project keeps the same genset and changes nothing, so it pays just what it spares.
    assert results["finance"]["cash_flows"] == approx([0] * 8, abs=1e-6) and not warned(results, "costs.salvage")


def test_only_the_life_that_the_project_spares_todays_genset_is_shown_as_salvage():
    """One year of cuts uses half of the genset's life today, and none with the battery."""
    document = site(
        grid=EVENINGS | {"outage_years": 1},
        genset=OWNED,
        battery=BACKUP,
        costs={"periodic": [NEW_GENSET], "salvage": True},
        finance={"life_years": 3, "inflation": 0.1},
    )
    table = run(document)["finance"]["table"]
    assert list(table["avoided_costs"][2:]) == [0, 0]
    assert table["net_salvage"] == approx([0, 0, 0, 1000 * 1.1**3])


def test_a_base_cases_salvage_is_not_shown_as_upkeep():
    """Its engine of 1,000 is replaced in year 4, and has half of its life left in year 6."""
    base = {"replacement_cost": 1000, "replacement_years": 4, "annual_cost": 0}
    finance = {"life_years": 6, "inflation": 0, "debt_ratio": 0}
    results = run(example("pump", base_case=base, costs={"periodic": [], "salvage": True}, finance=finance))
    table, served = results["finance"]["table"], results["years"]["served_share"]
    assert table["avoided_costs"] == approx([0, 0, 0, 0, 1000 * served[3], 0, 0])
    assert table["net_salvage"][6] == approx(-500 * served[5])


def test_with_no_cuts_the_load_that_the_bills_left_out_is_kept():
    """A level load billed 200 kWh a day through four hours of cuts uses 240, and is billed for that once they end."""
    bills = {"annual_kwh": 200 * 365, "building": "level"}
    study = Study.from_dict(site(grid=EVENINGS, demand={"source": "bills"}, bills=bills))
    results = evaluate(without_cuts(study))
    assert results.power_cuts is None and results.energy.year.load_kwh == approx(evaluate(study).energy.year.load_kwh)
    assert results.energy.year.load_kwh == approx(240 * 365, rel=1e-3)


def test_dearer_upkeep_is_dearer_for_todays_genset_too():
    costs = {"annual": [{"unit_cost": 2, "per": "genset_hours"}], "periodic": [NEW_GENSET]}

    def swing(**sections):
        tornado = analyse_risk(Study.from_dict(site(grid=EVENINGS, genset=OWNED, costs=costs, **sections)))["tornado"]
        return next(bar["high"] - bar["low"] for bar in tornado if bar["input"] == "annual_cost")

    assert swing() == approx(0, abs=1e-6)
    # A battery spares 5,840 hours at 2 and one new genset, and the range is 20% either way.
    assert swing(battery=BACKUP) == approx(0.4 * 13_680)


def test_the_break_even_price_is_not_spread_over_what_the_genset_serves():
    # 10 kWp spare 21,900 kWh in each of four years.
    document = site(grid=EVENINGS, genset=OWNED, array={"power_kwp": 10}, costs={"initial": [{"unit_cost": 8760}]})
    assert run(document)["finance"]["break_even_price"] == approx(0.1)


def test_the_screen_sees_the_cuts_end():
    document = site(grid=EVENINGS | {"outage_years": 3, "lost_load_per_kwh": 3}, battery=BACKUP)
    model = Model(Study.from_dict(merged(document, finance={"life_years": 8})))
    # 14,600 kWh a year are regained at 3 and bought at 0.2. The screen starts year 8 with an empty battery, whose
    # charge costs 8, and reads off years 5 to 7 with a quarter, a half and three quarters of that.
    assert scores(model, [model.sizes], three_years)[0].npv == approx(3 * 14_600 * 2.8 - 20)


def test_a_tariff_bills_a_growing_load_between_the_cuts_in_the_months_used():
    document = site(
        site={"month_used": [0.5] + [0] * 11},
        grid=EVENINGS | {"outage_years": 1},
        demand={"growth": 0.1},
        tariff=DEAR_EVENINGS | {"demand_rates": [{"price": 7}]},
        finance={"life_years": 2},
    )
    # Half of January. The cut takes 18:00 to 22:00, and with it three of the four dear hours.
    first, second = 15.5 * 10 * (19 * 0.2 + 0.5) + 70, 15.5 * 11 * (20 * 0.2 + 4 * 0.5) + 77
    assert run(document)["bill"]["by_year"]["without"] == approx([0, first, second])


@pytest.mark.parametrize("kind", ["grid_extension", "energy_price"])
def test_the_grid_would_bear_the_line_losses_whatever_the_base_case(kind):
    document = site(application="off_grid", **VILLAGE, array={"power_kwp": 100}, battery=IDEAL | {"capacity_kwh": 100})
    base_case = {"kind": kind, "line_cost_per_km": 1000, "grid_price_per_kwh": 0.2}
    results = run(merged(document, base_case=base_case, costs={"initial": [{"unit_cost": 10_000}]}))
    # 25 kWh a day for four years cost 7,300, which leaves 2,700 for the line.
    assert results["finance"]["grid_break_even_km"] == approx(2.7)


def test_a_base_case_that_the_demand_outgrows_is_pointed_out():
    document = site(application="off_grid", base_case={"kind": "genset", "power_kw": 10}, demand={"growth": 0.1})
    # 10 kW of 13.31.
    assert warned(run(document), "base_case.power_kw")["base_genset_short"] == approx(
        {"year": 4, "unmet": 0.25}, abs=0.005
    )


def test_bills_in_a_month_that_is_partly_used_are_pointed_out():
    document = site(demand={"source": "bills"}, bills={"energy_kwh": [1000] * 12})
    assert warned(run(merged(document, site={"month_used": [0.5] + [1] * 11})), "site.month_used")[
        "billed_month_cut_short"
    ] == {"months": [1]}
    assert not warned(run(document), "site.month_used")


def test_an_expansion_must_fit_on_the_roof():
    array = {"power_kwp": 15, "roof_area_m2": 100, "efficiency": 0.2}
    results = run(site(application="off_grid", array=array, expansion={"year": 2, "array_kwp": 10}))
    assert warned(results, "array.roof_area_m2")["roof_too_small"] == approx({"room_kwp": 20, "built_kwp": 25})


def test_what_is_built_first_need_only_last_until_the_expansion():
    # 10 kW in the sunny hours grow to 33.75 kW by year 4. From year 2 the expansion carries all the growth.
    document = site(
        [0] * 9 + [10] * 6 + [0] * 9,
        application="off_grid",
        demand={"growth": 0.5},
        expansion={"year": 2, "array_kwp": 30},
        optimiser={"horizon_years": 4, "reliability": 1},
        costs={"initial": [{"unit_cost": 100, "per": "array_kwp"}, {"unit_cost": 100, "per": "battery_kwh"}]},
    )
    assert optimise(Study.from_dict(document))["best"]["sizes"]["array_kwp"] == approx(10, rel=0.02)


@pytest.mark.parametrize("daily_kwh", [1, 20])
def test_a_programmes_arrays_keep_their_shares_when_the_first_is_suggested(daily_kwh):
    # The roof holds 4 kWp, so with no load to match the first array takes 3.
    array = {"power_kwp": None, "roof_area_m2": 20, "efficiency": 0.2, "surface": "pitched_roof"}
    study = Study.from_dict(
        example("roof", array=array, more_arrays=[{"power_kwp": 1}], demand={"source": "shape", "daily_kwh": 5})
    )
    at_a_site = with_design(with_demand(template_of(study), daily_kwh), {"array_kwp": 8})
    assert Model(at_a_site).powers_kwp == approx([6, 2])


def test_each_array_that_faces_the_equator_turns_when_a_programme_crosses_it():
    more = [{"power_kwp": 1, "azimuth_deg": 180}, {"power_kwp": 1, "azimuth_deg": 270}, {"power_kwp": 1}]
    study = Study.from_dict(example("clinic", array={"azimuth_deg": 180}, more_arrays=more))
    roof = Model(at_place(template_of(study), place_at(-14, 33.8), built_in_climate(-14, 33.8))).roof
    assert [roof.faces[face].azimuth_deg for face in roof.face_of_array] == [0, 0, 270, 0]


GRID_ONLY = {
    "grid": EVENINGS | {"absorption": 0.5, "export_limit_kw": 0, "connection_kva": 0.1, "outage_years": 1},
    "tariff": DEAR_EVENINGS | {"export_escalation": 0.5},
    "battery": {"dispatch": "lowest_bill", "grid_charging": True, "reserve": 0.5},
}
OFF_GRID_ONLY = {
    "customers": VILLAGE["customers"],
    "demand": {"line_losses": 0.3},
    "expansion": {"year": 2, "array_kwp": 5, "battery_kwh": 5},
    "finance": {"income": "sales", "collection": 0.5},
    "base_case": {"power_kw": 3, "upkeep_per_hour": 9, "life_hours": 100},
}
PUMP_ONLY = {
    "water_uses": [{"litres_per_day": 900}],
    "crops": [{"kind": "maize"}],
    "pump": {"kind": "centrifugal", "discharge_head_m": 30, "power_kw": 2, "tank_m3": 9, "well_yield_m3_h": 1},
}


@pytest.mark.parametrize("method", ["monthly", "hourly"])
@pytest.mark.parametrize(
    ("name", "left_over"),
    [("roof", (OFF_GRID_ONLY, PUMP_ONLY)), ("hybrid", (GRID_ONLY, PUMP_ONLY)), ("pump", (GRID_ONLY, OFF_GRID_ONLY))],
    ids=["on grid", "off grid", "pumping"],
)
def test_inputs_left_from_another_application_change_nothing(name, left_over, method):
    document = example(name, method=method, finance={"life_years": 6, "debt_term_years": 3})
    document = merged(document, battery={"enabled": name == "hybrid"}, tariff={"enabled": True})
    clean, stale = run(document), run(merged(merged(document, **left_over[0]), **left_over[1]))
    assert [stale[key] for key in ("sizes", "energy", "finance")] == [clean[k] for k in ("sizes", "energy", "finance")]


@pytest.mark.parametrize(
    "document",
    [
        example("mini-grid", expansion={"year": 3, "array_kwp": 20}, finance={"life_years": 5, "debt_term_years": 3}),
        site(
            array={"power_kwp": 30},
            grid=EVENINGS | {"lost_load_per_kwh": 2},
            genset=OWNED | {"power_kw": 5},
            battery=IDEAL | {"capacity_kwh": 20},
            tariff=DEAR_EVENINGS | {"demand_rates": [{"price": 7}], "minimum_charge": 1500, "fixed_per_day": 2},
            costs={"periodic": [NEW_GENSET]},
        ),
    ],
    ids=["mini-grid", "tariff and cuts"],
)
def test_another_currency_multiplies_every_cash_flow(document):
    in_another = converted(Study.from_dict(document), "ZAR", 18).to_dict()
    flows = run(document)["finance"]["cash_flows"]
    assert run(in_another)["finance"]["cash_flows"] == approx([18 * each for each in flows])
