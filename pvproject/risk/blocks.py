"""The tables and charts of the risk analysis."""

from collections.abc import Callable

from django.utils.translation import gettext as _

from pvproject.charts.model import Chart, Series
from pvproject.number_format import digits_for, with_percent_sign
from pvproject.risk.indicator import INDICATORS, input_name, unit_of
from pvproject.sheets.declaring.layout import Output
from pvproject.sheets.declaring.lines import Cell, Line, Table
from pvproject.sheets.declaring.state import State
from pvproject.sheets.declaring.tables import align_digits


def _indicator(state: State) -> Output:
    return Output("", INDICATORS[state.study.risk_indicator], unit_of(state.study))


def _signed_percent(change: float, state: State) -> str:
    sign = "+" if change > 0 else ""
    return sign + with_percent_sign(state.numbers.exact(round(100 * change, 2)))


def two_way(name: str) -> Callable[[State, Table], None]:
    def fill(state: State, table: Table) -> None:
        risk, indicator = state.results["risk"], _indicator(state)
        if not (results := risk["tables"].get(name)):
            return
        steps = [_signed_percent(change, state) for change in risk["changes"]]
        words = _("no IRR") if indicator.scale > 1 else _("never")
        table.own_title = _("{down} (down) and {across} (across): {result}, {unit}").format(
            down=table.block.title,
            across=input_name(risk["across"], state.study),
            result=indicator.label,
            unit=state.unit(indicator),
        )
        table.columns = [Output("", step) for step in steps]
        for row, (step, values, misses) in enumerate(zip(steps, results["values"], results["misses"], strict=True)):
            cells: list[Cell | None] = [
                Cell(
                    indicator,
                    f"risk.tables.{name}.values.{row}.{column}",
                    value,
                    note=words if value is None else "",
                    tone="bad" if miss else "good",
                )
                for column, (value, miss) in enumerate(zip(values, misses, strict=True))
            ]
            table.lines.append(Line(step, cells))
        align_digits(table)

    return fill


def tornado(state: State) -> Chart:
    risk, indicator = state.results["risk"], _indicator(state)
    base, bars = risk["base"], risk["tornado"] if risk["base"] is not None else []
    one_sided = _("{input} (no result at one end)")
    names = [str(input_name(bar["input"], state.study)) for bar in bars]
    labels = [
        one_sided.format(input=name) if None in bar.values() else name for name, bar in zip(names, bars, strict=True)
    ]
    series = [
        Series(label, [0 if bar[end] is None else (bar[end] - base) * indicator.scale for bar in bars], colour)
        for end, label, colour in (("low", _("Input low"), "blue"), ("high", _("Input high"), "sun"))
    ]
    return Chart(f"{indicator.label}, {state.unit(indicator)}", labels, series, pivot=(base or 0) * indicator.scale)


def histogram(state: State) -> Chart:
    bins, indicator = state.value("risk.monte_carlo.histogram"), _indicator(state)
    centres = [centre * indicator.scale for centre in bins["centres"]]
    digits = digits_for(centres[-1] - centres[0] or centres[0]) if centres else 0
    labels = [state.numbers.rounded(centre, digits) for centre in centres]
    title = f"{indicator.label}, {state.unit(indicator)}"
    span = (centres[0], centres[-1]) if centres else None
    return Chart(_("trials"), labels, [Series(_("Trials"), bins["counts"], "slate")], axis_title=title, span=span)


def shares(state: State) -> Chart:
    found = sorted(state.value("risk.monte_carlo.shares").items(), key=lambda pair: -pair[1])
    series = Series(_("Share"), [100 * share for _name, share in found], "slate")
    return Chart("%", [str(input_name(name, state.study)) for name, _share in found], [series], pivot=0)
