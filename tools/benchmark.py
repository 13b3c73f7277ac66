"""Times the engine and the edit request, as ratios to two other tools in the same run.

    make benchmark
    python -m tools.benchmark hotel workbook    (only the rows whose names have one of these words)

Exits non-zero if a target is missed. docs/performance.md has the method and the current figures.
"""

import argparse
import gc
import itertools
import json
import os
import statistics
import subprocess
import sys
import tempfile
import timeit
import tracemalloc
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from math import inf
from pathlib import Path
from typing import Any, NamedTuple

import django
import numpy as np
import numpy_financial as npf
import pvlib
from django.core.management import call_command
from PySAM import Battwatts, Pvwattsv8

from engine import Study, analyse_risk, evaluate, optimise, read_climate, run_price_map, run_programme
from engine.data_folder import FIXTURES
from engine.model import Model
from engine.readers import Climate
from engine.study.sections.series import HourlyLoad, HourlyPrices
from engine.world import search
from tools.build_example_prices import made_up_prices

Work = Callable[[], object]
Document = dict[str, Any]
ROOT = Path(__file__).resolve().parents[1]
HOTEL = ROOT / "tests/data/hotel.json"  # with two demand charges and a planned battery
KINDS = ("roof", "clinic", "hybrid", "pump")
TMY3 = Path(pvlib.__file__).parent / "data/723170TYA.CSV"


class Row(NamedTuple):
    name: str
    measure: Callable[[], float]
    unit: str
    most: float = inf


def median_s(work: Work, runs: int) -> float:
    return statistics.median(timeit.repeat(work, "gc.enable()", repeat=runs, number=1, globals={"gc": gc}))


def against(work: Work, other: Work, runs: int = 5, rounds: int = 9) -> float:
    """How long `work` takes as a multiple of `other`. They take turns, since a shared machine's speed drifts."""
    work()
    return statistics.median(median_s(work, runs) / median_s(other, 1) for _ in range(rounds))


def example(name: str, **changes: Any) -> Document:
    return json.loads((FIXTURES / f"examples/{name}.json").read_text("utf-8")) | changes


@cache
def sams_climate() -> Climate:
    return read_climate(TMY3.read_bytes())


def with_files(document: Document) -> Document:
    """On SAM's own weather and with its load as a series, both already read, as they are in a project."""
    climate, demand = sams_climate(), Model(Study.from_dict(document)).demand
    site = {key: getattr(climate, key) for key in ("latitude_deg", "longitude_deg", "ghi_kwh_m2_d", "air_temp_c")}
    series = {"weather": climate.hourly, "load": HourlyLoad(power_kw=(demand.ac_kw + demand.dc_kw).tolist())}
    finance = document["finance"] | {"export_price_per_kwh": 0.03}
    return document | {"site": site, "demand": {"source": "series"}, "series": series, "finance": finance}


def with_tariff(dispatch: str) -> Document:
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


def with_hourly_prices() -> Document:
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


def in_sam_years(name: str, works: Iterable[Work], most: float = inf, runs: int = 5, rounds: int = 9) -> Row:
    """Of the slowest of the works."""
    return Row(name, lambda: max(against(work, sam_year, runs, rounds) for work in works), "SAM years", most)


def peak_mb(work: Work) -> float:
    """What it takes on top of what the process holds already."""
    work()
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


# Every call has a slope of its own, so that none finds its results in a cache.
SLOPES = (10 + step / 1000 for step in itertools.count())


def afresh(document: Document) -> Study:
    return Study.from_dict(document | {"array": document.get("array", {}) | {"slope_deg": next(SLOPES)}})


def evaluating(document: Document) -> Work:
    return lambda: evaluate(afresh(document)).to_dict()


def searching(document: Document) -> Work:
    return partial(optimise, Study.from_dict(document))


def hotel() -> Document:
    return dict(json.loads(HOTEL.read_text("utf-8")))


def mini_grid_starter() -> Document:
    from pvproject.starting.jobs import JOBS
    from pvproject.starting.starter import starter

    return starter(JOBS["mini-grid"], search("Kano", 1)[0]).study.to_dict()


