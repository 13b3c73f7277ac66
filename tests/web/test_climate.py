import html
import json
import re

import pytest

from pvproject.projects.models import Project
from pvproject.projects.storage import store
from tests.engine.readers import samples
from tests.mock_services import MockServices
from tests.studies import SHARED, needs_shared
from tests.web.conftest import stored
from tests.web.dialogs import TABLE, first_button, upload


def study(project):
    return store.study_of(Project.objects.get(id=project.id))


def test_a_town_sets_climate_country_and_turns_the_array(ana, project):
    ana.send(project, *first_button(ana.get(project, "places/", town="lodwar")))
    site = stored(project, "site")
    assert (site["latitude_deg"], site["longitude_deg"]) == pytest.approx((3.12, 35.6), abs=0.02)  # GeoNames
    assert (stored(project, "emissions.country"), stored(project, "array.azimuth_deg")) == ("KEN", None)
    assert html.escape(site["source"]) in ana.get(project, "sheet/resource/").text


def test_an_azimuth_that_the_user_set_is_left_alone(ana, project):
    ana.type(project, "array.azimuth_deg", "90")
    ana.send(project, *first_button(ana.get(project, "places/", town="lodwar")))
    assert stored(project, "array.azimuth_deg") == 90


def test_a_project_starts_at_a_town(ana):
    ana.client.post("/new/", {"kind": "water", "town": "pune"})
    assert Project.objects.get().document["emissions"]["country"] == "IND"
    assert ana.client.post("/new/", {"kind": "water", "town": "qqqqzz"}).status_code == 400


def test_typing_over_a_climate_changes_its_stated_source(ana, project):
    ana.type(project, "site.ghi_kwh_m2_d.0", "6")
    assert stored(project, "site.source").startswith("Edited by the user")


def test_a_file_is_previewed_first_and_keeps_the_temperatures_that_it_lacks(ana, project):
    before = project.document["site"]
    preview = upload(ana, project, "climate", TABLE.encode())
    assert "<svg" in preview.text and stored(project, "site") == before
    ana.send(project, *first_button(preview))
    assert stored(project, "site.ghi_kwh_m2_d")[:2] == [4.01, 4.11]
    assert stored(project, "site.air_temp_c") == before["air_temp_c"]
    assert stored(project, "site.source").endswith(", file")  # its name, for the report's sources


def test_an_unusable_file_says_why(ana, project):
    reply = upload(ana, project, "climate", "".join(TABLE.splitlines(True)[:7]).encode())
    assert "Nothing was changed" in reply.text and "data-ops" not in reply.text


def test_an_oversized_upload_is_refused_unread(ana, project):
    assert ana.client.post(f"/p/{project.id}/import-climate/", CONTENT_LENGTH=10**9).status_code == 413


@needs_shared
def test_hourly_weather_is_stored_once_and_goes_with_a_copy(ana, project):
    data = (SHARED / "weather/downloads/723170TYA.CSV.gz").read_bytes()
    for _ in range(2):
        ana.send(project, *first_button(upload(ana, project, "climate", data)))
    assert project.series.count() == 1 and len(json.dumps(project.document)) < 20_000
    ana.post(project, "duplicate/")
    copy = Project.objects.exclude(id=project.id).get()
    project.delete()
    assert copy.document["site"]["latitude_deg"] == 36.1 and len(store.study_of(copy).series.weather.ghi_w_m2) == 8760


def test_another_projects_series_cannot_be_borrowed(ana, project):
    ops = first_button(upload(ana, project, "loads", b"kW\n" + b"1.5\n2.5\n" * 4380))
    other = ana.create(store.study_of(project).to_dict())
    assert "not one of this project" in ana.send(other, *ops).text
    ana.send(project, *ops)
    assert sum(store.study_of(project).series.load.power_kw) == 2 * 8760


def test_a_list_pasted_with_its_headings_is_read_by_them(ana, project):
    text = "Appliance\tHours per day\tWatts\tQty\nLamp\t5\t9\t4\nFan\t8\t50\t2\n"
    ana.send(project, {"op": "paste", "key": "loads.r1.name", "text": text, "id": "a"})
    assert [(row["quantity"], row["power_w"]) for row in stored(project, "loads")] == [(4, 9), (2, 50)]


