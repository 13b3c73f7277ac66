"""The one place that decides who may do what with a project."""

import secrets
from typing import Any
from uuid import UUID

from django.conf import settings
from django.contrib.auth.models import User
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext as _

from pvproject.projects.models import MEMBER_ROLES, Link, Member, Project, Role
from pvproject.projects.refusals import Refusal
from pvproject.projects.sessions import VISITOR_KEY, visitor_keys_held

LINKS = "links"
LOOPBACK = ("localhost", "127.0.0.1", "::1")


def project_for(request: HttpRequest, project_id: UUID, needs: Role, deleted: bool = False) -> tuple[Project, Role]:
    """The project and the caller's role in it. A stranger cannot tell it from one that does not exist."""
    project = Project.objects.filter(id=project_id, deleted__isnull=not deleted).first()
    role = _role(request, project) if project else None
    if project and role is None and project.owner_id is None and take_in_stranded(request):
        return project_for(request, project_id, needs, deleted)
    if project is None or role is None:
        if request.user.is_authenticated:
            raise Refusal(_("There is no such project, or it is not shared with you."), 404)
        if project_id.hex in request.session.get(LINKS, {}):
            raise Refusal(_("The link to this project has expired or been revoked. Ask for a new one."), 404)
        raise Refusal(_("You are signed out."), 401)
    if role == Role.SUMMARY < needs:
        raise Refusal(_("Your link shows the Summary only."), 403)
    if role < needs:
        raise Refusal(_("Your role in this project does not allow that."), 403)
    return project, role


def _role(request: HttpRequest, project: Project) -> Role | None:
    if project.owner_id is None:
        return Role.OWNER if project.visitor_key == request.session.get(VISITOR_KEY) else None
    if project.owner_id == request.user.pk:
        return Role.OWNER
    if project.deleted:
        return None
    if request.user.is_authenticated and (member := project.members.filter(user=request.user).first()):
        return Role(member.role)
    token = request.session.get(LINKS, {}).get(project.id.hex)
    link = token and Link.objects.live().filter(project=project, token=token).exclude(role__in=MEMBER_ROLES).first()
    return Role(link.role) if link else None


def editors_of(project: Project) -> set[int | str]:
    """Everyone who may edit it: the ids of accounts, or a visitor's key."""
    members = project.members.filter(role__gte=Role.EDITOR).values_list("user", flat=True)
    return {project.owner_id or project.visitor_key, *members}


def hold_link(request: HttpRequest, link: Link) -> None:
    """It is checked again at every request, so revoking it takes effect at once."""
    request.session[LINKS] = request.session.get(LINKS, {}) | {link.project_id.hex: link.token}


def ownership(request: HttpRequest) -> dict[str, Any]:
    """The fields that make a new project the caller's."""
    if request.user.is_authenticated:
        return {"owner": request.user}
    if not settings.SIGN_UP:
        raise Refusal(_("You are signed out."), 401)
    if VISITOR_KEY not in request.session:
        request.session[VISITOR_KEY] = secrets.token_urlsafe(24)
        request.session.save()  # first, so that no project is ever without a browser that can open it
    return {"visitor_key": request.session[VISITOR_KEY]}


def projects_of(request: HttpRequest, deleted: bool = False) -> QuerySet[Project]:
    projects = Project.objects.filter(deleted__isnull=not deleted)
    if not request.user.is_authenticated:
        return projects.filter(owner=None, visitor_key=request.session.get(VISITOR_KEY, "none"))
    shared = Member.objects.none() if deleted else Member.objects.filter(user=request.user)
    return projects.filter(Q(owner=request.user) | Q(id__in=shared.values("project")))


def adopt_visitor_projects(request: HttpRequest, user: User, **kwargs: Any) -> None:
    if key := request.session.pop(VISITOR_KEY, None):
        Project.objects.filter(owner=None, visitor_key=key).update(owner=user, visitor_key="")


def is_at_own_computer(request: HttpRequest) -> bool:
    """The install is one person's, and the caller sits at it and may use it."""
    is_local = request.META.get("REMOTE_ADDR") in LOOPBACK and "X-Forwarded-For" not in request.headers
    return settings.IS_PERSONAL and is_local and (settings.SIGN_UP or request.user.is_authenticated)


def of_other_browsers(request: HttpRequest) -> QuerySet[Project]:
    """On a personal install, the projects made with no account that the caller does not hold. Elsewhere, none."""
    if not is_at_own_computer(request):
        return Project.objects.none()
    return Project.objects.filter(owner=None).exclude(visitor_key=request.session.get(VISITOR_KEY, "none"))


def take_in(request: HttpRequest, projects: QuerySet[Project]) -> bool:
    return projects.exists() and bool(projects.update(**{"visitor_key": ""} | ownership(request)))


def take_in_stranded(request: HttpRequest) -> bool:
    """Gives the caller those that no browser can open any more. False if there were none."""
    others = of_other_browsers(request)
    return others.exists() and take_in(request, others.exclude(visitor_key__in=visitor_keys_held()))
