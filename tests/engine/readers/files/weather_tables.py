"""One year's weather, as services and programs export it."""

import json
from datetime import timedelta

from tests.engine.readers import samples as s

HOUR = timedelta(hours=1)


def rows(header, row, step_min=60, factor=1.0):
    step = timedelta(minutes=step_min)

    def line(t):
        light, air = s.ghi(t) * factor, s.temp(t)
        times = {"t": t, "end": t + step, "utc": t - 2 * HOUR, "utc_end": t - 2 * HOUR + step}
        values = {
            "ghi": light,
            "beam": 0.6 * light,
            "dhi": 0.4 * light,
            "c": air,
            "f": 1.8 * air + 32,
            "k": air + 273.15,
        }
        return row.format(**times, **{name: f"{value:.7g}" for name, value in values.items()})

    return s.lines(header, map(line, s.times(step_min=step_min)))


def open_meteo_json():
    hourly = {
        "time": [f"{t - HOUR:%Y-%m-%dT%H:%M}" for t in s.times()],
        "temperature_2m": [s.temp(t) for t in s.times()],
        "shortwave_radiation": [s.ghi(t) for t in s.times()],
    }
    return json.dumps({"latitude": 10.5, "longitude": 30.0, "utc_offset_seconds": 0, "hourly": hourly}).encode()


PVGIS = "Latitude (decimal degrees):\t10.500\nLongitude (decimal degrees):\t30.000\nSlope: 0 deg.\nAzimuth: 0 deg.\n"
TABLES = {
    "open_meteo": lambda: rows(  # each value is the mean of the hour before its stamp
        "latitude,longitude,elevation,utc_offset_seconds,timezone\n10.5,30.0,500,0,GMT\n\ntime,temperature_2m (°F),"
        "apparent_temperature (°F),shortwave_radiation (W/m²),shortwave_radiation_instant (W/m²),"
        "terrestrial_radiation (W/m²)",
        "{utc_end:%Y-%m-%dT%H:%M},{f},99,{ghi},{beam},999",
    ),
    "open_meteo_json": open_meteo_json,
    "beam_on_the_horizontal": lambda: rows("time,direct_radiation,diffuse_radiation,temp", "{t},{beam},{dhi},{c}"),
    "cams": lambda: rows(
        "# Latitude (positive North, ISO 19115): 10.5\n# Longitude (positive East, ISO 19115): 30.0\n"
        "# Time reference: Universal time (UT)\n# 4. GHI. Global irradiation on horizontal plane (Wh/m2)\n"
        "# Observation period;TOA;Clear sky GHI;GHI;DHI;Temperature",
        "{utc:%FT%T}.0/{utc_end:%FT%T}.0;300;200;{ghi};{dhi};{c}",
        15,
        0.25,
    ),
    "solargis_tmy": lambda: rows(
        "#Latitude: 10.5\n#Longitude: 30.0\n#Time - Time of measurement, time reference UTC+2\n#Data:\n"
        "Day;Time;GHI;DIF;GTI;SE;TEMP;WS",
        "{t:%j};{t:%H}:30;{ghi};{dhi};900;45;{c};2",
    ),
    "solcast": lambda: rows(
        "air_temp,ghi,gti,period_end,period", "{c},{ghi},5,{utc_end:%Y-%m-%dT%H:%M:%S}+00:00,PT30M", 30
    ),
    "pvsyst": lambda: rows(
        "PVSYST 7.4\nSimulation date;;12/03/24 10h15\ndate;GlobInc;GlobHor;T_Amb;TArray;EArray\n;W/m²;W/m²;°C;°C;kW",
        "{t:%d/%m/%y %H:%M};900;{ghi};{c};40;3",
    ),
    "pvsyst_standard": lambda: rows(
        "#Latitude,10.5\n#Longitude,30\n#Time Zone,2\nYear,Month,Day,Hour,Minute,GHI,Tamb\n,,,,,W/m2,deg.C",
        "2059,{t.month},{t.day},{t.hour},30,{ghi},{c}",
    ),
    "era5": lambda: rows("valid_time (UTC),t2m,ssrd (J m**-2)", "{utc_end},{k},{ghi}", factor=3600),
    "logger": lambda: rows(
        "TOA5,Mast,1234\nTIMESTAMP,RECORD,Solar_Avg,AirTC_Avg,PanelTemp\nTS,RN,kW/m^2,Deg C,Deg C\n,,Avg,Avg,Avg",
        '"{end}",1,{ghi},{c},40',
        10,
        0.001,
    ),
    "brazil": lambda: rows(
        "LATITUDE:;10,5\nLONGITUDE:;30,0\nData;Hora UTC;RADIACAO GLOBAL (Kj/m²);TEMPERATURA DO AR - BULBO SECO (°C);"
        "TEMPERATURA DO PONTO DE ORVALHO (°C)",
        "{utc_end:%Y/%m/%d;%H%M} UTC;{ghi};{c};3",
        factor=3.6,
    ).replace(b".", b","),
    "german": lambda: rows("Zeit;Globalstrahlung (J/cm²);Lufttemperatur", "{t:%Y%m%d%H};{ghi};{c}", factor=0.36),
    "unlabelled_utc": lambda: rows("Time,GHI,Temp", "{utc},{ghi},{c}"),
    "no_stamps": lambda: rows("GHI (W/m2),Temperature (C)", "{ghi},{c}"),
    "pvgis_components": lambda: rows(
        PVGIS + "time,Gb(i),Gd(i),Gr(i),H_sun,T2m", "{utc:%Y%m%d:%H}10,{beam},{dhi},0,9,{c}"
    ),
}
