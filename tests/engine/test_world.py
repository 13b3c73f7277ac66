"""The built-in towns, climate and stations."""

import json
import random

import numpy as np
import pytest

from engine.data_folder import FIXTURES
from engine.messages import Message
from engine.months import MONTH_DAYS, MONTH_NAMES
from engine.readers import ReadError
from engine.solar.sun import MEAN_DAYS, extraterrestrial_kwh_m2_d
from engine.world import climate, locate_all, places, stations
from engine.world.climate import climate_at
from engine.world.globe import Raster
from engine.world.places import search
from engine.world.stations import nearest_station
from tests.studies import ROOT, SHARED, example, needs_shared, run, warned

SHARE = MONTH_DAYS / 365


@pytest.mark.parametrize(
    "text, name, code",
    [
        ("Lodwar", "Lodwar", "KEN"),
        ("  lodw", "Lodwar", "KEN"),
        ("Lodwar Kenya", "Lodwar", "KEN"),
        ("NEUQUEN", "Neuquén", "ARG"),
        ("lodz", "Łódź", "POL"),
        ("port au prince", "Port-au-Prince", "HTI"),
        ("saint louis", "St. Louis", "USA"),
        ("Bombay", "Mumbai", "IND"),
        ("München", "Munich", "DEU"),
        ("Poona", "Pune", "IND"),
        ("Puno", "Puno", "PER"),
        ("Nadi", "Nadi", "FJI"),
        ("Na Di", "Na Di", "THA"),
        ("capetown", "Cape Town", "ZAF"),
        ("Москва", "Moscow", "RUS"),
        ("Paris", "Paris", "FRA"),
        ("Paris, TX", "Paris", "USA"),
        ("London Ontario Canada", "London", "CAN"),
        ("London, UK", "London", "GBR"),
        ("Cordoba, Spa", "Córdoba", "ESP"),
        ("Tuvalu", "Funafuti", "TUV"),
    ],
)
def test_a_town_is_found_by_name(text, name, code):
    first = search(text)[0]
    assert (first.name, first.country_code) == (name, code)
    assert search(first.label)[0] == first


def test_the_start_of_another_name_is_not_offered_beside_a_whole_name():
    assert "USA" not in {place.country_code for place in search("Kano")}  # New York is also Kanono
    assert search("Bomb")[0].name == "Mumbai"


def test_order_narrowing_and_limit():
    assert search("Bo")[0].name == "Bo" and "Bogotá" in [place.name for place in search("Bog")]
    found = search("Springfield, US", 5)
    assert {place.country_code for place in found} == {"USA"} and len({place.label for place in found}) == 5
    assert search("Lodwar, Norway") == search("Lodwar", 0) == []


@pytest.mark.parametrize(
    "text, latitude, longitude",
    [
        ("3°07'N 35°36'E", 3 + 7 / 60, 35 + 36 / 60),
        ("3° 07′ 12″ N, 35° 36′ 00″ E", 3.12, 35.6),
        ("3 7 12 N 35 36 0 E", 3.12, 35.6),
        ("S 23 33 W 46 36", -23.55, -46.6),
        *((text, -23.55, -46.63) for text in ("-23,55 -46,63", "-23,55; -46,63", "−23,55, −46,63", "46.63W 23.55S")),
        *((text, 3.12, 35.6) for text in ("3.12, 35.6", "3.12,35.6", "(3.12 35.6)", "3,12,35,6", "N3.12 E35.6")),
        *((text, 3.12, 35.6) for text in ("3.12n35.6e", "E35.6 N3.12", "Lat: 3.12, Long: 35.6", "lon 35.6 lat 3.12")),
    ],
)
def test_coordinates(text, latitude, longitude):
    (place,) = search(text)
    assert (place.latitude_deg, place.longitude_deg) == pytest.approx((latitude, longitude))


def test_coordinates_are_named_after_a_town_only_if_it_is_close():
    (near,), (far,) = search("3.2, 35.7"), search("-45 -130")
    assert (near.name, near.country_code) == ("Near Lodwar", "KEN")
    assert (far.label, far.country_code) == ("45.00°S 130.00°W", "")


@pytest.mark.parametrize("text", ["", " , ", "qqqqzz", "91, 0", "0, 181", "3.12", "3N 4S", "\0\ud800", "a" * 10_000])
def test_unusable_text_finds_nothing(text):
    assert search(text) == []


def test_no_text_raises():
    dice = random.Random(1)
    for _ in range(1500):
        search("".join(dice.choices("0123456789 ,.;-°'\"NSEWanß٣²\n(", k=dice.randint(1, 12))))


def test_interpolation_crosses_the_date_line():
    grid = Raster(np.array([[0, 1, 2, 4], [10, 11, 12, 14]]), -45, -180)
    assert grid.at(0, 135) == (4 + 0 + 14 + 10) / 4
    assert grid.at(90, -180) == grid.at(90, 180) == 10


def test_every_point_of_the_globe_has_a_possible_climate():
    for latitude in np.linspace(-90, 90, 61).tolist():
        top = extraterrestrial_kwh_m2_d(latitude, MEAN_DAYS)
        for longitude in range(-180, 181, 12):
            found = climate_at(latitude, longitude)
            ghi = np.array(found.ghi_kwh_m2_d)
            assert (ghi <= 0.8 * top + 0.005).all() and (ghi >= 0.1 * top - 0.005).all()
            assert min(found.air_temp_c) > -75 and max(found.air_temp_c) < 45
            # What a project keeps of them.
            assert 0 < len(str(found.source)) <= 200
            assert 0 < len(" ".join(map(str, [*found.warnings, *found.uncertainty]))) <= 500
            assert (Message("uncertain_monsoons") in found.uncertainty) == (abs(latitude) <= 23.5)
        assert climate_at(latitude, 180).ghi_kwh_m2_d == climate_at(latitude, -180).ghi_kwh_m2_d


