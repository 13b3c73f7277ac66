"""Depreciation and income tax."""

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
        return book.increments(book.step("taxable_peak", book.peak_to_date(to_date)))

    rules = {"dropped": lambda: book.maximum(taxable, 0), "carried_forward": past_its_peak, "flowed_through": taxable}
    return book.times(rates, lambda: party.choose("tax_losses", rules))


def pays_own_tax(party: Party) -> Amount:
    """1, or 0 where losses flow through: the tax is then the owner's, and a lender counts the cash before it."""
    return party.book.where(party.chosen("tax_losses", "flowed_through"), 0, 1)
