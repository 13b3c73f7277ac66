"""What was stored by the release that made the first corrections. Its files in tests/data must never be remade."""

import gzip
import json
import os
import subprocess
import sys

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from pvproject.number_format import NumberFormat
from pvproject.projects.document import changes, editable
from pvproject.projects.models import Project, Upgrade
from pvproject.upgrades.effects import pending
from pvproject.workbook.upload.reading import read_workbook
from tests.reports.office import named, opened, stripped
from tests.studies import DATA, ROOT

STORED = DATA / "format-1-corrected"
MINI_GRID_NPV = -40584.41  # as that release listed it
RESERVES = {"genset.load_reserve", "genset.pv_reserve"}
UPGRADE = """
import json
from django.core.management import call_command
from pvproject.upgrades.effects import pending
call_command("migrate", "projects", "0011", verbosity=0)
from django.db import connection
connection.cursor().execute(
    "INSERT INTO projects_upgrade (project_id, document, old_npv, effects) "
    "SELECT id, document, 1, '{}' FROM projects_project WHERE name LIKE 'Village pump%'"
)
call_command("migrate", verbosity=0)
told = {name: pending(Project.objects.get(name__contains=name)) for name in ("mini-grid", "Neuqu", "Village pump")}
print(json.dumps({name: each and [each.old_npv, list(each.effects)] for name, each in told.items()}))
"""


def test_an_owner_is_told_only_what_has_moved_since_the_last_notice_that_they_answered(tmp_path):
    (tmp_path / "pvproject.sqlite3").write_bytes(gzip.decompress((STORED / "pvproject.sqlite3.gz").read_bytes()))
    variables = {"DJANGO_SETTINGS_MODULE": "pvproject.settings", "PVPROJECT_DATA": str(tmp_path), "DATABASE_URL": ""}
    command = [sys.executable, "manage.py", "shell", "-v0", "-c", UPGRADE]
    told = json.loads(subprocess.check_output(command, cwd=ROOT, env=os.environ | variables))
    old_npv, causes = told["mini-grid"]
    assert old_npv == pytest.approx(MINI_GRID_NPV, abs=0.01) and set(causes) == RESERVES
    assert told["Neuqu"] is None  # its monthly method is a correction that it holds back, but that is no news
    assert told["Village pump"] == [1, ["arithmetic"]]  # its notice was still unanswered


def test_a_study_file_is_not_told_of_corrections_that_it_had(ana):
    file = SimpleUploadedFile("old", gzip.decompress((STORED / "study.json.gz").read_bytes()))
    ana.client.post("/upload/", {"apply": "new", "file": file})
    upgrade = pending(Project.objects.get())
    assert upgrade.old_npv == pytest.approx(MINI_GRID_NPV, rel=0.001) and set(upgrade.effects) == RESERVES
    assert Upgrade.objects.get().effects == upgrade.effects


def test_a_workbook_brings_the_edits_of_cells_that_have_since_moved():
    book = opened((STORED / "workbook.xlsx").read_bytes())
    edits = {"finance.energy_price_per_kwh": 0.123, "report.client": "Ana", "report.recommendation": "Build it."}
    for key, value in edits.items():
        named(book, key.replace(".", "_")).value = value
    returned = read_workbook(stripped(book), NumberFormat())
    found = changes(editable(returned.exported), editable(returned.changed))
    assert {each.key: each.new for each in found if "_origin" not in each.key} == edits
