"""Where the Tariff sheet shows, and what it hands over."""

import html
import json
import re

import pytest

from engine import Study, evaluate
from tests.studies import example
from tests.tariffs import EVERYTHING, billed, rate


def test_only_an_on_grid_study_has_the_sheet_and_one_price_adds_no_chapter(ana):
    assert "sheet/tariff/" not in ana.get(ana.create(example("clinic")), "sheet/energy/").text
    roof = ana.create(example("roof"))
    assert "sheet/tariff/" in ana.get(roof, "sheet/energy/").text
    assert ">Tariff<" not in ana.get(roof, "report/").text


def test_the_report_has_the_tariff_and_the_bills(ana):
    # 876 kWh and 12 peaks of 0.1 kW, of which the sun spares a quarter of the kWh and every peak.
    tariff = {"demand_rates": [rate("Noon", 100, "11-13")]}
    study = billed(tariff, 0.1, 1, price=1, bills={"amount": [80] + [None] * 11})
    report = ana.get(ana.create(study), "report/").text
    assert "bill goes from USD\xa0996 to USD\xa0657" in report and "demand charges make 35% of that saving" in report
    assert "differ from the real ones by 5.5%" in report  # January is 74.4 + 10
    assert 'class="timetable"' in report and "Monthly bills with the project" in report


def test_a_full_sheet_shows_every_figure_and_keeps_names_as_text(ana):
    tariff = EVERYTHING | {"energy_rates": [*EVERYTHING["energy_rates"], rate("<script>", 9, "3-4")]}
    page = ana.get(ana.create(billed(tariff, 100, 250)), "sheet/tariff/").text
    assert "<script>" not in page and "&lt;script&gt;: 9 USD/kWh" in page and "USD/kVA" in page
    assert not re.search(r">(nan|None|inf|none)<|\{(tier|demand)\}", page)
    ids = re.findall(r' id="(.*?)"', page)
    assert len(ids) == len(set(ids))


def press(person, project, page, label):
    ops = re.search(rf'data-ops="([^"]*)"[^>]*>{label}', page.text)[1]
    person.send(project, *json.loads(html.unescape(ops)), sheet="tariff")


def test_hourly_prices_come_in_two_files_and_follow_a_change_of_currency(ana):
    project = ana.create(example("house"))
    for heading, price, label in ("ct/kWh incl. VAT", 30, "Use for buying"), ("EUR/MWh", 70, "Use for selling"):
        text = "\n".join([f"Price ({heading})", *[str(price)] * 8760])
        press(ana, project, ana.post(project, "import-prices/", text=text), f"{label}<")
    press(ana, project, ana.get(project, "convert/", currency="SEK", rate="10", inflation="2.5"), "Convert")
    study = Study.from_dict(ana.get(project, "study.json").json())
    prices = evaluate(study).bill.hourly_prices
    assert [prices.mean_buy_per_kwh, prices.mean_sell_per_kwh] == pytest.approx([3, 0.7])
    assert study.battery.dispatch == "lowest_bill"
    press(ana, project, ana.get(project, "sheet/tariff/"), "Remove the hourly prices")
    assert ana.get(project, "study.json").json()["series"]["prices"] is None


def test_a_farm_shows_the_hourly_prices_that_it_is_paid_and_not_those_that_they_overrule(ana):
    farm = ana.create(example("solar-farm", series={"prices": {"sell_per_kwh": [0.04] * 8760}}))
    page = ana.get(farm, "sheet/tariff/").text
    assert 'name="tariff.sell_factor"' in page
    assert 'name="finance.export_price_per_kwh"' not in page and 'data-add="tariff.energy_rates"' not in page
    assert ana.get(farm, "workbook/").status_code == ana.get(farm, "report/").status_code == 200
