"""The prices at which a project's after-tax NPV is zero, in year-0 money."""

from collections.abc import Iterator
from typing import NamedTuple

from engine.arrays import NEXT_TO_NOTHING, Amount
from engine.economics.base_case import base_fuel_price, sale_has_ended
from engine.economics.costs import if_same_fuel
from engine.economics.financing.flows import financed
from engine.economics.financing.tax import worth_of_tax
from engine.economics.indicators import NOTHING_SOLD
from engine.economics.ledger import Ledger
from engine.economics.secant import price_for_zero
from engine.messages import Message
from engine.study import BURNING
from engine.tariff.billed_years import PricedKwh

_STEPS_WITH_LOAN = 6  # few, since each takes thousands of cells of a workbook
NOTHING_USED = Message("nothing_used")
NO_FUEL_SPARED = Message("no_fuel_saved")


class PriceToSolve(NamedTuple):
    name: str  # in the results' `finance`
    # By year: what the units earn at a price of 1 today, and what they earn in the table.
    per_price: Amount
    income: Amount
    reason_if_none: Message


def prices_to_solve(ledger: Ledger, billed: PricedKwh | None) -> Iterator[PriceToSolve]:
    book, study, output = ledger.book, ledger.study, ledger.output
    if study.is_solar_farm and not study.uses_tariff:
        billed = PricedKwh(0.0, book.where(sale_has_ended(book), 0, ledger.supply.source_kwh))

    def from_stated(name: str, units: Amount, price: Amount, reason: Message) -> PriceToSolve:
        income = book.section(name).step("income_as_stated", units * price * ledger.time.escalated)
        return PriceToSolve(name, units * ledger.time.escalated, income, reason)

    yield PriceToSolve("break_even_price", *_all_energy(ledger, billed), NOTHING_SOLD)
    # Of the electricity that is no longer bought, while exports keep their own price. A farm buys none.
    if study.solves_import_price and not study.is_solar_farm:
        spared_kwh = billed.spared if billed else ledger.supply.source_kwh
        if study.has_grid and not billed:
            spared_kwh = spared_kwh - book.where(
                book.is_number(book.input("finance.export_price_per_kwh")), output.exported_kwh, 0
            )
        yield from_stated(
            "break_even_import_price", spared_kwh, book.input("finance.energy_price_per_kwh"), NOTHING_USED
        )
    if study.base_case_kind in BURNING:  # of the base case's fuel, and of the genset's where that follows it
        spared = ledger.base_fuel
        if study.shares_genset:
            spared = spared - output.fuel
        elif study.has_genset:
            follows = book.where(book.is_number(book.input("genset.fuel_price")), 0, if_same_fuel(book, 1))
            spared = spared - book.step("follows_base_fuel", follows) * output.fuel
        yield from_stated("break_even_fuel_price", spared, base_fuel_price(ledger.costs), NO_FUEL_SPARED)


def _all_energy(ledger: Ledger, billed: PricedKwh | None) -> tuple[Amount, Amount]:
    """One price for all that is sold or spared. Under a tariff with several, it is the mean value of a kWh."""
    book, study, time = ledger.book.section("break_even_price"), ledger.study, ledger.time
    if billed:
        price = book.input("finance.energy_price_per_kwh")
        sold = book.step("exports_per_price", billed.sold * time.export_index())
        spared = 0.0 if study.earns_export_price_alone else billed.spared * time.escalated
        income = spared * price + sold * book.optional("finance.export_price_per_kwh", price)
        return spared + sold, book.step("income_as_stated", income)
    units = ledger.supply.sold
    # In a power cut no kWh has the grid's price, and a line would also be paid for what a mini-grid loses.
    if study.has_cuts or (study.base_case_kind == "grid_extension" and not study.has_pump):
        units = ledger.supply.source_kwh
    elif study.sells:
        units = units * book.input("finance.collection")
    return units * time.income_escalated, ledger.table.energy_income


def solved(ledger: Ledger, wanted: PriceToSolve) -> Amount:
    """For one case, and undefined if there is no such price."""
    table, owner, worth = ledger.table, ledger.owner.aside(wanted.name), ledger.time.present_value
    book, per_price = owner.book, owner.book.step("income_per_price", wanted.per_price)
    slope = book.step("npv_per_price", worth(per_price))

    def with_loan_resized(number: int, price: Amount) -> Amount:
        """Where the loan is sculpted, each price gives another loan, so each trial is a whole cash flow."""
        trial = owner.aside("trial", number=number)
        more = trial.book.step("further_income", price * per_price - wanted.income)
        npv = worth(financed(trial, ledger.venture.earning(more)).flows.after_tax)
        return book.without_noise(npv, 1000 * ledger.venture.cost)  # it adds up many flows, each with its own noise

    if ledger.study.finance.is_sculpted:
        guess = book.ratio(worth(wanted.income) - worth(table.after_tax), slope)
        found = price_for_zero(book, with_loan_resized, guess, slope, _STEPS_WITH_LOAN)
    else:
        unsold = book.step("npv_unsold", worth(table.pre_tax) - worth(wanted.income))
        tax_at = worth_of_tax(owner, table.tax_rate, table.taxable - wanted.income, per_price)
        guess = book.ratio(-unsold, slope)
        found = price_for_zero(book, lambda number, price: unsold + price * slope - tax_at(number, price), guess, slope)
    return book.where(slope > NEXT_TO_NOTHING, found, book.undefined(wanted.reason_if_none))
