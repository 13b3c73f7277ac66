"""The quantities that each of the first year's bills prices, so that a bill can be checked by hand."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Amount, Array
from engine.tariff.bill import Bill
from engine.tariff.meter import Usage
from engine.tariff.periods import merged
from engine.tariff.prices import Prices


@dataclass(frozen=True)
class PeriodMonths:
    name: str
    bought_kwh: Array
    sold_kwh: Array
    offset_kwh: Array  # the credit that is used, under net metering
    billed_kwh: Array


@dataclass(frozen=True)
class DemandMonths:
    """In the tariff's unit, which is kW or kVA."""

    name: str
    measured: Array
    billed: Array
    excess: Array  # over the contract, which bears the penalty


@dataclass(frozen=True)
class Credit:
    """Under net metering: brought forward + sold − offset − settled = carried forward."""

    brought_kwh: Array
    settled_kwh: Array
    carried_kwh: Array
    left_kwh: float  # at the year's settlement
    lapsed_kwh: float  # the same, unless it is paid for
    price_per_kwh: float  # of what is left


@dataclass(frozen=True)
class Statement:
    """What the first year's bills are for, with twelve months of each figure."""

    periods: list[PeriodMonths]
    demand: list[DemandMonths]
    tier_demand_kw: Array | None  # where tiers are in kWh per kW
    credit: Credit | None


def statement(prices: Prices, usage: Usage, bill: Bill) -> Statement:
    periods, numbers = merged(prices.rates.periods)
    offset_kwh, charged_kwh = (
        np.transpose([*map(_first_year, each)]) for each in (bill.netting.offset_kwh, bill.charged_kwh)
    )
    flows, credit = (usage.bought_kwh[0], usage.sold_kwh[0], offset_kwh, charged_kwh), None
    if prices.tariff.banks_kwh:
        credit = _credit(
            prices, usage.sold_kwh[0].sum(axis=1), offset_kwh.sum(axis=1), _first_year(bill.netting.paid_kwh)
        )
    return Statement(
        periods=[
            PeriodMonths(period.name, *(kwh[:, numbers == number].sum(axis=-1) for kwh in flows))
            for number, period in enumerate(periods)
        ],
        demand=[
            DemandMonths(charge.name, *map(_first_year, (demand.measured, demand.billed, demand.excess)))
            for charge, demand in zip(prices.rates.charges, bill.demands, strict=True)
        ],
        tier_demand_kw=_first_year(bill.tier_divisor) if prices.tariff.tier_unit == "kwh_per_kw" else None,
        credit=credit,
    )


def _first_year(months: Amount) -> Array:
    return months[:12] if isinstance(months, np.ndarray) else np.full(12, months)


def _credit(prices: Prices, sold_kwh: Array, offset_kwh: Array, settled_kwh: Array) -> Credit:
    in_order, carried_kwh = list(prices.tariff.months_to_settlement), np.zeros(12)
    carried_kwh[in_order] = np.maximum(np.cumsum((sold_kwh - offset_kwh - settled_kwh)[in_order]), 0)
    left_kwh = float(settled_kwh.sum())
    lapsed_kwh = 0.0 if prices.surplus else left_kwh
    return Credit(np.roll(carried_kwh, 1), settled_kwh, carried_kwh, left_kwh, lapsed_kwh, prices.surplus)
