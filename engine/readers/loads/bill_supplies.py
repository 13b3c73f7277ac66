"""A table of bills may list several meters, or gas and water too, each in rows of its own."""

import re

from engine.messages import Message
from engine.readers.choices import Notes
from engine.readers.tables.cells import has, is_number, short
from engine.readers.tables.electricity_words import OTHER_SUPPLY
from engine.readers.tables.table import Rows, column
from engine.readers.tables.units import parted
from engine.readers.times.months import named_month
from engine.readers.times.stamps import date_range, is_date

_FEWEST_BILLS = 4
_ELECTRICITY = r"ele[ckt]|stroo?m|power|luz\b|luce\b|el\b"


def _says_when(text: str) -> bool:
    return not is_number(text) and bool(is_date(text) or date_range(text) or named_month(text))


def _by_label(table: Rows) -> dict[str, Rows]:
    """A table for each label of the column that tells apart the bills which share their dates, if there is one."""
    bills = [row for row in table if any(map(_says_when, row)) and any(is_number(parted(text)[0]) for text in row)]
    columns = [column(bills, at) for at in range(len(table[0]))]
    dated = [cells for cells in columns if all(_says_when(text) or re.fullmatch(r"20\d\d", text) for text in cells)]
    periods = list(zip(*dated, strict=True))
    if not periods or len(periods) - len(set(periods)) < _FEWEST_BILLS:
        return {}
    parting = [
        at
        for at, cells in enumerate(columns)
        if len(set(cells)) * _FEWEST_BILLS <= len(bills) == len(set(zip(periods, cells, strict=True)))
    ]
    if not parting:
        return {}
    at = max(parting, key=lambda at: any(has(OTHER_SUPPLY, text) for text in columns[at]))
    labels = dict.fromkeys(columns[at])
    return {label: [row for row in table if row[at] == label or row not in bills] for label in labels}


def supplies(table: Rows, notes: Notes) -> list[Rows]:
    """The tables whose bills are added. Between several meters of electricity, the user chooses."""
    tables = _by_label(table) or {"": table}
    # A “Gas station” may be one of the sites, so the label that is left must name electricity.
    left = [(number, label) for number, label in enumerate(tables, 1) if not has(OTHER_SUPPLY, label)]
    guess = str(left[0][0]) if len(left) == 1 and has(_ELECTRICITY, left[0][1]) else None
    return notes.choose_series(Message("label_bills"), {short(label, 200): own for label, own in tables.items()}, guess)
