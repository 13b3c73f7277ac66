"""The Cost Analysis (engine/economics/costs.py)."""

from typing import get_args

from engine.study.money import CostBasis, CostGroup
from engine.study.system import Fuel
from pvproject.reports.formulas.cells import Cells
from pvproject.reports.formulas.expr import AND, IF, INT, MAX, MOD, SUMPRODUCT, Expr, each, lift, ratio, total
from pvproject.reports.formulas.life import Life


def _amounts(cells: Cells, kind: str) -> Expr:
    row = f"costs.{kind}.*"
    if not getattr(cells.study.costs, kind):
        return cells[f"{row}.amount"]
    size = cells.by_choice(
        f"{row}.per", {basis: 1 if basis == "item" else cells[f"sizes.{basis}"] for basis in get_args(CostBasis)}
    )
    return cells.define(
        f"{row}.amount", cells[f"{row}.unit_cost"] * cells.define(f"{row}.units", cells[f"{row}.quantity"] * size)
    )


def _fuel_price(cells: Cells) -> Expr:
    same = {fuel: IF(cells.chosen("base_case.fuel", fuel), cells["base_case.fuel_price"], 0) for fuel in get_args(Fuel)}
    return cells.define("costs.fuel_price", cells.optional("genset.fuel_price", cells.by_choice("genset.fuel", same)))


def costs(cells: Cells, life: Life) -> Expr:
    """Defines the Cost Analysis, and gives each year's periodic costs in year-0 money."""
    study, initial = cells.study, _amounts(cells, "initial")
    groups = dict.fromkeys([*get_args(CostGroup), "contingency", "credits"], lift(0))
    if study.costs.initial:
        spent = cells.work("Initial cost that is no credit", MAX(initial, 0))
        for group in get_args(CostGroup):
            groups[group] = total(
                cells.work(f"Of which {group}", IF(cells.chosen("costs.initial.*.group", group), spent, 0))
            )
        groups["credits"], groups["contingency"] = (
            total(initial) - total(spent),
            total(spent) * cells["costs.contingency"],
        )
    groups = {name: cells.define(f"costs.groups.{name}.amount", amount) for name, amount in groups.items()}
    whole = cells.define("costs.initial_total", total(initial) + groups["contingency"])
    for name, amount in groups.items():
        cells.define(f"costs.groups.{name}.share", ratio(amount, whole, "no cost"))
    if study.costs.initial:
        cells.define("costs.initial.*.share", ratio(initial, whole, "no cost"))
    cells.define("costs.initial_per_kwp", ratio(whole, cells["sizes.array_kwp"], "no array"))
    fuel = cells.define("costs.fuel", life.made["fuel"][1] * _fuel_price(cells) if study.is_hybrid else 0)
    cells.define("costs.annual_total", cells.define("costs.upkeep", total(_amounts(cells, "annual"))) + fuel)

    periodic = _amounts(cells, "periodic")
    if not study.costs.periodic:
        return lift(0)
    worn_out = MAX(INT(cells["battery.life_years"] + 1e-9), 1)
    every = cells.define("costs.periodic.*.interval_years", cells.optional("costs.periodic.*.every_years", worn_out))
    due = each(lambda year: SUMPRODUCT(periodic.whole * MOD(year, every.whole).equals(0)), life.year)
    return IF(AND(life.year > 0, life.year < life.last), due, 0)
