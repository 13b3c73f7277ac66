"""Years of prices, in the layouts of markets and suppliers. The prices are invented, and tell their own time."""

import gzip
import json
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from engine.readers import NeedsChoice, ReadError, read_prices
from tests.studies import SHARED, needs_shared

BELGIUM = SHARED / "prices/belgium-day-ahead-2023.csv.gz"
CET, UK = ZoneInfo("Europe/Amsterdam"), ZoneInfo("Europe/London")


def records(step_min=60, zone=UTC, zone_h=1):
    """Start, end and price per MWh through 2023: the hour of standard time less 3, and 100 more on a Sunday."""
    step = timedelta(minutes=step_min)
    for count in range(8760 * 60 // step_min):
        standard = datetime(2023, 1, 1, tzinfo=UTC) + count * step
        start, within_hour = standard - timedelta(hours=zone_h), (standard.minute + step_min / 2 - 30) / 10
        price = standard.hour - 3 + 100 * (standard.weekday() == 6) + within_hour
        yield start.astimezone(zone), (start + step).astimezone(zone), price


def table(heading, line, **kind):
    return "\n".join([heading, *(line.format(*record, cents=record[2] / 10) for record in records(**kind))]).encode()


def entso_e():
    heading = '"MTU (CET/CEST)","Day-ahead Price [EUR/MWh]","Currency","BZN|NL"'
    data = table(heading, '"{0:%d.%m.%Y %H:%M} - {1:%d.%m.%Y %H:%M}","{2:.2f}","EUR"', zone=CET)
    skipped = b'"26.03.2023 02:00 - 26.03.2023 03:00","",""\n'
    return data.replace(b'"26.03.2023 03:00 -', skipped + b'"26.03.2023 03:00 -')


def octopus():
    results = [
        {"value_exc_vat": price / 10, "value_inc_vat": price * 0.105, "valid_from": f"{start:%Y-%m-%dT%H:%M:%SZ}"}
        for start, _end, price in records(30, zone_h=0)
    ]
    return json.dumps({"count": len(results), "results": results[::-1]}).encode()


def assert_aligned(prices):
    """Our year starts on a Monday. The file's last day, a Sunday, has no place in it."""
    hours = np.arange(8760)
    expected = (hours % 24 - 3 + 100 * (hours // 24 % 7 == 6)) / 1000
    assert prices[:-24] == pytest.approx(expected[:-24], abs=1e-6)


def elspot():
    """Nord Pool's yearly file, whose hours are written with no-break spaces."""
    title = "Elspot Prices in EUR/MWh;;\n;Hours;SE3"
    line = "{0:%d-%m-%Y};{0:%H}\xa0-\xa0{1:%H};{2:.2f}"
    return table(title, line, zone=CET).replace(b".", b",")


LAYOUTS = {
    "nord pool's yearly file": (elspot, {"time_zone": "1"}),
    "entso-e": (entso_e, {"time_zone": "1"}),
    "entso-e in utc": (
        lambda: table(
            "MTU (UTC),Area,Sequence,Day-ahead Price (EUR/MWh),Intraday Price (EUR/MWh)",
            "{0:%d/%m/%Y %H:%M:%S} - {1:%d/%m/%Y %H:%M:%S},BZN|NL,Without Sequence,{2:.2f},",
            step_min=15,
        ),
        {"time_zone": "1"},
    ),
    "nord pool for finland": (
        lambda: table(
            "Delivery Start (CET);Delivery End (CET);FI Price (EUR)",
            "{0:%d.%m.%Y %H:%M:%S};{1:%d.%m.%Y %H:%M:%S};{2:.2f}",
            zone=CET,
            zone_h=2,
        ),
        {"time_zone": "2"},
    ),
    "octopus": (octopus, {"time_zone": "0"}),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_prices_land_on_the_sites_standard_time_and_our_weekdays(layout):
    make, choices = LAYOUTS[layout]
    found = read_prices(make(), choices)
    assert_aligned(found.buy_per_kwh)
    assert (found.sell_per_kwh, found.include_tax, found.are_wholesale) == (None, False, layout != "octopus")


def test_a_suppliers_two_columns_in_pence_and_another_currency():
    heading = "Period from,Period to,Agile Import price (p/kWh),Agile Export price (p/kWh)"
    data = table(heading, "{0:%d/%m/%Y %H:%M},{1:%d/%m/%Y %H:%M},{cents:.2f},15", step_min=30, zone=UK, zone_h=0)
    found = read_prices(data, {"currency": "GBP"})
    assert_aligned(found.buy_per_kwh)
    assert set(found.sell_per_kwh) == {0.15} and found.exchange_rate == 1
    with pytest.raises(NeedsChoice) as asked:
        read_prices(data, {"currency": "EUR"})
    assert asked.value.message.code == "rate_needed"
    assert read_prices(data, {"currency": "EUR", "exchange_rate": "1,17"}).exchange_rate == 1.17


def test_what_is_unclear_is_asked():
    data = table("Time,Area,Price", "{0:%Y-%m-%d %H:%M},DK1,5\n{0:%Y-%m-%d %H:%M},DK2,{2}", zone_h=0)
    for choices, code in ({}, "unit_unclear"), ({"buy_unit": "mwh"}, "several_price_series"):
        with pytest.raises(NeedsChoice) as asked:
            read_prices(data, choices)
        assert asked.value.message.code == code
    assert_aligned(read_prices(data, {"buy_unit": "mwh", "area": "1"}).buy_per_kwh)


def test_bare_values_are_aligned_by_their_weekends():
    assert_aligned(read_prices(table("ct/kWh", "{cents:.2f}")).buy_per_kwh)


def test_part_of_a_year_is_refused():
    with pytest.raises(ReadError) as refused:
        read_prices(b"\n".join(entso_e().splitlines()[:8000]))
    assert (refused.value.message.code, refused.value.message.values) == ("part_of_year", {"months": [12]})


@needs_shared
def test_a_real_year():
    lines = gzip.decompress(BELGIUM.read_bytes()).decode().splitlines()
    listed = {line[:12]: line[19:] for line in lines[1:]}
    prices = read_prices(BELGIUM.read_bytes(), {"time_zone": "1"}).buy_per_kwh
    # Our 1 January is Monday the 2nd, and our 1 July, a Sunday, is the 2nd too. Its 14:00 is 13:00 in standard time.
    ours, theirs = (8, 181 * 24 + 13), ("02jan2023 08", "02jul2023 14")
    assert [prices[hour] for hour in ours] == pytest.approx([float(listed[stamp]) for stamp in theirs], abs=1e-7)
