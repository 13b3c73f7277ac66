"""Long work whose answer a dialog shows, and the buttons that cancel any long work or go on with it."""

import secrets
from collections.abc import Callable, Generator
from dataclasses import asdict
from functools import wraps
from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from engine import Study, StudyError
from pvproject.background.asking import Unfinished, at_once, hand_over, holder_of, progress_of
from pvproject.background.kinds import CAN_PAUSE, WorkOrder
from pvproject.background.models import Job, State
from pvproject.number_format import NumberFormat
from pvproject.phrases import say
from pvproject.projects.access import project_for
from pvproject.projects.models import Role
from pvproject.projects.refusals import Refusal
from pvproject.projects.throttling.rate_limits import spend
from pvproject.sheets.edits.workspace import Workspace

Search = Generator[float, None, dict[str, Any]]  # its progress, and then what a template shows
Work = Callable[[WorkOrder], Generator[float, None, None]]


def shown_by(template: str) -> Callable[[Callable[[WorkOrder, NumberFormat], Search]], Work]:
    """Makes a search into work for a dialog, which leaves its HTML in the memory."""

    def decorate(search: Callable[[WorkOrder, NumberFormat], Search]) -> Work:
        @wraps(search)
        def work(order: WorkOrder) -> Generator[float, None, None]:
            numbers = NumberFormat(**order.arguments["numbers"])
            try:
                context = yield from search(order, numbers)
            except StudyError as error:
                context = {"error": _("No design can be found: {cause}.").format(cause=say(error.problems[0], numbers))}
            order.memory["html"] = render_to_string(template, context | {"numbers": numbers, "study": order.study})

        return work

    return decorate


def start(space: Workspace, kind: str, study: Study, **arguments: Any) -> HttpResponse:
    """The answer, or with status 202 the share done, and in `Location` where to ask again."""
    spend(space.request, "search")
    order = WorkOrder(kind, study, arguments | {"numbers": asdict(space.numbers), "language": get_language()})
    if not isinstance(found := at_once(order.work()), Unfinished):
        return HttpResponse(order.memory["html"])
    key, share = secrets.token_hex(8), found.share_done if kind in CAN_PAUSE else 0
    hand_over(space, order, holder_of(space.request), key, share)
    return share_done(share, address_of(space.project.id, key))


def address_of(project_id: UUID, key: str) -> str:
    return reverse("collect_work", args=[project_id, key])


def share_done(share: float, ask_at: str = "") -> HttpResponse:
    headers = {"Location": ask_at} if ask_at else {}
    return HttpResponse(f"{share:.3f}", status=202, content_type="text/plain", headers=headers)


@require_POST
def collect(request: HttpRequest, project_id: UUID, key: str) -> HttpResponse:
    """Answers as `start` does. A job that has ended is then forgotten, as is one that is cancelled here."""
    project, _role = project_for(request, project_id, Role.LINK)
    jobs = project.jobs.filter(holder=holder_of(request), key=key).exclude(kind="programme")
    if "cancel" in request.GET:
        jobs.delete()
    if not (job := jobs.defer("document").first()):
        raise Refusal(_("That work has been cancelled, or has ended in another tab."), 404)
    if job.state == State.DONE:
        jobs.delete()
        return HttpResponse(job.memory()["html"])
    progress = progress_of(job)
    if progress.why_stopped:
        jobs.delete()
        raise Refusal(progress.why_stopped, 409)
    return share_done(progress.share_done, request.path)


@require_POST
def cancel(request: HttpRequest, project_id: UUID, kind: str) -> HttpResponse:
    _jobs(request, project_id, kind, Role.EDITOR).filter(state=State.WORKING).update(state=State.CANCELLED)
    return HttpResponse(status=204)


@require_POST
def go_on(request: HttpRequest, project_id: UUID, kind: str) -> HttpResponse:
    """Without its key a job answers no order, so the page starts another from its memory."""
    _jobs(request, project_id, kind, Role.SUMMARY).exclude(state=State.WORKING).update(key="")
    return HttpResponseClientRefresh()


def _jobs(request: HttpRequest, project_id: UUID, kind: str, for_projects_own: Role) -> QuerySet[Job]:
    """The caller's own and, with that role, the project's."""
    project, role = project_for(request, project_id, Role.SUMMARY)
    holders = [holder_of(request), ""] if role >= for_projects_own else [holder_of(request)]
    return project.jobs.filter(kind=kind, holder__in=holders)
