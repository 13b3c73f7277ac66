"""The bills, in year-0 prices. Each series has a figure for each month of each year, from the first January on."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Amount, Array, ratio
from engine.book import Book, step_name
from engine.months import MONTH_DAYS, month_means
from engine.tariff.meter import Usage
from engine.tariff.prices import Prices
from engine.tariff.tiers import Ladder

PARTS = ("energy", "demand", "fixed", "exports", "minimum", "tax")


@dataclass(frozen=True)
class Netting:
    """What exports do to a bill. The lists have a series for each period."""

    billed_kwh: list[Amount]
    offset_kwh: list[Amount]  # the credit that is used, under net metering
    paid_kwh: Amount = 0.0  # all that is fed in or, under net metering, what is left at the settlement
    at_export_price_kwh: Amount = 0.0  # the part of that which earns the study's export price
    earned: Amount = 0


@dataclass(frozen=True)
class Demand:
    """Of one charge, in the tariff's unit, which is kW or kVA."""

    measured: Amount
    billed: Amount
    excess: Amount  # over the contract, which bears the penalty
    cost: Amount


@dataclass(frozen=True)
class Bill:
    # The parts add up to the total, so what exports earn is negative.
    energy: Amount
    demand: Amount
    fixed: Amount
    exports: Amount
    minimum: Amount  # what brings the bill up to its minimum
    tax: Amount
    total: Amount
    from_exports: Amount  # what they save, which is nothing once the bill is down to its minimum
    # What is priced.
    netting: Netting
    charged_kwh: list[Amount]  # in each period, made up to the month's minimum
    month_kwh: Amount  # their sum
    tier_divisor: Amount  # the days or the kW that turn a month's kWh into the unit of the tiers
    demands: list[Demand]


def bill(prices: Prices, usage: Usage, heading: str = "Bill") -> Bill:
    return _Billing(prices.book.section(heading), prices, usage).bill()


