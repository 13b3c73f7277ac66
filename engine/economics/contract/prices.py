"""The first-year prices at which either side of a contract breaks even."""

from collections.abc import Callable

from engine.arrays import Amount
from engine.economics.contract.sides import Sides
from engine.economics.financing.party import Party
from engine.economics.financing.tax import income_tax
from engine.economics.indicators import NOTHING_SOLD
from engine.economics.secant import price_for_zero


def lowest_price(sides: Sides) -> Amount:
    """At which the developer's NPV is zero."""
    developer = sides.developer.aside("lowest_price")
    worth = developer.time.present_value
    if developer.terms.is_sculpted:  # its loan grows with the price
        return _root(sides, developer, lambda trial, price: worth(sides.developers_flows(trial, price).flows.after_tax))
    unpaid = sides.developers_flows(developer, 0.0).flows
    before_tax = developer.book.step("npv_unsold", worth(unpaid.pre_tax))

    def npv(trial: Party, price: Amount) -> Amount:
        taxable = trial.result("table.taxable", unpaid.taxable + price * sides.per_price)
        tax = trial.result("table.tax", income_tax(trial, unpaid.tax_rate, taxable))
        return before_tax + price * worth(sides.per_price) - worth(tax)

    return _root(sides, developer, npv)


def price_that_leaves(sides: Sides, name: str, npv: Amount) -> Amount:
    """At which the client's NPV is this."""

    def shortfall(trial: Party, price: Amount) -> Amount:
        return npv - trial.time.present_value(sides.clients_flows(trial, sides.payments(price)).cash_flows)

    return _root(sides, sides.client.aside(name), shortfall)


def _root(sides: Sides, party: Party, rising: Callable[[Party, Amount], Amount]) -> Amount:
    """Of an amount that rises with the price about as fast as the payments' worth to this party."""
    book = party.book
    slope = book.step("npv_per_price", party.time.present_value(sides.per_price))
    price = price_for_zero(book, lambda number, price: rising(party.aside("trial", number=number), price), 0.0, slope)
    return book.where(slope > 0, price, book.undefined(NOTHING_SOLD))
