"""From a party's operating flows to its flows after loans and tax."""

from dataclasses import dataclass
from functools import reduce
from typing import NamedTuple

from engine.arrays import Amount
from engine.economics.financing import loans
from engine.economics.financing.loans import Loan, LoanTerms, Sculpting
from engine.economics.financing.party import Party, Venture
from engine.economics.financing.tax import depreciation_shares, income_tax, pays_own_tax, tax_rates
from engine.economics.risk.exceedance import p90_factor

# A sculpted loan rests on the cash after tax, and the tax on the loan's interest. Each pass takes the last one's tax,
# which cuts the error about tenfold. Their number is fixed, so that a workbook needs no circular reference.
SCULPTING_PASSES = 8


@dataclass
class Funding:
    """In year 0."""

    construction_interest: Amount
    loan_fee: Amount
    debt: Amount  # all the loans
    equity: Amount  # all that is not borrowed, grants included


@dataclass
class Flows:
    """By year."""

    debt: Amount  # interest and principal, at that year's exchange rate
    # These three are at today's exchange rate.
    interest: Amount
    principal: Amount
    balance: Amount
    reserve: Amount  # put by for replacements, less what is drawn
    pre_tax: Amount
    depreciation: Amount
    taxable: Amount
    tax: Amount
    after_tax: Amount
    tax_rate: Amount


class Financed(NamedTuple):
    funding: Funding
    flows: Flows
    each_loan: list[Amount]  # what is borrowed: the main loan, then the further ones


class _Borrowing(NamedTuple):
    loans: Loan  # all together
    each_loan: list[Amount]
    construction_interest: Amount = 0.0
    fee: Amount = 0.0
    reserve: Amount = 0.0


def financed(party: Party, venture: Venture) -> Financed:
    return _Accounts(party, venture).financed()


def p90_shortfall(party: Party, venture: Venture) -> Amount:
    """What each year's cash loses if its yield is the P90."""
    return party.book.maximum(venture.from_pv, 0) * (1 - p90_factor(party.book))


