"""Adding an input is as short as the architecture page says."""

import os
import re
import shutil
import subprocess
import sys

import pytest

from tests.studies import ROOT


def add_line(path, below, new):
    lines = path.read_text("utf-8").splitlines()
    [place] = [index for index, line in enumerate(lines) if below in line]
    indent = lines[place].removesuffix(lines[place].lstrip())
    lines.insert(place + 1, indent + new)
    path.write_text("\n".join(lines), "utf-8")


def test_three_lines_add_a_finance_input(tmp_path):
    pytest.importorskip("ironcalc", reason="needs the ironcalc package")
    for name in ("engine", "pvproject", "templates", "static", "fixtures", "tests"):
        shutil.copytree(ROOT / name, tmp_path / name)  # with what is compiled, which notices a changed source
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    steps = re.findall(r"\| `(\S+\.py)` \| `(.+)` \| `(.+)` \|", (ROOT / "docs/architecture.md").read_text("utf-8"))
    assert len(steps) == 3
    for path, below, new in steps:
        add_line(tmp_path / path, below, new)
    environment = {name: value for name, value in os.environ.items() if name != "DATABASE_URL"}
    command = [sys.executable, "-m", "pytest", "--no-skips", "tests/web/recipe_trial.py"]
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
