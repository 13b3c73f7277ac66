"""Crops' need for water, pumps, wells and pipes."""

import random

import numpy as np
import pytest

from engine import Study, evaluate, optimise
from engine.number_book import NUMBERS, NumberBook
from engine.study.sections.water import CurvePoint, Pump
from engine.water.crops import Growth, crop_needs, useful_rain_mm
from engine.water.evapotranspiration import net_radiation_mj, penman_monteith_mm_d
from engine.water.makers_table import table_curve
from engine.water.pipes import pipe_loss_m
from engine.water.pumps import Duty, typical_curve
from engine.water.typical_pumps import TYPICAL_PUMPS, Centrifugal
from tests.studies import SHARED, example, merged, needs_shared, plain, run, warned

SIX_HOURS = {"array": {"kw_per_kwp": ([0] * 9 + [1] * 6 + [0] * 9) * 365}}
POINTS = [(10, 1, 8), (10, 2, 12), (30, 1, 4), (30, 2, 9), (30, 4, 14), (10, 4, 18)]
CURVE = [{"head_m": head, "power_kw": power, "flow_m3_h": flow} for head, power, flow in POINTS]


def pumping(kwp=2, litres=1e6, **pump):
    """The array is at its rating for six hours a day."""
    document = {
        "application": "pumping",
        "method": "hourly",
        "site": example("pump")["site"],
        "array": {"power_kwp": kwp},
        "series": SIX_HOURS,
        "water_uses": [{"litres_per_day": litres}],
        "pump": {"discharge_head_m": 20, "tank_m3": 0, "friction": 0} | pump,
        "finance": {"life_years": 1},
    }
    return plain(document)


def flow_m3_h(document):
    return run(document)["energy"]["year"]["water_m3"] / (6 * 365)


@pytest.mark.parametrize(
    ("sun_mj", "clear_mj", "high_c", "low_c", "vapour_kpa", "wind", "altitude_m", "soil_mj", "net_mj", "mm_d"),
    [
        (22.65, 28.54, 34.8, 25.6, 2.85, 2, 2, 0.14, 14.33, 5.72),  # FAO-56 example 17, Bangkok
        (22.07, 30.90, 21.5, 12.3, 1.409, 2.078, 100, 0, 13.28, 3.88),  # example 18, Uccle
    ],
)
def test_faos_worked_examples(sun_mj, clear_mj, high_c, low_c, vapour_kpa, wind, altitude_m, soil_mj, net_mj, mm_d):
    net = net_radiation_mj(NUMBERS, sun_mj, sun_mj / clear_mj, high_c, low_c, vapour_kpa)
    assert net == pytest.approx(net_mj, abs=0.01)
    found = penman_monteith_mm_d(NUMBERS, net - soil_mj, high_c, low_c, vapour_kpa, wind, altitude_m)
    assert found == pytest.approx(mm_d, abs=0.01)


@pytest.mark.parametrize(("wind_m_s", "mm_d", "within"), [(2, 4.56, 0.02), (1, 4.2, 0.05), (3, 4.8, 0.06)])
def test_a_study_gives_faos_example_with_missing_data(wind_m_s, mm_d, within):
    """Example 20: July near Lyon, from its mean temperature and sun alone."""
    site = {"latitude_deg": 45.72, "ghi_kwh_m2_d": [22.29 / 3.6] * 12, "air_temp_c": [20.7] * 12}
    results = run({"application": "pumping", "site": site, "irrigation": {"altitude_m": 200, "wind_m_s": wind_m_s}})
    assert results["water"]["monthly"]["reference_mm_d"][6] == pytest.approx(mm_d, abs=within)


def test_the_crop_coefficient_of_faos_example_28():
    daily = Growth(0.15, 1.19, 0.35, (25, 25, 30, 20)).coefficients(100)
    assert daily[[19, 39, 69, 94]] == pytest.approx([0.15, 0.77, 1.19, 0.56], abs=0.005)


def test_a_crops_need_by_hand():
    # Onions from 1 November are at their peak of 1.05 all January. 50 mm of rain leaves 20.
    def needed_m3_d(rain_mm):
        crops = [{"kind": "onion", "area_ha": 2, "planting_month": 11, "method": "sprinkler"}]
        study = example("irrigation", crops=crops, irrigation={"reference_mm_d": [4] * 12, "rain_mm": rain_mm})
        return crop_needs(NumberBook(Study.from_dict(study))).m3_d

    needed = needed_m3_d([50.0] + [0.0] * 11)
    assert needed[0] == pytest.approx(2 * 10 * (1.05 * 4 - 20 / 31) / 0.75)
    assert needed[[10, 11, 1, 2]].all() and not needed[3:10].any()
    assert not needed_m3_d([400.0] * 12).any()
    assert useful_rain_mm(NUMBERS, np.array([10, 75, 200])) == pytest.approx([0, 35, 135])


