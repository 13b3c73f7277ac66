"""Where the energy went in each hour, read from the charge before and after it."""

from functools import cached_property

import numpy as np

from engine.common import Amount, Array, ratio
from engine.hourly.plant import Bus


class Flows:
    """On the DC bus, unless a name says otherwise. What only some runs need is worked out when asked for."""

    def __init__(self, bus: Bus, before: Array, after: Array, genset: Amount) -> None:
        self.bus, self.plant, self.study = bus, bus.plant, bus.plant.study
        self.before, self.after, self.genset = before, after, genset
        self.direct, self.discharged = np.minimum(bus.supply, bus.demand), before - np.minimum(before, after)

    @cached_property
    def genset_direct(self) -> Array:
        return np.minimum(self.genset, self.bus.demand - self.direct)

    @cached_property
    def charged(self) -> Array:
        """Before the round-trip loss."""
        return (np.maximum(self.before, self.after) - self.before) * (1 / self.plant.store.efficiency)

    @cached_property
    def pv_charged(self) -> Array:
        return np.minimum(self.charged, self.bus.net.clip(0, np.inf))

    @cached_property
    def surplus(self) -> Array:
        return (self.bus.array - self.direct - self.pv_charged / self.plant.controller_efficiency).clip(0, np.inf)

    @property
    def offered(self) -> Array:
        """To the grid: as much of the surplus as the inverter has room for."""
        efficiency = self.study.inverter.efficiency
        room = self.plant.sizes.inverter_kw - (self.direct + self.discharged) * efficiency
        return np.minimum(self.surplus * efficiency, room).clip(0, np.inf)

    @cached_property
    def short(self) -> Array:
        """At the loads: unmet off grid, and bought on grid."""
        served = self.direct + self.discharged
        if self.study.is_hybrid:
            served += self.genset_direct
        return (self.bus.load - served * self.bus.at_loads).clip(0, np.inf)

    @property
    def genset_dumped(self) -> Array:
        """What its minimum load makes beyond all that the demand and the store can take."""
        return (self.genset - self.genset_direct - (self.charged - self.pv_charged)).clip(0, np.inf)

    @property
    def fuel(self) -> Array:
        genset = self.study.genset
        fuel = self.genset * (genset.fuel_per_kwh * (1 - genset.no_load_fuel) / genset.charger_efficiency)
        if genset.no_load_fuel:
            fuel += genset.fuel_per_kwh * genset.no_load_fuel * self.plant.sizes.genset_kw * (self.genset > 0)
        return fuel


def pv_shares_of_storage(start_kwh: Array, pv_charged: Array, charged: Array, efficiency: float) -> Array:
    """Of each month's discharge. The month's charging mixes with what the store held at its start."""
    pv_in, pool = pv_charged * efficiency, start_kwh + charged * efficiency + 1e-30
    # A store that nothing charged all year holds what the genset put in before.
    share, shares = ratio(pv_charged.sum(axis=0), charged.sum(axis=0)), np.empty_like(pool)
    for month in [*range(12)] * 2:
        shares[month] = share = (share * start_kwh[month] + pv_in[month]) / pool[month]
    return shares
