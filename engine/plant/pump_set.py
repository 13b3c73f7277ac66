"""A pump, and the tank and soil that hold its water."""

from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Array, ratio
from engine.book import Book
from engine.plant.account import Account
from engine.plant.sizes import Sizes
from engine.study import Study
from engine.water.flow_curve import FlowCurve
from engine.water.need import water_need
from engine.water.pumps import free_curve


@dataclass(frozen=True)
class PumpSet:
    """Power and energy are counted at the array's terminals, and water as the energy that lifts it at full power."""

    start_kw: float
    max_kw: float
    efficiency: float  # from there to the water, at full power
    kwh_per_m3: float
    tank_kwh: Array  # in each month, with what the soil holds
    curve: FlowCurve | None  # None for one efficiency and no store but a tank
    flow_limit_m3_h: float | None

    def drawn_kw(self, array_kw: Array) -> Array:
        power_kw = np.minimum(array_kw, self.max_kw)
        return np.where(power_kw >= self.start_kw, power_kw, 0)

    def intake_kw(self, array_kw: Array) -> Array:
        """The water that it can lift with this power, counted as energy."""
        if self.curve is None:
            return self.drawn_kw(array_kw)
        return self.curve.flow_at(array_kw) * self.kwh_per_m3

    def with_part_load_loss(self, account: Account, drawn_kwh: Array, intake_kwh: Array) -> Account:
        """Away from full power, the water takes another amount of electricity than it is counted as.

        The two amounts are what the pump would draw and lift, in each of the account's periods, if it never rested.
        """
        counted_kwh = account.delivered_kwh + account.conversion_loss_kwh + account.battery_loss_kwh
        used_kwh = counted_kwh * ratio(drawn_kwh, intake_kwh, 1)
        return replace(
            account,
            conversion_loss_kwh=used_kwh - account.delivered_kwh,
            battery_loss_kwh=np.zeros_like(used_kwh),
            spilled_kwh=np.maximum(account.array_kwh - used_kwh, 0),
        )


def motor_curve(study: Study, sizes: Sizes) -> FlowCurve:
    """The flow for the motor's input, within every limit."""
    pump = study.pump
    most_kw = min(sizes.pump_kw, sizes.inverter_kw) if study.has_inverter else sizes.pump_kw
    start_kw = 0.0 if pump.has_table else pump.min_power * sizes.pump_kw
    return free_curve(pump, sizes.pump_kw).between(start_kw, most_kw).held_to(pump.well_yield_m3_h)


def _up_to_planting(m3_d: Array) -> Array:
    """A month with no crop takes the next one's need, so that nothing is planted in dry soil."""
    in_season = np.flatnonzero(m3_d)
    if not len(in_season):
        return m3_d
    return m3_d[in_season[np.searchsorted(in_season, np.arange(12)) % len(in_season)]]


def pump_set_of(book: Book, sizes: Sizes) -> PumpSet:
    study = book.study
    need, to_motor, max_motor_kw = water_need(book), 1.0, sizes.pump_kw
    if study.has_inverter:
        to_motor, max_motor_kw = study.inverter.efficiency, min(sizes.pump_kw, sizes.inverter_kw)
    start_motor_kw, curve = study.pump.min_power * sizes.pump_kw, None
    if study.irrigates or not study.pump.is_proportional:
        at_motor = motor_curve(study, sizes)
        start_motor_kw, max_motor_kw = at_motor.start_kw, at_motor.full_kw
        curve = replace(at_motor, power_kw=at_motor.power_kw / to_motor)
    held_m3 = sizes.tank_m3 + study.irrigation.soil_days * _up_to_planting(need.irrigation_m3_d)
    return PumpSet(
        start_kw=start_motor_kw / to_motor,
        max_kw=max_motor_kw / to_motor,
        efficiency=need.system_efficiency,
        kwh_per_m3=need.lift_kwh_m3 / need.system_efficiency,
        tank_kwh=held_m3 * need.lift_kwh_m3 / need.system_efficiency,
        curve=curve,
        flow_limit_m3_h=need.flow_limit_m3_h,
    )
