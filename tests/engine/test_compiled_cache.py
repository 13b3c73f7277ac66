"""What numba kept from an earlier release must not stop this one."""

import importlib
import sys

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
