"""Fits the scatter of made-up loads to real meters, and measures what comes of it. Prints docs/validation.md's tables.

    python -m tools.fit_variation SHARED

SHARED holds the meters, under loads/. Each is replaced by its mean days, with and without our scatter, and the same
four systems are run on all three.
"""

import csv
import gzip
import sys
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from engine import Study, evaluate
from engine.arrays import Array, ratio
from engine.months import FIRST_HOURS, HOURS, MONTH_OF_DAY, WEEKDAY_OF_DAY
from engine.plant.loads.variation import Kind
from engine.world import climate_at

RELIABILITY = 0.99
CONSTANTS = (
    "COMMON_DAY_SPREAD", "COMMON_HOUR_SPREAD", "DAY_SPREAD_AT_1_KW", "HOUR_SPREAD_AT_1_KW", "SIZE_EXPONENT",
    "DAY_PERSISTENCE", "HOUR_PERSISTENCE", "PEAK_SPREADS",
)  # fmt: skip


@dataclass(frozen=True)
class Source:
    name: str
    file: str
    column: int
    steps_an_hour: int
    place: tuple[float, float, float]  # latitude, longitude and time zone
    first_hour: int = 0  # of the year
    is_real: bool = True  # the others were simulated, and are left out of the fit


SOURCES = [
    Source("A customer of a Ugandan micro-grid", "ug01_1.txt", 0, 1, (-0.9, 30.6, 3)),
    Source("A home in Sydney", "ausgrid-home-2011-2012.csv.gz", 1, 2, (-33.9, 151.2, 10), first_hour=181 * 24),
    Source("A home in Finland", "finland_consumption.csv", 1, 1, (60.2, 24.9, 2), first_hour=2),
    Source("A hall of residence on Réunion", "reunion-residence-2021.csv.gz", 1, 6, (-21.3, 55.5, 4)),
    Source("SAM's simulated home", "pvsamv1_residential_load_15min.csv.gz", 0, 4, (33.4, -112, -7), is_real=False),
    Source("SAM's simulated business", "commercial_load.csv", 0, 1, (33.4, -112, -7), is_real=False),
]


class Load(NamedTuple):
    power_kw: Array
    variation: float = 0


def steps_kw(source: Source, folder: Path) -> Array:
    """A row for each hour of the file, with NaN in its gaps."""
    data = (folder / source.file).read_bytes()
    text = (gzip.decompress(data) if source.file.endswith(".gz") else data).decode()
    rows = [row for row in csv.reader(text.splitlines()) if row][bool(source.column) :]
    return np.array([float(row[source.column] or "nan") for row in rows]).reshape(-1, source.steps_an_hour)


class Meter:
    """A year of days by hours. Days that were not recorded stand at zero, and count for nothing."""

    def __init__(self, source: Source, folder: Path) -> None:
        self.source, steps = source, steps_kw(source, folder)
        known_kw = ratio(np.nansum(steps, axis=1), np.isfinite(steps).sum(axis=1), np.nan)[:HOURS]
        days = np.roll(np.pad(known_kw, (0, HOURS - len(known_kw)), constant_values=np.nan), source.first_hour)
        self.is_known = np.isfinite(days.reshape(365, 24)).all(axis=1)
        self.days = np.where(self.is_known[:, None], days.reshape(365, 24), 0)
        self.month_used = [float(self.is_known[month == MONTH_OF_DAY].mean() > 0.5) for month in range(12)]
        self.is_known &= np.array(self.month_used, bool)[MONTH_OF_DAY]

    @cached_property
    def mean_days(self) -> Array:
        """A working day and a weekend day for each month. The weekend is the pair of days that explains the most."""

        def with_weekend_from(first: int) -> Array:
            kinds, means = 2 * MONTH_OF_DAY + ((WEEKDAY_OF_DAY - first) % 7 < 2), np.zeros((365, 24))
            for kind in np.unique(kinds[self.is_known]):
                means[kinds == kind] = self.days[(kinds == kind) & self.is_known].mean(axis=0)
            return means

        return min(map(with_weekend_from, range(7)), key=lambda means: ((self.days - means)[self.is_known] ** 2).sum())

    @property
    def real_kw(self) -> Array:
        return np.where(self.is_known[:, None], self.days, self.mean_days).ravel()

    @property
    def mean_kw(self) -> float:
        return float(self.days[self.is_known].mean())

    @cached_property
    def scatter(self) -> Array:
        """The spread of days and of hours, the persistence of each, and a month's peak in spreads above its mean's."""
        days, means = self.days[self.is_known], self.mean_days[self.is_known]
        day_factors = ratio(days.sum(axis=1), means.sum(axis=1), 1)
        expected = means * day_factors[:, None]
        left = (days - expected).ravel()
        spreads = day_factors.std(), np.sqrt((left**2).sum() / (expected**2).sum())
        persistence = [np.corrcoef(values[:-1], values[1:])[0, 1] for values in (day_factors, left)]
        peaks = [np.maximum.reduceat(kw, FIRST_HOURS).sum() for kw in (self.real_kw, self.mean_days.ravel())]
        return np.array([*spreads, *persistence, (peaks[0] / peaks[1] - 1) / np.hypot(*spreads)])


