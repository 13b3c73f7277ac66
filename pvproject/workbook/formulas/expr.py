"""Arithmetic that writes itself down: each result holds its spreadsheet formula and its value.

An Expr is one cell or a column of cells, and combines like a numpy array. Only functions that both Excel 2016 and
LibreOffice have are offered.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, reduce
from itertools import cycle
from string import Formatter
from typing import Any

import numpy as np
from django.utils.translation import ngettext

from engine.book import Array
from engine.messages import Message
from pvproject.languages.catalogues import locale
from pvproject.number_format import NumberFormat
from pvproject.phrases import UsersLanguage, as_count

_LONGEST_TEXT = 250  # Excel does not open a file that has over 255 characters between the quotes of a formula
_COMPARISON, _SUM, _PRODUCT, _POWER, _ATOM = range(5)


def _operator(sign: str, binding: int, apply: Any, reflected: bool = False) -> Callable[["Expr", Any], "Expr"]:
    left_binding = binding + (binding in (_POWER, _COMPARISON))
    changes_nothing = {"+": 0, "-": None if reflected else 0, "*": 1}.get(sign)

    def method(self: "Expr", other: Any) -> "Expr":
        if not isinstance(other, Expr):
            # A test is multiplied by 1 to make it a number.
            if (
                isinstance(other, int | float)
                and other == changes_nothing
                and (sign, self.binding) != ("*", _COMPARISON)
            ):
                return self
            other = lift(other)
        left, right = (other, self) if reflected else (self, other)
        texts = _glued(left.within(left_binding), sign, right.within(binding + 1))
        return Expr(texts, np.asarray(apply(left.value, right.value), float), binding)

    return method


@dataclass(slots=True, eq=False)
class Expr:
    texts: list[str]
    value: Array  # NaN where the cell holds words or nothing
    binding: int = _ATOM
    __array_ufunc__ = None  # so that numpy defers to the operators below

    __add__, __radd__ = _operator("+", _SUM, np.add), _operator("+", _SUM, np.add, True)
    __sub__, __rsub__ = _operator("-", _SUM, np.subtract), _operator("-", _SUM, np.subtract, True)
    __mul__, __rmul__ = _operator("*", _PRODUCT, np.multiply), _operator("*", _PRODUCT, np.multiply, True)
    __truediv__, __rtruediv__ = _operator("/", _PRODUCT, np.divide), _operator("/", _PRODUCT, np.divide, True)
    __pow__ = _operator("^", _POWER, np.power)
    __gt__, __ge__ = _operator(">", _COMPARISON, np.greater), _operator(">=", _COMPARISON, np.greater_equal)
    __lt__, __le__ = _operator("<", _COMPARISON, np.less), _operator("<=", _COMPARISON, np.less_equal)
    equals = _operator("=", _COMPARISON, np.equal)

    def __neg__(self) -> "Expr":
        return Expr([f"-{text}" for text in self.within(_ATOM)], -self.value, _SUM)

    def __abs__(self) -> "Expr":
        return ABS(self)

    def __len__(self) -> int:
        return len(self.texts)

    def __getitem__(self, index: int | slice) -> "Expr":
        part = index if isinstance(index, slice) else slice(index, index + 1 or None)
        return Expr(self.texts[part], self.value[part], self.binding)

    def taken(self, rows: Array) -> "Expr":
        """A new column of these rows, which may repeat."""
        return Expr([self.texts[row] for row in rows], self.value[rows], self.binding)

    def within(self, binding: int) -> list[str]:
        return self.texts if self.binding >= binding else [f"({text})" for text in self.texts]

    @property
    def whole(self) -> "Expr":
        """A column of cells as one range, for the functions that take one."""
        return Expr([span(self.texts[0], self.texts[-1])], self.value)


def span(first: str, last: str) -> str:
    return f"{first}:{last.rpartition('!')[2]}"


def _glued(lefts: list[str], sign: str, rights: list[str]) -> list[str]:
    """Row by row. A single cell is repeated down the other column."""
    if len(rights) == 1:
        end = sign + rights[0]
        return [left + end for left in lefts]
    if len(lefts) == 1:
        start = lefts[0] + sign
        return [start + right for right in rights]
    return [f"{left}{sign}{right}" for left, right in zip(lefts, rights, strict=False)]


@lru_cache(maxsize=256)
def _number(constant: float) -> Expr:
    return Expr([f"{constant:.15g}".upper()], np.array([constant], float), _SUM if constant < 0 else _ATOM)


def lift(constant: Any) -> Expr:
    if isinstance(constant, Expr):
        return constant
    if isinstance(constant, str):
        if len(constant) > _LONGEST_TEXT:
            return joined(constant[:_LONGEST_TEXT], constant[_LONGEST_TEXT:])
        return Expr(['"' + constant.replace('"', '""') + '"'], np.array([np.nan]))
    if isinstance(constant, int | float):
        return _number(constant)
    if isinstance(constant, Message):
        return _worded(constant)
    values = np.atleast_1d(np.asarray(constant, float))
    return Expr([f"{value:.15g}".upper() for value in values.tolist()], values, _SUM if (values < 0).any() else _ATOM)


def stack(*parts: Any) -> Expr:
    """One column from several pieces."""
    pieces = [lift(part) for part in parts]
    texts = [text for piece in pieces for text in piece.texts]
    return Expr(texts, np.concatenate([piece.value for piece in pieces]), min(piece.binding for piece in pieces))


def _function(name: str, apply: Callable[..., Any]) -> Callable[..., Expr]:
    def call(*arguments: Any) -> Expr:
        first, *others = parts = [lift(argument) for argument in arguments]
        texts = first.texts
        for other in others:
            texts = _glued(texts, ",", other.texts)
        value = np.array(apply(*[part.value for part in parts]), float, ndmin=1)
        return Expr([f"{name}({text})" for text in texts], value)

    return call


IF = _function("IF", lambda test, then, otherwise: np.where(test != 0, then, otherwise))
IFERROR = _function("IFERROR", lambda value, _otherwise: value)
AND = _function("AND", lambda *tests: reduce(np.logical_and, tests))
MIN = _function("MIN", lambda *values: reduce(np.minimum, values))
MAX = _function("MAX", lambda *values: reduce(np.maximum, values))
ABS, EXP, SQRT = _function("ABS", np.abs), _function("EXP", np.exp), _function("SQRT", np.sqrt)
INT, MOD = _function("INT", np.floor), _function("MOD", np.mod)
ROUND = _function("ROUND", lambda value, digits: np.round(value, int(digits[0])))
ROUNDUP = _function("ROUNDUP", lambda value, _digits: np.sign(value) * np.ceil(np.abs(value)))
ISNUMBER, N = _function("ISNUMBER", lambda value: ~np.isnan(value)), _function("N", np.nan_to_num)
SUM_OF, MIN_OF, MAX_OF = _function("SUM", np.sum), _function("MIN", np.min), _function("MAX", np.max)
SUMPRODUCT = _function("SUMPRODUCT", lambda terms: terms.sum(axis=-1))  # of arithmetic on whole ranges
INDEX = _function("INDEX", lambda column, at: column[np.nan_to_num(at, nan=1).astype(int).clip(1, len(column)) - 1])


def _match(value: Array, column: Array, is_rising: Array) -> Array:
    """0 where no figure is equal."""
    if is_rising[0]:
        return np.searchsorted(column, value, "right")
    return ((column == value).argmax() + 1) * (column == value).any()


MATCH = _function("MATCH", _match)


def each(formula: Callable[[Expr], Expr], column: Expr) -> Expr:
    """A formula over whole ranges, once for each cell of the column."""
    once = formula(Expr(["\0"], column.value[:, None]))
    return Expr([once.texts[0].replace("\0", text) for text in column.texts], once.value, once.binding)


def widened(name: str, first: Any, call: Expr) -> Expr:
    """MAX(MAX(a,b),c) as MAX(a,b,c), where `first` is the call's first argument."""
    inner = lift(first)
    if inner.binding != _ATOM or not all(text.startswith(f"{name}(") for text in inner.texts):
        return call
    pairs = zip(call.texts, cycle(inner.texts))
    return Expr([own[:-1] + text[len(name) + 1 + len(own) :] for text, own in pairs], call.value)


def joined(*parts: Any) -> Expr:
    """Words with figures in them."""
    return Expr(["&".join(lift(part).within(_ATOM)[0] for part in parts)], np.array([np.nan]), _COMPARISON)


def _worded(message: Message) -> Expr:
    """A value that is a formula stays one."""
    language = UsersLanguage(NumberFormat.usual_in(locale()))
    if any(isinstance(value, Expr) for value in message.values.values()):
        return sentence(language.sentence(message), **message.values)
    return lift(language.say(message))


def sentence(template: str, **figures: Expr) -> Expr:
    """Words with a figure in each of their named places."""
    parts: list[Any] = []
    for words, name, format_spec, _conversion in Formatter().parse(template):
        parts += [words] if words else []
        if name:
            parts.append(in_years(figures[name]) if format_spec == "years" else figures[name])
    return joined(*parts)


def in_years(years: Expr) -> Expr:
    """Of one year or more. In French, 1.5 is still singular."""
    one, many = (sentence(ngettext("{count} year", "{count} years", count), count=years) for count in (1, 2))
    return IF(years < 2 if as_count(1.5) == 1 else years <= 1, one, many)
