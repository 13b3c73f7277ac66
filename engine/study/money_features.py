"""Which prices and terms count in a study: those of its base case, its tariff and its way to pay."""

from engine.study.features import Features
from engine.study.sections.contract import PRICE_KEYS
from engine.study.sections.money import AT_ELECTRICITY_PRICE, PUMPING_ONLY, STATED, BaseCase, InitialCost
from engine.study.sections.system import Genset, MoreGenset
from engine.study.sections.tariff import EnergyRate


class MoneyFeatures(Features):
    # The base case, or the sales that take its place.

    @property
    def has_base_case(self) -> bool:
        return not self.is_off_grid or self.finance.income == "savings"

    @property
    def base_case_kind(self) -> str:
        """The stated kind if it fits the application, else a price for each kWh. With no base case, the income."""
        if not self.has_base_case:
            return self.finance.income
        kind = self.base_case.kind
        fits = self.has_pump or (self.is_off_grid and kind not in PUMPING_ONLY)
        return kind if fits else "energy_price"

    @property
    def base_case_wears_out(self) -> bool:
        """It has equipment that is replaced from time to time."""
        return self.base_case_kind not in (*STATED, "grid_extension")

    @property
    def nets_salvage(self) -> bool:
        """Without the project there would be equipment with life left in it too."""
        return self.has_genset_today or self.base_case_wears_out

    @property
    def sells(self) -> bool:
        return self.base_case_kind == "sales"

    @property
    def has_return(self) -> bool:
        """Where nothing is sold or spared, a project has only costs."""
        return self.base_case_kind != "none"

    @property
    def income_escalation(self) -> float:
        """The yearly rise in the price of what is sold or spared."""
        own = self.finance.tariff_escalation
        return own if own is not None and self.sells else self.finance.energy_escalation

    # The base case's genset, and the price of fuel.

    @property
    def simulates_base_case(self) -> bool:
        has_size = self.base_case.power_kw is not None or self.shares_genset
        return self.is_off_grid and self.base_case_kind == "genset" and has_size

    @property
    def shares_genset(self) -> bool:
        """Off grid, the base case's genset is the one that the project keeps, and `genset` describes it."""
        return self.is_off_grid and self.owns_genset and self.base_case_kind == "genset"

    @property
    def has_genset_today(self) -> bool:
        """The one machine is in both cases: through the power cuts, or as the base case."""
        return self.backs_up_today or self.shares_genset

    def prices_todays_genset(self, row: InitialCost) -> bool:
        """Such a row is not paid, and only prices the genset's replacements, with the project and without."""
        return self.has_genset_today and row.per == "genset_kw"

    @property
    def more_base_gensets(self) -> list[MoreGenset]:
        """The gensets after the first that the site would have without the project."""
        if self.has_genset_today:
            return self.more_gensets
        return self.base_case.more_gensets if self.simulates_base_case else []

    @property
    def base_engine(self) -> Genset | BaseCase:
        """What holds the fuel, fuel curve and life of the base case's engine."""
        return self.genset if self.shares_genset else self.base_case

    @property
    def base_fuel_price(self) -> float:
        return self.genset_fuel_price if self.shares_genset else self.base_case.fuel_price

    @property
    def genset_fuel_price(self) -> float:
        if self.genset.fuel_price is not None:
            return self.genset.fuel_price
        return self.base_case.fuel_price if self.base_case.fuel == self.genset.fuel else 0.0

    @property
    def genset_follows_base_fuel(self) -> bool:
        """Its fuel has no price of its own, and is the base case's."""
        return self.has_genset and self.genset.fuel_price is None and self.base_case.fuel == self.genset.fuel

    # The tariff.

    @property
    def uses_tariff(self) -> bool:
        """A bill needs the hours, so the monthly method keeps to the one price."""
        return self.is_behind_a_meter and self.tariff.enabled

    @property
    def has_own_meter(self) -> bool:
        return self.uses_tariff and self.tariff.metering == "sell_all"

    @property
    def battery_may_import(self) -> bool:
        """The energy delivered then bears the losses of what was bought too, and says little of the array."""
        return self.is_behind_a_meter and self.battery.enabled and self.battery.grid_charging

    @property
    def battery_may_export(self) -> bool:
        is_planned = self.battery.dispatch == "lowest_bill" and not self.has_own_meter
        return self.is_behind_a_meter and self.battery.enabled and self.battery.exports and is_planned

    @property
    def buys_by_the_hour(self) -> bool:
        return self.uses_tariff and bool(self.series.prices and self.series.prices.buy_per_kwh)

    @property
    def sells_by_the_hour(self) -> bool:
        """At prices of their own, or else at the full price of each hour. Net metering sells nothing as it comes."""
        has_own = bool(self.series.prices and self.series.prices.sell_per_kwh)
        earns_full_price = self.buys_by_the_hour and self.finance.export_price_per_kwh is None
        return self.uses_tariff and not self.tariff.banks_kwh and (has_own or earns_full_price)

    @property
    def has_hourly_prices(self) -> bool:
        return self.buys_by_the_hour or self.sells_by_the_hour

    @property
    def energy_rates(self) -> list[EnergyRate]:
        """The rows that are in force. Hourly prices take their place."""
        return self.tariff.energy_rates if self.uses_tariff and not self.buys_by_the_hour else []

    @property
    def sells_everything(self) -> bool:
        """On grid, none of the energy is used on site."""
        return self.has_grid and self.has_loads and (self.lists_no_load or self.has_own_meter)

    @property
    def is_solar_farm(self) -> bool:
        """It is built to sell, and has no bill. The terms of its sale count by either method."""
        return self.has_grid and self.tariff.enabled and self.tariff.metering == "sell_all" and self.lists_no_load

    @property
    def awaits_load(self) -> bool:
        """Its demand is still empty, or 0. A plant on the grid that never had a load sells all that it makes."""
        if self.has_pump:
            has_uses = any(row.quantity * row.litres_per_day for row in self.water_uses) and any(self.month_factors)
            return not (has_uses or any(crop.area_ha for crop in self.crops))
        if not (self.has_loads and self.has_return):
            return False
        if self.has_grid and self.tariff.enabled and self.tariff.metering == "sell_all":
            return False
        is_filled = {
            "appliances": any(row.quantity * row.power_w * row.hours_per_day * row.days_per_week for row in self.loads),
            "shape": self.demand.daily_kwh > 0,
            "series": bool(self.series.load and any(self.series.load.power_kw)),
            "bills": any((self.bills.annual_kwh, *self.bills.month_kwh)),
            "customers": self.is_off_grid and any(row.count * row.daily_kwh for row in self.customers),
        }
        if is_filled[self.demand.source] and any(self.month_factors):
            return False
        return any(is_filled.values()) or not (self.adds_loads or (self.has_grid and self.lists_no_load))

    @property
    def earns_export_price_alone(self) -> bool:
        """So that the price of electricity has no bearing on it."""
        is_banked = self.uses_tariff and self.tariff.banks_kwh
        has_price = self.finance.export_price_per_kwh is not None or self.sells_by_the_hour
        return self.sells_everything and has_price and not is_banked

    @property
    def has_one_price(self) -> bool:
        """The income is in proportion to the two prices in `finance`, so either can be solved for."""
        if not self.uses_tariff:
            return True
        if self.has_hourly_prices:
            return False
        rows = self.tariff.energy_rates
        if self.earns_export_price_alone:
            rows = [row for row in rows if row.export_price is not None]
        return not rows and not self.tariff.minimum_charge

    @property
    def prices_exports_apart(self) -> bool:
        """With one price for what is bought, and another for what is sold."""
        is_stated = self.has_grid and self.has_loads and self.finance.export_price_per_kwh is not None
        return is_stated and self.has_one_price

    @property
    def solves_import_price(self) -> bool:
        """The break-even price of electricity is another figure than that of all that is sold or spared."""
        return self.prices_exports_apart or (self.has_pump and self.base_case_kind in AT_ELECTRICITY_PRICE)

    # How the plant is paid for.

    @property
    def prices_in_foreign_currency(self) -> bool:
        """Cost rows are marked foreign, or may be, since that currency has been named."""
        return bool(self.finance.foreign_currency) or self.costs.has_foreign_rows

    @property
    def follows_exchange_rate(self) -> bool:
        """The client's cash flow does, in some way to pay."""
        has_foreign_price = self.has_contract and self.contract.is_foreign
        return self.finance.has_foreign_loan or self.costs.has_foreign_rows or has_foreign_price

    @property
    def chooses_way_to_pay(self) -> bool:
        """A client who saves has that choice. A business that sells its energy is funded, as is a programme."""
        return self.has_return and not (self.sells or self.is_solar_farm or self.programme.sites)

    @property
    def may_have_contract(self) -> bool:
        return self.chooses_way_to_pay and not self.owns_array

    @property
    def has_contract(self) -> bool:
        return self.contract.enabled and self.may_have_contract

    @property
    def contract_years(self) -> int:
        return self.contract.years or self.finance.life_years

    @property
    def offers(self) -> list[str]:
        """The contract's kind, and the other if that has a price too."""
        contract = self.contract
        priced = {kind for kind, key in PRICE_KEYS.items() if key.partition(".")[2] in contract.model_fields_set}
        return [kind for kind in PRICE_KEYS if kind in {contract.kind, *priced}] if self.has_contract else []

    @property
    def ways_to_pay(self) -> list[str]:
        """Those that are compared: none, if there is only cash."""
        others = ["loan", *self.offers] if self.finance.has_loans else self.offers
        return ["cash", *others] if others and self.chooses_way_to_pay else []

    @property
    def ways_that_may_lead(self) -> list[str]:
        """The one that was chosen, or else all, of which the best leads. With no contract, the purchase as stated."""
        if not self.has_contract:
            return ["loan"]
        return [self.contract.lead_with] if self.contract.lead_with in self.ways_to_pay else self.ways_to_pay

    @property
    def contract_may_lead(self) -> bool:
        return any(way in PRICE_KEYS for way in self.ways_that_may_lead)

    @property
    def risk_indicator(self) -> str:
        if self.contract_may_lead:  # the client then invests nothing, so it has no return or payback
            return "npv"
        return self.risk.indicator if self.has_return else "lcoe_real"
