import json
import os
import subprocess
import sys

import pytest

from pvproject import cli
from tests.studies import ROOT, case, example
from tests.web.dialogs import TABLE


@pytest.fixture
def command(tmp_path):
    def run(*arguments, study=None):
        (tmp_path / "study.json").write_text(json.dumps(study))
        environment = os.environ | {
            "PVPROJECT_DATA": str(tmp_path / "data"),
            "DJANGO_SETTINGS_MODULE": "pvproject.settings",
        }
        done = subprocess.run(
            [sys.executable, ROOT / "manage.py", *arguments],
            cwd=tmp_path,
            env=environment,
            capture_output=True,
            text=True,
        )
        assert not (tmp_path / "data").exists()
        return done

    return run


def test_evaluate_needs_no_database(command, tmp_path):
    done = command("evaluate", "study.json", "--xlsx", "out.xlsx", study=case("neuquen-retscreen"))
    assert json.loads(done.stdout)["energy"]["year"]["array_kwh"] == pytest.approx(1404, rel=0.005)  # Table 3
    assert (tmp_path / "out.xlsx").read_bytes().startswith(b"PK")


@pytest.mark.parametrize(
    ("file", "message"), [("study.json", "array.slope_deg: must be 0 to 90"), ("no.json", "no.json")]
)
def test_bad_input_is_one_line_on_standard_error(command, file, message):
    done = command("evaluate", file, study=case("pump-dc", array={"slope_deg": 100}))
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "", 1)
    assert message in done.stderr


def test_climate_from_a_file_a_place_and_with_look_ups_off(command, tmp_path):
    (tmp_path / "sun.csv").write_text(TABLE)
    assert json.loads(command("climate", "sun.csv").stdout)["ghi_kwh_m2_d"][0] == 4.01
    offline, asked = (
        json.loads(command("climate", "--at", "-39", "68W", *flag).stdout) for flag in (["--offline"], [])
    )
    assert offline["ghi_kwh_m2_d"][0] > 2 * offline["ghi_kwh_m2_d"][5]  # a southern summer
    assert asked["ghi_kwh_m2_d"] == offline["ghi_kwh_m2_d"] and "built-in" in asked["warnings"][0]


def test_evaluate_with_weather_and_optimise(command, tmp_path):
    (tmp_path / "sun.csv").write_text(TABLE)
    level = json.loads(
        command("evaluate", "study.json", "--weather", "sun.csv", study=case("pump-dc", array={"slope_deg": 0})).stdout
    )
    assert level["energy"]["monthly"]["plane_kwh_m2_d"][0] == pytest.approx(4.01)
    assert json.loads(command("optimise", "study.json", study=example("pump")).stdout)["best"]["served_share"] >= 0.99


def test_the_help_lists_our_commands_and_not_all_of_djangos(monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["pvproject", "--help"])
    monkeypatch.setattr("gc.freeze", lambda: None)
    cli.main()
    words = set(capsys.readouterr().out.split())
    assert {"serve", "evaluate", "migrate"} <= words and not {"startapp", "flush", "runserver"} & words
