"""The answers of the optimiser and of the run over many years, as tables."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from engine import Study
from engine.common import plain
from engine.model import Model
from engine.search.optimiser import applied
from engine.search.years import Spread, spread, spreads, year_figures
from pvproject.energy.materials import WHY_THEY_DIFFER
from pvproject.number_format import NumberFormat
from pvproject.projects.document import get
from pvproject.sheets import key_figures, when
from pvproject.sheets.charts import Chart, Series
from pvproject.sheets.layout import Output
from pvproject.sheets.state import filled
from pvproject.sheets.svg import svg
from pvproject.sheets.tools import puts

COLUMNS = [
    Output("served_share", _("Demand met"), "%", digits=2, when=when.off_grid_or_pumping),
    key_figures.ARRAY,
    Output("sizes.battery_ah", _("Battery"), "Ah", when=when.battery),
    Output("sizes.battery_kwh", _("Storage"), "kWh", when=when.battery),
    Output("sizes.inverter_kw", _("Inverter"), "kW", when=when.all_of(when.inverter, when.no(when.off_grid))),
    key_figures.GENSET,
    key_figures.TANK,
    Output("fuel", _("Fuel"), "{fuel}/yr", digits=0, when=when.hybrid),
    Output("initial_cost", _("Initial cost"), "{currency}"),
    Output("life_cycle_cost", _("Life-cycle cost"), "{currency}"),
    Output("npv", _("NPV"), "{currency}"),
]
IN_THE_MEDIAN_YEAR = Output("median_share", _("In the median year"), "%", digits=2)
SPREAD = [
    Output("served_share", _("Demand met"), "%", digits=2, when=when.off_grid_or_pumping),
    Output("days_without", _("Days with a shortfall"), "d", digits=0, when=when.off_grid_or_pumping),
    Output("longest_outage_h", _("Longest outage"), "h", digits=0, when=when.off_grid),
    Output("delivered_kwh", _("Delivered by PV"), "kWh", when=when.electric),
    Output("fuel", _("Fuel"), "{fuel}", when=when.hybrid),
    Output("water_m3", _("Water delivered"), "m³", when=when.pumping),
]


def _shown(field: Output, value: float, numbers: NumberFormat) -> str:
    return numbers.rounded(value * field.scale, field.digits)


def spread_rows(study: Study, found: Spread, numbers: NumberFormat) -> list[list[str]]:
    typical = year_figures(study)
    return [
        [
            f"{row.label}, {filled(row.unit, study)}",
            *(_shown(row, value, numbers) for value in (typical[row.key], *found[row.key].values())),
        ]
        for row in SPREAD
        if row.when(study)
    ]


def _three_ways(study: Study, best: dict[str, float], numbers: NumberFormat) -> list[list[str]]:
    model = Model(study)
    if not model.bill_of_materials:
        return []
    ways = (vars(model.suggested), model.bill_of_materials, best)
    labels = {"array_kwp": _("Array, kWp"), "battery_kwh": _("Battery, kWh")}
    return [[str(label), *(numbers.rounded(plain(way[key]) or 0) for way in ways)] for key, label in labels.items()]


def designs_table(study: Study, answer: dict[str, Any], numbers: NumberFormat) -> dict[str, Any]:
    columns, designs = [column for column in COLUMNS if column.when(study)], answer["designs"]
    studies = [applied(study, design["inputs"]) for design in designs]
    best = designs.index(answer["best"])
    if study.application == "on_grid":
        of_best = spread(studies[best])
    else:
        varied = spreads(studies)
        of_best = varied[best]
        columns.insert(1, IN_THE_MEDIAN_YEAR)
        designs = [
            design | {"median_share": each["served_share"]["median"]}
            for design, each in zip(designs, varied, strict=True)
        ]
    across, up = columns[0], columns[-1 if study.application == "on_grid" else -2]
    if len({round(design["served_share"] or 0, 4) for design in designs}) == 1:
        across = COLUMNS[1]
    labels = [f"{_shown(across, get(design, across.key), numbers)} {across.unit}" for design in designs]
    heights = [get(design, up.key) for design in designs]
    bars = [
        Series(str(up.label), [value * ((index == best) == is_best) for index, value in enumerate(heights)], colour)
        for is_best, colour in ((False, "slate"), (True, "sun"))
    ]
    chart = Chart(f"{up.label}, {study.finance.currency}", labels, bars, axis_title=str(across.label))
    return {
        "answer": answer,
        "spread": spread_rows(studies[best], of_best, numbers),
        "sizes": _three_ways(study, answer["best"]["sizes"], numbers),
        "why": WHY_THEY_DIFFER,
        "picture": svg(chart, chart.unit, numbers),
        "heads": [{"label": column.label, "unit": filled(column.unit, study)} for column in columns],
        "designs": [
            {
                "texts": [_shown(column, get(design, column.key), numbers) for column in columns],
                "ops": puts(design["inputs"]),
                "is_best": index == best,
            }
            for index, design in enumerate(designs)
        ],
    }
