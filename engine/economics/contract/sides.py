"""The client's and the developer's accounts under a contract, from the lines of the project's own."""

from dataclasses import dataclass, replace

from engine.arrays import Amount
from engine.caching import cached_property
from engine.economics.financing.flows import Financed, financed
from engine.economics.financing.party import Party, Venture
from engine.economics.financing.tax import depreciation_shares, income_tax, tax_rates
from engine.economics.ledger import Ledger
from engine.economics.timeline import Timeline, exchange_index
from engine.study.sections.contract import PRICE_KEYS

DEVELOPER = "contract.developer"


@dataclass(frozen=True)
class ClientFlows:
    """By year, in that year's money."""

    saving: Amount
    costs: Amount  # of the plant, once it is the client's
    tax: Amount
    cash_flows: Amount


class Sides:
    """Under one kind of contract, at any first-year price."""

    def __init__(self, ledger: Ledger, kind: str) -> None:
        book, time, table = ledger.book.section(kind), ledger.time, ledger.table
        self.ledger, self.book, self.kind, self.key = ledger, book, kind, f"contract.{kind}"
        self.term = book.step("contract_years", book.minimum(book.optional("contract.years", time.last), time.last))
        self.in_term = book.step("in_term", book.where(time.year <= self.term, time.running, 0.0))

        units = ledger.output.delivered_kwh if kind == "ppa" else 12
        index = (1 + book.input("contract.escalation")) ** (time.year - 1)
        exchange = book.where(book.chosen("contract.is_foreign", True), exchange_index(ledger.book), 1)
        self.per_price = book.step("paid_per_price", units * index * exchange * self.in_term)
        is_last = book.equal(time.year, self.term)
        self.transfer = book.step("transfer", book.where(is_last, book.input("contract.transfer_price"), 0.0))

        # A genset that the site has is not the developer's to run.
        own_genset = table.fuel if book.study.shares_genset else table.back_up
        costs = table.upkeep + table.fuel + table.periodic - own_genset
        self.costs = book.step("plant_costs", costs - table.credits - table.end_of_life - table.salvage)
        self.saving = book.result(f"{self.key}.client.saving", (table.operating + self.costs) * time.running)
        after_term = (self.costs + table.investment) * (time.running - self.in_term)
        self.clients_costs = book.result(f"{self.key}.client.costs", after_term)

    @property
    def price(self) -> Amount:
        return self.book.input(PRICE_KEYS[self.kind])

    def payments(self, price: Amount) -> Amount:
        return price * self.per_price + self.transfer

    # The client.

    @cached_property
    def client(self) -> Party:
        return Party(replace(self.ledger.time, book=self.book.section("client")), results=f"{self.key}.client")

    @cached_property
    def clients_tax_terms(self) -> tuple[Amount, Amount]:
        """The rates, and the depreciation that goes with a purchase that the client no longer makes."""
        client, avoided = self.client, self.ledger.funding.avoided_capital
        return tax_rates(client), client.book.times(avoided, lambda: depreciation_shares(client))

    def clients_flows(self, client: Party, payments: Amount) -> ClientFlows:
        book, (rates, forgone) = client.book, self.clients_tax_terms
        net = self.saving - self.clients_costs - payments
        tax = client.result("tax", income_tax(client, rates, book.step("table.taxable", net + forgone)))
        flows = book.joined(self.ledger.funding.avoided_capital, book.taken(net - tax, slice(1, None)))
        return ClientFlows(self.saving, self.clients_costs, tax, client.result("cash_flows", flows))

    # The developer.

    @cached_property
    def developer(self) -> Party:
        book = self.book.section("developer")
        rate = book.optional(f"{DEVELOPER}.discount_rate", book.input("finance.discount_rate"))
        discount = book.step("discount_factor", 1 / (1 + rate) ** book.year)
        time: Timeline = replace(self.ledger.time, book=book, last=self.term, running=self.in_term, discount=discount)
        return Party(time, DEVELOPER, f"{self.key}.developer")

    @cached_property
    def developers_costs(self) -> Amount:
        return self.developer.result("costs", (self.costs + self.ledger.table.investment) * self.in_term)

    def developers_flows(self, developer: Party, price: Amount) -> Financed:
        """It owns the plant, so the grants and credits are its own."""
        book, table = developer.book, self.ledger.table
        venture = Venture(
            self.ledger.costs.initial,
            book.input("finance.grants"),
            operating=book.step("operating", self.payments(price) - self.costs * self.in_term),
            investment=table.investment * self.in_term,
            replacements=table.periodic * self.in_term,
            from_pv=price * self.per_price if self.kind == "ppa" else 0.0,
        )
        return financed(developer, venture)
