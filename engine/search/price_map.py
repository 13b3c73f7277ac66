"""Which design, at which prices: the best design for each pair of values of two inputs."""

import json
from collections.abc import Generator, Mapping, MutableMapping, Sequence
from dataclasses import dataclass
from itertools import product
from math import isnan
from typing import Any

from engine.economics.missing_prices import missing_prices
from engine.messages import Message
from engine.model import Model
from engine.search.optimiser import SECOND_SEARCH_S, searched
from engine.search.progress import finish
from engine.search.scoring import Score, SharedLives, scores, whole_life
from engine.search.searcher import Searcher
from engine.search.space import ARRAY, BATTERY
from engine.study import AT_ELECTRICITY_PRICE, BURNING, SIZE_KEYS, Study, StudyError, electricity_prices, export_prices
from engine.study.sections.money import PRICED_BY, InitialCost, PeriodicCost
from engine.study.sections.price_map import MOST_STEPS, MapAxis, MapCell, MapInput, PriceMap

Steps = tuple[MapInput, Sequence[float]]
HAS_GENSET = "genset.enabled"


@dataclass(frozen=True)
class Varied:
    """An input of the map. Where it stands in several cells, they move in proportion."""

    value: float
    cells: dict[str, float]


def map_inputs(study: Study) -> dict[MapInput, Varied]:
    """Those that count in this study. A price must be above nothing, to be moved in proportion."""
    study, rate = study.hour_by_hour(), study.finance.discount_rate
    pays_by_the_kwh = not study.buys_by_the_hour if study.has_grid else study.base_case_kind in AT_ELECTRICITY_PRICE
    prices: dict[MapInput, Varied | None] = {
        "fuel_price": _fuel(study),
        "battery_price": _part(study, BATTERY) if study.has_battery else None,
        "array_price": None if study.owns_array else _part(study, ARRAY),
        "energy_price": _dearest(electricity_prices(study)) if pays_by_the_kwh else None,
        "export_price": _dearest(export_prices(study)) if study.has_grid and not study.sells_by_the_hour else None,
    }
    found = {name: each for name, each in prices.items() if each and each.value > 0}
    return found | {"discount_rate": Varied(rate, {"finance.discount_rate": rate})}


def _fuel(study: Study) -> Varied | None:
    """The genset's, and the base case's where that is the same fuel or the only one."""
    cells, base = {}, study.base_case
    if study.has_genset and study.genset.fuel_price is not None:
        cells["genset.fuel_price"] = study.genset.fuel_price
    base_burns = study.base_case_kind in BURNING and not study.shares_genset
    is_alike = not study.has_genset or base.fuel == study.genset.fuel
    if base.fuel_price and (study.genset_follows_base_fuel or (base_burns and is_alike)):
        cells["base_case.fuel_price"] = base.fuel_price
    return Varied(next(iter(cells.values())), cells) if cells else None


def _part(study: Study, part: str) -> Varied:
    """All that is paid at the start for each kWp or kWh. A battery's replacements move with it."""
    initial = {f"initial.{at}": row for at, row in enumerate(study.costs.initial)}
    periodic = {f"periodic.{at}": row for at, row in enumerate(study.costs.periodic) if part == BATTERY}
    rows: dict[str, InitialCost | PeriodicCost] = {**initial, **periodic}
    cells = {
        f"costs.{place}.unit_cost": row.unit_cost
        for place, row in rows.items()
        if row.per in PRICED_BY[part] and row.unit_cost
    }
    by_size = [row for row in initial.values() if row.per in SIZE_KEYS and row.per in PRICED_BY[part]]
    return Varied(sum(row.unit_cost * row.quantity for row in by_size), cells)


def _dearest(cells: dict[str, float]) -> Varied:
    """A tariff goes by its dearest kWh."""
    return Varied(max((price for key, price in cells.items() if "demand_rates" not in key), default=0), cells)


def inputs_at(study: Study, values: Mapping[MapInput, float]) -> dict[str, float]:
    """The study's keys to set, for the map's inputs to take these values."""
    known, inputs = map_inputs(study), {}
    for name, value in values.items():
        if name not in known:
            raise StudyError(Message("not_a_map_input", "price_map", name=name, known=", ".join(known)))
        now = known[name]
        for key, own in now.cells.items():
            inputs[key] = value if own == now.value else float(f"{own * value / now.value:.12g}")
    return inputs


def inputs_of_cell(study: Study, found: PriceMap, place: int) -> dict[str, Any]:
    """Its two prices and its design. A genset's fuel counts even while another cell has switched the genset off."""
    design = found.cells[place].design
    as_mapped = study.with_inputs({HAS_GENSET: True}) if HAS_GENSET in design else study
    return inputs_at(as_mapped, found.values_at(place)) | design


