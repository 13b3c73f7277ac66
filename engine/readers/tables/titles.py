"""What the lines above a table state: a position, a size, the unit of a column."""

import re

from engine.readers.angles import COMPASS_WORD, in_hemisphere, read_angle, side_of_o
from engine.readers.numbers import tidy
from engine.readers.tables.cells import figure, fold, is_number
from engine.readers.tables.table import Rows

Site = tuple[float | None, float | None]  # latitude and longitude

_MAX_ROWS = 200
_BRACKETS = r"(?: *[(\[][^)\]]*[)\]])*"
_SIDE = rf"(?:[ _]*(?:°|deg\w*\.?)?[ _]*(?:[NSEWO]|{COMPASS_WORD}|dd)?(?![a-z]))"


def _lines(rows: Rows) -> list[str]:
    """Each row as text. A row of names over a row of values becomes a line for each pair."""
    top, lines = list(rows[:_MAX_ROWS]), []
    for row, below in zip(top, [*top[1:], []], strict=False):
        if sum(map(bool, row)) > 1 and not any(re.search(r"\d", text) for text in row[:8]):
            lines += [f"{name}: {value}" for name, value in zip(row, below, strict=False) if is_number(value)]
        # A comma separator may have split a figure's own decimal comma.
        lines.append(re.sub(r"(?<![.,\d])(\d+)\t(\d+)\b", r"\1,\2", "\t".join(row)))
    return [tidy(line) for line in lines]


def stated(rows: Rows, label: str) -> float | None:
    """The figure after a label such as “DC System Size (kW):”: in the same cell, the next or the one below."""
    pattern = re.compile(rf"\b(?:{label})\b{_BRACKETS}[ :=]*([-+]?\d+(?:[.,]\d+)?)", re.IGNORECASE)
    found = next(filter(None, map(pattern.search, _lines(rows))), None)
    return figure(found[1], found[0]) if found else None


def _angle(lines: list[str], label: str, letters: str) -> float | None:
    """Its side may be named in the label, as in “Lat (deg S)”, or before or after the figure."""
    letter = rf"(?:[{letters}]|(?-i:O))"
    value = rf"(?:{letter} ?)?[-+]?\d[\d.,°'′\"]*(?:(?<=[°'′]) \d[\d.,]*['′\"]+)*"
    after = rf"(?: ?({letter}|{COMPASS_WORD})\b)?"
    pattern = re.compile(rf"\b((?:{label})\.?{_SIDE}{_BRACKETS})[ :=]*({value}){after}", re.IGNORECASE)
    found = next(filter(None, map(pattern.search, lines)), None)
    if not found:
        return None
    text, o_side = found[2].rstrip(".,"), side_of_o(found[1])
    angle = figure(text, found[0]) if re.fullmatch(r"[-\d.,]+", text) else read_angle(text, letters, o_side)
    return None if angle is None else in_hemisphere(angle, found[3] or found[1], letters, o_side)


def stated_site(rows: Rows) -> Site:
    lines = _lines(rows)
    latitude = _angle(lines, "latitudine|latitude?|lat|breitengrad", "NS")
    return latitude, _angle(lines, "longitudine|longitude?|long?|lng|längengrad", "EW")


def description(rows: Rows, heading: str) -> str:
    """The line of a legend that explains a heading, such as “#GHI - Global horizontal irradiance [W/m2]”."""
    pattern = re.compile(rf"(?:\d+ )?{re.escape(fold(heading))} ")
    lines = (" ".join(row) for row in rows[:_MAX_ROWS])
    return next((line for line in lines if heading and pattern.match(fold(line))), "")
