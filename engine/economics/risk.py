"""Sensitivity tables and the Monte Carlo run: many cases through the one cash flow, all at once."""

from collections.abc import Callable
from dataclasses import dataclass
from math import isnan, nan
from typing import Any

import numpy as np

from engine.common import Array, ratio
from engine.economics import base_case, indicators
from engine.economics.cash_flow import Factors, cash_flow
from engine.economics.costs import CostTotals
from engine.economics.irr import irr
from engine.economics.output import Output
from engine.study import Study

DRAWS = 5000
BINS = 24
_BLOCK = 500
STEPS = np.array([-1, -0.5, 0, 0.5, 1])
HIGHER_IS_BETTER = ("npv", "irr_after_tax")


@dataclass(frozen=True)
class Cases:
    """A study's indicator under changed inputs."""

    study: Study
    costs: CostTotals
    output_at: Callable[[Array], Output]

    def run(self, **factors: Array) -> tuple[Array, Array]:
        """The chosen indicator and the NPV, for lists of multipliers by input name."""
        # In blocks that fit the processor's cache.
        starts = range(0, len(next(iter(factors.values()))), _BLOCK)
        blocks = [
            self._block({name: values[start : start + _BLOCK] for name, values in factors.items()}) for start in starts
        ]
        return np.concatenate([block[0] for block in blocks]), np.concatenate([block[1] for block in blocks])

    def _block(self, factors: dict[str, Array]) -> tuple[Array, Array]:
        study, count = self.study, len(next(iter(factors.values())))
        columns = {name: np.asarray(values)[:, None] for name, values in factors.items()}
        output = self.output_at(columns.pop("sunshine", np.ones((count, 1))))
        funding, table = cash_flow(study, self.costs, output, Factors(**columns))
        npv = indicators.present_value(study, table.after_tax)[:, 0]
        if study.risk.indicator == "irr_after_tax":
            return irr(table.after_tax, study.finance.discount_rate)[0], npv
        if study.risk.indicator == "equity_payback_years":
            return indicators.equity_payback_years(table.after_tax), npv
        if study.risk.indicator == "lcoe":
            made = output.water_m3 if study.application == "pumping" else output.served_kwh
            return indicators.levelised_cost(study, funding, table, made)[:, 0], npv
        return npv, npv

    def ranked(self, values: Array, npv: Array) -> Array:
        """Undefined values sent to the end of the scale where they belong, so that none is dropped."""
        is_top = npv >= 0 if self.study.risk.indicator == "irr_after_tax" else True
        return np.where(np.isnan(values), np.where(is_top, np.inf, -np.inf), values)

    def misses(self, values: Array, npv: Array, threshold: float) -> Array:
        ranked = self.ranked(values, npv)
        return ranked < threshold if self.study.risk.indicator in HIGHER_IS_BETTER else ranked > threshold


def inputs_in_play(study: Study) -> list[str]:
    burns, has_debt = base_case.kind_of(study) in base_case.BURNING, study.finance.debt_ratio > 0
    applies = {
        "sunshine": True,
        "initial_cost": True,
        "annual_cost": True,
        "energy_price": not burns,
        "fuel_price": burns or study.is_hybrid,
        "debt_ratio": has_debt,
        "debt_rate": has_debt,
        "debt_term": has_debt,
    }
    return [name for name, holds in applies.items() if holds]


def threshold_of(study: Study, base_unit_cost: float) -> float:
    """The one that the study states for its indicator, else the point at which the project just pays."""
    stated = study.risk.irr_threshold if study.risk.indicator == "irr_after_tax" else study.risk.threshold
    usual = {
        "npv": 0.0,
        "irr_after_tax": study.finance.discount_rate,
        "equity_payback_years": float(study.finance.life_years),
        "lcoe": 0.0 if isnan(base_unit_cost) else base_unit_cost,
    }
    return usual[study.risk.indicator] if stated is None else stated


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
        "monte_carlo": _monte_carlo(cases, ranges, threshold),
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


def _monte_carlo(cases: Cases, ranges: dict[str, float], threshold: float) -> dict[str, Any]:
    risk = cases.study.risk
    # A stream for every input, used or not, so that changing one range leaves the others' draws as they were.
    names = list(type(risk.ranges).model_fields)
    streams = dict(zip(names, np.random.default_rng(risk.seed).triangular(-1, 0, 1, (len(names), DRAWS)), strict=True))
    values, npv = cases.run(**{name: 1 + ranges.get(name, 0) * streams[name] for name in {"sunshine", *ranges}})
    ranked, defined = cases.ranked(values, npv), values[~np.isnan(values)]
    figures: dict[str, Any] = {}
    for name, share in {"p90": 0.1, "median": 0.5, "p10": 0.9}.items():
        value = np.quantile(ranked, share, method="inverted_cdf")
        figures |= {name: value} if np.isfinite(value) else {name: nan, f"{name}_note": "among the draws with no value"}
    return figures | {
        "draws": DRAWS,
        "undefined_draws": DRAWS - len(defined),
        "chance_of_loss": np.mean(npv < 0),
        "chance_of_missing": np.mean(cases.misses(values, npv, threshold)),
        "histogram": _histogram(defined),
        "shares": _shares({name: streams[name] for name in ranges}, ranked),
    }


def _histogram(values: Array) -> dict[str, Any]:
    if not len(values):
        return {"centres": [], "counts": []}
    low, high = values.min(), values.max()
    if high - low <= 1e-9 * max(abs(low), 1e-3):
        return {"centres": [low], "counts": [len(values)]}
    counts, edges = np.histogram(values, BINS)
    return {"centres": (edges[1:] + edges[:-1]) / 2, "counts": counts}


def _shares(draws: dict[str, Array], outcome: Array) -> dict[str, float]:
    """Squared rank correlations, scaled to add up to 1."""

    def centred_ranks(values: Array) -> Array:
        _, group, size = np.unique(values, return_inverse=True, return_counts=True)
        return (np.cumsum(size) - size / 2)[group] - len(values) / 2

    ranks = centred_ranks(outcome)
    squares = {name: float(ranks[values.argsort()] @ np.arange(len(ranks))) ** 2 for name, values in draws.items()}
    return {name: float(ratio(square, sum(squares.values()))) for name, square in squares.items()}
