"""The Summary's cards: a finding as a heading, over the picture that shows it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from engine.programme import ProgrammeResults
from pvproject.charts.model import Chart, Interval, Marker, Series, gains_and_losses
from pvproject.languages.retelling import retold
from pvproject.phrases import month_names
from pvproject.programme.tables import design_label, size_columns
from pvproject.report.analysis.facts import Facts
from pvproject.report.analysis.flows import flows
from pvproject.report.analysis.risk import movement, outcome, swings
from pvproject.report.analysis.today import Contrast
from pvproject.report.drawing.pictures import Picture, Table
from pvproject.report.prose.overview import Overview
from pvproject.sheets.declaring.key_figures import NET_OF_BATTERY

MOST_BARS = 7
TYPED_FIGURES = 5  # a size that was found has only three
ROUNDED_ALONE = gettext_lazy("Each amount is rounded on its own.")


@dataclass(frozen=True)
class Card:
    title: str
    note: str = ""
    pictures: Sequence[Picture] = ()
    itemises_costs: bool = False  # with the sizes, that gives the unit costs away
    is_wide: bool = False  # it takes the whole width of the page, as a table of many columns must


def summary_cards(facts: Facts, overview: Overview) -> list[Card]:
    cards = [_system(facts)]
    if facts.has_bills:
        cards.append(_bills(facts, overview))
    elif overview.contrasts and not facts.study.has_grid:
        cards.append(_against_the_alternative(facts, overview))
    elif facts.has_customers:
        cards.append(supply_by_year(facts))
    elif facts.has_demand or facts.study.has_grid:
        cards.append(supply_by_month(facts))
    if facts.is_costed and not facts.is_under_contract:
        cards.append(_running_total(facts) if facts.has_return else building_cost(facts))
    if facts.risk:
        cards.append(_risk(facts, overview))
    return cards


def _system(facts: Facts) -> Card:
    if not facts.has_demand:
        title = _("It delivers {energy} a year").format(energy=facts.say.energy(facts("energy.year.delivered_kwh")))
    else:
        words = _("The sun meets {share} of the demand")
        if _grows(facts):
            words = _("At first the sun meets {share} of the demand")
        title = words.format(share=facts.say.percent(facts("energy.year.solar_share")))
    return Card(title, _("The system and its flows of energy, in the first year."), [flows(facts)])


def _grows(facts: Facts) -> bool:
    return facts("years.load_kwh")[-1] > 1.05 * facts("years.load_kwh")[0]


def _bills(facts: Facts, overview: Overview) -> Card:
    before, after = facts("bill.year.without"), facts("bill.year.with")
    if after <= 0:
        title = _("The electricity bill turns into an income")
    elif after < before:
        title = _("The electricity bill falls by {share}").format(share=facts.say.percent(1 - after / before))
    else:
        title = _("The electricity bill does not fall")
    series = [
        Series(facts.today_heading, facts("bill.without"), "pale"),
        Series(_("With the project"), facts("bill.with"), "sun"),
    ]
    chart = Chart(facts.study.finance.currency, month_names(), series, side_by_side=True)
    rows = [(row.label, row.today, row.project) for row in overview.contrasts]
    notes = [_("What exports earn is taken off the bill.")] if facts("bill.year.parts_with.exports") else []
    if facts.is_under_contract:
        notes.append(_("Before what you pay the developer."))
    return Card(title, " ".join(notes), [chart, Table(rows, ("", facts.today_heading, _("With the project")))])


def _against_the_alternative(facts: Facts, overview: Overview) -> Card:
    theirs, ours = facts("finance.base_life_cycle_cost"), facts("finance.life_cycle_cost")
    if 0 < ours < theirs:
        title = _("Over its life it costs {amount} less than {alternative}").format(
            amount=facts.say.percent(1 - ours / theirs), alternative=facts.alternative
        )
    elif ours > theirs:
        title = _("Over its life it costs {amount} more than {alternative}").format(
            amount=facts.say.money(ours - theirs), alternative=facts.alternative
        )
    else:
        title = _("Compared with {alternative}").format(alternative=facts.alternative)
    note = _("The plant's own costs, whoever pays them.") if facts.is_under_contract else ""
    return Card(title, note, [contrast_chart(overview.contrasts, overview.today_heading)])


def contrast_chart(rows: Sequence[Contrast], today_heading: str) -> Chart:
    today = Series(today_heading, [row.today_value for row in rows], "pale", texts=[row.today for row in rows])
    project = Series(_("With it"), [row.project_value for row in rows], "sun", texts=[row.project for row in rows])
    labels = [row.label for row in rows]
    return Chart("", labels, [today, project], side_by_side=True, pivot=0, has_scale_per_label=True)


def bar_chart(rows: Sequence[tuple[str, float, str]], title: str = "", colours: Sequence[str] = ()) -> Chart:
    """Sideways, from each bar's label, its value, and that value in words."""
    values, texts = [value for _label, value, _text in rows], [text for _label, _value, text in rows]
    series = Series("", values, "slate", colours=colours, texts=texts)
    return Chart("", [label for label, _value, _text in rows], [series], pivot=0, title=title)


