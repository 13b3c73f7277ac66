"""From a study's pump, however it is described, to its flow at each power."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from engine.arrays import ratio
from engine.study.sections.water import Pump
from engine.water.flow_curve import NO_FLOW, FlowCurve
from engine.water.makers_table import table_curve
from engine.water.pipes import KWH_PER_M3_M, hydraulic_kw, total_head_m
from engine.water.typical_pumps import TYPICAL_PUMPS, Shape

_SHARES = np.linspace(0, 1, 25)
_UP_TO_THREE = np.linspace(0, 3, 301)
# With no head at all, any power would move endless water.
LEAST_HEAD_M = 0.01


@dataclass(frozen=True)
class Duty:
    flow_m3_h: float
    head_m: float
    power_kw: float


def flow_for_m3_h(pump: Pump, water_kw: float) -> float:
    """The flow that takes this hydraulic power, at the site's head."""
    flow_m3_h = water_kw / (KWH_PER_M3_M * max(pump.dynamic_head_m, LEAST_HEAD_M))
    if not pump.pipe_length_m or not flow_m3_h:
        return flow_m3_h
    flows = flow_m3_h * np.geomspace(1e-9, 1, 400)
    # On logarithmic scales the power is nearly a straight line.
    powers = np.maximum(hydraulic_kw(pump, flows), 1e-300)
    return float(flow_m3_h * np.exp(np.interp(np.log(water_kw), np.log(powers), np.linspace(np.log(1e-9), 0, 400))))


def stated_duty(pump: Pump, flow_m3_h: float) -> Duty:
    head_m = pump.duty_head_m or max(total_head_m(pump, flow_m3_h), LEAST_HEAD_M)
    from_efficiency_kw = KWH_PER_M3_M * flow_m3_h * head_m / pump.efficiency
    return Duty(flow_m3_h, head_m, from_efficiency_kw if pump.power_kw is None else pump.power_kw)


def typical_curve(shape: Shape, duty: Duty, pump: Pump) -> FlowCurve:
    """The curve of a typical pump with this duty point, in the well and pipe of `pump`."""
    speeds = shape.speed(_UP_TO_THREE, total_head_m(pump, _UP_TO_THREE * duty.flow_m3_h) / duty.head_m)
    least, most = np.interp([shape.lowest_speed, 1], speeds, _UP_TO_THREE)
    if most < 1e-6 or not duty.power_kw:
        return NO_FLOW
    flows = least + (most - least) * _SHARES
    powers = shape.power(flows, total_head_m(pump, flows * duty.flow_m3_h) / duty.head_m)
    return FlowCurve.through(powers * duty.power_kw, flows * duty.flow_m3_h).between(0.0, duty.power_kw)


@lru_cache(maxsize=16)
def chosen_curve(pump: Pump) -> FlowCurve:
    """The curve of a pump that has a maker's table or a duty point."""
    if pump.has_table:
        return table_curve(pump)
    assert pump.duty_flow_m3_h
    return typical_curve(TYPICAL_PUMPS[pump.kind], stated_duty(pump, pump.duty_flow_m3_h), pump)


def chosen_kw(pump: Pump) -> float:
    """A chosen pump's rated input."""
    if pump.has_table:
        return max(point.power_kw for point in pump.curve)
    assert pump.duty_flow_m3_h
    return stated_duty(pump, pump.duty_flow_m3_h).power_kw


@lru_cache(maxsize=16)
def free_curve(pump: Pump, rated_kw: float) -> FlowCurve:
    """The pump's curve before the well and the inverter limit it."""
    if pump.is_chosen:
        return chosen_curve(pump)
    full_m3_h = flow_for_m3_h(pump, rated_kw * pump.efficiency)
    if pump.is_typical:
        duty = Duty(full_m3_h, max(total_head_m(pump, full_m3_h), LEAST_HEAD_M), rated_kw)
        return typical_curve(TYPICAL_PUMPS[pump.kind], duty, pump)
    flows = full_m3_h * _SHARES
    return FlowCurve(hydraulic_kw(pump, flows) / pump.efficiency, flows)


def efficiency_at_full_flow(pump: Pump, curve: FlowCurve) -> float:
    """From the motor's terminals to the water, at the site's head. The stated one, for a pump that cannot reach it."""
    found = float(ratio(hydraulic_kw(pump, curve.full_flow_m3_h), curve.full_kw))
    return found if found > 1e-6 else pump.efficiency


def full_power_efficiency(pump: Pump) -> float:
    """The pump's efficiency at full power, whether or not the array and the well let it get there."""
    return efficiency_at_full_flow(pump, chosen_curve(pump)) if pump.is_chosen else pump.efficiency
