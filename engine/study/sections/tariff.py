"""What the utility charges and pays, where one price for each kWh does not describe it."""

from typing import Annotated, Literal

from engine.study.times import DaysText, HoursText, MonthsText
from engine.study.types.fields import (
    NO_ROWS,
    WHOLE,
    Duration,
    Money,
    Name,
    Part,
    Price,
    Rate,
    Row,
    Rows,
    Share,
    Size,
    WithPrices,
    Years,
    asked_for,
    between,
)
from engine.study.types.marks import DECISIVE, varied_by
from engine.study.types.origins import OfPrice

# Room for a price in each hour of each month, and for ten demand charges of three tiers in each of two seasons.
MAX_TARIFF_ROWS = {"energy_rates": 300, "demand_rates": 60, "credit_steps": 20}


class TimedRate(Row, WithPrices):
    name: Annotated[Name, DECISIVE] = ""  # tells which rows belong together
    months: MonthsText = ""
    days: DaysText = "every_day"
    hours: HoursText = ""
    above: Size = 0.0  # where its tier starts
    price: Price = asked_for()
    price_origin: OfPrice = None


class EnergyRate(TimedRate):
    """Where rows overlap, the one with the fewest hours holds. Hours in no row pay `finance.energy_price_per_kwh`."""

    export_price: Money | None = None  # None follows `finance.export_price_per_kwh`
    export_price_origin: OfPrice = None


class DemandRate(TimedRate):
    """A price on the month's peak in these hours. Charges add up; rows of one name share one peak."""

    ratchet: Share = 0.0  # the least that is billed, as a share of the highest peak of earlier months
    contract_share: Share = 1.0  # and as a share of the contracted demand


class CreditStep(Row):
    from_year: Years = 1
    share: Share = 1.0


class Tariff(Part):
    # Switching the tariff off keeps its inputs for when it is switched on again.
    enabled: bool = True
    name: Name = ""
    metering: Literal["net_billing", "net_metering", "sell_all"] = "net_billing"

    energy_rates: Rows[EnergyRate] = NO_ROWS
    tier_unit: Literal["kwh", "kwh_per_day", "kwh_per_kw"] = "kwh"
    tier_rule: Literal["blocks", "whole_volume"] = "blocks"
    surcharge_per_kwh: Price = 0.0
    surcharge_per_kwh_origin: OfPrice = None

    # With `series.prices`. The factors are what a listed price of 1 comes to, so that an exchange rate converts them
    # and the series stays as it is. `Study.from_dict` gives None a 1 once there are such prices.
    buy_factor: Price | None = None
    sell_factor: Price | None = None
    sell_fee_per_kwh: Money = 0.0
    sell_fee_per_kwh_origin: OfPrice = None

    demand_rates: Rows[DemandRate] = NO_ROWS
    demand_unit: Literal["kw", "kva"] = "kw"
    power_factor: Annotated[float, between(0.3, 1)] | None = None  # None follows `bills.power_factor`
    ratchet_months: Annotated[int, between(1, 11), WHOLE] = 11
    ratchet_season: MonthsText = ""  # the months whose peaks a ratchet remembers
    contracted_demand: Size = 0.0
    excess_price_factor: Annotated[float, between(1, 100)] = 1.0
    excess_tolerance: Share = 0.0

    fixed_per_month: Price = 0.0
    fixed_per_month_origin: OfPrice = None
    fixed_per_day: Price = 0.0
    fixed_per_day_origin: OfPrice = None
    minimum_charge: Price = 0.0
    minimum_charge_origin: OfPrice = None
    minimum_per: Literal["day", "month", "year"] = "month"
    minimum_kwh: Size = 0.0
    tax_rate: Share = 0.0

    # Under net metering.
    credit_share: Share = 1.0
    credit_steps: Rows[CreditStep] = NO_ROWS
    settlement_month: Annotated[int, between(1, 12), WHOLE] = 12
    surplus_price_per_kwh: Price | None = None  # None: `finance.export_price_per_kwh` if it is stated, or else nothing
    surplus_price_per_kwh_origin: OfPrice = None

    export_escalation: Rate | None = None  # None follows `finance.energy_escalation`
    export_years: Duration | None = None
    export_price_after: Annotated[Money, varied_by("export_price")] = 0.0
    export_price_after_origin: OfPrice = None

    @property
    def banks_kwh(self) -> bool:
        return self.metering == "net_metering"

    @property
    def beyond_limit(self) -> dict[str, int]:
        """The limit of each list that passes it. A stored study may: it opens whole, but cannot grow."""
        return {name: most for name, most in MAX_TARIFF_ROWS.items() if len(getattr(self, name)) > most}

    @property
    def months_to_settlement(self) -> list[int]:
        """The twelve, from 0 for January, in the order in which credit is carried."""
        return [(self.settlement_month + step) % 12 for step in range(12)]

    def credit_step_in(self, year: int) -> int | None:
        """The row that is in force, if one has begun."""
        begun = [(step.from_year, row) for row, step in enumerate(self.credit_steps) if step.from_year <= year]
        return max(begun)[1] if begun else None

    def credit_share_in(self, year: int) -> float:
        row = self.credit_step_in(year)
        return self.credit_share if row is None else self.credit_steps[row].share
