"""A study made ready to run: its sun, demand and sizes, and its energy account at any array output."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from engine.common import Amount, Array, daily_sums
from engine.economics.costs import CostTotals, cost_totals
from engine.economics.output import USED_FLOWS, Output, final_year_factor, life_output
from engine.hourly.array import ArrayHours, array_hours
from engine.hourly.loads import demand_kw
from engine.hourly.plant import Bus, Plant
from engine.hourly.totals import Totals
from engine.hourly.year import Year, simulate
from engine.monthly.array import ceiling, cell_temp_c, yield_kwh_kwp_d
from engine.monthly.systems import monthly_account
from engine.monthly.utilisability import Curve, curve_of
from engine.plant.account import Account
from engine.plant.battery import life_years
from engine.plant.demand import needs_of
from engine.sizing.bill_of_materials import bill_of_materials
from engine.sizing.suggested import size
from engine.solar.mean_day import mean_days
from engine.solar.mounting import Mounting
from engine.solar.sky import Sky
from engine.solar.weather import sky_of
from engine.study import Study


class Model:
    def __init__(self, study: Study) -> None:
        self.study = study
        self.mounting = Mounting.of(study)
        self.days = mean_days(study.site, self.mounting)
        self.ceiling = ceiling(study, self.days)
        self.hottest_cell_c = float(cell_temp_c(study, self.days).max())
        self.needs = needs_of(study)
        self.yield_kwh_kwp_d = yield_kwh_kwp_d(study, self.days)
        self.suggested, self.sizes = size(study, self.needs, self.yield_kwh_kwp_d)

    @cached_property
    def sky(self) -> Sky:
        return sky_of(self.study)

    @cached_property
    def array_hours(self) -> ArrayHours:
        return array_hours(self.study, self.sky, self.mounting, self.ceiling)

    @cached_property
    def plant(self) -> Plant:
        return Plant(self.study, self.sizes, self.array_hours.output_kw, *demand_kw(self.study, self.needs, self.sky))

    @cached_property
    def bus(self) -> Bus:
        return Bus(self.plant)

    @cached_property
    def year(self) -> Year:
        return Year(self.bus, self.needs)

    @cached_property
    def curve(self) -> Curve:
        return curve_of(self.days)

    def monthly_account(self, array_factor: float = 1.0) -> Account:
        array_kwh_d = self.yield_kwh_kwp_d * self.sizes.array_kwp * array_factor
        return monthly_account(self.study, self.sizes, self.needs, self.curve, array_kwh_d)

    @cached_property
    def account(self) -> Account:
        return self.monthly_account() if self.study.method == "monthly" else self.year.account

    @cached_property
    def totals(self) -> dict[str, Amount]:
        return self.account.year()

    @cached_property
    def monthly_totals(self) -> dict[str, Amount]:
        return self.monthly_account().year()

    def totals_at(self, array_factor: float) -> dict[str, Amount]:
        """With the array's output scaled, by age or by a sunnier or duller climate."""
        if array_factor == 1:
            return self.totals
        if self.study.method == "monthly":
            return self.monthly_account(array_factor).year()
        flows = simulate(self.bus.scaled(array_factor))
        return Totals(self.plant, self.needs).add_year(flows).year()

    @cached_property
    def output(self) -> Output:
        # The last year goes first, so that its hours are freed before the first year's are kept.
        final = self.totals_at(final_year_factor(self.study))
        return life_output(self.study, self.totals, final)

    @cached_property
    def battery_life_years(self) -> float:
        return float(life_years(self.study, self.sizes, self.totals["discharged_kwh"]))

    @cached_property
    def costs(self) -> CostTotals:
        return cost_totals(self.study, self.sizes, self.battery_life_years)

    @cached_property
    def plane_kwh_m2_d(self) -> Array:
        if self.study.method == "monthly":
            return self.days.plane_kwh_m2_d
        return daily_sums(self.array_hours.plane_kw_m2)

    @cached_property
    def bill_of_materials(self) -> dict[str, Any] | None:
        if not self.study.bill_of_materials.enabled or self.study.application != "off_grid":
            return None
        return bill_of_materials(self.study, self.needs, self.plane_kwh_m2_d, self.hottest_cell_c)

    def output_by_sunshine(self) -> Callable[[Array], Output]:
        """The life's output for a column of sunshine factors, read off a few runs across the risk inputs' reach."""
        risk, aged = self.study.risk, final_year_factor(self.study)
        reach = np.array([risk.ranges.sunshine, risk.span / 2, risk.span])
        sunshine = np.unique([1, *(1 - reach), *(1 + reach)])
        # Hourly runs are slow, so their aged years are mostly read between the others.
        levels = np.unique([*sunshine, *(aged * (sunshine if self.study.method == "monthly" else sunshine[:1])), aged])
        runs = [self.totals_at(level) for level in levels]

        def year_at(factor: Array) -> dict[str, Array]:
            return {name: np.interp(factor, levels, [run[name] for run in runs]) for name in USED_FLOWS}

        return lambda factor: life_output(self.study, year_at(factor), year_at(factor * aged))
