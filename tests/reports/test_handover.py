import json
import re
from datetime import datetime
from urllib.parse import unquote

import pytest

from engine import Study
from pvproject.number_format import NumberFormat
from pvproject.projects.models import Project, Role
from pvproject.projects.storage import store
from pvproject.sheets.declaring.registry import sheets_of
from pvproject.workbook.export import Export
from pvproject.workbook.upload.reading import read_workbook
from tests.reports.office import contents, named, needs_office, opened, saved_again, stripped
from tests.reports.returns import upload
from tests.studies import EXAMPLES, example, random_study
from tests.web.conftest import stored

FUNCTIONS = {
    "IF",
    "IFERROR",
    "ROWS",
    "COUNTA",
    "AND",
    "MIN",
    "SQRT",
    "MAX",
    "ABS",
    "EXP",
    "INT",
    "MOD",
    "ROUND",
    "ROUNDUP",
    "ISNUMBER",
    "N",
    "SUM",
    "SUMPRODUCT",
    "INDEX",
    "MATCH",
    "CEILING",
    "LOG10",
}
TEXTS = ["=1+1", "#N/A", "+7", "@SUM(A1)", "-x", "a\x07b", "两行\n文本", "شمس ☀️", "_x0041_", ' <&"> ', "007"]


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_workbook_has_every_sheet_with_values_charts_and_lists(name):
    study = Study.from_dict(example(name))
    data = Export(study).data
    book, values = opened(data), contents(data, values=True)
    titles = ["Summary", *(str(sheet.title) for sheet in sheets_of(study)), "Assumptions & Sources", "Workings"]
    assert [tab.title for tab in book if tab.sheet_state == "visible"] == titles
    for title in titles[:7]:
        assert book[title]._charts and book[title].freeze_panes and book[title].sheet_properties.pageSetUpPr.fitToPage
    assert any(rule.type == "list" for rule in book["Energy Model"].data_validations.dataValidation)
    for place, formula in contents(data).items():
        if str(formula).startswith("="):
            assert place in values or place[1] == "A2"
            assert (
                len(formula) < 8192
                and set(re.findall(r"([A-Z][A-Z.\d]*)\(", re.sub('".*?"', "", formula))) <= FUNCTIONS
            )


@needs_office
def test_users_text_stays_text(tmp_path):
    study = Study.from_dict(
        example(
            "clinic",
            name="=cmd",
            report={"client": "=A1", "consultant": "<b>"},
            loads=[{"name": text, "power_w": 5} for text in TEXTS],
            finance={"currency": '="&'},
        )
    )
    for data in (export := Export(study).data, *saved_again([export], tmp_path)):
        assert {cell.data_type for cell in [*named(opened(data), "loads_name"), named(opened(data), "name")]} == {"s"}
        assert read_workbook(data, NumberFormat()).changed == study


def test_the_files_name_is_safe_in_any_script(ana, project):
    ana.type(project, "name", '../太阳"\r\nX: y')
    header = ana.get(project, "workbook/")["Content-Disposition"]
    assert header.isascii() and unquote(header).endswith("''太阳 X y.xlsx")


def test_a_clients_changes_come_back_without_undoing_later_work(ana, project):
    book = opened(ana.get(project, "workbook/").content)
    named(book, "array_power_kwp").value, named(book, "finance_discount_rate").value = 3, "7,5 %"
    ana.type(project, "battery.capacity_ah", "900")
    url = f"/p/{project.id}/upload/"
    changes = upload(ana, url, stripped(book)).context["changes"]
    assert changes == [
        ["PV array: Nominal power", "1 kWp", "3 kWp"],
        ["Financial parameters: Discount rate", "10 %", "7.5 %"],
    ]
    assert stored(project, "array.power_kwp") == 1
    upload(ana, url, stripped(book), apply="revision")
    assert [stored(project, key) for key in ("array.power_kwp", "battery.capacity_ah")] == [3, 900]
    upload(ana, "/upload/", stripped(book), apply="new")
    assert Project.objects.exclude(id=project.id).get().document["battery"]["capacity_ah"] == 2500


def test_a_row_deleted_in_the_workbook_is_deleted_here():
    book = opened(Export(Study.from_dict(example("pump"))).data)
    first = named(book, "water_uses_name")[0].row
    for name in ("water_uses_name", "water_uses_quantity", "water_uses_litres_per_day"):
        named(book, name)[0].value = None
        book.defined_names[name].attr_text = book.defined_names[name].attr_text.replace(f"${first}:", f"${first + 1}:")
    assert [(use.name, use.quantity) for use in read_workbook(stripped(book), NumberFormat()).changed.water_uses] == [
        ("Cattle", 100)
    ]


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("array_power_kwp", "big", "Nominal power: “big” is not a number"),
        ("array_slope_deg", 95, "Slope: Must be 0 to 90"),
        ("array_array_losses", 12, "PV array: Array losses: Must be 0 to "),
        ("finance_life_years", 20.5, "Financial parameters: Project life: must be a whole number"),
        ("array_power_kwp", "=1+1", "formula with no result"),
        ("array_module", "x", "not one of the choices"),
        ("finance_discount_rate", "0.08", "may be a fraction or a percentage"),
        ("site_name", "#REF!", "shows the error #REF!"),
        ("site_name", datetime(2026, 9, 6), "has become a date"),
    ],
)
def test_a_bad_cell_is_named(ana, project, name, value, message):
    named(book := opened(ana.get(project, "workbook/").content), name).value = value
    assert message in upload(ana, "/upload/", stripped(book), apply="new").context["error"]
    assert Project.objects.count() == 1


