"""The firm, contact details and logo that head every Summary and report of one account."""

from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from pvproject.images import PictureError
from pvproject.projects.access import project_for
from pvproject.projects.forms import typed
from pvproject.projects.models import Firm, Role, firm_of
from pvproject.projects.throttling.rate_limits import spend
from pvproject.team.logos import MAX_BYTES, logo_png

CONTACT_LENGTH = 500


@login_required
@require_http_methods(["GET", "POST"])
def details(request: HttpRequest) -> HttpResponse:
    firm = Firm.objects.filter(user=request.user.pk).first() or Firm(user_id=request.user.pk)
    if request.method == "GET":
        return render(request, "team/firm.html", {"firm": firm, "contact_length": CONTACT_LENGTH})
    firm.name, firm.contact = typed(request.POST, "name"), typed(request.POST, "contact", CONTACT_LENGTH)
    try:
        if file := request.FILES.get("logo"):
            spend(request, "upload")
            firm.logo = logo_png(file.read(MAX_BYTES + 1))
        elif "remove_logo" in request.POST:
            firm.logo = b""
    except PictureError as error:
        messages.error(request, _("{problem} Your other details are saved.").format(problem=error))
    else:
        messages.success(request, _("Saved. It heads the Summary and report of every project that you own."))
    firm.save()
    return redirect("firm")


@login_required
@require_safe
def own_logo(request: HttpRequest) -> HttpResponse:
    return _logo(Firm.objects.filter(user=request.user.pk).first())


@require_safe
def project_logo(request: HttpRequest, project_id: UUID) -> HttpResponse:
    return _logo(firm_of(project_for(request, project_id, Role.SUMMARY)[0]))


def _logo(firm: Firm | None) -> HttpResponse:
    if firm is None or not firm.logo:
        raise Http404
    return HttpResponse(bytes(firm.logo), content_type="image/png")
