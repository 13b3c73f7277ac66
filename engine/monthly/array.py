"""The array's mean output (Evans 1981; RETScreen eq. 16 to 21)."""

from functools import lru_cache

import numpy as np

from engine.common import Array
from engine.plant.datasheet import clamped_ratio
from engine.plant.module import fixed_factor, module_of, temperature_factor
from engine.solar.mean_day import MeanDays
from engine.study import Study


@lru_cache(maxsize=4)
def heating_share(days: MeanDays) -> Array:
    """The cells' rise above the air as a share of their rise at NOCT (eq. 17 and 18)."""
    tilt_correction = np.maximum(1 - 1.17e-4 * days.slope_error_deg**2, 0)
    return tilt_correction * (219 + 832 * np.minimum(days.clearness, 1)) / 800


def cell_temp_c(study: Study, days: MeanDays) -> Array:
    return np.array(study.site.air_temp_c) + heating_share(days) * (module_of(study.array).noct_c - 20)


def ceiling(study: Study, days: MeanDays) -> float:
    """The most that the temperature factor can be: without an MPPT, the clamped ratio takes its place."""
    return clamped_ratio(study, cell_temp_c(study, days).max()) if study.is_clamped else np.inf


def yield_kwh_kwp_d(study: Study, days: MeanDays) -> Array:
    """E_A of eq. 20 for one kWp."""
    tracked = temperature_factor(cell_temp_c(study, days), module_of(study.array))
    return days.plane_kwh_m2_d * np.minimum(tracked, ceiling(study, days)) * fixed_factor(study)
