"""A mini-grid's customers."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from engine.readers import Customers, fold, has_customer_headings, read_customers, usual_shape
from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.choices import INCOMES
from pvproject.sheets.declaring.layout import Input, Output, Rows
from pvproject.sheets.declaring.texts import spellings

SHAPES = {
    "village": _("Evening peak"),
    "household": _("Morning and evening"),
    "office": _("Shop or office"),
    "workshop": _("8:00 to 17:00"),
    "night": _("Night only"),
    "level": _("Level"),
}
GRID_FIELDS = [
    Input(
        "demand.line_losses",
        _("Line losses"),
        "%",
        _("Of the plant's output. 0 leaves them out; usually 3 to 10"),
        when=when.customers,
    ),
    Input("finance.income", _("The project"), choices=INCOMES, when=when.customers, any_is_usual=True),
]


def _read_pasted(data: bytes, table: list[list[str]], choices: dict[str, str]) -> Customers | None:
    return read_customers(data, choices) if has_customer_headings(table) else None


def _like_class(row: dict[str, Any], old_rows: list[dict[str, Any]]) -> dict[str, Any]:
    """The class of that name or else of that kind, wherever it stood: shops must not get the motor of the mills."""
    name, shape = fold(row["name"]), usual_shape(row["name"])
    namesakes = [old for old in old_rows if name in spellings(old["name"])]
    alike = [old for old in old_rows if shape and usual_shape(old["name"]) == shape]
    return next(iter(namesakes + alike), {"shape": shape} if shape else {})


CUSTOMERS = Rows(
    _("Customers"),
    "customers",
    [
        Input("customers.*.name", _("Class")),
        Input("customers.*.count", _("How many")),
        Input("customers.*.daily_kwh", _("Each uses"), "kWh/d"),
        Input("customers.*.shape", _("Daily shape"), choices=SHAPES),
        Input("customers.*.days_per_week", _("Days a week")),
        Input("customers.*.peak_w", _("Own peak"), "W"),
        Input("customers.*.motor_kw", _("Largest motor"), "kW"),
        Input("customers.*.first_year_share", _("Connected in year 1"), "%"),
        Input("customers.*.years_to_connect", _("The rest within"), "years"),
        Input("customers.*.tariff_per_kwh", _("Tariff"), "{currency}/kWh", when=when.selling),
        Input("customers.*.connection_fee", _("Connection fee"), "{currency}", when=when.selling),
        Output(
            "village.classes.*.kwh_d",
            _("Use in year 1"),
            "kWh/d",
            _("Those connected in year 1 × each one's use, on the mean day of the week."),
            total="village.listed_kwh_d",
        ),
    ],
    add=_("Add a class"),
    read_pasted=_read_pasted,
    filled_from=_like_class,
    note=_(
        "“Own peak” is the most that one customer draws: the village's peak allows for their not all doing so at once. "
        "“Largest motor” is one that starts straight on the line. Growth applies to what each customer uses. "
        "Any tariffs and fees are in today's money: by year 1 they have risen once, as the Financial Summary shows."
    ),
    when=when.customers,
    place="wide",
    leading=["count", "daily_kwh", "tariff_per_kwh", "kwh_d"],
    manual="mini-grid#customers",
)