def with_ten_times_the_rows(document: Document) -> Document:
    costs = {kind: document["costs"][kind] * 10 for kind in ("initial", "annual", "periodic")}
    return document | {"loads": document["loads"] * 10, "costs": document["costs"] | costs}


def programme_of(count: int) -> Work:
    """Every site in a place of its own, and new places at each call, so that nothing is found in a cache."""
    sizes = [{"name": f"{n} kWp", "daily_kwh": 2 * n, "array_kwp": n, "battery_kwh": 4 * n} for n in (1, 2, 4)]
    dice = np.random.default_rng(1)

    def work() -> None:
        places = [f"{dice.uniform(10, 16):.4f} S, {dice.uniform(33, 35):.4f} E" for _ in range(count)]
        sites = [{"place": place, "design": sizes[at % 3]["name"]} for at, place in enumerate(places)]
        found = run_programme(Study.from_dict(example("clinic", programme={"designs": sizes, "sites": sites})))
        assert found["totals"]["systems"] == count

    return work


def command_s(study: Path) -> float:
    command = [sys.executable, str(ROOT / "manage.py"), "evaluate", str(study)]
    return median_s(partial(subprocess.run, command, stdout=subprocess.DEVNULL, check=True), 5)


def engine_rows() -> Iterator[Row]:
    for method, most in (("monthly", 0.02), ("hourly", 1 / 20)):
        kinds = [evaluating(example(name, method=method)) for name in KINDS]
        yield in_sam_years(f"{method} study, slowest kind", kinds, most, 11)
    files = (evaluating(with_files(example(name, method="hourly"))) for name in KINDS)
    yield in_sam_years("hourly study with files, slowest kind", files, 1 / 20, 11)

    heavier = {
        "hybrid whose demand grows": example("hybrid", method="hourly", demand={"growth": 0.02}),
        "mini-grid": example("mini-grid", method="hourly"),
        "irrigation": example("irrigation", method="hourly"),
    }
    for name, document in heavier.items():
        yield in_sam_years(f"hourly study, {name}", [evaluating(document)], inf, 11)
    yield in_sam_years("the mini-grid starter's study", [evaluating(mini_grid_starter())], 0.05, 11)
    yield in_sam_years("the hotel's study", [evaluating(hotel())], 0.16)
    yield in_sam_years("the hotel's search", [searching(hotel())], 5, 1, 5)

    for name, most in (("hybrid", 5), ("clinic", inf)):
        yield in_sam_years(f"whole search, {name}", [searching(example(name))], most, 1, 5)

    for dispatch, most in (("self_consumption", 0.1), ("lowest_bill", 0.5)):
        yield in_sam_years(f"study with a tariff, {dispatch}", [evaluating(with_tariff(dispatch))], most, 3)
    yield in_sam_years("study with 8,760 prices, lowest_bill", [evaluating(with_hourly_prices())], 0.5, 3)
    fuel, battery = [0.65, 0.975, 1.3, 1.625, 1.95], [150, 225, 300, 375, 450]
    mapping = partial(
        run_price_map, Study.from_dict(example("hybrid")), ("fuel_price", fuel), ("battery_price", battery)
    )
    yield in_sam_years("price map of 25 cells, hybrid", [mapping], 25, 1, 3)
    yield in_sam_years("whole search, lowest_bill", [searching(with_tariff("lowest_bill"))], 30, 1, 3)
    yield in_sam_years("programme of 500 sites, standard designs", [programme_of(500)], 40, 1, 3)

    flows = np.array(evaluate(Study.from_dict(example("roof"))).to_dict()["finance"]["cash_flows"])
    draws = flows * np.random.default_rng(1).uniform(0.8, 1.2, (5000, len(flows)))
    for name, method in (("roof", "monthly"), ("hybrid", "hourly")):
        study = Study.from_dict(example(name, method=method, risk={"indicator": "irr_after_tax"}))
        share = partial(against, partial(analyse_risk, study), lambda: [npf.irr(draw) for draw in draws], rounds=3)
        yield Row(f"risk analysis of the IRR, {method}", share, "of numpy-financial's 5,000 IRRs", 0.2)

    yield Row("the evaluate command, monthly", partial(command_s, FIXTURES / "examples/roof.json"), "s", 0.5)
    yield Row("the evaluate command, the hotel", partial(command_s, HOTEL), "s", 1)


