"""A year of prices by the hour, half hour or quarter hour, as markets and suppliers publish them."""

import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from engine.arrays import Array
from engine.messages import Message
from engine.readers.choices import Choices, NeedsChoice, Notes, Reading, Unrecognised, some
from engine.readers.files.documents import Document, read_first
from engine.readers.numbers import ReadError
from engine.readers.tables.cells import column_name, has, short
from engine.readers.tables.columns import Column
from engine.readers.tables.matcher import Match, Role, match
from engine.readers.tables.units import Unit, symbol_in
from engine.readers.times.intervals import intervals_of, latest_year
from engine.readers.times.records import Records, find_records
from engine.readers.times.series_figures import one_unit
from engine.readers.times.stamp_columns import Stamps, find_stamps, stamps_from_new_year
from engine.readers.times.year import completed, count_distinct, moved_days, weekdays_of
from engine.readers.typed_units import currency_named
from engine.study.sections.series import MAX_LISTED_PRICE

_UNITS = {
    "kwh": Unit(Message("unit_price_per_kwh"), 1, ("money/kwh", "/kwh")),
    "cents": Unit(Message("unit_cents_per_kwh"), 0.01, ("cents/kwh",)),
    "mwh": Unit(Message("unit_price_per_mwh"), 0.001, ("money/mwh", "/mwh")),
}
_MARKET = r"spot|day ?ahead|dam\b|epex|elspot|wholesale|lmp|rrp"
_PRICE = rf"\w*(?:price|prijs|preis|pris)|prix|prec[io]|prezzo|hinta|tarif|rate|value (?:ex|in)c|{_MARKET}"
_SELLING = r"export|sell|outgoing|feed ?in|teruglever|inject|einspeis|vente|venta"
_NOT_A_PRICE = r"volume|consum|usage|total cost|amount|standing|exchange|imbalance"
_WITH_TAX = r"in[ck]l?\w* (?:vat|tax|btw|mwst|moms|mva)|with (?:vat|tax)|ttc|brutto"
_OCTOPUS = r"value (?:ex|in)c vat"  # its API gives pence, and does not say so
# The clocks in which European markets publish, whatever the bidding zone's own.
_MARKET_ZONES_H = {r"wet\b": 0.0, r"cet\b|mez\b": 1.0, r"eet\b": 2.0}
_CURRENCIES = ("AUD", "BRL", "CAD", "CHF", "CZK", "DKK", "HUF", "INR", "NOK", "NZD", "PLN", "RON", "SEK", "ZAR")


@dataclass(frozen=True, kw_only=True)
class ReadPrices(Reading):
    source: Message
    # 8,760 hours each, in the file's currency. Prices that the file does not call those of exports are for buying.
    buy_per_kwh: list[float] | None
    sell_per_kwh: list[float] | None
    exchange_rate: float  # to the currency that the choices name
    are_wholesale: bool
    include_tax: bool

    def to_dict(self) -> dict[str, Any]:
        prices = {"source": str(self.source), "buy_per_kwh": self.buy_per_kwh, "sell_per_kwh": self.sell_per_kwh}
        return {"prices": prices, "exchange_rate": self.exchange_rate, "warnings": self.warnings_in_english}


def read_prices(data: bytes, choices: Choices | None = None) -> ReadPrices:
    """`choices` corrects the `options` of an earlier reading, by name. An unusable file raises ReadError."""
    return read_first(data, choices, _read)


def _roles(is_nord_pool: bool) -> list[Role]:
    def assumed_unit(column: Column) -> str | None:
        """A figure of 20 may be cents or a price per MWh, so the user is asked."""
        if is_nord_pool:
            return "mwh"
        if has(_OCTOPUS, column.words):
            return "cents"
        are_below_one = [bool(re.match(r"[-−+]?0?(?:[.,]\d|$)", text)) for text in column.filled]
        return "kwh" if np.mean(are_below_one) > 0.9 else None

    buying = Role(
        "buy",
        Message("label_price"),
        _PRICE,
        _UNITS,
        against=f"{_NOT_A_PRICE}|{_SELLING}",
        prefer=(r"day ?ahead",),
        avoid=_WITH_TAX,
        known_by="elimination",
        fits=lambda column: not column.counts_rows,
        assume=assumed_unit,
    )
    selling = replace(
        buying, name="sell", label=Message("label_export_price"), words=_SELLING, against=_NOT_A_PRICE, known_by="words"
    )
    return [selling, buying]


