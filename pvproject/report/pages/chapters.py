"""The report's chapters: a few sentences each, and the charts or tables that support them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import ngettext, pgettext

from pvproject.charts.model import Chart, Series, gains_and_losses
from pvproject.languages.retelling import retold
from pvproject.phrases import capitalised, listed, month_names
from pvproject.programme.tables import Column, ResultTable, Row
from pvproject.report.analysis import later_purchases
from pvproject.report.analysis.facts import Facts
from pvproject.report.analysis.first_year_saving import saving_terms
from pvproject.report.analysis.risk import outcome, swings
from pvproject.report.drawing.pictures import Table
from pvproject.report.pages import gensets, lender, price_map, year_later
from pvproject.report.pages.cards import (
    ROUNDED_ALONE,
    Card,
    bar_chart,
    building_cost,
    supply_by_month,
    supply_by_year,
    year_chart,
)
from pvproject.report.pages.ways import chapter_cards
from pvproject.report.prose import added_loads, findings, ways
from pvproject.report.prose.loans import loan_payments

MOST_ROWS = 8
MOST_YEARS_NAMED = 4
ShownTable = tuple[ResultTable, list[tuple[Row, list[tuple[Column, str]]]]]


@dataclass(frozen=True)
class Chapter:
    """Plain data, from which both the printed page and the Word file are made."""

    key: str  # its name in `engine.study.sections.report.Chapters`, where a study keeps the consultant's text for it
    title: str
    sentences: list[str]
    cards: list[Card]
    lists: Sequence[list[str]] = ()
    tables: Sequence[ShownTable] = ()  # a programme's
    own_text: str = ""  # the consultant's, which follows the sentences


class Planned(NamedTuple):
    """A chapter's key and title, and what gives its sentences and its cards."""

    key: str
    title: str
    sentences: Callable[[Facts], list[str]]
    cards: Callable[[Facts], list[Card]]
    applies: Callable[[Facts], bool] = lambda _facts: True  # it must be quick, since every edit of the Summary asks


def chapters(facts: Facts) -> list[Chapter]:
    """Those that have something to say."""
    facts = facts.as_led
    return [
        Chapter(each.key, each.title, said, each.cards(facts))
        for each in plan()
        if each.applies(facts) and (said := each.sentences(facts))
    ]


def plan() -> list[Planned]:
    return [
        Planned("site", _("Site and demand"), findings.site_and_demand, _site),
        Planned("system", _("System and performance"), findings.performance, _system),
        Planned("gensets", _("Running the gensets"), gensets.sentences, gensets.cards, gensets.applies),
        Planned("costs", _("Costs and funding"), findings.costs_and_funding, _costs),
        Planned("returns", _("Returns"), findings.returns, _returns),
        Planned("ways", _("Ways to pay"), ways.chapter, chapter_cards, lambda facts: bool(facts.lead)),
        Planned("lender", _("For the lender"), lender.sentences, lender.cards, lender.applies),
        Planned("risk", _("Risk"), findings.risk, _risk),
        Planned(
            "price_map", _("Which design, at which prices?"), price_map.sentences, price_map.cards, price_map.applies
        ),
        Planned("emissions", _("Emissions"), findings.emissions, _emissions),
        Planned("year_later", _("A year later"), year_later.sentences, year_later.cards, year_later.applies),
    ]


def _site(facts: Facts) -> list[Card]:
    months = month_names()
    series = [
        Series(_("On level ground"), facts.study.site.ghi_kwh_m2_d, "pale"),
        Series(_("On the array"), facts("energy.monthly.plane_kwh_m2_d"), "sun"),
    ]
    cards = [Card(_("Sunshine"), "", [Chart(_("kWh/m² a day"), months, series, side_by_side=True)])]
    if facts.has_demand:
        key = "energy.monthly.water_needed_m3" if facts.study.has_pump else "energy.monthly.load_kwh"
        chart = Chart(facts.unit, months, [Series("", facts(key), "slate")])
        if facts.study.adds_loads:
            chart = added_loads.demand_by_month(facts)
        cards.append(Card(_("Demand, month by month"), "", [chart]))
    return cards


