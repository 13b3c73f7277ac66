"""Every year of a plant's life, each with its own array, demand and battery, and each starting where the last ended."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from engine.arrays import Array
from engine.hourly.ac_bus import bus_kwh_per_kwh
from engine.hourly.books import Columns, account_of, columns, pv_shares
from engine.hourly.fleet import work_of
from engine.hourly.quantities import DISCHARGED, Conditions, Flows, Run, State
from engine.hourly.simulation import Simulation
from engine.months import MONTH_OF_DAY, month_sums
from engine.plant.account import Account, Life
from engine.plant.trend import Trend
from engine.plant.wear import life_used


class SteppedYear(NamedTuple):
    conditions: Conditions
    opening: State
    run: Run
    is_plan_dropped: bool  # the battery seeks the lowest bill, and self-consumption gives that


@dataclass(frozen=True)
class HourlyLife(Life):
    days_without: Array  # in each year
    stepped: list[SteppedYear]
    simulation: Simulation  # of the plant as first built

    @property
    def first(self) -> SteppedYear:
        return self.stepped[0]

    @property
    def plan_dropped_years(self) -> list[int]:
        return [number for number, year in enumerate(self.stepped, 1) if year.is_plan_dropped]


def step_year(simulation: Simulation, conditions: Conditions, opening: State) -> SteppedYear:
    return SteppedYear(conditions, opening, simulation.run(conditions, opening), simulation.drops_plan(conditions))


def battery_wear(simulation: Simulation, year: SteppedYear) -> float:
    battery = simulation.plant.battery
    discharged_kwh = simulation.month_used @ year.run.books[:, DISCHARGED] / bus_kwh_per_kwh(simulation.plant)
    return float(battery.wear(discharged_kwh)) if battery else 0.0


def conditions_in(
    simulation: Simulation, trend: Trend, year: int, earlier_wear: list[float], with_salvage: bool
) -> Conditions:
    """A battery that fades needs the wear of each year before this one."""
    faded = simulation.fade * _age(trend, earlier_wear, with_salvage) if simulation.fade else 0.0
    return conditions_at(simulation, trend, year, 1 - faded)


def conditions_at(simulation: Simulation, trend: Trend, year: int, capacity: float) -> Conditions:
    """With the battery at this share of a new one's capacity."""
    return Conditions(
        array=trend.array_factor(year),
        demand=trend.demand_factor(year),
        capacity=capacity,
        has_cuts=simulation.has_cuts_in(year),
        mix=trend.mix(year),
        is_metered=simulation.is_metered_in(year),
        terms=simulation.terms_in(year),
    )


def _age(trend: Trend, earlier_wear: list[float], with_salvage: bool) -> float:
    """The share of its life that the bank has used. Batteries that were added share each year's wear with the rest."""
    used = life_used(earlier_wear, with_salvage)
    if trend.newer is None:
        return used
    return used + trend.newer.battery_share * (life_used(earlier_wear[trend.newer.year - 1 :], with_salvage) - used)


def hourly_life(simulation: Simulation, trend: Trend, with_salvage: bool) -> HourlyLife:
    state = simulation.warmed_up(conditions_in(simulation, trend, 1, [], with_salvage))
    return _rest_of_life(simulation, trend, with_salvage, [], state)


def continued(early: HourlyLife, simulation: Simulation, trend: Trend, with_salvage: bool) -> HourlyLife:
    """The early years, and then the rest of the life with another plant."""
    late = _rest_of_life(simulation, trend, with_salvage, early.battery_wear.tolist(), early.stepped[-1].run.state)
    return HourlyLife(
        first_months=early.first_months,
        years=Account.of_rows(np.hstack([early.years.stacked, late.years.stacked])),
        battery_wear=np.hstack([early.battery_wear, late.battery_wear]),
        battery_capacity=np.hstack([early.battery_capacity, late.battery_capacity]),
        days_without=np.hstack([early.days_without, late.days_without]),
        stepped=early.stepped + late.stepped,
        simulation=early.simulation,
    )


def _rest_of_life(
    simulation: Simulation, trend: Trend, with_salvage: bool, earlier_wear: list[float], state: State
) -> HourlyLife:
    years: list[SteppedYear] = []
    wear = list(earlier_wear)
    for number in range(len(earlier_wear) + 1, trend.life_years + 1):
        conditions = conditions_in(simulation, trend, number, wear, with_salvage)
        is_a_repeat = bool(years) and (conditions, state) == (years[-1].conditions, years[-1].opening)
        years.append(years[-1] if is_a_repeat else step_year(simulation, conditions, state))
        state = years[-1].run.state
        if simulation.fade:
            wear.append(battery_wear(simulation, years[-1]))
    months = monthly_accounts(simulation, years).stacked
    by_year = Account.of_rows(months @ simulation.month_used)
    return HourlyLife(
        first_months=Account.of_rows(months[:, 0] * simulation.month_used),
        years=by_year,
        battery_wear=simulation.plant.battery_wear(by_year.discharged_kwh),
        battery_capacity=np.array([year.conditions.capacity for year in years]),
        days_without=days_without(simulation, years),
        stepped=years,
        simulation=simulation,
    )


def monthly_accounts(simulation: Simulation, years: Sequence[SteppedYear]) -> Account:
    """A row for each year and a column for each month, before the months' shares of use."""
    flows = columns(np.array([year.run.books for year in years]))
    account = account_of(
        simulation.plant,
        flows,
        monthly_pv_shares(simulation, years, flows),
        np.outer([year.conditions.array for year in years], month_sums(simulation.array_kw)),
        np.outer([year.conditions.demand for year in years], month_sums(simulation.demand.water_m3)),
    )
    pump, genset = simulation.plant.pump, simulation.plant.genset
    if genset and genset.others:
        work = work_of(genset, np.array([year.run.each_genset for year in years]))
        account = replace(account, each_genset_hours=work.hours)
    if pump is None or pump.curve is None:
        return account
    # The first year's part load serves for all: it only parts the pump's loss from the spill.
    array_kw = simulation.array_kw * years[0].conditions.array
    return pump.with_part_load_loss(account, month_sums(pump.drawn_kw(array_kw)), month_sums(pump.intake_kw(array_kw)))


def monthly_pv_shares(simulation: Simulation, years: Sequence[SteppedYear], flows: Columns) -> Array:
    """For each of the years, whose flows have a row for each."""
    if simulation.plant.battery is None or simulation.plant.genset is None:
        return np.ones_like(flows.load_kwh)
    closing_kwh = np.array([year.run.charge_kwh for year in years])
    left_kwh = np.column_stack([[year.opening.charge_kwh for year in years], closing_kwh[:, :-1]])
    room_kwh = np.outer([year.conditions.capacity for year in years], simulation.capacity_kwh)
    return pv_shares(simulation.plant, flows, np.minimum(left_kwh, room_kwh) / bus_kwh_per_kwh(simulation.plant))


def days_without(simulation: Simulation, years: Sequence[SteppedYear]) -> Array:
    return np.array([year.run.is_short_day for year in years]) @ simulation.month_used[MONTH_OF_DAY]


def yearly_total(simulation: Simulation, year: SteppedYear) -> Flows:
    return columns(simulation.month_used @ year.run.books)
