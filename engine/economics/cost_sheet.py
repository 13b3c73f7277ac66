"""The lines of the Cost Analysis, for one design."""

from dataclasses import dataclass
from typing import NamedTuple, get_args

from engine.arrays import Amount
from engine.economics.costs import INITIAL, CostAnalysis
from engine.economics.wear import Fleet, at_steady_wear, follows_genset
from engine.figures import Figure, Noted, figure, noted, number
from engine.messages import Message
from engine.plant.wear import Replacements
from engine.study import CostGroup
from engine.study.sections.money import PeriodicCost

NO_COST = Message("no_cost")
_GROUPS = get_args(CostGroup)


@dataclass
class Share:
    amount: float
    share: Figure  # of the whole initial cost


@dataclass
class InitialLine(Share):
    units: float


@dataclass
class AnnualLine:
    units: float
    amount: float


@dataclass
class PeriodicLine(AnnualLine):
    unit_cost_used: float
    interval_years: float


@dataclass
class CostSheet:
    """Every line of the Cost Analysis, for one design in its first year."""

    initial: list[InitialLine]
    annual: list[AnnualLine]
    periodic: list[PeriodicLine]
    arrays_extra: float
    groups: dict[str, Share]
    initial_total: float
    initial_per_kwp: Noted
    upkeep: float  # the total of the annual rows
    fuel_price: float
    fuel: float
    annual_total: float
    salvage_value: float
    # Invested after year 0.
    later_connections: float
    expansion: float


class Breakdown(NamedTuple):
    """The totals that only the Cost Analysis shows."""

    groups: dict[str, tuple[Amount, Amount]]  # each one's amount and share
    row_shares: Amount
    initial_per_kwp: Amount
    fuel: Amount
    annual_total: Amount


def breakdown(costs: CostAnalysis) -> Breakdown:
    book, no_cost = costs.book, costs.book.undefined(NO_COST)

    def spent_on(group: str) -> Amount:
        rows = book.where(book.chosen(f"{INITIAL}.group", group), costs.spent, 0)
        return book.total(book.step("spent_on", rows, group=group))

    amounts = {group: spent_on(group) for group in _GROUPS}
    amounts["balance_of_system"] += costs.arrays_extra
    amounts["credits"] = book.total(book.step("credited", book.minimum(costs.initial_rows.amount, 0)))
    amounts = {name: book.result(f"costs.groups.{name}.amount", amount) for name, amount in amounts.items()}
    amounts["contingency"] = costs.contingency
    fuel = book.result("costs.fuel", book.at(costs.output.fuel, 1) * costs.fuel_price)
    per_kwp = book.ratio(costs.initial, costs.sizes["array_kwp"], book.undefined(Message("no_array")))
    return Breakdown(
        groups={
            name: (
                amounts[name],
                book.result(f"costs.groups.{name}.share", book.ratio(amounts[name], costs.initial, no_cost)),
            )
            for name in (*_GROUPS, "contingency", "credits")
        },
        row_shares=book.result(f"{INITIAL}.share", book.ratio(costs.initial_rows.amount, costs.initial, no_cost)),
        initial_per_kwp=book.result("costs.initial_per_kwp", per_kwp),
        fuel=fuel,
        annual_total=book.result("costs.annual_total", costs.upkeep + fuel),
    )


def cost_sheet(costs: CostAnalysis) -> CostSheet:
    """Of one case in numbers."""
    study, totals = costs.book.study, breakdown(costs)
    initial, annual, periodic = costs.initial_rows, costs.annual_rows, costs.periodic_rows
    shares = [figure(share, NO_COST) for share in totals.row_shares.tolist()]
    intervals = costs.intervals.tolist() if study.costs.periodic else []
    added = {size: float(costs.cost_of_adding[size] * units[-1]) for size, units in costs.added.items()}
    return CostSheet(
        initial=list(map(InitialLine, initial.amount.tolist(), shares, initial.units.tolist())),
        annual=list(map(AnnualLine, annual.units.tolist(), annual.amount.tolist())),
        periodic=list(
            map(PeriodicLine, periodic.units.tolist(), periodic.amount.tolist(), periodic.unit_cost.tolist(), intervals)
        ),
        arrays_extra=float(costs.arrays_extra),
        groups={name: Share(float(amount), figure(share)) for name, (amount, share) in totals.groups.items()},
        initial_total=float(costs.initial),
        initial_per_kwp=noted(totals.initial_per_kwp),
        upkeep=float(annual.amount.sum()),
        fuel_price=study.genset_fuel_price,
        fuel=float(totals.fuel),
        annual_total=float(totals.annual_total),
        salvage_value=number(costs.salvage),
        later_connections=added.pop("connections", 0.0),
        expansion=sum(added.values(), float(costs.expansion_price)),
    )


def due_years(costs: CostAnalysis) -> list[list[tuple[int, int]]]:
    """For each periodic row of one case in numbers."""
    study = costs.book.study

    def schedule(row: PeriodicCost) -> Replacements | Fleet:
        if row.every_years:
            return at_steady_wear(1 / row.every_years, study.finance.life_years, 0, study.costs.salvage)
        return costs.genset if follows_genset(row, study) else costs.battery

    return [schedule(row).due_years for row in study.costs.periodic]
