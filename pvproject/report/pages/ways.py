"""The cards of the ways to pay, and of both sides of a contract."""

from collections.abc import Callable
from dataclasses import replace

from django.utils.translation import gettext as _

from pvproject.charts.model import Chart, Series
from pvproject.finance.ways_sheet import WAYS
from pvproject.report.analysis.facts import Facts
from pvproject.report.analysis.ways import ranked, ways
from pvproject.report.drawing.pictures import Table
from pvproject.report.pages.cards import Card, year_chart
from pvproject.report.prose.ways import band_heading, loan_against_cash, named, price


def among(facts: Facts, cards: list[Card]) -> list[Card]:
    """The Summary's cards, with the ways to pay: first under a contract, and for a loan alone one table at the end."""
    if facts.weighs_loan_alone:
        table = _table(facts)
        return [*cards, replace(table, note=" ".join([*loan_against_cash(facts), table.note]), is_wide=True)]
    if not facts.lead:
        return cards
    kind = facts.lead if facts.is_under_contract else facts.study.contract.kind
    return [_table(facts), _chart(facts), _band(facts, kind), _both_sides(facts, kind), *cards]


def chapter_cards(facts: Facts) -> list[Card]:
    return [_by_year(facts, kind) for kind in facts.study.offers]


def _table(facts: Facts) -> Card:
    say, finance = replace(facts.say, currency=""), facts.study.finance  # five columns must fit on a phone
    rows = [
        (
            each.label,
            say.money(each.up_front),
            say.money(each.first_year_saving),
            say.money(each.worst_year_saving),
            say.money(each.npv),
        )
        for each in ways(facts)
    ]
    heads = ("", _("Up front"), _("Saved in year 1"), _("Saved in the worst year"), _("Net present value"))
    note = _("In {currency}, all over {life} at {rate}. Savings are after payments and tax, in today's money.")
    note = note.format(
        currency=finance.currency, life=say.years(finance.life_years), rate=say.rate(finance.discount_rate)
    )
    return Card(_("Ways to pay"), note, [Table(rows, heads)])


def _chart(facts: Facts) -> Card:
    found, best = ways(facts), ranked(facts)[0]
    colours = ["red" if each.npv < 0 else "green" if each == best else "pale" for each in found]
    series = Series("", [each.npv for each in found], "pale", colours=colours)
    words = _("You gain most by {way}") if best.npv >= 0 else _("You lose least by {way}")
    chart = Chart(facts.study.finance.currency, [each.label for each in found], [series])
    return Card(words.format(way=named(best.name)), _("Net present value."), [chart])


def _band(facts: Facts, kind: str) -> Card:
    offers, say = facts.study.offers, facts.say

    def row(label: str, name: str, shown: Callable[[str, float], str]) -> tuple[str, ...]:
        values = {each: facts(f"contract.{each}.{name}") for each in offers}
        return label, *(_("none") if value is None else shown(each, value) for each, value in values.items())

    def as_price(each: str, amount: float) -> str:
        return price(facts, each, amount) if amount >= 0 else _("none")

    rows = [
        (_("Offered"), *(price(facts, each, facts.study.contract.price_of(each)) for each in offers)),
        row(_("Lowest for the developer"), "lowest_price", as_price),
        row(_("As good as buying"), "matching_price", as_price),
        row(_("Highest for you"), "highest_price", as_price),
        row(_("The developer's NPV"), "developer.npv", lambda _kind, amount: say.money(amount)),
        row(_("The developer's return"), "developer.irr", lambda _kind, rate: say.percent_finely(rate)),
    ]
    note = _("First-year prices. The developer is taken to require {rate} a year, and to pay {tax} income tax.")
    table = Table(rows, ("", *(str(WAYS[each]) for each in offers)))
    developer = facts.study.contract.developer
    rate = facts.study.finance.discount_rate if developer.discount_rate is None else developer.discount_rate
    return Card(band_heading(facts, kind), note.format(rate=say.rate(rate), tax=say.rate(developer.tax_rate)), [table])


def _both_sides(facts: Facts, kind: str) -> Card:
    finance = facts.study.finance

    def side(name: str, label: str, colour: str) -> Series:
        flows = enumerate(facts(f"contract.{kind}.{name}.cash_flows"))
        return Series(label, [flow / (1 + finance.inflation) ** year for year, flow in flows], colour)

    series = [side("client", _("You"), "sun"), side("developer", _("The developer"), "navy")]
    chart = replace(year_chart(finance.currency, 0, series), side_by_side=True)
    title = _("Each side's cash flow under {way}").format(way=named(kind))
    return Card(title, _("By year, after tax, in today's money."), [chart])


def _by_year(facts: Facts, kind: str) -> Card:
    money, currency = replace(facts.say, currency="").money, facts.study.finance.currency
    columns = [facts(f"contract.{kind}.{name}") for name in ("payments", "client.cash_flows", "developer.cash_flows")]
    rows = [(str(year), *map(money, flows)) for year, flows in enumerate(zip(*columns, strict=True))]
    table = Table(rows, (_("Year"), _("You pay"), _("Your cash flow"), _("The developer's")))
    title = _("Year by year under {way}").format(way=named(kind))
    return Card(title, _("After tax, in each year's own {currency}.").format(currency=currency), [table])
