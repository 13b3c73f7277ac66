"""What the project earns, or spares the client."""

from dataclasses import dataclass

import numpy as np

from engine.common import Array
from engine.economics.costs import falls_due
from engine.economics.output import Output
from engine.study import Study

BURNING = ("genset", "thermoelectric", "engine_pump")
STATED = ("energy_price", "water_price")
PUMPING_ONLY = ("water_price", "engine_pump")


@dataclass(frozen=True)
class Avoided:
    """In year-0 money, for the share of the demand that the project really serves."""

    capital: Array
    energy_by_year: Array
    upkeep_by_year: Array


def kind_of(study: Study) -> str:
    kind = study.base_case.kind
    fits = study.application == "pumping" or (study.application == "off_grid" and kind not in PUMPING_ONLY)
    return kind if fits else "energy_price"


def source_kwh_per_kwh(study: Study) -> float:
    """What the base case must supply for each kWh served: for water, the input to its pump."""
    if study.application != "pumping":
        return 1.0
    return 1 / (study.base_case.pump_efficiency if kind_of(study) == "engine_pump" else study.pump.efficiency)


def price_per_kwh(study: Study, kind: str) -> float:
    base = study.base_case
    if kind in BURNING:
        return base.fuel_per_kwh * base.fuel_price
    prices = {"grid_extension": base.grid_price_per_kwh, "primary_batteries": base.battery_cost_per_kwh}
    return prices.get(kind, study.finance.energy_price_per_kwh)


def fuel_by_year(study: Study, output: Output) -> Array:
    """What the base case would burn for the demand that the project serves."""
    return output.served_kwh * (source_kwh_per_kwh(study) * study.base_case.fuel_per_kwh * (kind_of(study) in BURNING))


def yearly_upkeep(study: Study) -> float:
    """Of the whole base case, without its replacements."""
    base, kind = study.base_case, kind_of(study)
    if kind == "grid_extension":
        return base.distance_km * base.line_cost_per_km * base.line_upkeep
    return 0.0 if kind in STATED else base.annual_cost


def avoided(study: Study, output: Output, kind: str, distance_km: float) -> Avoided:
    base, life = study.base_case, study.finance.life_years
    if kind == "water_price":
        energy = output.water_m3 * base.price_per_m3
    else:
        energy = output.served_kwh * source_kwh_per_kwh(study) * price_per_kwh(study, kind)
    if (export_price := study.finance.export_price_per_kwh) is not None:
        energy = energy + output.exported_kwh * (export_price - study.finance.energy_price_per_kwh)
    capital, upkeep = 0.0, np.zeros(life + 1)
    if kind == "grid_extension":
        line = distance_km * base.line_cost_per_km
        capital, upkeep = base.connection_cost + line, upkeep + line * base.line_upkeep
    elif kind not in STATED:
        capital = base.initial_cost
        upkeep = base.annual_cost + base.replacement_cost * falls_due(life, base.replacement_years)
    return Avoided(capital * output.served_share[..., 1:2], energy, upkeep * output.served_share)
