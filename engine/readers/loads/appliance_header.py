"""What the columns of an appliance list can be."""

import re
from dataclasses import replace
from typing import Any

from engine.messages import Message
from engine.readers.tables.cells import fold, has, is_number
from engine.readers.tables.columns import Column
from engine.readers.tables.lists import TOTAL
from engine.readers.tables.matcher import Role, named_roles, without
from engine.readers.tables.table import Rows
from engine.readers.tables.units import Unit
from engine.readers.times.months import MONTH_WORD

MAX_TITLE_ROWS = 15
_POWERS = {
    "w": Unit("W", 1),
    "kw": Unit("kW", 1000),
    "hp": Unit("hp", 745.7),
    "va": Unit("VA", 1),
    "kva": Unit("kVA", 1000),
}
_HOURS = {
    "h/d": Unit(Message("label_hours_a_day"), 1, ("h/d", "h", "")),
    "min/d": Unit(Message("label_minutes_a_day"), 1 / 60, ("min/d", "min")),
    "h/wk": Unit(Message("label_hours_a_week"), 1 / 7),
    "min/wk": Unit(Message("label_minutes_a_week"), 1 / 7 / 60),
    "h/mo": Unit(Message("label_hours_a_month"), 12 / 365),
    "h/yr": Unit(Message("label_hours_a_year"), 1 / 365),
}
_DAYS = {
    "d/wk": Unit(Message("label_days_a_week"), 1, ("d/wk", "d", "")),
    "d/mo": Unit(Message("label_days_a_month"), 7 * 12 / 365),
    "d/yr": Unit(Message("label_days_a_year"), 7 / 365),
}
_ENERGIES = {"wh/d": Unit(Message("unit_a_day", unit="Wh"), 1), "kwh/d": Unit(Message("unit_a_day", unit="kWh"), 1000)}
_VOLTS, _AMPERES = r"volt|tension|spannung|tensao", r"amp|(?:current|courant|strom|corriente|corrente) a$"
_OTHER = (
    r"duty|surge|random|variab|\w*cycle|ciclo|of which|window|efficien"
    r"|(?:power|start\w*|peak|load) factor|start(?:ing|up) (?:w|power)|standby"
    r"|cost|price|notes?\b|comment|remark|observ|bemerk|serial|s no\b|s n$|sr no|item no"
)
_ENERGY = r"k?wh\b|k?w h\b|(?:kilo)?watt ?hours?|energ|verbrauch\b"
_NO_USE = f"{_OTHER}|{_ENERGY}|{_VOLTS}|{_AMPERES}"
_END = r"^(?:end|stop|finish|off|until|to|fin|fim|ende|bis)(?: (?:time|hour|at))?$|switch off"
_START = r"start|from$|begin|debut|inicio|inizio|switch on|on at|einschaltzeit"
_WHEN = r"correla|korrela|^(?:when|quand|[cq]uando)\b|time of (?:use|day)|moment d\W?usage"
_CURRENT = (
    r"ac (?:or |ou |o )?dc|dc (?:or )?ac|c[ac] c[ac]|current|courant|corriente|corrente|stromart|supply|ac$"
    r"|power (?:type|source)"
)
_BILL_DATE = rf"^(?:bill\w* |read\w* |start |end |invoice |statement )?(?:{MONTH_WORD}|period|date|from\b)"
_PARTS_OF_DAY = (  # the day last, as “hours a day at night” names it too
    "night|nuit|noche|noite|nacht|nocturn|noturn", "evening|soir|abend", "morning|matin|manana|manha|morgen",
    "afternoon|apres midi|tarde|nachmittag", "midday|noon", r"day(?:time|light)?\b|jour|dia\b|diurn|tag",
)  # fmt: skip


def _are_time_bands(columns: list[Column]) -> bool:
    """Whether each names another part of the day, as “0 to 8” or “night” does, so that their hours add up."""
    bands = []
    for each in columns:
        span = re.search(r"\d\d?(?::\d\d|h| ?[ap]m)? ?(?:to|-|–|à|a|bis) ?\d\d?", each.heading)
        bands.append(span[0] if span else next((word for word in _PARTS_OF_DAY if has(word, each.words)), None))
    return None not in bands and len(set(bands)) == len(bands)


def _has_digits(column: Column) -> bool:
    return any(char.isdigit() for text in column.cells for char in text)


def _is_quantity(column: Column) -> bool:
    """A “No.” or “#” of 1, 2, 3… numbers the rows, and “Nombre” is a number in French but a name in Spanish."""
    numbers_rows = [text.rstrip(".") for text in column.filled] == [str(at + 1) for at in range(len(column.filled))]
    is_vague = fold(column.words) in ("", "no", "n", "nr", "number", "numero")
    return not (numbers_rows and is_vague) and all(re.match(r"\W*x? ?\d", text) for text in column.filled[:1])


def _assumed_power_unit(column: Column) -> str | None:
    """No list has only appliances of under 5 W."""
    bare = [float(text.replace(",", ".")) for text in column.cells if re.fullmatch(r"\d+(?:[.,]\d+)?", text)]
    return None if bare and max(bare) < 5 else "w"


def _figure_role(name: str, label: Message, words: str, **rest: Any) -> Role:
    """Its cells may be such as “2–4”, “18:30” or “4x”."""
    usual = Role(name, label, words, against=_NO_USE, prefer=(without(TOTAL),), holds="anything", fits=_has_digits)
    return replace(usual, **rest)


