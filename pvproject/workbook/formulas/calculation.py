"""All of a workbook's formulas, in the order in which they build on each other."""

from dataclasses import replace
from typing import get_args

import numpy as np

from engine.book import Amount
from engine.economics import (
    Design,
    Ledger,
    PricedKwh,
    breakdown,
    closed_forms,
    compare_ways,
    compared,
    exceeded_energy,
    inflation_in,
    lenders_view,
    per_connection,
    prices_to_solve,
    quotes_followed,
    shown_lines,
    solved,
    sources_and_uses,
    timeline_of,
)
from engine.results import performance_figures
from engine.search import size_table
from engine.study import NOMINAL_RATES, CostBasis, real_rate
from pvproject.sheets.declaring.cells import real_key
from pvproject.workbook.formulas.bill import savings
from pvproject.workbook.formulas.book import FormulaBook
from pvproject.workbook.formulas.expr import Expr
from pvproject.workbook.formulas.irr import rate_of_return, rates_of_return
from pvproject.workbook.formulas.life import hourly_output, monthly_output
from pvproject.workbook.formulas.resizing import Resizing
from pvproject.workbook.formulas.wear import WearInFormulas
from pvproject.workbook.grid import address


def calculate(book: FormulaBook) -> Resizing | None:
    """For an hourly study, it gives how the sizes are followed."""
    cells, evaluation = book.cells, book.cells.state.evaluation
    time, resizing, billed = timeline_of(book), None, None
    if cells.study.method == "monthly":
        output = monthly_output(time)
    else:
        workings, resizing = evaluation.workings(len(book.year) - 1), Resizing(book, size_table(evaluation.model))
        output = hourly_output(book, time, workings, resizing)
        if workings.bills and not cells.state.is_unpriced("bill.year"):
            saving, from_exports, billed = savings(book, time, workings.bills, resizing)
            output = replace(output, bill_saving=saving, export_income=from_exports)
    exceeded_energy(book, cells["energy.year.delivered_kwh"])
    sizes = {basis: cells[f"sizes.{basis}"] for basis in get_args(CostBasis) if basis != "item"}
    if cells.study.is_solar_farm and resizing:  # by the monthly method, the sun on the modules follows other inputs
        sun_kwh_m2 = cells.state.value("performance.open_plane_kwh_m2")
        performance_figures(book, sizes, cells["energy.year.delivered_kwh"], sun_kwh_m2)
    design = Design(sizes, quotes_followed(book))
    _money(book, Ledger(time, design, output, WearInFormulas(time, output.battery_wear)), billed)
    _real_rates(book)
    return resizing


def _money(book: FormulaBook, ledger: Ledger, billed: PricedKwh | None) -> None:
    """All that is read off the accounts."""
    breakdown(ledger.costs)
    sources_and_uses(ledger)
    if book.study.finance.has_loans:
        lenders_view(ledger.owner, ledger.venture, ledger.table)
    found = closed_forms(ledger, shown_lines(ledger)["cumulative"])
    for wanted in prices_to_solve(ledger, billed):
        book.result(f"finance.{wanted.name}", solved(ledger, wanted))
    if book.study.has_return:
        rates_of_return(ledger)
    if book.study.ways_to_pay:
        compare_ways(ledger, rate_of_return)
    if book.study.is_metered:
        compared(ledger, book.input("energy.monthly.delivered_kwh"), None)
    if book.study.has_customers:
        per_connection(ledger, found["life_cycle_cost"])


def _real_rates(book: FormulaBook) -> None:
    cells = book.cells
    for key in NOMINAL_RATES:
        if real_key(key) in cells.placed:
            # By its address: that its real value follows a rate does not mean that the results do.
            rate = cells.placed[key]
            nominal: Amount = Expr([address(rate.target)], np.array([rate.cell.value]))
            cells.define(real_key(key), real_rate(nominal, inflation_in(book, key)))
