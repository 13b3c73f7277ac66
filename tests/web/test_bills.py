"""Bills on the sheet: imported, pasted and printed."""

import pytest

from tests.engine.grid_sites import KWH, billed
from tests.web.conftest import stored
from tests.web.dialogs import first_button, table, upload

NOTHING = [None] * 12


@pytest.fixture
def project(ana):
    return ana.create(billed(annual_kwh=5000))


def paste(person, project, text, key="bills.energy_kwh.0"):
    return person.send(project, {"op": "paste", "key": key, "text": text, "id": "a"}, sheet="resource")


def test_an_imported_table_fills_the_bills_and_moves_a_grid_study_to_the_hours(ana):
    project = ana.create(billed(method="monthly", annual_kwh=5000) | {"demand": {}})
    text = table("Month;Amount (R);Max demand kVA;Energy kWh", "{0};R 900,50;110;{1}")
    ana.send(project, *first_button(upload(ana, project, "loads", text.encode())))
    bills = stored(project, "bills")
    assert (stored(project, "demand.source"), stored(project, "method")) == ("bills", "hourly")
    assert (bills["energy_kwh"], bills["peak_kva"], bills["amount"]) == (KWH, [110] * 12, [900.5] * 12)
    assert bills["annual_kwh"] is None and bills["peak_kw"] == NOTHING


def test_a_pasted_table_goes_by_its_headings(ana, project):
    paste(ana, project, table("Month\tkWh\tAmount", "{0}\t{1}\t900"))
    bills = stored(project, "bills")
    assert (bills["energy_kwh"], bills["peak_kw"], bills["amount"]) == (KWH, NOTHING, [900] * 12)


@pytest.mark.parametrize(
    "text",
    [
        table("", "{1}\t80"),
        table("", "{0}\t{1} kWh\t80 kW"),
        table(
            "Month\tEnergy, kWh\tPeak demand, kW\tOr apparent peak, kVA\tAmount paid, USD\t"
            "Modelled energy, kWh\tModelled peak, kW\tLoad factor, %",
            "{0}\t{1}\t80\t\t\t1\t2\t3",
        ),
    ],
)
def test_bare_cells_and_the_sheets_own_table_go_by_position(ana, project, text):
    paste(ana, project, text)
    assert (stored(project, "bills.energy_kwh"), stored(project, "bills.peak_kw")) == (KWH, [80] * 12)


def test_a_pasted_table_that_cannot_be_read_changes_nothing(ana, project):
    reply = paste(ana, project, table("Month\tShop kWh\tFlat kWh", "{0}\t{1}\t900"))
    assert "could be “Shop kWh” or “Flat kWh”" in reply.text and stored(project, "bills.energy_kwh") == NOTHING


def test_the_report_says_that_the_hours_are_estimated(ana, project):
    report = ana.get(project, "report/").text
    assert "estimated, not metered" in report and "ODC-BY" in report and "Modelled peak" in report
