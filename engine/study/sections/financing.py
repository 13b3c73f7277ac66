"""The terms on which one party borrows and is taxed: the owner, or the developer under a contract."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from engine.messages import Message
from engine.study.types.fields import (
    NO_ROWS,
    WHOLE,
    Duration,
    Interest,
    Loss,
    Row,
    Share,
    WithPrices,
    Years,
    asked_for,
    between,
)
from engine.study.types.marks import usually, varied_by

MAX_MORE_LOANS = 5
_ROUNDING = 1e-9


class FurtherLoan(Row, WithPrices):
    """It is repaid in equal payments."""

    share: Share = 0.0  # of the same amount as the debt ratio
    rate: Annotated[Interest, varied_by("debt_rate")] = asked_for()
    term_years: Years = 10
    grace_years: Duration = 0
    is_foreign: bool = False


class Financing(WithPrices):
    debt_ratio: Annotated[Share, varied_by("debt_ratio")] = 0.0  # for a sculpted loan, the most that it may be
    debt_basis: Literal["cost", "cost_less_grants"] = "cost"
    debt_rate: Annotated[Interest, usually(0.03, 0.2, warns_outside=(0, 0.35)), varied_by("debt_rate")] = asked_for()
    debt_term_years: Annotated[Years, varied_by("debt_term")] = 10
    debt_grace_years: Duration = 0  # within the term
    debt_repayment: Literal["annuity", "equal_principal", "sculpted"] = "annuity"
    debt_cover: Annotated[float, between(1, 10)] = 1.3
    debt_sized_on: Literal["p50", "p90"] = "p50"
    debt_is_foreign: bool = False
    debt_fee: Annotated[float, between(0, 0.2)] = 0.0  # a share of all the loans
    more_loans: Annotated[list[FurtherLoan], Field(max_length=MAX_MORE_LOANS)] = NO_ROWS
    construction_months: Annotated[int, between(0, 60), WHOLE] = 0
    replacement_reserve: bool = False
    tax_rate: Loss = 0.0
    tax_losses: Literal["dropped", "carried_forward", "flowed_through"] = "carried_forward"
    tax_holiday_years: Duration = 0
    depreciation: Literal["straight_line", "declining_balance", "none"] = "straight_line"
    depreciation_years: Years = 10
    depreciation_rate: Share = 0.2

    @property
    def further_share(self) -> float:
        return sum(row.share for row in self.more_loans)

    @property
    def has_loans(self) -> bool:
        return bool(self.debt_ratio or self.further_share)

    @property
    def is_sculpted(self) -> bool:
        return self.debt_repayment == "sculpted"

    @property
    def has_foreign_loan(self) -> bool:
        return bool(self.debt_ratio and self.debt_is_foreign) or any(r.share and r.is_foreign for r in self.more_loans)

    @property
    def has_level_payments(self) -> bool:
        """One loan, with the same payment in each year of its term."""
        is_varied = self.debt_grace_years or self.debt_is_foreign or self.further_share
        return self.debt_repayment == "annuity" and not is_varied

    def loans_in_use(self, key: str) -> dict[str, tuple[int, int]]:
        """The term and grace of each, by how its keys begin: `finance.debt_`, or `finance.more_loans.0.`."""
        main = {f"{key}.debt_": (self.debt_term_years, self.debt_grace_years)} if self.debt_ratio else {}
        rows = enumerate(self.more_loans)
        return main | {f"{key}.more_loans.{at}.": (row.term_years, row.grace_years) for at, row in rows if row.share}

    def bad_terms(self, key: str, life_years: int) -> Iterator[Message]:
        """For a party whose inputs stand under this key, and who must repay within these years."""
        for loan, (term, grace) in self.loans_in_use(key).items():
            if term > life_years:
                yield Message("debt_outlives_project", f"{loan}term_years", term_years=term, life_years=life_years)
            if grace >= term:
                yield Message("grace_fills_term", f"{loan}grace_years", grace_years=grace, term_years=term)
        if (share := self.debt_ratio + self.further_share) > 1 + _ROUNDING:
            yield Message("loans_above_cost", f"{key}.debt_ratio", share=share)