def run_price_map(study: Study, across: Steps, down: Steps) -> dict[str, Any]:
    """Plain JSON, described in docs/study-file.md. Raises StudyError if there is nothing to choose by."""
    found = finish(mapping(study, across, down, {}))
    cells = []
    for place, cell in enumerate(found.cells):
        figures = cell.model_dump(exclude={"design_json"})
        cells.append({"values": found.values_at(place), **figures, "inputs": inputs_of_cell(study, found, place)})
    return {"cells": cells}


def mapping(
    study: Study, across: Steps, down: Steps, done: MutableMapping[str, Any]
) -> Generator[float, None, PriceMap]:
    """Yields the share done before each cell that is not in `done`, and adds that cell to it."""
    if across[0] == down[0] or not all(1 <= len(values) <= MOST_STEPS for _name, values in (across, down)):
        raise StudyError(Message("bad_map_steps", "price_map", most=MOST_STEPS))
    pairs = [{down[0]: row, across[0]: column} for row, column in product(down[1], across[1])]
    studies, lives = [study.with_inputs(inputs_at(study, values)) for values in pairs], SharedLives()
    rival = _WithoutGenset(lives)
    for place in _from_the_middle(len(down[1]), len(across[1])):
        if str(place) not in done:
            yield len(done) / len(studies)
            done[str(place)] = _cell(studies[place], lives, rival).model_dump()
    cells = [MapCell(**done[str(place)]) for place in range(len(studies))]
    return PriceMap(across=_axis(*across), down=_axis(*down), cells=cells)


def _from_the_middle(rows: int, columns: int) -> list[int]:
    """The cells' places, so that each has a neighbour before it whose designs it can start from."""
    distances = [abs(row - rows // 2) + abs(column - columns // 2) for row in range(rows) for column in range(columns)]
    return sorted(range(len(distances)), key=distances.__getitem__)


def _axis(name: MapInput, values: Sequence[float]) -> MapAxis:
    if name == "discount_rate":
        return MapAxis(input=name, rates=list(values))
    return MapAxis(input=name, prices=list(values))


class _WithoutGenset:
    """A hybrid's rival: PV and a battery alone. It burns no fuel, so one search serves for every price of that."""

    def __init__(self, lives: SharedLives) -> None:
        self._lives = lives
        self._searchers: dict[str, Searcher] = {}
        self._searched: set[str] = set()

    def if_better(self, study: Study, hybrid: Score) -> tuple[Searcher, Score] | None:
        """It must meet the target for less. It serves less of the demand, so it must not be worth less either."""
        model = Model(study.with_inputs({HAS_GENSET: False}).hour_by_hour())
        key = study.model_dump_json(include={"costs", "finance"})
        if key not in self._searchers:
            self._searchers[key] = Searcher(model, SECOND_SEARCH_S, self._lives)
        searcher = self._searchers[key]
        if key not in self._searched:
            if searcher.goal != searcher.wanted or not searcher.may_beat(hybrid):
                return None
            finish(searcher.best(is_quick=True))
            self._searched.add(key)
        [best] = scores(model, [searcher.space.sizes(searcher.winner)], whole_life, self._lives.of(model))
        is_better = best.life_cycle_cost < hybrid.life_cycle_cost and not (study.has_return and best.npv < hybrid.npv)
        return (searcher, best) if searcher.meets_target and is_better else None


def _cell(study: Study, lives: SharedLives, rival: _WithoutGenset) -> MapCell:
    searcher, layout, _has_moved = finish(searched(study, lives))
    design = {"method": "hourly"} | layout | searcher.space.inputs(searcher.winner)
    best = searcher.whole[searcher.winner]
    if study.is_hybrid and not study.keeps_gensets:
        if alone := rival.if_better(study.with_inputs(layout), best):
            searcher, best = alone
            design |= searcher.space.inputs(searcher.winner)  # the genset's keys stay, so all cells set the same ones
        design[HAS_GENSET] = not alone
    sizes = searcher.space.sizes(searcher.winner)
    as_it_is = Model(study.hour_by_hour())
    [fixed] = scores(as_it_is, [as_it_is.sizes], whole_life, lives.of(as_it_is))

    def if_known(npv: float) -> float | None:
        return npv if study.has_return and not isnan(npv) and not missing_prices(study) else None

    return MapCell(
        **{name: float(getattr(sizes, name)) for name in SIZE_KEYS},
        initial_cost=best.initial_cost,
        life_cycle_cost=best.life_cycle_cost,
        npv=if_known(best.npv),
        fixed_npv=if_known(fixed.npv),
        meets_target=searcher.meets_target,
        was_cut_short=searcher.was_cut_short,
        design_json=json.dumps(design),
    )
