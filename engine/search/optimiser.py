"""The least-cost design that meets a reliability target, or on grid the one with the best NPV.

A wide grid of sizes is scored first, then finer grids over every design that came close.
"""

from collections.abc import Generator, Iterator
from typing import Any

import numpy as np

from engine.checks import untimed_loads
from engine.common import Array
from engine.evaluation import evaluate
from engine.model import Model
from engine.search.designs import ARRAY, INVERTER, score
from engine.search.progress import finish, within
from engine.search.space import axis_around, bounds_of, grid_of, part_name, wide_axis
from engine.study import Study

# By the number of sizes searched: the points along each, in each round.
POINTS = {1: [[100], [100]], 2: [[32, 32], [32, 32], [28, 28]], 3: [[14, 14, 5], [13, 13, 6], [12, 12, 6]]}
CLOSE = (0.06, 0.015)  # of the best cost, after each round
AS_RELIABLE = 1e-4  # of the demand: a difference too small to show, or to pay for
LEVELS = (0.8, 0.9, 0.95, 0.98, 0.99, 0.995, 0.999)


def optimise(study: Study) -> dict[str, Any]:
    """Plain JSON, described in docs/study-file.md. Raises StudyError if there is nothing to choose by."""
    return finish(search(study))


def cheaper_without_genset(study: Study, answer: dict[str, Any]) -> Generator[float, None, dict[str, Any] | None]:
    """For a hybrid and its answer: the best design with no genset, if that meets the target for less."""
    no_genset = {"genset.enabled": False}
    alone = yield from search(applied(study, no_genset))
    best = alone["best"] | {"inputs": alone["best"]["inputs"] | no_genset}
    return best if alone["meets_target"] and best["life_cycle_cost"] < answer["best"]["life_cycle_cost"] else None


def search(study: Study) -> Generator[float, None, dict[str, Any]]:
    model = Model(study.model_copy(update={"method": "hourly"}))
    bounds = bounds_of(model)
    axes = {key: wide_axis(*bounds[key], count) for key, count in zip(bounds, POINTS[len(bounds)][0], strict=True)}
    rounds: list[dict[str, Array]] = []
    for index in range(count := len(POINTS[len(bounds)])):
        designs = grid_of(model, axes)
        rounds.append(designs | (yield from within(score(model, designs), index, count)))
        tried = {name: np.concatenate([each[name] for each in rounds]) for name in rounds[0]}
        if index + 1 < count:
            close = _close_to_best(study, tried, CLOSE[index])
            points = dict(zip(axes, POINTS[len(bounds)][index + 1], strict=True))
            axes = {key: axis_around(axis, tried[key][close], points[key]) for key, axis in axes.items()}
    return _answer(model, tried, list(designs), bounds)


def _costs(study: Study, tried: dict[str, Array], reliability: float) -> Array:
    """What is minimised. Where no design meets the target, the most reliable ones stand in."""
    if study.application == "on_grid":
        return -tried["npv"]
    served, least = tried["served_share"], min(reliability + 1e-10, 1 - 1e-12)
    if served.max() < least:
        least = served.max() - AS_RELIABLE
    return np.where(served >= least, tried["life_cycle_cost"], np.inf)


def _close_to_best(study: Study, tried: dict[str, Array], margin: float) -> Array:
    costs = _costs(study, tried, study.optimiser.reliability)
    return costs <= costs.min() + margin * abs(costs.min())


def applied(study: Study, inputs: dict[str, Any]) -> Study:
    document = study.model_dump(exclude={"series"})
    for key, value in inputs.items():
        section, _, name = key.rpartition(".")
        (document[section] if section else document)[name] = value
    return Study.from_dict(document | {"series": study.series})


def _answer(
    model: Model, tried: dict[str, Array], keys: list[str], bounds: dict[str, tuple[float, float]]
) -> dict[str, Any]:
    study, target = model.study, model.study.optimiser.reliability
    best = int(_costs(study, tried, target).argmin())
    served = np.round(tried["served_share"], 4) * (study.application != "on_grid")
    shown = {best, *_alternatives(study, tried, best, bounds[ARRAY][1])}
    designs = {
        index: _figures(study, {"method": "hourly"} | {key: float(tried[key][index]) for key in keys})
        for index in sorted(shown, key=lambda index: (served[index], tried[ARRAY][index]))
    }
    meets, notes = study.application == "on_grid" or designs[best]["served_share"] >= target - 1e-9, []
    if not meets:
        notes.append(
            f"No design searched meets {100 * target:g}% of the demand. "
            "The most reliable is shown: check the inverter, the pump and any dark months"
        )
    if designs[best]["npv"] < 0:
        notes.append("Even this design does not pay at these prices: its NPV is below zero")
    if INVERTER in keys:
        notes.append(
            "Each design's inverter keeps the present ratio to the array. To cap the power, set the largest array"
        )
    notes += [message for _key, message in untimed_loads(study)]
    notes += [
        f"The best design has the largest {part_name(key)} searched, so a larger one may be better still"
        for key, (_low, high) in bounds.items()
        if tried[key][best] >= high
    ]
    return {
        "best": designs[best],
        "meets_target": meets,
        "designs": list(designs.values()),
        "tried": len(served),
        "notes": notes,
    }


def _alternatives(study: Study, tried: dict[str, Array], best: int, most_kwp: float) -> Iterator[int]:
    """The designs to show beside the best: the cheapest at each reliability, or at other sizes of array."""
    other_kwp: Any = ()
    if study.application == "on_grid":
        other_kwp = np.linspace(0, most_kwp, 7)[1:]
    else:
        yield from (int(_costs(study, tried, level).argmin()) for level in LEVELS)
    if study.is_hybrid:  # a genset meets nearly any target
        other_kwp = tried[ARRAY][best] * np.array([0.5, 0.75, 1.33, 2])
    costs = _costs(study, tried, study.optimiser.reliability)
    for kwp in other_kwp:
        nearest_kwp = tried[ARRAY][np.abs(tried[ARRAY] - kwp).argmin()]
        if np.isfinite(of_that_size := np.where(tried[ARRAY] == nearest_kwp, costs, np.inf)).any():
            yield int(of_that_size.argmin())


def _figures(study: Study, inputs: dict[str, Any]) -> dict[str, Any]:
    """From the full evaluation, so that applying a design gives exactly these."""
    results = evaluate(applied(study, inputs)).to_dict()
    year, finance = results["energy"]["year"], results["finance"]
    return {
        "inputs": inputs,
        "sizes": results["sizes"],
        **{name: year[name] for name in ("served_share", "solar_share", "fuel")},
        "initial_cost": results["costs"]["initial_total"],
        **{name: finance[name] for name in ("life_cycle_cost", "npv", "lcoe", "cost_per_m3")},
    }
