"""The least-cost design that meets a reliability target, or on grid the one with the best NPV."""

from collections.abc import Generator, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from math import inf, isnan
from typing import Any

import numpy as np

from engine.checks.supply import untimed_loads
from engine.evaluation import evaluate
from engine.figures import Figure, Noted, plain
from engine.messages import Message
from engine.model import Model
from engine.number_book import NumberBook
from engine.plant.module import roof_kwp
from engine.plant.sizes import Sizes
from engine.search.progress import finish, within
from engine.search.scoring import Score, SharedLives
from engine.search.searcher import WORTH_INVESTING, Searcher, TimeIsUp
from engine.search.sizing import layout_for_search, on_better_side, refuse_if_useless, why_out_of_reach
from engine.search.space import ARRAY, BATTERY, INVERTER, PART_NAMES, Design
from engine.study import Study

LEVELS = (0.8, 0.9, 0.95, 0.98, 0.99, 0.995, 0.999)
SECOND_SEARCH_S = 3.0
FULL_ROOF = 0.99  # of what it holds, since the largest size searched is rounded down


@dataclass(frozen=True)
class Shown:
    """A design's figures, from the full evaluation, so that applying its inputs gives exactly these."""

    inputs: dict[str, Any]
    sizes: Sizes
    served_share: Figure  # in the first year
    lowest_served_share: float  # in the worst year up to the horizon
    days_without: float  # in the worst year up to the horizon
    solar_share: Figure
    fuel: float
    initial_cost: float
    life_cycle_cost: float
    npv: float
    lcoe: Noted
    cost_per_m3: Noted

    @property
    def score(self) -> Score:
        return Score(self.lowest_served_share, self.days_without, self.life_cycle_cost, self.npv, self.initial_cost)


@dataclass(frozen=True)
class Answer:
    best: Shown
    meets_target: bool
    designs: list[Shown]
    tried: int
    notes: list[Message]


def optimise(study: Study) -> dict[str, Any]:
    """Plain JSON, described in docs/study-file.md. Raises StudyError if there is nothing to choose by."""
    answer = finish(search(study))
    return plain(answer) | {"notes": [str(note) for note in answer.notes], "reasons": plain(answer.notes)}


def cheaper_without_genset(study: Study, best: Shown) -> Generator[float, None, Shown | None]:
    """For a hybrid and its best design: the best with no genset, if that meets the target for less."""
    no_genset = {"genset.enabled": False, **layout_for_search(study)}
    searcher = Searcher(Model(study.with_inputs(no_genset).hour_by_hour()), SECOND_SEARCH_S)
    if searcher.goal != searcher.wanted:  # even the largest falls short
        return None
    design = yield from searcher.best()
    if not searcher.meets_target or searcher.whole[design].life_cycle_cost >= best.life_cycle_cost:
        return None
    return _shown(study, searcher.space.inputs(design) | no_genset)


def searched(study: Study, lives: SharedLives) -> Generator[float, None, tuple[Searcher, dict[str, Any], bool]]:
    """The search, the keys that it set first, and whether those moved the array to the AC side."""
    layout = layout_for_search(study)
    searcher = Searcher(Model((study.with_inputs(layout) if layout else study).hour_by_hour()), lives=lives)
    yield from within(searcher.best(), 0, 1.25)
    refuse_if_useless(searcher)
    searcher, side = yield from within(on_better_side(searcher), 16, 20)
    return searcher, layout | side, bool(side)


def search(study: Study) -> Generator[float, None, Answer]:
    searcher, layout, has_moved = yield from searched(study, SharedLives())
    shown: dict[Design, Shown] = {}
    with suppress(TimeIsUp):
        for design in dict.fromkeys([searcher.winner, *_alternatives(searcher)]):
            with searcher.on_the_clock():
                shown[design] = _shown(study, layout | searcher.space.inputs(design))
            searcher.whole[design] = shown[design].score
        searcher.settle()  # a row of the table may have beaten it
    yield 0.95
    best = searcher.winner
    shown[best] = shown.get(best) or _shown(study, layout | searcher.space.inputs(best))
    if study.has_grid:  # a note tells of any that earn a little more for a much larger outlay
        shown = {design: each for design, each in shown.items() if each.npv <= shown[best].npv}
    in_order = sorted(shown.values(), key=lambda each: (round(each.lowest_served_share, 4), each.sizes.array_kwp))
    if study.has_grid or study.is_hybrid:
        in_order.sort(key=lambda each: each.sizes.battery_kwh if study.owns_array else each.sizes.array_kwp)
    notes = [*([Message("battery_on_ac_side")] if has_moved else []), *_notes(searcher, best, shown[best])]
    return Answer(shown[best], searcher.meets_target, in_order, searcher.tried, notes)


