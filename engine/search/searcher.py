"""Finding the best design with few whole lives.

Designs are screened on three of their years. Now and then the leader is run for its whole life, exactly as the sheet
runs it, and the screen's reliability is corrected by the difference. Only a design that has been run in full can win.
Last, the winner's neighbours are run in full, since three years can misjudge a life in which batteries fade.

A hybrid is searched under the dispatch that usually burns least. Another takes over if it does better at those sizes.
"""

from collections.abc import Generator, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from math import inf
from time import thread_time
from typing import get_args

import numpy as np

from engine.arrays import Array
from engine.economics.missing_prices import missing_prices
from engine.messages import Message
from engine.model import Model
from engine.results.years import ROUNDING
from engine.search.evolution import compass_moves, lattice, offspring
from engine.search.scoring import Run, Score, SharedLives, scores, three_years, whole_life
from engine.search.space import BATTERY, Design, Space
from engine.study import StudyError
from engine.study.sections.system import Dispatch

# By the number of sizes searched: the first lattice, the population, and the generations in full and when quick.
PLANS = {1: ([24], 6, 9, 4), 2: ([9, 9], 12, 21, 10), 3: ([5, 5, 3], 14, 7, 7)}
# On grid there is no limit on reliability to feel the way along, so the last walk does more of the work.
GENERATIONS_ON_GRID = {1: 3, 2: 7, 3: 5}
CHECK_EVERY = 3  # generations
FINALISTS = 6
NEIGHBOUR_RATIOS = (1.16, 1.06, 1.02)
# The batteries on the ridge, and those if they are planned. Beside each, the array and the inverter try to grow by
# this much for each of its kWh, and by at least this share of themselves.
RIDGE_STEPS, PLANNED_RIDGE_STEPS = 15, 8
RIDGE_KW_PER_KWH, LEAST_GROWTH = 1 / 14, 0.1
# Shares of a design's cost. A close one may pass the winner once both are refined; a far one never will.
CLOSE, FAR = 0.02, 0.25
WORTH_A_SEARCH = 0.05  # the best of the designs tried at other prices is within about 1% of what a new search finds
# Seconds of processor time, which only the heaviest studies reach, and the share that the screen may take.
MOST_S, SCREEN_SHARE = 7.0, 0.5
_BATCH, _WHOLE_POOL = 8, 2000  # designs between looks at the clock: new ones, and those that need only be priced
# Where the NPV is flat the smaller design wins: extra investment must add at least this share of itself to the NPV.
WORTH_INVESTING = 0.02
AS_RELIABLE = 1e-4  # of the demand: a difference too small to show, or to pay for
WORTH_CHANGING = 0.002  # of the life-cycle cost: a dispatch must save this, to take the place of the study's own


@dataclass(frozen=True)
class Goal:
    reliability: float
    max_days: float
    seeks_npv: bool  # and not the least life-cycle cost

    def shortfall(self, score: Score) -> float:
        unmet = max(self.reliability - score.served_share - ROUNDING / 2, 0)
        return unmet + max(score.days_without - self.max_days - ROUNDING, 0) / 365

    def rank(self, score: Score) -> tuple[float, float]:
        """The lower the better."""
        if self.seeks_npv:
            return self.shortfall(score), WORTH_INVESTING * score.initial_cost - score.npv
        return self.shortfall(score), score.life_cycle_cost

    def within_reach_of(self, largest: Score) -> "Goal":
        """Where even the largest design falls short, matching that one is the goal."""
        reliability = (
            self.reliability
            if largest.served_share >= self.reliability - ROUNDING / 2
            else largest.served_share - AS_RELIABLE
        )
        return replace(self, reliability=reliability, max_days=max(self.max_days, largest.days_without))

    def corrected(self, screened: Score, whole: Score) -> "Goal":
        """The goal that the screen must hold a design to, for its whole life to meet this one."""
        return replace(
            self,
            reliability=min(self.reliability + screened.served_share - whole.served_share, 1),
            max_days=max(self.max_days + screened.days_without - whole.days_without, 0),
        )


def goal_of(model: Model) -> Goal:
    """Raises StudyError if the best design rests on a price that is missing."""
    target, missing = model.study.optimiser, missing_prices(model.study)
    if model.study.has_grid and missing.on("load"):
        raise StudyError(Message("no_demand_to_design_for", "demand.source"))
    if keys := missing.keys if model.study.has_grid else missing.on("fuel"):
        raise StudyError(*(Message("design_needs_price", key) for key in keys))
    if model.study.has_grid:
        return Goal(0.0, inf, seeks_npv=True)
    return Goal(target.reliability, inf if target.max_outage_days is None else target.max_outage_days, seeks_npv=False)


class TimeIsUp(Exception):
    """The search has had its time, and ends with the best that it has found."""


