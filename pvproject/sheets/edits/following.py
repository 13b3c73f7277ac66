"""Bringing an alternative up to date with its original.

That is done whenever the alternative is read, so an edit of the original takes no longer for having alternatives.
"""

import logging
from dataclasses import dataclass, replace
from functools import partial

from django.db import DatabaseError

from engine import Study
from pvproject.languages import stored
from pvproject.library.sample_rules import may_move_samples, samples_for
from pvproject.projects.access import editors_of
from pvproject.projects.document import Document, changes, editable
from pvproject.projects.models import Project
from pvproject.projects.refusals import DiskFull, refusal_for
from pvproject.projects.storage import series, store
from pvproject.projects.storage.turns import turn_at
from pvproject.sheets.declaring.registry import state_of
from pvproject.sheets.edits.last_changes import LastChange
from pvproject.sheets.edits.own_cells import Followed, follow, own_cells
from pvproject.sheets.edits.versions import drafts_that_stay, save_version

MOST_GENERATIONS = 20  # of alternatives of alternatives


@dataclass(frozen=True)
class Standing:
    """A project as it now is, and how it stands to its original."""

    project: Project
    original: Project | None = None
    is_paused: bool = False  # other people may edit one of the two
    is_behind: bool = False  # it lacks a change to its original, or to that one's own
    refused: tuple[str, ...] = ()  # the cells that could not follow


def originals_of(project: Project) -> list[Project]:
    """Its original, that one's, and so on. One under Deleted projects still passes changes on."""
    found = [project]
    while found[-1].original_id and (original := Project.objects.filter(id=found[-1].original_id).first()):
        found.append(original)
    return found[1:]


def caught_up(project: Project) -> Standing:
    first, *alternatives = [*reversed(originals_of(project)), project]
    standing = Standing(first)
    for alternative in alternatives:
        own = _following(alternative, standing.project)
        standing = replace(own, is_behind=own.is_behind or standing.is_behind)
    return standing


def catch_up_family(project: Project) -> None:
    """Before a change of sharing or a deletion, after which they might no longer follow."""
    for alternative in Project.objects.filter(family=project.family).exclude(original=None):
        caught_up(alternative)


def _following(project: Project, original: Project) -> Standing:
    is_behind = project.followed != original.document
    if editors_of(project) != editors_of(original):
        return Standing(project, original, is_paused=True, is_behind=is_behind)
    if is_behind:
        try:
            return follow_original(project)
        except DatabaseError as error:
            if not isinstance(refusal_for(error), DiskFull):  # a full disk must not stop anyone reading
                raise
        except (ValueError, TypeError, KeyError):  # nor must a damaged original
            logging.getLogger(__name__).exception("Project %s could not follow its original", project.id)
    return Standing(project, original, is_behind=is_behind)


def follow_original(project: Project, put_back: str = "", author: str = "") -> Standing:
    """The cells at `put_back` stop being the alternative's own, which is the doing of `author`."""
    with turn_at(project) as attempts:
        while True:
            # The original is read last, so that it is never older than what the alternative has followed.
            project = next(attempts)
            original = Project.objects.filter(id=project.original_id).first() if project.original_id else None
            if original is None:
                return Standing(project)
            if editors_of(project) != editors_of(original):
                return Standing(project, original, is_paused=True, is_behind=True)
            before = comparable(project.document)
            found = follow(
                comparable(project.followed), comparable(original.document), before, project.pinned, put_back
            )
            event = stored("Put back the original's value") if put_back else stored("Followed the original")
            if _save(project, original, before, found, author, event):
                return Standing(project, original, is_behind=bool(found.refused), refused=tuple(found.refused))


def comparable(stored: Document) -> Document:
    """In today's format, and with a place for every kind of series."""
    return store.current_document(stored | {"series": dict.fromkeys(series.TYPES) | stored["series"]})


def _save(project: Project, original: Project, before: Document, found: Followed, author: str, event: str) -> bool:
    """False if someone has saved the alternative meanwhile."""
    values = {"followed": found.original if found.refused else original.document, "pinned": found.pinned}
    record = partial(Project.objects.filter(id=project.id).update, **values)
    digests = found.document["series"]
    own = {kind: digest for kind, digest in digests.items() if digest == before["series"][kind]}
    others = {kind: digest for kind, digest in digests.items() if kind not in own}
    study = Study.from_dict(
        found.document | {"series": series.resolved(project, own) | series.resolved(original, others)}
    )
    if editable(study, digests) != before:
        if own_keys := tuple(key for key in own_cells(found.original, found.document, ()) if key != "name"):
            # The original's samples suit it only while it has no cell of its own that they rest on.
            is_other_job = may_move_samples(study, own_keys)
            samples = samples_for(study, stays=lambda key: not (is_other_job or key.startswith(own_keys)))
            study = study.with_inputs(samples)
        state = state_of(study, series.add_all(project, study))
        state = replace(state, drafts=drafts_that_stay(project.drafts, before, state.document))
        is_saved = save_version(project, before, state, {}, author or _authors(project, original), event, record)
    else:
        is_recorded = all(getattr(project, name) == value for name, value in values.items())
        is_saved = is_recorded or bool(Project.objects.filter(id=project.id, version=project.version).update(**values))
    if is_saved:
        project.followed, project.pinned = values["followed"], values["pinned"]
    return is_saved


def _authors(project: Project, original: Project) -> str:
    """Of the changes that are being followed."""
    keys = [each.key for each in changes(project.followed, original.document) if each.key in original.touched]
    names = dict.fromkeys(LastChange(*original.touched[key]).author for key in keys)
    return ", ".join(filter(None, names))[:150] or original.revisions.values_list("author", flat=True).latest("id")
