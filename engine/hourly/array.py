"""The array's output in each hour."""

from dataclasses import dataclass

import numpy as np

from engine.common import Array
from engine.plant.module import fixed_factor, module_of, temperature_factor
from engine.solar.mean_day import ground_albedo
from engine.solar.mounting import Mounting
from engine.solar.sky import Sky
from engine.study import Study


@dataclass(frozen=True)
class ArrayHours:
    """For one kWp, from the light on the array to its output."""

    plane_kw_m2: Array
    absorbed_kw_m2: Array
    cell_temp_c: Array
    working_kw: Array  # after the cells' heat, or the lack of an MPPT
    output_kw: Array


def array_hours(study: Study, sky: Sky, mounting: Mounting, ceiling: float) -> ArrayHours:
    module = module_of(study.array)
    plane, reflected = sky.on(mounting, ground_albedo(study.site))
    absorbed = np.maximum(plane - reflected, 0)
    cell_temp_c = sky.air_temp_c + plane * (module.noct_c - 20) / 0.8
    working = absorbed * np.minimum(temperature_factor(cell_temp_c, module), ceiling)
    output = working * fixed_factor(study, counts_reflection=False)
    return ArrayHours(plane, absorbed, cell_temp_c, working, output)
