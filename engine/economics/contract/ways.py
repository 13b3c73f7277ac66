"""The ways to pay, side by side over the same life: cash, the loan, a PPA and a lease."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

import numpy as np

from engine.arrays import Amount
from engine.book import FAR, Book, Named
from engine.economics.contract.prices import lowest_price, price_that_leaves
from engine.economics.contract.sides import ClientFlows, Sides
from engine.economics.financing.flows import Flows, financed
from engine.economics.indicators import NEVER_EARNED, NO_EQUITY
from engine.economics.irr import irr
from engine.economics.ledger import Ledger
from engine.figures import noted
from engine.messages import Message

# From a book, flows by year and what stands in if they have none, their rate of return.
RateOfReturn = Callable[[Book, Amount, Amount], Amount]


@dataclass(frozen=True)
class Way:
    """What one way to pay means for the client. All but the NPV is in today's money."""

    up_front: Amount
    first_year_saving: Amount
    worst_year: Amount
    worst_year_saving: Amount
    npv: Amount
    cash_flows_real: Amount
    cumulative_real: Amount


@dataclass(frozen=True)
class Ways:
    best: str
    lead: str
    loan_cost: Amount | None
    cash_irr: Amount  # `finance` has the return with any loans
    cash: Way
    loan: Way | None = None
    ppa: Way | None = None
    lease: Way | None = None


@dataclass(frozen=True)
class Client(ClientFlows):
    npv: Amount


@dataclass(frozen=True)
class Developer:
    debt: Amount
    equity: Amount
    costs: Amount
    table: Flows
    cash_flows: Amount
    npv: Amount
    irr: Amount


@dataclass(frozen=True)
class Offer:
    payments: Amount  # with the transfer price
    client: Client
    developer: Developer
    lowest_price: Amount
    highest_price: Amount
    matching_price: Amount  # at which the client does as well as by the better way to buy


@dataclass(frozen=True)
class ContractResults(Offer):
    """Its own figures are those of the contract's `kind`."""

    ppa: Offer | None = None
    lease: Offer | None = None


def clients_flows(ledger: Ledger, way: str) -> Amount:
    """After tax, from year 0."""
    if way == "loan":
        return ledger.table.after_tax
    if way == "cash":
        return financed(replace(ledger.owner.aside("cash"), borrows=False), ledger.venture).flows.after_tax
    return _under_contract(Sides(ledger, way))


def _under_contract(sides: Sides) -> Amount:
    return sides.clients_flows(sides.client, sides.payments(sides.price)).cash_flows


def npv_to_size_by(ledger: Ledger) -> Amount:
    """The client's, in the way that leads. A developer that fell short of its return would pass that on."""

    def npv(way: str) -> Amount:
        if way not in ledger.study.offers:
            return ledger.time.present_value(clients_flows(ledger, way))
        sides = Sides(ledger, way)
        own = ledger.time.present_value(_under_contract(sides))
        flows = sides.developers_flows(sides.developer, sides.price).flows
        return own + np.minimum(sides.developer.time.present_value(flows.after_tax), 0)

    return reduce(np.maximum, map(npv, ledger.study.ways_that_may_lead))


def compare_ways(
    ledger: Ledger, rate_of_return: RateOfReturn
) -> tuple[dict[str, Way], dict[str, Offer], Amount | None]:
    """Each way and each offer by name, and the yearly cost of any loan."""
    book, study, loan_cost = ledger.book, ledger.study, None
    flows = {way: clients_flows(ledger, way) for way in study.ways_to_pay if way not in study.offers}
    ways = {name: _way(ledger, name, by_year) for name, by_year in flows.items()}
    if "loan" in flows:
        its = book.section("loan_cost")
        lent = its.step("lenders_flow", book.without_noise(flows["cash"] - flows["loan"], flows["cash"]))
        loan_cost = book.result("ways.loan_cost", rate_of_return(its, lent, book.undefined(Message("no_loan_cost"))))
    best_bought = reduce(book.maximum, [each.npv for each in ways.values()])
    offers = {kind: _offer(Sides(ledger, kind), best_bought, rate_of_return) for kind in study.offers}
    ways |= {kind: _way(ledger, kind, offer.client.cash_flows) for kind, offer in offers.items()}
    return ways, offers, loan_cost


def _way(ledger: Ledger, name: str, flows: Amount) -> Way:
    book, time = ledger.book.section(name), ledger.time
    found = Named(book, f"ways.{name}")
    real = found.add("cash_flows_real", flows / time.inflated)
    savings = book.step("saving_in_service", book.where(time.running > 0, real, FAR))
    found.add("worst_year_saving", book.least(savings))
    worst_years = book.step("year_if_worst", book.where(savings <= book.least(savings), time.year, FAR))
    found.add("up_front", 0.0 - book.at(real, 0))
    found.add("first_year_saving", book.at(real, 1))
    found.add("worst_year", book.least(worst_years))
    found.add("npv", time.present_value(flows))
    found.add("cumulative_real", book.to_date(real))
    return Way(**found)


def _why_no_rate(book: Book, flows: Amount) -> Amount:
    return book.where(book.at(flows, 0) >= 0, book.undefined(NO_EQUITY), book.undefined(NEVER_EARNED))


def _offer(sides: Sides, best_bought: Amount, rate_of_return: RateOfReturn) -> Offer:
    book, client, developer, found = sides.book, sides.client, sides.developer, Named(sides.book, sides.key)
    payments = found.add("payments", sides.payments(sides.price))
    clients, funded = sides.clients_flows(client, payments), sides.developers_flows(developer, sides.price)
    funding, flows = funded.funding, funded.flows
    no_rate = _why_no_rate(book, flows.after_tax)
    return Offer(
        payments,
        Client(**vars(clients), npv=client.result("npv", client.time.present_value(clients.cash_flows))),
        Developer(
            funding.debt,
            funding.equity,
            sides.developers_costs,
            flows,
            flows.after_tax,
            npv=developer.result("npv", developer.time.present_value(flows.after_tax)),
            irr=developer.result("irr", rate_of_return(developer.book, flows.after_tax, no_rate)),
        ),
        found.add("lowest_price", lowest_price(sides)),
        found.add("highest_price", price_that_leaves(sides, "highest_price", 0.0)),
        found.add("matching_price", price_that_leaves(sides, "matching_price", best_bought)),
    )


def ways_and_contract(ledger: Ledger) -> tuple[Ways, ContractResults | None]:
    """For one case in numbers."""
    study = ledger.study

    def rate_of_return(_book: Book, flows: Amount, stand_in: Amount) -> Amount:
        [rate], _crossings = irr(flows[None], study.finance.discount_rate)
        return stand_in if np.isnan(rate) else rate

    ways, offers, loan_cost = compare_ways(ledger, rate_of_return)
    for kind, offer in offers.items():
        prices: dict[str, Any] = {name: noted(value) for name, value in vars(offer).items() if name.endswith("_price")}
        offers[kind] = replace(offer, **prices, developer=replace(offer.developer, irr=noted(offer.developer.irr)))
    best, lead = (max(names, key=lambda way: ways[way].npv) for names in (list(ways), study.ways_that_may_lead))
    contract = (
        ContractResults(**vars(offers[study.contract.kind]), ppa=offers.get("ppa"), lease=offers.get("lease"))
        if offers
        else None
    )
    flows = ways["cash"].cash_flows_real * ledger.time.inflated
    cash_irr = noted(rate_of_return(ledger.book, flows, _why_no_rate(ledger.book, flows)))
    return Ways(best, lead, None if loan_cost is None else noted(loan_cost), cash_irr, **ways), contract
