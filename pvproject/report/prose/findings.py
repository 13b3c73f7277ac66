"""The report's findings: a few sentences for each chapter."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from engine.search import YEARS, served_range
from pvproject.languages.retelling import retold
from pvproject.number_format import significant
from pvproject.phrases import as_count, capitalised, listed, month_name
from pvproject.report.analysis.facts import Facts
from pvproject.report.analysis.risk import outcome
from pvproject.report.analysis.today import unbilled_kwh
from pvproject.report.prose import added_loads, verdict, ways
from pvproject.report.prose.loans import about_borrowing
from pvproject.resource.crop_blocks import CROPS

LARGE_SALVAGE = 0.25  # of the last year's cash flow


def site_and_demand(facts: Facts) -> list[str]:
    say, sun = facts.say, facts.study.site.ghi_kwh_m2_d
    dullest = min(range(12), key=lambda month: sun[month])
    sentence = _("The site gets {mean} of sun a day on level ground, and {least} in {month}, its dullest month.")
    mean = say.quantity(facts("site.mean_ghi_kwh_m2_d"), "kWh/m²", 2)
    return [
        sentence.format(mean=mean, least=say.number(sun[dullest], 2), month=month_name(dullest + 1)),
        *_demand(facts),
        *_closed(facts),
    ]


def _demand(facts: Facts) -> list[str]:
    study, say = facts.study, facts.say
    if study.is_solar_farm:
        return [_("The plant has no load: it sells all that it delivers.")]
    if not facts.has_demand:
        return [_("No demand is modelled, so all the energy is valued alike.")] if study.has_grid else []
    if study.has_pump:
        need = say.quantity(facts("energy.year.water_needed_m3"), "m³")
        peak = say.quantity(max(facts("demand.monthly.water_m3_d")), "m³")
        sentence = _(
            "The need is {need} of water a year, and {peak} a day in the busiest month, against a head of {head}."
        )
        return [
            sentence.format(need=need, peak=peak, head=say.quantity(facts("demand.dynamic_head_m"), "m")),
            *_crops(facts),
        ]
    said = [_("The demand is {energy} in the first year.").format(energy=say.energy(facts("energy.year.load_kwh")))]
    if facts.has_customers:
        first, last = round(facts("sizes.connections")), facts("village.final_connections")
        words = ngettext(
            "The system has {first} connection then, and {last} by the last year.",
            "The system has {first} connections then, and {last} by the last year.",
            first,
        )
        said.append(words.format(first=say.count(first), last=say.count(last)))
    if facts.has_customers and facts.sells:
        said.append(_("In year 1 they pay, for each kWh: {tariffs}.").format(tariffs=_tariffs_charged(facts)))
    said += added_loads.sentences(facts) + growth_of_use(facts)
    if study.has_cuts:
        said.append(_("The grid is down for {hours} a year.").format(hours=say.hours(facts("power_cuts.hours"))))
    if unbilled := unbilled_kwh(facts):
        sentence = _(
            "The bills show only {billed}, since the meter stands still in a cut. We estimate that the site needs the "
            "other {unbilled} in those hours, and would buy it if the cuts ended."
        )
        said.append(
            sentence.format(billed=say.energy(facts("energy.year.load_kwh") - unbilled), unbilled=say.energy(unbilled))
        )
    return said


def growth_of_use(facts: Facts) -> list[str]:
    growth = facts.study.demand.growth
    if not growth:
        return []
    sentence = (
        _("Use is taken to grow by {rate} a year.") if growth > 0 else _("Use is taken to fall by {rate} a year.")
    )
    return [sentence.format(rate=facts.say.rate(abs(growth)))]


def _closed(facts: Facts) -> list[str]:
    months = [month_name(number) for number, used in enumerate(facts.study.site.month_used, 1) if not used]
    return (
        [_("Nothing is counted in {months}, when the system is not in use.").format(months=listed(months))]
        if months
        else []
    )


def _tariffs_charged(facts: Facts) -> str:
    risen = 1 + facts.study.income_escalation
    rows = [row for row in facts.study.customers if row.count]
    return listed([f"{retold(row.name)} {facts.say.price(row.tariff_per_kwh * risen)}".strip() for row in rows])


def _crops(facts: Facts) -> list[str]:
    plantings = [
        _("{crop} ({area}, from {month})").format(
            area=facts.say.quantity(crop.area_ha, "ha"), crop=CROPS[crop.kind], month=month_name(crop.planting_month)
        )
        for crop in facts.study.crops
        if crop.area_ha
    ]
    return [_("The crops are {crops}.").format(crops=listed(plantings))] if plantings else []


def performance(facts: Facts) -> list[str]:
    study, say = facts.study, facts.say
    said = [
        _("The array makes about {energy} in its first year.").format(energy=say.energy(facts("energy.year.array_kwh")))
    ]
    if study.has_grid and not facts.has_demand:
        said.append(
            _("Of that, {energy} reaches the meter.").format(energy=say.energy(facts("energy.year.delivered_kwh")))
        )
    elif study.has_grid:
        share, exported = say.percent(facts("energy.year.solar_share")), say.energy(facts("energy.year.exported_kwh"))
        words = _("It covers {share} of the site's demand, and sends {exported} to the grid.")
        if facts("energy.year.exported_kwh") < 1:
            words = _("It covers {share} of the site's demand, and nothing goes to the grid.")
        said.append(words.format(share=share, exported=exported))
    elif facts.has_demand:
        said.append(
            _("The system meets {share} of that year's demand.").format(
                share=say.percent(facts("energy.year.served_share"))
            )
        )
        said += _reliability(facts)
    if facts.has_genset and facts("energy.year.fuel"):
        words = _("The genset burns {fuel} in the first year.")
        if study.more_gensets:
            words = _("The gensets burn {fuel} in the first year.")
        said.append(words.format(fuel=say.fuel(facts("energy.year.fuel"), study.genset.fuel)))
    elif facts.has_genset:
        said.append(_("The genset is not needed in the first year."))
    if facts.has_customers and facts.has_genset and facts("village.solar_share") is not None:
        share, fuel = say.percent(facts("village.solar_share")), say.fuel(facts("village.mean_fuel"), study.genset.fuel)
        said.append(
            _(
                "Over the project's life the sun meets {share} of the demand, and the genset burns {fuel} a year."
            ).format(share=share, fuel=fuel)
        )
    return said + _through_cuts(facts)


def _reliability(facts: Facts) -> list[str]:
    if facts.study.method != "hourly":
        return []
    say, days = facts.say, round(facts("hourly.days_without"))
    if days:
        said = [_("The supply falls short on {days} of the 365 days of a typical year.").format(days=days)]
    else:
        said = [_("The supply never fails in a typical first year.")]
    if worst := facts.worst_later_year:
        words = _("In year {year}, its worst, it falls short on {days} days.")  # always more than ten
        said.append(words.format(year=worst[0], days=worst[1]))
    low, median, high = map(say.percent, facts.remembered(served_range))
    if low != high:
        words = _(
            "In {years} years of simulated weather it meets from {low} to {high} of the demand, and {median} in the "
            "median year."
        )
        said.append(words.format(years=YEARS, low=low, median=median, high=high))
    return said


def _through_cuts(facts: Facts) -> list[str]:
    if not facts.study.has_cuts:
        return []
    today, project = (facts.say.count(facts(f"power_cuts.{case}.hours_without")) for case in ("today", "project"))
    words = ngettext(
        "The critical load goes short for {today} hour a year without the project, and for {project} with it.",
        "The critical load goes short for {today} hours a year without the project, and for {project} with it.",
        round(facts("power_cuts.today.hours_without")),
    )
    if not any(facts(f"power_cuts.{case}.hours_without") for case in ("today", "project")):
        words = _("The critical load has power through every cut, with the project or without it.")
    said = [words.format(today=today, project=project)]
    if facts("power_cuts.battery_hours"):
        lasts = facts.say.number(facts("power_cuts.battery_hours"), 2)
        said.append(
            ngettext(
                "A full battery alone carries it for {hours} hour.",
                "A full battery alone carries it for {hours} hours.",
                as_count(significant(facts("power_cuts.battery_hours"), 2)),
            ).format(hours=lasts)
        )
    return said


def costs_and_funding(facts: Facts) -> list[str]:
    if not facts.is_costed:
        return []
    initial, annual = facts.money("costs.initial_total"), facts.money("costs.annual_total")
    words = _("The project costs {initial} to build, and {annual} a year to run at first.")
    if not facts("costs.annual_total"):
        words = _("The project costs {initial} to build. No yearly running cost is counted.")
    said = [words.format(initial=initial, annual=annual), *about_borrowing(facts)]
    if facts.is_under_contract:
        return said + ways.who_pays(facts)
    if facts("finance.avoided_capital"):
        sentence = _("You are spared the {amount} that the alternative would cost at the start.")
        said.append(sentence.format(amount=facts.money("finance.avoided_capital")))
    if facts.study.owns_array:
        said.append(_("That leaves out the array, which the site has already."))
    elif facts.unit_cost is not None:
        sentence = _("With running costs and replacements, each {unit} costs {price} in today's money.")
        said.append(sentence.format(unit=facts.unit, price=facts.say.price(facts.unit_cost)))
    if facts.study.backs_up_today:
        said.append(_("That leaves out the genset, which the site has already."))
    if facts.has_customers and facts("village.cost_per_connection") is not None:
        investment = facts.money("village.cost_per_connection")
        monthly = facts.say.price(facts("village.monthly_cost_per_connection"))
        said.append(
            _("Each connection takes {investment} of investment, and costs {monthly} a month in all.").format(
                investment=investment, monthly=monthly
            )
        )
    if not facts.has_return:
        said.append(_("There is no electricity today and none is sold, so no return is claimed."))
    return said


def returns(facts: Facts) -> list[str]:
    if not facts.has_return:
        return _bill(facts)
    finance, say = facts.study.finance, facts.say
    sentence = _(
        "Over {years} the net present value is {npv}: that is what the project gains or loses, in today's terms, "
        "against earning {rate} a year on the same money."
    )
    said = [
        sentence.format(
            years=say.years(finance.life_years), npv=say.money(facts.npv), rate=say.rate(finance.discount_rate)
        )
    ]
    return [*said, *_salvage(facts), *verdict.remedy(facts), *_bill(facts)]


def _salvage(facts: Facts) -> list[str]:
    """Where it would stand out in the chart of the cash flow."""
    finance, salvage = facts.study.finance, facts("finance.table.net_salvage")[-1]
    if facts.is_under_contract or salvage <= LARGE_SALVAGE * abs(facts("finance.cash_flows")[-1]):
        return []
    sentence = _(
        "The last year includes {salvage} of salvage, at that year's prices. It is not cash, but the worth of the life "
        "that the project leaves in the equipment: {worth} in today's terms, before tax."
    )
    worth = salvage / (1 + finance.discount_rate) ** finance.life_years
    return [sentence.format(salvage=facts.say.money(salvage), worth=facts.say.money(worth))]


def _bill(facts: Facts) -> list[str]:
    if not facts.has_bills:
        return []
    year = facts("bill.year")
    sentence = _("At today's prices the yearly electricity bill goes from {before} to {after}.")
    said = [sentence.format(before=facts.money("bill.year.without"), after=facts.money("bill.year.with"))]
    on_demand = year["parts_without"]["demand"] - year["parts_with"]["demand"]
    if 0 < 0.1 * year["saving"] < on_demand <= year["saving"]:
        share = facts.say.percent(on_demand / year["saving"])
        said.append(
            _("Lower demand charges make {share} of that saving, and are its least certain part.").format(share=share)
        )
    difference = facts.state.results["bill"].get("real", {}).get("year_difference")
    if difference is not None:
        gap = facts.say.rate(round(abs(difference), 3))
        said.append(_("Without the project, our bills differ from the real ones by {gap} in all.").format(gap=gap))
    return said


def risk(facts: Facts) -> list[str]:
    if not facts.risk:
        return []
    trials = facts.risk["monte_carlo"]
    sentence = _("We ran the project {count} times, each with its uncertain inputs drawn at random from their ranges.")
    said = [sentence.format(count=facts.say.count(trials["draws"]))]
    if not facts.has_return:
        said.append(_("In 9 trials of 10 each kWh cost less than {cost}.").format(cost=outcome(facts, trials["p10"])))
    else:
        words = _("In 9 trials of 10 the net present value was above {npv}.")
        losses = _("{share} of the trials ended in a loss.").format(share=facts.say.percent(trials["chance_of_loss"]))
        said += [words.format(npv=outcome(facts, trials["p90"])), capitalised(losses)]
    return [*said, _("Risks that are not in the table are not counted.")]


def emissions(facts: Facts) -> list[str]:
    say, life_t = facts.say, facts("emissions.net_life_t")
    if not life_t:
        return []
    if life_t < 0:
        said = [_("The project adds {life} of CO₂ equivalent over its life.").format(life=say.quantity(-life_t, "t"))]
        if facts.study.owns_array:
            said.append(_("A battery makes no energy and loses some. The grid is taken to emit alike in every hour."))
        if not facts.study.has_base_case:
            said.append(_("No credit is taken for any kerosene, candles or small gensets that it replaces."))
        return said
    words = _("The project avoids {first_year} of CO₂ equivalent in its first year, and {life} over its life.")
    return [words.format(first_year=facts.tonnes["emissions.net_t"], life=say.quantity(life_t, "t"))]