class Browser:
    """A signed-in user. Each of the works that it gives is one request, or a few."""

    def __init__(self) -> None:
        from django.contrib.auth.models import User
        from django.test import Client, RequestFactory

        self.client = Client(headers={"Host": "localhost", "Accept-Encoding": "gzip"})
        self.request = RequestFactory().get("/")
        self.request.user = User.objects.create_user("benchmark")
        self.client.force_login(self.request.user)

    def _create(self, document: Document) -> Any:
        from pvproject.projects.storage import store

        return store.create(self.request, Study.from_dict(document), "Made for the benchmark")

    def editing(self, document: Document, slug: str) -> Callable[[], bytes]:
        project = self._create(document)

        def send() -> bytes:
            ops = json.dumps([{"op": "type", "key": "array.slope_deg", "text": f"{next(SLOPES):.4f}"}])
            reply = self.client.post(f"/p/{project.id}/sheet/{slug}/edit/", {"ops": ops})
            assert reply.status_code == 200 and reply["Content-Encoding"] == "gzip"
            return reply.content

        return send

    def fetching(self, document: Document, path: str, is_changed: bool = True) -> Work:
        """Unless the study `is_changed` before each request, its slow results are those of the last."""
        project = self._create(document)

        def fetch() -> None:
            if is_changed:
                project.document["array"]["slope_deg"] = next(SLOPES)
                project.save(update_fields=["document"])
            assert self.client.get(f"/p/{project.id}/{path}").status_code == 200

        return fetch

    def opening(self, job: str) -> Work:
        towns = itertools.cycle(("Kano", "Pune", "Lima", "Lyon"))  # so that no run finds its weather in a cache

        def start() -> None:
            answers = {"kind": job, "town": next(towns), "rain": "0"}
            assert self.client.post("/new/", answers, follow=True).redirect_chain

        return start


def most_kb(sends: list[Callable[[], bytes]]) -> float:
    return max(len(send()) for send in sends) / 1000


def queries(send: Work) -> int:
    from django.db import connection
    from django.test.utils import CaptureQueriesContext

    send()  # a project's first edit starts an entry in its history
    with CaptureQueriesContext(connection) as made:
        send()
    return len(made)


def web_rows(browser: Browser) -> Iterator[Row]:
    from pvproject.sheets.declaring.registry import sheets
    from pvproject.starting.jobs import JOBS

    editing, fetching = browser.editing, browser.fetching
    for method, most in (("monthly", 1 / 6), ("hourly", 1 / 4)):
        edits = [editing(example(name, method=method), slug) for name in ("roof", "hybrid") for slug in sheets()]
        yield in_sam_years(f"{method} edit, slowest sheet", edits, most)
        yield Row(f"{method} edit, largest reply", partial(most_kb, edits), "kB", 15)
        risk = fetching(example("hybrid", method=method), "sheet/risk/later/")
        yield in_sam_years(f"{method} risk analysis, fetched after it", [risk])
    yield in_sam_years("hourly check of a monthly study, after it", [fetching(example("hybrid"), "second-opinion/")])
    yield in_sam_years("hourly charts, fetched after it", [fetching(example("hybrid", method="hourly"), "hours/")])
    yield in_sam_years("a new project opens, slowest job", map(browser.opening, JOBS), 6, 1, 3)

    yield in_sam_years("the hotel's Summary, until the verdict shows", [fetching(hotel(), "sheet/summary/")], 1.5, 1)
    yield in_sam_years("the hotel's whole Summary", [fetching(hotel(), "sheet/summary/?slowly=1")], inf, 1, 5)
    mini_grid = mini_grid_starter()
    yield in_sam_years("the mini-grid starter's report", [fetching(mini_grid, "report/")], 1, 1, 5)
    yield in_sam_years("that report again, with the risk known", [fetching(mini_grid, "report/", False)], inf, 1, 5)


