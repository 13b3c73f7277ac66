"""What the system makes in each year of its life."""

from dataclasses import dataclass

import numpy as np

from engine.common import Amount, Array, ratio
from engine.study import Study

USED_FLOWS = ("delivered_kwh", "genset_kwh", "load_kwh", "fuel", "water_m3", "exported_kwh")


@dataclass(frozen=True)
class Output:
    """Years 0 to N along the last axis. Year 0 makes nothing."""

    delivered_kwh: Array
    served_kwh: Array  # the genset's included
    served_share: Array
    fuel: Array
    water_m3: Array
    exported_kwh: Array

    def sold(self, study: Study) -> Array:
        """What a unit cost or price is per: m³ of water for a pump, else kWh."""
        return self.water_m3 if study.application == "pumping" else self.served_kwh


def final_year_factor(study: Study) -> float:
    """What is left of the array's power in the last year. Degradation starts in year 2."""
    return (1 - study.array.degradation) ** (study.finance.life_years - 1)


def life_output(study: Study, first: dict[str, Amount], final: dict[str, Amount]) -> Output:
    """Between the first and final years' accounts, in step with the array's power.

    Off grid, an ageing array first loses energy that was spilled anyway, so scaling year 1 would overstate the loss.
    """
    years = np.arange(study.finance.life_years + 1)
    aged = ratio(1 - (1 - study.array.degradation) ** np.maximum(years - 1, 0), 1 - final_year_factor(study))

    fresh = (1 - aged) * (years > 0)

    def through_life(name: str) -> Array:
        return first[name] * fresh + final[name] * aged

    delivered = through_life("delivered_kwh")
    served = delivered + through_life("genset_kwh")
    share = ratio(served, first["load_kwh"])
    return Output(
        delivered, served, share, through_life("fuel"), through_life("water_m3"), through_life("exported_kwh")
    )
