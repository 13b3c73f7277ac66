"""What a battery, a spinning reserve or the power cuts add to a project that would otherwise be the same."""

from dataclasses import dataclass
from typing import Any

from engine.economics.cost_sheet import breakdown
from engine.economics.costs import quote_for
from engine.economics.indicators import life_cycle_cost
from engine.economics.wear import replaces_battery
from engine.evaluation import Results, evaluate
from engine.model import Model
from engine.plant.loads.profiles import varying_kw
from engine.readers import part_named
from engine.study import HourlyLoad, Study


@dataclass(frozen=True)
class BatteryWorth:
    npv_without: float
    added_npv: float
    added_cost: float
    added_savings: float  # in the first year


def _battery_quotes(study: Study) -> list[int]:
    """The places of the initial rows that its replacement renews: those are the battery's, whatever they are per.

    One that is renewed only in part may be the whole plant's, unless its name says otherwise.
    """
    renewals = [row for row in study.costs.periodic if row.unit_cost is None and replaces_battery(row, study)]
    quoted = [(row, at) for row in renewals if (at := quote_for(study, row)) is not None]
    return [at for row, at in quoted if row.price_share == 1 or part_named(study.costs.initial[at].name) == "battery"]


def has_battery_price(study: Study) -> bool:
    """Where one sum pays for the whole plant, nothing says what going without the battery would save."""
    return study.costs.prices("battery") or bool(_battery_quotes(study))


def battery_worth(study: Study, results: Results | None = None) -> BatteryWorth:
    whole = results or evaluate(study)
    unbought = {f"costs.initial.{at}.quantity": 0.0 for at in _battery_quotes(study)}
    without = evaluate(study.with_inputs({"battery.capacity_kwh": 0.0} | unbought))
    return BatteryWorth(
        npv_without=without.finance.npv,
        added_npv=whole.finance.npv - without.finance.npv,
        added_cost=whole.costs.initial_total - without.costs.initial_total,
        added_savings=whole.finance.first_year_savings - without.finance.first_year_savings,
    )


@dataclass(frozen=True)
class ReserveCost:
    fuel: float  # in the first year
    genset_hours: float  # in the first year
    annual_cost: float  # in the first year
    life_cycle_cost: float


def reserve_cost(study: Study, results: Results | None = None) -> ReserveCost:
    """Against the same plant, with its gensets started only once the supply falls short."""
    whole = results or evaluate(study)
    without = Model(study.with_inputs({"genset.load_reserve": 0, "genset.pv_reserve": 0}))
    return ReserveCost(
        fuel=whole.energy.year.fuel - without.first_year.fuel,
        genset_hours=whole.energy.year.genset_hours - without.first_year.genset_hours,
        annual_cost=whole.costs.annual_total - breakdown(without.ledger.costs).annual_total,
        life_cycle_cost=whole.finance.life_cycle_cost - life_cycle_cost(without.ledger),
    )


def without_cuts(study: Study) -> Study:
    """With the same load. What was billed or metered through the cuts leaves some of it out, so it becomes a series."""
    inputs: dict[str, Any] = {"grid.outages": [], "grid.random_outages": 0.0}
    if study.demand.source not in ("bills", "series") or (load_kw := varying_kw(Model(study).study)) is None:
        return study.with_inputs(inputs)
    series = study.series.model_copy(update={"load": HourlyLoad.model_construct(power_kw=load_kw.tolist())})
    inputs |= {"demand.source": "series", "demand.month_factors": study.month_factors, "demand.variation": 0.0}
    return study.model_copy(update={"series": series}).with_inputs(inputs)
