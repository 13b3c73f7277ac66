"""The unit that a heading or a cell states, as a symbol such as “kwh”, “m3/h” or “kwh/m2/d”."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from engine.readers.choices import Label
from engine.readers.numbers import tidy
from engine.readers.tables.cells import fold, is_number


@dataclass(frozen=True)
class Unit:
    label: Label
    factor: float  # to the unit that the reader works in
    symbols: tuple[str, ...] = ()  # that stand for it; "" is a column that states none. By default, its own key


Dimension = Mapping[str, Unit]  # the units that a role can have, by the key that a choice names them with

_SIGNS = {
    r"°\s?[Cс]\b|℃": " degc ",
    r"°\s?F\b|℉": " degf ",
    r"°": " deg ",
    r"%": " percent ",
    r"[A-Z]{0,2}[$€£¥₹₦₱₩₪₫฿]": " money ",
    r"/|(?<=[Ww][Hh])_(?=d(?:ay)?\b)": " per ",
}
_MONEY = r"money|usd|eur|euros?|gbp|zar|inr|kes|ngn|brl|aud|cad|nzd|chf|sek|nok|dkk|pln|czk|mxn|php|f?cfa|pence"
# These mean a unit wherever they stand. The first that fits is taken.
_CLEAR = {
    "cents/kwh": r"[pc](?: money)? per kwh|(?:cts?|(?:euro)?cent\w*|pence|[oø]re|snt|rp)(?: money)? (?:per )?kwh",
    "money/mwh": rf"(?:{_MONEY}) (?:per )?mwhe?",
    "money/kwh": rf"(?:{_MONEY}) (?:per )?kwh",
    "kvarh": r"[km]?var ?h|[km]?varh?",
    "kwh": r"\w*kw ?h(?:rs?|s)?|kilowatt ?(?:hour|stund|heure)\w*|квт ?(?:ч|год)|\w*千瓦时",
    "mwh": r"mw ?h|(?:mega|million )watt ?hours?|мвт ?ч",
    "gwh": r"gwh",
    "wh": r"w ?h(?:rs?)?(?= ?m2)|whm2|w ?h(?:rs?)?|watt ?(?:hour|stund)\w*|вт ?ч",
    "kwp": r"kw[pc]",
    "wp": r"w[pc]",
    "kw": r"\w*kw(?:ac|dc|e|el)?|kilowatts?|квт|\w*千瓦",
    "mw": r"mw(?:ac|dc)?|megawatts?|мвт",
    "kvah": r"kva ?h",
    "kva": r"kva",
    "va": r"volt ?amp\w*",
    "w": r"w|wm2|watts?|vatios|вт",
    "mj": r"mj|мдж",
    "gj": r"gj",
    "kj": r"kj",
    "j": r"j(?= (?:hourly|timestep|(?:per )?c?m ?2))|joules?",
    "kcal": r"kcal",
    "cal": r"cal(?= (?:per )?cm)",
    "cal/cm2": r"langleys?|ly",
    "btu": r"(?:k|mm)?btu",
    "therm": r"therms?|ccf|mcf|hcf",
    "igal/min": r"igpm",
    "igal": r"(?:imp\w*|uk) gal\w*",
    "gal/min": r"(?:us)?gpm",
    "gal/h": r"gph",
    "gal": r"gal|gallons?",
    "l/min": r"lpm|l (?:min|mn|per m$)",
    "l/s": r"lps|l s",
    "l/h": r"lph|l h",
    "l/d": r"lpd",
    "m3/h": r"m3h|m3 h|cmh",
    "m3/d": r"m3 (?:d|j|day)",
    "m3": r"[ns]?m ?3|cu m|cubic met\w+|smc",
    "l": r"lit(?:re|er|ro)s?|ltrs?",
    "ft": r"ft|feet",
    "psi": r"psi",
    "kpa": r"kpa",
    "degc": r"deg ?c|celsius",
    "degf": r"deg ?f|fahrenheit",
    "hz": r"hz",
    "rpm": r"rpm",
    "percent": r"percent|pct",
    "money": _MONEY,
    "kg": r"kg|kgco2e?",
    "min": r"(?<!\d )(?:minutes|minutos|minuten|minuti|mins)|(?<=time )min",
}
# These are ordinary words or letters too, so they count only where a unit belongs.
_UNCLEAR = {
    "h": r"h|hrs?|hours?|heures?|horas?|std|stunden|ore|uur|uren",
    "min": r"min|mins|minut\w+",
    "d": r"days|jours|dias|tage|giorni|dagen",
    "m": r"m|met(?:re|er|ro)s|m ?c ?[ae]",
    "mm": r"mm",
    "km": r"km",
    "l": r"l|lt",
    "bar": r"bar",
    "v": r"k?v|volts?|v[ad]c",
    "a": r"m?a|amps?|amperes?",
    "ah": r"m?ah|amp\w* hours?",
    "ton": r"tr|tons?",  # of cooling, in which air conditioners are rated
    "va": r"va",
    "hp": r"b?hp|cv",
    "j": r"j",
    "degc": r"c",
    "degf": r"f",
    "kelvin": r"k|kelvin",
    "deg": r"deg|degrees?",
}
_MAY_END_A_HEADING = r"m|l|v|h|bar|va|deg"
_PER = r"(?:per|a|par|por|pro|al|je|each|в)"
_PERIODS = {
    "s": r"s|sec\w*",
    "min": r"min|mn|minut\w+",
    "h": r"h|hr|hour|hora|heure|stunde|std",
    "d": r"d|day|j|jour|dia|tag|giorno|dag|сутки|день",
    "wk": r"wk|week|sem|semaine|semana|woche|settimana",
    "mo": r"mo|mth|month|mois|mes|monat|mese|maand|месяц",
    "yr": r"y|yr|a|year|annum|an|ano|jahr|anno|jaar|год",
}
_ADJECTIVES = {
    "d": r"daily|today|heute|diari[oa]|journali\w+|quotidien\w*|taglich\w*|tages\w+|giornalier\w|(?:wh|m ?2) d(?: 1)?",
    "wk": r"weekly|semanal|hebdo\w*|wochentlich\w*",
    "mo": r"monthly|mensu[ae]l\w*|mensal|monatlich\w*|mensile",
    "yr": r"yearly|annual|anual|annuel\w*|jahrlich\w*|jahres\w+",
}
_DIVISORS = {
    "m2": r"(?:per |wh? |j )(?:m ?2|sq ?m|square met\w+)|wh?m2",
    "cm2": r"cm ?2",
    "ft2": r"per (?:ft ?2|sq ?ft)",
    "kwp": r"per kw[pc]?",
    "kwh": r"per kwh",
    "mwh": r"per mwh",
    "kva": r"per kva",
}
_WITHOUT_PERIOD = ("kw", "mw", "w", "kva", "va", "kwp", "wp", "money", "percent", "degc", "degf", "kelvin", "m", "ft")
OF_FUEL_OR_WATER = frozenset({"therm", "btu", "m3", "gal", "l"})
_THOUSANDS = re.compile(r"thousand|[(\['’]000s?\b|[x×] ?1[,.]?000 ?(?:[)\]]|$)", re.IGNORECASE)
_THOUSAND_OF = {"wh": "kwh", "kwh": "mwh", "mwh": "gwh", "w": "kw", "kw": "mw", "l": "m3"}
_BRACKETS = re.compile(r"[(\[（]([^()\[\]（）]*)[)\]）]")
_FIGURE_AND_UNIT = re.compile(r"([-+]?[\d.,][\d.,' ]*?) ?((?:[^\W\d]|°).{0,24})")


def _words(text: str) -> str:
    for sign, word in _SIGNS.items():
        text = re.sub(sign, word, text)
    return fold(text)


def _first(patterns: Mapping[str, str], frame: str, words: str) -> str:
    return next((key for key, own in patterns.items() if re.search(frame.format(f"(?:{own})"), words)), "")


def _base(words: str) -> str:
    period = "|".join(_PERIODS.values())
    return (
        _first(_CLEAR, r"(?<!per )\b{}\b", words)
        or _first(_UNCLEAR, r"(?:^|\b(?:in|en|em) ){}(?:$| per | of use)", words)
        or _first(_UNCLEAR, rf"(?<!\d )\b{{}} {_PER} (?:{period})\b", words)
        or _first(_UNCLEAR, rf"(?<!\d)(?<!per) (?=(?:{_MAY_END_A_HEADING})$){{}}$", words)
    )


@lru_cache(maxsize=4096)
def symbol_in(text: str) -> str:
    """Nothing if the text states no unit. “Use per month” states only its period, and gives “/mo”."""
    text = text[:200]
    words = _words(text)
    pieces = [_words(piece) for piece in _BRACKETS.findall(text)]
    if _first(_CLEAR, r"\b{}\b", _words(_BRACKETS.sub(" ", text))):
        pieces = [piece for piece in pieces if piece not in ("a", "c")]  # after a unit, these name a phase
    base = next(filter(None, map(_base, pieces)), "") or _base(words)
    if _THOUSANDS.search(text):
        base = _THOUSAND_OF.get(base, base)
    if "/" in base:
        return base
    divisor = _first(_DIVISORS, r"\b{}\b", words)
    period = _first(_PERIODS, rf"\b{_PER} {{}}\b", words) or _first(_ADJECTIVES, r"\b{}\b", words)
    return "/".join([base, *filter(None, [divisor, "" if base in _WITHOUT_PERIOD else period])])


def symbols_in_title(title: str) -> set[str]:
    """A unit that follows a figure, as in “a 5 kW system”, is that figure's and not the table's."""
    words = re.sub(r"\b(\d+) (?!per\b)\w+", r"\1", _words(title[:5000]))
    return {key for key, pattern in _CLEAR.items() if re.search(rf"(?<!per )\b(?:{pattern})\b", words)}


@lru_cache(maxsize=4096)
def figure_and_unit(cell: str) -> tuple[str, str]:
    """The figure and the symbol of a cell such as “3.6 m³/h”. Any other cell stays whole, with no symbol."""
    found = None if is_number(cell) else _FIGURE_AND_UNIT.fullmatch(tidy(cell))
    if found and is_number(found[1]) and (symbol := symbol_in(found[2])):
        return found[1], symbol
    return cell, ""


def unit_key(dimension: Dimension, symbol: str) -> str | None:
    """None if the symbol is of another dimension. A bare period gives the first unit that has it."""
    for key, unit in dimension.items():
        symbols = unit.symbols or (key,)
        if symbol in symbols or (is_period(symbol) and any(own.endswith(symbol) for own in symbols)):
            return key
    return None


def is_period(symbol: str) -> bool:
    return symbol[:1] == "/" and symbol[1:] in _PERIODS
