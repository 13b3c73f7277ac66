"""The book that gives formulas: what the engine writes in it becomes the workbook's cells."""

from collections.abc import Callable, Mapping, Sequence
from copy import copy
from dataclasses import is_dataclass, replace
from itertools import pairwise
from math import ceil, log10
from operator import mul
from typing import Any

import numpy as np

from engine.book import Amount, Array, Book
from engine.messages import Message
from pvproject.phrases import labelled
from pvproject.workbook.formulas import expr
from pvproject.workbook.formulas.cells import Cells
from pvproject.workbook.formulas.expr import (
    ABS,
    AND,
    EXP,
    IF,
    ISNUMBER,
    MAX,
    MIN,
    ROUND,
    SUMPRODUCT,
    Expr,
    N,
    lift,
    stack,
)
from pvproject.workbook.formulas.labels import label_of

_SURE_DIGITS = 12  # of a sum of many amounts. A spreadsheet keeps 15 of each
_LONGEST_SUM = 4000  # characters; Excel allows a formula 8,192


class FormulaBook(Book):
    def __init__(self, cells: Cells, years: int) -> None:
        """With room for a life of this many years."""
        self.cells, self.study, self._heading = cells, cells.study, ""
        self._blanks: dict[Expr, tuple[list[float], list[str]]] = {}  # the values and formulas of each
        self.year = self.constant("year", np.arange(years + 1))

    def input(self, key: str) -> Expr:
        return self.cells[key]

    def given(self, key: str, values: Amount) -> Expr:
        return self.cells[key]

    def is_number(self, amount: Amount) -> Expr:
        return ISNUMBER(amount)

    def or_zero(self, amount: Amount) -> Expr:
        return N(amount)

    def chosen(self, key: str, choice: Any) -> Expr:
        return self.cells.chosen(key, choice)

    def choose(self, key: str, amounts: Mapping[Any, Amount | Callable[[], Amount]]) -> Expr:
        *others, (_last, formula) = ((choice, each() if callable(each) else each) for choice, each in amounts.items())
        for choice, amount in reversed(others):
            formula = IF(self.chosen(key, choice), amount, formula)
        return lift(formula)

    def result(self, key: str, amount: Amount) -> Expr:
        return self.cells.define(key, amount)

    def step(self, name: str, amount: Amount, /, **places: object) -> Expr:
        formula = lift(amount)
        values = np.full(len(formula), formula.value, float)
        return Expr(self.cells.workings.write(self._label(name, places), values.tolist(), formula.texts), values)

    def _label(self, name: str, places: Mapping[str, object]) -> str:
        return self._heading + label_of(name, places)

    def constant(self, name: str, values: Amount, /, **places: object) -> Expr:
        return self.cells.constants(self._label(name, places), values)

    def column(self, name: str, amount: Amount, length: int, /, **places: object) -> Expr:
        if len(lift(amount)) == 1:
            return lift(amount).taken(np.zeros(length, int))
        return self.step(name, amount, **places)

    def blank(self, name: str, length: int, /, **places: object) -> Expr:
        contents = [0.0] * length, ["0"] * length
        blank = Expr(self.cells.workings.write(self._label(name, places), *contents), np.zeros(length))
        self._blanks[blank] = contents
        return blank

    def fill(self, blank: Amount, positions: slice, amount: Amount) -> Expr:
        (values, texts), formula, length = self._blanks[blank], lift(amount), len(blank.texts[positions])
        blank.value[positions] = formula.value
        values[:] = blank.value.tolist()
        texts[positions] = formula.texts * length if len(formula) == 1 else formula.texts
        return blank[positions]

    def section(self, name: str, /, **places: object) -> "FormulaBook":
        section = copy(self)
        section._heading = labelled(self._label(name, places), "")
        return section

    def undefined(self, reason: Message) -> Expr:
        return lift(reason)

    def where(self, test: Amount, then: Amount, otherwise: Amount) -> Expr:
        if isinstance(test, Expr):
            return IF(test, then, otherwise)
        if not isinstance(test, np.ndarray):  # no input can change it, so the formula need not ask
            return lift(then if test else otherwise)
        kept, other = lift(then), lift(otherwise)
        return stack(*(self.at(kept if holds else other, row) for row, holds in enumerate(test)))

    def both(self, first: Amount, second: Amount) -> Expr:
        return expr.widened("AND", first, AND(first, second))

    def equal(self, first: Amount, second: Amount) -> Expr:
        return lift(first).equals(second)

    def minimum(self, first: Amount, second: Amount) -> Expr:
        return expr.widened("MIN", first, MIN(first, second))

    def maximum(self, first: Amount, second: Amount) -> Expr:
        return expr.widened("MAX", first, MAX(first, second))

    def added(self, amounts: Sequence[Amount]) -> Expr:
        whole = lift(amounts[0] if amounts else 0)
        for amount in amounts[1:]:
            if len(whole.texts[-1]) > _LONGEST_SUM:
                whole = self.step("part of a sum", whole)
            whole = whole + amount
        return whole

    def exp(self, amount: Amount) -> Expr:
        return EXP(amount)

    def sqrt(self, amount: Amount) -> Expr:
        return expr.SQRT(amount)

    def rounded(self, amount: Amount, digits: int) -> Expr:
        return ROUND(amount, digits)

    def count(self, needed: Amount) -> Expr:
        return expr.ROUNDUP(ROUND(needed, 9), 0)

    def interpolate(self, amount: Amount, points: Mapping[float, float]) -> Expr:
        result = lift(next(iter(points.values())))
        for (x0, y0), (x1, y1) in pairwise(points.items()):
            if y1 != y0:
                result = result + (y1 - y0) / (x1 - x0) * MAX(MIN(amount - x0, x1 - x0), 0)
        return result

    def place_in(self, rising: Amount, amount: Amount) -> Expr:
        return expr.MATCH(amount, rising.whole, 1)

    def place_of(self, series: Amount, amount: Amount) -> Expr:
        return expr.IFERROR(expr.MATCH(amount, series.whole, 0), 0)

    def pick(self, series: Amount, place: Amount) -> Expr:
        return expr.INDEX(series.whole, place)

    def ratio(self, top: Amount, bottom: Amount, otherwise: Amount = 0) -> Expr:
        return IF(lift(bottom) > 1e-30, top / lift(bottom), otherwise)

    def times(self, factor: Amount, amount: Callable[[], Amount]) -> Expr:
        return lift(factor) * amount()

    def matters(self, amount: Amount) -> bool:
        return isinstance(amount, Expr) or bool(np.any(amount))

    def annuity_factor(self, rate: Amount, years: Amount) -> Expr:
        return IF(ABS(rate) < 1e-12, years, (1 - (1 + rate) ** -years) / rate)

    def without_noise(self, amount: Amount, scale: Amount) -> Expr:
        """The exported scale will do, since it leaves three digits to spare. To round would move small amounts too."""
        largest = np.abs(np.nan_to_num(lift(scale).value)).max(initial=100)
        return IF(ABS(amount) < 10.0 ** (ceil(log10(largest)) - _SURE_DIGITS), 0, amount)

    def at(self, series: Amount, position: int) -> Amount:
        return lift(series)[position] if len(lift(series)) > 1 else series

    def in_year(self, by_year: Amount, year: Amount) -> Expr:
        return self.pick(by_year, year + 1)

    def total(self, series: Amount) -> Expr:
        if len(series) > 1 and series.texts[0] == series.texts[-1]:  # one figure repeated, and no range of cells
            return lift(series[0] * len(series))
        return expr.SUM_OF(series.whole) if len(series) else lift(0)

    def least(self, series: Amount) -> Expr:
        return expr.MIN_OF(series.whole)

    def greatest(self, series: Amount) -> Expr:
        return expr.MAX_OF(series.whole)

    def dot(self, series: Amount, weights: Amount) -> Expr:
        return self.total_of(mul, series, weights) if len(series) and self.matters(series) else lift(0)

    def total_of(self, terms: Callable[..., Amount], *series: Amount) -> Expr:
        return SUMPRODUCT(terms(*(each.whole for each in series)))

    def taken(self, series: Amount, positions: slice | Array) -> Expr:
        return lift(series)[positions] if isinstance(positions, slice) else lift(series).taken(positions)

    def joined(self, *parts: Amount) -> Expr:
        return stack(*parts)

    def in_every_year(self, by_month: Any, years: int) -> Any:
        if isinstance(by_month, Expr | np.ndarray):
            return self.taken(by_month, np.tile(np.arange(12), years)) if len(by_month) == 12 else by_month
        if not is_dataclass(type(by_month)):
            return by_month
        return replace(by_month, **{name: self.in_every_year(each, years) for name, each in vars(by_month).items()})

    def in_every_month(self, by_year: Amount) -> Expr:
        return self.taken(by_year, np.arange(len(by_year)).repeat(12))

    def totals_of(self, series: Amount, count: int) -> Expr:
        return stack(*(self.total(series[start : start + count]) for start in range(0, len(series), count)))

    def greatest_of(self, series: Amount, marks: Array) -> Expr:
        starts, marked = range(0, len(series), len(marks)), [np.flatnonzero(row) for row in marks]
        return stack(*(MAX(0, *(series[start + at] for at in row)) for start in starts for row in marked))

    def to_date(self, series: Amount) -> Expr:
        return Expr([f"SUM({expr.span(series.texts[0], text)})" for text in series.texts], np.cumsum(series.value))

    def total_to_come(self, series: Amount) -> Expr:
        texts = [f"SUM({expr.span(text, series.texts[-1])})" for text in series.texts[1:]]
        return stack(Expr(texts, np.cumsum(series.value[:0:-1])[::-1]), 0)

    def peak_to_date(self, name: str, series: Amount) -> Expr:
        peaks = self.blank(name, len(series))
        texts = [series.texts[0], *MAX(peaks[:-1], series[1:]).texts]
        return self.fill(peaks, slice(None), Expr(texts, np.maximum.accumulate(series.value)))

    def increments(self, to_date: Amount) -> Expr:
        return stack(0, to_date[1:] - to_date[:-1])
