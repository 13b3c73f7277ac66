"""The answer in one sentence, what the project does for its owner, and what that rests on."""

import re

from django.utils.translation import gettext as _

from engine.study import BURNING, STATED
from pvproject.phrases import listed
from pvproject.report import later
from pvproject.report.facts import Facts

# A supply that meets less of the demand than this must say so in the verdict itself.
ADEQUATE_SHARE = 0.95
LARGE_PART = 0.2  # of the net present value


def system(facts: Facts) -> str:
    say, array = facts.say, facts.say.quantity(facts("sizes.array_kwp"), "kWp")
    parts = []
    if facts.has_battery:
        parts.append(_("{} battery").format(_one_of(say.quantity(facts("sizes.battery_kwh"), "kWh"))))
    if facts.has_genset and not facts.study.has_genset_today:
        parts.append(_("{} genset").format(_one_of(say.quantity(facts("sizes.genset_kw"), "kW"))))
    if facts.study.has_pump:
        return _("A solar pump of {}").format(array)
    if parts:
        return _("{} of PV with {}").format(array, listed(parts))
    return _("{} of PV").format(array)


def _one_of(size: str) -> str:
    """Eight, eleven and eighteen begin with a vowel."""
    return (_("an {}") if re.match(r"8|1[18]\D", size) else _("a {}")).format(size)


def is_inadequate(facts: Facts) -> bool:
    return not facts.study.has_grid and facts.has_demand and facts("energy.year.served_share") < ADEQUATE_SHARE


def verdict(facts: Facts) -> str:
    said = f"{system(facts)} {_outcome(facts)}{_proviso(facts)}"
    if is_inadequate(facts):
        return _("{}; it meets only {} of the demand").format(
            said, facts.say.percent(facts("energy.year.served_share"))
        )
    return said


def _outcome(facts: Facts) -> str:
    say = facts.say
    if not facts.is_costed:
        return _("makes {} a year, at a cost still to be entered").format(say.energy(facts("energy.year.array_kwh")))
    if not facts.has_return:
        if facts.unit_cost is None:
            return _("costs {} to build").format(facts.money("costs.initial_total"))
        return _("supplies electricity at {}/kWh").format(say.price(facts.unit_cost))
    if facts.just_meets_target:
        return _("just pays its target return of {}").format(say.rate(facts("viability.target_return")))
    if not facts.pays:
        return _("does not pay at this tariff") if facts.sells else _("does not pay at these prices")
    years = facts("finance.lasting_payback_years")
    if not years:
        return _("pays over its {} years").format(facts.study.finance.life_years)
    time = _("under a year") if years < 1 else say.years(years)
    if facts("finance.debt"):
        return _("pays back your own money in {}").format(time)
    return _("pays back in {}").format(time)


def _proviso(facts: Facts) -> str:
    """A grant is always named, and any other support if the answer turns on it."""
    if not facts.has_return:
        return ""
    grants = [each for each in facts.supports if each.key == "finance.grants"]
    if facts.decisive_supports:
        named = [each.words for each in facts.supports if each in grants or each in facts.decisive_supports]
        return _(", but only with {}").format(listed(named))
    if not grants:
        return ""
    has_helped = facts.pays or facts.just_meets_target
    return (_(", helped by {}") if has_helped else _(", even with {}")).format(grants[0].words)


def explanation(facts: Facts) -> list[str]:
    """The sentences under the verdict."""
    return [*_without_support(facts), *_shortfall(facts), *_benefit(facts), *later.sentences(facts)]


def _without_support(facts: Facts) -> list[str]:
    said = []
    for each in facts.supports if facts.pays else ():
        amount = facts.say.money(each.npv_without)
        if each.key == "finance.grants" and each.npv_without > 0:
            said.append(_("Without the grant it still pays, with a net present value of {}.").format(amount))
        elif each.key == "finance.grants":
            said.append(_("Without the grant it loses {}.").format(facts.say.money(-each.npv_without)))
    return said


def _shortfall(facts: Facts) -> list[str]:
    if not facts.has_return:
        return []
    if facts.pays:
        return remedy(facts) if facts.misses_target else []
    finance, say = facts.study.finance, facts.say
    sentence = _("Over {} it falls {} short of earning {} a year.")
    short = say.money(-facts("finance.npv"))
    return [sentence.format(say.years(finance.life_years), short, say.rate(finance.discount_rate)), *remedy(facts)]


