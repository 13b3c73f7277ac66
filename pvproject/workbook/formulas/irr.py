"""The rates of return. Excel's IRR() gives whichever root it happens on, so the formulas search as the engine does."""

from engine.book import FAR, Book
from engine.economics import Ledger, flows_for_irr, scan_for
from pvproject.workbook.formulas.expr import ABS, AND, EXP, IF, SUMPRODUCT, Expr, each, least, pick, position, stack

_HALVINGS = 40


def rates_of_return(ledger: Ledger) -> None:
    book = ledger.book
    scan = book.constant("irr_scan", scan_for(len(book.year))[::2])
    for name, flows, stand_in, lead_years in flows_for_irr(ledger):
        section, years = book.section(name), book.year
        if isinstance(lead_years, Expr):
            years = section.step("year", stack(-lead_years, years[1:]))
        book.result(f"finance.{name}", _irr(section, flows, years, scan, stand_in))


def rate_of_return(book: Book, flows: Expr, stand_in: Expr) -> Expr:
    """Of any flows by year."""
    section = book.section("irr_after_tax")
    return _irr(section, flows, book.year, section.constant("irr_scan", scan_for(len(book.year))[::2]), stand_in)


def _irr(book: Book, flows: Expr, years: Expr, scan: Expr, stand_in: Expr) -> Expr:
    """The rates are scanned, and the bracket nearest the discount rate is halved."""

    def npv(at: Expr) -> Expr:
        return SUMPRODUCT(flows.whole * EXP(-at * years.whole))

    values = book.step("npv", each(npv, scan))
    gap = ABS(EXP((scan[:-1] + scan[1:]) / 2) - 1 - book.input("finance.discount_rate"))
    falls = AND(values[:-1] > 0, values[1:] <= 0, least(flows) < 0)
    gaps = book.step("irr_gap", stack(IF(falls, gap, FAR), FAR))
    nearest = book.step("irr_bracket", position(least(gaps), gaps))
    low = book.step("irr_from", pick(scan, nearest))
    width = book.step("irr_width", pick(scan, nearest + 1) - low)
    for step in range(1, _HALVINGS + 1):
        middle = low + width / 2**step
        low = book.step("irr_halving", IF(npv(middle) > 0, middle, low), number=step)
    return IF(least(gaps) < FAR, EXP(low) - 1, stand_in)
