"""Arrays, skylines and rows on the sheets."""

import io
import json
import re
from html import unescape

import pytest

from engine import Study
from pvproject.number_format import NumberFormat
from pvproject.sheets.declaring.registry import sheets, state_of
from pvproject.sheets.declaring.tables import tables
from pvproject.workbook.upload.reading import read_workbook
from tests.mock_services import MockServices
from tests.reports.office import named, opened
from tests.studies import example
from tests.web.conftest import stored

HORIZON = "site.horizon_deg"
OF_REAL_ROOFS = "arrays|horizon|terrain|row_shading|rows|bifacial|roof_|monthly_soiling|part_load|skyline|ground_cover"


def press(user, project, page, words):
    [operations] = re.findall(rf'data-ops="([^"]+)">[+ ]*{words}', page.text)
    return user.send(project, *json.loads(unescape(operations)), sheet="resource")


@pytest.mark.parametrize("method", ["monthly", "hourly"])
def test_one_open_array_has_no_row_for_any_of_this(method):
    state = state_of(Study.from_dict(example("roof", method=method, array={"surface": "pitched_roof"})))
    shown = [table for slug in ("resource", "energy") for table in tables(sheets()[slug], state)]
    keys = [cell.key for table in shown for cell in table.cells()]
    assert "array.slope_deg" in keys and not [key for key in keys if re.search(OF_REAL_ROOFS, key)]


@pytest.mark.parametrize(
    ("text", "mark", "heights"),
    [
        ("5; 12.5; 0", ".", [5, 12.5, 0]),
        ("5, 12, 0", ",", [5, 12, 0]),
        ("5,12,0", ",", [5, 12, 0]),
        ("5,5° 12,5°", ",", [5.5, 12.5]),
        ("5,5", ",", [5.5]),
        ("", ".", None),
    ],
)
def test_a_skyline_is_typed_in_one_cell(ana, project, text, mark, heights):
    ana.type(project, HORIZON, text, sheet="resource", mark=mark)
    assert stored(project, HORIZON) == heights and not project.drafts


def test_a_skyline_is_pasted_refused_and_remembered(ana, project):
    ana.send(project, {"op": "paste", "key": HORIZON, "text": "5\n12\n18\n"}, sheet="resource")
    assert "Each must be 0 to 90" in ana.type(project, HORIZON, "5 120", sheet="resource").text
    assert stored(project, HORIZON) == [5, 12, 18]
    assert "5; 12; 18" in ana.get(project, "history/").text


def test_the_terrain_is_looked_up_and_stays_with_its_place(ana, settings):
    project = ana.create(example("roof"))
    with MockServices() as mock:
        settings.LOOKUPS, settings.PVGIS_URL = True, mock.pvgis_url
        press(ana, project, ana.post(project, "lookup-skyline/"), "Use this skyline")
        assert [(name, sorted(query)) for name, query in mock.requests] == [
            ("printhorizon", ["lat", "lon", "outputformat"])
        ]
        heights = stored(project, HORIZON)
        assert (heights[12], heights[36]) == (20, 2) and stored(project, "site.terrain_deg") == heights
        ana.type(project, "site.latitude_deg", "-27", sheet="resource")
        assert stored(project, HORIZON) is None
        for mock.mode, message in ("error", "over the sea"), ("junk", "not a skyline"):
            assert message in ana.post(project, "lookup-skyline/").text


def test_a_real_roof_reaches_the_report_and_comes_back_from_the_workbook(ana):
    array = {"row_shading": True, "bifaciality": 0.7, "monthly_soiling": [0.1] * 12, "roof_area_m2": 5000}
    site = {"horizon_deg": [10.25, 3.5] * 24}
    project = ana.create(example("roof", site=site, array=array, more_arrays=[{"name": "Carport", "power_kwp": 20}]))
    report = ana.get(project, "report/").text
    assert all(words in report for words in ("Carport", "Sun in June", "Bifacial gain", "10.25; 3.5"))
    data = ana.get(project, "workbook/").content
    returned = read_workbook(data, NumberFormat())
    assert returned.changed == returned.exported
    cell = named(book := opened(data), "site_horizon_deg")
    assert cell.style == "PV app input"
    cell.value = "4; 8,5"
    saved = io.BytesIO()
    book.save(saved)
    assert read_workbook(saved.getvalue(), NumberFormat()).changed.site.horizon_deg == [4, 8.5]


def test_a_roofs_slope_does_not_become_a_trackers_axis(ana):
    project = ana.create(example("roof", array={"slope_deg": 15, "azimuth_deg": 200}))
    page = ana.type(project, "array.tracking", "One-axis tracker", sheet="resource").text
    assert [stored(project, f"array.{name}") for name in ("slope_deg", "azimuth_deg")] == [None, None]
    assert "The slope and azimuth were cleared" in page


def test_a_stored_array_that_is_mounted_anew_gets_the_usual_rows(ana):
    project = ana.create(example("roof", array={"row_shading": False, "max_angle_deg": None}))
    ana.type(project, "array.tracking", "One-axis tracker", sheet="resource")
    assert [stored(project, f"array.{name}") for name in ("row_shading", "max_angle_deg")] == [None, 45]


def test_an_array_that_outgrows_one_row_stands_in_several(ana):
    project = ana.create(example("clinic"))
    ana.type(project, "array.power_kwp", "60")
    assert stored(project, "array.surface") == "ground"


def test_losses_by_month_start_from_the_snow_that_they_replace(ana):
    project = ana.create(example("roof", site={"air_temp_c": [-5] * 3 + [15] * 9}))
    page = ana.get(project, "sheet/energy/")
    assert "Lost to snow" in page.text and "Snow on the modules is estimated" in ana.get(project, "report/").text
    press(ana, project, page, "Soiling or snow by month")
    months = stored(project, "array.monthly_soiling")
    assert min(months[:3]) > 0.05 and not any(months[3:])
