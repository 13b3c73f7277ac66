"""Loads given as a year of hours: a daily shape on its working days, a series, or bills."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from engine.arrays import Amount, Array, ratio
from engine.book import FAR, Book
from engine.months import FIRST_HOURS, MONTH_DAYS, MONTH_OF_DAY, daily_sums, each_hour
from engine.number_book import NUMBERS, NumberBook
from engine.plant.loads.billed_load import billed_kw, billed_months, varying_billed_kw
from engine.plant.loads.metered_load import metered_kw
from engine.plant.loads.shapes import kind_of_shape, shape_kw
from engine.plant.loads.variation import Kind, Spread, is_typical, month_peaks_kw, unevenness, varied
from engine.plant.loads.village import village_of
from engine.study import Study
from engine.study.sections.system import Demand

_DAYS_OF_MONTH = (np.arange(12)[:, None] == MONTH_OF_DAY) / MONTH_DAYS[:, None]
_HOURS_FROM_NOON = np.abs(np.arange(24) - 11.5) - 0.5  # to the nearer end of each hour


def year_kwh_of_shape(demand: Demand) -> float:
    return float(shape_kw(demand).reshape(365, 24).sum(axis=1) @ np.array(demand.month_factors)[MONTH_OF_DAY])


def profile_kw(study: Study) -> Array | None:
    """The AC load in each hour before it varies, unless it comes from the appliance list."""
    if study.demand.source == "shape":
        return shape_kw(study.demand)
    if study.demand.source == "series":
        return metered_kw(study)
    if study.demand.source == "bills":
        return billed_kw(billed_months(NumberBook(study)))
    village = village_of(study)
    return village.connected[1] @ village.each_kw if village else None


@lru_cache(maxsize=8)  # both methods ask, after every edit
def _kind_of_series(hours: bytes) -> Kind:
    power_kw = np.frombuffer(hours)
    return Kind(unevenness(power_kw) if is_typical(power_kw) else 0.0)


@dataclass(frozen=True)
class Scatter:
    """How a daily shape or a series varies about its given hours."""

    kind: Kind
    mean_kw: float
    most_peak_factor: float  # which a stated peak sets

    @classmethod
    def of(cls, study: Study, power_kw: Array) -> "Scatter":
        demand, mean_kw = study.demand, float(power_kw.mean())
        if demand.source != "shape":
            return cls(_kind_of_series(np.asarray(power_kw, float).tobytes()), mean_kw, FAR)
        kind = kind_of_shape(demand.shape, power_kw)
        if not demand.load_factor:
            return cls(kind, mean_kw, FAR)
        return cls(kind, mean_kw, max(float(ratio(demand.daily_kwh / 24 / demand.load_factor, power_kw.max(), 1)), 1))

    def peak_factor(self, book: Book, spread: Spread) -> Amount:
        """The highest hour as the load varies, over the profile's own."""
        return book.step("Peak ÷ the mean day's peak", book.minimum(spread.peak_factor, self.most_peak_factor))


def varying_kw(study: Study) -> Array | None:
    """The profile with its scatter from day to day and from hour to hour."""
    if study.demand.source == "bills":
        return varying_billed_kw(billed_months(NumberBook(study)))
    if village := village_of(study):
        return village.connected[1] @ village.each_varying_kw
    if (power_kw := profile_kw(study)) is None:
        return None
    scatter = Scatter.of(study, power_kw)
    spread = scatter.kind.spread(study.demand.variation, scatter.mean_kw)
    return varied(power_kw, spread, scatter.peak_factor(NUMBERS, spread) * month_peaks_kw(power_kw))


def scatter_in_cuts_kwh_d(study: Study) -> float:
    """What scatter adds to the mean day. It keeps every billed kWh, but no bill fixes the hours of a power cut."""
    if not study.is_billed_through_cuts:
        return 0.0
    months = billed_months(NumberBook(study))
    return 24 * float(np.mean(varying_billed_kw(months) - billed_kw(months)))


def simulated_kw(study: Study) -> Array | None:
    """The varying profile on standard time, times each month's factor."""
    if (power_kw := varying_kw(study)) is None:
        return None
    # A series is on standard time already, and so are bills, which had to be fitted to the tariff's hours.
    if study.has_customers or study.demand.source == "shape":
        power_kw = study.site.legal_clock.on_standard_time(power_kw)
    return power_kw * each_hour(study.month_factors)


@dataclass(frozen=True)
class ProfileMonths:
    """What the monthly method needs to know of a profile, for each month."""

    kwh_d: Array
    daylight_kw: Array  # the mean load while the sun is up
    peak_kw: Array
    hours_by_day: Array  # with any load, in daylight
    hours_by_night: Array


def mean_days_kw(power_kw: Array) -> Array:
    """A row of 24 hours for each month."""
    return _DAYS_OF_MONTH @ power_kw.reshape(365, 24)


def _daylight(day_length_h: Array) -> Array:
    """For each month, the share of each hour of the day that lies between sunrise and sunset."""
    return (day_length_h[:, None] / 2 - _HOURS_FROM_NOON).clip(0, 1)


def daylight_kw(mean_day_kw: Array, day_length_h: Array) -> Array:
    return ratio((mean_day_kw * _daylight(day_length_h)).sum(axis=1), day_length_h)


def profile_months(power_kw: Array, day_length_h: Array, peak_ratio: Array | None = None) -> ProfileMonths:
    mean_day_kw, share_on, daylight = mean_days_kw(power_kw), mean_days_kw(power_kw > 0), _daylight(day_length_h)
    return ProfileMonths(
        kwh_d=mean_day_kw.sum(axis=1),
        daylight_kw=daylight_kw(mean_day_kw, day_length_h),
        peak_kw=np.maximum.reduceat(power_kw if peak_ratio is None else power_kw * peak_ratio, FIRST_HOURS),
        hours_by_day=(share_on * daylight).sum(axis=1),
        hours_by_night=(share_on * (1 - daylight)).sum(axis=1),
    )


@dataclass(frozen=True)
class SeriesSummary:
    """For the preview of a file."""

    kwh_d: Array
    year_kwh: float
    peak_kw: Array  # for each month
    mean_day_kw: list[float]


def series_summary(power_kw: Array | list[float]) -> SeriesSummary:
    hours = np.asarray(power_kw)
    peak_kw = np.maximum.reduceat(hours, FIRST_HOURS)
    return SeriesSummary(daily_sums(hours), hours.sum(), peak_kw, hours.reshape(365, 24).mean(axis=0).tolist())
