"""A skyline from PVGIS, from two columns of azimuth and height, or from heights alone."""

from dataclasses import dataclass
from itertools import zip_longest

import numpy as np

from engine.arrays import Array
from engine.messages import Message
from engine.readers.angles import compass_point_deg
from engine.readers.choices import Choices, Notes, Reading, Unrecognised
from engine.readers.files.documents import Document, read_first
from engine.readers.numbers import ReadError
from engine.readers.tables.cells import figures, find, has, is_number, short
from engine.readers.tables.columns import is_row_of_units, with_units
from engine.readers.tables.matcher import Role, match
from engine.readers.tables.table import column
from engine.readers.tables.titles import stated_site
from engine.readers.tables.units import Unit
from engine.study.sections.system import MAX_HEIGHTS

MAX_LINES = 4000
_STEPS_DEG = (90, 60, 45, 30, 22.5, 20, 15, 10, 7.5, 5, 3, 2.5, 2, 1)
_WIDEST_GAP_DEG = 90
# “A” and “H” are PVGIS's names, and here are not amperes and hours.
_DEGREES = {"deg": Unit("°", 1, ("deg", "", "a", "h"))}
_AZIMUTH = r"az|acimut|bearing|direc|richtung|compass|orienta|a$"
_HEIGHT = r"elev|height|alt|h hor|h$|\w*hohe|hauteur|masque"
_NEITHER = r"sun|sonne|soleil|distan|rad\b|radian"
_ROLES = [
    Role(
        "azimuth",
        Message("label_azimuth"),
        _AZIMUTH,
        _DEGREES,
        f"{_HEIGHT}|{_NEITHER}",
        holds="anything",
        known_by="elimination",
        is_required=True,
    ),
    Role(
        "height",
        Message("label_height"),
        _HEIGHT,
        _DEGREES,
        f"{_AZIMUTH}|{_NEITHER}",
        known_by="elimination",
        is_required=True,
    ),
]
_ZEROS = {"north": Message("label_zero_is_north"), "south": Message("label_zero_is_south")}
Lines = list[list[str]]


@dataclass(frozen=True)
class Horizon(Reading):
    heights_deg: list[float]  # at equal steps, clockwise from north
    source: Message
    is_terrain: bool = False  # PVGIS's, whose climates already have its shade
    latitude_deg: float | None = None
    longitude_deg: float | None = None


def read_horizon(data: bytes, choices: Choices | None = None) -> Horizon:
    """`choices` corrects the `options` of an earlier reading, by name. An unusable file raises ReadError."""
    return read_first(data, choices, _read)


def _read(document: Document, notes: Notes) -> Horizon:
    table = document.table()
    if len(table) > MAX_LINES:
        raise ReadError(Message("skyline_too_long", most=MAX_LINES))
    lines = _down_the_page([_cells(row) for row in table if any(row)])
    sound = [at for at, line in enumerate(lines) if _is_data(line)]
    if not sound:
        raise Unrecognised(Message("not_a_skyline"))
    start, end = _extent(lines, sound[0], sound[-1])
    header, rows = _header(lines[:start]), _rows(lines[start:end])
    if len(rows[0]) == 1:
        return _heights_alone(header, column(rows, 0), notes)
    if len(header) != len(rows[0]):
        header = ["Azimuth", "Height"] if len(rows[0]) == 2 else [""] * len(rows[0])
    found, is_pvgis = match(_ROLES, header, rows, notes), find(header, "h hor") is not None
    found.name_unused(notes)
    azimuths_deg = _azimuths_deg(found.texts("azimuth"), header, is_pvgis, notes)
    heights_deg = _at_equal_steps(azimuths_deg, _heights_deg(found.texts("height"), notes), notes)
    if is_pvgis:
        return Horizon(heights_deg, Message("source_terrain"), True, *stated_site(lines[:start]))
    return Horizon(heights_deg, Message("source_skyline"))


def _cells(row: list[str]) -> list[str]:
    cells = [text.replace("°", "").strip() for text in row]
    words = " ".join(cells).split()
    is_split_by_spaces = sum(map(bool, cells)) == 1 and all(map(is_number, words))
    return words if is_split_by_spaces and len(words) > 1 else cells


def _is_figure(text: str) -> bool:
    return is_number(text) or compass_point_deg(text, "W") is not None


def _is_data(line: list[str]) -> bool:
    filled = [text for text in line if text]
    return bool(filled) and all(map(_is_figure, filled[:2])) and any(map(is_number, filled[:2]))


def _down_the_page(lines: Lines) -> Lines:
    """One or two long lines are a table on its side."""
    filled = [[text for text in line if text] for line in lines]
    is_across = 0 < len(filled) <= 2 and len(filled[0]) > 3 and all(map(_is_figure, filled[0][1:]))
    if is_across and len(filled[0]) == len(filled[-1]):
        return [list(cells) for cells in zip(*filled, strict=True)]
    return lines


