"""The climate that a project gets unasked, against the loopback mock only."""

import json
import socket
import threading
from math import sqrt

import numpy as np
import pytest
from django.core.management import call_command

from engine import Study, read_climate
from engine.study.sections.uncertainty import BUILT_IN_ERROR, EXTRAPOLATED_ERROR
from engine.world import climate_at
from engine.world.stations import TABLE
from pvproject.projects.models import Project
from pvproject.resource.tools.best_climate import best_climate
from tests.mock_services import DAYS, DIFFUSE_SHARE, GHI_KWH_M2_D, WIND_M_S, MockServices, pvgis_reply
from tests.studies import example
from tests.web.conftest import stored

LODWAR, DENVER_AIRPORT = (3.12, 35.6), (39.83, -104.65)
RAIN_MM = [0, 0, 31, 60, 124, 180, 186, 155, 90, 31, 0, 0]  # the mock's mm a day, times the days


@pytest.fixture(autouse=True)
def mock(settings, db):
    with MockServices() as services:
        settings.LOOKUPS, settings.POWER_URL, settings.PVGIS_URL = True, services.power_url, services.pvgis_url
        yield services


def start(ana, kind="house", **answers):
    reply = ana.client.post("/new/", {"kind": kind, "town": "Lodwar", "currency": "USD", **answers})
    return Project.objects.first() if reply.status_code == 302 else reply


@pytest.mark.parametrize(
    ("pvgis", "winner"),
    [("good", "pvgis"), *((mode, "power") for mode in ("reanalysis", "error", "busy", "empty", "partial", "silence"))],
)
def test_pvgis_wins_only_with_a_whole_year_from_satellites(mock, settings, pvgis, winner):
    mock.modes, settings.LOOKUP_TIMEOUT_S = {"pvgis": pvgis}, 1 if pvgis == "silence" else 30
    climate = best_climate(*LODWAR).climate
    assert climate.ghi_kwh_m2_d == pytest.approx(GHI_KWH_M2_D[winner]) and not climate.counts_terrain
    assert climate.diffuse_kwh_m2_d == pytest.approx([DIFFUSE_SHARE * ghi for ghi in GHI_KWH_M2_D[winner]])
    assert (climate.rain_mm, climate.altitude_m, climate.wind_m_s) == (RAIN_MM, 500, WIND_M_S)


def test_a_partial_reply_gives_only_what_is_whole(mock):
    mock.mode = "partial"
    climate = best_climate(*LODWAR).climate
    assert climate.ghi_kwh_m2_d == pytest.approx(GHI_KWH_M2_D["power"])
    assert (climate.diffuse_kwh_m2_d, climate.rain_mm, climate.wind_m_s) == (None, None, WIND_M_S)


def test_a_station_close_by_wins_and_takes_the_rain():
    climate = best_climate(*DENVER_AIRPORT).climate
    assert "Denver" in climate.place and climate.rain_mm == RAIN_MM and not climate.is_built_in


def test_the_wait_covers_finding_the_host(settings, monkeypatch):
    released, settings.LOOKUP_TIMEOUT_S = threading.Event(), 0.1
    monkeypatch.setattr(socket, "getaddrinfo", lambda *asked: released.wait() and [])
    found = best_climate(*LODWAR)
    released.set()
    assert found.climate.is_built_in and "0.1 seconds" in found.failure


def test_a_new_project_is_looked_up_and_the_first_page_says_so(ana, mock):
    page = ana.client.get("/").text
    assert "0.05°" in page and 'name="rain"' not in page and not mock.requests
    project = start(ana, "irrigation")
    assert stored(project, "site.ghi_kwh_m2_d") == GHI_KWH_M2_D["pvgis"]
    assert stored(project, "irrigation.rain_mm") == RAIN_MM
    assert {query.get("lat", query.get("latitude")) for _service, query in mock.requests} == {"3.100"}
    assert "rovisional" not in ana.get(project, "sheet/summary/").text


