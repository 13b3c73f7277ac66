"""A plant that holds its rated power for so many hours a day (Kamel 2008, eq. 1 to 11)."""

from dataclasses import dataclass
from math import nan

import numpy as np

from engine.arrays import Amount, Array, ratio
from engine.figures import Figure, Noted, figure, undefined
from engine.messages import Message
from engine.months import HOURS
from engine.study.sections.sizing import Scoping

DARK_PSH = 0.01
BEST_EFFICIENCY = 0.5


@dataclass(frozen=True)
class CostCurve:
    factor: Array
    energy_cost: Array


@dataclass(frozen=True)
class FirmPower:
    hours: Array
    curve: CostCurve
    factor: Figure
    peak_kw: Figure
    area_m2: Figure
    capacity_factor: Figure
    cost_per_rated_w: Figure
    energy_cost: Figure
    target_factor: Figure
    target_cost_per_wp: Figure
    target_efficiency: Figure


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


def scoping(inputs: Scoping, psh: Array, days: Array, module_efficiency: float) -> FirmPower:
    worst_psh = psh[days > 0].min() if days.any() else 0.0
    if worst_psh <= DARK_PSH:
        return FirmPower(
            np.zeros(12), CostCurve(np.zeros(0), np.zeros(0)), *[undefined(Message("worst_month_is_dark"))] * 9
        )
    factor = float(inputs.service_hours / worst_psh)
    capacity_factor = float(hours_a_day(factor, psh) @ days / HOURS)
    factors = np.linspace(0.1, 1.2, 12) * 24 / worst_psh
    per_rated_w: Figure = cost_per_rated_w(inputs, factor)
    per_kwh = figure(energy_cost(inputs, factor, capacity_factor), Message("plant_hardly_used"))
    target_factor = _target_factor(inputs, psh, days)
    target_cost_per_wp, target_efficiency = _target_cost(inputs, factor, capacity_factor)
    if not inputs.target_price_per_kwh:
        target_factor = target_cost_per_wp = target_efficiency = undefined(Message("no_target_price"))
    if not inputs.cost_per_wp and not inputs.fixed_cost_per_w:
        per_rated_w = per_kwh = target_factor = undefined(Message("no_scoping_cost"))
    return FirmPower(
        hours=hours_a_day(factor, psh),
        curve=CostCurve(factors, energy_cost(inputs, factors, hours_a_day(factors, psh) @ days / HOURS)),
        factor=factor,
        peak_kw=factor * inputs.rated_kw,
        area_m2=factor * inputs.rated_kw / module_efficiency,
        capacity_factor=capacity_factor,
        cost_per_rated_w=per_rated_w,
        energy_cost=per_kwh,
        target_factor=target_factor,
        target_cost_per_wp=target_cost_per_wp,
        target_efficiency=target_efficiency,
    )


def _allowed_per_w(inputs: Scoping, capacity_factor: Amount) -> Amount:
    """The cost per rated watt that the target price can carry."""
    margin_per_kwh = inputs.target_price_per_kwh - inputs.running_cost_per_kwh
    return margin_per_kwh * HOURS * capacity_factor / 1000 / inputs.charge_rate


def _target_factor(inputs: Scoping, psh: Array, days: Array) -> Figure:
    """The least factor that meets the price. The margin is straight between the factors at which a month fills up."""
    knees = np.unique([0, *(24 / psh[days > 0])])
    margin = _allowed_per_w(inputs, hours_a_day(knees, psh) @ days / HOURS) - cost_per_rated_w(inputs, knees)
    met = np.flatnonzero(margin[1:] >= 0)
    if not len(met):
        return undefined(Message("no_factor_meets_price"))
    if not inputs.fixed_cost_per_w:
        return Noted(0.0, Message("smallest_plant_meets_price"))
    pair = slice(met[0], met[0] + 2)
    return float(np.interp(0, margin[pair], knees[pair]))


def _target_cost(inputs: Scoping, factor: float, capacity_factor: float) -> tuple[Figure, Figure]:
    """The modules' cost per Wp that meets the price, and the efficiency that gives it."""
    per_wp = (_allowed_per_w(inputs, capacity_factor) - inputs.fixed_cost_per_w) / factor
    if per_wp <= 0:
        none = undefined(Message("free_modules_miss_price"))
        return none, none
    efficiency = inputs.cost_per_m2 / 1000 / per_wp
    if not 0 < efficiency <= BEST_EFFICIENCY:
        return per_wp, undefined(Message("no_module_efficient_enough") if efficiency else Message("no_cost_per_m2"))
    return per_wp, efficiency
