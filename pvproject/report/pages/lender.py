"""The lender's page: the yield and how sure it is, who pays, and how well the cash covers the loans."""

from collections.abc import Callable
from dataclasses import replace

from django.utils.translation import gettext as _

from pvproject.charts.model import Series
from pvproject.languages.retelling import retold
from pvproject.number_format import SPACE
from pvproject.report.analysis.facts import Facts
from pvproject.report.analysis.rounding import MINUS
from pvproject.report.drawing.pictures import Table
from pvproject.report.pages.cards import ROUNDED_ALONE, Card, year_chart
from pvproject.report.prose.loans import borrows, cover, least_cover, pays_less_tax_at_p90, years_of_debt

FIGURES = 4  # as a yield assessment gives them


def applies(facts: Facts) -> bool:
    """Where a lender looks to the project's own cash. A bank that lends to a household or a shop does not."""
    study = facts.study
    return study.is_solar_farm or (
        (study.sells or study.sells_everything or study.finance.is_sculpted) and borrows(facts)
    )


def _energy(facts: Facts, kwh: float) -> str:
    scale, unit = facts.say.whole_energy_unit
    return f"{facts.say.count(kwh / scale)}{SPACE}{unit}"


def sentences(facts: Facts) -> list[str]:
    said = [
        _(
            "Before ageing, PV should deliver {p50} a year (P50), with nine chances in ten of {p90} or more (P90)."
        ).format(p50=facts.say.energy(facts("exceedance.p50_kwh")), p90=facts.say.energy(facts("exceedance.p90_kwh")))
    ]
    if not facts.study.has_grid:
        said.append(
            _("That P90 is cautious: in a dull year, energy that is now surplus would make up some of the gap.")
        )
    return [*said, *least_cover(facts), *_sizing(facts), *_merchant_years(facts)] if borrows(facts) else said


def _sizing(facts: Facts) -> list[str]:
    finance = facts.study.finance
    if not (finance.is_sculpted and finance.debt_ratio):
        return []
    words = _(
        "The loan is sculpted: it is the most that a cover of {cover} on the {case} allows, up to {ratio} of the cost."
    )
    case, ratio = finance.debt_sized_on.upper(), facts.say.rate(finance.debt_ratio)
    said = [words.format(cover=cover(facts, finance.debt_cover), case=case, ratio=ratio)]
    if finance.further_share:
        said.append(_("That is the main loan alone. The other covers given here count all the loans."))
    return said


def _merchant_years(facts: Facts) -> list[str]:
    term = facts.study.tariff.export_years
    if not facts.study.is_solar_farm or term is None or years_of_debt(facts)[-1] <= term:
        return []
    return [_("The debt outlasts the sale, so its last payments rest on a price that nobody has agreed.")]


def cards(facts: Facts) -> list[Card]:
    found = [_plant(facts), _exceedance(facts)] if facts.study.has_grid else [_exceedance(facts)]
    if borrows(facts):
        found += [_sources_and_uses(facts), _returns_and_cover(facts), _schedule(facts)]
    return found


def _plant(facts: Facts) -> Card:
    say = facts.say

    def measured(unit: str) -> Callable[[float], str]:
        return lambda value: say.quantity(value, unit, FIGURES)

    figures = [
        (_("Array (DC)"), "sizes.array_kwp", measured("kWp")),
        (_("Inverters (AC)"), "sizes.inverter_kw", measured("kW")),
        (_("DC/AC ratio"), "performance.dc_ac_ratio", lambda ratio: say.numbers.rounded(ratio, 2)),
        (_("Sun on the modules' front"), "performance.open_plane_kwh_m2", measured("kWh/m²")),
    ]
    if facts.study.battery_may_import:  # the AC figures would count its losses against the array
        figures.append((_("DC yield"), "energy.year.yield_kwh_kwp", measured("kWh/kWp")))
    else:
        figures += [
            (_("AC yield"), "energy.year.specific_yield_kwh_kwp", measured("kWh/kWp")),
            (_("Performance ratio"), "performance.performance_ratio", say.percent_finely),
            (_("Capacity factor (AC)"), "performance.capacity_factor", say.percent_finely),
        ]
    rows = [(label, shown(facts(key))) for label, key, shown in figures if facts(key)]
    if facts.export_limit_kw is not None:
        rows.append((_("Export limit"), measured("kW")(facts.export_limit_kw)))
    note = _("Its output then falls by {rate} a year.").format(rate=say.rate(facts.study.array.degradation))
    return Card(_("The plant, in its first year"), note, [Table(rows)])


