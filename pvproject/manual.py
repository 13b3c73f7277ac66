"""The pages of docs/, inside the app."""

import re

import markdown
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils.safestring import mark_safe
from django.views.decorators.http import require_safe

from pvproject.environment import ASSETS

DOCS = ASSETS / "docs"


@require_safe
def show(request: HttpRequest, page: str = "index") -> HttpResponse:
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
def picture(request: HttpRequest, name: str) -> HttpResponseBase:
    path = DOCS / f"{name}.png"
    if not path.is_file():
        raise Http404
    return FileResponse(path.open("rb"))
