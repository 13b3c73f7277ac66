"""The array's output in each hour."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Array
from engine.book import Book
from engine.months import each_hour
from engine.plant.module import clean_share, fixed_factor, module_of, temperature_factor
from engine.solar.mounting import Mounting
from engine.solar.shade import Stages, Surroundings
from engine.solar.sky import Sky


@dataclass(frozen=True)
class ArrayHours:
    """For one kWp, from the light on the array to its output."""

    light_kw_m2: Stages
    absorbed_kw_m2: Array
    cell_temp_c: Array
    working_kw: Array  # after the cells' heat, or the lack of an MPPT
    output_kw: Array

    @property
    def plane_kw_m2(self) -> Array:
        return self.light_kw_m2.with_back


def array_hours(
    book: Book, sky: Sky, mounting: Mounting, albedo: Array, ceiling: float | None, surroundings: Surroundings | None
) -> ArrayHours:
    """Without an MPPT, the clamped ratio is the `ceiling` of the temperature factor."""
    module = module_of(book)
    light, reflected = sky.on(mounting, albedo, surroundings)
    plane = light.with_back
    absorbed = np.maximum(plane - reflected, 0)
    cell_temp_c = sky.air_temp_c + plane * ((module.noct_c - 20) / 0.8)
    working = absorbed * temperature_factor(book, cell_temp_c, ceiling)
    output = working * fixed_factor(book, counts_reflection=False)
    if book.study.array.monthly_soiling:
        output *= each_hour(clean_share(book))
    return ArrayHours(light, absorbed, cell_temp_c, working, output)
