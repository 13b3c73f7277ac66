"""The Summary's heading: the app's verdict while nothing is changed, and after that one drawn from the formulas."""

from django.utils.translation import gettext as _

from pvproject.report.analysis.facts import Facts
from pvproject.report.analysis.rounding import NEGLIGIBLE
from pvproject.report.prose.verdict import ADEQUATE_SHARE
from pvproject.report.prose.ways import named
from pvproject.workbook.formulas.book import FormulaBook
from pvproject.workbook.formulas.cells import Cells
from pvproject.workbook.formulas.expr import IF, INT, ISNUMBER, MAX, ROUND, Expr, N, in_years, lift, sentence
from pvproject.workbook.formulas.notices import IS_UNCHANGED
from pvproject.workbook.grid import Slot


def follow_inputs(book: FormulaBook, heading: Slot, are_results_void: Expr, is_programme: bool) -> None:
    """A programme's verdict rests on its sites, which no formula follows."""
    exported = book.constant("As exported: the verdict", heading.value)
    changed = lift(_("Inputs were changed: upload this workbook to PV Project for a verdict"))
    if not is_programme:
        changed = IF(are_results_void > 0, changed, _verdict(book.cells))
    heading.formula = IF(IS_UNCHANGED, exported, changed).texts[0]


def _verdict(cells: Cells) -> Expr:
    facts = Facts(cells.state)
    outcome = _return(cells) if facts.has_return else _cost(cells, facts)
    if facts.lead:
        outcome = _best_way(cells)
    if facts.study.has_grid or not facts.has_demand:
        return outcome
    served = N(cells["energy.year.served_share"])
    words = _("{verdict}; it meets only {percent}% of the demand")
    return IF(served < ADEQUATE_SHARE, sentence(words, verdict=outcome, percent=INT(100 * served)), outcome)


def _return(cells: Cells) -> Expr:
    years = N(cells["finance.lasting_payback_years"])
    shown = in_years(ROUND(years, 1))
    pays = cells["finance.npv"] >= -NEGLIGIBLE * cells["finance.initial_cost"]
    payback = IF(
        cells["finance.debt"] > 0,
        sentence(_("With the inputs as changed, it pays back your own money in {years}"), years=shown),
        sentence(_("With the inputs as changed, it pays back in {years}"), years=shown),
    )
    paying = IF(years >= 1, payback, _("With the inputs as changed, it pays"))
    paying = IF(cells["finance.grants"] > 0, sentence(_("{verdict}, counting its grant"), verdict=paying), paying)
    return IF(pays, paying, _("With the inputs as changed, it does not pay"))


def _best_way(cells: Cells) -> Expr:
    npvs = {way: cells[f"ways.{way}.npv"] for way in cells.study.ways_to_pay}
    most, said = MAX(*npvs.values()), lift("")
    for way, npv in reversed(npvs.items()):
        said = IF(npv >= most, _("With the inputs as changed, {way} is best").format(way=named(way)), said)
    return IF(most >= 0, said, _("With the inputs as changed, it does not pay, however it is paid for"))


def _cost(cells: Cells, facts: Facts) -> Expr:
    unit_cost = cells["finance.cost_per_m3_real" if facts.study.has_pump else "finance.lcoe_real"]
    made = sentence(
        _("With the inputs as changed, it makes {kwh} kWh a year"), kwh=ROUND(cells["energy.year.array_kwh"], 0)
    )
    if not facts.is_costed:
        return made
    costs = sentence(
        _("With the inputs as changed, each {unit} costs {currency} {price}"),
        unit=lift(facts.unit),
        currency=lift(facts.study.finance.currency),
        price=ROUND(unit_cost, 3),
    )
    return IF(ISNUMBER(unit_cost), costs, made)
