"""An array's hourly output, as other programs write it."""

import json

import numpy as np

from tests.engine.readers import samples as s
from tests.engine.readers.files.weather_tables import PVGIS, rows

KW_PER_KWP = np.array([s.ghi(time) for time in s.times()]) / 1000
PVWATTS = '"Longitude (DD)","30"\n"DC System Size (kW)","4"\n"Inverter Efficiency (%)","96"\n\nMonth,Day,Hour,'


def pvwatts():
    header = PVWATTS + "Plane of Array Irradiance (W/m2),DC Array Output (W),AC System Output (W)"
    return rows(header, "{t.month},{t.day},{t.hour},1,{ghi},{beam}", factor=4) + b"Totals, , ,1,2,3"


def pvgis(rated="Nominal power of the PV system (c-Si) (kWp):\t2.0\n"):
    return rows(PVGIS + rated + "time,P,G(i),H_sun,T2m", "{utc:%Y%m%d:%H}10,{ghi},5,9,{c}", factor=2 * 0.95)


FILES = {
    "pvwatts": (pvwatts, {}),
    "pvwatts_ac": (lambda: rows(PVWATTS + "AC System Output (W)", "{t.month},{t.day},{t.hour},{ghi}", factor=3.84), {}),
    "pvwatts_json": (
        lambda: json.dumps(
            {"inputs": {"system_capacity": "4"}, "outputs": {"ac": [1] * 8760, "dc": (4000 * KW_PER_KWP).tolist()}}
        ).encode(),
        {},
    ),
    "pvsyst": (
        lambda: rows("date;GlobInc;EArray;E_Grid\n;W/m²;kW;kW", "{t:%d/%m/90 %H:%M};7;{ghi};{beam}", factor=0.05),
        {"rated_kwp": "50"},
    ),
    "pvgis": (pvgis, {"inverter_efficiency": "95"}),
    "bare": (lambda: rows([], "{ghi}", factor=0.003), {"rated_kwp": "3"}),
    "per_kwp": (lambda: rows("Output (kW/kWp)", "{ghi}", 15, 0.001), {}),
}
