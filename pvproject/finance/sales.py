"""Selling the energy, and what each connection costs."""

from dataclasses import replace

from django.utils.translation import gettext_lazy as _

from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.choices import INCOMES
from pvproject.sheets.declaring.layout import Input, Output, Section

PURPOSE = Input(
    "finance.income",
    _("The project"),
    "",
    _("It may instead sell electricity, or have none to replace"),
    choices=INCOMES,
)
INCOME = Section(
    _("No base case"),
    [replace(PURPOSE, hint=_("Only a project that replaces a supply has one"))],
    when=when.no(when.sparing),
    manual="mini-grid#selling-saving-or-neither",
)
SALES = Section(
    _("Sales"),
    [
        Input(
            "finance.energy_price_per_kwh",
            _("Tariff"),
            "{currency}/kWh",
            _("In today's money. It has risen once by year 1"),
            when=when.no(when.customers),
        ),
        Output(
            "viability.mean_tariff",
            _("Mean tariff, today's money"),
            "{currency}/kWh",
            _("The classes' tariffs, weighted by their use in year 1."),
            when=when.customers,
        ),
        Input(
            "finance.tariff_escalation",
            _("Tariff escalation"),
            "%",
            _("Inflation included. Empty: as energy and fuel"),
            follows="finance.energy_escalation",
        ),
        Output(
            "viability.first_year_tariff",
            _("Charged in year 1"),
            "{currency}/kWh",
            _("Today's mean tariff × (1 + its escalation). Year 1's income is at this price."),
        ),
        Input("finance.collection", _("Bills collected"), "%", _("Near 100 with prepaid meters")),
        Input(
            "finance.target_return",
            _("Target return"),
            "%",
            _("Equity IRR after tax. Empty: the discount rate"),
            follows="viability.target_return",
        ),
        Output(
            "viability.by_tariff.offered_tariff",
            _("Mean tariff that gives it"),
            "{currency}/kWh",
            _("In today's money, with the present grant. Every class's changes by the same share, rounded up."),
        ),
        Output(
            "viability.by_grant.offered_grant",
            _("Or the grant that gives it"),
            "{currency}",
            _("In place of the present grant, at the present tariffs. Rounded up."),
        ),
    ],
    when=when.selling,
    tools="finance/sales_tools.html",
    leading=["energy_price_per_kwh", "mean_tariff", "target_return", "offered_tariff", "offered_grant"],
    manual="mini-grid#what-makes-it-pay",
)
CONNECTIONS = Section(
    _("For each connection"),
    [
        Output("village.final_connections", _("Connections"), "", _("By the end of the project's life."), digits=0),
        Output(
            "village.cost_per_connection",
            _("Investment"),
            "{currency}",
            _("The initial cost, later connections and any expansion, at today's prices, ÷ the connections."),
        ),
        Output(
            "village.monthly_cost_per_connection",
            _("Full cost, today's money"),
            "{currency}/month",
            _("What each connection would pay, rising with inflation, to cover the whole life-cycle cost."),
        ),
    ],
    when=when.customers,
    place="side",
    manual="mini-grid#selling-saving-or-neither",
)
