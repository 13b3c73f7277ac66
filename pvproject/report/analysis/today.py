"""Today against the project, row by row."""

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


def _money(facts: Facts, label: str, today: float, project: float) -> Contrast:
    return Contrast(label, facts.say.money(today), facts.say.money(project), today, project)


def _on_grid(facts: Facts) -> list[Contrast]:
    found = []
    if facts.has_bills:
        found.append(_money(facts, _("Electricity bill, a year"), facts("bill.year.without"), facts("bill.year.with")))
    before, after = facts("energy.year.load_kwh"), facts("energy.year.imported_kwh")
    if facts.study.has_cuts or facts.study.owns_array:
        before = sum(period["bought_without_kwh"] for period in facts("bill.periods"))
    found.append(
        Contrast(_("Bought from the grid, a year"), facts.say.energy(before), facts.say.energy(after), before, after)
    )
    if facts.study.owns_array:
        before, after = facts("energy.today.exported_kwh"), facts("energy.year.exported_kwh")
        found.append(
            Contrast(_("Sent to the grid, a year"), facts.say.energy(before), facts.say.energy(after), before, after)
        )
    if facts.has_bills and facts("bill.year.parts_without.demand"):
        before, after = max(facts("bill.peak_without_kw")), max(facts("bill.peak_with_kw"))
        found.append(
            Contrast(
                _("Highest demand"), facts.say.quantity(before, "kW"), facts.say.quantity(after, "kW"), before, after
            )
        )
    return found


def _in_cuts(facts: Facts) -> list[Contrast]:
    if not facts.study.has_cuts:
        return []
    found, fuel = [], facts.study.genset.fuel
    before, after = facts("power_cuts.today.fuel"), facts("power_cuts.project.fuel")
    if before or after:
        found.append(_fuel_row(facts, fuel, before, after))
    before, after = facts("power_cuts.today.hours_without"), facts("power_cuts.project.hours_without")
    if before or after:
        found.append(
            Contrast(_("Hours without power, a year"), facts.say.count(before), facts.say.count(after), before, after)
        )
    return found


def _costs(facts: Facts) -> list[Contrast]:
    life = facts.say.years(facts.study.finance.life_years)
    found = [
        _money(facts, _("To build"), facts("finance.avoided_capital"), facts("costs.initial_total")),
        _money(
            facts,
            _("All costs over {years}, discounted").format(years=life),
            facts("finance.base_life_cycle_cost"),
            facts("finance.life_cycle_cost"),
        ),
    ]
    theirs, ours = facts("finance.base_unit_cost_real"), facts.unit_cost
    if theirs is not None and ours is not None:
        label = _("Each {unit}, in today's money").format(unit=facts.unit)
        found.append(Contrast(label, facts.say.price(theirs), facts.say.price(ours), theirs, ours))
    return found


def _fuel(facts: Facts) -> list[Contrast]:
    study, burnt = facts.study, {}
    if facts.replaces_an_engine:
        burnt[study.base_engine.fuel] = [facts("finance.base_fuel"), 0.0]
    if facts.has_genset:
        burnt.setdefault(study.genset.fuel, [0.0, 0.0])[1] = facts("energy.year.fuel")
    return [_fuel_row(facts, fuel, *amounts) for fuel, amounts in burnt.items()]


def _fuel_row(facts: Facts, fuel: str, before: float, after: float) -> Contrast:
    label = _("{fuel} burnt, a year").format(fuel=capitalised(fuel_name(fuel)))
    return Contrast(label, facts.say.fuel(before, fuel), facts.say.fuel(after, fuel), before, after)


def _emissions(facts: Facts) -> list[Contrast]:
    """On grid the results hold only the emissions that are displaced, not the site's own."""
    before, after = facts("emissions.base_t"), facts("emissions.project_t")
    if facts.study.has_grid or not before:
        return []
    return [
        Contrast(_("CO₂, a year"), facts.say.quantity(before, "t", 2), facts.say.quantity(after, "t", 2), before, after)
    ]
