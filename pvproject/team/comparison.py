"""Up to four studies side by side: their results, the inputs that differ, and their cash flows on one chart."""

import io
from dataclasses import dataclass

from django.utils.translation import gettext as _
from openpyxl import Workbook

from pvproject.number_format import NumberFormat, digits_for
from pvproject.reports.charts import add_chart
from pvproject.reports.formulas.cells import Cells
from pvproject.reports.styles import add_styles, number_format
from pvproject.reports.tab import CHART_ROWS, Tab, shown_value
from pvproject.reports.workings import Workings
from pvproject.sheets import when
from pvproject.sheets.cells import output_text
from pvproject.sheets.charts import Chart, Series
from pvproject.sheets.grid import Cell, cell_of
from pvproject.sheets.layout import Output
from pvproject.sheets.state import State
from pvproject.sheets.wording import describe

MOST = 4
_COLOURS = ("navy", "sun", "blue", "green")


def _results() -> list[Output]:
    return [
        Output("sizes.array_kwp", _("Array"), "kWp"),
        Output("sizes.battery_kwh", _("Battery"), "kWh", when=when.battery),
        Output("sizes.genset_kw", _("Genset"), "kW", when=when.hybrid),
        Output("energy.year.delivered_kwh", _("Delivered by PV"), "kWh/yr", when=when.electric),
        Output("energy.year.water_m3", _("Water delivered"), "m³/yr", when=when.pumping),
        Output("energy.year.served_share", _("Demand met"), "%", digits=2, when=when.no(when.on_grid)),
        Output("energy.year.fuel", _("Fuel"), "{fuel}/yr", when=when.hybrid),
        Output("costs.initial_total", _("Initial cost"), "{currency}"),
        Output("finance.life_cycle_cost", _("Life-cycle cost"), "{currency}"),
        Output("finance.lcoe", _("Cost of energy"), "{currency}/kWh", when=when.electric),
        Output("finance.cost_per_m3", _("Cost of water"), "{currency}/m³", when=when.pumping),
        Output("finance.npv", _("Net present value"), "{currency}"),
        Output("finance.irr_after_tax", _("Equity IRR"), "%", digits=1),
        Output("finance.equity_payback_years", _("Equity payback"), "years", digits=1),
        Output("emissions.net_t", _("Emissions avoided"), "tCO₂e/yr"),
    ]


@dataclass
class Comparison:
    states: list[State]
    numbers: NumberFormat

    @property
    def names(self) -> list[str]:
        return [state.study.name or _("Untitled project") for state in self.states]

    @property
    def warnings(self) -> list[str]:
        found = [
            _("“{}” has a cell to correct, so its results are out of date.").format(name)
            for name, state in zip(self.names, self.states, strict=True)
            if state.drafts
        ]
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
        for field in _results():
            cells = [cell_of(state, field, field.key) if field.when(state.study) else None for state in self.states]
            units = dict.fromkeys(state.unit(field) for state in self.states if field.when(state.study))
            rows += [(f"{field.label}, {' or '.join(units)}", cells)] * any(cells)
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

    def workbook(self) -> bytes:
        book, first = Workbook(), self.states[0]
        book.remove(book.worksheets[0])
        add_styles(book)
        tab = Tab(book, _("Comparison"), first, [46] + [24] * max(len(self.states), 3))
        tab.across(2, 1, " ".join(self.warnings), "notice")
        self._heading(tab, _("Results"))
        for label, cells in self.result_cells():
            tab.write(tab.row, 1, label, "label")
            for column, cell in enumerate(cells, 2):
                target = tab.write(tab.row, column, shown_value(cell, first) if cell else "–", "result")
                if cell and cell.value is not None:
                    digits = digits_for(cell.value) if cell.digits is None else cell.digits
                    target.number_format = number_format(digits, cell.field.scale > 1)
            tab.row += 1
        add_chart(
            Cells(first, [], Workings(Tab(book, _("Cash flows"), first, [20, 12, 3]))),
            tab,
            self.chart,
            _("Cumulative cash flow"),
            tab.row + 2,
        )
        tab.row += CHART_ROWS + 3
        self._heading(tab, _("Inputs that differ"))
        for row in self.inputs:
            for column, text in enumerate(row, 1):
                tab.write(tab.row, column, text, "label")
                tab.make_room(tab.row, text, tab.widths[column - 1])
            tab.row += 1
        book.worksheets[1].print_area = "A1:H110"
        book.save(file := io.BytesIO())
        return file.getvalue()

    def _heading(self, tab: Tab, title: str) -> None:
        tab.band(tab.row, title)
        for column, name in enumerate(self.names, 2):
            tab.write(tab.row + 1, column, name, "head")
            tab.make_room(tab.row + 1, name, tab.widths[1])
        tab.row += 2
