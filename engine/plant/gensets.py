"""One model for every genset, the project's or the base case's, alone or among several."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from engine.arrays import Amount


class Engine(NamedTuple):
    power_kw: float
    fuel_per_kwh: float  # at full load
    no_load_fuel: float  # as a share of that at full load

    def fuel(self, made_kwh: Amount, running_hours: Amount) -> Amount:
        """A straight line from no load to full load."""
        idle_kwh = self.power_kw * running_hours - made_kwh
        return self.fuel_per_kwh * (made_kwh + self.no_load_fuel * idle_kwh)


@dataclass(frozen=True)
class Generator:
    """All of a site's gensets. The monthly method takes them as one engine."""

    power_kw: float  # of them all
    is_on_ac_bus: bool
    fuel_per_kwh: float  # of the first genset
    no_load_fuel: float  # of the first genset
    min_load: float
    charger_efficiency: float
    others: tuple[Engine, ...] = ()
    dispatch: str = "load_following"
    set_point: float = 0.0  # the charge at which cycle charging stops
    load_reserve: float = 0.0
    pv_reserve: float = 0.0
    min_run_hours: int = 1

    @property
    def as_one(self) -> Engine:
        return Engine(self.power_kw, self.fuel_per_kwh, self.no_load_fuel)

    @property
    def engines(self) -> list[Engine]:
        # Rounded, so that the first is still like another of its size once the others are taken off the total.
        first_kw = round(self.power_kw - sum(engine.power_kw for engine in self.others), 9)
        return [self.as_one._replace(power_kw=max(first_kw, 0.0)), *self.others] if self.others else [self.as_one]

    @property
    def kinds(self) -> list[list[int]]:
        """The places among the `engines` of those that are alike."""
        places: dict[Engine, list[int]] = {}
        for place, engine in enumerate(self.engines):
            places.setdefault(engine, []).append(place)
        return [alike for engine, alike in places.items() if engine.power_kw > 0]

    def combinations(self) -> Iterator[list[int]]:
        """The places of each set of engines that can run together. Of like engines, only their number matters."""
        for chosen in product(*([alike[:count] for count in range(len(alike) + 1)] for alike in self.kinds)):
            if places := [place for alike in chosen for place in alike]:
                yield places
