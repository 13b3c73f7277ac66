"""What the Workings tab calls the steps that the engine names, and the figures that no sheet shows."""

from collections.abc import Mapping
from functools import cache, lru_cache, reduce

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext

from pvproject.languages import STEP
from pvproject.languages.catalogues import language
from pvproject.languages.retelling import retold
from pvproject.languages.units import shown_unit
from pvproject.phrases import labelled
from pvproject.sheets.declaring.layout import Text
from pvproject.sheets.declaring.registry import sheets
from pvproject.workbook.formulas.key_parts import PARTS, UNITS

LABELS = {
    "year": _("Year"),
    "in_service": _("In service"),
    "inflation_index": _("Inflation index"),
    "escalation_index": _("Escalation index"),
    "tariff_index": _("Tariff index"),
    "discount_factor": _("Discount factor"),
    "climate_error": _("Usual error of the climate's source"),
    "ground_cover": _("Ground cover ratio"),
    # Costs.
    "added": _("Added: {size}"),
    "spent": _("Initial cost that is no credit"),
    "spent_on": _("Of which {group}"),
    "credited": _("Initial cost that is a credit"),
    "array_extras": _("Each array's extra cost"),
    "initial_per_unit": _("Initial cost per {size}"),
    "annual_per_unit": _("Annual cost per {size}"),
    "cost_of_added": _("Cost of all that has been added"),
    "later_investment": _("Later investment"),
    "part_priced": _("The part that an initial row prices, as a number"),
    "part_renewed": _("The part that a periodic row renews, as a number"),
    "quote_followed": _("The initial row whose price it follows"),
    "quoted_units": _("Units that an initial row prices"),
    "periodic_per_added": _("Periodic cost for each"),
    "at_stated_interval": _("Periodic cost at a stated interval"),
    "when_worn_out": _("Periodic cost when a part is worn out"),
    "with_genset": _("Periodic cost that follows the genset"),
    "with_battery": _("Periodic costs that follow the battery"),
    "paid_for_genset": _("Paid for the first genset"),
    "paid_for_battery": _("Paid for the first battery"),
    "todays_genset": _("Today's genset"),
    "back_up": _("Back-up"),
    "annual_rows": _("annual rows"),
    "periodic_rows": _("periodic rows"),
    "renewals": _("renewals"),
    "salvage": _("salvage"),
    "foreign_rows": _("Foreign rows"),
    "is_built": _("1 if anything is built"),
    "is_foreign": _("1 if it is foreign"),
    "foreign_amount": _("amount"),
    "gain_on_local_prices": _("rise beyond local prices"),
    # Wear.
    "battery": _("Battery"),
    "added_battery": _("Added battery"),
    "genset": _("Genset"),
    "numbered_genset": _("No. {number}"),
    "share_of_capacity": _("share of the capacity"),
    "base_case": _("Base case"),
    "wear": _("wear"),
    "whole_years": _("life in whole years"),
    "lives_used": _("lives used"),
    "lives_used_in_all": _("lives used in all"),
    "lives_used_a_year_on": _("lives used a year on"),
    "replacements_to_date": _("replacements to date"),
    "replacements": _("replacements"),
    "replacements_in_cuts": _("replacements while there are cuts"),
    "life_left": _("life left at the end"),
    "interval": _("interval"),
    "age_of_added": _("Age of what was added"),
    "its_salvage": _("Its salvage"),
    # Hourly prices.
    "listed_buy": _("Mean listed price for buying"),
    "listed_sell": _("Mean listed price for selling"),
    "paid_as_listed": _("listed price of the mean kWh bought"),
    "sold_as_listed": _("kWh fed in × their hours' listed prices"),
    # Income.
    "after_line_losses": _("Share left after line losses"),
    "metered_kwh": _("Metered, kWh"),
    "todays_pump_kwh": _("What today's pump would take, kWh"),
    "class_share": _("Class {number}: share of the use"),
    "class_joining": _("Class {number}: new connections"),
    "mean_tariff": _("Mean tariff"),
    # A year later.
    "share_left_at_age": _("Output at the plant's age ÷ the first year's"),
    "is_metered": _("The month is metered"),
    "metered_by_month": _("Metered, kWh"),
    "expected_in_unknown_weather": _("Expected in the metered months of unknown weather, kWh"),
    "plants_gap": _("Gap that chance must explain"),
    # Emissions.
    "methane_potential": _("Warming potential of CH4"),
    "nitrous_potential": _("Warming potential of N2O"),
    "kg_per_gj": _("kg CO2e/GJ of {fuel}"),
    "base_fuel_kg": _("Base case's fuel, kg CO2e a unit"),
    "genset_fuel_kg": _("Genset fuel, kg CO2e a unit"),
    "country_factor": _("The country's factor, t/MWh"),
    "project_t": _("Project, tCO2e"),
    "base_t": _("Base case, tCO2e"),
    "net_t": _("Net reduction, tCO2e"),
    # Loans.
    "exchange_index": _("Price of the foreign currency, against today's"),
    "construction_interest": _("Interest during construction"),
    "to_finance": _("What the loans are shares of"),
    "further_loan": _("Further loan {number}"),
    "loan_years": _("Loan's term"),
    "grace_years": _("Years of grace"),
    "payments_left": _("Repayments left"),
    "worth_of_payments_left": _("Present value of 1 for each"),
    "balance": _("Owed at the year's end"),
    "interest": _("Interest"),
    "principal": _("Principal"),
    "due_in_term": _("Replacements while a loan runs"),
    "due_to_date": _("Those replacements to date"),
    "due_a_year": _("The same for each year to date"),
    "deposit": _("Yearly deposit in the reserve"),
    "reserve_held": _("Held in the reserve"),
    "into_reserve": _("Put into the reserve"),
    "loan_growth": _("Growth at the loan's rate"),
    "loan_discount": _("Discount factor at the loan's rate"),
    "operating_for_sizing": _("Operating cash on which the loan is sized"),
    "tax_rate_for_cover": _("Rate of the tax that comes before the lender"),
    "pass": _("Sculpting pass {number}"),
    "discounted_cash": _("Cash available, discounted"),
    "cash_to_come": _("Worth of the cash still to come"),
    "share_lent": _("Share of that which is lent"),
    "p50_case": _("At P50"),
    "p90_case": _("At P90"),
    "shortfall": _("Income lost"),
    "cash_while_due": _("Cash in the years with a payment"),
    # The accounts of a trial, or of another party.
    "loan_fee": _("Loan fee"),
    "debt": _("Debt"),
    "equity": _("Equity"),
    "table.balance": _("Owed on all loans"),
    "table.interest": _("Interest on all loans"),
    "table.principal": _("Principal of all loans"),
    "table.debt": _("Debt service"),
    "table.reserve": _("Into the reserve"),
    "table.pre_tax": _("Before tax"),
    "table.depreciation": _("Depreciation"),
    "table.taxable": _("Taxable income"),
    "table.tax": _("Tax"),
    "cash_flows": _("After tax"),
    # Ways to pay.
    "cash": _("Cash"),
    "loan": _("Loan"),
    "ppa": _("PPA"),
    "lease": _("Lease"),
    "client": _("client"),
    "developer": _("developer"),
    "contract_years": _("term"),
    "in_term": _("within the term"),
    "paid_per_price": _("paid at a first-year price of 1"),
    "transfer": _("transfer price"),
    "plant_costs": _("the plant's costs, less credits and salvage"),
    "operating": _("payments less costs"),
    "tax": _("Tax"),
    "lowest_price": _("lowest price"),
    "highest_price": _("highest price"),
    "matching_price": _("price as good as buying"),
    "loan_cost": _("Cost of borrowing"),
    "lenders_flow": _("the flow with cash, less that with the loan"),
    "saving_in_service": _("net saving while in service"),
    "year_if_worst": _("the year, if it is the worst"),
    # Tax.
    "written_off": _("Share written off"),
    "tax_rate": _("Tax rate"),
    "taxable_to_date": _("Taxable income to date"),
    "taxable_peak": _("Its peak so far"),
    # Indicators.
    "forgone_salvage": _("Salvage without the project"),
    "real_output": _("For {key}: the output × inflation"),
    "debt_cover": _("Debt cover"),
    "payback_year": _("Year of payback"),
    "payback_year_or_zero": _("The same or 0, to find the last"),
    "grid_energy": _("Grid: energy bought"),
    "grid_upkeep": _("Grid: upkeep for a line that cost 1"),
    "connections": _("Connections"),
    "months_of_supply": _("Months of supply × inflation"),
    # Rates of return.
    "unfinanced_flow": _("Flow with no loan or grant"),
    "irr_scan": _("IRR search: ln(1 + rate)"),
    "irr_pre_tax": _("IRR before tax"),
    "irr_after_tax": _("IRR after tax"),
    "irr_from_building": _("IRR from the start of building"),
    "project_irr": _("Project IRR"),
    "npv": _("NPV"),
    "irr_gap": _("where it falls through 0, the gap to the discount rate"),
    "irr_bracket": _("nearest bracket"),
    "irr_from": _("from"),
    "irr_width": _("width"),
    "irr_drop": _("its drop across that width"),
    "irr_halving": _("halving {number}"),
    # Break-even prices.
    "break_even_price": _("Break-even"),
    "break_even_import_price": _("Break-even import price"),
    "break_even_fuel_price": _("Break-even fuel price"),
    "follows_base_fuel": _("The genset follows the base case's fuel price"),
    "exports_per_price": _("exports at a price of 1"),
    "income_as_stated": _("income at the stated prices"),
    "income_per_price": _("income at a price of 1"),
    "further_income": _("income beyond that at the stated price"),
    "taxable_unsold": _("taxable at a price of 0"),
    "same_to_date": _("the same to date"),
    "discounted_tax_rate": _("discounted tax rate"),
    "drop_to_next_year": _("its drop to next year"),
    "npv_per_price": _("NPV per unit of price"),
    "npv_unsold": _("NPV at 0, before tax"),
    "trial": _("trial {number}"),
    "peak_of_taxable": _("peak of taxable income"),
    "price": _("price"),
}
# The places that a key may fill. The others may hold what the user typed.
_FOR_KEYS = {"key", "name", "part", "size", "flow", "group", "fuel"}


