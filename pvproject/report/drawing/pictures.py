"""A card's pictures as HTML. Places are in percent of the picture, so text keeps one size from a phone to paper."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Any

from django.template import Library
from django.template.loader import render_to_string
from django.utils.html import conditional_escape
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from pvproject.charts.model import Bar, Chart, Interval, round_ticks
from pvproject.report.analysis.flows import Flow
from pvproject.report.analysis.rounding import NEGLIGIBLE, Rounding
from pvproject.report.drawing.flow_diagram import flow_diagram

AXIS_STEPS = 4
UNSEEN_SHARE = 0.002  # of the tallest column: a series that never passes this is left out of the key


@dataclass(frozen=True)
class Table:
    rows: Sequence[Sequence[str]]
    heads: Sequence[str] = ()
    tones: Sequence[Sequence[str]] = ()  # a class for each cell, on a page


Picture = Chart | Interval | Table | list[Flow]
register = Library()


@register.filter
def drawn(picture: Picture, say: Rounding) -> SafeString:
    match picture:
        case Chart():
            return _sideways(picture) if picture.is_sideways else _upright(picture, say)
        case Interval():
            return _interval(picture)
        case Table():
            rows = [_cells(row, tones) for row, tones in zip_longest(picture.rows, picture.tones, fillvalue=())]
            return _html("table", rows=rows, heads=picture.heads)
        case _:
            return flow_diagram(picture)


@register.filter
def in_rows(cards: Sequence[Any]) -> list[list[Any]]:
    """Two abreast, except those that are wide."""
    rows: list[list[Any]] = []
    for card in cards:
        if rows and len(rows[-1]) == 1 and not (card.is_wide or rows[-1][0].is_wide):
            rows[-1].append(card)
        else:
            rows.append([card])
    return rows


def _percent(share: float) -> str:
    return f"{100 * share:.2f}%"


def _html(name: str, **context: Any) -> SafeString:
    return render_to_string(f"report/pictures/{name}.html", context)


def _cells(row: Sequence[str], tones: Sequence[str]) -> SafeString:
    """Not in the template, which is slow over a report's hundreds of cells."""
    label, *texts = map(conditional_escape, row)
    classes = [f' class="{tone}"' if tone else "" for tone in tones[1:]]
    cells = (f"<td{tone}>{text}</td>" for text, tone in zip_longest(texts, classes, fillvalue=""))
    return mark_safe(f'<th scope="row">{label}</th>{"".join(cells)}')


def scale_of(say: Rounding, largest: float, unit: str) -> tuple[float, str]:
    """What to divide an axis by, and its unit then."""
    if unit == "kWh":
        return say.energy_unit(largest)
    for size, words in ((1e9, _("billion {unit}")), (1e6, _("million {unit}")), (1e3, _("thousand {unit}"))):
        if largest >= 5 * size:
            return size, words.format(unit=unit)
    return 1, unit


def without_unseen(chart: Chart) -> Chart:
    least = max(UNSEEN_SHARE * max(abs(value) for each in chart.series for value in each.values), NEGLIGIBLE)
    return replace(chart, series=[each for each in chart.series if max(map(abs, each.values)) > least])


def _upright(chart: Chart, say: Rounding) -> SafeString:
    chart = without_unseen(chart)
    count, (lowest, highest) = len(chart.labels), chart.extent()
    # A small dip below zero gets no whole step of room.
    ticks = [tick for tick in round_ticks(lowest, highest, AXIS_STEPS) if tick >= 1.25 * lowest]
    top, reach = ticks[-1], ticks[-1] - min(ticks[0], lowest)
    scale, unit = scale_of(say, max(top, -ticks[0]), chart.unit)
    labels = chart.ticks or dict(enumerate(chart.labels))
    context: dict[str, Any] = {
        "unit": unit,
        "legend": chart.series if len(chart.series) > 1 else [],
        "ticks": [(_percent((top - tick) / reach), say.number(tick / scale), tick == 0) for tick in ticks],
        "labels": [(_percent((place + 0.5) / count), label) for place, label in labels.items()],
        "bars": mark_safe("".join(_rect(bar, count, top, reach) for bar in chart.bars())),
    }
    if chart.marker:
        share = (chart.marker.place + 0.5) / count
        context["marker"] = {
            "x": _percent(share),
            "zero": _percent(top / reach),
            "text": chart.marker.label,
            "is_late": share > 0.6,
        }
    return _html("columns", **context)


def _rect(bar: Bar, count: int, top: float, reach: float) -> str:
    """Not in the template, which is slow over a report's hundreds of bars. It holds no text of a user's."""
    across = f'x="{_percent(bar.left / count)}" width="{_percent(bar.width / count)}"'
    down = f'y="{_percent((top - bar.high) / reach)}" height="{_percent((bar.high - bar.low) / reach)}"'
    return f'<rect {across} {down} class="{bar.colour}"/>'


def _sideways(chart: Chart) -> SafeString:
    """Each bar has its value in words beside it."""
    rows = []
    for place, label in enumerate(chart.labels):
        scaled_by = [place] if chart.has_scale_per_label else range(len(chart.labels))
        longest = max(each.values[other] for each in chart.series for other in scaled_by)
        bars = [
            {
                "label": each.label,
                "width": _percent(max(each.values[place], 0) / longest if longest > 0 else 0),
                "colour": each.colour_at(place),
                "text": each.texts[place],
            }
            for each in chart.series
        ]
        rows.append((label, bars))
    return _html("bars", title=chart.title, rows=rows, legend=chart.series if len(chart.series) > 1 else [])


def _interval(interval: Interval) -> SafeString:
    low, high, shows_zero = interval.low, interval.high, interval.is_loss_below_zero
    first, last = (min(low, 0), max(high, 0)) if shows_zero else (low, high)

    def place(value: float) -> float:
        return 0.08 + 0.84 * (value - first) / (last - first) if last - first > NEGLIGIBLE else 0.5

    parts = [(low, min(high, 0), "red"), (max(low, 0), high, "green")] if shows_zero else [(low, high, "blue")]
    return _html(
        "range",
        parts=[(_percent(place(a)), _percent(place(b) - place(a)), colour) for a, b, colour in parts if b > a],
        middle=_percent(place(interval.middle)),
        zero=_percent(place(0)) if shows_zero else "",
        title=interval.title,
        middle_text=interval.middle_text,
    )
