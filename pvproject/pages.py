"""Pages that belong to no project: the manual, the number format and the health check."""

import re
from typing import Any

import markdown
from django.conf import settings
from django.db import DatabaseError
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.safestring import mark_safe
from django.views.decorators.http import require_POST, require_safe

from pvproject.environment import ASSETS
from pvproject.number_format import COOKIE, NumberFormat
from pvproject.projects.models import Project

DOCS = ASSETS / "docs"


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


@require_safe
def manual(request: HttpRequest, page: str = "index") -> HttpResponse:
    path = DOCS / f"{page}.md"
    if not path.is_file():
        raise Http404
    source = re.sub(r"\]\(([\w-]+)\.md", r"](/help/\1/", path.read_text(encoding="utf-8"))
    source = re.sub(r"\]\(([\w-]+\.png)", r"](/help/\1", source)
    body = markdown.markdown(source, extensions=["tables", "fenced_code", "toc"])
    # Wide tables and examples scroll, so the keyboard must be able to reach them.
    body = re.sub(r"<(pre|table)>", r'<\1 tabindex="0">', body)
    return render(request, "manual.html", {"title": source.partition("\n")[0].lstrip("# "), "body": mark_safe(body)})


@require_safe
def manual_picture(request: HttpRequest, name: str) -> HttpResponseBase:
    if not (path := DOCS / f"{name}.png").is_file():
        raise Http404
    return FileResponse(path.open("rb"))


@require_POST
def choose_number_format(request: HttpRequest) -> HttpResponse:
    back = request.POST.get("next", "")
    response = redirect(back if back[:1] == "/" and url_has_allowed_host_and_scheme(back, None) else "home")
    choice = "comma" if request.POST.get("decimal") == "comma" else "point"
    response.set_cookie(COOKIE, choice, max_age=365 * 86_400, samesite="Lax", secure=settings.SESSION_COOKIE_SECURE)
    return response