def test_figures_held_as_text_are_read_and_any_doubt_is_shown():
    book = opened(Export(Study.from_dict(example("roof"))).data)
    named(book, "finance_discount_rate").value, named(book, "finance_grants").value = "7.5 %", "1.800"
    found = read_workbook(stripped(book), NumberFormat())
    assert (found.changed.finance.discount_rate, found.changed.finance.grants) == (0.075, 1.8)
    [warning] = found.warnings
    assert warning.endswith("Grants: “1.800” is text. Read as 1.8.")


def test_a_copy_of_the_values_alone_is_refused_as_such(ana, project):
    (book := opened(ana.get(project, "workbook/").content, values=True)).defined_names.clear()
    assert "lost the workbook's named cells" in upload(ana, "/upload/", stripped(book)).context["error"]


@pytest.mark.parametrize("data", [b"", b"PK\x03\x04junk", b"PK\x05\x06" + bytes(18), b"\xff\x00", b"{}"])
def test_other_files_are_refused(ana, data):
    assert "Nothing was changed" in upload(ana, "/upload/", data).text


def test_a_picture_is_told_what_the_upload_takes(ana):
    error = upload(ana, "/upload/", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256))).context["error"]
    assert "neither a study file" in error and "JSON" not in error


def test_a_study_file_and_a_workbook_carry_the_hourly_data(ana):
    series = {"weather": {"ghi_w_m2": ([0] * 7 + [400.5] * 10 + [0] * 7) * 365}, "load": {"power_kw": [0.25] * 8760}}
    project = ana.create(example("clinic", method="hourly", series=series))
    assert json.loads(ana.get(project, "study.json").content)["series"]["load"]["power_kw"] == [0.25] * 8760
    for path in ("study.json", "workbook/"):
        upload(ana, "/upload/", ana.get(project, path).content, apply="new")
    assert [store.study_of(each) for each in Project.objects.all()] == [store.study_of(project)] * 3


@pytest.mark.parametrize("source", [*EXAMPLES, *range(8)])
def test_the_report_names_people_findings_and_sources(ana, source):
    document = example(source) if source in EXAMPLES else random_study(source)
    page = ana.get(ana.create(document | {"report": {"consultant": "<Firm>", "client": "Co-op"}}), "report/").text
    for words in ("&lt;Firm&gt;", "Co-op", "net present value is", "Climate: ", "Limits and sources", "<svg"):
        assert words in page
    assert "<select" not in page


@pytest.mark.parametrize(
    "limit",
    [{}, {"max_charge_per_h": 0.5}, {"max_discharge_per_h": 0.5}, {"cycle_life": 900}, {"calendar_life_years": 6}],
)
def test_the_report_prints_the_battery_limits_once_any_is_set(ana, limit):
    document = example("clinic", method="hourly")
    page = ana.get(ana.create(document | {"battery": document["battery"] | limit}), "report/").text
    assert ("Battery amp-hours, limits, temperature and life" in page) == bool(limit)


def test_clashes_with_later_work_are_pointed_out(ana, project):
    book = opened(ana.get(project, "workbook/").content)
    named(book, "array_power_kwp").value, named(book, "costs_initial_unit_cost")[0].value = 3, 9999
    ana.send(project, {"op": "type", "key": "array.power_kwp", "text": "2"}, {"op": "put", "key": "costs.initial.r1"})
    page = upload(ana, f"/p/{project.id}/upload/", stripped(book)).text
    assert "Nominal power was also changed" in page and "9,999 USD, but its row is no longer" in page


def test_a_what_if_is_marked_and_can_be_brought_back(ana, project, person):
    project.members.create(user=(client := person("bo")).user, role=Role.VIEWER)
    ana.type(project, "array.slope_deg", "a typo that is no concern of the client's")
    client.type(project, "array.power_kwp", "5")
    assert client.get(project, "report/").context["changes"] == [["PV array: Nominal power", "1 kWp", "5 kWp"]]
    workbook = client.get(project, "workbook/")
    assert "what-if" in workbook["Content-Disposition"]
    upload(ana, f"/p/{project.id}/upload/", workbook.content, apply="revision")
    assert stored(project, "array.power_kwp") == 5
