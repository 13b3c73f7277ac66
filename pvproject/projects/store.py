"""Loading and saving a project's study."""

from datetime import timedelta
from typing import Any

from django.db import transaction
from django.http import HttpRequest
from django.utils import timezone

from engine import Study, evaluate
from pvproject.projects import series
from pvproject.projects.access import ownership
from pvproject.projects.document import Document, editable
from pvproject.projects.models import Kind, Project

# One person's edits within this time are one entry in the history.
REVISION_SPAN = timedelta(minutes=5)


def current_document(stored: Document) -> Document:
    """A stored document of any release, in today's format."""
    return editable(Study.from_dict(stored | {"series": {}}), stored["series"])


def study_of(project: Project, document: Document | None = None) -> Study:
    document = document or project.document
    return Study.from_dict(document | {"series": series.resolved(project, document["series"])})


def kind_of(study: Study) -> Kind:
    if study.application == "off_grid":
        return Kind.HYBRID if study.is_hybrid else Kind.STAND_ALONE
    return Kind(study.application)


def headline(study: Study, results: dict[str, Any]) -> dict[str, Any]:
    return {
        "name": study.name,
        "place": study.site.name,
        "kind": kind_of(study),
        "currency": study.finance.currency,
        "array_kwp": results["sizes"]["array_kwp"],
        "array_kwh": results["energy"]["year"]["array_kwh"],
        "npv": results["finance"]["npv"],
        "irr": results["finance"]["irr_after_tax"],
    }


@transaction.atomic
def create(request: HttpRequest, study: Study, event: str) -> Project:
    project = Project.objects.create(document={}, **ownership(request), **headline(study, evaluate(study).to_dict()))
    project.document = editable(study, series.add_all(project, study))
    project.save(update_fields=["document"])
    project.revisions.create(document=project.document, author=request.user.get_username(), event=event)
    return project


def locked(project: Project) -> Project:
    """The project as it is now, with other writers held off until the transaction ends."""
    return Project.objects.select_for_update().get(id=project.id)


def save(project: Project, document: Document, summary: dict[str, Any], author: str, event: str = "") -> None:
    """Store a new version of a locked project."""
    now = timezone.now()
    if document["series"] != project.document["series"]:
        series.keep(project, document["series"])
    if event or document != project.document:
        last = project.revisions.defer("document").latest("id")
        if event or last.event or last.name or last.author != author or now - last.started > REVISION_SPAN:
            project.revisions.create(document=document, author=author, event=event)
        else:
            project.revisions.filter(id=last.id).update(document=document)
    for name, value in (summary | {"document": document, "version": project.version + 1, "updated": now}).items():
        setattr(project, name, value)
    project.save()
