"""NEM12, the interval data of AEMO's Meter Data File Format.

A 200 record opens a data stream: NMI, configuration, register, suffix, stream, serial number, unit and minutes in an
interval. Each 300 record is a day of it: date, values and quality. A 400 record gives the quality of some intervals.
"""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from engine.arrays import Array
from engine.messages import Message
from engine.readers.choices import Label, Notes
from engine.readers.loads.readings import Channel, Loads, metered_loads
from engine.readers.numbers import ReadError
from engine.readers.tables.cells import figures, short
from engine.readers.tables.power_units import chosen_unit, stated_unit
from engine.readers.tables.table import Table
from engine.readers.times.stamp_columns import Stamps
from engine.readers.times.stamps import DAY_MIN, read_stamps
from engine.readers.times.zones import site_zone_h

_MARKET_ZONE_H = 10  # in every state of the National Electricity Market, all year
_NULL = "N"
_MAX_STREAMS = 200
# A controlled load is idle for most intervals. A house with PV also takes nothing, but only while the sun is high.
_IDLE_SHARE, _MOSTLY = 0.002, 0.55


@dataclass(frozen=True)
class _Stream:
    nmi: str
    suffix: str  # E is energy from the grid, B energy to it, and Q and K are reactive
    unit: str


def _code(text: str) -> str:
    """A program that takes the file for a table of figures writes 300 as 300.0."""
    return text.removesuffix(".0")


def is_nem12(table: Table) -> bool:
    kinds = list(map(_code, table[:10].cells(0)))
    if kinds[:1] == ["100"] and "NEM13" in table[0]:
        raise ReadError(Message("nem13"))
    return table.width > 25 and "200" in kinds and "300" in kinds


def _streams(table: Table) -> dict[_Stream, dict[str, Array]]:
    """The values of each day. A day that is given again replaces the earlier one."""
    streams: dict[_Stream, dict[str, Array]] = defaultdict(dict)
    stream, count, values = None, 0, np.zeros(0)
    for cells in table:
        row = list(map(_code, cells))
        if row[0] == "200":
            if row[8].lstrip("0") not in ("1", "5", "10", "15", "30", "60"):
                raise ReadError(Message("nem12_interval_invalid", text=short(row[8])))
            stream, count = _Stream(short(row[1]), short(row[4]).upper(), row[7]), DAY_MIN // int(row[8])
        elif row[0] == "300" and stream:
            values = figures(row[2 : 2 + count], Message("label_nem12_day", day=short(row[1])))
            quality = "".join(row[2 + count : 3 + count])
            if len(values) < count or quality[:1].isdecimal():
                raise ReadError(Message("nem12_day_incomplete", day=short(row[1]), count=count))
            streams[stream][row[1]] = values * np.nan if quality == _NULL else values
        elif row[0] == "400" and row[3] == _NULL and row[1].isdecimal() and row[2].isdecimal():
            values[int(row[1]) - 1 : int(row[2])] = np.nan
    return streams


def _is_controlled(days: dict[str, Array]) -> bool:
    """The network switches such a circuit, usually a water heater's, on for part of the day, and bills it apart."""
    values = np.concatenate([np.zeros(0), *days.values()])
    values = values[~np.isnan(values)]
    return not len(values) or bool((values <= _IDLE_SHARE * values.max()).mean() > _MOSTLY)


def _circuits(streams: dict[_Stream, dict[str, Array]]) -> dict[_Stream, dict[str, Array]]:
    """A new meter may take a new suffix, so a stream that takes over where a like one stops is the same circuit."""
    circuits: dict[_Stream, dict[str, Array]] = {}
    for stream, days in streams.items():
        earlier = (
            other
            for other, its_days in circuits.items()
            if (other.nmi, other.unit) == (stream.nmi, stream.unit)
            and len(its_days.keys() & days.keys()) < min(2, len(days))
            and _is_controlled(its_days) == _is_controlled(days)
        )
        circuits.setdefault(next(earlier, stream), {}).update(days)
    return circuits


def _channel(days: dict[str, Array], unit: str, zone_h: float) -> Channel:
    midnights = read_stamps(days)[0]
    starts = [
        midnight + np.arange(0, DAY_MIN, DAY_MIN // len(v))
        for midnight, v in zip(midnights, days.values(), strict=True)
    ]
    minutes = np.concatenate(starts)
    order = np.argsort(minutes)
    stamps = Stamps(minutes[order], 60 * zone_h, marks="start")
    return Channel(stamps, np.concatenate(list(days.values()))[order], unit)


def _label(stream: _Stream, is_general: bool) -> Label:
    name = f"{stream.nmi} {stream.suffix}"
    return name if is_general else Message("label_controlled_load", name=name)


def read_nem12(table: Table, notes: Notes) -> Loads:
    streams = _streams(table)
    imports = [stream for stream in streams if stream.suffix.startswith("E")]
    if not imports:
        held = [stream.suffix for stream in streams]
        raise ReadError(Message("only_other_readings", names=held) if held else Message("no_readings"))
    notes.name_unused((stream.suffix for stream in streams if stream not in imports), "series_unused")
    exports = (days for stream, days in streams.items() if stream.suffix.startswith("B"))
    if any((values > 0).any() for days in exports for values in days.values()):
        notes.warn(Message("site_exports"))
    # Western Australia uses the format on its own clock.
    is_in_market = abs((site_zone_h(notes) or 0) - _MARKET_ZONE_H) < 1
    zone_h = _MARKET_ZONE_H if is_in_market else np.nan
    if len(imports) > _MAX_STREAMS:
        raise ReadError(Message("too_many_series", most=_MAX_STREAMS))
    circuits = _circuits({stream: streams[stream] for stream in imports})
    general = [each for each, days in circuits.items() if not _is_controlled(days)]
    named = {
        _label(each, each in general): _channel(days, chosen_unit(stated_unit(each.unit), notes), zone_h)
        for each, days in circuits.items()
    }
    is_clear = len(general) == 1 and len({stream.nmi for stream in imports}) == 1
    guess = str(list(circuits).index(general[0]) + 1) if is_clear else None
    channels = notes.choose_series(Message("label_readings"), named, guess)
    return metered_loads(Message("source_meter_format", format="NEM12"), channels, notes)
