"""Deleting projects, and bringing them back."""

from uuid import UUID

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from pvproject.projects.access import of_other_browsers, project_for, take_in
from pvproject.projects.models import Role
from pvproject.projects.storage import store
from pvproject.sheets.edits.following import catch_up_family


@require_POST
def delete(request: HttpRequest, project_id: UUID) -> HttpResponse:
    project, _role = project_for(request, project_id, Role.OWNER)
    project.deleted = timezone.now()
    project.save(update_fields=["deleted"])
    messages.success(request, _("“{name}” is now under Deleted projects.").format(name=project))
    return redirect("home")


@require_POST
def undelete(request: HttpRequest, project_id: UUID) -> HttpResponse:
    project, _role = project_for(request, project_id, Role.OWNER, deleted=True)
    project.deleted = None
    project.save(update_fields=["deleted"])
    return redirect(project)


@require_POST
def purge(request: HttpRequest, project_id: UUID) -> HttpResponse:
    """Its history, uploads and links go with it. Its alternatives go on to follow what it followed, if anything."""
    project, _role = project_for(request, project_id, Role.OWNER, deleted=True)
    catch_up_family(project)
    with transaction.atomic():
        project = store.locked(project)
        project.alternatives.update(original=project.original_id, followed=project.followed)
        project.delete()
    return redirect("/?deleted")


@require_POST
def take_in_all(request: HttpRequest) -> HttpResponse:
    take_in(request, of_other_browsers(request))
    return redirect("home")
