"""Which initial row each periodic row takes its price from: the formulas' form of `Costs.quote_for`."""

from dataclasses import replace

import numpy as np

from engine.economics import PARTS
from pvproject.languages.retelling import retold
from pvproject.workbook.formulas.book import FormulaBook
from pvproject.workbook.formulas.expr import IF, ISNUMBER, SUMPRODUCT, Expr, stack


def quotes_followed(book: FormulaBook) -> Expr | None:
    costs = book.study.costs
    if not costs.initial or not costs.periodic:
        return None
    numbers = {part: number for number, part in enumerate(PARTS, 1)} | {"item": 0}
    has_price = book.input("costs.initial.*.unit_cost") > 0
    priced = book.step("part_priced", IF(has_price, book.choose("costs.initial.*.per", numbers), 0))
    renewed = book.step("part_renewed", book.choose("costs.periodic.*.per", numbers))

    def place(row: int) -> Expr:
        is_priced = renewed[row] * SUMPRODUCT(1 * priced.whole.equals(renewed[row])) > 0
        alike, named = IF(is_priced, book.place_of(priced, renewed[row]), 0), costs.named_by(costs.periodic[row])
        if named is None:
            return alike
        has_its_name = book.input("costs.initial.*.name")[named].equals(retold(costs.initial[named].name))
        return IF(replace(has_its_name, value=np.ones(1)), named + 1, alike)

    places = stack(*map(place, range(len(costs.periodic))))
    return book.step("quote_followed", IF(ISNUMBER(book.input("costs.periodic.*.unit_cost")), 0, places))
