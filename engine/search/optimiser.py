"""The least-cost design that meets a reliability target, or on grid the one with the best NPV."""

from collections.abc import Generator, Iterator
from dataclasses import dataclass, replace
from math import inf
from typing import Any

import numpy as np

from engine.checks.supply import untimed_loads
from engine.evaluation import evaluate
from engine.figures import Figure, Noted, plain
from engine.model import Model
from engine.plant.module import roof_kwp
from engine.plant.sizes import Sizes
from engine.search.progress import finish, within
from engine.search.searcher import WORTH_INVESTING, Goal, Searcher, goal_of
from engine.search.space import ARRAY, BATTERY, INVERTER, Design
from engine.study import Study

LEVELS = (0.8, 0.9, 0.95, 0.98, 0.99, 0.995, 0.999)
FULL_ROOF = 0.99  # of what it holds, since the largest size searched is rounded down


@dataclass(frozen=True)
class Shown:
    """A design's figures, from the full evaluation, so that applying its inputs gives exactly these."""

    inputs: dict[str, Any]
    sizes: Sizes
    served_share: Figure  # in the first year
    lowest_served_share: float  # in the worst year up to the horizon, as is the next
    days_without: float
    solar_share: Figure
    fuel: float
    initial_cost: float
    life_cycle_cost: float
    npv: float
    lcoe: Noted
    cost_per_m3: Noted


@dataclass(frozen=True)
class Answer:
    best: Shown
    meets_target: bool
    designs: list[Shown]
    tried: int
    notes: list[str]


def optimise(study: Study) -> dict[str, Any]:
    """Plain JSON, described in docs/study-file.md. Raises StudyError if there is nothing to choose by."""
    return plain(finish(search(study)))


def cheaper_without_genset(study: Study, best: Shown) -> Generator[float, None, Shown | None]:
    """For a hybrid and its best design: the best with no genset, if that meets the target for less."""
    no_genset = {"genset.enabled": False}
    searcher = Searcher(Model(study.with_inputs(no_genset).hour_by_hour()))
    goal = goal_of(searcher.model)
    design = yield from searcher.best(goal)
    score = searcher.whole[design]
    if goal.shortfall(score) or score.life_cycle_cost >= best.life_cycle_cost:
        return None
    return _shown(study, searcher.space.inputs(design) | no_genset)


def search(study: Study) -> Generator[float, None, Answer]:
    searcher = Searcher(Model(study.hour_by_hour()))
    goal = goal_of(searcher.model)
    best = yield from within(searcher.best(goal), 0, 1.25)
    designs = {best, *_alternatives(searcher, goal, best)}
    yield 0.95
    shown = {design: _shown(study, searcher.space.inputs(design)) for design in designs}
    meets_target = not goal.shortfall(searcher.whole[best])
    in_order = sorted(shown.values(), key=lambda each: (round(each.lowest_served_share, 4), each.sizes.array_kwp))
    if study.has_grid or study.is_hybrid:
        in_order.sort(key=lambda each: each.sizes.array_kwp)
    notes = list(_notes(searcher, best, shown[best], meets_target))
    return Answer(shown[best], meets_target, in_order, len(searcher.screened), notes)


