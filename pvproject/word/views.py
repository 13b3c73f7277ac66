"""The report as a download."""

from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from pvproject.background.asking import Unfinished
from pvproject.downloads import download
from pvproject.programme.views import waiting_page
from pvproject.report.views import report_of, trial_of
from pvproject.sheets.edits.handover import Handover
from pvproject.sheets.edits.workspace import Workspace
from pvproject.word.export import word_bytes


@require_safe
def word_file(request: HttpRequest, project_id: UUID) -> HttpResponse:
    space = Workspace.open(request, project_id)
    trial = trial_of(space)
    is_readers_own = not space.can_edit and bool(space.what_if or trial.moved)
    report = report_of(space, trial, is_signed=not is_readers_own)
    if isinstance(report, Unfinished):
        return waiting_page(space, report)
    summary = report.summary
    title = Handover(summary.facts.study, summary.out_of_date, bool(summary.changes)).title
    return download(word_bytes(report), title, "docx")
