"""All that a battery needs to know of the tariff: what one more kWh or kW would cost, and what a whole year does."""

from copy import copy
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from engine.arrays import Amount, Array, ratio
from engine.caching import cached_property
from engine.months import MONTH_OF_HOUR, each_hour, month_means
from engine.study import Study
from engine.tariff.bill import Bill, bill
from engine.tariff.listed import EVERY_HOUR
from engine.tariff.meter import Meter, Usage, metered_kw
from engine.tariff.prices import Prices
from engine.tariff.rates import Rates

# The demand charges that get a cap each. The last of them stands for any cheaper ones too. A plan has room for eight.
MAX_WINDOWS = 6


class Terms(NamedTuple):
    """How a year's prices differ from another's, beyond the rise that they all share."""

    credit_share: float = 1.0
    has_export_ended: bool = False  # so exports earn `tariff.export_price_after`
    export_factor: float = 1.0  # what exports earn against the other prices, where they rise at another rate


@dataclass(frozen=True, eq=False)
class Signals:
    """In one year, at year-0 prices with tax. Tiers and credit are taken as they stand with the battery idle."""

    buy_per_kwh: Array  # for each hour
    sell_per_kwh: Array  # for each hour. It may be negative, or above the price of buying
    in_window: Array  # a row for each demand charge, true in its hours
    # These three have a row for each demand charge and a column for each month.
    window_per_kw: Array
    floor_kw: Array  # below this, a lower peak saves nothing
    ratchet: Array
    remembers: Array  # a row for each month, true for those whose peaks its ratchet looks back on
    are_day_ahead: bool  # each day's prices are published the day before
    wear_per_kwh: Amount = 0.0  # of a kWh that the battery gives: one figure, or one for each hour

    @property
    def dearest_per_kwh(self) -> float:
        return float(max(self.buy_per_kwh.max(), self.sell_per_kwh.max()))

    @property
    def is_remembered(self) -> Array:
        """For each demand charge, the months whose peaks a ratchet may bill again."""
        return (self.ratchet * self.window_per_kw) @ self.remembers > 0

    def under_ratchet(self, peak_kw: Array) -> "Signals":
        """Given the lowest peaks that can be held. A month that a ratchet holds up gains nothing below that level,
        and its price passes to the month that sets the level."""
        remembered_kw = np.where(self.remembers, peak_kw[:, None, :], 0)
        held_kw = self.ratchet * remembered_kw.max(axis=-1)
        passed_per_kw = np.where(held_kw > np.maximum(peak_kw, self.floor_kw), self.ratchet * self.window_per_kw, 0)
        sets_it = remembered_kw.argmax(axis=-1)[..., None] == np.arange(12)
        added_per_kw = (passed_per_kw[..., None] * sets_it).sum(axis=1)
        # A month with no price of its own need only stay below the highest that is remembered.
        is_only_remembered = self.is_remembered & (self.window_per_kw == 0)
        highest_kw = np.where(self.is_remembered, peak_kw, 0).max(axis=1, keepdims=True)
        dearest_per_kw = (self.ratchet * self.window_per_kw).max(axis=1, keepdims=True)
        return replace(
            self,
            window_per_kw=np.where(
                is_only_remembered, np.maximum(added_per_kw, dearest_per_kw), self.window_per_kw + added_per_kw
            ),
            floor_kw=np.where(is_only_remembered, highest_kw, np.maximum(self.floor_kw, held_kw)),
        )


