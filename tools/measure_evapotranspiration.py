"""What estimating humidity and wind costs: `python -m tools.measure_evapotranspiration ../shared/weather/hourly`.

For each EPW year within 45° of the equator, the estimate from monthly sun and mean temperature is set against the
same equation fed the station's own daily highs, lows, dew point and wind.
"""

import csv
import gzip
import sys
from pathlib import Path

import numpy as np

from engine import Study
from engine.arrays import Array
from engine.months import HOURS, MONTH_DAYS, daily_sums, month_means
from engine.number_book import NUMBERS, NumberBook
from engine.solar.sun import clearness_index
from engine.study.sections.system import Site
from engine.study.sections.water import Irrigation
from engine.water import evapotranspiration as fao

WIND_FROM_10_M = 0.748  # FAO-56 eq. 47


def both_mm_d(path: Path) -> tuple[float, Array, Array, Array]:
    """The latitude; the reference as measured; as estimated with the altitude alone; and with the year's wind too."""
    rows = list(csv.reader(gzip.decompress(path.read_bytes()).decode("latin-1").splitlines()))
    latitude_deg, altitude_m = float(rows[0][6]), float(rows[0][9])
    air_c, dew_c, ghi_w, wind = np.array([[row[at] for at in (6, 7, 13, 21)] for row in rows[8:][:HOURS]], float).T
    days_c, ghi, mean_c = air_c.reshape(365, 24), daily_sums(ghi_w) / 1000, month_means(air_c)
    high_c, low_c = (month_means(each.repeat(24)) for each in (days_c.max(axis=1), days_c.min(axis=1)))
    vapour_kpa, wind_m_s = month_means(fao.saturation_kpa(NUMBERS, dew_c)), WIND_FROM_10_M * month_means(wind)
    of_clear_sky = clearness_index(latitude_deg, ghi) / (0.75 + 2e-5 * altitude_m)
    net_mj = fao.net_radiation_mj(NUMBERS, fao.MJ_PER_KWH * ghi, of_clear_sky, high_c, low_c, vapour_kpa)
    soil_mj = 0.07 * (np.roll(mean_c, -1) - np.roll(mean_c, 1))
    measured = fao.penman_monteith_mm_d(NUMBERS, net_mj - soil_mj, high_c, low_c, vapour_kpa, wind_m_s, altitude_m)
    site = Site(latitude_deg=latitude_deg, ghi_kwh_m2_d=ghi.tolist(), air_temp_c=mean_c.tolist())
    study = Study(application="pumping", site=site, irrigation=Irrigation(altitude_m=altitude_m))
    plain, windy = (
        fao.estimated_mm_d(NumberBook(study, {"irrigation.wind_m_s": speed}))
        for speed in (2.0, max(float(wind_m_s.mean()), 0.5))
    )
    return latitude_deg, measured, plain, windy


def main(folder: Path) -> None:
    errors = []
    print(f"{'':30}{'mm/yr':>7}{'default':>9}{'own wind':>9}")
    for path in sorted(folder.glob("*.epw.gz")):
        latitude_deg, measured, *estimates = both_mm_d(path)
        if abs(latitude_deg) <= 45:
            errors.append([(each @ MONTH_DAYS) / (measured @ MONTH_DAYS) - 1 for each in estimates])
            print(f"{path.name[:29]:30}{measured @ MONTH_DAYS:7.0f}", *(f"{error:+8.1%}" for error in errors[-1]))
    print(f"{f'median size, of {len(errors)}':37}", *(f"{size:8.1%}" for size in np.median(np.abs(errors), axis=0)))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
