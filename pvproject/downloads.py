"""A file for the browser to save."""

import re

from django.http import HttpResponse
from django.utils.http import content_disposition_header

TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "json": "application/json",
    "csv": "text/csv; charset=utf-8",
}


def download(content: bytes | str, name: str, extension: str) -> HttpResponse:
    """Named in any script, without what a file system or a header would misread."""
    printable = "".join(char if char.isprintable() else " " for char in name)
    stem = " ".join(re.sub(r'[\\/:*?"<>|]', " ", printable).split()).encode()[:150].decode(errors="ignore").strip(". ")
    disposition = content_disposition_header(True, f"{stem or 'project'}.{extension}")
    return HttpResponse(content, content_type=TYPES[extension], headers={"Content-Disposition": disposition})