def test_the_command_looks_up_too(mock):
    assert json.loads(call_command("new", "house", "Lodwar"))["site"]["ghi_kwh_m2_d"] == GHI_KWH_M2_D["pvgis"]


def test_on_the_built_in_climate_the_verdict_is_provisional_until_one_button_is_pressed(ana, mock):
    mock.mode = "busy"
    project = start(ana)
    ana.type(project, "irrigation.rain_mm.0", "12")
    assert stored(project, "site.climate_error") == 0.055
    for path in ("sheet/energy/", "sheet/summary/", "report/"):
        assert "rovisional" in ana.get(project, path).text
    ana.post(project, "look-up-climate/")
    assert stored(project, "site.climate_is_built_in")
    mock.mode = "good"
    ana.post(project, "look-up-climate/")
    assert "rovisional" not in ana.get(project, "sheet/summary/").text
    assert [stored(project, key) for key in ("site.climate_error", "irrigation.rain_mm.0")] == [0.035, 12]


def test_a_move_brings_the_new_towns_climate_and_rain(ana):
    project = ana.create(
        example("irrigation", irrigation={"rain_mm": [9] * 12}, risk={"uncertainty": {"climate": 0.2}})
    )
    ana.send(project, *json.loads(ana.post(project, "move/", town="Lodwar", found=0).context["ops"]))
    assert stored(project, "site.ghi_kwh_m2_d") == GHI_KWH_M2_D["pvgis"] and "Lodwar" in project.place
    assert [stored(project, key) for key in ("irrigation.rain_mm", "risk.uncertainty.climate")] == [RAIN_MM, 0.2]


@pytest.mark.parametrize("is_on", [True, False])
def test_without_a_look_up_the_first_page_asks_for_the_rain(ana, mock, settings, is_on):
    mock.mode, settings.LOOKUPS = "busy", is_on
    assert 'name="rain"' in start(ana, "irrigation").text
    assert "wet_months" in start(ana, "irrigation", rain="610", wet_months="wet").context["form"].errors
    project = start(ana, "irrigation", rain="610 mm", wet_months="Jun-Jul")
    assert stored(project, "irrigation.rain_mm") == [0] * 5 + [300, 310] + [0] * 5
    assert bool(mock.requests) == is_on


@pytest.mark.parametrize(("asked", "counts"), [("0", False), ("1", True)])
def test_a_file_from_pvgis_says_whether_it_counts_the_terrain(asked, counts):
    reply = pvgis_reply({"lat": 3, "lon": 35, "usehorizon": asked}, GHI_KWH_M2_D["pvgis"])
    assert read_climate(json.dumps(reply).encode()).counts_terrain == counts


@pytest.mark.parametrize(
    ("site", "expected"),
    [
        ({"source": "Edited by the user. Before that: PVGIS typical year"}, (True, False)),
        ({"source": "PVGIS monthly radiation", "climate_counts_terrain": False}, (False, False)),
        ({"source": "Built-in world climate, from NASA GLDAS and MERRA-2"}, (False, True)),
    ],
)
def test_a_stored_label_becomes_data(site, expected):
    months = {"latitude_deg": 0, "ghi_kwh_m2_d": [5] * 12, "air_temp_c": [25] * 12}
    read = Study.from_dict({"site": months | site}).site
    assert (read.climate_counts_terrain, read.climate_is_built_in) == expected


def test_the_built_in_error_is_that_at_the_stations():
    errors = {BUILT_IN_ERROR: [], EXTRAPOLATED_ERROR: []}
    for row in json.loads(TABLE.read_text("utf-8")):
        climate = climate_at(*row["position_deg"])
        errors[climate.built_in_error].append(
            np.dot(row["ghi_kwh_m2_d"], DAYS) / np.dot(climate.ghi_kwh_m2_d, DAYS) - 1
        )
    for stated, found in errors.items():
        assert sqrt(np.mean(np.square(found))) == pytest.approx(stated, abs=0.001)
