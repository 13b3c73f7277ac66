"""Times the engine and the edit request, as ratios to two other tools in the same run.

    make benchmark

Exits non-zero if a target is missed. docs/performance.md has the method and the current figures.
"""

import gzip
import itertools
import json
import os
import statistics
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import django
import numpy as np
import numpy_financial as npf
import pvlib
from PySAM import Battwatts, Pvwattsv8

from engine import Study, analyse_risk, evaluate
from engine.common import FIXTURES
from engine.model import Model
from engine.search.designs import ARRAY, BATTERY, score
from engine.search.progress import finish

# What is measured, its figure, its unit, and the most that the figure may be.
Row = tuple[str, float, str, float | None]


def median_s(work: Callable[[], object], runs: int) -> float:
    work()
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def example(name: str, **changes: Any) -> dict[str, Any]:
    return json.loads((FIXTURES / f"examples/{name}.json").read_text("utf-8")) | changes


def sam_year() -> None:
    pv = Pvwattsv8.default("PVWattsBatteryResidential")
    pv.SolarResource.solar_resource_file = str(Path(pvlib.__file__).parent / "data/723170TYA.CSV")
    pv.Lifetime.system_use_lifetime_output = 0
    battery = Battwatts.from_existing(pv, "PVWattsBatteryResidential")
    battery.Lifetime.system_use_lifetime_output = 0
    pv.execute()
    battery.execute()


def sam_s() -> float:
    """Timed afresh beside each figure, since a shared machine's speed drifts."""
    return median_s(sam_year, 3)


def study_s(document: dict[str, Any]) -> float:
    slopes = itertools.count(10, 0.5)
    return median_s(
        lambda: evaluate(
            Study.from_dict(document | {"array": document["array"] | {"slope_deg": next(slopes)}})
        ).to_dict(),
        40,
    )


def engine_rows() -> Iterator[Row]:
    for method, most in (("monthly", 1 / 75), ("hourly", 1 / 20)):
        slowest_s = max(study_s(example(name, method=method)) for name in ("roof", "clinic", "hybrid", "pump"))
        yield f"{method} study, slowest kind", slowest_s / sam_s(), "SAM years", most

    model = Model(Study.from_dict(example("clinic", method="hourly")))

    def designs(count: int) -> Callable[[], object]:
        sizes = {ARRAY: np.tile(np.linspace(1, 6, 50), count // 50), BATTERY: np.linspace(20, 600, count)}
        return lambda: finish(score(model, sizes))

    some_s = median_s(designs(2500), 3)
    yield "2,500 stand-alone designs", some_s / sam_s(), "SAM years", 3
    yield "25,000 against 2,500 designs", median_s(designs(25_000), 1) / some_s, "times", 11
    tracemalloc.start()
    designs(2500)()
    yield "2,500 designs, peak allocated", tracemalloc.get_traced_memory()[1] / 1e6, "MB", 300
    tracemalloc.stop()

    flows = np.array(evaluate(Study.from_dict(example("roof"))).to_dict()["finance"]["cash_flows"])
    draws = flows * np.random.default_rng(1).uniform(0.8, 1.2, (5000, len(flows)))
    theirs_s = median_s(lambda: [npf.irr(draw) for draw in draws], 3)
    for name, method in (("roof", "monthly"), ("hybrid", "hourly")):
        study = Study.from_dict(example(name, method=method, risk={"indicator": "irr_after_tax"}))
        ours_s = median_s(lambda study=study: analyse_risk(study), 7)  # type: ignore[misc]
        yield f"risk analysis of the IRR, {method}", ours_s / theirs_s, "of numpy-financial's 5,000 IRRs", 0.2


def web_rows() -> Iterator[Row]:
    from django.contrib.auth.models import User
    from django.core.management import call_command
    from django.db import connection
    from django.test import Client, RequestFactory
    from django.test.utils import CaptureQueriesContext

    from pvproject.projects import store
    from pvproject.reports.workbook import workbook_bytes

    call_command("migrate", verbosity=0)
    client, request = Client(headers={"Host": "localhost", "Accept-Encoding": "gzip"}), RequestFactory().get("/")
    request.user = User.objects.create_user("benchmark")
    client.force_login(request.user)

    def edit(document: dict[str, Any], slug: str) -> tuple[float, int, int]:
        url, slopes = (
            f"/p/{store.create(request, Study.from_dict(document), 'new').id}/sheet/{slug}/edit/",
            itertools.count(10),
        )

        def send() -> bytes:
            reply = client.post(
                url, {"ops": json.dumps([{"op": "type", "key": "array.slope_deg", "text": str(next(slopes))}])}
            )
            assert b"data-undo" in gzip.decompress(reply.content)
            return reply.content

        seconds = median_s(send, 21)
        with CaptureQueriesContext(connection) as queries:
            return seconds, len(send()), len(queries)

    slugs = ("resource", "energy", "costs", "ghg", "finance")
    for method, most in (("monthly", 1 / 6), ("hourly", 1 / 4)):
        usual = [edit(example("hybrid", method=method), slug) for slug in slugs]
        risk = edit(example("hybrid", method=method), "risk")
        yield f"{method} edit, slowest of five sheets", max(each[0] for each in usual) / sam_s(), "SAM years", most
        yield f"{method} edit on the risk sheet", risk[0] / sam_s(), "SAM years", most
        yield f"{method} edit, largest reply", max(each[1] for each in [*usual, risk]) / 1000, "kB", 15
    long = example("hybrid", method="hourly")
    long["loads"] *= 10
    long["costs"] |= {kind: long["costs"][kind] * 10 for kind in ("initial", "annual", "periodic")}
    longer = [edit(long, slug) for slug in slugs]
    yield "edit with ten times the rows", max(a[0] / b[0] for a, b in zip(longer, usual, strict=True)), "times", 10
    yield "queries in an edit, usual rows", max(each[2] for each in usual), "", None
    yield "queries in an edit, ten times the rows", max(each[2] for each in longer), "", max(each[2] for each in usual)
    study = Study.from_dict(example("hybrid"))
    yield "workbook of a monthly study", median_s(lambda: workbook_bytes(study), 5) / sam_s(), "SAM years", 3


def main() -> int:
    missed = 0
    print(f"One SAM year takes {sam_s():.3f} s")
    with tempfile.TemporaryDirectory() as folder:
        os.environ.pop("DATABASE_URL", None)
        os.environ.update(PVPROJECT_DATA=folder, PVPROJECT_LOOKUPS="off", DJANGO_SETTINGS_MODULE="pvproject.settings")
        django.setup()
        for name, figure, unit, most in itertools.chain(engine_rows(), web_rows()):
            is_missed = most is not None and figure > most
            missed += is_missed
            print(
                f"{name:42} {figure:8.3g} {unit}" + (f" (at most {most:.3g})" if most else "") + " MISSED" * is_missed
            )
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
