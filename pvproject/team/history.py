"""Who changed what, named versions, and going back."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from engine import Study
from pvproject.languages import stored
from pvproject.number_format import NumberFormat
from pvproject.phrases import with_semicolons
from pvproject.projects.document import Document
from pvproject.projects.forms import typed
from pvproject.projects.models import Revision, Role
from pvproject.projects.storage import store
from pvproject.projects.throttling.time_limits import may_be_slow
from pvproject.sheets.declaring.wording import Wording, describe
from pvproject.sheets.edits.amounts import drafts_with_currency
from pvproject.sheets.edits.workspace import Workspace
from pvproject.sheets.rendering.differences import differences_of

PAGE_SIZE = 20
MOST_CHANGES = 200  # of one entry


@require_safe
@may_be_slow
def history(request: HttpRequest, project_id: UUID) -> HttpResponse:
    space = Workspace.open(request, project_id, Role.VIEWER)
    revisions = space.project.revisions.order_by("-id")
    wanted = revisions.exclude(name="") if "named" in request.GET else revisions
    page = Paginator(wanted, PAGE_SIZE).get_page(request.GET.get("page"))
    # With the one before the last on the page, to say what that last one changed.
    first = (page.number - 1) * PAGE_SIZE
    listed = list(wanted[first : first + PAGE_SIZE + 1])
    documents = [store.current_document(revision.document) for revision in listed]
    entries = [
        {
            "revision": revision,
            "event": _event(space, revision),
            "changes": describe(*documents[index : index + 2][::-1], numbers=space.numbers, most=MOST_CHANGES),
            "drafts": _labelled(revision.drafts, documents[index], space.numbers),
        }
        for index, revision in enumerate(listed[:PAGE_SIZE])
    ]
    context = {
        "space": space,
        "project": space.project,
        "page": page,
        "entries": entries,
        "latest": revisions.values_list("id", flat=True).first(),
    }
    return render(request, "team/history.html", context)


def _event(space: Workspace, revision: Revision) -> str:
    """The first entry may quote the name of the project that this came from, which is not for everyone."""
    is_private = "“" in revision.event and not space.project.revisions.filter(id__lt=revision.id).exists()
    if is_private and revision.author != space.author and differences_of(space) is None:
        return stored("Created the project")
    return revision.event


def _labelled(drafts: dict[str, Any], document: Document, numbers: NumberFormat) -> list[tuple[str, str]]:
    if not drafts:
        return []
    wording = Wording(Study.without_series(document), document, numbers)
    drafts = drafts_with_currency(drafts, wording.study.finance.currency, document)
    return [(wording.label(key), draft["text"]) for key, draft in drafts.items()]


@require_POST
def name_version(request: HttpRequest, project_id: UUID, revision_id: int) -> HttpResponse:
    space = Workspace.open(request, project_id, Role.EDITOR)
    space.project.revisions.filter(id=revision_id).update(name=typed(request.POST, "name"))
    return redirect("history", project_id)


@require_POST
def restore_version(request: HttpRequest, project_id: UUID, revision_id: int) -> HttpResponse:
    space = Workspace.open(request, project_id, Role.EDITOR)
    revision = get_object_or_404(space.project.revisions, id=revision_id)
    which = revision.name or f"{timezone.localtime(revision.started):%Y-%m-%d %H:%M}"
    own_before = _own_labels(space)
    event = stored("Restored the version “{name}”").format(name=which)
    if left := space.replace(lambda: store.study_of(space.project, revision.document), event, revision.drafts):
        labels = with_semicolons(label for label, _text in _labelled(left, space.document(), space.numbers))
        words = _("What was typed but not yet usable in {labels} is kept in the history, with the version before.")
        messages.warning(request, words.format(labels=labels))
    if gained := [label for label in _own_labels(space) if label not in own_before]:
        words = _("That version differs from the original in {labels}. Put them back to have them follow it again.")
        messages.warning(request, words.format(labels=with_semicolons(gained[:10])))
    return redirect(space.project)


def _own_labels(space: Workspace) -> list[str]:
    """Of the cells in which an alternative does not follow its original."""
    found = differences_of(space)
    return [texts[0] for _key, texts in found.rows] if found else []
