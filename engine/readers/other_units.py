"""A figure typed in another unit of its cell's dimension: “10 MW” for kWp, “2 L/s” for m³/h, “90/MWh” for a price."""

import re
from dataclasses import dataclass

from engine.readers.numbers import tidy
from engine.readers.typed_units import PER, word

# Each spelling's size in the first unit of its dimension.
_FOOT_M, _US_GALLON_L = 0.3048, 3.785411784
_DIMENSIONS: list[dict[str, float]] = [
    {"(?-i:mW)": 1e-3, "w[pc]?|watts?|va": 1, "kw[pc]?|kilowatts?|kva": 1e3, "mw[pc]?|megawatts?|mva": 1e6,
     "gw[pc]?": 1e9, "hp": 745.6999, "cv|ps|ch": 735.49875},
    {"wh": 1, "kwh": 1e3, "mwh": 1e6, "gwh": 1e9, "mj": 1e3 / 3.6, "gj": 1e6 / 3.6},
    {word("m"): 1, "mm": 1e-3, "cm": 0.01, word("km"): 1e3, 'in|inch(?:es)?|"': 0.0254, "ft|feet|foot": _FOOT_M,
     "mi|miles?": 1609.344},
    # A pressure, as the head of water that it stands for.
    {"m|m\\.?c\\.?[ae]": 1, "bars?": 10.197, "kpa": 0.10197, "psi": 0.70307, "kgf?/cm[²2]": 10},
    {"m[²2]|sq\\.? ?m": 1, "ha|hectares?": 1e4, "km[²2]": 1e6, "ft[²2]|sq\\.? ?ft": _FOOT_M**2,
     "acres?": 43_560 * _FOOT_M**2},
    {word("L"): 1, "m[³3]|kl": 1e3, "(?:us )?gal(?:lons?)?": _US_GALLON_L, "(?:imp|uk) gal(?:lons?)?": 4.54609},
    {word("h"): 1, "s|secs?|seconds?": 1 / 3600, "mins?|minutes?": 1 / 60, word("d"): 24, "wk|weeks?": 168,
     word("month"): 730, word("yr"): 8760},
    {"kg": 1, "g": 1e-3, word("t"): 1e3, "lbs?": 0.45359237},
    {"ah": 1, "mah": 1e-3},
    {word("V"): 1, "kv": 1e3},
    {"(?-i:A)|amps?": 1, "ma": 1e-3},
]  # fmt: skip
_SHORT_FORMS = {"gpm": "gal/min", "gph": "gal/h", "lpm": "L/min", "lps": "L/s", "lph": "L/h", "mph": "mi/h"}
_HUNDREDTHS = "c|ct|¢|cents?|p|pence"
_AFTER_FIGURE = r"(?<=[\d)]) ?"


@dataclass(frozen=True)
class OtherUnit:
    figure: str  # the text without that unit
    unit: str  # as it was typed
    factor: float  # to the cell's unit
    offset: float = 0.0
    apparent: int = 0  # the power of the power factor that is still to be applied: 1 for kVA typed as kW


def in_other_unit(text: str, unit: str) -> OtherUnit | None:
    """`unit` is the cell's, as for `without_unit`. None unless the text has another of the same dimension."""
    whole = text = tidy(text)
    if not text.strip("0123456789.,- "):
        return None
    first, *divisors = unit.split("/")
    if unit == "°C" and (found := re.search(rf"{_AFTER_FIGURE}(?:° ?|deg ?)?f$", text, re.IGNORECASE)):
        return OtherUnit(text[: found.start()], "°F", 5 / 9, -32 * 5 / 9)
    if first in ("", "%", "°C", "C"):  # rates compound, so they cannot simply be scaled
        return None
    for short, full in _SHORT_FORMS.items():
        text = re.sub(rf"{_AFTER_FIGURE}{short}$", f" {full}", text, flags=re.IGNORECASE)
    factor, apparent = 1.0, 0
    parts = [(name, rf"(?<=\S) ?{PER} ?", -1) for name in reversed(divisors)] + [(first, _AFTER_FIGURE, 1)]
    for own, before, power in parts:
        if ending := _ending(text, own, before):
            text, name, ratio = ending
            factor *= ratio**power
            apparent += power * (_is_apparent(name) - _is_apparent(own))
    is_price = unit == "{currency}/kWh"
    if is_price and (found := re.search(rf"{_AFTER_FIGURE}(?:{_HUNDREDTHS})$", text)):
        text, factor = text[: found.start()], factor / 100
    if factor == 1 and not apparent:
        return (
            OtherUnit(text, "", 1.0) if text != whole and (first.endswith(("W", "Wp", "VA")) or unit == "m") else None
        )
    return OtherUnit(text, whole.removeprefix(text).strip(), factor, apparent=apparent)


def unit_named(text: str) -> str | None:
    """The known unit, of any dimension, that follows a figure and ends the text."""
    known = "|".join(names for sizes in _DIMENSIONS for names in sizes)
    found = re.search(rf"{_AFTER_FIGURE}((?:{known})(?: ?{PER} ?(?:{known})){{0,2}})$", text, re.IGNORECASE)
    return found[1] if found else None


def _is_apparent(name: str) -> bool:
    return name.lower().endswith("va")


def _ending(text: str, own: str, before: str) -> tuple[str, str, float] | None:
    """The text without the unit that it ends in, that unit, and its size in the cell's own."""
    for sizes in _DIMENSIONS if own != "A" else _DIMENSIONS[-1:]:  # “a” is also a year
        own_size = next((size for names, size in sizes.items() if re.fullmatch(names, own, re.IGNORECASE)), None)
        for names, size in sizes.items():
            if own_size and (found := re.search(rf"{before}({names})\.?$", text, re.IGNORECASE)):
                return text[: found.start()], found[1], size / own_size
    return None
