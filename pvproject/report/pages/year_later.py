"""The chapter on what the plant made once it was built."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from pvproject.charts.model import Chart, Series
from pvproject.phrases import listed, month_names
from pvproject.report.analysis.facts import Facts
from pvproject.report.drawing.pictures import Table
from pvproject.report.pages.cards import Card
from pvproject.report.prose.verdict import low_months


def applies(facts: Facts) -> bool:
    return facts.study.is_metered and facts("measured.gap") is not None


def _signed(facts: Facts, share: float | None) -> str:
    return "" if share is None else "+" * (share >= 0) + facts.say.percent_finely(share)


def sentences(facts: Facts) -> list[str]:
    say, months, gap = facts.say, round(facts("measured.months")), facts("measured.gap")
    made = ngettext(
        "In year {year} of operation, the plant made {energy} in {count} month.",
        "In year {year} of operation, the plant made {energy} in {count} months.",
        months,
    )
    against = _("That is {share} more than the {energy} expected in a typical year, at its age.")
    if gap < 0:
        against = _("That is {share} less than the {energy} expected in a typical year, at its age.")
    said = [
        made.format(
            count=months, year=facts.study.measured.year, energy=say.energy(facts("measured.metered_total_kwh"))
        ),
        against.format(share=say.percent_finely(abs(gap)), energy=say.energy(facts("measured.expected_total_kwh"))),
        *_worth(facts, "measured.gap_money"),
    ]
    if (own_gap := facts("measured.gap_in_like_weather")) is not None:
        words = _("In the weather that it really had, it made {share} more than expected.")
        if own_gap < 0:
            words = _("In the weather that it really had, it made {share} less than expected.")
        said += [
            words.format(share=say.percent_finely(abs(own_gap))),
            *_worth(facts, "measured.gap_money_in_like_weather"),
        ]
    return [*said, _chance(facts), *low_months(facts)]


def _worth(facts: Facts, key: str) -> list[str]:
    if not facts.has_return:
        return []
    return [_("The difference is worth {amount}.").format(amount=facts.say.money(abs(facts(key))))]


def _chance(facts: Facts) -> str:
    beyond = facts("measured.beyond_chance")
    if beyond is None:
        words = _("Chance can explain that: nine sound plants in ten come within {range} of such an estimate.")
    elif beyond < 0:
        words = _(
            "That is more than the {range} that chance explains. Check the meter, and look for outages, dirt, shade "
            "and faults."
        )
    else:
        words = _("That is more than the {range} that chance explains. Check the meter, and the size that was built.")
    return words.format(range=facts.say.percent_finely(facts("measured.chance_range")))


def cards(facts: Facts) -> list[Card]:
    measured, names = facts.study.measured, month_names()
    months = [month for month, kwh in enumerate(measured.energy_kwh) if kwh is not None]
    lines = [
        (_("Typical year"), "measured.expected_kwh", "pale"),
        *[(_("In that weather"), "measured.like_weather_kwh", "slate")] * measured.has_weather,
        (_("Metered"), "measured.energy_kwh", "sun"),
    ]
    series = [Series(label, [facts(key)[month] for month in months], colour) for label, key, colour in lines]
    scale, unit = facts.say.whole_energy_unit
    rows = [
        (
            names[month],
            *(facts.say.count(each.values[place] / scale) for each in series),
            _signed(facts, facts("measured.month_gap")[month]),
        )
        for place, month in enumerate(months)
    ]
    return [
        Card(
            _("Metered and expected"), "", [Chart("kWh", [names[month] for month in months], series, side_by_side=True)]
        ),
        Card(
            _("Month by month, in {unit}").format(unit=unit),
            _weather_note(facts),
            [Table(rows, ("", *(each.label for each in series), _("Gap")))],
        ),
    ]


def _weather_note(facts: Facts) -> str:
    measured, names = facts.study.measured, month_names()
    given = [
        f"{name} {facts.say.number(sun)}"
        for name, kwh, sun in zip(names, measured.energy_kwh, measured.ghi_kwh_m2_d, strict=True)
        if kwh is not None and sun is not None
    ]
    return _("Measured sun, in kWh/m² a day: {months}.").format(months=listed(given)) if given else ""
