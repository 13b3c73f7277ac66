"""What users stored with an earlier release opens whole. The files in tests/data/format-1* must never be remade."""

import gzip
import json
import os
import sqlite3
import subprocess
import sys
import urllib.request
from contextlib import closing
from http.cookiejar import CookieJar
from pathlib import PureWindowsPath
from types import SimpleNamespace

import pytest
from django.db import connection

from engine import evaluate
from engine.readers import read_study
from pvproject.number_format import NumberFormat
from pvproject.projects.storage import backups
from pvproject.workbook.upload.reading import read_workbook
from tests.server import Server
from tests.studies import DATA, ROOT

STUDY = gzip.decompress((DATA / "format-1/study.json.gz").read_bytes())
DATABASE = gzip.decompress((DATA / "format-1/pvproject.sqlite3.gz").read_bytes())
SECOND = DATA / "format-1-extended"  # the release that added keys and tables to the format
MIGRATED = {"format", "foresight_discount", "own_prices", "sunshine"}
COUNT = "from pvproject.projects.storage.backups import models; "
COUNT += "print([model.objects.count() for model in models()[:1] + models()[4:9]])"


def holds(new, old):
    """Everything in the old document is in the new, which may have gained keys."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value) for key, value in old.items() if key not in MIGRATED)
    return len(new) == len(old) and all(map(holds, new, old)) if isinstance(old, list) else new == old


def test_a_study_file_and_a_workbook():
    workbook = read_workbook((DATA / "format-1/workbook.xlsx").read_bytes(), NumberFormat())
    for study in (read_study(STUDY), workbook.changed):
        assert holds(study.to_dict(), json.loads(STUDY))
        assert evaluate(study).to_dict()["energy"]["year"]["array_kwh"] == pytest.approx(1404, rel=0.005)  # Table 3


def test_a_study_of_the_first_release_stays_the_plant_that_it_was():
    study = read_study(STUDY)
    assert (study.genset.bus, study.pump.kind, study.costs.salvage) == ("dc", "one_efficiency", False)


def test_the_second_releases_study_file_and_workbook_are_one_study():
    data = gzip.decompress((SECOND / "study.json.gz").read_bytes())
    workbook = read_workbook((SECOND / "workbook.xlsx").read_bytes(), NumberFormat())
    assert holds(read_study(data).to_dict(), json.loads(data))
    assert workbook.changed.to_dict() == workbook.exported.to_dict() == read_study(data).to_dict()


def test_an_untouched_workbook_of_the_first_release_brings_no_edit():
    workbook = read_workbook((DATA / "format-1/workbook.xlsx").read_bytes(), NumberFormat())
    assert workbook.changed.to_dict() == workbook.exported.to_dict()


def test_the_second_releases_database(tmp_path):
    (file := tmp_path / "pvproject.sqlite3").write_bytes(
        gzip.decompress((SECOND / "pvproject.sqlite3.gz").read_bytes())
    )
    with closing(sqlite3.connect(file)) as database:
        old = dict(database.execute("SELECT name, document FROM projects_project"))
    dump = "import json; from pvproject.projects.storage.store import current_document as now; "
    dump += "print(json.dumps({each.name: now(each.document) for each in Project.objects.all()}))"
    with closing(Server(tmp_path)) as server:
        new = json.loads(command(server, "shell", "-v0", "-c", dump).stdout)
        assert shared_study(server, "second-release")["name"] == "Supermarket in Cape Town"
    assert len(old) == 7 and all(holds(new[name], json.loads(document)) for name, document in old.items())


def shared_study(server, token="format-1"):
    browser = urllib.request.build_opener(
        urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor(CookieJar())
    )
    page = browser.open(f"{server.url}/s/{token}/").url
    return json.load(browser.open(page.partition("sheet/")[0] + "study.json"))


def command(server, *arguments):
    return subprocess.run(
        [sys.executable, "manage.py", *arguments], cwd=ROOT, env=server.environment, capture_output=True, text=True
    )


def test_a_database(tmp_path):
    (tmp_path / "pvproject.sqlite3").write_bytes(DATABASE)
    with closing(Server(tmp_path)) as server:
        assert holds(shared_study(server), json.loads(STUDY))
        # Two users, a project, its revision, two series, a member and a link.
        assert command(server, "shell", "-v0", "-c", COUNT).stdout.strip() == "[2, 1, 1, 2, 1, 1]"


@pytest.fixture
def database_url(db):
    """Where the tests run on PostgreSQL, a database of its own for a real server."""
    if connection.vendor != "postgresql":
        yield ""
        return
    import psycopg

    with psycopg.connect(os.environ["DATABASE_URL"], autocommit=True) as admin:
        admin.execute("CREATE DATABASE test_backups")
        yield os.environ["DATABASE_URL"].rpartition("/")[0] + "/test_backups"
        admin.execute("DROP DATABASE test_backups WITH (FORCE)")


@pytest.fixture
def unserved(tmp_path, database_url):
    """In place of a server, where only commands use the database."""
    variables = {"PVPROJECT_DATA": str(tmp_path), "DATABASE_URL": database_url}
    return SimpleNamespace(environment=os.environ | {"DJANGO_SETTINGS_MODULE": "pvproject.settings"} | variables)


@pytest.mark.portability
def test_backup_and_restore_while_the_server_runs(tmp_path, database_url):
    (old := tmp_path / "old").write_bytes(DATABASE)
    (junk := tmp_path / "junk").write_text("not a database, and longer than its header would be")
    with closing(Server(tmp_path, DATABASE_URL=database_url)) as server:
        assert command(server, "backup", tmp_path / "empty").stdout.startswith("Backed up 0")
        assert "Restored 1" in command(server, "restore", old).stdout
        assert (
            command(server, "adduser", "third").returncode
            == command(server, "backup", tmp_path / "full").returncode
            == 0
        )
        for refused in (("restore", junk), ("restore", tmp_path / "absent"), ("backup", tmp_path / "full")):
            assert command(server, *refused).stderr.count("\n") == 1
        command(server, "shell", "-c", "Link.objects.all().delete()")
        command(server, "restore", tmp_path / "full")
        with pytest.raises(OSError, match="404"):
            shared_study(server)
        assert "Restored 0" in command(server, "restore", tmp_path / "empty").stdout
        command(server, "restore", tmp_path / "full")
        assert holds(shared_study(server), json.loads(STUDY))
        assert command(server, "shell", "-v0", "-c", COUNT).stdout.strip() == "[3, 1, 1, 2, 1, 1]"


@pytest.mark.portability
def test_a_restore_that_is_taken_back_brings_back_the_links_that_nobody_revoked(tmp_path, unserved):
    (old := tmp_path / "old").write_bytes(DATABASE)
    make = "[Project.objects.get().links.create(role=1, token=token) for token in ('kept', 'revoked')]"
    tokens = "print(sorted(Link.objects.values_list('token', flat=True)))"

    def restored(file):
        assert command(unserved, "restore", file).returncode == 0
        return command(unserved, "shell", "-v0", "-c", tokens).stdout.strip()

    command(unserved, "restore", old)
    command(unserved, "shell", "-c", make)
    command(unserved, "backup", tmp_path / "both")
    command(unserved, "shell", "-c", "Link.objects.exclude(token='kept').delete()")
    assert restored(old) == "[]"
    assert restored(max(tmp_path.glob("before-restore-*"))) == "['kept']"
    assert restored(tmp_path / "both") == "['kept']"


def test_a_link_revoked_with_the_first_release_stays_revoked(tmp_path):
    for name in ("old", "pvproject.sqlite3"):
        (tmp_path / name).write_bytes(DATABASE)
    with closing(sqlite3.connect(tmp_path / "pvproject.sqlite3")) as database, database:
        database.execute("DELETE FROM projects_link")
    with closing(Server(tmp_path)) as server:
        assert "Restored 1" in command(server, "restore", tmp_path / "old").stdout
        with pytest.raises(OSError, match="404"):
            shared_study(server)


@pytest.mark.parametrize(
    ("path", "uri"),
    [  # The authority must be empty or localhost: https://www.sqlite.org/uri.html
        (r"\\nas\backups\week #1.sqlite3", "file:////nas/backups/week%20%231.sqlite3?mode=ro"),
        (r"C:\Backups\monday", "file:///C:/Backups/monday?mode=ro"),
    ],
)
def test_a_windows_path_is_given_to_sqlite_with_no_host(path, uri):
    assert backups.read_only_uri(PureWindowsPath(path)) == uri


@pytest.mark.skipif(os.name == "nt", reason="only elsewhere does //a/b name a local file")
def test_sqlite_opens_a_path_of_the_network_form(tmp_path):
    (file := tmp_path / "old").write_bytes(DATABASE)
    with closing(sqlite3.connect(backups.read_only_uri(PureWindowsPath(f"/{file}")), uri=True)) as database:
        assert database.execute("SELECT token FROM projects_link").fetchall() == [("format-1",)]


@pytest.mark.portability
def test_a_firm_and_its_library_go_with_a_backup(tmp_path, unserved):
    make = (
        "firm = Firm.objects.create(name='Sun', logo=bytes(range(256))); firm.library.create(document={'name': 'x'}); "
    )
    make += "firm.members.create(user=User.objects.create(username='ana'), role=2)"
    show = "firm = Firm.objects.get(); "
    show += "print(firm.name, bytes(firm.logo) == bytes(range(256)), *firm.owners, firm.library.get().document['name'])"
    command(unserved, "migrate")
    command(unserved, "shell", "-c", make)
    command(unserved, "backup", tmp_path / "kept")
    command(unserved, "shell", "-c", "Firm.objects.all().delete()")
    command(unserved, "restore", tmp_path / "kept")
    assert command(unserved, "shell", "-v0", "-c", show).stdout.strip() == "Sun True ana x"


@pytest.mark.portability
def test_a_backup_keeps_the_climates_of_a_programme(tmp_path, unserved):
    (old := tmp_path / "old").write_bytes(DATABASE)
    make = "from pvproject.background.models import packed; [Project.objects.get().jobs.create(kind=kind, document={}, "
    make += "key='k', state='working', packed_memory=packed({'climates': 7})) for kind in ('programme', 'price_map')]"
    show = "print([(job.kind, job.state, job.memory()) for job in Job.objects.all()])"
    command(unserved, "restore", old)
    command(unserved, "shell", "-c", make)
    command(unserved, "backup", tmp_path / "kept")
    command(unserved, "restore", tmp_path / "kept")
    assert command(unserved, "shell", "-v0", "-c", show).stdout.strip() == "[('programme', 'done', {'climates': 7})]"


@pytest.mark.portability
def test_a_letterhead_becomes_a_firm_that_its_user_owns(unserved):
    make = "from django.db import connection; connection.cursor().execute("
    make += "'INSERT INTO projects_firm (user_id, name, contact, logo) VALUES (%s, %s, %s, %s)', "
    make += "[User.objects.create(username='ana').id, 'Sun', 'Tel. 1', bytes(range(256))])"
    show = (
        "firm = Firm.objects.get(); print(firm.name, firm.contact, bytes(firm.logo) == bytes(range(256)), *firm.owners)"
    )
    for step in (("migrate", "auth"), ("migrate", "projects", "0009"), ("shell", "-c", make), ("migrate",)):
        assert command(unserved, *step).returncode == 0
    assert command(unserved, "shell", "-v0", "-c", show).stdout.strip() == "Sun Tel. 1 True ana"
