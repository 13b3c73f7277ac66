"""The loans, in a client's words."""

from django.utils.translation import gettext as _

from pvproject.report.analysis.facts import Facts
from pvproject.report.analysis.rounding import MINUS


def loan_terms(facts: Facts) -> list[str]:
    """A phrase for each loan."""
    finance, say = facts.study.finance, facts.say
    terms = [(finance.debt_rate, finance.debt_term_years, finance.debt_is_foreign)]
    terms += [(row.rate, row.term_years, row.is_foreign) for row in finance.more_loans]
    amounts = facts("finance.funding.loans") if finance.more_loans else [facts("finance.debt")]
    local = _("a loan of {amount} at {rate} over {years}")
    foreign = _("a foreign-currency loan of {amount} at {rate} over {years}")
    return [
        (foreign if is_foreign else local).format(amount=say.money(amount), rate=say.rate(rate), years=say.years(years))
        for amount, (rate, years, is_foreign) in zip(amounts, terms, strict=True)
        if amount
    ]


def exchange_trend(facts: Facts) -> str:
    """As a phrase."""
    rise, name = facts("finance.devaluation_used"), facts.study.finance.foreign_currency or _("the foreign currency")
    if not rise:
        return _("{currency} keeping its price").format(currency=name)
    words = _("{currency} rising {rate} a year") if rise > 0 else _("{currency} falling {rate} a year")
    return words.format(currency=name, rate=facts.say.rate(abs(rise)))


def loan_payments(facts: Facts) -> list[tuple[str, float]]:
    """Lines of a table: the level payment, or else the first and the highest."""
    finance, by_year = facts.study.finance, facts("finance.table.debt")
    if finance.has_level_payments:
        label = _("Loan payment, a year for {years}").format(years=facts.say.years(finance.debt_term_years))
        return [(label, facts("finance.debt_payment"))]
    lines = [(_("Loan payments in year 1"), by_year[1])]
    highest = next(year for year, paid in enumerate(by_year) if round(paid) >= round(max(by_year)))
    if highest > 1:
        lines.append((_("At their highest, in year {year}").format(year=highest), by_year[highest]))
    return lines


def borrows(facts: Facts) -> bool:
    return facts.has_return and facts("finance.debt") > 0 and facts("finance.lender.p50.least_cover") is not None


def years_of_debt(facts: Facts) -> range:
    return range(1, max(year for year, paid in enumerate(facts("finance.table.debt")) if paid) + 1)


def cover(facts: Facts, times: float | None) -> str:
    return "" if times is None else facts.state.numbers.rounded(times, 2).replace("-", MINUS)


def pays_less_tax_at_p90(facts: Facts) -> bool:
    """By so much that in some year it has the more cash."""
    p50, p90 = (facts(f"finance.lender.{case}.cash") for case in ("p50", "p90"))
    return any(p90[year] > p50[year] + 1 for year in years_of_debt(facts))


def least_cover(facts: Facts) -> list[str]:
    """What a lender asks first. One who lends to a household looks to its income."""
    if not borrows(facts) or facts.study.is_home or facts.is_under_contract:
        return []
    p50, p90 = (facts(f"finance.lender.{case}.least_cover") for case in ("p50", "p90"))
    words = _("The least debt cover is {p50} at the expected yield, and {p90} at a cautious one (P90).")
    said = [words.format(p50=cover(facts, p50), p90=cover(facts, p90))]
    if round(p90, 2) >= round(p50, 2) and pays_less_tax_at_p90(facts):
        said.append(_("That is no lower, because the P90 case still has tax losses to use when the P50 case has none."))
    return said


def about_borrowing(facts: Facts) -> list[str]:
    """Sentences on what the loans add to the cost, and on any grace."""
    finance, say, said = facts.study.finance, facts.say, []
    if interest := facts("finance.construction_interest"):
        said.append(_("Interest during construction adds {amount}.").format(amount=say.money(interest)))
    if fee := facts("finance.loan_fee"):
        said.append(_("The lender's fee adds {amount}.").format(amount=say.money(fee)))
    if finance.debt_ratio and finance.debt_grace_years and facts("finance.debt"):
        words = _("The loan starts with {years} of grace, in which only its interest is paid.")
        said.append(words.format(years=say.years(finance.debt_grace_years)))
    return said
