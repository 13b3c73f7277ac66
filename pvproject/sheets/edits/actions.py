"""What can be done to a study as a whole."""

from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from pvproject.languages import stored
from pvproject.projects.forms import typed
from pvproject.projects.models import Role
from pvproject.projects.storage import store
from pvproject.projects.throttling.rate_limits import spend
from pvproject.sheets.declaring.operations import Operation
from pvproject.sheets.edits.handover import unsigned, warn_of_drafts_left_behind
from pvproject.sheets.edits.workspace import Workspace


@require_POST
def rename(request: HttpRequest, project_id: UUID) -> HttpResponse:
    space = Workspace.open(request, project_id, Role.EDITOR)
    space.apply([Operation(op="type", key="name", text=typed(request.POST, "name"))])
    return redirect("home")


@require_POST
def duplicate(request: HttpRequest, project_id: UUID) -> HttpResponse:
    """Of what the caller sees, so a viewer's copy keeps their what-if changes. It is for another client."""
    space = Workspace.open(request, project_id)
    spend(request, "create")
    name = (stored("{name} (copy of a what-if)") if space.what_if else stored("{name} (copy)")).format(
        name=space.project.name[:175]
    )
    study = space.study().with_inputs(
        {"name": name, "report.client": "", "report.reference": "", "report.revision": ""}
    )
    if not space.can_edit:
        study = unsigned(study)
    warn_of_drafts_left_behind(space)
    return redirect(
        store.create(request, study, stored("Copied from “{name}”").format(name=space.project.name or space.project))
    )


@require_POST
def forget_what_if(request: HttpRequest, project_id: UUID) -> HttpResponse:
    space = Workspace.open(request, project_id)
    request.session.pop(space.what_if_key, None)
    return redirect(space.project)


def redirect_back(space: Workspace) -> HttpResponse:
    """To the page that the form names in `back`, if that is one of this project's."""
    back = space.request.POST.get("back", "")
    return redirect(back if back.startswith(space.project.get_absolute_url()) else space.project)
