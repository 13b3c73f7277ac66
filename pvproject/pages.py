"""What belongs to no project: every page's context, the number format and the health check."""

from typing import Any

from django.conf import settings
from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST, require_safe

from pvproject.number_format import COOKIE, NumberFormat
from pvproject.projects.models import Project


def site_context(request: HttpRequest) -> dict[str, Any]:
    return {
        "numbers": NumberFormat.of(request),
        "has_lookups": settings.LOOKUPS,
        "has_mail": bool(settings.EMAIL_HOST),
        "is_open": settings.SIGN_UP,
    }


@require_safe
def health(request: HttpRequest) -> HttpResponse:
    try:
        Project.objects.exists()
    except DatabaseError:
        return HttpResponse("no database", status=503, content_type="text/plain")
    return HttpResponse("ok", content_type="text/plain")


@require_POST
def choose_number_format(request: HttpRequest) -> HttpResponse:
    back = request.POST.get("next", "")
    response = redirect(back if back[:1] == "/" and url_has_allowed_host_and_scheme(back, None) else "home")
    choice = "comma" if request.POST.get("decimal") == "comma" else "point"
    response.set_cookie(COOKIE, choice, max_age=365 * 86_400, samesite="Lax", secure=settings.SESSION_COOKIE_SECURE)
    return response
