"""Times the engine and the edit request, as ratios to two other tools in the same run.

    make benchmark

Exits non-zero if a target is missed. docs/performance.md has the method and the current figures.
"""

import gc
import itertools
import json
import os
import statistics
import sys
import tempfile
import timeit
from collections.abc import Callable, Iterator
from functools import cache, partial
from math import inf
from pathlib import Path
from typing import Any

import django
import numpy as np
import numpy_financial as npf
import pvlib
from PySAM import Battwatts, Pvwattsv8

from engine import Study, analyse_risk, evaluate, optimise, read_climate, run_programme
from engine.data_folder import FIXTURES
from engine.model import Model
from engine.readers import Climate
from engine.study.series import HourlyLoad, HourlyPrices
from tools.build_example_prices import made_up_prices

# What is measured, its figure, its unit, and the most that the figure may be.
Row = tuple[str, float, str, float]
Work = Callable[[], object]
KINDS = ("roof", "clinic", "hybrid", "pump")
TMY3 = Path(pvlib.__file__).parent / "data/723170TYA.CSV"


def median_s(work: Work, runs: int) -> float:
    return statistics.median(timeit.repeat(work, "gc.enable()", repeat=runs, number=1, globals={"gc": gc}))


def against(work: Work, other: Work, runs: int = 5, rounds: int = 9) -> float:
    """How long `work` takes as a multiple of `other`. They take turns, since a shared machine's speed drifts."""
    work()
    return statistics.median(median_s(work, runs) / median_s(other, 1) for _ in range(rounds))


def example(name: str, **changes: Any) -> dict[str, Any]:
    return json.loads((FIXTURES / f"examples/{name}.json").read_text("utf-8")) | changes


@cache
def sams_climate() -> Climate:
    return read_climate(TMY3.read_bytes())


def with_files(document: dict[str, Any]) -> dict[str, Any]:
    """On SAM's own weather and with its load as a series, both already read, as they are in a project."""
    climate, demand = sams_climate(), Model(Study.from_dict(document)).demand
    site = {key: getattr(climate, key) for key in ("latitude_deg", "longitude_deg", "ghi_kwh_m2_d", "air_temp_c")}
    series = {"weather": climate.hourly, "load": HourlyLoad(power_kw=(demand.ac_kw + demand.dc_kw).tolist())}
    finance = document["finance"] | {"export_price_per_kwh": 0.03}
    return document | {"site": site, "demand": {"source": "series"}, "series": series, "finance": finance}


def with_tariff(dispatch: str) -> dict[str, Any]:
    """An office with a battery, on three prices and two demand charges."""
    document, weekdays = example("roof", method="hourly"), {"days": "weekdays", "hours": "16-21"}
    tariff = {
        "energy_rates": [weekdays | {"price": 0.3}, {"hours": "22-6", "price": 0.07}],
        "demand_rates": [{"name": "Any time", "price": 8}, weekdays | {"name": "Peak", "price": 12}],
    }
    battery = {"enabled": True, "capacity_kwh": 150, "fade": 0.2, "dispatch": dispatch, "grid_charging": True}
    demand = {"source": "shape", "shape": "office", "daily_kwh": 900, "days_per_week": 5}
    finance = document["finance"] | {"export_price_per_kwh": 0.03}
    return document | {
        "tariff": tariff,
        "demand": demand,
        "battery": document.get("battery", {}) | battery,
        "finance": finance,
    }


def with_hourly_prices() -> dict[str, Any]:
    """The house whose battery trades, with its 8,760 prices unrounded, so that all differ."""
    listed = made_up_prices().tolist()
    return example("dynamic-tariff", series={"prices": HourlyPrices(buy_per_kwh=listed, sell_per_kwh=listed)})


def sam_year() -> None:
    pv = Pvwattsv8.default("PVWattsBatteryResidential")
    pv.SolarResource.solar_resource_file = str(TMY3)
    pv.Lifetime.system_use_lifetime_output = 0
    battery = Battwatts.from_existing(pv, "PVWattsBatteryResidential")
    battery.Lifetime.system_use_lifetime_output = 0
    pv.execute()
    battery.execute()


def slopes() -> Iterator[float]:
    return (10 + step / 10 for step in itertools.count())