def _supply(facts: Facts, account: dict[str, list[float]]) -> list[Series]:
    resold = account["resold_kwh"]  # which only passes through the battery
    own = [
        made - sold + again
        for made, sold, again in zip(account["delivered_kwh"], account["exported_kwh"], resold, strict=True)
    ]
    # Where the battery loses more than the sun gives, the rest of that loss was bought, and met no demand.
    bought = [kwh - again + min(sun, 0) for kwh, again, sun in zip(account["imported_kwh"], resold, own, strict=True)]
    sun = Series(_("Sun"), [max(kwh, 0) for kwh in own], "sun")
    if not facts.has_demand:
        sun = Series(
            str(NET_OF_BATTERY) if facts.study.battery_may_import else _("Sun"), account["delivered_kwh"], "sun"
        )
    return [
        sun,
        Series(_("Grid"), bought, "slate"),
        Series(_("Genset"), account["genset_kwh"], "navy"),
        Series(_("Not met"), account["unmet_kwh"], "red"),
    ]


def supply_by_month(facts: Facts) -> Card:
    months, names = facts("energy.monthly"), month_names()
    if facts.study.has_pump:
        short = [max(need - got, 0) for need, got in zip(months["water_needed_m3"], months["water_m3"], strict=True)]
        series = [Series(_("Pumped"), months["water_m3"], "blue"), Series(_("Not met"), short, "red")]
        return Card(_("Water, month by month"), "", [Chart("m³", names, series)])
    title = _("What meets the demand, month by month") if facts.has_demand else _("Energy delivered, month by month")
    return Card(title, "", [Chart("kWh", names, _supply(facts, months))])


def year_chart(unit: str, first_year: int, series: Sequence[Series], marker: Marker | None = None) -> Chart:
    years = range(first_year, first_year + len(series[0].values))
    step = next((each for each in (1, 5, 10) if len(years) - 1 <= 10 * each), 20)
    ticks = {place: str(year) for place, year in enumerate(years) if year % step == 0 or place == 0}
    return Chart(unit, [str(year) for year in years], series, ticks=ticks, marker=marker)


def supply_by_year(facts: Facts) -> Card:
    years, say = facts("years"), facts.say
    first, last = years["load_kwh"][0], years["load_kwh"][-1]
    title = _("What meets the demand, year by year") if facts.has_demand else _("Energy delivered, year by year")
    if _grows(facts):
        title = _("Demand grows from {first} a year to {last}").format(first=say.energy(first), last=say.energy(last))
    return Card(title, "", [year_chart("kWh", 1, _supply(facts, years))])


def _running_total(facts: Facts) -> Card:
    is_real = facts.study.finance.has_high_inflation
    payback = "finance.lasting_payback_years_real" if is_real else "finance.lasting_payback_years"
    totals, years = facts("finance.table.cumulative_real" if is_real else "finance.table.cumulative"), facts(payback)
    marker = None
    if totals[-1] < 0:
        title = _("Your money is never all back")
    elif not years:
        title = _("You are never out of pocket")
    else:
        words = _("Your money is back after {years}") if facts.pays else _("Your money is back only after {years}")
        if facts.state.note(payback):
            words = _("Your money is back for good after {years}")
        title, marker = words.format(years=facts.say.years(years)), Marker(years, _("Paid back"))
    chart = year_chart(facts.study.finance.currency, 0, [gains_and_losses(totals)], marker)
    if is_real:
        title = _("{finding}, allowing for inflation").format(finding=title)
        return Card(title, _("Running total by year in today's money, after any grant, loan and tax."), [chart])
    return Card(title, _("Running total by year, after any grant, loan and tax."), [chart])