class Pricing:
    """A study's prices, for any year and any hours."""

    def __init__(self, study: Study, rates: Rates, meter: Meter) -> None:
        self._study, self._rates, self._meter = study, rates, meter
        self._place_of_hour = MONTH_OF_HOUR * len(rates.periods) + rates.by_hour(rates.period_of_slot)
        self._prices: dict[tuple[float, bool], Prices] = {}

    @property
    def is_linear(self) -> bool:
        """One more kWh costs the same however many are bought or sold, so one year's signals hold for another."""
        tariff, has_tiers = self._rates.tariff, any(len(period.tiers) > 1 for period in self._rates.periods)
        return not (has_tiers or tariff.banks_kwh or tariff.minimum_charge or tariff.minimum_kwh)

    @cached_property
    def shuffled(self) -> "Pricing":
        """For a rehearsal, which must not tell on which days the hourly prices will come."""
        if not self._study.has_hourly_prices:
            return self
        meter = copy(self._meter)
        meter.listed = meter.listed.shuffled()
        return Pricing(self._study, self._rates, meter)

    def may_export(self, terms: Terms) -> Array:
        return EVERY_HOUR if terms.has_export_ended else self._meter.listed.may_export(self._study)

    def terms_in(self, year: int) -> Terms:
        tariff, export_factor = self._rates.tariff, 1.0
        if tariff.export_escalation is not None:
            export_factor = ((1 + tariff.export_escalation) / (1 + self._study.income_escalation)) ** year
        credit_share = tariff.credit_share_in(year) if tariff.banks_kwh else 1.0
        return Terms(credit_share, tariff.export_years is not None and year > tariff.export_years, export_factor)

    def bills(
        self, terms: Terms, load_kw: Array, flows: list[tuple[Array, Array]], peaks_kw: list[Array] | None
    ) -> Array:
        """A year's whole bill, for each pair of hourly kW imported and offered to the grid, and any peaks."""
        usage = self._usage(load_kw, flows)
        owed = bill(self._prices_under(terms), self._meter.with_peaks(usage, peaks_kw) if peaks_kw else usage)
        return (owed.total + (1 - terms.export_factor) * owed.from_exports).reshape(-1, 12).sum(axis=-1)

    def cost_of_cuts(self, fuel: Amount, unmet_kwh: Amount, dearest_per_kwh: float) -> Amount:
        """Load that has no stated value is taken to be worth twice the dearest kWh, so that the lights stay on."""
        lost_per_kwh = self._study.grid.lost_load_per_kwh or 2 * dearest_per_kwh
        return fuel * self._study.genset_fuel_price + unmet_kwh * lost_per_kwh

    def signals(self, terms: Terms, load_kw: Array, imported_kw: Array, offered_kw: Array) -> Signals:
        """From the hours as they would be with the battery idle."""
        prices, usage = self._prices_under(terms), self._usage(load_kw, [(imported_kw, offered_kw)])
        owed = bill(prices, usage)
        buy, sell = self._by_hour(prices, usage, owed, terms)
        per_kw, floor_kw = _per_kw(prices, owed)
        ratchets = np.array([charge.ratchet for charge in self._rates.charges])
        own, pooled = self._windows
        groups = [[charge] for charge in own] + ([pooled] if pooled else [])
        return Signals(
            buy,
            sell,
            self.in_window,
            window_per_kw=np.reshape([per_kw[group].sum(axis=0) for group in groups], (-1, 12)),
            floor_kw=np.reshape([floor_kw[group].max(axis=0) for group in groups], (-1, 12)),
            ratchet=np.reshape([ratchets[group].max(axis=0) for group in groups], (-1, 12)),
            remembers=self._rates.remembers,
            are_day_ahead=self._study.has_hourly_prices,
        )

    def _by_hour(self, prices: Prices, usage: Usage, owed: Bill, terms: Terms) -> tuple[Array, Array]:
        """The cost of one more kWh bought, and the income from one more offered."""
        tariff, listed = prices.tariff, self._meter.listed
        buy, sell = (each.take(self._place_of_hour).mean(axis=0) for each in _per_kwh(prices, usage, owed, terms))
        if listed.buy is not None:
            # An hour's own price counts against the month's mean, for the share that net metering leaves to be paid.
            billed_share = ratio(sum(owed.netting.billed_kwh), usage.bought_kwh[0].sum(axis=-1), 1)
            above_mean = (listed.buy - each_hour(month_means(listed.buy))) * tariff.buy_factor * (1 + tariff.tax_rate)
            buy = _without_noise(buy + each_hour(billed_share) * above_mean)
        if (earned := listed.export_per_kwh(self._study)) is not None and not terms.has_export_ended:
            sell = terms.export_factor * np.maximum(earned, 0)  # below that, the array is turned down
        return buy, sell * self._study.grid.absorption

    def _usage(self, load_kw: Array, flows: list[tuple[Array, Array]]) -> Usage:
        tariff, absorption = self._rates.tariff, self._study.grid.absorption
        return self._meter.read(metered_kw(tariff, load_kw, taken, given * absorption) for taken, given in flows)

    def _prices_under(self, terms: Terms) -> Prices:
        """With these terms in force from the first year."""
        if (key := (terms.credit_share, terms.has_export_ended)) not in self._prices:
            rates, export_years = copy(self._rates), 0 if terms.has_export_ended else None
            changes = {"credit_share": terms.credit_share, "credit_steps": [], "export_years": export_years}
            rates.tariff = rates.tariff.model_copy(update=changes)
            rates.study = rates.study.model_copy(update={"tariff": rates.tariff})
            self._prices[key] = Prices(rates)
        return self._prices[key]

    @cached_property
    def _windows(self) -> tuple[list[int], list[int]]:
        """The charges that have a cap of their own, and those that share one."""
        by_month = [[max(tier.price for tier in tiers) for tiers in charge.tiers] for charge in self._rates.charges]
        dearest = np.reshape(by_month, (-1, 12)).sum(axis=1)
        charges = [int(charge) for charge in np.argsort(-dearest, kind="stable") if dearest[charge] > 0]
        return charges[: MAX_WINDOWS - 1], charges[MAX_WINDOWS - 1 :]

    @cached_property
    def in_window(self) -> Array:
        (own, pooled), windows = self._windows, self._rates.windows
        shared = [windows[pooled].any(axis=0, keepdims=True)] if pooled else []
        return np.ascontiguousarray(self._rates.by_hour(np.concatenate([windows[own], *shared])).any(axis=-2))


