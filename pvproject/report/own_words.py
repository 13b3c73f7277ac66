"""What the consultant types on the Summary. It is declared as a sheet with no tab, so that it is saved as cells are."""

from dataclasses import dataclass

from django import template
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from engine.study import ReportWords
from pvproject.languages.catalogues import language_names
from pvproject.report.analysis.facts import Facts
from pvproject.report.pages.chapters import plan
from pvproject.report.pages.programme_chapters import programme_titles
from pvproject.report.pages.whole import chapter_titles
from pvproject.sheets.declaring.fields import never
from pvproject.sheets.declaring.layout import Input, Section, Sheet
from pvproject.sheets.declaring.registry import declared
from pvproject.sheets.declaring.state import State, draft_message
from pvproject.sheets.declaring.texts import shown_text

PRINTED = {True: _("Printed"), False: _("Left out")}
register = template.Library()


def _title(key: str) -> str:
    titles = {each.key: each.title for each in plan()} | programme_titles()
    return str((titles | {"limits": _("Limits and sources"), "appendix": _("Appendix")})[key])


def _chapter(key: str) -> Section:
    return Section(
        lazy(_title, str)(key),
        [
            Input(f"report.chapters.{key}.is_shown", _("In the report"), choices=PRINTED),
            Input(f"report.chapters.{key}.text", _("Your own text")),
        ],
    )


WORDS = Section(
    _("For the report"),
    [
        Input("report.client", _("Client")),
        Input("report.recommendation", _("Recommendation")),
        Input("report.language", _("Language"), choices=language_names()),
        Input("report.consultant", _("Consultant")),
        Input("report.reference", _("Reference")),
        Input("report.revision", _("Revision")),
        Input("report.has_cover", pgettext_lazy("of a report", "Cover"), choices=PRINTED),
        Input("report.scope", _("Scope"), "", _("What you were asked to do. It is the first chapter")),
        Input("report.notes", _("Remarks"), "", _("At the foot of the Summary")),
    ],
)
SHEET = Sheet(
    "summary",
    _("Summary"),
    [WORDS, *(_chapter(key) for key, _chapter_words in ReportWords().chapters)],
    when=never,
    template="report/own_words.html",
)


@register.inclusion_tag("report/box.html")
def box(state: State, key: str, chapter: str = "") -> dict[str, object]:
    field, draft = declared(key, state.study)[2], state.drafts.get(key, {})
    return {
        "field": field,
        "chapter": chapter,
        "value": draft.get("text", state.value(key) if field.choices else shown_text(key, state.value(key))),
        "error": draft and draft_message(draft),
    }


@dataclass(frozen=True)
class ChapterBoxes:
    title: str
    switch_key: str  # empty where the report's own button decides
    text_key: str


@register.filter
def chapter_boxes(state: State) -> list[ChapterBoxes]:
    """For the chapters that this study has."""
    study, facts = state.study, Facts(state)
    absent = [each.key for each in plan() if not each.applies(facts)]
    return [
        ChapterBoxes(
            title,
            "" if key == "appendix" and study.programme.sites else f"report.chapters.{key}.is_shown",
            f"report.chapters.{key}.text",
        )
        for key, title in chapter_titles(study).items()
        if key not in absent or getattr(study.report.chapters, key).text
    ]


@register.filter
def has_report_draft(state: State) -> bool:
    return any(key.startswith("report.") for key in state.drafts)
