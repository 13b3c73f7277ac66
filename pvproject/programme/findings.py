"""A programme in a few sentences, and what its author must still settle."""

from collections.abc import Callable
from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from engine import Study
from engine.programme import ProgrammeResults, SiteResults
from pvproject.number_format import NumberFormat
from pvproject.phrases import capitalised
from pvproject.programme.tables import size_columns
from pvproject.sheets.tools import puts

MAX_NAMED = 5


@dataclass(frozen=True)
class Question:
    """Why a site is left out, and the edits that would settle it, by their labels."""

    site: SiteResults
    reason: str
    answers: list[tuple[str, str]]


def verdict(
    study: Study, results: ProgrammeResults, numbers: NumberFormat, rounded: Callable[[float], str] | None = None
) -> str:
    """It never says that the budget is enough while sites are left out. Amounts are in full, unless `rounded`."""
    totals, budget = results.totals, study.programme.budget
    if not totals.systems:
        return _("No site can be worked out yet.")

    def money(amount: float) -> str:
        return rounded(amount) if rounded else f"{numbers.rounded(amount, 0)} {study.finance.currency}"

    cost = ngettext("{} system costs {}", "{} systems cost {}", totals.systems)
    cost = cost.format(numbers.rounded(totals.systems, 0), money(totals.initial_cost))
    if budget is None or totals.budget_left is None:
        return f"{cost}."
    if round(totals.budget_left) < 0:
        return _("{}, which is {} over the budget of {}.").format(cost, money(-totals.budget_left), money(budget))
    if totals.systems_left_out:
        words = _("{}, which leaves {} of the budget for the sites that are left out.")
        return words.format(cost, money(totals.budget_left))
    return _("{}, within the budget of {} with {} to spare.").format(cost, money(budget), money(totals.budget_left))


def findings(study: Study, results: ProgrammeResults, numbers: NumberFormat) -> list[str]:
    totals, said = results.totals, []
    if not totals.systems:
        return []
    if round(totals.budget_left or 0) < 0:
        words = _("In the order listed, the budget pays for the first {} of them.")
        said.append(words.format(numbers.rounded(totals.systems_within_budget or 0, 0)))
    if not study.has_grid and not totals.systems_short:
        target = numbers.exact(100 * study.optimiser.reliability)
        said.append(_("Every system meets the reliability target, {}% of its demand.").format(target))
    days = max(site.outcome.days_without for site in results.sites if site.outcome)
    if not study.has_grid and round(days):
        words = ngettext(
            "At the worst site, supply falls short on {} day a year.",
            "At the worst site, supply falls short on {} days a year.",
            round(days),
        )
        said.append(words.format(numbers.rounded(days, 0)))
    return said


def key_figures(study: Study, results: ProgrammeResults, numbers: NumberFormat) -> list[tuple[str, str, str]]:
    """Label, figure and unit."""
    totals, currency = results.totals, study.finance.currency
    if not totals.systems:
        return []
    figures = [(column.label, totals.sizes[column.key], column.unit) for column in size_columns(study)]
    figures += [
        (_("Initial cost"), totals.initial_cost, currency),
        (_("Annual cost, with any fuel"), totals.annual_cost, f"{currency}/yr"),
        (_("Life-cycle cost over {} years").format(study.finance.life_years), totals.life_cycle_cost, currency),
    ]
    if totals.npv is not None:
        figures.append((_("Net present value"), totals.npv, currency))
    return [(label, numbers.rounded(value), unit) for label, value, unit in figures]


def cautions(study: Study, results: ProgrammeResults, numbers: NumberFormat) -> list[str]:
    totals, said = results.totals, []
    if totals.systems_left_out:
        words = ngettext(
            "{} system is left out of every total: {}.",
            "{} systems are left out of every total: {}.",
            totals.systems_left_out,
        )
        names = [site.name for site in results.sites if site.count and not site.outcome]
        said.append(words.format(numbers.rounded(totals.systems_left_out, 0), _some(names)))
    if totals.systems_short:
        words = ngettext(
            "{} system misses the reliability target: {}.",
            "{} systems miss the reliability target: {}.",
            totals.systems_short,
        )
        names = [site.name for site in results.sites if site.outcome and not site.outcome.meets_target]
        said.append(words.format(numbers.rounded(totals.systems_short, 0), _some(names)))
    borrowing = [design.name for design in results.designs if not design.has_own_demand]
    if borrowing and len(study.programme.designs) > 1:
        said.append(
            _("These designs have no demand of their own, so they take the study's: {}.").format(_some(borrowing))
        )
    if rough := [site.name for site in results.sites if site.outcome and site.outcome.has_rough_climate]:
        said.append(_("The built-in climate is only a rough estimate here: {}.").format(_some(rough)))
    if study.hour_by_hour().expands:
        said.append(_("The study's later expansion is not applied to the sites."))
    if study.series.weather or study.series.array:
        said.append(_("The study's own weather or array file is not used: each site has the built-in climate."))
    return said


def _some(names: list[str]) -> str:
    shown = ", ".join(name or _("a row with no name") for name in names[:MAX_NAMED])
    return _("{} and {} more").format(shown, len(names) - MAX_NAMED) if len(names) > MAX_NAMED else shown


def questions(study: Study, results: ProgrammeResults) -> list[Question]:
    doubts = {
        "empty": _("It needs a town or coordinates."),
        "unknown": _("No town called “{}” is known. Give the nearest town, or coordinates."),
        "similar": _("No town is called exactly “{}”."),
        "several": _("Several towns are called “{}”."),
        "abroad": _("“{}” is not known in the country of the other sites."),
        "signs": _("{} is outside the country of the other sites. A sign may be missing, or the order reversed."),
    }
    found = []
    for row, site in zip(study.programme.sites, results.sites, strict=True):
        if site.count and site.location.doubt:
            key = f"programme.sites.{site.id}.place"
            answers = [
                (
                    each.text if each.text == each.place.label else f"{each.place.label} ({each.text})",
                    puts({key: each.text}),
                )
                for each in site.location.choices
            ]
            found.append(Question(site, doubts[site.location.doubt].format(row.place or row.name), answers))
        if site.count and site.problem:
            found.append(Question(site, f"{capitalised(site.problem)}.", []))
    return found