def exporting(document: Document) -> Work:
    from pvproject.workbook.export import Export

    return lambda: Export(afresh(document)).data


def reading_back(document: Document) -> Work:
    from pvproject.number_format import NumberFormat
    from pvproject.workbook.export import Export
    from pvproject.workbook.upload.reading import read_workbook

    return partial(read_workbook, Export(afresh(document)).data, NumberFormat())


def export_rows() -> Iterator[Row]:
    """Every example by both methods, and the office on a tariff."""
    names = sorted(path.stem for path in (FIXTURES / "examples").glob("*.json"))
    monthly = [example(name, method="monthly") for name in names]
    hourly = [example(name, method="hourly") for name in names]
    hourly += [with_tariff(dispatch) for dispatch in ("self_consumption", "lowest_bill")]
    planned = [each for each in hourly if Study.from_dict(each).battery.dispatch == "lowest_bill"]
    for name, documents, most in (
        ("monthly", monthly, 3),
        ("hourly", [each for each in hourly if each not in planned], 6),
        ("run for the lowest bill", planned, 15),
    ):
        yield in_sam_years(f"slowest workbook, {name}", map(exporting, documents), most, 1, 7)
    yield in_sam_years("the hotel's workbook", [exporting(hotel())], 4.5, 1, 7)
    yield in_sam_years("the solar farm's workbook, read back", map(reading_back, [example("solar-farm")]), inf, 1)


def tenfold_rows(browser: Browser) -> Iterator[Row]:
    """An hourly hybrid with ten times its appliances and costs, and a programme of 500 sites against one of 50."""
    from pvproject.sheets.declaring.registry import sheets

    usual = example("hybrid", method="hourly")
    both = usual, with_ten_times_the_rows(usual)
    edits = [[browser.editing(each, slug) for each in both] for slug in sheets()]
    works: dict[str, Sequence[Sequence[Work]]] = {
        "study": [[evaluating(each) for each in both]],
        "edit": edits,
        "report": [[browser.fetching(each, "report/") for each in both]],
        "workbook": [[exporting(each) for each in both]],
        "programme": [[programme_of(50), programme_of(500)]],
    }
    for name, pairs in works.items():
        yield from _against_the_usual(name, pairs)
    yield Row(
        "ten times the size: an edit's extra queries",
        lambda: max(queries(large) - queries(small) for small, large in edits),
        "",
        0,
    )


def _against_the_usual(name: str, pairs: Sequence[Sequence[Work]]) -> Iterator[Row]:
    def times() -> float:
        return max(against(large, small, 1, 5) for small, large in pairs)

    yield Row(f"ten times the size: {name}'s time", times, "times", inf if name == "programme" else 10)
    yield Row(f"usual size: {name}'s memory", lambda: max(peak_mb(small) for small, _large in pairs), "MB")
    yield Row(f"ten times the size: {name}'s memory", lambda: max(peak_mb(large) for _small, large in pairs), "MB")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("words", nargs="*", default=[""])
    words, missed = parser.parse_args().words, 0
    print(f"One SAM year takes {median_s(sam_year, 9):.3f} s")
    with tempfile.TemporaryDirectory() as folder:
        os.environ.pop("DATABASE_URL", None)
        os.environ.update(PVPROJECT_DATA=folder, PVPROJECT_LOOKUPS="off", DJANGO_SETTINGS_MODULE="pvproject.settings")
        django.setup()
        call_command("migrate", verbosity=0)
        browser = Browser()
        rows = itertools.chain(engine_rows(), web_rows(browser), export_rows(), tenfold_rows(browser))
        for name, measure, unit, most in (row for row in rows if any(word in row.name for word in words)):
            is_missed = (figure := measure()) > most
            missed += is_missed
            print(f"{name:46} {figure:8.3g} {unit}" + f" (at most {most:.3g})" * (most < inf) + " MISSED" * is_missed)
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
