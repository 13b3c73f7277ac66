"""What a lender asks to see: how well each year's cash covers the loans, at the expected yield and at the P90."""

from dataclasses import dataclass

from engine.arrays import Amount
from engine.book import FAR
from engine.economics.financing.flows import Flows, p90_shortfall
from engine.economics.financing.party import Party, Venture
from engine.economics.financing.tax import income_tax, pays_own_tax
from engine.messages import Message

LEAST_COVERAGE = 1.2  # that lenders usually ask for
NO_DEBT = Message("no_debt")
NO_PAYMENT = Message("no_payment_due")


@dataclass
class Cover:
    """Of all the loans together."""

    # By year.
    cash: Amount  # available for debt service: after the reserve, and after the project's own tax
    cover: Amount  # undefined where no payment is due
    least_cover: Amount
    mean_cover: Amount  # all the cash of the years with a payment ÷ all the payments


@dataclass
class LendersView:
    p50: Cover
    p90: Cover  # the same loans, with the P90 yield in every year
    # By year.
    exchange_loss: Amount  # what the exchange rate adds to the payments
    reserve_balance: Amount


def lenders_view(party: Party, venture: Venture, flows: Flows) -> LendersView:
    book, cautious = party.book, party.aside("p90_case")
    shortfall = cautious.book.step("shortfall", p90_shortfall(party, venture))
    p90_tax = income_tax(cautious, flows.tax_rate, cautious.result("table.taxable", flows.taxable - shortfall))
    before_tax, own_tax = venture.operating - flows.reserve, pays_own_tax(party)
    added = book.without_noise(flows.debt - flows.interest - flows.principal, book.at(flows.balance, 0))
    return LendersView(
        _cover(party, "p50", before_tax - flows.tax * own_tax, flows.debt),
        _cover(party, "p90", before_tax - shortfall - p90_tax * own_tax, flows.debt),
        party.result("lender.exchange_loss", added),
        party.result("lender.reserve_balance", book.without_noise(book.to_date(flows.reserve), venture.cost)),
    )


def _cover(party: Party, case: str, cash: Amount, service: Amount) -> Cover:
    book, no_debt = party.book.section(f"{case}_case"), party.book.undefined(NO_DEBT)

    def result(name: str, amount: Amount) -> Amount:
        return party.result(f"lender.{case}.{name}", amount)

    cash = result("cash", cash * party.time.running)
    times = book.step("debt_cover", book.ratio(cash, service, FAR))
    while_due = book.step("cash_while_due", book.where(times < FAR, cash, 0))
    return Cover(
        cash,
        result("cover", book.where(times < FAR, times, book.undefined(NO_PAYMENT))),
        result("least_cover", book.where(book.least(times) < FAR, book.least(times), no_debt)),
        result("mean_cover", book.ratio(book.total(while_due), book.total(service), no_debt)),
    )
