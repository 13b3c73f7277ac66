"""The blocks in which a tariff is entered. All but the first stay hidden while one price describes it."""

from dataclasses import replace

from django.utils.dates import MONTHS, WEEKDAYS_ABBR
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from engine import Study
from engine.study import days_in, days_named, runs_text
from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.layout import Choices, Input, Output, Rows, Section
from pvproject.tariff.pasted import paste_full_tariff, paste_tariff

KINDS = {False: _("One price"), True: _("Full tariff")}
METERING = {"net_billing": _("Net billing"), "net_metering": _("Net metering"), "sell_all": _("Sell everything")}
DAYS = {
    "every_day": _("Every day"),
    "weekdays": _("Weekdays"),
    "saturday": _("Saturday"),
    "sunday": _("Sunday"),
    "weekend": _("Weekend"),
    "monday_to_saturday": _("Mon to Sat"),
}
TIER_UNITS = {"kwh": _("kWh a month"), "kwh_per_day": _("kWh a day"), "kwh_per_kw": _("kWh a month per kW of peak")}
TIER_RULES = {"blocks": _("Each block at its own price"), "whole_volume": _("All kWh at the price reached")}
SPANS = {"day": _("Each day"), "month": _("Each month"), "year": _("Each year")}

in_full = when.billed_tariff
banking = when.all_of(in_full, when.equals("tariff.metering", "net_metering"))
paid_for_exports = when.no(banking)
with_demand = when.all_of(in_full, when.is_set("tariff.demand_rates"))
hourly_buying = when.is_set("buys_by_the_hour")
hourly_selling = when.is_set("sells_by_the_hour")
by_rows = when.all_of(in_full, when.no(hourly_buying))
with_contract = when.is_set("tariff.contracted_demand")


def has_tiers(study: Study) -> bool:
    return any(rate.above for rate in study.energy_rates)


def has_ratchet(study: Study) -> bool:
    return any(rate.ratchet for rate in study.tariff.demand_rates)


def has_export_series(study: Study) -> bool:
    return study.sells_by_the_hour and bool(study.series.prices and study.series.prices.sell_per_kwh)


def has_export_term(study: Study) -> bool:
    return study.tariff.export_years is not None


def days_label(days: list[int]) -> str:
    usual = next((label for name, label in DAYS.items() if days_in(name) == days), None)
    return str(usual or runs_text(days, [str(name) for name in WEEKDAYS_ABBR.values()]))


def _days(study: Study) -> Choices:
    """Any others are pasted, and are then offered too."""
    used = [rate.days for rate in (*study.tariff.energy_rates, *study.tariff.demand_rates)]
    return DAYS | {name: days_label(days_in(name)) for name in ("Sun-Thu", "Fri-Sat", *used) if name not in DAYS}


def times(key: str) -> list[Input]:
    return [
        Input(f"{key}.*.months", _("Months")),
        Input(f"{key}.*.days", _("Days"), choices=_days, also_read=days_named),
        Input(f"{key}.*.hours", _("Hours")),
    ]


