"""An inverter's efficiency at part load, by the curve of PVWatts (Dobos 2014)."""

from dataclasses import replace

import numpy as np

from engine.arrays import Array, ratio
from engine.plant.equipment import Plant

# Output is (A x² + B x + C) / REFERENCE of the rated output, for an input that is x of the rated input.
A, B, C, REFERENCE = -0.0162, 0.9858, -0.0059, 0.9637
LOWEST_EFFICIENCY = 0.01


def at_part_load(plant: Plant, kw_per_kwp: Array, ac_kw: Array) -> Plant:
    """The same plant, with the year's mean efficiency for the inverter that the array's power passes."""
    if (own := plant.array_inverter) is None:
        return replace(plant, inverter_efficiency=year_efficiency(plant, kw_per_kwp, ac_kw))
    efficiency = efficiency_fed(own.efficiency, own.power_kw, kw_per_kwp * plant.array_kwp)
    return replace(plant, array_inverter=replace(own, efficiency=efficiency))


def year_efficiency(plant: Plant, kw_per_kwp: Array, ac_kw: Array) -> float:
    """On grid the array loads the inverter, and off grid the demand does."""
    rated = plant.inverter_efficiency
    if plant.pump or not plant.inverter_kw:
        return rated
    no_load = 0.0 if plant.standby_kw else C  # which the standby counts already
    if plant.grid:
        return efficiency_fed(rated, plant.inverter_kw, kw_per_kwp * plant.array_kwp, no_load)
    return efficiency_serving(rated, plant.inverter_kw, ac_kw, no_load)


def efficiency_fed(rated_efficiency: float, capacity_kw: float, dc_kw: Array, no_load: float = C) -> float:
    """The mean over hours with these inputs. What is beyond the capacity is clipped, which is another loss."""
    taken = ratio(np.minimum(dc_kw * rated_efficiency, capacity_kw), capacity_kw)
    given = np.maximum(A * taken**2 + B * taken + no_load, 0) / REFERENCE
    return _mean_efficiency(rated_efficiency, taken, given)


def efficiency_serving(rated_efficiency: float, capacity_kw: float, ac_kw: Array, no_load: float = C) -> float:
    """The mean over hours with these loads. With no load it sleeps."""
    given = ratio(np.minimum(ac_kw[ac_kw > 0], capacity_kw), capacity_kw)
    taken = (np.sqrt(B**2 - 4 * A * (no_load - given * REFERENCE)) - B) / (2 * A)
    return _mean_efficiency(rated_efficiency, taken, given)


def _mean_efficiency(rated_efficiency: float, taken: Array, given: Array) -> float:
    return float(np.clip(rated_efficiency * ratio(given.sum(), taken.sum(), 1), LOWEST_EFFICIENCY, 1))
