"""One design through a warm-up year and then the year that is reported."""

from functools import cached_property

import numpy as np

from engine.common import MONTH_DAYS, MONTH_OF_DAY, MONTH_OF_HOUR, Array, month_sums, ratio
from engine.hourly.dispatch import State, step_one
from engine.hourly.loads import WATER_SHARES
from engine.hourly.plant import Bus, Flows, Plant, pv_share_of_storage
from engine.plant.account import Account
from engine.plant.demand import Needs

_EDGES = np.cumsum([0, *(24 * MONTH_DAYS)])
# A shortfall below this share of the hour's demand is rounding, not an outage.
_NOTICEABLE = 1e-6


class Year:
    def __init__(self, plant: Plant, needs: Needs) -> None:
        self.plant, self.study, self.needs, self.bus = plant, plant.study, needs, Bus(plant, slice(None))
        self.capacity_kwh = np.array([store.capacity_kwh for store in plant.stores])[MONTH_OF_HOUR]
        self.first_kwh, after, genset = self._simulate()
        before = np.minimum(np.append(self.first_kwh, after[:-1]), self.capacity_kwh)
        self.flows = Flows(self.bus, before, after, genset)

    def _simulate(self) -> tuple[float, Array, Array]:
        """The warm-up starts empty, so that the reported year is never helped by charge that nothing made."""
        state: State = (0.0, False)
        stepped = {}
        for _year in ("warm-up", "reported"):
            first_kwh, charges, outputs = state[0], [], []
            for month, store in enumerate(self.plant.stores):
                # A month that starts as it did in the warm-up goes the same way.
                if (key := (month, state)) not in stepped:
                    stepped[key] = step_one(store, self.bus.net[_EDGES[month] : _EDGES[month + 1]], state)
                charge, output, state = stepped[key]
                charges.append(charge)
                outputs.append(output)
        return first_kwh, np.concatenate(charges), np.concatenate(outputs)

    @cached_property
    def hours(self) -> Account:
        """The account of each hour, before any month's share of use."""
        study, bus, flows, plant = self.study, self.bus, self.flows, self.plant
        share = 1.0
        if study.is_hybrid:
            totals = flows.pv_charged.sum(), flows.charged.sum(), flows.discharged.sum()
            share = float(pv_share_of_storage(*totals, study.battery.efficiency))
        from_pv, nothing = flows.direct + share * flows.discharged, np.zeros_like(bus.load)
        is_grid = study.application == "on_grid"
        offered = flows.offered if is_grid else nothing
        exported, inverted = offered * study.grid.absorption, offered * (1 / study.inverter.efficiency)
        pv_served = from_pv * bus.at_loads
        return Account(
            array_kwh=bus.array,
            delivered_kwh=pv_served + exported,
            conversion_loss_kwh=from_pv - pv_served + inverted - offered,
            spilled_kwh=flows.surplus - inverted + offered - exported,
            battery_loss_kwh=flows.pv_charged / plant.controller_efficiency - share * flows.discharged,
            load_kwh=bus.load,
            genset_kwh=(flows.genset_direct + (1 - share) * flows.discharged) * bus.at_loads
            if study.is_hybrid
            else nothing,
            unmet_kwh=nothing if is_grid else flows.short,
            fuel=flows.fuel if study.is_hybrid else nothing,
            water_m3=self._water_m3() if study.application == "pumping" else nothing,
            discharged_kwh=flows.discharged if study.has_battery else nothing,
            exported_kwh=exported,
            imported_kwh=flows.short if is_grid else nothing,
        )

    def _water_m3(self) -> Array:
        return self.needs.water_m3_d[MONTH_OF_HOUR] * WATER_SHARES * (1 - ratio(self.flows.short, self.bus.load))

    @cached_property
    def account(self) -> Account:
        return Account(*map(month_sums, vars(self.hours).values())).scaled(np.array(self.study.site.month_used))

    @property
    def state_of_charge(self) -> Array:
        """Of the full battery or tank."""
        depth = self.study.battery.max_depth_of_discharge if self.study.has_battery else 1.0
        return np.where(self.capacity_kwh > 0, 1 - depth + depth * ratio(self.flows.after, self.capacity_kwh), 0)

    @cached_property
    def reliability(self) -> dict[str, float]:
        used = np.array(self.study.site.month_used)
        weight = used[MONTH_OF_HOUR]
        is_out = (self.hours.unmet_kwh > _NOTICEABLE * self.bus.load + 1e-9) & (weight > 0)
        hours_out = float(weight[is_out].sum())
        running = self.flows.genset > 0
        # An outage may run on over New Year.
        edges = np.flatnonzero(np.diff(np.concatenate([[False], is_out, is_out, [False]])))
        return {
            "loss_of_load_probability": float(ratio(hours_out, weight.sum())),
            "hours_without": hours_out,
            "days_without": float(used[MONTH_OF_DAY] @ is_out.reshape(365, 24).any(axis=1)),
            "longest_outage_h": min(int((edges[1::2] - edges[::2]).max(initial=0)), len(is_out)),
            "genset_hours": float(weight @ running),
            "genset_starts": float(weight @ (running & ~np.roll(running, 1))),
            "stored_change_kwh": float(self.flows.after[-1] - self.first_kwh),
        }
