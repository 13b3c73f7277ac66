"""Costs, the base case, financing, emissions and risk."""

from typing import Annotated, Literal

from pydantic import Field

from engine.study.fuels import Fuel, FuelByVolume
from engine.study.sections.financing import Financing
from engine.study.sections.system import (
    ENGINE_L_PER_KWH,
    ENGINE_LIFE_H,
    ENGINE_MIN_LOAD,
    ENGINE_NO_LOAD_FUEL,
    FuelUse,
    LifeHours,
    MoreGensets,
)
from engine.study.sections.uncertainty import Uncertainty
from engine.study.types.fields import (
    CLEAN,
    NO_ROWS,
    WHOLE,
    Duration,
    Efficiency,
    Interest,
    Loss,
    Money,
    Part,
    Price,
    Rate,
    Row,
    Rows,
    Share,
    Size,
    Text,
    WithPrices,
    Years,
    asked_for,
    between,
)
from engine.study.types.marks import DECISIVE, GRID_PRICE, IN_CURRENCY, KEEPS_DESIGN, means, record, usually, varied_by
from engine.study.types.origins import OfPrice, OfSize

CostGroup = Literal["feasibility", "development", "engineering", "equipment", "balance_of_system", "miscellaneous"]
CostBasis = Literal[
    "item",
    "array_kwp",
    "array_m2",
    "battery_kwh",
    "inverter_kw",
    "array_inverter_kw",
    "genset_kw",
    "pump_kw",
    "tank_m3",
    "modules",
    "batteries",
    "connections",
    "customers",
]
# By the part, what a row that follows its size may be per.
PRICED_BY = {
    "array": ("array_kwp", "array_m2", "modules"),
    "battery": ("battery_kwh", "batteries"),
    "genset": ("genset_kw",),
    "tank": ("tank_m3",),
    "inverter": ("inverter_kw",),
    "pump": ("pump_kw",),
}
# Each is one thing's size.
PARTS = ("battery_kwh", "batteries", "inverter_kw", "genset_kw", "pump_kw", "tank_m3", "array_inverter_kw")
Indicator = Literal["npv", "irr_after_tax", "equity_payback_years", "lcoe", "lcoe_real"]
RiskInput = Literal[
    "sunshine",
    "initial_cost",
    "annual_cost",
    "energy_price",
    "export_price",
    "fuel_price",
    "debt_ratio",
    "debt_rate",
    "debt_term",
    "energy_escalation",
    "demand",
    "demand_growth",
    "battery_life",
    "base_fixed_cost",
    "devaluation",
]
WIDEST_RANGE = 0.9
Spread = Annotated[float, between(0, WIDEST_RANGE)]
# Kinds of base case.
BURNING = ("genset", "thermoelectric", "engine_pump")
STATED = ("energy_price", "water_price", "sales", "none")  # with no equipment of their own
THROUGH_THE_LINES = ("genset", "thermoelectric", "grid_extension")  # these would bear a mini-grid's line losses too
TODAYS_PUMPS = ("engine_pump", "electric_pump")  # with an efficiency of their own
PUMPING_ONLY = ("water_price", *TODAYS_PUMPS)
AT_ELECTRICITY_PRICE = ("energy_price", "electric_pump")  # these pay `finance.energy_price_per_kwh`


class Cost(Row):
    unit_cost: Money = 0.0
    unit_cost_origin: OfPrice = None
    quantity: Size = 1.0
    is_foreign: bool = False  # it then follows the foreign currency's inflation and price


class InitialCost(Cost):
    unit_cost: Annotated[Money, varied_by("initial_cost")] = 0.0
    per: CostBasis = "item"
    group: Annotated[CostGroup, KEEPS_DESIGN] = "equipment"
    quantity_origin: OfSize = None


class AnnualCost(Cost):
    unit_cost: Annotated[Money, varied_by("annual_cost")] = 0.0
    per: Literal[CostBasis, "genset_hours"] = "item"


class PeriodicCost(Row):
    # None follows the initial row that `economics.quote_for` finds.
    unit_cost: Annotated[Money | None, varied_by("annual_cost")] = None
    unit_cost_origin: OfPrice = None
    quantity: Size = 1.0
    price_of: Annotated[Text, DECISIVE] = ""  # the name of that row
    price_share: Annotated[float, between(0, 10)] = 1.0  # of its price
    per: CostBasis = "item"
    every_years: Years | None = 10  # None follows the life of the genset or the battery
    is_foreign: bool = False  # one that follows a foreign quote is foreign too


