"""What a chart shows, apart from how a page or a workbook draws it."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Series:
    label: str
    values: Sequence[float]
    colour: str  # a name from COLOURS
    # The key of the values, or of each one, so that a workbook's chart can follow its formulas.
    key: str | tuple[str, ...] = ""
    is_line: bool = False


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


COLOURS = {
    "sun": "E8A013",
    "slate": "64748B",
    "red": "C2412D",
    "blue": "1D62C9",
    "green": "2E8555",
    "navy": "16283F",
    "pale": "C9D2DE",
}
