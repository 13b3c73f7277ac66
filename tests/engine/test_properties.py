"""What must hold at every latitude, mounting and size."""

import numpy as np
import pytest

from engine.solar.sun import MEAN_DAYS, clearness_index, extraterrestrial_kwh_m2_d
from tests.engine.plants import check_balances
from tests.studies import Dice, merged, random_site, random_study, run


def monthly(document):
    return {name: np.array(values) for name, values in run(document)["energy"]["monthly"].items()}


@pytest.mark.parametrize("seed", range(240))
def test_results_are_finite_and_energy_balances(seed):
    check_balances(random_study(seed))


@pytest.mark.parametrize("seed", range(40))
def test_sizes_of_nothing_or_left_to_the_suggestion(seed):
    for size in (0, None):
        sizes = {"array": {"power_kwp": size}, "battery": {"capacity_ah": size}, "genset": {"power_kw": size}}
        check_balances(merged(random_study(seed), **sizes))
    check_balances(merged(random_study(seed), loads=[], water_uses=[], site={"ghi_kwh_m2_d": [0] * 12}))


@pytest.mark.parametrize("seed", range(48))
@pytest.mark.parametrize(("section", "key"), [("array", "power_kwp"), ("battery", "capacity_ah")])
def test_more_array_or_battery_never_delivers_less(seed, section, key):
    document = random_study(seed, extreme=False)
    sizes = document[section][key] * np.array([1e-6, 1e-3, *np.geomspace(0.03, 100, 18), 1e4])
    delivered = np.array([monthly(merged(document, **{section: {key: float(s)}}))["delivered_kwh"] for s in sizes])
    assert np.diff(delivered, axis=0).min() >= -1e-9 * max(delivered.max(), 1)


@pytest.mark.parametrize("seed", range(60))
def test_mirrored_hemispheres_agree(seed):
    """The same clearness six months on, compared per unit of sun: the Earth is nearer to it in January."""
    latitude_deg = Dice(seed).between(0, 90)
    north = random_site(Dice(seed), latitude_deg) | {"month_used": [1] * 12}
    clearness = np.roll(clearness_index(latitude_deg, np.array(north["ghi_kwh_m2_d"])), 6)
    south = north | {
        "latitude_deg": -latitude_deg,
        "ghi_kwh_m2_d": (clearness * extraterrestrial_kwh_m2_d(-latitude_deg, MEAN_DAYS)).tolist(),
        "air_temp_c": np.roll(north["air_temp_c"], 6).tolist(),
    }
    document = random_study(seed, "on_grid", extreme=False)
    here = run(merged(document, site=north))
    there = run(merged(document, site=south, array={"azimuth_deg": (180 - document["array"]["azimuth_deg"]) % 360}))
    gains = [each["energy"]["year"]["array_kwh"] / each["site"]["mean_ghi_kwh_m2_d"] for each in (here, there)]
    assert gains[1] == pytest.approx(gains[0], rel=0.04)
