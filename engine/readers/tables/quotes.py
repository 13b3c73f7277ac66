"""An installer's quote: which of its lines are costs, and which parts of a system they seem to be for."""

import re
from dataclasses import dataclass, field
from math import isclose

from engine.readers.numbers import Mark, ReadError, read_number
from engine.readers.tables.cells import fold, has
from engine.readers.tables.lists import TOTAL
from engine.readers.typed_units import without_unit

_SUMS = (
    r"(?:sub|sous)?total\b|net (?:amount|payable|a payer)|amount (?:due|payable)|taxable (?:value|amount)"
    r"|(?:montant|net) (?:ht|ttc)\b|base imponible"
)
_SHARES_OF_THE_TOTAL = r"^(?:of which|dont|advance|deposit|down payment|balance due|acompte|anticipo)\b"
_DISCOUNTS = r"^(?:\w+ ){0,2}(?:discount|rebate|remise|descuento|desconto)\b"
_PARTS = {
    "modules": r"(?<!battery )modul|(?<!control )(?<!distribution )panel|panneau|paine[il]|pv array",
    "inverter": "inverter|onduleur|inversor",
    "charger": r"(?:battery|hybrid) inverter|inverter charger|onduleur hybride|inversor hibrido",
    "battery": r"bat+er(?!\w* inverter)|lithium|lifepo|bess\b",
    "genset": r"genset|generator|electrogen|gerador",
    "pump": r"pump(?! inverter)|pompe|bomba",
    "tank": r"tank|reservoir|tanque",
    "network": r"poles?\b|service drop|poteau|postes\b",
    "site": r"development|land\b|substation|power house",
    "upkeep": r"upkeep|maint|manten|manuten|entretien|o m\b|service visit",
}
_FITTINGS = r"cabl|rack|stands?\b|mounting|structur|breaker|cabinet|clamp|support"
_WHOLE_PLANT = (
    r"(?:solar|pv|hybrid|grid|tied|kwp?) (?:power )?(?:system|plant)|turnkey|epc\b|cle en main|llave en mano"
    r"|(?:systeme|centrale|sistema) (?:sola|photov|fotov)"
)


@dataclass(frozen=True)
class QuoteLine:
    name: str
    quantity: str  # as it would be typed, and so is the unit cost
    unit_cost: str
    amount: float  # 0 if it cannot be read
    other_cells: list[str]


@dataclass
class Quote:
    lines: list[QuoteLine] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)  # the names of totals, and of lines with no price
    stated_total: float | None = None  # if no line comes after it

    @property
    def total(self) -> float:
        return sum(line.amount for line in self.lines)

    def may_cover(self, name: str) -> bool:
        """A guess, for the user to confirm. What is no part, such as the installation, comes with a whole plant."""
        parts = {part for line in self.lines for part in _parts_in(line.name)}
        is_whole = {"modules", "inverter"} <= parts or any(has(_WHOLE_PLANT, line.name) for line in self.lines)
        if is_whole:
            parts |= {"modules", "inverter"}
        if {"battery", "inverter"} <= parts:
            parts.add("charger")
        return _parts_in(name) <= parts if _parts_in(name) else is_whole

    def line_like(self, name: str) -> QuoteLine | None:
        """The line of that name, or else the dearest that is for the same part and nothing more."""
        named = [line for line in self.lines if fold(line.name) == fold(name)]
        parts = _parts_in(name)
        single = [line for line in self.lines if parts and not has(_WHOLE_PLANT, line.name)]
        alike = [line for line in single if _parts_in(line.name) == parts]
        hybrid = [line for line in single if _parts_in(line.name) == parts | {"charger"}]
        return max(named or alike or hybrid, key=lambda line: line.amount, default=None)


def _parts_in(name: str) -> set[str]:
    """“Battery cables” are no battery, but a “Battery with cables” is."""
    head = re.split(r"\b(?:with|incl\w*|and|avec|con|com)\b", fold(name))[0]
    if has(_FITTINGS, head) and not has(_WHOLE_PLANT, head):
        return set()
    return {part for part, words in _PARTS.items() if has(words, name)}


def read_quote(rows: list[list[str]], mark: Mark, currency: str) -> Quote:
    """From each row's name, quantity, unit price and amount. A line costs its amount, if it states one."""

    def figure(text: str) -> float | None:
        try:
            return read_number(without_unit(text.removesuffix("/-"), "{currency}", currency), mark).value
        except ReadError:
            return None

    quote, priced = Quote(), [row for row in rows if re.search(r"\d", row[3] or row[2])]
    for row in rows:
        name, quantity, price, amount, *others = row
        quantity = re.sub(r" ?[^\W\d]\D*$", "", quantity)  # as in “170 Nos” or “Lot”
        count = figure(quantity)
        is_total = re.fullmatch(TOTAL, fold(name)) or (count is None and (has(_SUMS, name) or not name))
        if row not in priced or has(_SHARES_OF_THE_TOTAL, name):
            quote.left_out.append(name)
        elif is_total and len(priced) > 1:
            quote.left_out.append(name or amount or price)
            quote.stated_total = figure(amount or price)
        else:
            each, whole = figure(price), figure(amount)
            if amount and not (count and each and whole and isclose(count * each, whole, abs_tol=0.005)):
                quantity, count, price, each = "1", 1.0, amount, whole
            if each and each > 0 and has(_DISCOUNTS, name):
                price, each = f"-{price}", -each
            cost = (1 if count is None else count) * (each or 0)
            quote.lines.append(QuoteLine(name, quantity, price.removesuffix("/-"), cost, others))
            quote.stated_total = None
    return quote