def _alternatives(searcher: Searcher, goal: Goal, best: Design) -> Iterator[Design]:
    """The designs to show beside the best: the cheapest at other reliabilities, or at other sizes of array."""
    study, axes = searcher.model.study, searcher.space.axes
    if not study.has_grid and not study.is_hybrid:
        most = max(score.served_share for score in searcher.screened.values())
        for level in LEVELS:
            if level <= most and (level != goal.reliability or goal.max_days < inf):
                yield searcher.roughly_best(replace(goal, reliability=level, max_days=inf))
        return
    # The grid, or a genset, meets nearly any target.
    sizes = dict(zip(axes, best, strict=True))
    arrays_kwp = sizes[ARRAY] * np.array([0.5, 0.75, 1.33, 2])
    if study.has_grid:
        arrays_kwp = np.linspace(0, axes[ARRAY].high, 5)[1:]
        if BATTERY in axes:  # the same array the other way: without a battery, or with one of an eighth of the largest
            yield tuple(
                (sizes | {BATTERY: 0.0 if sizes[BATTERY] else axes[BATTERY].nearest(axes[BATTERY].high / 8)}).values()
            )
    for array_kwp in arrays_kwp:
        choices = [sizes | {ARRAY: axes[ARRAY].nearest(array_kwp)}]
        if INVERTER in axes:
            inverter_kw = sizes[INVERTER] * (array_kwp + study.kept_kwp) / (sizes[ARRAY] + study.kept_kwp)
            choices[0][INVERTER] = axes[INVERTER].nearest(inverter_kw)
        if BATTERY in axes:
            around = sizes[BATTERY] or axes[BATTERY].high / 8
            choices = [
                choices[0] | {BATTERY: axes[BATTERY].nearest(around * share)} for share in (0, 0.4, 0.75, 1, 1.4)
            ]
        yield searcher.best_among([tuple(choice.values()) for choice in choices], goal)


def _notes(searcher: Searcher, best: Design, figures: Shown, meets_target: bool) -> Iterator[str]:
    study = searcher.model.study
    if not meets_target:
        days = study.optimiser.max_outage_days
        limit = "" if days is None else f" with at most {days:g} days of outage"
        yield (
            f"No design searched meets {100 * study.optimiser.reliability:g}% of the demand{limit}. "
            "The most reliable is shown: check the inverter, the pump and any dark months"
        )
    if figures.npv < 0 and study.sells:
        yield "It does not pay at these tariffs: “What makes it pay?” on the Financial Summary says what would"
    elif figures.npv < 0 and study.has_return:
        yield "Even this design does not pay at these prices: its NPV is below zero"
    if study.has_grid:
        yield from _flat_npv(searcher, best)
    if study.expands:
        yield f"These are the sizes to build first. Each is followed by the expansion in year {study.expansion.year}"
    if searcher.space.inverter_keeps_ratio:
        yield "Each design's inverter keeps the present ratio to the array, up to the size of any grid connection"
    yield from (message for _key, message in untimed_loads(study))
    for (part, axis), size in zip(searcher.space.axes.items(), best, strict=True):
        if part == INVERTER and size == study.grid.connection_kva:
            yield "The inverter is as large as the connection allows"
        elif part == ARRAY and size >= FULL_ROOF * (roof_kwp(study.array) or inf):
            yield "The array fills the usable roof area"
        elif size >= axis.high:
            yield f"The best design has the largest {part} searched, so a larger one may be better still"


def _flat_npv(searcher: Searcher, best: Design) -> Iterator[str]:
    chosen, highest = searcher.whole[best], max(searcher.whole.values(), key=lambda score: score.npv)
    extra_cost, currency = highest.initial_cost - chosen.initial_cost, searcher.model.study.finance.currency
    if extra_cost > 0.01 * chosen.initial_cost:
        yield (
            f"The NPV is nearly flat here: investing {extra_cost:,.0f} {currency} more would add only "
            f"{highest.npv - chosen.npv:,.0f} {currency}. That is under {WORTH_INVESTING:.0%} of it, so the smaller "
            "design is marked"
        )


def _shown(study: Study, sizes: dict[str, Any]) -> Shown:
    inputs, horizon = {"method": "hourly"} | sizes, study.optimiser.horizon_years
    results = evaluate(study.with_inputs(inputs))
    year, years, finance = results.energy.year, results.years, results.finance
    assert years.days_without is not None
    return Shown(
        inputs=inputs,
        sizes=results.sizes,
        served_share=year.served_share,
        lowest_served_share=float(years.served_share[:horizon].min()),
        days_without=float(years.days_without[:horizon].max()),
        solar_share=year.solar_share,
        fuel=year.fuel,
        initial_cost=results.costs.initial_total,
        life_cycle_cost=finance.life_cycle_cost,
        npv=finance.npv,
        lcoe=finance.lcoe,
        cost_per_m3=finance.cost_per_m3,
    )
