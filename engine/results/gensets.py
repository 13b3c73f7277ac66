"""Each genset's first year, and the charge at which they stop charging the battery."""

from dataclasses import dataclass, replace
from math import nan

import numpy as np

from engine.arrays import Array, ratio
from engine.figures import Figure, figure
from engine.hourly.fleet import work_of
from engine.hourly.life import HourlyLife
from engine.messages import Message
from engine.model import Model
from engine.plant.account import Account
from engine.plant.assembly import base_plant_of

NEVER_RUNS = Message("never_runs")


@dataclass(frozen=True)
class GensetLine:
    name: str
    power_kw: float
    hours: float
    starts: float
    fuel: float
    mean_load: Figure  # as a share of its rating, while it runs
    life_years: Figure  # at its mean use over the project's life, if that wears it out


@dataclass(frozen=True)
class GensetResults:
    # Of a case that has several.
    project: list[GensetLine] | None
    base: list[GensetLine] | None
    # Under `until_sun`, the state of charge for the end of each hour of the day. A row for each month.
    stop_charge: Array | None


def genset_results(model: Model) -> GensetResults:
    study, life, genset = model.study, model.hourly_life, model.plant.genset
    project = base = None
    if study.has_several_gensets:
        project = _lines(life, life.years, [row.name for row in study.more_gensets], study.genset.life_hours)
    if study.more_base_gensets and model.base_years:
        names = [row.name for row in study.more_base_gensets]
        engine = study.genset if study.has_genset_today else study.base_case
        base = _lines(_first_base_year(model), model.base_years, names, engine.life_hours)
    stop_charge = _stop_charge(life) if genset and genset.dispatch == "until_sun" else None
    return GensetResults(project, base, stop_charge)


def _first_base_year(model: Model) -> HourlyLife:
    plant = base_plant_of(model.book, model.sizes)
    if plant is None:
        return model.todays_life_over(1)
    return model.hourly_life_of(plant, replace(model.trend, life_years=1, expansion_year=None))


def _lines(life: HourlyLife, years: Account, more_names: list[str], life_hours: float | None) -> list[GensetLine]:
    genset = life.simulation.plant.genset
    assert genset and years.each_genset_hours is not None
    work = (months @ life.simulation.month_used for months in work_of(genset, life.first.run.each_genset))
    lives_years = ratio(life_hours or nan, years.each_genset_hours.mean(axis=-1), nan)
    lives_years[lives_years > years.each_genset_hours.shape[-1]] = nan
    return [
        GensetLine(
            name=name,
            power_kw=engine.power_kw,
            hours=float(hours),
            starts=float(starts),
            fuel=float(fuel),
            mean_load=figure(ratio(made_kwh, engine.power_kw * hours, nan), NEVER_RUNS),
            life_years=figure(life_years, Message("outlasts_project")),
        )
        for name, engine, life_years, hours, starts, made_kwh, fuel in zip(
            ["", *more_names], genset.engines, lives_years, *work, strict=True
        )
    ]


def _stop_charge(life: HourlyLife) -> Array | None:
    battery, capacity_kwh = life.simulation.plant.battery, life.simulation.capacity_kwh
    if battery is None or not capacity_kwh.any():
        return None
    fill = ratio(life.first.run.set_points_kwh, np.repeat(capacity_kwh[:, None], 24, axis=1))
    return 1 - battery.max_depth * (1 - fill)
