"""Members, invitations and clients' links."""

from datetime import date, datetime, time, timedelta
from urllib.parse import urlsplit
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Max
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from pvproject.projects.access import LOOPBACK, hold_link, project_for
from pvproject.projects.forms import typed
from pvproject.projects.models import MEMBER_ROLES, Link, Project, Role
from pvproject.projects.refusals import Refusal
from pvproject.projects.searching import user_called
from pvproject.projects.storage import store
from pvproject.projects.throttling.rate_limits import spend
from pvproject.sheets.edits.following import catch_up_family

INVITATION_LIFE = timedelta(days=14)


@require_safe
def share(request: HttpRequest, project_id: UUID) -> HttpResponse:
    project, role = project_for(request, project_id, Role.VIEWER)
    context = {
        "project": project,
        "is_owner": role == Role.OWNER,
        "members": project.members.select_related("user").order_by("user__username"),
        "links": project.links.order_by("id") if role == Role.OWNER else [],
        "shows_everything": Role.LINK,
        "roles": [(each.value, each.label) for each in MEMBER_ROLES],
        "site": request.build_absolute_uri("/").rstrip("/"),
        "is_local": urlsplit(request.build_absolute_uri("/")).hostname in LOOPBACK,
        "now": timezone.now(),
    }
    return render(request, "team/share.html", context)


def _owned(request: HttpRequest, project_id: UUID) -> Project:
    """The project, locked for a change to its sharing. It may have been handed over since the access check."""
    project = store.locked(project_for(request, project_id, Role.OWNER)[0])
    if project.owner_id is None or project.owner_id != request.user.pk:
        raise Refusal(_("Only an owner with an account can share a project."), 403)
    spend(request, "share")
    return project


def _role(request: HttpRequest) -> Role:
    return Role.EDITOR if request.POST.get("role") == str(Role.EDITOR.value) else Role.VIEWER


@require_POST
def set_member(request: HttpRequest, project_id: UUID) -> HttpResponse:
    """Adds a colleague, changes their role, removes them, or hands the project over."""
    catch_up_family(project_for(request, project_id, Role.OWNER)[0])
    _set_member(request, project_id)
    return redirect("share", project_id)


@transaction.atomic
def _set_member(request: HttpRequest, project_id: UUID) -> None:
    project, name, action = _owned(request, project_id), typed(request.POST, "username"), request.POST.get("action")
    user = user_called(name)
    if user is None or user.pk == project.owner_id:
        messages.error(
            request, _("No other user is called “{name}”. Send an invitation link instead.").format(name=name)
        )
    elif action == "remove":
        if _remove(project, user.pk):
            words = _("The links from when {name} owned the project are revoked. Send your clients new ones.")
            messages.warning(request, words.format(name=user.username))
    elif action == "hand_over" and project.members.filter(user=user).exists():
        _hand_over(project, user)
    else:
        if project.members.filter(user=user, role__gt=_role(request)).exists():
            _bar_from_invitations(project, user.pk)
        project.members.update_or_create(user=user, defaults={"role": _role(request)})


def _hand_over(project: Project, user: User) -> None:
    """Invitations go with their maker's right to invite. Clients' links last while that maker is a member."""
    project.links.filter(role__in=MEMBER_ROLES).delete()
    last_link = project.links.aggregate(last=Max("id", default=0))["last"]
    project.members.filter(user=user).update(user=project.owner, role=Role.EDITOR, last_link_known=last_link)
    project.owner = user
    project.save(update_fields=["owner"])


def _remove(project: Project, user_id: int | None) -> bool:
    """True if clients' links went too, because a former owner could come back in by them."""
    member = project.members.filter(user=user_id).first()
    if member is None:
        return False
    member.delete()
    _bar_from_invitations(project, member.user_id)
    return bool(project.links.filter(id__lte=member.last_link_known).delete()[0])


def _bar_from_invitations(project: Project, user_id: int) -> None:
    for invitation in project.links.filter(role__in=MEMBER_ROLES):
        invitation.barred.append(user_id)
        invitation.save(update_fields=["barred"])


@require_POST
def leave(request: HttpRequest, project_id: UUID) -> HttpResponse:
    project, _role = project_for(request, project_id, Role.VIEWER)
    catch_up_family(project)
    with transaction.atomic():
        _remove(store.locked(project), request.user.pk)
    return redirect("home")


@require_POST
@transaction.atomic
def set_link(request: HttpRequest, project_id: UUID) -> HttpResponse:
    """Makes an invitation or a client's link, or revokes one."""
    project, until = _owned(request, project_id), typed(request.POST, "until")
    if "revoke" in request.POST:
        project.links.filter(token=typed(request.POST, "revoke")).delete()
    elif "role" in request.POST:
        project.links.create(role=_role(request), expires=timezone.now() + INVITATION_LIFE)
    else:
        role = Role.LINK if request.POST.get("shows") == "everything" else Role.SUMMARY
        project.links.create(role=role, expires=_end_of(until) if until else None)
    return redirect("share", project.id)


def _end_of(text: str) -> datetime:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        day = date.min
    if not timezone.localdate() <= day < date(2200, 1, 1):
        raise Refusal(_("The last day must be a date, and not in the past."))
    return timezone.make_aware(datetime.combine(day, time.max))


def follow_link(request: HttpRequest, token: str) -> HttpResponse:
    """The secret leaves the address at once, so it stays out of the history of pages and out of referrers."""
    link = Link.objects.live().filter(token=token, project__deleted=None).select_related("project").first()
    if link is None or request.user.pk in link.barred:
        raise Refusal(_("This link has expired, been used or been revoked. Ask for a new one."), 404)
    if not link.is_invitation:
        hold_link(request, link)
    elif not request.user.is_authenticated:
        raise Refusal(_("You are signed out."), 401)
    elif request.method != "POST":
        # A mail scanner that opens the link must not use it up.
        return render(request, "team/invitation.html", {"link": link})
    else:
        catch_up_family(link.project)
        _accept(link, request.user)
    response = redirect(link.project) if link.is_invitation else redirect("summary", link.project_id)
    response["Referrer-Policy"] = "no-referrer"
    return response


@transaction.atomic
def _accept(link: Link, user: User) -> None:
    if link.project.owner_id == user.pk:
        return
    if not Link.objects.filter(id=link.id).delete()[0]:
        raise Refusal(_("This invitation has just been used."), 404)
    link.project.members.get_or_create(user=user, defaults={"role": link.role})
    link.project.members.filter(user=user, role__lt=link.role).update(role=link.role)
