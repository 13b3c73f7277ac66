"""A site that has its array already, without the project: in each year, under the same sun and demand as with it."""

from collections.abc import Sequence
from functools import lru_cache, partial

from engine.arrays import Array
from engine.hourly.life import SteppedYear, conditions_at, monthly_accounts, step_year
from engine.hourly.quantities import Conditions
from engine.hourly.simulation import EMPTY, Simulation
from engine.plant.account import Account
from engine.plant.trend import Trend
from engine.study.types.fields import MAX_YEARS
from engine.tariff.signals import Terms


class Today:
    """With no battery, one year leaves nothing to the next, so any year can be run alone."""

    def __init__(self, simulation: Simulation) -> None:
        self.simulation = simulation
        self._year = lru_cache(maxsize=MAX_YEARS)(partial(step_year, simulation, opening=EMPTY))

    def beside(self, years: Sequence[SteppedYear]) -> list[SteppedYear]:
        """For each of these years of the project."""
        return [self._like(year.conditions) for year in years]

    def over(self, trend: Trend) -> list[SteppedYear]:
        return [self._like(conditions_at(self.simulation, trend, year, 1.0)) for year in trend.years.tolist()]

    def account(self, years: Sequence[SteppedYear]) -> Account:
        return monthly_accounts(self.simulation, years).map(lambda flows: flows @ self.simulation.month_used)

    def imported_kw(self, has_cuts: bool) -> Array:
        """In each hour of the first year."""
        return self._like(Conditions(has_cuts=has_cuts)).run.imported_kw

    def _like(self, conditions: Conditions) -> SteppedYear:
        """Of the tariff's terms, only the end of hourly export prices changes what an array alone does."""
        terms = Terms(has_export_ended=conditions.terms.has_export_ended)
        return self._year(Conditions(conditions.array, conditions.demand, has_cuts=conditions.has_cuts, terms=terms))
