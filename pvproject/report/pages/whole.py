"""The Summary and the report as plain data, from which the pages and the Word file are made."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from django.utils import timezone
from django.utils.translation import gettext as _

from engine import Study
from engine.programme import ProgrammeResults
from engine.study import ReportWords
from pvproject.languages.retelling import retold
from pvproject.phrases import long_date
from pvproject.projects.models import Firm
from pvproject.report.analysis.facts import Facts
from pvproject.report.pages import ways
from pvproject.report.pages.alternatives import Option
from pvproject.report.pages.appendix import Part, appendix
from pvproject.report.pages.cards import Card, programme_cards, summary_cards
from pvproject.report.pages.chapters import Chapter, chapters, plan
from pvproject.report.pages.photo import photo_of
from pvproject.report.pages.programme_chapters import programme_chapters, programme_titles
from pvproject.report.prose import notes
from pvproject.report.prose.overview import Overview, overview, overview_of, verdict_of


@dataclass(frozen=True)
class Summary:
    facts: Facts
    programme: ProgrammeResults | None
    overview: Overview
    cards: list[Card]
    today: date
    firm: Firm | None = None
    options: Sequence[Option] = ()
    changes: Sequence[list[str]] = ()  # of a what-if: an input's label, its saved value and the one that is tried
    out_of_date: str = ""

    @classmethod
    def of(cls, facts: Facts, programme: ProgrammeResults | None) -> "Summary":
        """As far as the study alone tells."""
        found = overview(facts.state, programme) if programme else overview_of(facts)
        led = facts.as_led
        cards = programme_cards(facts, programme) if programme else ways.among(led, summary_cards(led, found))
        return cls(facts, programme, found, cards, timezone.localdate())

    @classmethod
    def verdict_first(cls, facts: Facts) -> "Summary":
        """With no cards, caveats or alternatives yet."""
        return cls(facts, None, verdict_of(facts), [], timezone.localdate())


@dataclass(frozen=True)
class Report:
    summary: Summary
    words: ReportWords
    photo: bytes  # a JPEG, or empty
    chapters: list[Chapter]
    appendix: Chapter | None
    worksheets: list[Part]

    @classmethod
    def of(cls, summary: Summary, has_appendix: bool, entered: Mapping[str, date] | None = None) -> "Report":
        """`entered` has the day on which each price was typed, where a project's history tells it."""
        facts, study = summary.facts, summary.facts.study
        words, titles = study.report, chapter_titles(study)
        found = programme_chapters(facts, summary.programme) if summary.programme else chapters(facts)
        limits = [[*summary.overview.more_caveats, *notes.limits(facts.state)], notes.sources(facts.state, entered)]
        written = {each.key: each for each in [*found, Chapter("limits", titles["limits"], [], [], lists=limits)]}
        shown = [Chapter("scope", _("Scope"), [], [], own_text=words.scope)] if words.scope else []
        for key, title in titles.items():
            own = getattr(words.chapters, key)
            # The consultant's text stands even where the study gives the chapter nothing to say.
            if key != "appendix" and own.is_shown and (key in written or own.text):
                shown.append(replace(written.get(key, Chapter(key, title, [], [])), own_text=own.text))
        if not has_appendix:
            return cls(summary, words, photo_of(study), shown, None, [])
        last = Chapter("appendix", titles["appendix"], [], [], own_text=words.chapters.appendix.text)
        return cls(summary, words, photo_of(study), shown, last, appendix(facts.state))

    @property
    def title(self) -> str:
        return retold(self.summary.facts.study.name) or _("Untitled project")

    @property
    def particulars(self) -> list[tuple[str, str]]:
        """The cover's lines."""
        study, words, firm = self.summary.facts.study, self.words, self.summary.firm
        lines = [
            (_("Client"), words.client),
            (_("Site"), "" if study.programme.sites else retold(study.site.name)),
            (_("Prepared by"), ", ".join(filter(None, [words.consultant, firm.name if firm else ""]))),
            (_("Date"), long_date(self.summary.today)),
            (_("Reference"), words.reference),
            (_("Revision"), words.revision),
        ]
        return [(label, text) for label, text in lines if text]


def usually_has_appendix(study: Study) -> bool:
    """A programme's worksheets are of the one system that its sites are based on, so they come only when asked for."""
    return study.report.chapters.appendix.is_shown and not study.programme.sites


def chapter_titles(study: Study) -> dict[str, str]:
    """Of every chapter that a study of this kind can have, by key and in order."""
    if study.programme.sites:
        found, last = programme_titles(), _("Appendix: the one system on which the sites are based")
    else:
        found, last = {each.key: each.title for each in plan()}, _("Appendix: the worksheets")
    return found | {"limits": _("Limits and sources"), "appendix": last}
