"""Depreciation and income tax."""

from collections.abc import Callable

from engine.arrays import Amount
from engine.economics.financing.party import Party


def depreciation_shares(party: Party) -> Amount:
    """The share of the base written off in each year. Whatever is left goes in the final year."""
    book, year = party.book, party.time.year
    methods = {
        "straight_line": lambda: book.minimum(year / party.input("depreciation_years"), 1),
        "declining_balance": lambda: book.where(year > 0, 1 - (1 - party.input("depreciation_rate")) ** year, 0),
        "none": 0,
    }
    written_off = book.where(year >= party.time.last, 1, party.choose("depreciation", methods))
    return book.increments(book.step("written_off", written_off))


def tax_rates(party: Party) -> Amount:
    is_due = party.time.year > party.input("tax_holiday_years")
    return party.book.step("tax_rate", party.book.where(is_due, party.input("tax_rate"), 0.0))


def income_tax(party: Party, rates: Amount, taxable: Amount) -> Amount:
    book = party.book

    def past_its_peak() -> Amount:
        """With losses carried forward, tax is due only when the income to date passes its earlier peak."""
        to_date = book.step("taxable_to_date", book.to_date(taxable))
        return book.increments(book.peak_to_date("taxable_peak", to_date))

    rules = {"dropped": lambda: book.maximum(taxable, 0), "carried_forward": past_its_peak, "flowed_through": taxable}
    return book.times(rates, lambda: party.choose("tax_losses", rules))


def worth_of_tax(party: Party, rates: Amount, unsold: Amount, per_price: Amount) -> Callable[[int, Amount], Amount]:
    """The present value of the income tax on `unsold + price * per_price`, given a trial's number and its price.

    What no price changes is worked out first, so that each trial takes one column of a workbook and not four.
    """
    book = party.book
    if not book.matters(rates):
        return lambda _number, _price: 0.0
    unsold = book.step("taxable_unsold", unsold)
    unsold_to_date, per_price_to_date = (book.step("same_to_date", book.to_date(each)) for each in (unsold, per_price))
    weight = book.step("discounted_tax_rate", rates * party.time.discount)
    # Tax on each rise of the peak, summed by parts, is the peak itself times the drop in its weight.
    weight_drop = book.step("drop_to_next_year", weight - book.joined(book.taken(weight, slice(1, None)), 0))

    def at(number: int, price: Amount) -> Amount:
        def on_profits(weight: Amount, unsold: Amount, per_price: Amount) -> Amount:
            taxable = unsold + price * per_price
            return weight * taxable * (taxable > 0)

        def on_peaks() -> Amount:
            to_date = unsold_to_date + price * per_price_to_date
            return book.dot(book.section("trial", number=number).peak_to_date("peak_of_taxable", to_date), weight_drop)

        rules = {
            "dropped": lambda: book.total_of(on_profits, weight, unsold, per_price),
            "carried_forward": on_peaks,
            "flowed_through": lambda: book.dot(unsold, weight) + price * book.dot(per_price, weight),
        }
        return party.choose("tax_losses", rules)

    return at


def pays_own_tax(party: Party) -> Amount:
    """1, or 0 where losses flow through: the tax is then the owner's, and a lender counts the cash before it."""
    return party.book.where(party.chosen("tax_losses", "flowed_through"), 0, 1)
