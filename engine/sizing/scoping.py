"""A plant that holds its rated power for so many hours a day (Kamel 2008, eq. 1 to 11)."""

from math import nan
from typing import Any

import numpy as np

from engine.common import HOURS, Amount, Array, ratio
from engine.plant.account import days_used
from engine.plant.module import module_of
from engine.study import Study
from engine.study.sizing import Scoping

DARK_PSH = 0.01
BEST_EFFICIENCY = 0.5
TARGETS = ["target_factor", "target_cost_per_wp", "target_efficiency"]


def hours_a_day(factor: Amount, psh: Array) -> Array:
    """Eq. 7."""
    return np.minimum(np.multiply.outer(factor, psh), 24)


def cost_per_rated_w(inputs: Scoping, factor: Amount) -> Amount:
    """Eq. 9 and 10."""
    return factor * inputs.cost_per_wp + inputs.fixed_cost_per_w


def energy_cost(inputs: Scoping, factor: Amount, capacity_factor: Amount) -> Array:
    """The fixed-charge method (eq. 11)."""
    charge = 1000 * cost_per_rated_w(inputs, factor) * inputs.charge_rate
    return ratio(charge, HOURS * capacity_factor, nan) + inputs.running_cost_per_kwh


def scoping(study: Study, psh: Array) -> dict[str, Any]:
    inputs, days = study.scoping, days_used(study)
    worst_psh = psh[days > 0].min() if days.any() else 0.0
    factor = inputs.service_hours / worst_psh if worst_psh > DARK_PSH else nan
    capacity_factor = float(hours_a_day(factor, psh) @ days / HOURS)
    figures = {
        "factor": factor,
        "peak_kw": factor * inputs.rated_kw,
        "area_m2": factor * inputs.rated_kw / module_of(study.array).efficiency,
        "capacity_factor": capacity_factor,
        "cost_per_rated_w": cost_per_rated_w(inputs, factor),
        "energy_cost": float(energy_cost(inputs, factor, capacity_factor)),
    }
    if worst_psh <= DARK_PSH:
        return _undefined([*figures, *TARGETS], "the worst month has no sun") | {
            "hours": np.zeros(12),
            "curve": {"factor": [], "energy_cost": []},
        }
    factors = np.linspace(0.1, 1.2, 12) * 24 / worst_psh
    curve = {"factor": factors, "energy_cost": energy_cost(inputs, factors, hours_a_day(factors, psh) @ days / HOURS)}
    targets = _target_factor(inputs, psh, days) | _target_cost(inputs, factor, capacity_factor)
    if not inputs.target_price_per_kwh:
        targets = _undefined(TARGETS, "no target price is given")
    if not inputs.cost_per_wp and not inputs.fixed_cost_per_w:
        targets |= _undefined(["cost_per_rated_w", "energy_cost", "target_factor"], "no cost is given")
    return figures | targets | {"hours": hours_a_day(factor, psh), "curve": curve}


def _undefined(names: list[str], reason: str) -> dict[str, Any]:
    return dict.fromkeys(names, nan) | {f"{name}_note": reason for name in names}


def _allowed_per_w(inputs: Scoping, capacity_factor: Amount) -> Amount:
    """The cost per rated watt that the target price can carry."""
    return (
        (inputs.target_price_per_kwh - inputs.running_cost_per_kwh)
        * HOURS
        * capacity_factor
        / 1000
        / inputs.charge_rate
    )


def _target_factor(inputs: Scoping, psh: Array, days: Array) -> dict[str, Any]:
    """The least factor that meets the price. The margin is straight between the factors at which a month fills up."""
    knees = np.unique([0, *(24 / psh[days > 0])])
    margin = _allowed_per_w(inputs, hours_a_day(knees, psh) @ days / HOURS) - cost_per_rated_w(inputs, knees)
    if not len(met := np.flatnonzero(margin[1:] >= 0)):
        return _undefined(["target_factor"], "no factor meets that price")
    if not inputs.fixed_cost_per_w:
        return {"target_factor": 0.0, "target_factor_note": "with no fixed cost, even the smallest plant meets it"}
    pair = slice(met[0], met[0] + 2)
    return {"target_factor": float(np.interp(0, margin[pair], knees[pair]))}


def _target_cost(inputs: Scoping, factor: float, capacity_factor: float) -> dict[str, Any]:
    per_wp = (_allowed_per_w(inputs, capacity_factor) - inputs.fixed_cost_per_w) / factor
    if per_wp <= 0:
        return _undefined(TARGETS[1:], "none: even free modules miss that price")
    efficiency = inputs.cost_per_m2 / 1000 / per_wp
    if not 0 < efficiency <= BEST_EFFICIENCY:
        reason = "no module is efficient enough" if efficiency else "no cost per m² is given"
        return {"target_cost_per_wp": per_wp} | _undefined(["target_efficiency"], reason)
    return {"target_cost_per_wp": per_wp, "target_efficiency": efficiency}
