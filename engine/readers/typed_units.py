"""A figure typed with its cell's own unit, in symbols or words: “R2.10/kWh”, “8 anos”, “15,8% a.a.”."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from engine.readers.numbers import tidy

# What people write for each ISO code, beyond the signs that any number may carry.
_SYMBOLS = {
    "AED": "Dh|Dhs", "AOA": "Kz", "BDT": "Tk|৳", "BGN": "лв|lv", "BOB": "Bs", "BRL": "reais", "BWP": "P",
    "CDF": "FC", "CHF": "Fr|SFr", "CNY": "元|RMB|yuan", "CRC": "₡", "CZK": "Kč", "DKK": "kr", "DZD": "DA",
    "EGP": "LE", "ETB": "Br|birr", "EUR": "euro|euros", "GHS": "GH₵|₵|GH¢|cedis", "GMD": "D", "GTQ": "Q",
    "HNL": "L", "HTG": "G", "HUF": "Ft", "INR": "rupees", "ISK": "kr", "JOD": "JD", "JPY": "円", "KHR": "៛",
    "KRW": "원", "KZT": "₸", "LAK": "₭", "LSL": "L|M", "MAD": "DH|Dhs", "MGA": "Ar", "MMK": "K|Ks", "MNT": "₮",
    "MWK": "MK|K", "MYR": "RM", "MZN": "MT|MTn", "NAD": "R", "NGN": "N|naira", "NOK": "kr", "PEN": "S/|soles",
    "PGK": "K", "PHP": "P", "PLN": "zł|zl", "PYG": "₲|Gs", "RON": "lei", "RSD": "din", "RUB": "₽|руб",
    "RWF": "FRw|RF", "SAR": "SR", "SEK": "kr", "SLE": "Le", "SZL": "E", "TND": "DT", "TRY": "₺|TL", "UAH": "₴|грн",
    "USD": "dollars", "VES": "Bs", "VND": "đ", "XAF": "FCFA|F CFA|CFA|F", "XOF": "FCFA|F CFA|CFA|F",
    "ZAR": "R|rand", "ZMW": "K|ZK",
}  # fmt: skip
_SIGNS = {
    "USD": "USD", "US$": "USD", "$": "USD", "EUR": "EUR", "€": "EUR", "GBP": "GBP", "£": "GBP", "₹": "INR", "₦": "NGN",
    "₱": "PHP", "₩": "KRW", "₪": "ILS", "₫": "VND", "฿": "THB",
}  # fmt: skip
# The other dollars, pesos and pounds, which are written with the same sign.
_SHARED_SIGNS = {"$": r"..D|ARS|BRL|CLP|COP|CUP|CVE|DOP|MOP|MXN|NIO|TOP|UYU|WST|ZWG|ZWL", "£": r"..P|SDG"}
_YEAR = "y|yrs?|years?|a|ans?|ann[ée]es?|a[nñ]os?|ann[oi]|jahren?|jahr|jaar|jaren|lata?|år|лет|года?|年"
_WORDS = {
    "yr": _YEAR,
    "years": _YEAR,
    "d": "d|days?|j|jours?|d[ií]as?|tag(?:en?)?|giorn[oi]|dag(?:en)?|dni|дн(?:я|ей)|天",
    "h": "h|hrs?|hours?|heures?|horas?|std|stunden?|or[ae]|uur|uren",
    "week": "wk|week|semaine|semana|woche",
    "month": "mo|mth|months?|mois|m[eê]s|mese|monat|maand",
    "km": "km|kilomet(?:er|re|ro)s?",
    "m": "m|met(?:er|re|ro)s?|mètres?",
    "L": "l|lit(?:er|re|ro)s?",
    "t": "t|tonnes?|toneladas?",
    "W": "w|watts?",
    "kW": "kw|kilowatts?",
    "kWp": "kwp|kwc|kw",
    "V": "v|volts?",
    "°": "°|deg|degrees?|degrés?|gra[du]o?s?",
    "°C": "° ?c|°|c|deg ?c|degrees?",
    "m³": "m[³3]",
    "m²": "m[²2]",
    "%": "%|per ?cent|pct|por ci?ento|pour ?cent|prozent",
}
_CLOCK = re.compile(r"(\d\d?)(?: ?[:h] ?([0-5]\d)(?::00| ?min)?)? ?(?:([ap])\.?m\.?)?", re.IGNORECASE)
PER = r"(?:/| (?:per|a|an|par|por|pro|al|ao|im) )"
_YEARLY = rf"(?:{PER} ?(?:{_YEAR})|[ap]\.? ?a|per annum|annual(?:ly)?|yearly|anual|annuel|jährlich)"


def word(unit: str) -> str:
    return f"(?:{_WORDS.get(unit, re.escape(unit))})"


def _without_currency(text: str, currency: str) -> str:
    names = [*([] if re.search(r"[-\d.,]", currency) else [currency]), *_SYMBOLS.get(currency.upper(), "").split("|")]
    if not any(names):
        return text
    symbol = "|".join(re.escape(name) for name in sorted(filter(None, names), key=len, reverse=True))
    text = re.sub(rf"^(?:{symbol}) ?-$", "0", text, flags=re.IGNORECASE)
    text = re.sub(rf"^([-(=]?) ?(?:{symbol})(?:\. | ?)(?=[-\d(])", r"\1", text, flags=re.IGNORECASE)
    # After a figure, K and M are thousands and millions.
    return re.sub(rf"(?:(?<=\d) ?(?![KM]$)|(?<=[\d ][KM]) )(?:{symbol})\.?$", "", text, flags=re.IGNORECASE)


def currency_named(text: str, own: str, others: Iterable[str]) -> str | None:
    """The currency that typed text names: the cell's own, one of these others, or one that a sign stands for."""

    def is_named(name: str) -> bool:
        if re.search(r"[-\d.,]", name):
            return False
        return bool(re.search(rf"(?<![^\W\d]){re.escape(name)}(?![^\W\d])", text, re.IGNORECASE * (len(name) > 1)))

    if not text.strip("0123456789.,- "):
        return None
    if found := next(filter(is_named, (own, *others)), None):
        return found
    sign, own_code = next(filter(is_named, _SIGNS), None), _SIGNS.get(own, own.upper())
    if sign is None:
        return None
    is_known = re.fullmatch("[A-Z]{3}", _SIGNS.get(own, own))  # under a label such as “Rs” any sign may be its own
    is_own = _SIGNS[sign] == own_code or re.fullmatch(_SHARED_SIGNS.get(sign, ""), own_code)
    return own if is_own or not is_known else _SIGNS[sign]


