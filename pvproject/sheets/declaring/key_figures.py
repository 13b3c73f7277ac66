"""The results that sum a study up, each declared once.

The headline, the Summary, the workbook, comparisons, the optimiser's designs and the list of projects pick from these.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from django.utils.translation import gettext_lazy as _

from engine import Study
from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.fields import Output, Text, When


@dataclass(frozen=True)
class OtherLabels:
    """A figure's labels in the studies where the usual ones would mislead. An empty one stays as it is."""

    when: When
    label: Text = ""
    short_label: Text = ""


@dataclass(frozen=True)
class KeyFigure(Output):
    """Its own labels hold for any study, so they can head a row of several."""

    short_label: Text = field(default="", kw_only=True)  # where there is little room
    client_label: Text = field(default="", kw_only=True)  # on the Summary
    other_labels: Sequence[OtherLabels] = field(default=(), kw_only=True)

    def only(self, *conditions: When) -> "KeyFigure":
        """For a place that shows it in fewer studies than it applies to."""
        return replace(self, when=when.all_of(self.when, *conditions))

    def worded_for(self, study: Study) -> "KeyFigure":
        label, short_label = self.label, self.short_label
        for other in self.other_labels:
            if other.when(study):
                label, short_label = other.label or label, other.short_label or short_label
        return replace(self, label=label, short_label=short_label)

    def in_short(self) -> "KeyFigure":
        return replace(self, label=self.short_label or self.label)


claims_emissions = when.any_of(when.sparing, when.no(when.equals("emissions.basis", "base_case")))
_has_loan = when.is_set("finance.has_loans")
_has_contract = when.is_set("has_contract")
_pays_for_genset = when.all_of(when.genset, when.unused("backs_up_today"))

ARRAY = KeyFigure(
    "sizes.array_kwp",
    _("Array"),
    "kWp",
    other_labels=[OtherLabels(when.is_set("owns_array"), _("Array, already owned"))],
)
BATTERY = KeyFigure("sizes.battery_kwh", _("Battery"), "kWh", when=when.battery)
INVERTER = KeyFigure(
    "sizes.inverter_kw",
    _("Inverter"),
    "kW",
    when=when.inverter,
    other_labels=[OtherLabels(when.is_set("is_ac_coupled"), _("The battery's inverter"))],
)
GENSET = KeyFigure(
    "sizes.genset_kw",
    _("Genset"),
    "kW",
    when=when.genset,
    other_labels=[OtherLabels(when.is_set("owns_genset"), _("Genset, already owned"))],
)
PUMP = KeyFigure("sizes.pump_kw", _("Pump"), "kW", when=when.all_of(when.pumping, when.is_set("pump.has_curve")))
TANK = KeyFigure("sizes.tank_m3", _("Tank"), "m³", when=when.is_set("may_have_tank"))
SIZES = [ARRAY, BATTERY, INVERTER, GENSET, PUMP, TANK]

NET_OF_BATTERY = _("PV less battery losses")


def of_delivered(output: Output, label: Text = NET_OF_BATTERY) -> list[Output]:
    """A figure of the energy delivered, and the same as it is worded where the battery charges from the grid."""
    how = _(
        "PV energy used or exported, less all that the battery loses, on energy from the grid too. It can be below "
        "zero in a dark month. What the array makes is the array energy."
    )
    return output.but_when(when.grid_charging, label=label, how=how, hourly_how=how)


ARRAY_ENERGY = KeyFigure("energy.year.array_kwh", _("Array energy"), "kWh/yr", client_label=_("Solar energy"))
DELIVERED = KeyFigure(
    "energy.year.delivered_kwh",
    _("Delivered by PV"),
    "kWh/yr",
    when=when.electric,
    short_label=_("Energy delivered"),
    other_labels=[
        OtherLabels(when.on_grid, _("Energy delivered")),
        OtherLabels(when.grid_charging, NET_OF_BATTERY, NET_OF_BATTERY),
    ],
)
WATER = KeyFigure("energy.year.water_m3", _("Water delivered"), "m³/yr", when=when.pumping)
SOLAR_SHARE = KeyFigure(
    "energy.year.solar_share",
    _("Solar share of load"),
    "%",
    digits=1,
    when=when.all_of(when.off_grid, when.no(when.customers)),
)
LIFE_SOLAR_SHARE = KeyFigure("village.solar_share", _("Solar share over the life"), "%", digits=1, when=when.customers)
DEMAND_MET = KeyFigure("energy.year.served_share", _("Demand met"), "%", digits=2, when=when.off_grid_or_pumping)
DAYS_SHORT = KeyFigure(
    "hourly.days_without",
    _("Days with a shortfall"),
    "d/yr",
    digits=0,
    when=when.all_of(when.hourly, when.off_grid_or_pumping),
)
FUEL = KeyFigure("energy.year.fuel", _("Fuel"), "{fuel}/yr", when=when.genset)
MEAN_FUEL = KeyFigure("village.mean_fuel", _("Mean fuel"), "{fuel}/yr", when=when.all_of(when.genset, when.customers))
EMISSIONS = KeyFigure(
    "emissions.net_t", _("Emissions avoided"), "tCO₂e/yr", when=claims_emissions, client_label=_("CO₂ avoided")
)

