"""A project's accounts, kept in a book of numbers or of formulas."""

from collections.abc import Mapping
from typing import NamedTuple

from engine.arrays import Amount
from engine.caching import cached_property
from engine.economics.base_case import avoided, base_fuel, energy_value, supply_of
from engine.economics.cash_flow import OwnersFunding, Table, operations, outlay_of, venture_of
from engine.economics.costs import CostAnalysis, quotes_followed
from engine.economics.emissions import Tonnes, tonnes
from engine.economics.financing.flows import financed
from engine.economics.financing.party import Party
from engine.economics.output import Output
from engine.economics.sales import Sales, sales_of
from engine.economics.timeline import Timeline, timeline_of
from engine.economics.wear import Wear, WearInNumbers
from engine.number_book import NumberBook
from engine.plant.sizes import Sizes
from engine.study import BURNING, Study


class Design(NamedTuple):
    """What the accounts take from the design, besides its output."""

    sizes: Mapping[str, Amount]  # by the name that a cost row follows
    quotes: Amount | None  # as `quotes_followed` gives them


class Ledger:
    """Making one works out the accounts as far as the cash flow. The indicators read them."""

    def __init__(self, time: Timeline, design: Design, output: Output, wear: Wear) -> None:
        book = time.book
        self.book, self.study, self.time, self.output = book, book.study, time, output
        self.supply = supply_of(book, output)
        self.costs = CostAnalysis(time, design.sizes, design.quotes, output, wear)
        self.sales = sales_of(time) if book.study.sells else Sales()
        energy = energy_value(book, output, self.supply, self.sales, self.costs)
        self.avoided = avoided(time, output, energy, self.costs)
        self.credits = self._credits()
        flows = operations(time, output, self.costs, self.avoided, self.sales.fees_by_year, self.credits)
        outlay = outlay_of(book, self.costs.initial, self.avoided)
        self.grants = self.costs.if_built("finance.grants")
        self.owner, self.venture = Party(time), venture_of(book, outlay.net_cost, self.grants, flows, output)
        funding, after_financing, self.each_loan = financed(self.owner, self.venture)
        self.funding = OwnersFunding(**vars(outlay), **vars(funding))
        self.table = Table(**vars(flows), **vars(after_financing))

    @cached_property
    def emissions(self) -> Tonnes:
        return tonnes(self.book, self.output, self.supply)

    @property
    def base_fuel(self) -> Amount:
        """By year, for a base case that burns any."""
        return base_fuel(self.book, self.output, self.supply) if self.study.base_case_kind in BURNING else 0.0

    def _credits(self) -> Amount:
        book = self.book

        def while_it_lasts(credit: str, amount: Amount) -> Amount:
            return book.where(book.year <= book.input(f"finance.{credit}_years"), amount, 0)

        per_kwh, per_t = book.input("finance.production_credit_per_kwh"), book.input("finance.ghg_credit_per_t")
        for_output = book.times(per_kwh, lambda: while_it_lasts("production_credit", self.output.delivered_kwh))
        # There is no credit for an unknown reduction, and no charge for a rise.
        return for_output + book.times(per_t, lambda: while_it_lasts("ghg_credit", book.maximum(self.emissions.net, 0)))


def ledger_of(
    study: Study,
    sizes: Sizes,
    output: Output,
    changed: Mapping[str, Amount] | None = None,
    battery_life: Amount | None = None,
) -> Ledger:
    """In numbers. `changed` takes the place of inputs, by key, and `battery_life` multiplies the battery's."""
    book = NumberBook(study, changed)
    # A price that is varied keeps the quote that it has as stated.
    quotes = quotes_followed(NumberBook(study))
    design = Design(vars(sizes), None if quotes is None else quotes.astype(int))
    return Ledger(timeline_of(book), design, output, WearInNumbers(book, output.battery_wear, battery_life))
