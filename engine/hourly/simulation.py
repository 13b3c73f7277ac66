"""A plant made ready to be stepped through any year of its life."""

from functools import cached_property
from math import inf
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from engine.arrays import Array
from engine.hourly.loads import HourlyDemand
from engine.hourly.quantities import Orders, Ratings, Run, State, Year
from engine.months import FIRST_HOURS, HOURS
from engine.plant.equipment import Plant
from engine.tariff.signals import Signals

if TYPE_CHECKING:
    from engine.hourly.lowest_bill import Planner

EMPTY = State(charge_kwh=0.0, is_charging=False, is_running=False)
SELF_CONSUMPTION = Orders(
    keep_kwh=np.zeros(HOURS), cap_kw=np.full(HOURS, inf), pv_fill_kwh=np.full(HOURS, inf), grid_fill_kwh=np.zeros(HOURS)
)


class Conditions(NamedTuple):
    """A year, against the first."""

    array: float = 1.0
    demand: float = 1.0
    capacity: float = 1.0
    has_cuts: bool = False
    mix: tuple[float, ...] = ()  # of a mini-grid's classes of customer
    is_metered: bool = True


class Simulation:
    def __init__(
        self,
        plant: Plant,
        kw_per_kwp: Array,
        demand: HourlyDemand,
        month_used: Array,
        prices: Signals | None = None,
        is_rough: bool = False,
    ) -> None:
        """Given `prices`, the battery is run for the lowest bill: by a quicker plan if `is_rough`."""
        self.plant, self.demand, self.month_used = plant, demand, month_used
        self.array_kw = kw_per_kwp * plant.array_kwp
        self.ratings = _ratings(plant)
        self.capacity_kwh, self.set_point_kwh = _store_kwh(plant)
        self.fade = plant.battery.fade if plant.battery else 0.0
        self.cuts = plant.grid.cuts if plant.grid else None
        self._prices, self._is_rough = prices, is_rough
        self._has_grid = np.full(HOURS, plant.grid is not None)

    def has_cuts_in(self, year: int) -> bool:
        return self.cuts is not None and year <= self.cuts.last_year

    def is_metered_in(self, year: int) -> bool:
        """At one price, the books are enough for the money, and a bill is shown for the first year alone."""
        return self.plant.grid is not None and (self.plant.grid.has_tariff or year == 1)

    def is_grid_up(self, conditions: Conditions) -> Array:
        return ~self.cuts.is_down if self.cuts and conditions.has_cuts else self._has_grid

    def run(self, conditions: Conditions, state: State, first_hours: Array = FIRST_HOURS) -> Run:
        # numba takes half a second to import, which a monthly study should not wait for.
        from engine.hourly.dispatch import run_year

        year, grid = self._year(conditions), self.plant.grid
        if self._planner is None or grid is None:
            return run_year(self.ratings, year, SELF_CONSUMPTION, state, first_hours)
        planned = run_year(self.ratings, year, self._planner.orders(year), state, first_hours)
        if not grid.foresight_discount:
            return planned
        unplanned = run_year(self.ratings, year, SELF_CONSUMPTION, state, first_hours)
        return _part_way(planned, unplanned, grid.foresight_discount)

    def warmed_up(self, conditions: Conditions) -> State:
        """After a year that starts empty, so that the first is never helped by charge that nothing made."""
        if self.capacity_kwh.any():
            return self.run(conditions, EMPTY).state
        # With no store, how the year ends depends on its last hour alone.
        return self.run(conditions, EMPTY, first_hours=np.array([HOURS - 1])).state

    def _year(self, conditions: Conditions) -> Year:
        array_kw, array_factor = self.array_kw, float(conditions.array)
        if self.plant.pump:  # whose intake is not in proportion to the array's output
            array_kw, array_factor = self.plant.pump.intake_kw(array_kw * array_factor), 1.0
        return Year(
            array_kw,
            self.demand.ac_kw_of(conditions.mix),
            self.demand.dc_kw,
            self.is_grid_up(conditions),
            _scaled(self.capacity_kwh, conditions.capacity),
            _scaled(self.set_point_kwh, conditions.capacity),
            array_factor,
            float(conditions.demand),
            conditions.is_metered and self.ratings.has_grid,
        )

    @cached_property
    def _planner(self) -> "Planner | None":
        if self._prices is None or not self.capacity_kwh.any():
            return None
        from engine.hourly.lowest_bill import Planner

        is_scheduled = self.cuts.is_scheduled if self.cuts else np.zeros(HOURS, bool)
        first = self._year(Conditions(has_cuts=self.has_cuts_in(1)))
        return Planner(self.ratings, self._prices, is_scheduled, first, self._is_rough)


def _scaled(months: Array, factor: float) -> Array:
    return months if factor == 1 else months * factor


def _part_way(planned: Run, unplanned: Run, share: float) -> Run:
    """Each flow moved this share of the way from the plan's to self-consumption's. Energy still balances."""
    moved = {
        name: (1 - share) * getattr(planned, name) + share * getattr(unplanned, name)
        for name in ("books", "charge_kwh", "imported_kw", "offered_kw")
    }
    return planned._replace(**moved)


def _ratings(plant: Plant) -> Ratings:
    battery, genset, grid = plant.battery, plant.genset, plant.grid
    return Ratings(
        inverter_kw=float(plant.inverter_kw),
        inverter_efficiency=float(plant.inverter_efficiency),
        controller_efficiency=float(battery.controller_efficiency) if battery else 1.0,
        store_efficiency=float(battery.efficiency) if battery else 1.0,
        max_charge_kw=float(battery.max_charge_kw) if battery else inf,
        max_discharge_kw=float(battery.max_discharge_kw) if battery else inf,
        genset_kw=float(genset.power_kw) if genset else 0.0,
        genset_min_kw=float(genset.power_kw * genset.min_load) if genset else 0.0,
        charger_efficiency=float(genset.charger_efficiency) if genset else 1.0,
        is_genset_on_ac=genset is not None and genset.is_on_ac_bus,
        cycle_charges=genset is not None and genset.set_point is not None,
        has_grid=grid is not None,
        connection_kw=float(grid.capacity_kw) if grid else 0.0,
        export_limit_kw=float(grid.export_limit_kw) if grid else 0.0,
        charges_from_grid=grid is not None and grid.charges_battery,
        reserve=float(grid.reserve) if grid else 0.0,
        critical_share=float(grid.cuts.critical_share) if grid and grid.cuts else 1.0,
    )


def _store_kwh(plant: Plant) -> tuple[Array, Array]:
    """For each month, what the store holds when full and when the genset stops charging it."""
    battery, nothing = plant.battery, np.zeros(12)
    if battery is None:
        return nothing + (plant.pump.tank_kwh if plant.pump else 0), nothing
    if plant.genset is None or plant.genset.set_point is None:
        return battery.usable_kwh, nothing
    above_lowest = max(plant.genset.set_point - (1 - battery.max_depth), 0)
    return battery.usable_kwh, battery.nominal_kwh * battery.usable_fraction * above_lowest
