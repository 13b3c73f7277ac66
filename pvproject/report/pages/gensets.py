"""The chapter on the gensets: each one's work, and how the installer must set their controller."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext, pgettext

from engine.search import reserve_cost
from engine.study import FUELS_SOLD
from pvproject.phrases import month_names
from pvproject.report.analysis.facts import Facts
from pvproject.report.drawing.pictures import Table
from pvproject.report.pages.cards import Card
from pvproject.sheets.declaring.gensets import genset_name


def applies(facts: Facts) -> bool:
    """Not to a lone genset with no battery to work with, or one that only stands by."""
    study = facts.study
    is_worked_with_battery = study.is_hybrid and facts.has_battery and facts("energy.year.fuel") > 0
    return study.method == "hourly" and facts.has_genset and (study.has_several_gensets or is_worked_with_battery)


def sentences(facts: Facts) -> list[str]:
    return [_work(facts), *_settings(facts), *_reserve(facts)]


def _work(facts: Facts) -> str:
    hours, starts = (facts.say.count(facts(f"hourly.genset_{name}")) for name in ("hours", "starts"))
    if facts.study.has_several_gensets:
        words = _(
            "In the first year the gensets' running hours add up to {hours}, and their starts to {starts}. The "
            "controller must run whichever of them burn least for the load, share it by their ratings, and let like "
            "ones take turns."
        )
    else:
        words = _("In the first year the genset's running hours come to {hours}, and its starts to {starts}.")
    return words.format(hours=hours, starts=starts)


def _settings(facts: Facts) -> list[str]:
    study, say, said = facts.study, facts.say, []
    genset, least_hours = study.genset, study.genset.min_run_hours
    if facts.has_battery:
        rule = {
            "load_following": _(
                "The results rest on load following: start a genset when the battery is down to {lowest}, let it carry "
                "the load alone, and leave the charging to the sun."
            ),
            "cycle_charging": _(
                "The results rest on cycle charging: start a genset when the battery is down to {lowest}, run it at "
                "full power, and stop it at {set_point}."
            ),
            "until_sun": _(
                "The results rest on charging only until the sun takes over: start a genset when the battery is down "
                "to {lowest}, and let it charge as hard as it can, but no higher than the timetable below gives for "
                "the time of day. Stop it once its least running time is over and the battery can carry the load for "
                "an hour, even below that charge."
            ),
        }[genset.dispatch]
        lowest = say.rate(1 - study.battery.max_depth_of_discharge)
        said.append(rule.format(lowest=lowest, set_point=say.rate(genset.set_point)))
    words = ngettext(
        "Once started, it runs for at least {hours} hour.",
        "Once started, it runs for at least {hours} hours.",
        least_hours,
    )
    said.append(words.format(hours=least_hours))
    if genset.min_load:
        words = _("The array is turned down before a genset falls below {share} of its rating.")
        said.append(words.format(share=say.rate(genset.min_load)))
    return said


def _reserve(facts: Facts) -> list[str]:
    genset, say = facts.study.genset, facts.say
    if not (genset.load_reserve or genset.pv_reserve):
        return [_("No reserve is held, so a sudden load or a passing cloud could trip the supply.")]
    held = _(
        "Enough power is always kept ready, in any battery or running genset, for the load to rise by {load} while "
        "cloud takes {sun} of the array's output."
    ).format(load=say.rate(genset.load_reserve), sun=say.rate(genset.pv_reserve))
    cost = facts.remembered(reserve_cost)
    if cost.fuel < 1:
        return [held, _("That reserve takes no extra fuel in the first year.")]
    fuel = say.fuel(cost.fuel, genset.fuel)
    if not facts.is_costed or cost.annual_cost <= 0:
        return [held, _("That reserve takes {fuel} of fuel in the first year.").format(fuel=fuel)]
    words = _("That reserve takes {fuel} of fuel in the first year, and costs {amount} with the servicing.")
    return [held, words.format(fuel=fuel, amount=say.money(cost.annual_cost))]


def cards(facts: Facts) -> list[Card]:
    study, found = facts.study, facts.state.results["gensets"]
    base_fuel = study.genset.fuel if study.has_genset_today else study.base_case.fuel
    cases = [
        ("project", _("Each genset, with the project"), study.genset.fuel),
        ("base", _("Each genset, without the project"), base_fuel),
    ]
    made = [_each(facts, case, title, fuel) for case, title, fuel in cases if case in found]
    return [*made, _timetable(facts)] if "stop_charge" in found else made


def _each(facts: Facts, case: str, title: str, fuel: str) -> Card:
    say = facts.say
    rows = [
        (
            genset_name(line["name"], place),
            say.quantity(line["power_kw"], "kW"),
            say.count(line["hours"]),
            say.count(line["starts"]),
            say.quantity(line["fuel"], FUELS_SOLD[fuel].unit),
            say.years(line["life_years"]) if line["life_years"] else _("to the end"),
        )
        for place, line in enumerate(facts(f"gensets.{case}"))
    ]
    heads = ("", pgettext("in kW", "Capacity"), _("Hours"), _("Starts"), _("Fuel"), _("Lasts"))
    return Card(title, _("In the first year."), [Table(rows, heads)], is_wide=True)


def _timetable(facts: Facts) -> Card:
    by_hour = zip(*facts("gensets.stop_charge"), strict=True)
    rows = [
        (f"{hour:02}:00", *(facts.say.count(100 * each) for each in months)) for hour, months in enumerate(by_hour, 1)
    ]
    note = _(
        "In percent of full charge, for the hour that ends at each time. The times are standard time, with no summer "
        "time. Work it out again if the demand changes."
    )
    title = _("For the installer: the charge at which to stop the genset")
    return Card(title, note, [Table(rows, ("", *month_names()))], is_wide=True)
