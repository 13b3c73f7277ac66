"""Which columns of a series, or of a typical day, are the load."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from engine.arrays import Array
from engine.messages import Message
from engine.readers.choices import Label, Notes
from engine.readers.tables import electricity_words as words
from engine.readers.tables.cells import has, is_blank, number_or_none
from engine.readers.tables.columns import Column
from engine.readers.tables.matcher import Match, Role, ask_about, match, without
from engine.readers.tables.multiplier import MULTIPLIER
from engine.readers.tables.power_units import DAILY_UNITS, UNITS, is_energy_unit, stated_unit
from engine.readers.tables.units import Dimension
from engine.readers.times.records import Records
from engine.readers.times.series_figures import added_columns, multiplied

_NO_ENERGY = (
    r"^(?:year|month|day|hour|hr|minute|time|index|step|id|n|no|heure|hora|stunde|time h|time hr?s|hour \w+|period)$"
    r"|serial|mpan|mprn|nmi\b|ean\b|account|meter (?:id|no|number)|\w*status|quality|flag|duration|length"
    r"|cost|price|pre[ci]|\w*kosten|temp\w*ur|volt|^tari\w+$|factor|frequen|^current(?: \w\d?)?$|amps?\b|ampere"
    rf"|co2|carbon|[dg][hn]i\b|\w*radia|wind|humid|{words.REACTIVE}|{words.OTHER_SUPPLY}|{words.STORED}"
)
_VALUE = r"value|valeur|valor|\w*wert\b|waarde|volume|reading|quantity"
_NOT_THE_WHOLE = (
    r"(?:un)?served|unmet|shed\b|atendid|(?:des)?servi(?:e|d[ao]|t[ao])\b|(?:un)?gedeckt|controlled|forecast|predict"
    r"|estimat|average|net\b|m(?:ax|in)(?:im\w+)?\b"
)
_TO_THE_LOAD = r"to (?:the )?(?:consumers|load|home|house)"
_SIGNED_AS_EXPORT = re.compile(r"(?<!\w)(?:-[AP]\b|(?:[AP]|k?Wh?)-(?!\w))", re.IGNORECASE)
_OF_ENERGY = (
    rf"energ|{words.IMPORTED}|delivered|volume|reading|index|\w*stand\b|(?!load|last|demand|c\w*arg)(?:{words.USED})"
)
_OF_POWER = r"load|last|demand|power|puissance|poten|\w*leistung|c\w*arg|vermogen|effekt"


def _settled(records: Records, tied: list[Column], notes: Notes) -> list[Column]:
    """Narrows a tie by the figures: a column may be the others' total, repeat them, or be all zeros."""
    if len(tied) == 2 and (tied[0].heading, tied[0].symbols) == (tied[1].heading, tied[1].symbols):
        first, second = (records.typed_figures(each.at, notes) for each in tied)
        if np.isclose(np.nansum(first), np.nansum(second), rtol=0.005):  # at two steps, of which the finer is kept
            return tied[:1] if np.isnan(first).sum() <= np.isnan(second).sum() else tied[1:]
    values = np.array([[number_or_none(text) or 0 for text in each.cells] for each in tied])
    totals, units = values.sum(1), [stated_unit(min(each.symbols, default="")) for each in tied]
    if len(set(units)) == 1:
        is_total = abs(values - values.sum(0) / 2).sum(1) <= 0.005 * totals
        is_total &= [len(tied) > 2 and words.are_parts([other for other in tied if other != each]) for each in tied]
        return [each for each, fits in zip(tied, is_total if is_total.any() else totals != 0, strict=True) if fits]
    # Of an interval's energy and its power, the energy: the power may be the interval's highest.
    values = values[:, [not any(map(is_blank, row)) for row in zip(*(each.cells for each in tied), strict=True)]]
    is_one_quantity = values.size and None not in units and values.std(1).all() and np.corrcoef(values).min() > 0.8
    real = [(each, unit) for each, unit in zip(tied, units, strict=True) if is_one_quantity and "va" not in str(unit)]
    return [each for each, unit in real if is_energy_unit(unit)] or [each for each, _ in real]


def assumed_unit(column: Column, is_asked: bool) -> str | None:
    """By the heading's words. A mere “Value” or name is as often kWh as kW, which differ at steps under an hour."""
    if has(_OF_ENERGY, column.words) and not has("power|puissance", column.words):
        return "kwh"
    return None if is_asked and column.heading and not has(_OF_POWER, column.words) else "kw"


