"""The least-cost design that meets a reliability target, or on grid the one with the best NPV.

A wide grid of sizes is scored first, then finer grids over every design that came close.
"""

from collections.abc import Generator
from typing import Any

import numpy as np

from engine.common import Array
from engine.evaluation import evaluate
from engine.model import Model
from engine.plant.account import days_used
from engine.plant.battery import usable_fraction
from engine.search.designs import ARRAY, BATTERY, GENSET, INVERTER, TANK, Designs, score
from engine.search.progress import finish, within
from engine.study import Study, StudyError

# By the number of sizes searched: the points along each, in each round.
POINTS = {1: [[100], [100]], 2: [[32, 32], [32, 32], [28, 28]], 3: [[14, 14, 5], [13, 13, 6], [12, 12, 6]]}
CLOSE = (0.06, 0.015)  # of the best cost, after each round
UNSIZED_KWP = 100.0  # how far to search on grid with no load, limit or size to go by
LEVELS = (0.8, 0.9, 0.95, 0.98, 0.99, 0.995, 0.999)
PRICED_BY = {
    ARRAY: ("array_kwp", "array_m2", "modules"),
    BATTERY: ("battery_kwh", "batteries"),
    GENSET: ("genset_kw",),
    TANK: ("tank_m3",),
}


def optimise(study: Study) -> dict[str, Any]:
    """Plain JSON, described in docs/study-file.md. Raises StudyError if there is nothing to choose by."""
    return finish(search(study))


def search(study: Study) -> Generator[float, None, dict[str, Any]]:
    model = Model(study.model_copy(update={"method": "hourly"}))
    bounds = _bounds(model)
    axes = {key: _axis(*bounds[key], count) for key, count in zip(bounds, POINTS[len(bounds)][0], strict=True)}
    rounds: list[dict[str, Array]] = []
    for index in range(count := len(POINTS[len(bounds)])):
        designs = _grid(model, axes)
        rounds.append(designs | (yield from within(score(model, designs), index, count)))
        tried = {name: np.concatenate([each[name] for each in rounds]) for name in rounds[0]}
        if index + 1 < count:
            close = _close_to_best(study, tried, CLOSE[index])
            points = dict(zip(axes, POINTS[len(bounds)][index + 1], strict=True))
            axes = {key: _around(axis, tried[key][close], points[key]) for key, axis in axes.items()}
    return _answer(model, tried, list(designs), bounds)


def _bounds(model: Model) -> dict[str, tuple[float, float]]:
    """A lower bound of 0 means that going without is a choice too."""
    study, needs, days = model.study, model.needs, days_used(model.study)
    day_kwh, year_yield = float(np.max(needs.dc_kwh_d * (days > 0))), float(model.yield_kwh_kwp_d @ days)
    if year_yield <= 0:
        raise StudyError([("site", "there is no sun to design for")])
    if day_kwh <= 0 and study.application != "on_grid":
        raise StudyError(
            [("water_uses" if study.application == "pumping" else "loads", "there is no demand to design for")]
        )
    even_kwp = float(needs.dc_kwh_d @ days) / year_yield
    if study.application == "on_grid":
        most_kwp = study.optimiser.max_array_kwp or 3 * even_kwp or 2 * model.sizes.array_kwp or UNSIZED_KWP
        bounds = {ARRAY: (most_kwp / 200, most_kwp)}
    else:
        most_kwp = study.optimiser.max_array_kwp or max(10 * even_kwp, 3 * model.suggested.array_kwp)
        bounds = {ARRAY: (min(even_kwp, most_kwp) * (0.05 if study.is_hybrid else 0.4), most_kwp)}
    if study.has_battery and day_kwh:
        usable = max(float(usable_fraction(study).min()), 0.2) * study.battery.max_depth_of_discharge
        most_days = 2 if study.application == "on_grid" else 6 if study.is_hybrid else 25
        bounds[BATTERY] = (0, most_days * day_kwh / usable * 1000 / study.battery.voltage_v)
    if study.is_hybrid:
        peak_kw = float(np.max(model.plant.ac_kw / study.inverter.efficiency + model.plant.dc_kw))
        least_kw = max(day_kwh / 48, study.optimiser.min_genset_kw)
        bounds[GENSET] = (least_kw, 2 * max(peak_kw / study.genset.charger_efficiency, least_kw))
    if study.application == "pumping":
        bounds[TANK] = (0, 15 * float(needs.water_m3_d.max()))
    _check_priced(study, bounds)
    return {
        key: (_tidy([min(low, 1e8)])[0], high if high == study.optimiser.max_array_kwp else _tidy([min(high, 1e9)])[0])
        for key, (low, high) in bounds.items()
    }