class Costs(Part):
    initial: Rows[InitialCost] = NO_ROWS
    annual: Rows[AnnualCost] = NO_ROWS
    periodic: Rows[PeriodicCost] = NO_ROWS
    contingency: Share = 0.0
    end_of_life_value: Money = 0.0
    salvage: bool = True

    @property
    def has_foreign_rows(self) -> bool:
        return any(row.is_foreign for rows in (self.initial, self.annual, self.periodic) for row in rows)

    @property
    def bases(self) -> set[str]:
        """What its rows are priced per."""
        return {row.per for rows in (self.initial, self.annual, self.periodic) for row in rows}

    def prices(self, part: str) -> bool:
        """Whether more of it costs more, which it does not where a quote is a lump sum."""
        return any(row.per in PRICED_BY[part] and row.unit_cost * row.quantity > 0 for row in self.initial)

    def has_only_lump_sums_for(self, part: str) -> bool:
        return not self.prices(part) and any(row.per == "item" and row.unit_cost > 0 for row in self.initial)

    def named_by(self, row: PeriodicCost) -> int | None:
        """The place of the initial row that it names."""
        name = row.price_of.strip().casefold()
        return next((at for at, each in enumerate(self.initial) if name and each.name.strip().casefold() == name), None)


FixedCost = Annotated[Price, varied_by("base_fixed_cost")]
SparedPrice = Annotated[Price, varied_by("energy_price")]


class BaseCase(WithPrices):
    """What the client would do without the project. Not used on grid."""

    kind: Literal[
        "energy_price",
        "water_price",
        "genset",
        "grid_extension",
        "primary_batteries",
        "thermoelectric",
        "engine_pump",
        "electric_pump",
    ] = "energy_price"
    initial_cost: FixedCost = 0.0
    initial_cost_origin: OfPrice = None
    annual_cost: FixedCost = 0.0
    annual_cost_origin: OfPrice = None
    replacement_cost: FixedCost = 0.0
    replacement_cost_origin: OfPrice = None
    replacement_years: Years = 10
    price_per_m3: SparedPrice = asked_for()
    price_per_m3_origin: OfPrice = None
    fuel: Fuel = "diesel"
    fuel_per_kwh: FuelUse = ENGINE_L_PER_KWH
    fuel_per_kwh_origin: OfSize = None
    fuel_price: Annotated[Price, varied_by("fuel_price")] = asked_for()
    fuel_price_origin: OfPrice = None
    # With a size, an off-grid base case's genset is simulated, and the next four apply.
    power_kw: Annotated[float, between(0.001, 1e9)] | None = None
    power_kw_origin: OfSize = None
    min_load: Share = ENGINE_MIN_LOAD
    no_load_fuel: Loss = ENGINE_NO_LOAD_FUEL
    upkeep_per_hour: FixedCost = 0.0
    upkeep_per_hour_origin: OfPrice = None
    life_hours: LifeHours | None = ENGINE_LIFE_H
    more_gensets: MoreGensets = NO_ROWS  # they share the initial and replacement costs by their ratings
    pump_efficiency: Efficiency = 0.4
    battery_cost_per_kwh: SparedPrice = asked_for()
    battery_cost_per_kwh_origin: OfPrice = None
    distance_km: Annotated[float, between(0, 10_000)] = 0.0
    line_cost_per_km: FixedCost = asked_for()
    line_cost_per_km_origin: OfPrice = None
    line_upkeep: Share = 0.0
    connection_cost: FixedCost = 0.0
    connection_cost_origin: OfPrice = None
    grid_price_per_kwh: SparedPrice = asked_for()
    grid_price_per_kwh_origin: OfPrice = None


MAX_CONVERSIONS = 10
Escalation = Annotated[Rate, usually(0, 0.1, warns_outside=(-0.05, 0.25)), varied_by("energy_escalation")]
HIGH_INFLATION = 0.05
CurrencyName = Annotated[str, Field(min_length=1, max_length=8), CLEAN]


class Conversion(Part):
    """The currency that the amounts left, and the `Exchange` from it to the next."""

    currency: Annotated[CurrencyName, means("The currency that one conversion left")] = "USD"
    rate: Annotated[float, between(1e-18, 1e18), means("How many of the next currency one of it bought")] = 1.0
    drift: Annotated[float, between(1e-3, 1e3), means("(1 + the next currency's inflation) / (1 + its own)")] = 1.0


Conversions = Annotated[list[Conversion], Field(max_length=MAX_CONVERSIONS)]


