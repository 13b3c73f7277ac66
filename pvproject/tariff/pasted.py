"""A pasted tariff's place on the sheet: each of its charges goes to the table or the cell for its kind."""

import re
from collections import defaultdict
from dataclasses import replace
from math import prod

from django.utils.translation import gettext as _

from engine.readers import (
    Charge,
    NeedsChoice,
    Price,
    PriceUnit,
    fold,
    has,
    number_text,
    price_parts,
    price_unit,
    read_charges,
    read_number,
)
from engine.study import days_in, half_hours_in, months_in
from pvproject.number_format import significant
from pvproject.sheets.declaring.layout import Rows
from pvproject.sheets.declaring.registry import declared
from pvproject.sheets.declaring.texts import spellings
from pvproject.sheets.edits.paste import Paste, turned

ENERGY, DEMAND, LEFT_OUT = "energy_rates", "demand_rates", "left_out"
CONTRACT, EXCESS = "contracted_demand", "excess_price_factor"
_CELLS = ("surcharge_per_kwh", "fixed_per_month", "fixed_per_day", "tax_rate", CONTRACT, EXCESS)
_WHEN = dict.fromkeys(("months", "days", "hours", "above"), "")
_OWN_WIDTH = 6  # name, times, tier and price
_TAXES_WITHIN = r"icms|pis\b|cofins"  # Brazil's, whose rates are shares of the amount with the tax
_TAXES = rf"vat\b|gst|tva|iva\b|igv|tax|imposto|impuesto|{_TAXES_WITHIN}"
_FIXED = r"fixed|fij[oa]|standing|service|admin|customer|meter|abonnement|fix[eoa]|ilumina|alumbrado"
_CONTRACTED = r"contra[ct]|souscri|notified|agreed|sanctioned"
_EXCESS = r"ultrapass|exce[se]|depassement|overrun"
_NO_RATE = rf"{_FIXED}|minim|reactiv|export|feed|^(?:{_TAXES})"
_AGAINST = {ENERGY: rf"{_NO_RATE}|demand(?! season)|capacity|puissance|potencia", DEMAND: f"{_NO_RATE}|energ"}
_LEVIES = r"lev(?:y|ies)|fuel|surcharge|adjust|forex|recargo|bandeira|accise|contribution"
_POWER = r"(?i)(?<![a-z])k(?:w|va)\b"
_PERIODS = r"peak|standard|normal|base|energ|flat|low|day|night|creus|pleine|valle|llano|p[ou]nta"


def paste_tariff(paste: Paste) -> bool:
    """Not for cells that are laid out as the sheet's own table is."""
    table = turned(turned(paste.table))
    is_bare = any(char.isdigit() for char in table[0][-1]) if table[0] else True
    if is_bare and (_is_within_a_row(paste) or len(table[0]) >= _OWN_WIDTH):
        return False
    if (
        not any(map(any, table))
        or len(table[0]) < 2
        or paste.are_own(table[0])
        or not (charges := read_charges(table, paste.mark))
    ):
        return False
    paste.needs_preview = True
    own = DEMAND if DEMAND in paste.given.key else ENERGY
    by_kind: dict[str, list[tuple[Charge, float]]] = defaultdict(list)
    for number, charge in enumerate(_of_one_column(paste, charges), 1):
        if power := _contracted_power(paste, charge):
            by_kind[_asked(paste, number, charge, CONTRACT)].append((charge, power))
            continue
        # Its row's unit counts before its heading's.
        units = [
            text for text in (charge.words, charge.heading) if price_unit(text, by_adjectives=not charge.says_when)
        ]
        if not (price := paste.price(charge.price, units[0] if len(units) > 1 else " ".join([*units, charge.heading]))):
            continue
        kind = _kind(paste, number, charge, price, own, len(charges))
        by_kind[kind].append((charge, _in_own_unit(price, kind)))
        if kind == DEMAND and price.unit.per in ("kw", "kva"):
            paste.put("tariff.demand_unit", price.unit.per)
        elif kind == ENERGY and charge.tier_unit:
            paste.put("tariff.tier_unit", charge.tier_unit)
    for kind, priced in by_kind.items():
        if kind in _CELLS:
            paste.put(f"tariff.{kind}", significant(_in_cell(paste, kind, by_kind), 12))
        elif kind != LEFT_OUT:
            _place(paste, kind, priced)
    return True


def _contracted_power(paste: Paste, charge: Charge) -> float | None:
    """A line in kW or kVA, where a charge would be per one."""
    row = f"{charge.words} {charge.price}"
    if has(_CONTRACTED, charge.name) and not price_unit(f"{row} {charge.heading}") and re.search(_POWER, row):
        parts = price_parts(re.sub(_POWER, "", charge.price))
        return read_number(parts[0], paste.mark).value if parts and not parts[1] else None
    return None


def _in_cell(paste: Paste, kind: str, by_kind: dict[str, list[tuple[Charge, float]]]) -> float:
    """What the lines of one kind come to."""
    priced = by_kind[kind]
    if kind == CONTRACT:
        return max(value for _charge, value in priced)
    if kind == EXCESS:
        prices = [value for _charge, value in by_kind.get(DEMAND, [])]
        if not (usual := max(prices or [row.price for row in paste.study.tariff.demand_rates], default=0)):
            return 1.0
        # Brazil bills the whole peak at the usual price, and the excess again at this one.
        return max(1.0, *(value / usual + has("ultrapass", charge.name) for charge, value in priced))
    within = [value for charge, value in priced if kind == "tax_rate" and has(_TAXES_WITHIN, charge.name) and value < 1]
    return sum(value for _charge, value in priced) - sum(within) + (1 / prod(1 - rate for rate in within) - 1)


