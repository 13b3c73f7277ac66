"""The risk analysis: which inputs it varies, its threshold, and its sensitivity tables."""

from collections.abc import Callable
from functools import partial
from math import ceil, copysign, isnan, sqrt
from typing import Any

import numpy as np

from engine.arrays import Array
from engine.economics.ledger import Ledger
from engine.economics.risk.cases import Cases
from engine.economics.risk.exceedance import uncertainty
from engine.economics.risk.monte_carlo import monte_carlo
from engine.economics.summary import FinancialSummary
from engine.economics.timeline import devaluation
from engine.economics.wear import replaces_battery
from engine.number_book import NumberBook
from engine.study import BURNING, STATED, Study
from engine.study.prices import export_prices
from engine.study.sections.money import WIDEST_RANGE

STEPS = np.array([-1, -0.5, 0, 0.5, 1])
_AIMED_TRIES = 4
# For an input's name and a multiplier: the accounts with that change typed, where `Cases` would only estimate them.
Typed = Callable[[str, float], Ledger | None]


def inputs_in_play(study: Study) -> list[str]:
    burns, has_debt = study.base_case_kind in BURNING, study.finance.debt_ratio > 0 and study.has_return
    has_demand = (study.has_loads and not study.is_solar_farm) or study.has_pump
    has_agreed_rise = study.is_solar_farm and study.tariff.export_escalation is not None and not study.has_genset
    applies = {
        "sunshine": True,
        "initial_cost": True,
        "annual_cost": True,
        "energy_price": not burns and study.has_return and (study.has_battery or not study.earns_export_price_alone),
        "export_price": bool(export_prices(study)),
        "fuel_price": burns or study.has_genset,
        "energy_escalation": bool(study.finance.energy_escalation or study.income_escalation) and not has_agreed_rise,
        "debt_ratio": has_debt,
        "debt_rate": study.finance.has_loans and study.has_return,
        "debt_term": has_debt,
        "demand": has_demand,
        "demand_growth": has_demand and study.demand.growth != 0,
        "battery_life": study.has_battery and any(replaces_battery(row, study) for row in study.costs.periodic),
        "base_fixed_cost": study.base_case_kind not in STATED,
        "devaluation": study.follows_exchange_rate and devaluation(NumberBook(study)) != 0,
    }
    return [name for name, holds in applies.items() if holds]


def sunshine_deviation(study: Study) -> float:
    """One draw stands for the whole life, over which the years' weather averages out."""
    return float(uncertainty(NumberBook(study), study.finance.life_years))


def range_of(study: Study, name: str) -> float:
    """A triangle's range is √6 standard deviations. The sunshine's is as many, so that the tornado's bars compare."""
    if name == "sunshine":
        return min(round(sqrt(6) * sunshine_deviation(study), 2), WIDEST_RANGE)
    spread: float = getattr(study.risk.ranges, name)
    return spread


def threshold_of(study: Study, summary: FinancialSummary) -> float:
    """The one that the study states for its indicator, else the point at which the project just pays."""
    if not study.has_return:
        return _or_zero(summary.lcoe_real.value)
    stated = study.risk.irr_threshold if study.risk_indicator == "irr_after_tax" else study.risk.threshold
    if study.risk_indicator != study.risk.indicator:  # it was stated in another unit
        stated = None
    usual = {
        "npv": 0.0,
        "irr_after_tax": study.finance.discount_rate,
        "equity_payback_years": float(study.finance.life_years),
        "lcoe": _or_zero(summary.base_unit_cost.value),
        "lcoe_real": _or_zero(summary.base_unit_cost_real.value),
    }
    return usual[study.risk_indicator] if stated is None else stated


def _or_zero(value: float) -> float:
    return 0.0 if isnan(value) else value


def analyse(cases: Cases, typed: Typed, threshold: float) -> dict[str, Any]:
    risk, in_play = cases.study.risk, inputs_in_play(cases.study)
    ranges = {name: spread for name in in_play if (spread := range_of(cases.study, name))}
    against = risk.against if risk.against in in_play else "initial_cost"
    [own], [own_npv] = cases.figures(cases.stated)
    return {
        "threshold_used": threshold,
        "base": own,
        "changes": STEPS * risk.span,
        "across": against,
        "tables": _two_way(cases, [name for name in ranges if name != against], against, threshold),
        "tornado": _tornado(cases, typed, ranges, own_npv),
        "monte_carlo": monte_carlo(cases, ranges, sunshine_deviation(cases.study), threshold),
    }


def _two_way(cases: Cases, names: list[str], across: str, threshold: float) -> dict[str, dict[str, Array]]:
    factors = 1 + STEPS * cases.study.risk.span
    runs = cases.run_each([{down: np.repeat(factors, 5), across: np.tile(factors, 5)} for down in names])
    return {
        down: {"values": values.reshape(5, 5), "misses": cases.misses(values, npv, threshold).reshape(5, 5)}
        for down, (values, npv) in zip(names, runs, strict=True)
    }


def _tornado(cases: Cases, typed: Typed, ranges: dict[str, float], own_npv: float) -> list[dict[str, Any]]:
    """The indicator at each end of each input's range, widest swing first."""

    def npv_at(name: str, change: float) -> float:
        in_full = typed(name, 1 + change)
        return (cases.figures(in_full) if in_full else cases.run({name: np.array([1 + change])}))[1, 0]

    def bar(name: str, values: Array, npvs: Array) -> dict[str, Any]:
        margin = {}
        for end, change in enumerate((-ranges[name], ranges[name])):
            if in_full := typed(name, 1 + change):
                [values[end]], [npvs[end]] = cases.figures(in_full)
            if (npvs[end] < 0) != (own_npv < 0) and cases.study.has_return:
                margin = {"turns_at": _turning_change(partial(npv_at, name), change, own_npv, npvs[end])}
        return {"input": name, "range": ranges[name], "low": values[0], "high": values[1]} | margin

    runs = cases.run_each([{name: np.array([1 - spread, 1 + spread])} for name, spread in ranges.items()])
    bars = [bar(name, *ends) for name, ends in zip(ranges, runs, strict=True)]
    return sorted(bars, key=lambda bar: -np.nan_to_num(abs(bar["high"] - bar["low"]), nan=np.inf))


def _turning_change(npv_at: Callable[[float], float], reach: float, holding_npv: float, turned_npv: float) -> float:
    """The least change toward `reach`, in whole percent of the input, that takes the NPV past zero.

    A try may take a whole life, so the first few aim where a straight line would cross. Then it is by bisection.
    """
    holds, turns, tries = 0, ceil(round(100 * abs(reach), 6)), 0
    while turns - holds > 1:
        share = holding_npv / (holding_npv - turned_npv) if tries < _AIMED_TRIES else 0.5
        percent = min(max(holds + round(np.nan_to_num(share) * (turns - holds)), holds + 1), turns - 1)
        npv, tries = npv_at(copysign(percent / 100, reach)), tries + 1
        if (npv < 0) == (holding_npv < 0):
            holds, holding_npv = percent, npv
        else:
            turns, turned_npv = percent, npv
    return copysign(min(turns / 100, abs(reach)), reach)
