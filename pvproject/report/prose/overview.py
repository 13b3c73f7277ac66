"""The Summary's words and figures as plain data, for the page, the report and the workbook."""

from dataclasses import dataclass, replace
from typing import Literal

from django.utils.translation import gettext as _

from engine.programme import ProgrammeResults
from pvproject.phrases import listed
from pvproject.programme import findings as sites
from pvproject.programme.climates import why_provisional_at_sites
from pvproject.programme.tables import is_over_budget
from pvproject.report.analysis.facts import Facts
from pvproject.report.analysis.first_year_saving import Term, saving_terms
from pvproject.report.analysis.risk import risk_heading
from pvproject.report.analysis.today import Contrast, contrasts
from pvproject.report.prose import caveats, programme, verdict, ways
from pvproject.report.prose.basis import costs_spared, rests_on
from pvproject.report.prose.tiles import Tile, tiles
from pvproject.sheets.declaring.state import State

Tone = Literal["good", "doubtful", "bad", "neutral"]


@dataclass(frozen=True)
class Overview:
    """What does not apply is empty."""

    verdict: str  # a heading, with no full stop, as is `risk`
    tone: Tone
    explanation: str
    rests_on: str
    figures: list[Tile]
    saving: list[Term]
    today_heading: str
    contrasts: list[Contrast]
    risk: str
    caveats: list[str]
    more_caveats: list[str]  # for the report alone
    provisional: str  # why the verdict may yet change


def overview(state: State, results: ProgrammeResults | None = None) -> Overview:
    """With a programme's results it tells of all the sites, and not of the one study that they are based on."""
    facts = Facts(state)
    return _of_programme(facts, results) if results else overview_of(facts)


def _of_programme(facts: Facts, results: ProgrammeResults) -> Overview:
    study, numbers, totals = facts.study, facts.state.numbers, results.totals
    found = [*sites.cautions(study, results, numbers), *caveats.of_every_site(facts)]
    tone: Tone = "neutral"
    if totals.budget_left is not None:
        has_a_catch = totals.systems_left_out or totals.systems_short or sites.weak_inverters(study, results, numbers)
        tone = "doubtful" if has_a_catch else "good"
    if is_over_budget(results) or (totals.npv or 0) < 0:
        tone = "bad"
    return Overview(
        verdict=sites.verdict(study, results, numbers, facts.say.money_in_full),
        tone=tone,
        explanation=" ".join([*sites.findings(study, results, numbers), *programme.worth(facts, totals)]),
        rests_on=_("This rests on {terms}.").format(terms=listed(programme.rests_on(facts))),
        figures=programme.tiles(facts, totals),
        saving=[],
        today_heading="",
        contrasts=[],
        risk="",
        caveats=found[: caveats.MOST],
        more_caveats=found[caveats.MOST :],
        provisional=why_provisional_at_sites(results),
    )


def overview_of(facts: Facts) -> Overview:
    facts = facts.as_led
    found, risk = caveats.caveats(facts), risk_heading(facts) if facts.risk else ""
    return replace(verdict_of(facts), risk=risk, caveats=found[: caveats.MOST], more_caveats=found[caveats.MOST :])


def verdict_of(facts: Facts) -> Overview:
    """Without the risk and the caveats, which take many runs of the study."""
    facts = facts.as_led
    phrases = rests_on(facts)
    why_provisional = _("The verdict is provisional: the sunshine is from a rough built-in map.")
    basis = [_("This rests on {terms}.").format(terms=listed(phrases))] if phrases else []
    return Overview(
        verdict=verdict.verdict(facts),
        tone=_tone(facts),
        explanation=" ".join(verdict.explanation(facts)),
        rests_on=" ".join([*basis, *costs_spared(facts)]),
        figures=tiles(facts),
        saving=saving_terms(facts),
        today_heading=facts.today_heading,
        contrasts=contrasts(facts),
        risk="",
        caveats=[],
        more_caveats=[],
        provisional=why_provisional if facts.study.rests_on_built_in_climate else "",
    )


def _tone(facts: Facts) -> Tone:
    if not facts.has_return:
        return "neutral"
    if not facts.pays:
        return "doubtful" if facts.just_meets_target else "bad"
    has_a_catch = facts.decisive_supports or verdict.is_inadequate(facts) or facts.misses_target
    return "doubtful" if has_a_catch or ways.is_below_cost(facts, facts.lead) else "good"
