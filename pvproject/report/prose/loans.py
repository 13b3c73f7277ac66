"""The loans, in a client's words."""

from django.utils.translation import gettext as _

from pvproject.report.analysis.facts import Facts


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
