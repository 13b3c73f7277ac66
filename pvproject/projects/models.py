import secrets
import uuid
from typing import Any

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from pvproject.languages.retelling import retold


class Role(models.IntegerChoices):
    SUMMARY = 0, _("Holder of a link to the Summary")
    LINK = 1, _("Holder of a link to everything")
    VIEWER = 2, _("Viewer")
    EDITOR = 3, _("Editor")
    OWNER = 4, _("Owner")


MEMBER_ROLES = (Role.EDITOR, Role.VIEWER)


class Kind(models.TextChoices):
    ON_GRID = "on_grid", _("On-grid")
    STAND_ALONE = "stand_alone", _("Stand-alone")
    HYBRID = "hybrid", _("PV-genset hybrid")
    PUMPING = "pumping", _("Water pumping")


class Project(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="projects")
    # Until its maker signs up, a project belongs to the browser session that holds this key.
    visitor_key = models.CharField(max_length=64, blank=True, db_index=True)
    family = models.UUIDField(default=uuid.uuid4, db_index=True)  # shared with its alternatives
    document = models.JSONField()
    # Of an alternative: what it follows, and that one's document as last followed. Cells that differ from it are the
    # alternative's own, and so are the `pinned` ones, in which the original has since come to hold the same value.
    original = models.ForeignKey("self", models.SET_NULL, null=True, related_name="alternatives")
    followed = models.JSONField(default=dict)
    pinned = models.JSONField(default=list)
    # {key: {text, message}}: what was typed but could not be used.
    drafts = models.JSONField(default=dict)
    # {key: [version, browser tab, user name, serial]}: each cell's last change, to notice two people on one cell.
    touched = models.JSONField(default=dict)
    version = models.PositiveIntegerField(default=0)
    updated = models.DateTimeField(default=timezone.now)
    deleted = models.DateTimeField(null=True)

    # Copied from the study and its results at each save, so that a list needs no evaluation.
    name = models.CharField(max_length=200)
    place = models.CharField(max_length=200)
    kind = models.CharField(max_length=16, choices=Kind)
    currency = models.CharField(max_length=8)
    array_kwp = models.FloatField()
    delivered = models.FloatField(null=True)  # a year, in kWh or a pump's m³; none until an upgrade works it out
    is_net_of_battery = models.BooleanField(default=False)  # that figure, of the losses on energy from the grid too
    npv = models.FloatField(null=True)  # none for a study that has costs only, or lacks a price or its demand
    irr = models.FloatField(null=True)

    def __str__(self) -> str:
        return retold(self.name) or str(_("Untitled project"))

    def get_absolute_url(self) -> str:
        return reverse("project", args=[self.id])


class Revision(models.Model):
    """The document after one person's run of edits."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="revisions")
    author = models.CharField(max_length=150, blank=True)
    started = models.DateTimeField(default=timezone.now)
    document = models.JSONField()
    drafts = models.JSONField(default=dict)  # the project's, when a restore or another event ended this revision
    event = models.CharField(max_length=300, blank=True)  # empty for plain edits
    name = models.CharField(max_length=200, blank=True)


class Member(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="members")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE)
    role = models.PositiveSmallIntegerField(choices=Role)
    # A former owner knows the address of every link up to this one.
    last_link_known = models.BigIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "user"], name="one_role_each")]


def new_token() -> str:
    return secrets.token_urlsafe(24)


class LinkQuerySet(models.QuerySet["Link"]):
    def live(self) -> "LinkQuerySet":
        return self.exclude(expires__lt=timezone.now()).exclude(project__owner__is_active=False)


class Link(models.Model):
    """A client's read-only link or, with a member's role, an invitation for one use."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="links")
    token = models.CharField(max_length=32, unique=True, default=new_token)
    role = models.PositiveSmallIntegerField(choices=Role)
    expires = models.DateTimeField(null=True)
    # The ids of users who have lost a role since this invitation was made, and may still hold it.
    barred = models.JSONField(default=list)

    objects = LinkQuerySet.as_manager()

    @property
    def is_invitation(self) -> bool:
        return self.role in MEMBER_ROLES