def evaluating(document: dict[str, Any]) -> Work:
    changing = slopes()
    return lambda: evaluate(
        Study.from_dict(document | {"array": document.get("array", {}) | {"slope_deg": next(changing)}})
    ).to_dict()


def programme_of_500() -> Work:
    """Every site in a place of its own, and new places at each call, so that nothing is found in a cache."""
    sizes = [{"name": f"{n} kWp", "daily_kwh": 2 * n, "array_kwp": n, "battery_kwh": 4 * n} for n in (1, 2, 4)]
    dice = np.random.default_rng(1)

    def work() -> None:
        places = [f"{dice.uniform(10, 16):.4f} S, {dice.uniform(33, 35):.4f} E" for _ in range(500)]
        sites = [{"place": place, "design": sizes[at % 3]["name"]} for at, place in enumerate(places)]
        found = run_programme(Study.from_dict(example("clinic", programme={"designs": sizes, "sites": sites})))
        assert found["totals"]["systems"] == 500

    return work


def engine_rows() -> Iterator[Row]:
    for method, most in (("monthly", 0.02), ("hourly", 1 / 20)):
        kinds = [evaluating(example(name, method=method)) for name in KINDS]
        yield f"{method} study, slowest kind", max(against(work, sam_year, 11) for work in kinds), "SAM years", most

    files = [evaluating(with_files(example(name, method="hourly"))) for name in KINDS]
    yield (
        "hourly study with files, slowest kind",
        max(against(work, sam_year, 11) for work in files),
        "SAM years",
        1 / 20,
    )

    hybrid = example("hybrid", method="hourly")
    heavier = {
        "hybrid whose demand grows": hybrid | {"demand": {"growth": 0.02}},
        "mini-grid": example("mini-grid", method="hourly"),
        "irrigation": example("irrigation", method="hourly"),
    }
    for name, document in heavier.items():
        yield f"hourly study, {name}", against(evaluating(document), sam_year, 11), "SAM years", inf

    for name, most in (("hybrid", 5), ("clinic", inf)):
        search = partial(optimise, Study.from_dict(example(name)))
        yield f"whole search, {name}", against(search, sam_year, 1, 5), "SAM years", most

    for dispatch, most in (("self_consumption", 0.1), ("lowest_bill", 0.5)):
        work = evaluating(with_tariff(dispatch))
        yield f"study with a tariff, {dispatch}", against(work, sam_year, 3), "SAM years", most
    work = evaluating(with_hourly_prices())
    yield "study with 8,760 prices, lowest_bill", against(work, sam_year, 3), "SAM years", 0.5
    search = partial(optimise, Study.from_dict(with_tariff("lowest_bill")))
    yield "whole search, lowest_bill", against(search, sam_year, 1, 3), "SAM years", 30
    yield "programme of 500 sites, standard designs", against(programme_of_500(), sam_year, 1, 3), "SAM years", 40

    flows = np.array(evaluate(Study.from_dict(example("roof"))).to_dict()["finance"]["cash_flows"])
    draws = flows * np.random.default_rng(1).uniform(0.8, 1.2, (5000, len(flows)))
    for name, method in (("roof", "monthly"), ("hybrid", "hourly")):
        study = Study.from_dict(example(name, method=method, risk={"indicator": "irr_after_tax"}))
        share = against(partial(analyse_risk, study), lambda: [npf.irr(draw) for draw in draws], rounds=3)
        yield f"risk analysis of the IRR, {method}", share, "of numpy-financial's 5,000 IRRs", 0.2