class _Accounts:
    def __init__(self, party: Party, venture: Venture) -> None:
        self.party, self.book, self.venture = party, party.book, venture
        self.written_off, self.rates = depreciation_shares(party), tax_rates(party)

    def financed(self) -> Financed:
        party, book, venture, result = self.party, self.book, self.venture, self.party.result
        nothing = 0 * party.time.running
        may_borrow = party.borrows and (party.terms.more_loans or book.matters(party.input("debt_ratio")))
        borrowing = self._borrowing() if may_borrow else _Borrowing(Loan(*[nothing] * 4), [0.0], reserve=nothing)
        interest_in_building = result("construction_interest", borrowing.construction_interest)
        fee, debt = result("loan_fee", borrowing.fee), result("debt", book.at(borrowing.loans.balance, 0))
        cost = venture.cost + interest_in_building + fee
        equity = result("equity", book.without_noise(cost - debt, debt))

        names = ("table.balance", "table.interest", "table.principal", "table.debt")
        paid = Loan(*map(result, names, borrowing.loans))
        reserve = result("table.reserve", borrowing.reserve)
        later = book.taken(venture.operating - venture.investment - paid.service - reserve, slice(1, None))
        pre_tax = result("table.pre_tax", book.joined(venture.grants - equity, later))
        depreciation = result("table.depreciation", self._depreciation(cost))
        taxable = result("table.taxable", self._taxable(venture.operating, paid, depreciation))
        tax = result("table.tax", income_tax(party, self.rates, taxable))
        flows = Flows(
            paid.service, paid.interest, paid.principal, paid.balance, reserve, pre_tax, depreciation, taxable, tax,
            after_tax=result("cash_flows", pre_tax - tax), tax_rate=self.rates,
        )  # fmt: skip
        return Financed(Funding(interest_in_building, fee, debt, equity), flows, borrowing.each_loan)

    def _depreciation(self, cost: Amount) -> Amount:
        return self.book.maximum(cost - self.venture.grants, 0) * self.written_off

    def _taxable(self, operating: Amount, paid: Loan, depreciation: Amount) -> Amount:
        """What the exchange rate adds to a payment is deducted, as interest is."""
        before_depreciation = operating - self.venture.investment - paid.service + paid.principal
        return (before_depreciation - depreciation) * self.party.time.running

    def _borrowing(self) -> _Borrowing:
        party, book, venture = self.party, self.book, self.venture
        construction_interest = book.step("construction_interest", self._construction_interest())
        cost = venture.cost + construction_interest
        less = book.where(party.chosen("debt_basis", "cost_less_grants"), venture.grants, 0)
        to_finance = book.step("to_finance", book.maximum(cost - less, 0))

        debt_ratio, terms = party.input("debt_ratio"), loans.main_terms(party)
        further, loan_years = [], book.where(debt_ratio > 0, terms.years, 0)
        for row in range(len(party.terms.more_loans)):
            its, share = party.aside("further_loan", number=row + 1), book.at(party.input("more_loans.*.share"), row)
            its_terms = loans.further_terms(its, row)
            further.append(loans.repaid(its.book, its_terms, loans.annuity(its.book, its_terms, share * to_finance)))
            loan_years = book.maximum(loan_years, book.where(share > 0, its_terms.years, 0))

        reserve, amount = self._reserve(loan_years), debt_ratio * to_finance
        ways = {
            "equal_principal": lambda: loans.equal_principal(book, terms, amount),
            "annuity": lambda: loans.annuity(book, terms, amount),
        }
        if party.terms.is_sculpted:  # offered only then, since its passes add many cells to a workbook
            ways["sculpted"] = lambda: self._sculpted(terms, amount, further, cost, reserve)
        main = loans.repaid(book, terms, party.choose("debt_repayment", ways))
        owed = loans.together(book, [main, *further])
        if party.terms.is_sculpted:  # in a year with no cash, the interest and what it adds to the loan cancel
            owed = owed._replace(service=book.without_noise(owed.service, amount))
        each_loan = [book.at(loan.balance, 0) for loan in (main, *further)]
        return _Borrowing(owed, each_loan, construction_interest, self._fee(owed), reserve)

    def _construction_interest(self) -> Amount:
        """The cost is spent evenly, so on average for half the time. With no main loan, at the others' mean rate."""
        party, book, mean_rate = self.party, self.book, 0
        if party.terms.more_loans:
            shares, rates = party.input("more_loans.*.share"), party.input("more_loans.*.rate")
            mean_rate = book.ratio(book.dot(shares, rates), book.total(shares))
        rate = book.where(party.input("debt_ratio") > 0, party.input("debt_rate"), mean_rate)
        return book.times(party.input("construction_months"), lambda: book.maximum(self.venture.cost, 0) * rate / 24)

    def _fee(self, owed: Loan) -> Amount:
        return self.book.times(self.party.input("debt_fee"), lambda: self.book.at(owed.balance, 0))

    def _reserve(self, loan_years: Amount) -> Amount:
        book, has_reserve = self.book, self.party.chosen("replacement_reserve", True)
        if not book.matters(has_reserve):
            return 0 * self.party.time.running
        held = loans.reserve_held(book, self.venture.replacements, book.where(has_reserve, loan_years, 0))
        return book.step("into_reserve", book.increments(book.step("reserve_held", held)))

    def _sculpted(self, terms: LoanTerms, most: Amount, further: list[Loan], cost: Amount, reserve: Amount) -> Amount:
        """The main loan's balance. One that is sized on P90 must keep its cover at P50 too, where tax falls sooner."""
        party, book, sculpting = self.party, self.book, Sculpting.of(self.party, terms, most)
        cases, is_cautious = [self.venture.operating], book.where(party.chosen("debt_sized_on", "p90"), 1, 0)
        if book.matters(is_cautious):
            cases.append(book.step("operating_for_sizing", cases[0] - is_cautious * p90_shortfall(party, self.venture)))
        balance = sculpting.balance(book, cases[-1] - reserve)
        rates = book.step("tax_rate_for_cover", self.rates * pays_own_tax(party))
        for number in range(SCULPTING_PASSES if book.matters(rates) else 0):
            trial = party.aside("pass", number=number + 1)
            owed = loans.together(book, [loans.repaid(trial.book, terms, balance), *further])
            depreciation, after_tax = self._depreciation(cost + self._fee(owed)), []
            for operating in cases:
                taxable = trial.result("table.taxable", self._taxable(operating, owed, depreciation))
                after_tax.append(operating - income_tax(trial, rates, taxable))
            balance = sculpting.balance(trial.book, reduce(book.minimum, after_tax) - reserve)
        return balance
