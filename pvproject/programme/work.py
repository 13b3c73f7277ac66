"""A programme is worked out in the background, unless little is left to do.

Its job remembers each step. An edit runs again only the sites that it touches, and a client's link or a report finds
the answer waiting.
"""

import hashlib
from collections.abc import Generator
from typing import Any

from django.conf import settings

from engine import Study
from engine.programme import ProgrammeResults, running, with_climates
from engine.search import within
from pvproject.background.asking import Unfinished, at_once, hand_over, holder_of, progress_of, remember
from pvproject.background.kinds import WorkOrder
from pvproject.background.models import State
from pvproject.programme.climates import climates_known, site_climates
from pvproject.projects.throttling.rate_limits import spend
from pvproject.sheets.edits.workspace import Workspace

KIND = "programme"
KEPT_STEPS = 3000  # or all that the programme took, if that is more
_START = "start of the last run"


def programme_of(space: Workspace, tried: Study | None = None) -> ProgrammeResults | Unfinished | None:
    """None for a study with no sites. What a reader tries is kept apart, and never pushes the project's own out."""
    study = tried or space.study()
    if not study.programme.sites:
        return None
    holder = holder_of(space.request) if space.what_if or tried else ""
    jobs = {job.holder: job for job in space.project.jobs.filter(kind=KIND, holder__in=["", holder]).defer("document")}
    asked = f"{study.model_dump_json(exclude={'name', 'report', 'series'})} {space.document()['series']}"
    key, job = hashlib.sha256(asked.encode()).hexdigest(), jobs.get(holder)
    if job and job.key == key and job.state != State.DONE:
        return progress_of(job)
    order = WorkOrder(KIND, study, memory=_joined([jobs[each].memory() for each in sorted(jobs, reverse=True)]))
    work = order.work()
    try:
        next(work)
    except StopIteration as done:  # every step was remembered
        return done.value
    spend(space.request, KIND)
    found = at_once(work)
    if isinstance(found, Unfinished):
        hand_over(space, order, holder, key, found.share_done)
    else:
        remember(space, order, holder)
    return found


def for_export(space: Workspace, study: Study) -> Study:
    """With its sites' climates, which are otherwise in the jobs' memory alone."""
    if not study.programme.sites:
        return study
    jobs = space.project.jobs.filter(kind=KIND, holder__in=["", holder_of(space.request)]).defer("document")
    return with_climates(study, climates_known(study, _joined([job.memory() for job in jobs.order_by("-holder")])))


def _joined(memories: list[dict[str, Any]]) -> dict[str, Any]:
    """Where several hold the same key, the last one counts."""
    return {
        part: {key: value for memory in memories for key, value in memory.get(part, {}).items()}
        for part in ("climates", "steps")
    }


def all_sites(order: WorkOrder) -> Generator[float, None, ProgrammeResults]:
    parts = 2 if settings.LOOKUPS else 1
    climates = yield from within(site_climates(order), 0, parts)
    steps = order.memory["steps"]
    steps.pop(_START, None)
    steps[_START] = {}  # a marker: steps are in the order of last use, so this run needed none of those before it
    results = yield from within(running(order.study, steps, climates), parts - 1, parts)
    keys = list(steps)
    for key in keys[: min(keys.index(_START), max(len(keys) - KEPT_STEPS, 0))]:
        del steps[key]
    return results


def forget_failed_look_ups(space: Workspace) -> None:
    for job in space.project.jobs.filter(kind=KIND, holder="", state=State.DONE):
        memory = job.memory()
        memory["climates"] = {place: found for place, found in memory["climates"].items() if found}
        remember(space, WorkOrder(KIND, space.study(), memory=memory), "")
