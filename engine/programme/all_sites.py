"""Giving every site of a programme its design, and running it there."""

from collections.abc import Generator
from dataclasses import asdict, dataclass
from typing import Any

from engine.arrays import rounded_up
from engine.figures import plain
from engine.messages import Message
from engine.model import Model
from engine.programme.one_site import Outcome, best_design, outcome_of
from engine.programme.remembering import Memory, Steps
from engine.programme.site_study import (
    Climates,
    Design,
    SiteClimate,
    at_place,
    built_in_climate,
    climates_in,
    completed,
    daily_demand,
    design_of,
    template_of,
    with_demand,
    with_design,
)
from engine.programme.totals import DesignResults, Origin, ProgrammeResults, SiteResults, summed_up
from engine.search.progress import finish
from engine.search.space import PART_NAMES, tidy
from engine.study import SIZE_KEYS, Study, StudyError
from engine.study.sections.programme import Consumer, ProgrammeSite, StandardDesign
from engine.world import Location, Place, locate_all, place_at

MAX_SIZED_SITES = 100
GROWTHS = (1.01, 1.02, 1.04, 1.07, 1.1, 1.15, 1.2, 1.3, 1.5, 2)
MAX_BEYOND_GROWTH = 3  # once it fails at so many sites, the trouble is no size that growing would mend
RUNS_IN_A_SEARCH = 40  # for the progress alone
_GROWN = ("array_kwp", "battery_kwh", "tank_m3")


@dataclass(frozen=True)
class Case:
    """All that sets one site apart from another."""

    place: Place
    climate: SiteClimate
    demand: float | None


def run_programme(study: Study, climates: Climates | None = None) -> dict[str, Any]:
    """Plain JSON, described in docs/study-file.md."""
    return plain(finish(running(study, {}, climates)))


def programme_results(study: Study) -> ProgrammeResults:
    return finish(running(study, {}))


def running(study: Study, memory: Memory, climates: Climates | None = None) -> Generator[float, None, ProgrammeResults]:
    """Yields the share done before each step that is not in `memory`, and adds that step to it."""
    return _Run(study, memory, climates or {}).results()


def positions_of(study: Study) -> list[tuple[float, float]]:
    """The latitude and longitude of each place at which a system is run."""
    located = zip(study.programme.sites, _locations(study), strict=True)
    places = [location.place for row, location in located if row.count and location.place]
    return list(dict.fromkeys((place.latitude_deg, place.longitude_deg) for place in places))


def _locations(study: Study) -> list[Location]:
    return locate_all([row.place or row.name for row in study.programme.sites], _country(study))


def _country(study: Study) -> str:
    site = study.site
    return "" if site.longitude_deg is None else place_at(site.latitude_deg, site.longitude_deg).country


def design_key(name: str) -> str:
    return " ".join(name.casefold().split())


