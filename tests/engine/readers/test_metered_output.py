"""A plant's output, in invented files that are laid out as inverters' portals lay theirs out."""

from datetime import date, timedelta

import pytest

from engine.messages import Message
from engine.readers import NeedsChoice, read_metered_output
from tests.engine.readers.messages import refused, warns

NAMES = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
KWH = [310, 420, 640, 815, 930, 985, 990, 870, 700, 520, 330, 260]


def read(*lines, **choices):
    return read_metered_output("\n".join(lines).encode(), choices)


def days(first, count):
    return [first + timedelta(days=number) for number in range(count)]


@pytest.mark.parametrize(
    "lines",
    [
        ["Month,Output (kWh)", *(f"{name},{kwh}" for name, kwh in zip(NAMES, KWH, strict=True)), f"Total,{sum(KWH)}"],
        ["Month," + ",".join(NAMES), "Production kWh," + ",".join(map(str, KWH))],
        ["Time,System Production (Wh)", *(f'"{month:02}/01/2025","{kwh}000"' for month, kwh in enumerate(KWH, 1))],
        ["Monat;Ertrag [MWh];Erwartung [MWh]", *(f"{month}/2025;0,{kwh};0,9" for month, kwh in enumerate(KWH, 1))],
        [
            "Plant report",
            "Statistical Period,Theoretical Yield (kWh),PV Yield (kWh),Inverter Yield (kWh),Total Yield (kWh),"
            "Export (kWh),Specific Energy (kWh/kWp),Revenue (€)",
            *(
                f"2025-{at + 1:02},1200,{KWH[at] + 9},{KWH[at]},{sum(KWH[: at + 1])},99,80,5"
                for at in range(11, -1, -1)
            ),
        ],
        [
            "Month,Inverter 1 (kWh),Inverter 2 (kWh)",
            *(f"{name},{kwh - 90},90" for name, kwh in zip(NAMES, KWH, strict=True)),
        ],
    ],
)
def test_months_as_they_are_saved(lines):
    assert read(*lines).energy_kwh == pytest.approx(KWH)


def test_days_add_up_to_whole_months():
    rows = [f"{day} 00:00:00 -0800,{20_000 + 100 * (day.day % 2)}" for day in days(date(2025, 11, 20), 73)]
    del rows[-1]  # 31 January, so its 30 days at 20.05 stand for 31
    found = read("Date/Time,Energy Produced (Wh)", *rows, 'Total,"1,443,600"')
    assert found.energy_kwh == [621.55, *[None] * 10, 621.6]
    assert warns(found, Message("thin_months_left_out", months=[11]), Message("missing_days_filled", months=[1]))


def test_a_first_part_month_is_not_said_to_be_left_out_when_the_next_year_gives_it():
    found = read("Date,Yield (kWh)", *(f"{day},10" for day in days(date(2026, 3, 18), 379)))
    assert found.energy_kwh[2] == 310 and warns(found)


SUNNY_KWH = [0] * 8 + [1, 2, 3, 4, 4, 3, 2, 1] + [0] * 8  # 20 in a day


