"""A study made ready to run: its sun, demand and sizes, and its energy account at any array output."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from engine.common import MONTH_DAYS, Array, month_sums
from engine.economics.costs import CostTotals, cost_totals
from engine.economics.output import USED_FLOWS, Output, final_year_factor, life_output
from engine.hourly.array import ArrayHours, array_hours
from engine.hourly.loads import demand_kw
from engine.hourly.plant import Plant
from engine.hourly.year import Year
from engine.monthly.array import yield_kwh_kwp_d
from engine.monthly.systems import monthly_account
from engine.plant.account import Account
from engine.plant.battery import life_years
from engine.plant.demand import needs_of
from engine.sizing.suggested import size
from engine.solar.mean_day import mean_days
from engine.solar.mounting import Mounting
from engine.solar.sky import Sky, sky_of
from engine.study import Study


class Model:
    def __init__(self, study: Study) -> None:
        self.study = study
        self.mounting = Mounting.of(study)
        self.days = mean_days(study.site, self.mounting)
        self.needs = needs_of(study)
        self.yield_kwh_kwp_d = yield_kwh_kwp_d(study, self.days)
        self.suggested, self.sizes = size(study, self.needs, self.yield_kwh_kwp_d)

    @cached_property
    def sky(self) -> Sky:
        return sky_of(self.study)

    @cached_property
    def array_hours(self) -> ArrayHours:
        return array_hours(self.study, self.sky, self.mounting)

    @cached_property
    def plant(self) -> Plant:
        return Plant(self.study, self.sizes, self.array_hours.output_kw, *demand_kw(self.study, self.needs, self.sky))

    @cached_property
    def year(self) -> Year:
        return Year(self.plant, self.needs)

    def account_at(self, array_factor: float) -> Account:
        """With the array's output scaled, by age or by a sunnier or duller climate."""
        if self.study.method == "monthly":
            return self.monthly_account_at(array_factor)
        if array_factor == 1:
            return self.year.account
        return Year(replace(self.plant, kw_per_kwp=self.plant.kw_per_kwp * array_factor), self.needs).account

    def monthly_account_at(self, array_factor: float) -> Account:
        array_kwh_d = self.yield_kwh_kwp_d * self.sizes.array_kwp * array_factor
        return monthly_account(self.study, self.sizes, self.needs, self.days, array_kwh_d)

    @cached_property
    def account(self) -> Account:
        return self.account_at(1.0)

    @cached_property
    def final_account(self) -> Account:
        return self.account_at(final_year_factor(self.study)) if self.study.array.degradation else self.account

    @cached_property
    def output(self) -> Output:
        return life_output(self.study, self.account.year(), self.final_account.year())

    @cached_property
    def battery_life_years(self) -> float:
        return float(life_years(self.study, self.sizes, self.account.discharged_kwh.sum()))

    @cached_property
    def costs(self) -> CostTotals:
        return cost_totals(self.study, self.sizes, self.battery_life_years)

    @cached_property
    def plane_kwh_m2_d(self) -> Array:
        if self.study.method == "monthly":
            return self.days.plane_kwh_m2_d
        return month_sums(self.array_hours.plane_kw_m2) / MONTH_DAYS

    def output_by_sunshine(self) -> Callable[[Array], Output]:
        """The life's output for a column of sunshine factors, read off a few runs across the risk inputs' reach."""
        risk, aged = self.study.risk, final_year_factor(self.study)
        reach = np.array([risk.ranges.sunshine, risk.span / 2, risk.span])
        sunshine = np.unique([1, *(1 - reach), *(1 + reach)])
        levels = np.unique([*sunshine, *(sunshine * aged)])
        runs = [self.account_at(level).year() for level in levels]

        def year_at(factor: Array) -> dict[str, Array]:
            return {name: np.interp(factor, levels, [run[name] for run in runs]) for name in USED_FLOWS}

        return lambda factor: life_output(self.study, year_at(factor), year_at(factor * aged))
