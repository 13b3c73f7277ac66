"""What is said of the ways to pay: which is best, why a loan gains, and whether a contract can suit both sides."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from pvproject.phrases import listed
from pvproject.report.analysis.facts import Facts
from pvproject.report.analysis.rounding import NEGLIGIBLE
from pvproject.report.analysis.ways import Way, ranked, way


def named(name: str) -> str:
    """Within a sentence."""
    return {"cash": _("paying cash"), "loan": _("the loan"), "ppa": _("the PPA"), "lease": _("the lease")}[name]


def price(facts: Facts, kind: str, amount: float) -> str:
    if kind == "ppa":
        return _("{price}/kWh").format(price=facts.say.price(amount))
    return _("{amount} a month").format(amount=facts.say.money(amount))


def _is_level(facts: Facts, first: Way, second: Way) -> bool:
    return abs(first.npv - second.npv) <= NEGLIGIBLE * facts("costs.initial_total")


def _margin(facts: Facts, first: Way, second: Way) -> str:
    return facts.say.money(abs(first.npv - second.npv))


def outcome(facts: Facts, system: str) -> str:
    """The verdict, on the way that leads."""
    (best, second, *_rest), lead = ranked(facts), way(facts, facts.lead)
    places = {"system": system, "way": named(lead.name), "amount": facts.say.money(abs(lead.npv))}
    if not facts.pays and best.npv < 0:
        return _("{system} does not pay at these prices, however it is paid for").format(**places)
    if not facts.pays:
        return _("For {system}, {way} loses {amount}").format(**places)
    if lead != best or _is_level(facts, best, second):
        return _("For {system}, {way} gains {amount}").format(**places)
    words = _("For {system}, {way} is best: it gains {amount}, which is {margin} more than {other}")
    return words.format(**places, margin=_margin(facts, best, second), other=named(second.name))


def explanation(facts: Facts) -> list[str]:
    """The sentences under the verdict."""
    if not facts.lead:
        return _turned_by_loan(facts) if facts.weighs_loan_alone else []
    said = list(_best(facts))
    if facts.is_under_contract and (lead := way(facts, facts.lead)).worst_year_saving < 0:
        said.append(_worst_year(facts, lead))
    if is_below_cost(facts, facts.lead) and has_band(facts, facts.lead):
        said.append(may_not_hold(facts, facts.lead))
    return [
        *said,
        *loan_against_cash(facts),
        *(band(facts, kind) for kind in facts.study.offers if not has_band(facts, kind)),
    ]


def _turned_by_loan(facts: Facts) -> list[str]:
    """With no contract the verdict is on the loan, and cash may give another."""
    cash = way(facts, "cash")
    if (cash.npv >= 0) == facts.pays or _is_level(facts, cash, way(facts, "loan")):
        return []
    words = _("It pays only with the loan: bought with cash, it would lose {amount}.")
    if not facts.pays:
        words = _("The loan is the cause: bought with cash, it would gain {amount}.")
    return [words.format(amount=facts.say.money(abs(cash.npv)))]


def _best(facts: Facts) -> Iterator[str]:
    """Where the verdict does not name it."""
    (best, second, *_rest), lead, say = ranked(facts), way(facts, facts.lead), facts.say
    other = second if lead == best else lead
    places = {"best": named(best.name), "other": named(other.name), "margin": _margin(facts, best, other)}
    if _is_level(facts, best, other):
        yield _("There is nothing to choose between {best} and {other}.").format(**places)
    elif best.npv < 0 and not facts.pays:
        words = _("The least loss is {amount}, with {best}, which is {margin} better than {other}.")
        yield words.format(**places, amount=say.money(-best.npv))
    elif lead != best and best.up_front > max(lead.up_front, 0):
        words = _("The best way is {best}, by {margin} over {other}, but it takes {amount} up front.")
        yield words.format(**places, amount=say.money(best.up_front))
    elif lead != best:
        yield _("The best way is {best}, by {margin} over {other}.").format(**places)


def loan_against_cash(facts: Facts) -> Iterator[str]:
    if "loan" not in facts.whole.study.ways_to_pay:
        return
    loan, cash, say, finance = way(facts, "loan"), way(facts, "cash"), facts.say, facts.study.finance
    cost, gains = facts("ways.loan_cost"), loan.npv > cash.npv
    places = {"amount": _margin(facts, loan, cash), "rate": say.rate(finance.discount_rate)}
    if not _is_level(facts, loan, cash):
        if gains:
            words = _("The loan's gain of {amount} over cash comes from borrowing below your discount rate of {rate}.")
        else:
            words = _("The loan does {amount} worse than cash, since it costs more than your discount rate of {rate}.")
        yield words.format(**places)
    if cost is not None:
        words = _("All told, the loan costs {cost} a year in {currency}, after any tax.")
        yield words.format(cost=say.rate(round(cost, 3)), currency=finance.currency)
    yield _worst_year(facts, loan)


def _worst_year(facts: Facts, of: Way) -> str:
    words = _("With {way}, the worst year is year {year}, when you still save {amount} in today's money.")
    if of.worst_year_saving < 0:
        words = _("With {way}, the worst year is year {year}, when you are {amount} out of pocket in today's money.")
    return words.format(way=named(of.name), year=of.worst_year, amount=facts.say.money(abs(of.worst_year_saving)))


def has_band(facts: Facts, kind: str) -> bool:
    lowest, highest = facts(f"contract.{kind}.lowest_price"), facts(f"contract.{kind}.highest_price")
    return lowest is not None and highest is not None and highest > max(lowest, 0)


def band_heading(facts: Facts, kind: str) -> str:
    if not has_band(facts, kind):
        return _("At no price do both you and the developer gain from {way}").format(way=named(kind))
    lowest, highest = max(facts(f"contract.{kind}.lowest_price"), 0), facts(f"contract.{kind}.highest_price")
    words = _("Both sides gain from {way} between {lowest} and {highest}")
    return words.format(way=named(kind), lowest=price(facts, kind, lowest), highest=price(facts, kind, highest))


def band(facts: Facts, kind: str) -> str:
    heading = band_heading(facts, kind)
    lowest, highest = facts(f"contract.{kind}.lowest_price"), facts(f"contract.{kind}.highest_price")
    if has_band(facts, kind) or lowest is None or highest is None or highest <= 0:
        return _("{finding}.").format(finding=heading)
    words = _("{finding}: it needs at least {lowest}, and you lose above {highest}.")
    return words.format(finding=heading, lowest=price(facts, kind, lowest), highest=price(facts, kind, highest))


def remedy(facts: Facts) -> list[str]:
    """For a contract that leads, and does not pay."""
    highest = facts(f"contract.{facts.lead}.highest_price")
    if facts.pays or not highest or highest < 0:
        return []
    return [_("It would break even at {price}.").format(price=price(facts, facts.lead, highest))]


def terms(facts: Facts, kind: str) -> str:
    """A phrase, among what the verdict rests on."""
    contract, say = facts.study.contract, facts.say
    words = _("a PPA at {price} for {years}") if kind == "ppa" else _("a lease at {price} for {years}")
    said = words.format(price=price(facts, kind, contract.price_of(kind)), years=say.years(facts.study.contract_years))
    changes = [_("moving with the exchange rate")] if contract.is_foreign else []
    if contract.escalation:
        words = _("rising {rate} a year") if contract.escalation > 0 else _("falling {rate} a year")
        changes.insert(0, words.format(rate=say.rate(abs(contract.escalation))))
    if contract.transfer_price:
        changes.append(_("with {amount} to pay at its end").format(amount=say.money(contract.transfer_price)))
    return _("{contract} ({changes})").format(contract=said, changes=listed(changes)) if changes else said


def is_below_cost(facts: Facts, name: str) -> bool:
    """It is an offer, and the developer falls short of its return at that price."""
    is_offer = name in facts.study.offers and facts(f"contract.{name}.lowest_price") is not None
    return is_offer and facts(f"contract.{name}.developer.npv") < -NEGLIGIBLE * facts("costs.initial_total")


def may_not_hold(facts: Facts, kind: str) -> str:
    words = _("The offer may not hold: under {way} the developer needs at least {price} to earn its return.")
    return words.format(way=named(kind), price=price(facts, kind, facts(f"contract.{kind}.lowest_price")))


def caveats(facts: Facts) -> Iterator[str]:
    for kind in facts.study.offers if facts.lead else ():
        if kind != facts.lead and has_band(facts, kind) and is_below_cost(facts, kind):
            yield may_not_hold(facts, kind)
    if facts.lead == "ppa" and facts.has_demand and facts("energy.year.exported_kwh"):
        yield _("Under the PPA you also pay for the {energy} a year that is exported, whatever it earns.").format(
            energy=facts.say.energy(facts("energy.year.exported_kwh"))
        )


def who_pays(facts: Facts) -> list[str]:
    """In the chapter on costs, for a contract that leads."""
    words = _("Under {way} the developer pays to build it, and its costs for {years}.")
    said = [words.format(way=named(facts.lead), years=facts.say.years(facts.study.contract_years))]
    if facts.study.contract_years < facts.study.finance.life_years:
        said.append(_("After that the plant and its costs are yours."))
    if grant := facts.study.finance.grants:
        words = _("A grant of {amount} goes to the developer, or to you if you buy the plant.")
        said.append(words.format(amount=facts.say.money(grant)))
    return said


def chapter(facts: Facts) -> list[str]:
    finance, say = facts.study.finance, facts.say
    words = _("Each way is counted over the same {years}, against earning {rate} a year on your money.")
    said = [words.format(years=say.years(finance.life_years), rate=say.rate(finance.discount_rate))]
    for kind in facts.study.offers:
        said.append(band(facts, kind))
        if (matching := facts(f"contract.{kind}.matching_price")) and matching > 0:
            words = _("Below {price}, {way} is better for you than buying.")
            if matching < (facts(f"contract.{kind}.lowest_price") or 0):
                words = _("Only below {price} is {way} better for you than buying, and the developer needs more.")
            said.append(words.format(way=named(kind), price=price(facts, kind, matching)))
    if transfer := facts.study.contract.transfer_price:
        words = _("In year {year} you pay {amount} for the plant, in that year's money.")
        said.append(words.format(year=facts.study.contract_years, amount=say.money(transfer)))
    return [*said, _("The developer's figures rest on our assumptions of its costs, return, loan and tax.")]
