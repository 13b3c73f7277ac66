"""The project's years, and what money is worth in each."""

from dataclasses import dataclass

from engine.arrays import Amount
from engine.book import Book, once


@dataclass
class Timeline:
    book: Book
    last: Amount  # the final year of the life
    # By year.
    year: Amount
    running: Amount  # 1 from the first year to the final one, and otherwise 0
    inflated: Amount
    escalated: Amount
    income_escalated: Amount  # the same, unless what is sold rises at its own rate
    discount: Amount

    def at_the_end(self, amount: Amount) -> Amount:
        return self.book.where(self.book.equal(self.year, self.last), amount, 0.0)

    def present_value(self, by_year: Amount) -> Amount:
        return self.book.dot(by_year, self.discount)

    def export_index(self) -> Amount:
        """An export price with its own escalation is agreed, and does not move with other energy prices."""
        rate = self.book.optional("tariff.export_escalation", self.book.input("finance.energy_escalation"))
        return (1 + rate) ** self.year


def timeline_of(book: Book) -> Timeline:
    year, last, escalation = book.year, book.input("finance.life_years"), book.input("finance.energy_escalation")
    escalated = income_escalated = book.step("escalation_index", (1 + escalation) ** year)
    if book.study.sells:
        rate = book.optional("finance.tariff_escalation", escalation)
        income_escalated = book.step("tariff_index", (1 + rate) ** year)
    return Timeline(
        book,
        last,
        year,
        running=book.step("in_service", book.where(book.both(year > 0, year <= last), 1.0, 0.0)),
        inflated=book.step("inflation_index", (1 + book.input("finance.inflation")) ** year),
        escalated=escalated,
        income_escalated=income_escalated,
        discount=book.step("discount_factor", 1 / (1 + book.input("finance.discount_rate")) ** year),
    )


@once
def devaluation(book: Book) -> Amount:
    """The yearly rise in the foreign currency's price. Unless it is stated, each currency keeps what it buys."""
    gap = (1 + book.input("finance.inflation")) / (1 + book.input("finance.foreign_inflation")) - 1
    return book.result("finance.devaluation_used", book.optional("finance.devaluation", gap))


@once
def exchange_index(book: Book) -> Amount:
    """By year: the foreign currency's price, against today's."""
    return book.step("exchange_index", (1 + devaluation(book)) ** book.year)


def inflation_in(book: Book, key: str) -> Amount:
    """That which the nominal rate under this key includes. A foreign loan's includes its own currency's."""
    local = book.input("finance.inflation")
    if not key.endswith(".debt_rate"):
        return local
    is_foreign = book.chosen(key.replace("debt_rate", "debt_is_foreign"), True)
    return book.where(is_foreign, book.input("finance.foreign_inflation"), local)