def test_a_typed_reference_replaces_the_estimate():
    crops = [{"kind": "citrus", "area_ha": 1, "efficiency": 1}]
    dry = {"reference_mm_d": [5] * 12, "rain_mm": [0] * 12}
    results = run(example("irrigation", method="monthly", crops=crops, irrigation=dry))
    assert results["demand"]["monthly"]["water_m3_d"][0] == pytest.approx(10 * 0.7 * 5)


def test_pipe_friction_is_that_of_a_published_example():
    """The Engineering ToolBox: 200 US gal/min in 100 ft of 3.048 inch polyethylene loses 9 ft."""
    pipe = Pump(pipe_length_m=30.48, pipe_bore_mm=77.42)
    assert pipe_loss_m(pipe, 45.42) / 0.3048 == pytest.approx(9, abs=0.2)


@pytest.mark.parametrize(
    ("kwp", "pump", "by_hand"),
    [
        (2, {}, 10.5),
        (3, {}, 13.25),
        (9, {}, 16),
        (0.9, {}, 0),
        (2, {"discharge_head_m": 31}, 0),
        (2, {"discharge_head_m": 5}, 12),
        (4, {"well_yield_m3_h": 7}, 7),
        (4, {"well_yield_m3_h": 3}, 3),
        (2, {"power_kw": 0.1, "min_power": 0.9, "efficiency": 0.9}, 10.5),
        (2 / 0.95, {"motor": "ac"}, 10.5),
    ],
)
def test_a_table_is_read_between_its_heads_and_powers(kwp, pump, by_hand):
    assert flow_m3_h(pumping(kwp, curve=CURVE, **pump)) == pytest.approx(by_hand)


def test_friction_moves_the_working_point():
    # At 2 kW the table gives 9.75 m³/h at 25 m. That flow loses 5 m in 39.1 m of 40 mm pipe.
    pipe = {"pipe_length_m": 5 / (10.67 * (9.75 / 3600 / 140) ** 1.852 / 0.04**4.87), "pipe_bore_mm": 40}
    assert flow_m3_h(pumping(curve=CURVE, **pipe)) == pytest.approx(9.75, rel=1e-3)
    efficiency = 9.81 * 9.75 * 25 / 3600 / 2
    assert flow_m3_h(pumping(efficiency=efficiency, **pipe)) == pytest.approx(9.75, rel=1e-3)
    assert flow_m3_h(pumping(efficiency=efficiency, kind="centrifugal", power_kw=2, **pipe)) == pytest.approx(
        9.75, 1e-3
    )


def test_the_order_of_a_tables_rows_does_not_matter():
    # Two speeds, listed at heads of their own. By hand at 15 m: 1.1 kW for 6 m³/h, and 2.15 kW for 12.5.
    rows = [(0, 1, 9), (10, 1.1, 8), (20, 1.1, 4), (25, 0.8, 0), (0, 2, 14), (30, 2.3, 11), (50, 1.6, 0)]
    points = [CurvePoint(head_m=head, power_kw=power, flow_m3_h=flow) for head, power, flow in rows]
    random.Random(1).shuffle(points)
    curve = table_curve(Pump(discharge_head_m=15, friction=0, curve=points))
    assert [*curve.power_kw, *curve.flow_m3_h] == pytest.approx([1.1, 2.15, 6, 12.5])


@pytest.mark.parametrize("kind", TYPICAL_PUMPS)
def test_a_typical_pump_passes_through_its_duty_point(kind):
    pump = {"kind": kind, "duty_flow_m3_h": 12, "duty_head_m": 20, "power_kw": 1.5}
    assert flow_m3_h(pumping(5, **pump)) == pytest.approx(12, rel=1e-4)
    assert 0 < flow_m3_h(pumping(5, discharge_head_m=24, **pump)) < 12


def test_a_centrifugal_pump_follows_the_affinity_laws():
    # With a shut-off head of twice the site's, it first lifts water at a speed of √½.
    curve = typical_curve(Centrifugal(2, 0.6, 0), Duty(10, 20, 1), Pump(discharge_head_m=20, friction=0))
    assert curve.start_kw == pytest.approx(0.6 * 0.5**1.5)


