"""The columns of a table of weather, by the hour or by the month, and their units.

Headings state these units loosely or not at all, so the readers judge them by the size of the figures too.
"""

import re
from collections.abc import Mapping
from dataclasses import replace

from engine.arrays import Array
from engine.messages import Message
from engine.readers.choices import Label, NeedsChoice, Notes
from engine.readers.tables.cells import fold, has, within
from engine.readers.tables.columns import Column
from engine.readers.tables.matcher import Match, Role, chosen_unit_of, offer_units, without
from engine.readers.tables.units import symbol_in

HORIZONTAL = r"ghi|glob ?hor|\w*hori[sz]on|orizzont|[gh] ?h\b|allsky sfc sw dwn|горизонт|水平"
# These mean GHI to those who use them: Open-Meteo, MERRA-2, ERA5 and the German weather service.
_USUALLY_GHI = rf"{HORIZONTAL}|short ?wave|swgdn|ssrd|sw ?d(?:own|n)?\b|globalstrahlung|global$"
SUN = (
    r"global|\w*radia|\w*strahlung|\w*straling|insol|rayonn|ensoleill|irragg|solar|solaire|sun\b|psh|hsp|peak sun"
    r"|naslon|promien|isinim|radyas|радиац|инсоляц|\w*辐[射照]|\w*日射"
)
OTHER_PLANE = (
    r"tilt|inclin|geneigt|neigung|poa\b|gti|opt|h i\b|g[bdr]? i\b|in plane|plane of|vertical|glob ?(?:inc|eff)"
)
DIFFUSE = r"dhi|dif|df$|dh$|gd h\b|diffus"
DIRECT = r"dni|bni|bhi|dn$|bn$|gb [nh]\b|dire[ck]t|dire?t[at]|beam|normal\b"
SHARE = r"fraction|ratio|share|kd$"
# Not the sunlight that reaches level ground, or not its mean. A bare kWh is as likely a load or an array's output.
_NOT_SUNLIGHT = (
    r"clear|clrsky|cs\b|extra|etr|toa\b|terrestrial|sunshine|daylight|sonnenschein|duration|duree|uncert|std|source|flag"
    r"|m[ia][nx](?:im\w*)?\b|illum|long ?wave|lw\b|infrared|thermal|net\b|reflect|uv|par$|zenith|azimuth|elev|angle"
    rf"|height|h sun|albedo|pv|yield|produ|output|e ?(?:grid|array)|load|consum|demand|kwp|{OTHER_PLANE}"
)
_ON_AN_AREA = r"(?:k?w ?h?|[km]?j|k?cal|btu|квт ч|мдж) ?(?:per )?(?:c?[mм] ?2|sq|ft)|ly\b|langley"
_TEMP = (
    r"\w*temp(?!o\b|s\b)|t2m|t24|t ?amb|t ?air|air ?t|ta\b|t\b|tt\b|tavg|tmean|tmoy|tmed|tdry|dry ?bulb|suhu|joto"
    r"|sicak|темп|\w*[气気]温|\w*温度|(?:deg ?)?[cf]$|celsius|fahrenheit"
)
_OTHER_TEMP = (
    r"t?m[ia][nx]|high|low|dew|dauw|taupunkt|orvalho|rocio|wet|cell|modul|panel|t?array|earth|ground|soil|water|range"
    r"|design|degree days|apparent|feels|source|uncert|flag"
)
_NEITHER = (
    r"wind|vent|vient|rain|preci|pluie|lluvia|humid|humed|days\b|jours\b|dias\b|tage\b|year$|press|cloud|albedo"
    r"|rh\b|w[sd](?:10m)?\b|int$"
)
# The Wh/m² in one of each. A Btu is on a square foot, and a calorie on a square centimetre.
ENERGIES = {
    "kwh": 1000.0, "mj": 1000 / 3.6, "kj": 1 / 3.6, "j_cm2": 10 / 3.6, "j": 1 / 3600, "kcal": 11_630.0, "cal": 11.63,
    "btu": 3.15459, "wh": 1.0,
}  # fmt: skip
_SCALES = {"degc": "c", "degf": "f", "kelvin": "k"}
_SCALE_LABELS = {"c": "°C", "f": "°F", "k": "K"}


def energy_unit(text: str) -> str:
    """A key of ENERGIES, “w” or “kw” for a power, or nothing."""
    symbol = symbol_in(text)
    base = "j_cm2" if symbol.startswith("j/cm2") else symbol.partition("/")[0]
    return base if base in (*ENERGIES, "w", "kw") else ""


