"""The picture of a tariff's week: each season's days, coloured by price."""

from collections import defaultdict

import numpy as np
from django.utils.translation import gettext as _

from engine import Study
from engine.book import Array
from engine.study import months_text
from engine.tariff import Period, Rates, merged
from pvproject.charts.timetable import Shade, Strip, Timetable
from pvproject.languages.retelling import retold
from pvproject.number_format import NumberFormat
from pvproject.phrases import labelled, month_names
from pvproject.sheets.declaring.state import filled
from pvproject.tariff.inputs import days_label

# From the lowest price to the highest. Dark text can be read on all of them.
_RAMP = np.array([(0xBB, 0xD7, 0xF5), (0xBF, 0xE3, 0xC0), (0xFA, 0xE0, 0x8C), (0xF5, 0xB0, 0x6A), (0xEE, 0x84, 0x72)])
_UNPRICED = "#e2e6ec"


def period_name(period: Period, count: int) -> str:
    row = period.tiers[0].row
    if row is not None:
        return retold(period.name) or _("Row {number}").format(number=row + 1)
    return _("Other hours") if count > 1 else _("All hours")


def period_names(study: Study) -> list[str]:
    """Of those that the results list."""
    periods, _renumbered = merged(Rates(study).periods)
    return [period_name(period, len(periods)) for period in periods]


def week(study: Study, numbers: NumberFormat) -> Timetable:
    rates = Rates(study)
    periods, renumbered = merged(rates.periods)
    # A charge on all the hours of its months needs no mark.
    timed = [window for window in rates.windows if (window.any(axis=(1, 2)) & ~window.all(axis=(1, 2))).any()]
    shades, marks = renumbered[rates.period_of_slot], np.zeros(rates.period_of_slot.shape, bool)
    for window in timed:
        marks |= window
    seasons = defaultdict(list)
    for month in range(12):
        seasons[shades[month].tobytes(), marks[month].tobytes()].append(month)
    strips = []
    for months in seasons.values():
        strips += _strips(months_text(months, month_names()) or _("All year"), shades[months[0]], marks[months[0]])
    mark_label = _("Hours of a demand charge by time of use")
    return Timetable("", [], [], shades=_shades(periods, study, numbers), strips=strips, mark_label=mark_label)


def _strips(season: str, shades: Array, marks: Array) -> list[Strip]:
    alike = defaultdict(list)
    for day in range(7):
        alike[shades[day].tobytes(), marks[day].tobytes()].append(day)
    return [
        Strip(season, days_label(days), shades[days[0]].tolist(), marks[days[0]].tolist()) for days in alike.values()
    ]


def _lacks_price(period: Period, study: Study) -> bool:
    keys = (
        "finance.energy_price_per_kwh" if tier.row is None else f"tariff.energy_rates.{tier.row}.price"
        for tier in period.tiers
    )
    return any(map(study.leaves_out, keys))


def _shades(periods: list[Period], study: Study, numbers: NumberFormat) -> list[Shade]:
    priced = [period for period in periods if not _lacks_price(period, study)]
    levels, unit = sorted({period.tiers[0].price for period in priced}), filled("{currency}/kWh", study)
    shades = []
    for period in periods:
        name = period_name(period, len(periods))[:30]
        if period not in priced:
            shades.append(Shade(_("{period}: a price is missing").format(period=name), "?", _UNPRICED))
            continue
        price = period.tiers[0].price
        place = levels.index(price) / max(len(levels) - 1, 1) * (len(_RAMP) - 1)
        colour = "#" + "".join(f"{round(np.interp(place, range(len(_RAMP)), part)):02x}" for part in _RAMP.T)
        prices = _(", then ").join(numbers.amount(tier.price) for tier in period.tiers)
        shades.append(Shade(labelled(name, f"{prices} {unit}"), numbers.rounded(price), colour))
    return shades