_POWER = _figure_role(
    "power_w",
    Message("label_power"),
    r"power|k?w\b|(?:kilo)?watt|rating|puissance|potenc|potenz|\w*leistung|vatios|vermogen|daya|moc\b|guc|мощн|k?вт",
    against=f"{_NO_USE}|power (?:type|supply|source)",
    dimension=_POWERS,
    prefer=(without(TOTAL), without(r"k?va\b|hp\b")),
    is_required=True,
    assume=_assumed_power_unit,
    unit_choice="power_unit",
)
_ROLES = [
    _figure_role("end_hour", Message("label_ends_at"), _END),
    _figure_role("start_hour", Message("label_starts_at"), _START),
    Role("correlation", Message("label_when_it_runs"), _WHEN, against=_OTHER, holds="text"),
    _POWER,
    _figure_role(
        "hours_per_day",
        Message("label_hours_a_day"),
        r"hours?\b|hrs?\b|h\b|heure|horas?\b|stunde|\w*stunden|std\b|ore\b|uren|uur|jam\b|godz|saat?\b|час"
        r"|duration|duree|duracion|\w*dauer|laufzeit|run ?time|time$|^(?:daily )?(?:use|usage)$"
        r"|(?:usage|use|operat\w*|func\w*|running|working|on) time|time min\b|minut|mins\b|min (?:a |per )?d",
        dimension=_HOURS,
        prefer=(without(r"week|wk|month|year|annu|semaine|semana|woche"), without(TOTAL)),
        adds=True,
        are_parts=_are_time_bands,
    ),
    _figure_role(
        "days_per_week",
        Message("label_days_a_week"),
        r"days|jours|dias|tage\b|giorni|dagen|hari\b|dni\b|дней|дни|[dj] (?:wk|week|sem)",
        dimension=_DAYS,
    ),
    Role(
        "current",
        Message("label_ac_or_dc"),
        f"{_CURRENT}|type|voltage",
        against=_OTHER,
        prefer=(_CURRENT,),
        holds="anything",
        known_by="elimination",
        fits=lambda column: (
            any(has(r"[ad]c\b|c[ac]\b|\d+ ?v ?[ad]c|altern|direct|continu", t) for t in column.cells)
            and (has(_CURRENT, column.words) or all(len(text) <= 8 for text in column.cells))
        ),
    ),
    _figure_role(
        "quantity",
        Message("label_quantity"),
        r"quant|qty|qte|qtd|number|no\b|nos\b|n$|nb\b|nr\b|nbre|nombre|count\b|units$|pcs|cant\b|cantidad"
        r"|amount|numero|unidades|anzahl|menge|stuck|aantal|jumlah|ilosc|adet|idadi|кол",
        dimension={},
        fits=_is_quantity,
    ),
    Role(
        "name",
        Message("label_appliance"),
        r"appliance|device|equip|item|load|name|descri|designa|appareil|aparato|aparelho|artefacto|electrodom"
        r"|eletrodom|dispositiv|carga|charge|nom\b|nome\b|nombre|gerat|verbraucher|bezeichnung|apparec|apparaat|utenza"
        r"|peralatan|alat\b|urzadz|cihaz|kifaa|прибор|наимен|устрой",
        against=_OTHER,
        prefer=(without("site|room|building|type|categor|class"),),
        holds="anything",  # such as “9 W lamp”
        known_by="elimination",
        fits=lambda column: any(re.search(r"[^\W\d]{4}", text) for text in column.cells) or not column.holds_figures,
        settle=lambda tied: tied[:1],  # a name changes no figure
    ),
    Role(
        "variant",
        Message("label_variant"),
        r"type|variant|model",
        against=_OTHER,
        holds="text",
        settle=lambda tied: tied[:1],
    ),
    Role("energy", Message("label_energy_a_day"), _ENERGY, _ENERGIES, is_dispensable=True),
]
_NAMEPLATE = [
    _figure_role("volts", Message("label_voltage"), _VOLTS, against=_OTHER, is_required=True),
    _figure_role("amperes", Message("label_current_a"), _AMPERES, against=_OTHER, is_required=True),
]


def appliance_roles(header: list[str]) -> list[Role]:
    """Nameplates often give volts and amperes in place of a power."""
    if "power_w" in named_roles(_ROLES, header):
        return _ROLES
    return [*_NAMEPLATE, *(replace(role, is_required=False) for role in _ROLES)]


def header_row(table: Rows) -> int | None:
    for at, row in enumerate(table[:MAX_TITLE_ROWS]):
        found = named_roles([*_NAMEPLATE, *_ROLES], row[:40])
        # Hours and power alone also head a load series.
        gives_power = "power_w" in found or {"volts", "amperes"} <= found
        has_power = gives_power and not found.isdisjoint({"name", "quantity", "days_per_week"})
        is_list = has_power or {"name", "quantity", "hours_per_day"} <= found
        # So do a site's bills, with their days and peak power.
        dated = row[:1] if "hours_per_day" in found else row[:40]
        is_bills = any(has(_BILL_DATE, text) and not has("purchas|install|bought", text) for text in dated)
        if is_list and not is_bills and not any(map(is_number, row[:40])):
            return at
    return None


def has_appliance_header(table: list[list[str]]) -> bool:
    """Whether pasted cells come with headings, rather than bare."""
    return header_row(table) is not None
