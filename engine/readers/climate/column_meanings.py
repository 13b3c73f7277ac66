"""What a column of weather holds, where its heading alone does not say: by a legend, or its code."""

import re

from engine.readers.climate.roles import DIFFUSE, DIRECT, HORIZONTAL, OTHER_PLANE, energy_unit
from engine.readers.tables.cells import fold, has
from engine.readers.tables.table import Table
from engine.readers.tables.titles import description
from engine.readers.times.records import Records

# From the data set descriptions of the German weather service (DWD) and of ERA5.
_CODES = {
    "fg lberg": "GHI (J/cm²)",
    "fg strahl": "GHI (J/cm²)",
    "gs 10": "GHI (J/cm²)",
    "fd lberg": "DHI (J/cm²)",
    "fd strahl": "DHI (J/cm²)",
    "ds 10": "DHI (J/cm²)",
    "ssrd": "GHI (J/m²)",
}
_UNIT_HEADING = r"(?:units?|uom|einheit|unite|unidad|unidade|eenheid)$"
_MAX_CODE_CHARS = 4


def _legend(records: Records, heading: str) -> str:
    """As far as its unit, in each of its languages: the rest may mention anything."""
    line = description(records.titles, heading)
    return " ".join(re.split(r"(?<=[)\]])", part)[0] for part in line.split(" / "))


def meaning(records: Records, at: int) -> str:
    heading = records.header[at]
    if fold(heading) in _CODES and not energy_unit(description(records.titles, heading)):
        return _CODES[fold(heading)]
    if len(heading) <= _MAX_CODE_CHARS and not has(f"{HORIZONTAL}|{DIFFUSE}|{DIRECT}|{OTHER_PLANE}", heading):
        return _legend(records, heading) or heading
    return heading


def stated_factor(text: str) -> float:
    """Weather services keep whole numbers by counting in tenths."""
    return 0.1 if has(r"in 0 1\b|tenths|1 10\b|zehntel|dixieme", text) else 1.0


def with_column_for_each_quantity(records: Records, time_columns: frozenset[int]) -> Table | None:
    """From rows of a time, a quantity's name and its value. None for any other layout."""

    def named(pattern: str) -> int | None:
        return next((at for at, text in enumerate(records.header) if has(pattern, text)), None)

    name_at, value_at = named("param|variable|element|quantity|sensor|metric"), named(r"(?:value|wert|valeur|valor)$")
    labels = None if name_at is None else records.labels(name_at)
    if name_at is None or value_at is None or labels is None:
        return None
    unit_at, times, (names, codes) = named(_UNIT_HEADING), sorted(time_columns), labels
    headings, values = list(names), dict[tuple[str, ...], list[str]]()
    for row, code in zip(records.rows, codes.tolist(), strict=True):
        values.setdefault(tuple(row[at] for at in times), [""] * len(names))[code] = row[value_at]
        if unit_at is not None:
            headings[code] = f"{names[code]} ({row[unit_at]})"
    header = [*(records.header[at] for at in times), *headings]
    return Table.of([*records.titles, header, *([*time, *cells] for time, cells in values.items())])
