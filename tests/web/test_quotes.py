"""An installer's quote, pasted over a 100 kWp study's sample costs. Expected values are worked out by hand."""

import html
import json
import re

import pytest

from engine import Study
from engine.economics import price_of
from engine.readers import QuoteLine, part_named, read_quote, text_columns
from pvproject.library.samples import as_samples
from tests.studies import example
from tests.web.conftest import stored, undo_of
from tests.web.dialogs import pasted

KEY = "costs.initial.m.name"
SAMPLES = [
    {"id": "m", "name": "PV modules", "unit_cost": 230, "per": "array_kwp"},
    {"id": "i", "name": "Inverters", "unit_cost": 80, "per": "array_kwp"},
    {"id": "b", "name": "Battery bank", "unit_cost": 5000},
    {"id": "w", "name": "Installation", "unit_cost": 200, "per": "array_kwp"},
]
BATTERY = ("Battery bank", 1, 5000)
HEADED = "Description\tQty\tRate\tAmount\nPanels\t170\t60\t10200\nHuawei inverter\t4\t5000\t20000\n"
LINES = [("Panels", 170, 60), ("Huawei inverter", 4, 5000)]
SUMS = [("Panels", 1, 10200), ("Huawei inverter", 1, 20000)]


@pytest.fixture
def project(ana):
    periodic = [{"id": "r", "name": "Renewal", "price_of": "Inverters", "per": "array_kwp", "every_years": 13}]
    study = Study.from_dict(example("roof") | {"costs": {"initial": SAMPLES, "periodic": periodic}})
    return ana.create(as_samples(study).to_dict())


def button(ana, project, text, **choices):
    form = {f"choice-{name}": value for name, value in choices.items()}
    found = re.search(r'data-ops="([^"]*)"', ana.post(project, "paste/", key=KEY, id="a", text=text, **form).text)
    return found and json.loads(html.unescape(found[1]))


def rows(project):
    return [(row["name"], row["quantity"], row["unit_cost"]) for row in stored(project, "costs.initial")]


def renewal(project):
    study = Study.without_series(project.document)
    price, quantity, per = price_of(study, study.costs.periodic[0])
    return price * quantity * {"item": 1, "array_kwp": 100}[per]


@pytest.mark.parametrize(
    "text, expected, renewed",
    [
        (HEADED, [BATTERY, *LINES], 20000),
        (
            HEADED.replace("Description\tQty\tRate\tAmount", "Désignation\tQté\tPrix unitaire\tMontant"),
            [BATTERY, *LINES],
            20000,
        ),
        (HEADED.partition("\n")[2], [BATTERY, *LINES], 20000),
        (
            HEADED + "Montant HT\t\t\t30200\nTVA\t\t\t6040\nMontant TTC\t\t\t36240",
            [BATTERY, *LINES, ("TVA", 1, 6040)],
            20000,
        ),
        ("Description\tAmount\nPanels\t10200\nHuawei inverter\t20000", [BATTERY, *SUMS], 20000),
        ("Panels\t10200\nHuawei inverter\t20000\nTotal\t30200", [BATTERY, *SUMS], 20000),
        (
            HEADED + "Inverter cables\t\t\t800\nEarthing\t\t\tIncluded\n\t\tSub-total\t31000\nDiscount\t\t\t1000\n"
            "GST\t\t18%\t5400\nTotal incl. GST\t\t\t35400\nAdvance 50%\t\t\t17700",
            [BATTERY, *LINES, ("Inverter cables", 1, 800), ("Discount", 1, -1000), ("GST", 1, 5400)],
            20000,
        ),
        (
            "Item\tDescription\tQty\tUnit price\tTotal\n1\tPanels\t170 Nos\t60\t10200\n"
            "2\tHuawei inverter\t4\t5000\t19000\n3\tLithium battery\tLot\t\t7000",
            [LINES[0], ("Huawei inverter", 1, 19000), ("Lithium battery", 1, 7000)],
            19000,
        ),
        (
            "Description\tAmount\nSolar system with inverter\t45000",
            [BATTERY, ("Solar system with inverter", 1, 45000)],
            8000,
        ),
    ],
    ids=[
        "shorter",
        "French",
        "no headings",
        "French totals",
        "amounts",
        "bare amounts",
        "longer, with totals",
        "with a battery",
        "one sum",
    ],
)
def test_a_quote_costs_what_it_says_in_place_of_the_samples_that_it_covers(ana, project, text, expected, renewed):
    before = stored(project, "costs")
    assert "data-ask" in ana.send(project, {"op": "paste", "key": KEY, "text": text, "id": "a"}).text
    assert stored(project, "costs") == before
    ops = button(ana, project, text, **({"row_b": "stays"} if BATTERY in expected else {}))
    reply = ana.send(project, *ops, sheet="costs")
    ana.send(project, *ops)  # as after a lost reply
    assert (rows(project), renewal(project), project.drafts) == (expected, renewed, {})
    assert {row["per"] for row in stored(project, "costs.initial")} == {"item"}
    ana.send(project, *undo_of(reply))
    assert stored(project, "costs") == before