@pytest.mark.parametrize("town", ["Lodwar", "Funafuti", "Longyearbyen", "Ushuaia", "La Paz, Bolivia"])
def test_a_study_accepts_a_towns_climate(town):
    (place,) = search(town, 1)
    found = climate_at(place.latitude_deg, place.longitude_deg)
    site = {name: getattr(found, name) for name in ("latitude_deg", "longitude_deg", "ghi_kwh_m2_d", "air_temp_c")}
    assert not warned(run(example("roof", site=site)), "site.ghi_kwh_m2_d")


def test_remote_islands_are_flagged():
    assert climate_at(-8.52, 179.19).warnings and not climate_at(3.12, 35.6).warnings


@pytest.mark.parametrize("position", [(90.1, 0), (0, -180.1), (float("nan"), 0), (0, float("inf"))])
@pytest.mark.parametrize("function", [climate_at, nearest_station])
def test_impossible_coordinates(function, position):
    with pytest.raises(ReadError):
        function(*position)


def test_neuquen_is_close_to_the_textbook():
    site, found = example("neuquen")["site"], climate_at(-38.95, -68.06)  # its Table 3
    assert found.ghi_kwh_m2_d @ SHARE == pytest.approx(site["ghi_kwh_m2_d"] @ SHARE, rel=0.2)
    assert found.air_temp_c @ SHARE == pytest.approx(site["air_temp_c"] @ SHARE, abs=3)
    assert found.air_temp_c == pytest.approx(site["air_temp_c"], abs=5)


def mean_errors(sites):
    """Mean absolute error of yearly irradiation, as a share, and of monthly temperature."""
    pairs = [(climate_at(*site["position_deg"]), site) for site in sites]
    ghi = [found.ghi_kwh_m2_d @ SHARE / (site["ghi_kwh_m2_d"] @ SHARE) - 1 for found, site in pairs]
    return np.abs(ghi).mean(), np.abs(
        [np.subtract(found.air_temp_c, site["air_temp_c"]) for found, site in pairs]
    ).mean()


def test_accuracy_at_the_shipped_stations():
    ghi, air_c = mean_errors(json.loads(stations.TABLE.read_text("utf-8")))
    assert ghi <= 0.06 and air_c <= 1.8


@needs_shared
def test_accuracy_at_the_reference_sites():
    sites = json.loads((SHARED / "weather/reference.json").read_text("utf-8")).values()
    ghi, air_c = mean_errors(site | {"position_deg": (site["latitude_deg"], site["longitude_deg"])} for site in sites)
    assert ghi <= 0.06 and air_c <= 1.6


@pytest.mark.parametrize("latitude, warmest, coldest", [(45, "Jul", "Jan"), (-35, "Jan", "Jul")])
def test_the_seasons_follow_the_sun_a_month_late(latitude, warmest, coldest):
    shape = climate.season(latitude)
    assert (MONTH_NAMES[shape.argmax()][:3], MONTH_NAMES[shape.argmin()][:3]) == (warmest, coldest)
    assert (shape @ SHARE, shape**2 @ SHARE) == pytest.approx((0, 1))


def test_the_stated_errors_are_those_of_the_shipped_table():
    sites = [site for site in json.loads(stations.TABLE.read_text("utf-8")) if site["publisher"] == "NREL (TMY3)"]
    ghi, air_c = mean_errors(sites)
    (row,) = [line for line in (ROOT / "docs/data.md").read_text("utf-8").splitlines() if line.startswith("| 1,019")]
    assert row.startswith(f"| 1,019 in the US | {ghi:.1%} |") and row.endswith(f"| {air_c:.2f} °C |")


def test_every_shipped_table_has_its_terms():
    terms = (ROOT / "docs/data.md").read_text("utf-8").partition("## Sources and terms")[2].partition("\n## ")[0]
    assert [path.name for path in (FIXTURES / "tables").iterdir() if f"`{path.name}`" not in terms] == []


def test_the_nearest_station():
    # NREL's TMY3 for Adak, at 51.883, -176.65. A degree of latitude is 6371 km × π / 180 = 111.19 km.
    found, distance_km = nearest_station(51.883 + 0.4, -176.65)
    assert (found.place, found.ghi_kwh_m2_d[0], found.air_temp_c[0]) == ("Adak NAS, AK", 0.58, 0.2)
    assert distance_km == pytest.approx(44.48, abs=0.01) and "NREL" in found.source.values["publisher"]
    assert nearest_station(51.883 + 0.5, -176.65) is None
    assert nearest_station(9.02, 38.75)[0].place == "Addis Ababa"


def test_country_codes_match_the_grid_factors():
    factors = json.loads((FIXTURES / "tables/grid-factors.json").read_text("utf-8"))["countries"]
    assert factors[search("Lodwar")[0].country_code]["name"] == "Kenya"


def test_the_tables_stay_under_15_mb():
    assert sum(table.stat().st_size for table in (climate.TABLE, places.TOWNS, stations.TABLE)) < 15e6


def test_an_o_gives_both_sides_and_a_list_is_asked_which():
    assert [place.longitude_deg for place in search("52.5 N 13.4 O")] == [13.4, -13.4]  # Berlin, then the Atlantic
    assert [place.longitude_deg for place in search("52.5 Nord 13.4 Ost")] == [13.4]
    assert locate_all(["12 N 2 O"])[0].doubt == "side"
