"""The skyline: its cells, its picture over the sun's paths, and what a file or PVGIS gave for it."""

from collections.abc import Container, Sequence
from typing import Any

import numpy as np
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from engine.readers import Horizon
from engine.solar import height_rad, sun_path_deg
from pvproject.charts.model import Chart, Curve, Series
from pvproject.charts.svg import svg
from pvproject.phrases import say
from pvproject.projects.document import Document
from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.layout import Figure, Input, Section
from pvproject.sheets.declaring.state import State
from pvproject.sheets.edits.workspace import Workspace
from pvproject.sheets.tools import puts

STEP_DEG = 5
SAME_TERRAIN_DEG = 0.02  # about 2 km
POINTS = [_("N"), _("NE"), _("E"), _("SE"), _("S"), _("SW"), _("W"), _("NW")]
PATHS = [
    (_("Sun in June"), 172, "red"),
    (_("March and September"), 81, "sun"),
    (pgettext_lazy("legend", "December"), 355, "blue"),
]


def skyline_chart(latitude_deg: float, heights_deg: Sequence[float]) -> Chart:
    """As seen by someone who faces the equator."""
    left_deg = 0 if latitude_deg >= 0 else 180
    bearings_deg = (left_deg + np.arange(0, 361, STEP_DEG)) % 360
    heights = np.degrees(height_rad(heights_deg, np.radians(bearings_deg))).round(1).tolist()
    return Chart(
        str(_("degrees above the level")),
        [f"{bearing}°" for bearing in bearings_deg],
        [Series(str(_("Skyline")), heights, "slate")],
        ticks={place: str(POINTS[bearing // 45]) for place, bearing in enumerate(bearings_deg) if bearing % 45 == 0},
        span=(-left_deg, 360 - left_deg),
        curves=[Curve(str(label), _stretches(latitude_deg, day, left_deg), colour) for label, day, colour in PATHS],
    )


def _stretches(latitude_deg: float, day: int, left_deg: float) -> list[list[tuple[float, float]]]:
    """A path breaks where it leaves one side of the picture for the other."""
    bearings_deg, heights_deg = sun_path_deg(latitude_deg, day)
    places = (bearings_deg - left_deg) % 360 / STEP_DEG
    breaks = np.flatnonzero(np.abs(np.diff(places)) > 180 / STEP_DEG) + 1
    points = np.column_stack([places, heights_deg])
    return [[(place, height) for place, height in part.tolist()] for part in np.split(points, breaks) if len(part)]


def _draw(state: State) -> Chart:
    return skyline_chart(state.study.site.latitude_deg, state.study.site.horizon_deg or [0])


has_skyline = when.is_set("site.horizon_deg")
SKYLINE = Section(
    _("Skyline"),
    [
        Input(
            "site.horizon_deg",
            _("Heights, in degrees"),
            hint=_("At equal steps, clockwise from north. Eight are N; NE; E; SE; S; SW; W; NW"),
        ),
        Input(
            "site.climate_counts_terrain",
            _("Hills already in the climate"),
            hint=_("They are in a file from PVGIS, but not in a look-up"),
            choices={True: _("Yes"), False: _("No")},
            is_printed=False,
        ),
        Input(
            "site.terrain_deg",
            _("Of which terrain"),
            hint=_("Its shade is not taken off again"),
            when=when.all_of(when.is_set("site.terrain_deg"), when.is_set("site.climate_counts_terrain")),
        ),
    ],
    when=has_skyline,
    tools="resource/skyline_tools.html",
    manual="roofs#the-skyline",
)
SKYLINE_CHART = Figure(_("The skyline's height"), _draw, when=has_skyline)


def skyline_preview(space: Workspace, horizon: Horizon) -> dict[str, Any]:
    site, shown = space.study().site, space.numbers.rounded
    values: dict[str, Any] = {"site.horizon_deg": horizon.heights_deg}
    notes, warnings = [], []
    if horizon.is_terrain:
        values["site.terrain_deg"] = horizon.heights_deg
        notes.append(_("It has the hills, but no buildings or trees: raise the heights where those stand."))
        if site.climate_counts_terrain:
            notes.append(_("The climate has this shade already, so only what you add will count."))
    pairs = (horizon.latitude_deg, site.latitude_deg), (horizon.longitude_deg, site.longitude_deg)
    if any(abs(its - ours) > SAME_TERRAIN_DEG for its, ours in pairs if its is not None and ours is not None):
        warnings.append(str(_("This skyline is for other coordinates than the site's.")))
    chart = skyline_chart(site.latitude_deg, horizon.heights_deg)
    at_points = np.degrees(height_rad(horizon.heights_deg, np.radians(np.arange(0, 360, 45))))
    return {
        "source": horizon.source,
        "warnings": [*horizon.warnings, *warnings],
        "options": horizon.options,
        "grid": horizon.grid,
        "total": _("The skyline is {height}° at its highest.").format(
            height=space.numbers.rounded(max(horizon.heights_deg))
        ),
        "notes": notes,
        "chart": chart,
        "picture": svg(chart, say(horizon.source, space.numbers), space.numbers),
        "heads": ["", *POINTS],
        "rows": [[_("Height, °"), *(shown(height, 1) for height in at_points.tolist())]],
        "buttons": {_("Use this skyline"): puts(values)},
    }


def terrain_left_behind(old: Document, new: Document, keys_set: Container[str]) -> dict[str, object]:
    """A site that moves leaves PVGIS's terrain behind. A skyline that the user has worked on stays."""
    pairs = [(old[key], new[key]) for key in ("latitude_deg", "longitude_deg")]
    has_moved = any(abs(was - now) > SAME_TERRAIN_DEG for was, now in pairs if was is not None and now is not None)
    if not has_moved or new["terrain_deg"] is None or "site.terrain_deg" in keys_set:
        return {}
    if new["horizon_deg"] == new["terrain_deg"]:
        return {"site.terrain_deg": None, "site.horizon_deg": None}
    return {"site.terrain_deg": None}
