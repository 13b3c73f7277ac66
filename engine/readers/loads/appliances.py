"""An appliance list, as rows of a study's `loads`."""

import re
from typing import Any

from engine.messages import Message
from engine.readers.choices import Label, Notes, some
from engine.readers.loads.appliance_cells import Cells
from engine.readers.loads.appliance_header import TOTAL, appliance_roles
from engine.readers.loads.result import Loads
from engine.readers.numbers import ReadError
from engine.readers.tables.cells import fold, has, is_number, mark_for, short
from engine.readers.tables.columns import is_row_of_units, with_units
from engine.readers.tables.matcher import Match, match
from engine.readers.tables.table import Rows, check_width
from engine.study.daytime import correlation_of
from engine.study.types.fields import MAX_ROWS

# What is said where a role is missing: for every appliance, and for some.
_ASSUMED = {
    "quantity": ("quantity_assumed", "quantity_assumed_for"),
    "hours_per_day": ("hours_assumed", "hours_assumed_for"),
    "days_per_week": ("days_assumed", "days_assumed_for"),
    "current": ("current_assumed", "current_assumed_for"),
    "correlation": ("correlation_assumed", "correlation_assumed_for"),
}


def _names(found: Match) -> list[str]:
    names, above = [], ""
    for count, (own, variant) in enumerate(zip(found.texts("name"), found.texts("variant"), strict=True), 1):
        above = own or (above if variant else "")  # a merged cell names the variants below it
        names.append(short(", ".join(filter(None, [above, variant])) or f"Load {count}", 200))
    return names


def _is_total(row: list[str]) -> bool:
    """“Total” alone, or a phrase with it on a row that has gaps: a full row may be a “Total station”."""
    label = fold(next((text for text in row if text and not is_number(text)), ""))
    return bool(re.fullmatch(TOTAL, label)) or (has(TOTAL, label) and not all(row[: max(3, len(row) - 1)]))


def _some(names: list[str]) -> list[Label]:
    return some((name[:40] for name in names), 4)


def _hours_from_the_rest(given: dict[str, Any], notes: Notes) -> float | None:
    if "start_hour" in given and "end_hour" in given:
        return round((given["end_hour"] - given["start_hour"]) % 24, 6) or 24
    power_w = given["power_w"] * given.get("quantity", 1)
    # With days off, the energy could be that of a working day or the week's mean.
    if given.get("days_per_week", 7) != 7 or not 0 < given.get("energy", 0) <= 24 * power_w:
        return None
    notes.warn(Message("hours_from_energy"))
    return round(given["energy"] / power_w, 4)


def _load(cells: Cells, row: list[str], name: str) -> dict[str, Any] | None:
    """None for a row without a power."""
    found, notes = cells.found, cells.notes
    if sum(map(bool, row)) == 1 and not is_number(max(row)):
        return None
    values = ((role, cells.value(role, row, name)) for role in found.picks if role not in ("name", "variant"))
    given: dict[str, Any] = {role: value for role, value in values if value is not None}
    if "power_w" not in given and "volts" in given and "amperes" in given:
        given["power_w"] = round(given["volts"] * given["amperes"], 6)
        notes.warn(Message("power_from_nameplate"))
    if "power_w" not in given:
        return None
    if "power_w" in found and has(TOTAL, found.column("power_w").words) and given.get("quantity", 0) > 1:
        given["power_w"] /= given["quantity"]
        notes.warn(Message("total_power_divided"))
    if "hours_per_day" not in given:
        given["hours_per_day"] = _hours_from_the_rest(given, notes)
    elif found.picks["hours_per_day"][0].unit.endswith(("/wk", "/mo", "/yr")) and given.get("days_per_week"):
        given["hours_per_day"] = min(round(given["hours_per_day"] * 7 / given["days_per_week"], 6), 24)
    if "correlation" not in given and given["hours_per_day"]:
        follows = correlation_of(given.get("start_hour"), given["hours_per_day"])
        given["correlation"] = None if follows == "negative" else follows
    return {"name": name} | {
        key: given[key] for key in (*_ASSUMED, "power_w", "start_hour") if given.get(key) is not None
    }


def _warn_of_defaults(found: Match, loads: list[dict[str, Any]], notes: Notes) -> None:
    if "correlation" not in found and (
        by_day := [each["name"] for each in loads if each.get("correlation") == "positive"]
    ):
        notes.warn(Message("daytime_loads", names=_some(by_day)))
    for role, (for_all, for_some) in _ASSUMED.items():
        if lacking := [load["name"] for load in loads if role not in load]:
            notes.warn(Message(for_all) if len(lacking) == len(loads) else Message(for_some, names=_some(lacking)))


def read_appliances(table: Rows, header_at: int, notes: Notes) -> Loads:
    header = table[header_at]
    rows = [row for row in table[header_at + 1 :] if not _is_total(row) and row != header]
    labels = (text for row in table[header_at + 1 :] if _is_total(row) for text in row if has(TOTAL, text))
    if phrases := [short(text) for text in labels if not re.fullmatch(TOTAL, fold(text))]:
        notes.warn(Message("totals_left_out", names=_some(phrases)))
    if rows and is_row_of_units(rows[0]):
        header = with_units(header, rows.pop(0))
    if not rows:
        raise ReadError(Message("no_appliances"))
    if len(rows) > 2 * MAX_ROWS:
        raise ReadError(Message("too_many_appliances", most=MAX_ROWS))
    check_width(header, rows)
    found = match(appliance_roles(header), header, rows, notes)
    used = [at for role in found.picks if found.roles[role].holds != "text" for at in found.places(role)]
    numerals = [numeral for row in rows for at in used for numeral in re.findall(r"\d[\d.,]*", row[at])]
    cells = Cells(found, mark_for(numerals, numerals, (text for row in rows for text in row), notes), notes)
    named = [(name, _load(cells, row, name)) for name, row in zip(_names(found), rows, strict=True)]
    loads = [load for _, load in named if load]
    if not loads or len(loads) > MAX_ROWS:
        raise ReadError(Message("too_many_appliances", most=MAX_ROWS) if loads else Message("no_appliance_has_power"))
    if skipped := [name for name, load in named if not load]:
        notes.warn(Message("appliances_without_power", names=_some(skipped)))
    found.name_unused(notes)
    _warn_of_defaults(found, loads, notes)
    return Loads(source=Message("source_appliances"), rows=loads)
