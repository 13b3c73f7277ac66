from typing import Any

from django.utils.translation import gettext_lazy as _

from engine import Study
from pvproject.charts.model import Chart
from pvproject.finance.base_case import BASE_CASE_BLOCKS
from pvproject.finance.consequences import follow_fuel, follow_quotes
from pvproject.finance.loans import FOREIGN_COSTS
from pvproject.finance.pasted import paste_quote
from pvproject.finance.sales import INCOME
from pvproject.finance.samples import unconverted
from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.layout import Field, Figure, Input, Matrix, Output, Rows, Section, Sheet, always
from pvproject.sheets.declaring.result_charts import bars
from pvproject.sheets.declaring.state import State

GROUPS = {
    "feasibility": _("Feasibility"),
    "development": _("Development"),
    "engineering": _("Engineering"),
    "equipment": _("Equipment"),
    "balance_of_system": _("Balance of system"),
    "miscellaneous": _("Miscellaneous"),
}
BASES = {
    "item": _("item"),
    "array_kwp": _("kWp of array"),
    "array_m2": _("m² of array"),
    "battery_kwh": _("kWh of battery"),
    "inverter_kw": _("kW of inverter"),
    "array_inverter_kw": _("kW of the array's own inverter"),
    "genset_kw": _("kW of genset"),
    "pump_kw": _("kW of pump"),
    "tank_m3": _("m³ of tank"),
    "modules": _("module"),
    "batteries": _("battery"),
    "connections": _("connection"),
    "customers": _("customer in all"),
}
RUNNING = {"genset_hours": _("hour the genset runs")}
REPLACEMENTS = {True: _("When worn out, with salvage"), False: _("After whole years, no salvage")}
SHARE = _("Amount ÷ the total initial cost.")


def cost_columns(kind: str, *extra: Input, total: str = "") -> list[Field]:
    row = f"costs.{kind}.*"
    return [
        Input(f"{row}.name", _("Item")),
        Input(
            f"{row}.unit_cost",
            _("Unit cost"),
            "{currency}",
            follows=f"{row}.unit_cost_used" if kind == "periodic" else "",
            also_headed=r"^(?:unit (?:price|rate)|price(?! of)|rate|(?:prix|precio|preco) unit\w*)\b",
        ),
        Input(f"{row}.per", _("Per"), choices=BASES | RUNNING if kind == "annual" else BASES),
        Input(f"{row}.quantity", _("Quantity")),
        *extra,
        Input(f"{row}.is_foreign", _("Foreign"), when=when.is_set("prices_in_foreign_currency")),
        Output(
            f"{row}.units",
            _("Units"),
            "",
            _("Quantity × the size that the row follows in the Energy Model."),
            factor_of=f"{row}.amount",
        ),
        Output(f"{row}.amount", _("Amount"), "{currency}", _("Unit cost × units."), total=total),
    ]


def prices_a_part(study: Study, row: dict[str, Any]) -> bool:
    """The price of a part that the system lacks is kept, out of sight, for when it is added."""
    has = {
        "battery_kwh": study.has_battery,
        "batteries": study.has_battery,
        "inverter_kw": study.has_battery if study.is_ac_coupled else study.has_inverter,
        "array_inverter_kw": study.is_ac_coupled,
        "genset_kw": study.has_genset,
        "genset_hours": study.has_genset,
        "pump_kw": study.has_pump,
        "tank_m3": study.may_have_tank,
        "connections": study.has_customers,
        "customers": study.has_customers,
    }
    return has.get(row["per"], True) and row["per"] not in study.owned_sizes


def by_group(state: State) -> Chart:
    labels = {f"costs.groups.{group}.amount": label for group, label in GROUPS.items()}
    return bars(state, "{currency}", _("Initial cost"), labels, is_sideways=True)


