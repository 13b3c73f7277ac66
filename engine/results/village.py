"""A mini-grid's customers, their peak, and what each connection costs."""

from dataclasses import dataclass
from math import nan

from engine.arrays import Array, ratio
from engine.economics.indicators import per_connection
from engine.economics.summary import FinancialSummary
from engine.figures import Noted, noted
from engine.messages import Message
from engine.model import Model
from engine.plant.loads.village import Village


@dataclass
class ClassLine:
    kwh_d: float  # at the meters, in the first year


@dataclass
class VillageResults:
    classes: list[ClassLine]
    listed_kwh_d: float
    final_connections: float
    cost_per_connection: Noted
    monthly_cost_per_connection: Noted
    # Over the life, since the first year's demand is the smallest.
    solar_share: Noted
    mean_fuel: float
    # Lists from year 1.
    connections: Array
    peak_kw: Array
    metered_kwh: Array


def village_results(model: Model, village: Village, finance: FinancialSummary) -> VillageResults:
    study, years, life = model.study, model.trend.years, model.life.years
    kwh_d = village.connected[1] * village.each_kw.sum(axis=1) * (1 - study.demand.line_losses) / 365
    connections = village.connected[: len(years) + 1].sum(axis=1)
    each = per_connection(model.ledger, finance.life_cycle_cost)
    return VillageResults(
        classes=[ClassLine(each) for each in kwh_d.tolist()],
        listed_kwh_d=float(kwh_d.sum()),
        final_connections=float(each.final_connections),
        cost_per_connection=noted(each.cost),
        monthly_cost_per_connection=noted(each.monthly_cost),
        solar_share=noted(ratio(life.delivered_kwh.sum(), life.load_kwh.sum(), nan), Message("without_demand")),
        mean_fuel=float(life.fuel.mean()),
        connections=connections[1:],
        peak_kw=model.trend.peak_factor(years) * model.needs.peak_ac_kw,
        metered_kwh=model.ledger.supply.metered_kwh[1:],
    )
