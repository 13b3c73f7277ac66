"""What makes a project that sells its energy pay: the tariff, or the grant, that gives the owner a target return."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from math import isnan, nan

import numpy as np

from engine.arrays import Array, rounded_up
from engine.economics import sales
from engine.economics.financing.flows import financed
from engine.economics.financing.party import Venture
from engine.economics.indicators import NO_EQUITY, NOTHING_SOLD
from engine.economics.irr import irr
from engine.economics.ledger import Ledger
from engine.figures import Noted, undefined
from engine.messages import Message

GRANT_SHARES = np.linspace(0, 0.9, 10)  # of the grant that would leave the owner nothing to put in
SEVERAL_RATES = Message("target_among_several_rates")
_STEPS = 60
_HIGHEST_FACTOR = 1e12


@dataclass(frozen=True)
class Terms:
    """A grant and a tariff that give the target together. The one solved for is undefined where none does."""

    grant: Noted
    tariff: Noted  # the first year's mean, in year-0 money
    inputs: dict[str, float]  # the study's keys to set, rounded up so that they do not fall short
    # The grant and the mean tariff that those inputs make.
    offered_grant: Noted
    offered_tariff: Noted

    @classmethod
    def with_nothing_to_set(cls, grant: Noted, tariff: Noted) -> "Terms":
        return cls(grant, tariff, {}, grant, tariff)


@dataclass(frozen=True)
class Viability:
    target_return: float
    mean_tariff: float
    first_year_tariff: float  # the same as it is charged in year 1, after a year's rise
    by_tariff: Terms  # at the present grant
    by_grant: Terms  # at the present tariffs


class Solver:
    """Neither a tariff nor a grant changes the plant's life, so each trial is one cash flow."""

    def __init__(self, ledger: Ledger) -> None:
        self.ledger, self.study, finance = ledger, ledger.study, ledger.study.finance
        self.target = finance.discount_rate if finance.target_return is None else finance.target_return
        self.discount = (1 + self.target) ** -ledger.time.year
        self.mean_tariff = float(ledger.sales.mean_tariff)
        # The grant that leaves the owner nothing to put in. A loan on what the grants leave shrinks away before it.
        self.largest_grant = float(ledger.funding.net_cost + ledger.funding.construction_interest)
        if finance.has_loans and finance.debt_basis == "cost":
            self.largest_grant = float(financed(ledger.owner, replace(ledger.venture, grants=0)).funding.equity)

    def viability(self) -> Viability:
        charged, by_tariff = float(self.ledger.sales.first_year_tariff), self.tariff_at(self.study.finance.grants)
        return Viability(self.target, self.mean_tariff, charged, by_tariff, self.grant())

    def trade_off(self) -> list[Terms]:
        grants = sorted({float(f"{share * self.largest_grant:.3g}") for share in GRANT_SHARES})
        return [terms for terms in (self.tariff_at(grant) for grant in grants if grant >= 0) if terms.inputs]

    def tariff_at(self, grant: float) -> Terms:
        """Every class's tariff moves by the same share. Where none is set yet, all pay the same."""
        study, ledger, tariffs = self.study, self.ledger, sales.tariffs(self.study)
        income = stated = ledger.table.energy_income
        if not self.mean_tariff:
            tariffs = dict.fromkeys(tariffs, 1.0)
            income = ledger.supply.metered_kwh * study.finance.collection * ledger.time.income_escalated

        @cache
        def flows(factor: float) -> Array:
            return self._flows(ledger.venture.earning(income * factor - stated), grant)

        def worth(factor: float) -> float:
            return self._worth(flows(factor))

        reason, high = None, 1.0
        while worth(high) < 0 and high < _HIGHEST_FACTOR:
            high *= 10
        if flows(0)[0] >= 0:
            reason = NO_EQUITY
        elif worth(0) >= 0:
            reason = Message("pays_without_income")
        elif worth(high) < 0:
            reason = NOTHING_SOLD
        if reason:
            return Terms.with_nothing_to_set(Noted(grant), undefined(reason))
        factor = _root(worth, 0, high)
        if flows(factor)[0] >= 0:  # a sculpted loan grows with the tariff
            return Terms.with_nothing_to_set(Noted(grant), undefined(NO_EQUITY))
        inputs = {key: rounded_up(tariff * factor) for key, tariff in tariffs.items()}
        tariff = self._checked((self.mean_tariff or 1) * factor, flows(factor))
        offered = Noted(sales.first_year_mean(study, list(inputs.values())), tariff.note)
        return Terms(Noted(grant), tariff, inputs | {"finance.grants": grant}, Noted(grant), offered)

    def grant(self) -> Terms:
        @cache
        def flows(grant: float) -> Array:
            return self._flows(self.ledger.venture, grant)

        def worth(grant: float) -> float:
            return self._worth(flows(grant))

        tariff = Noted(self.mean_tariff)
        if flows(0)[0] >= 0:
            return Terms.with_nothing_to_set(undefined(NO_EQUITY), tariff)
        if worth(0) >= 0:
            return Terms.with_nothing_to_set(Noted(0.0, Message("needs_no_grant")), tariff)
        if worth(self.largest_grant) <= 0:
            return Terms.with_nothing_to_set(undefined(Message("no_grant_is_enough")), tariff)
        grant = _root(worth, 0, self.largest_grant)
        solved = self._checked(grant, flows(grant))
        # The owner must be left something to put in, or there would be no rate of return.
        roundings = (rounded_up(grant, figures) for figures in range(3, 12))
        offered = next((each for each in roundings if each < self.largest_grant), grant)
        return Terms(solved, tariff, {"finance.grants": offered}, Noted(offered, solved.note), tariff)

    def _flows(self, venture: Venture, grant: float) -> Array:
        return financed(self.ledger.owner, replace(venture, grants=grant)).flows.after_tax

    def _worth(self, flows: Array) -> float:
        return float(flows @ self.discount)

    def _checked(self, value: float, flows: Array) -> Noted:
        shown = irr(flows[None], self.study.finance.discount_rate)[0][0]
        return Noted(value, SEVERAL_RATES if isnan(shown) or abs(shown - self.target) > 1e-6 else None)


def _root(rising: Callable[[float], float], low: float, high: float) -> float:
    """By chords, which suit an NPV that only tax bends. Halving the far end's value keeps both ends moving."""
    at_low, at_high, middle = rising(low), rising(high), nan
    for _ in range(_STEPS):
        before, middle = middle, low - at_low * (high - low) / (at_high - at_low)
        if abs(middle - before) <= 1e-11 * middle:
            return before
        value = rising(middle)
        if value < 0:
            low, at_low, at_high = middle, value, at_high / 2 if before == low else at_high
        else:
            high, at_high, at_low = middle, value, at_low / 2 if before == high else at_low
    return middle
