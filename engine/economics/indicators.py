"""Financial indicators of one case or many. NaN marks what is undefined."""

import numpy as np

from engine.common import Amount, Array, ratio
from engine.economics.cash_flow import Funding, Table, growth
from engine.economics.output import Output
from engine.economics.tax import income_tax
from engine.study import Study

BREAK_EVEN_STEPS = 12


def present_value(study: Study, by_year: Array) -> Array:
    return by_year @ (1 / growth(study.finance.discount_rate, study.finance.life_years))[:, None]


def life_cycle_cost(study: Study, funding: Funding, table: Table) -> Array:
    """Without debt, tax or grants."""
    return funding.initial_cost + present_value(study, table.upkeep + table.fuel + table.periodic - table.end_of_life)


def levelised_cost(study: Study, funding: Funding, table: Table, made_by_year: Array) -> Array:
    return ratio(life_cycle_cost(study, funding, table), present_value(study, made_by_year), np.nan)


def equity_payback_years(flows: Array) -> Array:
    """Where each row's cumulative flow first turns positive; 0 if it is never negative."""
    total = np.cumsum(flows, axis=1)
    turns = (total[:, :-1] < 0) & (total[:, 1:] >= 0)
    rows, year = np.arange(len(flows)), turns.argmax(axis=1)
    found = year + ratio(-total[rows, year], flows[rows, year + 1])
    return np.where(turns.any(axis=1), found, np.where((total < 0).any(axis=1), np.nan, 0))


def first_year_savings(study: Study, table: Table, output: Output, base_upkeep: Amount) -> float:
    """In year-0 money, without debt or periodic costs."""
    finance = study.finance
    energy = (table.energy_income[1] - table.fuel[1]) / (1 + finance.energy_escalation)
    other = (table.credits[1] - table.upkeep[1]) / (1 + finance.inflation)
    return float(energy + other + base_upkeep * output.served_share[1])


def break_even_price(study: Study, table: Table, sold_by_year: Array) -> float:
    """The year-0 price of all that is sold or spared at which the after-tax NPV is zero.

    Tax makes NPV piecewise linear in the price, so the secant method lands on the root in a few steps.
    """
    finance = study.finance
    discount = 1 / growth(finance.discount_rate, finance.life_years)
    per_price = sold_by_year * growth(finance.energy_escalation, finance.life_years)
    if (slope := per_price @ discount) <= 1e-30:
        return np.nan
    unsold = (table.pre_tax - table.energy_income) @ discount

    def npv(price: float) -> float:
        tax = income_tax(finance, table.taxable - table.energy_income + price * per_price)
        return unsold + price * slope - tax @ discount

    price, gradient = -unsold / slope, slope
    value = npv(price)
    for _ in range(BREAK_EVEN_STEPS):
        step = -value / gradient
        if abs(step) <= 1e-10 * abs(price):
            break
        price, before, value = price + step, value, npv(price + step)
        gradient = max((value - before) / step, slope * 1e-3)
    return float(price)
