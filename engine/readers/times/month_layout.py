"""Finding the months, and the lines of figures beside them, in a table that someone laid out by hand."""

import re
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from engine.arrays import Array
from engine.messages import Message
from engine.readers.choices import Unrecognised
from engine.readers.numbers import ReadError, tidy
from engine.readers.tables.cells import has, is_blank, is_number
from engine.readers.tables.table import Rows, check_width, column
from engine.readers.times.months import MONTH_WORD, named_month
from engine.readers.times.stamps import YEAR, calendar, is_date, read_stamps
from engine.readers.times.year import check_whole_year

_MAX_CELLS = 50_000
_UNKNOWN = Message("not_weather")


@dataclass(frozen=True)
class MonthLayout:
    months: Array  # 0 to 11, for each row
    title: str
    other_rows: Rows
    header: list[str]  # of the table, turned if need be so that each month is a row
    rows: Rows
    month_at: int


def _month(text: str) -> int | None:
    found = re.fullmatch(r"\d{4}[-/.](\d\d?)|(\d\d?)[-/.](?:19|20)\d\d|20[0-4]\d([01]\d)", text)
    number = int(found[1] or found[2] or found[3]) if found else named_month(text)
    return number if number and number <= 12 else None


def _months_in(cells: list[str]) -> tuple[int, dict[int, int]]:
    """How sure it is that these cells are months, and the month at each position."""
    named = {at: month for at, text in enumerate(cells) if (month := _month(text))}
    if len(set(named.values())) >= 3:
        return 3, named
    dated = [at for at, text in enumerate(cells) if is_date(text)]
    if len(dated) >= 3:
        with suppress(ReadError):  # ranges such as 0.5-1 only look like dates
            months = calendar(read_stamps([cells[at] for at in dated])[0])[1]
            return 2, dict(zip(dated, months.tolist(), strict=True))
    initials = "".join(text.upper() if len(text) == 1 else " " for text in cells).find("JFMAMJJASOND")
    if initials >= 0:
        return 2, {initials + month: month + 1 for month in range(12)}
    numbered = {
        at: int(found[1])
        for at, text in enumerate(cells)
        if (found := re.fullmatch(r"(0?[1-9]|1[0-2])(?:[.,]0*)?", tidy(text)))
    }
    if numbered and any(has(MONTH_WORD, text) and len(text) < 16 for text in cells[: min(numbered)]):
        return 2, numbered
    # Unlabelled numbers are months only in calendar order, from any month on.
    steps = np.diff(list(numbered.values())) % 12
    return (1, numbered) if len(numbered) == 12 and (steps == 1).all() else (0, {})


def with_serials_as_dates(table: Rows) -> list[list[str]]:
    """A spreadsheet's dates that lost their format: days since 1900, about a month apart."""
    rows = [list(row) for row in table]
    for at in range(min(len(rows[0]), 4)):
        serials = [row for row in rows if re.fullmatch(r"(?:3[6-9]|4\d|5[0-4])\d{3}", row[at])]
        steps = np.abs(np.diff([int(row[at]) for row in serials]))
        if len(serials) >= 6 and ((steps >= 25) & (steps <= 36)).all():
            for row in serials:
                row[at] = str(np.datetime64("1899-12-30") + int(row[at]))
    return rows


def _check_repeats(rows: Rows, months: list[int]) -> None:
    check_whole_year(~np.isin(range(1, 13), months))
    if len(months) > 12:
        years = [YEAR.search(" ".join(row[:3])) for row in rows]
        if len({(year[0], month) for year, month in zip(years, months, strict=True) if year}) < len(months):
            raise ReadError(Message("month_repeated"))


def find_months(given: Rows, needs_whole_year: bool = True) -> MonthLayout:
    if not given or len(given) * len(given[0]) > _MAX_CELLS:
        raise Unrecognised(_UNKNOWN)
    table = with_serials_as_dates(given)
    turned = [list(cells) for cells in zip(*table, strict=True)]
    candidates = [
        (*_months_in(cells), rows, at)
        for rows, lines in ((table, turned), (turned, table))
        for at, cells in enumerate(lines)
    ]
    sureness, months, rows, month_at = max(candidates, key=lambda found: (len(set(found[1].values())), found[0]))
    if not sureness:
        raise Unrecognised(_UNKNOWN)
    body, above = [rows[at] for at in months], rows[: min(months)]
    if needs_whole_year:
        _check_repeats(body, list(months.values()))
    if rows is table:
        # Titles fill one cell, and coordinates have figures; headings are the rest.
        heads = [row for row in above[-2:] if row is above[-1] or (all(row[1:2]) and not any(map(is_number, row)))]
        heads = [row for row in heads if not has(r"lat(?:itud\w*)?\b|long?(?:itud\w*)?\b", row[0]) or row is above[-1]]
        if heads and sum(map(bool, heads[0])) > 1:
            check_width([" ".join(cells).strip() for cells in zip(*heads, strict=True)], body)
        others = [row for at, row in enumerate(table) if at not in months and row not in heads]
    else:
        heads = above + [
            row for row in rows[max(months) + 1 :] if not row[month_at] or has("unit|einheit", row[month_at])
        ]
        check_width(table[month_at], table[month_at + 1 :])
        others = [row for row in table if sum(map(is_number, row)) < 6 and row is not table[month_at]]
    title = " ".join(" ".join(row) for row in others[:20])
    header = [" ".join(text for text in column(heads, at) if not is_blank(text)) for at in range(len(rows[0]))]
    numbers = np.array(list(months.values())) - 1
    return MonthLayout(numbers, title, others, header, body, month_at)
