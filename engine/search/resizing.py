"""An hourly study at smaller and larger sizes: the runs between which a workbook interpolates.

Only the differences between runs are used, so a few years of each life are enough.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import product

import numpy as np

from engine.arrays import Array, ratio, weights_between
from engine.deadline import check_deadline
from engine.hourly.life import SteppedYear, conditions_at, monthly_accounts, step_year
from engine.hourly.simulation import EMPTY, Simulation
from engine.model import Model
from engine.number_book import NumberBook
from engine.plant.account import Account
from engine.plant.assembly import plant_of
from engine.plant.equipment import Plant
from engine.plant.sizes import Sizes
from engine.plant.trend import Trend
from engine.sizing.suggested import size
from engine.tariff.bill import PARTS

Figures = dict[str, Array]
Steps = tuple[float, ...]
Pair = tuple[float, float]  # multiples of the array and of the battery
# Multiples of the study's own sizes. Where supply can fall short, the results bend sharply and need close steps.
CLOSE_STEPS = (0.5, 0.58, 0.67, 0.77, 0.88, 1.0, 1.15, 1.32, 1.5)
# In power cuts with a genset that can carry the whole load. The bill has a corner where the battery just covers a
# cut, and a good design lies near it.
BACKED_STEPS = (0.5, 0.63, 0.78, 0.9, 1.0, 1.1, 1.22, 1.35, 1.5)
WIDE_STEPS = (0.5, 0.72, 1.0, 1.24, 1.5)
# A battery shaves peaks through the array's inverter, so the saving has a corner where that becomes too small.
SHAVING_ARRAY_STEPS = (0.5, 0.61, 0.72, 1.0, 1.24, 1.5)
# Each run plans that battery anew, so both sizes are changed at once only for these, in the years with no power cuts to
# bend the results.
SHAVING_PAIRS = tuple(product((0.5, 0.72, 1.24, 1.5), (0.5, 1.5)))
ONE_PART_STEPS = tuple(step / 20 for step in range(10, 31))  # with no battery there is time for many


@dataclass(frozen=True)
class SizeTable:
    """A part that the study lacks has the one step 1."""

    array_steps: tuple[float, ...]
    battery_steps: tuple[float, ...]
    energy_per_kwp: Array  # of each array: what one kWp of it adds to the array's multiple
    years: list[int]  # those that were run
    # A row for each pair of steps, the battery's changing fastest. Its columns are those years, months, or one size.
    figures: Figures


def size_table(model: Model) -> SizeTable:
    study, steps = model.study, _steps(model)
    array_steps, battery_steps = (steps, steps) if model.sizes.battery_kwh else (ONE_PART_STEPS, (1.0,))
    is_planned = bool(model.sizes.battery_kwh and model.plant.grid and model.plant.grid.seeks_lowest_bill)
    if is_planned:
        array_steps = SHAVING_ARRAY_STEPS
    if not model.sizes.array_kwp or study.owns_array:
        array_steps = (1.0,)
    yields, years = model.array_yields_kwh_kwp_d, _years_to_run(model)
    pairs, sizes = list(product(array_steps, battery_steps)), cache(partial(_sizes, model, yields))

    def run(pairs: Sequence[Pair], years: list[int]) -> Figures:
        plants = (model.plant if pair == (1, 1) else plant_of(model.book, sizes(*pair)) for pair in pairs)
        runs = [_figures(model, plant, years) for plant in plants]
        return {name: np.array([each[name] for each in runs]) for name in runs[0]}

    smooth = [year for year in years if is_planned and len(array_steps) > 1 and year > _last_year_of_cuts(model)]
    tables = [run(pairs, years[: len(years) - len(smooth)])] if smooth != years else []
    if smooth:
        few = [*(pair for pair in pairs if 1 in pair), *SHAVING_PAIRS]
        weights = _spline_weights(np.array(few), np.array(pairs))
        tables.append({name: runs[0] + weights @ (runs - runs[0]) for name, runs in run(few, smooth).items()})
    figures = tables[0] | {
        name: np.hstack([table[name] for table in tables]) for name in tables[0] if name.startswith("years.")
    }
    figures |= {f"sizes.{name}": np.array([[vars(sizes(*pair))[name]] for pair in pairs]) for name in vars(model.sizes)}
    # One more kWp on a poor roof counts for less than one on a good roof. In the dark, all count alike.
    yearly = np.array(yields) @ model.days_used + 1e-9
    return SizeTable(array_steps, battery_steps, ratio(yearly, yearly @ model.powers_kwp), years, figures)


def _spline_weights(known: Array, wanted: Array) -> Array:
    """For each wanted pair, the weight of each known one, on the smooth surface through them all.

    That is a plane, plus a multiple of the cube of the distance from each known pair, on logarithmic scales.
    """

    def terms(pairs: Array) -> Array:
        distances = np.linalg.norm(np.log(pairs[:, None] / known), axis=-1)
        return np.column_stack([distances**3, np.ones(len(pairs)), pairs])

    at_known = terms(known)
    bends_cancel = np.hstack([at_known[:, -3:].T, np.zeros((3, 3))])
    return terms(wanted) @ np.linalg.inv(np.vstack([at_known, bends_cancel]))[:, : len(known)]


def _last_year_of_cuts(model: Model) -> int:
    return model.plant.grid.cuts.last_year if model.plant.grid and model.plant.grid.cuts else 0


def _steps(model: Model) -> Steps:
    study = model.study
    if not study.has_cuts:
        return WIDE_STEPS if study.has_grid else CLOSE_STEPS
    most_demand = max(map(model.trend.demand_factor, model.trend.years))
    peak_kw = (model.demand.ac_kw + model.demand.dc_kw).max() * most_demand
    return BACKED_STEPS if study.has_genset and model.sizes.genset_kw >= peak_kw else CLOSE_STEPS


def _years_to_run(model: Model) -> list[int]:
    """More where the demand changes, and the two on either side of anything that happens once."""
    study, last, tariff = model.study, model.trend.life_years, model.study.tariff
    years, ends = {1, last}, [_last_year_of_cuts(model) or last]
    years |= {3, 5, 8, 12, 17} if model.trend.demand_changes else {7}
    if study.expands:
        ends.append(study.expansion.year - 1)
    if study.uses_tariff:
        ends += [year for year in range(1, last) if tariff.credit_step_in(year) != tariff.credit_step_in(year + 1)]
        ends.append(tariff.export_years or last)
    for end in ends:
        years |= {end, end + 1} if end < last else set()
    return sorted(year for year in years if 1 <= year <= last)


def _sizes(model: Model, yields: list[Array], array_step: float, battery_step: float) -> Sizes:
    """A size that the study leaves to the suggestion follows, as it would on the sheet."""
    study, sizes = model.study, model.sizes
    array = study.array.model_copy(update={"power_kwp": sizes.array_kwp * array_step - study.more_kwp})
    battery = study.battery.model_copy(update={"capacity_kwh": sizes.battery_kwh * battery_step})
    return size(NumberBook(study.model_copy(update={"array": array, "battery": battery})), model.needs, yields).sizes


def _figures(model: Model, plant: Plant, years: list[int]) -> Figures:
    check_deadline()
    stepped, flows, cycling = [], [], []
    for stage, trend, span in model.stages_of(plant, model.trend):
        if not (its_years := [year for year in years if year in span]):
            continue
        simulation = model.hourly_life.simulation if stage is model.plant else model.simulation(stage)
        runs = _stepped(simulation, trend, its_years)
        months = monthly_accounts(simulation, runs)
        stepped += runs
        flows.append(months.stacked * simulation.month_used)
        # Not the wear itself, which has a corner where age takes over from cycles.
        discharged_kwh = months.discharged_kwh @ simulation.month_used
        bank = stage.battery
        cycling.append(bank.cycling(discharged_kwh) if bank else np.zeros(len(runs)))
    by_month = np.concatenate(flows, axis=1)
    figures = _named("months", Account.of_rows(by_month[:, 0])) | _named(
        "years", Account.of_rows(by_month.sum(axis=-1))
    )
    figures["years.cycling"] = np.concatenate(cycling)
    return figures | _billed(model, stepped, years) if model.study.uses_tariff else figures


def _stepped(simulation: Simulation, trend: Trend, years: list[int]) -> list[SteppedYear]:
    """The last year counts least, so it goes first and serves as the warm-up. After year 1 a battery is half worn."""
    stepped, state = [], EMPTY
    for year in reversed(years):
        capacity = 1.0 if year == 1 else 1 - simulation.fade / 2
        stepped.append(step_year(simulation, conditions_at(simulation, trend, year, capacity), state))
        state = stepped[-1].run.state
    return stepped[::-1]


def _billed(model: Model, stepped: list[SteppedYear], years: list[int]) -> Figures:
    """The first year's bills as the sheet shows them, and each year's savings."""
    weights = weights_between(years, model.trend.years)
    bills, places = model.billing.bills(stepped, weights), np.array(years) - 1
    saved = bills.savings
    months = {f"bill.{name}": getattr(bills.with_project, name)[:12] for name in (*PARTS, "total")}
    return months | {"years.saving": saved.total[places], "years.from_exports": saved.from_exports[places]}


def _named(prefix: str, account: Account) -> Figures:
    return {f"{prefix}.{name}": flow for name, flow in account.flows.items()}
