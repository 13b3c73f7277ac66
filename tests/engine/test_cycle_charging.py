"""A battery that only just lasts the night, by hand.

The load is 1 kW. The array gives 4 kW from 06:00 to 18:00, and nothing is lost, so each night takes 12 kWh and each day
refills the battery. The genset is 20 kW, and fills the battery within the hour in which it starts.
"""

import pytest

from tests.engine.plants import level_load, plant
from tests.studies import run, warned

SUN = {"kw_per_kwp": ([0] * 6 + [1] * 12 + [0] * 6) * 365}
NO_LOSS = {"chemistry": "ideal", "efficiency": 1, "controller_efficiency": 1, "max_depth_of_discharge": 1}
GENSET = {"power_kw": 20, "bus": "ac", "charger_efficiency": 1, "min_load": 0, "no_load_fuel": 0, "set_point": 1}


def lodge(battery_kwh, dispatch="cycle_charging"):
    return run(
        plant(
            demand=level_load(1),
            array={"power_kwp": 4},
            series={"array": SUN},
            inverter={"efficiency": 1},
            battery=NO_LOSS | {"capacity_kwh": battery_kwh},
            genset=GENSET | {"dispatch": dispatch},
        )
    )


def test_a_start_before_dawn_is_said_to_waste_the_sun():
    # At 05:00, 0.5 kWh is left. Cycle charging makes 1 kWh for the load and 11 for the battery; following makes 0.5.
    results = lodge(11.5)
    assert results["hourly"]["genset_made_kwh"] == pytest.approx(12 * 365)
    assert warned(results, "genset.set_point")["cycle_charging_wastes_sun"]["share"] == pytest.approx(0.96, abs=0.005)
    assert not warned(lodge(11.5, "load_following"), "genset.set_point")


def test_a_battery_that_only_just_lasts_the_night_is_warned_of():
    # 90% of 12.5 is 11.25 kWh, with which the genset makes 1 + 11 kWh at 05:00 every day. 1 January is spared by the
    # 6.5 kWh that the real battery had left at midnight, which leaves 364 × 12.
    results = lodge(12.5)
    assert results["hourly"]["genset_made_kwh"] == 0 and not warned(results, "genset.set_point")
    assert warned(results, "battery.capacity_kwh")["battery_just_lasts"] == pytest.approx(
        {"smaller_by": 0.1, "then_kwh": 4368, "now_kwh": 0}, abs=0.5
    )


@pytest.mark.parametrize("battery_kwh, dispatch", [(13.5, "cycle_charging"), (12.5, "load_following")])
def test_a_margin_or_load_following_needs_no_warning(battery_kwh, dispatch):
    assert not warned(lodge(battery_kwh, dispatch), "battery.capacity_kwh")
