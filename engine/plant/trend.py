"""How the array ages and the demand grows. Both start in year 2."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Amount, Array, ratio
from engine.plant.loads.village import Village, village_of
from engine.study import Study


@dataclass(frozen=True)
class Newer:
    """The shares of an expanded plant that are younger than the rest."""

    year: int  # their first
    array_share: float
    battery_share: float


@dataclass(frozen=True)
class Trend:
    degradation: float
    demand_growth: float
    life_years: int
    sunshine: float = 1.0  # for a climate that is sunnier or duller than stated
    demand_level: float = 1.0  # and for a demand that is larger or smaller
    village: Village | None = None
    expansion_year: int | None = None
    newer: Newer | None = None  # for the years from then on

    @classmethod
    def of(cls, study: Study) -> "Trend":
        return cls(
            study.array.degradation,
            study.demand.growth,
            study.finance.life_years,
            village=village_of(study),
            expansion_year=study.expansion.year if study.expands else None,
        )

    @property
    def years(self) -> Array:
        return np.arange(1, self.life_years + 1)

    @property
    def demand_changes(self) -> bool:
        return bool(self.demand_growth or self.village)

    def array_factor(self, year: Amount) -> Amount:
        kept = (1 - self.degradation) ** (year - 1.0)
        if self.newer:
            kept += self.newer.array_share * ((1 - self.degradation) ** (year - self.newer.year) - kept)
        return self.sunshine * kept

    def demand_factor(self, year: Amount) -> Amount:
        return self._grown(year) * self.village.energy_factor[year] if self.village else self._grown(year)

    def peak_factor(self, year: Amount) -> Amount:
        peak_kw = self.village.peak_kw if self.village else None
        return self._grown(year) if peak_kw is None else self._grown(year) * ratio(peak_kw[year], peak_kw[1])

    def mix(self, year: int) -> tuple[float, ...]:
        return self.village.mixes[year] if self.village else ()

    def _grown(self, year: Amount) -> Amount:
        return self.demand_level * (1 + self.demand_growth) ** (year - 1.0)
