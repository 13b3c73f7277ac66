"""A project's own workbook comes back, after both it and the project have been changed."""

from dataclasses import replace

import pytest

from pvproject.number_format import NumberFormat
from pvproject.workbook.upload.reading import read_workbook
from pvproject.workbook.upload.row_matching import match_rows
from tests.reports.office import named, opened, stripped
from tests.reports.returns import sort, upload
from tests.studies import DATA, example
from tests.web.conftest import stored

LOADS = [
    {"name": "Pump", "power_w": 700, "hours_per_day": 2},
    {"name": "Lights", "power_w": 10, "hours_per_day": 5},
    {"name": "Fridge", "power_w": 90, "hours_per_day": 24},
    {"name": "Lights", "power_w": 40, "hours_per_day": 12},
]


@pytest.fixture
def project(ana):
    return ana.create(example("neuquen", loads=LOADS))


@pytest.fixture
def book(ana, project):
    return opened(ana.get(project, "workbook/").content)


def send(ana, project, book, apply="revision", **rest):
    reply = upload(ana, f"/p/{project.id}/upload/", stripped(book), apply=apply, **rest)
    project.refresh_from_db()
    return reply


def loads(project, *names):
    return [tuple(row[name] for name in names) for row in stored(project, "loads")]


@pytest.mark.parametrize("order", [{"key": lambda row: row[0]}, {"key": lambda row: row[0], "reverse": True}])
def test_sorted_rows_keep_their_own_changes(ana, project, book, order):
    for row, days in [("r1", "3"), ("r4", "5")]:
        ana.type(project, f"loads.{row}.days_per_week", days)
    named(book, "loads_power_w")[1].value, named(book, "loads_name")[2].value = 12, "Cold store"
    sort(book, "loads", **order)
    send(ana, project, book)
    assert loads(project, "name", "power_w", "days_per_week") == [
        ("Pump", 700, 3),
        ("Lights", 12, 7),
        ("Cold store", 90, 7),
        ("Lights", 40, 5),
    ]


def test_sorting_alone_changes_nothing(ana, project, book):
    for prefix in ("loads", "costs_initial"):
        sort(book, prefix, key=lambda row: row[0])
    assert send(ana, project, book, apply="").context["changes"] == []


@pytest.mark.parametrize(
    ("returned", "places"),
    [
        ([("b", 3, 4), ("a", 9, 9), ("c", 5, 6)], {0: 1, 1: 0, 2: 2}),
        ([("y", 3, 4), ("x", 1, 2), ("c", 5, 6)], {0: 1, 1: 0, 2: 2}),  # renamed, and sorted
        ([("a", 1, 2), ("x", 8, 9), ("c", 5, 6)], {0: 0, 1: 1, 2: 2}),  # typed over where it stood
        ([("c", 5, 6), ("x", 8, 9), ("a", 1, 2)], {0: 2, 2: 0}),  # typed over, and sorted: it could be any row
        ([("a", 1, 2), ("z", 5, 6)], {0: 0, 1: 2}),
    ],
)
def test_rows_are_known_by_what_they_hold(returned, places):
    assert match_rows(returned, [("a", 1, 2), ("b", 3, 4), ("c", 5, 6)]) == places


def test_a_row_that_cannot_be_told_is_new_and_is_added_once(ana, project, book):
    ana.type(project, "loads.r1.days_per_week", "3")
    for name, value in {"name": "Kiln", "quantity": 2, "power_w": 9, "hours_per_day": 1, "current": "DC"}.items():
        named(book, f"loads_{name}")[0].value = value
    sort(book, "loads", key=lambda row: row[0])
    assert "“Pump” was changed in the project, but is no longer" in send(ana, project, book, apply="").text
    for _ in range(2):
        send(ana, project, book)
    assert sorted(loads(project, "name", "days_per_week")) == [("Fridge", 7), ("Kiln", 7), ("Lights", 7), ("Lights", 7)]


