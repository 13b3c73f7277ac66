"""The built-in world climate. tools/build_world_climate.py makes the table; docs/data.md has its errors."""

from functools import cache

import numpy as np

from engine.arrays import Array
from engine.data_folder import FIXTURES
from engine.messages import Message
from engine.months import MONTH_DAYS, MONTH_OF_DAY
from engine.readers import Climate
from engine.solar.sun import MEAN_DAYS, extraterrestrial_kwh_m2_d
from engine.study.layout import TROPICS_DEG
from engine.study.sections.uncertainty import BUILT_IN_ERROR, EXTRAPOLATED_ERROR
from engine.world.globe import Raster, check_position

TABLE = FIXTURES / "tables/world-climate.npz"
# Each grid is stored as whole multiples of its step.
STEPS = {
    "year_clearness": 0.003,
    "month_clearness": 0.001,
    "sea_level_c": 0.1,
    "swing_c": 0.1,
    "height_m": 20,
    "is_covered": 1,
}
LAPSE_C_M = 0.0065  # the standard atmosphere's
WARMING_DAYS = 35  # the time constant with which land and air follow the sun
MONTH_SHARE = MONTH_DAYS / 365
MAX_CLEARNESS = 0.8  # a whole month of clear sky


@cache
def _grids() -> dict[str, Raster]:
    with np.load(TABLE) as table:
        return {name: Raster(table[name], *table[f"{name}_origin"]) for name in STEPS}


def climate_at(latitude_deg: float, longitude_deg: float) -> Climate:
    check_position(latitude_deg, longitude_deg)
    here = {name: grid.at(latitude_deg, longitude_deg) * STEPS[name] for name, grid in _grids().items()}
    ghi_kwh_m2_d = _irradiation_kwh_m2_d(latitude_deg, here["year_clearness"], here["month_clearness"])
    air_temp_c = here["sea_level_c"] - LAPSE_C_M * here["height_m"] + here["swing_c"] * season(latitude_deg)
    is_covered = here["is_covered"] >= 0.5
    uncertainty = [Message("uncertain_built_in" if is_covered else "uncertain_extrapolated")]
    if abs(latitude_deg) <= TROPICS_DEG:
        uncertainty.append(Message("uncertain_monsoons"))
    return Climate(
        latitude_deg,
        longitude_deg,
        ghi_kwh_m2_d.round(2).tolist(),
        (air_temp_c.round(1) + 0.0).tolist(),
        Message("source_built_in"),
        uncertainty,
        built_in_error=BUILT_IN_ERROR if is_covered else EXTRAPOLATED_ERROR,
        warnings=[] if is_covered else [Message("built_in_climate_rough")],
    )


def season(latitude_deg: float) -> Array:
    """The shape of the year's temperature, with a mean of 0 and a standard deviation of 1: the sun above the
    atmosphere, as a store of heat follows it."""
    top = extraterrestrial_kwh_m2_d(latitude_deg, np.arange(1, 366))
    memory = np.exp(-np.arange(365) / WARMING_DAYS)
    warmth = np.convolve(np.tile(top - top.mean(), 2), memory)[365:730]
    months = np.bincount(MONTH_OF_DAY, warmth) / MONTH_DAYS
    return months / np.sqrt(months**2 @ MONTH_SHARE)


def _irradiation_kwh_m2_d(latitude_deg: float, year_clearness: Array, month_clearness: Array) -> Array:
    """The coarse grid's months, scaled to the fine grid's year. Grids of clearness, unlike grids of irradiation,
    leave the seasons and the polar night to the site's own latitude."""
    top = extraterrestrial_kwh_m2_d(latitude_deg, MEAN_DAYS)
    scale = year_clearness / np.average(month_clearness, weights=top * MONTH_DAYS)
    return top * np.minimum(month_clearness * scale, MAX_CLEARNESS)
