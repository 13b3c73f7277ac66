"""Lists of appliances and series of loads, in several layouts."""

from datetime import datetime, timedelta
from itertools import accumulate

from tests.engine.readers import samples as s
from tests.engine.readers.files.climate_tables import RESAVINGS

YEAR_KW = [s.load_kw(time) for time in s.times()]
LISTS = {name: resave(s.APPLIANCES) for name, resave in RESAVINGS.items()} | {
    "french": s.lines(
        "Bilan",
        "Heures/jour;Puissance (kW);Appareil;Qté;Courant",
        "6;0,0075;Lámpara;4;CC",
        "2,5;1,2;Fridge;1;CA",
        ";1,23;Total",
    ),
    "german": s.lines(
        "Nr;Verbraucher;Anzahl;Leistung;Stunden;Stromart", "1;Lámpara;4;7,5;6;DC", "2;Fridge;1;1.200;2,5;AC"
    ),
    "typed": s.lines("Item\tNumber\tRating\tHours\tType", "Lámpara\t4x\t7.5 W\t6 h\tDC", "Fridge\t1\t1.2kW\t2:30\tAC"),
    "units_row": s.APPLIANCES.replace(b" (W)", b"").replace(b"AC/DC\n", b"AC/DC\n,pcs,W,h,-\n"),
    "nombre": s.APPLIANCES.replace(b"Appliance,Qty", b"Appareil,Nombre").replace(b"Hours/day", b"HoursPerDay"),
    "energy": s.APPLIANCES.replace(b"Hours/day", b"Wh/day").replace(b",6,", b",180,").replace(b",2.5,", b",3000,"),
    "unit_columns": s.lines(
        "Appliance,Qty,Power,Units,Time,Unit,Current", "Lámpara,4,7.5,W,6,h,DC", "Fridge,1,1.2,kW,150,min,AC"
    ),
    "minutes_in_brackets": s.lines(
        "Appliance,Qty,Power [W],Functioning cycle [min],Functioning time [min],Current",
        "Lámpara,4,7.5,30,360,DC",
        "Fridge,1,1200,10,150,AC",
    ),
    "time_bands": s.lines(
        "Load,Qty,W,Hours 06:00-18:00,Hours 18:00-06:00,Current", "Lámpara,4,7.5,,6,DC", "Fridge,1,1200,2,0.5,AC"
    ),
    "day_and_night": s.lines(
        "Load,Qty,W,Day hours,Night hours,Current", "Lámpara,4,7.5,1,5,DC", "Fridge,1,1200,2,0.5,AC"
    ),
    "total_power": s.lines("Load,Qty,Total W,Minutes a day,Current", "Lámpara,4,30,360,DC", "Fridge,1,1200,150,AC"),
}


def bare(repeats=1, factor=1.0):
    return s.lines(f"{value * factor:.4f}" for value in YEAR_KW for _ in range(repeats))


def summer(time):
    return int(datetime(2018, 3, 25, 2) <= time < datetime(2018, 10, 28, 2))


QUARTERS = s.times(step_min=15)
SERIES = {
    "bare": bare,
    "bare_commas": lambda: bare().replace(b".", b","),
    "bare_halves_w": lambda: b"Load (W)\n" + bare(2, 1000),
    "bare_quarters_kwh": lambda: b"kWh\n" + bare(4, 0.25),
    "counted": lambda: s.lines("Hour,Load W", (f"{at},{value * 1000:.0f}" for at, value in enumerate(YEAR_KW))),
    "bare_thousands": lambda: s.lines("Load W", (f"{value * 1000:,.1f}" for value in YEAR_KW)),
    "spaced_unit": lambda: s.meter(header="Time,Load (K W)"),
    "start_and_end": lambda: s.meter(lambda t: f"{t},{t + timedelta(hours=1):%H:%M}", "Start,End,kWh"),
    "no_year": lambda: s.meter(lambda t: f"{t:%m/%d}  {t.hour + 1:02}:00:00"),
    "iso": s.meter,
    "day_first": lambda: s.meter("{:%d.%m.%Y,%H:%M}".format, "Meter,42\nDate,Time,kW"),
    "month_first": lambda: s.meter("{:%m/%d/%y %I:%M %p}".format),
    "newest_first": lambda: s.meter(hours=s.times()[::-1]),
    "offsets": lambda: s.meter(lambda t: f"{t + timedelta(hours=summer(t)):%Y-%m-%dT%H:%M:%S}+0{1 + summer(t)}:00"),
    "summer_time": lambda: s.meter(lambda t: f"{t + timedelta(hours=summer(t)):%d/%m/%Y %H:%M}"),
    "interval_ends": lambda: s.meter(lambda t: t + timedelta(minutes=15), "Time,kWh", QUARTERS, 0.25),
    "gap": lambda: s.meter(hours=s.times()[:1000] + s.times()[1030:]),
    "register": lambda: s.lines(
        "Time,kWh", (f"{t},{v:.2f}" for t, v in zip(s.times(days=366), accumulate([500, *YEAR_KW]), strict=False))
    ),
    "xlsx": lambda: s.workbook([["Time", "kW"], *([time, s.load_kw(time)] for time in s.times())]),
}