def test_a_renamed_row_that_the_project_has_changed_is_pointed_out(ana, project, book):
    ana.type(project, "loads.r1.days_per_week", "3")
    named(book, "loads_name")[0].value = "Kiln"
    assert "“Pump” is called “Kiln” in the workbook" in send(ana, project, book, apply="").text


def test_a_cell_is_changed_applied_and_changed_back(ana, project, book):
    for value in (3, 1, 3):
        named(book, "array_power_kwp").value = value
        assert len(send(ana, project, book, apply="").context["changes"]) == 1
        send(ana, project, book)
        assert stored(project, "array.power_kwp") == value


def test_uploading_again_keeps_later_work_and_redoes_what_was_taken_back(ana, project, book):
    named(book, "array_power_kwp").value, named(book, "array_slope_deg").value = 3, 20
    exported_slope = stored(project, "array.slope_deg")
    send(ana, project, book)
    ana.type(project, "array.power_kwp", "4")
    ana.type(project, "array.slope_deg", str(exported_slope))
    assert send(ana, project, book, apply="").context["kept"] == [["PV array: Nominal power", "3 kWp", "4 kWp"]]
    send(ana, project, book)
    assert (stored(project, "array.power_kwp"), stored(project, "array.slope_deg")) == (4, 20)


def test_two_peoples_workbooks_do_not_take_each_other_back(ana, project):
    export = ana.get(project, "workbook/").content
    first, its_copy, another = opened(export), opened(export), opened(ana.get(project, "workbook/").content)
    named(first, "array_power_kwp").value, named(its_copy, "array_slope_deg").value = 3, 20
    send(ana, project, first)
    assert send(ana, project, another, apply="").context["changes"] == []
    assert "takes back changes from an earlier upload" in send(ana, project, its_copy, apply="").text
    send(ana, project, its_copy, apply="keeping")
    assert (stored(project, "array.power_kwp"), stored(project, "array.slope_deg")) == (3, 20)


def test_nothing_is_applied_but_what_was_shown(ana, project, book):
    named(book, "array_power_kwp").value = 3
    shown = send(ana, project, book, apply="").context["shown"]
    ana.type(project, "array.power_kwp", "2")
    reply = send(ana, project, book, shown=shown)
    assert "Look again" in reply.text and stored(project, "array.power_kwp") == 2
    ana.type(project, "array.slope_deg", "4..5")
    send(ana, project, book, shown=reply.context["shown"])
    assert stored(project, "array.power_kwp") == 3 and project.drafts["array.slope_deg"]["text"] == "4..5"


def test_a_workbook_of_the_first_release_is_sorted_changed_and_changed_back(ana, monkeypatch):
    data = (DATA / "format-1/workbook.xlsx").read_bytes()
    found, book = read_workbook(data, NumberFormat()), opened(data)
    project = ana.create(found.exported.to_dict())
    monkeypatch.setattr("pvproject.workbook.upload.views.read_workbook", as_from(project))
    first = stored(project, "costs.initial.0")
    ana.type(project, f"costs.initial.{first['id']}.unit_cost", "777")
    sort(book, "costs_initial", key=lambda row: row[0])
    for value in (3, found.exported.array.power_kwp):
        named(book, "array_power_kwp").value = value
        send(ana, project, book)
        assert stored(project, "array.power_kwp") == value
        assert stored(project, "costs.initial.0") == first | {"unit_cost": 777, "unit_cost_origin": None}


def test_a_sample_price_that_is_changed_back_is_a_sample_again(ana, project, book):
    sample = stored(project, "costs.initial.0")
    named(book, "costs_initial_unit_cost")[0].value = 777
    send(ana, project, book)
    assert stored(project, "costs.initial.0") == sample | {"unit_cost": 777, "unit_cost_origin": None}
    named(book, "costs_initial_unit_cost")[0].value = sample["unit_cost"]
    send(ana, project, book)
    assert sample["unit_cost_origin"] and stored(project, "costs.initial.0") == sample


def as_from(project):
    return lambda *given: replace(read_workbook(*given), origin=project.id.hex)
