"""Tables pasted under other people's headings. Expected values are converted by hand."""

import html
import json
import re
from datetime import datetime, timedelta

import pytest
from pytest import approx

from engine import Study
from engine.study import converted
from tests.studies import example
from tests.web.conftest import stored
from tests.web.dialogs import first_button, pasted, upload

MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]


def paste(ana, project, key, text, sheet="resource"):
    return ana.send(project, {"op": "paste", "key": key, "text": text, "id": "a"}, sheet=sheet)


def year(header, cells):
    return "\n".join([header, *(f"{month}\t{cells}" for month in MONTHS)])


def answer(ana, project, key, text, **choices):
    """Through the preview, and its button."""
    form = {f"choice-{name}": value for name, value in choices.items()}
    preview = ana.post(project, "paste/", key=key, id="a", text=text, **form).text
    ana.send(project, *json.loads(html.unescape(re.search(r'data-ops="([^"]*)"', preview)[1])))


def test_a_climate_goes_by_its_headings_and_units(ana, project):
    paste(ana, project, "site.ghi_kwh_m2_d.0", year("Month\tTemp (°F)\tWind\tGlobal radiation (MJ/m²/d)", "68\t3\t18"))
    site = stored(project, "site")
    assert (site["ghi_kwh_m2_d"], site["air_temp_c"], site["month_used"]) == ([5] * 12, [20] * 12, [1] * 12)


def test_a_lone_column_goes_where_its_heading_says(ana, project):
    before = stored(project, "site.ghi_kwh_m2_d")
    paste(ana, project, "site.ghi_kwh_m2_d.0", year("Month\tTemperature", "9"))
    assert (stored(project, "site.ghi_kwh_m2_d"), stored(project, "site.air_temp_c")) == (before, [9] * 12)
    paste(ana, project, "site.air_temp_c.0", "Suhu\n7\n8")
    assert stored(project, "site.air_temp_c")[:3] == [7, 8, 9]


def test_customers_by_the_month(ana):
    project = ana.create(example("mini-grid"))
    key = f"customers.{stored(project, 'customers.0.id')}.name"
    pasted(ana, project, key, "Class\tHow many\tEach uses (kWh/month)\nHomes\t300\t7.3")
    assert (stored(project, "customers.0.count"), stored(project, "customers.0.daily_kwh")) == (300, approx(0.24))
    assert stored(project, "customers.0.tariff_per_kwh") == example("mini-grid")["customers"][0]["tariff_per_kwh"] > 0


SURVEY = (
    "Catégorie;Nombre;Consommation (kWh/mois);Puissance de pointe (W);Tarif (FCFA/kWh)\n"
    "Moulin à mil;3;365;5 500;300\nPoste de santé;1;182,5;1 200;250\nBoutiques;22;73;500;400\nMénages;260;7,3;80;350"
)


@pytest.mark.parametrize("is_file", [False, True])
def test_each_class_is_completed_from_one_of_its_kind_wherever_that_stood(ana, is_file):
    project = ana.create(example("mini-grid"))
    homes, shops, mills = stored(project, "customers")
    if is_file:
        ana.send(project, *first_button(upload(ana, project, "loads", SURVEY.encode("cp1252"))))
    else:
        pasted(ana, project, f"customers.{homes['id']}.name", SURVEY.replace(";", "\t"))
    rows = stored(project, "customers")
    assert stored(project, "demand.source") == "customers"
    assert [row["daily_kwh"] * row["days_per_week"] / 7 for row in rows] == approx([12, 6, 2.4, 0.24])
    assert [row["shape"] for row in rows] == ["workshop", "village", "office", "village"]
    assert [row["motor_kw"] for row in rows] == [mills["motor_kw"], 0, 0, 0]
    fees = [mills["connection_fee"], 0, shops["connection_fee"], homes["connection_fee"]]
    assert [row["connection_fee"] for row in rows] == fees


@pytest.mark.parametrize("is_file", [False, True])
def test_a_tariff_in_dollars_is_converted_and_the_fee_that_is_kept_is_not(ana, is_file):
    project = ana.create(converted(Study.from_dict(example("mini-grid")), "XOF", 600).to_dict())
    homes, text = stored(project, "customers.0"), "Class\tHow many\tkWh/day\tTariff (USD/kWh)\nHomes\t300\t0.3\t0.5"
    if is_file:
        ana.send(project, *first_button(upload(ana, project, "loads", text.encode())))
    else:
        pasted(ana, project, f"customers.{homes['id']}.name", text)
    row = stored(project, "customers.0")
    assert (row["tariff_per_kwh"], row["connection_fee"]) == approx((300, homes["connection_fee"]))


