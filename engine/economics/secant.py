"""The price at which an NPV is zero, in steps that are few and fixed, so that a workbook can take them too."""

from collections.abc import Callable

from engine.arrays import Amount
from engine.book import Book


def price_for_zero(
    book: Book, npv_at: Callable[[int, Amount], Amount], guess: Amount, slope: Amount, steps: int = 12
) -> Amount:
    """Of an NPV that rises with the price, at about this slope. `npv_at` takes the trial's number and its price.

    Tax makes an NPV piecewise linear in the price, so the secant method lands on the root in a few steps.
    """
    price, gradient = book.section("trial", number=0).step("price", guess), slope
    value = book.section("trial", number=0).step("npv", npv_at(0, price))
    for number in range(1, steps + 1):
        before, was, trial = price, value, book.section("trial", number=number)
        price = trial.step("price", before - book.ratio(value, gradient))
        has_moved = abs(price - before) > 1e-9 * abs(price)
        if number == steps or not book.matters(has_moved):
            break
        value = trial.step("npv", npv_at(number, price))
        gradient = book.where(has_moved, book.maximum((value - was) / (price - before), slope * 1e-3), slope)
    return price
