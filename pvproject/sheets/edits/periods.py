"""A tariff's periods, pasted under other people's headings."""

import re
from collections.abc import Callable
from typing import Any

from django.utils.translation import gettext as _

from engine import StudyError
from engine.readers import ReadError, fold
from engine.study import ABSENT, days_named, half_hours_in, months_in
from pvproject.sheets.declaring.layout import Rows
from pvproject.sheets.declaring.operations import Operation
from pvproject.sheets.declaring.texts import spellings

# The cells that say when a row's price holds, each with what an empty one means.
TIMES = {"months": "", "days": "every_day", "hours": "", "above": 0.0}
_FROM = re.compile(r"\b(?:from|start|starts|begin|debut|desde|inicio)\b|^(?:de|du|das)\b")
_TO = re.compile(r"\b(?:to|until|end|ends|fin|hasta|fim|ate)\b|^(?:a|au|as)\b")
_OF_TIERS = re.compile(r"\b(?:kwh?|kva|units)\b")
_KINDS: dict[str, tuple[str, Callable[[str], object]]] = {
    "months": (r"\b(?:months?|mois|mes|meses)\b", months_in),
    "days": (r"\b(?:days?|jours?|dias?)\b", days_named),
    "hours": (r"\b(?:times?|hours?|heures?|horas?|h)\b", half_hours_in),
}


def with_ranges(columns: list[list[str]], labels: dict[str, str]) -> list[list[str]]:
    """Each From and the To after it become one column of months, days or hours. A column starts with its heading."""
    headings = [fold(column[0]) for column in columns]
    starts, ends = (
        [
            at
            for at, text in enumerate(headings)
            if own.search(text) and not (other.search(text) or _OF_TIERS.search(text))
        ]
        for own, other in ((_FROM, _TO), (_TO, _FROM))
    )
    pairs = list(zip(starts, ends, strict=False))
    others = {at: column for at, column in enumerate(columns) if not any(at in pair for pair in pairs)}
    for at in others.keys() & {*starts, *ends}:
        if any(re.match(r"\d+[:h]", text) for text in columns[at][1:]):
            words = _("Nothing was changed: the times under “{heading}” need both a From and a To column.")
            raise ReadError(words.format(heading=columns[at][0]))
    found: dict[str, list[list[str]]] = {}
    for start, end in pairs:
        cells = zip(columns[start][1:], columns[end][1:], strict=True)
        ranges = ["-".join(dict.fromkeys(filter(None, map(str.strip, both)))) for both in cells]
        ranges = [f"{text}-{text}" if text in ("0:00", "00:00") else text for text in ranges]  # midnight to midnight
        kinds = _kinds_of(ranges, headings[start], [headings[at] for at in others])
        if len(kinds) != 1:
            words = _(
                "Nothing was changed: write “{start}” and “{end}” as hours, such as 17:00, or months, such as Jun."
            )
            raise ReadError(words.format(start=columns[start][0], end=columns[end][0]))
        found.setdefault(kinds[0], []).append(ranges)
    joined = [
        [labels[kind], *(", ".join(filter(None, row)) for row in zip(*ranges, strict=True))]
        for kind, ranges in found.items()
        if any(map(any, ranges))
    ]
    return [*others.values(), *joined]


def _kinds_of(ranges: list[str], heading: str, other_headings: list[str]) -> list[str]:
    """By the cells. Where those are like 6-9, by the heading, or else by what no other column gives."""
    kinds = [kind for kind, (_words, read) in _KINDS.items() if _can_read(read, ranges)]
    if len(kinds) == len(_KINDS):  # all the time, whichever it is
        return ["hours"]
    named = [kind for kind in kinds if re.search(_KINDS[kind][0], heading)]
    lacking = [kind for kind in kinds if not any(re.fullmatch(_KINDS[kind][0], text) for text in other_headings)]
    return named or lacking or kinds


def _can_read(read: Callable[[str], object], texts: list[str]) -> bool:
    try:
        return all(map(read, texts))
    except StudyError:
        return False


def _terms_of(name: str, rows: list[dict[str, Any]]) -> dict[str, Any]:
    """What was typed for the period of this name, apart from its times and its price."""
    same = next((row for row in rows if name and fold(name) in spellings(row["name"])), {})
    return {key: same[key] for key in ("export_price", "ratchet", "contract_share") if key in same}


def place_periods(
    paste: Operation, block: Rows, texts: dict[str, list[str]], old_rows: list[dict[str, Any]], start: int
) -> tuple[list[Operation], list[list[str]], list[str]]:
    """The rows to remove and add, the keys of each pasted row's cells, and any notice.

    Periods with times take the place of the rows under them. Those without reprice the rows of their names.
    """
    rows, has_times = list(zip(*texts.values(), strict=True)), bool(texts.keys() & TIMES.keys())
    under = old_rows[start : start + sum(any(row) for row in rows)]
    removed = [row for row in under if has_times or (not row["name"] and row["price"] == ABSENT)]
    kept = [row for row in old_rows[start:] + old_rows[:start] if row not in removed]
    put = paste.model_copy(update={"op": "put", "text": "", "value": None})
    puts, keys = [put.model_copy(update={"key": f"{block.key}.{row['id']}"}) for row in removed], []
    for number, cells in enumerate(rows):
        name = None if has_times else fold(texts["name"][number])
        key, added = f"{block.key}.p{paste.id}{number}", len(puts) - len(removed)
        if same := next((row for row in kept if name and name in spellings(row["name"])), None):
            kept.remove(same)
            key = f"{block.key}.{same['id']}"
        elif any(cells):
            terms = _terms_of(texts["name"][number], removed) if "name" in texts else {}
            # They are in the study's currency already, whatever the page's was.
            puts.append(put.model_copy(update={"key": key, "value": terms, "index": start + added, "currency": None}))
        keys.append([f"{key}.{column}" for column in texts])
    notices = [_("The table's other rows still apply: remove any that the pasted ones replace.")] if kept else []
    return puts, keys, notices
