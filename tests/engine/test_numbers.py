import pytest

from engine.readers.numbers import ReadError, decimal_mark, read_angle, read_number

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
    with pytest.raises(ReadError, match="decimals or thousands"):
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
