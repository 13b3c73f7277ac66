"""An appliance list, as rows of a study's `loads`."""

import re
from dataclasses import dataclass
from typing import Any

from engine.messages import Message
from engine.readers.choices import Label, Notes, some
from engine.readers.loads.appliance_header import appliance_roles
from engine.readers.loads.readings import Loads
from engine.readers.numbers import Mark, ReadError, tidy
from engine.readers.tables.cells import fold, has, is_blank, is_number, mark_for, number_or_none, short
from engine.readers.tables.columns import is_row_of_units, with_units
from engine.readers.tables.lists import TOTAL, without_totals
from engine.readers.tables.matcher import Match, Pick, match
from engine.readers.tables.table import Rows, check_width
from engine.readers.tables.units import figure_and_unit
from engine.readers.typed_units import clock_hours
from engine.study.daytime import correlation_of
from engine.study.types.fields import MAX_ROWS

_HIGHEST = {"hours_per_day": 24, "days_per_week": 7, "start_hour": 24, "end_hour": 24, "quantity": 1e6}
_COUNTS = r"x?|pcs?|nos?|units?|stk|d|j|uhr"  # what may follow a figure, beside its unit
_WORDS = {
    "current": {
        "dc": r"dc$|cc$|direct|continu|gleich|\d+ ?v ?dc$|dc \d",
        "ac": r"ac$|ca$|altern|wechsel|\d+ ?v ?ac$|ac \d",
    },
    "correlation": {
        "negative": r"negativ|night|on and off|evening|nuit|noche|noite|nacht",
        "zero": r"zero|constant|konstant|null|none|cero|continuous",
        "positive": r"positi[vf]|with the sun|avec le soleil|con el sol|com o sol|day(?:time)?$|jour$|dia$|tag$",
    },
}
# A thermostat spreads their hours over the day and the night.
_KEEP_COLD = r"\w*fridge|refriger|freezer|frigo|congela|nevera|heladera|geladeira|kuhl|gefrier|koelkast|vriezer"
_RANGE = re.compile(r"(\d[\d.,]*) ?(?:-|to|à|a|bis|~) ?(\d[\d.,]*)(\D*)")
_FIGURE = re.compile(r"[x×]? ?(.*?\d) ?([^\W\d].*|×)?")
_ENDS = {"low": Message("label_low_end"), "middle": Message("label_middle"), "high": Message("label_high_end")}
# What is said where a role is missing: for every appliance, and for some.
_ASSUMED = {
    "quantity": ("quantity_assumed", "quantity_assumed_for"),
    "hours_per_day": ("hours_assumed", "hours_assumed_for"),
    "days_per_week": ("days_assumed", "days_assumed_for"),
    "current": ("current_assumed", "current_assumed_for"),
    "correlation": ("correlation_assumed", "correlation_assumed_for"),
}


@dataclass(frozen=True)
class Cells:
    """As people type them: “6 h”, “1,5 kW”, “18:30”, “2–4”."""

    found: Match
    mark: Mark
    notes: Notes

    def value(self, role: str, row: list[str], name: str) -> float | str | None:
        """None where the list leaves it blank."""
        picks = [pick for pick in self.found.picks.get(role, []) if not is_blank(row[pick.column.at])]
        if not picks:
            return None
        text = row[picks[0].column.at]
        cell = {"text": short(text), "label": self.found.roles[role].label, "name": short(name)}
        if role in _WORDS:
            if meaning := _meaning(role, text):
                return meaning
            raise ReadError(Message("current_unknown" if role == "current" else "correlation_unknown", **cell))
        amounts = [self._amount(role, pick, row, row[pick.column.at]) for pick in picks]
        total, highest = sum(filter(None, amounts)), _HIGHEST.get(role, 1e9)
        if len(picks) > 1 and total > 1.0001 * highest:
            raise ReadError(Message("hours_beyond_day", name=short(name), hours=total))
        if None in amounts or not 0 <= total <= 1.0001 * highest:
            raise ReadError(Message("appliance_out_of_range", **cell, high=highest))
        return round(min(total, highest), 6)

    def _amount(self, role: str, pick: Pick, row: list[str], text: str) -> float | None:
        text, is_time_of_day = re.sub(r"^(?:[<≤]|up to) ?", "0-", tidy(text)), role.endswith("_hour")
        figure, symbol = figure_and_unit(text)
        if (is_time_of_day or role == "hours_per_day") and (amount := clock_hours(text)) is not None:
            text = text if re.fullmatch(r"\d+ ?h?", text) else "1"  # the “h30” of 2h30 is no unit
        elif not is_time_of_day and (span := _RANGE.fullmatch(text)):
            question = Message("range_unclear", text=short(text))
            end = self.notes.choose("ranges", Message("label_of_a_range_use"), _ENDS, None, question)
            self.notes.warn(Message("range_end_used", choice=_ENDS[end]))
            low, high = (self._amount(role, pick, row, span[at] + span[3]) for at in (1, 2))
            return None if low is None or high is None else {"low": low, "middle": (low + high) / 2, "high": high}[end]
        else:
            if not symbol and (counted := _FIGURE.fullmatch(text)) and re.fullmatch(_COUNTS, fold(counted[2] or "")):
                figure = counted[1]
            amount = None if "%" in text else number_or_none(figure, self.mark)
        if "hp" in (symbol, pick.unit):
            self.notes.warn(Message("horsepower_at_shaft"))
        elif (symbol or pick.unit).endswith("va"):
            self.notes.warn(Message("apparent_power"))
        own_row = [text if at == pick.column.at else cell for at, cell in enumerate(row)]
        return None if amount is None else amount * self.found.factor(role, pick, own_row)


def _meaning(role: str, text: str) -> str | None:
    meanings = [value for value, pattern in _WORDS[role].items() if has(pattern, text)]
    return meanings[0] if len(meanings) == 1 and not has("ac (?:or )?dc|dc (?:or )?ac", text) else None


def _names(found: Match) -> list[str]:
    names, above = [], ""
    for count, (own, variant) in enumerate(zip(found.texts("name"), found.texts("variant"), strict=True), 1):
        above = own or (above if variant else "")  # a merged cell names the variants below it
        names.append(short(", ".join(filter(None, [above, variant])) or f"Load {count}", 200))
    return names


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
        if "start_hour" not in given and has(_KEEP_COLD, name):
            follows = "zero"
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
    rows = without_totals([row for row in table[header_at + 1 :] if row != header], notes)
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