# These stand on several sheets, each with its own hint.
ENERGY_PRICE = Input(
    "finance.energy_price_per_kwh",
    _("Price of electricity"),
    "{currency}/kWh",
    _("What a kWh delivered earns or saves"),
)
EXPORT_PRICE = Input(
    "finance.export_price_per_kwh",
    _("Price of exports"),
    "{currency}/kWh",
    _("For what is not used on site. Rises with energy prices. 0 if it earns nothing"),
    follows=ENERGY_PRICE.key,
    prints_zero=True,
)
PRICE = Section(
    _("Tariff"),
    [
        Input(
            "tariff.enabled",
            _("The utility charges"),
            "",
            _("A full tariff has times of use, hourly prices, tiers, demand charges or net metering"),
            choices=KINDS,
        ),
        Input("tariff.name", _("Name of the tariff"), when=in_full),
        replace(ENERGY_PRICE, when=when.no(in_full)),
        replace(ENERGY_PRICE, hint=_("Before tax, in any hour that no row below covers"), when=by_rows),
        replace(EXPORT_PRICE, when=when.no(in_full)),
    ],
    when=when.all_of(when.on_grid, when.no(when.solar_farm)),
    manual="tariffs#one-price",
    pasted_as=paste_full_tariff,
    tools="tariff/tools.html",
)
TAX = Input("tariff.tax_rate", _("Tax on the bill"), "%", _("0 if the client reclaims it"))
HOURLY = Section(
    _("Hourly prices"),
    [
        Output("bill.hourly_prices.source", _("Buying prices from"), when=hourly_buying),
        Input(
            "tariff.buy_factor",
            _("A listed price of 1 costs"),
            "{currency}",
            _("1, unless there is an exchange rate or the supplier multiplies the market's price"),
            when=hourly_buying,
        ),
        Input(
            "tariff.surcharge_per_kwh",
            _("Mark-up"),
            "{currency}/kWh",
            _("The supplier's margin, network charges and levies, before tax"),
            when=hourly_buying,
        ),
        replace(TAX, when=hourly_buying),
        Output(
            "bill.hourly_prices.mean_buy_per_kwh",
            _("Mean price of a kWh bought"),
            "{currency}/kWh",
            _("(The mean of the year's listed prices × what 1 costs + the mark-up) × (1 + tax)."),
            when=hourly_buying,
        ),
        Output("bill.hourly_prices.sell_source", _("Selling prices from"), when=hourly_selling),
        Input(
            "tariff.sell_factor",
            _("A listed price of 1 earns"),
            "{currency}",
            when=hourly_selling,
            needs_app=when.is_set("tariff.sell_fee_per_kwh"),
        ),
        Input(
            "tariff.sell_fee_per_kwh",
            _("Fee on exports"),
            "{currency}/kWh",
            _("Taken off each hour's price. Below 0 for a premium"),
            when=hourly_selling,
            needs_app=hourly_selling,  # it moves the hours in which the array is turned down
        ),
        Output(
            "bill.hourly_prices.mean_sell_per_kwh",
            _("Mean price of a kWh sold"),
            "{currency}/kWh",
            _("The mean of the year's listed prices × what 1 earns − the fee. Sunny hours often earn less."),
            when=hourly_selling,
        ),
        Output(
            "bill.hourly_prices.negative_hours",
            _("Exports would cost money for"),
            "h/yr",
            _("The hours whose price, less the fee, is below zero. The array is then turned down."),
            digits=0,
            when=hourly_selling,
        ),
    ],
    when=when.all_of(when.tariff, when.is_set("series.prices")),
    manual="tariffs#hourly-prices",
    tools="tariff/hourly_tools.html",
)
ENERGY_RATES = Rows(
    _("Energy prices by time and tier"),
    "tariff.energy_rates",
    [
        Input("tariff.energy_rates.*.name", _("Period")),
        *times("tariff.energy_rates"),
        Input("tariff.energy_rates.*.above", _("Tier above"), "{tier}"),
        Input("tariff.energy_rates.*.price", _("Price"), "{currency}/kWh"),
        Input(
            "tariff.energy_rates.*.export_price",
            _("Export price"),
            "{currency}/kWh",
            when=when.all_of(paid_for_exports, when.no(hourly_selling)),
        ),
    ],
    add=_("Add a period or tier"),
    pasted_as=paste_tariff,
    when=by_rows,
    note=_(
        "Type months as Jun-Aug and hours as 0:30-5:30, 17-19; empty means all. Where rows overlap, the one with the "
        "fewest hours holds. For a tier, repeat a row's times and say where the tier starts."
    ),
    manual="tariffs#periods",
)
TIERS = Section(
    _("Tiers"),
    [
        Input("tariff.tier_unit", _("Tiers count"), choices=TIER_UNITS),
        Input("tariff.tier_rule", _("Tiers charge"), choices=TIER_RULES),
    ],
    when=when.all_of(in_full, has_tiers),
    manual="tariffs#tiers",
)
DEMAND_RATES = Rows(
    _("Demand charges"),
    "tariff.demand_rates",
    [
        Input("tariff.demand_rates.*.name", _("Charge")),
        *times("tariff.demand_rates"),
        Input("tariff.demand_rates.*.above", _("Tier above"), "{demand}"),
        Input("tariff.demand_rates.*.price", _("Monthly price"), "{currency}/{demand}"),
        Input("tariff.demand_rates.*.ratchet", _("Ratchet"), "%"),
        Input("tariff.demand_rates.*.contract_share", _("Floor"), "% of contract", when=with_contract),
    ],
    add=_("Add a demand charge"),
    pasted_as=paste_tariff,
    when=in_full,
    folded=when.unused("tariff.demand_rates"),
    note=_(
        "Each prices the month's peak within its times, and they add up. Rows of one name and price share a "
        "peak. A ratchet bills at least that share of the highest earlier peak."
    ),
    manual="tariffs#demand-charges",
)
DEMAND_RULES = Section(
    _("How demand is billed"),
    [
        Input("tariff.demand_unit", _("Demand is billed in"), choices={"kw": "kW", "kva": "kVA"}),
        Input(
            "tariff.power_factor",
            _("Power factor"),
            "",
            _("kVA = kW ÷ this. Empty: that of the bills"),
            follows="bills.power_factor",
            when=when.equals("tariff.demand_unit", "kva"),
        ),
        Input(
            "tariff.ratchet_months", _("A ratchet looks back"), "months", _("11 for a rolling year"), when=has_ratchet
        ),
        Input(
            "tariff.ratchet_season",
            _("It remembers the peaks of"),
            "",
            _("Months, such as Jun-Sep. Empty: all"),
            when=has_ratchet,
        ),
        Input("tariff.contracted_demand", _("Contracted demand"), "{demand}", _("Sets a floor on the demand billed")),
        Input(
            "tariff.excess_price_factor",
            _("Demand over the contract costs"),
            "× price",
            _("1 where there is no penalty"),
            when=with_contract,
        ),
        Input(
            "tariff.excess_tolerance",
            _("Tolerance"),
            "%",
            _("No penalty within this much over the contract"),
            when=with_contract,
        ),
    ],
    when=with_demand,
    leading=["demand_unit", "contracted_demand"],
    manual="tariffs#demand-charges",
)
OTHER_CHARGES = Section(
    _("Fixed charges, minimum and tax"),
    [
        Input("tariff.fixed_per_month", _("Fixed monthly charge"), "{currency}/month"),
        Input("tariff.fixed_per_day", _("Fixed daily charge"), "{currency}/day"),
        Input(
            "tariff.surcharge_per_kwh",
            _("Surcharges"),
            "{currency}/kWh",
            _("Fuel adjustments and levies, on every kWh billed"),
            when=by_rows,
        ),
        Input("tariff.minimum_charge", _("Minimum bill"), "{currency}", pgettext_lazy("on a bill", "Before tax")),
        Input("tariff.minimum_per", _("The minimum is for"), choices=SPANS, when=when.is_set("tariff.minimum_charge")),
        Input("tariff.minimum_kwh", _("Minimum energy billed"), "kWh/month"),
        replace(TAX, when=by_rows),
    ],
    when=when.any_of(in_full, when.all_of(when.tariff, when.is_set("tariff.minimum_charge"))),
    folded=when.all_of(
        when.unused("tariff.fixed_per_month", "tariff.fixed_per_day", "tariff.minimum_charge", "tariff.minimum_kwh"),
        when.any_of(hourly_buying, when.unused("tariff.surcharge_per_kwh", "tariff.tax_rate")),
    ),
    leading=[],
    manual="tariffs#fixed-charges-minimum-and-tax",
)
EXPORTS = Section(
    _("Exports"),
    [
        Input(
            "tariff.metering",
            _("Metering"),
            "",
            _("Net billing pays for each kWh fed in; net metering sets it against a kWh bought"),
            choices=METERING,
        ),
        replace(
            EXPORT_PRICE,
            hint=_("Where no row above gives one. 0 if exports earn nothing"),
            when=when.all_of(paid_for_exports, when.no(has_export_series)),
        ),
        replace(
            EXPORT_PRICE,
            hint=_("For what is more than net metering can credit"),
            follows="",
            when=when.all_of(banking, when.equals("tariff.surplus_price_per_kwh", None)),
        ),
        Input("tariff.credit_share", _("A kWh of credit is worth"), "%", _("Of the price of a kWh"), when=banking),
        Input(
            "tariff.settlement_month", _("Credit is settled at the end of"), choices=dict(MONTHS.items()), when=banking
        ),
        Input(
            "tariff.surplus_price_per_kwh",
            _("Credit left then is paid"),
            "{currency}/kWh",
            _("0 if it lapses. Empty: the price of exports"),
            follows="bill.statement_with.credit.price_per_kwh",
            when=banking,
        ),
        Input(
            "tariff.export_escalation",
            _("Export price escalation"),
            "%",
            _("0 for a fixed feed-in tariff. Empty: as other energy"),
            follows="finance.energy_escalation",
            prints_zero=True,
        ),
        Input(
            "tariff.export_years",
            _("The export price lasts"),
            "years",
            _("Empty: the project's life"),
            needs_app=hourly_selling,
        ),
        Input(
            "tariff.export_price_after",
            _("Export price after that"),
            "{currency}/kWh",
            when=has_export_term,
            prints_zero=True,
        ),
    ],
    when=in_full,
    leading=["metering", "export_price_per_kwh"],
    manual="tariffs#exports",
)
CREDIT_STEPS = Rows(
    _("Later changes to the credit"),
    "tariff.credit_steps",
    [
        Input("tariff.credit_steps.*.name", pgettext_lazy("step in a tariff's rules", "Change")),
        Input("tariff.credit_steps.*.from_year", _("From project year")),
        Input("tariff.credit_steps.*.share", _("A kWh of credit is worth"), "%"),
    ],
    add=_("Add a change"),
    when=banking,
    folded=when.unused("tariff.credit_steps"),
    manual="tariffs#exports",
)
BLOCKS = [PRICE, HOURLY, ENERGY_RATES, TIERS, DEMAND_RATES, DEMAND_RULES, OTHER_CHARGES, EXPORTS, CREDIT_STEPS]
