import numpy as np
import pytest

from engine import Study, evaluate
from engine.months import MONTH_DAYS
from engine.sizing.bill_of_materials import autonomy_days, deepest_run
from engine.sizing.scoping import energy_cost
from engine.study.sections.sizing import Scoping
from tests.engine.plants import hourly_study
from tests.studies import case, example, merged, random_study, run, warned

# The handbook's 85 Wp module.
MODULE = {"module_vmp_v": 18, "module_imp_a": 4.72, "module_isc_a": 5}
# A level array under Toowoomba's June irradiation, the one figure that Kamel's factors fix.
FLAT = {"array": {"slope_deg": 0}, "site": {"latitude_deg": -27.6, "ghi_kwh_m2_d": [6] * 5 + [4.44] + [6] * 6}}


def household(**bill):
    return case("household-sizing", **FLAT, inverter={"efficiency": 1}, bill_of_materials=MODULE | bill)


def test_the_sources_household_by_hand():
    results = run(merged(household(safety_factor=1), array={"controller": "clamped", "temp_coefficient_per_c": 0}))
    bill, mean_psh = results["bill_of_materials"], 6 - 1.56 * 30 / 365
    assert results["demand"]["dc_kwh_d"] == pytest.approx(6.3)  # Table 4.1
    assert bill["array_current_a"] == pytest.approx(131.25 / mean_psh)  # 22.35 A, or 4.7 strings of 4.72 A
    assert (bill["modules_in_series"], bill["strings"]) == (3, 5)
    assert bill["seasonal_deficit_ah"] == pytest.approx(30 * (131.25 - 4.44 * 5 * 4.72))  # 794 Ah in June
    assert bill["autonomy_days"] == pytest.approx(2.4488)  # 321 Ah; (794 + 321) / 0.5 is 11.2 batteries of 200 Ah
    assert (bill["batteries_in_series"], bill["battery_strings"]) == (4, 12)


def test_with_an_mppt_strings_are_sized_by_power():
    # 1.2 × 6,300 / 5.872 = 1,288 W: 6 strings of 255 W. By current, 26.8 A would also be 6; at 40 V it is 7.
    document = merged(household(bus_voltage_v=40), array={"temp_coefficient_per_c": 0})
    strings = [
        run(merged(document, array={"controller": c}))["bill_of_materials"]["strings"] for c in ("mppt", "clamped")
    ]
    assert strings == [6, 7]


def test_heat_lengthens_the_strings():
    results = run(household(bus_voltage_v=52))  # three modules give 54 V at 25 °C
    bill = results["bill_of_materials"]
    assert bill["hot_vmp_v"] == pytest.approx(
        18 * (1 - 0.004 * (max(results["energy"]["monthly"]["cell_temp_c"]) - 25))
    )
    assert bill["modules_in_series"] == 4
    assert warned(results, "bill_of_materials.battery_unit_v")["bank_voltage_differs"]["bank_v"] == 60
    assert "high_current" in warned(run(household(bus_voltage_v=12)), "bill_of_materials.bus_voltage_v")


def test_autonomy_and_the_deficit_over_new_year():
    assert [autonomy_days(3, True), autonomy_days(3, False), autonomy_days(9, False)] == pytest.approx([12.6, 3.14, 1])
    assert deepest_run(np.array([5, -1, 3] + [-9] * 8 + [4])) == 11
    assert deepest_run(-np.ones(12)) == 0