def _system(facts: Facts) -> list[Card]:
    study, say = facts.study, facts.say
    rows = [
        (
            _("PV array, already owned") if study.owns_array else _("PV array"),
            _("{power}, about {area}").format(
                power=say.quantity(facts("sizes.array_kwp"), "kWp"), area=say.quantity(facts("sizes.array_m2"), "m²", 2)
            ),
        )
    ]
    if study.series.array:
        rows.append((_("Mounting"), _("as in the imported simulation")))
    elif study.more_arrays:
        rows += [(f"– {retold(line['name'])}", _plane(facts, line)) for line in facts("arrays")[:MOST_ROWS]]
    elif study.array.tracking == "fixed":
        rows.append((_("Mounting"), facing(facts, facts("site.slope_deg"), facts("site.azimuth_deg"))))
    else:
        rows.append((_("Mounting"), _("tracks the sun")))
    label, key = _("Array yield, before storage and conversion"), "energy.year.yield_kwh_kwp"
    if study.has_grid and not study.battery_may_import:
        label, key = _("Specific yield, as delivered"), "energy.year.specific_yield_kwh_kwp"
    if facts(key):
        rows.append((label, _("{amount} a year").format(amount=say.quantity(facts(key), "kWh/kWp"))))
    parts = [
        (_("The array's own inverter"), "sizes.array_inverter_kw", "kW", study.is_ac_coupled),
        (
            _("The battery's inverter") if study.is_ac_coupled else _("Inverter"),
            "sizes.inverter_kw",
            "kW",
            study.has_inverter,
        ),
        (_("Battery"), "sizes.battery_kwh", "kWh", facts.has_battery),
        (_genset_label(facts), "sizes.genset_kw", "kW", facts.has_genset),
        (_("Pump"), "sizes.pump_kw", "kW", study.has_pump),
        (_("Tank"), "sizes.tank_m3", "m³", study.has_pump),
    ]
    rows += [(label, say.quantity(facts(key), unit)) for label, key, unit, applies in parts if applies and facts(key)]
    if facts.export_limit_kw is not None:
        rows.append((_("Export limit"), say.quantity(facts.export_limit_kw, "kW")))
    if study.has_pump and facts("water.full_flow_m3_h"):
        flow, head = say.quantity(facts("water.full_flow_m3_h"), "m³/h"), say.quantity(facts("water.full_head_m"), "m")
        rows.append((_("Flow in full sun"), _("{flow} against {head}").format(flow=flow, head=head)))
    for place, part in enumerate(later_purchases.added(facts)):
        rows.append(("" if place else _("Added for year {year}").format(year=study.expansion.year), part))
    cards = [Card(_("The equipment"), "", [Table(rows)])]
    if not (facts.has_demand or study.has_grid):  # nothing is supplied
        return cards
    is_on_the_summary = not (facts.has_bills or facts.has_customers or (facts.replaces_a_supply and facts.has_demand))
    return [*cards, supply_by_year(facts) if is_on_the_summary else supply_by_month(facts)]


def _genset_label(facts: Facts) -> str:
    count = len(facts.study.more_gensets) + 1
    if facts.study.owns_genset:
        return ngettext("Genset, already owned", "Gensets, already owned", count)
    return ngettext("Genset", "Gensets", count)


def _plane(facts: Facts, line: dict[str, float]) -> str:
    return f"{facts.say.quantity(line['power_kwp'], 'kWp')}, {facing(facts, line['slope_deg'], line['azimuth_deg'])}"


def facing(facts: Facts, slope_deg: float, azimuth_deg: float) -> str:
    if not round(slope_deg):
        return _("flat")
    directions = [
        _("north"), _("north-east"), _("east"), _("south-east"), _("south"), _("south-west"), _("west"), _("north-west")
    ]  # fmt: skip
    words = _("{slope}° facing {direction}")
    return words.format(slope=facts.say.count(slope_deg), direction=directions[round(azimuth_deg / 45) % 8])


def _costs(facts: Facts) -> list[Card]:
    if facts.is_under_contract:
        return [building_cost(facts)]
    say, priced = facts.say, facts.state.results["costs"]
    sources = {
        "finance.funding.grants": _("Grant"),
        "finance.debt": _("Loan"),
        "finance.funding.owner_outlay": _("Your own money"),
    }
    funding = [(label, facts.money(key)) for key, label in sources.items() if facts(key)]
    running = [(_("Upkeep, a year"), priced["upkeep"]), (_("Fuel, in the first year"), priced["fuel"])]
    running += later_purchases.payments(facts)
    if facts("finance.debt"):
        running += loan_payments(facts)
    running += _replacements(facts)
    rows = [(label, say.money(amount)) for label, amount in running if amount]
    tables = [Table(funding, (_("At the start"), ""))]
    if rows:
        tables.append(Table(rows, (_("Later"), "")))
    money = _("At today's prices, and the loan in each year's own money.") if facts("finance.debt") else ""
    note = " ".join([money or _("At today's prices."), *later_purchases.with_inflation(facts)])
    return [building_cost(facts), Card(_("What is paid, and when"), note, tables)]


