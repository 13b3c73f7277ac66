"""Every page of the largest study of each kind: python -m tools.benchmark_limits [KIND...] [--only PAGE...]

It prints the CPU time of each request and, on Linux, how far the process's memory rose. The database is in memory.
"""

import argparse
import json
import os
import re
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import django
from django.core.files.uploadedfile import SimpleUploadedFile

from engine import Study, warm_up
from engine.data_folder import FIXTURES
from engine.study import MAX_DESIGNS, schema
from engine.study.sections.tariff import MAX_TARIFF_ROWS

KINDS = ("supermarket", "house", "roof", "clinic", "hybrid", "pump", "irrigation", "mini-grid", "programme")
PAGE_S, LONG_S, MORE_MB = 2, 15, 300
SHEETS = ("resource", "energy", "tariff", "costs", "ghg", "finance", "risk", "programme")
Row = Callable[[int], dict[str, Any]]

ROWS: dict[str, Row] = {
    "loads": lambda n: {"power_w": 1 + n / 100, "hours_per_day": 1 + n % 23},
    "water_uses": lambda n: {"litres_per_day": 1 + n % 3},
    "crops": lambda n: {"area_ha": 0.005 + n / 1e5},
    "customers": lambda n: {"count": 5 + n, "daily_kwh": 0.3, "tariff_per_kwh": 0.5, "years_to_connect": 1 + n},
    "more_arrays": lambda n: {"power_kwp": 0.2, "slope_deg": 5 + n, "azimuth_deg": 90 + 9 * n},
    "costs.initial": lambda n: {"unit_cost": 1 + n / 100},
    "costs.annual": lambda n: {"unit_cost": n / 1000},
    "costs.periodic": lambda n: {"unit_cost": 1, "every_years": 1 + n % 30},
    "emissions.fuel_mix": lambda n: {"share": 0.002},
    "grid.outages": lambda n: (
        {"start_hour": n % 24, "hours": 1, "first_month": 1 + n % 12, "last_month": 1 + n % 12}
        if n % 24 < 4
        else {"hours": 0}
    ),
    "pump.curve": lambda n: {
        "head_m": 20 + 5 * (n // 25),
        "power_kw": 0.2 * (1 + n % 25),
        "flow_m3_h": 20 * (1 + n % 25) / (20 + 5 * (n // 25)),
    },
    "tariff.energy_rates": lambda n: {
        "price": 0.1 + n / 1000,
        "hours": f"{n % 24}-{n % 24 + 1}",
        "months": str(1 + n // 24 % 12),
        "above": 100 * (n // 288),
    },
    "tariff.demand_rates": lambda n: {"price": 0.1, "hours": f"{n % 20}-{n % 20 + 4}", "ratchet": 0.5},
    "tariff.credit_steps": lambda n: {"from_year": 1 + n % 100, "share": 1 - n % 100 / 200},
}


def largest(kind: str) -> dict[str, Any]:
    """An example with the longest life, and with every list full."""
    name = "clinic" if kind == "programme" else kind
    study = Study.from_dict(json.loads((FIXTURES / "examples" / f"{name}.json").read_text("utf-8")))
    document = study.hour_by_hour().to_dict()
    document["finance"]["life_years"] = 100
    document["site"]["horizon_deg"] = [n % 7 for n in range(360)]
    document["demand"]["growth"] = 0.005
    rows = dict(ROWS)
    if kind == "programme":
        rows["programme.designs"] = lambda n: {"daily_kwh": 2 + n}
        rows["programme.sites"] = lambda n: {"place": f"{n / 20:.2f}, 25.5", "design": f"Row {n % MAX_DESIGNS}"}
    for key, row in rows.items():
        *sections, last = key.split(".")
        holder = document[sections[0]] if sections else document
        if holder is not None:
            most = MAX_TARIFF_ROWS.get(last) or int(schema().spec(key).high or 0)
            holder[last] += [{"name": f"Row {n}"} | row(n) for n in range(most - len(holder[last]))]
    return document


def memory_mb(field: str) -> float:
    status = Path("/proc/self/status")
    found = re.search(rf"{field}:\s+(\d+)", status.read_text()) if status.exists() else None
    return int(found[1]) / 1000 if found else 0.0


def requests(client: Any, base: str) -> Iterator[tuple[str, float, Callable[[], Any]]]:
    for slope, sheet in enumerate(SHEETS, 20):
        ops = json.dumps([{"op": "type", "key": "array.slope_deg", "text": str(slope)}])
        yield f"sheet/{sheet}/edit/", PAGE_S, partial(client.post, f"{base}sheet/{sheet}/edit/", {"ops": ops})
    pages = [f"sheet/{sheet}/" for sheet in (*SHEETS, "summary", "risk/later")]
    for path in (*pages, "sheet/summary/?array=10", "hours/", "history/", "convert/", "programme/"):
        yield path, PAGE_S, partial(client.get, base + path)
    for path in ("what-pays/", "branch/"):
        yield path, PAGE_S, partial(client.post, base + path)
    yield "compare/", PAGE_S, partial(client.get, f"{base}compare/")
    for path in ("sheet/summary/?slowly=1", "report/", "workbook/", "study.json", "hours.csv"):
        yield path, LONG_S, partial(client.get, base + path)
    for path in ("tilt/", "years/", "optimise/", "resize/"):
        yield path, LONG_S, partial(client.post, base + path)


def measure(client: Any, kind: str, only: list[str]) -> None:
    file = SimpleUploadedFile("study.json", json.dumps(largest(kind)).encode())
    reply = client.post("/upload/", {"file": file, "apply": "new"})
    if "HX-Redirect" not in reply:
        raise SystemExit(reply.text)
    base = reply["HX-Redirect"]
    for name, allowed_s, send in requests(client, base):
        if only and not any(part in name for part in only):
            continue
        status, content = timed(f"{kind:12}{name:26}", allowed_s, send)
        if name == "workbook/" and status == 200:
            form = {"file": SimpleUploadedFile("study.xlsx", content)}
            timed(f"{kind:12}{'upload/':26}", LONG_S, partial(client.post, f"{base}upload/", form))


def timed(label: str, allowed_s: float, send: Callable[[], Any]) -> tuple[int, bytes]:
    if (peak := Path("/proc/self/clear_refs")).exists():
        peak.write_text("5")  # which starts the peak afresh
    before_mb, start_s = memory_mb("VmRSS"), time.process_time()
    reply = send()
    content = reply.getvalue()
    cpu_s, more_mb = time.process_time() - start_s, memory_mb("VmHWM") - before_mb
    mark = "OVER" if cpu_s > allowed_s or more_mb > MORE_MB else ""
    print(f"{label}{reply.status_code} {cpu_s:6.2f} s {more_mb:5.0f} MB {mark}", flush=True)
    return reply.status_code, content


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", default=KINDS)
    parser.add_argument("--only", nargs="*", default=[])
    arguments = parser.parse_args()
    os.environ |= {"DJANGO_SETTINGS_MODULE": "pvproject.settings", "DATABASE_URL": "sqlite://:memory:"}
    os.environ |= {"PVPROJECT_SECRET_KEY": "benchmark", "PVPROJECT_LOOKUPS": "off"}
    django.setup()
    from django.contrib.auth.models import User
    from django.core.management import call_command
    from django.test import Client

    call_command("migrate", verbosity=0)
    warm_up()
    client = Client(SERVER_NAME="localhost")
    client.force_login(User.objects.create(username="benchmark"))
    for kind in arguments.kinds:
        measure(client, kind, arguments.only)


if __name__ == "__main__":
    main()