def fitted(real: list[Meter], simulated: list[Meter]) -> dict[str, float]:
    """A simulated load has only the weather and the calendar, so it gives the common spreads.

    The users' own are fitted to the real meters by least squares on logarithms, and the rest are those meters' means.
    """
    common = np.mean([each.scatter[:2] for each in simulated], axis=0)
    sizes_kw, found = np.array([each.mean_kw for each in real]), np.array([each.scatter for each in real])
    exponents, at_1_kw = np.arange(-0.5, 0, 0.01), np.arange(0.01, 1, 0.01)
    own = at_1_kw[:, None] * sizes_kw ** exponents[:, None, None]
    day, hour = ((np.log(np.hypot(common[kind], own) / found[:, kind]) ** 2).sum(axis=-1) for kind in (0, 1))
    best = (day.min(axis=1) + hour.min(axis=1)).argmin()
    own_spreads = at_1_kw[day[best].argmin()], at_1_kw[hour[best].argmin()], exponents[best]
    values = [*common, *own_spreads, *found.mean(axis=0)[2:]]
    return {name: round(float(value), 2) for name, value in zip(CONSTANTS, values, strict=True)}


def results(meter: Meter, load: Load, **sections: Any) -> dict[str, Any]:
    latitude_deg, longitude_deg, utc_offset_h = meter.source.place
    climate = climate_at(latitude_deg, longitude_deg)
    site: dict[str, Any] = {"latitude_deg": latitude_deg, "longitude_deg": longitude_deg, "utc_offset_h": utc_offset_h}
    site |= {"ghi_kwh_m2_d": climate.ghi_kwh_m2_d, "air_temp_c": climate.air_temp_c, "month_used": meter.month_used}
    document = {
        "method": "hourly",
        "site": site,
        "demand": {"source": "series", "variation": load.variation},
        "series": {"load": {"power_kw": load.power_kw.tolist()}},
        "finance": {"life_years": 1, "energy_price_per_kwh": 0.15, "export_price_per_kwh": 0.04},
    }
    return evaluate(Study.from_dict(document | sections)).to_dict()


def off_grid(meter: Meter, array_kwp: float, battery_days: float) -> dict[str, Any]:
    """The inverter carries the real peak."""
    return {
        "application": "off_grid",
        "array": {"power_kwp": array_kwp},
        "battery": {"capacity_kwh": battery_days * 24 * meter.mean_kw, "temperature_c": 20},
        "inverter": {"power_kw": meter.real_kw.max()},
    }


def unmet_on_the_meter(meter: Meter, load: Load, matching_kwp: float) -> float:
    """In percent, of a system whose array and battery were scaled together until they met 99% of this load."""

    def served(tried: Load, scale: float) -> float:
        year = results(meter, tried, **off_grid(meter, scale * matching_kwp, scale))["energy"]["year"]
        return float(year["served_share"])

    low, high = 0.5, 100.0
    for _ in range(14):
        middle = (low * high) ** 0.5
        low, high = (middle, high) if served(load, middle) < RELIABILITY else (low, middle)
    return 100 * (1 - served(Load(meter.real_kw), high))


def figures(meter: Meter, load: Load, matching_kwp: float) -> tuple[float, float, float]:
    """A hybrid's fuel, self-consumption in percent, and what a battery takes off the demand charges."""
    genset = {"enabled": True, "power_kw": meter.real_kw.max(), "dispatch": "load_following"}
    hybrid = results(meter, load, **off_grid(meter, 1.3 * matching_kwp, 1), genset=genset)
    roof = results(meter, load, array={"power_kwp": 0.6 * matching_kwp}, battery={"enabled": False})
    battery = {"enabled": True, "capacity_kwh": 2 * meter.mean_kw, "dispatch": "lowest_bill", "grid_charging": True}
    shaving = results(
        meter,
        load,
        array={"power_kwp": 0},
        inverter={"power_kw": meter.mean_kw},
        battery=battery,
        tariff={"demand_rates": [{"price": 15}]},
    )["bill"]["year"]
    saving = shaving["parts_without"]["demand"] - shaving["parts_with"]["demand"]
    return hybrid["energy"]["year"]["fuel"], 100 * roof["hourly"]["self_consumption"], saving


def errors(meter: Meter) -> list[str]:
    """For each figure: with the mean days alone, and then with our scatter."""
    year = results(meter, Load(meter.real_kw), array={"power_kwp": 1}, battery={"enabled": False})["energy"]["year"]
    matching_kwp = year["load_kwh"] / year["array_kwh"]
    fuel, used, saving = figures(meter, Load(meter.real_kw), matching_kwp)
    found = []
    for load in (Load(meter.mean_days.ravel(), variation) for variation in (0, 1)):
        our_fuel, our_used, our_saving = figures(meter, load, matching_kwp)
        unmet = unmet_on_the_meter(meter, load, matching_kwp) - 100 * (1 - RELIABILITY)
        found.append(
            [
                f"{unmet:+.1f}",
                f"{our_fuel / fuel - 1:+.0%}",
                f"{our_used - used:+.1f}",
                f"{our_saving / saving - 1:+.0%}",
            ]
        )
    return [f"{after} ({before})" for before, after in zip(*found, strict=True)]


def main(shared: Path) -> None:
    meters = [Meter(source, shared / "loads") for source in SOURCES]
    real = [meter for meter in meters if meter.source.is_real]
    simulated = [meter for meter in meters if meter not in real]
    print("Fitted:", fitted(real, simulated))
    for meter in real:
        print(
            f"Without {meter.source.name}:", *fitted([each for each in real if each is not meter], simulated).values()
        )
    for meter in meters:
        ours = Kind(1).spread(1, meter.mean_kw)
        spreads = (f"{own:.0%} ({theirs:.0%})" for own, theirs in zip(ours, meter.scatter, strict=False))
        print(f"| {meter.source.name} | {meter.mean_kw:.3g} | {' | '.join([*spreads, *errors(meter)])} |")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
