"""The bills without and with the project, as figures, tables and charts."""

from dataclasses import dataclass, replace

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from engine import Study
from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.layout import (
    Computed,
    Figure,
    Input,
    Months,
    Output,
    Section,
    Text,
    When,
    Years,
    always,
)
from pvproject.sheets.declaring.lines import Cell, Line, Table
from pvproject.sheets.declaring.result_charts import Plot, by_month
from pvproject.sheets.declaring.state import State
from pvproject.sheets.declaring.tables import align_digits, cell_of
from pvproject.tariff.hourly_prices import day_of_prices
from pvproject.tariff.inputs import banking, by_rows, in_full
from pvproject.tariff.statement import statement
from pvproject.tariff.week import period_names, week


@dataclass(frozen=True)
class Part:
    name: str
    label: Text
    colour: str
    how: Text
    when: When = always


def has_amounts(study: Study) -> bool:
    return study.has_grid and study.method == "hourly" and any(amount is not None for amount in study.bills.amount)


has_times = when.all_of(by_rows, when.any_of(when.is_set("tariff.energy_rates"), when.is_set("tariff.demand_rates")))
CHARGES = [
    Part("energy", _("Energy"), "blue", _("The kWh billed in each period or hour × its price and the surcharges.")),
    Part(
        "demand",
        pgettext_lazy("charge on a bill", "Demand"),
        "sun",
        _("Each charge's price × the highest of its peak, its ratchet and its floor, with any penalty."),
        when.is_set("tariff.demand_rates"),
    ),
    Part(
        "fixed",
        pgettext_lazy("charge on a bill", "Fixed"),
        "slate",
        _("The monthly charge, + the daily charge × the month's days."),
        when.is_set("tariff.fixed_per_month", "tariff.fixed_per_day"),
    ),
    Part(
        "minimum",
        _("Up to the minimum"),
        "red",
        _("What is added to bring the bill, less its exports, up to the minimum."),
        when.is_set("tariff.minimum_charge"),
    ),
    Part(
        "tax",
        pgettext_lazy("on a bill", "Tax"),
        "pale",
        _("The tax rate × the charges, before exports."),
        when.is_set("tariff.tax_rate"),
    ),
]
EXPORTS = Part(
    "exports",
    _("Exports"),
    "green",
    _("The kWh sold × their price. Under net metering, credit left at the settlement."),
)
NO_BILL = _("no bill")
WITHOUT_HOW = _("The tariff applied to the load, with any array that the site already has, at today's prices.")
WITH_HOW = _("The tariff applied to what is still bought, less what exports earn, at today's prices.")
SAVING_HOW = _("The bill without the project − the bill with it.")
DIFFERENCE_HOW = _("(Our bill without the project − the real one) ÷ the real one, in the months that are given.")


def money(key: str, label: Text, how: Text, applies: When = always) -> Output:
    return Output(f"bill.{key}", label, "{currency}", how, total=f"bill.year.{key}", when=applies)


def columns(case: str, parts: list[Part]) -> list[Output]:
    peak = Output(
        f"bill.peak_{case}_kw",
        _("Peak"),
        "kW",
        _("The month's highest power bought: over the meter's interval, or else over an hour."),
    )
    return [peak, *(money(f"parts_{case}.{part.name}", part.label, part.how, part.when) for part in parts)]


def plots(case: str, parts: list[Part]) -> list[Plot]:
    return [Plot(f"bill.parts_{case}.{part.name}", part.label, part.colour, part.when) for part in parts]


def by_period(state: State, table: Table) -> None:
    periods = state.value("bill.periods")
    if len(periods) < 2:
        return
    heads = {"bought_without_kwh": _("Bought without"), "bought_with_kwh": _("Bought with"), "sold_kwh": _("Fed in")}
    table.corner, table.columns = str(_("Period")), [Output(key, label, "kWh") for key, label in heads.items()]
    for number, label in enumerate(period_names(state.study)):
        cells: list[Cell | None] = [cell_of(state, each, f"bill.periods.{number}.{each.key}") for each in table.columns]
        table.lines.append(Line(label, cells))
    align_digits(table)


