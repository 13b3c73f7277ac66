"""The one model of a chart, and its two drawings for a page."""

import re

import pytest

from engine import Study
from pvproject.charts.model import Bar, Chart, Series, gains_and_losses, round_ticks
from pvproject.charts.svg import svg
from pvproject.number_format import NumberFormat
from pvproject.report.analysis.rounding import Rounding
from pvproject.report.drawing.pictures import drawn
from pvproject.tariff.week import week
from tests.studies import example

SAY = Rounding(NumberFormat(), "USD")


@pytest.mark.parametrize(
    "low, high, ticks",
    [
        (0, 7.3, [0, 2, 4, 6, 8]),
        (-30, 45, [-40, -20, 0, 20, 40, 60]),
        (0, 0, [0, 0.25, 0.5, 0.75, 1]),
        (0, 0.1 + 0.2 + 0.1, [0, 0.1, 0.2, 0.3, 0.4]),
        (110, 185, [100, 120, 140, 160, 180, 200]),
    ],
)
def test_an_axis_takes_in_both_ends(low, high, ticks):
    assert round_ticks(low, high, steps=4) == pytest.approx(ticks)


def test_gains_and_losses_are_stacked_apart():
    chart = Chart("", ["a"], [Series("", [3], "sun"), Series("", [-2], "red"), Series("", [4], "blue")])
    assert [(bar.low, bar.high) for bar in chart.bars()] == [(0, 3), (-2, 0), (3, 7)]
    assert chart.extent() == (-2, 7)


def test_bars_side_by_side_share_a_labels_room():
    chart = Chart("", ["a"], [Series("", [3], "sun"), Series("", [-2], "red")], side_by_side=True)
    assert list(chart.bars()) == [Bar(0.125, 0.375, 0, 3, "sun"), Bar(0.5, 0.375, -2, 0, "red")]


def test_a_sheet_and_the_summary_draw_the_same_chart():
    chart = Chart("USD", ["0", "1", "2"], [gains_and_losses([-10, 5, 20])])
    assert re.findall(r'<rect [^>]*class="(\w+)"', drawn(chart, SAY)) == ["red", "green", "green"]
    assert re.findall("C2412D|2E8555", svg(chart, "", NumberFormat())) == ["C2412D", "2E8555", "2E8555"]


@pytest.mark.parametrize("has_own, widths", [(False, [100, 50, 1, 4]), (True, [100, 50, 25, 100])])
def test_sideways_bars_of_different_quantities_have_their_own_scales(has_own, widths):
    series = [Series("Today", [200, 2], "pale", texts="ab"), Series("With it", [100, 8], "sun", texts="cd")]
    chart = Chart("", ["Cost", "Fuel"], series, side_by_side=True, pivot=0, has_scale_per_label=has_own)
    assert [float(width) for width in re.findall(r'<rect width="([\d.]+)%', drawn(chart, SAY))] == widths


def test_the_week_tells_a_missing_price_from_a_free_hour():
    rows = [{"name": "Peak", "hours": "17-21"}, {"name": "Free", "hours": "11-14", "price": 0}]
    roof = example("roof", method="hourly", tariff={"energy_rates": rows})
    shades = {each.label[:4]: each.short_label for each in week(Study.from_dict(roof), NumberFormat()).shades}
    assert shades["Peak"] == "?" and float(shades["Free"]) == 0


def test_evenly_spaced_values_get_round_ticks():
    chart = Chart("", ["-130", "185", "500"], [Series("", [1, 2, 1], "slate")], span=(-130, 500))
    under_bars = re.findall(r'<text x="(\d+)" y="203"[^>]*>([^<]*)', svg(chart, "", NumberFormat()))
    assert [label for _x, label in under_bars] == ["0", "200", "400"]
