"""A maker's table of a pump's flow against head and power: a row for each point, or a grid."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.arrays import Array
from engine.messages import Message
from engine.readers.choices import Choices, NeedsChoice, Notes, Reading, Unrecognised
from engine.readers.files.documents import Document, read_first
from engine.readers.numbers import ReadError
from engine.readers.tables.cells import has, is_blank, is_number, short
from engine.readers.tables.lists import TITLE_ROWS, Listed, header_row, is_figure, listed_under
from engine.readers.tables.matcher import Match, Role, match
from engine.readers.tables.table import Rows
from engine.readers.tables.units import Unit, figure_and_unit, symbol_in, unit_key
from engine.study.types.fields import MAX_ROWS
from engine.water.pipes import KWH_PER_M3_M

_BEST_EFFICIENCY = (0.05, 0.9)  # beyond these, a unit must be wrong
_FIGURE_AT = re.compile(r"(?<![\w.,])\d[\d.,]* ?(?:k?W|m|ft|bar|psi)(?![\w/])")
_MOST = (3000, 1e5, 1e6)  # of head, power and flow
_NOT_A_TABLE = Message("not_a_pump_table")
_NOT_INPUT = r"shaft|hydraul|p2\b|welle|arbre|eje\b|eixo|output|array|pv\b|panel|solar|generator|factor"


def _units(*units: tuple[str, float, str]) -> dict[str, Unit]:
    return {label: Unit(label, factor, tuple(symbols.split("|"))) for label, factor, symbols in units}


FLOW = Role(
    "flow",
    Message("label_flow"),
    r"flow|discharge(?! head)|capacity|debit|caudal|vazao|portata|fordermenge|forderstrom|durchfluss|q\b|подача|расход",
    _units(
        ("m³/h", 1, "m3/h"),
        ("L/min", 0.06, "l/min"),
        ("L/s", 3.6, "l/s"),
        ("L/h", 0.001, "l/h"),
        ("m³/min", 60, "m3/min"),
        ("m³/s", 3600, "m3/s"),
        ("Imperial gal/min", 0.272765, "igal/min"),
        ("US gal/min", 0.227125, "gal/min"),
        ("US gal/h", 0.00378541, "gal/h"),
    ),
    known_by="unit",
    is_required=True,
)
HEAD = Role(
    "head",
    Message("label_head"),
    r"head|tdh|lift|hmt|hauteur|altura|prevalenza|forderhohe|press|presion|druck|напор|^h\b",
    _units(
        ("m", 1, "m"), ("ft", 0.3048, "ft"), ("bar", 10.197, "bar"), ("kPa", 0.10197, "kpa"), ("psi", 0.70307, "psi")
    ),
    against="npsh|cable|pipe|length|diam|loss|suction",
    avoid="max|shut|static",
    known_by="unit",
    is_required=True,
)
POWER = Role(
    "power",
    Message("label_electric_input"),
    r"power|watt|input|puissance|potenc?[iz]a|\w*leistung|p1?\b|мощн",
    _units(("kW", 1, "kw"), ("W", 0.001, "w")),
    against=_NOT_INPUT,
    prefer=(r"input|p1\b|electr|absor",),
    avoid="rated|nominal|max",
    known_by="unit",
)
ROLES = [
    FLOW,
    HEAD,
    Role("voltage", Message("label_voltage"), r"volt|tens[ia]|spannung|^u\b", _units(("V", 1, "v|")), known_by="unit"),
    Role(
        "current",
        Message("label_current"),
        r"current|amp|courant|corr\w*nte|strom|^i\b",
        _units(("A", 1, "a|")),
        known_by="unit",
    ),
    POWER,
    Role(
        "speed",
        Message("label_speed"),
        r"freq|hz\b|speed|rpm|vitesse|veloci|drehzahl",
        holds="anything",
        settle=lambda all: all[:1],
    ),
]


@dataclass(frozen=True, kw_only=True)
class PumpTable(Reading):
    source: Message
    rows: list[dict[str, Any]]  # for `pump.curve`

    def to_dict(self) -> dict[str, Any]:
        return {"curve": self.rows, "source": str(self.source), "warnings": self.warnings_in_english}


def read_pump_table(data: bytes, choices: Choices | None = None) -> PumpTable:
    """`choices` corrects the `options` of an earlier reading, by name. An unusable file raises ReadError."""
    return read_first(data, choices, _read)


def has_pump_header(table: Rows) -> bool:
    return _grid(table) is not None or (len(table[0]) > 1 and header_row(table, ROLES) is not None)


def _quantity(symbol: str) -> Role | None:
    return next((role for role in (HEAD, POWER, FLOW) if unit_key(role.dimension or {}, symbol)), None)


def _tops(row: list[str], above: list[str]) -> dict[int, str]:
    """The figures that head a grid's columns, with their unit: “500 W”, “Flow at 500 W”, or 500 under “Power (W)”."""
    if len(above) > 2 and not any(above[2:]) and not is_figure(row[0]) and all(map(is_number, row[1:])):
        return {at: f"{text} {symbol_in(above[1])}" for at, text in enumerate(row) if at}
    found = {at: text if figure_and_unit(text)[1] else _FIGURE_AT.search(text) for at, text in enumerate(row)}
    tops = {at: top if isinstance(top, str) else top[0] for at, top in found.items() if top}
    return {} if any(is_figure(text) for at, text in enumerate(row) if at not in tops) else tops