def stated_text(column: Column) -> str:
    """The heading, and any unit in the cells or beside them."""
    own = column.symbols - {symbol_in(column.words)}
    return f"{column.heading} ({min(own)})" if own else column.heading


def is_light(column: Column) -> bool:
    """PVGIS's “(h)” is the horizontal, and peak sun hours are kWh/m²."""
    return all(energy_unit(symbol) or symbol.partition("/")[0] in ("", "h") for symbol in column.symbols)


def _is_temp(column: Column) -> bool:
    return all(symbol.partition("/")[0] in (*_SCALES, "deg", "") for symbol in column.symbols)


def plainest(columns: list[Column]) -> list[Column]:
    """“GHI” rather than “GHI instant” or “GHI P90”: the one whose name the others only add to."""
    names = [fold(re.sub(r"[(\[].*", "", column.heading)) for column in columns]
    return [column for column, name in zip(columns, names, strict=True) if all(name in other for other in names)]


TEMP = Role(
    "temp",
    Message("label_air_temperature"),
    _TEMP,
    against=_OTHER_TEMP,
    prefer=(r"air|amb|dry|t2m|2 ?m\b|out|ext|ar\b",),
    fits=_is_temp,
    settle=plainest,
)
GHI = Role(
    "ghi",
    Message("label_horizontal_irradiation"),
    f"{_USUALLY_GHI}|{SUN}|{_ON_AN_AREA}",
    against=f"{_NOT_SUNLIGHT}|{DIFFUSE}|{DIRECT}",
    avoid=without(_USUALLY_GHI),
    prefer=(HORIZONTAL,),
    fits=is_light,
    settle=plainest,
)
# Where the title says that the table is of sunlight, its only other line of figures is that.
UNNAMED_GHI = replace(GHI, against=f"{GHI.against}|{_NEITHER}|{_TEMP}", known_by="elimination")
DHI = Role("dhi", Message("label_diffuse"), DIFFUSE, against=_NOT_SUNLIGHT, settle=plainest, is_dispensable=True)


def is_doubtful(column: Column, title: str) -> bool:
    """It may be hours of sunshine, or be on the tilted plane that the title names."""
    is_sunshine = has(r"sun h|ensoleill", column.words) and not has("peak", column.words)
    is_tilted = has(f"{OTHER_PLANE}|slope", title) and not has(HORIZONTAL, f"{column.words} {title}")
    return is_tilted or (is_sunshine and not energy_unit(stated_text(column)))


def note_surface(found: Match, title: str, notes: Notes) -> None:
    column = found.column("ghi")
    if "ghi_column" not in notes.choices and not has(_USUALLY_GHI, f"{column.words} {title}"):
        notes.warn(Message("taken_as_horizontal", name=column.name))


def judged_unit(found: Match, name: str, offered: Mapping[str, Label], guess: str | None, notes: Notes) -> str:
    """The user's choice, or else the guess."""
    role, column = found.roles[name], found.column(name)
    unit = chosen_unit_of(role, column, offered, notes) or guess or ""
    offer_units(role, column, unit, offered, notes)
    if not unit:
        raise NeedsChoice(Message("unit_unclear", name=column.name))
    return unit


def temp_c(found: Match, values: Array, legend: str, highest_c: float, notes: Notes) -> Array:
    """Without a stated scale the values are in °C, unless many are above `highest_c`."""
    column, values = found.column("temp"), within(values, -90, 350)
    letter = re.search(r" ([cfk])(?: avg)?$", fold(column.heading))
    symbols = (symbol.partition("/")[0] for symbol in (*column.symbols, symbol_in(legend)))
    guess = stated = next((_SCALES[symbol] for symbol in symbols if symbol in _SCALES), letter[1] if letter else None)
    if not stated and (values > highest_c).mean() <= 0.02:
        guess = "c"
    elif not stated and not (values < 180).any():
        guess = "k"
    scale = judged_unit(found, "temp", _SCALE_LABELS, guess, notes)
    if not stated and scale == guess:
        notes.warn(Message("unit_assumed", name=column.name, unit=_SCALE_LABELS[scale]))
    return {"c": values, "f": (values - 32) / 1.8, "k": values - 273.15}[scale]


def names_irradiation(header: list[str]) -> bool:
    """Whether a heading names irradiation on any plane: a tilted one must be refused, and not pasted as GHI."""
    return any(has(f"{GHI.words}|{OTHER_PLANE}", text) and not has(DIFFUSE, text) for text in header)
