"""Long work: its turns, who sees it, and what becomes of it when it is cancelled or its worker dies."""

from datetime import timedelta

import pytest
from django.core.management import call_command
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from engine import Study, run_programme
from pvproject.background import asking, pacing, turns
from pvproject.background.models import Job, Pace, State
from pvproject.number_format import NumberFormat
from pvproject.programme import climates
from pvproject.projects.models import Role
from pvproject.workbook.upload.reading import read_workbook
from tests.mock_services import AIR_TEMP_C, DIFFUSE_SHARE, GHI_KWH_M2_D, MockServices
from tests.programmes import programme, site
from tests.studies import example
from tests.web.conftest import Person
from tests.workers import take_turns

SITES = [site("Zomba", "Small"), site("Dedza", "Small"), site("Dowa", "Small")]


@pytest.fixture(autouse=True)
def nothing_at_once(settings):
    settings.AT_ONCE_S = 0


@pytest.fixture
def posts(ana):
    return ana.create(programme(SITES))


@pytest.fixture
def runs(monkeypatch):
    """The place of each site that is run, in order."""
    from engine.programme.all_sites import outcome_of

    names = []

    def counted(study):
        names.append(study.site.name.partition(",")[0])
        return outcome_of(study)

    monkeypatch.setattr("engine.programme.all_sites.outcome_of", counted)
    return names


def age(**span):
    Job.objects.update(heard=timezone.now() - timedelta(**span))


def test_a_slow_search_gives_the_same_answer_and_only_to_whoever_asked(ana, person, settings):
    project, ben, cat = ana.create(example("pump")), person("ben"), person("cat")
    project.members.create(user=ben.user, role=Role.EDITOR)
    address = ana.post(project, "resize/")["Location"]
    assert ana.client.post(address).status_code == 202
    take_turns()
    assert [who.client.post(address).status_code for who in (ben, cat, Person())] == [404, 404, 302]
    later, settings.AT_ONCE_S = ana.client.post(address), 1
    assert "Use this design" in later.text and later.text == ana.post(project, "resize/").text
    assert not Job.objects.exists()


def test_a_search_that_is_cancelled_is_never_run(ana, project, monkeypatch):
    monkeypatch.setattr("pvproject.energy.tools.searches.search", None)
    ana.client.post(ana.post(project, "optimise/")["Location"] + "?cancel")
    take_turns()
    assert DBTaskResult.objects.get().status == "SUCCESSFUL" and not Job.objects.exists()


def test_users_take_turns_and_one_with_more_jobs_has_shorter_ones(ana, person, runs, monkeypatch):
    monkeypatch.setattr(turns.time, "monotonic", lambda: len(runs))  # each run takes a second
    monkeypatch.setattr(turns, "TURN_S", 2)
    for who, towns in ((ana, "Karonga"), (ana, "Dedza"), (person("ben"), "Dowa")):
        sites = [site(towns, "Small", daily_kwh=demand) for demand in (1, 1.1, 1.2, 1.3)]
        who.get(who.create(programme(sites)), "programme/")
    take_turns()
    assert runs[:4] == ["Karonga", "Dedza", "Dowa", "Dowa"] and len(runs) == 12
    assert set(Job.objects.values_list("state", flat=True)) == {State.DONE}


def test_a_user_has_only_so_many_jobs(ana, posts, project, monkeypatch):
    monkeypatch.setattr(asking, "MOST_JOBS", 1)
    ana.get(posts, "programme/")
    assert ana.post(project, "optimise/").status_code == 429


def test_a_killed_workers_job_goes_on_from_what_it_saved(ana, posts, runs, monkeypatch):
    def dying(*args):
        if len(runs) == 2:
            raise SystemExit
        return counted(*args)

    from engine.programme.all_sites import outcome_of as counted

    ana.get(posts, "programme/")
    with monkeypatch.context() as patch:
        patch.setattr(turns, "TURN_S", 0)
        patch.setattr("engine.programme.all_sites.outcome_of", dying)
        take_turns()
    DBTaskResult.objects.update(status="RUNNING")
    age(seconds=turns.SILENT_S + 1)
    turns.show_signs_of_life("test")
    turns.revive()
    assert not DBTaskResult.objects.ready().exists() and 0 < float(ana.get(posts, "programme/").text) < 1
    age(seconds=turns.SILENT_S + 1)
    turns.show_signs_of_life("another worker")
    turns.revive()
    take_turns()
    assert runs == ["Zomba", "Dedza", "Dowa"] and "3 systems cost" in ana.get(posts, "programme/").text


def test_a_job_that_kills_each_worker_is_given_up(ana, posts):
    ana.get(posts, "programme/")
    for _death in range(turns.MOST_LOST_TURNS):
        DBTaskResult.objects.ready().get().claim("doomed")
        age(minutes=1)
        turns.revive()
    assert not DBTaskResult.objects.ready().exists() and "could not be finished" in ana.get(posts, "programme/").text