def _largest(amounts: list[tuple[str, float]], money: Callable[[float], str]) -> Chart:
    ranked = sorted((each for each in amounts if each[1]), key=lambda each: -abs(each[1]))
    if len(ranked) > MOST_BARS:
        ranked[MOST_BARS - 1 :] = [(_("The rest"), sum(amount for _name, amount in ranked[MOST_BARS - 1 :]))]
    return bar_chart([(name or _("Other"), amount, money(amount)) for name, amount in ranked])


def building_cost(facts: Facts) -> Card:
    rows = zip(facts.study.costs.initial, facts.state.results["costs"]["initial"], strict=True)
    amounts = [(retold(row.name), priced["amount"]) for row, priced in rows]
    for number, array in enumerate([] if facts.study.owns_array else facts.study.more_arrays, 1):
        name = _("{name}, extra cost").format(name=facts(f"arrays.{number}.name"))
        amounts.append((name, array.extra_cost_per_kwp * array.power_kwp))
    amounts.append((_("Contingency"), facts("costs.groups.contingency.amount")))
    title = _("It costs {amount} to build").format(amount=facts.money("costs.initial_total"))
    return Card(title, "", [_largest(amounts, facts.say.money)], itemises_costs=True)


def _risk(facts: Facts, overview: Overview) -> Card:
    assert facts.risk
    trials = facts.risk["monte_carlo"]
    low, middle, high = trials["p90"], trials["median"], trials["p10"]
    subject = _("Net present value") if facts.has_return else _("Cost of each kWh")
    title = _("{result} in 8 trials of 10: {low} to {high}").format(
        result=subject, low=outcome(facts, low), high=outcome(facts, high)
    )
    widest = [
        (f"{each.label} ±{each.spread}", each.high - each.low, movement(facts, each)) for each in swings(facts)[:3]
    ]
    note = _("{count} trials with other prices, costs and sun.").format(count=facts.say.count(trials["draws"]))
    if facts.has_return and not facts.is_under_contract:
        note += " " + _("A loss is a return below {rate}.").format(
            rate=facts.say.rate(facts.study.finance.discount_rate)
        )
    likely = Interval(title, low, middle, high, outcome(facts, middle), is_loss_below_zero=facts.has_return)
    return Card(overview.risk, note, [likely, bar_chart(widest, _("What moves it most"))])


def programme_cards(facts: Facts, results: ProgrammeResults) -> list[Card]:
    totals = results.totals
    costs: dict[str, float] = {}
    counts: dict[str, int] = {}
    if not totals.systems:
        return []
    for site in results.sites:
        if site.outcome:
            label = design_label(site)
            costs[label] = costs.get(label, 0.0) + site.count * site.outcome.initial_cost
            counts[label] = counts.get(label, 0) + site.count
    by_design = [(f"{counts[label]} × {label}", cost) for label, cost in costs.items()]
    by_item = [(retold(item.name), item.amount) for item in results.quantities]
    shared = (_("Shared costs"), totals.shared_cost)
    by_item.append((_("Contingency"), totals.contingency))
    cards = [
        Card(_("The cost to build, by design"), "", [_largest([*by_design, shared], facts.say.money_in_full)]),
        Card(
            _("What the money buys"), "", [_largest([*by_item, shared], facts.say.money_in_full)], itemises_costs=True
        ),
    ]
    return [*cards, _designs(facts, results)] if results.designs else cards


def _designs(facts: Facts, results: ProgrammeResults) -> Card:
    say, columns = facts.say, size_columns(facts.study)
    rows = [
        (
            design.name,
            *(say.quantity(design.hardest.sizes[each.key], each.unit, TYPED_FIGURES) for each in columns),
            say.money_in_full(design.hardest.initial_cost),
        )
        for design in results.designs
    ]
    heads = ("", *(each.label for each in columns), _("Cost of one"))
    return Card(_("The standard designs"), "", [Table(rows, heads)])
