"""A study made ready to run: its sun, demand and sizes, and its energy account at any array output."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from engine.common import Array
from engine.economics.output import USED_FLOWS, Output, final_year_factor, life_output
from engine.monthly.array import yield_kwh_kwp_d
from engine.monthly.systems import monthly_account
from engine.plant.account import Account
from engine.plant.demand import needs_of
from engine.sizing.suggested import size
from engine.solar.mean_day import mean_days
from engine.solar.mounting import Mounting
from engine.study import Study


class Model:
    def __init__(self, study: Study) -> None:
        self.study = study
        self.mounting = Mounting.of(study)
        self.days = mean_days(study.site, self.mounting)
        self.needs = needs_of(study)
        self.yield_kwh_kwp_d = yield_kwh_kwp_d(study, self.days)
        self.suggested, self.sizes = size(study, self.needs, self.yield_kwh_kwp_d)

    def account_at(self, array_factor: float) -> Account:
        """With the array's output scaled, by age or by a sunnier or duller climate."""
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