def remedy(facts: Facts) -> list[str]:
    """What would make it pay, where one price decides."""
    study, say = facts.study, facts.say
    if facts.just_meets_target:
        return []
    if facts.sells:
        tariff, grant = facts("viability.by_tariff.offered_tariff"), facts("viability.by_grant.offered_grant")
        ways = [_mean_tariff(facts, tariff)] if tariff else []
        if grant:
            ways.append(_("a grant of {} in all").format(say.money_needed(grant)))
        target = say.rate(facts("viability.target_return"))
        return [_("A return of {} needs {}.").format(target, _(" or ").join(ways))] if ways else []
    price = facts("finance.break_even_price")
    has_one_price = not study.uses_tariff and not study.has_cuts and study.finance.export_price_per_kwh is None
    is_per_unit = study.base_case_kind == ("water_price" if study.has_pump else "energy_price")
    if price and price > 0 and has_one_price and is_per_unit:
        return [_("It would break even at a price of {}/{}.").format(say.price(price), facts.unit)]
    return []


def _benefit(facts: Facts) -> list[str]:
    study, say = facts.study, facts.say
    if study.has_grid:
        return _on_grid(facts)
    if not facts.has_demand:
        return []
    met = say.percent(facts("energy.year.served_share"))
    if study.has_pump:
        water = say.quantity(facts("energy.year.water_m3"), "m³")
        said = [_("It pumps {} a year, {} of the need.").format(water, met)]
    elif facts.has_customers:
        said = [_("It serves {} connections.").format(say.count(facts("village.final_connections")))]
    elif facts.has_genset:
        share = say.percent(facts("energy.year.solar_share"))
        said = [_("The sun meets {} of the demand, and the genset brings that to {}.").format(share, met)]
    else:
        said = [_("The sun meets {} of the demand.").format(met)]
    if facts.replaces_a_supply:
        said.append(_("Savings are measured against {}.").format(facts.alternative))
    return said


def _on_grid(facts: Facts) -> list[str]:
    say = facts.say
    if not facts.has_demand:
        return [_("It delivers {} a year.").format(say.energy(facts("energy.year.delivered_kwh")))]
    said = [_("The sun supplies {} of the site's electricity.").format(say.percent(facts("energy.year.solar_share")))]
    if facts.study.has_cuts:
        before, after = (round(facts(f"power_cuts.{case}.hours_without")) for case in ("today", "project"))
        if after < before:
            said.append(_("Hours without power fall from {} a year to {}.").format(say.count(before), say.count(after)))
        elif facts("power_cuts.fuel_saved") > 0:
            share = say.percent(facts("power_cuts.fuel_saved") / facts("power_cuts.today.fuel"))
            said.append(_("It saves {} of the fuel burnt in power cuts.").format(share))
    if facts.battery_npv is not None and facts.battery_npv > 0:
        said.append(
            _("The battery pays for itself, adding {} of net present value.").format(say.money(facts.battery_npv))
        )
    return said


def rests_on(facts: Facts) -> list[str]:
    """The prices and terms behind the verdict, as phrases."""
    if not facts.is_costed:
        return []
    finance, say = facts.study.finance, facts.say
    phrases = [each.words for each in facts.supports] + prices(facts)
    if facts.study.income_escalation != finance.energy_escalation:
        phrases.append(_trend(facts, _("the tariff"), facts.study.income_escalation))
        if facts.has_genset:
            phrases.append(_trend(facts, _("the fuel price"), finance.energy_escalation))
    elif finance.energy_escalation and prices(facts):
        phrases.append(_trend(facts, _("energy prices"), finance.energy_escalation))
    if facts.has_return and facts("finance.debt"):
        terms = facts.money("finance.debt"), say.rate(finance.debt_rate), say.years(finance.debt_term_years)
        phrases.append(_("a loan of {} at {} over {}").format(*terms))
    if not facts.has_return:
        phrases.append(
            _("a life of {}, discounted at {}").format(say.years(finance.life_years), say.rate(finance.discount_rate))
        )
    return phrases


def costs_spared(facts: Facts) -> list[str]:
    """The alternative's own equipment, where sparing it is a large part of the answer."""
    costs = equipment_costs(facts)
    if not facts.replaces_a_supply or not costs:
        return []
    by_year = enumerate(facts("finance.table.avoided_upkeep"))
    later = sum(amount / (1 + facts.study.finance.discount_rate) ** year for year, amount in by_year)
    worth = facts("finance.avoided_capital") + later
    if worth <= LARGE_PART * abs(facts("finance.npv")):
        return []
    sentence = _("It also counts {}, discounted, that {} would cost besides its energy: {}.")
    return [sentence.format(facts.say.money(worth), facts.alternative, listed(costs))]


