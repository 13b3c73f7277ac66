"""What a growing project buys after it is built: an expansion, later connections and more fuel."""

from statistics import fmean

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from pvproject.phrases import listed
from pvproject.report.analysis.facts import Facts

GROWN = 1.05  # of the first year's fuel, beyond which that year says too little


def _expansion_cost(facts: Facts) -> float:
    """0 while it waits for its price."""
    return 0.0 if facts.state.is_unpriced("costs.expansion") else facts("costs.expansion")


def added(facts: Facts) -> list[str]:
    """The expansion's parts, if it is built within the project's life."""
    more = facts.study.expansion
    if not facts.study.expands or more.year > facts.study.finance.life_years:
        return []
    parts = [
        (more.array_kwp, "kWp", _("{size} of PV")),
        (more.battery_kwh, "kWh", _("{size} of battery")),
        (more.inverter_kw, "kW", _("{size} of inverter")),
    ]
    return [words.format(size=facts.say.quantity(size, unit)) for size, unit, words in parts if size]


def _more_connections(facts: Facts) -> str:
    count = round(facts("village.final_connections") - facts("sizes.connections"))
    return ngettext("{count} later connection", "{count} later connections", count).format(count=facts.say.count(count))


def _growing_fuel_costs(facts: Facts) -> list[float]:
    """Each year's, at today's price. Empty where the first year's stands for them all."""
    costs = [fuel * facts("costs.fuel_price") for fuel in facts("years.fuel")]
    return costs if max(costs) > GROWN * costs[0] else []


def payments(facts: Facts) -> list[tuple[str, float]]:
    """Labels and amounts, at today's prices."""
    found = []
    if fuel := _growing_fuel_costs(facts):
        found.append((_("Fuel, a year on average"), fmean(fuel)))
        found.append((_("Fuel, at its most, in year {year}").format(year=fuel.index(max(fuel)) + 1), max(fuel)))
    if facts("costs.later_connections"):
        connections = facts("village.connections")
        label = _("{connections}, made by year {year}").format(
            connections=_more_connections(facts), year=connections.index(connections[-1]) + 1
        )
        found.append((label, facts("costs.later_connections")))
    if _expansion_cost(facts):
        found.append(
            (_("Expansion, paid in year {year}").format(year=facts.study.expansion.year - 1), _expansion_cost(facts))
        )
    return found


def sentences(facts: Facts) -> list[str]:
    """For a mini-grid or a plant that expands, whose cost to build is far from all that is paid."""
    say, said, amounts = facts.say, [], []
    if parts := added(facts):
        said.append(
            _("The figures include adding {parts} for year {year}.").format(
                parts=listed(parts), year=facts.study.expansion.year
            )
        )
    if _expansion_cost(facts):
        amounts.append(_("{amount} for the expansion").format(amount=facts.money("costs.expansion")))
    if facts("costs.later_connections"):
        words = _("{amount} for {connections}")
        amounts.append(
            words.format(amount=facts.money("costs.later_connections"), connections=_more_connections(facts))
        )
    fuel_cost = fmean(facts("years.fuel")) * facts("costs.fuel_price") if facts.is_priced else 0.0
    if (parts or facts.has_customers) and fuel_cost:
        amounts.append(_("{amount} a year for fuel, on average").format(amount=say.money(fuel_cost)))
    if amounts:
        said.append(_("Later payments, at today's prices, include {payments}.").format(payments=listed(amounts)))
    return said


def with_inflation(facts: Facts) -> list[str]:
    """The sum that the owner must have ready."""
    inflation, year = facts.study.finance.inflation, facts.study.expansion.year - 1
    if not _expansion_cost(facts) or not inflation:
        return []
    amount = facts.say.money(_expansion_cost(facts) * (1 + inflation) ** year)
    return [
        _("With inflation the expansion costs {amount} in year {year}, of your own money.").format(
            amount=amount, year=year
        )
    ]
