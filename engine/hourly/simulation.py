"""A plant made ready to be stepped through any year of its life."""

from collections.abc import Callable
from math import inf
from typing import TYPE_CHECKING

import numpy as np

from engine.arrays import Array
from engine.caching import cached_property
from engine.hourly.ac_bus import bus_kwh_per_kwh, on_ac_bus
from engine.hourly.cycling import Wear
from engine.hourly.fleet import lineups_of
from engine.hourly.loads import HourlyDemand
from engine.hourly.quantities import SELF_CONSUMPTION, Conditions, Ratings, Run, State, Year
from engine.months import FIRST_HOURS, HOURS
from engine.plant.equipment import Plant
from engine.tariff.listed import EVERY_HOUR
from engine.tariff.signals import Pricing, Terms

if TYPE_CHECKING:
    from engine.hourly.lowest_bill import Planner

EMPTY = State(charge_kwh=0.0)


class Simulation:
    def __init__(
        self,
        plant: Plant,
        kw_per_kwp: Array,
        demand: HourlyDemand,
        month_used: Array,
        pricing: Pricing | None = None,
        is_rough: bool = False,
        renewal_cost: Callable[[], float] | None = None,
    ) -> None:
        """Given `pricing`, the battery is run for the lowest bill: by a quicker plan if `is_rough`.

        `renewal_cost` gives what is paid whenever the battery is worn out.
        """
        self.plant, self.demand, self.month_used = plant, demand, month_used
        self.array_kw = kw_per_kwp * plant.array_kwp
        self.ratings = _ratings(plant)
        self.capacity_kwh, self.set_point_kwh = (_scaled(kwh, bus_kwh_per_kwh(plant)) for kwh in _store_kwh(plant))
        if plant.array_inverter:
            self.ratings = on_ac_bus(plant, self.ratings)
        self.lineups = lineups_of(plant.genset)
        self.fade = plant.battery.fade if plant.battery else 0.0
        self.cuts = plant.grid.cuts if plant.grid else None
        self._pricing, self._is_rough, self._renewal_cost = pricing, is_rough, renewal_cost
        self._has_grid = np.full(HOURS, plant.grid is not None)

    def has_cuts_in(self, year: int) -> bool:
        return self.cuts is not None and year <= self.cuts.last_year

    def is_metered_in(self, year: int) -> bool:
        """At one price, the books are enough for the money, and a bill is shown for the first year alone."""
        return self.plant.grid is not None and (self.plant.grid.has_tariff or year == 1)

    def terms_in(self, year: int) -> Terms:
        if self._pricing:
            return self._pricing.terms_in(year)
        return Terms(has_export_ended=self.plant.grid is not None and year > self.plant.grid.hourly_export_years)

    def drops_plan(self, conditions: Conditions) -> bool:
        """A plan for the lowest bill is followed only where it beats self-consumption."""
        return self._planner is not None and not self._planner.is_followed(conditions)

    def is_grid_up(self, conditions: Conditions) -> Array:
        return ~self.cuts.is_down if self.cuts and conditions.has_cuts else self._has_grid

    def run(self, conditions: Conditions, state: State, first_hours: Array = FIRST_HOURS) -> Run:
        # numba takes half a second to import, which a monthly study should not wait for.
        from engine.hourly.dispatch import run_year

        plan = self._planner.plan(conditions) if self._planner and not self.drops_plan(conditions) else SELF_CONSUMPTION
        return run_year(self.ratings, self._year(conditions), plan, state, first_hours)

    def warmed_up(self, conditions: Conditions) -> State:
        """After a year that starts empty, so that the first is never helped by charge that nothing made."""
        if self._planner and not self.drops_plan(conditions):
            return self._planner.rehearsed(conditions, EMPTY).state
        if self.capacity_kwh.any():
            return self.run(conditions, EMPTY).state
        # With no store, how the year ends depends on its last hours alone.
        return self.run(conditions, EMPTY, first_hours=np.array([HOURS - 48])).state

    def _year(self, conditions: Conditions) -> Year:
        array_kw, array_factor = self.array_kw, float(conditions.array)
        if self.plant.pump:  # whose intake is not in proportion to the array's output
            array_kw, array_factor = self.plant.pump.intake_kw(array_kw * array_factor), 1.0
        elif self.plant.array_inverter:  # which clips it
            array_kw, array_factor = self.plant.array_inverter.output_kw(array_kw * array_factor), 1.0
        grid = self.plant.grid
        return Year(
            array_kw,
            self.demand.ac_kw_of(conditions.mix),
            self.demand.dc_kw,
            self.is_grid_up(conditions),
            grid.may_export if grid and not conditions.terms.has_export_ended else EVERY_HOUR,
            _scaled(self.capacity_kwh, conditions.capacity),
            _scaled(self.set_point_kwh, conditions.capacity),
            array_factor,
            float(conditions.demand),
            conditions.is_metered and self.ratings.has_grid,
            np.zeros(0) if self.demand.peak_ratio is None else self.demand.peak_ratio,
            self.lineups,
        )

    @cached_property
    def _planner(self) -> "Planner | None":
        if self._pricing is None or not self.capacity_kwh.any():
            return None
        from engine.hourly.lowest_bill import Planner

        first = self._year(Conditions(has_cuts=True))
        wear = Wear.of(self.plant, self._renewal_cost) if self._renewal_cost else None
        return Planner(self.plant, self.ratings, first, self._pricing, wear, self.month_used, self._is_rough)


