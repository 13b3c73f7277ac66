"""Any of the systems as a supply, a demand and a store on one DC bus."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.common import Amount, Array, ratio
from engine.hourly.dispatch import Store
from engine.plant.account import Sizes
from engine.plant.battery import power_limits, usable_fraction
from engine.plant.demand import lift_kwh_m3, pump_system_efficiency
from engine.study import Study


@dataclass(frozen=True)
class Plant:
    """For many designs, each size is a row of them and each hourly series a column."""

    study: Study
    sizes: Sizes
    kw_per_kwp: Array
    ac_kw: Array
    dc_kw: Array

    @cached_property
    def stores(self) -> list[Store]:
        """One for each month, since a cold battery holds less."""
        study, sizes, battery, genset = self.study, self.sizes, self.study.battery, self.study.genset
        if study.application == "pumping":
            return [
                Store(sizes.tank_m3 * lift_kwh_m3(study.pump) / pump_system_efficiency(study), 1, np.inf, np.inf)
            ] * 12
        max_in, max_out = (np.inf if rate is None else rate * sizes.battery_kwh for rate in power_limits(study))
        rating = sizes.genset_kw * genset.charger_efficiency if study.is_hybrid else None
        above_floor = max(genset.set_point - (1 - battery.max_depth_of_discharge), 0)
        return [
            Store(
                capacity_kwh=sizes.battery_kwh * usable * battery.max_depth_of_discharge,
                efficiency=battery.efficiency,
                max_in_kw=max_in,
                max_out_kw=max_out,
                genset_kw=rating,
                genset_min_kw=sizes.genset_kw * genset.charger_efficiency * genset.min_load,
                set_point_kwh=sizes.battery_kwh * usable * above_floor if genset.dispatch == "cycle_charging" else None,
            )
            for usable in usable_fraction(study)
        ]

    @property
    def controller_efficiency(self) -> float:
        return self.study.battery.controller_efficiency if self.study.has_battery else 1.0


class Bus:
    """Supply and demand over some hours, before anything is stored."""

    def __init__(self, plant: Plant, hours: slice) -> None:
        study, sizes, efficiency = plant.study, plant.sizes, plant.study.inverter.efficiency
        self.plant, self.ac_kw, self.dc_kw = plant, plant.ac_kw[hours], plant.dc_kw[hours]
        self.array = self.supply = plant.kw_per_kwp[hours] * sizes.array_kwp
        self.passed_ac = np.minimum(self.ac_kw, sizes.inverter_kw)
        self.demand = self.dc_kw + self.passed_ac / efficiency
        if study.application == "pumping":
            to_motor = efficiency if study.has_inverter else 1.0
            limit_kw = np.minimum(sizes.pump_kw, sizes.inverter_kw) if study.has_inverter else sizes.pump_kw
            power_kw = np.minimum(self.array * to_motor, limit_kw)
            self.supply = power_kw * (power_kw >= study.pump.min_power * sizes.pump_kw) / to_motor
        spare = self.supply - self.demand
        self.net = spare if plant.controller_efficiency == 1 else np.minimum(spare, spare * plant.controller_efficiency)

    @cached_property
    def at_loads(self) -> Amount:
        """What is left of a kWh on the bus when it reaches the loads, or the water."""
        study = self.plant.study
        if study.application == "off_grid":
            return ratio(self.dc_kw + self.passed_ac, self.demand, 1)
        return pump_system_efficiency(study) if study.application == "pumping" else study.inverter.efficiency

    @cached_property
    def load(self) -> Array:
        return self.dc_kw * self.at_loads if self.plant.study.application == "pumping" else self.ac_kw + self.dc_kw


class Flows:
    """Where the energy went in those hours, read from the charge before and after each. Worked out when asked for."""

    def __init__(self, bus: Bus, before: Array, after: Array, genset: Amount) -> None:
        self.bus, self.plant, self.study = bus, bus.plant, bus.plant.study
        self.after, self.change, self.genset = after, after - before, genset

    @cached_property
    def direct(self) -> Array:
        return np.minimum(self.bus.supply, self.bus.demand)

    @cached_property
    def discharged(self) -> Array:
        return np.maximum(-self.change, 0)

    @cached_property
    def genset_direct(self) -> Array:
        return np.minimum(self.genset, self.bus.demand - self.direct)

    @cached_property
    def charged(self) -> Array:
        """Before the round-trip loss."""
        return (self.change + self.discharged) * (1 / self.plant.stores[0].efficiency)

    @cached_property
    def pv_charged(self) -> Array:
        return np.minimum(self.charged, np.maximum(self.bus.net, 0))

    @cached_property
    def surplus(self) -> Array:
        return np.maximum(self.bus.array - self.direct - self.pv_charged / self.plant.controller_efficiency, 0)

    @cached_property
    def offered(self) -> Array:
        """To the grid: as much of the surplus as the inverter has room for."""
        efficiency = self.study.inverter.efficiency
        room = self.plant.sizes.inverter_kw - (self.direct + self.discharged) * efficiency
        return np.maximum(np.minimum(self.surplus * efficiency, room), 0)

    @cached_property
    def short(self) -> Array:
        """At the loads: unmet off grid, and bought on grid."""
        served = (self.direct + self.discharged + self.genset_direct) * self.bus.at_loads
        return np.maximum(self.bus.load - served, 0)

    @cached_property
    def fuel(self) -> Array:
        genset = self.study.genset
        idling_kw = genset.no_load_fuel * self.plant.sizes.genset_kw * (self.genset > 0)
        return genset.fuel_per_kwh * (idling_kw + (1 - genset.no_load_fuel) * self.genset / genset.charger_efficiency)


def pv_share_of_storage(pv_charged: Amount, charged: Amount, discharged: Amount, efficiency: float) -> Array:
    """Of a year's discharge: PV's share of the charging, but never more than PV put in."""
    return np.minimum(ratio(pv_charged, charged, 1), ratio(pv_charged * efficiency, discharged, 1))
