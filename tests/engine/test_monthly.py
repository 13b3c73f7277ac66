import numpy as np
import pvlib
import pytest

from engine.monthly.battery_table import battery_table
from engine.solar import sun
from engine.solar.mounting import Mounting, face
from tests.studies import case, example, run, warned


def test_sun_matches_duffie_and_beckman():
    # Their example 1.10.1: 33.8 MJ/m² on 15 April at 43° N, with a declination of 9.4°.
    assert sun.extraterrestrial_kwh_m2_d(43, np.array(105)) * 3.6 == pytest.approx(33.8, abs=0.05)
    assert np.degrees(sun.declination_rad(np.array(105))) == pytest.approx(9.4, abs=0.05)


@pytest.mark.parametrize(("slope_deg", "azimuth_deg"), [(0, 180), (30, 180), (45, 20)])
def test_one_axis_tracker_matches_pvlib(slope_deg, azimuth_deg):
    position = sun.direction(35, np.array(0.2), np.radians(np.arange(-85, 86, 10)))
    zenith, bearing = np.degrees(np.arccos(position.up)), np.degrees(np.arctan2(position.east, position.north))
    theirs = pvlib.tracking.singleaxis(zenith, bearing, slope_deg, azimuth_deg, max_angle=180, backtrack=False)
    cos_incidence, front = face(Mounting("one_axis", slope_deg, azimuth_deg), position)
    assert cos_incidence == pytest.approx(np.cos(np.radians(theirs["aoi"])))
    assert front.up == pytest.approx(np.cos(np.radians(theirs["surface_tilt"])))


def test_polar_night_takes_the_horizontal_value_and_warns():
    ghi = [0.01, 0.1, 1, 3, 5, 6, 5, 3, 1, 0.2, 0.02, 0.01]
    site = {"latitude_deg": 78, "ghi_kwh_m2_d": ghi}
    results = run(case("neuquen-retscreen", site=site, array={"azimuth_deg": 180}, genset=None))
    assert results["energy"]["monthly"]["plane_kwh_m2_d"][11] == 0.01
    assert 12 in warned(results, "site.latitude_deg")["low_sun"]["months"]
    assert 12 in warned(results, "array.power_kwp")["dark_months"]["months"]


def test_wrong_hemisphere_is_noticed():
    results = run(case("neuquen-on-grid", site={"latitude_deg": 39}))
    assert "too_much_sun" in warned(results, "site.ghi_kwh_m2_d")
    assert "faces_pole" in warned(results, "array.azimuth_deg")


def test_month_used_and_month_factors_scale_the_month():
    document = case(
        "neuquen-retscreen", site={"month_used": [0.5] + [1] * 11}, demand={"month_factors": [1, 2] + [1] * 10}
    )
    month = run(document)["energy"]["monthly"]
    assert month["load_kwh"][:3] == pytest.approx([12 * 15.5, 24 * 28, 12 * 31])
    assert month["array_kwh"][0] == pytest.approx(129 / 2, rel=0.01)  # Table 3


def test_clamped_array_gives_60_w_from_85_wp_whatever_the_heat():
    array = {"power_kwp": 0.085, "controller": "clamped", "array_losses": 0}
    month = run(case("neuquen-retscreen", array=array))["energy"]["monthly"]
    assert month["array_kwh"][0] / 31 / month["plane_kwh_m2_d"][0] == pytest.approx(0.060)


def test_a_small_genset_is_capped():
    # 0.1 kW × 24 h × 0.95 charger × 0.9 inverter × 365 d
    year = run(case("neuquen-retscreen", genset={"power_kw": 0.1}))["energy"]["year"]
    assert year["genset_kwh"] == pytest.approx(748.98)
    assert year["fuel"] == pytest.approx(0.1 * 8760 * 0.46)


def test_the_sun_does_not_serve_the_night():
    # With no battery, June's 9.3 hours of day at 39° S bound the share of a constant load.
    document = case("neuquen-retscreen", array={"power_kwp": 1e4}, battery={"capacity_ah": 0}, genset=None)
    month = run(document)["energy"]["monthly"]
    assert 0.2 < month["delivered_kwh"][5] / month["load_kwh"][5] <= 9.32 / 24


def test_suggested_sizes_of_a_hybrid():
    suggested = run(case("neuquen-retscreen"))["suggested"]
    assert suggested["array_kwp"] == pytest.approx(0.25 * 1.2 * (12 / 0.9) / (88 / 30), rel=0.01)  # June in Table 3
    assert suggested["battery_ah"] == pytest.approx(12_000 / 0.9 * 2 / (0.4 * 0.8) / 1.07 / 24)  # 1.07 at 48 h
    assert suggested["genset_kw"] == pytest.approx(60 / 8 / 0.95)


def test_a_cold_battery_must_be_larger():
    cold, warm = (run(case("neuquen-retscreen", battery={"temperature_c": t}))["suggested"] for t in (4.4, 25))
    assert warm["battery_ah"] / cold["battery_ah"] == pytest.approx(0.77)  # IEEE 485


def test_ten_cubic_metres_through_twenty_metres():
    heads = {"discharge_head_m": 8, "suction_head_m": 6, "drawdown_m": 4, "pressure_head_m": 2}
    results = run(case("pump-dc", pump=heads, water_uses=[{"quantity": 250, "litres_per_day": 40}]))
    assert results["demand"]["hydraulic_kwh_d"] == pytest.approx(0.545)  # 1000 × 9.81 × 10 × 20 / 3.6e6


def test_battery_table_rises_and_never_makes_energy():
    arrays, storages, share = battery_table()
    assert (storages[0], storages[-1]) == (0, 15)
    assert np.diff(share, axis=0).min() >= 0 and np.diff(share, axis=1).min() >= 0
    assert (share <= np.minimum(arrays, 1)[:, None]).all()


@pytest.mark.parametrize(
    ("name", "changes", "key"),
    [
        ("pump", {"pump": {"tank_m3": 0}}, "pump.tank_m3"),
        ("pump", {"pump": {"power_kw": 0.05}}, "method"),
        ("roof", {"finance": {"energy_price_per_kwh": 12}}, "finance.energy_price_per_kwh"),
        ("clinic", {"loads": [{"power_w": 2}]}, "base_case.power_kw"),
        ("pump", {"water_uses": [{"litres_per_day": 5}]}, "base_case.annual_cost"),
        ("hybrid", {"genset": {"power_kw": 0.15}}, "genset.power_kw"),
    ],
)
def test_a_flattering_input_is_questioned(name, changes, key):
    assert warned(run(example(name, **changes)), key) and not warned(run(example(name)), key)