class _Run:
    def __init__(self, study: Study, memory: Memory, climates: Climates) -> None:
        self.study, self.template, self.steps = study, template_of(study), Steps(study, memory)
        self.rows, self.locations = study.programme.sites, _locations(study)
        self.climates = {**climates_in(study), **climates}
        self.outcomes: dict[int, Outcome] = {}
        self.problems: dict[int, Message] = {}
        self.unplaced: dict[tuple[Any, ...], Study] = {}  # by demand and design
        searches = sum(self._origin(row) == "sized" for row in self.rows)
        searches = min(searches, MAX_SIZED_SITES) + sum(map(self._is_open, study.programme.designs))
        self.runs_expected, self.runs_done = len(self.rows) + RUNS_IN_A_SEARCH * searches, 0

    def results(self) -> Generator[float, None, ProgrammeResults]:
        designs = []
        for design in self.study.programme.designs:
            if found := (yield from self._standard(design)):
                designs.append(found)
        yield from self._sized_alone()
        yield from self._as_the_study()
        return summed_up(self.study, [self._site_results(index) for index in range(len(self.rows))], designs)

    # The three ways to a design.

    def _standard(self, row: StandardDesign) -> Generator[float, None, DesignResults | None]:
        cases = self._cases("standard", row)
        if not cases or len(self._designs_called(row.name)) > 1:
            return None
        stated = self._stated(row)
        try:
            design = yield from self._standard_design(row, list(dict.fromkeys(cases.values())))
        except StudyError as error:
            self.problems |= dict.fromkeys(cases, error.problems[0])
            return None
        yield from self._run_all(cases, design)
        done = [index for index in cases if index in self.outcomes]
        if not done:
            return None
        hardest = min(done, key=lambda index: (self.outcomes[index].served_share, self.outcomes[index].array_kwh))
        return DesignResults(
            id=row.id,
            name=row.name,
            systems=sum(self.rows[index].count for index in done),
            hardest=self.outcomes[hardest],
            hardest_site=self.rows[hardest].name or self.rows[hardest].place,
            most_days_without=max(self.outcomes[index].days_without for index in done),
            found=[name for name in SIZE_KEYS if name not in stated and design.get(name)],
            has_own_demand=all(case.demand is not None for case in cases.values()),
        )

    def _standard_design(self, row: StandardDesign, cases: list[Case]) -> Generator[float, None, Design]:
        """Searched at the site that looks hardest, then enlarged for any other at which it falls short."""
        stated, own_demand = self._stated(row), daily_demand(Model(self.template))

        def demand(case: Case) -> float:
            return own_demand if case.demand is None else case.demand

        def hardness(case: Case) -> float:
            return demand(case) / max(min(case.climate.ghi_kwh_m2_d), 0.01)

        self._check_priced(stated)
        largest = max(cases, key=demand)
        if not self._is_open(row):
            return (yield from self._completed(largest, stated))
        cases = sorted(cases, key=hardness, reverse=True)
        sizes = (yield from self._search(cases[0])) | stated
        design = yield from self._completed(largest, sizes)
        open_sizes = [name for name in _GROWN if name in sizes and name not in stated]
        self.runs_expected += len(cases)
        beyond_growth = 0
        for case in cases:
            for growth in (1, *GROWTHS) if beyond_growth < MAX_BEYOND_GROWTH else (1,):
                grown = sizes | {name: tidy(sizes[name] * growth) for name in open_sizes}
                trial = design if growth == 1 else (yield from self._completed(largest, grown))
                if (yield from self._outcome(case, trial)).meets_target:
                    sizes, design = grown, trial
                    break
            else:
                beyond_growth += 1
            self._advance(1)
        return design

    def _check_priced(self, stated: Design) -> None:
        """Lump sums buy the study's own plant, and no larger one."""
        for part, name in zip(("array", "battery", "tank"), _GROWN, strict=True):
            if name in stated and self.study.costs.has_only_lump_sums_for(part):
                own = design_of(Model(self.study))[name]
                if own and stated[name] > rounded_up(own):
                    raise StudyError(Message("size_has_no_cost", "costs.initial", part=PART_NAMES[part]))

    def _sized_alone(self) -> Generator[float, None, None]:
        cases = self._cases("sized")
        allowed = list(dict.fromkeys(cases.values()))[:MAX_SIZED_SITES]
        for index, case in cases.items():
            if case not in allowed:
                self.problems[index] = Message("too_many_sized_sites", most=MAX_SIZED_SITES)
                continue
            try:
                design = yield from self._search(case)
            except StudyError as error:
                self.problems[index] = error.problems[0]
            else:
                yield from self._run_all({index: case}, design)

    def _as_the_study(self) -> Generator[float, None, None]:
        if cases := self._cases("study"):
            yield from self._run_all(cases, design_of(Model(self.study)))

    # What the list says.

    def _demand(self, row: Consumer) -> float | None:
        return row.daily_m3 if self.study.has_pump else row.daily_kwh

    def _origin(self, row: ProgrammeSite) -> Origin:
        if design_key(row.design):
            return "standard"
        return "study" if self._demand(row) is None else "sized"

    def _designs_called(self, name: str) -> list[StandardDesign]:
        return [design for design in self.study.programme.designs if design_key(design.name) == design_key(name)]

    def _stated(self, row: StandardDesign) -> Design:
        return {name: getattr(row, name) for name in SIZE_KEYS if getattr(row, name) is not None}

    def _is_open(self, row: StandardDesign) -> bool:
        """Whether its array or its battery is left for the optimiser."""
        return row.array_kwp is None or (row.battery_kwh is None and self.template.has_battery)

    def _cases(self, origin: Origin, design: StandardDesign | None = None) -> dict[int, Case]:
        """The sites that get their design in this way, by their place in the list."""
        cases = {}
        for index, (row, location) in enumerate(zip(self.rows, self.locations, strict=True)):
            has_design = not design or design_key(row.design) == design_key(design.name)
            if self._origin(row) == origin and has_design and location.place and row.count:
                own = self._demand(row)
                demand = self._demand(design) if design and own is None else own
                cases[index] = Case(location.place, self._climate(location.place), demand)
        return cases

    def _climate(self, place: Place) -> SiteClimate:
        where = place.latitude_deg, place.longitude_deg
        return self.climates.get(where) or built_in_climate(*where)

    def _site_results(self, index: int) -> SiteResults:
        row, problem, place = self.rows[index], self.problems.get(index), self.locations[index].place
        origin, designs = self._origin(row), self._designs_called(row.design)
        if origin == "standard" and len(designs) != 1:
            problem = Message("design_name_repeated" if designs else "no_such_design", name=row.design)
        return SiteResults(
            id=row.id,
            name=row.name or row.place,
            count=row.count,
            location=self.locations[index],
            origin=origin,
            design=designs[0].name if origin == "standard" and designs else row.design,
            outcome=self.outcomes.get(index),
            problem=problem,
            climate=self._climate(place).source if place and index in self.outcomes else None,
        )

    # The steps that take time.

    def _advance(self, runs: int) -> None:
        self.runs_done += runs
        self.steps.share_done = max(self.steps.share_done, min(self.runs_done / self.runs_expected, 1))

    def _study_for(self, case: Case, design: Design) -> Study:
        if self.study.has_pump and case.demand is not None:  # a crop's need follows the site's climate
            return with_demand(at_place(with_design(self.template, design), case.place, case.climate), case.demand)
        kind = (case.demand, *sorted(design.items()))
        if kind not in self.unplaced:
            scaled = self.template if case.demand is None else with_demand(self.template, case.demand)
            self.unplaced[kind] = with_design(scaled, design)
        return at_place(self.unplaced[kind], case.place, case.climate)

    def _search(self, case: Case) -> Generator[float, None, Design]:
        # The battery is searched in kWh, and a tank only if the study may have one.
        start = {"battery_kwh": 0.0} | ({"tank_m3": self.study.pump.tank_m3} if self.study.pump.tank_m3 else {})
        design = yield from self.steps.take(("search", case), lambda: best_design(self._study_for(case, start)))
        self._advance(RUNS_IN_A_SEARCH)
        return design

    def _completed(self, case: Case, sizes: Design) -> Generator[float, None, Design]:
        """With the sizes that follow their suggestions fixed, so that every site gets the same."""
        question = ("complete", case, sorted(sizes.items()))
        return self.steps.take(question, lambda: completed(self._study_for(case, sizes), sizes))

    def _outcome(self, case: Case, design: Design) -> Generator[float, None, Outcome]:
        question = ("run", case, sorted(design.items()))
        found = yield from self.steps.take(question, lambda: asdict(outcome_of(self._study_for(case, design))))
        return Outcome(**found)

    def _run_all(self, cases: dict[int, Case], design: Design) -> Generator[float, None, None]:
        for index, case in cases.items():
            try:
                self.outcomes[index] = yield from self._outcome(case, design)
            except StudyError as error:
                self.problems[index] = error.problems[0]
            self._advance(1)
