from collections.abc import Iterator
from dataclasses import replace

from django.utils.translation import gettext_lazy as _

from pvproject.finance.funding import FUNDING, SOURCES_AND_USES
from pvproject.finance.indicators import COSTS_ONLY, INDICATORS
from pvproject.finance.loans import LOAN_BLOCKS, SCHEDULE, has_reserve
from pvproject.finance.sales import CONNECTIONS, SALES
from pvproject.phrases import Phrase
from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.layout import Figure, Input, Output, Section, Sheet, Text, When, Years, always
from pvproject.sheets.declaring.result_charts import Plot, by_year
from pvproject.sheets.declaring.state import State
from pvproject.tariff.inputs import ENERGY_PRICE, EXPORT_PRICE

DEPRECIATION = {
    "straight_line": _("Straight line"),
    "declining_balance": _("Declining balance"),
    "none": _("None until the end"),
}
LOSSES = {"dropped": _("Dropped"), "carried_forward": _("Carried forward"), "flowed_through": _("Flowed through")}

has_no_tariff = when.all_of(when.on_grid, when.no(when.tariff), when.no(when.solar_farm))
PARAMETERS = Section(
    _("Financial parameters"),
    [
        replace(ENERGY_PRICE, when=has_no_tariff),
        replace(EXPORT_PRICE, when=has_no_tariff),
        Input("finance.life_years", _("Project life"), "years", _("Usually 15 to 30: least for a battery alone")),
        Input(
            "finance.discount_rate", _("Discount rate"), "%", _("The return that the owner asks, inflation included")
        ),
        Input("finance.inflation", _("Inflation"), "%"),
        Input(
            "finance.energy_escalation",
            _("Energy and fuel escalation"),
            "%",
            _("Yearly rise in prices, inflation included"),
        ),
    ],
    tools="finance/price_link.html",
    manual="money#cash-flow",
)
CREDITS = Section(
    _("Production and GHG credits"),
    [
        Input(
            "finance.production_credit_per_kwh",
            _("Production credit"),
            "{currency}/kWh",
            _("On energy delivered by PV"),
        ),
        Input("finance.production_credit_years", _("Production credit lasts"), "years"),
        Input("finance.ghg_credit_per_t", _("GHG credit"), "{currency}/t", _("On the GHG Analysis's net reduction")),
        Input("finance.ghg_credit_years", _("GHG credit lasts"), "years"),
    ],
    folded=when.unused("finance.production_credit_per_kwh", "finance.ghg_credit_per_t"),
    manual="money#cash-flow",
)


def income_tax(party: str, title: Text, applies: When = always) -> Section:
    """`party` is the key under which its inputs stand, such as `finance`."""
    inputs = [
        Input(f"{party}.tax_rate", _("Tax rate"), "%"),
        Input(
            f"{party}.tax_losses",
            _("Tax losses"),
            "",
            _("Flowed through: set against the owner's other income"),
            choices=LOSSES,
        ),
        Input(f"{party}.tax_holiday_years", _("Tax holiday"), "years"),
        Input(f"{party}.depreciation", _("Depreciation"), choices=DEPRECIATION),
        Input(
            f"{party}.depreciation_years",
            _("Depreciation period"),
            "years",
            _("For straight line"),
            is_printed=when.equals(f"{party}.depreciation", "straight_line"),
        ),
        Input(
            f"{party}.depreciation_rate",
            _("Depreciation rate"),
            "%",
            _("For declining balance"),
            is_printed=when.equals(f"{party}.depreciation", "declining_balance"),
        ),
    ]
    is_untaxed = when.unused(f"{party}.tax_rate")
    return Section(title, inputs, when=applies, folded=is_untaxed, leading=["tax_rate"], manual="money#tax")


CONTRACT = Section(
    _("PPA or lease"),
    [
        Input(
            "contract.enabled",
            _("Compare with a PPA or lease"),
            "",
            _("A developer builds and owns the plant. Its terms go on the Ways to Pay sheet"),
            is_printed=False,
        )
    ],
    when=when.is_set("may_have_contract", "contract.enabled"),
    folded=when.unused("contract.enabled"),
    manual="job-ways-to-pay#set-the-ways-side-by-side",
)


def flow(name: str, label: Text, how: Text | Phrase, applies: When = always) -> Output:
    return Output(f"finance.table.{name}", label, "", how, when=applies)


