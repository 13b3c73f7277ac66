"""The project's years, and what the system makes in each (engine/economics/output.py)."""

from dataclasses import dataclass

import numpy as np

from engine.economics import base_case
from pvproject.reports.formulas.cells import Cells
from pvproject.reports.formulas.energy import Flows, last_year_factor
from pvproject.reports.formulas.expr import AND, IF, MAX, MOD, Expr, dot, lift, ratio


@dataclass(frozen=True)
class Life:
    """The table has room for a longer life than the study's; years past the end count for nothing."""

    year: Expr
    last: Expr
    running: Expr
    inflated: Expr
    escalated: Expr
    discount: Expr
    made: Flows
    source_kwh: Expr  # what the base case would supply

    def falls_due(self, every_years: Expr) -> Expr:
        return IF(AND(MOD(self.year, every_years).equals(0), self.year > 0, self.year < self.last), 1, 0)

    def present_value(self, column: Expr) -> Expr:
        return dot(column, self.discount)


def life_of(cells: Cells, first: Flows, final: Flows, years: int) -> Life:
    study, year, last = cells.study, cells.constants("Year", np.arange(years + 1)), cells["finance.life_years"]
    running = cells.work("In service", IF(AND(year > 0, year <= last), 1, 0))
    aged = cells.work(
        "Share of the life's ageing",
        ratio(1 - (1 - cells["array.degradation"]) ** MAX(year - 1, 0), 1 - last_year_factor(cells)),
    )
    made = {
        name: cells.work(name, (first[name] + (final[name] - first[name]) * aged) * running)
        for name in ("delivered_kwh", "genset_kwh", "fuel", "water_m3", "exported_kwh")
    }
    made["served_kwh"] = cells.work("served_kwh", made["delivered_kwh"] + made["genset_kwh"])
    made["served_share"] = cells.work("served_share", ratio(made["served_kwh"], first["load_kwh"]))
    pump = "base_case.pump_efficiency" if base_case.kind_of(study) == "engine_pump" else "pump.efficiency"
    return Life(
        year,
        last,
        running,
        inflated=cells.work("Inflation index", (1 + cells["finance.inflation"]) ** year),
        escalated=cells.work("Escalation index", (1 + cells["finance.energy_escalation"]) ** year),
        discount=cells.work("Discount factor", lift(1) / (1 + cells["finance.discount_rate"]) ** year),
        made=made,
        source_kwh=made["served_kwh"] / cells[pump] if study.application == "pumping" else made["served_kwh"],
    )