def _scaled(months: Array, factor: float) -> Array:
    return months if factor == 1 else months * factor


def _ratings(plant: Plant) -> Ratings:
    battery, genset, grid = plant.battery, plant.genset, plant.grid
    return Ratings(
        inverter_kw=float(plant.inverter_kw),
        inverter_efficiency=float(plant.inverter_efficiency),
        standby_kw=float(plant.standby_kw),
        controller_efficiency=float(battery.controller_efficiency) if battery else 1.0,
        store_efficiency=float(battery.efficiency) if battery else 1.0,
        max_charge_kw=float(battery.max_charge_kw) if battery else inf,
        max_discharge_kw=float(battery.max_discharge_kw) if battery else inf,
        genset_kw=float(sum(engine.power_kw for engine in genset.engines)) if genset else 0.0,
        genset_min_load=float(genset.min_load) if genset else 0.0,
        charger_efficiency=float(genset.charger_efficiency) if genset else 1.0,
        is_genset_on_ac=genset is not None and genset.is_on_ac_bus,
        cycle_charges=genset is not None and genset.dispatch == "cycle_charging",
        charges_until_sun=genset is not None and genset.dispatch == "until_sun",
        genset_count=1 + len(genset.others) if genset else 0,
        min_run_hours=genset.min_run_hours if genset else 1,
        load_reserve=float(genset.load_reserve) if genset else 0.0,
        pv_reserve=float(genset.pv_reserve) if genset else 0.0,
        has_grid=grid is not None,
        connection_kw=float(grid.capacity_kw) if grid else 0.0,
        export_limit_kw=float(grid.export_limit_kw) if grid else 0.0,
        has_own_meter=grid is not None and grid.has_own_meter,
        charges_from_grid=grid is not None and grid.charges_battery,
        battery_exports=grid is not None and grid.takes_from_battery,
        reserve=float(grid.reserve) if grid else 0.0,
        critical_share=float(grid.cuts.critical_share) if grid and grid.cuts else 1.0,
    )


def _store_kwh(plant: Plant) -> tuple[Array, Array]:
    """For each month, what the store holds when full and when cycle charging stops."""
    battery, nothing = plant.battery, np.zeros(12)
    if battery is None:
        return nothing + (plant.pump.tank_kwh if plant.pump else 0), nothing
    if plant.genset is None or plant.genset.dispatch != "cycle_charging":
        return battery.usable_kwh, nothing
    above_lowest = max(plant.genset.set_point - (1 - battery.max_depth), 0)
    return battery.usable_kwh, battery.nominal_kwh * battery.usable_fraction * above_lowest
