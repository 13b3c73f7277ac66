"""Units that are written after each figure, as in “0.25 kWh”."""

import re

from engine.readers.tables.cells import is_number
from engine.readers.tables.table import Table

_WITH_UNIT = re.compile(r"(.*\d)\s?([km]?wh?|kvah?|w/m[2²]|° ?[cf])", re.IGNORECASE)


def _parted(text: str) -> tuple[str, str]:
    found = _WITH_UNIT.fullmatch(text)
    return (found[1], found[2]) if found and is_number(found[1]) else (text, "")


def _common_unit(table: Table, at: int) -> str:
    """The unit that most of the column's cells have, if none has another."""
    sample = table[:: len(table) // 50 + 1]
    if sum(bool(_parted(text)[1]) for text in sample.cells(at)) <= len(sample) / 2:
        return ""
    units = {_parted(text)[1] for text in table.cells(at)} - {""}
    return units.pop() if len(units) == 1 else ""


def with_units_in_headings(table: Table) -> Table:
    """The same table, with each such column's unit moved to the cell above its first figure."""
    units = {at: unit for at in range(min(table.width, 50)) if (unit := _common_unit(table, at))}
    firsts = {at: next(row for row, text in enumerate(table.cells(at)) if _parted(text)[1]) for at in units}
    if not units or 0 in firsts.values():
        return table

    def moved(number: int, row: list[str]) -> list[str]:
        for at, unit in units.items():
            row[at] = f"{row[at]} ({unit})" if number == firsts[at] - 1 else _parted(row[at])[0]
        return row

    return Table.of(moved(number, row) for number, row in enumerate(table))
