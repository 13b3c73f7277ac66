"""The cost rows, priced at the design's sizes, in year-0 money."""

from dataclasses import dataclass
from typing import Any, get_args

import numpy as np

from engine.common import Amount, ratio
from engine.plant.sizes import Sizes
from engine.study import Study
from engine.study.money import Cost, CostGroup, PeriodicCost


@dataclass(frozen=True)
class CostTotals:
    initial: Amount
    annual: Amount
    periodic_by_year: Amount


def units(row: Cost, sizes: Sizes) -> Amount:
    return row.quantity * (1.0 if row.per == "item" else getattr(sizes, row.per))


def amount(row: Cost, sizes: Sizes) -> Amount:
    return row.unit_cost * units(row, sizes)


def contingency(study: Study, sizes: Sizes) -> Amount:
    """On the costs alone: a credit does not make a project less likely to overrun."""
    return study.costs.contingency * sum(amount(row, sizes) for row in study.costs.initial if row.unit_cost > 0)


def falls_due(life_years: int, every_years: Amount) -> Amount:
    """For years 0 to N: is it a multiple of the interval before the final year?"""
    due = np.arange(life_years + 1) % every_years == 0
    due[..., ::life_years] = False
    return due


def interval_years(row: PeriodicCost, battery_life_years: Amount) -> Amount:
    return np.maximum(np.floor(battery_life_years + 1e-9), 1) if row.every_years is None else row.every_years


def cost_totals(study: Study, sizes: Sizes, battery_life_years: Amount) -> CostTotals:
    costs, life = study.costs, study.finance.life_years
    periodic = (amount(row, sizes) * falls_due(life, interval_years(row, battery_life_years)) for row in costs.periodic)
    return CostTotals(
        initial=sum((amount(row, sizes) for row in costs.initial), 0.0) + contingency(study, sizes),
        annual=sum((amount(row, sizes) for row in costs.annual), 0.0),
        periodic_by_year=sum(periodic, np.zeros(life + 1)),
    )


def cost_sheet(
    study: Study, sizes: Sizes, totals: CostTotals, fuel: float, battery_life_years: float
) -> dict[str, Any]:
    """Every line of the Cost Analysis, for one design."""

    def line(money: float) -> dict[str, Any]:
        if totals.initial <= 1e-30:
            return {"amount": float(money), "share": None, "share_note": "no cost"}
        return {"amount": float(money), "share": money / totals.initial}

    def priced(row: Cost) -> dict[str, float]:
        return {"units": units(row, sizes), "amount": amount(row, sizes)}

    initial, groups = [], dict.fromkeys([*get_args(CostGroup), "contingency", "credits"], 0.0)
    for row in study.costs.initial:
        figures = priced(row)
        initial.append(figures | line(figures["amount"]))
        groups[row.group if row.unit_cost > 0 else "credits"] += figures["amount"]
    groups["contingency"] = contingency(study, sizes)
    fuel_cost = fuel * study.genset_fuel_price
    return {
        "initial": initial,
        "annual": [priced(row) for row in study.costs.annual],
        "periodic": [
            priced(row) | {"interval_years": interval_years(row, battery_life_years)} for row in study.costs.periodic
        ],
        "groups": {name: line(money) for name, money in groups.items()},
        "initial_total": totals.initial,
        "initial_per_kwp": ratio(totals.initial, sizes.array_kwp, np.nan),
        "initial_per_kwp_note": None if sizes.array_kwp > 1e-30 else "no array",
        "upkeep": totals.annual,
        "fuel_price": study.genset_fuel_price,
        "fuel": fuel_cost,
        "annual_total": totals.annual + fuel_cost,
    }
