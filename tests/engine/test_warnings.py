"""Each warning is given for its cause, and not without it."""

import pytest

from tests.engine.grid_sites import site
from tests.studies import example, merged, run, warned

SHORT = {"life_years": 2, "debt_term_years": 1}
ROOF, CLINIC, HYBRID, PUMP = (example(name, finance=SHORT) for name in ("roof", "clinic", "hybrid", "pump"))
PER_KW = {"unit_cost": 500, "per": "genset_kw"}
WEATHER = {"ghi_w_m2": ([0] * 7 + [500] * 10 + [0] * 7) * 365}
CASES = {
    "climate_left_behind": ("site.latitude_deg", CLINIC, {"site": {"climate_latitude_deg": 20}}),
    "too_hot": ("site.air_temp_c", CLINIC, {"site": {"air_temp_c": [40] * 12}}),
    "no_load_series": ("demand.source", CLINIC, {"demand": {"source": "series"}}),
    "no_demand": (
        "demand.source",
        merged(CLINIC, demand={"source": "series"}, series={"load": {"power_kw": [1] * 8760}}),
        {"series": {"load": {"power_kw": [0] * 8760}}},
    ),
    "genset_life_ignored": (
        "genset.life_hours",
        merged(HYBRID, costs={"periodic": []}, genset={"life_hours": None}),
        {"genset": {"life_hours": 9000}},
    ),
    "weather_from_elsewhere": (
        "method",
        site(series={"weather": WEATHER}),
        {"series": {"weather": WEATHER | {"latitude_deg": -80}}},
    ),
    "base_case_is_for_pumping": ("base_case.kind", CLINIC, {"base_case": {"kind": "engine_pump"}}),
    "faces_pole": (
        "more_arrays.0.azimuth_deg",
        merged(CLINIC, site={"latitude_deg": 15}, more_arrays=[{"power_kwp": 1, "slope_deg": 30}]),
        {"more_arrays": [{"power_kwp": 1, "slope_deg": 30, "azimuth_deg": 0}]},
    ),
    "import_stands_for_arrays": ("array.power_kwp", site(), {"more_arrays": [{"power_kwp": 1}]}),
    "genset_never_charges": (
        "genset.set_point",
        merged(HYBRID, method="hourly", genset={"dispatch": "cycle_charging"}),
        {"genset": {"set_point": 0}},
    ),
    "interval_rounded": ("costs.salvage", example("hybrid", method="hourly"), {"costs": {"salvage": False}}),
    "interval_too_long": (
        "costs.periodic.0.every_years",
        example("clinic", costs={"periodic": [{"unit_cost": 300, "per": "battery_kwh", "every_years": 10}]}),
        {"battery": {"calendar_life_years": 4}},
    ),
    "import_ignores_orientation": (
        "array.slope_deg",
        merged(CLINIC, array={"slope_deg": 60}),
        {"series": {"array": {"kw_per_kwp": ([0] * 7 + [0.5] * 10 + [0] * 7) * 365}}},
    ),
    "units_without_sizes": ("costs.initial", ROOF, {"costs": {"initial": [{"unit_cost": 90, "per": "modules"}]}}),
    "rate_makes_energy_free": (
        "tariff.energy_rates.0.price",
        site(tariff={"energy_rates": [{"price": 0.3}]}),
        {"tariff": {"energy_rates": [{"price": 0}]}},
    ),
    "customers_on_grid": ("demand.source", site(), {"demand": {"source": "customers"}}),
    "pump_too_efficient": (
        "pump.curve",
        merged(PUMP, pump={"curve": [{"head_m": 100, "power_kw": 1, "flow_m3_h": 1.5}]}),
        {"pump": {"curve": [{"head_m": 100, "power_kw": 1, "flow_m3_h": 90}]}},
    ),
}
VALUES = {
    # It runs all 8,760 hours, so 15,000 hours are 1.7 years.
    "interval_rounded": {"part": "the_base_genset", "life_years": 1.7, "every_years": 1},
    "interval_too_long": {"part": "the_battery", "life_years": 4, "every_years": 10},
}


@pytest.mark.parametrize("code", CASES)
def test_a_warning_follows_its_cause(code):
    key, document, cause = CASES[code]
    assert code not in warned(run(document), key)
    values = warned(run(merged(document, **cause)), key)[code]
    assert code not in VALUES or values == pytest.approx(VALUES[code], abs=0.05)


def test_a_warning_is_given_in_english_beside_its_data():
    assert run(merged(ROOF, finance={"inflation": 0.4}))["warnings"][0] == {
        "key": "finance.inflation",
        "message": "Unusual: most projects have 0 to 10%",
        "code": "unusual_share",
        "values": {"value": 0.4, "low": 0, "high": 0.1},
    }


@pytest.mark.parametrize(
    "inflation, rate, is_unusual", [(0.28, 0.38, False), (0.28, 0.8, True), (0.025, 0.31, True), (0.4, 0.35, True)]
)
def test_under_high_inflation_a_rate_is_judged_by_what_it_is_above_that(inflation, rate, is_unusual):
    results = run(merged(ROOF, finance={"inflation": inflation, "discount_rate": rate}))
    assert ("unusual_share" in warned(results, "finance.discount_rate")) == is_unusual
