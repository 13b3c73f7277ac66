"""The pages of docs/, inside the app."""

import re
from pathlib import Path

import markdown
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils.safestring import mark_safe
from django.views.decorators.http import require_safe

from engine.data_folder import ENGLISH
from pvproject.environment import ASSETS
from pvproject.languages.catalogues import language

DOCS = ASSETS / "docs"
_ANCHOR = re.compile(r'<h\d id="[^"]*"')


@require_safe
def show(request: HttpRequest, page: str = "index") -> HttpResponse:
    written_in = language() if (DOCS / f"{page}.{language()}.md").is_file() else ENGLISH
    path = DOCS / (f"{page}.md" if written_in == ENGLISH else f"{page}.{written_in}.md")
    if not path.is_file():
        raise Http404
    title, body = _read(path)
    if written_in != ENGLISH:  # one link to a heading must serve readers of every language
        anchors = iter(_ANCHOR.findall(_read(DOCS / f"{page}.md")[1]))
        body = _ANCHOR.sub(lambda own: next(anchors, own[0]), body)
    return render(request, "manual.html", {"title": title, "body": mark_safe(body), "written_in": written_in})


def _read(path: Path) -> tuple[str, str]:
    """Its title, and its HTML."""
    source = re.sub(r"\]\(([\w-]+)\.md", r"](/help/\1/", path.read_text(encoding="utf-8"))
    source = re.sub(r"\]\(([\w-]+\.png)", r"](/help/\1", source)
    body = markdown.markdown(source, extensions=["tables", "fenced_code", "toc"])
    # Wide tables and examples scroll, so the keyboard must be able to reach them.
    return source.partition("\n")[0].lstrip("# "), re.sub(r"<(pre|table)>", r'<\1 tabindex="0">', body)


@require_safe
def picture(request: HttpRequest, name: str) -> HttpResponseBase:
    path = DOCS / f"{name}.png"
    if not path.is_file():
        raise Http404
    return FileResponse(path.open("rb"))
