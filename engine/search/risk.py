"""From a study to its sensitivity and risk, which are too slow to include in every evaluation."""

from functools import cache, partial
from operator import attrgetter
from typing import Any

from engine.economics.ledger import Ledger
from engine.economics.risk.cases import Cases
from engine.economics.risk.sensitivity import analyse
from engine.economics.wear import replaces_battery
from engine.evaluation import Results, evaluate
from engine.figures import plain, undefined
from engine.model import Model
from engine.plant.battery import calendar_life_years, cycle_life
from engine.search.outputs import Outputs
from engine.study import SIZE_KEYS, Study, StudyError
from engine.study.prices import building_costs, electricity_prices, export_prices

NEARLY_ALL = 0.8
_COSTS = ("initial_cost", "annual_cost")


def analyse_risk(study: Study, results: Results | None = None) -> dict[str, Any]:
    """Plain JSON, described in docs/study-file.md. The study's `results` save a run."""
    results = results or evaluate(study)
    if results.missing_prices:
        none = undefined(results.missing_prices.note)
        figures = dict.fromkeys(("median", "p10", "p90", "chance_of_loss", "chance_of_missing"), none)
        trials = figures | {"draws": 0, "undefined_draws": 0, "shares": {}}
        return plain({"base": none, "tables": {}, "tornado": [], "monte_carlo": trials})
    model, typed = results.model, cache(partial(_typed, results.model))

    def typed_ledger(name: str, factor: float) -> Ledger | None:
        return other.ledger if (other := typed(name, factor)) else None

    outputs, way = Outputs(model, partial(typed, "demand")), results.ways.lead if results.ways else "loan"
    return plain(analyse(Cases(model.ledger, model.sizes, outputs.at, way), typed_ledger, results.risk.threshold_used))


def _typed(model: Model, name: str, factor: float) -> Model | None:
    """The same design with this change typed, where its life must be run again to be exact."""
    values = _other_sunshine(model, factor) if name == "sunshine" else _times(_cells(model, name), factor)
    if not values:
        return None
    sizes = {key: float(getattr(model.sizes, size)) for size, key in SIZE_KEYS.items()}
    sizes["array.power_kwp"] = model.powers_kwp[0]
    if model.study.has_several_gensets:  # the cell holds the first one's alone
        sizes["genset.power_kw"] = max(model.sizes.genset_kw - sum(row.power_kw for row in model.study.more_gensets), 0)
    try:
        typed = Model(model.study.with_inputs(sizes | values), model.sky if model.is_hourly else None)
    except StudyError:  # no cell would take it
        return None
    if model.is_hourly and name != "sunshine":
        typed.kw_per_kwp = model.kw_per_kwp
    if model.is_hourly and name != "demand":
        typed.demand = model.demand
    if name in _COSTS and typed.battery_renewal_cost(typed.plant) == model.battery_renewal_cost(model.plant):
        return None  # the battery's plan heeds no other cost
    return typed


def _other_sunshine(model: Model, factor: float) -> dict[str, float]:
    """As a loss, where a battery would be planned another way for it."""
    study = model.study
    is_planned = study.has_grid and model.sizes.battery_kwh and study.battery.dispatch == "lowest_bill"
    if not is_planned or study.series.array:
        return {}
    return {"array.rating_loss": 1 - factor * (1 - study.array.rating_loss)}


def _times(value: Any, factor: float) -> Any:
    if isinstance(value, dict):
        return {key: _times(each, factor) for key, each in value.items()}
    if isinstance(value, list):
        return [_times(each, factor) for each in value]
    return None if value is None else value * factor


def _column(study: Study, listed: str, name: str) -> dict[str, float]:
    return {f"{listed}.{index}.{name}": getattr(row, name) for index, row in enumerate(attrgetter(listed)(study))}


def _is_held_back_by_wear(model: Model) -> bool:
    """A battery that is run for the lowest bill, and cycles about as often as its calendar life allows or more."""
    battery, grid = model.plant.battery, model.plant.grid
    if not (battery and grid and grid.seeks_lowest_bill):
        return False
    cycles = battery.cycles(model.first_year.discharged_kwh)
    return bool(cycles > NEARLY_ALL * battery.cycle_life / battery.calendar_life_years)


def _demand_cells(study: Study) -> dict[str, Any]:
    """A made-up load scatters less the larger it is, and a pipe's friction and the soil's store grow with the need."""
    column = partial(_column, study)
    if study.adds_loads:  # whose empty cells cannot be scaled
        return {}
    if study.has_pump:
        return column("water_uses", "quantity") | column("crops", "area_ha")
    if study.has_customers:
        return column("customers", "daily_kwh")
    if study.uses_bills:
        return {f"bills.{name}": value for name, value in study.bills if name.endswith(("_kwh", "_kw", "_kva"))}
    by_source = {"shape": {"demand.daily_kwh": study.demand.daily_kwh}, "appliances": column("loads", "power_w")}
    return by_source.get(study.demand.source, {})


def _cells(model: Model, name: str) -> dict[str, Any]:
    """Those that the input scales, if the cases that are read off between lives would only be near."""
    study, battery = model.study, model.study.battery
    if name == "demand":
        return _demand_cells(study)
    if name == "demand_growth":
        return {"demand.growth": study.demand.growth}
    if name in _COSTS and _is_held_back_by_wear(model):
        running = _column(study, "costs.annual", "unit_cost") | _column(study, "costs.periodic", "unit_cost")
        return building_costs(study) if name == "initial_cost" else running
    if name == "battery_life" and model.is_hourly and (battery.fade or _is_held_back_by_wear(model)):
        # An interval in whole years cannot take the change.
        if any(row.every_years and replaces_battery(row, study) for row in study.costs.periodic):
            return {}
        return {
            "battery.cycle_life": cycle_life(model.book),
            "battery.calendar_life_years": calendar_life_years(model.book),
        }
    plans_by_price = model.sizes.battery_kwh and battery.dispatch == "lowest_bill"
    if study.has_grid and (plans_by_price or (study.uses_tariff and study.tariff.minimum_charge)):
        return {"energy_price": electricity_prices(study), "export_price": export_prices(study)}.get(name, {})
    return {}
