"""What a chart shows, apart from how it is drawn.

`charts/svg.py` draws one on a sheet, `report/drawing/pictures.py` for a client and `workbook/charts.py` in a workbook.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import NamedTuple

from pvproject.languages.units import shown_unit

LARGEST = 1e100  # far beyond any real figure, and far enough below infinity to be added up and scaled
BAR_SHARE = 0.75  # of the room for one label
NOISE = 1e-9


def is_drawable(value: float | None) -> bool:
    return value is not None and abs(value) <= LARGEST


@dataclass(frozen=True)
class Series:
    """A result can be undefined or infinite. Such a value becomes 0 here, and its place is noted in `gaps`."""

    label: str
    values: Sequence[float]
    colour: str  # a name from COLOURS
    # The key of the values, or of each one, so that a workbook's chart can follow its formulas.
    key: str | tuple[str, ...] = ""
    is_line: bool = False
    _: KW_ONLY
    colours: Sequence[str] = ()  # one for each bar, where they differ
    texts: Sequence[str] = ()  # each value in words, for a chart that writes them beside its bars and has no axis
    gaps: frozenset[int] = field(init=False)

    def __post_init__(self) -> None:
        gaps = frozenset(place for place, value in enumerate(self.values) if not is_drawable(value))
        object.__setattr__(self, "gaps", gaps)
        if gaps:
            object.__setattr__(self, "values", [0.0 if n in gaps else value for n, value in enumerate(self.values)])

    def colour_at(self, place: int) -> str:
        return self.colours[place] if self.colours else self.colour


def gains_and_losses(values: Sequence[float]) -> Series:
    return Series("", values, "green", colours=["red" if value < 0 else "green" for value in values])


@dataclass(frozen=True)
class Curve:
    """A line over the bars that need not have one value at each label. Its chart needs a `span`. A workbook's
    chart leaves it out."""

    label: str
    stretches: Sequence[Sequence[tuple[float, float]]]  # of points: the place among the labels, and the value
    colour: str


class Marker(NamedTuple):
    place: float  # counted in labels, from the middle of the first
    label: str


class Bar(NamedTuple):
    """An upright one. Its left edge is counted in labels, from the left of the first."""

    left: float
    width: float
    low: float
    high: float
    colour: str


@dataclass(frozen=True)
class Chart:
    """Lines, and bars that are stacked unless `side_by_side`."""

    unit: str
    labels: Sequence[str]
    series: Sequence[Series]
    side_by_side: bool = False
    axis_title: str = ""
    # Bars that run sideways, each from this value: a tornado chart.
    pivot: float | None = None
    starts: Sequence[float] | None = None  # or each from its own value: a waterfall
    ticks: dict[int, str] | None = None  # labels for the axis, where only some places have one
    span: tuple[float, float] | None = None  # or the first and last of evenly spaced values, for round ticks
    curves: Sequence[Curve] = ()
    # The line adds the bars up, and the first bar is the outlay. Either would dwarf the other bars on one scale.
    is_cash_flow: bool = False
    title: str = ""  # where it shares its heading with another chart
    marker: Marker | None = None
    has_scale_per_label: bool = False  # its labels name quantities in different units

    @property
    def is_sideways(self) -> bool:
        return self.pivot is not None

    @property
    def legend(self) -> list[Series | Curve]:
        return [*self.series, *self.curves]

    def __post_init__(self) -> None:
        """Bars with nowhere to start from cannot be drawn, so the chart is left empty."""
        object.__setattr__(self, "unit", shown_unit(str(self.unit)))
        starts = [*(self.starts or ()), self.pivot or 0]
        if not all(map(is_drawable, starts)):
            empty = [replace(series, values=[]) for series in self.series]
            for name, value in {"labels": [], "series": empty, "pivot": 0, "starts": None}.items():
                object.__setattr__(self, name, value)

    def bars(self) -> Iterator[Bar]:
        """In a stack, gains rise from zero and losses hang below it."""
        drawn = [series for series in self.series if not series.is_line]
        for place in range(len(self.labels)):
            left, top, foot = place + (1 - BAR_SHARE) / 2, 0.0, 0.0
            for number, series in enumerate(drawn):
                value, colour = series.values[place], series.colour_at(place)
                if self.side_by_side:
                    width = BAR_SHARE / len(drawn)
                    yield Bar(left + number * width, width, min(value, 0), max(value, 0), colour)
                elif value > 0:
                    yield Bar(left, BAR_SHARE, top, top + value, colour)
                    top += value
                else:
                    yield Bar(left, BAR_SHARE, foot + value, foot, colour)
                    foot += value

    def extent(self) -> tuple[float, float]:
        """The lowest and highest values that an upright chart reaches, with zero between them."""
        values = [0.0, *(end for bar in self.bars() for end in (bar.low, bar.high))]
        values += [value for series in self.series if series.is_line for value in series.values]
        values += [value for curve in self.curves for stretch in curve.stretches for _place, value in stretch]
        return min(values), max(values)


@dataclass(frozen=True)
class Interval:
    """A likely range, with its middle marked."""

    title: str
    low: float
    middle: float
    high: float
    middle_text: str
    is_loss_below_zero: bool


def round_ticks(low: float, high: float, steps: int) -> list[float]:
    """Round values for an axis, which take in both ends in about this many steps."""
    size = max(abs(low), 1)
    if high - low <= NOISE * size:
        high = low + size
    least_step = (high - low) / steps * (1 - NOISE)
    power = 10.0 ** math.floor(math.log10(least_step))
    step = next(power * each for each in (1, 2, 2.5, 5, 10) if power * each >= least_step)
    return [step * each for each in range(math.floor(low / step + NOISE), math.ceil(high / step - NOISE) + 1)]


COLOURS = {
    "sun": "E8A013",
    "slate": "64748B",
    "red": "C2412D",
    "blue": "1D62C9",
    "green": "2E8555",
    "navy": "16283F",
    "pale": "C9D2DE",
}
