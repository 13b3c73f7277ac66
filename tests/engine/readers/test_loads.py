"""Expected values are those that the tests wrote into the files."""

from datetime import timedelta

import pytest
from pytest import approx

from engine.messages import Message
from engine.readers import has_appliance_header, read_loads
from engine.readers.choices import NeedsChoice
from engine.study.sections.system import Load
from tests.engine.readers import samples as s
from tests.engine.readers.files.loads import LISTS, SERIES, YEAR_KW, bare
from tests.engine.readers.messages import refused, warns

ROWS = [
    {"name": "Lámpara", "quantity": 4, "power_w": 7.5, "hours_per_day": 6, "current": "dc"},
    {"name": "Fridge", "quantity": 1, "power_w": 1200, "hours_per_day": 2.5, "current": "ac", "correlation": "zero"},
]


@pytest.mark.parametrize("name", LISTS)
def test_appliance_lists(name):
    assert read_loads(LISTS[name]).rows == ROWS


def test_our_own_table_pasted():
    header = "Appliance,Quantity,Power W,Hours a day,Days a week,Current,When it runs,Starts at,Energy kWh/d"
    table = [
        header,
        "Fan,2,40,8,5,DC,With the sun,9,0.457",
        "TV,1,60,3,7,AC,Night or on and off,18:30,0.18",
        "Router,1,9,24,7,AC,Constant,,0.216",
        "Total,,,,,,,,0.853",
    ]
    loads = read_loads(s.lines(table).replace(b",", b"\t"))
    got = [(load.correlation, load.start_hour, load.days_per_week) for load in map(Load.model_validate, loads.rows)]
    assert got == [("positive", 9, 5), ("negative", 18.5, 7), ("zero", None, 7)]
    assert not loads.warnings
    assert has_appliance_header([row.split(",") for row in table])
    assert not has_appliance_header([row.split(",") for row in table[1:]])
    assert not has_appliance_header([["Power tool", "1"], []])


def test_what_is_assumed_or_left_out_is_said():
    loads = read_loads(b"Appliance,Watts,Hours\nKitchen,,\nKettle,2000,\nLamp,9,4")
    assert loads.rows[0] == {"name": "Kettle", "power_w": 2000}
    assert warns(
        loads, Message("hours_assumed_for", names=["Kettle"]), Message("appliances_without_power", names=["Kitchen"])
    )


@pytest.mark.parametrize(
    ("row", "choices", "power_w"),
    [
        ("Pump;200–400;2", {"ranges": "middle"}, 300),
        ("Pump;1,200;2", {"decimal_mark": "."}, 1200),
        ("Pump;1.5;2", {"power_unit": "kw"}, 1500),
    ],
)
def test_what_is_ambiguous_is_asked(row, choices, power_w):
    data = s.lines("Appliance;Power;Hours", row)
    with pytest.raises(NeedsChoice):
        read_loads(data)
    assert read_loads(data, choices | {"power_unit": choices.get("power_unit", "w")}).rows[0]["power_w"] == power_w


def test_a_total_station_is_no_total_and_a_duty_cycle_is_not_dropped_silently():
    loads = read_loads(b"Appliance,Qty,W,Hours,Duty cycle\nTotal station,1,9,4,50%\nDaily total,,9,,")
    assert [row["name"] for row in loads.rows] == ["Total station"]
    assert warns(
        loads, Message("columns_unused", names=["Duty cycle"]), Message("totals_left_out", names=["Daily total"])
    )


def test_hours_of_two_seasons_are_not_added():
    with refused(Message("columns_tie", names=["Hours a day summer", "Hours a day winter"]), kind=NeedsChoice):
        read_loads(b"Appliance,W,Hours a day summer,Hours a day winter\nFan,40,8,1")


def test_every_unused_column_is_named():
    loads = read_loads(b"Appliance,W,Hours,Room,Voltage,Surge W,Price,Notes\nFan,40,8,Hall,230,90,25,old")
    assert warns(loads, Message("columns_unused", names=["Room", "Voltage", "Surge W", "Price", "Notes"]))


