"""Loading and saving a project's study."""

from datetime import timedelta
from typing import Any

from django.db import transaction
from django.db.models import QuerySet, Subquery
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext as _

from engine import Study, evaluate
from pvproject.projects.access import ownership
from pvproject.projects.document import Document, editable
from pvproject.projects.models import Kind, Project, Revision
from pvproject.projects.refusals import Refusal
from pvproject.projects.storage import series

# One person's edits within this time are one entry in the history.
REVISION_SPAN = timedelta(minutes=5)


def current_document(stored: Document) -> Document:
    """A stored document of any release, in today's format."""
    return editable(Study.without_series(stored), stored["series"])


def study_of(project: Project, document: Document | None = None) -> Study:
    document = document or project.document
    return Study.from_dict(document | {"series": series.resolved(project, document["series"])})


def kind_of(study: Study) -> Kind:
    if study.is_off_grid:
        return Kind.HYBRID if study.is_hybrid else Kind.STAND_ALONE
    return Kind(study.application)


def headline(study: Study, results: dict[str, Any]) -> dict[str, Any]:
    """With a contract, the NPV is that of the way to pay that leads, as on the Summary."""
    npv, irr = results["finance"]["npv"], results["finance"]["irr_after_tax"]
    if results["missing_prices"]:
        npv = irr = None
    elif study.has_contract and (lead := results["ways"]["lead"]) != "loan":
        npv = results["ways"][lead]["npv"]
        irr = results["ways"]["cash_irr"] if lead == "cash" else None  # under a contract the client invests nothing
    return {
        "name": study.name,
        "place": study.site.name,
        "kind": kind_of(study),
        "currency": study.finance.currency,
        "array_kwp": results["sizes"]["array_kwp"],
        "delivered": results["energy"]["year"]["water_m3" if study.has_pump else "delivered_kwh"],
        "is_net_of_battery": study.battery_may_import,
        "npv": npv if study.has_return else None,
        "irr": irr,
    }


def evaluated_headline(study: Study) -> dict[str, Any]:
    return headline(study, evaluate(study).to_dict())


def create(request: HttpRequest, study: Study, event: str, alternative_to: Project | None = None) -> Project:
    """An alternative has the same owner and members as the project that it branches from, and follows it."""
    fields = ownership(request) | evaluated_headline(study)
    if alternative_to:
        fields |= {"family": alternative_to.family, "owner": alternative_to.owner}
        fields |= {"original": alternative_to, "followed": alternative_to.document}
    document = editable(study, series.digests(study))
    with transaction.atomic():
        project = Project.objects.create(document=document, **fields)
        series.add_all(project, study)
        project.revisions.create(document=document, author=request.user.get_username(), event=event)
        for member in alternative_to.members.all() if alternative_to else ():
            project.members.create(user_id=member.user_id, role=member.role)
    return project


def latest(project: Project, among: QuerySet[Project] | None = None) -> Project:
    try:
        return (Project.objects.all() if among is None else among).get(id=project.id)
    except Project.DoesNotExist:
        raise Refusal(_("There is no such project, or it is not shared with you."), 404) from None


def locked(project: Project) -> Project:
    """The project as it is now, with other writers held off until the transaction ends. On SQLite that is everyone."""
    return latest(project, Project.objects.select_for_update())


def save(project: Project, document: Document, values: dict[str, Any], author: str, event: str = "") -> bool:
    """Store the next version, with these values of the other fields. It must be called in a transaction.

    False, with nothing written, if someone has saved since `project` was read.
    """
    values = values | {"document": document, "version": project.version + 1, "updated": timezone.now()}
    changed = {name: value for name, value in values.items() if value != getattr(project, name)}
    if not Project.objects.filter(id=project.id, version=project.version).update(**changed):
        return False
    if document["series"] != project.document["series"]:
        series.keep(project, document["series"])
    if event or "document" in changed:
        _add_to_history(project, author, event)
    for name, value in changed.items():
        setattr(project, name, value)
    return True


def _add_to_history(project: Project, author: str, event: str) -> None:
    # The database copies what it has just stored, and need not parse and compress it again.
    document = Subquery(Project.objects.filter(id=project.id).values("document"))
    revisions = Revision.objects.filter(project=project)
    last = revisions.values("id", "event", "name", "author", "started").latest("id")
    if event and project.drafts:
        Revision.objects.filter(id=last["id"]).update(drafts=project.drafts)
    is_same_run = last["author"] == author and timezone.now() - last["started"] <= REVISION_SPAN
    if is_same_run and not (event or last["event"] or last["name"]):
        Revision.objects.filter(id=last["id"]).update(document=document)
    else:
        project.revisions.create(document=document, author=author, event=event)