class Finance(Financing):
    currency: Annotated[CurrencyName, DECISIVE, KEEPS_DESIGN] = "USD"
    converted_from: Annotated[str, Field(max_length=8), CLEAN, record("The currency before any conversion")] = ""
    exchange_rate: Annotated[float, between(1e-9, 1e9), record("What one of that currency was taken to buy")] = 1.0
    conversions: Annotated[Conversions, record("Each conversion, the earliest first")] = NO_ROWS
    # Off grid: the base case that is spared, sales to customers, or nothing, where there is no electricity today.
    income: Literal["savings", "sales", "none"] = "savings"
    collection: Annotated[Share, KEEPS_DESIGN] = 1.0
    target_return: Annotated[Interest | None, KEEPS_DESIGN] = None
    life_years: Years = 25
    discount_rate: Annotated[Rate, usually(0.04, 0.15, warns_outside=(0, 0.3))] = 0.08
    inflation: Annotated[Rate, usually(0, 0.1, warns_outside=(-0.02, 0.25))] = 0.025
    energy_price_per_kwh: Annotated[Price, GRID_PRICE, varied_by("energy_price")] = asked_for()
    energy_price_per_kwh_origin: OfPrice = None
    export_price_per_kwh: Annotated[Price | None, GRID_PRICE, varied_by("export_price")] = asked_for(None)
    export_price_per_kwh_origin: OfPrice = None
    energy_escalation: Escalation = 0.025
    # The rise in the price of what is sold off grid. None follows `energy_escalation`.
    tariff_escalation: Annotated[Escalation | None, KEEPS_DESIGN] = None
    grants: Annotated[Price, KEEPS_DESIGN] = 0.0
    # That of any loan, cost or contract that is marked foreign. Its amounts are stored at today's rate.
    foreign_currency: Annotated[str, Field(max_length=8), CLEAN, KEEPS_DESIGN] = ""
    # Its price today, which serves only to read amounts that are typed in it.
    foreign_rate: Annotated[Annotated[float, between(1e-9, 1e9), IN_CURRENCY] | None, KEEPS_DESIGN] = None
    foreign_inflation: Annotated[float, between(-0.5, 2)] = 0.025
    # The yearly rise in its price. None follows the gap between the two inflations.
    devaluation: Annotated[Rate | None, varied_by("devaluation")] = None
    production_credit_per_kwh: Price = 0.0
    production_credit_per_kwh_origin: OfPrice = None
    production_credit_years: Duration = 10
    ghg_credit_per_t: Price = 0.0
    ghg_credit_per_t_origin: OfPrice = None
    ghg_credit_years: Duration = 10

    @property
    def has_high_inflation(self) -> bool:
        """So that in each year's own money the last years would dwarf the rest of a chart."""
        return self.inflation > HIGH_INFLATION


def real_rate(nominal: float, inflation: float) -> float:
    """Fisher's relation."""
    return (1 + nominal) / (1 + inflation) - 1


class MixFuel(Row):
    fuel: Literal[FuelByVolume, "heavy_fuel_oil", "coal", "no_fuel"] = "natural_gas"
    share: Share = 0.0
    efficiency: Efficiency = 0.35


class Emissions(Part):
    basis: Literal["base_case", "country", "stated", "fuel_mix", "displaced_fuel"] = "base_case"
    country: Annotated[str, Field(max_length=8)] = "WORLD"
    factor: Literal["average", "marginal"] = "average"
    stated_t_mwh: Annotated[float, between(0, 10)] = 0.0
    fuel_mix: Rows[MixFuel] = NO_ROWS
    grid_losses: Annotated[float, between(0, 0.9)] = 0.0
    warming_potentials: Literal["ar4", "ar5", "ar6"] = "ar5"
    pv_g_per_kwh: Annotated[float, between(0, 1000)] = 0.0


class Ranges(Part):
    """How far each input may be off, either way, as a share of its value. The sunshine has its `Uncertainty`."""

    initial_cost: Spread = 0.15
    annual_cost: Spread = 0.2
    energy_price: Spread = 0.2
    fuel_price: Spread = 0.3
    debt_ratio: Spread = 0.0
    debt_rate: Spread = 0.2
    debt_term: Spread = 0.0
    energy_escalation: Spread = 0.5
    demand: Spread = 0.2
    demand_growth: Spread = 0.5
    battery_life: Spread = 0.3
    base_fixed_cost: Spread = 0.2
    export_price: Spread = 0.2
    devaluation: Spread = 0.5  # a new range goes last, so that the others keep their draws


class Risk(Part):
    indicator: Indicator = "npv"
    threshold: Money | None = None
    irr_threshold: Rate | None = None
    span: Annotated[float, between(0.01, 0.9)] = 0.2
    against: RiskInput = "initial_cost"
    seed: Annotated[int, between(0, 999_999_999), WHOLE] = 1
    ranges: Ranges = Ranges()
    uncertainty: Uncertainty = Uncertainty()