def _without_bare_currency(heading: str) -> str:
    """“Price (EUR)” does not say what the price is per, so it states no unit."""
    if symbol_in(heading) != "money":
        return heading
    return " ".join(word for word in re.split(r"[\s_]+|(?=[(\[])", heading) if symbol_in(word) != "money")


def _one_area(records: Records, stamps: Stamps, notes: Notes) -> Array:
    """The rows to read, where each time has one for each bidding zone or auction."""
    distinct = count_distinct(stamps.minutes)
    for at in range(len(records.header) if distinct < 0.9 * len(stamps.minutes) else 0):
        names, of_row = records.labels(at) or ([], np.zeros(0))
        if len(names) > 1 and count_distinct(stamps.minutes * len(names) + of_row) > 0.99 * len(of_row):
            offered = {str(number): short(name) for number, name in enumerate(names)}
            question = Message("several_price_series", names=some(offered.values(), 6))
            return of_row == int(notes.choose("area", column_name(records.header, at), offered, None, question))
    return np.ones(len(stamps.minutes), bool)


def _year(records: Records, stamps: Stamps, found: Match, role: str, notes: Notes) -> list[float]:
    """On the site's standard time and on our weekdays, as a meter's load is."""
    prices = records.typed_figures(found.column(role).at, notes) * _UNITS[one_unit(found.picks[role])].factor
    # The hour that summer time skips is often listed, with no price.
    rows = _one_area(records, stamps, notes) & ~np.isnan(prices)
    series = intervals_of(stamps.where(rows), prices[rows], "prices_too_coarse", notes, may_add=False)
    if series.zone_h is None:
        headings = " ".join(records.header[at] for at in stamps.columns)
        series = replace(series, zone_h=next((h for name, h in _MARKET_ZONES_H.items() if has(name, headings)), None))
    if series.steps_min.min() < 60:
        notes.warn(Message("averaged_to_hours"))
    hours = latest_year(series, 1, notes)
    year = completed(hours.power_kw, found.roles[role].label, notes)
    if np.abs(year).max() > MAX_LISTED_PRICE:
        raise ReadError(Message("price_too_large"))
    return list(moved_days(year, weekdays_of(hours, notes), notes).round(7).tolist())


def _exchange_rate(records: Records, heading: str, notes: Notes) -> float:
    """The choice `currency` names the study's. The user is asked where the file names another."""
    if not (own := notes.choices.get("currency")):
        return 1.0
    cells = [cell for name, cell in zip(records.header, records.rows[0], strict=True) if has("currency", name)]
    pounds = "£" if has(rf"p kwh|pence|{_OCTOPUS}", heading) else ""
    stated = re.sub(r"_|(?<=[a-z])(?=[A-Z]{3})", " ", " ".join([heading, *cells, pounds]))
    listed = currency_named(stated, own, _CURRENCIES) or currency_named(records.title, own, _CURRENCIES)
    if listed in (None, own):
        return 1.0
    label = Message("label_exchange_rate", listed=listed, own=own)
    return notes.number("exchange_rate", label, (1e-6, 1e6), None, Message("rate_needed", listed=listed, own=own))


def _read(document: Document, notes: Notes) -> ReadPrices:
    records = find_records(document.table())
    if records is None:
        raise Unrecognised(Message("not_prices"))
    stamps, is_nord_pool = find_stamps(records), any(has("delivery start", name) for name in records.header)
    header = [_without_bare_currency(heading) for heading in records.header]
    found = match(_roles(is_nord_pool), header, records.sample, notes, records.title, stamps.labels if stamps else {})
    if not found.picks:
        raise NeedsChoice(Message("choose_column", label=Message("label_price")))
    stamps = stamps or stamps_from_new_year(records, notes)
    years = {role: _year(records, stamps, found, role, notes) for role in found.picks}
    first = found.picks["buy" if "buy" in found else "sell"][0]
    heading = records.header[first.column.at]
    return ReadPrices(
        source=Message("source_prices"),
        buy_per_kwh=years.get("buy"),
        sell_per_kwh=years.get("sell"),
        exchange_rate=_exchange_rate(records, heading, notes),
        are_wholesale=first.unit == "mwh" or has(_MARKET, heading),
        include_tax=has(_WITH_TAX, heading),
    )