def _alternatives(searcher: Searcher) -> Iterator[Design]:
    """The designs to show beside the best: the cheapest at other reliabilities, or at other sizes of array."""
    study, space, axes, goal = searcher.model.study, searcher.space, searcher.space.axes, searcher.wanted
    if not study.has_grid and not study.is_hybrid:
        most = max((score.served_share for score in searcher.screened.values()), default=0)
        for level in LEVELS:
            if level <= most and (level != goal.reliability or goal.max_days < inf):
                yield searcher.roughly_best(replace(goal, reliability=level, max_days=inf))
        return
    # The grid, or a genset, meets nearly any target.
    best = searcher.winner
    sizes = dict(zip(axes, best, strict=True))
    if study.owns_array:
        yield from _other_batteries(searcher)
        return
    arrays_kwp = sizes[ARRAY] * np.array([0.5, 0.75, 1.33, 2])
    if study.has_grid:
        arrays_kwp = np.linspace(0, axes[ARRAY].high, 5)[1:]
    if study.has_grid and BATTERY in axes:
        yield from _other_way(searcher)
    for array_kwp in arrays_kwp:
        choices = [space.with_size(best, ARRAY, array_kwp)]
        if INVERTER in axes and not study.is_ac_coupled:
            inverter_kw = sizes[INVERTER] * (array_kwp + study.kept_kwp) / (sizes[ARRAY] + study.kept_kwp)
            choices = [space.with_size(choices[0], INVERTER, inverter_kw)]
        if searcher.is_planned:  # too slow to choose a battery for each row
            yield choices[0]
            continue
        if BATTERY in axes:
            around = sizes[BATTERY] or axes[BATTERY].high / 8
            choices = [space.with_size(choices[0], BATTERY, around * share) for share in (0, 0.4, 0.75, 1, 1.4)]
        yield searcher.best_among(choices)


def _other_batteries(searcher: Searcher) -> Iterator[Design]:
    """Beside an array that the site has."""
    space, best = searcher.space, searcher.winner
    if BATTERY not in space.axes:
        return
    around = dict(zip(space.axes, best, strict=True))[BATTERY] or space.axes[BATTERY].high / 8
    if not space.lacks_battery(best):
        yield space.with_size(best, BATTERY, 0)
    for share in (0.5, 0.75, 1.33, 2):
        design = space.with_size(best, BATTERY, around * share)
        if INVERTER in space.axes:
            sizes_kw = np.geomspace(space.axes[INVERTER].smallest, space.axes[INVERTER].high, 6)
            design = searcher.best_among([design, *(space.with_size(design, INVERTER, kw) for kw in sizes_kw)])
        yield design


def _other_way(searcher: Searcher) -> Iterator[Design]:
    """The best with no battery, or where that wins, its array with a battery of a size to notice."""
    space, best = searcher.space, searcher.winner
    if space.lacks_battery(best):
        yield space.with_size(best, BATTERY, max(space.axes[BATTERY].high / 8, space.axes[BATTERY].smallest))
    else:
        yield from searcher.best_without_battery()


def _notes(searcher: Searcher, best: Design, figures: Shown) -> Iterator[Message]:
    study = searcher.model.study
    if not searcher.meets_target:
        target, days = study.optimiser.reliability, study.optimiser.max_outage_days
        yield Message("target_missed" if days is None else "target_and_days_missed", target=target, days=days)
        yield why_out_of_reach(searcher)
    if searcher.was_cut_short:
        yield Message("search_cut_short")
    if isnan(figures.npv):
        yield Message("designs_lack_npv")
    elif study.owns_array and not figures.initial_cost and max(each.npv for each in searcher.whole.values()) < 0.01:
        yield Message("no_battery_pays")
    elif figures.npv < 0 and study.sells:
        yield Message("tariffs_too_low")
    elif figures.npv < 0 and study.has_return:
        yield Message("best_does_not_pay")
    if study.has_grid:
        yield from _flat_npv(searcher, best)
    if study.contract_may_lead:
        yield Message("contract_price_held")
    if study.expands:
        yield Message("expansion_follows", year=study.expansion.year)
    if searcher.space.inverter_keeps_ratio:
        yield Message("inverter_keeps_ratio")
    yield from untimed_loads(study)
    for (part, axis), size in zip(searcher.space.axes.items(), best, strict=True):
        if (part == ARRAY and study.owns_array) or (part == INVERTER and not figures.sizes.inverter_kw):
            continue
        if part == INVERTER and size == study.grid.connection_kva:
            yield Message("inverter_fills_connection")
        elif part == ARRAY and size >= FULL_ROOF * (roof_kwp(NumberBook(study)) or inf):
            yield Message("array_fills_roof")
        elif part == ARRAY and size >= axis.high and searcher.space.array_is_unbounded:
            yield Message("array_has_no_limit")
        elif size >= axis.high > axis.smallest and searcher.meets_target:
            yield Message("largest_searched", part=PART_NAMES[part])


def _flat_npv(searcher: Searcher, best: Design) -> Iterator[Message]:
    chosen, highest = searcher.whole[best], max(searcher.whole.values(), key=lambda score: score.npv)
    extra_cost, currency = highest.initial_cost - chosen.initial_cost, searcher.model.study.finance.currency
    if extra_cost > 0.01 * chosen.initial_cost:
        extra_npv = highest.npv - chosen.npv
        yield Message("flat_npv", extra_cost=extra_cost, extra_npv=extra_npv, currency=currency, least=WORTH_INVESTING)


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
        npv=results.npv_to_size_by(),
        lcoe=finance.lcoe,
        cost_per_m3=finance.cost_per_m3,
    )
