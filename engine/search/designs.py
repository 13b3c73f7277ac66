"""Scoring many designs of one study at once, hour by hour and at the study's own costs."""

from collections.abc import Generator
from dataclasses import replace

import numpy as np

from engine.common import Array, ratio
from engine.economics import indicators
from engine.economics.cash_flow import cash_flow
from engine.economics.costs import cost_totals
from engine.economics.output import final_year_factor, life_output
from engine.hourly.fleet import fleet_year
from engine.hourly.plant import Plant
from engine.model import Model
from engine.plant.battery import life_years
from engine.plant.sizes import Sizes
from engine.search.progress import within

# A value of each input key for each design.
Designs = dict[str, Array]
ARRAY, BATTERY, GENSET, TANK, INVERTER = (
    "array.power_kwp", "battery.capacity_ah", "genset.power_kw", "pump.tank_m3", "inverter.power_kw"
)  # fmt: skip
_AT_ONCE = 2500


def sizes_of(model: Model, designs: Designs) -> Sizes:
    """What is not searched stays as it is, or goes on following the array."""
    study, now, array_kwp = model.study, model.sizes, designs[ARRAY]

    def kept(size: float, follows_array: bool = False) -> Array:
        return array_kwp if follows_array else np.full_like(array_kwp, size)

    inverter_follows = study.has_inverter and study.application != "off_grid" and study.inverter.power_kw is None
    return Sizes.of(
        study,
        array_kwp,
        designs.get(BATTERY, kept(now.battery_ah)),
        inverter_kw=designs.get(INVERTER, kept(now.inverter_kw, inverter_follows)),
        genset_kw=designs.get(GENSET, kept(now.genset_kw)),
        pump_kw=kept(now.pump_kw, study.application == "pumping" and study.pump.power_kw is None),
        tank_m3=designs.get(TANK, kept(now.tank_m3)),
    )


def score(model: Model, designs: Designs) -> Generator[float, None, dict[str, Array]]:
    """Yields its progress, then returns each design's share of the demand met, life-cycle cost and NPV."""
    starts, parts = range(0, len(designs[ARRAY]), _AT_ONCE), []
    for done, start in enumerate(starts):
        some = {key: values[start : start + _AT_ONCE] for key, values in designs.items()}
        parts.append((yield from within(_score(model, some), done, len(starts))))
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def _score(model: Model, designs: Designs) -> Generator[float, None, dict[str, Array]]:
    study, sizes, one = model.study, sizes_of(model, designs), model.plant
    # Ageing changes a design's cost only through fuel, and its NPV through what it sells.
    ages = bool(study.array.degradation) and (study.is_hybrid or study.application == "on_grid")
    factors, years = [1.0, final_year_factor(study)][: 1 + ages], []
    for done, factor in enumerate(factors):
        plant = Plant(
            study,
            _same_inverter(model, sizes),
            factor * one.kw_per_kwp[:, None],
            one.ac_kw[:, None],
            one.dc_kw[:, None],
        )
        year = yield from within(fleet_year(plant, model.needs), done, len(factors))
        years.append({name: values[:, None] for name, values in year.items()})
    columns, first = Sizes(**{name: values[:, None] for name, values in vars(sizes).items()}), years[0]
    costs = cost_totals(study, columns, life_years(study, columns, first["discharged_kwh"]))
    funding, table = cash_flow(study, costs, life_output(study, first, years[-1]))
    return {
        "served_share": 1 - ratio(first["unmet_kwh"], first["load_kwh"])[:, 0],
        "life_cycle_cost": indicators.life_cycle_cost(study, funding, table)[:, 0],
        "npv": indicators.present_value(study, table.after_tax)[:, 0],
    }


def _same_inverter(model: Model, sizes: Sizes) -> Sizes:
    """Off grid every design has one inverter, so the demand on the bus need be worked out only once."""
    return replace(sizes, inverter_kw=model.sizes.inverter_kw) if model.study.application == "off_grid" else sizes