SHEET = Sheet(
    "costs",
    _("Cost Analysis"),
    [
        Section(
            _("Currency"),
            [Input("finance.currency", _("Currency"), "", _("Any code or sign. Typing here converts nothing"))],
            tools="finance/currency_tools.html",
            is_printed=False,
            manual="typing#another-currency",
        ),
        FOREIGN_COSTS,
        Rows(
            _("Initial costs"),
            "costs.initial",
            [
                *cost_columns("initial", Input("costs.initial.*.group", _("Group"), choices=GROUPS, any_is_usual=True)),
                Output("costs.initial.*.share", _("Share"), "%", SHARE, digits=1),
            ],
            add=_("Add an initial cost"),
            pasted_as=paste_quote,
            row_when=prices_a_part,
            note=_("A negative cost is a credit."),
            leading=["unit_cost", "amount"],
            manual="money#costs",
        ),
        Section(
            _("Extra cost of arrays"),
            [
                Output(
                    "costs.arrays_extra",
                    _("On top of the initial rows"),
                    "{currency}",
                    _("Each array's power × its extra cost, under More arrays. It counts as balance of system."),
                )
            ],
            when=lambda study: any(row.extra_cost_per_kwp for row in study.more_arrays),
            manual="roofs#a-carport",
        ),
        Rows(
            _("Annual costs"),
            "costs.annual",
            cost_columns("annual", total="costs.upkeep"),
            add=_("Add an annual cost"),
            pasted_as=paste_quote,
            row_when=prices_a_part,
            leading=["unit_cost", "amount"],
            manual="money#costs",
        ),
        Rows(
            _("Periodic costs"),
            "costs.periodic",
            cost_columns(
                "periodic",
                Input("costs.periodic.*.every_years", _("Every"), "years", follows="costs.periodic.*.interval_years"),
                Input("costs.periodic.*.price_of", _("Price of")),
                Input("costs.periodic.*.price_share", _("Share of it"), "%"),
            ),
            add=_("Add a periodic cost"),
            row_when=prices_a_part,
            note=_(
                "An empty unit cost follows the initial cost named under “Price of”. An empty “Every” follows the life "
                "worked out on the Energy Model, and shows its mean: the cash flow has the years."
            ),
            leading=["amount"],
            manual="money#costs",
        ),
        Section(
            _("Fuel"),
            [
                Input(
                    "genset.fuel_price",
                    _("Genset fuel price"),
                    "{currency}/{fuel}",
                    _("Empty: the base case's, for the same fuel"),
                    follows="costs.fuel_price",
                )
            ],
            when=when.genset,
            manual="money#costs",
        ),
        Section(
            _("Contingency and replacements"),
            [
                Input(
                    "costs.contingency", _("Contingency"), "%", _("On initial costs. 0 leaves it out; usually 5 to 15")
                ),
                Input(
                    "costs.salvage",
                    _("Replace parts"),
                    "",
                    _("Salvage credits the life left at the end"),
                    choices=REPLACEMENTS,
                    needs_app=when.all_of(when.hourly, when.is_set("battery.fade")),
                ),
                Input(
                    "costs.end_of_life_value",
                    _("End-of-life value"),
                    "{currency}",
                    _("Negative for the cost of removal"),
                ),
            ],
            leading=["contingency"],
            manual="money#costs",
        ),
        Matrix(
            _("Initial costs by group"),
            GROUPS | {"contingency": _("Contingency"), "credits": _("Credits")},
            [
                Output(
                    "costs.groups.*.amount",
                    _("Amount"),
                    "{currency}",
                    _("The sum of the group's rows. Negative rows are gathered under Credits."),
                    total="costs.initial_total",
                ),
                Output("costs.groups.*.share", _("Share"), "%", SHARE, digits=1),
            ],
            place="side",
            folded=always,
            prints_folded=True,
            manual="money#costs",
        ),
        Section(
            _("Totals"),
            [
                Output(
                    "costs.initial_total",
                    _("Initial cost"),
                    "{currency}",
                    _("All initial rows and any array's extra cost, + contingency on those that are not credits."),
                    strong=True,
                ),
                Output(
                    "costs.initial_per_kwp",
                    _("Per kWp"),
                    "{currency}/kWp",
                    _("Initial cost ÷ the array's nominal power."),
                    when=when.unused("owns_array"),
                ),
                Output(
                    "costs.fuel",
                    _("Genset fuel"),
                    "{currency}/yr",
                    _("The Energy Model's fuel consumption × the fuel price."),
                    when=when.genset,
                ),
                Output(
                    "costs.annual_total",
                    _("Annual cost"),
                    "{currency}/yr",
                    _("All annual rows + genset fuel, in year-0 money."),
                    strong=True,
                ),
            ],
            place="side",
            manual="money#costs",
        ),
        Figure(_("Where the money goes"), by_group),
        INCOME,
        *BASE_CASE_BLOCKS,
    ],
    is_narrow_side=True,
    consequences=lambda *edit: follow_fuel(*edit) | follow_quotes(*edit),
    warnings=unconverted,
)
