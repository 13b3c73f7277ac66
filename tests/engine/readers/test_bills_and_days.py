"""Expected values are those that the tests wrote into the files, or are worked out by hand beside them."""

from datetime import date, timedelta

import numpy as np
import pytest
from pytest import approx

from engine.messages import Message
from engine.months import month_sums
from engine.readers import NeedsChoice, read_loads
from tests.engine.readers import samples as s
from tests.engine.readers.files.bills_and_days import BILLS, DAY_KW, DAYS, KWH, bills, day
from tests.engine.readers.messages import refused, warns


@pytest.mark.parametrize("name", BILLS)
def test_bills_give_hours_that_keep_each_months_energy(name):
    loads = read_loads(BILLS[name])
    assert loads.bills.energy_kwh == approx(KWH)
    assert month_sums(np.array(loads.to_dict()["power_kw"])) == approx(KWH)


def test_peaks_and_amounts_are_kept():
    header = "Month,kWh,Max demand (kVA),Notified demand (kVA),Peak kW,Amount (R),Price per kWh"
    loads = read_loads(bills(header, "{name},{kwh},{number}.5,200,{number},{rest}.25,2.1"))
    assert (loads.bills.peak_kva[1], loads.bills.peak_kw[1], loads.bills.amount[1]) == (2.5, 2, 800.25)
    assert warns(loads, Message("columns_unused", names=["Notified demand (kVA)", "Price per kWh"]))


@pytest.mark.parametrize("row", ["{a:%d/%m/%Y},{b:%d/%m/%Y},{kwh}", "{a:%d %b %Y} to {last:%d %b %Y},,{kwh}"])
def test_periods_are_spread_over_calendar_months(row):
    """10 kWh a day, but 20 from 15 March to 14 April: March has 14 x 10 + 17 x 20, and April 14 x 20 + 16 x 10."""
    starts = [date(2022 + month // 12, month % 12 + 1, 15) for month in range(13)]
    periods = zip(starts, starts[1:], strict=False)
    rows = (
        row.format(a=a, b=b, last=b - timedelta(1), kwh=(b - a).days * (20 if a.month == 3 else 10)) for a, b in periods
    )
    assert read_loads(s.lines("From,To,kWh", rows)).bills.energy_kwh[:5] == approx([310, 280, 480, 440, 310])


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (bills("Month,kWh", "{name},{kwh}", range(11)), Message("part_of_year", months=[12])),
        (bills("Month,Amount ($)", "{name},{kwh}"), Message("column_not_among", label=Message("label_energy_used"))),
        (
            bills("Month,PV production (kWh)", "{name},{kwh}"),
            Message("column_not_among", label=Message("label_energy_used")),
        ),
        (s.month_table(), Message("column_not_among", label=Message("label_energy_used"))),
        (s.lines("Hour,Load (%)", (f"{hour},4" for hour in range(24))), Message("day_in_shares")),
    ],
)
def test_refusals(data, reason):
    with refused(reason):
        read_loads(data)


def test_a_workbooks_readings_are_preferred_to_its_monthly_summary():
    sheets = ([row.split(",") for row in data.decode().splitlines()] for data in (BILLS["plain"], s.meter()))
    assert read_loads(s.workbook(*sheets)).source == Message("source_meter")


@pytest.mark.parametrize("name", DAYS)
def test_one_day_stands_for_all(name):
    assert read_loads(DAYS[name]).hourly.power_kw == approx(DAY_KW * 365)


def test_days_for_weekends_or_for_each_month():
    week = read_loads(day("Hour,Weekday kW,Weekend kW", "{h},{kw},0.5")).hourly.power_kw[:168]
    assert week == approx(DAY_KW * 5 + [0.5] * 48)
    year = read_loads(day(",".join(["Hour", *s.MONTHS]), "{h},{kw}" + ",2" * 11)).hourly.power_kw
    assert year == approx(DAY_KW * 31 + [2] * 24 * 334)


def test_a_days_appliances_are_added_on_request():
    data = day("Hour,Lights kW,Pump kW", "{h},{kw},1")
    with refused(Message("columns_tie", names=["Lights kW", "Pump kW"]), kind=NeedsChoice):
        read_loads(data)
    assert read_loads(data, {"load_column": "sum"}).hourly.power_kw[:2] == approx([2, 2.1])
