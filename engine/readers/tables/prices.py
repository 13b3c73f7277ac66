"""A price as a quote or a tariff prints it: “9 €/kWc/an”, or “21,46” under “c€/kWh”."""

import re
from dataclasses import dataclass, replace

from engine.readers.numbers import Mark, read_number, tidy
from engine.readers.tables.cells import fold, is_number

CURRENCY = r"(?:[A-Z]{0,3}[$€£¥₹₦₱₩₪₫฿₵]|R[sMp]?\.?|[KTU][Ss]hs?\.?|N|S/|F? ?CFA|USD|EUR|GBP|KES|ZAR|NGN|INR|GHS|BRL)"
_CELL = re.compile(rf"([-(]?) ?({CURRENCY}|[A-Z]{{3}}(?= )|) ?(-?[.,]?\d(?:[\d.,' ]*\d)?)(\D*)")
_PER = r"(?i:/|\b(?:per|par|por|a|al|ao) ) ?"
_SIZES = {"kwh": "kwh", "mwh": "mwh", "kwp": "kw[pc]", "wp": "w[pc]?|watt", "kw": "kw", "kva": "kva"}
# By the times in a year: each period's name, and its adjective.
_PERIODS = {
    365: ("days?|d|jour|j|dia", "daily|diari[oa]|journali"),
    52: ("week|semaine|semana", "weekly|hebdo|semanal"),
    12: ("month|mo|mth|mois|mes", "monthly|mensu[ae]l|mensa[li]"),
    4: ("quarter|trimestre", "quarterly|trimestr"),
    1: ("year|yr|annum|an|ano", "yearly|annual|anua[li]|annuel"),
}
_HUNDREDTHS = re.compile(
    r"(?<![^\W\d])(?:c|cts?|[Cc][eé]nt(?:s|im\w+|avos)?|p|[Pp]ence|[Pp]aise|¢)\.? ?[€$]?(?: ?/| per |\)|$)"
)
_SAYS_NOTHING = re.compile(r"(?i)/[-=]|\b(?:c/u|each|ea|ht|ttc|net|(?:ex|in)cl?\w*\W+\w+|p\.a)\b\.?|\+ ?\w+|[*()]")


@dataclass(frozen=True)
class PriceUnit:
    per: str = ""  # one of the sizes
    times_a_year: int = 0  # 0 if it states no period
    is_in_cents: bool = False

    def __bool__(self) -> bool:
        return bool(self.per or self.times_a_year)


@dataclass(frozen=True)
class Price:
    value: float
    currency: str  # whatever stands beside the figure, such as €, KSh or %
    unit: PriceUnit
    is_per_something: bool  # as it says itself, or its heading does


def _is_in_cents(text: str) -> bool:
    """A lone capital P is a peso or a pula."""
    return bool(_HUNDREDTHS.search(text.lower() if text.isupper() and len(text) > 1 else text))


def price_unit(text: str, by_adjectives: bool = True) -> PriceUnit:
    words = fold(re.sub(_PER, " per ", text))
    sizes = (size for size, names in _SIZES.items() if re.search(rf"\bper (?:{names})\b", words))
    periods = (
        times
        for times, (names, adjectives) in _PERIODS.items()
        if re.search(rf"\bper (?:k\w+ )?(?:{names})\b", words) or (by_adjectives and re.search(adjectives, words))
    )
    return PriceUnit(next(sizes, ""), next(periods, 0), _is_in_cents(text))


def price_parts(cell: str) -> tuple[str, str] | None:
    """The figure and its currency. None if the cell is no price."""
    if not (found := _CELL.fullmatch(tidy(cell)[:80])):
        return None
    sign, before, figure, after = found.groups()
    is_in_cents, after = _is_in_cents(after), re.split(_PER, _SAYS_NOTHING.sub("", after))[0]
    after = "" if price_unit(after) or (is_in_cents and len(after) < 10) else after.strip(" .")
    figure = f"-{figure}" if sign or after == "-" else figure
    currency = before.strip(".") or after.strip("-")
    return (figure, currency) if is_number(figure) and len(after) <= 6 and not (before and after.strip("-")) else None


def read_price(cell: str, heading: str, mark: Mark) -> Price | None:
    """The cell's own unit counts before its heading's."""
    if not (parts := price_parts(cell)):
        return None
    own, headed = price_unit(cell), price_unit(heading)
    unit = own or replace(headed, is_in_cents=own.is_in_cents or headed.is_in_cents)
    value = read_number(parts[0], mark).value / (100 if unit.is_in_cents else 1)
    is_per = re.search(r"(?i)(?:/|\bp[eao]r )\s?[^\W\d]", f"{_SAYS_NOTHING.sub('', cell)} {heading}")
    return Price(value, parts[1], unit, bool(is_per))
