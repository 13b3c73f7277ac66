"""An installer's quote: which of its lines are costs, and which parts of a system they seem to be for."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate, combinations

from engine.readers.tables.cells import fold, has
from engine.readers.tables.lists import TOTAL

_SUMS = (
    r"(?:sub|sous)?total\b|net (?:amount|cost|price|payable|a payer)|amount (?:due|payable)|taxable (?:value|amount)"
    r"|(?:montant|net) (?:ht|ttc)\b|base imponible|contract (?:price|sum|value)"
)
_TAXES = r"^(?:total |montant |add )?(?:vat|[cis]?gst|(?:sales )?tax(?:es)?|t ?v ?a|i ?v ?a|igv|icms|imp\w+tos?)\b"
_SHARES_OF_THE_TOTAL = r"^(?:of which|dont|advance|deposit|down payment|balance due|acompte|anticipo)\b"
_DISCOUNTS = (
    r"^less\b|^(?!.*\b(?:after|with|apres|avec|con|com)\b)(?:\w+ ){0,2}(?:discount|rebate|remise|descuento|desconto)\b"
)
_OPTIONS = r"op[ct]ion|opcao|alternativ|variante|not included|non compris|no incluid|nao inclu"
_MOST_DOUBTS = 6  # every choice of them is tried against the total
_MOST_MODULES = 2500  # a larger quantity may be in watts, as a quantity of 1 is a lump sum
_PARTS = {
    "modules": r"(?<!battery )modul|(?<!control )(?<!distribution )panel|panneau|paine[il]|pv array",
    "inverter": "(?:micro)?(?:inverter|onduleur|inversor)",
    "charger": r"(?:battery|hybrid) inverter|inverter charger|onduleur hybride|inversor hibrido",
    "battery": r"bat+er(?!\w* (?:inverter|ready|compatible))|lithium|lifepo|bess\b",
    "genset": r"genset|(?<!pv )(?<!solar )generator|electrogen|gerador(?! sola| fotov)",
    "pump": r"pump(?! inverter)|(?:moto|elec?tro)?(?:pompe|bomba)",
    "tank": r"tank|reservoir|tanque",
    "network": r"poles?\b|service drop|poteau|postes\b",
    "site": r"development|land\b|substation|power house",
    "upkeep": r"upkeep|maint|manten|manuten|entretien|o m\b|service visit",
}
_FITTINGS = r"cabl|rack|stands?\b|mounting|structur|breaker|cabinet|clamp|support|switch|monitor"
_WHOLE_PLANT = (
    r"(?:solar|pv|hybrid|grid|tied|kwp?) (?:power )?(?:system|plant)|turnkey|epc\b|cle en main|llave en mano"
    r"|(?:solar|pv) generator|(?:systeme|centrale|sistema|gerador) (?:sola|photov|fotov)"
)

_RATING = r"(?i)(?<![\d.,])(\d{{1,4}}(?:[.,]\d\d?)?) ?{}\b"  # with three decimals, the mark would be in doubt
_LITRES = re.compile(r"(?i)(?<![\d.,])(\d{1,3})[., ]?(\d{3}) ?(?:l|ltr?s?|lit[re]\w+)\b")
_UNITS = r"(?:k?W[hpc]?|watts?|k?VA?|volts?|Ah|m3|years?)\b"  # a figure before one of these is a rating, and no count
_COUNT = re.compile(
    rf"(?i)^(\d+) ?(?:[x×]|nos?\.?|pcs\.?)? (?! *(?:{_UNITS}))|(?<![\w-])(\d+) ?[x×] ?(?=\d+ ?W|\d[\d.,]* ?kWh)"
)


@dataclass(eq=False)
class QuoteLine:
    name: str
    unit_cost: float | None  # None for a title, or a line with no price
    quantity: float = 1.0
    per: str = "item"
    is_rate: bool = False  # its unit cost is a share of the lines above, as with “VAT 15%”
    is_doubtful: bool = False  # it may be no part of the price
    is_counted: bool | None = True  # None if only the user can tell

    @property
    def amount(self) -> float:
        return self.quantity * (self.unit_cost or 0)


@dataclass
class Quote:
    lines: list[QuoteLine] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)  # the names of totals, and of lines with no price
    stated_total: float | None = None  # the last
    ends: list[int] = field(default_factory=lambda: [0])  # the first line's place, and the place after each total

    def counted(self, without: Sequence[QuoteLine] = (), end: int | None = None) -> list[QuoteLine]:
        """With each rate worked out."""
        lines: list[QuoteLine] = []
        for line in self.lines[:end]:
            if line.is_counted and line not in without:
                base = sum(each.amount for each in lines) if line.is_rate else 0
                lines.append(QuoteLine(line.name, round(base * line.amount, 2)) if line.is_rate else line)
        return lines

    def gap(self, without: Sequence[QuoteLine] = ()) -> float:
        """What its total holds beyond the lines above it. That total may be only the last section's."""
        if self.stated_total is None:
            return 0.0
        start, end = self.ends[-2:]
        whole, earlier = (sum(line.amount for line in self.counted(without, at)) for at in (end, start))
        is_met = any(_is_same(self.stated_total, each) for each in (whole, whole - earlier))
        return 0.0 if is_met else round(self.stated_total - whole, 2)

    def may_cover(self, name: str) -> bool:
        """A guess, for the user to confirm. What is no part, such as the installation, comes with a whole plant."""
        parts = {part for line in self.lines for part in _parts_in(line.name)}
        is_whole = {"modules", "inverter"} <= parts or any(has(_WHOLE_PLANT, line.name) for line in self.lines)
        if is_whole:
            parts |= {"modules", "inverter"}
        if {"battery", "inverter"} <= parts:
            parts.add("charger")
        return _parts_in(name) <= parts if _parts_in(name) else is_whole

    def array_kwp(self) -> float | None:
        """As its modules add up, or else as a line states it. None where that is in doubt."""
        modules = [line for line in self.lines if _parts_in(line.name) == {"modules"}]
        watts = _rating_in_all(modules, "W[pc]?") or 0
        if watts and all(1 < _count(line) <= _MOST_MODULES for line in modules):
            return watts / 1000
        whole = [line for line in self.lines if line in modules or has(_WHOLE_PLANT, line.name)]
        return _rating_in_all(whole, "kW[pc]") if len(whole) == 1 and _count(whole[0]) == 1 else None

    def battery_kwh(self) -> float | None:
        return _rating_in_all([line for line in self.lines if "battery" in _parts_in(line.name)], "kWh")

    def tank_m3(self) -> float | None:
        def in_m3(name: str) -> str:
            return _LITRES.sub(lambda found: f"{int(found[1] + found[2]) / 1000:g} m3", name.replace("³", "3"))

        tanks = [replace(line, name=in_m3(line.name)) for line in self.lines if part_named(line.name) == "tank"]
        return _rating_in_all(tanks, "m3")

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


