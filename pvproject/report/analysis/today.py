"""Today against the project, row by row."""

from collections.abc import Callable
from dataclasses import dataclass

from django.utils.translation import gettext as _

from pvproject.phrases import capitalised
from pvproject.report.analysis.facts import Facts, fuel_name


@dataclass(frozen=True)
class Contrast:
    label: str
    today: str
    project: str
    today_value: float
    project_value: float

    @classmethod
    def of(cls, label: str, today: float, project: float, shown: Callable[[float], str]) -> "Contrast":
        return cls(label, shown(today), shown(project), today, project)


def contrasts(facts: Facts) -> list[Contrast]:
    """Empty where the project replaces nothing. Amounts are the first year's, at today's prices, unless they say."""
    if facts.study.has_grid and facts.has_demand and facts.is_priced:
        return [*_on_grid(facts), *_in_cuts(facts), *_emissions(facts)]
    if facts.replaces_a_supply and facts.has_demand:
        return [*_costs(facts), *_fuel(facts), *_emissions(facts)]
    return []


def unbilled_kwh(facts: Facts) -> float:
    """The first year's demand in power cuts, where that is all that the client's bills do not show."""
    if not facts.study.is_billed_through_cuts or facts.study.adds_loads or facts.study.owns_array:
        return 0.0
    return facts("energy.year.load_kwh") - sum(period["bought_without_kwh"] for period in facts("bill.periods"))


def _on_grid(facts: Facts) -> list[Contrast]:
    found, say = [], facts.say
    if facts.has_bills:
        before, after = facts("bill.year.without"), facts("bill.year.with")
        found.append(Contrast.of(_("Electricity bill, a year"), before, after, say.money))
    before, after = facts("energy.year.load_kwh"), facts("energy.year.imported_kwh")
    if facts.study.has_cuts or facts.study.owns_array:
        before = sum(period["bought_without_kwh"] for period in facts("bill.periods"))
    found.append(Contrast.of(_("Bought from the grid, a year"), before, after, say.energy))
    if facts.study.owns_array:
        before, after = facts("energy.today.exported_kwh"), facts("energy.year.exported_kwh")
        found.append(Contrast.of(_("Sent to the grid, a year"), before, after, say.energy))
    if facts.has_bills and facts("bill.year.parts_without.demand"):
        tariff, unit, kw_per_unit = facts.study.tariff, "kW", 1.0
        if tariff.demand_unit == "kva":
            unit, kw_per_unit = "kVA", tariff.power_factor or facts.study.bills.power_factor
        before, after = (max(facts(f"bill.peak_{case}_kw")) / kw_per_unit for case in ("without", "with"))
        found.append(Contrast.of(_("Highest demand"), before, after, lambda peak: say.quantity(peak, unit)))
    return found


def _in_cuts(facts: Facts) -> list[Contrast]:
    if not facts.study.has_cuts:
        return []
    before, after = facts("power_cuts.today"), facts("power_cuts.project")
    found = [
        fuel_row(facts, facts.study.genset.fuel, before["fuel"], after["fuel"]),
        Contrast.of(_("Hours without power, a year"), before["hours_without"], after["hours_without"], facts.say.count),
    ]
    return [row for row in found if row.today_value or row.project_value]


def _costs(facts: Facts) -> list[Contrast]:
    say = facts.say
    over_life = _("All costs over {years}, discounted").format(years=say.years(facts.study.finance.life_years))
    found = [
        Contrast.of(_("To build"), facts("finance.avoided_capital"), facts("costs.initial_total"), say.money),
        Contrast.of(over_life, facts("finance.base_life_cycle_cost"), facts("finance.life_cycle_cost"), say.money),
    ]
    theirs, ours = facts("finance.base_unit_cost_real"), facts.unit_cost
    if theirs is not None and ours is not None:
        found.append(Contrast.of(_("Each {unit}, in today's money").format(unit=facts.unit), theirs, ours, say.price))
    return found


def _fuel(facts: Facts) -> list[Contrast]:
    study, burnt = facts.study, {}
    if facts.replaces_an_engine:
        burnt[study.base_engine.fuel] = [facts("finance.base_fuel"), 0.0]
    if facts.has_genset:
        burnt.setdefault(study.genset.fuel, [0.0, 0.0])[1] = facts("energy.year.fuel")
    return [fuel_row(facts, fuel, *amounts) for fuel, amounts in burnt.items()]


def fuel_row(facts: Facts, fuel: str, before: float, after: float) -> Contrast:
    label = _("{fuel} burnt, a year").format(fuel=capitalised(fuel_name(fuel)))
    return Contrast.of(label, before, after, lambda amount: facts.say.fuel(amount, fuel))


def _emissions(facts: Facts) -> list[Contrast]:
    """On grid the results hold only the emissions that are displaced, not the site's own."""
    before, after = facts("emissions.base_t"), facts("emissions.project_t")
    if facts.study.has_grid or not before:
        return []
    texts = facts.tonnes["emissions.base_t"], facts.tonnes["emissions.project_t"]
    return [Contrast(_("CO₂, a year"), *texts, before, after)]
