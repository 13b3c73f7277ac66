"""Each expected text is the figure rounded by hand."""

import pytest

from pvproject.number_format import NumberFormat
from pvproject.report.analysis.rounding import Rounding


@pytest.mark.parametrize(
    "kind, value, text",
    [
        ("money", 2_398_112, "R 2.40 m"),
        ("money", -87_701, "−R 87,700"),
        ("money", 999_700, "R 1.00 m"),
        ("money", 345_600_000, "R 346 m"),
        ("money", 7.25e9, "R 7.25 bn"),
        ("money", 1.1227e12, "R 1.12 tn"),
        ("money", 1574.99, "R 1,575"),
        ("money", -0.2, "R 0"),
        ("price", 0.35, "R 0.35"),
        ("price", 0.0627, "R 0.0627"),
        ("price", 2.345, "R 2.35"),
        ("price", 0.0004, "R 0.0004"),
        ("price", 1234, "R 1,234"),
        ("price", 23.45, "R 23.45"),
        ("rate", 0.1225, "12.25%"),
        ("rate", -0.004878049, "−0.49%"),
        ("percent", 0.456, "46%"),
        ("percent", 0.9968, "99.6%"),
        ("percent", 0.9999, "over 99.9%"),
        ("percent", 1, "100%"),
        ("percent", 0.001, "under 1%"),
        ("shortfall", 0.0069, "0.7%"),
        ("shortfall", 0.0134, "1.4%"),
        ("shortfall", 0.07, "7%"),
        ("years", 3.34, "3.3 years"),
        ("years", 1.02, "1 year"),
        ("years", 12.6, "12.6 years"),
        ("energy", 922.5, "923 kWh"),
        ("energy", 923.4999999999999, "924 kWh"),
        ("energy", 231_456, "231 MWh"),
    ],
)
def test_a_figure_is_rounded_to_what_it_is_worth(kind, value, text):
    assert getattr(Rounding(NumberFormat(), "R"), kind)(value).replace("\xa0", " ") == text


def test_a_symbol_and_a_decimal_comma():
    say = Rounding(NumberFormat(","), "€")
    assert (say.money(14_260), say.money(1_460_000), say.price(0.08)) == ("€14.300", "€1,46\xa0m", "€0,08")


@pytest.mark.parametrize("currency", ["XOF", "FCFA"])
def test_a_currency_with_no_cents_is_given_none(currency):
    prices = [Rounding(NumberFormat(), currency).price(amount) for amount in (30, 38.87, 149.6)]
    assert [text.split()[1] for text in prices] == ["30", "38.9", "150"]


def test_a_studys_energies_share_one_unit():
    say = Rounding(NumberFormat(), "R", largest_kwh=270_000)
    assert (say.energy(270_000), say.energy(5780)) == ("270\xa0MWh", "5.78\xa0MWh")


def test_a_small_energy_beside_large_ones_takes_a_smaller_unit():
    say = Rounding(NumberFormat(), "R", largest_kwh=282_000)
    assert [say.energy(kwh) for kwh in (70.3, 8450)] == ["70.3\xa0kWh", "8.45\xa0MWh"]
