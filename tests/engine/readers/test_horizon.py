"""Skylines as PVGIS and people save them."""

import pytest

from engine.messages import Message
from engine.readers import NeedsChoice, compass_point_deg, read_horizon
from tests.engine.readers.messages import refused
from tests.studies import SHARED, needs_shared

NORTH_EAST_SOUTH_WEST = [2.5, 20, 4, 0]


@pytest.mark.parametrize(
    "text",
    [
        "0,2.5\n90,20\n180,4\n270,0\n",
        "Azimut;Höhe\n0;2,5\n90;20\n180;4\n270;0\n360;2,5\n",
        "Survey of 3 May\n\nHeight (°),Azimuth (°),Remark\n4,180,\n0,270,\n2.5,0,barn\n20,90,oaks\n",
        "# From the roof\n0 2.5\n90 20\n180 4\n270 -1\n",
        "Direction\tHeight\nN\t2.5°\nE\t20°\nS\t4°\nW\t0°\n",
        "Azimuth\t0\t90\t180\t270\nHeight\t2.5\t20\t4\t0\n",
        "Height,Azimuth\ndeg,deg\n2.5,0\n20,90\n4,180\n0,270\n",
        "2.5\n20\n4\n0\n",
        "Azimuth (0 = south),Height\n-180,2.5\n-90,20\n0,4\n90,0\n",
        "Latitude (deg.): 45\nLongitude (deg.): 8\n\nA\t\tH_hor\t\tA_sun(w)\n-180\t\t2.5\t\t-180\n-90\t\t20\t\t-70\n"
        "0\t\t4\t\t0\n90\t\t0\t\t70\n180\t\t2.5\t\t180\n\nA: Azimuth (0 = S, 90 = W, -90 = E) (degree)\n",
    ],
    ids=range(10),
)
def test_layouts_of_one_skyline(text):
    assert read_horizon(text.encode()).heights_deg == NORTH_EAST_SOUTH_WEST


def test_negative_azimuths_raise_the_question_of_where_zero_is():
    data = b"-180,2.5\n-90,20\n0,4\n90,0\n"
    with refused(Message("azimuth_zero_unclear"), kind=NeedsChoice):
        read_horizon(data)
    assert read_horizon(data, {"zero": "south"}).heights_deg == NORTH_EAST_SOUTH_WEST
    assert read_horizon(data, {"zero": "north"}).heights_deg == [4, 0, 2.5, 20]


def test_a_buildings_sheer_edges_are_kept():
    heights = read_horizon(b"0,0\n90,0\n90,30\n180,30\n180,0\n270,0\n").heights_deg
    assert [heights[bearing] for bearing in (89, 91, 179, 181)] == [0, 30, 30, 0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Dear Sir\n", Message("not_a_skyline")),
        ("0,5\n90,120\n", Message("height_impossible", text="120")),
        ("0,5\n400,2\n", Message("azimuths_beyond_circle")),
        ("0,5\n90,tall\n180,3\n", Message("cell_not_a_number", text="tall")),
        ("Azimuth,Height\n0,about 5\n90,2\n180,3\n", Message("cell_not_a_number", text="about 5")),
        ("0,5\n90,2\n180,tall\n", Message("cell_not_a_number", text="tall")),
        ("Azimuth,Height\n0,\n90,\n", Message("no_heights")),
        ("1,2,3\n4,5,6\n7,8,9\n", Message("column_tie")),
        ("Azimuth,Height (m)\n0,12\n90,3\n", Message("column_in_other_unit", units=["m"])),
        ("0,1\n" * 5000, Message("skyline_too_long", most=4000)),
    ],
    ids=range(10),
)
def test_refusals_name_their_cause(text, message):
    with refused(message):
        read_horizon(text.encode())


@needs_shared
@pytest.mark.parametrize(
    ("name", "north", "second", "is_terrain"),
    [
        ("horizon_45.181_5.714.csv", 7.6, 6.1, True),
        ("horizon_45_8.json", 1.1, 0.8, True),
        ("pvlib_two_columns.csv", 9.9, 13, False),
    ],
)
def test_real_files(name, north, second, is_terrain):
    """The heights are read off the files' first two lines."""
    found = read_horizon((SHARED / "horizons" / name).read_bytes())
    assert (len(found.heights_deg), *found.heights_deg[:2], found.is_terrain) == (48, north, second, is_terrain)
    assert (found.latitude_deg is not None) == is_terrain


@pytest.mark.parametrize(
    "texts, bearing",
    [
        (["SW", "s.o.", "South West", "southwest", "sud-ouest", "suroeste", "sudoeste"], 225),
        (["NO", "noroeste", "nord-ouest"], 315),
        (["NE", "nordeste", "noreste", "nord-est"], 45),
        (["E", "L", "leste", "este", "est"], 90),
        (["SSE", "sud-sud-est"], 157.5),
        (["O", "oeste", "ouest"], 270),
        (["N", "norte"], 0),
        (["", "NS", "180", "sun"], None),
    ],
)
def test_points_of_the_compass(texts, bearing):
    assert {compass_point_deg(text, "W") for text in texts} == {bearing}


def test_an_o_is_not_guessed_in_english():
    with refused(Message("angle_o_unclear")):
        compass_point_deg("SO")
