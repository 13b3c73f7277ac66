"""What a worker does: a turn at one job, which then goes to the back of the queue if others are waiting.

Each user has the same time in a round, however many jobs they have.
"""

import time
from datetime import timedelta
from typing import Any

from django.db import DatabaseError, transaction
from django.db.models import F, QuerySet
from django.db.models.functions import Now
from django_tasks import TaskContext, task
from django_tasks_db.models import DBTaskResult

from engine.data_folder import ENGLISH
from pvproject.background.kinds import CAN_PAUSE, WorkOrder
from pvproject.background.models import Job, State, packed
from pvproject.languages.catalogues import speaking
from pvproject.projects.storage import store
from pvproject.projects.throttling.time_limits import briefly

TURN_S = 3.0
REPORT_EVERY_S = 0.4
LONGEST_STEP_S = 120  # of processor time
SILENT_S = 15  # after which a job's worker is taken for dead
MOST_LOST_TURNS = 3  # so that a job which kills its worker does not kill them all
KEPT, KEPT_FOR_PROJECT = timedelta(days=1), timedelta(days=365)


def queue(job: QuerySet[Job], **values: Any) -> None:
    """The new task takes the job from any other. Nothing is queued if the job is no longer as it was found."""
    with transaction.atomic():
        if ids := list(job.select_for_update().values_list("id", flat=True)):
            Job.objects.filter(id__in=ids).update(task=take_turn.enqueue().id, heard=Now(), **values)


@task(takes_context=True)
def take_turn(context: TaskContext) -> None:
    mine = Job.objects.filter(task=context.task_result.id, state=State.WORKING)
    mine.update(heard=Now())
    if not (job := mine.first()):  # it has been cancelled or replaced
        return
    try:
        with speaking(job.arguments.get("language", ENGLISH)):
            _work_on(job, mine)
    except DatabaseError:  # `revive` gives it another turn
        raise
    except Exception:
        mine.update(state=State.FAILED)
        raise


def _work_on(job: Job, mine: QuerySet[Job]) -> None:
    study, memory = store.study_of(job.project, job.document), job.memory()
    work = WorkOrder(job.kind, study, job.arguments, memory, is_in_background=True).work()
    turn_s = TURN_S / max(Job.objects.filter(asker=job.asker, state=State.WORKING).count(), 1)
    next(work, None)  # as far as its first step, so that every turn takes at least one
    saved_at = reported_at = time.monotonic()
    while True:
        with briefly(LONGEST_STEP_S):
            share = next(work, None)
        if share is None:
            mine.update(state=State.DONE, packed_memory=packed(memory), heard=Now())
            return
        values: dict[str, Any] = {"share_done": share}
        if job.kind in CAN_PAUSE and time.monotonic() - saved_at >= turn_s:
            values |= {"packed_memory": packed(memory), "lost_turns": 0}
            if DBTaskResult.objects.ready().exists():
                return queue(mine, **values)
            saved_at = time.monotonic()
        elif time.monotonic() - reported_at < REPORT_EVERY_S:
            continue
        if not mine.update(**values):
            return
        reported_at = time.monotonic()


def show_signs_of_life(worker_id: str) -> None:
    running = DBTaskResult.objects.running().values_list("id", "worker_ids")
    Job.objects.filter(task__in=[id_ for id_, workers in running if worker_id in workers]).update(heard=Now())


def revive() -> None:
    """Queues again each job whose worker has died. It goes on from what it last saved."""
    silent = Job.objects.filter(state=State.WORKING, heard__lte=Now() - timedelta(seconds=SILENT_S))
    lost = silent.exclude(task__in=DBTaskResult.objects.ready().values("id"))
    for task_id, lost_turns in lost.values_list("task", "lost_turns"):
        job = silent.filter(task=task_id)
        if lost_turns + 1 < MOST_LOST_TURNS:
            queue(job, lost_turns=F("lost_turns") + 1)
        else:
            job.update(state=State.FAILED)


def tidy() -> None:
    DBTaskResult.objects.exclude(started_at=None).filter(started_at__lt=Now() - KEPT).delete()
    Job.objects.exclude(holder="").filter(heard__lt=Now() - KEPT).delete()
    Job.objects.filter(heard__lt=Now() - KEPT_FOR_PROJECT).delete()