def _balance_roles(load: Role, headings: list[str]) -> list[Role]:
    """They are guessed only where the table has the site's imports and not its consumption."""

    def gives(named: str) -> bool:
        return any(has(named, text) for text in headings)

    def part(name: str, label: Message, named: str, is_guessed: bool) -> Role:
        role = replace(load, name=name, label=label, words=named, against=_NO_ENERGY, prefer=(words.WHOLE,), fits=None)
        return replace(role, known_by="words" if is_guessed else "choice", is_required=False, unit_choice="")

    shares = f"{words.IMPORTED}|{words.OWN_USE}|{words.GENERATED}"
    is_needed = gives(words.IMPORTED) and not any(has(words.USED, text) and not has(shares, text) for text in headings)
    is_balanced = is_needed and gives(words.GENERATED) and gives(words.EXPORTED) and not gives(words.OWN_USE)
    return [
        part("own_use", Message("label_own_energy_used_added"), words.OWN_USE, is_needed),
        part("export", Message("label_exports_taken_off"), words.EXPORTED, is_balanced),
        part("generation", Message("label_generation_added"), words.GENERATED, is_balanced),
    ]


def _check_no_part_is_left(found: Match, notes: Notes) -> None:
    """Beside the times of use that were added, a column such as “Base kWh” may be one more, or something else."""

    def total(each: Column) -> float:
        return sum(number_or_none(text) or 0 for text in each.cells)

    parts, load = [pick.column for pick in found.picks["load"]], found.roles["load"]
    for each in found.unused():
        is_like = each.holds_figures and each.symbols == parts[0].symbols and not (each.counts_rows or each.is_identity)
        is_known = has(f"{load.against}|{_NOT_THE_WHOLE}|{words.WHOLE}|{words.PART}", each.words)
        if is_like and not is_known and not np.isclose(total(each), [0, sum(map(total, parts))], rtol=0.02).any():
            ask_about(each, notes)


def match_load(
    records: Records, fixed: Mapping[int, Label], notes: Notes, asks_unit: bool = False, units: Dimension = UNITS
) -> Match:
    named = f"{words.USED}|{words.IMPORTED}|{words.PART}|delivered$|home\\b|house\\b"
    load = Role(
        "load",
        Message("label_load"),
        f"{named}|{words.QUANTITY}|{_VALUE}",
        units,
        against=f"{_NO_ENERGY}|{words.EXPORTED}|{words.GENERATED}|{words.OWN_USE}|output",
        # Beside its own generation, a site's consumption is the load and its imports are only a part.
        prefer=(named, without(_NOT_THE_WHOLE), without(f"{words.IMPORTED}|grid"), words.WHOLE, "ele[ck]tri"),
        known_by="elimination",
        fits=lambda column: not _SIGNED_AS_EXPORT.search(column.heading),
        settle=lambda tied: _settled(records, tied, notes),
        is_required=True,
        adds=True,
        are_parts=words.are_parts,
        assume=lambda column: "kwh" if units is DAILY_UNITS else assumed_unit(column, asks_unit),
        unit_choice="unit",
    )
    headings = [text for text in records.header if not has(_NO_ENERGY, text)]
    if (
        sum(has(_TO_THE_LOAD, text) for text in records.header) > 1
    ):  # from the grid, the array, the battery and a genset
        load = replace(load, words=_TO_THE_LOAD, against=words.WHOLE, prefer=(), are_parts=lambda _: True)
    elif any(has(words.GENSET, text) for text in headings) and not any(has(words.USED, text) for text in headings):
        load = replace(load, against=f"{_NO_ENERGY}|{words.EXPORTED}", prefer=())  # no one supply is the whole load
    roles = [load, *_balance_roles(load, [] if "load_column" in notes.choices else headings), MULTIPLIER]
    found = match(roles, records.header, records.sample, notes, records.title, fixed)
    if "load_column" not in notes.choices and words.are_parts([pick.column for pick in found.picks["load"]]):
        _check_no_part_is_left(found, notes)
    return found


def load_values(records: Records, found: Match, notes: Notes) -> Array:
    """In the unit of the load's first column."""
    values, first = added_columns(records, found.picks["load"], notes), found.picks["load"][0]
    for role, sign in ("own_use", 1), ("generation", 1), ("export", -1):
        if role in found:
            values = values + sign * np.nan_to_num(added_columns(records, found.picks[role], notes, first))
            notes.warn(Message("load_from_balance"))
    exports = (each for each in found.columns if each.holds_figures and has(words.EXPORTED, each.words))
    is_whole = len(found.picks.keys() - {"multiplier"}) > 1 or (
        any(has(words.GENERATED, text) for text in records.header) and not has(words.IMPORTED, first.column.words)
    )
    if not is_whole and any(text.strip("0.,") for each in exports for text in each.filled):
        notes.warn(Message("site_exports"))
    return multiplied(values, "load", records, found, notes)
