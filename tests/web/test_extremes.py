"""Whatever study is accepted can be opened, read and handed over."""

import io
import re
import zipfile
from math import inf, nan

import pytest
from django.utils.html import strip_tags
from openpyxl import load_workbook

from engine.readers import read_number
from pvproject.charts.model import Chart, Series
from pvproject.charts.svg import WIDTH, svg
from pvproject.number_format import NumberFormat
from pvproject.sheets.declaring.registry import sheets
from tests.extremes import extreme_study
from tests.studies import example

# Outside the tests an overflow only warns. What matters here is what the user then sees.
pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")

NOT_A_NUMBER = re.compile(r"\b(nan|inf)\b")
HUGE_COST = {"name": "Array", "unit_cost": 1e15, "quantity": 1e9}
SCOPING = {"enabled": True, "cost_per_wp": 1, "target_price_per_kwh": 0.2}
KNOWN = {
    "a cost of 1e24": example("roof", costs={"initial": [HUGE_COST]}),
    "that cost, trebling for a century": example(
        "roof", costs={"annual": [HUGE_COST]}, finance={"inflation": 2, "life_years": 100}
    ),
    "months hardly used": example("clinic", site={"month_used": [1e-300] * 12}, scoping=SCOPING),
    "next to no savings": example("roof", costs={"annual": []}, finance={"energy_price_per_kwh": 5e-324}),
}


def check_picture(picture):
    assert not re.search(r'(width|height)="-|[",](nan|-?inf)\b', picture)
    assert all(0 <= float(x) <= WIDTH for x in re.findall(r'<rect x="([^"]*)"', picture))


def check_workbook(data):
    """Within Excel's limits: it will not open a file with a NaN, or a number format of over 255 characters."""
    with zipfile.ZipFile(io.BytesIO(data)) as parts:
        for name in parts.namelist():
            assert not re.search(rb'<v>(nan|-?inf)</v>|formatCode="[^"]{256}', parts.read(name)), name
    for sheet in load_workbook(io.BytesIO(data), data_only=True):
        assert all(column.width <= 255 for column in sheet.column_dimensions.values())


def check_opens(ana, document):
    project = ana.create(document)
    assert ana.client.get("/").status_code == 200
    paths = [*(f"sheet/{slug}/" for slug in sheets()), "sheet/summary/?slowly=1", "report/", "compare/"]
    for path in [*paths, "hours/"] if document.get("method") == "hourly" else paths:
        response = ana.get(project, path)
        assert response.status_code == 200, path
        page = response.content.decode()
        assert not NOT_A_NUMBER.search(strip_tags(page)), path
        for picture in re.findall(r"<svg viewBox.*?</svg>", page, re.DOTALL):
            check_picture(picture)
    check_workbook(ana.get(project, "workbook/").content)


@pytest.mark.parametrize("name", KNOWN)
def test_a_known_extreme_opens(ana, name):
    check_opens(ana, KNOWN[name])


@pytest.mark.parametrize("seed", range(30))
def test_a_study_of_extreme_values_opens(ana, seed):
    check_opens(ana, extreme_study(seed))


@pytest.mark.parametrize("value", [None, nan, inf, -inf, 1.7e308, -1e99, 1e24, 5e-324, 0])
@pytest.mark.parametrize("other", [0, 1, 1e24, None])
def test_any_values_can_be_drawn(value, other):
    labels, values = ["a" * 200, "b"], [value, other]
    both = [Series("Bars", values, "sun"), Series("Line", values, "red", is_line=True)]
    for shape in {}, {"side_by_side": True}, {"pivot": value or 0}, {"pivot": 0, "starts": values}:
        check_picture(svg(Chart("kWh", labels, both, **shape), "Title", NumberFormat()))


def test_a_line_breaks_where_it_has_no_value():
    chart = Chart("kWh", list("abcde"), [Series("Line", [1, 2, None, 4, 5], "red", is_line=True)])
    lines = re.findall(r'points="([^"]*)"', svg(chart, "Title", NumberFormat()))
    assert [len(points.split()) for points in lines] == [2, 2]


@pytest.mark.parametrize(
    "value, text", [(1.2345e24, "1.23e24"), (-1e308, "-1e308"), (inf, "∞"), (nan, "none"), (1e-300, "0")]
)
def test_a_result_of_any_size_is_short(value, text):
    assert NumberFormat().rounded(value) == text


@pytest.mark.parametrize("mark", ".,")
@pytest.mark.parametrize("value", [1.234e-300, 5e-324, -1.5e-13, 1e-12, 1e15, 1.234e24])
def test_an_input_of_any_size_reads_back_as_it_is_shown(value, mark):
    text = NumberFormat(mark).exact(value)
    assert len(text) < 25 and read_number(text, mark).value == value
