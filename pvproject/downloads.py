"""A file for the browser to save."""

import re

from django.http import HttpResponse
from django.utils.http import content_disposition_header

TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "json": "application/json",
    "csv": "text/csv; charset=utf-8",
}


def download(content: bytes | str, name: str, extension: str) -> HttpResponse:
    """Named in any script, without what a file system or a header would misread."""
    printable = "".join(char if char.isprintable() else " " for char in name)
    stem = _shortened(" ".join(re.sub(r'[\\/:*?"<>|]', " ", printable).split())).strip(". ")
    disposition = content_disposition_header(True, f"{stem or 'project'}.{extension}")
    return HttpResponse(content, content_type=TYPES[extension], headers={"Content-Disposition": disposition})


def _shortened(name: str) -> str:
    """In the middle, since its end may say that the file is a what-if or out of date."""
    data = name.encode()
    return name if len(data) <= 150 else f"{data[:107].decode(errors='ignore')}…{data[-40:].decode(errors='ignore')}"
