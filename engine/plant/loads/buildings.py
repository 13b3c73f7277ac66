"""A building's ordinary year: the mean days of its kind, moved to its own working days and hours."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.arrays import Array
from engine.months import MONTH_OF_DAY, WEEKDAY_OF_DAY, working_days
from engine.study.layout import TROPICS_DEG
from engine.study.legal_time import NO_SUMMER_TIME, LegalClock
from engine.study.sections.bills import USUAL_HOURS, Bills
from engine.study.tables import table

_SEASON_OF_MONTH = ["winter"] * 2 + ["between"] * 3 + ["summer"] * 3 + ["between"] * 3 + ["winter"]  # in the north
_NIGHT_HOURS = 6
_STEPS_AN_HOUR = 12
# For kinds without published days. Our own sketch of two shifts, with the night's load on days off.
FACTORY_DAY = [3, 3, 3, 3, 3, 4, 9, 10, 10, 10, 10, 10, 8, 10, 10, 10, 10, 10, 9, 9, 9, 8, 4, 3]
_SKETCHES = {"factory": [FACTORY_DAY, [3] * 24, [3] * 24], "level": [[1] * 24] * 3}


@dataclass(frozen=True)
class Routine:
    """All that decides when a building uses its energy."""

    building: str
    air_conditioned: bool
    days_per_week: float | None
    hours: tuple[float, float] | None  # opening and closing
    latitude_deg: float
    winter_rise: float = 0.0
    clock: LegalClock = NO_SUMMER_TIME  # by which it opens and closes


def routine_of(bills: Bills, latitude_deg: float, clock: LegalClock = NO_SUMMER_TIME) -> Routine:
    if not bills.keeps_hours:
        return Routine(bills.building, bills.air_conditioned, None, None, latitude_deg, bills.winter_rise, clock)
    opens_h, closes_h = USUAL_HOURS[bills.building]
    hours = (
        opens_h if bills.opens_h is None else bills.opens_h,
        closes_h if bills.closes_h is None else bills.closes_h,
    )
    return Routine(
        bills.building, bills.air_conditioned, bills.days_per_week, hours, latitude_deg, bills.winter_rise, clock
    )


def winter_factors(routine: Routine) -> Array:
    """For each month: a wave that is highest in January, or south of the equator in July."""
    from_midwinter = np.arange(12) - (6 if routine.latitude_deg < 0 else 0)
    return 1 + routine.winter_rise * np.cos(2 * np.pi * from_midwinter / 12)


def published_days(building: str) -> dict[str, Any]:
    """For each season a working day, a Saturday and a Sunday, and `peak_factor`: a month's peak over theirs."""
    if building in _SKETCHES:
        return {"peak_factor": 1.0} | dict.fromkeys([*_SEASON_OF_MONTH, "uncooled"], _SKETCHES[building])
    return dict(table("building-days")[building])


def _by_month(days: dict[str, Any], routine: Routine) -> Array:
    """Months by kinds of day by hours. Seasons fade from the tropics to the equator, and are mirrored south of it."""
    if not routine.air_conditioned:
        return np.array([days["uncooled"]] * 12, float)
    northern = np.array([days[season] for season in _SEASON_OF_MONTH], float)
    own = np.roll(northern, 6, axis=0) if routine.latitude_deg < 0 else northern
    strength = min(abs(routine.latitude_deg) / TROPICS_DEG, 1)
    return strength * own + (1 - strength) * own.mean(axis=0)


def _in_own_hours(days: Array, usual: tuple[float, float], own: tuple[float, float]) -> Array:
    """The open hours are stretched to the building's own, and the closed hours to the rest of the day."""
    open_h = (own[1] - own[0]) % 24 or 24
    since_opening_h = ((np.arange(24 * _STEPS_AN_HOUR) + 0.5) / _STEPS_AN_HOUR - own[0]) % 24
    usual_h = np.interp(since_opening_h, [0, open_h, 24], [usual[0], usual[1], usual[0] + 24])
    steps = days[..., usual_h.astype(int) % 24]
    return steps.reshape(*days.shape, _STEPS_AN_HOUR).mean(axis=-1)


def ordinary_year(days: dict[str, Any], routine: Routine) -> Array:
    """8,760 hours of relative load."""
    return routine.clock.on_standard_time(_by_the_clock(days, routine))


def _by_the_clock(days: dict[str, Any], routine: Routine) -> Array:
    months = _by_month(days, routine)
    if routine.hours:
        months = _in_own_hours(months, USUAL_HOURS[routine.building], routine.hours)
    if routine.days_per_week is None:
        return months[MONTH_OF_DAY, np.maximum(WEEKDAY_OF_DAY - 4, 0)].ravel()
    working = months[MONTH_OF_DAY, 0]
    closed = np.sort(_by_month(days, routine)[:, 0])[MONTH_OF_DAY, :_NIGHT_HOURS].mean(axis=1, keepdims=True)
    return (closed + (working - closed) * working_days(routine.days_per_week)).ravel()
