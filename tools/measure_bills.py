"""How far a study from bills lands from the same study on the true hours. Prints the figures in docs/validation.md.

    python -m tools.measure_bills SHARED [DEMANDLIB_WHEEL]

SHARED holds shapes/doe-reference-*.csv.gz and loads/finland_consumption.csv. The wheel of demandlib 0.2.2 adds BDEW's
profiles of 1999.
"""

import csv
import json
import sys
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from engine import Study, evaluate, read_loads
from engine.arrays import Array
from engine.data_folder import FIXTURES
from engine.months import FIRST_HOURS, MONTH_OF_DAY, WEEKDAY_OF_DAY, month_sums
from engine.number_book import NumberBook
from engine.plant.loads.billed_load import forms_from, months_from, varying_billed_kw
from engine.plant.loads.buildings import published_days, routine_of
from engine.study import Bills
from engine.world import climate_at, nearest_station
from tools.build_building_days import CITIES, MEMBERS, building_days, read_years, weekdays

YEAR_KWH = 300_000
PV_SHARE = 0.6  # of the year's load
PRICES = {"energy_price_per_kwh": 0.15, "export_price_per_kwh": 0.04}
# Latitude, longitude and time zone.
PLACES = {
    "Baltimore": (39.17, -76.68, -5),
    "Miami": (25.82, -80.3, -5),
    "Kassel": (51.3, 9.5, 1),
    "Helsinki": (60.2, 24.9, 2),
}
# What each profile's customers would say of themselves.
BDEW: dict[str, dict[str, Any]] = {
    "h0": {"building": "home"},
    "g1": {"building": "office", "days_per_week": 5, "opens_h": 8, "closes_h": 18},
    "g4": {"building": "shop", "days_per_week": 5.5, "opens_h": 8, "closes_h": 19},
}
KNOWN = ("a yearly total", "twelve bills", "twelve bills with peaks")


@dataclass(frozen=True)
class Case:
    name: str
    place: str
    true_kw: Array
    said: dict[str, Any]  # the building, and its hours
    days: dict[str, Any]


def reference_buildings(shared: Path) -> Iterator[Case]:
    """Each city's buildings are made from the mean days of the other city alone."""
    years = {city: read_years(shared / "shapes", city) for city in CITIES}
    for city, other in (CITIES, CITIES[::-1]):
        table = building_days({other: years[other]})
        for kind, members in MEMBERS.items():
            for name in members:
                from_monday = np.roll(years[city][name], -24 * int(np.argmin(weekdays(name))))
                yield Case(name, city, from_monday, {"building": kind}, table[kind])


def german_profiles(wheel: Path) -> Iterator[Case]:
    with zipfile.ZipFile(wheel) as archive:
        rows = list(csv.DictReader(archive.read("demandlib/bdew/bdew_data/selp_series.csv").decode().splitlines()))
    seasons = ["winter"] * 3 + ["transition"] * 2 + ["summer"] * 3 + ["transition"] * 2 + ["winter"] * 2
    days = list(zip(MONTH_OF_DAY.tolist(), WEEKDAY_OF_DAY.tolist(), strict=True))
    for name, said in BDEW.items():
        quarters: dict[tuple[str, int], list[float]] = {}
        for row in rows:
            quarters.setdefault((row["period"], int(row["weekday"]) - 1), []).append(float(row[name]))
        year = [quarters[seasons[month], weekday] for month, weekday in days]
        true_kw = np.reshape(year, (-1, 4)).mean(axis=1)
        said = said | {"air_conditioned": False}
        yield Case(f"BDEW {name.upper()}", "Kassel", true_kw, said, published_days(said["building"]))


def metered_home(shared: Path) -> Case:
    """Its readings end in September, so the last three months are its mean week."""
    data = (shared / "loads/finland_consumption.csv").read_bytes()
    true_kw = read_loads(data, {"time_zone": 2, "gaps": "mean_week"}).to_dict()["power_kw"]
    said = {"building": "home", "air_conditioned": False}
    return Case("A Finnish meter", "Helsinki", np.array(true_kw), said, published_days("home"))


