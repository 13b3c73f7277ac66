"""Rows that a client adds to a list in the workbook, and the Summary's words once inputs are changed."""

import pytest

from engine import Study, evaluate
from pvproject.number_format import NumberFormat
from pvproject.workbook.export import Export
from pvproject.workbook.upload.reading import read_workbook
from tests.reports.office import contents, named, needs_office, opened, place_of, saved_again, stripped, typed_in
from tests.studies import DATA, example


def roof(**changes):
    return opened(Export(Study.from_dict(example("roof", **changes))).data)


def type_under(book, list_name, rows_down, *values):
    last = named(book, f"{list_name}_name")
    last = last[-1] if isinstance(last, list) else last
    for column, value in enumerate(values, 1):
        last.parent.cell(last.row + rows_down, column).value = value


def returned(book):
    return read_workbook(stripped(book), NumberFormat())


@pytest.mark.parametrize("book", [roof, lambda: opened((DATA / "format-1/workbook.xlsx").read_bytes())])
def test_a_row_typed_under_a_list_or_under_its_total_is_added(book):
    book = book()
    type_under(book, "costs_initial", 1, "Crane", 1200)
    type_under(book, "costs_annual", 2, "Guard", 50, "kWp of array", 2)
    found = returned(book)
    was, now = found.exported.costs, found.changed.costs
    assert (now.initial[:-1], now.annual[:-1], now.periodic) == (was.initial, was.annual, was.periodic)
    assert [(row.name, row.unit_cost, row.per, row.quantity) for row in (now.initial[-1], now.annual[-1])] == [
        ("Crane", 1200, "item", 1),
        ("Guard", 50, "array_kwp", 2),
    ]


def test_a_row_inserted_above_the_first_is_kept_and_an_emptied_one_is_deleted():
    book = roof()
    names = named(book, "costs_initial_name")
    for name, defined in book.defined_names.items():
        if name.startswith("costs_initial_") and ":" in defined.attr_text:
            named(book, name)[1].value = None
            defined.attr_text = defined.attr_text.replace(f"${names[0].row}:", f"${names[0].row + 1}:")
    found = returned(book)
    was = [row.name for row in found.exported.costs.initial]
    assert [row.name for row in found.changed.costs.initial] == [was[0], *was[2:]]


def test_a_row_typed_into_an_empty_list_is_added():
    tab = (book := roof(costs={"annual": []}))["Cost Analysis"]
    [title] = [cell for cell in tab["A"] if cell.value == "Annual costs"]
    tab.cell(title.row + 3, 1).value, tab.cell(title.row + 3, 2).value = "Guard", 900
    assert [(row.name, row.unit_cost) for row in returned(book).changed.costs.annual] == [("Guard", 900)]


def test_a_remark_under_a_list_is_no_row_and_is_pointed_out():
    type_under(book := roof(), "costs_initial", 1, "Ask for a second quote")
    found = returned(book)
    assert found.changed == found.exported and "Ask for a second quote" in found.warnings[0]


@needs_office
def test_the_heading_follows_the_inputs_and_stale_findings_say_so(tmp_path):
    export = Export(Study.from_dict(example("roof", finance={"debt_ratio": 0})))

    def with_input(key, value):
        return typed_in(export.data, {place_of(export.cells.placed[key].target): value})

    type_under(longer := opened(export.data), "costs_initial", 1, "Crane", 1200)
    price = "finance.energy_price_per_kwh"
    files = [export.data, with_input(price, 0.02), with_input(price, 0.2), with_input("array.slope_deg", 60)]
    same, losing, paying, tilted, added = (
        contents(data, values=True) for data in saved_again([*files, stripped(longer)], tmp_path)
    )
    years = evaluate(export.cells.study.with_inputs({price: 0.2})).finance.lasting_payback_years.value
    assert same["Summary", "A4"].startswith("100\xa0kWp of PV pays back in")
    assert losing["Summary", "A4"] == "With the inputs as changed, it does not pay"
    assert paying["Summary", "A4"] == f"With the inputs as changed, it pays back in {years:.1f} years"
    assert "upload" in tilted["Summary", "A4"] and "upload" in added["Summary", "A4"]
    assert "a row was added" in added["Cost Analysis", "A2"]
    for values, are_stale in ((same, False), (losing, True)):
        titles = [text for (_tab, place), text in values.items() if place[0] == "A" and ", as exported" in str(text)]
        assert len(titles) >= 5 and {"out of date" in title for title in titles} == {are_stale}
