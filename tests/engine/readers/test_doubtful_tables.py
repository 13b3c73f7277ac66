"""Tables that invite a wrong reading, each filled with made-up figures."""

from datetime import date, timedelta
from itertools import accumulate

import pytest

from engine.messages import Message
from engine.readers import NeedsChoice, read_loads, read_sites
from engine.readers.tables.units import symbol_in
from tests.engine.readers.messages import refused
from tests.engine.readers.samples import DAYS, lines, load_kw, times

KWH = [900, 850, 800, 700, 900, 1400, 1900, 1800, 1200, 800, 750, 880]
AMOUNTS = [kwh / 5 for kwh in KWH]
READINGS = list(accumulate((kwh // 10 for kwh in KWH), initial=500))
LOAD_KW = [load_kw(t) for t in times()]


def bills(header, row):
    """In a row, `after` and `later` are 1 and 31 days past the period's last."""
    rows = []
    for at, kwh in enumerate(KWH):
        first, last = date(2023, at + 1, 1), date(2023, at + 1, DAYS[at])
        days = {"first": first, "last": last, "after": last + timedelta(1), "later": last + timedelta(31)}
        rows.append(row.format(kwh=kwh, paid=kwh / 5, old=READINGS[at], new=READINGS[at + 1], **days))
    return lines(header, rows)


def series(header, row, step_min=60):
    stamps = times(step_min=step_min)
    return lines(header, (row.format(t=t, kw=load_kw(t), kwh=load_kw(t) * step_min / 60) for t in stamps))


BILLS = {
    "other dates first": (
        "Billed,Pay by,Printed,From,To,kWh,Cost",
        "{after},{later},{later},{first},{last},{kwh},{paid}",
    ),
    "a due date ends no period": ("Invoice date,Due date,kWh,Cost", "{after},{later},{kwh},{paid}"),
    "arrears": ("Month,kWh,Current charges,Total amount due", "{first:%b},{kwh},{paid},999"),
    "a part of the cost": ("Month,kWh,Demand cost ($),Cost ($)", "{first:%b},{kwh},20,{paid}"),
    "gas in Dutch": ("Maand,Stroom (kWh),Kosten gas,Kosten stroom", "{first:%b},{kwh},90,{paid}"),
    "gas in rows": ("From,To,Fuel,Use,Unit,Cost", "{first},{last},Power,{kwh},kWh,{paid}\n{first},{last},Gas,4,m3,5"),
    "two readings": ("Month,Old reading,New reading,Multiplier,Cost", "{first:%b},{old},{new},10,{paid}"),
    "readings and their energy": (
        "Month,Old reading,New reading,Multiplier,kWh,Cost",
        "{first:%b},{old},{new},10,{kwh},{paid}",
    ),
}


@pytest.mark.parametrize("name", BILLS)
def test_bills_give_each_months_energy_and_amount(name):
    read = read_loads(bills(*BILLS[name])).bills
    assert list(read.energy_kwh) == pytest.approx(KWH)
    assert list(read.amount) == pytest.approx(AMOUNTS)


def test_a_bills_date_can_name_its_month():
    read = read_loads(bills("Bill date,kWh", "{first},{kwh}"), {"billed": "month"}).bills
    assert list(read.energy_kwh) == pytest.approx(KWH)


def test_the_bills_of_two_meters_are_chosen_or_added_without_their_peaks():
    data = bills("Meter,Month,kWh,Peak kW", "Shop,{first:%b %Y},{kwh},9\nStore,{first:%b %Y},100,2")
    with pytest.raises(NeedsChoice) as asked:
        read_loads(data)
    assert "channel" in [option.name for option in asked.value.options]
    store, both = (read_loads(data, {"channel": key}).bills for key in ("2", "all"))
    assert (store.energy_kwh[0], store.peak_kw[0]) == (100, 2)
    assert list(both.energy_kwh) == pytest.approx([kwh + 100 for kwh in KWH])
    assert not any(both.peak_kw or [])


SERIES = {
    "a date beside a stamp": ("Date,Start,Delivered,Received", "{t:%m/%d/%Y},{t:%m/%d/%Y %I:%M%p},{kwh},0", 30),
    "one heading for both energies": ("Time,Value [kWh/kvar]", "{t},{kwh}"),
    "a multiplier of 1": ("Time,kWh,Multiplier", "{t},{kwh},1"),
    "the times of use and their sum": ("Time,Base kWh,Peak kWh,Off-peak kWh", "{t},{kwh},{kwh},0"),
    "what was served, in Spanish": ("Hora,Demanda atendida (kW),Demanda (kW)", "{t},1,{kw}"),
}


@pytest.mark.parametrize("name", SERIES)
def test_a_series_gives_the_load(name):
    assert read_loads(series(*SERIES[name])).to_dict()["power_kw"] == pytest.approx(LOAD_KW)


def year_kwh(data, choices=None):
    return sum(read_loads(data, choices).hourly.power_kw)


BY_DAY = (f"{day:%Y-%m-%d},40" + ",0.5" * 24 for day in times(step_min=1440))
WITH_MULTIPLIER = {
    "a column": lines("Time,kWh,Multiplier", (f"{t},0.5,40" for t in times())),
    "its first cell": lines("Time,kWh,CT ratio", (f"{t},0.5,{'' if at else 40}" for at, t in enumerate(times()))),
    "the title": lines("Meter multiplier:,40", "Time,kWh", (f"{t},0.5" for t in times())),
    "a row for each day": lines("Date,Multiplier," + ",".join(f"{hour:02}:00" for hour in range(24)), BY_DAY),
}


@pytest.mark.parametrize("place", WITH_MULTIPLIER)
def test_the_user_says_whether_a_series_includes_its_multiplier(place):
    with refused(Message("multiplier_unclear", factor=40), kind=NeedsChoice):
        read_loads(WITH_MULTIPLIER[place])
    assert year_kwh(WITH_MULTIPLIER[place], {"multiplier": "apply"}) == pytest.approx(20 * 8760)
    assert year_kwh(WITH_MULTIPLIER[place], {"multiplier": "included"}) == pytest.approx(0.5 * 8760)


def test_a_meters_dial_is_multiplied():
    data = lines("Time,Meter reading,Multiplier", (f"{t},{900 + at / 2},40" for at, t in enumerate(times())))
    assert year_kwh(data) == pytest.approx(20 * 8760)


@pytest.mark.parametrize("unit", [" kWh", ""])
def test_a_further_column_beside_the_times_of_use_is_asked_about(unit):
    data = series(f"Time,Base{unit},Peak{unit},Off-peak{unit}", "{t},4,1,2")
    with refused(Message("column_unclear", name=f"Base{unit}"), kind=NeedsChoice):
        read_loads(data)
    assert year_kwh(data, {"load_column": "2+3+4"}) == pytest.approx(7 * 8760)
    assert year_kwh(data, {"others": "leave"}) == pytest.approx(3 * 8760)


@pytest.mark.parametrize(
    ("choices", "more_kwh"), [({"shoulder_column": "2"}, 300), ({"load_column": "2"}, 0)], ids=["a part", "the whole"]
)
@pytest.mark.parametrize("unit", [" kWh", ""])
def test_a_bills_base_energy_is_not_taken_for_its_total(unit, choices, more_kwh):
    data = bills(f"Month,Base{unit},Peak{unit},Off-peak{unit}", "{first:%b},{kwh},100,200")
    with refused(Message("column_unclear", name=f"Base{unit}"), kind=NeedsChoice):
        read_loads(data)
    assert list(read_loads(data, choices).bills.energy_kwh) == pytest.approx([kwh + more_kwh for kwh in KWH])


def test_rows_that_are_all_repeated_are_copies_or_added():
    data = series("Time,Load (kW)", "{t},2\n{t},2")
    with refused(Message("rows_repeat"), kind=NeedsChoice):
        read_loads(data)
    assert [year_kwh(data, {"repeats": key}) for key in ("once", "all")] == pytest.approx([2 * 8760, 4 * 8760])


def test_an_hours_energy_is_known_beside_the_power_of_its_halves():
    rows = (f"{t},{'' if t.minute else load_kw(t)},{load_kw(t)}" for t in times(step_min=30))
    assert read_loads(lines("Time,Use (kWh),Demand (kW)", rows)).to_dict()["power_kw"] == pytest.approx(LOAD_KW)


@pytest.mark.parametrize(
    ("header", "step_min"), [("Unit,Therms\nTime,Consumption", 60), ("Time,Main building", 30)], ids=["gas", "no unit"]
)
def test_a_unit_in_doubt_is_asked(header, step_min):
    with pytest.raises(NeedsChoice) as asked:
        read_loads(series(header, "{t},{kwh}", step_min))
    assert [option.value for option in asked.value.options if option.name == "unit"] == [""]


@pytest.mark.parametrize(
    ("heading", "symbol"),
    [
        ("kWh (thousand Watt-hours)", "kwh"),
        ("MWh (million Watt-hours)", "mwh"),
        ("Use ('000 kWh)", "mwh"),
        ("kWh x 1000", "mwh"),
        ("2 x 1000 W", "w"),
    ],
)
def test_thousands_belong_to_the_unit(heading, symbol):
    assert symbol_in(heading) == symbol


def test_degrees_minutes_and_seconds_may_have_a_column_each():
    data = lines("Site,Lat deg,Lat min,Lat sec,Long deg,Long min,E/W", "Hill post,-13,12,36,33,42,W")
    assert read_sites(data).rows[0]["place"] == "-13.2100, -33.7000"


def test_nem12_saved_again_with_decimals_in_its_codes():
    days = (f"300.0,{t:%Y%m%d}.0,{'0.25,' * 48}A" for t in times(step_min=1440))
    data = lines("100.0,NEM12", "200.0,4100000000,E1,E1,E1,N1,M1,kWh,30.0", days, "900.0")
    assert read_loads(data).to_dict()["power_kw"] == pytest.approx([0.5] * 8760)
