"""The first year's saving as a sum that a client can check."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from engine.study import BURNING
from pvproject.report.analysis.facts import Facts, fuel_name
from pvproject.report.analysis.rounding import MINUS, to_figures


@dataclass(frozen=True)
class Term:
    sign: str  # +, −, = or ≈, and none before a first part that is a gain
    amount: str
    label: str


def saving_terms(facts: Facts) -> list[Term]:
    """The gains, the costs and then the total. Empty where there is nothing to add up."""
    if not facts.has_return or facts.lead:  # each way to pay has its saving after payments and tax
        return []
    labels, exact = zip(*sorted(_parts(facts), key=lambda part: part[1] < 0), strict=True)
    *amounts, total = adding_up(exact)
    terms: list[Term] = []
    for label, amount in zip(labels, amounts, strict=True):
        if amount:
            terms.append(Term(MINUS if amount < 0 else "+" * bool(terms), facts.say.money_in_full(abs(amount)), label))
    sign, label = "=" if sum(amounts) == total else "≈", _("in the first year, at today's prices")
    return [*terms, Term(sign, facts.say.money_in_full(total), label)] if len(terms) > 1 else []


def adding_up(parts: Sequence[float]) -> list[float]:
    """The parts and then their sum, which has four figures, or up to two more if only then they add up.

    Each is rounded alone, so that it reads as it does elsewhere. In whole units they may never add up.
    """
    length = len(f"{abs(sum(parts)):.0f}")
    for figures in (4, 5, 6):
        shown = [round(each, min(figures - length, 0)) for each in [*parts, sum(parts)]]
        # The key figure above it has three figures: 973 m must not stand over 973,500,000.
        if sum(shown[:-1]) == shown[-1] and to_figures(shown[-1], 3) == to_figures(sum(parts), 3):
            break
    return shown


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
