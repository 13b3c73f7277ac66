"""Costly work never takes every thread."""

from concurrent.futures import ThreadPoolExecutor, wait
from threading import BoundedSemaphore

import pytest

from engine import Study, StudyError
from pvproject.projects.models import Role
from pvproject.projects.throttling import lanes, time_limits
from tests.web.conftest import Person


@pytest.fixture
def fill(monkeypatch):
    lanes.leave()
    return lambda lane: monkeypatch.setattr(lane, "_admitted", BoundedSemaphore(0))


def test_while_long_work_fills_its_lane_more_is_refused_and_edits_go_on(ana, project, fill):
    fill(lanes.LONG)
    for reply in (ana.get(project, "workbook/"), ana.post(project, "optimise/"), ana.post(project, "upload/")):
        assert (reply.status_code, reply["Retry-After"]) == (503, "2")
    assert ana.type(project, "array.power_kwp", "2").status_code == 200


def test_what_ifs_from_a_link_have_a_lane_of_their_own(ana, project, fill):
    client = Person()
    client.client.get(f"/s/{project.links.create(role=Role.LINK).token}/")
    fill(lanes.READERS)
    assert client.get(project, "sheet/summary/", cost=10).status_code == 503
    assert client.type(project, "array.power_kwp", "2").status_code == 503
    assert ana.get(project, "sheet/summary/").status_code == 200


@pytest.mark.parametrize("step_aside", [lanes.leave, lanes.READERS.enter])
def test_an_edit_waits_until_the_one_ahead_ends_or_moves_to_a_lane(monkeypatch, step_aside):
    monkeypatch.setattr(lanes, "LONGEST_TURN_S", 60)
    (edits := lanes.SingleFile()).enter()
    with ThreadPoolExecutor(1) as other:
        assert wait([behind := other.submit(edits.enter)], timeout=0.02).not_done
        step_aside()
        behind.result(timeout=30)
    lanes.leave()


def test_an_edit_that_never_ends_holds_up_no_other(ana, project):
    with ThreadPoolExecutor(1) as other:
        other.submit(lanes.EDITS.enter).result()
        assert ana.type(project, "array.power_kwp", "2").status_code == 200


def test_a_page_that_runs_out_of_time_is_asked_for_again_as_long_work(ana, project, monkeypatch):
    monkeypatch.setattr(time_limits, "PAGE_S", 0)
    reply = ana.get(project, "sheet/summary/", cost=10)
    assert reply.status_code == 202 and reply["HX-Redirect"].endswith("?cost=10&slowly=1")
    assert "What if" in ana.client.get(reply["HX-Redirect"]).text
    monkeypatch.setattr(time_limits, "LONG_S", 0)
    assert ana.client.get(reply["HX-Redirect"]).status_code == 413
    assert ana.get(project, "sheet/energy/").status_code == 200


@pytest.mark.parametrize("place", [lambda keys: keys, lambda keys: {"costs": {"initial": [{}, keys]}}])
def test_a_study_of_unknown_keys_is_refused_without_naming_each(place):
    with pytest.raises(StudyError, match="100,000 keys"):
        Study.from_dict(place({f"k{number}": 0 for number in range(100_001)}))


def test_an_edit_beyond_its_limits_changes_nothing(ana, project, monkeypatch):
    rows = [{"op": "put", "key": f"loads.x{number}", "value": {}} for number in range(30)]
    texts = [{"op": "type", "key": f"{row['key']}.name", "text": "x" * 20_000} for row in rows]
    assert ana.send(project, *rows, *texts).status_code == 413
    monkeypatch.setattr("pvproject.sheets.edits.workspace.EDIT_S", 0)
    assert ana.send(project, {"op": "paste", "key": "loads.r1.name", "text": "Lamp\tDC"}).status_code == 413
    assert project.version == 0 and ana.type(project, "array.power_kwp", "2").status_code == 200


def test_a_workbook_beyond_its_limit_is_refused(ana, project, monkeypatch):
    monkeypatch.setattr("pvproject.workbook.workings.MAX_CELLS", 100)
    assert ana.get(project, "workbook/").status_code == 413