def clock_hours(text: str) -> float | None:
    """Of a text such as 7:30, 2h30 or 5 pm."""
    if not (clock := _CLOCK.fullmatch(text)):
        return None
    hour = int(clock[1]) % 12 + 12 * (clock[3].lower() == "p") if clock[3] else int(clock[1])
    return hour + int(clock[2] or 0) / 60


def without_unit(text: str, unit: str, currency: str) -> str:
    """`unit` is such as “years”, “%/yr” or “{currency}/kWh”. Any other unit stays, and so is refused as no number."""
    first, *divisors = unit.split("/")
    text = tidy(text)
    if divisors == ["yr"] or unit == "%":  # a rate is by the year, whether or not its cell says so
        text = re.sub(rf"(?<=\S) ?{_YEARLY}\.?$", "", text, flags=re.IGNORECASE)
    for divisor in reversed(divisors):
        text = re.sub(rf"(?<=\S) ?{PER} ?{word(divisor)}\.?$", "", text, flags=re.IGNORECASE)
    if first == "{currency}":
        return _without_currency(text, currency)
    if unit == "h" and (hours := clock_hours(text)) is not None:
        return f"{hours:g}"
    if not first:  # a ratio, such as a lender's cover, is written 1.25x
        return re.sub(r"(?<=\d) ?[x×]$", "", text, flags=re.IGNORECASE)
    return re.sub(rf"(?<=\d) ?{word(first)}\.?$", "%" if first == "%" else "", text, flags=re.IGNORECASE)


@dataclass(frozen=True)
class TypedEnergy:
    figure: str
    kwh_per_unit: float
    period: str | None  # d, week, month or yr, if one was typed


_PERIODS = {
    "d": rf"{PER} ?{word('d')}|daily",
    "week": rf"{PER} ?{word('week')}|weekly",
    "month": rf"{PER} ?{word('month')}|monthly",
    "yr": _YEARLY,
}
_KWH_PER_UNIT = {"wh": 0.001, "kwh": 1.0, "mwh": 1000.0, "gwh": 1e6, "mj": 1 / 3.6, "gj": 1000 / 3.6}


def typed_energy(text: str, by_area: bool = False) -> TypedEnergy:
    """Such as “4.5 MWh a year”, in its parts. What is no unit of energy or period stays in the figure."""
    text, period = tidy(text), None
    for name, words in _PERIODS.items():
        if found := re.search(rf"(?<=\S) ?(?:{words})\.?$", text, re.IGNORECASE):
            text, period = text[: found.start()], name
            break
    area = rf"(?: ?/ ?{word('m²')})?" if by_area else ""
    if unit := re.search(rf"(?<=[\d)]) ?([kmg]?wh|[mg]j){area}$", text, re.IGNORECASE):
        return TypedEnergy(text[: unit.start()], _KWH_PER_UNIT[unit[1].lower()], period)
    return TypedEnergy(text, 1.0, period)