def _replacements(facts: Facts) -> list[tuple[str, float]]:
    """A part that wears with its use need not be replaced at even intervals, so its years are named.

    The cash flow shares a replacement that falls due within a year between the ends of that year and the one before.
    """
    found, say, due = [], facts.say, facts.state.evaluation.replacement_years()
    for row, line, years in zip(facts.study.costs.periodic[:MOST_ROWS], facts("costs.periodic"), due, strict=False):
        if not years:
            continue
        if len(years) == 1:
            [(first, last)] = years
            words = _("{part}, in year {year}") if first == last else _("{part}, spread over years {years}")
        elif len(years) <= MOST_YEARS_NAMED:
            words = _("{part}, each time, in years {years}")
        else:
            words = _("{part}, about every {interval}, from year {year}")
        label = words.format(
            part=retold(row.name) or _("Replacement"),
            year=years[0][0],
            years=listed([str(first) if first == last else f"{first}–{last}" for first, last in years]),
            interval=say.years(line["interval_years"]),
        )
        found.append((label, line["amount"]))
    return found


def _returns(facts: Facts) -> list[Card]:
    if not facts.has_return:
        return [_bill(facts)]
    if facts.is_under_contract:  # its cash flow is among the ways to pay
        return [_bill(facts)] if facts.has_bills and facts.study.uses_tariff else []
    say, is_real = facts.say, facts.study.finance.has_high_inflation
    flows = facts("finance.table.after_tax_real" if is_real else "finance.cash_flows")
    chart = year_chart(facts.study.finance.currency, 0, [gains_and_losses(flows)])
    rates = {
        "finance.irr_after_tax": _("Return on your own money (equity IRR)"),
        "finance.project_irr": _("Return on the whole project, before tax"),
    }
    rows = [(_("Net present value"), facts.money("finance.npv"))]
    rows += [(label, say.percent_finely(facts(key))) for key, label in rates.items() if facts.is_plain(key)]
    if years := facts("finance.lasting_payback_years"):
        rows.append((_("Payback of your own money"), say.years(years)))
        if is_real and (real_years := facts("finance.lasting_payback_years_real")):
            rows.append((_("The same, allowing for inflation"), say.years(real_years)))
    cards = [
        Card(_("Your cash flow, year by year"), _("In today's money.") if is_real else "", [chart]),
        Card(_("The return in figures"), "", [Table(rows)]),
    ]
    return [*cards, _bill(facts), *_saving(facts)] if facts.has_bills and facts.study.uses_tariff else cards


def _saving(facts: Facts) -> list[Card]:
    """Beside the bill, whose total could otherwise pass for the whole saving."""
    rows = [(capitalised(term.label), f"{term.sign} {term.amount}") for term in saving_terms(facts)]
    return [Card(_("What the saving is made of"), "", [Table(rows)])] if rows else []


def _bill(facts: Facts) -> Card:
    year, money = facts("bill.year"), facts.say.money_in_full
    labels = {
        "energy": _("Energy"),
        "demand": _("Demand charges"),
        "fixed": _("Fixed charges"),
        "minimum": _("Top-up to the minimum"),
        "exports": _("Credit for exports"),
        "tax": pgettext("on a bill", "Tax"),
    }
    today, project = ([year[case][name] for name in labels] for case in ("parts_without", "parts_with"))
    lines = [*zip(labels.values(), today, project, strict=True), (_("In all"), sum(today), sum(project))]
    rows = [(label, *map(money, (old, new, old - new))) for label, old, new in lines if round(old) or round(new)]
    heads = ("", facts.today_heading, _("With the project"), _("Saving"))
    return Card(_("A year's electricity bill"), str(ROUNDED_ALONE), [Table(rows, heads)])


def _risk(facts: Facts) -> list[Card]:
    rows = [
        (each.label, f"±{each.spread}", outcome(facts, each.low), outcome(facts, each.high)) for each in swings(facts)
    ]
    title = _("Net present value") if facts.has_return else _("Cost of each kWh")
    table = Table(rows, ("", _("May be off by"), _("Lowest"), _("Highest")))
    title = _("{result}, with one input at a time at the ends of its range").format(result=title)
    return [Card(title, "", [table])] if rows else []


def _emissions(facts: Facts) -> list[Card]:
    if facts("emissions.net_t") <= 0 or not facts("emissions.project_t"):
        return []
    labels = {
        "emissions.base_t": _("Of the supply that it replaces"),
        "emissions.project_t": _("Of the project itself"),
        "emissions.net_t": _("Avoided"),
    }
    rows = [(label, facts(key), facts.tonnes[key]) for key, label in labels.items()]
    chart = bar_chart(rows, colours=("pale", "navy", "green"))
    return [Card(_("Emissions in the first year, as CO₂ equivalent"), "", [chart])]