def test_a_quote_for_something_else_replaces_nothing(ana, project):
    before = rows(project)
    ana.send(project, {"op": "put", "key": "costs.initial.x", "value": {}})
    pasted(ana, project, "costs.initial.x.name", "Description\tAmount\nCrane hire\t500")
    assert (rows(project), renewal(project)) == ([*before, ("Crane hire", 1, 500)], 8000)


@pytest.mark.parametrize("inverter, is_covered", [("String inverter", False), ("Hybrid inverter", True)])
def test_a_quote_for_pv_alone_leaves_the_batterys_inverter(inverter, is_covered):
    quote = read_quote([QuoteLine("Panels", 900), QuoteLine(inverter, 500)])
    assert quote.may_cover("Battery inverter") == is_covered
    assert quote.line_like("PV inverters").name == inverter


def test_a_typed_price_is_neither_lost_nor_counted_twice_by_a_guess(ana, project):
    ana.type(project, "costs.initial.w.unit_cost", "150")
    assert not button(ana, project, HEADED)
    ana.send(project, *button(ana, project, HEADED, row_w="stays", row_b="goes", price_r="stays"))
    assert (rows(project), renewal(project)) == ([("Installation", 1, 150), *LINES], 8000)


def test_a_total_that_the_lines_do_not_reach_is_asked_about(ana, project):
    text = HEADED + "Total\t\t\t35636"
    assert not button(ana, project, text, row_b="goes")
    ana.send(project, *button(ana, project, text, row_b="goes", gap="total"))
    assert [row[1:] for row in rows(project)] == [(170, 60), (4, 5000), (1, 5436)]


@pytest.mark.parametrize(
    "cell, text",
    [
        ("unit_cost", "200\n70"),
        ("unit_cost", "0.2/Wp\n70/kWp"),
        ("name", "PV modules\t200\nInverters\t70"),
        ("name", "Item\tUnit cost\nPV modules\t200\nInverters\t70"),
    ],
)
def test_new_prices_for_the_same_rows_keep_what_they_are_per(ana, project, cell, text):
    pasted(ana, project, f"costs.initial.m.{cell}", text, prices_are="each")
    assert (rows(project)[:3], renewal(project)) == ([("PV modules", 1, 200), ("Inverters", 1, 70), BATTERY], 7000)


EMAIL = """Hi Dana,

Thanks!
Here is the pricing that we discussed:

- 24 x REC Alpha Pure 2 420W panels: $9,840.00
- 24 x Enphase IQ8M microinverters: $4,920.00
- Labor & electrical: $8,400
- Optional: Tesla Powerwall 3 (13.5 kWh), add $14,500

Total system price: $23,160.00
Less 30% federal tax credit: -$6,948
Net cost after incentives: $16,212

Call me on (802) 555-0142
Best,
Mike, Green Ridge Solar, Suite 200
"""


@pytest.mark.parametrize("cell", ["name", "unit_cost"])
def test_an_email_is_a_quote_for_its_own_size_in_whichever_cell(ana, project, cell):
    pasted(ana, project, f"costs.initial.i.{cell}", EMAIL)
    assert ([row[2] for row in rows(project)], renewal(project), project.drafts) == (
        [9840, 4920, 8400, -6948],
        4920,
        {},
    )
    assert stored(project, "array.power_kwp") == 10.08
    assert 'name="array"' not in ana.get(project, "sheet/summary/").text  # on its slider, more would look free


