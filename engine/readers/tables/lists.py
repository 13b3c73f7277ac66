"""The headings and rows of a short list that someone laid out by hand, and the units that such lists share."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from engine.messages import Message
from engine.readers.choices import Notes, some
from engine.readers.tables.cells import fold, has, is_blank, is_number, short
from engine.readers.tables.columns import is_row_of_units, with_units
from engine.readers.tables.matcher import Role, named_roles
from engine.readers.tables.table import Rows, check_width
from engine.readers.tables.units import Dimension, Unit, figure_and_unit

TITLE_ROWS = 40
TOTAL = (
    r"(?:(?:grand|sub|sous) ?)?(?:totals?|totale?s?|totaal|summe|gesamt\w*|sum|suma|soma|razem|toplam|итого|всего)\b"
)
_PERIODS = {
    "d": ("unit_a_day", 1),
    "wk": ("unit_a_week", 7),
    "mo": ("unit_a_month", 365 / 12),
    "yr": ("unit_a_year", 365),
}


def by_the_day(amounts: Dimension) -> dict[str, Unit]:
    """Each amount by the day, week, month and year, with its factor to the mean day's."""
    return {
        f"{key}/{period}": Unit(Message(code, unit=unit.label), unit.factor / days)
        for key, unit in amounts.items()
        for period, (code, days) in _PERIODS.items()
    }


KWH: Dimension = {"kwh": Unit("kWh", 1), "wh": Unit("Wh", 1e-3), "mwh": Unit("MWh", 1e3)}
M3: Dimension = {"m3": Unit("m³", 1), "l": Unit("L", 1e-3), "gal": Unit("US gal", 0.003785412)}


@dataclass(frozen=True)
class Listed:
    title: str
    header: list[str]
    rows: list[list[str]]


def is_figure(text: str) -> bool:
    """Whether it is a number, with or without a unit."""
    return is_number(figure_and_unit(text)[0])


def header_row(table: Rows, roles: Sequence[Role]) -> int | None:
    """The row of words that names the most roles, or else one that stands over figures. A title fills one cell."""
    top = list(table[: TITLE_ROWS + 3])
    least = min(2, max((sum(map(bool, row)) for row in top), default=0))
    named, over_figures = {}, None
    for at, row in enumerate(top[:TITLE_ROWS]):
        if sum(map(bool, row)) < least or any(map(is_figure, row)) or (at - 1 in named and _gives_units(row)):
            continue
        if (count := len(named_roles(roles, row))) >= max(least, 1):
            named[at] = count
        elif over_figures is None and _stands_over_figures(row, top[at + 1 : at + 4]):
            over_figures = at if not any(sum(map(is_figure, above)) > 1 for above in top[:at]) else None
    return max(named, key=lambda at: (not _gives_units(top[at]), named[at]), default=over_figures)


def _gives_units(row: list[str]) -> bool:
    """Whether it is a row of units, and not an entry that is named “A” or “M”."""
    units = sum(text.lstrip("([").startswith("°") or is_row_of_units([text]) for text in row)
    return 2 * units > sum(map(bool, row)) and (units > 1 or not row[0]) and not any(map(is_figure, row))


def _stands_over_figures(row: list[str], below: list[list[str]]) -> bool:
    columns = zip(row, *below, strict=False) if below else ()
    return any(not is_blank(heading) and all(map(is_figure, cells)) for heading, *cells in columns)


def listed_under(table: Rows, header_at: int) -> Listed:
    """With any row of units joined to the headings, and without totals, rules, remarks and repeated headings."""
    titles, header, rows = list(table[:header_at]), table[header_at], list(table[header_at + 1 :])
    check_width(header, rows)
    units = next((row for row in [*rows[:1], *titles[-1:]] if _gives_units(row)), None)
    kept = entries([row for row in rows if row not in (header, units)])
    title = ", ".join(", ".join(row) for row in titles if row != units)
    return Listed(title, with_units(header, units) if units else header, kept)


def entries(rows: list[list[str]]) -> list[list[str]]:
    """Without rules, remarks and totals. Soma and Suma are towns, if in a full row that is not the last."""

    def is_an_entry(row: list[str]) -> bool:
        first = next((text for text in row if text), "")
        is_a_town = fold(first) in ("soma", "suma") and all(row) and row is not rows[-1]
        is_total = re.fullmatch(TOTAL, fold(first)) and not is_a_town
        return bool(fold(" ".join(row))) and not is_total and not first.startswith("# ")

    return list(filter(is_an_entry, rows))


def without_totals(rows: Rows, notes: Notes) -> list[list[str]]:
    """“Total” alone, or a phrase with it on a row that has gaps: a full row may be a “Total station”."""
    kept, phrases = [], []
    for row in rows:
        label = next((text for text in row if text and not is_number(text)), "")
        if re.fullmatch(TOTAL, fold(label)):
            continue
        if has(TOTAL, label) and not all(row[: max(3, len(row) - 1)]):
            phrases.append(short(label, 40))
        else:
            kept.append(row)
    if phrases:
        notes.warn(Message("totals_left_out", names=some(phrases, 4)))
    return kept
