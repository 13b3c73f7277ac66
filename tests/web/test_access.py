"""Every route of a project, as every kind of caller."""

import io
from types import SimpleNamespace

import pytest
from django.urls import get_resolver, reverse
from django.utils import timezone
from PIL import Image

from pvproject.projects.firms import own_membership
from pvproject.projects.models import Firm, FirmRole, LibraryItem, Link, Project, Role
from pvproject.urls import project_patterns
from tests.web.conftest import Person

SUMMARY, LINK, VIEWER, EDITOR, OWNER = Role.SUMMARY, Role.LINK, Role.VIEWER, Role.EDITOR, Role.OWNER
EDIT = {"ops": '[{"op": "type", "key": "array.power_kwp", "text": "7"}]'}
# name: the least role that may use it, its verbs, and what to send
ROUTES = {
    "project": (SUMMARY, "GET", {}),
    "sheet": (LINK, "GET", {}),
    "slow_blocks": (LINK, "GET", {}),
    "second_opinion": (LINK, "GET", {}),
    "edit": (LINK, "POST", EDIT),
    "forget_what_if": (LINK, "POST", {}),
    "duplicate": (LINK, "POST", {}),
    "workbook": (LINK, "GET", {}),
    "study_file": (LINK, "GET", {}),
    "convert": (LINK, "GET", {}),
    "ask_about_paste": (LINK, "POST", {"key": "loads.r1.name", "text": "Lamp\t2", "id": "a", "opening": "1"}),
    "import_prices": (EDITOR, "GET POST", {}),
    "import_tariff": (EDITOR, "GET POST", {}),
    "summary": (SUMMARY, "GET", {}),
    "project_logo": (SUMMARY, "GET", {}),
    "show_alternatives": (OWNER, "POST", {}),
    "report": (LINK, "GET", {}),
    "word_file": (LINK, "GET", {}),
    "photo": (LINK, "GET", {}),
    "set_photo": (EDITOR, "POST", {"remove": ""}),
    "hours": (LINK, "GET", {}),
    "hours_file": (LINK, "GET", {}),
    "years": (LINK, "POST", {}),
    "reserve": (LINK, "POST", {}),
    "tilt": (LINK, "POST", {}),
    "what_pays": (LINK, "POST", {}),
    "optimise": (LINK, "GET POST", {}),
    "resize": (LINK, "GET POST", {}),
    "price_map": (LINK, "GET", {}),
    "use_map_cell": (LINK, "POST", {}),
    "collect_work": (LINK, "POST", {}),
    "cancel_work": (SUMMARY, "POST", {}),
    "go_on": (SUMMARY, "POST", {}),
    "look_up_sites": (EDITOR, "POST", {}),
    "places": (LINK, "GET", {"town": "pune"}),
    "programme": (LINK, "GET", {}),
    "programme_workbook": (LINK, "GET", {}),
    "import_sites": (EDITOR, "GET POST", {}),
    "share": (VIEWER, "GET", {}),
    "leave": (VIEWER, "POST", {}),
    "history": (VIEWER, "GET", {}),
    "compare": (VIEWER, "GET", {}),
    "rename": (EDITOR, "POST", {"name": "Other"}),
    "move": (EDITOR, "POST", {"town": "pune"}),
    "look_up_climate": (EDITOR, "POST", {}),
    "lookup": (EDITOR, "POST", {}),
    "import_climate": (EDITOR, "GET POST", {}),
    "import_loads": (EDITOR, "GET POST", {}),
    "import_metered": (EDITOR, "GET POST", {}),
    "import_array": (EDITOR, "GET POST", {}),
    "import_pump": (EDITOR, "GET POST", {}),
    "import_skyline": (EDITOR, "GET POST", {}),
    "lookup_skyline": (EDITOR, "POST", {}),
    "upload": (EDITOR, "GET POST", {}),
    "name_version": (EDITOR, "POST", {"name": "First"}),
    "restore_version": (EDITOR, "POST", {}),
    "branch": (EDITOR, "POST", {}),
    "put_back": (EDITOR, "POST", {"key": "array.power_kwp"}),
    "stop_following": (EDITOR, "POST", {}),
    "project_library": (EDITOR, "GET", {}),
    "save_item": (EDITOR, "POST", {"kind": "template", "name": "Stations"}),
    "apply_item": (EDITOR, "GET POST", {}),
    "name_source": (EDITOR, "POST", {"price": "costs.initial.r3.unit_cost", "source": "A supplier"}),
    "corrections": (OWNER, "GET POST", {}),
    "set_member": (OWNER, "POST", {"username": "caller", "role": 3}),
    "set_link": (OWNER, "POST", {}),
    "delete": (OWNER, "POST", {}),
    "undelete": (OWNER, "POST", {}),
    "purge": (OWNER, "POST", {}),
}
# The rest of the address, and the answer where that names nothing.
ARGUMENTS = {
    **dict.fromkeys(("sheet", "edit", "slow_blocks"), ["energy"]),
    **dict.fromkeys(("cancel_work", "go_on"), ["programme"]),
    "use_map_cell": [0],
    "collect_work": ["none"],
}
ANSWERS = {"use_map_cell": (409,), "collect_work": (404,), "cancel_work": (204,)}
IN_THE_BIN = ("undelete", "purge")
CALLERS = {
    "owner": OWNER,
    "editor": EDITOR,
    "viewer": VIEWER,
    "link": LINK,
    "summary": SUMMARY,
    "revoked": None,
    "stranger": None,
    "anonymous": None,
}


