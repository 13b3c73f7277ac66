"""One office's year, as meters and utilities export it."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from tests.engine.readers import samples as s

HOUR, HALF = timedelta(hours=1), timedelta(minutes=30)
DAYS, HALVES = s.times(step_min=1440), s.times(step_min=30)


def wall(time, place="Europe/Berlin"):
    """A standard time as the wall clock shows it."""
    zone = ZoneInfo(place)
    standard = min(zone.utcoffset(datetime(2018, month, 1)) for month in (1, 7))
    return (time - standard).replace(tzinfo=UTC).astimezone(zone)


def comma(value):
    return f"{value:.4f}".replace(".", ",")


def fluvius():
    def rows(t):
        start, end, period = wall(t), wall(t + HALF), "Dag" if 7 <= t.hour < 22 else "Nacht"
        stamps = f'{start:%d-%m-%Y;%H:%M:%S};{end:%d-%m-%Y;%H:%M:%S};="5414488";Digitale meter'
        return f"{stamps};Afname {period};{comma(s.load_kw(t) / 2)};kWh\n{stamps};Injectie {period};0,300;kWh"

    header = "Van (datum);Van (tijdstip);Tot (datum);Tot (tijdstip);EAN-code;Metertype;Register;Volume;Eenheid"
    return s.lines(header, map(rows, HALVES))


def spain():
    """Hours are counted from 1 in each day, so there are 23 on one day and 25 on another."""
    rows, count = [], 0
    for t in s.times():
        count = 1 if wall(t).hour == 0 else count + 1
        rows.append(f"ES0021;{wall(t):%d/%m/%Y};{count};{comma(s.load_kw(t))};0,000;R")
    return s.lines("CUPS;Fecha;Hora;AE_kWh;AS_KWh;REAL/ESTIMADO", rows)


def sections():
    def day(start):
        for way, factor in ("Delivered", 1), ("Received", 0.1):
            yield f"Data for period starting: {start} for 24 hours"
            yield f"Energy {way} time period,Usage {way}(Real energy in kilowatt-hours),Reading quality"
            yield from (f'"{t}\xa0to {t + HOUR}","{s.load_kw(t) * factor:.4f}",""' for t in s.times(start, 1))

    return s.lines("Energy Usage Information", *map(day, DAYS))


def day_rows():
    header = "MPAN,Date," + ",".join(f"{t + HALF:%H:%M}" for t in HALVES[:48]) + ",Total kWh"
    values = ([f"{s.load_kw(t) / 2:.4f}" for t in s.times(day, 1, 30)] for day in DAYS)
    return s.lines(header, (f"1200,{day:%d/%m/%Y},{','.join(own)},99" for day, own in zip(DAYS, values, strict=True)))


def nem12(channels=(("E1", 1), ("B1", 0.1), ("Q1", 3)), nmi="6001"):
    def stream(suffix, share):
        yield f"200,{nmi},E1E2B1Q1,1,{suffix},N1,77,{'kVArh' if suffix == 'Q1' else 'WH'},30,"
        for day in DAYS:
            values = ",".join(f"{s.load_kw(t) * share * 500:.2f}" for t in s.times(day, 1, 30))
            yield f"300,{day:%Y%m%d},{values},A,,,20190101000000,"

    return s.lines("100,NEM12,201901010000,MDP,RETAILER", *(stream(*each) for each in channels), "900")


def green_button():
    def entry(content, **links):
        tags = "".join(f'<link rel="{rel.rstrip("_")}" href="{href}"/>' for rel, href in links.items())
        return f"<entry>{tags}<content>{content}</content></entry>"

    def tags(**values):
        return "".join(f"<espi:{name}>{value}</espi:{name}>" for name, value in values.items())

    entries = [entry(tags(LocalTimeParameters=tags(dstOffset=3600, tzOffset=-18000)))]
    for number, direction in (1, 19), (2, 1):
        kind = tags(ReadingType=tags(flowDirection=direction, powerOfTenMultiplier=-3, uom=72))
        entries.append(entry(kind, self=f"Type/{number}"))
        entries.append(entry(tags(MeterReading=""), self=f"Reading/{number}", related=f"Type/{number}"))
    for number, factor in (2, 1e6), (1, 1e5):
        readings = (
            tags(timePeriod=tags(duration=3600, start=int(t.replace(tzinfo=UTC).timestamp()) + 18000))
            + tags(value=round(s.load_kw(t) * factor))
            for t in s.times()
        )
        block = tags(IntervalBlock="".join(tags(IntervalReading=each) for each in readings))
        entries.append(entry(block, up=f"Reading/{number}/IntervalBlock"))
    return s.lines('<feed xmlns="http://www.w3.org/2005/Atom" xmlns:espi="http://naesb.org/espi">', entries, "</feed>")


def rows(header, row, hours=None):
    return s.lines(header, (row.format(t=t, end=t + HOUR, kw=f"{s.load_kw(t):.4f}") for t in hours or s.times()))


def merged_autumn_hour():
    readings = {f"{wall(t, 'America/Chicago'):%m/%d/%Y %H:%M}": s.load_kw(t) for t in s.times()}
    return s.lines("Time,kW", (f"{stamp},{kw:.4f}" for stamp, kw in readings.items()))


METERS = {
    "fluvius": fluvius,
    "spain": spain,
    "sections": sections,
    "day_rows": day_rows,
    "nem12": nem12,
    "green_button": green_button,
    "merged_autumn_hour": merged_autumn_hour,
    "sorted_by_wall_clock": lambda: s.lines(
        "Time,kW", sorted((f"{wall(t):%Y-%m-%d %H:%M},{s.load_kw(t):.4f}" for t in HALVES), key=lambda row: row[:16])
    ),
    "southern_summer": lambda: s.meter(
        lambda t: f"{wall(t, 'Australia/Sydney'):%d/%m/%Y %H:%M}", hours=s.times(DAYS[0] - HOUR)
    ),
    "usage_and_cost": lambda: rows(
        "Name,SOLAR STREET BAKERY\nTYPE,DATE,START TIME,END TIME,USAGE,UNITS,COST,NOTES",
        "Electric usage,{t:%Y-%m-%d},{t:%H:%M},{t:%H}:59,{kw},kWh,$0.12,",
    ),
    "value_first": lambda: rows("Consumption (kWh), Start, End", "{kw}, {t:%Y-%m-%dT%H:%M}+01:00, {end:%FT%R}+01:00"),
    "obis_codes": lambda: rows("Zeit;OBIS;Wert;Einheit", "{t};1-1:1.29.0;{kw};kWh\n{t};1-1:2.29.0;7;kWh"),
    "direction_codes": lambda: rows("Time,Direction,kW", "{t},A+,{kw}\n{t},A-,7\n{t},R+,2"),
    "quality_flag_w": lambda: rows("Zeit;Verbrauch;Kennung", "{t};{kw};W"),
    "interval_column": lambda: rows("Date;Time;LoadkW", "{t:%d.%m.%Y};{t:%H:%M}-{end:%H:%M};{kw}"),
    "interval_in_a_cell": lambda: rows("Period;kWh", "{t:%d.%m.%Y %H:%M} - {end:%d.%m.%Y %H:%M};{kw}"),
    "compact": lambda: rows("Time,kW", "{t:%Y%m%d%H%M},{kw}"),
    "chinese_dates": lambda: rows("时间,kW", "{t:%Y}年{t.month}月{t.day}日 {t:%H:%M},{kw}"),
    "no_year_am_pm": lambda: rows("Time stamp,Load (kW)", '"{t:%b} {t.day}, {t:%I:%M %p}",{kw}'),
    "parts": lambda: rows("Month,Day,Hour,Load kW", "{t:%b},{t.day},{t.hour},{kw}"),
    "spreadsheet_days": lambda: s.meter(lambda t: f"{(t - datetime(1899, 12, 30)) / timedelta(1):.6f}"),
    "json": lambda: (
        b'{"results": [' + rows([], '{{"consumption": {kw}, "interval_start": "{t}"}},').rstrip(b",\n") + b"]}"
    ),
    "web_page": lambda: rows("<table><tr><th>Time<th>kW", "<tr><td>{t}</td><td><b>{kw}</b></td></tr>"),
}


def office_kw(time, working_days=5):
    return 10 + time.month if time.weekday() < working_days and 8 <= time.hour < 17 else 2