@pytest.mark.parametrize(
    ("heading", "step_min", "figure"),
    [
        ("Yield (kWh)", 60, lambda _day, hour: SUNNY_KWH[hour]),
        ("Yield (kWh)", 60, lambda _day, hour: SUNNY_KWH[hour] or None),  # no rows at night
        ("Energy Produced (Wh)", 15, lambda _day, hour: 250 * SUNNY_KWH[hour]),
        ("AC Power (W)", 15, lambda _day, hour: 1000 * SUNNY_KWH[hour]),
        ("Yield today (kWh)", 60, lambda _day, hour: sum(SUNNY_KWH[: hour + 1])),
        ("Total yield (kWh)", 60, lambda day, hour: 7000 + 20 * day + sum(SUNNY_KWH[: hour + 1])),
        ("Yield (kWh)", 60, lambda day, hour: None if day == 9 and hour > 11 else SUNNY_KWH[hour]),  # a lost link
    ],
)
def test_hours_add_up_to_whole_months(heading, step_min, figure):
    rows = [
        f"{day} {minute // 60:02}:{minute % 60:02},{value}"
        for number, day in enumerate(days(date(2025, 4, 1), 35))
        for minute in range(0, 1440, step_min)
        if (value := figure(number, minute // 60)) is not None
    ]
    assert read(f"Time,{heading}", *rows).energy_kwh == [None] * 3 + [600] + [None] * 8


def test_a_total_is_taken_in_place_of_its_parts_with_the_irradiation():
    head = "Date and time;Energy per inverter | A;Energy per inverter | B;Total system;Irradiation"
    rows = [f"{day:%d.%m.%Y};10,5;4;14,5;{4 + day.day % 2}" for day in days(date(2025, 4, 1), 30)]
    found = read(head, "[dd.MM.yyyy];[kWh];[kWh];[kWh];[kWh/m²]", *rows)
    assert (found.energy_kwh[3], found.ghi_kwh_m2_d[3]) == (435, 4.5)


def test_of_many_months_twelve_are_taken_without_the_zeros_around_them():
    made = [0, 0, *KWH[2:], 111, 222, 333, 0, 0]
    lines = ["Month,Yield (kWh)", *(f"{NAMES[at % 12]} {2024 + at // 12},{kwh}" for at, kwh in enumerate(made))]
    assert read(*lines).energy_kwh == [111, 222, 333, *KWH[3:]]
    assert read(*lines, months="first").energy_kwh == [111, 222, *KWH[2:]]


def test_a_monthly_register_is_asked_about():
    lines = [
        "Date,Meter reading (kWh)",
        *(f"{2025 + at // 12}-{at % 12 + 1:02}-01,{5000 + sum(KWH[:at])}" for at in range(13)),
    ]
    with refused(Message("when_meter_was_read"), kind=NeedsChoice):
        read(*lines)
    assert read(*lines, read_at="start").energy_kwh == KWH


@pytest.mark.parametrize(
    ("lines", "code"),
    [
        (["Week,Energy (kWh)", *(f"{day},1" for day in days(date(2025, 1, 1), 99)[::7])], "not_by_day_or_month"),
        (["Date,Energy (kWh)", *(f"{day},1" for day in 2 * days(date(2025, 1, 1), 31))], "period_repeated"),
        (
            ["Month,2024,2025", *(f"{name},{kwh},{kwh + 1}" for name, kwh in zip(NAMES, KWH, strict=True))],
            "columns_tie",
        ),
        (["Appliance,Watts", "Fridge,60"], "not_metered_output"),
    ],
)
def test_what_cannot_be_told_is_refused(lines, code):
    with refused(Message(code)):
        read(*lines)


@pytest.mark.parametrize(
    "lines",
    [
        ["Month,Output (kWh),Meter multiplier", *(f"{NAMES[at]},{KWH[at] / 5},5" for at in range(12))],
        ["Multiplier:,5", "Month,Output (kWh)", *(f"{NAMES[at]},{KWH[at] / 5}" for at in range(12))],
    ],
)
def test_the_user_says_whether_the_output_includes_its_multiplier(lines):
    with refused(Message("multiplier_unclear", factor=5), kind=NeedsChoice):
        read(*lines)
    assert read(*lines, multiplier="apply").energy_kwh == pytest.approx(KWH)
    assert read(*lines, multiplier="included").energy_kwh == pytest.approx([kwh / 5 for kwh in KWH])


def test_a_meters_dial_is_multiplied():
    rows = (f"{day},{700 + at / 2},40" for at, day in enumerate(days(date(2025, 2, 28), 32)))
    assert read("Date,Meter reading,Meter multiplier", *rows).energy_kwh[2] == 31 * 20
