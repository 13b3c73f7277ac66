"""What cycling adds to a battery's costs, and the price on its discharge that makes a plan heed that."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from engine.arrays import Amount
from engine.hourly.ac_bus import bus_kwh_per_kwh
from engine.months import HOURS
from engine.plant.equipment import Plant

HALVINGS = 2  # in the search for the price
_PART_OF_MONTH = np.arange(HOURS) * 12 / HOURS % 1  # for each hour, how much of its month has passed, from 0 to 1


class Wear(NamedTuple):
    """A battery is replaced for its age or for its cycles, whichever comes first. So a year's first cycles are free."""

    free_kwh: float  # discharged in a year
    life_kwh: float
    renewal_cost: Callable[[], float]  # which is not worked out unless it is needed

    @classmethod
    def of(cls, plant: Plant, renewal_cost: Callable[[], float]) -> "Wear":
        battery = plant.battery
        assert battery
        life_kwh = battery.cycle_life * battery.nominal_kwh * battery.max_depth * bus_kwh_per_kwh(plant)
        return cls(life_kwh / battery.calendar_life_years, life_kwh, cache(renewal_cost))

    @property
    def per_kwh(self) -> float:
        return max(self.renewal_cost(), 0) / self.life_kwh

    def cost(self, discharged_kwh: float) -> float:
        return (discharged_kwh - self.free_kwh) * self.per_kwh if discharged_kwh > self.free_kwh else 0.0

    def price(self, discharged_kwh_at: Callable[[float], float]) -> Amount:
        """Nothing if the free cycles are enough, and the whole cost if more than those are worth it.

        Otherwise it is the price that leaves the free cycles to the best uses. A tariff's days may all be alike, so
        that no one price does that. Then part of each month has a price just too low, and the rest one just too high.
        """
        low, low_kwh = 0.0, discharged_kwh_at(0.0)
        if not self.cost(low_kwh):
            return low
        high, high_kwh = self.per_kwh, discharged_kwh_at(self.per_kwh)
        if high_kwh >= self.free_kwh:
            return high
        for _ in range(HALVINGS):
            middle = (low + high) / 2
            if (middle_kwh := discharged_kwh_at(middle)) > self.free_kwh:
                low, low_kwh = middle, middle_kwh
            else:
                high, high_kwh = middle, middle_kwh
        return np.where((self.free_kwh - high_kwh) / (low_kwh - high_kwh) > _PART_OF_MONTH, low, high)
