"""A climate from any file that holds one, recognised by its content."""

from engine.messages import Message
from engine.readers.choices import Choices, Notes, Unrecognised
from engine.readers.climate.month_table import read_month_table
from engine.readers.climate.monthly_means import Climate
from engine.readers.climate.nasa_power import read_power_json, read_power_table
from engine.readers.climate.pvgis import read_pvgis
from engine.readers.climate.weather_files import read_epw, read_tmy2, read_tmy3
from engine.readers.climate.weather_table import read_weather_table
from engine.readers.files.documents import Document, read_first
from engine.readers.files.json_values import parse_json
from engine.readers.tables.cell_units import with_units_in_headings
from engine.readers.times.records import find_records


def read_climate(data: bytes, choices: Choices | None = None) -> Climate:
    """`choices` corrects the `options` of an earlier reading, by name. An unusable file raises ReadError."""
    return read_first(data, choices, _read)


def _read(document: Document, notes: Notes) -> Climate:
    may_be_power = document.is_json and '"parameter"' in document.text()
    if may_be_power and (found := read_power_json(parse_json(document.text()), notes)):
        return found
    if found := read_tmy2(document, notes):
        return found
    table = document.table()
    if document.is_json and not table:
        raise Unrecognised(Message("json_not_weather"))
    for reader in read_epw, read_tmy3, read_power_table, read_pvgis:
        if found := reader(table, notes):
            return found
    if (records := find_records(with_units_in_headings(table))) and (found := read_weather_table(records, notes)):
        return found
    return read_month_table(table, notes)
