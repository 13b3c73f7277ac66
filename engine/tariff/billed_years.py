"""The bills without and with the project, and what is read off the two."""

from dataclasses import dataclass

from engine.arrays import Amount
from engine.book import step_name
from engine.tariff.bill import Bill, bill
from engine.tariff.meter import Usage
from engine.tariff.prices import Prices
from engine.tariff.rates import Rates


@dataclass(frozen=True)
class Savings:
    """In year-0 prices, for each year from the first."""

    total: Amount
    from_exports: Amount


@dataclass(frozen=True)
class PricedKwh:
    """Under a tariff with one price, the kWh on which it and the export price are saved or earned, from year 0."""

    spared: Amount  # no longer billed, and with the tax on them
    sold: Amount


@dataclass(frozen=True)
class BilledYears:
    prices: Prices
    usage_without: Usage
    usage_with: Usage
    without: Bill
    with_project: Bill

    @classmethod
    def of(cls, prices: Prices, without: Usage, with_project: Usage) -> "BilledYears":
        bills = bill(prices, without, step_name("Bill without")), bill(prices, with_project, step_name("Bill with"))
        return cls(prices, without, with_project, *bills)

    @property
    def rates(self) -> Rates:
        return self.prices.rates

    @property
    def sells_today(self) -> bool:
        """From an array that the site has."""
        return bool(self.usage_without.sold_kwh.any())

    def yearly(self, months: Amount) -> Amount:
        return self.prices.book.totals_of(months, 12)

    @property
    def savings(self) -> Savings:
        saved = self.yearly(self.without.total) - self.yearly(self.with_project.total)
        from_exports = self.yearly(self.with_project.from_exports)
        if self.sells_today:
            from_exports = from_exports - self.yearly(self.without.from_exports)
        return Savings(saved, from_exports)

    @property
    def priced_kwh(self) -> PricedKwh:
        book = self.prices.book

        def yearly_kwh(name: str, months: Amount, usage: Usage) -> Amount:
            return self.yearly(book.column(name, months, 12 * len(usage.bought_kwh)))

        before = yearly_kwh(step_name("Bill without: kWh charged for"), self.without.month_kwh, self.usage_without)
        after = yearly_kwh(step_name("Bill with: kWh charged for"), self.with_project.month_kwh, self.usage_with)
        sold_kwh = self.with_project.netting.at_export_price_kwh
        sold_kwh = yearly_kwh(step_name("Bill with: kWh paid at the export price"), sold_kwh, self.usage_with)
        if self.sells_today:
            todays_kwh = self.without.netting.at_export_price_kwh
            sold_kwh = sold_kwh - yearly_kwh(
                step_name("Bill without: kWh paid at the export price"), todays_kwh, self.usage_without
            )
        spared_kwh = (before - after) * (1 + self.prices.if_set("tax_rate"))
        return PricedKwh(book.joined(0, spared_kwh), book.joined(0, sold_kwh))