def test_row_numbers_are_no_quantity():
    assert read_loads(b"#,Appliance,W\n1,Lamp,9\n2,Fan,40").rows[1] == {"name": "Fan", "power_w": 40}


@pytest.mark.parametrize("name", SERIES)
def test_series(name):
    assert read_loads(SERIES[name]()).hourly.power_kw == approx(YEAR_KW, abs=1e-3)


def test_the_unit_and_the_time_zone_can_be_chosen():
    assert read_loads(bare(4, 0.25), {"unit": "kwh"}).hourly.power_kw == approx(YEAR_KW)
    data = s.meter(lambda time: f"{time - timedelta(hours=3):%Y-%m-%dT%H:%M}Z")
    assert warns(read_loads(data), Message("times_kept_in_utc"))
    assert read_loads(data, {"time_zone": "3"}).hourly.power_kw == approx(YEAR_KW)


def test_part_of_a_year_is_filled_only_on_request():
    data = s.meter(hours=s.times(days=31))
    with refused(Message("part_of_year_fillable"), kind=NeedsChoice):
        read_loads(data)
    assert read_loads(data, {"gaps": "mean_week"}).hourly.power_kw == approx(YEAR_KW[:24] * 365)


REFUSED = {
    Message("not_a_year_of_values", count=8759): s.lines(["1.5"] * 8759),
    Message("cell_not_a_number", text="oops"): s.lines(["1.5"] * 100, "oops", ["1.5"] * 8659),
    Message("readings_too_coarse", step_h=3.0): s.meter(hours=s.times(step_min=180)),
    Message(
        "appliance_out_of_range", text="25", label=Message("label_hours_a_day"), name="Lamp"
    ): b"Appliance,W,Hours\nLamp,9,25",
    Message("row_too_wide"): b"Appliance,W,Hours\nLamp,7,5,6",
    Message("too_many_appliances", most=500): s.lines("Appliance,W", ["Lamp,9"] * 501),
    Message("not_loads"): b"Dear colleague",
}


@pytest.mark.parametrize("reason", REFUSED)
def test_refusals(reason):
    with refused(reason):
        read_loads(REFUSED[reason])


@pytest.mark.parametrize(("encoding", "is_in_doubt"), [("gbk", True), ("utf-8", False), ("utf-16", False)])
def test_names_in_a_guessed_script_come_with_a_warning(encoding, is_in_doubt):
    loads = read_loads("Appliance,Power W,Hours\n疫苗冰箱,70,24\n".encode(encoding))
    assert loads.rows[0]["power_w"] == 70 and warns(loads, Message("encoding_guessed")) == is_in_doubt


@pytest.mark.parametrize(
    ("name", "encoding", "tail"),
    [("Oświetlenie", "cp1250", b""), ("冰箱", "cp950", b""), ("Lámpara", "utf-8", b"\xff")],
)
def test_another_encoding_can_be_chosen(name, encoding, tail):
    data = f"Appliance,Power W,Hours\n{name},70,24\n".encode(encoding) + tail
    offered = next(option.choices for option in read_loads(data).options if option.name == "encoding")
    assert encoding in offered and read_loads(data, {"encoding": encoding}).rows[0]["name"] == name


@pytest.mark.parametrize(
    "text",
    [
        "Aparato;Potencia W;Horas;Cuándo funciona\nBomba;100;4;Con el sol\nLuz;10;4;De noche o intermitente",
        "Appareil;Puissance W;Heures;Moment d’usage\nPompe;100;4;Avec le soleil\nLampe;10;4;Nuit ou intermittent",
    ],
)
def test_when_a_load_runs_is_read_in_the_words_of_a_translated_sheet(text):
    assert [row["correlation"] for row in read_loads(text.encode()).rows] == ["positive", "negative"]