def _grid(table: Rows) -> tuple[int, dict[int, str]] | None:
    """A grid's top row, which has a corner of words and several figures of one quantity, and those figures."""
    rows = list(table[:TITLE_ROWS])
    for at, row in enumerate(rows):
        tops = _tops(row, rows[at - 1] if at else [])
        quantities = {role and role.name for role in (_quantity(figure_and_unit(top)[1]) for top in tops.values())}
        if 1 < len(tops) < len(row) and len(quantities) == 1 and None not in quantities:
            return at, tops
    return None


def _as_list(grid: Listed, tops: dict[int, str]) -> Listed:
    """A row for each cell. The top gives one quantity, the side a second, and the cells the third."""
    across = _quantity(figure_and_unit(next(iter(tops.values())))[1]) or POWER
    down = HEAD if across is POWER else POWER
    rest = [at for at in range(len(grid.header)) if at not in tops]
    side_at = next((at for at in rest if has(down.words, grid.header[at])), rest[0])
    # The corner, a column's heading and the title may each name two units.
    pieces = re.split(r"[,;:()\[\]\\]| / ", f"{grid.header[side_at]}, {grid.header[min(tops)]}, {grid.title}")

    def heading(role: Role) -> str:
        key = next(filter(None, (unit_key(role.dimension or {}, symbol_in(piece)) for piece in pieces)), None)
        return f"{role.name.title()} ({key})" if key else role.name.title()

    header = [heading(down), across.name.title(), heading(HEAD if across is FLOW else FLOW)]
    rows = [[row[side_at], top, row[at]] for at, top in tops.items() for row in grid.rows if not is_blank(row[at])]
    return Listed("", header, rows)


def _listed(table: Rows, notes: Notes) -> Listed:
    at, tops = _grid(table) or (header_row(table, ROLES), {})
    if at is None:
        raise Unrecognised(_NOT_A_TABLE)
    if len(table) > at + 2 * MAX_ROWS:
        raise ReadError(Message("too_many_points", most=MAX_ROWS))
    listed = listed_under(table, at)
    kept = [row for row in listed.rows if sum(map(is_figure, row)) > 1 or is_figure(row[0])]
    if skipped := [row for row in listed.rows if row not in kept]:
        notes.warn(Message("lines_left_out", count=len(skipped), line=short(" ".join(skipped[0]))))
    listed = Listed(listed.title, listed.header, kept)
    return _as_list(listed, tops) if tops else listed


def _points(found: Match, notes: Notes) -> tuple[Array, list[str]]:
    """Head, power and flow for each row, and its name."""
    has_nameplate = "voltage" in found and "current" in found
    if "power" not in found and not has_nameplate:
        raise NeedsChoice(Message("pump_input_needed"))
    mark = found.mark(notes)
    head_m, power_kw, flow_m3_h, volts = (found.figures(role, mark) for role in ("head", "power", "flow", "voltage"))
    if has_nameplate and np.isnan(power_kw).any():
        notes.warn(Message("power_from_current"))
        power_kw = np.where(np.isnan(power_kw), volts * found.figures("current", mark) / 1000, power_kw)
    speeds = found.texts("speed")
    names = [short(speed) if np.isnan(value) else f"{value:g} V" for value, speed in zip(volts, speeds, strict=True)]
    return np.column_stack([head_m, power_kw, flow_m3_h]), names


def _check(points: Array, notes: Notes) -> None:
    if len(points) > MAX_ROWS:
        raise ReadError(Message("too_many_points", most=MAX_ROWS))
    for role, most, values in zip((HEAD, POWER, FLOW), _MOST, points.T, strict=True):
        if values.min() < 0 or values.max() > most:
            raise NeedsChoice(Message("figure_impossible", label=role.label))
    head_m, power_kw, flow_m3_h = points.T
    best = float(np.max(KWH_PER_M3_M * head_m * flow_m3_h / power_kw))
    if not _BEST_EFFICIENCY[0] <= best <= _BEST_EFFICIENCY[1]:
        raise NeedsChoice(Message("efficiency_impossible", efficiency=best))


def _read(document: Document, notes: Notes) -> PumpTable:
    listed = _listed(document.table(), notes)
    if not listed.rows:
        raise Unrecognised(_NOT_A_TABLE)
    found = match(ROLES, listed.header, listed.rows, notes)
    found.name_unused(notes)
    points, names = _points(found, notes)
    is_whole = ~np.isnan(points).any(axis=1) & (points[:, 1] != 0)
    if not is_whole.any():
        raise ReadError(Message("no_whole_point"))
    if not is_whole.all():
        notes.warn(Message("points_left_out", count=np.count_nonzero(~is_whole)))
    _check(points[is_whole], notes)
    rows = [
        {"name": name, "head_m": _tidy(head_m), "power_kw": _tidy(power_kw), "flow_m3_h": _tidy(flow_m3_h)}
        for name, (head_m, power_kw, flow_m3_h), is_kept in zip(names, points, is_whole, strict=True)
        if is_kept
    ]
    source = Message("source_pump_table", count=len(rows)) if len(rows) > 1 else Message("source_pump_point")
    return PumpTable(source=source, rows=rows)


def _tidy(value: float) -> float:
    """Without the tail that converting a unit leaves."""
    return float(f"{value:.5g}")
