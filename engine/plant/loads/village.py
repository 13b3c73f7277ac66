"""A mini-grid's customers as they connect: their load at the plant, and its peak."""

from dataclasses import dataclass
from functools import lru_cache
from math import inf
from operator import attrgetter
from typing import Any

import numpy as np

from engine.arrays import NEXT_TO_NOTHING, Array, ratio
from engine.caching import cached_property
from engine.months import HOURS
from engine.plant.loads.shapes import ClassLoad, kind_of_shape, shape_kw
from engine.plant.loads.variation import Spread, varied
from engine.study import Study
from engine.study.types.fields import MAX_YEARS

# A rule of thumb: a motor starts on about six times its running current, and a source gives twice its rating briefly.
RATING_PER_MOTOR_KW = 3
_YEARS = np.arange(MAX_YEARS + 1)[:, None]
_WEEK = slice(7 * 24)
_load_of = attrgetter(*ClassLoad._fields)


@dataclass(frozen=True, eq=False)
class Village:
    """The customers, before any growth in what each uses. Years run from 0, when nobody is connected."""

    each_kw: Array  # classes by hours: one customer's load at the plant, line losses included
    connected: Array  # years by classes
    energy_shares: Array  # years by classes
    energy_factor: Array  # for each year, against the first
    peak_kw: Array  # for each year
    spreads: list[Spread]  # of each class
    ceiling_kw: Array  # which `each_kw` does not pass as it varies

    @cached_property
    def each_varying_kw(self) -> Array:
        return np.array(list(map(varied, self.each_kw, self.spreads, self.ceiling_kw))).reshape(-1, HOURS)

    @cached_property
    def joining(self) -> Array:
        """Years by classes."""
        return np.diff(self.connected, axis=0, prepend=0)

    @cached_property
    def mixes(self) -> list[tuple[float, ...]]:
        """For each year, how many of each class give its shape with the first year's energy."""
        return list(map(tuple, ratio(self.connected, self.energy_factor[:, None]).tolist()))


def village_of(study: Study) -> Village | None:
    if not study.has_customers:
        return None
    return _village(tuple(map(_load_of, study.customers)), study.demand.line_losses, study.demand.variation)


def connections_by_year(study: Study) -> Array:
    """From year 0 to the end of the longest life."""
    village = village_of(study)
    return village.connected.sum(axis=1) if village else np.zeros(len(_YEARS))


@lru_cache(maxsize=4)
def _village(loads: tuple[tuple[Any, ...], ...], line_losses: float, variation: float) -> Village:
    classes = list(map(ClassLoad._make, loads))
    each_kw = np.array([shape_kw(each) for each in classes]).reshape(-1, HOURS) / (1 - line_losses)
    own_peak_kw = np.array([max(each.peak_w / 1000, each.motor_kw) for each in classes]) / (1 - line_losses)
    connected = _connected(classes)
    energy_kwh = connected * each_kw.sum(axis=1)
    in_all_kwh = energy_kwh.sum(axis=1)
    spreads = [_spread(each, power_kw, variation) for each, power_kw in zip(classes, each_kw, strict=True)]
    stated_kw = np.array([each.peak_w / 1000 / (1 - line_losses) or inf for each in classes])[:, None]
    peak_factors = np.array([spread.peak_factor for spread in spreads])[:, None]
    ceiling_kw = np.minimum(peak_factors * each_kw, np.maximum(stated_kw, each_kw))
    varying_peak_kw = (connected @ ceiling_kw[:, _WEEK]).max(axis=1)
    return Village(
        each_kw,
        connected,
        energy_shares=ratio(energy_kwh, in_all_kwh[:, None]),
        energy_factor=ratio(in_all_kwh, in_all_kwh[1], 1),
        peak_kw=np.maximum(diversified_peak_kw(connected, each_kw[:, _WEEK], own_peak_kw), varying_peak_kw),
        spreads=spreads,
        ceiling_kw=ceiling_kw,
    )


def _spread(customers: ClassLoad, each_kw: Array, variation: float) -> Spread:
    """The spread of a whole class's load, once it is connected."""
    mean_kw = float(each_kw.mean()) + NEXT_TO_NOTHING
    kind = kind_of_shape(customers.shape, each_kw)._replace(user_kw=mean_kw)
    return kind.spread(variation, customers.count * mean_kw)


def _connected(classes: list[ClassLoad]) -> Array:
    count = np.array([each.count for each in classes])
    at_first = np.array([each.first_year_share for each in classes])
    progress = np.minimum((_YEARS - 1) / np.array([each.years_to_connect for each in classes]), 1)
    return np.where(_YEARS > 0, np.floor(count * (at_first + (1 - at_first) * progress) + 0.5), 0)


def diversified_peak_kw(connected: Array, mean_kw: Array, own_peak_kw: Array) -> Array:
    """Customers' mean loads add up, but what each draws above the mean adds as a root of squares.

    For n alike it is n × the mean at its highest + √n × (one customer's own peak − that mean).
    """
    highest_kw = mean_kw.max(axis=1, keepdims=True)
    above_kw = np.maximum(own_peak_kw[:, None] - highest_kw, 0) * ratio(mean_kw, highest_kw)
    return (connected @ mean_kw + np.sqrt(connected @ above_kw**2)).max(axis=1)
