"""A pasted schedule of power cuts, whose months and hours are written as ranges."""

import re
from collections.abc import Iterator
from contextlib import suppress

from engine import StudyError
from engine.readers import number_text
from engine.study import months_in, months_text
from pvproject.sheets.edits.paste import Paste, Texts, turned

_CLOCK = r"(\d\d?)[:h](\d\d)?(?::00)?"
_HOURS = re.compile(rf"{_CLOCK} ?(?:[-–]|to|à|a|às) ?{_CLOCK}")
_END = r"(?i)(?:to|until|ends?|fin|hasta|fim|at[eé]|t[eé]rmino|[aà]s?)\b"


def split_ranges(paste: Paste) -> bool:
    """Puts each range under the sheet's own two headings, and leaves the table to be pasted as any other."""
    if len(paste.table) > 1 and not re.search(r"\d", "".join(paste.table[0])) and not paste.are_own(paste.table[0]):
        labels = {each.name: str(each.label) for each in paste.fields}
        paste.table = turned(list(_columns(turned(paste.table), labels)))
    return False


def _columns(columns: Texts, labels: dict[str, str]) -> Iterator[list[str]]:
    has_one_of_months = sum(bool(_months(cells)) for _heading, *cells in columns) == 1
    while columns:
        heading, *cells = columns.pop(0)
        ends = columns[0][1:] if columns and re.match(_END, columns[0][0]) else []
        if hours := _hours([f"{start}-{end}" for start, end in zip(cells, ends, strict=False)]):
            columns.pop(0)
        if hours := hours or _hours(cells):
            yield from turned([[labels["start_hour"], labels["hours"]], *hours])
        elif has_one_of_months and (months := _months(cells)):
            yield from turned([[labels["first_month"], labels["last_month"]], *months])
        else:
            yield [heading, *cells]


def _hours(cells: list[str]) -> Texts:
    """Each one's start and length. Nothing unless all are ranges of the clock."""
    rows = []
    for text in cells:
        if not (found := _HOURS.fullmatch(text)):
            return []
        start, end = (int(found[at]) + int(found[at + 1] or 0) / 60 for at in (1, 3))
        rows.append([number_text(round(hours, 6)) for hours in (start, (end - start) % 24 or 24)])
    return rows


def _months(cells: list[str]) -> Texts:
    """Each one's first and last. Nothing unless all name months, or are empty for the whole year."""
    with suppress(StudyError):
        runs = [months_text(months_in(text)) or "Jan-Dec" for text in cells]
        if set(runs) != {"Jan-Dec"} and not re.search(r"\d", "".join(cells)):  # “Every day” reads as all months
            # A broken run goes whole to both cells, which then refuse it.
            return [[run, run] if "," in run else [run[:3], run[-3:]] for run in runs]
    return []
