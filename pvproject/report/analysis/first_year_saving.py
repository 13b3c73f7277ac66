"""The first year's saving as a sum that a client can check."""

import math
from dataclasses import dataclass

from django.utils.translation import gettext as _

from engine.study import BURNING
from pvproject.report.analysis.facts import Facts, fuel_name
from pvproject.report.analysis.rounding import IN_FULL_BELOW, MINUS, NEGLIGIBLE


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
    amounts = rounded_to_add_up([amount for _label, amount in parts])
    shown = [(label, rounded) for (label, _amount), rounded in zip(parts, amounts, strict=True) if rounded]
    if len(shown) < 2:
        return []
    terms: list[Term] = []
    for label, amount in sorted(shown, key=lambda part: part[1] < 0):
        plus = "+" if terms else ""
        terms.append(Term(MINUS if amount < 0 else plus, facts.say.money_in_full(abs(amount)), label))
    return [*terms, Term("=", facts.say.money_in_full(sum(amounts)), _("in the first year, at today's prices"))]


def rounded_to_add_up(amounts: list[float], step: int = 0) -> list[float]:
    """To this step, or the last figure shown of their sum. Those nearest to a half give way, so that it comes out."""
    whole = sum(amounts)
    figures = 3 if IN_FULL_BELOW <= abs(whole) < 1e6 else 4  # so that the parts read as they do elsewhere
    step = step or 10 ** max(math.floor(math.log10(abs(whole) + NEGLIGIBLE)) + 1 - figures, 0)
    steps = [math.floor(amount / step) for amount in amounts]
    by_remainder = sorted(range(len(amounts)), key=lambda index: steps[index] - amounts[index] / step)
    for index in by_remainder[: math.floor(whole / step + 0.5) - sum(steps)]:
        steps[index] += 1
    return [each * step for each in steps]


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
