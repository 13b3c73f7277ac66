"""A year of prices by the hour, half hour or quarter hour, as markets and suppliers publish them."""

import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from engine.arrays import Array
from engine.messages import Message
from engine.months import months_where
from engine.readers.choices import Choices, NeedsChoice, Notes, Reading, some
from engine.readers.files.documents import Document, Unrecognised, read_first
from engine.readers.numbers import ReadError
from engine.readers.tables.cells import has, short
from engine.readers.tables.columns import TIME, Column
from engine.readers.tables.matcher import Match, Role, match
from engine.readers.tables.units import Unit, symbol_in
from engine.readers.times.intervals import gathered, in_quarters, shift_to_site_min, without_repeats
from engine.readers.times.records import Records, find_records
from engine.readers.times.series_figures import one_unit
from engine.readers.times.stamp_columns import Stamps, find_stamps
from engine.readers.times.standard_time import (
    are_ends,
    oldest_first,
    seem_to_be_ends,
    standard_time,
    steps_min,
    usual_step_min,
)
from engine.readers.times.weekdays import Hours, moved_days, weekdays_of
from engine.readers.times.year import bare_hours, count_distinct, filled, means, thin_months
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
            return of_row == int(notes.choose("area", records.name(at), offered, None, question))
    return np.ones(len(stamps.minutes), bool)


def _stamped_hours(stamps: Stamps, prices: Array, headings: str, notes: Notes) -> Hours:
    # The hour that summer time skips is often listed, with no price.
    stamps, prices = stamps.where(~np.isnan(prices)), prices[~np.isnan(prices)]
    stamps, prices = stamps.where(order := oldest_first(stamps)), prices[order]
    if (usual_min := usual_step_min(stamps.minutes)) > 60:
        raise ReadError(Message("prices_too_coarse", step_h=usual_min / 60))
    minutes, zone_h = standard_time(stamps, notes)
    if zone_h is None:
        zone_h = next((hours for words, hours in _MARKET_ZONES_H.items() if has(words, headings)), None)
    shift_min = shift_to_site_min(zone_h, notes)
    minutes, prices = without_repeats(minutes, prices, notes)
    steps = steps_min(minutes)
    if are_ends(seem_to_be_ends(stamps), notes):
        minutes = minutes - steps.astype(int)
    if steps.min() < 60:
        notes.warn(Message("averaged_to_hours"))
    if shift_min % usual_min:
        minutes, prices = in_quarters(minutes, steps, prices)
    return gathered(minutes + shift_min, prices, stamps.is_dated, 1, notes)


def _bare_hours(prices: Array, notes: Notes) -> Hours:
    steps, days = bare_hours(prices, notes)
    return Hours(means(np.arange(len(steps)).repeat(steps.shape[1]), steps.ravel()), days, False, steps)


def _year(records: Records, stamps: Stamps | None, found: Match, role: str, notes: Notes) -> list[float]:
    """On the site's standard time and on our weekdays, as a meter's load is."""
    prices = records.typed_figures(found.column(role).at, notes) * _UNITS[one_unit(found.picks[role])].factor
    if stamps is None:
        hours = _bare_hours(prices, notes)
    else:
        rows, headings = _one_area(records, stamps, notes), records.header[min(stamps.columns)]
        hours = _stamped_hours(stamps.where(rows), prices[rows], headings, notes)
    if (thin := thin_months(hours.power_kw)).any():
        raise ReadError(Message("part_of_year", months=months_where(thin)))
    if gaps := int(np.isnan(hours.power_kw).sum()):
        notes.warn(Message("hours_filled", label=found.roles[role].label, count=gaps))
    if (weekdays := weekdays_of(hours, notes)).tolist() != [day % 7 for day in range(365)]:
        notes.warn(Message("days_moved"))
    year = moved_days(filled(hours.power_kw), weekdays)
    if np.abs(year).max() > MAX_LISTED_PRICE:
        raise ReadError(Message("price_too_large"))
    return list(year.round(7).tolist())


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
    fixed = dict.fromkeys(stamps.columns if stamps else (), TIME)
    header = [_without_bare_currency(heading) for heading in records.header]
    found = match(_roles(is_nord_pool), header, records.sample(), notes, records.title, fixed)
    if not found.picks:
        raise NeedsChoice(Message("choose_column", label=Message("label_price")))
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
