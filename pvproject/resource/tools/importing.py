"""The dialog that every import shares: a file or a paste, its preview, and the user's corrections."""

from collections.abc import Callable, Container
from functools import partial
from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django_htmx.http import trigger_client_event

from engine.readers import ReadError
from engine.study import clean_text
from pvproject.projects.forms import typed
from pvproject.projects.models import Role
from pvproject.projects.throttling.rate_limits import spend
from pvproject.resource.tools import kept_files
from pvproject.resource.tools.kept_files import KeptFile
from pvproject.resource.tools.previews import site_choices
from pvproject.sheets.edits.workspace import Workspace
from pvproject.sheets.tools import uploaded, why_unread

Preview = Callable[[Workspace, KeptFile, dict[str, str]], dict[str, Any]]


def _fields(form: QueryDict, prefix: str) -> dict[str, str]:
    return {name.removeprefix(prefix): typed(form, name) for name in form if name.startswith(prefix)}


def _with_roles(form: QueryDict, chosen: dict[str, str]) -> dict[str, str]:
    """The form gives each column's role, and a reader takes each role's columns."""
    roles, shown, chosen = _fields(form, "role-"), _fields(form, "shown-role-"), dict(chosen)
    moved = [key for key, role in roles.items() if role != shown.get(key, "")]
    for role in {each.get(key, "") for key in moved for each in (roles, shown)} - {""}:
        keys = [key for key in roles if roles[key] == role]
        if role not in form.getlist("shared"):  # the column that was just given it takes it from the other
            keys = [key for key in keys if key in moved] or keys
        chosen[f"{role}_column"] = "+".join(keys) or "none"
    for key in moved:
        chosen.pop(f"unit_{key}", None)
    return chosen


def corrections(form: QueryDict) -> dict[str, str]:
    """Only what the user changed: the unit that was guessed for one column must not stick to another."""
    sent = _fields(form, "choice-")
    changed = {name: value for name, value in sent.items() if value and value != form.get(f"guess-{name}")}
    is_another_part = "part" in changed and changed["part"] != form.get("shown-part", changed["part"])
    return {"part": changed["part"]} if is_another_part else _with_roles(form, changed)


def _file(request: HttpRequest, project_id: UUID) -> KeptFile | None:
    """None if the browser only named a file that is not kept here."""
    if digest := request.POST.get("kept"):
        return kept_files.find(project_id, digest)
    file = request.FILES.get("file")
    return kept_files.keep(project_id, clean_text(file.name or "") if file else "", uploaded(request))


def import_dialog(kind: str) -> Callable[[Preview], Callable[..., HttpResponse]]:
    """Turns the function that reads and previews one kind of file into the view of that kind's dialog."""
    return lambda preview: partial(_dialog, kind=kind, preview=preview)


def _dialog(request: HttpRequest, project_id: UUID, kind: str, preview: Preview) -> HttpResponse:
    space = Workspace.open(request, project_id, Role.EDITOR)
    if request.method != "POST":
        return render(request, "resource/import.html", {"kind": kind})
    spend(request, "upload")
    chosen, known = corrections(request.POST), site_choices(space.study())
    try:
        kept = _file(request, project_id)
    except ReadError as error:
        return render(request, "resource/preview.html", why_unread(error))
    if kept is None:
        reply = render(request, "resource/preview.html", {"settled": chosen, "is_waiting": True})
        return trigger_client_event(reply, "resend", after="swap")
    outcome = outcome_of(lambda: preview(space, kept, chosen | known))
    return preview_page(request, outcome | {"kept": kept.digest}, chosen, known)


def preview_page(
    request: HttpRequest, outcome: dict[str, Any], chosen: dict[str, str], known: Container[str] = ()
) -> HttpResponse:
    """`known` names the choices that the study settles, which are not offered."""
    grid = outcome.get("grid")
    options = [each for each in outcome["options"] if each.name not in known and not (grid and each.is_in_grid)]
    # A reader asks one question at a time, so earlier answers must travel with the form.
    asked = {option.name for option in options}
    asked |= {f"unit_{column.key}" for column in (grid.columns if grid else []) if column.units}
    settled = {name: value for name, value in chosen.items() if name not in asked}
    form = {"options": options, "chosen": chosen, "settled": settled}
    return render(request, "resource/preview.html", outcome | form)


def outcome_of(preview: Callable[[], dict[str, Any]]) -> dict[str, Any]:
    try:
        return preview()
    except ReadError as error:
        return why_unread(error)
