"""What a programme's report says besides its tables: what is assumed, and what the systems would replace."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from engine.programme import Outcome, ProgrammeResults
from engine.study import BURNING
from pvproject.energy.battery import CHEMISTRIES
from pvproject.languages.retelling import retold
from pvproject.phrases import as_count, listed
from pvproject.programme.findings import questions, target
from pvproject.programme.tables import result_tables
from pvproject.report.analysis.facts import Facts
from pvproject.report.analysis.today import Contrast, fuel_row
from pvproject.report.drawing.pictures import Table
from pvproject.report.pages.cards import Card, contrast_chart
from pvproject.report.pages.chapters import Chapter, facing
from pvproject.report.prose.basis import energy_prices, equipment_costs
from pvproject.report.prose.findings import growth_of_use
from pvproject.report.prose.tiles import discounting
from pvproject.resource.demand_blocks import SHAPES

MOST_ROWS = 12
Line = tuple[str, str]


def programme_titles() -> dict[str, str]:
    return {"assumed": _("What is assumed"), "alternative": _("Against the alternative"), "sites": _("The sites")}


def programme_chapters(facts: Facts, results: ProgrammeResults) -> list[Chapter]:
    outcomes = [site.outcome for site in results.sites if site.outcome]
    if not outcomes:
        return [_sites(facts, results)]
    terms = Card(_("Equipment and money"), "", [Table([*_equipment(facts, outcomes), *_money(facts, outcomes)])])
    found = [Chapter("assumed", programme_titles()["assumed"], _assumed(facts, outcomes), [*_demand(facts), terms])]
    if said := comparison(facts, results):
        title = _("Emissions") if results.totals.base_life_cycle_cost is None else programme_titles()["alternative"]
        found.append(Chapter("alternative", title, said, _side_by_side(facts, results)))
    return [*found, _sites(facts, results)]


def _sites(facts: Facts, results: ProgrammeResults) -> Chapter:
    said = _("Each site is simulated hour by hour on the built-in climate of its own place, which is an estimate.")
    if results.has_looked_up_climates:
        said = _("Each site is simulated hour by hour on the climate of its own place, whose source the table gives.")
    left_out = [
        _("{site} is left out. {reason}").format(site=each.site.name, reason=each.reason)
        for each in questions(facts.study, results, facts.state.numbers)
    ]
    tables = [(table, table.shown(facts.state.numbers)) for table in result_tables(facts.study, results)]
    return Chapter("sites", programme_titles()["sites"], [said], [], lists=[left_out] * bool(left_out), tables=tables)


def _span(low: str, high: str) -> str:
    return low if low == high else _("{low} to {high}").format(low=low, high=high)


def _assumed(facts: Facts, outcomes: list[Outcome]) -> list[str]:
    study, say, demands = facts.study, facts.say, [outcome.demand for outcome in outcomes]
    if not max(demands):
        return [_("No demand is modelled: every site delivers all of its energy to the grid.")]
    daily = _span(say.number(min(demands)), say.number(max(demands)))
    words = _(
        "Each system serves {demand} {unit} a day. Every site has the same pattern of use, scaled to its own demand."
    )
    said = [words.format(demand=daily, unit=facts.unit)]
    if study.has_loads and study.demand.source == "shape":
        said.append(_("That pattern is a typical day, “{shape}”.").format(shape=SHAPES[study.demand.shape]))
    if study.has_loads and study.demand.source in ("bills", "series"):
        said.append(_("That pattern comes from one site's bills or load series."))
    said += growth_of_use(facts)
    if not study.has_grid:
        years = say.years(min(study.optimiser.horizon_years, study.finance.life_years))
        said.append(
            _("For its first {years}, a system is to meet {target}.").format(
                years=years, target=target(study, say.numbers)
            )
        )
    return said


def _demand(facts: Facts) -> list[Card]:
    """The study's own list, which each site scales."""
    study, exact = facts.study, facts.say.numbers.exact
    rows: list[tuple[str, ...]]
    if study.has_pump:
        heads = ("", _("How many"), _("Each, a day"))
        rows = [(retold(row.name), exact(row.quantity), f"{exact(row.litres_per_day)} L") for row in study.water_uses]
        rows += [
            (retold(row.name) or _("Crop"), f"{exact(row.area_ha)} ha", _("as the crop needs")) for row in study.crops
        ]
    elif study.has_customers:
        heads = ("", _("Customers"), _("Each, a day"))
        rows = [(retold(row.name), exact(row.count), f"{exact(row.daily_kwh)} kWh") for row in study.customers]
    elif study.has_loads and study.demand.source == "appliances":
        heads = ("", _("Power"), _("In use"))
        rows = [
            (
                retold(row.name),
                f"{exact(row.quantity)} × {exact(row.power_w)} W",
                _use(facts, row.hours_per_day, row.days_per_week),
            )
            for row in study.loads
        ]
    else:
        return []
    more = max(len(rows) - MOST_ROWS, 0)
    note = (
        ngettext("{count} more is not shown.", "{count} more are not shown.", more).format(count=more) if more else ""
    )
    return [Card(_("The pattern of use, before it is scaled"), note, [Table(rows[:MOST_ROWS], heads)])] if rows else []


def _use(facts: Facts, hours: float, days: float) -> str:
    exact = facts.say.numbers.exact
    daily = _("{hours} h a day").format(hours=exact(hours))
    words = ngettext("{hours}, {days} day a week", "{hours}, {days} days a week", as_count(days))
    return daily if days == 7 else words.format(hours=daily, days=exact(days))


