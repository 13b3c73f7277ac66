"""A study made ready to run: its sun, demand and plant, and the plant's life. Each is worked out when first used."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from engine.arrays import Array
from engine.billing import Billing
from engine.caching import cached_property
from engine.deadline import check_deadline
from engine.design import Design
from engine.economics.ledger import Ledger, ledger_of
from engine.economics.output import Output
from engine.economics.wear import replaces_battery
from engine.hourly.array import ArrayHours
from engine.hourly.life import HourlyLife, SteppedYear, continued, hourly_life
from engine.hourly.loads import HourlyDemand, hourly_demand
from engine.hourly.simulation import Simulation
from engine.hourly.today import Today
from engine.monthly.life import monthly_life
from engine.monthly.systems import day_flows
from engine.months import daily_sums
from engine.number_book import NumberBook
from engine.plant.account import Account, Life
from engine.plant.assembly import base_plant_of, plant_of, todays_plant_of
from engine.plant.equipment import Plant
from engine.plant.expansion import expanded
from engine.plant.inverter import at_part_load
from engine.plant.loads.whole_use import with_whole_use
from engine.plant.sizes import Sizes
from engine.plant.trend import Trend
from engine.sizing.bill_of_materials import Materials, bill_of_materials
from engine.sizing.whole_units import WholeUnits, whole_units
from engine.solar.sky import Sky
from engine.solar.weather import sky_of
from engine.study import SIZE_KEYS, Study
from engine.tariff.billed_years import BilledYears, Savings
from engine.tariff.signals import Pricing


class Stage(NamedTuple):
    plant: Plant
    trend: Trend
    years: range


class Model(Design):
    def __init__(self, study: Study, sky: Sky | None = None) -> None:
        """`sky` stands in for the study's own weather."""
        self.stated_bills = study.bills
        if study.bills_leave_out_array:
            study = _with_whole_use(study)
        super().__init__(NumberBook(study))
        self._sky, self.is_hourly, self.trend = sky, study.method == "hourly", Trend.of(study)
        self.suggested, self.hottest_cell_c = self.sizing.suggested, self.roof.hottest_cell_c
        self.plant = plant_of(self.book, self.sizes)
        self._own_simulations: dict[str, Simulation] = {}

    def with_demand_at(self, level: float) -> "Model":
        """The same plant, with this multiple of the demand in every year."""
        other = Model(self.study, self._sky)
        other.trend = replace(self.trend, demand_level=level)
        if self.is_hourly:
            other.kw_per_kwp, other.demand = self.kw_per_kwp, self.demand
            other._own_simulations = self._own_simulations
        if self.study.uses_tariff:
            other.billing = self.billing
        return other

    def with_dispatch(self, rule: str) -> "Model":
        """The same site, demand and base case, with the gensets run by another rule."""
        genset = self.study.genset.model_copy(update={"dispatch": rule})
        other = Model(self.study.model_copy(update={"genset": genset}), self._sky)
        other.kw_per_kwp, other.demand, other.base_years = self.kw_per_kwp, self.demand, self.base_years
        return other

    def powers_at(self, array_kwp: float) -> list[float]:
        """Each array's power, in a design with this total."""
        return list(self.study.arrays_scaled(self.sizes.array_kwp, array_kwp).values())

    def for_array_of(self, array_kwp: float) -> "Model":
        """The model for another total power. Its hours differ only if some array keeps its size while others grow."""
        if not self.study.kept_kwp or self.study.series.array:
            return self
        other = copy(self)
        blend = self.roof.blend(self.powers_at(array_kwp))
        other.kw_per_kwp = blend.by_power([hours.output_kw for hours in self.face_hours])
        other.demand = self.demand
        if self.study.has_grid:
            other.pricing, other.billing = self.pricing, self.billing
        return other

    # The output of one kWp: of each face, and of all the arrays in the shares that the study gives them.

    @cached_property
    def sky(self) -> Sky:
        return self._sky or sky_of(self.study)

    @cached_property
    def face_hours(self) -> list[ArrayHours]:
        return self.roof.hours(self.sky)

    @cached_property
    def array_hours(self) -> ArrayHours:
        return self.blend.hours(self.face_hours)

    @cached_property
    def kw_per_kwp(self) -> Array:
        return self.array_hours.output_kw if self.imported_kw_per_kwp is None else self.imported_kw_per_kwp

    @cached_property
    def plane_kwh_m2_d(self) -> Array:
        if self.is_hourly:
            return daily_sums(self.array_hours.plane_kw_m2)
        return self.blend.plane_kwh_m2_d

    # Any plant, on this site and with this demand.

    @cached_property
    def demand(self) -> HourlyDemand:
        return hourly_demand(self.study, self.needs, self.sky)

    @cached_property
    def pricing(self) -> Pricing:
        return Pricing(self.study, self.billing.rates, self.billing.meter)

    def simulation(self, plant: Plant, is_rough: bool = False) -> Simulation:
        if self.study.inverter.part_load:
            plant = at_part_load(plant, self.kw_per_kwp, self.demand.ac_kw)
        pricing = self.pricing if plant.battery and plant.grid and plant.grid.seeks_lowest_bill else None
        heeds_wear = pricing and self.study.battery.heeds_wear and any(self._follows_battery)
        renewal = partial(self.battery_renewal_cost, plant) if heeds_wear else None
        month_used = np.array(self.study.site.month_used)
        return Simulation(plant, self.kw_per_kwp, self.demand, month_used, pricing, is_rough, renewal)

    def battery_renewal_cost(self, plant: Plant) -> float:
        """What the periodic rows that fall due when this plant's battery is worn out cost together."""
        assert plant.battery
        stated = {name: getattr(self.sizes, name) for name in (*SIZE_KEYS, "array_inverter_kw")}
        sizes = Sizes.of(self.book, **stated | {"array_kwp": plant.array_kwp, "battery_kwh": plant.battery.nominal_kwh})
        nothing = np.zeros(self.trend.life_years)
        amounts = ledger_of(self.study, sizes, Output.of(Account.of(nothing), nothing, None)).costs.periodic_rows.amount
        return float(amounts @ self._follows_battery)

    @cached_property
    def _follows_battery(self) -> list[bool]:
        return [not row.every_years and replaces_battery(row, self.study) for row in self.study.costs.periodic]

    def hourly_life_of(self, plant: Plant, trend: Trend) -> HourlyLife:
        check_deadline()
        # The study's own plant is run for many lives, which share its battery's plans.
        made, salvage = self._own_simulations if plant is self.plant else {}, self.study.costs.salvage
        simulation = made["first"] = made.get("first") or self.simulation(plant)
        first, *rest = self.stages_of(plant, trend)
        if not rest:
            return hourly_life(simulation, trend, salvage)
        early = hourly_life(simulation, replace(trend, life_years=len(first.years)), salvage)
        later = made["expanded"] = made.get("expanded") or self.simulation(rest[0].plant)
        return continued(early, later, rest[0].trend, salvage)

    def stages_of(self, plant: Plant, trend: Trend) -> list[Stage]:
        """As first built and as it is after any expansion."""
        end = trend.life_years + 1
        if trend.expansion_year is None or trend.expansion_year >= end:
            return [Stage(plant, trend, range(1, end))]
        larger, newer = expanded(self.study, plant)
        before, after = range(1, trend.expansion_year), range(trend.expansion_year, end)
        return [Stage(plant, trend, before), Stage(larger, replace(trend, newer=newer), after)]

    def life_of(self, plant: Plant, trend: Trend) -> Life:
        if self.is_hourly:
            return self.hourly_life_of(plant, trend)
        return monthly_life(self.book, plant, self.needs, self.curve, self.yield_kwh_kwp_d, trend)

    # The same site without the project.

    def _without_project(self, life_years: int) -> Trend:
        return replace(self.trend, degradation=0.0, life_years=life_years, expansion_year=None)

    @cached_property
    def today(self) -> Today | None:
        """The site without the project, if it has its array already."""
        return Today(self.simulation(todays_plant_of(self.study, self.plant))) if self.study.owns_array else None

    def todays_life_over(self, life_years: int) -> HourlyLife:
        """The years of a site on the grid without the project, through the same power cuts."""
        plant = todays_plant_of(self.study, self.plant)
        return self.hourly_life_of(plant, self._without_project(life_years))

    def base_years_over(self, life_years: int) -> Account | None:
        """The base case's years, if it is simulated."""
        if self.today:
            return self.today.account(self.today.over(replace(self.trend, life_years=life_years)))
        if self.study.has_cuts:
            return self.todays_life_over(life_years).years
        plant = base_plant_of(self.book, self.sizes)
        return self.life_of(plant, self._without_project(life_years)).years if plant else None

    def base_years_beside(self, life: Life) -> Account | None:
        """The base case's years, in which an array that the site has gets the same sun as in this life."""
        if self.today and isinstance(life, HourlyLife):
            return self.today.account(self.today.beside(life.stepped))
        return self.base_years

    # From a plant's years to what the money rests on.

    @cached_property
    def billing(self) -> Billing:
        return Billing(self.study, self.demand, self.plant.grid.cuts if self.plant.grid else None, self.today)

    def savings_of(self, years: Sequence[SteppedYear], weights: Array | None = None) -> Savings | None:
        """What the bills fall by under a tariff. A study with one price needs no bills."""
        return self.billing.bills(years, weights).savings if self.study.uses_tariff else None

    def output_of(self, life: Life) -> Output:
        savings = self.savings_of(life.stepped) if isinstance(life, HourlyLife) else None
        return Output.of(life.years, life.battery_wear, self.base_years_beside(life), savings)

    # The study's own plant.

    @cached_property
    def hourly_life(self) -> HourlyLife:
        return self.hourly_life_of(self.plant, self.trend)

    @cached_property
    def life(self) -> Life:
        return self.hourly_life if self.is_hourly else self.life_of(self.plant, self.trend)

    @cached_property
    def first_year(self) -> Account:
        return self.life.first_year

    @cached_property
    def first_year_by_months(self) -> Account:
        """The first year by the monthly method, to set beside the hourly one."""
        day = day_flows(self.book, self.plant, self.needs, self.curve, self.yield_kwh_kwp_d * self.plant.array_kwp)
        return Account(*Account.of(**day).stacked @ self.days_used)

    @cached_property
    def base_years(self) -> Account | None:
        return self.base_years_over(self.trend.life_years)

    @cached_property
    def bills(self) -> BilledYears:
        """Every year's bills under a tariff, and otherwise the first year's."""
        years = self.hourly_life.stepped
        return self.billing.bills(years if self.study.uses_tariff else years[:1])

    @cached_property
    def output(self) -> Output:
        savings = self.bills.savings if self.study.uses_tariff else None
        return Output.of(self.life.years, self.life.battery_wear, self.base_years, savings)

    @cached_property
    def ledger(self) -> Ledger:
        return ledger_of(self.study, self.sizes, self.output)

    @cached_property
    def whole_units(self) -> WholeUnits | None:
        if not self.study.bill_of_materials.enabled:
            return None
        return whole_units(self.study, self.sizes, self.powers_kwp, self.hottest_cell_c)

    @cached_property
    def bill_of_materials(self) -> Materials | None:
        if not self.study.bill_of_materials.enabled or not self.study.is_off_grid:
            return None
        needs = self.needs.with_standby(24 * self.plant.standby_kw)
        return bill_of_materials(self.book, needs, self.plane_kwh_m2_d, self.hottest_cell_c)


def _with_whole_use(study: Study) -> Study:
    """The bills are of the site as it is: before any added load, and in its usual weather."""
    kw_per_kwp = Model(study.with_inputs({"bills.show_whole_use": True})).kw_per_kwp

    def load_and_import_kw(trial: Study) -> tuple[Array, Array]:
        model = Model(trial.model_copy(update={"added_loads": []}))
        model.kw_per_kwp = kw_per_kwp
        assert model.today
        return model.demand.ac_kw, model.today.imported_kw(study.is_billed_through_cuts)

    return with_whole_use(study, load_and_import_kw)
