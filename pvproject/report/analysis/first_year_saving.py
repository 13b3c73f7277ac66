"""The first year's saving as a sum that a client can check."""

import math
from dataclasses import dataclass

from django.utils.translation import gettext as _

from engine.study import BURNING
from pvproject.report.analysis.facts import Facts, fuel_name
from pvproject.report.analysis.rounding import IN_FULL_BELOW, MINUS, NEGLIGIBLE, with_remainder


@dataclass(frozen=True)
class Term:
    sign: str  # +, − or =, and none before a first part that is a gain
    amount: str
    label: str


def saving_terms(facts: Facts) -> list[Term]:
    """The gains, the costs and then the total. Empty where there is nothing to add up."""
    if not facts.has_return or facts.lead:  # each way to pay has its saving after payments and tax
        return []
    parts = _parts(facts)
    exact = [amount for _label, amount in parts]
    amounts = with_remainder(exact, _last_figure(sum(exact)))
    shown = [(label, rounded) for (label, _amount), rounded in zip(parts, amounts, strict=False) if rounded]
    if len(shown) < 2:
        return []
    shown.sort(key=lambda part: part[1] < 0)
    if amounts[-1]:
        shown.append((_("rounding"), amounts[-1]))
    terms: list[Term] = []
    for label, amount in shown:
        plus = "+" if terms else ""
        terms.append(Term(MINUS if amount < 0 else plus, facts.say.money_in_full(abs(amount)), label))
    return [*terms, Term("=", facts.say.money_in_full(sum(amounts)), _("in the first year, at today's prices"))]


def _last_figure(whole: float) -> int:
    """The size of the last figure that is shown of this sum."""
    figures = 3 if IN_FULL_BELOW <= abs(whole) < 1e6 else 4
    return 10 ** max(math.floor(math.log10(abs(whole) + NEGLIGIBLE)) + 1 - figures, 0)


def _parts(facts: Facts) -> list[tuple[str, float]]:
    parts, fuel = facts.state.evaluation.saving_parts(), fuel_name(facts.study.genset.fuel)
    fuel_words = _("{fuel} saved in power cuts") if parts.genset_fuel > 0 else _("{fuel} for the genset")
    return [
        (_energy_label(facts, parts.energy), parts.energy),
        (fuel_words.format(fuel=fuel), parts.genset_fuel),
        (_("lost supply avoided"), parts.lost_load),
        (_("genset upkeep avoided") if facts.study.has_cuts else _("upkeep avoided"), parts.avoided_upkeep),
        (_("subsidy and credits"), parts.credits),
        (_("upkeep"), parts.upkeep),
    ]


def _energy_label(facts: Facts, amount: float) -> str:
    study = facts.study
    if facts.sells or study.sells_everything:
        return _("electricity sold")
    if facts.has_bills:
        return _("off the electricity bill") if amount > 0 else _("more on the electricity bill")
    if study.has_grid:
        return _("electricity delivered")
    if study.base_case_kind in BURNING:
        return _("{energy} no longer bought").format(energy=fuel_name(study.base_engine.fuel))
    bought = {"water_price": _("water"), "primary_batteries": _("batteries")}
    return _("{energy} no longer bought").format(energy=bought.get(study.base_case_kind, _("electricity")))