def study_at(place: str) -> Study:
    """The example of a commercial roof, with an array that makes a fixed share of the load."""
    latitude_deg, longitude_deg, utc_offset_h = PLACES[place]
    near = nearest_station(latitude_deg, longitude_deg)
    climate = near[0] if near else climate_at(latitude_deg, longitude_deg)
    document = json.loads((FIXTURES / "examples/roof.json").read_text("utf-8"))
    document["finance"] |= PRICES
    site = {"latitude_deg": latitude_deg, "longitude_deg": longitude_deg, "utc_offset_h": utc_offset_h}
    site_climate = {"ghi_kwh_m2_d": climate.ghi_kwh_m2_d, "air_temp_c": climate.air_temp_c}
    study = Study.from_dict(document | {"site": site | site_climate, "method": "hourly"})
    made_kwh = evaluate(study).to_dict()["energy"]["year"]["delivered_kwh"]
    power_kwp = document["array"]["power_kwp"] * PV_SHARE * YEAR_KWH / made_kwh
    return study.with_inputs({"array.power_kwp": power_kwp, "demand.source": "series", "demand.variation": 0})


def figures(study: Study, load_kw: Array) -> Array:
    """Self-consumption, the year's saving, the NPV over the investment, and the share cut from the monthly peaks."""
    results = evaluate(Study.from_dict(study.to_dict() | {"series": {"load": {"power_kw": load_kw.tolist()}}}))
    found, imported_kw = results.to_dict(), results.hours().from_grid_kw
    year, finance = found["energy"]["year"], found["finance"]
    used_kwh = year["load_kwh"] - year["imported_kwh"]
    saving = used_kwh * PRICES["energy_price_per_kwh"] + year["exported_kwh"] * PRICES["export_price_per_kwh"]
    peak_cut = 1 - np.maximum.reduceat(imported_kw, FIRST_HOURS).sum() / np.maximum.reduceat(load_kw, FIRST_HOURS).sum()
    return np.array([found["hourly"]["self_consumption"], saving, finance["npv"] / finance["initial_cost"], peak_cut])


def errors(case: Case) -> Array:
    """In percent, for each amount that is known. The saving's is relative, and the others are differences."""
    study, true_kw = study_at(case.place), case.true_kw * YEAR_KWH / case.true_kw.sum()
    energy = {"energy_kwh": month_sums(true_kw).tolist()}
    peaks = {"peak_kw": np.maximum.reduceat(true_kw, FIRST_HOURS).tolist()}
    true, found = figures(study, true_kw), []
    for known in {"annual_kwh": YEAR_KWH}, energy, energy | peaks:
        bills = Bills.model_validate(case.said | known)
        forms = forms_from(case.days, routine_of(bills, study.site.latitude_deg))
        book = NumberBook(study.model_copy(update={"bills": bills}), {"demand.variation": 1})
        found.append(100 * (figures(study, varying_billed_kw(months_from(book, forms))) - true) / [1, true[1], 1, 1])
    return np.array(found)


def main(shared: Path, wheel: Path | None) -> None:
    cases = list(reference_buildings(shared))
    found = np.array([errors(case) for case in cases])
    print(f"{len(found)} reference buildings: mean size of the error (worst)")
    for known, rows in zip(KNOWN, found.transpose(1, 2, 0), strict=True):
        cells = (f"{np.abs(row).mean():.1f} ({row[np.argmax(np.abs(row))]:+.1f})" for row in rows)
        print(f"| {known} | {' | '.join(cells)} |")
    worst = cases[np.argmax(np.abs(found[:, -1, 0]))]
    print(f"With peaks, the mean errors are {found[:, -1].mean(axis=0).round(1)}. Worst: {worst.name}, {worst.place}")
    print("Other loads")
    for case in [*(german_profiles(wheel) if wheel else ()), metered_home(shared)]:
        for known, row in zip(KNOWN, errors(case), strict=True):
            print(f"| {case.name} | {known} | {' | '.join(f'{value:+.1f}' for value in row)} |")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]) if len(sys.argv) > 2 else None)
