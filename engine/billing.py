"""A plant's years as the utility sees them: the bills without and with the project, and what it saves."""

from collections.abc import Sequence

import numpy as np

from engine.arrays import Array
from engine.hourly.life import SteppedYear
from engine.hourly.loads import HourlyDemand
from engine.hourly.today import Today
from engine.plant.power_cuts import PowerCuts
from engine.study import Study
from engine.tariff.billed_years import BilledYears
from engine.tariff.meter import Meter, Usage, metered_kw
from engine.tariff.prices import Prices
from engine.tariff.rates import Rates


class Billing:
    def __init__(self, study: Study, demand: HourlyDemand, cuts: PowerCuts | None, today: Today | None) -> None:
        """`today` is for a site that has its array already."""
        self._today = today
        self.rates = Rates(study)
        self.prices = Prices(self.rates)
        self.meter = Meter(self.rates, np.array(study.site.month_used))
        self._load_kw, self._absorption = demand.ac_kw + demand.dc_kw, study.grid.absorption
        self._peak_ratio = demand.peak_ratio
        self._between_cuts_kw = np.where(cuts.is_down, 0, self._load_kw) if cuts else self._load_kw

    def bought_without_kw(self, year: SteppedYear) -> Array:
        """What the site would take from the grid in each hour, with no project and no array."""
        load_kw = self._between_cuts_kw if year.conditions.has_cuts else self._load_kw
        return load_kw * year.conditions.demand

    def bought_and_sold_kw(self, year: SteppedYear) -> tuple[Array, Array]:
        exported_kw = year.run.offered_kw * self._absorption
        return metered_kw(self.rates.tariff, self.bought_without_kw(year), year.run.imported_kw, exported_kw)

    def bills(self, years: Sequence[SteppedYear], weights: Array | None = None) -> BilledYears:
        """Each year's bills. If only some years were run, `weights` blends them into all, as in `Usage.blended`."""
        before = self._metered(self._today.beside(years)) if self._today else self._load_alone(years)
        after = self._metered(years)
        if weights is not None:
            before, after = before.blended(weights), after.blended(weights)
        return BilledYears.of(self.prices, before, after)

    def _metered(self, years: Sequence[SteppedYear]) -> Usage:
        usage = self.meter.read(map(self.bought_and_sold_kw, years))
        if self._peak_ratio is None:
            return usage
        return self.meter.with_peaks(usage, (year.run.peak_import_kw for year in years))

    def _load_alone(self, years: Sequence[SteppedYear]) -> Usage:
        """The meter's readings with no plant. Those years differ only in their level and in whether they have cuts."""
        levels = [[year.conditions.demand * (year.conditions.has_cuts == cuts) for year in years] for cuts in (0, 1)]
        usage = self.meter.read([(self._load_kw, None), (self._between_cuts_kw, None)])
        if self._peak_ratio is not None:
            usage = self.meter.with_peaks(usage, np.array([self._load_kw, self._between_cuts_kw]) * self._peak_ratio)
        return usage.blended(np.array(levels))
