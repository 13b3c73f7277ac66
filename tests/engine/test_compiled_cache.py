"""No user waits for numba, and what it kept from an earlier release does not stop this one."""

import importlib
import subprocess
import sys
from pathlib import Path

from engine.hourly import compiling

SOURCE = """
from typing import NamedTuple
from engine.hourly.compiling import compiled

class {name}(NamedTuple):
    kw: float

@compiled
def doubled(power):
    return 2 * power.kw
"""


def test_a_type_can_be_renamed_between_releases(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    for checksum, name in enumerate(["Before", "Afterwards"]):
        monkeypatch.setattr(compiling, "_SHARED_CHECKSUM", checksum)
        (tmp_path / "cached_step.py").write_text(SOURCE.format(name=name))
        importlib.invalidate_caches()
        step = importlib.import_module("cached_step")
        assert step.doubled(getattr(step, name)(1.5)) == 3
        del sys.modules["cached_step"]


LOADED_AFTER_WARMING = """
import json, pathlib, numba, engine
engine.warm_up()
with numba.core.event.install_recorder("numba:compiler_lock") as loading:
    engine.evaluate(engine.Study.from_dict(json.loads(pathlib.Path("tests/data/hotel.json").read_bytes())))
print(len(loading.buffer))
"""


def test_warming_up_leaves_nothing_to_compile_for_a_planned_battery():
    command, root = [sys.executable, "-c", LOADED_AFTER_WARMING], Path(__file__).parents[2]
    assert subprocess.run(command, cwd=root, capture_output=True, text=True, check=True).stdout.strip() == "0"
