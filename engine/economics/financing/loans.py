"""Loans. Each way of repaying one gives what is owed at the end of each year, and the payments follow from that."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from engine.arrays import Amount
from engine.book import Book
from engine.economics.financing.party import Party
from engine.economics.timeline import exchange_index


class LoanTerms(NamedTuple):
    rate: Amount
    years: Amount
    grace_years: Amount
    exchange: Amount  # by year: the price of the loan's currency, against today's


class Loan(NamedTuple):
    """By year, and all but the service at today's exchange rate."""

    balance: Amount  # owed at the year's end, so that year 0 has the amount borrowed
    interest: Amount
    principal: Amount
    service: Amount


def _terms(party: Party, rate: Amount, years: Amount, grace_years: Amount, is_foreign: Amount) -> LoanTerms:
    """The risk analysis varies the term, which must still end within the life and leave a year to repay in."""
    book = party.book
    years = book.step("loan_years", book.minimum(years, party.time.last))
    grace_years = book.step("grace_years", book.minimum(grace_years, years - 1))
    exchange = book.where(is_foreign, exchange_index(book), 1) if book.matters(is_foreign) else 1
    return LoanTerms(rate, years, grace_years, exchange)


def main_terms(party: Party) -> LoanTerms:
    rate, years, grace_years = (party.input(f"debt_{name}") for name in ("rate", "term_years", "grace_years"))
    return _terms(party, rate, years, grace_years, party.chosen("debt_is_foreign", True))


def further_terms(party: Party, row: int) -> LoanTerms:
    columns = [party.input(f"more_loans.*.{name}") for name in ("rate", "term_years", "grace_years")]
    columns.append(party.chosen("more_loans.*.is_foreign", True))
    return _terms(party, *(party.book.at(column, row) for column in columns))


def _payments_left(book: Book, terms: LoanTerms) -> Amount:
    """Of those that repay principal, at the end of each year."""
    return book.maximum(terms.years - book.maximum(book.year, terms.grace_years), 0)


def annuity(book: Book, terms: LoanTerms, amount: Amount) -> Amount:
    """The balance under equal payments: the present value of those that are left."""
    left = book.step("payments_left", _payments_left(book, terms))
    worth = book.step("worth_of_payments_left", book.annuity_factor(terms.rate, left))
    return amount * (worth / book.at(worth, 0))


def equal_principal(book: Book, terms: LoanTerms, amount: Amount) -> Amount:
    return amount * (_payments_left(book, terms) / (terms.years - terms.grace_years))


@dataclass(frozen=True)
class Sculpting:
    """Payments in proportion to each year's cash, on the largest loan that leaves the cover."""

    most: Amount
    cover: Amount
    # By year.
    discount: Amount  # what 1 of that year's cash repays of the loan in year 0. In grace and after the term, nothing
    growth: Amount  # of the loan, at its own rate. Grace leaves what is owed as it is

    @classmethod
    def of(cls, party: Party, terms: LoanTerms, most: Amount) -> "Sculpting":
        book, year = party.book, party.time.year
        growth = book.step("loan_growth", (1 + terms.rate) ** book.maximum(year, terms.grace_years))
        repays = book.both(year > terms.grace_years, year <= terms.years)
        discount = book.step("loan_discount", book.where(repays, 1 / (growth * terms.exchange), 0))
        return cls(most, party.input("debt_cover"), discount, growth)

    def balance(self, book: Book, cash: Amount) -> Amount:
        """A year with no cash pays nothing, and its interest is added to the loan."""
        discounted = book.step("discounted_cash", book.maximum(cash, 0) * self.discount)
        to_come = book.step("cash_to_come", book.total_to_come(discounted) * self.growth)
        whole = book.at(to_come, 0)
        return to_come * book.step("share_lent", book.minimum(1 / self.cover, book.ratio(self.most, whole)))


def repaid(book: Book, terms: LoanTerms, balance: Amount) -> Loan:
    balance = book.step("balance", balance)
    opening, closing = book.taken(balance, slice(-1)), book.taken(balance, slice(1, None))
    interest = book.step("interest", book.joined(0, opening * terms.rate))
    principal = book.step("principal", book.joined(0, opening - closing))
    return Loan(balance, interest, principal, (interest + principal) * terms.exchange)


def together(book: Book, loans: Sequence[Loan]) -> Loan:
    return Loan(*(book.added(lines) for lines in zip(*loans, strict=True)))


def reserve_held(book: Book, replacements: Amount, loan_years: Amount) -> Amount:
    """At each year's end. The same sum is put by each year, the least that meets each replacement during the loans."""
    year = book.year
    due = book.step("due_in_term", book.where(year <= loan_years, book.maximum(replacements, 0), 0))
    paid = book.step("due_to_date", book.to_date(due))
    deposit = book.step("deposit", book.greatest(book.step("due_a_year", paid / book.maximum(year, 1))))
    return book.without_noise(book.minimum(deposit * year, book.at(paid, -1)) - paid, paid)
