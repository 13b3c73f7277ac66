"""How sure the yield is: the energy that is exceeded with a given chance, as lenders ask for it.

The yield's errors are taken to be independent and normal, so their squares add.
"""

from dataclasses import dataclass

from engine.arrays import Amount
from engine.book import Book, Named, once

# How many standard deviations below the mean lie the values that are exceeded 90 and 99 times in 100.
P90_DEVIATIONS, P99_DEVIATIONS = 1.2816, 2.3263


@dataclass(frozen=True)
class Exceedance:
    """The PV energy delivered in a year, before ageing. Uncertainties are standard deviations, as shares of it."""

    climate_uncertainty: Amount  # as stated, or else that of the climate's source
    one_year_uncertainty: Amount
    life_uncertainty: Amount
    p50_kwh: Amount
    p90_kwh: Amount
    p90_ten_years_kwh: Amount  # of the mean of ten years
    p99_kwh: Amount


@once
def climate_uncertainty(book: Book) -> Amount:
    of_source = book.constant("climate_error", book.study.climate_error)
    return book.result("exceedance.climate_uncertainty", book.optional("risk.uncertainty.climate", of_source))


def uncertainty(book: Book, years: Amount = 1) -> Amount:
    """Of the mean yield of this many years. Good and bad years cancel, but a wrong climate or model stays wrong."""
    model, weather = book.input("risk.uncertainty.model"), book.input("risk.uncertainty.year_to_year")
    return book.sqrt(climate_uncertainty(book) ** 2 + model**2 + weather**2 / years)


def p90_factor(book: Book, years: Amount = 1) -> Amount:
    """P90 ÷ P50, for the mean yield of this many years."""
    return 1 - P90_DEVIATIONS * uncertainty(book, years)


def exceeded_energy(book: Book, delivered_kwh: Amount) -> Exceedance:
    """From the first year's energy."""
    found = Named(book, "exceedance")
    one_year, p50_kwh = found.add("one_year_uncertainty", uncertainty(book)), found.add("p50_kwh", delivered_kwh)
    found.add("life_uncertainty", uncertainty(book, book.input("finance.life_years")))
    found.add("p90_kwh", p50_kwh * p90_factor(book))
    found.add("p90_ten_years_kwh", p50_kwh * p90_factor(book, 10))
    found.add("p99_kwh", p50_kwh * book.maximum(1 - P99_DEVIATIONS * one_year, 0))
    return Exceedance(climate_uncertainty(book), **found)