def test_an_editor_cancels_a_programme_and_anyone_goes_on(ana, posts, runs):
    client = Person()
    client.client.get(f"/s/{posts.links.create(role=Role.SUMMARY).token}/")
    ana.get(posts, "programme/")
    client.post(posts, "cancel/programme/")
    assert Job.objects.get().state == State.WORKING
    ana.post(posts, "cancel/programme/")
    take_turns()
    assert not runs and "was cancelled" in client.get(posts, "sheet/summary/").text
    client.post(posts, "go-on/programme/")
    client.get(posts, "sheet/summary/")
    take_turns()
    assert "3 systems cost" in client.get(posts, "sheet/summary/").text


def test_an_edit_takes_the_place_of_the_work_under_way(ana, posts, runs):
    ana.get(posts, "programme/")
    ana.type(posts, "programme.sites.r1.place", "Karonga")
    ana.get(posts, "programme/")
    take_turns()
    assert runs == ["Karonga", "Dedza", "Dowa"]


def test_a_server_with_no_worker_says_so_and_old_work_is_tidied(ana, posts):
    ana.get(posts, "programme/")
    age(minutes=2)
    assert "No worker is running" in ana.get(posts, "programme/").text
    take_turns()
    ana.post(posts, "optimise/")
    age(days=2)
    DBTaskResult.objects.finished().update(started_at=timezone.now() - timedelta(days=2))
    call_command("tidy")
    assert Job.objects.get().kind == "programme" and not DBTaskResult.objects.finished().exists()


@pytest.fixture
def services(settings, monkeypatch):
    monkeypatch.setattr(climates, "GAP_S", {"pvgis": 0, "power": 0})
    monkeypatch.setattr(climates, "BUSY_WAIT_S", 0)
    with MockServices() as mock:
        settings.LOOKUPS, settings.POWER_URL, settings.PVGIS_URL = True, mock.power_url, mock.pvgis_url
        yield mock


def worked_out(person, project, path="programme/"):
    person.get(project, path)
    take_turns()
    return person.get(project, path).text


@pytest.mark.parametrize(("mode", "source"), [("good", "pvgis"), ("reanalysis", "power")])
def test_sites_get_satellite_climates_from_a_worker(ana, posts, services, settings, monkeypatch, mode, source):
    from engine.programme.all_sites import outcome_of

    seen, services.modes, settings.AT_ONCE_S = [], {"pvgis": mode}, 1
    monkeypatch.setattr(
        "engine.programme.all_sites.outcome_of", lambda study: seen.append(study.site) or outcome_of(study)
    )
    assert ana.get(posts, "programme/").status_code == 202 and not services.requests
    report = worked_out(ana, posts, "report/")
    assert len(seen) == 3 and len(services.requests) == (3 if source == "pvgis" else 6)
    assert seen[0].ghi_kwh_m2_d == pytest.approx(GHI_KWH_M2_D[source], rel=0.02)
    assert seen[0].diffuse_kwh_m2_d == pytest.approx([DIFFUSE_SHARE * each for each in seen[0].ghi_kwh_m2_d], rel=0.01)
    assert seen[0].air_temp_c == pytest.approx(AIR_TEMP_C, abs=0.05)
    assert "provisional" not in report and report.count({"pvgis": ">PVGIS<", "power": ">NASA POWER<"}[source]) == 3


def test_looked_up_climates_go_with_a_study_file_and_a_workbook(ana, services, settings):
    document = programme([*SITES[:2], {"name": "Dowa", "daily_kwh": 3}])  # sized on its own, so its climate counts
    posts = ana.create(document)
    page = worked_out(ana, posts)
    exported, workbook = ana.get(posts, "study.json").json(), ana.get(posts, "workbook/").content
    study = Study.from_dict(exported)
    bare = Study.from_dict(document)
    total, built_in = (run_programme(each)["totals"]["initial_cost"] for each in (study, bare))
    assert f"{total:,.0f}" in page and f"{built_in:,.0f}" not in page
    assert read_workbook(workbook, NumberFormat()).changed.programme.looked_up == study.programme.looked_up
    settings.LOOKUPS = False
    elsewhere = worked_out(ana, ana.create(exported))
    assert f"{total:,.0f}" in elsewhere and elsewhere.count(">PVGIS<") == 3


def test_a_busy_service_is_given_up_and_asked_again_on_request(ana, posts, services):
    services.mode = "busy"
    assert "provisional" in worked_out(ana, posts, "report/")
    assert len(services.requests) == 2 * climates.MOST_FAILURES
    total = run_programme(Study.from_dict(programme(SITES)))["totals"]["initial_cost"]
    assert f"{total:,.0f}" in ana.get(posts, "programme/").text
    services.mode = "good"
    ana.post(posts, "programme/look-up/")
    assert worked_out(ana, posts).count(">PVGIS<") == 3


def test_no_request_is_sent_before_the_gap_has_passed(ana, posts, services, monkeypatch):
    def nap(_seconds):
        sent.append(len(services.requests))
        Pace.objects.update(free_at=timezone.now() - timedelta(seconds=1))

    sent = []
    monkeypatch.setattr(climates, "GAP_S", {"pvgis": 600})
    monkeypatch.setattr(climates.time, "sleep", nap)
    assert pacing.may_ask("pvgis", 600)  # as another worker would
    worked_out(ana, posts)
    assert sent == [0, 1, 2] and len(services.requests) == 3