def test_the_table_lists_every_route():
    assert {pattern.name for pattern in project_patterns} == ROUTES.keys() and len(project_patterns) == len(ROUTES)
    assert [str(each.pattern) for each in get_resolver().url_patterns if "project_id" in str(each.pattern)] == [
        "p/<uuid:project_id>/"
    ]


def caller_of(kind, project, ana, person):
    if kind in ("link", "summary", "revoked"):
        link, caller = project.links.create(role=SUMMARY if kind == "summary" else LINK), Person()
        caller.client.get(f"/s/{link.token}/")
        Link.objects.filter(id=link.id if kind == "revoked" else None).delete()
        return caller
    caller = ana if kind == "owner" else Person() if kind == "anonymous" else person("caller")
    if kind in ("editor", "viewer"):
        project.members.create(user=caller.user, role=CALLERS[kind])
    return caller


def snapshot(project):
    related = (project.revisions, project.links, project.series, Project.objects.filter(id=project.id))
    return [list(each.values()) for each in related]


@pytest.mark.parametrize("kind", CALLERS)
@pytest.mark.parametrize("name", ROUTES)
def test_route(name, kind, project, ana, person):
    route, role = SimpleNamespace(**dict(zip(("needs", "verbs", "data"), ROUTES[name], strict=True))), CALLERS[kind]
    caller = caller_of(kind, project, ana, person)
    logo = io.BytesIO()
    Image.new("RGB", (40, 20)).save(logo, "PNG")
    Firm.objects.create(logo=logo.getvalue()).members.create(user=ana.user, role=FirmRole.OWNER)
    Project.objects.update(deleted=timezone.now() if name in IN_THE_BIN else None)
    extra = [project.revisions.get().id] if "version" in name else ARGUMENTS.get(name, [])
    if name == "photo":
        ana.post(project, "photo/", photo=io.BytesIO(logo.getvalue()))
    if name == "apply_item":  # from the caller's own library
        firm = caller.user and own_membership(caller.user.pk).firm
        extra = [LibraryItem.objects.create(firm=firm, kind="price_list", document=project.document).id]
    before = snapshot(project)
    for verb in route.verbs.split():
        response = getattr(caller.client, verb.lower())(
            reverse(name, args=[project.id, *extra]), route.data, headers={"HX-Request": "true"}
        )
        if role is not None and role >= route.needs:
            assert response.status_code in ANSWERS.get(name, (200, 302))
        else:
            is_known = role is not None and name not in IN_THE_BIN
            assert response.status_code == (403 if is_known else 401 if kind == "anonymous" else 404)
            assert "Neuquén" not in response.text
    if role is None or role < max(route.needs, EDITOR):
        assert snapshot(project) == before
