"""What belongs to no project: every page's context, the number format and the health check."""

import shutil
from datetime import date, timedelta
from typing import Any

from django.conf import settings
from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST, require_safe

from pvproject.languages.catalogues import language, language_names
from pvproject.number_format import CHOICES, COOKIE, NumberFormat
from pvproject.projects.models import Project
from pvproject.projects.refusals import DiskFull, refusal_for
from pvproject.projects.sessions import RENEWED_AFTER
from pvproject.projects.storage.database import sqlite_file
from pvproject.projects.throttling.rate_limits import count_one

LEAST_FREE_BYTES = 10_000_000


def site_context(request: HttpRequest) -> dict[str, Any]:
    return {
        "numbers": NumberFormat.of(request),
        "language": language(),
        "language_names": language_names(),
        "today": timezone.localdate(),
        "has_lookups": settings.LOOKUPS,
        "has_mail": bool(settings.EMAIL_HOST),
        "is_open": settings.SIGN_UP,
        "is_personal": settings.IS_PERSONAL,
        "kept_until": _kept_until(request),
    }


def _kept_until(request: HttpRequest) -> date | None:
    """The last whole day on which a visitor is sure to find their projects, if they ever go."""
    if not settings.VISITORS_EXPIRE or request.user.is_authenticated:
        return None
    return timezone.localdate() + timedelta(seconds=settings.SESSION_COOKIE_AGE, days=-1) - RENEWED_AFTER


@require_safe
def health(request: HttpRequest) -> HttpResponse:
    trouble = _trouble()
    return HttpResponse(trouble or "ok", status=503 if trouble else 200, content_type="text/plain")


def _trouble() -> str:
    """It writes as well as reads. A small write can still fit in SQLite's log when an edit would not."""
    try:
        Project.objects.exists()
        count_one("health")
    except DatabaseError as error:
        return "disk full" if isinstance(refusal_for(error), DiskFull) else "no database"
    file = sqlite_file()
    return "disk full" if file and shutil.disk_usage(file.parent).free < LEAST_FREE_BYTES else ""


@require_POST
def choose_number_format(request: HttpRequest) -> HttpResponse:
    back = request.POST.get("next", "")
    response = redirect(back if back[:1] == "/" and url_has_allowed_host_and_scheme(back, None) else "home")
    choice = next((name for name in CHOICES if name == request.POST.get("decimal")), "point")
    response.set_cookie(COOKIE, choice, max_age=365 * 86_400, samesite="Lax", secure=settings.SESSION_COOKIE_SECURE)
    return response
