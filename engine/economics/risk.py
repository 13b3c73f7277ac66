"""The risk analysis: which inputs it varies, its threshold, and its sensitivity tables."""

from math import isnan
from typing import Any

import numpy as np

from engine.arrays import Array
from engine.economics.cases import Cases
from engine.economics.costs import replaces_battery
from engine.economics.monte_carlo import monte_carlo
from engine.economics.summary import FinancialSummary
from engine.study import BURNING, STATED, Study

STEPS = np.array([-1, -0.5, 0, 0.5, 1])


def inputs_in_play(study: Study) -> list[str]:
    burns, has_debt = study.base_case_kind in BURNING, study.finance.debt_ratio > 0 and study.has_return
    has_demand = study.has_loads or study.has_pump
    applies = {
        "sunshine": True,
        "initial_cost": True,
        "annual_cost": True,
        "energy_price": not burns and study.has_return,
        "fuel_price": burns or study.has_genset,
        "energy_escalation": study.finance.energy_escalation != 0 or study.income_escalation != 0,
        "debt_ratio": has_debt,
        "debt_rate": has_debt,
        "debt_term": has_debt,
        "demand": has_demand,
        "demand_growth": has_demand and study.demand.growth != 0,
        "battery_life": study.has_battery and any(replaces_battery(row, study) for row in study.costs.periodic),
        "base_fixed_cost": study.base_case_kind not in STATED,
    }
    return [name for name, holds in applies.items() if holds]


def threshold_of(study: Study, summary: FinancialSummary) -> float:
    """The one that the study states for its indicator, else the point at which the project just pays."""
    if not study.has_return:
        return _or_zero(summary.lcoe_real.value)
    stated = study.risk.irr_threshold if study.risk_indicator == "irr_after_tax" else study.risk.threshold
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


def analyse(cases: Cases, threshold: float) -> dict[str, Any]:
    risk, in_play = cases.study.risk, inputs_in_play(cases.study)
    ranges = {name: spread for name in in_play if (spread := getattr(risk.ranges, name))}
    against = risk.against if risk.against in in_play else "initial_cost"
    return {
        "threshold_used": threshold,
        "base": cases.run(sunshine=np.ones(1))[0][0],
        "changes": STEPS * risk.span,
        "across": against,
        "tables": {name: _two_way(cases, name, against, threshold) for name in ranges if name != against},
        "tornado": _tornado(cases, ranges),
        "monte_carlo": monte_carlo(cases, ranges, threshold),
    }


def _two_way(cases: Cases, down: str, across: str, threshold: float) -> dict[str, Array]:
    factors = 1 + STEPS * cases.study.risk.span
    values, npv = cases.run(**{down: np.repeat(factors, 5), across: np.tile(factors, 5)})
    return {"values": values.reshape(5, 5), "misses": cases.misses(values, npv, threshold).reshape(5, 5)}


def _tornado(cases: Cases, ranges: dict[str, float]) -> list[dict[str, Any]]:
    """The indicator at each end of each input's range, widest swing first."""
    ends = {name: cases.run(**{name: np.array([1 - spread, 1 + spread])})[0] for name, spread in ranges.items()}
    order = sorted(ends, key=lambda name: -np.nan_to_num(np.ptp(ends[name]), nan=np.inf))
    return [{"input": name, "low": ends[name][0], "high": ends[name][1]} for name in order]