@pytest.mark.parametrize("service", ["power", "pvgis"])
def test_a_look_up_is_offered_and_a_failed_one_changes_nothing(ana, project, settings, service):
    assert "Nothing was changed" in ana.post(project, "lookup/", service=service).text  # switched off
    with MockServices() as mock:
        settings.LOOKUPS, settings.POWER_URL, settings.PVGIS_URL = True, mock.power_url, mock.pvgis_url
        ana.send(project, *first_button(ana.post(project, "lookup/", service=service)))
    assert service in stored(project, "site.source").lower() and stored(project, "site.latitude_deg") == -39


def test_a_site_moved_by_hand_is_told_that_its_climate_stayed_behind(ana, project):
    ana.type(project, "site.latitude_deg", "6.45")
    assert "old coordinates" in ana.type(project, "site.longitude_deg", "3.39", sheet="resource").text
    reply = ana.send(project, *first_button(ana.post(project, "lookup/", service="built_in")), sheet="resource")
    assert "old coordinates" not in reply.text and stored(project, "emissions.country") == "NGA"


def test_a_second_file_of_the_same_kind_is_not_taken_for_typing(ana, project):
    for table in (TABLE, TABLE.replace("4,01", "5,01")):
        ana.send(project, *first_button(upload(ana, project, "climate", table.encode())))
    assert "Edited" not in stored(project, "site.source")


def test_a_meter_in_utc_lands_on_the_studys_clock(ana, project):
    data = samples.lines("timeUTC,kW", (f"{time},{time.hour}" for time in samples.times()))
    ana.send(project, {"op": "put", "key": "site.utc_offset_h", "value": None})
    assert "choice-time_zone" in upload(ana, project, "loads", data).text
    ana.send(project, {"op": "put", "key": "site.utc_offset_h", "value": -3})
    preview = upload(ana, project, "loads", data)
    assert "standard time, UTC-3" in preview.text and "choice-time_zone" not in preview.text
    ana.send(project, *first_button(preview))
    assert study(project).series.load.power_kw[:2] == [3, 4]


def test_weather_lands_on_the_clock_of_the_place_that_it_moves_the_site_to(ana, project):
    """Khartoum keeps UTC+2, and the sample's light starts at 05:00 UTC."""
    data = samples.CLIMATES["pvgis_tmy_csv"]().replace(b"10.500", b"15.550").replace(b"30.000", b"32.530")
    preview = upload(ana, project, "climate", data)
    ana.send(project, *first_button(preview))
    assert "standard time, UTC+2" in preview.text and stored(project, "site.utc_offset_h") == 2
    assert study(project).series.weather.ghi_w_m2[6:8] == [0, 310]


def test_a_series_brings_its_own_seasons(ana, project):
    ana.type(project, "demand.month_factors.0", "50", sheet="resource")
    assert stored(project, "demand.month_factors.0") == 0.5
    ana.send(project, *first_button(upload(ana, project, "loads", samples.meter())))
    assert stored(project, "demand.month_factors") == [1] * 12


def test_a_kept_file_is_corrected_by_its_digest_and_only_in_its_own_project(ana, project):
    data = samples.lines("Time,Load (kW),Voltage,Export (W)", (f"{time},2,230,500" for time in samples.times()))
    form = dict(re.findall(r'type="hidden" name="(.*?)" value="(.*?)"', upload(ana, project, "loads", data).text))
    form |= {"role-2": "", "role-4": "load", "choice-unit_2": "kw"}  # that unit must not stick to the new column
    assert "peak of 0.500 kW" in ana.post(project, "import-loads/", **form).text
    reply = ana.post(ana.create(store.study_of(project).to_dict()), "import-loads/", **form)
    assert "resend" in reply.headers["HX-Trigger-After-Swap"] and "data-ops" not in reply.text


def test_cells_take_the_currencys_symbol_and_words_for_their_unit(ana, project):
    ana.type(project, "finance.currency", "ZAR")
    typed = {"base_case.annual_cost": "R2.10", "finance.life_years": "8 anos", "finance.discount_rate": "15,8% a.a."}
    for key, text in (typed | {"loads.r1.hours_per_day": "6 h"}).items():
        ana.type(project, key, text)
    assert [stored(project, key) for key in [*typed, "loads.r1.hours_per_day"]] == [2.1, 8, 0.158, 6]
