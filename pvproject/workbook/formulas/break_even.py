"""The prices at which the NPV is zero, with the tax at each trial price in a single cell."""

from engine.economics import Ledger, PriceToSolve, price_for_zero, with_loan_resized
from pvproject.workbook.formulas.book import FormulaBook
from pvproject.workbook.formulas.expr import IF, SUMPRODUCT, Expr, ratio, running, stack


def solved(book: FormulaBook, ledger: Ledger, wanted: PriceToSolve) -> Expr:
    if book.study.finance.is_sculpted:
        return with_loan_resized(ledger, wanted)
    time, table, book = ledger.time, ledger.table, book.section(wanted.name)
    per_price = book.step("income_per_price", wanted.per_price)
    unsold = book.step("taxable_unsold", table.taxable - wanted.income)
    per_price_so_far, unsold_so_far = (book.step("same_to_date", running("SUM", each)) for each in (per_price, unsold))
    weight = book.step("discounted_tax_rate", table.tax_rate * time.discount)
    weight_drop = book.step("drop_to_next_year", stack(weight[:-1] - weight[1:], weight[-1]))
    slope = book.step("npv_per_price", time.present_value(per_price))
    fixed = book.step("npv_unsold", time.present_value(table.pre_tax) - time.present_value(wanted.income))

    def npv_at(number: int, price: Expr) -> Expr:
        trial, taxable = book.section("trial", number=number), unsold.whole + price * per_price.whole
        peak = trial.running_max("peak_of_taxable", unsold_so_far + price * per_price_so_far)
        rules = {
            "dropped": SUMPRODUCT(weight.whole * taxable * (taxable > 0)),
            "carried_forward": SUMPRODUCT(weight_drop.whole * peak.whole),
            "flowed_through": SUMPRODUCT(weight.whole * taxable),
        }
        return fixed + price * slope - book.choose("finance.tax_losses", rules)

    price = price_for_zero(book, npv_at, ratio(-fixed, slope), slope)
    return IF(slope > 1e-30, price, book.undefined(wanted.reason_if_none))
