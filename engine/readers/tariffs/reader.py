"""A study's tariff from a URDB file, with a warning for whatever is left out."""

from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from pydantic import ValidationError

from engine.messages import Message
from engine.readers.choices import Choices, Notes, Reading, Unrecognised, named_source
from engine.readers.files.documents import Document, read_first
from engine.readers.files.json_values import parse_json
from engine.readers.numbers import ReadError
from engine.readers.tables.cells import fold, short
from engine.readers.tariffs import rows
from engine.readers.tariffs.record import Record
from engine.study.document import schema
from engine.study.sections.tariff import Tariff
from engine.study.types.errors import problem

MAX_RECORDS = 500  # as many as the API sends at once
_METERING = {
    "net_billing": Message("label_net_billing"),
    "net_metering": Message("label_net_metering"),
    "sell_all": Message("label_sell_everything"),
}
_RULES = {
    "net metering": "net_metering",
    "net billing hourly": "net_billing",
    "net billing instantaneous": "net_billing",
    "buy all sell all": "sell_all",
}
_LEFT_OUT = {
    "coincidentratestructure": Message("coincident_charge_left_out"),
    "demandreactivepowercharge": Message("reactive_charge_left_out"),
    "fixedchargeeaaddl": Message("further_meters_left_out"),
}
_REMARKS = ("energyattrs", "demandattrs", "fixedattrs")


@dataclass(frozen=True, kw_only=True)
class ReadTariff(Reading):
    source: Message
    tariff: Tariff

    def to_dict(self) -> dict[str, Any]:
        return {"tariff": self.tariff.model_dump(), "source": str(self.source), "warnings": self.warnings_in_english}


def read_tariff(data: bytes, choices: Choices | None = None) -> ReadTariff:
    """The choices are `metering` and, of several records, `record`, from 1. An unusable file raises ReadError."""
    return read_first(data, choices, _read)


def _read(document: Document, notes: Notes) -> ReadTariff:
    record = _chosen_record(document, notes)
    section: dict[str, Any] = {"name": record.title, "metering": _metering(record, notes)}
    section |= rows.energy(record, notes) | rows.ratchet_reach(record)
    section |= rows.demand(record, section.get("tier_unit") == "kwh_per_kw", notes)
    section |= _fixed(record) | _minimum(record, notes)
    try:
        tariff = Tariff.model_validate(section)
    except ValidationError as error:
        first = error.errors()[0]
        cause = problem({**first, "loc": ("tariff", *first["loc"])}, schema())
        raise ReadError(Message("record_unfit", field=cause.key, cause=cause)) from None
    for name, most in tariff.beyond_limit.items():
        raise ReadError(Message("record_too_many_rows", field=name, most=most))
    if not tariff.banks_kwh and all(rate.export_price is None for rate in tariff.energy_rates):
        notes.warn(Message("no_export_price"))
    _warn_of_the_rest(record, notes)
    return ReadTariff(source=named_source(Message("source_urdb"), record.title), tariff=tariff)


def _chosen_record(document: Document, notes: Notes) -> Record:
    if not document.start.startswith(("{", "[")):
        raise Unrecognised(Message("tariff_not_json"))
    content = parse_json(document.text())
    if isinstance(content, dict):
        content = content.get("items", content.get("urdb_response", content))
    listed = content if isinstance(content, list) else [content]
    if len(listed) > MAX_RECORDS:
        raise ReadError(Message("too_many_records", most=MAX_RECORDS))
    records = [Record(each) for each in listed if isinstance(each, dict)]
    priced = {str(number): record for number, record in enumerate(records, 1) if record.has_prices}
    if not priced:
        raise Unrecognised(Message("no_priced_record"))
    if len(priced) == 1:
        return next(iter(priced.values()))
    offered = {number: f"{number}. {record.title[:100]}" for number, record in priced.items()}
    return priced[
        notes.choose("record", Message("label_tariff"), offered, None, Message("several_tariffs", count=len(priced)))
    ]


def _metering(record: Record, notes: Notes) -> str:
    """The record's own rule, as in SAM. Older records have `usenetmetering` in place of `dgrules`."""
    uses_net_metering = str(record.fields.get("usenetmetering")).lower() in ("true", "1")
    rule = fold(record.text("dgrules")) or ("net metering" if uses_net_metering else "")
    chosen = notes.choose("metering", Message("label_metering"), _METERING, _RULES.get(rule, "net_billing"))
    if chosen == "net_billing" and rule == "net billing instantaneous":
        notes.warn(Message("netted_by_instant"))
    elif chosen == _RULES.get(rule) == "net_metering":
        notes.warn(Message("net_metered"))
    elif rule not in _RULES and "metering" not in notes.choices:
        notes.warn(Message("net_billing_assumed"))
    return chosen


def _span(record: Record, key: str) -> str:
    unit = record.text(key) or "$/month"
    span = unit.lower().rpartition("/")[2].strip()
    if span not in ("day", "month", "year"):
        raise ReadError(Message("charge_unit_unknown", field=key, unit=unit))
    return span


def _fixed(record: Record) -> dict[str, float]:
    if not (charge := record.number("fixedchargefirstmeter")):
        return {"fixed_per_month": record.number("fixedmonthlycharge")}
    span = _span(record, "fixedchargeunits")
    if span == "year":
        return {"fixed_per_month": round(charge / 12, 10)}
    return {f"fixed_per_{span}": charge}


def _minimum(record: Record, notes: Notes) -> dict[str, Any]:
    minimums = {"month": record.number("minmonthlycharge"), "year": record.number("annualmincharge")}
    if charge := record.number("mincharge"):
        minimums[_span(record, "minchargeunits")] = charge
    spans = [span for span in ("day", "month", "year") if minimums.get(span)]
    for span in spans[1:]:
        notes.warn(
            Message("monthly_minimum_left_out" if span == "month" else "yearly_minimum_left_out", amount=minimums[span])
        )
    return {"minimum_charge": minimums[spans[0]], "minimum_per": spans[0]} if spans else {}


def _warn_of_the_rest(record: Record, notes: Notes) -> None:
    for key, message in _LEFT_OUT.items():
        if record.fields.get(key):
            notes.warn(message)
    if 0 < (minutes := record.number("demandwindow")) < 60:
        notes.warn(Message("demand_window", minutes=minutes))
    if record.number("lookbackrange") > 12:
        notes.warn(Message("ratchet_memory_left_out"))
    for key in _REMARKS:
        remarks = record.fields.get(key)
        if isinstance(remarks, list) and remarks:
            named = [
                short(str(each.get("key", next(iter(each))))) for each in remarks if isinstance(each, dict) and each
            ]
            notes.warn(Message("remarks_left_out", names=named[:20]))
    ended = record.fields.get("enddate")
    if isinstance(ended, int | float) and 0 < ended < 4e9:
        notes.warn(Message("record_has_end_date", date=datetime.fromtimestamp(ended, UTC).date().isoformat()))
