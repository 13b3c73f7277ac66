"""Who pays for the project in year 0: the table of sources and uses."""

from dataclasses import dataclass

from engine.arrays import Amount
from engine.book import Named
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
    book, funding, found = ledger.book, ledger.funding, Named(ledger.book, "finance.funding")
    grants = found.add("grants", ledger.grants)
    gap = funding.initial_cost + funding.construction_interest + funding.loan_fee - grants - funding.debt
    outlay = found.add("owner_outlay", book.maximum(gap, 0))
    found.add("left_over", book.maximum(-gap, 0))
    total, shares = found.add("total", grants + funding.debt + outlay), Named(book, "finance.funding.shares")
    for name, amount in {"grants": grants, "debt": funding.debt, "owner_outlay": outlay}.items():
        shares.add(name, book.ratio(amount, total, book.undefined(NO_COST)))
    if book.study.finance.more_loans:
        loans = found.add("loans", book.joined(*ledger.each_loan))
        found.add("loan_shares", book.ratio(loans, total))
    return SourcesAndUses(**found, shares=shares)