def part_named(name: str) -> str:
    """The one part that a line is for, by the names in PRICED_BY, or nothing. A battery may come with its inverter."""
    parts = set() if has(_WHOLE_PLANT, name) else _parts_in(name) - {"charger"}
    if parts == {"battery", "inverter"}:
        return "battery"
    return parts.pop().replace("modules", "array") if len(parts) == 1 else ""


def _count(line: QuoteLine) -> float:
    """Its quantity, or else the count in its name, as in “24 x panels”."""
    found = _COUNT.search(line.name)
    return int(found[1] or found[2]) if found and line.quantity == 1 else line.quantity


def _rating_in_all(lines: list[QuoteLine], unit: str) -> float | None:
    """None unless each line states one rating in that unit, and is counted in pieces rather than in that unit."""
    total = 0.0
    for line in lines:
        ratings = [float(text.replace(",", ".")) for text in re.findall(_RATING.format(unit), line.name)]
        if len(ratings) != 1 or line.per != "item" or line.quantity % 1 or not line.quantity % (ratings[0] or 1):
            return None
        total += ratings[0] * _count(line)
    return total or None


def _is_same(first: float, second: float) -> bool:
    """But for rounding."""
    return abs(first - second) <= min(1, abs(first) / 1000)


def _is_a_sum(line: QuoteLine, others: list[QuoteLine]) -> bool:
    """Of the first few of those."""
    sums = list(accumulate(each.amount for each in others if each.amount and not each.is_doubtful))[1:]
    return line.quantity == 1 and any(_is_same(line.amount, each) for each in sums)


def read_quote(rows: list[QuoteLine]) -> Quote:
    """Words only raise a doubt about a line. The quote's own total settles it, or else the user must."""
    quote, title, options = Quote(), "", []
    is_one_sum = sum(row.unit_cost is not None for row in rows) == 1
    for at, row in enumerate(rows):
        is_total = row.quantity == 1 and (re.fullmatch(TOTAL, fold(row.name)) or has(_SUMS, row.name) or not row.name)
        if row.unit_cost is None or has(_SHARES_OF_THE_TOTAL, row.name):
            quote.left_out.append(title := row.name)
        elif is_total and not is_one_sum and not has(_TAXES, row.name):
            quote.left_out.append(title := row.name)
            if row.per == "item" and not has(_DISCOUNTS, row.name):
                quote.stated_total, title = row.amount, ""
                quote.ends.append(len(quote.lines))
        else:
            row.unit_cost = -abs(row.unit_cost) if has(_DISCOUNTS, row.name) else row.unit_cost
            options += [row] if has(_OPTIONS, f"{title} {row.name}") and not has(_TAXES, row.name) else []
            row.is_doubtful |= row in options or _is_a_sum(row, quote.lines[::-1]) or _is_a_sum(row, rows[at + 1 :])
            quote.lines.append(row)
    for line in quote.lines[quote.ends[-1] :] if quote.stated_total is not None else []:
        line.is_doubtful |= not has(f"{_TAXES}|{_DISCOUNTS}", line.name)

    above = quote.lines[: quote.ends[-1]]
    doubts = [line for line in above if line.is_doubtful][:_MOST_DOUBTS]
    tries = [some for count in range(len(doubts) + 1) for some in combinations(doubts, count)]
    extra = next((some for some in tries if not quote.gap(some)), None)
    for line in quote.lines:
        if line in above and extra is not None:
            line.is_doubtful = line in extra or line in options
            line.is_counted = line not in extra
        elif line.is_doubtful:
            line.is_counted = False if line in options else None
    return quote
