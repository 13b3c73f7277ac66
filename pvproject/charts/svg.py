"""A sheet's charts as SVG, with each value in a hover title."""

import math
from dataclasses import dataclass, replace
from html import escape
from itertools import groupby

from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from pvproject.charts.model import COLOURS, Chart, Series, is_drawable, round_ticks
from pvproject.number_format import HUGE, NumberFormat, short_scale, significant
from pvproject.phrases import labelled

WIDTH, HEIGHT = 540, 210
RIGHT, TOP, ROW = WIDTH - 12, 22, 24
PANEL_HEIGHT = 160  # of each half of a cash flow
LETTER, GAP = 6.5, 8  # the room for a character, and between two labels
THINNEST_BAR = 0.05
AXIS_STEPS = 5
LONGEST_LABEL = 50  # characters beside a sideways bar; more would leave the bars no room


@dataclass(frozen=True)
class Axis:
    """Ticks, mapped to a stretch of the picture."""

    ticks: list[float]
    start: float
    end: float

    def at(self, value: float) -> float:
        return self.start + (self.end - self.start) * (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])

    def label(self, tick: float, numbers: NumberFormat) -> str:
        size = max(map(abs, self.ticks))
        if size >= HUGE:
            return numbers.with_power(tick, 6)
        scale, word = short_scale(size)
        return numbers.exact(tick / scale) + word if tick else "0"

    def widest_label(self, numbers: NumberFormat) -> float:
        return LETTER * max(len(self.label(tick, numbers)) for tick in self.ticks)


def text(x: float, y: float, words: str, anchor: str = "middle") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{escape(words)}</text>'


def box(x: float, y: float, width: float, height: float, colour: str, title: str = "") -> str:
    shape = f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" fill="{colour}"'
    return f"{shape}><title>{escape(title)}</title></rect>" if title else f"{shape}/>"


def svg(chart: Chart, title: str, numbers: NumberFormat) -> SafeString:
    if chart.is_cash_flow:
        parts, height = _cash_flow(chart, numbers), 2 * PANEL_HEIGHT
    elif chart.pivot is None:
        parts, height = _upright(chart, numbers, HEIGHT), HEIGHT
    else:
        parts, height = _sideways(chart, chart.pivot, numbers), ROW * len(chart.labels) + 44
    opening = f'<svg viewBox="0 0 {WIDTH} {height}" role="img" aria-label="{escape(title)}">'
    return mark_safe(f"{opening}{''.join(parts)}</svg>")


def _cash_flow(chart: Chart, numbers: NumberFormat) -> list[str]:
    """The running total above, and below it each later year on a scale of its own."""
    lines = [series for series in chart.series if series.is_line]
    bars = [series for series in chart.series if not series.is_line]
    outlay = numbers.shortened(sum(series.values[0] for series in bars))
    later = [replace(series, values=[0.0, *series.values[1:]]) for series in bars]
    above, below = replace(chart, series=lines, axis_title=""), replace(chart, series=later)
    left = max(_margin(_value_axis(each, PANEL_HEIGHT), numbers) for each in (above, below))
    return [
        *_upright(above, numbers, PANEL_HEIGHT, left),
        f'<g transform="translate(0 {PANEL_HEIGHT})">',
        text(RIGHT, 12, _("Each year, after {amount} in year 0").format(amount=outlay), "end"),
        *_upright(below, numbers, PANEL_HEIGHT, left),
        "</g>",
    ]


def _value_axis(chart: Chart, height: float) -> Axis:
    return Axis(round_ticks(*chart.extent(), AXIS_STEPS), height - (36 if chart.axis_title else 22), TOP)


def _margin(axis: Axis, numbers: NumberFormat) -> float:
    return 14 + axis.widest_label(numbers)


def _fits(x: float, label: str) -> bool:
    """Centred there, it stays within the picture."""
    return LETTER * len(label) / 2 <= min(x, WIDTH - x)


