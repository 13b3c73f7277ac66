"""Lists of a programme's sites."""

import json

import pytest

from engine.messages import Message
from engine.readers import NeedsChoice, read_sites
from tests.engine.readers.messages import refused

ZOMBA = {"name": "Post A", "place": "Zomba", "count": 2, "design": "Small"}


def rows(text, **options):
    return read_sites(text.encode(), **options).rows


@pytest.mark.parametrize(
    "text",
    [
        "Name\tTown\tHow many\tDesign\nPost A\tZomba\t2\tSmall",
        "Health posts 2025\n\nNo.;Size;Facility name;Qty;Village;Remarks\n1;Small;Post A;2;Zomba;x\n;;Total;2;;\n",
        "Site,District,No.,Kit\r\nPost A,Zomba,2,Small\r\n",
        "Nombre\tLocalidad\tSistemas\tDiseño\nPost A\tZomba\t2\tSmall",
        "Nom\tVille\tSystèmes\tConfiguration\nPost A\tZomba\t2\tSmall",
        "Nom\tVille ou coordonnées\tSystèmes\tConfiguration type\nPost A\tZomba\t2\tSmall",
        "Post A\tZomba\t2\tSmall",
        "```\nName,Town,Count,Design\n---,---,---,---\nPost A,Zomba,2,Small\n```",
    ],
)
def test_layouts_give_the_same_site(text):
    assert rows(text) == [ZOMBA]


@pytest.mark.parametrize(
    "text, place",
    [
        ("Name;Long;Lat;Town\nA;35,333;-15,386;Zomba", "-15.3860, 35.3330"),
        ("Name;Lat;Lon\nA;-1.5386E+01;3.5333E+01", "-15.3860, 35.3330"),
        ("Name;Lat;Lon;Town\nA;;;Zomba", "Zomba"),
        ("Name;Lat;Lon;District\nA;0;0;Zomba", "Zomba"),
        ("WKT,name,town\nPOINT (0 0),A,Zomba", "Zomba"),
        ("Name;Lat;Lon;Town\nA;0;32.5;Entebbe", "0.0000, 32.5000"),
        ("Name,Town,Country\nA,Mwanza,Malawi", "Mwanza, Malawi"),
        ('Name,GPS\nA,"15.4 S, 35.3 E"', "15.4 S, 35.3 E"),
        ("X,Y,fid,HF_NAME\n35.333,-15.386,1,A", "-15.3860, 35.3330"),
        ("OBJECTID,Name,POINT_X,POINT_Y,Latrines\n1,A,35.333,-15.386,4", "-15.3860, 35.3330"),
        ("WKT,name\nPOINT (35.333 -15.386),A", "-15.3860, 35.3330"),
        ('Name,"Lon, Lat"\nA,"35.333, -15.386"', "-15.3860, 35.3330"),
        ("Name,GPS\nA,-15.386 35.333 950.2 4.8", "-15.3860, 35.3330"),
        ("Name,_gps_latitude,_gps_longitude,_gps_altitude\nA,-15.386,35.333,950", "-15.3860, 35.3330"),
        ("Name,Latitude (S),Longitude (W)\nA,15.386,35.333", "-15.3860, -35.3330"),
        ("Name,Latitude (S),Longitude (W)\nA,1.5 N,-35.333", "1.5000, -35.3330"),
        ("Name,Lat,Lon\n,°S,°E\nA,15.386,35.333", "-15.3860, 35.3330"),
        ("Name,Lat,N/S,Lon,E/W\nA,15.386,S,35.333,E", "-15.3860, 35.3330"),
        ("Nombre;Latitud Sur;Longitud Oeste\nA;15°30';70°15'", "-15.5000, -70.2500"),
        ("Nombre,Latitud (S),Longitud (O)\nA,17.9,67.1", "-17.9000, -67.1000"),
        ("Name,Breite (N),Länge (O)\nA,48.1,11.5", "48.1000, 11.5000"),
        ("Region,District,Village,Facility\nSouthern,Zomba,Domasi,A", "Domasi"),
        ("Comunidade;Município\nBoa Vista;Petrolina", "Petrolina"),
        ("Name;Town;Municipality\nA;Soweto;Johannesburg", "Soweto"),
        ("Province,District,Facility\nCentral,Kabwe,A", "Kabwe"),
        ("Région;Commune;Nom du site\nKayes;Kita;A", "Kita"),
        ("A\t-15.386\t35.333\t2\tSmall", "-15.3860, 35.3330"),
    ],
)
def test_places(text, place):
    assert rows(text)[0]["place"] == place


def test_towns_alone_keep_their_spaces():
    assert [row["name"] for row in rows("Nkhata Bay\nMonkey Bay\nZomba\n")] == ["Nkhata Bay", "Monkey Bay", "Zomba"]


@pytest.mark.parametrize(
    "heading, cell, daily",
    [
        ("Demand", "2,5", 2.5),
        ("Load (Wh/day)", "2500", 2.5),
        ("Demand, kWh a day", "2.5", 2.5),
        ("Annual consumption kWh", "730", 2),
        ("kWh/month", "365", 12),
        ("Demand", "2500 Wh/d", 2.5),
    ],
)
def test_demand_in_any_unit(heading, cell, daily):
    assert rows(f"Name\tTown\t{heading}\nA\tZomba\t{cell}")[0]["daily_kwh"] == daily


