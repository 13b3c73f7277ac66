"""A study's time zone: where it comes from, and that the user's choice lasts. Offsets are IANA's."""

import json

import pytest

from engine.world import search
from pvproject.projects.models import Project
from pvproject.starting.jobs import JOBS
from pvproject.starting.starter import starter
from tests.reports.office import named, opened, stripped
from tests.reports.returns import upload
from tests.studies import example
from tests.web.conftest import stored

ZONE = "site.utc_offset_h"


def in_seville(ana, utc_offset_h, **sections):
    site = {"latitude_deg": 37.39, "longitude_deg": -5.98, "utc_offset_h": utc_offset_h}
    return ana.create(example("roof", site=site, **sections))


def page(ana, project):
    return ana.get(project, "sheet/resource/").content.decode()


def test_a_new_study_has_its_towns_zone():
    assert starter(JOBS["house"], search("Pune")[0]).study.site.utc_offset_h == 5.5


def test_a_chosen_town_brings_its_zone(ana):
    project = in_seville(ana, None)
    ana.send(project, *json.loads(ana.get(project, "places/", town="Lodwar").context["found"][0]["ops"]))
    assert stored(project, ZONE) == 3
    assert '<option value="3.0" selected>UTC+3</option>' in page(ana, project)


@pytest.mark.parametrize(
    "before, longitude, after",
    [(1, "8.5 W", 0), (0, "4 W", 0), (None, "4 W", 1), (None, "5.99 W", None), (1, "", 1)],
    ids=["into Portugal", "own choice", "old study moved", "old study corrected", "no longitude"],
)
def test_typed_coordinates(ana, before, longitude, after):
    project = in_seville(ana, before)
    ana.type(project, "site.longitude_deg", longitude, sheet="resource")
    assert stored(project, ZONE) == after


@pytest.mark.parametrize("text, value", [("5.75", 5.75), ("utc-3:30", -3.5), ("UTC+1", 1), ("0.0", 0), ("None", None)])
def test_the_user_chooses_a_zone(ana, text, value):
    project = in_seville(ana, 2)
    ana.type(project, ZONE, text, sheet="resource")
    assert stored(project, ZONE) == value


def test_a_zone_that_cannot_work_is_pointed_out(ana):
    project = in_seville(ana, 1, method="hourly")
    assert "sun is highest" not in page(ana, project)
    ana.type(project, ZONE, "UTC+6", sheet="resource")
    assert "sun is highest at about 18:00" in page(ana, project)  # 12 + 6 + 5.98 / 15
    ana.type(project, "site.longitude_deg", "", sheet="resource")
    assert "until the longitude is entered" in page(ana, project)


@pytest.mark.parametrize(
    "utc_offset_h, label", [(None, "Not set"), (0, "UTC+0"), (5.75, "UTC+5:45"), (1.1, "UTC+1:06")]
)
def test_the_zone_is_in_the_report_and_comes_back_from_the_workbook(ana, utc_offset_h, label):
    project = in_seville(ana, utc_offset_h)
    assert label in ana.get(project, "report/").content.decode()
    book = opened(ana.get(project, "workbook/").content)
    assert named(book, "site_utc_offset_h").value == label
    upload(ana, "/upload/", stripped(book), apply="new")
    assert Project.objects.exclude(id=project.id).get().document["site"]["utc_offset_h"] == utc_offset_h
    named(book, "site_utc_offset_h").value = "UTC-3"
    upload(ana, f"/p/{project.id}/upload/", stripped(book), apply="revision")
    assert stored(project, ZONE) == -3


CLOCK = "site.time_zone"


def test_a_new_study_and_a_chosen_town_bring_their_legal_clock(ana):
    assert starter(JOBS["house"], search("Fresno")[0]).study.site.time_zone == "America/Los_Angeles"
    project = in_seville(ana, 1, method="hourly")
    ana.send(project, *json.loads(ana.get(project, "places/", town="Adelaide").context["found"][0]["ops"]))
    assert stored(project, CLOCK) == "Australia/Adelaide" and "selected>Australia/Adelaide<" in page(ana, project)


def test_the_legal_clock_follows_what_is_typed_and_a_choice_lasts(ana):
    project = in_seville(ana, 1, method="hourly")
    for key, text, clock in [
        ("site.longitude_deg", "8.5 W", "Europe/Lisbon"),
        (ZONE, "UTC+5", None),
        (ZONE, "UTC+0", "Europe/Lisbon"),
        (CLOCK, "No summer time", None),
        ("site.longitude_deg", "8.4 W", None),
    ]:
        ana.type(project, key, text, sheet="resource")
        assert stored(project, CLOCK) == clock, text


def test_the_legal_clock_is_in_the_report_and_comes_back_from_the_workbook(ana):
    project = in_seville(ana, 1, method="hourly")
    ana.type(project, CLOCK, "Europe/Paris", sheet="resource")
    assert "Europe/Paris" in ana.get(project, "report/").text
    book = opened(ana.get(project, "workbook/").content)
    named(book, "site_time_zone").value = "Europe/Madrid"
    upload(ana, f"/p/{project.id}/upload/", stripped(book), apply="revision")
    assert stored(project, CLOCK) == "Europe/Madrid"
