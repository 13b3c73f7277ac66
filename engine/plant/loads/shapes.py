"""Typical daily shapes of a load."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array
from engine.months import working_days
from engine.plant.loads.buildings import FACTORY_DAY
from engine.plant.loads.variation import Kind, unevenness
from engine.study.sections.system import Demand

# Relative load from midnight on. Our own sketches, not measurements.
SHAPES = {
    "household": [3, 3, 3, 3, 3, 4, 6, 7, 5, 4, 4, 4, 5, 4, 4, 4, 5, 7, 10, 11, 10, 8, 6, 4],
    "office": [2, 2, 2, 2, 2, 2, 3, 5, 9, 10, 10, 10, 9, 10, 10, 10, 9, 6, 4, 3, 2, 2, 2, 2],
    "factory": FACTORY_DAY,
    "village": [2, 2, 2, 2, 2, 3, 4, 3, 3, 3, 4, 4, 4, 4, 4, 4, 4, 5, 10, 13, 12, 9, 5, 3],
    "workshop": [0] * 8 + [1] * 9 + [0] * 7,
    "night": [1] * 6 + [0] * 12 + [1] * 6,
    "level": [1] * 24,
}
VILLAGE_HOME_KWH_D = 0.35  # our own figure, which tells how many homes share a village's daily energy


class ClassLoad(NamedTuple):
    """The inputs of a class of customers that decide its load, as its name and prices do not."""

    count: int  # type: ignore[assignment]
    daily_kwh: float
    shape: str
    days_per_week: float
    peak_w: float
    motor_kw: float
    first_year_share: float
    years_to_connect: int


def shape_kw(demand: Demand | ClassLoad) -> Array:
    """On a day off the load stays at the shape's lowest level, except that a level load stops."""
    shape = np.array(SHAPES[demand.shape])
    if isinstance(demand, Demand) and demand.load_factor:
        shape = _flattened(shape, shape.mean() / demand.load_factor)
    working_kw = shape / shape.sum() * demand.daily_kwh
    idle_kw = 0.0 if demand.shape == "level" else working_kw.min()
    return (idle_kw + (working_kw - idle_kw) * working_days(demand.days_per_week)).ravel()


def kind_of_shape(shape: str, power_kw: Array) -> Kind:
    """Lights that burn all night are as steady as a level load."""
    strength = 0.0 if shape == "night" else unevenness(power_kw)
    return Kind(strength, VILLAGE_HOME_KWH_D / 24) if shape == "village" else Kind(strength)


def _flattened(shape: Array, peak: float) -> Array:
    """Drawn toward its mean, until no hour passes this peak."""
    mean = shape.mean()
    return shape if shape.max() <= peak else mean + (shape - mean) * (peak - mean) / (shape.max() - mean)
