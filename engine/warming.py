"""Having the hourly step compiled before anyone waits for it."""

import subprocess
import sys
from pathlib import Path

from engine.evaluation import evaluate
from engine.study import Study


def warm_up(compiles_apart: bool = False) -> None:
    """Compiles the hourly step, or loads it from the cache.

    Compiling leaves about 60 MB behind. With `compiles_apart`, another process does it and fills the cache.
    """
    if compiles_apart and _cache_is_cold():
        command = [sys.executable, "-c", "import engine; engine.warm_up()"]
        subprocess.run(command, cwd=Path(__file__).resolve().parents[1], check=False)
    site = {"latitude_deg": 0, "ghi_kwh_m2_d": [5] * 12, "air_temp_c": [25] * 12}
    # A battery that gains by its plan, through power cuts, so that no step is left out.
    plant = {
        "battery": {"capacity_kwh": 5, "dispatch": "lowest_bill", "grid_charging": True},
        "demand": {"source": "shape", "daily_kwh": 20},
        "tariff": {"demand_rates": [{"price": 100}]},
        "grid": {"outages": [{"hours": 2}]},
    }
    evaluate(Study.from_dict({"method": "hourly", "site": site} | plant))


def _cache_is_cold() -> bool:
    """False too where there is no cache to fill."""
    from engine.hourly import dispatch

    statistics = getattr(dispatch.run_year, "stats", None)
    if statistics is None or statistics.cache_path is None:
        return False
    changed_at = Path(dispatch.__file__).stat().st_mtime
    files = Path(statistics.cache_path).glob(f"dispatch.{dispatch.run_year.__qualname__}-*.nbc")
    return all(file.stat().st_mtime < changed_at for file in files)
