"""Who pays for the project in year 0: the table of sources and uses."""

from dataclasses import dataclass

from engine.arrays import Amount
from engine.economics.cost_sheet import NO_COST
from engine.economics.ledger import Ledger


@dataclass
class SourcesAndUses:
    """grants + debt + owner's outlay = total = initial cost + construction interest + loan fee + left over"""

    grants: Amount
    owner_outlay: Amount
    left_over: Amount
    total: Amount
    shares: dict[str, Amount]  # of the total
    # Where there are further loans: each loan, the main one first, and its share of the total.
    loans: Amount = None
    loan_shares: Amount = None


def sources_and_uses(ledger: Ledger) -> SourcesAndUses:
    book, funding = ledger.book, ledger.funding

    def result(name: str, amount: Amount) -> Amount:
        return book.result(f"finance.funding.{name}", amount)

    grants = result("grants", ledger.grants)
    gap = funding.initial_cost + funding.construction_interest + funding.loan_fee - grants - funding.debt
    outlay, left_over = result("owner_outlay", book.maximum(gap, 0)), result("left_over", book.maximum(-gap, 0))
    total = result("total", grants + funding.debt + outlay)
    sources = {"grants": grants, "debt": funding.debt, "owner_outlay": outlay}
    shares = {
        name: result(f"shares.{name}", book.ratio(amount, total, book.undefined(NO_COST)))
        for name, amount in sources.items()
    }
    if not book.study.finance.more_loans:
        return SourcesAndUses(grants, outlay, left_over, total, shares)
    loans = result("loans", book.joined(*ledger.each_loan))
    loan_shares = result("loan_shares", book.ratio(loans, total))
    return SourcesAndUses(grants, outlay, left_over, total, shares, loans, loan_shares)
