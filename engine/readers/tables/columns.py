"""What each column of a table shows of itself: its heading, what its cells hold, and its unit."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from engine.messages import Message
from engine.readers.choices import Label
from engine.readers.tables.cells import column_name, has, is_blank, is_number
from engine.readers.tables.table import Rows
from engine.readers.tables.units import figure_and_unit, is_period, symbol_in

TIME = Message("label_date_or_time")  # how the preview labels the columns that say when
_TOP_ROWS = 20
_SPREAD_ROWS = 500
_SAMPLE_CELLS = 20_000  # so that a very wide table takes no longer
_UNIT_HEADING = r"units?\b|uom|\w*einheit|unite\b|unidade?\b|unita\b|eenheid|enhet|enhed|yksikko|jednostka|measure"
_PATTERN_OF_DATES = re.compile(
    r"\W*(?:(?:d{1,4}|m{1,4}|y{2,4}|j{2,4}|tt|hh?|ss|a{4})\b\W*){3,}|\W*hh:mm\W*", re.IGNORECASE
)


@dataclass(frozen=True)
class Column:
    at: int
    heading: str
    name: Label  # to show: the heading, or its number
    cells: Sequence[str]  # all of a short table's; of a long one's, the first and some from all through
    symbols: frozenset[str]  # of the units that it states; several if they differ from row to row
    holds_figures: bool
    unit_at: int | None = None  # the column that gives each row's unit
    lacks_some_units: bool = False  # some of its figures have a unit beside them, and others none at all

    @property
    def key(self) -> str:
        """Its number from 1, by which the user's choices name it."""
        return str(self.at + 1)

    @property
    def words(self) -> str:
        """The heading, in which “HoursPerDay” is three words."""
        return spaced(self.heading)

    @property
    def filled(self) -> list[str]:
        return [text for text in self.cells if not is_blank(text)]

    @property
    def counts_rows(self) -> bool:
        top = self.cells[:_TOP_ROWS]
        numbers = [int(text.rstrip(".")) for text in top if re.fullmatch(r"\d{1,8}\.?", text)]
        return len(top) > 1 and sum(b - a == 1 for a, b in pairwise(numbers)) >= 0.9 * (len(top) - 1)

    @property
    def is_identity(self) -> bool:
        """One long number on every row, such as a meter's."""
        return len(set(self.cells)) == 1 and self.cells[0].isdecimal() and len(self.cells[0]) >= 8


def spaced(heading: str) -> str:
    return re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", heading[:200]).replace("#", " no ")


def sample_of(rows: Rows) -> Rows:
    """The first rows, and some from all through. The stride is odd, to see both of a meter's alternating rows."""
    spread = min(_SPREAD_ROWS, _SAMPLE_CELLS // len(rows[0])) if rows else 0
    if len(rows) <= _TOP_ROWS + spread:
        return list(rows)
    return [*rows[:_TOP_ROWS], *rows[_TOP_ROWS :: 2 * (len(rows) // spread // 2) + 1]]


def is_date_pattern(text: str) -> bool:
    return bool(_PATTERN_OF_DATES.fullmatch(text[:40]))


def is_row_of_units(row: Sequence[str]) -> bool:
    """Most of its cells are units, or patterns such as “dd.MM.yyyy”, and none is a figure."""
    cells = [text for text in row if not is_blank(text)]
    if any(is_number(figure_and_unit(text)[0]) for text in cells):
        return False
    units = [text for text in cells if _is_only_a_unit(text)]
    return bool(units) and 2 * (len(units) + sum(is_date_pattern(text) for text in cells)) >= len(cells)


def _is_only_a_unit(text: str) -> bool:
    return bool(symbol_in(text)) and all(len(word) <= 5 for word in re.findall(r"\w+", text)[:1]) and len(text) < 14


def with_units(header: Sequence[str], units: Sequence[str]) -> list[str]:
    """The headings, each with the unit that stands under it."""
    bare = (
        "" if is_blank(unit) or is_date_pattern(unit) else re.sub(r"^[(\[]([^()]*)[)\]]$", r"\1", unit)
        for unit in units
    )
    return [f"{name} ({unit})" if name and unit else name or unit for name, unit in zip(header, bare, strict=True)]


def _column(header: Sequence[str], at: int, cells: list[str]) -> Column:
    parts = [figure_and_unit(text) for text in cells if not is_blank(text)]
    stated = symbol_in(spaced(header[at]))
    symbols = {with_period(symbol, stated) or stated for figure, symbol in parts if is_number(figure)} or {stated}
    lacks_some = len(symbols) > 1 and any(not symbol or is_period(symbol) for symbol in symbols)
    holds_figures = 2 * sum(is_number(figure) for figure, _ in parts) >= len(parts) > 0
    return Column(
        at, header[at], column_name(header, at), cells, frozenset(symbols - {""}), holds_figures, None, lacks_some
    )


def with_period(symbol: str, heading_symbol: str) -> str:
    """“9 kWh” under “Use a month” is kWh a month."""
    period = "/" + heading_symbol.rpartition("/")[2] if "/" in heading_symbol else ""
    return symbol + period if symbol and "/" not in symbol and is_period(period) else symbol


def _gives_units(column: Column) -> bool:
    """A lone W is a unit only under such a heading: elsewhere it is as likely a quality flag."""
    labels = set(column.filled)
    if column.holds_figures or not labels or any(re.search(r"(?<![a-zA-Z])\d", text) for text in labels):
        return False
    if has(_UNIT_HEADING, column.heading) or not column.heading:
        return any(map(symbol_in, labels))
    return all(symbol_in(text)[:1] not in ("", "/") for text in labels) and any(len(text) > 1 for text in labels)


def columns_of(header: Sequence[str], rows: Rows, fixed: Collection[int] = ()) -> list[Column]:
    """A column of units belongs to the nearest figures that state none, and rather to those before it."""
    sample = sample_of(rows)
    columns = [_column(header, at, [row[at] for row in sample]) for at in range(len(header))]
    for units in [column for column in columns if column.at not in fixed and _gives_units(column)]:
        owners = [
            column
            for column in columns
            if column.holds_figures and column.at not in fixed and not column.is_identity and column.unit_at is None
        ]
        owner = min(owners, key=lambda column: (abs(column.at - units.at), column.at > units.at), default=None)
        if owner and all(map(is_period, owner.symbols)):
            symbols = {with_period(symbol_in(text), min(owner.symbols, default="")) for text in units.filled} - {""}
            columns[owner.at] = replace(owner, symbols=frozenset(symbols), unit_at=units.at)
    return columns
