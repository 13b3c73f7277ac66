"""The Financial Summary's verdict: returns, levelised costs and the break-even price."""

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from engine.study import AT_ELECTRICITY_PRICE, BURNING
from pvproject.phrases import Phrase
from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.key_figures import claims_emissions
from pvproject.sheets.declaring.layout import Output, Section, Text, When

_burning, _exports_apart = when.base_case(*BURNING), when.is_set("prices_exports_apart")
_one_price, _all_exported = when.is_set("has_one_price"), when.is_set("earns_export_price_alone")
_by_import_price = when.all_of(when.is_set("solves_import_price"), when.no(_all_exported))
_FOR_ALL = _("The price today, rising at the escalation rate, of all that is sold or saved, at which the NPV is zero.")


def _break_even(label: Text, per: str, applies: When, name: str = "price", how: Text = _FOR_ALL) -> Output:
    return Output(f"finance.break_even_{name}", label, "{currency}/" + per, how, when=applies, rounds_up=True)


# A study shows one of these: where it can be, that of a cell in which the user could type it.
BREAK_EVEN_PRICES = [
    _break_even(
        _("Break-even energy price"),
        "kWh",
        when.all_of(when.electric, when.sparing, _one_price, when.no(when.any_of(_burning, _exports_apart))),
    ),
    _break_even(_("Break-even mean value of a kWh, used or exported"), "kWh", when.no(_one_price)),
    *_break_even(
        _("Break-even export price"),
        "kWh",
        when.all_of(_one_price, _all_exported),
        how=_("The export price today at which the NPV is zero. It rises, and lasts, as the stated one does."),
    ).but_when(
        when.solar_farm,
        label=_("Break-even sale price"),
        how=_("The sale price today at which the NPV is zero. It rises, and lasts, as the stated one does."),
    ),
    _break_even(
        _("Break-even price of electricity"),
        "kWh",
        _by_import_price,
        name="import_price",
        how=_("The price of electricity today at which the NPV is zero. Any exports keep their own price."),
    ),
    _break_even(_("Break-even water price"), "m³", when.all_of(when.pumping, when.base_case("water_price"))),
    _break_even(
        _("Break-even cost of the base case's pumping energy"),
        "m³",
        when.all_of(when.pumping, when.no(when.base_case("water_price", *AT_ELECTRICITY_PRICE, *BURNING))),
    ),
    _break_even(
        _("Break-even fuel price"),
        "{base_fuel}",
        _burning,
        name="fuel_price",
        how=_("The price of the base case's fuel today at which the NPV is zero."),
    ),
]


REAL = _("The same, as a price of today that then rises with inflation (real LCOE). Set this against today's prices.")


def levelised(key: str, label: Text, unit: str, how: Text | Phrase, applies: When) -> list[Output]:
    """As one price that never rises, and in today's money."""
    return [
        Output(key, format_lazy(_("{label}, nominal"), label=label), unit, how, when=applies),
        Output(f"{key}_real", format_lazy(_("{label}, today's money"), label=label), unit, REAL, when=applies),
    ]


ENERGY_COSTS = levelised(
    "finance.lcoe",
    _("Cost of energy"),
    "{currency}/kWh",
    _(
        "Life-cycle cost ÷ discounted energy served: one price for the whole life (LCOE). A genset's costs and energy "
        "are included, unless a site on the grid has it already."
    ),
    when.electric,
)
INDICATORS = Section(
    _("Indicators"),
    [
        Output(
            "finance.npv",
            _("Net present value"),
            "{currency}",
            _("The sum of each year's after-tax flow ÷ (1 + discount rate)^year."),
            strong=True,
        ),
        Output(
            "finance.project_irr",
            _("Project IRR before tax"),
            "%",
            _("The return on the whole cost to fund, as if there were no loan, grant or tax."),
            digits=1,
        ),
        Output(
            "finance.irr_pre_tax",
            _("Equity IRR before tax"),
            "%",
            _("The discount rate at which the pre-tax flows' NPV falls through zero."),
            digits=1,
        ),
        Output(
            "finance.irr_after_tax",
            _("Equity IRR after tax"),
            "%",
            _("The discount rate at which the after-tax flows' NPV falls through zero."),
            digits=1,
        ),
        Output(
            "finance.simple_payback_years",
            _("Simple payback"),
            "years",
            _(
                "(Cost to fund − grants) ÷ the first year's net savings in year-0 money, without debt or periodic "
                "costs."
            ),
            digits=1,
        ),
        Output(
            "finance.equity_payback_years",
            _("Equity payback"),
            "years",
            _("When the cumulative after-tax flow first turns positive. The Summary gives the last time that it does."),
            digits=1,
        ),
        Output(
            "finance.annual_life_cycle_savings",
            _("Annual life-cycle savings"),
            "{currency}/yr",
            _("The NPV as a level yearly sum over the project's life."),
        ),
        Output(
            "finance.benefit_cost_ratio",
            _("Benefit-cost ratio"),
            "",
            _("1 + NPV ÷ the part of the cost to fund that is not borrowed."),
            digits=2,
        ),
        *ENERGY_COSTS,
        Output(
            "finance.lcoe",
            _("Cost of hydraulic energy, nominal"),
            "{currency}/kWh",
            _("Life-cycle cost ÷ the discounted energy given to the water."),
            when=when.pumping,
        ),
        *levelised(
            "finance.cost_per_m3",
            _("Cost of water"),
            "{currency}/m³",
            _("Life-cycle cost ÷ discounted water delivered: one price for the whole life."),
            when.pumping,
        ),
        *levelised(
            "finance.base_unit_cost",
            _("Value of energy"),
            "{currency}/kWh",
            _("Discounted energy income ÷ the same discounted energy: the price to set against the cost of energy."),
            when.on_grid,
        ),
        *levelised(
            "finance.base_unit_cost",
            _("Base case's cost"),
            "{currency}/kWh",
            _("The base case's life-cycle cost ÷ the same discounted energy."),
            when.all_of(when.off_grid, when.sparing),
        ),
        *levelised(
            "finance.base_unit_cost",
            _("Income collected"),
            "{currency}/kWh",
            _("Discounted sales ÷ the same discounted energy: the figure to set against the cost of energy."),
            when.selling,
        ),
        *levelised(
            "finance.base_unit_cost",
            _("Base case's cost"),
            "{currency}/m³",
            _("The base case's life-cycle cost ÷ the same discounted water."),
            when.pumping,
        ),
        *BREAK_EVEN_PRICES,
        Output(
            "finance.ghg_reduction_cost",
            _("GHG reduction cost"),
            "{currency}/t",
            _("−Annual life-cycle savings ÷ the mean tCO₂e avoided a year. Negative when the project pays."),
            when=claims_emissions,
        ),
    ],
    when=when.returns,
    place="side",
    leading=["npv", "irr_after_tax", "simple_payback_years", "equity_payback_years", "lcoe_real", "cost_per_m3_real"],
    manual="money#indicators",
)
COSTS_ONLY = Section(
    _("What the supply costs"),
    [
        *ENERGY_COSTS,
        Output(
            "finance.life_cycle_cost",
            _("Life-cycle cost"),
            "{currency}",
            _("Every cost over the project's life, discounted. No debt, tax or grants."),
            strong=True,
        ),
    ],
    when=when.no(when.returns),
    place="side",
    note=_("Nothing is sold or saved, so there is no return to work out."),
    manual="mini-grid#selling-saving-or-neither",
)
