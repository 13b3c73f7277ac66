"""A programme's results: each site, each standard design, the bill of quantities and the totals."""

from dataclasses import dataclass, replace
from typing import Literal

from engine.messages import Message
from engine.programme.one_site import Outcome
from engine.programme.site_study import ClimateSource
from engine.study import Study
from engine.world import Location

# A site has a standard design, one sized for it alone, or the study's own.
Origin = Literal["standard", "sized", "study"]
_ROUNDING = 1e-9


@dataclass(frozen=True)
class SiteResults:
    """Without an outcome it is in no total, and either its place is in doubt or it has a problem."""

    id: str
    name: str
    count: int
    location: Location
    origin: Origin
    design: str
    outcome: Outcome | None
    problem: Message | None
    climate: ClimateSource | None  # of a site that was run
    systems_within_budget: int | None = None  # of its own, if there is a budget


@dataclass(frozen=True)
class DesignResults:
    id: str
    name: str
    systems: int
    hardest: Outcome  # at the site where it meets the least of the demand
    hardest_site: str
    most_days_without: float  # at any of its sites
    found: list[str]  # the sizes that were left empty
    has_own_demand: bool


@dataclass(frozen=True)
class Item:
    """An initial cost row, over all the sites."""

    name: str
    per: str
    units: float
    unit_cost: float
    amount: float


@dataclass(frozen=True)
class Totals:
    systems: int
    systems_left_out: int
    systems_short: int  # of the reliability target
    sizes: dict[str, float]
    array_kwh: float
    contingency: float
    shared_cost: float
    initial_cost: float
    # These four are None while a price is missing.
    annual_cost: float | None
    life_cycle_cost: float | None
    npv: float | None
    base_life_cycle_cost: float | None  # where the systems replace a supply off the grid
    base_fuel: float
    fuel: float
    avoided_t: float | None
    avoided_life_t: float | None
    budget_left: float | None
    systems_within_budget: int | None  # taking them in the list's order
    missing_prices: list[str]


@dataclass(frozen=True)
class ProgrammeResults:
    sites: list[SiteResults]
    designs: list[DesignResults]
    quantities: list[Item]
    totals: Totals

    @property
    def on_built_in_climate(self) -> list[SiteResults]:
        return [site for site in self.sites if site.climate == "built_in"]

    @property
    def has_looked_up_climates(self) -> bool:
        return any(site.climate not in (None, "built_in") for site in self.sites)


def summed_up(study: Study, sites: list[SiteResults], designs: list[DesignResults]) -> ProgrammeResults:
    counted = [(site.count, site.outcome) for site in sites if site.outcome]
    shared_cost, budget = study.programme.shared_cost, study.programme.budget

    def total(name: str) -> float:
        return sum((count * getattr(outcome, name) for count, outcome in counted), 0.0)

    def if_known(name: str, shared: float = 0.0) -> float | None:
        return None if any(getattr(outcome, name) is None for _count, outcome in counted) else total(name) + shared

    items, rows = [], [(row.name, row.per, row.unit_cost) for row in study.costs.initial]
    rows += [
        (f"{row.name or f'Array {number}'}, extra cost", "array_kwp", row.extra_cost_per_kwp)
        for number, row in enumerate(study.more_arrays, 2)
        if row.extra_cost_per_kwp
    ]
    for index, (name, per, unit_cost) in enumerate(rows):
        if units := sum(count * outcome.units[index] for count, outcome in counted):
            items.append(Item(name, per, units, unit_cost, units * unit_cost))
    size_names = counted[0][1].sizes if counted else ()
    initial_cost = total("initial_cost") + shared_cost
    replaces_a_supply = study.has_return and not study.has_grid and not study.sells
    missing = list(dict.fromkeys(key for _count, outcome in counted for key in outcome.missing_prices))
    if budget is not None:
        sites = _funded(sites, budget - shared_cost)
    totals = Totals(
        systems=sum(count for count, _outcome in counted),
        systems_left_out=sum(site.count for site in sites if not site.outcome),
        systems_short=sum(count for count, outcome in counted if not outcome.meets_target),
        sizes={name: sum(count * outcome.sizes[name] for count, outcome in counted) for name in size_names},
        array_kwh=total("array_kwh"),
        contingency=total("contingency"),
        shared_cost=shared_cost,
        initial_cost=initial_cost,
        annual_cost=if_known("annual_cost"),
        life_cycle_cost=if_known("life_cycle_cost", shared_cost),
        npv=if_known("npv", -shared_cost) if study.has_grid else None,
        base_life_cycle_cost=if_known("base_life_cycle_cost") if replaces_a_supply else None,
        base_fuel=total("base_fuel"),
        fuel=total("fuel"),
        avoided_t=if_known("avoided_t"),
        avoided_life_t=if_known("avoided_life_t"),
        budget_left=None if budget is None else budget - initial_cost,
        systems_within_budget=None if budget is None else sum(site.systems_within_budget or 0 for site in sites),
        missing_prices=missing,
    )
    return ProgrammeResults(sites, designs, items, totals)


def _funded(sites: list[SiteResults], money: float) -> list[SiteResults]:
    """With the systems that this money pays for, taking them in the list's order until it runs short."""
    funded, has_run_short = [], False
    for site in sites:
        systems, cost = (site.count, site.outcome.initial_cost) if site.outcome and not has_run_short else (0, 0.0)
        if cost > 0 and systems * cost > money * (1 + _ROUNDING):
            systems, has_run_short = int(max(money, 0) * (1 + _ROUNDING) / cost), True
        funded.append(replace(site, systems_within_budget=systems))
        money -= systems * cost
    return funded
