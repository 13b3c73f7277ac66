"""A programme in a few sentences, and what its author must still settle."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from engine import Study
from engine.programme import ProgrammeResults, SiteResults, targets_missed
from pvproject.languages.retelling import retold
from pvproject.languages.units import shown_unit
from pvproject.number_format import NumberFormat, significant
from pvproject.phrases import as_count, listed, say
from pvproject.programme.tables import is_over_budget, size_columns
from pvproject.sheets.declaring.key_figures import (
    ANNUAL_COST,
    BASE_LIFE_CYCLE_COST,
    EMISSIONS,
    INITIAL_COST,
    LIFE_CYCLE_COST,
    NPV,
)
from pvproject.sheets.declaring.state import filled
from pvproject.sheets.rendering.missing_prices import still_to_enter
from pvproject.sheets.tools import puts

MAX_NAMED = 5


@dataclass(frozen=True)
class SiteToCorrect:
    """Why a site is left out, and the edits that would settle it, by their labels."""

    site: SiteResults
    reason: str
    answers: list[tuple[str, str]]


def verdict(
    study: Study, results: ProgrammeResults, numbers: NumberFormat, written: Callable[[float, int], str] | None = None
) -> str:
    """With no full stop, as a heading has none. `written` takes an amount and its decimals.

    It never says that the budget is enough while sites are left out.
    """
    totals, budget = results.totals, study.programme.budget
    if not totals.systems:
        return _("No site can be worked out yet")
    digits = 2 if budget and round(budget, 2) % 1 else 0

    def money(amount: float) -> str:
        return written(amount, digits) if written else f"{numbers.rounded(amount, digits)} {study.finance.currency}"

    count = totals.systems
    figures = {"count": numbers.rounded(count, 0), "cost": money(totals.initial_cost)}
    if budget is None:
        return ngettext("{count} system costs {cost}", "{count} systems cost {cost}", count).format(**figures)
    left = budget - _half_up(totals.initial_cost, digits)  # so that the three add up as printed
    if is_over_budget(results):
        words = ngettext(
            "{count} system costs {cost}, which is {over} over the budget of {budget}",
            "{count} systems cost {cost}, which is {over} over the budget of {budget}",
            count,
        )
    elif totals.systems_left_out:
        words = ngettext(
            "{count} system costs {cost}, which leaves {left} of the budget for the sites that are left out",
            "{count} systems cost {cost}, which leaves {left} of the budget for the sites that are left out",
            count,
        )
    else:
        words = ngettext(
            "{count} system costs {cost}, within the budget of {budget} with {left} to spare",
            "{count} systems cost {cost}, within the budget of {budget} with {left} to spare",
            count,
        )
    return words.format(budget=money(budget), over=money(-left), left=money(max(left, 0)), **figures)


def _half_up(amount: float, digits: int) -> float:
    return math.floor(significant(amount * 10**digits, 15) + 0.5) / 10**digits


def target(study: Study, numbers: NumberFormat) -> str:
    """What each system is to meet."""
    share, days = _share_target(study, numbers), study.optimiser.max_outage_days
    return (
        share
        if days is None
        else _("{target}, with at most {days} short a year").format(target=share, days=_days(days, numbers))
    )


def _share_target(study: Study, numbers: NumberFormat) -> str:
    return _("{percent}% of its demand").format(percent=numbers.exact(100 * study.optimiser.reliability))


def _days(days: float, numbers: NumberFormat) -> str:
    return ngettext("{count} day", "{count} days", as_count(days)).format(count=numbers.exact(days))


def findings(study: Study, results: ProgrammeResults, numbers: NumberFormat) -> list[str]:
    totals, said = results.totals, []
    if not totals.systems:
        return []
    if is_over_budget(results):
        funded = totals.systems_within_budget or 0
        words = ngettext(
            "In the order listed, the budget pays for {count} of them, and not for {rest}.",
            "In the order listed, the budget pays for the first {count} of them, and not for {rest}.",
            funded,
        )
        names = [_unfunded(site) for site in results.sites if site.outcome and site.systems_within_budget != site.count]
        said.append(words.format(count=numbers.rounded(funded, 0), rest=_some(names)))
    if study.has_grid:
        return said
    if not totals.systems_short:
        said.append(_("Every system meets the reliability target, {target}.").format(target=target(study, numbers)))
    elif not _missing(study, results, "served_share"):
        words = _("Every system meets {target}, but not all keep within {days} short a year.")
        said.append(
            words.format(
                target=_share_target(study, numbers), days=_days(study.optimiser.max_outage_days or 0, numbers)
            )
        )
    days = max(site.outcome.days_without for site in results.sites if site.outcome)
    if round(days):
        said.append(
            _("At the worst site, supply falls short on {days} a year.").format(days=_days(round(days), numbers))
        )
    return said


def _unfunded(site: SiteResults) -> str:
    if not site.systems_within_budget:
        return site.name
    return _("{count} of the {systems} at {site}").format(
        count=site.count - site.systems_within_budget, systems=site.count, site=site.name
    )


def _missing(study: Study, results: ProgrammeResults, figure: str) -> list[SiteResults]:
    """The sites that miss the target for this figure."""
    return [
        site
        for site in results.sites
        if site.outcome and figure in targets_missed(study, site.outcome.served_share, site.outcome.days_without)
    ]


def key_figures(study: Study, results: ProgrammeResults, numbers: NumberFormat) -> list[tuple[str, str, str]]:
    """The totals of the key figures, each as its label, its amount and its unit."""
    totals = results.totals
    if not totals.systems:
        return []
    life = study.finance.life_years
    words = ngettext("Life-cycle cost over {years} year", "Life-cycle cost over {years} years", life)
    over_life = words.format(years=life)
    amounts = [
        (INITIAL_COST, totals.initial_cost),
        (ANNUAL_COST, totals.annual_cost),
        (replace(LIFE_CYCLE_COST, label=over_life), totals.life_cycle_cost),
        (NPV, totals.npv),
        (BASE_LIFE_CYCLE_COST, totals.base_life_cycle_cost),
        (replace(EMISSIONS, label=_("CO₂ avoided, first year"), unit="t"), totals.avoided_t or None),
    ]
    rows: list[tuple[str, float | None, str]] = [
        *((column.label, totals.sizes[column.key], shown_unit(column.unit)) for column in size_columns(study)),
        *((str(figure.label), amount, filled(figure.unit, study)) for figure, amount in amounts),
    ]
    return [(label, numbers.rounded(amount), unit) for label, amount, unit in rows if amount is not None]


def cautions(study: Study, results: ProgrammeResults, numbers: NumberFormat) -> list[str]:
    totals, said = results.totals, []
    if totals.missing_prices:
        said.append(still_to_enter(study, totals.missing_prices))
    if totals.systems_left_out:
        words = ngettext(
            "{count} system is left out of every total: {sites}.",
            "{count} systems are left out of every total: {sites}.",
            totals.systems_left_out,
        )
        names = [site.name for site in results.sites if site.count and not site.outcome]
        said.append(words.format(count=numbers.rounded(totals.systems_left_out, 0), sites=_some(names)))
    said += [*_misses(study, results, numbers), *weak_inverters(study, results, numbers)]
    borrowing = [design.name for design in results.designs if not design.has_own_demand]
    if borrowing and len(study.programme.designs) > 1:
        said.append(
            _("These designs have no demand of their own, so they take the study's: {designs}.").format(
                designs=_some(borrowing)
            )
        )
    built_in = [site.name for site in results.on_built_in_climate]
    if built_in and results.has_looked_up_climates:
        words = _("No climate could be looked up for these sites, which have the built-in one: {sites}.")
        said.append(words.format(sites=_some(built_in)))
    if rough := [site.name for site in results.sites if site.outcome and site.outcome.has_rough_climate]:
        said.append(_("The built-in climate is only a rough estimate here: {sites}.").format(sites=_some(rough)))
    if study.hour_by_hour().expands:
        said.append(_("The study's later expansion is not applied to the sites."))
    if study.series.weather or study.series.array:
        said.append(_("The study's own weather or array file is not used: each site has its own climate."))
    return said


def _misses(study: Study, results: ProgrammeResults, numbers: NumberFormat) -> Iterator[str]:
    limits = {
        "served_share": _("the reliability target of {percent}% of the demand").format(
            percent=numbers.exact(100 * study.optimiser.reliability)
        ),
        "days_without": _("the limit of {days} short a year").format(
            days=_days(study.optimiser.max_outage_days or 0, numbers)
        ),
    }
    for figure, limit in limits.items():
        if sites := _missing(study, results, figure):
            count = sum(site.count for site in sites)
            words = ngettext(
                "{count} system misses {target}: {sites}.", "{count} systems miss {target}: {sites}.", count
            )
            yield words.format(
                count=numbers.rounded(count, 0), target=limit, sites=_some([site.name for site in sites])
            )


def weak_inverters(study: Study, results: ProgrammeResults, numbers: NumberFormat) -> list[str]:
    """A smaller demand scales every appliance down, and the inverter with them. A real appliance does not shrink."""
    if not study.is_off_grid or study.hour_by_hour().has_ac_genset:
        return []
    appliances = []
    if study.has_customers:
        appliances = [
            (row.motor_kw, _("the motor of {name}").format(name=retold(row.name)))
            for row in study.customers
            if row.count
        ]
    elif study.demand.source == "appliances":
        in_use = [row for row in study.loads if row.quantity * row.hours_per_day * row.days_per_week]
        appliances = [(row.power_w / 1000, retold(row.name) or _("unnamed")) for row in in_use if row.current == "ac"]
    largest_kw, name = max(appliances, default=(0.0, ""))
    inverters_kw = {
        site.design if site.origin == "standard" else site.name: site.outcome.sizes["inverter_kw"]
        for site in results.sites
        if site.outcome
    }
    weak = [f"{label} ({numbers.rounded(kw)} kW)" for label, kw in inverters_kw.items() if kw < largest_kw * (1 - 1e-9)]
    if not weak:
        return []
    words = _(
        "The largest appliance, {name} ({power} kW), is too much for the inverter of {designs}. Where it is used, fit "
        "a larger one."
    )
    return [words.format(name=name, power=numbers.exact(largest_kw), designs=_some(weak))]


def _some(names: list[str]) -> str:
    shown = [name or _("a row with no name") for name in names[:MAX_NAMED]]
    if len(names) > MAX_NAMED:
        shown.append(_("{count} more").format(count=len(names) - MAX_NAMED))
    return listed(shown)


def questions(study: Study, results: ProgrammeResults, numbers: NumberFormat) -> list[SiteToCorrect]:
    doubts = {
        "empty": _("It needs a town or coordinates."),
        "unknown": _("No town called “{town}” is known. Give the nearest town, or coordinates."),
        "similar": _("No town is called exactly “{town}”."),
        "several": _("Several towns are called “{town}”."),
        "side": _("The O of “{town}” could be east (Ost) or west (ouest, oeste)."),
        "abroad": _("“{town}” is not known in the country of the other sites."),
        "signs": _("{town} is outside the country of the other sites. A sign may be missing, or the order reversed."),
    }
    found = []
    for row, site in zip(study.programme.sites, results.sites, strict=True):
        if site.count and site.location.doubt:
            key = f"programme.sites.{site.id}.place"
            answers = [
                (
                    retold(each.text) if each.text == each.place.label else f"{retold(each.place.label)} ({each.text})",
                    puts({key: each.text}),
                )
                for each in site.location.choices
            ]
            found.append(SiteToCorrect(site, doubts[site.location.doubt].format(town=row.place or row.name), answers))
        if site.count and site.problem:
            found.append(
                SiteToCorrect(site, _("It is left out: {cause}.").format(cause=say(site.problem, numbers)), [])
            )
    return found