@pytest.mark.parametrize("capacity", [{"capacity_kwh": 6.28}, {"capacity_kwh": None, "capacity_ah": 131}])
def test_whole_units_round_the_chosen_design_up_and_are_then_what_is_modelled(capacity):
    sections = {"array": {"power_kwp": 2.5}, "battery": capacity | {"voltage_v": 48}, "bill_of_materials": {}}
    study = Study.from_dict(example("clinic", method="hourly", **sections))
    before = evaluate(study)
    assert (before.sizes.array_kwp, before.sizes.modules, before.whole_units.modules) == (2.5, 7, 8)
    assert warned(before.to_dict(), "bill_of_materials.enabled")["whole_batteries_larger"] == pytest.approx(
        {"whole_kwh": 9.6, "modelled_kwh": 6.25}, abs=0.05
    )
    # By hand: four strings of two 403 W modules, and one of four batteries of 12 V and 200 Ah.
    after = evaluate(study.with_inputs(before.whole_units.inputs))
    assert (after.sizes.array_kwp, after.sizes.battery_kwh) == pytest.approx((3.224, 9.6))
    assert (after.sizes.modules, after.sizes.batteries) == (8, 4)
    assert after.whole_units == before.whole_units and not warned(after.to_dict(), "bill_of_materials.enabled")
    assert after.energy.year.served_share >= before.energy.year.served_share


@pytest.mark.parametrize("battery_v, bus_v", [(48, None), (12, 48)])
def test_lithium_batteries_of_51_2_v_suit_a_48_v_bus_and_are_counted_by_their_own_energy(battery_v, bus_v):
    materials = {"bus_voltage_v": bus_v, "battery_unit_v": 51.2, "battery_unit_ah": 100}
    sizes = {"array": {"power_kwp": 7.4}, "battery": {"capacity_kwh": 30.1, "voltage_v": battery_v}}
    results = run(example("clinic", bill_of_materials=materials, **sizes))
    assert (results["sizes"]["batteries"], results["whole_units"]["battery_kwh"]) == (6, 30.72)  # of 5.12 kWh each
    assert not {"bank_voltage_differs", "high_current"} & warned(results).keys()


def test_on_grid_each_array_takes_whole_modules():
    document = example("roof", array={"power_kwp": 4}, more_arrays=[{"power_kwp": 1}], bill_of_materials={})
    assert run(document)["whole_units"]["inputs"] == {"array.power_kwp": 4.03, "more_arrays.0.power_kwp": 1.209}


@pytest.mark.parametrize("target, is_warned", [(0.5, False), (0.9999, True)])
def test_a_shortfall_is_measured_against_the_target(target, is_warned):
    for array_kwp, (least, most) in {1.6: (0.5, 0.95), 2.3: (0.95, 0.9999)}.items():
        sizes = {"array": {"power_kwp": array_kwp}, "battery": {"capacity_kwh": 5}}
        results = run(example("clinic", method="hourly", optimiser={"reliability": target}, **sizes))
        assert least < results["energy"]["year"]["served_share"] < most
        assert bool({"short_of_array", "short_of_other_parts"} & warned(results).keys()) == is_warned


def test_adopted_sizes_are_priced_by_the_unit():
    bill = run(household())["bill_of_materials"]
    costs = {"initial": [{"unit_cost": 1, "per": "modules"}, {"unit_cost": 1000, "per": "batteries"}]}
    adopted = merged(
        household(), array={"power_kwp": bill["array_kwp"]}, battery={"capacity_kwh": bill["battery_kwh"]}, costs=costs
    )
    assert run(adopted)["costs"]["initial_total"] == bill["modules"] + 1000 * bill["batteries"]


@pytest.mark.parametrize("method", ["monthly", "hourly"])
def test_an_85_wp_5_a_module_on_12_v_gives_60_w(method):
    array = {"power_kwp": 18 * 4.72 / 1000, "controller": "clamped", "array_losses": 0}
    for volts, watts in ((12, 60), (13, 65)):
        steps = run(merged(household(bus_voltage_v=volts), method=method, array=array))["losses"]["steps"]
        assert 18 * 4.72 * steps["no_mppt"]["left_kwh"] / steps["temperature"]["left_kwh"] == pytest.approx(watts)
        assert steps["temperature"]["change_kwh"] == 0