class Searcher:
    def __init__(self, model: Model, most_s: float = MOST_S, lives: SharedLives | None = None) -> None:
        self.lives = lives or SharedLives()
        self._own_dispatch = model.study.genset.dispatch
        if model.study.has_dispatch_chosen:
            model = model.with_dispatch("until_sun")
        self.model, self.space, self.wanted = model, Space(model), goal_of(model)
        self._known = self.lives.of(model)
        self._tried_before = 0  # under another dispatch
        self.screened: dict[Design, Score] = {}
        self.whole: dict[Design, Score] = {}
        self.was_cut_short = False
        self._places: dict[Design, Array] = {}
        self._peaks: list[Design] = []
        self._level_ridge: list[Design] = []
        self._dice = np.random.RandomState(0)  # the same study always gives the same answer
        self._most_s, self._left_s = most_s, SCREEN_SHARE * most_s
        # A battery that is run for the lowest bill makes each design take several times as long.
        self.is_planned = BATTERY in self.space.axes and bool(model.plant.grid and model.plant.grid.seeks_lowest_bill)
        self._ratios = NEIGHBOUR_RATIOS[1:2] if self.is_planned else NEIGHBOUR_RATIOS
        # Off the clock, since the first life may wait for the compiler. On grid there is no target to be out of reach.
        first = self.space.present if self.is_planned else self.space.design(np.ones(len(self.space.axes)))
        self.whole[first] = scores(model, [self.space.sizes(first)], whole_life, self._known)[0]
        self.goal = self._for_screen = self.wanted.within_reach_of(self.whole[first])

    @property
    def winner(self) -> Design:
        return min(self.whole, key=lambda design: self.goal.rank(self.whole[design]))

    @property
    def tried(self) -> int:
        return self._tried_before + len(self.screened | self.whole)

    @property
    def meets_target(self) -> bool:
        return not self.wanted.shortfall(self.whole[self.winner])

    def best(self, is_quick: bool = False) -> Generator[float, None, Design]:
        # With no grid or genset the best lies on the edge of the target, along which small steps cannot find their way.
        study = self.model.study
        if self._known.designs[three_years] and (study.has_grid or study.is_hybrid):
            with suppress(TimeIsUp):
                self._start_from_others()
        else:
            yield from self._start_afresh(is_quick)
        if study.has_dispatch_chosen:
            self._choose_dispatch()
        return self.winner

    def may_beat(self, rival: Score) -> bool:
        """By the designs screened at other prices, priced anew. With none to go by, it may."""
        with suppress(TimeIsUp):
            self._score(self._known.designs[three_years], self.screened, three_years, batch_size=_WHOLE_POOL)
        leaders = self._leaders(self.goal, self.screened, 1)
        return all(self._is_near(self.screened[leader], rival, WORTH_A_SEARCH) for leader in leaders)

    def _start_from_others(self) -> None:
        """The same plant has been searched at other prices. All that was tried then is priced anew, and refined."""
        self._ratios = NEIGHBOUR_RATIOS[1:2]
        for run, known in (whole_life, self.whole), (three_years, self.screened):
            self._score(self._known.designs[run], known, run, batch_size=_WHOLE_POOL)
        rivals = self._leader_of_each_kind()
        leader = self._leaders(self.goal, rivals, 1)[0]
        for rival in rivals:
            if rival == leader or self._is_near(self.screened[rival], self.screened[leader], FAR):
                self._score([self._screened_down(rival, NEIGHBOUR_RATIOS[:1])], self.whole, whole_life)
        self.settle()

    def _start_afresh(self, is_quick: bool) -> Generator[float, None, None]:
        with suppress(TimeIsUp):
            yield from self._screen(is_quick)
        self._left_s = max(self._left_s, 0) + (1 - SCREEN_SHARE) * self._most_s
        with suppress(TimeIsUp):
            self._run_finalists()
            yield 0.9
            self._score([self.space.present], self.whole, whole_life)
            self.settle()

    def _choose_dispatch(self) -> None:
        """The comparison is off the clock, so that even a search cut short never does worse than the study's own."""
        designs, searched = sorted({self.winner, self.space.present}), self.model.study.genset.dispatch
        models = {rule: self.model.with_dispatch(rule) for rule in get_args(Dispatch) if rule != searched}
        sizes, whole = list(map(self.space.sizes, designs)), {searched: self.whole}
        whole |= {
            rule: dict(zip(designs, scores(each, sizes, whole_life, self.lives.of(each)), strict=True))
            for rule, each in models.items()
        }

        def rank(rule: Dispatch) -> tuple[float, float]:
            shortfall, cost = min(map(self.goal.rank, whole[rule].values()))
            return shortfall, cost + (rule != self._own_dispatch) * WORTH_CHANGING * abs(cost)

        if (rule := min(whole, key=rank)) != searched:
            self._tried_before, self.screened, self.whole = self.tried, {}, whole[rule]
            self.model, self.space, self._known = models[rule], Space(models[rule]), self.lives.of(models[rule])
            with suppress(TimeIsUp):
                self.settle()

    def settle(self) -> None:
        """Moves the winner until none of its neighbours does better."""
        start = None
        while start != self.winner:
            start = self.winner
            for ratio in self._ratios:
                self._walk(self.winner, ratio, self.whole, whole_life)

    @contextmanager
    def on_the_clock(self) -> Iterator[None]:
        if self._left_s <= 0:
            self.was_cut_short = True
            raise TimeIsUp
        began_s = thread_time()
        yield
        self._left_s -= thread_time() - began_s

    def roughly_best(self, goal: Goal) -> Design:
        """From a few generations more, on the screen alone."""
        parents = self._leaders(goal, self._places, 8)
        for _ in range(7):
            parents = self._bred(parents, goal)
        return parents[0]

    def best_among(self, designs: list[Design]) -> Design:
        """On the screen."""
        self._score(designs, self.screened, three_years)
        return self._leaders(self._for_screen, designs, 1)[0]

    def best_without_battery(self) -> list[Design]:
        """Of those run in full, if any was."""
        bare = filter(self.space.lacks_battery, self.whole)
        return sorted(bare, key=lambda design: self.goal.rank(self.whole[design]))[:1]

    def _plan(self, is_quick: bool) -> tuple[list[int], int, int]:
        """The first lattice, the population and the generations."""
        sizes = len(self.space.axes)
        points_along, population, in_full, when_quick = PLANS[sizes]
        if not self.goal.seeks_npv:
            return points_along, population, when_quick if is_quick else in_full
        if self.is_planned:  # the batteries are left to the ridge
            return [1 if part == BATTERY else 3 for part in self.space.axes], population, 0
        return points_along, population, GENERATIONS_ON_GRID[sizes]

    def _screen(self, is_quick: bool) -> Generator[float, None, None]:
        points_along, population, generations = self._plan(is_quick)
        self._visit(lattice(points_along))
        parents = self._leaders(self._for_screen, self._places, population)
        for generation in range(generations):
            if generation % CHECK_EVERY == 0:
                self._check(parents[0])
            parents = self._bred(parents, self._for_screen)
            yield 0.8 * (generation + 1) / generations
        if self.model.study.has_grid and BATTERY in self.space.axes:
            self._screen_batteries()

    def _screen_batteries(self) -> None:
        """A battery's worth can jump, as where it first carries a cut, so each peak along its range is climbed."""
        bare = self._leaders(self.goal, filter(self.space.lacks_battery, self.screened), 1)[0]
        ridge = self._ridge(self._screened_down(bare, (1.5, *NEIGHBOUR_RATIOS[:2])))
        # A peak beats two batteries on each side, so that ripples on one do not hide the next.
        peaks = {each for at, each in enumerate(ridge) if each == self.best_among(ridge[max(at - 2, 0) : at + 3])}
        leader = self._leaders(self.goal, self.screened, 1)[0]
        tops = [self._screened_down(peak, NEIGHBOUR_RATIOS[:1]) for peak in self._leaders(self.goal, peaks, 2)]
        self._screened_down(leader, NEIGHBOUR_RATIOS[:1])
        # The screen is too rough to choose between two peaks, or along a level stretch of the ridge.
        self._peaks = tops if len(tops) > 1 else []
        highest = self.screened[self.best_among(ridge)]
        level = [each for each in ridge if self._is_near(self.screened[each], highest, CLOSE)]
        self._level_ridge = level if len(level) > 1 else []

    def _ridge(self, bare: Design) -> list[Design]:
        """Ever larger batteries, each with the array and inverter that suit it, until they are far too dear."""
        axis, ridge = self.space.axes[BATTERY], [bare]
        places = np.linspace(0, 1, 1 + (PLANNED_RIDGE_STEPS if self.is_planned else RIDGE_STEPS))
        for size in sorted({max(axis.size(place), axis.smallest) for place in places.tolist()}):
            ridge.append(self._grown_to_suit(self.space.with_size(ridge[-1], BATTERY, size)))
            # Building nothing spares the lump sums too, so a small battery is far behind it though a large one may pay.
            rivals = ridge[1:] if self.model.study.owns_array else ridge
            if not self._is_near(self.screened[ridge[-1]], self.screened[self.best_among(rivals)], FAR):
                break
        # The best may lie on a narrow crest, which the steps on either side of the highest could stride over.
        ridge = ridge[1:]
        top = self.best_among(ridge)
        beside = ridge[max(ridge.index(top) - 1, 0) : ridge.index(top) + 2]
        halfway = {self.space.nearest(np.sqrt(np.multiply(each, top))) for each in beside}
        return sorted({*ridge, *halfway}, key=lambda design: self.space.parts(design)[BATTERY])

    def _grown_to_suit(self, design: Design) -> Design:
        step_kw = RIDGE_KW_PER_KWH * self.space.sizes(design).battery_kwh
        for at, part in enumerate(self.space.axes):
            start = None
            while part != BATTERY and start != design:
                start, larger = design, design[at] + max(step_kw, LEAST_GROWTH * design[at])
                design = self.best_among([design, self.space.with_size(design, part, larger)])
        return design

    def _is_near(self, score: Score, other: Score, share: float) -> bool:
        """It meets the goal, and is behind the other by no more than this share of its cost."""
        return self.goal.rank(score) <= (0, self.goal.rank(other)[1] + share * score.initial_cost)

    def _screened_down(self, design: Design, ratios: Iterable[float]) -> Design:
        for ratio in ratios:
            design = self._walk(design, ratio, self.screened, three_years)
        return design

    def _run_finalists(self) -> None:
        leaders = self._leaders(self._for_screen, self.screened, 1)
        for _ in range(1 if self.goal.seeks_npv else FINALISTS):
            for finalist in self._leaders(self._for_screen, self.screened.keys() - self.whole.keys(), 1):
                self._check(finalist)
        for leader in leaders:
            self._grow_until_met(leader)
        if self.space.may_lack_battery:
            self._compare_with_and_without_battery()

    def _leader_of_each_kind(self) -> list[Design]:
        """Of the screened designs with no battery, and of those with one."""
        bare = set(filter(self.space.lacks_battery, self.screened)) if self.space.may_lack_battery else set()
        return [*self._leaders(self.goal, bare, 1), *self._leaders(self.goal, self.screened.keys() - bare, 1)]

    def _compare_with_and_without_battery(self) -> None:
        """No small step leads from one to the other, so each kind has its own finalist, as has each peak."""
        rivals = self._leader_of_each_kind()
        self._score([*rivals, *self._peaks, *self._level_ridge], self.whole, whole_life)
        for rival in dict.fromkeys([*rivals, *self._peaks]):
            is_close = self._is_near(self.whole[rival], self.whole[self.winner], CLOSE)
            for ratio in self._ratios if is_close else ():
                rival = self._walk(rival, ratio, self.whole, whole_life)

    def _score(self, designs: Iterable[Design], known: dict[Design, Score], run: Run, batch_size: int = _BATCH) -> None:
        new, sizes = sorted(set(designs) - known.keys()), self._known.designs[run]
        for first in range(0, len(new), batch_size):
            batch = new[first : first + batch_size]
            with self.on_the_clock():
                sizes |= {each: self.space.sizes(each) for each in batch if each not in sizes}
                found = scores(self.model, [sizes[each] for each in batch], run, self._known)
            known.update(zip(batch, found, strict=True))

    def _visit(self, places: Array) -> list[Design]:
        designs = [self.space.design(place) for place in places]
        self._score(designs, self.screened, three_years)
        self._places.update(zip(designs, places, strict=True))
        return designs

    def _leaders(self, goal: Goal, among: Iterable[Design], count: int) -> list[Design]:
        return sorted(among, key=lambda design: (goal.rank(self.screened[design]), design))[:count]

    def _bred(self, parents: list[Design], goal: Goal) -> list[Design]:
        children = self._visit(offspring(np.array([self._places[parent] for parent in parents]), self._dice))
        winners = [self._leaders(goal, pair, 1)[0] for pair in zip(parents, children, strict=True)]
        return self._leaders(goal, winners, len(winners))

    def _check(self, design: Design) -> None:
        self._score([design], self.whole, whole_life)
        self._for_screen = self.goal.corrected(self.screened[design], self.whole[design])

    def _grow_until_met(self, design: Design) -> None:
        """The screen's leader may fall just short over its whole life, and a slightly larger one is then the best."""
        for factor in (1, 1.004, 1.01, 1.02, 1.04, 1.08, 1.15, 1.3, 1.6, 2):
            grown = self.space.scaled(design, np.full(len(design), factor))
            self._score([grown], self.whole, whole_life)
            if not self.goal.shortfall(self.whole[grown]):
                return

    def _walk(self, here: Design, ratio: float, known: dict[Design, Score], run: Run) -> Design:
        """A compass search: take each move for as long as it helps, until none does."""

        def rank(design: Design) -> tuple[float, float]:
            self._score([design], known, run)
            return self.goal.rank(known[design])

        # A battery is too slow to plan for trades against the array, unless the two share the work of carrying a cut.
        start, may_trade = None, not self.is_planned or self.model.study.has_cuts
        while start != here:
            start = here
            for move in compass_moves(len(here), may_trade):
                while rank(ahead := self.space.scaled(here, ratio**move)) < rank(here):
                    here = ahead
        return here
