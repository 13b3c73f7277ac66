import pytest

from pvproject.projects.models import Project, RevokedLink
from pvproject.projects.throttling import rate_limits
from tests.web.conftest import Person, stored


def test_a_visitor_changes_an_example_and_keeps_it_by_signing_up(visitor):
    assert "Neuquén" in visitor.client.get("/").text
    visitor.client.post("/new/", {"example": "clinic"})
    project = Project.objects.get()
    visitor.type(project, "array.power_kwp", "9")
    assert Person().get(project, "sheet/energy/").status_code == 302
    visitor.client.post("/accounts/signup/", {"username": "bo", "password1": "a long test phrase"})
    assert (stored(project, "array.power_kwp"), project.owner.username) == (9, "bo")


def test_there_is_no_default_account(db, django_user_model):
    assert not django_user_model.objects.exists()


@pytest.mark.parametrize(
    ("job", "kind"),
    [("business", "on_grid"), ("stand-alone", "stand_alone"), ("hybrid", "hybrid"), ("water", "pumping")],
)
def test_each_starter_is_of_its_kind(ana, job, kind):
    assert ana.client.post("/new/", {"kind": job}).status_code == 400
    assert ana.client.post("/new/", {"kind": job, "town": "Nairobi"}, follow=True).status_code == 200
    assert Project.objects.get().kind == kind


def test_rename_duplicate_delete_and_bring_back(ana, project):
    ana.post(project, "rename/", name="Mast")
    ana.post(project, "duplicate/")
    ana.post(project, "delete/")
    assert [each.name for each in ana.client.get("/").context["page"]] == ["Mast (copy)"]
    assert ana.get(project, "sheet/energy/").status_code == 404
    ana.post(project, "undelete/")
    assert ana.get(project, "sheet/energy/").status_code == 200


def test_a_project_is_private(project, person):
    stranger = person("eve")
    assert not stranger.client.get("/").context["page"]
    assert stranger.type(project, "array.power_kwp", "5").status_code == 404


def test_visitors_are_limited(visitor, monkeypatch):
    monkeypatch.setitem(rate_limits.PER_HOUR, "create", (2, 600))
    monkeypatch.setattr(rate_limits, "current_hour", lambda: 1)
    assert [visitor.client.post("/new/", {"example": "pump"}).status_code for _ in range(3)] == [302, 302, 429]


def test_a_rename_from_the_list_is_not_overwritten_unseen(ana, project):
    ana.post(project, "rename/", name="Mast")
    assert "has just set" in ana.type(project, "name", "Tower", seen=0).text
    assert stored(project, "name") == "Mast"


def test_a_project_with_links_is_deleted_for_good(ana, project):
    for _ in range(2):
        ana.post(project, "share/link/")
    ana.post(project, "share/link/", revoke=project.links.first().token)
    for path in ("delete/", "purge/"):
        ana.post(project, path)
    assert not Project.objects.exists() and not RevokedLink.objects.exists()


def test_a_study_with_costs_only_is_listed_with_no_net_present_value(ana, project):
    assert f" {project.currency}</td>" in ana.client.get("/").text
    ana.type(project, "finance.income", "none")
    assert project.npv is None and f" {project.currency}</td>" not in ana.client.get("/").text
