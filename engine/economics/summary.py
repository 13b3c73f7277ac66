"""The Financial Summary of one study: each indicator, or the words for why there is none."""

from dataclasses import dataclass, replace
from math import isnan
from typing import Any

import numpy as np

from engine.arrays import Amount, Array
from engine.economics import break_even
from engine.economics.cash_flow import OwnersFunding, Table
from engine.economics.financing.lender import NO_PAYMENT, Cover, LendersView, lenders_view
from engine.economics.funding import SourcesAndUses, sources_and_uses
from engine.economics.indicators import (
    COVERED,
    Paybacks,
    closed_forms,
    flows_for_irr,
    payback_at_once,
    paybacks,
    shown_lines,
)
from engine.economics.irr import irr
from engine.economics.ledger import Ledger
from engine.figures import Noted, figure, noted, number, undefined
from engine.messages import Message
from engine.tariff.billed_years import PricedKwh

TELLING_RATE = 10
NO_RETURN = Message("no_return")
# The indicators that always have a value.
_PLAIN = (
    "npv", "annual_life_cycle_savings", "first_year_savings", "life_cycle_cost", "base_life_cycle_cost", "base_fuel",
    "base_hours", "debt_payment", "devaluation_used",
)  # fmt: skip


@dataclass
class ShownTable(Table):
    cumulative: Array
    # The after-tax flows and their running total, in today's money.
    after_tax_real: Array
    cumulative_real: Array
    # `avoided_upkeep` and `salvage` as a client reads them: the salvage of today's equipment comes off the second.
    avoided_costs: Array
    net_salvage: Array


@dataclass
class FinancialSummary(OwnersFunding):
    funding: SourcesAndUses
    debt_payment: float  # the highest of any year
    devaluation_used: float
    npv: float
    annual_life_cycle_savings: float
    first_year_savings: float
    life_cycle_cost: float
    base_life_cycle_cost: float
    base_fuel: float
    base_hours: float
    project_irr: Noted
    irr_pre_tax: Noted
    irr_after_tax: Noted
    simple_payback_years: Noted
    equity_payback_years: Noted
    lasting_payback_years: Noted  # the same, unless the cumulative flow dips below zero again
    lasting_payback_years_real: Noted  # in today's money
    benefit_cost_ratio: Noted
    debt_service_coverage: Noted
    lcoe: Noted
    cost_per_m3: Noted
    base_unit_cost: Noted
    # The same three in today's money.
    lcoe_real: Noted
    cost_per_m3_real: Noted
    base_unit_cost_real: Noted
    break_even_price: Noted
    break_even_import_price: Noted | None
    break_even_fuel_price: Noted | None
    ghg_reduction_cost: Noted
    grid_break_even_km: Noted
    cash_flows: Array
    table: ShownTable
    # With loans only.
    lender: LendersView | None = None
    irr_from_building: Noted | None = None  # after tax, with the equity paid as building starts


def financial_summary(ledger: Ledger, billed: PricedKwh | None = None) -> FinancialSummary:
    """Of one case in numbers."""
    table = ShownTable(**vars(ledger.table), **shown_lines(ledger))
    found = closed_forms(ledger, table.cumulative)
    figures: dict[str, Any] = {name: number(each) if name in _PLAIN else noted(each) for name, each in found.items()}

    nominal = Paybacks(found["equity_payback_years"], found["lasting_payback_years"])
    figures["equity_payback_years"], figures["lasting_payback_years"] = _with_dips(nominal, table.cumulative)
    real = paybacks(ledger.time, table.after_tax_real, table.cumulative_real, payback_at_once(ledger))
    figures["lasting_payback_years_real"] = _with_dips(real, table.cumulative_real)[1]
    if found["simple_payback_years"] == 0:
        figures["simple_payback_years"] = Noted(0.0, Message("nothing_to_pay_back"))
    elif found["simple_payback_years"] > ledger.time.last:
        figures["simple_payback_years"] = replace(figures["simple_payback_years"], note=Message("payback_beyond_life"))
    if found["grid_break_even_km"] == 0:
        figures["grid_break_even_km"] = Noted(0.0, Message("cheaper_than_any_line"))

    prices: dict[str, Any] = dict.fromkeys(("break_even_import_price", "break_even_fuel_price"))
    for wanted in break_even.prices_to_solve(ledger, billed):
        prices[wanted.name] = _break_even(break_even.solved(ledger, wanted), wanted.reason_if_none)
    figures |= prices | _rates_of_return(ledger) | {name: number(each) for name, each in vars(ledger.funding).items()}
    sources = sources_and_uses(ledger)
    return FinancialSummary(
        funding=replace(sources, shares={name: figure(share) for name, share in sources.shares.items()}),
        **figures,
        cash_flows=table.after_tax,
        table=table,
        lender=_lenders_view(ledger) if ledger.study.finance.has_loans else None,
    )


def _lenders_view(ledger: Ledger) -> LendersView:
    def with_reasons(case: Cover) -> Cover:
        least, mean = noted(case.least_cover), noted(case.mean_cover)
        return replace(case, cover=Noted(case.cover, NO_PAYMENT), least_cover=least, mean_cover=mean)

    view = lenders_view(ledger.owner, ledger.venture, ledger.table)
    return replace(view, p50=with_reasons(view.p50), p90=with_reasons(view.p90))


def _break_even(price: float, reason_if_none: Message) -> Noted:
    return Noted(price, Message("pays_at_any_price")) if price < 0 else noted(price, reason_if_none)


def _rates_of_return(ledger: Ledger) -> dict[str, Noted]:
    wanted = list(flows_for_irr(ledger))
    if not ledger.study.has_return:  # salvage alone could otherwise give one
        return {each.name: undefined(NO_RETURN) for each in wanted}
    found: dict[str, Noted] = {}
    for lead_years in dict.fromkeys(each.lead_years for each in wanted):  # those with one timing are solved together
        names, flows, stand_ins, _ = zip(*(each for each in wanted if each.lead_years == lead_years), strict=True)
        rates, crossings = irr(np.array(flows), ledger.study.finance.discount_rate, lead_years)
        found.update(zip(names, map(_irr, rates.tolist(), crossings.tolist(), stand_ins), strict=True))
    return found


def _irr(rate: float, crossings: int, stand_in: Amount) -> Noted:
    if isnan(rate):
        return noted(stand_in)
    if rate > TELLING_RATE:
        return Noted(rate, Message("too_little_invested"))
    return Noted(rate, Message("several_rates") if crossings > 1 else None)


def _with_dips(years: Paybacks, cumulative: Array) -> tuple[Noted, Noted]:
    """When the owner's money is first back, and when it is back for good, each with a remark if they differ."""
    first, lasting = noted(years.first), noted(years.lasting)
    if first.value == 0:
        return Noted(0.0, COVERED), Noted(0.0, COVERED)
    if isnan(first.value) or first == lasting:
        return first, lasting
    dips = np.flatnonzero((cumulative < 0) & (np.arange(len(cumulative)) > first.value))
    year = int(dips[0])
    if isnan(lasting.value):
        return Noted(first.value, Message("dips_for_good", year=year)), lasting
    return (
        Noted(first.value, Message("dips_then_recovers", year=year)),
        Noted(lasting.value, Message("back_for_good", year=year)),
    )