class _Billing:
    """Of one case, such as the site without the project."""

    def __init__(self, book: Book, prices: Prices, usage: Usage) -> None:
        self.book, self.prices, self.usage = book, prices, usage
        self.rates, self.tariff, self.years = prices.rates, prices.tariff, len(usage.bought_kwh)
        # Of each figure of a series, counting from 0.
        self.year_of, self.month_of = np.divmod(np.arange(12 * self.years), 12)
        self.year = book.constant("year", self.year_of + 1)
        book.constant("month", self.month_of + 1)
        self.days = MONTH_DAYS[self.month_of]

    def column(self, name: str, amount: Amount) -> Amount:
        return self.book.column(name, amount, 12 * self.years)

    def by_period(self, name: str, kwh: Array) -> list[Amount]:
        periods = enumerate(self.prices.period_names)
        return [self.book.constant(name, kwh[..., number].ravel(), period=period) for number, period in periods]

    def bill(self) -> Bill:
        book, prices, column = self.book, self.prices, self.column
        netting = self.netting()
        demands = [self.demand(number) for number in range(len(prices.demand))]
        charged_kwh, month_kwh = self.up_to_minimum(netting.billed_kwh)
        tier_divisor = self.tier_divisor(demands)
        fixed = prices.if_set("fixed_per_month")
        if self.tariff.fixed_per_day:
            fixed = fixed + prices.if_set("fixed_per_day") * self.days

        energy = column("energy", self.energy_charge(charged_kwh, month_kwh, tier_divisor))
        demand = column("demand", book.added([each.cost for each in demands]))
        fixed, exports = column("fixed", fixed), column("exports", -netting.earned)
        charges = energy + demand + fixed
        minimum = self.top_up(step_name("up to the minimum"), charges + exports)
        unaided = self.top_up(step_name("the same without exports"), charges)
        # Tax is on what the utility sells, and not on what it buys.
        tax = column("tax", prices.if_set("tax_rate") * (charges + unaided) if self.tariff.tax_rate else 0.0)
        total = column("total", charges + exports + minimum + tax)
        from_exports = column(step_name("saved by exports"), unaided - minimum - exports)
        parts = energy, demand, fixed, exports, minimum, tax
        return Bill(*parts, total, from_exports, netting, charged_kwh, month_kwh, tier_divisor, demands)

    def netting(self) -> Netting:
        book, prices = self.book, self.prices
        billed = self.by_period(step_name("kWh bought, {period}"), self.usage.bought_kwh)
        offset: list[Amount] = [0.0] * len(billed)
        if not self.usage.sold_kwh.any():
            return Netting(billed, offset)
        sold = self.by_period(step_name("kWh fed in, {period}"), self.usage.sold_kwh)
        if self.tariff.banks_kwh:
            offset, paid_kwh = self.banked(billed, sold)
            share = book.taken(prices.credit_shares(self.years), self.year_of)
            billed = [
                book.step("kWh billed, {period}", bought - share * credit, period=period)
                for bought, credit, period in zip(billed, offset, prices.period_names, strict=True)
            ]
            has_export_price = book.where(book.is_number(book.input("finance.export_price_per_kwh")), 1, 0)
            has_own_price = book.is_number(book.input("tariff.surplus_price_per_kwh"))
            earned, at_price_kwh = paid_kwh * prices.surplus, paid_kwh * book.where(has_own_price, 0, has_export_price)
        elif self.rates.listed.sell is not None:
            paid_kwh, at_price_kwh = book.added(sold), 0.0
            earned = book.constant("sold_as_listed", self.usage.sold_as_listed.ravel()) * book.input(
                "tariff.sell_factor"
            )
            earned = earned - paid_kwh * book.input("tariff.sell_fee_per_kwh")
        else:
            paid_kwh = at_price_kwh = book.added(sold)
            earned = book.added([kwh * price for kwh, price in zip(sold, prices.exports, strict=True)])
        if self.tariff.export_years is not None:
            last_year = book.input("tariff.export_years")
            has_ended = book.both(book.is_number(last_year), self.year > last_year)
            earned = book.where(has_ended, paid_kwh * book.input("tariff.export_price_after"), earned)
            at_price_kwh = book.where(has_ended, 0, at_price_kwh)
        return Netting(billed, offset, paid_kwh, at_price_kwh, earned)

    def banked(self, bought: list[Amount], sold: list[Amount]) -> tuple[list[Amount], Amount]:
        """Under net metering: the kWh that credit offsets in each period, and all that is left at the settlement."""
        book, open_kwh = self.book, bought
        if self.tariff.minimum_kwh:  # credit is not spent on the kWh that are paid for in any case
            fixed_share = book.ratio(book.input("tariff.minimum_kwh"), book.step("kWh bought", book.added(bought)))
            share = book.step("share that credit may offset", book.maximum(1 - fixed_share, 0))
            open_kwh = [kwh * share for kwh in bought]
        length = 12 * self.years
        credits = [book.blank("kWh of credit, {period}", length, period=name) for name in self.prices.period_names]
        brought: dict[int, list[Amount]] = {}
        for month in self.tariff.months_to_settlement:
            rows, opening, brought = slice(month, None, 12), brought, {}
            for period, heir in self.rates.heirs[month].items():
                credit = book.fill(credits[period], rows, sum(opening.get(period, ()), book.taken(sold[period], rows)))
                brought.setdefault(heir, []).append(book.maximum(credit - book.taken(open_kwh[period], rows), 0))
        left = book.added([book.maximum(credit - kwh, 0) for credit, kwh in zip(credits, open_kwh, strict=True)])
        left = self.column(
            "kWh of credit settled", book.where(self.month_of == self.tariff.settlement_month - 1, left, 0)
        )
        return [book.minimum(credit, kwh) for credit, kwh in zip(credits, open_kwh, strict=True)], left

    def up_to_minimum(self, billed_kwh: list[Amount]) -> tuple[list[Amount], Amount]:
        """In each period, and in all. A shortfall is spread over the periods as the month's hours are."""
        book, month_kwh = self.book, self.column("kWh billed", self.book.added(billed_kwh))
        if not self.tariff.minimum_kwh:
            return billed_kwh, month_kwh
        shortfall = self.column("kWh under the minimum", book.maximum(book.input("tariff.minimum_kwh") - month_kwh, 0))
        shares = self.rates.hour_shares[self.month_of].T
        return [kwh + shortfall * share for kwh, share in zip(billed_kwh, shares, strict=True)], month_kwh + shortfall

    def tier_divisor(self, demands: list[Demand]) -> Amount:
        """Tiers in kWh per kW count the month's peak, or more where a ratchet or a contract holds the bill up."""
        if self.tariff.tier_unit != "kwh_per_kw":
            return self.days if self.tariff.tier_unit == "kwh_per_day" else 1.0
        kw = self.book.constant("peak kW", self.usage.month_peak_kw.ravel())
        for demand in demands:
            is_in_kva = self.tariff.demand_unit == "kva"
            kw = self.book.maximum(kw, demand.billed * self.prices.kw_per_unit if is_in_kva else demand.billed)
        return self.column("billing demand, kW", kw)

    def energy_charge(self, charged_kwh: list[Amount], month_kwh: Amount, tier_divisor: Amount) -> Amount:
        """Tiers count the month's whole use, so each period has the same share of its kWh in each tier."""
        book, level = self.book, month_kwh
        if (listed := self.rates.listed.buy) is not None:
            # The kWh billed may be fewer than those bought, under net metering, or more, with a minimum.
            paid = ratio(self.usage.bought_as_listed, self.usage.bought_kwh.sum(axis=-1), np.nan)
            paid = book.constant("paid_as_listed", np.where(np.isnan(paid), month_means(listed), paid).ravel())
            return month_kwh * (paid * book.input("tariff.buy_factor") + book.input("tariff.surcharge_per_kwh"))
        if self.tariff.tier_unit == "kwh_per_day":
            level = self.column("kWh a day", month_kwh / tier_divisor)
        elif self.tariff.tier_unit == "kwh_per_kw":
            level = self.column("kWh per kW", book.ratio(month_kwh, tier_divisor))
        price_at = Ladder.last_price if self.tariff.tier_rule == "whole_volume" else Ladder.mean_price
        costs = [
            kwh * price_at(ladder, book, level) for kwh, ladder in zip(charged_kwh, self.prices.energy, strict=True)
        ]
        return book.added([*costs, month_kwh * book.input("tariff.surcharge_per_kwh")])

    def demand(self, number: int) -> Demand:
        """The highest of the month's peak, the ratchet and the contracted floor is billed."""
        book, prices = self.book, self.prices.demand[number]
        name, ladder = (self.rates.charges[number].name or f"#{number + 1}", prices.ladder.taken(book, self.month_of))
        measured = book.constant("peak kW, {charge}", self.usage.peak_kw[..., number].ravel(), charge=name)
        if self.tariff.demand_unit == "kva":
            measured = book.step("peak kVA, {charge}", measured / self.prices.kw_per_unit, charge=name)
        billed, excess, penalties = measured, 0.0, []
        if prices.ratchet is not None:
            remembered = book.greatest_of(measured, self.rates.remembers)
            billed = book.maximum(billed, book.taken(prices.ratchet, self.month_of) * remembered)
        if prices.floor is not None:
            floor, contracted = book.taken(prices.floor, self.month_of), book.input("tariff.contracted_demand")
            billed = book.maximum(billed, floor)
            # Once the tolerance is passed, all that is over the contract bears the penalty.
            beyond = book.rounded(measured - contracted * (1 + book.input("tariff.excess_tolerance")), 6)
            excess = book.where(book.both(floor > 0, beyond > 0), measured - contracted, 0)
            penalties = [excess * (book.input("tariff.excess_price_factor") - 1) * ladder.first]
        if billed is not measured:
            billed = book.step("demand billed, {charge}", billed, charge=name)
        return Demand(measured, billed, excess, book.added([ladder.cost(book, billed), *penalties]))

    def top_up(self, name: str, owed: Amount) -> Amount:
        """What brings each month up to the minimum. A yearly one is settled in December; with none, a bill may pay."""
        if not self.tariff.minimum_charge:
            return self.column(name, 0.0)
        book, least = self.book, self.book.input("tariff.minimum_charge")
        due = least * self.days if self.tariff.minimum_per == "day" else least
        if self.tariff.minimum_per == "year":
            owed = book.taken(book.totals_of(self.column("before the yearly minimum", owed), 12), self.year_of)
        added = book.where(least > 0, book.maximum(due - owed, 0), 0)
        return self.column(
            name, book.where(self.month_of == 11, added, 0) if self.tariff.minimum_per == "year" else added
        )
