"""A plant's gensets as dispatch takes them, and each one's work from the books that it keeps."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from engine.arrays import Array
from engine.hourly.quantities import Lineup
from engine.plant.gensets import Generator


class Work(NamedTuple):
    """Each has the gensets along its first axis."""

    hours: Array
    starts: Array
    made_kwh: Array
    fuel: Array


@lru_cache(maxsize=16)
def lineups_of(genset: Generator | None) -> Array:
    """A row for each `Lineup`, from the smallest to all the gensets together."""
    found = []
    for places in genset.combinations() if genset else ():
        assert genset
        engines = [genset.engines[place] for place in places]
        rated_kw = sum(engine.power_kw for engine in engines)
        # They share the load by their ratings, so together too they burn along a straight line.
        idle_fuel = sum(engine.fuel(0, 1) for engine in engines)
        full_fuel = sum(engine.fuel(engine.power_kw, 1) for engine in engines)
        found.append(
            Lineup(sum(1 << place for place in places), rated_kw, idle_fuel, (full_fuel - idle_fuel) / rated_kw)
        )
    return np.array(sorted(found, key=lambda lineup: lineup.rated_kw), float).reshape(-1, len(Lineup._fields))


def work_of(genset: Generator, books: Array) -> Work:
    """From `Run.each_genset`, after any axis of years. Like gensets take turns, and so share their work evenly."""
    shared = np.moveaxis(books, (-1, -2), (0, 1)).copy()
    for alike in genset.kinds:
        shared[:, alike] = shared[:, alike].mean(axis=1, keepdims=True)
    hours, starts, full_load_hours = shared
    made_kwh = [engine.power_kw * full for engine, full in zip(genset.engines, full_load_hours, strict=True)]
    fuel = [engine.fuel(*run) for engine, *run in zip(genset.engines, made_kwh, hours, strict=True)]
    return Work(hours, starts, np.array(made_kwh), np.array(fuel))
