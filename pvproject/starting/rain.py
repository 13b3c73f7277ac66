"""An irrigation job's rain, which the first page asks for when no look-up gives it."""

import numpy as np
from django.utils.translation import gettext as _

from engine import StudyError
from engine.months import MONTH_DAYS
from engine.readers import ReadError
from engine.study import months_in, schema
from pvproject.number_format import NumberFormat
from pvproject.phrases import say

MOST_MM = 12_000  # a year, at the wettest places on earth


def monthly_rain_mm(year_mm: float, rainy_months: str) -> list[float]:
    """Evenly over the days of those months, or of the whole year. Raises ReadError."""
    if not 0 <= year_mm <= MOST_MM:
        raise ReadError(_("Must be {low} to {high}").format(low=0, high=MOST_MM))
    try:
        days = MONTH_DAYS * np.isin(range(12), months_in(rainy_months))
    except StudyError as error:
        raise ReadError(say(error.problems[0], NumberFormat())) from None
    so_far_mm = (year_mm * days.cumsum() / days.sum()).round(1)  # so that the rounded months add up to the year
    rain_mm = np.diff(so_far_mm, prepend=0).round(1)
    if rain_mm.max() > (schema().spec("irrigation.rain_mm.0").high or 0):
        raise ReadError(_("That is too much rain for so few months"))
    return rain_mm.tolist()
