"""One design's year: its energy account by hour and by month, and how reliable it is."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from engine.common import FIRST_HOURS, HOURS, MONTH_OF_DAY, Array, each_hour, month_sums, ratio
from engine.hourly.dispatch import step_one
from engine.hourly.flows import Flows, pv_shares_of_storage
from engine.hourly.loads import WATER_SHARES
from engine.hourly.plant import Bus
from engine.plant.account import Account
from engine.plant.demand import Needs

WEEKS, WEEK_HOURS = 52, 168
# A shortfall below this share of the hour's demand is rounding, not an outage.
_NOTICEABLE = 1e-6


def simulate(bus: Bus) -> Flows:
    return Flows(bus, *step_one(bus.plant.store, bus.net))


class Year:
    def __init__(self, bus: Bus, needs: Needs) -> None:
        self.bus, self.study, self.needs, self.flows = bus, bus.plant.study, needs, simulate(bus)

    @cached_property
    def hours(self) -> Account:
        """The account of each hour, before any month's share of use."""
        return self._account(lambda hourly: hourly, each_hour(self._pv_shares))

    @cached_property
    def account(self) -> Account:
        return self._account(month_sums, self._pv_shares).scaled(np.array(self.study.site.month_used))

    @cached_property
    def _pv_shares(self) -> Array:
        flows = self.flows
        if not self.study.is_hybrid:
            return np.ones(12)
        charging = flows.before[FIRST_HOURS], month_sums(flows.pv_charged), month_sums(flows.charged)
        return pv_shares_of_storage(*charging, self.study.battery.efficiency)

    def _account(self, gather: Callable[[Array], Array], share: Array) -> Account:
        """`gather` adds hours up. It is applied early, so that most of the arithmetic is on few numbers."""
        study, bus, flows = self.study, self.bus, self.flows
        is_grid, load, nothing = study.application == "on_grid", gather(bus.load), gather(np.zeros(HOURS))
        discharged, pv_charged, short = gather(flows.discharged), gather(flows.pv_charged), gather(flows.short)
        from_store, from_genset, fuel = gather(flows.discharged * bus.at_loads), nothing, nothing
        if study.is_hybrid:
            from_genset = gather(flows.genset_direct * bus.at_loads) + (1 - share) * from_store
            fuel = gather(flows.fuel)
        from_pv = gather(flows.direct) + share * discharged
        pv_served = gather(flows.direct * bus.at_loads) + share * from_store
        offered = gather(flows.offered) if is_grid else nothing
        exported, inverted = offered * study.grid.absorption, offered / study.inverter.efficiency
        return Account(
            array_kwh=gather(bus.array),
            delivered_kwh=pv_served + exported,
            conversion_loss_kwh=from_pv - pv_served + inverted - offered,
            spilled_kwh=gather(flows.surplus) - inverted + offered - exported,
            battery_loss_kwh=pv_charged / bus.plant.controller_efficiency - share * discharged,
            load_kwh=load,
            genset_kwh=from_genset,
            unmet_kwh=nothing if is_grid else short,
            fuel=fuel,
            water_m3=gather(self._water_m3()) if study.application == "pumping" else nothing,
            discharged_kwh=discharged if study.has_battery else nothing,
            exported_kwh=exported,
            imported_kwh=short if is_grid else nothing,
        )

    def _water_m3(self) -> Array:
        return each_hour(self.needs.water_m3_d) * WATER_SHARES * (1 - ratio(self.flows.short, self.bus.load))

    @property
    def capacity_kwh(self) -> Array:
        return each_hour(self.bus.plant.store.capacity_kwh)

    @property
    def fill(self) -> Array:
        """After each hour, from 0 at the lowest charge allowed to 1 when full."""
        return ratio(self.flows.after, self.capacity_kwh)

    @property
    def state_of_charge(self) -> Array:
        """Of the full battery or tank."""
        depth = self.study.battery.max_depth_of_discharge if self.study.has_battery else 1.0
        return np.where(self.capacity_kwh > 0, 1 - depth + depth * self.fill, 0)

    @property
    def genset_kwh(self) -> dict[str, Array]:
        """What the genset makes in each hour, and how much of that is dumped, at its own terminals."""
        per_bus_kwh = np.full(HOURS, 1 / self.study.genset.charger_efficiency)
        return {
            "genset_made_kwh": self.flows.genset * per_bus_kwh,
            "genset_dumped_kwh": self.flows.genset_dumped * per_bus_kwh,
        }

    @cached_property
    def genset_totals(self) -> dict[str, float]:
        used = np.array(self.study.site.month_used)
        return {name: float(used @ month_sums(hours)) for name, hours in self.genset_kwh.items()}

    @property
    def hardest_week(self) -> int:
        """Of those in use, the one with the most unmet demand, else the most fuel, else the least from the array."""
        used, unmet, fuel, made = (
            values[: WEEKS * WEEK_HOURS].reshape(WEEKS, WEEK_HOURS).sum(axis=1)
            for values in (
                each_hour(self.study.site.month_used) > 0,
                self.hours.unmet_kwh,
                self.hours.fuel,
                self.hours.array_kwh,
            )
        )
        return int(np.lexsort((-made, fuel.round(6), unmet.round(6), used))[-1])

    @cached_property
    def reliability(self) -> dict[str, float]:
        used, flows = np.array(self.study.site.month_used), self.flows
        weight = each_hour(used) * (self.study.application != "on_grid")
        out = np.flatnonzero((flows.short > _NOTICEABLE * self.bus.load + 1e-9) & (weight > 0))
        running = np.flatnonzero(flows.genset > 0) if self.study.is_hybrid else out[:0]
        hours_out = float(weight[out].sum())
        return {
            "loss_of_load_probability": float(ratio(hours_out, weight.sum())),
            "hours_without": hours_out,
            "days_without": float(used[MONTH_OF_DAY] @ (np.bincount(out // 24, minlength=365) > 0)),
            "longest_outage_h": _longest_run(out),
            "genset_hours": float(weight[running].sum()),
            "genset_starts": float(weight[running[_begins_a_run(running)]].sum()),
            "stored_change_kwh": float(min(flows.after[-1], self.bus.plant.store.capacity_kwh[0]) - flows.before[0]),
        }


def _begins_a_run(hours: Array) -> Array:
    """For hours in order: does each follow a gap? A run may go on over New Year."""
    return hours - np.concatenate([hours[-1:] - HOURS, hours[:-1]]) > 1


def _longest_run(hours: Array) -> int:
    starts = np.flatnonzero(_begins_a_run(hours))
    return int(np.diff(starts, append=starts[0] + len(hours)).max()) if len(starts) else len(hours)
