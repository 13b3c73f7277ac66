"""Any of the systems as a supply, a demand and a store on one DC bus."""

from copy import copy
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.common import Amount, Array, ratio
from engine.hourly.dispatch import Store
from engine.plant.battery import ratings, usable_fraction
from engine.plant.demand import lift_kwh_m3, pump_system_efficiency
from engine.plant.sizes import Sizes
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
    def store(self) -> Store:
        study, sizes, battery, genset = self.study, self.sizes, self.study.battery, self.study.genset
        if study.application == "pumping":
            tank_kwh = sizes.tank_m3 * lift_kwh_m3(study.pump) / pump_system_efficiency(study)
            return Store(np.multiply.outer(np.ones(12), tank_kwh))
        full_kwh, rated = np.multiply.outer(usable_fraction(study), sizes.battery_kwh), ratings(study)
        rates = rated["max_charge_per_h"], rated["max_discharge_per_h"]
        max_in_kw, max_out_kw = (np.inf if rate is None else rate * sizes.battery_kwh for rate in rates)
        genset_kw = sizes.genset_kw * genset.charger_efficiency
        above_floor = max(genset.set_point - (1 - battery.max_depth_of_discharge), 0)
        return Store(
            capacity_kwh=full_kwh * battery.max_depth_of_discharge,
            efficiency=battery.efficiency,
            max_in_kw=max_in_kw,
            max_out_kw=max_out_kw,
            genset_kw=genset_kw if study.is_hybrid else None,
            genset_min_kw=genset_kw * genset.min_load,
            set_point_kwh=full_kwh * above_floor if genset.dispatch == "cycle_charging" else None,
        )

    @property
    def controller_efficiency(self) -> float:
        return self.study.battery.controller_efficiency if self.study.has_battery else 1.0


class Bus:
    """Supply and demand over some hours, before anything is stored."""

    def __init__(self, plant: Plant, hours: slice = slice(None)) -> None:
        study, ac_kw, dc_kw = plant.study, plant.ac_kw[hours], plant.dc_kw[hours]
        passed_ac = np.minimum(ac_kw, plant.sizes.inverter_kw)
        self.plant, self.load, self.demand = plant, ac_kw + dc_kw, dc_kw + passed_ac / study.inverter.efficiency
        # What is left of a kWh on the bus when it reaches the loads, or the water.
        self.at_loads: Amount = study.inverter.efficiency
        if study.application == "off_grid":
            self.at_loads = ratio(dc_kw + passed_ac, self.demand, 1)
        elif study.application == "pumping":
            self.at_loads = pump_system_efficiency(study)
            self.load = dc_kw * self.at_loads
        self._feed(plant.kw_per_kwp[hours] * plant.sizes.array_kwp)

    def scaled(self, array_factor: float) -> "Bus":
        """The same demand, with more or less from the array."""
        bus = copy(self)
        bus._feed(self.array * array_factor)
        return bus

    def _feed(self, array_kw: Array) -> None:
        plant, study, sizes = self.plant, self.plant.study, self.plant.sizes
        self.array = self.supply = array_kw
        if study.application == "pumping":
            to_motor = study.inverter.efficiency if study.has_inverter else 1.0
            limit_kw = np.minimum(sizes.pump_kw, sizes.inverter_kw) if study.has_inverter else sizes.pump_kw
            power_kw = np.minimum(array_kw * to_motor, limit_kw)
            self.supply = power_kw * (power_kw >= study.pump.min_power * sizes.pump_kw) / to_motor
        spare = self.supply - self.demand
        self.net = spare if plant.controller_efficiency == 1 else np.minimum(spare, spare * plant.controller_efficiency)
