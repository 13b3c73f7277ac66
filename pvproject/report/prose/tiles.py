"""The five key figures under the verdict, each rounded for a client and with a few words about it."""

from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from pvproject.phrases import capitalised
from pvproject.report.analysis.facts import Facts
from pvproject.report.analysis.ways import way
from pvproject.sheets.declaring import key_figures
from pvproject.sheets.declaring.cells import real_value
from pvproject.sheets.declaring.key_figures import KeyFigure

MOST_TILES = 5


@dataclass(frozen=True)
class Tile:
    label: str
    text: str
    note: str = ""
    key: str = ""  # of the result that it rounds
    is_bad: bool = False

    @classmethod
    def of(cls, figure: KeyFigure, text: str, note: str, is_bad: bool = False) -> "Tile":
        return cls(str(figure.client_label or figure.label), text, note, figure.key, is_bad)


def tiles(facts: Facts) -> list[Tile]:
    if facts.lead:
        found = _of_the_way_that_leads(facts)
    elif facts.has_return:
        found = [_investment(facts), _saving(facts), _payback(facts), _npv(facts)]
    elif facts.is_costed:
        running = _money(facts, key_figures.ANNUAL_COST, _("in the first year, with any fuel"))
        found = [_investment(facts), *_unit_cost(facts), *_per_connection(facts), running]
    else:
        energy = key_figures.ARRAY_ENERGY
        found = [Tile.of(energy, facts.say.energy(facts(energy.key)), _("in the first year"))]
    if facts.has_return and not facts.study.has_grid and not facts.is_under_contract:
        found += _unit_cost(facts)
    return [*found, *_emissions(facts)][:MOST_TILES]


def discounting(facts: Facts) -> str:
    finance, say = facts.study.finance, facts.say
    return _("over {life}, at {rate}").format(life=say.years(finance.life_years), rate=say.rate(finance.discount_rate))


def _money(facts: Facts, figure: KeyFigure, note: str, is_bad: bool = False) -> Tile:
    return Tile.of(figure, facts.money(figure.key), note, is_bad)


def _investment(facts: Facts) -> Tile:
    sources = {"finance.funding.grants": _("{amount} grant"), "finance.debt": _("{amount} loan")}
    others = [words.format(amount=facts.money(key)) for key, words in sources.items() if facts(key)]
    if to_borrow := facts("finance.construction_interest") + facts("finance.loan_fee"):
        others.append(_("less {amount} for interest and fees").format(amount=facts.say.money(to_borrow)))
    if not others and (credits := facts("costs.groups.credits.amount")):
        words = _("after {amount} of credits, with no loan")
        return _money(facts, key_figures.INITIAL_COST, words.format(amount=facts.say.money(-credits)))
    own = _("{amount} of your own").format(amount=facts.money("finance.funding.owner_outlay"))
    return _money(facts, key_figures.INITIAL_COST, ", ".join([own, *others]) if others else _("with no loan or grant"))


def _of_the_way_that_leads(facts: Facts) -> list[Tile]:
    """The same figures as its line among the ways to pay."""
    lead, money, after = way(facts, facts.lead), facts.say.money, _("after payments and tax, in today's money")
    first = Tile.of(key_figures.SAVING, money(lead.first_year_saving), after, lead.first_year_saving < 0)
    if not facts.is_under_contract:
        return [_investment(facts), first, _payback(facts), _npv(facts)]
    built, grant = _("the developer pays {amount} to build it"), facts.study.finance.grants
    if grant:
        built = _("the developer pays {amount} to build it, less a grant of {grant}")
    built = built.format(amount=facts.money("costs.initial_total"), grant=money(grant))
    year, worst = _("year {year}, in today's money").format(year=lead.worst_year), lead.worst_year_saving
    worst_year = Tile(_("Saved in the worst year"), money(worst), year, is_bad=worst < 0)
    return [Tile(_("Up front"), _("Nothing"), built), first, worst_year, _npv(facts)]


def _saving(facts: Facts) -> Tile:
    note = _("after running costs, before tax") if facts.study.finance.tax_rate else _("after running costs")
    if facts("finance.debt"):
        note = _("after running costs, before the loan and tax")
    tile = _money(facts, key_figures.SAVING, note, is_bad=facts(key_figures.SAVING.key) < 0)
    is_income = facts.sells or (facts.study.has_grid and not facts.has_demand and facts.study.has_loads)
    return replace(tile, label=_("Earned in the first year")) if is_income else tile


def _payback(facts: Facts) -> Tile:
    key, irr = key_figures.PAYBACK.key, key_figures.IRR.key
    if facts("finance.table.cumulative")[-1] < 0:
        note = _("within its life of {life}").format(life=facts.say.years(facts.study.finance.life_years))
        return Tile(_("Paid back"), _("Never"), note, key, is_bad=True)
    if not facts(key):
        return Tile(_("Paid back"), _("At once"), _("none of your own money is at stake"), key)
    notes = [_("your own money")] if facts("finance.debt") or facts.study.finance.grants else []
    if facts("finance.avoided_capital"):
        notes = [_("your extra outlay")]
    if facts.replaces_a_supply and facts.study.base_case_wears_out and facts.study.base_case.replacement_cost:
        notes.append(_("counting the replacements that it spares"))  # which the first year's saving lacks
    if facts.study.finance.tax_rate:
        notes.append(_("after tax"))
    if facts.state.note(key):
        notes.append(_("for good"))
    if facts.is_plain(irr):  # before the real payback, after which it would read as a real return
        notes.append(_("a return of {percent} a year").format(percent=facts.say.percent_finely(facts(irr))))
    if facts.study.finance.has_high_inflation:  # as the chart of the running total is drawn
        real_years = facts("finance.lasting_payback_years_real")
        real = _("{years} allowing for inflation").format(years=facts.say.years(real_years or 0))
        notes.append(real if real_years else _("but never once inflation is allowed for"))
    return Tile.of(key_figures.PAYBACK, capitalised(facts.say.years(facts(key))), ", ".join(notes))


def _npv(facts: Facts) -> Tile:
    note = discounting(facts)
    if facts.study.finance.has_high_inflation:
        real = real_value(facts("real_rates.discount_rate"), facts.state.numbers)
        note = _("{terms} ({real})").format(terms=note, real=real)
    return Tile.of(key_figures.NPV, facts.say.money(facts.npv), note, is_bad=not facts.pays)


def _unit_cost(facts: Facts) -> list[Tile]:
    if facts.unit_cost is None:
        return []
    figure = key_figures.WATER_COST if facts.study.has_pump else key_figures.ENERGY_COST
    return [Tile.of(figure, facts.say.price(facts.unit_cost), _("over its life, in today's money"))]


def _per_connection(facts: Facts) -> list[Tile]:
    invested, monthly = key_figures.CONNECTION_INVESTMENT, key_figures.CONNECTION_COST
    if not facts.has_customers or facts(invested.key) is None:
        return []
    return [
        _money(facts, invested, _("invested over the project's life")),
        Tile.of(monthly, facts.say.price(facts(monthly.key)), _("for each connection")),
    ]


def _emissions(facts: Facts) -> list[Tile]:
    year_t, life_t = facts(key_figures.EMISSIONS.key), facts("emissions.net_life_t")
    if not year_t or min(year_t, life_t) < 0:
        return []
    text = _("{amount} a year").format(amount=facts.tonnes[key_figures.EMISSIONS.key])
    note = _("{amount} over its life").format(amount=facts.say.quantity(life_t, "t"))
    return [Tile.of(key_figures.EMISSIONS, text, note)]
