"""The headline, and charts at any size of figure."""

import re
from itertools import pairwise

import pytest

from engine import Study
from pvproject.charts.model import Chart, Series
from pvproject.charts.svg import WIDTH, svg
from pvproject.number_format import NumberFormat
from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.key_figures import PAYBACK
from pvproject.sheets.declaring.registry import state_of
from pvproject.sheets.rendering.headline import headline
from tests.studies import example

DIGIT_WIDTH = 6.2  # of the usual sans-serif faces at 11 px


def headline_of(document):
    return {item.label: f"{item.text} {item.unit}" for item in headline(state_of(Study.from_dict(document)))}


def test_the_headline_gives_size_investment_saving_and_return():
    """By hand: 25 million of costs, less 3 million of upkeep that the project avoids each year."""
    shown = headline_of(
        example("clinic")
        | {
            "array": {"power_kwp": 9},
            "battery": {"capacity_kwh": 60},
            "costs": {"initial": [{"unit_cost": 25e6}]},
            "base_case": {"kind": "genset", "annual_cost": 3e6, "fuel_price": 0},
            "finance": {"life_years": 25, "inflation": 0},
        }
    )
    assert shown["Array + battery"] == "9.00 kWp + 60.0 kWh"
    assert (shown["Investment"], shown["Net saving, first year"]) == ("25.0\xa0m USD", "3,000,000 USD")
    assert (shown["Payback"], shown["Return (IRR)"]) == ("8.3 years", "11.1 %")


def test_switching_method_says_what_the_monthly_one_ignores(ana):
    project = ana.create(example("roof", method="hourly", battery={"enabled": True}))
    assert "method-note" not in ana.get(project, "sheet/energy/").text
    ignored = "self-consumption, the battery and inverter clipping"
    assert f"so it ignores {ignored}" in ana.type(project, "method", "monthly").text
    assert f"what the RETScreen method ignores: {ignored}" in ana.type(project, "method", "hourly").text
    assert "method-note" not in ana.type(project, "array.power_kwp", "50").text


@pytest.mark.parametrize("size", [0.004, 1, 9e4, 8e5, 1.4e6, -1.4e6, 3e9, 7e14, 1e20])
@pytest.mark.parametrize("swing", [1e-5, 0.3, 2])
def test_a_tornados_labels_neither_meet_nor_repeat(size, swing):
    series = [Series("Low", [-size * swing], "blue"), Series("High", [size * swing], "sun")]
    picture = svg(
        Chart("", ["A long name for an input that leaves little room"], series, pivot=size), "", NumberFormat()
    )
    labels = [(int(x), words) for x, words in re.findall(r'x="(\d+)" y="46" text-anchor="middle">([^<]+)', picture)]
    spans = [(x - DIGIT_WIDTH * len(words) / 2, x + DIGIT_WIDTH * len(words) / 2) for x, words in labels]
    assert len(labels) == len({words for _x, words in labels}) > 1
    assert all(left[1] < right[0] for left, right in pairwise(spans)) and spans[-1][1] <= WIDTH


def test_the_yearly_bars_of_a_cash_flow_have_their_own_scale():
    flows = [-1000.0] + [100.0] * 25
    series = [
        Series("Each", flows, "sun"),
        Series("Sum", [100.0 * year - 1000 for year in range(26)], "navy", is_line=True),
    ]
    picture = svg(Chart("", list(map(str, range(26))), series, is_cash_flow=True), "", NumberFormat())
    heights = [float(height) for height in re.findall(r'height="([\d.]+)" fill="#E8A013"', picture)]
    assert len(heights) == 25 and min(heights) > 80 and "after -1,000 in year 0" in picture


def test_a_key_figure_is_worded_for_its_study_and_its_place():
    borrows, pays_cash = (Study.from_dict(example("roof", finance={"debt_ratio": share})) for share in (0.5, 0))
    assert PAYBACK.worded_for(borrows).in_short().label == "Equity payback"
    assert PAYBACK.worded_for(pays_cash).in_short().label == "Payback"
    assert PAYBACK.worded_for(pays_cash).label == "Equity payback, for good"
    assert PAYBACK.when(borrows) and not PAYBACK.only(when.pumping).when(borrows)
