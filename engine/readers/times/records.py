"""Which rows of a table are the records of a series, and which are its titles and headings."""

import re
from dataclasses import dataclass, field

import numpy as np

from engine.arrays import Array
from engine.caching import cached_property
from engine.messages import Message
from engine.readers.choices import Notes
from engine.readers.numbers import Mark, ReadError
from engine.readers.tables.cells import column_name, figures, fold, has, is_blank, is_number, mark_for
from engine.readers.tables.columns import is_date_pattern, sample_of, with_units
from engine.readers.tables.table import Rows, Table, check_width, column
from engine.readers.times.stamps import WHOLE_HOUR, is_date

CLOCK = re.compile(r"\d\d?[:h]\d\d.{0,20}|\d\d? ?[ap]m|" + WHOLE_HOUR, re.IGNORECASE)
_MAX_TITLE_ROWS = 200
_RUN_ROWS = 10
_MAX_LABELS = 50
_TOTAL = r"total|sum\b|summe|gesamt|mean\b|average|max|min\b|minimum"
_UNIT = r"(?:[kmc]?wh?p?|[km]?j|k?va\w*|(?:deg ?)?[cf]|avg|smp|ratio)\b"
_ZONE = re.compile(r"(?:Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific)/")
_TIME_WORD = r"(?:date|time|year|month|day|hour|datum|zeit|fecha|hora)"


@dataclass(frozen=True)
class Records:
    titles: Rows
    header: list[str]
    rows: Table
    date_at: int | None  # the column of dates
    # Where rows of headings stand among the records: the number of records above each, and its text.
    sections: list[tuple[int, str]] = field(default_factory=list)

    @property
    def title(self) -> str:
        return " ".join(" ".join(row) for row in self.titles)

    @cached_property
    def sample(self) -> Rows:
        return sample_of(self.rows)

    @cached_property
    def numeric_columns(self) -> list[int]:
        return [
            at
            for at in range(len(self.header))
            if any(map(is_number, column(self.sample, at))) and not all(map(is_date, column(self.sample, at)))
        ]

    def figures(self, at: int, mark: Mark | None = None) -> Array:
        return figures(self.rows.cells(at), column_name(self.header, at), mark)

    def typed_figures(self, at: int, notes: Notes) -> Array:
        """Figures that may group their thousands."""
        some = self.rows[:: 2 * (len(self.rows) // 20_000) + 1]
        others = (text for row in self.sample for text in row)
        return self.figures(at, mark_for(self.rows.cells(at), some.cells(at), others, notes))

    def labels(self, at: int) -> tuple[list[str], Array] | None:
        """A column's few different texts, and which of them each row has. None if there are many."""
        numbers: dict[str, int] = {}
        codes = np.zeros(len(self.rows), np.int8)
        for row, text in enumerate(self.rows.cells(at)):
            codes[row] = numbers.setdefault(text, len(numbers))
            if len(numbers) > _MAX_LABELS:
                return None
        return list(numbers), codes


def _words_at(row: list[str]) -> set[int]:
    return {at for at, text in enumerate(row) if not (is_number(text) or is_blank(text) or CLOCK.fullmatch(text))}


def _date_column(rows: Rows) -> int | None:
    """The first that holds dates, unless a later one changes more often: a file may give its own date on each row."""
    dated = [at for at in range(min(len(rows[0]), 20)) if sum(map(is_date, column(rows, at))) > 0.6 * len(rows)]
    return next((at for at in dated if len(set(filter(is_date, column(rows, at)))) > 1), dated[0] if dated else None)


def _headings(above: Rows, width: int) -> tuple[Rows, list[str]]:
    """The titles, and the headings with any rows of units joined to them."""
    titles = [row for row in above if any(map(fold, row))]  # without rules such as “-----”
    header = titles.pop() if titles else [""] * width
    # Under the heading of the times, a row of units may give their pattern or their zone.
    names = titles[-1] if titles else header
    units = [
        "" if is_date_pattern(own) or (has(_TIME_WORD, name) and _ZONE.match(own)) else own
        for name, own in zip(names, header, strict=True)
    ]
    while (
        titles
        and any(has(_UNIT, text) for text in units)
        and all(len(text) < 14 and not has(_TIME_WORD, text) for text in units)
        and sum(map(bool, titles[-1])) >= max(2, sum(map(bool, units)))
        and not any(map(is_number, titles[-1]))
    ):
        names = titles.pop()
        header, units = with_units(names, header), names
    return titles, header


def _dated_rows(body: Table, date_at: int) -> tuple[Table, list[tuple[int, str]]]:
    """Without the headings and totals that some files repeat for each day or month."""
    is_record = np.fromiter(map(is_date, body.cells(date_at)), bool)
    above, sections = np.cumsum(is_record), []
    for at, row in zip(np.flatnonzero(~is_record), body.where(~is_record), strict=True):
        if not any(map(is_number, row)):
            if sum(map(bool, row)) > 1:
                sections.append((int(above[at]), " ".join(row)))
        elif at < len(body) - 30 and not any(has(_TOTAL, text) for text in row):
            raise ReadError(Message("row_has_no_date", row=", ".join(row).strip(", ")[:80]))
    return body.where(is_record), sections


def find_records(table: Table) -> Records | None:
    """Titles may hold a date or a figure too, but not in a run of rows shaped like those further down."""
    if len(table) < _RUN_ROWS:
        return None
    later = table[len(table) // 2 :]
    typical = list(later[:: len(later) // 30 + 1])
    date_at = _date_column(typical)
    words_at = sorted(map(_words_at, typical), key=len)[len(typical) // 2]
    clock_at = next((at for at in range(min(table.width, 3)) if all(CLOCK.fullmatch(row[at]) for row in typical)), None)

    def is_record(row: list[str]) -> bool:
        if date_at is not None:
            return is_date(row[date_at])
        if clock_at is not None and CLOCK.fullmatch(row[clock_at]):
            return True
        own = _words_at(row)
        return own <= words_at and len(own) < sum(map(bool, row))

    fits = [is_record(row) for row in table[: _MAX_TITLE_ROWS + _RUN_ROWS]]
    start = next((at for at in range(len(fits) - _RUN_ROWS + 1) if all(fits[at : at + _RUN_ROWS])), None)
    if start is None:
        return None
    titles, header = _headings(table[:start], table.width)
    if date_at is not None:
        rows, sections = _dated_rows(table[start:], date_at)
    else:
        end = len(table)
        while end > max(start + _RUN_ROWS, len(table) - 30) and (
            not is_record(table[end - 1]) or has(_TOTAL, table[end - 1][0])
        ):
            end -= 1
        rows, sections = table[start:end], []
        if header[0]:
            rows = rows.where([text != header[0] for text in rows.cells(0)])
    if len(rows) < _RUN_ROWS:
        return None
    if sum(map(bool, header)) > 1:
        check_width(header, rows)
    return Records(titles, header, rows, date_at, sections)
