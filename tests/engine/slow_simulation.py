"""The off-grid rules in docs/hourly.md and docs/gensets.md, written apart from the engine and not for speed."""

from engine.months import MONTH_OF_HOUR
from engine.number_book import NumberBook
from engine.plant.battery import usable_fraction


def slow_years(model, capacities):
    """Unmet energy, fuel and genset hours in each year, given the battery's capacity in it against a new one's."""
    study, plant = model.study, SlowPlant(model)
    plant.year(1, 1, 1)  # the warm-up
    years = [
        plant.year((1 - study.array.degradation) ** age, (1 + study.demand.growth) ** age, capacity)
        for age, capacity in enumerate(capacities)
    ]
    return dict(zip(("unmet_kwh", "fuel", "genset_hours"), map(list, zip(*years, strict=True)), strict=True))


class SlowPlant:
    def __init__(self, model):
        self.model, self.study, self.sizes = model, model.study, model.sizes
        self.battery, self.genset, kwh = self.study.battery, self.study.genset, self.sizes.battery_kwh
        chemistry = self.battery.chemistry
        self.fastest_in = (self.battery.max_charge_per_h or {"ideal": 1e9, "lifepo4": 0.5}.get(chemistry, 0.25)) * kwh
        self.fastest_out = (self.battery.max_discharge_per_h or (1e9 if chemistry == "ideal" else 1)) * kwh
        self.full_by_month = kwh * usable_fraction(NumberBook(self.study))
        self.above_floor, self.charging = 0.0, False

    def year(self, array, demand, capacity):
        unmet = fuel = running_hours = 0
        for hour, month in enumerate(MONTH_OF_HOUR):
            missing, made, is_running = self.hour(
                self.model.kw_per_kwp[hour] * self.sizes.array_kwp * array,
                self.model.demand.ac_kw[hour] * demand,
                self.model.demand.dc_kw[hour] * demand,
                self.full_by_month[month] * capacity,
            )
            used = self.study.site.month_used[month]
            unmet += used * missing
            if is_running:
                idle = self.sizes.genset_kw - made
                fuel += used * self.genset.fuel_per_kwh * (made + self.genset.no_load_fuel * idle)
                running_hours += used
        return unmet, fuel, running_hours

    def hour(self, pv, ac, dc, full):
        """Gives the load not met, what the genset made, and whether it ran."""
        battery, genset, efficiency = self.battery, self.genset, self.study.inverter.efficiency
        floor = full * (1 - battery.max_depth_of_discharge)
        charge = min(floor + self.above_floor, full)
        can_give, made = min(charge - floor, self.fastest_out), 0
        needed = self.genset_for(pv + can_give, ac, dc, 0)
        runs = genset.enabled and (self.charging or needed > 1e-9)
        strongest = min(self.fastest_out, 12 * (full - floor)) * efficiency
        forms = genset.enabled and min(ac, self.sizes.inverter_kw) > strongest
        if runs or forms:
            if genset.dispatch == "cycle_charging":
                room = min(max(genset.set_point * full - charge, 0) / battery.efficiency, self.fastest_in)
                needed = self.genset_for(pv, ac, dc, room)
            made = min(max(needed, genset.min_load * self.sizes.genset_kw), self.sizes.genset_kw)

        straight = min(made, ac - self.inverted(pv, ac, dc)) if genset.bus == "ac" else 0
        passed = min(ac - straight, self.sizes.inverter_kw)
        need = dc + passed / efficiency
        spare = max(pv - need, 0) * battery.controller_efficiency - max(need - pv, 0)
        spare += (made - straight) * genset.charger_efficiency
        missing = max(-spare - can_give, 0)
        if spare > 0:
            charge = min(charge + battery.efficiency * min(spare, self.fastest_in), full)
        else:
            charge += spare + missing
        self.charging = runs and genset.dispatch == "cycle_charging" and charge < genset.set_point * full - 1e-9
        self.above_floor = charge - floor
        return ac - straight - passed + (missing * (dc + passed) / need if missing else 0), made, made > 0 or forms

    def inverted(self, on_bus, ac, dc):
        return min(ac, self.sizes.inverter_kw, max(on_bus - dc, 0) * self.study.inverter.efficiency)

    def genset_for(self, on_bus, ac, dc, to_battery):
        """What it must make to serve the loads and put this much into the battery."""
        passed = self.inverted(on_bus, ac, dc) if self.genset.bus == "ac" else min(ac, self.sizes.inverter_kw)
        straight = ac - passed if self.genset.bus == "ac" else 0
        balance = on_bus - dc - passed / self.study.inverter.efficiency
        if balance > 0:
            balance *= self.battery.controller_efficiency
        return straight + max(to_battery - balance, 0) / self.genset.charger_efficiency
