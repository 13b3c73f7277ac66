"""A chart of days as strips of coloured half hours, and its SVG."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from itertools import groupby

from django.utils.safestring import SafeString, mark_safe

from pvproject.charts.model import Chart
from pvproject.charts.svg import box, text

WIDTH, LEFT, HOUR, STRIP, LINE = 440, 92, 14, 22, 16
LETTER = 6.2  # the width of one
MARK_COLOUR = "#16283f"
MAX_KEYS = 16
LONGEST_KEY = 62


@dataclass(frozen=True)
class Shade:
    label: str
    short_label: str  # written on the strip where it fits
    colour: str  # #rrggbb


@dataclass(frozen=True)
class Strip:
    heading: str  # shared by neighbours
    label: str
    shades: Sequence[int]  # for each half hour
    is_marked: Sequence[bool]  # for each half hour


@dataclass(frozen=True, kw_only=True)
class Timetable(Chart):
    """It has no series, and a workbook leaves it out."""

    shades: Sequence[Shade]
    strips: Sequence[Strip]
    mark_label: str


def timetable_svg(table: Timetable, title: str) -> SafeString:
    parts, y = [], 0
    for heading, strips in groupby(table.strips, lambda strip: strip.heading):
        y += LINE
        parts.append(f'<text x="6" y="{y}" font-weight="600">{escape(heading)}</text>')
        y += 5
        for strip in strips:
            parts += _strip(strip, table.shades, y)
            y += STRIP
    parts += [text(LEFT + HOUR * hour, y + 11, str(hour)) for hour in range(0, 25, 3)]
    y += LINE + 4
    keys = [(shade.colour, 10, shade.label) for shade in table.shades[:MAX_KEYS]]
    if any(any(strip.is_marked) for strip in table.strips):
        keys.append((MARK_COLOUR, 3, table.mark_label))
    for colour, height, label in keys:
        parts += [box(6, y + 7 - height / 2, 14, height, colour), text(26, y + 11, label[:LONGEST_KEY], "start")]
        y += LINE
    opening = f'<svg viewBox="0 0 {WIDTH} {y + 4}" class="timetable" role="img" aria-label="{escape(title)}">'
    return mark_safe(f"{opening}{''.join(parts)}</svg>")


def _strip(strip: Strip, shades: Sequence[Shade], y: int) -> list[str]:
    parts = [text(LEFT - 6, y + 14, strip.label, "end")]
    for number, start, end in runs_of(strip.shades):
        shade, x, width = shades[number], LEFT + HOUR * start, HOUR * (end - start)
        parts.append(box(x, y, width - 1, STRIP - 2, shade.colour, f"{clock(start)}–{clock(end)} {shade.label}"))
        if LETTER * len(shade.short_label) < width - 1:
            parts.append(f'<g class="on-shade">{text(x + width / 2, y + 13, shade.short_label)}</g>')
    for is_marked, start, end in runs_of(strip.is_marked):
        if is_marked:
            parts.append(box(LEFT + HOUR * start, y + STRIP - 5, HOUR * (end - start) - 1, 3, MARK_COLOUR))
    return parts


def clock(hour: float) -> str:
    return f"{int(hour):02}:{60 * (hour % 1):02.0f}"


def runs_of(halves: Sequence[int]) -> list[tuple[int, float, float]]:
    """Each value, with the hours at which it starts and ends."""
    runs = [(value, list(run)) for value, run in groupby(range(48), halves.__getitem__)]
    return [(value, run[0] / 2, (run[-1] + 1) / 2) for value, run in runs]