def test_geojson_points_are_sites():
    feature = {"properties": {"name": "A"}, "geometry": {"type": "Point", "coordinates": [35.333, -15.386, 950]}}
    [site] = rows(json.dumps({"type": "FeatureCollection", "features": [feature]}))
    assert (site["name"], site["place"]) == ("A", "-15.3860, 35.3330")


def test_other_figures_of_a_well_are_not_its_demand():
    header = "Village,Water point ID,Static water level (m),Tank (m3),Yield (m3/day),Water users,Demand (m3/day)"
    assert rows(f"{header}\nZomba,71,42,10,90,600,15", is_water=True)[0]["daily_m3"] == 15
    assert "daily_m3" not in rows(f"{header.rpartition(',')[0]}\nZomba,71,42,10,90,600", is_water=True)[0]


@pytest.mark.parametrize(
    "text, choices, key, value",
    [
        ("Town,Demand 2025 kWh/d,Demand 2030 kWh/d\nZomba,2,3", {"demand_column": "3"}, "daily_kwh", 3),
        ("Town,Peak load kW\nZomba,2", {"demand": "none"}, "place", "Zomba"),
        (
            "Jina,A,B\nPost,-15.38,35.33",
            {"latitude_column": "2", "longitude_column": "3"},
            "place",
            "-15.3800, 35.3300",
        ),
        (
            "Name,A,B\nPost,-15.38,35.33",
            {"latitude_column": "2", "longitude_column": "3"},
            "place",
            "-15.3800, 35.3300",
        ),
    ],
)
def test_what_can_be_read_two_ways_is_asked(text, choices, key, value):
    with pytest.raises(NeedsChoice):
        rows(text)
    assert rows(text, choices=choices)[0][key] == value


def test_a_flow_by_the_hour_is_no_daily_demand():
    with refused(Message("demand_not_water")):
        rows("Village,Water (m3/h)\nDowa,2", is_water=True)


def test_water_in_litres():
    assert rows("Name\tTown\tWater, L/day\nA\tZomba\t8000", is_water=True)[0]["daily_m3"] == 8


@pytest.mark.parametrize(
    "text, message",
    [
        ("Name\tTown\tPeak load kW\nA\tZomba\t3", Message("demand_not_energy")),
        ("Name\tTown\tDemand Wh/d\nA\tZomba\t1,200", Message("decimal_mark_unclear")),
        ("Name\tTown\tHow many\nA\tZomba\t2.5", Message("row_unusable", name="A", cause=Message("site_count_invalid"))),
        ("Name\tLat\tLon\nA\t-15.4\t", Message("one_coordinate_column")),
        ("Name\tTown\n" + "A\tZomba\n" * 501, Message("too_many_sites", most=500)),
        ("Name\tTown\n", Message("no_sites")),
        ("Name,Easting,Northing\nA,750312,8297755", Message("row_unusable", cause=Message("coordinates_not_degrees"))),
        ("Name,Town,Demand per household (kWh/d)\nA,Zomba,0.3", Message("demand_not_energy")),
    ],
)
def test_what_is_unclear_is_refused(text, message):
    with refused(message):
        rows(text)


@pytest.mark.parametrize(
    ("text", "longitude"),
    [
        ("Nombre;Latitud;Longitud\nA;39 Sur;68°O", "-68"),
        ("Nom;Lat;Lon\nA;39 S;O 68", "-68"),
        ("Nom;Lat;Lon (°O)\nA;39 S;68", "-68"),
        ("Name;Lat;Lon\nA;39 S;68 ouest", "-68"),
        ("Name;Lat;Lon\nA;39 S;68 Oeste", "-68"),
        ("Nombre;Latitud;Longitud oeste (O)\nA;39 S;68", "-68"),
        ("Name;Lat;Longitude ouest (°O)\nA;39 S;68", "-68"),
        ("Name;Lat;Lon\nA;39 Süd;68 Ost", "68"),
        ("Name;Breite;Länge\nA;39 S;68 O", "68"),
        ("Name;Breite;Länge O/W\nA;39 S;68", "68"),
    ],
)
def test_o_is_east_or_west_by_the_headings_language(text, longitude):
    assert rows(text)[0]["place"] == f"-39.0000, {longitude}.0000"


@pytest.mark.parametrize("text", ["Name;Lat;Lon\nA;52;13 O", "Name;Lat;Lon\nA;-39;68O", "Name;Lat;Lon;E/O\nA;-39;68;O"])
def test_an_o_that_could_be_either_is_refused(text):
    with refused(Message("row_unusable", cause=Message("angle_o_unclear"))):
        rows(text)


def test_a_town_called_soma_is_no_total():
    assert [row["name"] for row in rows("Name,Town,Count\nSoma,Soma,1\nB,Banjul,2\nTotal,,3")] == ["Soma", "B"]


@pytest.mark.parametrize("ending", ["Subtotal,2\nTotal,2", "Total,2\n# as of May", "Total,2\n-----"])
def test_a_full_row_of_totals_is_no_site(ending):
    assert [row["place"] for row in rows(f"Town,Count\nZomba,2\n{ending}")] == ["Zomba"]
