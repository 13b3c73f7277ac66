"""A mini-grid's classes of customers, as rows of a study's `customers`."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from pydantic import ValidationError

from engine.arrays import Array, ratio
from engine.messages import Message
from engine.readers.choices import Choices, Notes, Reading, Unrecognised
from engine.readers.files.documents import Document, read_first
from engine.readers.numbers import ReadError
from engine.readers.tables.cells import has, short
from engine.readers.tables.lists import KWH, TITLE_ROWS, by_the_day, header_row, is_figure, listed_under, without_totals
from engine.readers.tables.matcher import Match, Role, match, named_roles
from engine.readers.tables.table import Rows
from engine.readers.tables.units import Unit
from engine.study.document import schema
from engine.study.sections.village import MAX_CLASSES, CustomerClass
from engine.study.types.errors import problem

_USE = r"use[sd]?\b|usage|consum|consomm|demand|energ|load\b|\w*verbrauch|\w*bedarf|besoin"
_WHOLE_CLASS = r"total|all\b|sum\b|aggregate|gesamt|in year|en annee"
_CUSTOMERS = r"customer|connection|client|household|user|consumer|abonne|menage|usuario|conexion|ligac|kunde|anschluss"
_MONEY = r"tarif|price|prix|precio|preco|preis|fee|cost|revenue|bill|income|arpu"
_SHAPES = {
    "household": r"morning|household|matin",
    "village": r"evening|village|soir",
    "office": r"shop|office|commerce|bureau",
    "workshop": r"8 00|8 h|workshop",
    "night": r"night|nuit",
    "level": r"level|constant|flat",
}
# What classes are called, by the daily shape that suits them.
_KINDS = {
    "night": r"street ?l|public light|security light|eclairage public|lampadaire|(?:alumbrado|iluminacao) public",
    "workshop": r"mills?\b|milling|moulin|molino|moinho|moage|workshop|atelier|taller|weld|soud|productiv|productif",
    "office": r"shop|business|commerc|comerc|boutique|tienda|loja|kios|office|bureau|school|ecole|escuela|escola",
    "village": r"home|house|residen|domest|famil|menage|foyer|hogar|vivienda|domicil|agregado|tier",
}
_OF_A_VILLAGE = rf"class|categor|kategor|segment|tier|tarif|fees?\b|frais|{_CUSTOMERS}"
_OF_OTHER_LOADS = (
    r"applian|equip|device|appareil|aparato|aparelho|hours?\b|hrs?\b|heure|horas?\b|dat[ae]\b|fecha|time|period"
    r"|^(?:month|mois|mes)\b"
)
_DAILY_KWH = by_the_day(KWH)
# But for the total, each is named for the key that it fills.
ROLES = [
    Role(
        "connection_fee",
        Message("label_connection_fee"),
        r"fees?\b|connection (?:charge|cost|price)|frais",
        against="month|fixed",
    ),
    Role(
        "tariff_per_kwh",
        Message("label_tariff"),
        r"tarif|price|prix|precio|preco|preis|rate\b",
        against=r"month|fixed|connect|growth|collect|mwh|c(?:ents?|t)? (?:per )?kwh",
    ),
    Role("years_to_connect", Message("label_rest_within"), r"rest within|years to connect|pour le reste"),
    Role(
        "first_year_share",
        Message("label_connected_in_year_1"),
        r"connected|first year share|uptake|take up|raccordes",
        {"percent": Unit("%", 0.01), "share": Unit(Message("label_share_of_1"), 1)},
        assume=lambda column: "percent" if any("%" in text for text in column.cells) else None,
    ),
    Role("days_per_week", Message("label_days_a_week"), r"days|jours|dias|tage\b", against=r"month|year|k?wh\b"),
    Role(
        "motor_kw",
        Message("label_largest_motor"),
        r"mot(?:o|eu)r",
        {"kw": Unit("kW", 1), "w": Unit("W", 1e-3), "hp": Unit("hp", 0.7457)},
    ),
    Role(
        "peak_w",
        Message("label_own_peak"),
        r"peak|max|pointe|pico|spitze|power|puissance|potencia",
        {"w": Unit("W", 1), "kw": Unit("kW", 1000)},
        against=_WHOLE_CLASS,
        known_by="unit",
    ),
    Role(
        "daily_kwh",
        Message("label_each_uses"),
        _USE,
        _DAILY_KWH,
        against=f"{_WHOLE_CLASS}|{_MONEY}|growth",
        known_by="unit",
        assume=lambda column: "kwh/d" if has("^each uses$", column.words) else None,
    ),
    Role(
        "total_kwh",
        Message("label_class_uses"),
        _USE,
        _DAILY_KWH,
        against=f"{_MONEY}|growth|in year|en annee",
        known_by="unit",
        fits=lambda column: has(_WHOLE_CLASS, column.words),
    ),
    Role(
        "count",
        Message("label_how_many"),
        rf"how many|count\b|quant|qty|qte|number|no\b|nr\b|nb\b|nombre|numero|cantidad|anzahl|{_CUSTOMERS}",
        {},
        against=rf"per\b|each|size|id\b|{_MONEY}",
        avoid=r"^(?:no|nr)$",
        fits=lambda column: not (column.at == 0 and column.counts_rows),
    ),
    Role("shape", Message("label_daily_shape"), r"shape|profil|pattern", holds="text"),
    Role(
        "name",
        Message("label_class"),
        rf"class|categor|kategor|type|tipo|group|segment|tier|name|nom|descri|{_CUSTOMERS}",
        holds="anything",
        known_by="elimination",
        fits=lambda column: not column.holds_figures or has(r"^(?:tier|class|category)$", column.words),
        settle=lambda columns: [max(columns, key=lambda column: len(set(column.cells)))],
    ),
]


@dataclass(frozen=True, kw_only=True)
class Customers(Reading):
    rows: list[dict[str, Any]]


def read_customers(data: bytes, choices: Choices | None = None) -> Customers:
    """`choices` corrects the `options` of an earlier reading, by name. An unusable list raises ReadError."""
    return read_first(data, choices, read_customer_table)


def has_customer_headings(table: Rows) -> bool:
    return len(table[0]) > 1 and header_row(table, ROLES) is not None


def lists_customers(table: Rows) -> bool:
    """Whether a table that might be any load's is a list of classes, and not of appliances, bills or readings."""
    if (header_at := header_row(table, ROLES)) is None:
        return False
    header = table[header_at]
    is_of_village, is_other = (any(has(words, text) for text in header) for words in (_OF_A_VILLAGE, _OF_OTHER_LOADS))
    return "count" in named_roles(ROLES, header) and is_of_village and not is_other