@pytest.mark.parametrize("seed", range(40))
def test_the_losses_add_up(seed):
    named = {
        "rating_loss": 0.02,
        "low_light_loss": -0.03,
        "soiling_loss": 0.04,
        "spectrum_loss": 0.01,
        "reflection_loss": 0.03,
    }
    results = run(merged(hourly_study(seed) if seed % 3 else random_study(seed), array=named))
    steps, year = results["losses"]["steps"], results["energy"]["year"]
    assert steps["other"]["left_kwh"] == pytest.approx(year["array_kwh"], rel=1e-9)
    assert sum(step["change_kwh"] for step in steps.values()) == pytest.approx(
        year["delivered_kwh"], abs=1e-9 * year["array_kwh"]
    )


def test_the_hourly_method_does_not_count_reflection_twice():
    energy = [
        run(case("neuquen-homer", array={"reflection_loss": loss}))["energy"]["year"]["array_kwh"] for loss in (0, 0.05)
    ]
    assert energy[0] == energy[1]


def test_peak_solar_hours_beside_the_model():
    losses = run(case("neuquen-retscreen"))["losses"]  # Table 3: 4.44 kWh/m² a day, and 1,404 kWh
    assert (losses["psh_kwh"], 1 + losses["psh_excess"]) == pytest.approx((4.44 * 365, 4.44 * 365 / 1404), rel=0.005)


def plant(**inputs):
    return run(case("neuquen-on-grid", **FLAT, scoping=inputs))["scoping"]


@pytest.mark.parametrize(("hours", "factor"), [(6, 1.35), (9, 2.03), (12, 2.70)])
def test_kamels_factors(hours, factor):
    assert plant(service_hours=hours)["factor"] == pytest.approx(factor, abs=0.005)


@pytest.mark.parametrize(("factor", "capacity_factor", "cost"), [(1.35, 0.31, 0.35), (2.03, 0.47, 0.23)])
def test_kamels_energy_costs(factor, capacity_factor, cost):
    inputs = Scoping(fixed_cost_per_w=5, charge_rate=0.18, running_cost_per_kwh=0.015)
    assert energy_cost(inputs, factor, capacity_factor) == pytest.approx(cost, abs=0.005)


def test_service_cannot_pass_24_hours():
    found = plant(service_hours=20)
    assert found["capacity_factor"] == pytest.approx((24 * (365 - MONTH_DAYS[5]) + 20 * 30) / 8760)


def test_each_inverse_meets_the_target_or_says_that_none_does():
    inputs = {"cost_per_wp": 1, "fixed_cost_per_w": 2, "target_price_per_kwh": 0.16, "cost_per_m2": 80}
    found = plant(**inputs)
    assert plant(**inputs, service_hours=4.44 * found["target_factor"])["energy_cost"] == pytest.approx(0.16)
    assert plant(**inputs | {"cost_per_wp": found["target_cost_per_wp"]})["energy_cost"] == pytest.approx(0.16)
    assert 80 / 1000 / found["target_efficiency"] == pytest.approx(found["target_cost_per_wp"])
    none = plant(**inputs | {"target_price_per_kwh": 0.05})
    assert all(
        none[key] is None and none[f"{key}_note"]
        for key in ("target_factor", "target_cost_per_wp", "target_efficiency")
    )


def test_a_batterys_own_autonomy():
    # 100 Ah × 48 V × 50% is 2.4 kWh, for 50 W all day.
    battery = {"chemistry": "ideal", "capacity_ah": 100, "voltage_v": 48, "max_depth_of_discharge": 0.5}
    battery |= {"capacity_kwh": None}
    results = run(example("clinic", battery=battery, loads=[{"current": "dc", "power_w": 50}]))
    assert results["battery"]["lasts_days"] == pytest.approx(2)


def test_a_pumps_head_and_flow():
    # 41 m + 10% is 45.1 m. 2 kW × 40% lifts 0.8 ÷ (9.81 × 45.1 ÷ 3,600) m³ an hour.
    demand = run(example("pump", pump={"power_kw": 2}))["demand"]
    assert (demand["dynamic_head_m"], demand["full_flow_m3_h"]) == pytest.approx((45.1, 6.509), abs=1e-3)
