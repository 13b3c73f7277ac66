import pytest

from engine.messages import Message
from engine.readers import ReadError, decimal_mark, read_angle, read_number, without_unit
from tests.engine.readers.messages import refused

CLEAR = {
    "0,15": 0.15, "0,150": 0.15, "1 200": 1200, "1\u202f200,5": 1200.5, "1,200.5": 1200.5, "1.200,5": 1200.5,
    "1'200": 1200, "1,200,000": 1.2e6, "1.200.000": 1.2e6, "12,34,567": 1234567, "−5": -5, "(300)": -300, ".5": 0.5,
    "5.": 5, "1e3": 1000, "1,5E-2": 0.015, " +7 ": 7, "$1,200.50": 1200.5, "R$ 1.200,50": 1200.5, "１２": 12,
    "1234,567": 1234.567, "-€5": -5, "15%": 15,
}  # fmt: skip


@pytest.mark.parametrize("mark", [None, ".", ","])
@pytest.mark.parametrize(("text", "value"), CLEAR.items())
def test_a_clear_number_needs_no_format(text, value, mark):
    assert read_number(text, mark).value == value


def test_an_ambiguous_number_follows_the_format_or_is_refused():
    assert [read_number("1,200", mark).value for mark in ".,"] == [1200, 1.2]
    assert [read_number("1.200", mark).value for mark in ".,"] == [1.2, 1200]
    with refused(Message("number_ambiguous")):
        read_number("1,200")


@pytest.mark.parametrize(
    "text", ["", "abc", "1,2,3", "1 2", "1.2.3", "12,00.5", "nan", "inf", "1e999", "--1", ".", "10³", "1_0", "9" * 99]
)
def test_nothing_is_made_of_a_non_number(text):
    with pytest.raises(ReadError):
        read_number(text, ".")


def test_neighbours_settle_the_decimal_mark():
    assert decimal_mark(["5,125", "4,8"]) == ","
    assert decimal_mark(["5,125", "4"]) is None


@pytest.mark.parametrize(
    ("text", "degrees"),
    [
        ("39 S", -39),
        ("s39", -39),
        ("-39,5", -39.5),
        ("3°07'N", 3 + 7 / 60),
        ("3º 7′ 12″ south", -3.12),
        ("3 7 12 N", 3.12),
        ("3.119", 3.119),
    ],
)
def test_angles(text, degrees):
    assert read_angle(text, "NS") == pytest.approx(degrees)


@pytest.mark.parametrize("text", ["39 W", "-39 S", "3°75'N", "north"])
def test_bad_angles(text):
    with pytest.raises(ReadError):
        read_angle(text, "NS")


@pytest.mark.parametrize(
    ("text", "value"),
    [("Rs. 1,30,000", 130_000), ("38,000/-", 38_000), ("KSh 4,500/=", 4500), ("R$ -", 0), (" $ -  ", 0), ("- €", 0)],
)
def test_money_as_it_is_written(text, value):
    assert read_number(text, ".").value == value


@pytest.mark.parametrize(
    ("text", "unit", "currency", "value"),
    [
        ("R2.10", "{currency}/kWh", "ZAR", 2.1), ("R 2,10 per kWh", "{currency}/kWh", "ZAR", 2.1),
        ("-R500", "{currency}", "ZAR", -500), ("R -", "{currency}", "ZAR", 0), ("R2.10", "{currency}", "R", 2.1),
        ("ZAR 5/kWh", "{currency}/kWh", "ZAR", 5), ("12,50 zł", "{currency}", "PLN", 12.5),
        ("S/ 40", "{currency}", "PEN", 40), ("Fr. 5", "{currency}", "CHF", 5),
        ("R$ 900 ao ano", "{currency}/yr", "BRL", 900),
        ("8 anos", "years", "BRL", 8), ("25 Jahre", "years", "EUR", 25), ("15,8% a.a.", "%", "BRL", 15.8),
        ("5 % p.a.", "%/yr", "EUR", 5), ("2%/an", "%/yr", "EUR", 2), ("3 días", "d", "EUR", 3),
        ("7:30", "h", "EUR", 7.5), ("5 pm", "h", "EUR", 17), ("12:15 a.m.", "h", "EUR", 0.25),
        ("40 litres a day", "L/d", "EUR", 40), ("5.5 kWh/m2/day", "kWh/m²/d", "EUR", 5.5), ("3 kWc", "kWp", "EUR", 3),
        ("1.25x", "", "USD", 1.25), ("1,30 ×", "", "EUR", 1.3),
    ],
)  # fmt: skip
def test_a_figure_may_carry_its_cells_own_unit(text, unit, currency, value):
    assert read_number(without_unit(text, unit, currency), ".").value == value


@pytest.mark.parametrize(
    ("text", "unit", "currency"),
    [
        ("R2.10", "{currency}/kWh", "USD"), ("R2.10/MWh", "{currency}/kWh", "ZAR"), ("210c", "{currency}/kWh", "ZAR"),
        ("8 meses", "years", "BRL"), ("1,2% a.m.", "%/yr", "BRL"), ("5 kW", "W", "EUR"), ("5K", "{currency}", "ZMW"),
        ("2M", "{currency}", "LSL"), ("2x", "kWp", "EUR"),
    ],
)  # fmt: skip
def test_another_unit_is_never_dropped(text, unit, currency):
    with pytest.raises(ReadError):
        read_number(without_unit(text, unit, currency), ".")
