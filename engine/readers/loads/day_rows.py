"""A meter's export with a row for each day, and the day's intervals across."""

import re
from collections.abc import Iterator

from engine.readers.tables.cells import has
from engine.readers.tables.electricity_words import MULTIPLIER
from engine.readers.tables.power_units import BARE_UNITS, stated_unit
from engine.readers.tables.table import Table, column
from engine.readers.times.records import CLOCK, Records
from engine.readers.times.stamps import DAY_MIN, is_date, spaced_span, time_in, time_of_day

INTERVALS_A_DAY = (24, 48, 96, 144, 288)
_INTERVAL = re.compile(r"\D{0,12}(\d\d?[:h]\d\d.*?|\d{1,4})(?: ?[ap]m)?[^\d]{0,20}", re.IGNORECASE)


def _first_start_min(first: str, step_min: int) -> int:
    """A day that is headed 00:30 to 24:00 starts at midnight, as does one headed 00:00 to 23:30 or 1 to 48."""
    clock = re.fullmatch(r"\d\d?:\d\d(?::00)?(?: ?[ap]m)?", first, re.IGNORECASE)
    minutes = round(60 * time_of_day(spaced_span(first))[0]) if clock and CLOCK.fullmatch(first) else 0
    return 0 if minutes <= step_min else minutes


def with_days_down(table: Table) -> Table | None:
    """A table with a column for each day, turned over. Its corner is kept as a title, since it may give the unit."""
    if table.width < 100 or len(table) > 2 * max(INTERVALS_A_DAY):
        return None
    for at, row in enumerate(table[:15]):
        if sum(map(is_date, row)) > 0.9 * table.width:
            return Table.of([*table[:at], row[:1], *zip(*table[at:], strict=True)])
    return None


def with_row_for_each_reading(records: Records) -> Table | None:
    """The same readings with a row for each. None for any other layout."""
    header, date_at = records.header, records.date_at
    across = [at for at, text in enumerate(header) if at != date_at and _INTERVAL.fullmatch(text)]
    if len(across) not in INTERVALS_A_DAY:  # the last few may be for the one day on which clocks go back
        across = [at for at in across if 2 * sum(map(bool, column(records.sample, at))) > len(records.sample)]
    if date_at is None or len(across) not in INTERVALS_A_DAY or records.rows[0][date_at] == records.rows[9][date_at]:
        return None
    if len({time_in(row[date_at]) for row in records.rows[:24]}) > 2:
        return None  # a row for each reading, of 24 meters
    step_min = DAY_MIN // len(across)
    first_min = _first_start_min(header[across[0]], step_min)
    # Totals and the like would pass for the load, so they lose their figures and are only named.
    beside = [at for at in range(len(header)) if at != date_at and at not in across]
    of_the_meter = f"meter|mpan|nmi|{MULTIPLIER}"
    labels = [at for at in beside if at not in records.numeric_columns or has(of_the_meter, header[at])]
    unit = BARE_UNITS[key].label if (key := stated_unit(header[across[0]])) else ""

    def rows() -> Iterator[list[str]]:
        yield from (row for row in records.titles)
        yield ["Date", "Start", f"Consumption {unit}".strip(), *(header[at] for at in beside)]
        for row in records.rows:
            day = row[date_at].removesuffix(time_in(row[date_at])).rstrip("T ")
            others = [row[at] if at in labels else "" for at in beside]
            for count, at in enumerate(across):
                hour, minute = divmod((first_min + count * step_min) % DAY_MIN, 60)
                yield [day, f"{hour:02}:{minute:02}", row[at], *others]

    return Table.of(rows())
