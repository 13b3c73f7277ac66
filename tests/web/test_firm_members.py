"""Who belongs to a firm, and what each may see and do."""

import pytest
from django.urls import reverse

from pvproject.projects.firms import firm_of, membership
from pvproject.projects.models import Firm, FirmMember, LibraryItem, Role
from pvproject.urls import urlpatterns
from tests.web.conftest import Person

SECRETS = ("Our stations", "Our prices", "Tel. 555")


@pytest.fixture
def firm(ana, project):
    ana.client.post("/firm/", {"name": "Sun & Co", "contact": "Tel. 555"})
    for kind, name in [("template", "Our stations"), ("price_list", "Our prices")]:
        ana.post(project, "library/save/", kind=kind, name=name)
    Firm.objects.update(logo=b"a picture")
    return Firm.objects.get()


def act(who, name, action="invite"):
    return who.client.post("/firm/member/", {"username": name, "action": action})


def join(owner, who, **answer):
    act(owner, who.user.username)
    return who.client.post(f"/firm/invitation/{membership(owner.user.pk).firm_id}/", {"join": "", **answer})


def names(who):
    return [item.name for item, _may_delete in who.client.get("/library/").context["items"]]


def caller_of(kind, ana, project, person):
    if kind in ("owner", "anonymous"):
        return ana if kind == "owner" else Person()
    caller = person("bo")
    if kind in ("member", "removed"):
        join(ana, caller)
    if kind in ("invited", "removed"):
        act(ana, "bo", "invite" if kind == "invited" else "remove")
    if kind == "rival":
        caller.client.post("/firm/", {"name": "Moon"})
    project.members.create(user=caller.user, role=Role.EDITOR)
    return caller


@pytest.mark.parametrize("kind", ["owner", "member", "invited", "removed", "rival", "stranger", "anonymous"])
def test_every_route_of_a_firm_for_every_role(kind, firm, ana, project, person):
    caller, is_inside = caller_of(kind, ana, project, person), kind in ("owner", "member")
    prices, template = LibraryItem.objects.order_by("kind")
    person("cy")
    tried = set()

    def ask(verb, route, *args, **data):
        tried.add(route)
        reply = getattr(caller.client, verb)(reverse(route, args=args), data)
        assert is_inside or not any(secret.encode() in reply.content for secret in SECRETS)
        return reply

    for name, args, secret in [
        ("home", [], 0),
        ("library", [], 1),
        ("firm", [], 2),
        ("project_library", [project.id], 1),
    ]:
        assert (SECRETS[secret] in ask("get", name, *args).text) == is_inside
    for name, args in [("own_logo", []), ("from_template", [template.id]), ("apply_item", [project.id, prices.id])]:
        assert (ask("get", name, *args).status_code == 200) == is_inside
    assert ask("post", "from_template", template.id).status_code == (400 if is_inside else 404)
    ask("post", "apply_item", project.id, prices.id, apply="", version=project.version)
    assert (project.revisions.count() == 2) == is_inside

    ask("post", "delete_item", template.id)
    ask("post", "firm", name="Renamed")
    ask("post", "set_firm_member", username="cy")
    firm.refresh_from_db()
    done = [firm.library.count() == 1, firm.name == "Renamed", firm.members.filter(user__username="cy").exists()]
    assert done == [kind == "owner"] * 3
    ask("post", "leave_firm")
    ask("post", "answer_invitation", firm.id, join="")
    assert firm.members.filter(user__username="bo", role__gt=0).exists() == (kind == "invited")
    assert firm.owners == ["ana"]
    assert tried >= {each.name for each in urlpatterns if str(each.pattern).startswith(("firm/", "library/"))}


def test_joining_puts_ones_own_firm_aside_until_one_leaves(firm, ana, project, person):
    bo = person("bo")
    own = bo.create(project.document)
    bo.client.post("/firm/", {"name": "Bo alone"})
    bo.post(own, "library/save/", kind="price_list", name="Private")
    act(ana, "bo")
    act(ana, "bo", "make_owner")
    assert firm_of(own).name == "Bo alone"
    join(ana, bo)
    bo.post(own, "library/save/", kind="price_list", name="Shared")
    assert firm_of(own) == firm and names(ana) == ["Our prices", "Our stations", "Shared"]
    assert bo.get(project, "sheet/summary/").status_code == 404
    bo.client.post("/firm/leave/")
    assert firm_of(own).name == "Bo alone" and names(bo) == ["Private"] and "Shared" in names(ana)
    join(ana, bo, bring_library="on")
    assert "Private" in names(ana)


def test_a_firm_always_has_an_owner(firm, ana, project, person):
    bo, cy, di = person("bo"), person("cy"), person("di")
    for each in (bo, cy):
        join(ana, each)
    refused = [ana.client.post("/firm/leave/"), act(ana, "ana", "make_member"), act(ana, "ana", "remove")]
    di.client.post("/firm/", {"name": "Moon"})
    assert [each.status_code for each in [*refused, join(di, bo)]] == [409] * 4
    project.delete()
    ana.user.delete()
    assert firm.owners == ["bo"] and len(names(cy)) == 2
    bo.user.is_active = False
    bo.user.save()
    assert "cy" in firm.owners
    for each in (bo, cy):
        each.user.delete()
    assert not LibraryItem.objects.exists() and FirmMember.objects.get().user == di.user


def test_a_personal_install_has_a_library_with_no_account(visitor, person, settings):
    address = visitor.client.post("/new/", {"example": "neuquen"}).url.partition("sheet/")[0]
    visitor.client.post(f"{address}library/save/", {"kind": "template", "name": "Mine"}, follow=True)
    assert names(Person()) == ["Mine"]
    assert "Mine" not in Person().client.get("/", REMOTE_ADDR="127.0.0.2").text
    settings.IS_PERSONAL = False
    assert "Mine" not in visitor.client.get("/").text
    assert visitor.client.post(f"{address}library/save/", {"kind": "template", "name": "More"}).url.startswith("/acc")
    settings.IS_PERSONAL = True
    visitor.client.post("/accounts/signup/", {"username": "ana", "password1": "a long test phrase"})
    assert names(visitor) == ["Mine"] and not names(Person())