def _exceedance(facts: Facts) -> Card:
    labels = {
        "p50_kwh": _("P50"),
        "p90_ten_years_kwh": _("P90, mean of ten years"),
        "p90_kwh": _("P90, one year"),
        "p99_kwh": _("P99, one year"),
    }
    stated = facts.study.risk.uncertainty
    note = _(
        "Standard deviations: {climate} for the long-term sunshine, {model} for the model and {weather} for one year's "
        "weather, or {together} together."
    ).format(
        climate=facts.say.rate(facts("exceedance.climate_uncertainty")),
        model=facts.say.rate(stated.model),
        weather=facts.say.rate(stated.year_to_year),
        together=facts.say.percent_finely(facts("exceedance.one_year_uncertainty")),
    )
    rows = [(label, _energy(facts, facts(f"exceedance.{name}"))) for name, label in labels.items()]
    title = _("Yearly energy from PV, before ageing")
    if facts.study.battery_may_import:
        title = _("Yearly energy from PV less battery losses, before ageing")
    return Card(title, note, [Table(rows)])


def _with_total(facts: Facts, title: str, amounts: list[tuple[str, float]]) -> Table:
    rows = [*amounts, (_("In all"), sum(amount for _label, amount in amounts))]
    return Table([(label, facts.say.money_in_full(amount)) for label, amount in rows if round(amount)], (title, ""))


def _sources_and_uses(facts: Facts) -> Card:
    loans = [(_("Loan"), facts("finance.debt"))]
    if more := facts.study.finance.more_loans:
        names = [_("Main loan"), *(retold(row.name) or _("Further loan") for row in more)]
        loans = list(zip(names, facts("finance.funding.loans"), strict=True))
    sources = [
        *loans,
        (_("Grants"), facts("finance.funding.grants")),
        (_("Equity"), facts("finance.funding.owner_outlay")),
    ]
    uses = [
        (_("Cost to build"), facts("finance.initial_cost")),
        (_("Interest during construction"), facts("finance.construction_interest")),
        (_("Lender's fee"), facts("finance.loan_fee")),
        (_("Funding left over"), facts("finance.funding.left_over")),
    ]
    tables = [_with_total(facts, _("Sources"), sources), _with_total(facts, _("Uses"), uses)]
    share = facts.say.percent_finely(facts("finance.funding.shares.debt"))
    note = _("The debt is {share} of the whole.").format(share=share)
    return Card(_("Sources and uses"), f"{note} {ROUNDED_ALONE}", tables)


def _returns_and_cover(facts: Facts) -> Card:
    rates = {"finance.project_irr": _("Project IRR, before tax"), "finance.irr_after_tax": _("Equity IRR, after tax")}
    if facts.study.finance.construction_months:
        rates["finance.irr_from_building"] = _("The same, paid in as building starts")
    returns = [
        (label, facts.state.note(key) if facts(key) is None else facts.say.percent_finely(facts(key)))
        for key, label in rates.items()
    ]
    covers = [
        (label, *(cover(facts, facts(f"finance.lender.{case}.{name}")) for case in ("p50", "p90")))
        for name, label in {"least_cover": _("Least"), "mean_cover": _("Mean")}.items()
    ]
    years = slice(1, len(years_of_debt(facts)) + 1)
    series = [
        Series(_("Debt service"), facts("finance.table.debt")[years], "navy"),
        Series(_("Cash at P90"), facts("finance.lender.p90.cash")[years], "pale"),
        Series(_("Cash at P50"), facts("finance.lender.p50.cash")[years], "sun"),
    ]
    chart = replace(year_chart(facts.study.finance.currency, 1, series), side_by_side=True)
    return Card(_("Returns and cover"), "", [chart, Table(returns), Table(covers, (_("Cover"), _("P50"), _("P90")))])


def _schedule(facts: Facts) -> Card:
    debt, currency = facts("finance.debt"), facts.study.finance.currency
    scale, unit = 1.0, currency
    for size, words in ((1e3, _("thousand {unit}")), (1e6, _("million {unit}"))):
        if debt >= 1000 * size:
            scale, unit = size, words.format(unit=currency)
    amounts = {
        "table.interest": _("Interest"),
        "table.principal": _("Principal"),
        "lender.exchange_loss": _("Exchange loss"),
        "table.debt": _("Debt service"),
        "table.balance": _("Still owed"),
        "lender.reserve_balance": _("In the reserve"),
        "lender.p50.cash": _("Cash available"),
    }
    columns = {key: facts(f"finance.{key}") for key in amounts if any(facts(f"finance.{key}"))}
    rows = [
        (
            str(year),
            *(facts.say.count(column[year] / scale).replace("-", MINUS) for column in columns.values()),
            *(cover(facts, facts(f"finance.lender.{case}.cover")[year]) for case in ("p50", "p90")),
        )
        for year in years_of_debt(facts)
    ]
    note = _("The cash available is what is left after running costs, any reserve and the project's own tax.")
    if pays_less_tax_at_p90(facts):
        note += " " + _("Where the cover at P90 is the higher, that case still has tax losses to use.")
    heads = (_("Year"), *(amounts[key] for key in columns), _("Cover"), _("Cover at P90"))
    return Card(_("Debt schedule, in {unit}").format(unit=unit), note, [Table(rows, heads)], is_wide=True)