def _check_priced(study: Study, bounds: dict[str, tuple[float, float]]) -> None:
    priced = {row.per for row in study.costs.initial if row.unit_cost * row.quantity > 0}
    for key in bounds:
        if priced.isdisjoint(PRICED_BY[key]):
            part = "tank" if key == TANK else key.partition(".")[0]
            raise StudyError(
                [("costs.initial", f"no initial cost follows the size of the {part}, so a larger one looks free")]
            )


def _tidy(sizes: Array | list[float]) -> Array:
    """Three figures, so that the design scored is exactly the design shown."""
    return np.array([float(f"{size:.3g}") for size in sizes])


def _axis(low: float, high: float, count: int) -> Array:
    steps = np.geomspace(low or high / 300, high, count - (low == 0))
    return np.unique([low, *_tidy(steps[:-1]).clip(low, high), high])


def _around(axis: Array, chosen: Array, count: int) -> Array:
    """From one step below the chosen sizes to one step above."""
    low = axis[max(int(np.searchsorted(axis, chosen.min())) - 1, 0)]
    high = axis[min(int(np.searchsorted(axis, chosen.max(), "right")), len(axis) - 1)]
    steps = np.geomspace(low, high, count) if low > 0 else np.linspace(low, high, count)
    return np.unique([low, *_tidy(steps[1:-1]).clip(low, high), high])


def _grid(model: Model, axes: dict[str, Array]) -> Designs:
    designs = {key: values.ravel() for key, values in zip(axes, np.meshgrid(*axes.values()), strict=True)}
    if model.study.application != "off_grid" and model.study.has_inverter and model.study.inverter.power_kw is not None:
        designs[INVERTER] = _tidy(
            designs[ARRAY] * model.sizes.inverter_kw / (model.sizes.array_kwp or model.sizes.inverter_kw or 1)
        )
    return designs


def _costs(study: Study, tried: dict[str, Array], reliability: float) -> Array:
    """What is minimised. Where no design meets the target, the most reliable ones stand in."""
    if study.application == "on_grid":
        return -tried["npv"]
    served = tried["served_share"]
    return np.where(
        served >= min(reliability + 1e-10, served.max()) - 1e-12 * (reliability == 1), tried["life_cycle_cost"], np.inf
    )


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
    if study.application == "on_grid":
        steps = np.linspace(0, bounds[ARRAY][1], 7)[1:]
        sizes = [tried[ARRAY][np.abs(tried[ARRAY] - step).argmin()] for step in steps]
        others = [int(np.where(tried[ARRAY] == size, tried["npv"], -np.inf).argmax()) for size in sizes]
    else:
        others = [int(_costs(study, tried, level).argmin()) for level in LEVELS]
    if study.is_hybrid:
        # A genset meets nearly any target, so also show what more or less array would cost.
        costs = _costs(study, tried, target)
        for share in (0.5, 0.75, 1.33, 2):
            size = tried[ARRAY][np.abs(tried[ARRAY] - share * tried[ARRAY][best]).argmin()]
            others += [int(np.where(tried[ARRAY] == size, costs, np.inf).argmin())] * bool(
                np.isfinite(costs[tried[ARRAY] == size]).any()
            )
    served = np.round(tried["served_share"], 4) * (study.application != "on_grid")
    designs = {
        index: _figures(study, {"method": "hourly"} | {key: float(tried[key][index]) for key in keys})
        for index in sorted({best, *others}, key=lambda index: (served[index], tried[ARRAY][index]))
    }
    notes = [
        f"The best design has the largest {key.partition('.')[0]} searched, so a larger one may be better still"
        for key, (_low, high) in bounds.items()
        if tried[key][best] >= high
    ]
    meets = study.application == "on_grid" or designs[best]["served_share"] >= target - 1e-9
    if designs[best]["npv"] < 0:
        notes.insert(0, "Even this design does not pay at these prices: its NPV is below zero")
    if not meets:
        notes.insert(
            0,
            f"No design searched meets {100 * target:g}% of the demand. "
            "The most reliable is shown: check the inverter, the pump and any dark months",
        )
    return {
        "best": designs[best],
        "meets_target": meets,
        "designs": list(designs.values()),
        "tried": len(served),
        "notes": notes,
    }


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
