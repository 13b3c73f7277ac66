"""A simulated year, as charts and as a CSV file."""

import csv
import io
from datetime import datetime, timedelta
from itertools import groupby

import numpy as np
from babel.dates import format_date
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from engine import Study, evaluate
from engine.months import MONTH_OF_DAY
from engine.results import WEEK_HOURS, Hours
from pvproject.charts.model import Chart, Series
from pvproject.charts.svg import WIDTH, box, text
from pvproject.languages.catalogues import language
from pvproject.number_format import NumberFormat
from pvproject.phrases import month_names

YEAR_START = datetime(2018, 1, 1)  # a year that starts on a Monday and has no leap day
_SHADES = ("#c2412d", "#ee9b5f", "#f6d98c", "#bcd7ea", "#6ea3d6", "#1d4f9c")


def day_name(day: int, pattern: str = "d MMM") -> str:
    return format_date(YEAR_START + timedelta(days=day), pattern, language())


def _store_name(study: Study) -> str:
    if study.irrigates:
        return _("From the soil or tank")
    return _("From the tank") if study.has_pump else _("Battery")


def week_chart(study: Study, year: Hours, week: int) -> Chart:
    hours = slice(WEEK_HOURS * week, WEEK_HOURS * (week + 1))
    stacked = [
        (_("Direct"), year.from_array_kw, "sun"),
        (_store_name(study), year.from_store_kw, "blue"),
        (_("Genset"), year.from_genset_kw, "slate"),
        (_("Grid"), year.from_grid_kw, "pale"),
        (_("Not met"), year.unmet_kw, "red"),
    ]
    series = [
        Series(label, values[hours].tolist(), colour) for label, values, colour in stacked if values[hours].max() > 1e-9
    ]
    series.append(Series(_("Array"), year.account.array_kwh[hours].tolist(), "navy", is_line=True))
    labels = [f"{day_name(7 * week + hour // 24)} {hour % 24}:00" for hour in range(WEEK_HOURS)]
    ticks = {24 * day + 12: day_name(7 * week + day, "EEEEEE d MMM") for day in range(7)}  # short, so that French fits
    return Chart("kW", labels, series, ticks=ticks)


def store_title(study: Study) -> str:
    if not study.has_pump:
        return _("Charge of the battery, by day and hour")
    if not (study.irrigates and study.irrigation.soil_days):
        return _("Water in the tank, by day and hour")
    if study.may_have_tank:
        return _("Water in the tank and the soil, by day and hour")
    return _("Water held by the soil, by day and hour")


def charge_map(study: Study, year: Hours, numbers: NumberFormat) -> SafeString:
    """Days across and hours down, from empty (red) to full (dark blue)."""
    left, top, tall = 40, 6, 5
    wide, charge = (WIDTH - left - 10) / 365, year.state_of_charge.reshape(365, 24)
    shades = np.ceil(np.round(year.fill, 6) * (len(_SHADES) - 1)).astype(int).reshape(365, 24)
    paths = dict.fromkeys(_SHADES, "")
    for hour in range(24):
        day = 0
        for shade, run in groupby(shades[:, hour].tolist()):
            length = len(list(run))
            paths[_SHADES[shade]] += f"M{day} {hour}.5h{length}"
            day += length
    drawn = "".join(f'<path stroke="{shade}" d="{path}"/>' for shade, path in paths.items())
    parts = [
        f'<g transform="translate({left} {top}) scale({wide:.4f} {tall})" shape-rendering="crispEdges">{drawn}</g>'
    ]
    for day, (low, high) in enumerate(zip(charge.min(axis=1), charge.max(axis=1), strict=True)):
        words = _("{day}: {low} to {high} % full").format(
            day=day_name(day), low=numbers.rounded(100 * low, 0), high=numbers.rounded(100 * high, 0)
        )
        parts.append(box(left + day * wide, top, wide, 24 * tall, "transparent", words))
    parts += [text(left - 5, top + tall * hour + 6, f"{hour}:00", "end") for hour in (0, 6, 12, 18)]
    parts += [
        text(left + wide * np.flatnonzero(month == MONTH_OF_DAY).mean(), 140, name)
        for month, name in enumerate(month_names())
    ]
    parts += [box(230 + 16 * step, 150, 16, 10, shade) for step, shade in enumerate(_SHADES)]
    parts += [text(224, 159, _("Lowest allowed"), "end"), text(332, 159, _("Full"), "start")]
    label = store_title(study)
    return mark_safe(f'<svg viewBox="0 0 {WIDTH} 166" role="img" aria-label="{label}">{"".join(parts)}</svg>')


def hours_csv(study: Study, numbers: NumberFormat, caution: str = "") -> str:
    """With semicolons and decimal commas for a user whose spreadsheet expects them.

    A caution heads an empty last column, so that the file is still a plain table.
    """
    columns = evaluate(study).hours().to_dict()
    file = io.StringIO()
    writer = csv.writer(file, delimiter=";" if numbers.mark == "," else ",")
    last_heading, last_cell = ([caution], [""]) if caution else ([], [])
    writer.writerow([*columns, *last_heading])
    for values in np.column_stack(list(columns.values())).round(6).tolist():
        figures = [f"{value:z.10g}".replace(".", numbers.mark) for value in values]
        writer.writerow([*figures, *last_cell])
    return file.getvalue()
