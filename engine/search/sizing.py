"""The optimiser's best design alone, without the others that its table sets beside it."""

from collections.abc import Generator
from dataclasses import dataclass
from math import inf
from typing import Any

from engine.checks.supply import is_short_of_array, other_limits
from engine.evaluation import evaluate
from engine.figures import Noted
from engine.messages import Message
from engine.model import Model
from engine.plant.assembly import plant_of
from engine.search.progress import within
from engine.search.searcher import AS_RELIABLE, Searcher
from engine.search.space import ARRAY, BATTERY
from engine.study import Study, StudyError, to_ac_side
from engine.study.layout import ONE_ROW_KWH_D, ONE_ROW_KWP, ONE_ROW_M2


@dataclass(frozen=True)
class BestSizes:
    inputs: dict[str, Any]  # the study's keys to set
    meets_target: bool
    served_share: float  # in the worst year up to the horizon
    npv: float
    why_out_of_reach: Message | None  # None where the target is met
    has_no_limit: bool  # the array is the largest searched, and nothing in the study says how large it may be


def layout_for_search(study: Study) -> dict[str, Any]:
    """The key to set first, where the demand will take an array out of its one row.

    One that is already stated to be larger than a row keeps its layout, since the user chose that.
    """
    array = study.array
    stated_kwp = (array.power_kwp or 0) + sum(row.power_kwp for row in study.more_arrays)
    has_room = (array.roof_area_m2 or inf) > ONE_ROW_M2 and (study.optimiser.max_array_kwp or inf) > ONE_ROW_KWP
    if study.owns_array:
        return {}
    if array.surface != "single_row" or array.row_shading is not None or stated_kwp > ONE_ROW_KWP or not has_room:
        return {}
    results = evaluate(study)
    suggested_kwp = results.suggested.array_kwp
    needs_rows = results.demand.dc_kwh_d > ONE_ROW_KWH_D or (
        not isinstance(suggested_kwp, Noted) and suggested_kwp > ONE_ROW_KWP
    )
    return {"array.surface": "ground" if array.roof_area_m2 is None else "flat_roof"} if needs_rows else {}


def on_better_side(searcher: Searcher) -> Generator[float, None, tuple[Searcher, dict[str, Any]]]:
    """After a search: the one that found the better design, and the keys that it set first.

    A battery on a large array's inverter bears the standby of all of it. Where none pays for that, one may on an
    inverter of its own. That is not tried if it would leave either inverter with no price.
    """
    study, space, winner = searcher.model.study, searcher.space, searcher.winner
    if not (study.has_grid and BATTERY in space.axes and not study.is_ac_coupled and space.lacks_battery(winner)):
        return searcher, {}
    priced = {row.per for row in study.costs.initial}
    if space.sizes(winner).inverter_kw <= ONE_ROW_KWP or ("inverter_kw" in priced) != ("array_inverter_kw" in priced):
        return searcher, {}
    side = to_ac_side(study)
    other = Searcher(Model(study.with_inputs(side)), lives=searcher.lives)
    best = yield from other.best(is_quick=True)
    is_better = other.goal.rank(other.whole[best]) < searcher.goal.rank(searcher.whole[winner])
    return (other, side) if is_better and not other.space.lacks_battery(best) else (searcher, {})


def best_sizes(study: Study, is_quick: bool = False, tries_ac_side: bool = False) -> Generator[float, None, BestSizes]:
    """A quick search breeds half as many generations. Raises StudyError if there is nothing to choose by."""
    searcher = Searcher(Model(study.hour_by_hour()))
    yield from searcher.best(is_quick)
    refuse_if_useless(searcher)
    searcher, side = (yield from within(on_better_side(searcher), 9, 10)) if tries_ac_side else (searcher, {})
    design, space = searcher.winner, searcher.space
    score = searcher.whole[design]
    return BestSizes(
        inputs=side | space.inputs(design),
        meets_target=searcher.meets_target,
        served_share=score.served_share,
        npv=score.npv,
        why_out_of_reach=None if searcher.meets_target else why_out_of_reach(searcher),
        has_no_limit=space.array_is_unbounded and design[0] >= space.axes[ARRAY].high,
    )


def refuse_if_useless(searcher: Searcher) -> None:
    study = searcher.model.study
    if not study.has_grid and max(score.served_share for score in searcher.whole.values()) <= AS_RELIABLE:
        key = "pump" if study.has_pump else "inverter"
        raise StudyError(Message("no_array_helps", key, parts=other_limits(study)))


def why_out_of_reach(searcher: Searcher) -> Message:
    sizes = searcher.space.sizes(searcher.winner)
    model = searcher.model.for_array_of(sizes.array_kwp)
    if is_short_of_array(model, plant_of(model.book, sizes)):
        return Message("needs_larger_array")
    return Message("larger_array_no_help", parts=other_limits(model.study))
