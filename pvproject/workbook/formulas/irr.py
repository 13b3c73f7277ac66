"""The rates of return. Excel's IRR() gives whichever root it happens on, so the formulas search as the engine does."""

from engine.book import FAR, Book, once
from engine.economics import Ledger, flows_for_irr, scan_for
from pvproject.workbook.formulas.expr import ABS, AND, EXP, IF, SUMPRODUCT, Expr, each, stack

_HALVINGS = 16  # which leave so narrow a bracket that the NPV is straight within it, to twelve digits of the rate


def rates_of_return(ledger: Ledger) -> None:
    book = ledger.book
    scan = _scan(book)
    for name, flows, stand_in, lead_years in flows_for_irr(ledger):
        section, years = book.section(name), book.year
        if isinstance(lead_years, Expr):
            years = section.step("year", stack(-lead_years, years[1:]))
        book.result(f"finance.{name}", _irr(section, flows, years, scan, stand_in))


def rate_of_return(book: Book, flows: Expr, stand_in: Expr) -> Expr:
    """Of any flows by year."""
    return _irr(book.section("irr_after_tax"), flows, book.year, _scan(book), stand_in)


@once
def _scan(book: Book) -> Expr:
    scan: Expr = book.constant("irr_scan", scan_for(len(book.year))[::2])
    return scan


def _irr(book: Book, flows: Expr, years: Expr, scan: Expr, stand_in: Expr) -> Expr:
    """The rates are scanned, and the bracket nearest the discount rate is halved."""

    def npv(at: Expr) -> Expr:
        return SUMPRODUCT(flows.whole * EXP(-at * years.whole))

    values = book.step("npv", each(npv, scan))
    gap = ABS(EXP((scan[:-1] + scan[1:]) / 2) - 1 - book.input("finance.discount_rate"))
    falls = AND(values[:-1] > 0, values[1:] <= 0, book.least(flows) < 0)
    gaps = book.step("irr_gap", stack(IF(falls, gap, FAR), FAR))
    nearest = book.step("irr_bracket", book.place_of(gaps, book.least(gaps)))
    low = book.step("irr_from", book.pick(scan, nearest))
    width = book.step("irr_width", book.pick(scan, nearest + 1) - low)
    for step in range(1, _HALVINGS + 1):
        middle = low + width / 2**step
        low = book.step("irr_halving", IF(npv(middle) > 0, middle, low), number=step)
    width = book.step("irr_width", width / 2**_HALVINGS)
    at_low = book.step("npv", npv(low))
    root = low + width * book.ratio(at_low, book.step("irr_drop", at_low - npv(low + width)))
    return IF(book.least(gaps) < FAR, EXP(root) - 1, stand_in)
