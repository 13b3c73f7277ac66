"""The firm, contact details and logo that head every Summary and report of a firm's members."""

import io
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from pvproject.images import PictureError, redrawn
from pvproject.projects.access import project_for
from pvproject.projects.firms import firm_of, invitations, membership, memberships, own_membership
from pvproject.projects.forms import typed
from pvproject.projects.models import Firm, FirmRole, Role
from pvproject.projects.refusals import Refusal
from pvproject.projects.throttling.rate_limits import spend

CONTACT_LENGTH = 500
MAX_LOGO_BYTES = 5_000_000
LOGO_SIZE = (720, 240)  # sharp on paper at the size that it is shown


@login_required
@require_http_methods(["GET", "POST"])
def details(request: HttpRequest) -> HttpResponse:
    if request.method == "GET":
        return _page(request)
    member = own_membership(request.user.pk)
    if not member.is_owner:
        raise Refusal(_("Only an owner of the firm can do that."), 403)
    firm = member.firm
    firm.name, firm.contact = typed(request.POST, "name"), typed(request.POST, "contact", CONTACT_LENGTH)
    try:
        if file := request.FILES.get("logo"):
            spend(request, "upload")
            firm.logo = logo_png(file.read(MAX_LOGO_BYTES + 1))
        elif "remove_logo" in request.POST:
            firm.logo = b""
    except PictureError as error:
        messages.error(request, _("{problem} Your other details are saved.").format(problem=error))
    else:
        messages.success(request, _("Saved. It heads the Summary and report of every project that a member owns."))
    firm.save()
    return redirect("firm")


def _page(request: HttpRequest) -> HttpResponse:
    member = membership(request.user.pk)
    members = list(member.firm.members.select_related("user").order_by("-role", "id")) if member else []
    context = {
        "firm": member.firm if member else None,
        "is_owner": member is None or member.is_owner,
        "members": members,
        "has_colleagues": sum(each.role != FirmRole.INVITED for each in members) > 1,
        "has_earlier_firm": memberships(request.user.pk).count() > 1,
        "invitations": invitations(request),
        "contact_length": CONTACT_LENGTH,
    }
    return render(request, "team/firm.html", context)


@login_required
@require_safe
def own_logo(request: HttpRequest) -> HttpResponse:
    member = membership(request.user.pk)
    return _logo(member.firm if member else None)


@require_safe
def project_logo(request: HttpRequest, project_id: UUID) -> HttpResponse:
    return _logo(firm_of(project_for(request, project_id, Role.SUMMARY)[0]))


def _logo(firm: Firm | None) -> HttpResponse:
    if firm is None or not firm.logo:
        raise Http404
    return HttpResponse(bytes(firm.logo), content_type="image/png")


def logo_png(data: bytes) -> bytes:
    """As it is kept. Raises PictureError."""
    redrawn(data, MAX_LOGO_BYTES, LOGO_SIZE).save(written := io.BytesIO(), "PNG")
    return written.getvalue()
