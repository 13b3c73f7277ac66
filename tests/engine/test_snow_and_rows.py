"""What an array loses unasked: snow, a tracker's limit, and the shade between rows."""

import numpy as np
import pytest
from pytest import approx

from engine import Study
from engine.search import best_tilts
from engine.solar.snow import SPELLS_C, snow_loss
from tests.studies import merged, run

COLD = {
    "latitude_deg": 45,
    "ghi_kwh_m2_d": [1.5, 2.4, 3.4, 4.4, 5.4, 6.0, 5.9, 5.0, 3.8, 2.5, 1.4, 1.2],
    "air_temp_c": [-7, -6, -1, 6, 13, 18, 21, 20, 15, 9, 3, -3],
}
WARM = COLD | {"air_temp_c": [20] * 12}
METHODS = ["monthly", "hourly"]


def results(site, method="hourly", **array):
    document = {"site": site, "method": method, "array": {"power_kwp": 5} | array, "finance": {"life_years": 1}}
    return run(document)


def array_kwh(site, method="hourly", **array):
    return results(site, method, **array)["energy"]["year"]["array_kwh"]


def test_snow_that_cannot_slide_lies_for_a_month_after_each_fall():
    # In the dark, at -20 °C and under dull skies, snow falls on a third of the days × 2^(°C ÷ 10).
    lost = snow_loss(np.array([-20.0]), np.array([0.3]), np.zeros((1, 24)), np.full((1, 24), 30.0))
    assert lost == approx(np.mean(1 - np.exp(-30 / 3 * 2 ** ((SPELLS_C - 20) / 10))))


def test_sliding_snow_costs_what_pvlib_finds_hour_by_hour():
    pvlib, pd = pytest.importorskip("pvlib"), pytest.importorskip("pandas")
    # Steady light lets it slide in every hour of every spell, and snow falls at random at our mean rate.
    hours, losses = pd.date_range("2001", periods=60_000, freq="h"), []
    for spell_c in SPELLS_C - 8:
        falls = np.random.default_rng(1).random(len(hours)) < 2 ** (spell_c / 10) / 3 / 24
        light, air = pd.Series(9000.0, hours), pd.Series(spell_c, hours)
        covered = pvlib.snow.coverage_nrel(pd.Series(2.0 * falls, hours), light, air, 10)
        losses.append(pvlib.snow.dc_loss_nrel(covered, 2).mean())
    ours = snow_loss(np.array([-8.0]), np.array([0.3]), np.full((1, 24), 9.0), np.full((1, 24), 10.0))
    assert ours == approx(np.mean(losses), rel=0.1)


@pytest.mark.parametrize("method", METHODS)
def test_snow_takes_from_cold_months_only_and_less_from_a_steep_slope(method):
    snowy, swept = results(COLD, method), results(COLD, method, snow=False)
    left = np.divide(*(each["energy"]["monthly"]["array_kwh"] for each in (snowy, swept)))
    assert left[0] < 0.8 and left[4:10] == approx(1) and 1 - left == approx(snowy["losses"]["snow"])
    steps = snowy["losses"]["steps"]
    assert steps["snow"]["change_kwh"] < 0 and "snow" not in swept["losses"]["steps"]
    assert steps["spill"]["left_kwh"] == approx(snowy["energy"]["year"]["delivered_kwh"])
    shares = [results(COLD, method, slope_deg=slope)["losses"]["snow_share"] for slope in (0, 15, 40, 70, 90)]
    assert shares == sorted(shares, reverse=True) and shares[-1] == approx(0)


def test_typed_losses_and_imported_output_take_the_place_of_snow():
    typed = {"monthly_soiling": [0.1] * 12}
    assert array_kwh(COLD, **typed) == approx(0.9 * array_kwh(COLD, snow=False))
    imported = {"site": COLD, "array": {"power_kwp": 1}, "series": {"array": {"kw_per_kwp": [0.1] * 8760}}}
    assert run(imported)["energy"]["year"]["array_kwh"] == approx(876)


def test_snow_steepens_the_best_tilt():
    snowy, swept = (
        best_tilts(Study.from_dict({"site": COLD, "method": "monthly", "array": {"snow": snow}}))["year"]["slope_deg"]
        for snow in (True, False)
    )
    assert snowy > swept


@pytest.mark.parametrize("method", METHODS)
def test_a_tracker_has_a_limit_and_backtracks_in_rows(method):
    stated = {"row_shading": True, "ground_cover_ratio": 0.4, "max_angle_deg": 45, "backtracking": True}
    usual_kwh = array_kwh(WARM, method, tracking="one_axis")
    assert usual_kwh == approx(array_kwh(WARM, method, tracking="one_axis", **stated))
    assert usual_kwh < 0.95 * array_kwh(WARM, method, tracking="one_axis", row_shading=False, max_angle_deg=None)


@pytest.mark.parametrize(
    ("sections", "surface"),
    [
        ({"array": {"power_kwp": 5}}, "single_row"),
        ({"array": {"power_kwp": 15}, "more_arrays": [{"power_kwp": 15}]}, "ground"),
        ({"array": {"power_kwp": 30}, "demand": {"source": "shape", "shape": "household"}}, "pitched_roof"),
        ({"array": {"roof_area_m2": 900}}, "flat_roof"),
        ({"demand": {"source": "bills"}, "bills": {"building": "office", "annual_kwh": 1e5}}, "ground"),
        ({"demand": {"source": "bills"}, "bills": {"energy_kwh": [8000] + [None] * 11}}, "ground"),
        ({"demand": {"source": "bills"}, "bills": {"on_peak_kwh": [4000] * 12, "off_peak_kwh": [4000] * 12}}, "ground"),
        ({"array": {"power_kwp": 900, "surface": "pitched_roof"}}, "pitched_roof"),
    ],
)
def test_rows_shade_each_other_where_an_array_is_likely_to_have_them(sections, surface):
    document = merged({"site": WARM, "finance": {"life_years": 1}}, **sections)
    assert Study.from_dict(document).array.surface == surface
    assert ("rows" in run(document)["losses"]["steps"]) == (surface in ("flat_roof", "ground"))


@pytest.mark.parametrize(("latitude_deg", "slope_deg", "cover"), [(46.55, 15, 0.5963), (0, 10, 0.7779), (45, 0, 1)])
def test_fixed_rows_are_spaced_for_the_winter_sun(latitude_deg, slope_deg, cover):
    # 1 ÷ (cos 15° + sin 15° ÷ tan 20°), and 1 ÷ (cos 10° + sin 10° ÷ tan 30°).
    site = WARM | {"latitude_deg": latitude_deg}
    module = results(site, surface="flat_roof", slope_deg=slope_deg, roof_area_m2=1000)["module"]
    assert (module["ground_cover_ratio"], module["roof_kwp"]) == approx((cover, 210 * cover), rel=1e-3)
