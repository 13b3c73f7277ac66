"""A load from a long table, whose rows may mix imports, exports, reactive energy and several meters."""

import re

import numpy as np

from engine.arrays import Array
from engine.messages import Message
from engine.months import MONTH_DAYS
from engine.readers.choices import Label, Notes
from engine.readers.loads.bills import bill_loads
from engine.readers.loads.load_columns import load_values, match_load
from engine.readers.loads.readings import Channel, Loads, metered_loads, possible_load_kw
from engine.readers.numbers import ReadError
from engine.readers.tables import electricity_words as words
from engine.readers.tables.cells import has, short
from engine.readers.tables.matcher import BY_ROW, Match
from engine.readers.tables.power_units import DAILY_UNITS, as_kw
from engine.readers.tables.units import symbol_in, unit_key
from engine.readers.times.records import Records
from engine.readers.times.series_figures import is_register, label_columns, register_gains, series_column, without_total
from engine.readers.times.stamp_columns import Stamps, stamps_from_new_year
from engine.readers.times.stamps import DAY_MIN
from engine.readers.times.year import check_whole_year, count_distinct, dated_month_means

_EXPORTED = f"{words.EXPORTED}|{words.GENERATED}"
_EXPORT_CODE = re.compile(r"A-|-A|B\d|OUT|REC|EXP|REV(?:ERSE)?", re.IGNORECASE)
_REACTIVE_CODE = re.compile(r"[QK]\d|R[-+]|[-+]R")
_STATUS = r"\w*status|statut|estado|quality|valid"
_BAD_STATUS = r"invalid|missing|error|fault|bad\b|ungultig"
_REGISTER_HEADING = r"regist|channel|suffix|direction|flow|obis|type|tarif|usage|descri|rate"


def _is_export(heading: str, label: str) -> bool:
    return has(_EXPORTED, label) or (has(_REGISTER_HEADING, heading) and bool(_EXPORT_CODE.fullmatch(label)))


def _is_other(heading: str, label: str) -> bool:
    is_code = has(_REGISTER_HEADING, heading) and _REACTIVE_CODE.fullmatch(label)
    return bool(is_code) or has(f"{words.REACTIVE}|{words.OTHER_SUPPLY}", label)


def _outside_exported_sections(records: Records) -> Array:
    """Some files give each day's exports under a heading of their own."""
    is_kept = np.ones(len(records.rows), bool)
    if not has(_EXPORTED, " ".join(records.header)):
        ends = [start for start, _ in records.sections[1:]] + [len(is_kept)]
        for (start, heading), end in zip(records.sections, ends, strict=False):
            is_kept[start:end] = not has(_EXPORTED, heading)
    return is_kept


def _channels(records: Records, stamps: Stamps, found: Match, notes: Notes) -> list[Channel]:
    """The readings that make the load."""
    values, pick, labels = load_values(records, found, notes), found.picks["load"][0], label_columns(records, found)
    is_kept, used = _outside_exported_sections(records), []
    unit_at = -1 if pick.column.unit_at is None else pick.column.unit_at
    unit_names, unit_codes = labels.get(unit_at, ([""], np.zeros(len(values), np.int8)))
    row_units = [unit_key(found.roles["load"].dimension or {}, symbol_in(name)) for name in unit_names]
    is_exported = ~is_kept
    left_out: list[Label] = [] if is_kept.all() else [Message("label_exported_readings")]
    for at, (names, codes) in labels.items():
        heading = records.header[at]
        if has(_STATUS, heading):
            used.append(at)
            is_bad = np.array([has(_BAD_STATUS, name) for name in names])
            if is_bad.any():
                values = np.where(is_bad[codes], np.nan, values)
            continue
        exports = np.array([_is_export(heading, name) for name in names])
        others = exports | [_is_other(heading, name) for name in names]
        if at == unit_at and any(row_units):
            others |= [bool(symbol_in(name)) and unit is None for name, unit in zip(names, row_units, strict=True)]
        # A customer's name may hold such a word, so a label that every row has counts only under a telling heading.
        if others.any() and (not others.all() or has(_REGISTER_HEADING, heading)):
            used.append(at)
            is_kept, is_exported = is_kept & ~others[codes], is_exported | exports[codes]
            left_out += [short(name) for name, is_other in zip(names, others, strict=True) if is_other]
    if is_kept.sum() < 10:
        raise ReadError(Message("only_other_readings", names=left_out) if left_out else Message("no_readings"))
    notes.name_unused(left_out, "series_unused")
    if (values[is_exported] > 0).any():
        notes.warn(Message("site_exports"))

    def channel(is_own: Array) -> Channel:
        units = {row_units[code] for code in np.unique(unit_codes[is_own])} if pick.unit == BY_ROW else {pick.unit}
        if len(units) != 1 or not (unit := units.pop()):
            raise ReadError(Message("several_units"))
        own = slice(None) if is_own.all() else is_own  # a slice copies nothing
        rows = without_total(values[own])
        return Channel(stamps.where(own).where(rows), values[own][rows], unit)

    series_at = series_column(labels, stamps.minutes, is_kept)
    found.name_unused(notes, used if series_at is None else [*used, series_at])
    if series_at is None:
        return [channel(is_kept)]
    names, codes = labels[series_at]
    named = {short(names[code]): channel(is_kept & (codes == code)) for code in np.unique(codes[is_kept])}
    are_parts = words.name_parts(named) and len({each.unit for each in named.values()}) == 1
    labelled = {name or Message("label_no_name"): each for name, each in named.items()}
    return notes.choose_series(Message("label_readings"), labelled, "all" if are_parts else None)


def read_load_series(records: Records, stamps: Stamps | None, notes: Notes) -> Loads:
    found = match_load(records, stamps.labels if stamps else {}, notes, bool(stamps and stamps.step_min < 60))
    if stamps:
        return metered_loads(Message("source_meter"), _channels(records, stamps, found, notes), notes)
    channels = _channels(records, stamps_from_new_year(records, notes), found, notes)
    if is_register(channels[0].values):
        raise ReadError(Message("register_without_stamps"))
    return metered_loads(Message("source_load_series", count=len(records.rows)), channels, notes)


def _month_kwh(channel: Channel, notes: Notes) -> Array:
    order = np.argsort(channel.stamps.minutes)
    minutes, values = channel.stamps.minutes[order], channel.values[order]
    if count_distinct(minutes) < 0.95 * len(minutes):
        raise ReadError(Message("dates_shared"))
    if is_register(values):
        minutes, values = minutes[:-1], register_gains(values, notes) / np.maximum(np.diff(minutes) / DAY_MIN, 1)
    power_kw = dated_month_means(minutes, possible_load_kw(as_kw(values, channel.unit, DAY_MIN, notes), notes))
    check_whole_year(np.isnan(power_kw))
    return power_kw * 24 * MONTH_DAYS


def read_daily_totals(records: Records, stamps: Stamps, notes: Notes) -> Loads:
    """They say no more of the hours than bills do."""
    found = match_load(records, stamps.labels, notes, units=DAILY_UNITS)
    energy_kwh = np.sum([_month_kwh(channel, notes) for channel in _channels(records, stamps, found, notes)], 0)
    notes.warn(Message("daily_totals_as_bills"))
    return bill_loads(Message("source_daily_totals"), {"energy_kwh": energy_kwh}, notes)
