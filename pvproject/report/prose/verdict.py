"""The answer in one sentence, and what the project does for its owner."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from engine.results import rounded_up
from engine.study import BURNING, FUELS_SOLD
from pvproject.phrases import listed, month_name
from pvproject.report.analysis import later_purchases
from pvproject.report.analysis.facts import Facts
from pvproject.report.prose import added_loads
from pvproject.report.prose import ways as ways_to_pay
from pvproject.report.prose.basis import mean_tariff
from pvproject.report.prose.loans import least_cover
from pvproject.sheets.rendering.missing_prices import still_to_enter

# A supply that meets less of the demand than this, and than its target, must say so in the verdict itself.
ADEQUATE_SHARE = 0.95


def system(facts: Facts) -> str:
    say, array = facts.say, facts.say.quantity(facts("sizes.array_kwp"), "kWp")
    if facts.study.is_solar_farm:
        array = say.quantity(facts("sizes.array_kwp") / 1000, "MWp")
    parts = []
    if facts.has_battery:
        parts.append(_("a battery of {size}").format(size=say.quantity(facts("sizes.battery_kwh"), "kWh")))
    if facts.has_genset and not facts.study.owns_genset:
        words = _("gensets of {size} in all") if facts.study.more_gensets else _("a genset of {size}")
        parts.append(words.format(size=say.quantity(facts("sizes.genset_kw"), "kW")))
    if facts.study.has_pump:
        return _("A solar pump of {power}").format(power=array)
    if facts.study.owns_array:
        if not parts:
            return _("Adding nothing to your {size} of PV").format(size=array)
        return _("Adding {parts} to your {size} of PV").format(size=array, parts=listed(parts))
    if parts:
        return _("{size} of PV with {parts}").format(size=array, parts=listed(parts))
    return _("{size} of PV").format(size=array)


def is_inadequate(facts: Facts) -> bool:
    least = min(ADEQUATE_SHARE, facts.study.optimiser.reliability)
    return not facts.study.has_grid and facts.has_demand and facts("energy.year.served_share") < least


def verdict(facts: Facts) -> str:
    said = _with_proviso(facts, _outcome(facts))
    if is_inadequate(facts):
        return _("{verdict}; it meets only {share} of the demand").format(
            verdict=said, share=facts.say.percent(facts("energy.year.served_share"))
        )
    return said


def _outcome(facts: Facts) -> str:
    say, name = facts.say, system(facts)
    if facts.builds_nothing:
        return _("{system} costs nothing and saves nothing").format(system=name)
    if not facts.is_costed:
        words = _("{system} makes {energy} a year, at a cost still to be entered")
        if facts.study.awaits_load:
            words = _("{system} makes {energy} a year, and whether that pays rests on a demand still to be entered")
        elif not facts.is_priced:
            words = _("{system} makes {energy} a year, and whether that pays rests on a missing price")
        return words.format(system=name, energy=say.energy(facts("energy.year.array_kwh")))
    if not facts.has_return:
        if facts.unit_cost is None:
            return _("{system} costs {amount} to build").format(system=name, amount=facts.money("costs.initial_total"))
        return _("{system} supplies electricity at {price}/kWh").format(system=name, price=say.price(facts.unit_cost))
    if facts.study.has_pump and not facts.has_demand:  # as where the rain is enough for the crops
        return _("{system} cannot pay, since no water is needed").format(system=name)
    if facts.lead:
        return ways_to_pay.outcome(facts, name)
    if facts.just_meets_target:
        words = _("{system} just pays its target return of {rate}")
        return words.format(system=name, rate=say.rate(facts("viability.target_return")))
    if not facts.pays:
        words = _("{system} does not pay at this tariff") if facts.sells else _("{system} does not pay at these prices")
        return words.format(system=name)
    years = facts("finance.lasting_payback_years")
    if not years and facts("costs.initial_total") <= 0:
        return _("{system} pays, since it costs nothing to build").format(system=name)
    if not years:
        life = facts.study.finance.life_years
        words = ngettext("{system} pays over its {years} year", "{system} pays over its {years} years", life)
        return words.format(system=name, years=life)
    time = _("under a year") if years < 1 else say.years(years)
    if facts.study.finance.has_high_inflation and (real_years := facts("finance.lasting_payback_years_real")):
        time = _("{years} ({real} allowing for inflation)").format(years=time, real=say.years(real_years))
    if facts("finance.debt"):
        return _("{system} pays back your own money in {time}").format(system=name, time=time)
    return _("{system} pays back in {time}").format(system=name, time=time)


def _with_proviso(facts: Facts, outcome: str) -> str:
    """A grant is always named, and any other support if the answer turns on it."""
    if not facts.has_return:
        return outcome
    grants = [each for each in facts.supports if each.key == "finance.grants"]
    if facts.decisive_supports:
        named = [each.words for each in facts.supports if each in grants or each in facts.decisive_supports]
        return _("{verdict}, but only with {supports}").format(verdict=outcome, supports=listed(named))
    if not grants:
        return outcome
    has_helped = facts.pays or facts.just_meets_target
    words = _("{verdict}, helped by {grant}") if has_helped else _("{verdict}, even with {grant}")
    return words.format(verdict=outcome, grant=grants[0].words)


def explanation(facts: Facts) -> list[str]:
    """The sentences under the verdict."""
    parts = (
        _missing_prices,
        ways_to_pay.explanation,
        _without_support,
        _shortfall,
        _benefit,
        least_cover,
        _metered,
        added_loads.sentences,
        _rejected_battery,
        later_purchases.sentences,
    )
    return [sentence for part in parts for sentence in part(facts)]


def _metered(facts: Facts) -> list[str]:
    if not facts.study.is_metered or (gap := facts("measured.gap")) is None:
        return []
    weather = []
    if (own_gap := facts("measured.gap_in_like_weather")) is not None:
        gap, weather = own_gap, [_("That allows for the sunshine that was measured.")]
    is_chance = facts("measured.beyond_chance") is None
    if is_chance and gap < 0:
        words = _("Its metered output is {share} below the expected, which chance can explain.")
    elif is_chance:
        words = _("Its metered output is {share} above the expected, which chance can explain.")
    elif gap < 0:
        words = _("Its metered output is {share} below the expected, which is more than chance explains.")
    else:
        words = _("Its metered output is {share} above the expected, which is more than chance explains.")
    return [words.format(share=facts.say.percent(abs(gap))), *weather, *low_months(facts)]


def low_months(facts: Facts) -> list[str]:
    """Those that the total would hide. If all are low, it says as much."""
    low = [month_name(month) for month, is_low in enumerate(facts("measured.is_low_month"), 1) if is_low]
    if not 0 < len(low) < facts("measured.months"):
        return []
    words = _("In {months} it was too low for chance. Look for an outage or a fault then.")
    return [words.format(months=listed(low))]


def _missing_prices(facts: Facts) -> list[str]:
    return [] if facts.is_priced else [still_to_enter(facts.study, facts.state.evaluation.missing_prices.keys)]


def _rejected_battery(facts: Facts) -> list[str]:
    """Where the optimiser could have had one, and chose none."""
    study = facts.study
    if not study.has_battery or facts.has_battery or study.optimiser.last_search.battery_kwh != 0:
        return []
    if facts.state.changed_since_search:
        return [_("When the design was sized, no battery paid for itself, so it has none.")]
    return [_("Batteries were tried, and none pays for itself at these prices, so the design has none.")]


def _without_support(facts: Facts) -> list[str]:
    said = []
    for each in facts.supports if facts.pays else ():
        if each.key == "finance.grants":
            kept = _("Without the grant it still pays, with a net present value of {amount}.")
            words = kept if each.npv_without > 0 else _("Without the grant it loses {amount}.")
            said.append(words.format(amount=facts.say.money(abs(each.npv_without))))
    return said


def _shortfall(facts: Facts) -> list[str]:
    if not facts.has_return:
        return []
    if facts.pays:
        return remedy(facts) if facts.misses_target else []
    if facts.lead:
        return remedy(facts)
    finance, say = facts.study.finance, facts.say
    sentence = _("Over {years} it falls {amount} short of earning {rate} a year.")
    short = say.money(-facts("finance.npv"))
    return [
        sentence.format(years=say.years(finance.life_years), amount=short, rate=say.rate(finance.discount_rate)),
        *remedy(facts),
    ]


def remedy(facts: Facts) -> list[str]:
    """What would make it pay, where one price decides."""
    study, say = facts.study, facts.say
    if facts.just_meets_target:
        return []
    if facts.is_under_contract:
        return ways_to_pay.remedy(facts)
    if facts.sells:
        tariff, grant = facts("viability.by_tariff.offered_tariff"), facts("viability.by_grant.offered_grant")
        ways = [mean_tariff(facts, tariff)] if tariff else []
        if grant:
            ways.append(_("a grant of {amount} in all").format(amount=say.money(rounded_up(grant))))
        target = say.rate(facts("viability.target_return"))
        return (
            [_("A return of {rate} needs {ways}.").format(rate=target, ways=listed(ways, is_choice=True))]
            if ways
            else []
        )
    if study.base_case_kind in BURNING:
        price, unit = facts("finance.break_even_fuel_price"), FUELS_SOLD[study.base_engine.fuel].unit
        sentence = _("It would break even with fuel at {price}/{unit}.")
    else:
        price, unit = _break_even_price(facts), "kWh" if study.solves_import_price else facts.unit
        sentence = _("It would break even at a price of {price}/{unit}.")
        if study.is_solar_farm:
            sentence = _("It would break even at a sale price of {price}/{unit}.")
        elif study.earns_export_price_alone:
            sentence = _("It would break even at an export price of {price}/{unit}.")
    return [sentence.format(price=say.price(rounded_up(price)), unit=unit)] if price and price > 0 else []


def _break_even_price(facts: Facts) -> float | None:
    """Where it stands for one price that the client pays."""
    study = facts.study
    if study.solves_import_price and not study.earns_export_price_alone:
        return facts("finance.break_even_import_price")
    is_per_unit = study.base_case_kind == ("water_price" if study.has_pump else "energy_price")
    return facts("finance.break_even_price") if is_per_unit and study.has_one_price else None


def _benefit(facts: Facts) -> list[str]:
    study, say = facts.study, facts.say
    if study.has_grid:
        return _on_grid(facts)
    if not facts.has_demand:
        return []
    met = say.percent(facts("energy.year.served_share"))
    if study.has_pump:
        water = say.quantity(facts("energy.year.water_m3"), "m³")
        said = [_("It pumps {water} a year, {share} of the need.").format(water=water, share=met)]
    elif facts.has_customers:
        count = round(facts("village.final_connections"))
        words = ngettext("It serves {count} connection in the end.", "It serves {count} connections in the end.", count)
        said = [words.format(count=say.count(count))]
    elif facts.has_genset:
        share = say.percent(facts("energy.year.solar_share"))
        words = _("The sun meets {share} of the demand, and the genset brings that to {met}.")
        if study.more_gensets:
            words = _("The sun meets {share} of the demand, and the gensets bring that to {met}.")
        said = [words.format(share=share, met=met)]
    else:
        said = [_("The sun meets {share} of the demand.").format(share=met)]
    if facts.replaces_a_supply:
        said.append(_("Savings are measured against {alternative}.").format(alternative=facts.alternative))
    return said


def _on_grid(facts: Facts) -> list[str]:
    say = facts.say
    if facts.study.is_solar_farm:
        sentence = _(
            "It is expected to sell {energy} in its first year, with nine chances in ten of {cautious} or more."
        )
        return [
            sentence.format(
                energy=say.energy(facts("exceedance.p50_kwh")), cautious=say.energy(facts("exceedance.p90_kwh"))
            )
        ]
    if not facts.has_demand:
        return [_("It delivers {energy} a year.").format(energy=say.energy(facts("energy.year.delivered_kwh")))]
    said = [
        _("The sun supplies {share} of the site's electricity.").format(
            share=say.percent(facts("energy.year.solar_share"))
        )
    ]
    if facts.study.owns_array and not facts.builds_nothing:
        before, after = (say.percent(facts(f"energy.{case}.solar_share")) for case in ("today", "year"))
        sentence = _(
            "The sun supplies {before} of the site's electricity without the project, and {after} with it. Costs and "
            "savings are those of the addition alone."
        )
        said = [sentence.format(before=before, after=after)]
    if facts.study.has_cuts:
        before, after = (round(facts(f"power_cuts.{case}.hours_without")) for case in ("today", "project"))
        if after < before:
            said.append(
                _("Hours without power fall from {before} a year to {after}.").format(
                    before=say.count(before), after=say.count(after)
                )
            )
        elif facts("power_cuts.fuel_saved") > 0:
            share = say.percent(facts("power_cuts.fuel_saved") / facts("power_cuts.today.fuel"))
            said.append(_("It saves {share} of the fuel burnt in power cuts.").format(share=share))
    if facts.battery_npv is not None and facts.battery_npv > 0:
        said.append(
            _("The battery pays for itself, adding {amount} of net present value to the same array.").format(
                amount=say.money(facts.battery_npv)
            )
        )
    return said
