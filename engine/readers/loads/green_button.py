"""Green Button's XML, an Atom feed of ESPI resources.

An IntervalBlock holds readings, each with its start in seconds since 1970 UTC. Its links lead to a MeterReading, and
that one's to the ReadingType, which gives the unit and the direction.
"""

from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element, ParseError

import numpy as np
from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from engine.messages import Message
from engine.readers.choices import Label, Notes
from engine.readers.files.documents import Document
from engine.readers.files.text import Text
from engine.readers.loads.readings import Channel, Loads, metered_loads
from engine.readers.numbers import ReadError
from engine.readers.tables.cells import figure, short
from engine.readers.tables.power_units import BARE_UNITS, chosen_unit
from engine.readers.times.stamp_columns import Stamps

_UNITS = {"72": "wh", "38": "w"}
_REVERSE = "19"
_MAX_SERIES = 50
_MAX_DEPTH = 50
_TYPE_FIELDS = ("uom", "powerOfTenMultiplier", "flowDirection")


@dataclass
class _Entry:
    kind: str = ""
    links: dict[str, list[str]] = field(default_factory=dict)
    fields: dict[str, str] = field(default_factory=dict)
    readings: "array[float]" = field(default_factory=lambda: array("d"))  # start, duration and value of each

    def link(self, relation: str) -> str:
        return self.links.get(relation, [""])[0].rstrip("/")


@dataclass(frozen=True)
class _Series:
    reading_type: dict[str, str]
    readings: "array[float]"


def is_green_button(document: Document) -> bool:
    return document.start.startswith("<") and any(word in document.start for word in ("espi", "IntervalBlock", "feed"))


def _name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _entries(text: Text) -> Iterator[_Entry]:
    """Elements are dropped as they are read, since a tree of them takes ten times the file's size."""
    entry, reading = _Entry(), dict[str, str]()
    open_elements: list[Element] = []
    for event, element in iterparse(text.stream(), ("start", "end")):
        name = _name(element)
        if event == "start":
            open_elements.append(element)
            if len(open_elements) > _MAX_DEPTH:
                raise ReadError(Message("xml_too_deep"))
            if name == "IntervalReading":
                reading = {}
            continue
        open_elements.pop()
        if name in ("start", "duration", "value"):
            reading[name] = element.text or ""
        elif name == "IntervalReading":
            numbers = (figure(reading.get(key, "").strip(), name) for key in ("start", "duration", "value"))
            entry.readings.extend(np.nan if number is None else number for number in numbers)
        elif name == "link":
            entry.links.setdefault(element.get("rel", ""), []).append(element.get("href", ""))
        elif name in (*_TYPE_FIELDS, "tzOffset"):
            entry.fields[name] = (element.text or "").strip()
        elif name in ("ReadingType", "MeterReading"):
            entry.kind = name
        if name == "entry" or not open_elements:
            if entry.kind or entry.fields or entry.readings:
                yield entry
            entry = _Entry()
        if open_elements:
            open_elements[-1].remove(element)


def _feed(document: Document) -> tuple[dict[str, _Series], float | None]:
    """The series of readings by their address, and the site's standard offset from UTC in seconds."""
    assert isinstance(document.content, Text)
    try:
        entries = list(_entries(document.content))
    except ParseError as error:
        raise ReadError(Message("xml_invalid", line=error.position[0], column=error.position[1] + 1)) from None
    except DefusedXmlException:
        raise ReadError(Message("xml_has_entities")) from None
    types = {entry.link("self"): entry.fields for entry in entries if entry.kind == "ReadingType"}
    linked: dict[str, dict[str, str]] = {}
    for entry in entries:
        related = [href.rstrip("/") for href in entry.links.get("related", [])]
        if entry.kind == "MeterReading" and (own := next((types[href] for href in related if href in types), None)):
            linked |= dict.fromkeys([*related, f"{entry.link('self')}/IntervalBlock"], own)
    series: dict[str, _Series] = {}
    latest = next(iter(types.values()), {})  # for a feed without links
    for entry in entries:
        latest = entry.fields if entry.kind == "ReadingType" else latest
        if entry.readings:
            address = entry.link("up") or entry.link("self").rpartition("/")[0]
            reading_type = linked.get(address, latest)
            key = f"{address if address in linked else ''} {reading_type}"
            series.setdefault(key, _Series(reading_type, array("d"))).readings.extend(entry.readings)
            if len(series) > _MAX_SERIES:
                raise ReadError(Message("too_many_series", most=_MAX_SERIES))
    offsets = (entry.fields["tzOffset"] for entry in entries if "tzOffset" in entry.fields)
    return series, figure(next(offsets, ""), "tzOffset")


def _channel(series: _Series, offset_s: float, unit: str) -> Channel:
    starts_s, _, values = np.array(series.readings).reshape(-1, 3).T
    exponent = figure(series.reading_type.get("powerOfTenMultiplier", ""), "powerOfTenMultiplier") or 0
    if not ((starts_s >= 0) & (starts_s < 1e10)).all() or abs(exponent) > 12 or abs(offset_s) > 14 * 3600:
        raise ReadError(Message("green_button_invalid"))
    order = np.argsort(starts_s, kind="stable")
    minutes = np.rint((starts_s[order] + offset_s) / 60).astype(int)
    return Channel(Stamps(minutes, offset_s / 60, marks="start"), values[order] * 10.0**exponent, unit)


def read_green_button(document: Document, notes: Notes) -> Loads:
    feed, offset_s = _feed(document)
    named: dict[Label, Channel] = {}
    unused = []
    for number, series in enumerate(feed.values(), 1):
        unit, step_s = series.reading_type.get("uom", "72"), series.readings[1]
        if unit not in _UNITS:
            unused.append(Message("label_other_readings", unit=short(unit)))
        elif series.reading_type.get("flowDirection") == _REVERSE:
            unused.append(Message("label_exported_readings"))
            if any(value > 0 for value in series.readings[2::3]):
                notes.warn(Message("site_exports"))
        elif step_s > 3600:
            unused.append(Message("label_long_readings", hours=step_s / 3600))
        else:
            label = Message("label_series", number=number, unit=BARE_UNITS[_UNITS[unit]].label)
            named[label] = _channel(series, offset_s or 0, chosen_unit(_UNITS[unit], notes))
            if "uom" not in series.reading_type:
                notes.warn(Message("green_button_in_wh"))
    if not named:
        raise ReadError(
            Message("only_other_readings", names=list(dict.fromkeys(unused))) if unused else Message("no_readings")
        )
    notes.name_unused(unused, "series_unused")
    channels = notes.choose_series(Message("label_readings"), named, None)
    return metered_loads(Message("source_meter_format", format="Green Button"), channels, notes)