INITIAL_COST = KeyFigure(
    "costs.initial_total",
    _("Initial cost"),
    "{currency}",
    short_label=_("Investment"),
    client_label=_("To build"),
    other_labels=[OtherLabels(when.is_set("finance.grants"), short_label=_("Investment, before grants"))],
)
PRICE_PER_KWP = KeyFigure("costs.initial_per_kwp", _("Price per kWp"), "{currency}/kWp")
ANNUAL_COST = KeyFigure(
    "costs.annual_total", _("Annual cost, with any fuel"), "{currency}/yr", client_label=_("To run")
)
LIFE_CYCLE_COST = KeyFigure(
    "finance.life_cycle_cost", _("Life-cycle cost"), "{currency}", client_label=_("Whole-life cost")
)
BASE_LIFE_CYCLE_COST = KeyFigure(
    "finance.base_life_cycle_cost",
    _("The base case's life-cycle cost"),
    "{currency}",
    when=when.all_of(when.off_grid_or_pumping, when.sparing),
)
ENERGY_COST = KeyFigure(
    "finance.lcoe_real",
    _("Cost of energy, today's money"),
    "{currency}/kWh",
    when=when.all_of(when.electric, when.unused("owns_array")),
    short_label=_("Cost of energy (real)"),
    client_label=_("Cost of each kWh"),
    other_labels=[
        OtherLabels(_pays_for_genset, _("Cost of PV + genset energy, with fuel, today's money")),
        OtherLabels(when.all_of(when.on_grid, _pays_for_genset), short_label=_("Cost of PV + genset energy")),
    ],
)
WATER_COST = KeyFigure(
    "finance.cost_per_m3_real",
    _("Cost of water, today's money"),
    "{currency}/m³",
    when=when.pumping,
    short_label=_("Cost of water (real)"),
    client_label=_("Cost of each m³"),
)
CONNECTION_INVESTMENT = KeyFigure(
    "village.cost_per_connection",
    _("Investment per connection"),
    "{currency}",
    when=when.customers,
    client_label=_("For each connection"),
)
CONNECTION_COST = KeyFigure(
    "village.monthly_cost_per_connection",
    _("Cost per connection"),
    "{currency}/month",
    when=when.customers,
    client_label=_("Full cost a month"),
)
BILL_WITHOUT = KeyFigure("bill.year.without", _("Bill without the project"), "{currency}/yr", when=when.billed_tariff)
BILL_WITH = KeyFigure("bill.year.with", _("Bill with the project"), "{currency}/yr", when=when.billed_tariff)

SAVING = KeyFigure(
    "finance.first_year_savings",
    _("Net saving, first year"),
    "{currency}",
    when=when.returns,
    client_label=_("Saved in the first year"),
    other_labels=[OtherLabels(when.any_of(when.selling, when.solar_farm), _("Net income, first year"))],
)
NPV = KeyFigure(
    "finance.npv",
    _("Net present value"),
    "{currency}",
    when=when.returns,
    other_labels=[
        OtherLabels(_has_contract, _("NPV if bought with cash")),
        OtherLabels(when.all_of(_has_contract, _has_loan), _("NPV if bought with the loan")),
    ],
)
IRR = KeyFigure(
    "finance.irr_after_tax",
    _("Equity IRR"),
    "%",
    digits=1,
    when=when.returns,
    short_label=_("Return (IRR)"),
    other_labels=[
        OtherLabels(_has_loan, short_label=_("Equity IRR")),
        OtherLabels(_has_contract, _("Equity IRR, if bought")),
    ],
)
PAYBACK = KeyFigure(
    "finance.lasting_payback_years",
    _("Equity payback, for good"),
    "years",
    digits=1,
    when=when.returns,
    short_label=_("Payback"),
    client_label=_("Paid back in"),
    other_labels=[
        OtherLabels(_has_loan, short_label=_("Equity payback")),
        OtherLabels(_has_contract, _("Equity payback, if bought")),
    ],
)


def _npv_by(way: str, label: Text, key: str = "ways.{}.npv") -> KeyFigure:
    is_compared = when.all_of(_has_contract, lambda study: way in study.ways_to_pay)
    return KeyFigure(key.format(way), label, "{currency}", when=is_compared)


NPV_BY_WAY = [
    _npv_by("cash", _("NPV with cash")),
    _npv_by("loan", _("NPV with the loan")),
    _npv_by("ppa", _("NPV with the PPA")),
    _npv_by("lease", _("NPV with the lease")),
]
DEVELOPERS_NPV = [
    _npv_by("ppa", _("Developer's NPV with the PPA"), "contract.{}.developer.npv"),
    _npv_by("lease", _("Developer's NPV with the lease"), "contract.{}.developer.npv"),
]
RETURNS = [CONNECTION_INVESTMENT, NPV, IRR, PAYBACK, EMISSIONS]
