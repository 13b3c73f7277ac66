"""Inviting someone to a firm, joining it and leaving it."""

from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from pvproject.projects.firms import invitations, membership, memberships, own_membership
from pvproject.projects.forms import typed
from pvproject.projects.models import Firm, FirmMember, FirmRole
from pvproject.projects.refusals import Refusal
from pvproject.projects.searching import user_called
from pvproject.projects.throttling.rate_limits import spend


def _locked_membership(request: HttpRequest) -> FirmMember | None:
    """The caller's membership, with every other change to the firm's members held off until the transaction ends."""
    list(Firm.objects.filter(id__in=memberships(request.user.pk).values("firm")).select_for_update().only("id"))
    return membership(request.user.pk)


def _colleagues(member: FirmMember) -> QuerySet[FirmMember]:
    return member.firm.members.filter(role__gte=FirmRole.MEMBER).exclude(id=member.id)


def _refuse_if_last_owner(member: FirmMember) -> None:
    if member.is_owner and not _colleagues(member).filter(role=FirmRole.OWNER, user__is_active=True).exists():
        raise Refusal(_("You are the firm's last owner. First make a colleague an owner."), 409)


@login_required
@require_POST
@transaction.atomic
def set_member(request: HttpRequest) -> HttpResponse:
    """Invites someone, changes a member's role, or removes a member or an invitation."""
    caller, name = _locked_membership(request) or own_membership(request.user.pk), typed(request.POST, "username")
    if not caller.is_owner:
        raise Refusal(_("Only an owner of the firm can do that."), 403)
    spend(request, "share")
    action, members = request.POST.get("action"), caller.firm.members
    member = members.filter(user__username=name).first()
    if action not in ("remove", "make_owner", "make_member"):
        if user := user_called(name):
            members.get_or_create(user=user, defaults={"role": FirmRole.INVITED})
        else:
            messages.error(request, _("No user is called “{name}”. They must sign up first.").format(name=name))
    elif member:
        if member == caller and action != "make_owner":
            _refuse_if_last_owner(caller)
        if action == "remove":
            member.delete()
        elif member.role != FirmRole.INVITED:  # only they can accept
            members.filter(id=member.id).update(role=FirmRole.OWNER if action == "make_owner" else FirmRole.MEMBER)
    return redirect("firm")


@login_required
@require_POST
@transaction.atomic
def answer_invitation(request: HttpRequest, firm_id: UUID) -> HttpResponse:
    """A firm of the caller's alone is put aside, and comes back when they leave."""
    own, firm = _locked_membership(request), Firm.objects.select_for_update().filter(id=firm_id).first()
    invitation = invitations(request).filter(firm=firm_id).first()
    if firm is None or invitation is None:
        raise Refusal(_("This invitation has been used or withdrawn."), 404)
    invitation.delete()
    if "join" in request.POST:
        if own and _colleagues(own).exists():
            raise Refusal(_("You can belong to one firm at a time. First leave your present one."), 409)
        if own:
            own.firm.members.filter(role=FirmRole.INVITED).delete()
        if own and "bring_library" in request.POST:
            own.firm.library.update(firm=firm)
        # A new row, since the latest membership is the present one.
        firm.members.create(user=invitation.user, role=FirmRole.MEMBER)
    return redirect("firm")


@login_required
@require_POST
@transaction.atomic
def leave(request: HttpRequest) -> HttpResponse:
    """The library stays with the firm, and projects with their owners. A firm goes with its last member."""
    if member := _locked_membership(request):
        if _colleagues(member).exists():
            _refuse_if_last_owner(member)
        elif "close" not in request.POST:  # the last colleague may have left since the page was drawn
            raise Refusal(_("You are the firm's last member, so leaving would delete its library."), 409)
        member.delete()
    return redirect("firm")