class RevokedLink(models.Model):
    """A link that was revoked or used up, so that restoring a backup does not bring it back."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="revoked_links")
    token = models.CharField(max_length=32, primary_key=True)


def remember_revoked(instance: Link, origin: Any, using: str, **kwargs: Any) -> None:
    """Unless the link goes because its project does."""
    if isinstance(origin, Link | LinkQuerySet):
        RevokedLink.objects.using(using).get_or_create(token=instance.token, project_id=instance.project_id)


class ShownAlternative(models.Model):
    """An alternative whose key figures the owner shows on a project's Summary."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="shown_alternatives")
    alternative = models.ForeignKey(Project, models.CASCADE, related_name="shown_beside")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "alternative"], name="alternative_shown_once")]


class Firm(models.Model):
    """Its letterhead heads the Summary and report of every project that one of its members owns."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    name = models.CharField(max_length=200, blank=True)
    contact = models.TextField(blank=True)
    logo = models.BinaryField(default=b"")  # a PNG of our own making, or empty

    @property
    def owners(self) -> list[str]:
        return list(self.members.filter(role=FirmRole.OWNER).values_list("user__username", flat=True))


class FirmRole(models.IntegerChoices):
    INVITED = 0, _("Invited")
    MEMBER = 1, _("Member")
    OWNER = 2, _("Owner")


class FirmMember(models.Model):
    firm = models.ForeignKey(Firm, models.CASCADE, related_name="members")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE)
    role = models.PositiveSmallIntegerField(choices=FirmRole)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["firm", "user"], name="one_role_in_a_firm")]

    @property
    def is_owner(self) -> bool:
        return self.role == FirmRole.OWNER


class ItemKind(models.TextChoices):
    TEMPLATE = "template", _("Template")
    TARIFF = "tariff", _("Tariff")
    PRICE_LIST = "price_list", _("Price list")


class LibraryItem(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    # With no firm, it was saved with no account on a personal install, and belongs to that computer.
    firm = models.ForeignKey(Firm, models.CASCADE, null=True, related_name="library")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True)
    kind = models.CharField(max_length=16, choices=ItemKind)
    name = models.CharField(max_length=200)
    job = models.CharField(max_length=32)  # of the first page, whose questions a template asks
    currency = models.CharField(max_length=8)
    saved = models.DateTimeField(default=timezone.now)
    document = models.JSONField()  # a study file, with only what `reuse.py` takes


class AppliedWorkbook(models.Model):
    """What a workbook held when it was last applied, so that its next upload can tell what has changed since."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="workbooks")
    export_id = models.CharField(max_length=32)
    document = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "export_id"], name="workbook_stored_once")]


class Upgrade(models.Model):
    """A project as an earlier release left it, kept until its owner has been told what has moved."""

    project = models.OneToOneField(Project, models.CASCADE, primary_key=True)
    document = models.JSONField()
    # The release that left it was the one that began these notices, and so had made the earlier corrections.
    had_first_corrections = models.BooleanField(default=False)
    old_npv = models.FloatField(null=True)
    new_npv = models.FloatField(null=True)
    effects = models.JSONField(null=True)  # {cause: its part in the difference}, once they have been worked out


class StoredSeries(models.Model):
    """A year of hourly weather or load, as compressed JSON."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="series")
    digest = models.CharField(max_length=32)
    data = models.BinaryField()
    added = models.DateTimeField(default=timezone.now)
    is_used = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "digest"], name="series_stored_once")]


class Usage(models.Model):
    """How often one user or address has done one costly thing in one hour."""

    key = models.CharField(max_length=120, primary_key=True)
    hour = models.PositiveIntegerField(db_index=True)
    count = models.PositiveIntegerField(default=0)
