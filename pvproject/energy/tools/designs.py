"""The answers of the optimiser and of the run over many years, as tables."""

from dataclasses import replace
from typing import Any

from django.utils.translation import gettext_lazy as _

from engine import Study, evaluate
from engine.results import plain
from engine.search import Answer, Shown, Spread
from pvproject.charts.model import Chart, Series
from pvproject.charts.svg import svg
from pvproject.energy.gensets import DISPATCH
from pvproject.energy.materials import WHY_THEY_DIFFER
from pvproject.languages.retelling import retold
from pvproject.languages.units import shown_unit
from pvproject.number_format import NumberFormat
from pvproject.phrases import listed
from pvproject.projects import last_search
from pvproject.projects.document import get
from pvproject.projects.storage import series
from pvproject.sheets.declaring import key_figures, when
from pvproject.sheets.declaring.layout import Output
from pvproject.sheets.declaring.state import filled
from pvproject.sheets.tools import puts

# A design gives its figures under keys of its own.
LIFE_CYCLE_COST = replace(key_figures.LIFE_CYCLE_COST, key="life_cycle_cost")
NPV = replace(key_figures.NPV, key="npv", label=_("NPV"))
COLUMNS: list[Output] = [
    replace(key_figures.DEMAND_MET, key="lowest_served_share"),
    Output("days_without", _("Outages"), "d/yr", digits=0, when=when.off_grid_or_pumping),
    key_figures.ARRAY,
    key_figures.BATTERY,
    Output("sizes.battery_ah", _("Battery"), "Ah", when=when.all_of(when.battery, when.is_set("battery.capacity_ah"))),
    key_figures.INVERTER.only(when.any_of(when.no(when.off_grid), when.is_set("is_ac_coupled"))),
    key_figures.GENSET,
    key_figures.PUMP,
    key_figures.TANK,
    replace(key_figures.FUEL, key="fuel", digits=0),
    replace(key_figures.INITIAL_COST, key="initial_cost"),
    LIFE_CYCLE_COST.only(when.off_grid_or_pumping),  # it has no bills, so on grid it would rank them wrongly
    NPV,
]
IN_THE_MEDIAN_YEAR = Output("median_share", _("Year 1, in median weather"), "%", digits=2)
SPREAD = [
    Output("served_share", _("Demand met"), "%", digits=2, when=when.off_grid_or_pumping),
    Output("days_without", _("Days with a shortfall"), "d", digits=0, when=when.off_grid_or_pumping),
    Output("longest_outage_h", _("Longest outage"), "h", digits=0, when=when.off_grid),
    *key_figures.of_delivered(Output("delivered_kwh", _("Delivered by PV"), "kWh", when=when.electric)),
    Output("fuel", _("Fuel"), "{fuel}", when=when.hybrid),
    Output("water_m3", _("Water delivered"), "m³", when=when.pumping),
]


def _shown(field: Output, value: float, numbers: NumberFormat) -> str:
    return numbers.percent(value, field.digits) if field.scale == 100 else numbers.rounded(value, field.digits)


def spread_rows(study: Study, found: Spread, numbers: NumberFormat) -> list[list[str]]:
    return [
        [f"{row.label}, {filled(row.unit, study)}", *(_shown(row, value, numbers) for value in found[row.key].values())]
        for row in SPREAD
        if row.when(study)
    ]


def _beside_rules_of_thumb(study: Study, best: dict[str, float], numbers: NumberFormat) -> list[list[str]]:
    if not study.bill_of_materials.enabled or not study.is_off_grid:
        return []
    results = evaluate(study).to_dict()
    ways = (results["suggested"], results["bill_of_materials"], best)
    labels = {"array_kwp": _("Array, kWp"), "battery_kwh": _("Battery, kWh")}
    return [[str(label), *(numbers.rounded(way[key] or 0) for way in ways)] for key, label in labels.items()]


def _arrays(study: Study, best: Shown, numbers: NumberFormat) -> str:
    """How the best design is shared out, where there are several."""
    if not study.more_arrays:
        return ""
    chosen = study.with_inputs(best.inputs)
    arrays = [(retold(chosen.array.name), chosen.array.power_kwp or 0.0, False)]
    arrays += [(retold(row.name), row.power_kwp, row.keeps_size) for row in chosen.more_arrays]
    phrases = []
    for number, (name, power_kwp, is_kept) in enumerate(arrays, 1):
        words = _("{name} {power} kWp (keeps its size)") if is_kept else _("{name} {power} kWp")
        phrases.append(
            words.format(name=name or _("Array {number}:").format(number=number), power=numbers.rounded(power_kwp))
        )
    return listed(phrases)


def designs_table(
    study: Study, found: Answer, spreads: list[Spread], numbers: NumberFormat, samples: dict[str, Any]
) -> dict[str, Any]:
    """`spreads` has each design's figures in other years, or on grid the best's alone. Each sets `samples` too."""
    answer, columns = plain(found), [column for column in COLUMNS if column.when(study)]
    best = answer["designs"].index(answer["best"])
    designs = answer["designs"]
    if not study.has_grid:
        pairs = zip(designs, spreads, strict=True)
        designs = [design | {"median_share": each["served_share"]["median"]} for design, each in pairs]
        columns.insert(2, IN_THE_MEDIAN_YEAR)
    across = key_figures.ARRAY if study.has_grid or study.is_hybrid else columns[0]
    up = NPV if study.has_grid else LIFE_CYCLE_COST
    labels = [f"{_shown(across, get(design, across.key), numbers)} {shown_unit(across.unit)}" for design in designs]
    if study.has_grid and study.has_battery:
        labels = [
            f"{label}, {numbers.rounded(design['sizes']['battery_kwh'])} kWh"
            for label, design in zip(labels, designs, strict=True)
        ]
    heights = [get(design, up.key) for design in designs]
    others = [0.0 if index == best else value for index, value in enumerate(heights)]
    chosen = [value if index == best else 0.0 for index, value in enumerate(heights)]
    bars = [Series(str(up.label), others, "slate"), Series(str(up.label), chosen, "sun")]
    chart = Chart(f"{up.label}, {study.finance.currency}", labels, bars, axis_title=str(across.label))
    record = last_search.record(study, series.digests(study), found.best.inputs)
    return {
        "answer": answer,
        "notes": found.notes,
        "moves_samples": bool(samples),
        "tried": numbers.rounded(found.tried, 0),
        "count": found.tried,
        "dispatch": DISPATCH.get(found.best.inputs.get("genset.dispatch", "")),
        "arrays": _arrays(study, found.best, numbers),
        "spread": spread_rows(study, spreads[0 if study.has_grid else best], numbers),
        "sizes": _beside_rules_of_thumb(study, answer["best"]["sizes"], numbers),
        "why": WHY_THEY_DIFFER,
        "picture": svg(chart, chart.unit, numbers),
        "heads": [{"label": column.label, "unit": filled(column.unit, study)} for column in columns],
        "designs": [
            {
                "texts": [_shown(column, get(design, column.key), numbers) for column in columns],
                "ops": puts(samples | design["inputs"] | {last_search.KEY: record}, study),
                "is_best": index == best,
            }
            for index, design in enumerate(designs)
        ],
    }