def equipment_costs(facts: Facts) -> list[str]:
    """Of the base case, as phrases."""
    study = facts.study
    if study.base_case_kind in (*STATED, "grid_extension"):
        return []
    base, say = study.base_case, facts.say
    life = say.years(base.replacement_years)
    if study.simulates_base_case and base.life_hours is not None:
        life = _("{} running hours").format(say.count(base.life_hours))
    hourly = base.upkeep_per_hour if study.simulates_base_case else 0.0
    costs = [
        (base.initial_cost, _("{} to buy").format(say.money_in_full(base.initial_cost))),
        (base.annual_cost, _("{} a year for upkeep").format(say.money_in_full(base.annual_cost))),
        (hourly, _("{} for each running hour").format(say.price(hourly))),
        (base.replacement_cost, _("{} to replace it every {}").format(say.money_in_full(base.replacement_cost), life)),
    ]
    return [words for amount, words in costs if amount]


def _trend(facts: Facts, subject: str, rate: float) -> str:
    if not rate:
        return _("{} never rising").format(subject)
    words = _("{} rising {} a year") if rate > 0 else _("{} falling {} a year")
    return words.format(subject, facts.say.rate(abs(rate)))


def _mean_tariff(facts: Facts, today: float) -> str:
    say, rise = facts.say, facts.study.income_escalation
    if not rise:
        return _("a mean tariff of {}/kWh").format(say.price(today))
    words = _("a mean tariff of {}/kWh in today's money ({} in year 1)")
    return words.format(say.price(today), say.price(today * (1 + rise)))


def prices(facts: Facts) -> list[str]:
    study, say = facts.study, facts.say
    found = energy_prices(facts) if facts.has_return else []
    if facts.has_genset:
        found.append(facts.fuel_price(study.genset.fuel, study.genset_fuel_price))
    if facts.sells and facts("finance.collection") < 1:
        found.append(_("{} of bills being paid").format(say.rate(facts("finance.collection"))))
    return list(dict.fromkeys(found))


def _tariff(facts: Facts) -> str:
    """The mean is over what is bought, which in power cuts is less than the load."""
    name = facts.study.tariff.name
    words = _("the tariff “{}”").format(name) if name else _("the utility's tariff")
    bought_kwh = sum(period["bought_without_kwh"] for period in facts("bill.periods")) if facts.has_bills else 0.0
    if not bought_kwh:
        return words
    return _("{} ({}/kWh today, all told)").format(words, facts.say.price(facts("bill.year.without") / bought_kwh))


def _exports_on_tariff(facts: Facts) -> list[str]:
    """Where one price is paid for them all."""
    tariff, price, say = facts.study.tariff, facts.study.finance.export_price_per_kwh, facts.say
    has_one_price = not tariff.banks_kwh and all(row.export_price is None for row in tariff.energy_rates)
    if price is None or not has_one_price or not facts("energy.year.exported_kwh"):
        return []
    words = _("exports at a fixed {}/kWh") if tariff.export_escalation == 0 else _("exports at {}/kWh")
    words = words.format(say.price(price))
    if tariff.export_years:
        return [_("{} for {}").format(words, say.years(tariff.export_years))]
    return [words]


def energy_prices(facts: Facts) -> list[str]:
    study, say, base, kind = facts.study, facts.say, facts.study.base_case, facts.study.base_case_kind
    if facts.sells:
        return [_mean_tariff(facts, facts("viability.mean_tariff"))]
    if study.uses_tariff:
        return [_tariff(facts), *_exports_on_tariff(facts)]
    if kind in BURNING:
        return [facts.fuel_price(base.fuel, base.fuel_price)]
    if kind == "water_price":
        return [_("water at {}/m³").format(say.price(base.price_per_m3))]
    if kind == "primary_batteries":
        return [_("disposable batteries at {}/kWh").format(say.price(base.battery_cost_per_kwh))]
    if kind == "grid_extension":
        line = say.quantity(base.distance_km, "km"), say.money(base.line_cost_per_km)
        return [
            _("{} of line at {}/km").format(*line),
            _("electricity at {}/kWh").format(say.price(base.grid_price_per_kwh)),
        ]
    found = [_("electricity at {}/kWh").format(say.price(study.finance.energy_price_per_kwh))]
    if study.has_grid and study.has_loads and study.finance.export_price_per_kwh is not None:
        sold = _("exports at {}/kWh").format(say.price(study.finance.export_price_per_kwh))
        return [*found, sold] if facts.has_demand else [sold]
    return found