def _mounting(facts: Facts, outcomes: list[Outcome]) -> str:
    study, slopes = facts.study, [outcome.slope_deg for outcome in outcomes]
    if study.more_arrays:
        return _("{count} arrays at each site").format(count=len(study.more_arrays) + 1)
    if study.array.tracking != "fixed":
        return _("tracks the sun")
    to_the_equator = 180 if study.site.latitude_deg >= 0 else 0
    if facts("site.azimuth_deg") % 360 != to_the_equator and study.array.slope_deg is not None:
        return facing(facts, study.array.slope_deg, facts("site.azimuth_deg"))
    tilt = _span(f"{facts.say.count(min(slopes))}°", f"{facts.say.count(max(slopes))}°")
    if facts("site.azimuth_deg") % 360 != to_the_equator:
        return _("{slope}, at an azimuth of {azimuth}°").format(
            slope=tilt, azimuth=facts.say.count(facts("site.azimuth_deg"))
        )
    return _("{slope}, facing the equator").format(slope=tilt)


def _equipment(facts: Facts, outcomes: list[Outcome]) -> list[Line]:
    study, say = facts.study, facts.say
    losses = _("{losses}, and {ageing} a year with age").format(
        losses=say.rate(study.array.array_losses), ageing=say.rate(study.array.degradation)
    )
    lines = [(_("Tilt"), _mounting(facts, outcomes)), (_("Array losses"), losses)]
    if any(outcome.sizes["battery_kwh"] for outcome in outcomes):
        chemistry, usable = CHEMISTRIES[study.battery.chemistry], say.rate(study.battery.max_depth_of_discharge)
        lines.append((_("Battery"), _("{chemistry}, {share} usable").format(chemistry=chemistry, share=usable)))
    if study.has_pump:
        lines.append((_("Head before friction"), say.quantity(facts("demand.head_m"), "m")))
    return lines


def _money(facts: Facts, outcomes: list[Outcome]) -> list[Line]:
    study, say, finance, lines = facts.study, facts.say, facts.study.finance, []
    for index, row in enumerate(study.costs.periodic[:MOST_ROWS]):
        if years := [each for outcome in outcomes if (each := outcome.intervals_years[index])]:
            every = _span(say.number(round(min(years), 1)), say.number(round(max(years), 1)))
            words = ngettext("every {years} year", "every {years} years", as_count(round(max(years), 1)))
            lines.append((retold(row.name) or _("Replacement"), words.format(years=every)))
    return [
        *lines,
        (_("Contingency"), say.rate(study.costs.contingency)),
        (_("Life and discount rate"), discounting(facts)),
        (
            _("Inflation"),
            _("{inflation}; energy {escalation}").format(
                inflation=say.rate(finance.inflation), escalation=say.rate(finance.energy_escalation)
            ),
        ),
    ]


def comparison(facts: Facts, results: ProgrammeResults) -> list[str]:
    """With the base case, and in emissions. Empty if the systems replace nothing."""
    say, totals, said = facts.say, results.totals, []
    if totals.systems and totals.base_life_cycle_cost is not None and totals.life_cycle_cost is not None:
        words = _(
            "Over {years}, the same supply from {alternative} at every site would cost {cost}, against the programme's "
            "{own_cost}."
        )
        cost, own_cost = say.money(totals.base_life_cycle_cost), say.money(totals.life_cycle_cost)
        years = say.years(facts.study.finance.life_years)
        said += [words.format(years=years, alternative=facts.alternative, cost=cost, own_cost=own_cost), *_basis(facts)]
    if totals.avoided_t and totals.avoided_life_t and min(totals.avoided_t, totals.avoided_life_t) > 0:
        words = _("The programme avoids {first_year} of CO₂ equivalent in its first year, and {life} over its life.")
        first_year, life = say.quantity(totals.avoided_t, "t"), say.quantity(totals.avoided_life_t, "t")
        said.append(words.format(first_year=first_year, life=life))
    elif (totals.avoided_life_t or 0) < 0:
        words = _("The programme adds {life} of CO₂ equivalent over its life.")
        said.append(words.format(life=say.quantity(-(totals.avoided_life_t or 0), "t")))
    return said


def _basis(facts: Facts) -> list[str]:
    study, base, phrases = facts.study, facts.study.base_case, energy_prices(facts)
    if study.simulates_base_case:
        words = _("a genset of {power}, or larger in step with the demand, that runs whenever there is any load")
        phrases.append(
            words.format(
                power=facts.say.quantity(
                    facts("sizes.genset_kw" if study.shares_genset else "base_case.power_kw"), "kW"
                )
            )
        )
    elif study.base_case_kind in BURNING:
        phrases.append(_("{fuel} for each kWh").format(fuel=facts.say.fuel(base.fuel_per_kwh, base.fuel)))
    said = [_("That assumes {assumptions}.").format(assumptions=listed(phrases))]
    if costs := equipment_costs(facts):
        said.append(_("Whatever a site's size, it also counts {costs}.").format(costs=listed(costs)))
    return said


def _side_by_side(facts: Facts, results: ProgrammeResults) -> list[Card]:
    say, totals, study = facts.say, results.totals, facts.study
    if totals.base_life_cycle_cost is None or totals.life_cycle_cost is None:
        return []
    rows = [Contrast.of(_("All costs, discounted"), totals.base_life_cycle_cost, totals.life_cycle_cost, say.money)]
    fuel = study.base_engine.fuel
    if totals.base_fuel and (not totals.fuel or study.genset.fuel == fuel):
        rows.append(fuel_row(facts, fuel, totals.base_fuel, totals.fuel))
    return [Card(_("All the sites together"), "", [contrast_chart(rows, _("Without the programme"))])]
