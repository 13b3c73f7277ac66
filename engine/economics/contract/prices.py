"""The first-year prices at which either side of a contract breaks even."""

from collections.abc import Callable

from engine.arrays import Amount
from engine.book import Book
from engine.economics.contract.sides import Sides
from engine.economics.financing.party import Party
from engine.economics.financing.tax import worth_of_tax
from engine.economics.indicators import NOTHING_SOLD
from engine.economics.secant import price_for_zero


def lowest_price(sides: Sides) -> Amount:
    """At which the developer's NPV is zero."""
    developer = sides.developer.aside("lowest_price")
    book, worth, slope = developer.book, developer.time.present_value, _slope(sides, developer)

    def with_loan_resized(number: int, price: Amount) -> Amount:
        return worth(sides.developers_flows(developer.aside("trial", number=number), price).flows.after_tax)

    if developer.terms.is_sculpted:  # its loan grows with the price
        return _root(book, with_loan_resized, slope)
    unpaid = sides.developers_flows(developer, 0.0).flows
    before_tax = book.step("npv_unsold", worth(unpaid.pre_tax))
    tax_at = worth_of_tax(developer, unpaid.tax_rate, unpaid.taxable, sides.per_price)
    return _root(book, lambda number, price: before_tax + price * slope - tax_at(number, price), slope)


def price_that_leaves(sides: Sides, name: str, npv: Amount) -> Amount:
    """At which the client's NPV is this."""
    client, (rates, forgone) = sides.client.aside(name), sides.clients_tax_terms
    book, slope = client.book, _slope(sides, client)
    unpaid = client.result("table.pre_tax", sides.saving - sides.clients_costs - sides.transfer)
    before_tax = book.step("npv_unsold", sides.ledger.funding.avoided_capital + client.time.present_value(unpaid))
    tax_at = worth_of_tax(client, rates, unpaid + forgone, sides.per_price)
    return _root(book, lambda number, price: npv - (before_tax - price * slope - tax_at(number, -price)), slope)


def _slope(sides: Sides, party: Party) -> Amount:
    """What the payments at a price of 1 are worth to this party."""
    return party.book.step("npv_per_price", party.time.present_value(sides.per_price))


def _root(book: Book, rising: Callable[[int, Amount], Amount], slope: Amount) -> Amount:
    return book.where(slope > 0, price_for_zero(book, rising, 0.0, slope), book.undefined(NOTHING_SOLD))