is_inflated = when.is_set("finance.has_high_inflation")
CASH_FLOW = Years(
    _("Yearly cash flow"),
    [
        flow(
            "energy_income",
            _("Energy income"),
            _("Energy sold, or the bill or the base case's energy or water saved, × (1 + escalation)^year."),
        ),
        flow(
            "connection_fees",
            _("Connection fees"),
            _("That year's new connections × their fees, with inflation."),
            when.all_of(when.selling, when.customers),
        ),
        flow(
            "avoided_costs",
            _("Upkeep and renewals avoided"),
            _("The base case's upkeep and replacements, with inflation."),
            when.all_of(when.off_grid_or_pumping, when.sparing),
        ),
        flow(
            "avoided_costs",
            _("Outage costs avoided"),
            _("The fuel, upkeep and replacements of today's genset, and the value of the lost load that is served."),
            when.cuts,
        ),
        flow("credits", _("Credits"), _("Production and GHG credits while they last, with inflation.")),
        flow("upkeep", _("Annual costs"), _("The annual rows × (1 + inflation)^year.")),
        flow("fuel", _("Fuel"), _("The genset's fuel × its price × (1 + escalation)^year."), when.genset),
        flow(
            "periodic",
            _("Periodic costs"),
            Phrase(
                _("Each when its interval or life ends. A life of {life:years} books 70% in year 8 and 30% in year 9."),
                life=8.3,
            ),
        ),
        flow(
            "investment",
            _("Later investment"),
            _("The next year's new connections and any expansion, by the initial cost rows, with inflation."),
            when.is_set("has_customers", "expands"),
        ),
        flow(
            "salvage",
            _("Salvage"),
            _("Each periodic cost × the share of its life that is left, with inflation."),
            when.unused("nets_salvage"),
        ),
        flow(
            "net_salvage",
            _("Net salvage"),
            _("The worth of the life left in the parts, less what would be left without the project, with inflation."),
            when.is_set("nets_salvage"),
        ),
        flow("end_of_life", _("End of life"), _("The end-of-life value, with inflation.")),
        flow("debt", _("Debt service"), _("Interest + principal, at that year's exchange rate for a foreign loan.")),
        flow("reserve", _("Into the reserve"), _("What is put by for replacements, less what they draw."), has_reserve),
        flow(
            "pre_tax",
            _("Before tax"),
            _("Income − costs − debt service − any reserve. In year 0, grants + debt − what they fund."),
        ),
        flow(
            "tax",
            _("Tax"),
            _("Tax rate × (pre-tax flow + principal + any reserve − depreciation), after the rule for losses."),
        ),
        Output("finance.cash_flows", _("After tax"), "", _("The pre-tax flow − tax.")),
        flow("cumulative", _("Cumulative"), _("The after-tax flows to date.")),
        flow("after_tax_real", _("After tax, today's money"), _("After tax ÷ (1 + inflation)^year."), is_inflated),
        flow("cumulative_real", _("Cumulative, today's money"), _("Those flows to date."), is_inflated),
    ],
    place="wide",
    note=_("In each year's own money, with inflation."),
    folded=always,
    prints_folded=True,
    manual="money#cash-flow",
)


def _cumulative_chart(title: Text, each_year: str, cumulative: str, applies: When) -> Figure:
    plots = Plot(each_year, _("Each year"), "sun"), Plot(cumulative, _("Cumulative"), "navy", is_line=True)
    return Figure(title, by_year("{currency}", _("Year"), *plots, is_cash_flow=True), when=applies)


CHART = _cumulative_chart(
    _("Cumulative cash flow"), "finance.cash_flows", "finance.table.cumulative", when.no(is_inflated)
)
REAL_CHART = _cumulative_chart(
    _("Cumulative cash flow, in today's money"),
    "finance.table.after_tax_real",
    "finance.table.cumulative_real",
    is_inflated,
)


def idle_results(state: State) -> Iterator[str]:
    """Prices that stand on the Tariff sheet, and figures that only repeat another without a loan, grant or tax."""
    finance = state.study.finance
    if state.study.has_grid:
        yield from ("finance.energy_price_per_kwh", "finance.export_price_per_kwh")
    if not finance.tax_rate:
        yield from ("finance.table.pre_tax", "finance.irr_pre_tax")
    if not (finance.has_loans or finance.grants):
        yield "finance.irr_pre_tax" if finance.tax_rate else "finance.project_irr"


SHEET = Sheet(
    "finance",
    _("Financial Summary"),
    [
        PARAMETERS,
        SALES,
        FUNDING,
        *LOAN_BLOCKS,
        SOURCES_AND_USES,
        CONTRACT,
        CREDITS,
        income_tax("finance", _("Income tax")),
        CHART,
        REAL_CHART,
        INDICATORS,
        COSTS_ONLY,
        CONNECTIONS,
        CASH_FLOW,
        SCHEDULE,
    ],
    idle_results=idle_results,
)
