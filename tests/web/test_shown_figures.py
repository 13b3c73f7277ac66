"""Amounts typed short, units that do not fit, and what a client reads of our own names and figures."""

import pytest
from django.urls import reverse

from engine.readers import ReadError
from pvproject.finance.indicators import BREAK_EVEN_PRICES
from pvproject.languages.catalogues import speaking
from pvproject.languages.retelling import JOB_NAMES, retold
from pvproject.library.examples import example
from pvproject.number_format import NumberFormat
from pvproject.report.pages.appendix import appendix
from pvproject.sheets.declaring.cells import output_text
from pvproject.sheets.declaring.lines import Cell
from pvproject.sheets.declaring.registry import state_of
from pvproject.sheets.declaring.typed_numbers import figure_in
from pvproject.starting.jobs import JOBS
from pvproject.starting.rain import monthly_rain_mm


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("90k", "{currency}", 90_000),
        ("$1.2m", "{currency}", 1_200_000),
        ("1.2 million", "{currency}", 1_200_000),
        ("90K USD", "{currency}", 90_000),
        ("12k/yr", "{currency}/yr", 12_000),
        ("1.2m", "m", 1.2),
        ("1200m", "km", 1.2),
    ],
)
def test_an_amount_may_be_typed_short(text, unit, value):
    assert figure_in(unit, text, NumberFormat(), "USD")[0] == value


@pytest.mark.parametrize(
    ("text", "unit"), [("1k5", "{currency}"), ("1k 500", "{currency}"), ("10+5k", "{currency}"), ("5k", "kW")]
)
def test_what_could_be_misread_is_refused(text, unit):
    with pytest.raises(ReadError):
        figure_in(unit, text, NumberFormat(), "USD")


def test_in_spanish_a_small_m_is_refused():
    with speaking("es"):
        found = [figure_in("{currency}", text, NumberFormat(","), "XOF")[0] for text in ("1,2 M FCFA", "90 mil")]
        assert found == [1_200_000, 90_000]
        with pytest.raises(ReadError):
            figure_in("{currency}", "90m", NumberFormat(","))


def test_a_unit_of_another_kind_is_named_with_the_cells_own(ana):
    project = ana.create(example("clinic").to_dict())
    ana.type(project, "base_case.fuel_per_kwh", "11.2 L/h")
    message = project.drafts["base_case.fuel_per_kwh"]["message"]
    assert "L/h" in message and "L/kWh" in message


def test_a_first_name_is_retold_and_the_users_own_is_not():
    assert {slug: str(job.name) for slug, job in JOBS.items()} == JOB_NAMES
    with speaking("es"):
        names = [retold(name) for name in ("Irrigation, Ica", "Irrigation, Ica (copy)", "Irrigation, phase 2")]
    assert names == ["Riego, Ica", "Riego, Ica (copia)", "Irrigation, phase 2"]


def test_a_report_has_its_name_in_its_own_language(ana):
    project = ana.create(example("pump").with_inputs({"name": "Irrigation, Ica", "report.language": "es"}).to_dict())
    assert '<p class="title">Riego, Ica</p>' in ana.get(project, "report/").text
    assert '<p class="subject">Riego, Ica</p>' in ana.client.get(reverse("summary", args=[project.id])).text


def test_the_appendix_has_tidy_inputs_and_only_the_depreciation_in_use():
    inputs = {"loads.0.hours_per_day": 78 / 365, "site.latitude_deg": 33.455203, "finance.tax_rate": 0.25}
    parts = appendix(state_of(example("clinic").with_inputs(inputs)))
    found = {cell.key: cell.value for part in parts for block in part.blocks for cell in block.table.cells()}
    assert (found["loads.0.hours_per_day"], found["site.latitude_deg"]) == (0.2137, 33.455203)
    assert "finance.depreciation_years" in found and "finance.depreciation_rate" not in found


def test_a_break_even_price_is_rounded_up_as_in_the_text():
    field = BREAK_EVEN_PRICES[0]
    assert output_text(Cell(field, field.key, 0.04682), NumberFormat()) == "0.0469"


@pytest.mark.parametrize("year_mm", [1, 10, 333])
def test_the_months_add_up_to_the_years_rain(year_mm):
    assert sum(monthly_rain_mm(year_mm, "")) == pytest.approx(year_mm)
