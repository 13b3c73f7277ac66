"""A home-made monthly table: which line is which, and in what unit."""

from dataclasses import replace

import numpy as np

from engine.arrays import Array, ratio
from engine.messages import Message
from engine.readers.choices import Notes
from engine.readers.climate import roles
from engine.readers.climate.monthly_means import UNITS, Climate, Origin, checked_climate
from engine.readers.climate.roles import HORIZONTAL, OTHER_PLANE, SHARE, SUN, energy_unit, judged_unit, stated_text
from engine.readers.numbers import Mark
from engine.readers.tables.cells import figures, has, within
from engine.readers.tables.columns import Column
from engine.readers.tables.matcher import Match, Role, match
from engine.readers.tables.table import Table, column
from engine.readers.tables.titles import stated_site
from engine.readers.tables.units import figure_and_unit
from engine.readers.times.month_layout import MonthLayout, find_months
from engine.readers.times.year import check_whole_year, means

# Solargis and PVGIS end a name with d for a day's sum and m for a month's.
_DAY = (
    r"d\b|day|daily|j\b(?! ?cm)|jour|quotid|dia\b|diari|tag|giorn|dag|hari|gun\b|сут|день|psh|hsp|peak sun|m2 ?d"
    r"|ghid|diffd"
)
_PER_MONTH = (
    r"(?:c?m ?2|per|a|par|por|pro|al|kwh|mj|wh) (?:mo\b|month|mois|mes|monat|maand|mth)|monthly (?:sum|total)"
    r"|(?:ghi|diff)m\b"
)
_UNSTATED_UNITS = ("kwh_d", "kwh_month", "wh_d", "wh_month", "mj_d", "mj_month", "w")
_USUAL_KWH_M2_D = (1.7, 8.0)  # yearly means from the high Arctic to the Atacama
_LABELS = {unit: label for unit, (label, _) in UNITS.items()}


def _months(layout: MonthLayout, line: Column, mark: Mark | None = None) -> Array:
    values = figures((figure_and_unit(text)[0] for text in column(layout.rows, line.at)), line.name, mark)
    return means(layout.months, within(values, -90, np.inf), 12)


def _converted(layout: MonthLayout, line: Column, unit: str) -> Array:
    values = _months(layout, line)
    if unit.startswith(("wh", "kj", "j_", "btu", "cal_month")):
        # 4,567 can only be thousands in these units, and only decimals in the others.
        values = np.fmax(_months(layout, line, "."), _months(layout, line, ","))
    return within(values, 0, np.inf) * UNITS[unit][1]


def _roles(layout: MonthLayout) -> list[Role]:
    def daily_of_one_quantity(lines: list[Column]) -> list[Column]:
        factors, first = [UNITS[unit][1] for unit in _UNSTATED_UNITS], _months(layout, lines[0])
        agree = all(
            any(np.allclose(_months(layout, line) * a, first * b, rtol=0.02) for a in factors for b in factors)
            for line in lines
        )
        return ([line for line in lines if has(_DAY, line.heading)] or lines)[:1] if agree else roles.plainest(lines)

    is_of_sunlight = has(f"{HORIZONTAL}|{SUN}", layout.title) and not has(OTHER_PLANE, layout.title)
    ghi = roles.UNNAMED_GHI if is_of_sunlight else roles.GHI
    return [
        roles.TEMP,
        replace(
            ghi,
            fits=lambda line: roles.is_light(line) and not roles.is_doubtful(line, layout.title),
            settle=daily_of_one_quantity,
            is_required=True,
        ),
        replace(roles.DHI, words=f"{roles.DIFFUSE}|kd$", settle=lambda lines: lines[:1]),
    ]


def _irradiation(layout: MonthLayout, found: Match, notes: Notes) -> tuple[str, Array]:
    """The unit, and the values in kWh/m² a day."""
    line = found.column("ghi")
    heading = stated_text(line)
    said = heading if energy_unit(heading) else f"{heading} {layout.title}"
    energy = energy_unit(heading) or next(filter(None, (energy_unit(" ".join(row)) for row in layout.other_rows)), "")
    period = ""
    if has(_PER_MONTH, said):
        period = "_month"
    elif has(_DAY, heading):
        period = "_d"

    check_whole_year(np.isnan(_converted(layout, line, "kwh_d")))
    own = [unit for unit in UNITS if unit in (energy, f"{energy}_d", f"{energy}_month")] if energy else _UNSTATED_UNITS
    stated = [unit for unit in own if unit.endswith(period) or (unit == "w" and (energy or period != "_month"))]
    low, high = (0.5, 10.0) if energy else _USUAL_KWH_M2_D
    fitting = [unit for unit in stated if low <= _converted(layout, line, unit).mean() <= high]
    if "kwh_d" in fitting:
        fitting = ["kwh_d"]
    unit = judged_unit(found, "ghi", _LABELS, fitting[0] if len(fitting) == 1 else None, notes)
    if len(stated) > 1 and [unit] == fitting:
        notes.warn(Message("unit_judged", name=line.name, unit=_LABELS[unit]))
    return unit, _converted(layout, line, unit)


def _diffuse(layout: MonthLayout, found: Match, ghi_kwh_m2_d: Array, ghi_unit: str, notes: Notes) -> Array:
    """In kWh/m² a day, from irradiation in any unit that fits, or from its share."""
    line = found.column("dhi")
    values = {"share": ghi_kwh_m2_d * _months(layout, line), "percent": ghi_kwh_m2_d * _months(layout, line) / 100}
    values |= {unit: _converted(layout, line, unit) for unit in UNITS}
    energy = energy_unit(stated_text(line)) or ghi_unit.split("_")[0]
    likely = sorted((unit for unit in UNITS if unit.startswith(energy)), key=lambda unit: unit != ghi_unit)
    if has(SHARE, line.heading) or "percent" in line.symbols or "%" in line.cells[0]:
        likely = ["share", "percent"]
    fitting = (unit for unit in likely if 0.1 < ratio(values[unit].sum(), ghi_kwh_m2_d.sum()) <= 1)
    offered = _LABELS | {"share": Message("label_share_of_the_whole"), "percent": Message("label_percent_of_the_whole")}
    return values[judged_unit(found, "dhi", offered, next(fitting, next(iter(likely), ghi_unit)), notes)]


def read_month_table(table: Table, notes: Notes) -> Climate:
    layout = find_months(table)
    found = match(_roles(layout), layout.header, layout.rows, notes, fixed={layout.month_at: Message("label_month")})
    found.name_unused(notes)
    roles.note_surface(found, layout.title, notes)
    unit, ghi_kwh_m2_d = _irradiation(layout, found, notes)
    if len(layout.months) > 12:
        notes.warn(Message("means_of_table_years"))
    origin = Origin(Message("source_month_table"), Message("uncertain_own_figures"), *stated_site(layout.other_rows))
    air_temp_c = roles.temp_c(found, _months(layout, found.column("temp")), "", 42, notes) if "temp" in found else None
    diffuse_kwh_m2_d = _diffuse(layout, found, ghi_kwh_m2_d, unit, notes) if "dhi" in found else None
    return checked_climate(origin, ghi_kwh_m2_d, air_temp_c, notes, diffuse_kwh_m2_d=diffuse_kwh_m2_d)