def test_only_a_phone_number_is_taken_for_one():
    lines = ["Television  1  100  4", "Phone  10  5  2.5", "Telemetry  1  450.00  450.00", "Tel. +44 20 7946 0000"]
    assert [row[0] for row in text_columns([*lines, "Tél : 01.23.45.67.89"])] == ["Television", "Phone", "Telemetry"]


@pytest.mark.parametrize(
    "name, part",
    [("Hybrid inverter, battery ready", "inverter"), ("Gerador fotovoltaico", ""), ("Gerador a diesel", "genset")],
)
def test_the_part_that_a_line_is_for(name, part):
    assert part_named(name) == part


def test_a_price_after_the_signature_is_kept():
    lines = ["Panels £4,000", "Kind regards", "Sam, Unit 12", "PS scaffolding £600"]
    assert text_columns(lines) == [["Panels", "£4,000"], ["PS scaffolding", "£600"]]


@pytest.mark.parametrize(
    "lines, kwp, kwh",
    [
        ([("Longi 585W panels", 1026), ("BESS 215 kWh with 100 kW PCS", 1)], 600.21, 215),
        ([("Panels, 12 x 440 Wp", 1), ("2 x 5,12 kWh lithium battery", 1)], 5.28, 10.24),
        ([("Turnkey 9.9 kWp solar system", 1), ("Battery cabinet for 20 kWh", 1)], 9.9, None),
        ([("12 Wind-rated 440 W panels", 1), ("48 V 5 kWh battery", 1)], 5.28, 5),
        ([("550 W panels", 1), ("Battery, 10 kWh or 15 kWh", 1)], None, None),
        ([("550 W panels", 20), ("Other panels", 4), ("200 kWh battery", 200)], None, None),
        ([("550 W panels", 99_000), ("1,200 kWh battery", 1)], None, None),
    ],
)
def test_the_sizes_that_a_quote_states(lines, kwp, kwh):
    quote = read_quote([QuoteLine(name, 1 / 7**at, count) for at, (name, count) in enumerate(lines)])
    assert (quote.array_kwp(), quote.battery_kwh()) == pytest.approx((kwp, kwh))


@pytest.mark.parametrize(
    "name, m3",
    [
        ("Tanque de 25 m³", 25),
        ("Water tank, 10,000 litres", 10),
        ("Tanque 2500 L", 2.5),
        ("5000 L tank", 5),
        ("Tank", None),
    ],
)
def test_the_tank_that_a_quote_states(name, m3):
    assert read_quote([QuoteLine(name, 900), QuoteLine("Pump, 5 m3/h", 700)]).tank_m3() == m3


def test_modules_follow_the_size_where_another_row_still_does(ana, project):
    text = "Descripción\tCant.\tP. Unit.\tImporte\nPaneles 500 Wp\t200\t110\t22000\nInversor\t2\t4000\t8000"
    ana.send(project, *button(ana, project, text, row_w="stays", row_b="stays"))
    assert rows(project)[2:] == [("Paneles 500 Wp", 1, 220), ("Inversor", 2, 4000)]
    assert stored(project, "costs.initial")[2]["per"] == "array_kwp"


def test_a_size_that_is_set_beside_lump_sums_says_that_the_price_stays(ana, project):
    assert "it is a lump sum" not in ana.type(project, "array.power_kwp", "90").text
    pasted(ana, project, KEY, HEADED)
    assert "it is a lump sum" in ana.type(project, "array.power_kwp", "120").text
    suggested = {"op": "put", "key": "array.power_kwp", "value": 150}
    assert "it is a lump sum" in ana.send(project, suggested, sheet="energy").text


def test_a_part_that_was_quoted_is_not_bought_again_when_it_is_switched_on(ana):
    initial = [{"name": "Solar plant", "unit_cost": 9000}, {"name": "Grupo electrógeno 5 kVA", "unit_cost": 2000}]
    project = ana.create(example("clinic") | {"costs": {"initial": initial}})
    ana.type(project, "genset.enabled", "true")
    assert [row[2] for row in rows(project)] == [9000, 2000]
    study = Study.without_series(project.document)
    assert price_of(study, study.costs.periodic[0]) == (2000, 1, "item")


@pytest.mark.parametrize("name", ["Conjunto motobomba 175 cv", "Électropompe immergée", "Eletrobomba"])
def test_a_pump_is_known_with_its_motor(name):
    assert read_quote([QuoteLine(name, 900), QuoteLine("Frete", 70)]).line_like("Submersible pump").name == name