def _extent(lines: Lines, first: int, last: int) -> tuple[int, int]:
    """Where the table starts and ends, between title and legend. A faulty line at either end belongs to it."""

    def belongs(line: list[str]) -> bool:
        return is_number(line[0]) or sum(map(is_number, line)) > 2

    while first > 0 and belongs(lines[first - 1]):
        first -= 1
    while last + 1 < len(lines) and belongs(lines[last + 1]):
        last += 1
    return first, last + 1


def _header(above: Lines) -> list[str]:
    """The headings, joined to any line of units under them."""
    nearest = [[text for text in line if text] for line in above[:-3:-1]]
    header = next((line for line in nearest if any(has(f"{_AZIMUTH}|{_HEIGHT}", text) for text in line)), [])
    has_units = header and header is not nearest[0] and len(header) == len(nearest[0]) and is_row_of_units(nearest[0])
    return with_units(header, nearest[0]) if has_units else header


def _rows(lines: Lines) -> Lines:
    """Without the columns that hold nothing."""
    columns = zip_longest(*(line for line in lines if not line[0].startswith("#")), fillvalue="")
    return [list(row) for row in zip(*filter(any, columns), strict=True)]


def _heights_alone(header: list[str], texts: list[str], notes: Notes) -> Horizon:
    if len(texts) > MAX_HEIGHTS:
        raise ReadError(Message("too_many_heights", most=MAX_HEIGHTS))
    if any(has("azim", text) for text in header):
        raise ReadError(Message("no_heights"))
    heights_deg = _heights_deg(texts, notes)
    if np.isnan(heights_deg).any():
        raise ReadError(Message("heights_missing"))
    notes.warn(Message("heights_at_equal_steps"))
    return Horizon(heights_deg.round(2).tolist(), Message("source_heights"))


def _heights_deg(texts: list[str], notes: Notes) -> Array:
    heights_deg = figures(texts, Message("label_height"))
    if (impossible := np.abs(heights_deg) > 90).any():
        raise ReadError(Message("height_impossible", text=short(texts[impossible.argmax()])))
    if (heights_deg < 0).any():
        notes.warn(Message("heights_below_level"))
    return np.maximum(heights_deg, 0)


def _azimuths_deg(texts: list[str], header: list[str], is_pvgis: bool, notes: Notes) -> Array:
    """Clockwise from north."""
    if not any(map(is_number, texts)):
        # O is Ost in a list that has W for the west, and otherwise ouest or oeste.
        o_side = "E" if any("W" in text.upper() for text in texts) else "W"
        if None not in (points := [compass_point_deg(text, o_side) for text in texts]):
            return np.array(points)
    azimuths_deg = figures(texts, Message("label_azimuth"))
    if np.isnan(azimuths_deg).any():
        raise ReadError(Message("azimuth_missing"))
    if np.abs(azimuths_deg).max() > 360 or np.ptp(azimuths_deg) > 360:
        raise ReadError(Message("azimuths_beyond_circle"))
    if is_pvgis:
        return azimuths_deg + 180
    guess = None if (azimuths_deg < 0).any() else "north"
    if has(r"0 (?:is )?s(?:outh)?\b|from south", " ".join(header)):
        guess = "south"
    zero = notes.choose("zero", Message("label_azimuth_0_is"), _ZEROS, guess, Message("azimuth_zero_unclear"))
    return azimuths_deg + (180 if zero == "south" else 0)


def _at_equal_steps(azimuths_deg: Array, heights_deg: Array, notes: Notes) -> list[float]:
    """At the longest step that meets every point, or else at each degree."""
    is_known = ~np.isnan(heights_deg)
    if not is_known.all():
        notes.warn(Message("azimuths_left_out", count=(~is_known).sum()))
    if is_known.sum() < 2:
        raise ReadError(Message("too_few_heights"))
    order = np.argsort(azimuths_deg[is_known], kind="stable")
    azimuths_deg, heights_deg = azimuths_deg[is_known][order], heights_deg[is_known][order]
    gaps_deg = np.diff(azimuths_deg, append=azimuths_deg[0] + 360)
    if gaps_deg.max() > _WIDEST_GAP_DEG:
        notes.warn(Message("skyline_gap", gap_deg=gaps_deg.max()))
    has_sheer_edge = ((np.diff(azimuths_deg) == 0) & (np.diff(heights_deg) != 0)).any()
    fitting = (step for step in _STEPS_DEG if not has_sheer_edge and not (azimuths_deg % step).any())
    turns = np.concatenate([azimuths_deg + 360 * turn for turn in range(-2, 3)])
    return np.interp(np.arange(0, 360, next(fitting, 1)), turns, np.tile(heights_deg, 5)).round(2).tolist()