def _upright(chart: Chart, numbers: NumberFormat, height: float, least_left: float = 0) -> list[str]:
    axis = _value_axis(chart, height)
    bottom, left = axis.start, max(_margin(axis, numbers), least_left)
    slot = (RIGHT - left) / max(len(chart.labels), 1)
    parts = [text(6, 12, chart.unit, "start"), text((left + RIGHT) / 2, height - 4, chart.axis_title)]
    for tick in axis.ticks:
        parts.append(box(left, axis.at(tick), RIGHT - left, 1, "#9aa5b4" if tick == 0 else "#edf0f3"))
        parts.append(text(left - 6, axis.at(tick) + 4, axis.label(tick, numbers), "end"))
    every = math.ceil((GAP + LETTER * max(map(len, chart.labels), default=1)) / slot)
    ticks = chart.ticks or dict(list(enumerate(chart.labels))[::every])
    places = {left + slot * (n + 0.5): label for n, label in ticks.items()}
    if chart.span and not chart.ticks:
        places = _round_places(chart.span, left + slot / 2, RIGHT - slot / 2, numbers) or places
    parts += [text(x, bottom + 15, label) for x, label in places.items() if _fits(x, label)]

    for bar in chart.bars():
        top, foot = axis.at(bar.high), axis.at(bar.low)
        if foot - top > THINNEST_BAR:
            parts.append(box(left + slot * bar.left, top, slot * bar.width, foot - top, f"#{COLOURS[bar.colour]}"))
    for series in chart.series:
        if series.is_line:
            points = [f"{left + slot * (n + 0.5):.1f},{axis.at(value):.1f}" for n, value in enumerate(series.values)]
            parts += _lines(points, series)
    for curve in chart.curves:
        for stretch in curve.stretches:
            drawn = " ".join(f"{left + slot * (place + 0.5):.1f},{axis.at(value):.1f}" for place, value in stretch)
            parts.append(_polyline(drawn, curve.colour))
    named = [(labelled(series.label, ""), series.values) for series in chart.series]
    for index, label in enumerate(chart.labels):
        values = (f"{name}{numbers.rounded(each[index])} {chart.unit}" for name, each in named if each[index])
        parts.append(box(left + slot * index, TOP, slot, bottom - TOP, "transparent", "\n".join([label, *values])))
    return parts


def _round_places(span: tuple[float, float], start: float, end: float, numbers: NumberFormat) -> dict[float, str]:
    """The round values within the span, each by where it stands."""
    low, high = span
    if not (is_drawable(low) and is_drawable(high) and low < high):
        return {}
    axis = Axis([low, high], start, end)
    ticks = [significant(tick, 12) for tick in round_ticks(low, high, AXIS_STEPS + 1)]
    return {axis.at(tick): axis.label(tick, numbers) for tick in ticks if low <= tick <= high}


def _lines(points: list[str], series: Series) -> list[str]:
    """One for each stretch between the series' gaps."""
    stretches = groupby(range(len(points)), key=lambda place: place in series.gaps)
    drawn = (" ".join(points[place] for place in places) for is_gap, places in stretches if not is_gap)
    return [_polyline(each, series.colour) for each in drawn]


def _polyline(points: str, colour: str) -> str:
    return f'<polyline points="{points}" fill="none" stroke="#{COLOURS[colour]}" stroke-width="2"/>'


def _shortened(label: str) -> str:
    return label if len(label) <= LONGEST_LABEL else f"{label[: LONGEST_LABEL - 1]}…"


def _spaced_ticks(axis: Axis, numbers: NumberFormat) -> list[float]:
    """As many as have room for their labels side by side, with zero among them."""
    between = (axis.end - axis.start) / (len(axis.ticks) - 1)
    every = math.ceil((GAP + axis.widest_label(numbers)) / between)
    first = axis.ticks.index(0) % every if 0 in axis.ticks else 0
    return axis.ticks[first::every]


def _sideways(chart: Chart, pivot: float, numbers: NumberFormat) -> list[str]:
    left = 16 + 6.2 * min(max(map(len, chart.labels), default=1), LONGEST_LABEL)
    bottom = ROW * len(chart.labels) + 8
    starts = chart.starts or [pivot] * len(chart.labels)
    reach = [pivot, *(start + value for each in chart.series for start, value in zip(starts, each.values, strict=True))]
    axis = Axis(round_ticks(min(reach), max(reach), AXIS_STEPS), left, RIGHT)
    axis = replace(axis, end=RIGHT - axis.widest_label(numbers) / 2)
    parts = [text((left + RIGHT) / 2, bottom + 31, chart.unit)]
    parts += [box(axis.at(tick), 4, 1, bottom - 4, "#edf0f3") for tick in axis.ticks]
    parts += [text(axis.at(tick), bottom + 14, axis.label(tick, numbers)) for tick in _spaced_ticks(axis, numbers)]
    for index, label in enumerate(chart.labels):
        parts.append(f'<g class="name">{text(left - 8, ROW * index + 22, _shortened(label), "end")}</g>')
        for series in sorted(chart.series, key=lambda each: -abs(each.values[index])):
            if index in series.gaps:
                continue
            end = starts[index] + (value := series.values[index])
            start, stop = sorted((axis.at(starts[index]), axis.at(end)))
            title = labelled(
                f"{label}, {series.label}", f"{numbers.rounded(value if chart.starts else end)} {chart.unit}"
            )
            colour = f"#{COLOURS[series.colour_at(index)]}"
            parts.append(box(start, ROW * index + 10, stop - start, ROW - 8, colour, title))
    return [*parts, box(axis.at(pivot), 4, 1, bottom - 4, "#16283f")]
