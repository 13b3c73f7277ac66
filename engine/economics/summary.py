"""The Financial Summary of one study: each indicator, or the words for why there is none."""

from math import isnan, nan
from typing import Any

import numpy as np

from engine.common import Array, ratio
from engine.economics import base_case, indicators
from engine.economics.cash_flow import Funding, Table, annuity_factor, growth
from engine.economics.indicators import present_value
from engine.economics.irr import irr
from engine.economics.output import Output
from engine.study import Study

Noted = tuple[float, str | None]
NO_EQUITY = "no equity invested"
NO_CUT = "no known cut in emissions"
NO_ENERGY = "no energy is served"
NO_WATER = "no water is pumped"
NOTHING_SOLD = "nothing is delivered"
NO_DEBT = "no debt"
NO_SAVING = "never: no yearly net saving"
COVERED = "grants cover the equity"
NEVER_EARNED = "the equity is never earned back"
TOO_HIGH = "too high to work out"
NO_LINE = "no cost per km of line is given"


def financial_summary(
    study: Study, funding: Funding, table: Table, output: Output, net_life_t: float
) -> dict[str, Any]:
    finance, sold = study.finance, output.sold(study)
    money = {name: np.asarray(value).item() for name, value in vars(funding).items()}
    npv = present_value(study, table.after_tax).item()
    yearly_savings = npv / float(annuity_factor(finance.discount_rate, finance.life_years))
    savings = indicators.first_year_savings(study, table, output, base_case.yearly_upkeep(study))
    rates, crossings = irr(np.array([table.pre_tax, table.after_tax]), finance.discount_rate)
    noted = {
        "irr_pre_tax": _irr(rates[0], crossings[0], table.pre_tax, money["equity"]),
        "irr_after_tax": _irr(rates[1], crossings[1], table.after_tax, money["equity"]),
        "simple_payback_years": _simple_payback(money["net_cost"] - finance.grants, savings, finance.life_years),
        "equity_payback_years": _equity_payback(table.after_tax, money["equity"]),
        "benefit_cost_ratio": _unless(ratio(npv + money["equity"], money["equity"], nan), NO_EQUITY),
        "debt_service_coverage": _coverage(study, table, money["debt_payment"]),
        "lcoe": _unless(indicators.levelised_cost(study, funding, table, output.served_kwh), NO_ENERGY),
        "cost_per_m3": _unless(indicators.levelised_cost(study, funding, table, output.water_m3), NO_WATER),
        "break_even_price": _break_even(indicators.break_even_price(study, table, sold)),
        "ghg_reduction_cost": _unless(ratio(-yearly_savings, net_life_t / finance.life_years, nan), NO_CUT),
    }
    project_cost = indicators.life_cycle_cost(study, funding, table).item()
    base_cost = money["avoided_capital"] + present_value(study, table.energy_income + table.avoided_upkeep).item()
    noted["base_unit_cost"] = _unless(ratio(base_cost, present_value(study, sold), nan), NOTHING_SOLD)
    noted["grid_break_even_km"] = _grid_break_even(study, output, project_cost)
    return {
        **money,
        "npv": npv,
        "annual_life_cycle_savings": yearly_savings,
        "first_year_savings": savings,
        "life_cycle_cost": project_cost,
        "base_fuel": base_case.fuel_by_year(study, output)[1],
        "base_life_cycle_cost": base_cost,
        **{key: value for key, (value, _) in noted.items()},
        **{f"{key}_note": note for key, (_, note) in noted.items()},
        "cash_flows": table.after_tax,
        "table": vars(table) | {"cumulative": np.cumsum(table.after_tax), "debt": table.interest + table.principal},
    }


def _unless(value: Any, reason: str) -> Noted:
    number = np.asarray(value).item()
    return number, reason if isnan(number) else None


def _break_even(price: float) -> Noted:
    return (price, "below zero: the project pays at any price") if price < 0 else _unless(price, NOTHING_SOLD)


def _irr(rate: float, crossings: int, flows: Array, equity: float) -> Noted:
    if not isnan(rate):
        return float(rate), "the cash flow has several rates of return: rely on the NPV" if crossings > 1 else None
    if flows[0] >= 0:
        return nan, NO_EQUITY if equity <= 0 else COVERED
    return nan, NEVER_EARNED if flows.sum() < 0 else TOO_HIGH


def _simple_payback(outlay: float, savings: float, life_years: int) -> Noted:
    if savings <= 0:
        return nan, NO_SAVING
    if outlay <= 0:
        return 0.0, "nothing to pay back"
    return outlay / savings, "longer than the project's life" if outlay / savings > life_years else None


def _equity_payback(flows: Array, equity: float) -> Noted:
    years, total = indicators.equity_payback_years(flows[None]).item(), np.cumsum(flows)
    if isnan(years):
        return nan, f"not within {len(flows) - 1} years"
    if not (total < 0).any():
        return (nan, NO_EQUITY) if equity <= 0 else (0.0, COVERED)
    dips = np.flatnonzero((total < 0) & (np.arange(len(total)) > years))
    return years, f"the cumulative flow dips below zero again in year {dips[0]}" if len(dips) else None


def _coverage(study: Study, table: Table, payment: float) -> Noted:
    if payment <= 0:
        return nan, NO_DEBT
    return float(table.operating[1 : study.finance.debt_term_years + 1].min() / payment), None


def _grid_break_even(study: Study, output: Output, project_cost: float) -> Noted:
    """The length of line at which the grid would cost as much as the project."""
    finance, life = study.finance, study.finance.life_years
    if study.application == "on_grid" or study.base_case.line_cost_per_km == 0:
        return nan, NO_LINE

    def grid_cost(distance_km: float) -> float:
        grid = base_case.avoided(study, output, "grid_extension", distance_km)
        energy = grid.energy_by_year * growth(finance.energy_escalation, life)
        return (
            grid.capital + present_value(study, energy + grid.upkeep_by_year * growth(finance.inflation, life))
        ).item()

    at_the_door = grid_cost(0)
    km = float(ratio(project_cost - at_the_door, grid_cost(1) - at_the_door, nan))
    return (0.0, "the project is cheaper than the grid at any distance") if km < 0 else _unless(km, NOTHING_SOLD)
