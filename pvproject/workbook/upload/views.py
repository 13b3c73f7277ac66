"""Bringing a workbook or a study file in: first what it would change, then a new project or a new revision."""

import json
import zlib
from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django_htmx.http import HttpResponseClientRedirect

from engine import Study
from engine.readers import read_study, study_file_warnings
from engine.study import is_from_earlier_release
from pvproject.languages import stored
from pvproject.number_format import NumberFormat
from pvproject.phrases import say, say_error
from pvproject.projects.document import editable
from pvproject.projects.models import Role, Upgrade
from pvproject.projects.storage import series, store
from pvproject.projects.throttling.rate_limits import spend
from pvproject.sheets.declaring.wording import describe
from pvproject.sheets.edits.workspace import Workspace
from pvproject.sheets.tools import uploaded
from pvproject.workbook.upload.merging import Merge
from pvproject.workbook.upload.reading import Returned, read_workbook


def upload(request: HttpRequest, project_id: UUID | None = None) -> HttpResponse:
    space = Workspace.open(request, project_id, Role.EDITOR) if project_id else None
    if request.method != "POST":
        return render(request, "workbook/upload.html", {"project": space and space.project})
    spend(request, "upload")
    numbers, action = NumberFormat.of(request), request.POST.get("apply")
    try:
        found = _read(uploaded(request), numbers)
        if action == "new":
            spend(request, "create")
            project = store.create(request, found.changed, stored("Uploaded a file"))
            if is_from_earlier_release(found.exported):
                knew_snow = "snow" in found.exported.array.model_fields_set  # one of the first corrections
                Upgrade.objects.create(project=project, document=project.document, had_first_corrections=knew_snow)
            return HttpResponseClientRedirect(project.get_absolute_url())
        preview = _preview(space, found, numbers)
        if space and action in ("revision", "keeping"):
            if request.POST.get("shown", preview["shown"]) == preview["shown"]:
                _revise(space, found, keeps_earlier_uploads=action == "keeping")
                return HttpResponseClientRedirect(space.project.get_absolute_url())
            preview["is_overtaken"] = True
    except ValueError as error:
        return render(request, "workbook/changes.html", {"error": say_error(error, numbers)})
    return render(request, "workbook/changes.html", preview)


def _read(data: bytes, numbers: NumberFormat) -> Returned:
    if data.startswith(b"PK"):
        return read_workbook(data, numbers)
    study = read_study(data)
    return Returned(study, study, warnings=tuple(say(each, numbers) for each in study_file_warnings(data)))


def _preview(space: Workspace | None, found: Returned, numbers: NumberFormat) -> dict[str, Any]:
    before, after = space.study() if space else found.exported, found.changed
    preview: dict[str, Any] = {"is_revision": bool(space), "clashes": []}
    if space and found.origin == space.project.id.hex:
        merge = Merge(space.project, found, numbers)
        after = merge.study()
        kept = _differences(found.changed, after, numbers)
        preview |= {"clashes": merge.clashes(), "has_reversals": bool(merge.reversals), "kept": kept}
    elif space:
        preview["clashes"] = [_("This is not the project's own workbook, so a revision replaces the whole study.")]
    changes = _differences(before, after, numbers)
    # Comes back with the answer, so that nothing is applied but what was shown.
    shown = str(zlib.crc32(json.dumps([changes, preview["clashes"]]).encode()))
    return preview | {"study": after, "changes": changes, "shown": shown, "warnings": found.warnings}


def _differences(before: Study, after: Study, numbers: NumberFormat) -> list[list[str]]:
    return describe(*(editable(study, series.digests(study)) for study in (before, after)), numbers=numbers)


def _revise(space: Workspace, found: Returned, keeps_earlier_uploads: bool) -> None:
    if found.origin != space.project.id.hex:
        space.replace(lambda: found.changed, stored("Uploaded a file"))
        return
    space.replace(
        lambda: Merge(space.project, found, space.numbers).study(keeps_earlier_uploads),
        stored("Uploaded a file"),
        also=Merge(space.project, found, space.numbers).record,
    )
