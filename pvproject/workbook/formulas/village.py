"""A mini-grid's sales, and what is added later (engine/economics/sales.py, engine/plant/expansion.py)."""

from collections.abc import Iterable

import numpy as np

from engine.workings import NOBODY
from pvproject.workbook.formulas.cells import Cells
from pvproject.workbook.formulas.expr import IF, Expr, lift, pick, ratio, total
from pvproject.workbook.formulas.life import Life


def _sum(terms: Iterable[Expr]) -> Expr:
    return sum(terms, lift(0))


def collected(cells: Cells, life: Life) -> Expr:
    if life.village is None:
        tariff = today = cells["finance.energy_price_per_kwh"]
    else:
        shares = life.village.energy_shares[: len(life.year)].T
        by_class = (
            cells["customers.*.tariff_per_kwh"][index] * cells.constants(f"Class {index + 1}: share of the use", share)
            for index, share in enumerate(shares)
        )
        tariff = cells.work("Mean tariff", _sum(by_class) * life.running)
        today = cells.define("viability.mean_tariff", tariff[1])
    cells.define("viability.first_year_tariff", today * life.income_escalated[1])
    return life.made["metered_kwh"] * tariff * cells["finance.collection"]


def fees(cells: Cells, life: Life) -> Expr:
    if life.village is None or not cells.study.sells:
        return lift(0)
    joining = np.diff(life.village.connected[: len(life.year)], axis=0, prepend=0).T
    by_class = (
        cells["customers.*.connection_fee"][index] * cells.constants(f"Class {index + 1}: new connections", count)
        for index, count in enumerate(joining)
    )
    return _sum(by_class) * life.running


def rate_for(cells: Cells, kind: str, basis: str, amounts: Expr) -> Expr:
    """Each row's amount for one more unit of this size."""
    row = f"costs.{kind}.*"
    is_followed = cells.chosen(f"{row}.per", basis)
    return cells.work(f"{kind.capitalize()} cost per {basis}", IF(is_followed, amounts * cells[f"{row}.quantity"], 0))


def cost_of_added(cells: Cells, life: Life, kind: str, unit_costs: Expr) -> Expr:
    """In each year, of all that has been added by then."""
    return _sum(total(rate_for(cells, kind, basis, unit_costs)) * units for basis, units in life.added.items())


def per_connection(cells: Cells, life: Life, later: Expr) -> None:
    assert life.village
    counts = cells.constants("Connections", life.village.connected[: len(life.year)].sum(axis=1))
    final = cells.define("village.final_connections", pick(counts, life.last + 1))
    invested = cells["finance.initial_cost"] + total(later)
    cells.define("village.cost_per_connection", ratio(invested, final, NOBODY))
    months = life.present_value(cells.work("Months of supply × inflation", 12 * counts * life.running * life.inflated))
    cells.define("village.monthly_cost_per_connection", ratio(cells["finance.life_cycle_cost"], months, NOBODY))