def _without_noise(per_kwh: Array) -> Array:
    """Equal prices must stay equal, or rounding would choose between their hours, and differently in each currency."""
    dearest = np.abs(per_kwh).max()
    return np.round(ratio(per_kwh, dearest), 10) * dearest


def _per_kwh(prices: Prices, usage: Usage, owed: Bill, terms: Terms) -> tuple[Array, Array]:
    """For each month and period, the cost of one more kWh bought and the income from one more sold."""
    tariff, level = prices.tariff, ratio(sum(owed.netting.billed_kwh), owed.tier_divisor)
    buy = _side_by_side([ladder.last_price(prices.book, level) for ladder in prices.energy])
    if (listed := prices.rates.listed.buy) is not None:
        buy = month_means(listed)[:, None] * tariff.buy_factor
    buy = (buy + tariff.surcharge_per_kwh) * (1 + tariff.tax_rate)
    paid = prices.surplus if tariff.banks_kwh else np.array(prices.exports)
    sell = np.zeros_like(buy) + terms.export_factor * (tariff.export_price_after if terms.has_export_ended else paid)
    if not tariff.banks_kwh:
        return buy, sell
    # Where credit is left over at the settlement, a kWh either way only changes what is left.
    added_kwh = usage.sold_kwh[0] - _side_by_side(owed.netting.offset_kwh)
    credit = np.where(_lapses(prices.rates, added_kwh), sell, terms.credit_share * buy)
    return (1 - terms.credit_share) * buy + credit, credit


def _lapses(rates: Rates, added_kwh: Array) -> Array:
    """For each month and period, whether its bank of kWh lasts from then until the settlement."""
    months, has_credit = rates.tariff.months_to_settlement, np.zeros(added_kwh.shape, bool)
    bank_kwh, rounding_kwh = np.zeros(added_kwh.shape[1]), 1e-9 * np.abs(added_kwh).max()
    for month in months:
        bank_kwh = bank_kwh + added_kwh[month]
        has_credit[month] = bank_kwh > rounding_kwh
        heirs = rates.heirs[month]
        bank_kwh = np.bincount(list(heirs.values()), bank_kwh[list(heirs)], len(bank_kwh)).astype(float)
    for month in reversed(months[:-1]):
        heirs = rates.heirs[month]
        has_credit[month, list(heirs)] &= has_credit[(month + 1) % 12, list(heirs.values())]
    return has_credit


def _per_kw(prices: Prices, owed: Bill) -> tuple[Array, Array]:
    """For each demand charge and month, the cost of one more kW, and the contract's floor."""
    tariff, per_unit, floors = prices.tariff, [], []
    for charge, demand in zip(prices.demand, owed.demands, strict=True):
        penalty = (demand.excess > 0) * (tariff.excess_price_factor - 1) * charge.ladder.first
        per_unit.append(charge.ladder.last_price(prices.book, demand.measured) + penalty)
        floors.append(np.zeros(12) if charge.floor is None else charge.floor)
    return np.array(per_unit) * (1 + tariff.tax_rate) / prices.kw_per_unit, np.array(floors) * prices.kw_per_unit


def _side_by_side(by_period: list[Amount]) -> Array:
    """A row for each month and a column for each period."""
    table = np.empty((12, len(by_period)))
    for period, months in enumerate(by_period):
        table[:, period] = months
    return table