def usual_shape(class_name: str) -> str | None:
    """That of homes, shops, mills or street lights, if the name tells which they are."""
    return next((shape for shape, words in _KINDS.items() if has(words, class_name)), None)


def read_customer_table(document: Document, notes: Notes) -> Customers:
    table = document.table()
    if len(table) > TITLE_ROWS + 2 * MAX_CLASSES:
        raise ReadError(Message("customer_class_count", most=MAX_CLASSES))
    if (header_at := header_row(table, ROLES)) is None:
        raise Unrecognised(Message("customers_need_headings"))
    listed = listed_under(table, header_at)
    lines = [row for row in without_totals(listed.rows, notes) if any(map(is_figure, row))]
    notes.name_unused((short(" ".join(row)) for row in listed.rows if not any(map(is_figure, row))), "rows_unused")
    if not 0 < len(lines) <= MAX_CLASSES:
        raise ReadError(Message("customer_class_count", most=MAX_CLASSES))
    found = match(ROLES, listed.header, lines, notes)
    found.name_unused(notes)
    mark = found.mark(notes)
    figures = {role.name: found.figures(role.name, mark) for role in ROLES if role.holds == "figures"}
    figures["daily_kwh"] = _working_day_kwh(found, figures, notes)
    del figures["total_kwh"]
    if incomplete := np.count_nonzero(np.isnan(figures["daily_kwh"] + figures["count"])):
        notes.warn(Message("customers_incomplete", count=incomplete))
    rows = []
    for at, (name, shape) in enumerate(zip(found.texts("name"), found.texts("shape"), strict=True)):
        row = {key: float(f"{own[at]:.8g}") for key, own in figures.items() if not np.isnan(own[at])}
        rows.append(_checked({"name": short(name, 200), **row, **_shape(shape, notes)}))
    return Customers(rows=rows)


def _working_day_kwh(found: Match, figures: dict[str, Array], notes: Notes) -> Array:
    """Of one customer. A week's, a month's or a year's use falls on the working days alone."""
    role = next((role for role in ("daily_kwh", "total_kwh") if role in found), None)
    if role is None or "count" not in found:
        label = found.roles["daily_kwh" if role is None else "count"].label
        notes.choose(
            "missing", label, {"later": Message("label_type_it_later")}, None, Message("column_not_named", label=label)
        )
    if role is None:
        return figures["daily_kwh"]
    pick = found.picks[role][0]
    day_factors = [unit.factor for key, unit in _DAILY_KWH.items() if key.endswith("/d")]
    is_daily = np.isin([found.factor(role, pick, row) for row in found.rows], day_factors)
    # The days that it was shared among are stated, or a row that it replaces could lend others.
    days = figures["days_per_week"]
    days = figures["days_per_week"] = np.where(~is_daily & np.isnan(days), 7, days)
    kwh = figures[role] * np.where(is_daily, 1, ratio(7, days))
    if role == "daily_kwh":
        return kwh
    notes.warn(Message("class_use_shared", name=pick.column.name))
    return kwh / np.fmax(figures["count"], 1)


def _shape(text: str, notes: Notes) -> dict[str, str]:
    shape = next((shape for shape, words in _SHAPES.items() if has(words, text)), None)
    if text and not shape:
        notes.warn(Message("shape_unknown", text=short(text)))
    return {"shape": shape} if shape else {}


def _checked(row: dict[str, Any]) -> dict[str, Any]:
    try:
        return CustomerClass.model_validate(row).model_dump(include=set(row))
    except ValidationError as error:
        first = error.errors()[0]
        label = next(role.label for role in ROLES if role.name == first["loc"][0])
        cause = problem({**first, "loc": ("customers", 0, *first["loc"])}, schema())
        raise ReadError(Message("cell_unusable", name=short(row["name"]), label=label, cause=cause)) from None
