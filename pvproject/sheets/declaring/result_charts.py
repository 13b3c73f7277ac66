"""Charts declared by result key."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from pvproject.charts.model import Chart, Series
from pvproject.phrases import month_names
from pvproject.sheets.declaring.layout import Text, When, always
from pvproject.sheets.declaring.state import State, filled


@dataclass(frozen=True)
class Plot:
    key: str
    label: Text
    colour: str
    when: When = always
    is_line: bool = False


def series_of(state: State, plots: tuple[Plot, ...]) -> list[Series]:
    return [
        Series(str(plot.label), state.value(plot.key), plot.colour, plot.key, plot.is_line)
        for plot in plots
        if plot.when(state.study)
    ]


def by_month(unit: str, *plots: Plot, side_by_side: bool = False) -> Callable[[State], Chart]:
    return lambda state: Chart(filled(unit, state.study), month_names(), series_of(state, plots), side_by_side)


def by_year(unit: str, axis_title: Text, *plots: Plot, is_cash_flow: bool = False) -> Callable[[State], Chart]:
    def draw(state: State) -> Chart:
        years = [str(year) for year in range(state.study.finance.life_years + 1)]
        series, title = series_of(state, plots), f"{axis_title} (0–{years[-1]})"
        return Chart(filled(unit, state.study), years, series, axis_title=title, is_cash_flow=is_cash_flow)

    return draw


def bars(
    state: State, unit: str, name: Text, labels: Mapping[str, Text], colour: str = "slate", is_sideways: bool = False
) -> Chart:
    """One for the result at each key of `labels`."""
    series = Series(str(name), [state.value(key) for key in labels], colour, tuple(labels))
    return Chart(filled(unit, state.study), list(map(str, labels.values())), [series], pivot=0 if is_sideways else None)