FIRST_YEAR = Section(
    _("The first year's bill"),
    [
        Output("bill.year.without", _("Without the project"), "{currency}/yr", WITHOUT_HOW),
        Output("bill.year.with", _("With the project"), "{currency}/yr", WITH_HOW),
        Output("bill.year.saving", _("Saving"), "{currency}/yr", SAVING_HOW, strong=True),
        Output(
            "bill.statement_with.credit.left_kwh",
            _("Credit left at the settlement"),
            "kWh/yr",
            _("What is fed in, less the credit used. It lapses unless a price is paid for it."),
            when=banking,
        ),
        Output(
            "bill.statement_with.credit.lapsed_kwh",
            _("Of which lapses unpaid"),
            "kWh/yr",
            _("All that is left at the settlement, while no price is paid for it."),
            when=banking,
        ),
        Output(
            "bill.real.year_difference",
            _("Ours against the real bills"),
            "%",
            DIFFERENCE_HOW,
            digits=1,
            when=has_amounts,
        ),
    ],
    when=when.any_of(in_full, has_amounts),
    place="side",
    manual="tariffs#the-bill",
)
WEEK = Figure(_("The week's prices"), lambda state: week(state.study, state.numbers), when=has_times)
DAY = Figure(_("The day's prices"), lambda state: day_of_prices(state.study), when=when.is_set("has_hourly_prices"))
CHART_WITHOUT = Figure(_("Bills without the project"), by_month("{currency}", *plots("without", CHARGES)), when=in_full)
CHART_WITH = Figure(
    _("Bills with the project"),
    by_month(
        "{currency}", *plots("with", [*CHARGES, EXPORTS]), Plot("bill.without", _("Without it"), "navy", is_line=True)
    ),
    when=in_full,
)
PERIODS = Computed(
    _("The first year's energy by period"),
    by_period,
    _("The hours of each period added up, without and with the project."),
    when=has_times,
    place="side",
    manual="tariffs#periods",
)
compares_before_additions = when.all_of(has_amounts, when.is_set("adds_loads"))
REAL = Months(
    _("Against the real bills"),
    [
        Input("bills.amount", _("Amount paid"), "{currency}"),
        Output("bill.without", _("Our bill"), "{currency}", WITHOUT_HOW, when=when.no(compares_before_additions)),
        Output(
            "bill.real.ours",
            _("Our bill, before the added loads"),
            "{currency}",
            WITHOUT_HOW,
            when=compares_before_additions,
        ),
        Output(
            "bill.real.difference",
            _("Difference"),
            "%",
            DIFFERENCE_HOW,
            digits=1,
            if_undefined=NO_BILL,
            when=has_amounts,
        ),
    ],
    when=when.any_of(in_full, has_amounts),
    folded=when.no(has_amounts),
    manual="tariffs#the-bill",
)
MONTHS_WITHOUT = Months(
    _("Monthly bills without the project"),
    [
        *columns("without", [*CHARGES, replace(EXPORTS, when=when.is_set("owns_array"))]),
        money("without", _("Bill"), WITHOUT_HOW),
    ],
    when=in_full,
    folded=always,
    prints_folded=True,
    manual="tariffs#the-bill",
)
MONTHS_WITH = Months(
    _("Monthly bills with the project"),
    [
        *columns("with", [*CHARGES, EXPORTS]),
        money("with", _("Bill"), WITH_HOW),
        money("saving", _("Saving"), SAVING_HOW),
    ],
    when=in_full,
    folded=always,
    prints_folded=True,
    manual="tariffs#the-bill",
)
YEARS = Years(
    _("Bills by year, at today's prices"),
    [
        Output("bill.by_year.without", _("Without the project"), "", WITHOUT_HOW),
        Output("bill.by_year.with", _("With the project"), "", WITH_HOW),
        Output("bill.by_year.saving", _("Saving"), "", _("It enters the cash flow as energy income, with escalation.")),
        Output(
            "bill.by_year.from_exports",
            _("Of which from exports"),
            "",
            _("What exports take off the bill. It rises at the export price's escalation."),
        ),
    ],
    when=in_full,
    folded=always,
    manual="tariffs#the-bill",
)
BLOCKS = [
    FIRST_YEAR,
    WEEK,
    DAY,
    CHART_WITHOUT,
    CHART_WITH,
    PERIODS,
    MONTHS_WITHOUT,
    statement(_("What is billed without the project"), "without"),
    MONTHS_WITH,
    statement(_("What is billed with the project"), "with"),
    REAL,
    YEARS,
]
