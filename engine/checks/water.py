"""Whether the pump, the well and the pipe suit the need for water."""

from engine.checks.inputs import Warnings
from engine.messages import Message
from engine.model import Model
from engine.results.water import WaterResults
from engine.water.pumps import full_power_efficiency

MOST_FRICTION = 0.2  # of the head without it
MOST_EFFICIENT = 0.85
WELL_HOURS = 8  # a fixed array cannot hold a pump at the well's limit for much longer


def pumping(model: Model, water: WaterResults) -> Warnings:
    yield from _storage(model)
    if not model.study.pump.is_proportional:
        yield from _pump(model, water)


def _pump(model: Model, water: WaterResults) -> Warnings:
    pump = model.study.pump
    key = "pump.curve" if pump.has_table else "pump.duty_flow_m3_h"
    if pump.is_chosen and water.flow_limit_m3_h == 0:
        yield Message("pump_cannot_lift", key, head_m=pump.dynamic_head_m)
    elif pump.is_chosen and (efficiency := full_power_efficiency(pump)) > MOST_EFFICIENT:
        yield Message("pump_too_efficient", key, efficiency=efficiency)
    elif pump.has_table and water.start_kw == water.full_kw > 0 and water.full_flow_m3_h != pump.well_yield_m3_h:
        yield Message("pump_has_one_power", key, start_kw=water.start_kw)
    if pump.has_table and pump.head_m and water.full_head_m < min(each.head_m for each in pump.curve):
        yield Message("head_below_table", key)
    if water.pipe_loss_m > MOST_FRICTION * pump.head_m > 0:
        yield Message("narrow_pipe", "pump.pipe_bore_mm", loss_m=water.pipe_loss_m)
    if pump.well_yield_m3_h and water.peak_m3_d > WELL_HOURS * pump.well_yield_m3_h:
        hours = water.peak_m3_d / pump.well_yield_m3_h
        yield Message("weak_well", "pump.well_yield_m3_h", hours=hours, most_hours=WELL_HOURS)


def _storage(model: Model) -> Warnings:
    study, needs = model.study, model.needs
    is_short_of_tank = model.sizes.tank_m3 < (needs.water_m3_d - needs.irrigation_m3_d).max()
    if model.is_hourly:
        if is_short_of_tank and needs.irrigation_m3_d.any():
            yield Message("uses_need_tank", "pump.tank_m3")
        return
    if is_short_of_tank:
        yield Message("tank_below_a_day", "pump.tank_m3")
    if not study.pump.is_proportional:
        yield Message("monthly_overstates_water", "method")
    elif study.pump.power_kw is not None and 8 * model.sizes.pump_kw < needs.dc_kwh_d.max():
        yield Message("pump_rating_not_counted", "method")