def test_the_soil_lets_irrigation_run_with_the_sun():
    # 60 m³ a day, from six hours at 10.5 m³/h. Drawn evenly over twelve hours with no store, half is met.
    document = pumping(litres=60_000, curve=CURVE)
    assert run(document)["energy"]["year"]["served_share"] == pytest.approx(0.5)
    results = run(merged(document, pump={"timing": "with_the_sun", "tank_m3": None}))
    assert (results["energy"]["year"]["served_share"], results["sizes"]["tank_m3"]) == (1, 0)


def test_a_season_starts_with_wet_soil():
    document = merged(pumping(9, curve=CURVE), water_uses=[], crops=[{"area_ha": 0.5, "planting_month": 4}])
    assert run(document)["hourly"]["days_without"] == 0


def test_what_a_pump_loses_at_part_load_is_not_called_spilled():
    year = run(pumping(1, curve=CURVE, discharge_head_m=30))["energy"]["year"]
    hydraulic_kwh = 6 * 365 * 4 * 30 * 9.81 / 3600
    assert year["spilled_kwh"] == pytest.approx(0, abs=1e-6)
    assert (year["delivered_kwh"], year["conversion_loss_kwh"]) == pytest.approx((hydraulic_kwh, 2190 - hydraulic_kwh))
    hours = evaluate(Study.from_dict(pumping(1, curve=CURVE, discharge_head_m=30))).hours().account
    assert hours.spilled_kwh.sum() == pytest.approx(0, abs=1e-6)


def test_the_monthly_method_says_what_it_cannot_see():
    results = run(example("irrigation", method="monthly"))
    assert "monthly_overstates_water" in warned(results, "method")
    too_weak = run(merged(pumping(curve=CURVE, discharge_head_m=40), method="monthly"))
    assert too_weak["energy"]["year"]["water_m3"] == 0 and "pump_cannot_lift" in warned(too_weak, "pump.curve")


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"pump": {"well_yield_m3_h": 10}}, "pump.well_yield_m3_h"),
        ({"pump": {"pipe_bore_mm": 50}}, "pump.pipe_bore_mm"),
        ({"pump": {"duty_flow_m3_h": 30, "duty_head_m": 30}}, "pump.duty_flow_m3_h"),
        ({"pump": {"curve": [{"head_m": 90, "power_kw": 12, "flow_m3_h": 30}]}}, "pump.curve"),
        ({"water_uses": [{"litres_per_day": 2000}]}, "pump.tank_m3"),
        ({"base_case": {"fuel_price": 0}}, "base_case.fuel_price"),
    ],
)
def test_a_warning_names_its_cause(changes, key):
    assert warned(run(example("irrigation", **changes)), key)


def test_the_example_meets_its_target_with_no_tank_and_no_warning():
    results = run(example("irrigation"))
    assert not results["warnings"] and results["sizes"]["tank_m3"] == 0
    assert min(results["years"]["served_share"][:10]) >= example("irrigation")["optimiser"]["reliability"]


def test_the_optimiser_sizes_array_and_pump_as_well_as_a_grid_does():
    study = Study.from_dict(example("irrigation", finance={"life_years": 10}))
    best = optimise(study)["best"]
    assert best["inputs"].keys() == {"method", "array.power_kwp", "pump.power_kw"}
    assert best["lowest_served_share"] >= 0.98 - 1e-4
    sizes = [{"array.power_kwp": kwp, "pump.power_kw": kw} for kwp in range(11, 18) for kw in range(6, 12)]
    tried = [evaluate(study.with_inputs(inputs)) for inputs in sizes]
    costs = [each.finance.life_cycle_cost for each in tried if each.years.served_share.min() >= 0.98]
    assert best["life_cycle_cost"] <= min(costs)


def test_a_kilogram_of_gas_is_the_same_gas_as_its_litres():
    litres = run(example("pump", base_case={"fuel": "lpg", "fuel_per_kwh": 1, "fuel_price": 0.51}))
    kilograms = run(example("pump", base_case={"fuel": "lpg_kg", "fuel_per_kwh": 0.51, "fuel_price": 1}))
    assert kilograms["finance"]["npv"] == pytest.approx(litres["finance"]["npv"])
    assert kilograms["emissions"]["net_t"] == pytest.approx(litres["emissions"]["net_t"])


@needs_shared
def test_typical_pumps_come_close_to_makers_tables_that_they_were_not_fitted_to():
    from tools.measure_pumps import leave_one_out

    found = leave_one_out(SHARED / "pumps").values()
    assert len(found) == 9
    assert np.median(np.abs([error for pump in found for error in pump["typical"]])) < 0.1
    assert np.max(np.abs([error for pump in found for error in pump["table"]])) < 0.05