def _is_within_a_row(paste: Paste) -> bool:
    return "*" in paste.field.key and paste.field.name != "name"


def paste_full_tariff(paste: Paste) -> bool:
    """On the sheet's first lines, which are all that it has under one price."""
    if len(paste.table) < 2 or not any(re.search(r"[^\W\d]{3}", row[0]) for row in paste.table if row[1:]):
        return False
    lines, paste.block = paste.block, declared(f"tariff.{ENERGY}.0.name", paste.study)[1]
    if paste.study.method == "hourly" and paste_tariff(paste):
        paste.put("tariff.enabled", True)
        return True
    paste.block = lines
    return False


def _of_one_column(paste: Paste, charges: list[Charge]) -> list[Charge]:
    """Columns of the same times and unit are alternatives, such as with and without tax."""
    firsts = [charge for charge in charges if charge.words == charges[0].words]
    headings = list(dict.fromkeys(charge.heading for charge in firsts))
    if len(headings) < 2 or len({(_times(charge.cells), price_unit(charge.heading).per) for charge in firsts}) > 1:
        return charges
    choice = paste.ask("price_is", _("Price"), {str(at): heading for at, heading in enumerate(headings)})
    chosen = headings[int(choice or 0)]
    return [replace(each, name=each.name.removesuffix(f", {chosen}")) for each in charges if each.heading == chosen]


def _kind_by(unit: PriceUnit) -> str:
    sizes = {"kwh": ENERGY, "mwh": ENERGY, "kw": DEMAND, "kva": DEMAND}
    return sizes.get(unit.per, "fixed_per_day" if unit.times_a_year == 365 else "fixed_per_month" * bool(unit))


def _kind(paste: Paste, number: int, charge: Charge, price: Price, own: str, count: int) -> str:
    """By its unit. A name that speaks against its heading's, or a price with no times among others, is asked about."""
    guess, has_own_unit = _kind_by(price.unit) or own, price_unit(charge.price) or price_unit(charge.words)
    is_stray = guess == ENERGY and count > 1 and not charge.says_when and not has(_PERIODS, charge.name)
    if price.currency == "%" or re.search(r"(?<!\d) \(?%\)?$", charge.words):  # or in a column of units
        guess = "tax_rate" if has(_TAXES, charge.name) else ""
    elif guess.startswith("fixed") and not has(_FIXED, charge.name):  # a demand charge is by the month too
        guess = DEMAND if own == DEMAND and not has_own_unit else ""
    elif guess == DEMAND and has(_EXCESS, charge.name) and not charge.cells.get("above"):
        guess = EXCESS
    elif guess == ENERGY and has(_LEVIES, charge.name):
        guess = "" if charge.says_when else "surcharge_per_kwh"
    elif is_stray or has("export|feed" if has_own_unit else _AGAINST.get(guess, "export|feed"), charge.name):
        guess = ""
    return own if guess == own else _asked(paste, number, charge, guess)


def _asked(paste: Paste, number: int, charge: Charge, guess: str) -> str:
    offered = {kind: str(declared(f"tariff.{kind}.0.name", paste.study)[1].title) for kind in (ENERGY, DEMAND)}
    offered |= {kind: str(declared(f"tariff.{kind}", paste.study)[2].label) for kind in _CELLS}
    return paste.ask(f"line_{number}", charge.name, offered | {LEFT_OUT: _("Do not count")}, guess) or LEFT_OUT


def _in_own_unit(price: Price, kind: str) -> float:
    value = price.value / (1000 if price.unit.per == "mwh" else 100 if kind == "tax_rate" else 1)
    is_monthly = kind in (DEMAND, EXCESS, "fixed_per_month") and price.unit.times_a_year
    return significant(value * price.unit.times_a_year / 12 if is_monthly else value, 12)


def _times(cells: dict[str, str]) -> tuple[object, ...]:
    when = _WHEN | cells
    return *map(tuple, (months_in(when["months"]), days_in(when["days"]), half_hours_in(when["hours"]))), when[
        "above"
    ] or "0"


def _place(paste: Paste, kind: str, priced: list[tuple[Charge, float]]) -> None:
    """A row has only the times that the paste states. Names and prices alone reprice the rows of those names."""
    block = declared(f"tariff.{kind}.0.name", paste.study)[1]
    assert isinstance(block, Rows)
    old, names = paste.old_rows(block), [each.name for each in block.fields]
    is_repriced = not any(charge.says_when for charge, _value in priced) and all(
        any(fold(charge.name) in spellings(row["name"]) for row in old) for charge, _value in priced
    )
    rows, seen = [], dict[object, Charge]()
    for charge, value in priced:
        if (
            (other := seen.setdefault(_times(charge.cells), charge)) is not charge
            and kind == ENERGY
            and not is_repriced
        ):
            words = _("“{first}” and “{second}” have the same times: write each one's months, days or hours beside it")
            raise NeedsChoice(words.format(first=other.name, second=charge.name))
        price = {"price" if "price" in names else "export_price": number_text(value)}
        cells = {"name": charge.name} | ({} if is_repriced else _WHEN) | charge.cells | price
        rows.append({name: text for name, text in cells.items() if name in names})
    ids = [row["id"] for row in old]
    paste.place(
        block, rows, ids.index(paste.row_id) if block is paste.block and paste.row_id in ids else 0, are_typed=True
    )