def web_rows() -> Iterator[Row]:
    from django.contrib.auth.models import User
    from django.core.management import call_command
    from django.db import connection
    from django.test import Client, RequestFactory
    from django.test.utils import CaptureQueriesContext

    from pvproject.projects.storage import store
    from pvproject.sheets.declaring.registry import sheets
    from pvproject.starting.jobs import JOBS

    call_command("migrate", verbosity=0)
    client, request = Client(headers={"Host": "localhost", "Accept-Encoding": "gzip"}), RequestFactory().get("/")
    request.user = User.objects.create_user("benchmark")
    client.force_login(request.user)

    def editing(document: dict[str, Any], slug: str) -> Callable[[], bytes]:
        project, changing = store.create(request, Study.from_dict(document), "Made for the benchmark"), slopes()

        def send() -> bytes:
            ops = json.dumps([{"op": "type", "key": "array.slope_deg", "text": f"{next(changing):.1f}"}])
            reply = client.post(f"/p/{project.id}/sheet/{slug}/edit/", {"ops": ops})
            assert reply.status_code == 200 and reply["Content-Encoding"] == "gzip"
            return reply.content

        return send

    def fetching(document: dict[str, Any], path: str) -> Work:
        project = store.create(request, Study.from_dict(document), "Made for the benchmark")

        def fetch() -> None:
            assert client.get(f"/p/{project.id}/{path}").status_code == 200

        return fetch

    def opening(job: str) -> Work:
        towns = itertools.cycle(("Kano", "Pune", "Lima", "Lyon"))  # so that no run finds its weather in a cache

        def start() -> None:
            assert client.post("/new/", {"kind": job, "town": next(towns), "rain": "0"}, follow=True).redirect_chain

        return start

    def queries(send: Work) -> int:
        with CaptureQueriesContext(connection) as made:
            send()
        return len(made)

    for method, most in (("monthly", 1 / 6), ("hourly", 1 / 4)):
        edits = [editing(example(name, method=method), slug) for name in ("roof", "hybrid") for slug in sheets()]
        yield f"{method} edit, slowest sheet", max(against(send, sam_year) for send in edits), "SAM years", most
        yield f"{method} edit, largest reply", max(len(send()) for send in edits) / 1000, "kB", 15
        risk = fetching(example("hybrid", method=method), "sheet/risk/later/")
        yield f"{method} risk analysis, fetched after it", against(risk, sam_year), "SAM years", inf
    opinion = fetching(example("hybrid"), "second-opinion/")
    yield "hourly check of a monthly study, after it", against(opinion, sam_year), "SAM years", inf
    charts = fetching(example("hybrid", method="hourly"), "hours/")
    yield "hourly charts, fetched after it", against(charts, sam_year), "SAM years", inf
    usual = [editing(example("hybrid", method="hourly"), slug) for slug in sheets()]
    long = example("hybrid", method="hourly")
    long["loads"] *= 10
    long["costs"] |= {kind: long["costs"][kind] * 10 for kind in ("initial", "annual", "periodic")}
    longer = [editing(long, slug) for slug in sheets()]
    yield "edit with ten times the rows", max(against(a, b, 1) for a, b in zip(longer, usual, strict=True)), "times", 10
    yield "queries in such an edit", max(map(queries, longer)), "", min(map(queries, usual))
    openings = [opening(job) for job in JOBS]
    yield "a new project opens, slowest job", max(against(work, sam_year, 1, 3) for work in openings), "SAM years", 6


def export_rows() -> Iterator[Row]:
    """Every example by both methods, and the office on a tariff."""
    from pvproject.workbook.export import workbook_bytes

    names = sorted(path.stem for path in (FIXTURES / "examples").glob("*.json"))
    monthly = [Study.from_dict(example(name, method="monthly")) for name in names]
    hourly = [study.hour_by_hour() for study in monthly]
    hourly += [Study.from_dict(with_tariff(dispatch)) for dispatch in ("self_consumption", "lowest_bill")]
    for name, studies, most in (
        ("monthly", monthly, 3),
        ("hourly", [study for study in hourly if study.battery.dispatch != "lowest_bill"], 6),
        ("run for the lowest bill", [study for study in hourly if study.battery.dispatch == "lowest_bill"], 15),
    ):
        slowest = max(against(partial(workbook_bytes, study), sam_year, 1, 7) for study in studies)
        yield f"slowest workbook, {name}", slowest, "SAM years", most


def main() -> int:
    missed = 0
    print(f"One SAM year takes {median_s(sam_year, 9):.3f} s")
    with tempfile.TemporaryDirectory() as folder:
        os.environ.pop("DATABASE_URL", None)
        os.environ.update(PVPROJECT_DATA=folder, PVPROJECT_LOOKUPS="off", DJANGO_SETTINGS_MODULE="pvproject.settings")
        django.setup()
        for name, figure, unit, most in itertools.chain(engine_rows(), web_rows(), export_rows()):
            is_missed = figure > most
            missed += is_missed
            print(f"{name:42} {figure:8.3g} {unit}" + f" (at most {most:.3g})" * (most < inf) + " MISSED" * is_missed)
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
