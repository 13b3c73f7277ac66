"""The Summary of a programme: its totals, in place of one system's."""

from django.utils.translation import gettext as _

from engine.programme import Totals
from pvproject.programme import findings
from pvproject.report.analysis.facts import Facts
from pvproject.report.prose.basis import prices
from pvproject.report.prose.tiles import Tile, discounting
from pvproject.sheets.declaring import key_figures


def worth(facts: Facts, totals: Totals) -> list[str]:
    if totals.npv is None or not totals.systems:
        return []
    pays = _("Taken together they pay, with a net present value of {npv}.")
    words = pays if totals.npv > 0 else _("Taken together they do not pay: the net present value is {npv}.")
    return [words.format(npv=facts.say.money(totals.npv))]


def rests_on(facts: Facts) -> list[str]:
    phrases = [_("each site's own climate"), _("the same unit prices at every site")]
    if not facts.is_priced:
        return phrases
    if facts.study.has_grid:
        return [
            *(_("{support} for each system").format(support=each.words) for each in facts.supports),
            *prices(facts),
            *[_("borrowing on the same terms everywhere")] * facts.study.finance.has_loans,
            *phrases,
        ]
    if facts.has_genset:
        phrases.append(facts.fuel_price(facts.study.genset.fuel, facts.study.genset_fuel_price))
    return phrases


def tiles(facts: Facts, totals: Totals) -> list[Tile]:
    if not totals.systems:
        return []
    say, battery_kwh = facts.say, totals.sizes["battery_kwh"]
    storage = _("and {capacity} of batteries").format(capacity=say.quantity(battery_kwh, "kWh")) if battery_kwh else ""
    each = _("{amount} a system, on average").format(amount=say.money(totals.initial_cost / totals.systems))
    running = [
        (key_figures.ANNUAL_COST, totals.annual_cost, _("in the first year, with any fuel")),
        (key_figures.LIFE_CYCLE_COST, totals.life_cycle_cost, discounting(facts)),
    ]
    found = [
        Tile.of(key_figures.INITIAL_COST, say.money(totals.initial_cost), each),
        *(Tile.of(figure, say.money(cost), note) for figure, cost, note in running if cost is not None),
        Tile(_("PV in all"), say.quantity(totals.sizes["array_kwp"], "kWp"), storage),
    ]
    if facts.study.has_grid and totals.npv is None:
        return found
    if totals.npv is not None:
        return [*found, Tile.of(key_figures.NPV, say.money(totals.npv), discounting(facts), is_bad=totals.npv <= 0)]
    reliable = _("{part} of {whole}").format(
        part=say.count(totals.systems - totals.systems_short), whole=say.count(totals.systems)
    )
    target = _("each to meet {target}").format(target=findings.target(facts.study, say.numbers))
    return [*found, Tile(_("Reliable systems"), reliable, target, is_bad=totals.systems_short > 0)]
