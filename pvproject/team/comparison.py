"""Up to four studies side by side: their results, the inputs that differ, and their cash flows on one chart."""

from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from pvproject.number_format import NumberFormat
from pvproject.sheets import key_figures, when
from pvproject.sheets.cells import output_text
from pvproject.sheets.charts import Chart, Series
from pvproject.sheets.handover import named_study
from pvproject.sheets.layout import Output
from pvproject.sheets.lines import Cell
from pvproject.sheets.state import State
from pvproject.sheets.tables import cell_of
from pvproject.sheets.wording import describe
from pvproject.sheets.workspace import Workspace

MOST = 4
_COLOURS = ("navy", "sun", "blue", "green")


RESULTS = [
    key_figures.ARRAY,
    key_figures.BATTERY,
    key_figures.GENSET,
    key_figures.PUMP,
    key_figures.TANK,
    Output("energy.year.delivered_kwh", gettext_lazy("Delivered by PV"), "kWh/yr", when=when.electric),
    key_figures.WATER,
    Output("energy.year.served_share", gettext_lazy("Demand met"), "%", digits=2, when=when.off_grid_or_pumping),
    Output(
        "hourly.days_without",
        gettext_lazy("Days with a shortfall"),
        "d/yr",
        digits=0,
        when=when.all_of(when.hourly, when.off_grid_or_pumping),
    ),
    key_figures.FUEL,
    key_figures.INITIAL_COST,
    Output("finance.life_cycle_cost", gettext_lazy("Life-cycle cost"), "{currency}"),
    Output(
        "finance.base_life_cycle_cost",
        gettext_lazy("The base case's life-cycle cost"),
        "{currency}",
        when=when.all_of(when.off_grid_or_pumping, when.sparing),
    ),
    key_figures.ENERGY_COST,
    key_figures.WATER_COST,
    *key_figures.RETURNS,
]


@dataclass
class Comparison:
    spaces: list[Workspace]
    numbers: NumberFormat

    @cached_property
    def states(self) -> list[State]:
        return [space.state() for space in self.spaces]

    @cached_property
    def names(self) -> list[str]:
        return [named_study(space).name or _("Untitled project") for space in self.spaces]

    @property
    def warnings(self) -> list[str]:
        found = []
        for name, space in zip(self.names, self.spaces, strict=True):
            if space.what_if:
                found.append(_("“{}” has a reader's what-if changes, and is not the saved study.").format(name))
            if space.labels_of(space.project.drafts | space.drafts):
                found.append(_("“{}” has a cell to correct, so its results are out of date.").format(name))
        for key, words in (
            ("finance.currency", _("currencies")),
            ("finance.life_years", _("lives")),
            ("method", _("methods")),
        ):
            if len({state.value(key) for state in self.states}) > 1:
                found.append(_("These use different {}, so compare them with care.").format(words))
        return found

    def result_cells(self) -> list[tuple[str, list[Cell | None]]]:
        rows = []
        for field in RESULTS:
            cells = [cell_of(state, field, field.key) if field.when(state.study) else None for state in self.states]
            units = dict.fromkeys(state.unit(field) for state in self.states if field.when(state.study))
            if any(cells):
                rows.append((f"{field.label}, {' or '.join(units)}", cells))
        return rows

    @property
    def results(self) -> list[list[str]]:
        return [
            [label, *(output_text(cell, self.numbers) if cell else "–" for cell in cells)]
            for label, cells in self.result_cells()
        ]

    @property
    def inputs(self) -> list[list[str]]:
        return describe(*(state.document | {"name": ""} for state in self.states), numbers=self.numbers)

    @property
    def chart(self) -> Chart:
        flows = [state.value("finance.table.cumulative") for state in self.states]
        years = max(map(len, flows))
        series = [
            Series(name, flow + flow[-1:] * (years - len(flow)), colour, is_line=True)
            for name, flow, colour in zip(self.names, flows, _COLOURS, strict=False)
        ]
        currency = " or ".join(dict.fromkeys(state.study.finance.currency for state in self.states))
        return Chart(currency, [str(year) for year in range(years)], series, axis_title=_("Year"))
