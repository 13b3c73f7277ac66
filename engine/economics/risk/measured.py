"""The metered output against the expected: the gap, what it is worth, and whether chance explains it."""

from dataclasses import dataclass

from engine.arrays import Amount
from engine.book import Book, Named
from engine.economics.ledger import Ledger
from engine.economics.risk.exceedance import climate_uncertainty
from engine.messages import Message

CHANCE_DEVIATIONS = 1.645  # nine sound plants in ten lie within this many standard deviations
MONTH_DEVIATIONS = 2.39  # and none of their twelve months falls short by this many, since each has a chance of 1 in 120
NOT_METERED, NO_WEATHER = Message("not_metered"), Message("no_irradiation_given")
NOTHING_EXPECTED, WITHIN_CHANCE = Message("nothing_expected"), Message("within_chance")


@dataclass(frozen=True)
class Comparison:
    """Totals are of the metered months. A gap is below zero where the plant made less than expected."""

    # By month.
    expected_kwh: Amount  # in a typical year, at the plant's age
    weather_factor: Amount  # what the measured irradiation does to that
    like_weather_kwh: Amount
    month_gap: Amount  # in like weather, where that is known
    is_low_month: Amount  # 1 where it falls short by more than chance explains
    # In all.
    months: Amount
    low_months: Amount
    metered_total_kwh: Amount
    expected_total_kwh: Amount
    like_weather_total_kwh: Amount
    gap: Amount
    gap_in_like_weather: Amount
    worth_per_kwh: Amount  # in that year's own money
    gap_money: Amount
    gap_money_in_like_weather: Amount
    chance_range: Amount  # either way
    beyond_chance: Amount


def compared(ledger: Ledger, first_months_kwh: Amount, weather_factor: Amount) -> Comparison:
    """From the energy that the study delivers in each month of its first year."""
    book, output, found = ledger.book, ledger.output, Named(ledger.book, "measured")
    year = book.minimum(book.input("measured.year"), ledger.time.last)
    aged = book.ratio(book.in_year(output.delivered_kwh, year), book.at(output.delivered_kwh, 1))
    expected = found.add("expected_kwh", first_months_kwh * book.step("share_left_at_age", aged))
    found["weather_factor"] = book.given("measured.weather_factor", weather_factor)
    like_weather = found.add("like_weather_kwh", expected * found["weather_factor"])

    stated, nothing = book.input("measured.energy_kwh"), book.undefined(NOTHING_EXPECTED)
    is_metered = book.step("is_metered", book.where(book.is_number(stated), 1.0, 0.0))
    metered = book.step("metered_by_month", book.or_zero(stated))
    month_gap = book.ratio(metered - like_weather, like_weather * is_metered, book.undefined(NOT_METERED))
    found.add("month_gap", month_gap)
    least = like_weather * (1 - MONTH_DEVIATIONS * _month_deviation(book))
    found.add("low_months", book.total(found.add("is_low_month", book.where(metered < least, 1.0, 0.0) * is_metered)))
    found.add("months", book.total(is_metered))
    metered_kwh = found.add("metered_total_kwh", book.total(metered))
    expected_kwh = found.add("expected_total_kwh", book.dot(expected, is_metered))
    like_kwh = found.add("like_weather_total_kwh", book.dot(like_weather, is_metered))
    found.add("gap", book.ratio(metered_kwh - expected_kwh, expected_kwh, nothing))

    income = book.in_year(ledger.table.energy_income, year)
    worth = found.add("worth_per_kwh", book.ratio(income, book.in_year(output.served_kwh, year)))
    found.add("gap_money", (metered_kwh - expected_kwh) * worth)
    has_weather, unknown = book.study.measured.has_weather, book.undefined(NO_WEATHER)
    found.add("gap_in_like_weather", book.ratio(metered_kwh - like_kwh, like_kwh, nothing) if has_weather else unknown)
    found.add("gap_money_in_like_weather", (metered_kwh - like_kwh) * worth if has_weather else unknown)

    reach = found.add("chance_range", CHANCE_DEVIATIONS * _deviation(book, expected, is_metered, like_kwh))
    own = book.step("plants_gap", book.ratio(metered_kwh - like_kwh, like_kwh))
    above = book.where(own > reach, own - reach, book.undefined(WITHIN_CHANCE))
    found.add("beyond_chance", book.where(own + reach < 0, own + reach, above))
    return Comparison(**found)


def _month_deviation(book: Book) -> Amount:
    """Of each month's gap. A fault that lasts a month or two hides in the year's total."""
    of_the_sun = climate_uncertainty(book) ** 2 + 12 * book.input("risk.uncertainty.year_to_year") ** 2
    of_the_sun = book.where(book.is_number(book.input("measured.ghi_kwh_m2_d")), 0.0, of_the_sun)
    return book.sqrt(book.input("risk.uncertainty.model") ** 2 + of_the_sun)


def _deviation(book: Book, expected: Amount, is_metered: Amount, like_kwh: Amount) -> Amount:
    """Of the gap. The climate's error and the weather count only in the months whose irradiation is not known.

    Each month's weather is taken to be independent, and to scatter so that a whole year has its stated uncertainty.
    """
    guessed = book.where(book.is_number(book.input("measured.ghi_kwh_m2_d")), 0.0, expected * is_metered)
    guessed = book.step("expected_in_unknown_weather", guessed)
    of_the_year = book.ratio(book.dot(guessed, guessed), book.dot(expected, expected))
    weather_kwh = book.input("risk.uncertainty.year_to_year") * book.total(expected) * book.sqrt(of_the_year)
    climate_kwh = climate_uncertainty(book) * book.total(guessed)
    of_the_sun = book.ratio(book.sqrt(climate_kwh**2 + weather_kwh**2), like_kwh)
    return book.sqrt(book.input("risk.uncertainty.model") ** 2 + of_the_sun**2)
