"""A request's side of long work: trying it at once, handing it to the workers, and seeing how far it has come."""

import hashlib
from collections.abc import Generator
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta
from threading import BoundedSemaphore
from typing import Any, TypeVar

from django.conf import settings
from django.db import DatabaseError, transaction
from django.db.models.functions import Now
from django.http import HttpRequest
from django.utils.translation import gettext as _

from engine.deadline import OutOfTime, check_deadline
from pvproject.background import own_worker
from pvproject.background.kinds import WorkOrder
from pvproject.background.models import Job, State, packed
from pvproject.background.turns import queue
from pvproject.projects.document import editable
from pvproject.projects.refusals import Refusal
from pvproject.projects.throttling.rate_limits import caller_of
from pvproject.projects.throttling.time_limits import briefly
from pvproject.sheets.edits.workspace import Workspace

MOST_JOBS = 6  # under way for one user or address
UNATTENDED_S = 60
_TRYING = BoundedSemaphore(2)  # requests of one process. Any more go straight to the workers
T = TypeVar("T")


@dataclass(frozen=True)
class Unfinished:
    share_done: float
    why_stopped: str = ""


def holder_of(request: HttpRequest) -> str:
    """Whoever may open a project has an account or a session."""
    if request.user.is_authenticated:
        return f"user {request.user.pk}"
    return hashlib.sha256(str(request.session.session_key).encode()).hexdigest()


def at_once(work: Generator[float, None, T]) -> T | Unfinished:
    """Its answer, if that is quickly had."""
    share = 0.0
    if _TRYING.acquire(blocking=False):
        try:
            with suppress(OutOfTime), briefly(settings.AT_ONCE_S):
                while True:
                    check_deadline()
                    share = next(work)
        except StopIteration as done:
            return done.value
        finally:
            _TRYING.release()
    return Unfinished(share)


def hand_over(space: Workspace, order: WorkOrder, holder: str, key: str, share_done: float = 0) -> None:
    """It takes the place of the holder's last job of its kind."""
    under_way = Job.objects.filter(asker=caller_of(space.request), state=State.WORKING)
    if under_way.exclude(project=space.project, kind=order.kind, holder=holder).count() >= MOST_JOBS:
        words = _("You have {most} long pieces of work under way. Wait for one to end, or cancel it.")
        raise Refusal(words.format(most=MOST_JOBS), 429)
    values = _fields(space, order) | {"key": key, "state": State.WORKING, "share_done": share_done}
    with transaction.atomic():
        job, _is_new = space.project.jobs.update_or_create(defaults=values, kind=order.kind, holder=holder)
        queue(Job.objects.filter(id=job.id))
    own_worker.wake()


def remember(space: Workspace, order: WorkOrder, holder: str) -> None:
    """What was worked out at once, for the next order to build on."""
    values = _fields(space, order) | {"key": "", "state": State.DONE}
    with suppress(DatabaseError):  # a full disk must not stop anyone reading
        space.project.jobs.update_or_create(defaults=values, kind=order.kind, holder=holder)


def _fields(space: Workspace, order: WorkOrder) -> dict[str, Any]:
    return {
        "asker": caller_of(space.request),
        "document": editable(order.study, space.document()["series"]),
        "arguments": order.arguments,
        "packed_memory": packed(order.memory),
        "task": None,
        "heard": Now(),
        "lost_turns": 0,
    }


def progress_of(job: Job) -> Unfinished:
    """How far an unfinished job has come, and why it has stopped if it has."""
    if job.state == State.CANCELLED:
        return Unfinished(job.share_done, _("The work was cancelled."))
    if job.state == State.FAILED:
        return Unfinished(job.share_done, _("The work could not be finished. Nothing in the project was changed."))
    own_worker.wake()
    at_work = Job.objects.filter(heard__gt=Now() - timedelta(seconds=UNATTENDED_S))
    if settings.HAS_OWN_WORKER or at_work.exists():
        return Unfinished(job.share_done)
    return Unfinished(job.share_done, _("No worker is running. Ask whoever runs this server to start one."))
