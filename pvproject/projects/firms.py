"""Who belongs to which firm, and so whose letterhead and library they have."""

from typing import Any
from uuid import UUID

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext as _

from engine import Study
from pvproject.projects.access import is_at_own_computer
from pvproject.projects.models import Firm, FirmMember, FirmRole, LibraryItem, Project
from pvproject.projects.refusals import Refusal


def memberships(user_id: int | None) -> QuerySet[FirmMember]:
    """The present one first. Any others are firms of this user alone, put aside on joining another."""
    return FirmMember.objects.filter(user=user_id, role__gte=FirmRole.MEMBER).order_by("-id")


def membership(user_id: int | None) -> FirmMember | None:
    return memberships(user_id).select_related("firm").first() if user_id else None


def firm_of(project: Project) -> Firm | None:
    """Its owner's."""
    member = membership(project.owner_id)
    return member.firm if member else None


@transaction.atomic
def own_membership(user_id: int | None) -> FirmMember:
    """Someone who belongs to no firm becomes the owner of a new one."""
    user = User.objects.select_for_update().get(pk=user_id or 0)
    return membership(user.pk) or Firm.objects.create().members.create(user=user, role=FirmRole.OWNER)


def invitations(request: HttpRequest) -> QuerySet[FirmMember]:
    found = FirmMember.objects.filter(user=request.user.pk, role=FirmRole.INVITED).select_related("firm")
    return found if request.user.is_authenticated else found.none()


def has_library(request: HttpRequest) -> bool:
    return request.user.is_authenticated or is_at_own_computer(request)


def library_of(request: HttpRequest) -> QuerySet[LibraryItem]:
    """The caller's firm's or, with no account on a personal install, that computer's."""
    items = LibraryItem.objects.defer("document").order_by("name", "-saved")
    if member := membership(request.user.pk):
        return items.filter(firm=member.firm_id)
    return items.filter(firm=None) if not request.user.is_authenticated and has_library(request) else items.none()


def item_for(request: HttpRequest, item_id: UUID, *kinds: str) -> LibraryItem:
    """A stranger cannot tell it from one that does not exist."""
    if item := library_of(request).filter(id=item_id, kind__in=kinds).first():
        return item
    raise Refusal(_("Your library has no such entry."), 404)


def study_in(item: LibraryItem) -> Study:
    """It is stored as a study, so it passes through the same migrations."""
    try:
        return Study.from_dict(item.document)
    except ValueError:
        raise Refusal(_("“{name}” is damaged, or from a newer release.").format(name=item.name), 409) from None


def adopt_library(request: HttpRequest, user: User, **kwargs: Any) -> None:
    """What was saved with no account moves to the account, as projects do."""
    items = LibraryItem.objects.filter(firm=None)
    if is_at_own_computer(request) and items.exists():
        items.update(firm=own_membership(user.pk).firm, author=user)


def after_leaving(instance: FirmMember, origin: Any, using: str, **kwargs: Any) -> None:
    """However the member went, be it with their account."""
    if getattr(origin, "model", type(origin)) is not Firm:
        _keep_an_owner(Firm.objects.using(using).filter(id=instance.firm_id))


def after_closing_account(instance: User, using: str, **kwargs: Any) -> None:
    if not instance.is_active:
        _keep_an_owner(Firm.objects.using(using).filter(members__user=instance))


def _keep_an_owner(firms: QuerySet[Firm]) -> None:
    """The member of longest standing takes over. A firm with no members goes, with its library."""
    for firm in firms:
        members = firm.members.filter(role__gte=FirmRole.MEMBER)
        if not members.exists():
            firm.delete()
        elif heir := members.filter(user__is_active=True).order_by("-role", "id").first():
            members.filter(id=heir.id).update(role=FirmRole.OWNER)
