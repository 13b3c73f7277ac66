"""Lists of a mini-grid's customers. Expected values are converted by hand."""

import pytest
from pytest import approx

from engine.messages import Message
from engine.readers import NeedsChoice, read_customers
from tests.engine.readers.messages import refused


def rows(text, **choices):
    return read_customers(text.encode(), choices).rows


@pytest.mark.parametrize(
    "text",
    [
        "Class\tHow many\tEach uses (kWh/d)\nHomes\t300\t0.24\nShops\t20\t1.2",
        "Class\tHow many\tEach uses (kWh/month)\nHomes\t300\t7.3\nShops\t20\t36.5",
        "Survey\n\nNo.,Wh/day,Customer type,Connections\n1,240,Homes,300\n2,1200,Shops,20\nTotal,,,320",
        "Catégorie;Nombre d'abonnés;Consommation annuelle (kWh)\nHomes;300;87,6\nShops;20;438",
        "Type,Customers,Consumption\nHomes,300,240 Wh/day\nShops,20,8.4 kWh a week",
        "Segment,Qty,Use\n,,kWh/month\nHomes,300,7.3\nShops,20,36.5",
        "Class,Number,Total demand (kWh/day)\nHomes,300,72\nShops,20,24",
        "Class,Number,Total kWh/day,kWh/day per customer\nHomes,300,72,0.24\nShops,20,24,1.2",
    ],
)
def test_layouts_give_the_same_classes(text):
    found = rows(text)
    assert [(row["name"], row["count"]) for row in found] == [("Homes", 300), ("Shops", 20)]
    assert [row["daily_kwh"] for row in found] == approx([0.24, 1.2])


def test_every_key_of_a_class_is_read():
    header = "Class,How many,kWh a week,Daily shape,Days a week,Peak (kW),Motor (W),Connected in year 1 (%),Tariff,Fee"
    assert rows(f"{header}\nMill,2,60,8:00 to 17:00,6,7.5,5500,50,0.35,120") == [
        {"name": "Mill", "count": 2, "daily_kwh": 10, "shape": "workshop", "days_per_week": 6, "peak_w": 7500}
        | {"motor_kw": 5.5, "first_year_share": 0.5, "tariff_per_kwh": 0.35, "connection_fee": 120}
    ]


def test_a_use_with_no_period_is_asked_about():
    text = "Class,How many,Consumption (kWh)\nHomes,300,7.3"
    with pytest.raises(NeedsChoice):
        rows(text)
    assert rows(text, daily_kwh_column="3", daily_kwh_unit="kwh/mo")[0]["daily_kwh"] == approx(0.24)


@pytest.mark.parametrize(
    "text, message",
    [
        ("Homes,300,0.24", Message("customers_need_headings")),
        ("Class,How many,kWh/d\nHomes,2.5,1", Message("cell_unusable", name="Homes", label=Message("label_how_many"))),
        ("Class,How many,kWh/d\n" + "Homes,2,1\n" * 51, Message("customer_class_count", most=50)),
    ],
)
def test_a_list_that_cannot_be_used_says_why(text, message):
    with refused(message):
        rows(text)


def test_the_french_sheets_own_headings_and_shapes_are_read():
    text = (
        "Catégorie;Nombre;Consommation unitaire (kWh/j);Profil journalier;"
        "Raccordés en année 1 (%);Délai pour le reste\n"
        "Ménages;30;0,3;Matin et soir;60;3\nMoulins;2;25;De 8 h à 17 h;50;2"
    )
    keys = ("daily_kwh", "shape", "first_year_share", "years_to_connect")
    rows = read_customers(text.encode()).rows
    assert [tuple(row[key] for key in keys) for row in rows] == [(0.3, "household", 0.6, 3), (25, "workshop", 0.5, 2)]


def test_a_total_with_other_words_is_no_class():
    assert [row["count"] for row in rows("Class,Number,kWh/day,Tariff\nHomes,20,1,0.5\nTotal customers,20,,")] == [20]