def label_of(name: str, places: Mapping[str, object]) -> str:
    """A step that is not listed goes by its name, so a new line of the accounts needs no entry here."""
    words = {
        place: in_words(each) if place in _FOR_KEYS else retold(pgettext(STEP, each))
        for place, each in places.items()
        if each and isinstance(each, str)
    }
    return str(LABELS.get(name) or in_words(name)).format(**{**places, **words})


def in_words(name: str) -> str:
    """A key goes by the label that a sheet has for it, or else by its parts. Any other name is only translated."""
    return _in_words(name, language())


@lru_cache(maxsize=4096)
def _in_words(name: str, _language: str) -> str:
    if label := _on_sheets().get(name):
        return labelled(*label)
    parts = [_part_in_words(part) for part in name.split(".") if part != "*"]
    return reduce(labelled, parts) if parts and all(parts) else pgettext(STEP, name)


def _part_in_words(part: str) -> str:
    """Empty if there are none."""
    if part.isdecimal():
        return str(LABELS["numbered_genset"]).format(number=int(part) + 1)
    if words := PARTS.get(part) or LABELS.get(part):
        return str(words)
    for ending, unit in UNITS.items():
        if part.endswith(f"_{ending}") and (stem := _part_in_words(part.removesuffix(f"_{ending}"))):
            return f"{stem}, {shown_unit(unit)}"
    return ""


@cache
def _on_sheets() -> dict[str, tuple[Text, Text]]:
    """By key, the title of the first block that has it, and its first label there."""
    blocks = [block for sheet in sheets().values() for block in sheet.blocks]
    fields = [(block, each) for block in blocks for each in getattr(block, "fields", ())]
    return {each.key: (block.title, each.label) for block, each in reversed(fields)}
