"""Loads from any file or paste that holds them, recognised by its content."""

from engine.messages import Message
from engine.readers.choices import Choices, Notes, Unrecognised
from engine.readers.customers import Customers, lists_customers, read_customer_table
from engine.readers.files.documents import Document, read_first
from engine.readers.loads.appliance_header import header_row
from engine.readers.loads.appliances import read_appliances
from engine.readers.loads.bills import read_bills
from engine.readers.loads.day_rows import with_days_down, with_row_for_each_reading
from engine.readers.loads.green_button import is_green_button, read_green_button
from engine.readers.loads.meter_table import read_daily_totals, read_load_series
from engine.readers.loads.nem12 import is_nem12, read_nem12
from engine.readers.loads.readings import Loads
from engine.readers.loads.typical_day import read_typical_day
from engine.readers.numbers import ReadError
from engine.readers.tables.cell_units import with_units_in_headings
from engine.readers.times.records import find_records
from engine.readers.times.stamp_columns import find_stamps
from engine.readers.times.stamps import DAY_MIN

_MAX_LIST_ROWS = 5_000  # anything longer is a series, whatever its headings
_SHORTEST_BILL_MIN = 14 * 1440
_UNKNOWN = Message("not_loads")


def read_loads(data: bytes, choices: Choices | None = None) -> Loads:
    """`choices` corrects the `options` of an earlier reading, by name. An unusable file raises ReadError."""
    return read_first(data, choices, _read, is_summary=lambda loads: loads.bills is not None)


def read_village_loads(data: bytes, choices: Choices | None = None) -> Loads | Customers:
    """The same, for a study whose load may also be a list of customers."""

    def read(document: Document, notes: Notes) -> Loads | Customers:
        if is_green_button(document):
            return read_green_button(document, notes)
        table = document.table()
        parsed = Document(document.name, table)  # so that a large file is split only once
        return read_customer_table(parsed, notes) if lists_customers(table) else _read(parsed, notes)

    return read_first(data, choices, read, is_summary=lambda found: isinstance(found, Loads) and bool(found.bills))


def _read(document: Document, notes: Notes) -> Loads:
    if is_green_button(document):
        return read_green_button(document, notes)
    table = document.table()
    if is_nem12(table):
        return read_nem12(table, notes)
    if len(table) < _MAX_LIST_ROWS and (header_at := header_row(table)) is not None:
        return read_appliances(list(table), header_at, notes)
    table = with_units_in_headings(table)
    table = with_days_down(table) or table
    if loads := read_typical_day(table, notes):
        return loads
    records = find_records(table)
    if records and (readings := with_row_for_each_reading(records)):
        records = find_records(readings)
    stamps = find_stamps(records) if records and records.date_at is not None else None
    if not (stamps and stamps.step_min < _SHORTEST_BILL_MIN) and (loads := read_bills(table, notes)):
        return loads
    if records:
        stamps = stamps or find_stamps(records)
        if stamps and stamps.step_min == DAY_MIN:
            return read_daily_totals(records, stamps, notes)
        return read_load_series(records, stamps, notes)
    if len(table) <= 2 and table.width > 100:
        raise ReadError(Message("values_across_row"))
    raise Unrecognised(_UNKNOWN)
