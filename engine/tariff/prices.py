"""A tariff's prices, read from a book. What decides how the hours are metered, such as times and tiers, is not."""

from collections.abc import Sequence
from dataclasses import dataclass

from engine.arrays import Amount
from engine.book import Book
from engine.caching import cached_property
from engine.number_book import NumberBook
from engine.study.times import months_in
from engine.tariff.demand_charges import DemandCharge
from engine.tariff.rates import Rates
from engine.tariff.tiers import Ladder


@dataclass(frozen=True)
class DemandPrices:
    """For each month."""

    ladder: Ladder
    ratchet: Amount | None
    floor: Amount | None  # the share of the contracted demand that is billed in any case, in kW or kVA


class Prices:
    """The lists have an entry for each period, or for each demand charge."""

    def __init__(self, rates: Rates, book: Book | None = None, period_names: Sequence[str] = ()) -> None:
        self.rates, self.tariff, self.book = rates, rates.tariff, book or NumberBook(rates.study)
        self.period_names = period_names or [period.name for period in rates.periods]
        self.energy = [
            Ladder.of(period.tiers, [self._energy_price(tier.row) for tier in period.tiers]) for period in rates.periods
        ]
        rows = {tier.row for charge in rates.charges for tiers in charge.tiers for tier in tiers}
        by_row = {row: self._demand_price(row) for row in rows}
        self.demand = [self._demand_prices(charge, by_row) for charge in rates.charges]

    def if_set(self, name: str) -> Amount:
        """A charge that is 0 has no column on the sheet, so a workbook cannot add it."""
        return self.book.input(f"tariff.{name}") if getattr(self.tariff, name) else 0.0

    def _energy_price(self, row: int | None) -> Amount:
        if row is None:
            return self.book.input("finance.energy_price_per_kwh")
        rows = self.tariff.energy_rates
        own = rows[row]
        # Under net metering, rows of one name and price share a bank, which a new price for one would split.
        if self.tariff.banks_kwh and sum(other.name == own.name and other.price == own.price for other in rows) > 1:
            return own.price
        return self.book.input(f"tariff.energy_rates.{row}.price")

    def _demand_price(self, row: int | None) -> Amount:
        if row is None:
            return 0.0
        rows = self.tariff.demand_rates
        own, months = rows[row], set(months_in(rows[row].months))
        twins = [each for each in rows if (each.name, each.above, each.price) == (own.name, own.above, own.price)]
        # These share a peak, which a new price for one would split.
        if own.name and sum(not months.isdisjoint(months_in(twin.months)) for twin in twins) > 1:
            return own.price
        return self.book.input(f"tariff.demand_rates.{row}.price")

    def _demand_prices(self, charge: DemandCharge, price_of_row: dict[int | None, Amount]) -> DemandPrices:
        book = self.book

        def by_month(name: str) -> Amount:
            keys = [None if row is None else f"tariff.demand_rates.{row}.{name}" for row in charge.rows]
            return book.joined(*(book.input(key) if key else 0.0 for key in keys))

        ladders = {tiers: Ladder.of(tiers, [price_of_row[tier.row] for tier in tiers]) for tiers in set(charge.tiers)}
        has_contract = bool(self.tariff.contracted_demand)
        return DemandPrices(
            Ladder.joined(book, [ladders[tiers] for tiers in charge.tiers]),
            ratchet=by_month("ratchet") if any(charge.ratchet) else None,
            floor=by_month("contract_share") * book.input("tariff.contracted_demand") if has_contract else None,
        )

    @cached_property
    def exports(self) -> list[Amount]:
        book, prices = self.book, []
        general = book.optional("finance.export_price_per_kwh", book.input("finance.energy_price_per_kwh"))
        for period, name in zip(self.rates.periods, self.period_names, strict=True):
            row = period.tiers[0].row
            price = general if row is None else book.optional(f"tariff.energy_rates.{row}.export_price", general)
            prices.append(book.step("Export price, {period}", price, period=name))
        return prices

    def hourly_means(self) -> tuple[Amount | None, Amount | None]:
        """Over the year's hours: of a kWh bought, with its mark-up and tax, and of a kWh sold."""
        book, listed, buy, sell = self.book, self.rates.listed, None, None
        if listed.buy is not None:
            buy = book.constant("listed_buy", listed.buy.mean()) * book.input("tariff.buy_factor")
            buy = (buy + book.input("tariff.surcharge_per_kwh")) * (1 + book.input("tariff.tax_rate"))
            buy = book.result("bill.hourly_prices.mean_buy_per_kwh", buy)
        if listed.sell is not None:
            sell = book.constant("listed_sell", listed.sell.mean()) * book.input("tariff.sell_factor")
            sell = book.result("bill.hourly_prices.mean_sell_per_kwh", sell - book.input("tariff.sell_fee_per_kwh"))
        return buy, sell

    @cached_property
    def surplus(self) -> Amount:
        """Under net metering, of the credit that is left at the settlement."""
        general = self.book.or_zero(self.book.input("finance.export_price_per_kwh"))
        return self.book.optional("tariff.surplus_price_per_kwh", general)

    @cached_property
    def kw_per_unit(self) -> Amount:
        """In each kW or kVA that is billed."""
        if self.tariff.demand_unit != "kva":
            return 1.0
        # The bills' own factor also shapes the load, so a workbook cannot change that.
        factor = self.book.optional("tariff.power_factor", self.rates.study.bills.power_factor)
        return self.book.step("Power factor", factor)

    def credit_shares(self, years: int) -> Amount:
        """For each year from the first."""
        steps = map(self.tariff.credit_step_in, range(1, years + 1))
        keys = ["tariff.credit_share" if step is None else f"tariff.credit_steps.{step}.share" for step in steps]
        return self.book.joined(*map(self.book.input, keys))
