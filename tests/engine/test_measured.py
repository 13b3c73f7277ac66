"""A year later: the metered output against the expected."""

import json

import pytest

from tests.studies import example, merged, run

UNCERTAINTY = {"climate": 0.03, "model": 0.04, "year_to_year": 0.12}
PLANT = example("roof", array={"degradation": 0.01}, risk={"uncertainty": UNCERTAINTY})


def months_of(document):
    return run(document)["energy"]["monthly"]["delivered_kwh"]


def compared(document, **measured):
    results = run(merged(document, measured=measured))
    json.dumps(results, allow_nan=False)
    return results["measured"]


def test_a_whole_year_has_the_years_uncertainty():
    # √(3² + 4² + 12²) = 13%, and 1.645 of those are 21.4%.
    made = months_of(PLANT)
    found = compared(PLANT, energy_kwh=[0.7 * kwh for kwh in made])
    assert [found[name] for name in ("gap", "chance_range", "beyond_chance")] == pytest.approx(
        [-0.3, 0.21385, -0.08615]
    )
    assert found["gap_money"] == pytest.approx(-0.3 * run(PLANT)["finance"]["table"]["energy_income"][1])
    assert found["gap_in_like_weather"] is None


def test_part_of_a_year_is_set_against_its_own_months_at_the_plants_age():
    plant = merged(PLANT, inverter={"power_kw": 1e6})
    made = months_of(plant)
    found = compared(plant, energy_kwh=[*made[:3], *[None] * 9], year=3)
    assert (found["months"], found["gap"]) == pytest.approx((3, 1 / 0.99**2 - 1))
    # A quarter of nearly equal months has twice the year's scatter: √(3² + 4² + 24²) = 24.5%.
    assert found["chance_range"] == pytest.approx(1.645 * 0.245, rel=0.01)
    assert found["beyond_chance_reason"]["code"] == "within_chance" and found["month_gap"][3] is None


@pytest.mark.parametrize("method", ["monthly", "hourly"])
def test_a_dull_year_is_not_the_plants_fault(method):
    plant = merged(PLANT, method=method)
    dull = [0.85 * sun for sun in plant["site"]["ghi_kwh_m2_d"]]
    found = compared(plant, energy_kwh=months_of(merged(plant, site={"ghi_kwh_m2_d": dull})), ghi_kwh_m2_d=dull)
    assert found["gap"] < -0.13 and found["gap_in_like_weather"] == pytest.approx(0, abs=1e-9)
    assert found["chance_range"] == pytest.approx(1.645 * 0.04)  # only the model's is left


def test_a_fault_of_one_month_is_found_although_the_total_hides_it():
    # With its irradiation known, a month may fall short by 2.39 × 4% = 9.6%.
    made = months_of(PLANT)
    made[5], made[6] = 0.90 * made[5], 0.91 * made[6]
    found = compared(PLANT, energy_kwh=made, ghi_kwh_m2_d=PLANT["site"]["ghi_kwh_m2_d"])
    assert found["beyond_chance"] is None and found["low_months"] == found["is_low_month"][5] == 1
    # Without it, by 2.39 × √(3² + 4² + 12 × 4²) = 35.2%.
    made[5], made[6] = 0.64 / 0.90 * made[5], 0.65 / 0.91 * made[6]
    found = compared(merged(PLANT, risk={"uncertainty": UNCERTAINTY | {"year_to_year": 0.04}}), energy_kwh=made)
    assert found["low_months"] == found["is_low_month"][5] == 1


def test_megawatt_hours_typed_for_kilowatt_hours_are_warned_of():
    slip = merged(PLANT, measured={"energy_kwh": [kwh / 1000 for kwh in months_of(PLANT)]})
    assert "metered_far_off" in [each["code"] for each in run(slip)["warnings"]]


def test_a_warning_stays_finite_where_next_to_nothing_is_expected():
    results = run(merged(PLANT, array={"power_kwp": 1e-310}, measured={"energy_kwh": [1e9] * 12}))
    assert "metered_far_off" in json.dumps(results, allow_nan=False)
