"""Expected values are worked out by hand from the tables in the tests."""

import pytest
from pytest import approx

from engine.messages import Message
from engine.readers.choices import NeedsChoice, Notes
from engine.readers.tables.columns import is_row_of_units, with_units
from engine.readers.tables.matcher import Role, match, named_roles
from engine.readers.tables.units import Unit, symbol_in
from tests.engine.readers.messages import refused

SYMBOLS = {
    "Consumption (kWh)": "kwh", "LoadkW": "kw", "Load (K W)": "kw", "Each uses (kWh/month)": "kwh/mo",
    "Daily energy, Wh": "wh/d", "Use per month": "/mo", "Static water level (m)": "m", "Head m": "m",
    "Water demand (m³/h)": "m3/h", "Q [l/min]": "l/min", "GHI (kWh/m²/day)": "kwh/m2/d", "G(i) W/m2": "w/m2",
    "Price (€/kWh)": "money/kwh", "Cost per kWh": "/kwh", "Amount ($)": "money", "Yield kWh/kWp": "kwh/kwp",
    "Hours a day": "h/d", "Time [min]": "min", "T (°C)": "degc", "Reactive (kVArh)": "kvarh", "Daily peak kW": "kw",
    "Phase A": "", "Usage (15 min)": "", "Half hour use": "", "Heures creuses": "", "Day kWh": "kwh", "AC/DC": "",
}  # fmt: skip
WATER = {"m3/d": Unit("m³ a day", 1, ("m3/d", "m3")), "l/d": Unit("L a day", 0.001, ("l/d", "l"))}
ROLES = [
    Role("name", "Name", "name|village", holds="text"),
    Role("water", "Water", "water|demand", WATER, against="waste", is_required=True, adds=True),
]


def water_m3(*lines, **choices):
    header, *rows = (line.split(",") for line in lines)
    return match(ROLES, header, rows, Notes(choices)).figures("water", ".").tolist()


@pytest.mark.parametrize("text", SYMBOLS)
def test_symbols(text):
    assert symbol_in(text) == SYMBOLS[text]


@pytest.mark.parametrize(
    "lines",
    [
        ("Village,Water level (m),Demand (m3/day),Waste water (m3)", "A,42,2,1", "B,18,3,1"),
        ("Village,Demand", "A,2000 L", "B,3 m³"),
        ("Village,Demand,Unit", "A,2000,litres", "B,3,m3"),
        ("Village,Demand (L),Demand (m3)", "A,2000,2", "B,3000,3"),
    ],
)
def test_the_unit_is_found_wherever_it_stands(lines):
    assert water_m3(*lines) == approx([2, 3])


def test_a_tie_is_asked_and_any_answer_is_taken():
    lines = "Village,Water for people (m3),Water for cattle (L),Other", "A,2,500,7"
    with refused(Message("columns_tie", names=["Water for people (m3)", "Water for cattle (L)"]), kind=NeedsChoice):
        match(ROLES, lines[0].split(","), [lines[1].split(",")], notes := Notes({}))
    assert set(notes.options[-1].choices) == {"2", "3", "4", "sum"}
    assert water_m3(*lines, water_column="sum") == [2.5]
    assert water_m3(*lines, water_column="2+4", unit_4="l/d") == approx([2.007])
    assert water_m3(*lines, water_column="3", water_unit="m3/d") == [500]


@pytest.mark.parametrize(
    ("heading", "reason"),
    [
        ("Demand (m3/h)", Message("column_in_other_unit", units=["m3/h"])),
        ("Demand", Message("unit_unclear", name="Demand")),
        ("People", Message("column_not_among", label="Water")),
    ],
)
def test_a_question_names_its_cause(heading, reason):
    with refused(reason, kind=NeedsChoice):
        water_m3(f"Village,{heading}", "A,2")


def test_rows_of_headings_and_of_units():
    assert named_roles(ROLES, ["Village", "Water level (m)"]) == {"name"}
    assert is_row_of_units(["[dd.MM.yyyy HH:mm]", "[Wh]"]) and not is_row_of_units(["Lamp", "9 W"])
    assert with_units(["Time", "Use"], ["[dd.MM.yyyy HH:mm]", "[Wh]"]) == ["Time", "Use (Wh)"]
