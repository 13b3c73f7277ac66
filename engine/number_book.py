"""The book that gives numbers, for one case or for a column of them."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from math import nan
from operator import attrgetter
from typing import Any, cast

import numpy as np

from engine.arrays import NEXT_TO_NOTHING, Amount, Array, ratio
from engine.book import Book
from engine.caching import cached_property
from engine.figures import Undefined
from engine.messages import Message
from engine.study import Study


@lru_cache(maxsize=4096)
def _reader(key: str) -> Callable[[Any], Any]:
    """Gives what a study holds under the key, and a list where the key has `*`."""
    parts = key.split(".")
    at = next((at for at, part in enumerate(parts) if part == "*" or part.isdigit()), None)
    if at is None:
        return attrgetter(key) if key else lambda itself: itself
    rows, of_row = _reader(".".join(parts[:at])), _reader(".".join(parts[at + 1 :]))
    if parts[at] == "*":
        return lambda study: list(map(of_row, rows(study)))
    row = int(parts[at])
    return lambda study: of_row(rows(study)[row])


class NumberBook(Book):
    """For one case, a single figure is a plain number. For many, it is a column with a row for each."""

    def __init__(self, study: Study, changed: Mapping[str, Amount] | None = None) -> None:
        """`changed` takes the place of the study's inputs, by key."""
        self.study, self._inputs = study, dict(changed or {})
        self._choices: dict[str, Any] = {}

    @cached_property
    def year(self) -> Amount:
        return np.arange(self.study.finance.life_years + 1.0)

    def input(self, key: str) -> Amount:
        if key not in self._inputs:
            value = _reader(key)(self.study)
            self._inputs[key] = np.array(value, float) if isinstance(value, list) else nan if value is None else value
        return self._inputs[key]

    def given(self, key: str, values: Amount) -> Amount:
        return values

    def is_number(self, amount: Amount) -> Amount:
        return amount == amount  # NaN alone differs from itself

    def or_zero(self, amount: Amount) -> Amount:
        return self.where(self.is_number(amount), amount, 0.0)

    def _choice(self, key: str) -> Any:
        if key not in self._choices:
            self._choices[key] = _reader(key)(self.study)
        return self._choices[key]

    def chosen(self, key: str, choice: Any) -> Amount:
        stated = self._choice(key)
        return np.array([each == choice for each in stated], bool) if "*" in key else stated == choice

    def choose(self, key: str, amounts: Mapping[Any, Amount | Callable[[], Amount]]) -> Amount:
        def amount_for(choice: Any) -> Amount:
            return amounts[choice]() if callable(amounts[choice]) else amounts[choice]

        stated = self._choice(key)
        return self.joined(*map(amount_for, stated)) if "*" in key else amount_for(stated)

    def result(self, key: str, amount: Amount) -> Amount:
        return amount

    def step(self, name: str, amount: Amount, /, **places: object) -> Amount:
        return amount

    def constant(self, name: str, values: Amount, /, **places: object) -> Amount:
        return values

    def column(self, name: str, amount: Amount, length: int, /, **places: object) -> Amount:
        return amount if isinstance(amount, np.ndarray) else np.full(length, amount, float)

    def blank(self, name: str, length: int, /, **places: object) -> Amount:
        return np.zeros(length)

    def fill(self, blank: Amount, positions: slice, amount: Amount) -> Amount:
        blank[positions] = amount
        return amount

    def section(self, name: str, /, **places: object) -> Book:
        return self

    def undefined(self, reason: Message) -> Amount:
        return Undefined(reason)

    def where(self, test: Amount, then: Amount, otherwise: Amount) -> Amount:
        if isinstance(test, np.ndarray):
            return np.where(test, then, otherwise)
        return then if test else otherwise

    def both(self, first: Amount, second: Amount) -> Amount:
        return first & second

    def equal(self, first: Amount, second: Amount) -> Amount:
        return first == second

    def minimum(self, first: Amount, second: Amount) -> Amount:
        return np.minimum(first, second)

    def maximum(self, first: Amount, second: Amount) -> Amount:
        return np.maximum(first, second)

    def added(self, amounts: Sequence[Amount]) -> Amount:
        return sum(amounts[1:], amounts[0]) if amounts else 0.0

    def exp(self, amount: Amount) -> Amount:
        return np.exp(amount)

    def sqrt(self, amount: Amount) -> Amount:
        return np.sqrt(amount)

    def rounded(self, amount: Amount, digits: int) -> Amount:
        return np.rint(amount * 10**digits) / 10**digits

    def count(self, needed: Amount) -> Amount:
        return np.ceil(self.rounded(needed, 9))

    def interpolate(self, amount: Amount, points: Mapping[float, float]) -> Amount:
        return np.interp(amount, list(points), list(points.values()))

    def place_in(self, rising: Amount, amount: Amount) -> Amount:
        return rising.searchsorted(amount, "right")

    def place_of(self, series: Amount, amount: Amount) -> Amount:
        return next((place for place, each in enumerate(series, 1) if each == amount), 0)

    def pick(self, series: Amount, place: Amount) -> Amount:
        return series[..., place - 1]

    def ratio(self, top: Amount, bottom: Amount, otherwise: Amount = 0) -> Amount:
        if isinstance(bottom, np.ndarray):
            return ratio(top, bottom, otherwise)
        if bottom > NEXT_TO_NOTHING:
            return top / bottom
        return np.full(top.shape, otherwise, float) if isinstance(top, np.ndarray) else otherwise

    def times(self, factor: Amount, amount: Callable[[], Amount]) -> Amount:
        return factor * amount() if self.matters(factor) else factor

    def matters(self, amount: Amount) -> bool:
        return bool(np.count_nonzero(amount) if isinstance(amount, np.ndarray) else amount)

    def annuity_factor(self, rate: Amount, years: Amount) -> Amount:
        is_free = abs(rate) < 1e-12
        return self.where(is_free, years, -np.expm1(-years * np.log1p(rate)) / self.where(is_free, 1, rate))

    def without_noise(self, amount: Amount, scale: Amount) -> Amount:
        return self.where(abs(amount) < 1e-12 * abs(scale), 0.0, amount)

    def at(self, series: Amount, position: int) -> Amount:
        if not isinstance(series, np.ndarray):
            return series
        position = position if series.shape[-1] > 1 else 0
        return series[position] if series.ndim == 1 else series[..., position, None]

    def in_year(self, by_year: Amount, year: Amount) -> Amount:
        return self.at(by_year, year)

    def total(self, series: Amount) -> Amount:
        return np.add.reduce(series, axis=-1, keepdims=series.ndim > 1)

    def least(self, series: Amount) -> Amount:
        return series[series.argmin()] if series.ndim == 1 else series.min(axis=-1, keepdims=True)

    def greatest(self, series: Amount) -> Amount:
        return series[series.argmax()] if series.ndim == 1 else series.max(axis=-1, keepdims=True)

    def dot(self, series: Amount, weights: Amount) -> Amount:
        if weights.ndim > 1:
            return self.total(series * weights)
        return series.dot(weights) if series.ndim == 1 else series @ weights[:, None]

    def total_of(self, terms: Callable[..., Amount], *series: Amount) -> Amount:
        return self.total(terms(*series))

    def taken(self, series: Amount, positions: slice | Array) -> Amount:
        return series[..., positions]

    def joined(self, *parts: Amount) -> Amount:
        arrays = [part for part in parts if isinstance(part, np.ndarray)]
        if not arrays:
            return np.array(parts, float)
        cases = max((array.shape[:-1] for array in arrays), key=lambda shape: (len(shape), shape))
        lengths = [part.shape[-1] if isinstance(part, np.ndarray) else 1 for part in parts]
        whole, start = np.empty((*cases, sum(lengths))), 0
        for part, length in zip(parts, lengths, strict=True):
            whole[..., start : start + length] = part
            start += length
        return whole

    def in_every_year(self, by_month: Any, years: int) -> Any:
        return by_month

    def in_every_month(self, by_year: Amount) -> Amount:
        return by_year[:, None]

    def totals_of(self, series: Amount, count: int) -> Amount:
        return series.reshape(*series.shape[:-1], -1, count).sum(axis=-1)

    def greatest_of(self, series: Amount, marks: Array) -> Amount:
        runs = series.reshape(-1, len(marks)).T
        return (runs[:, :, None] * marks.T[:, None, :]).max(axis=0).ravel()

    def to_date(self, series: Amount) -> Amount:
        return np.add.accumulate(series, axis=-1)

    def total_to_come(self, series: Amount) -> Amount:
        later = np.zeros(series.shape)
        later[..., :-1] = series[..., :0:-1].cumsum(axis=-1)[..., ::-1]
        return later

    def peak_to_date(self, name: str, series: Amount) -> Amount:
        return np.maximum.accumulate(series, axis=-1)

    def increments(self, to_date: Amount) -> Amount:
        added = np.zeros(to_date.shape)
        added[..., 1:] = to_date[..., 1:] - to_date[..., :-1]
        return added


# For arithmetic on plain numbers, where no input is read.
NUMBERS = NumberBook(cast(Study, None))