def test_street_lights_burn_all_night(ana):
    project = ana.create(example("mini-grid"))
    text = "Catégorie\tNombre\tkWh/jour\nÉclairage public\t30\t0.36\nHogares (alumbrado y TV)\t90\t0.3"
    ana.send(project, *first_button(upload(ana, project, "loads", text.encode())))
    assert [row["shape"] for row in stored(project, "customers")] == ["night", "village"]


def test_classes_with_no_names_go_by_their_places(ana):
    project = ana.create(example("mini-grid"))
    before = stored(project, "customers")
    answers = {"rest_of_customers": "stays", "cells_of_customers": "stays"}
    pasted(ana, project, f"customers.{before[1]['id']}.count", "Number\tWh/day\n5\t900", **answers)
    after = stored(project, "customers.1")
    assert after == before[1] | {"id": after["id"], "count": 5, "daily_kwh": 0.9}


def test_a_village_can_still_import_appliances(ana):
    project = ana.create(example("mini-grid"))
    text = b"Category,Appliance,Quantity,Power (W),Hours a day\nLight,Lamp,4,10,5"
    ana.send(project, *first_button(upload(ana, project, "loads", text)))
    assert (stored(project, "demand.source"), stored(project, "loads.0.power_w")) == ("appliances", 10)


def test_another_unit_is_converted(ana):
    project = ana.create(example("roof", more_arrays=[{"id": "a"}]))
    label = "Power (Wp)\tSlope (°)"
    paste(ana, project, "more_arrays.a.name", f"Name\t{label}\nEast\t4500\t20")
    assert (stored(project, "more_arrays.0.power_kwp"), stored(project, "more_arrays.0.slope_deg")) == (4.5, 20)


@pytest.mark.parametrize(
    "key, text, choices, changed, value",
    [
        ("costs.annual.r1.name", "Item\tQty\tPrix\nGuard\t2\t150", {"prices_are": "each"}, "quantity", 2),
        ("costs.annual.r1.name", "Item\tQty\tRef\tPer\nGuard\t2\t150\titem", {"others": "leave"}, "quantity", 2),
        ("costs.annual.r1.name", "Item\tUnit cost (KES)\nGuard\t150", {"rate_4b4553": "0.01"}, "unit_cost", 1.5),
        ("loads.r1.name", "Appliance\tPower (Ah)\nFan\t40", {"power_w_is": "own"}, "power_w", 40),
        ("loads.r1.name", "Appliance\tPower (TR)\nFan\t40", {"power_w_is": "own"}, "power_w", 40),
        ("loads.r1.name", "Appliance\tPower A (W)\tPower B (W)\nFan\t40\t60", {"power_w_column": "3"}, "power_w", 60),
    ],
)
def test_what_can_be_read_two_ways_changes_nothing_until_it_is_answered(
    ana, project, key, text, choices, changed, value
):
    before = project.document
    assert 'data-ask="a"' in paste(ana, project, key, text).text
    project.refresh_from_db()
    assert project.document == before
    assert "data-ops" not in ana.post(project, "paste/", key=key, id="a", text=text).text
    answer(ana, project, key, text, row_r1="goes", row_r2="goes", **choices)
    [row] = [row for row in stored(project, key.rsplit(".", 2)[0]) if row["name"] in ("Guard", "Fan")]
    assert row[changed] == value


def test_tilted_irradiation_is_not_pasted_as_horizontal(ana, project):
    before = stored(project, "site.ghi_kwh_m2_d")
    assert "data-ask" in paste(ana, project, "site.ghi_kwh_m2_d.0", year("Month\tIrradiation, tilted 30°", "6")).text
    assert stored(project, "site.ghi_kwh_m2_d") == before


def test_the_preview_of_a_cell_that_is_gone_says_so(ana, project):
    assert "no longer there" in ana.post(project, "paste/", key="loads.zz.name", id="a", text="A\tB\n1\t2").text


@pytest.mark.parametrize("days, is_told", [(73, True), (365, False)])
def test_the_client_is_told_how_little_of_the_year_was_metered(ana, days, is_told):
    hours = (datetime(2025, 1, 1) + timedelta(hours=hour) for hour in range(24 * days))
    text = "Time,Load (kW)\n" + "".join(f"{hour:%Y-%m-%d %H:%M},{0.4 + hour.hour / 100}\n" for hour in hours)
    project = ana.create(example("hybrid"))
    ana.send(project, *first_button(upload(ana, project, "loads", text.encode(), **{"choice-gaps": "mean_week"})))
    report = ana.get(project, "report/", appendix="no").text
    assert re.findall(r"record covers (\S+) of the year", report) == ["20%"] * is_told
