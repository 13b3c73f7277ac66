"""The scatter of a made-up load, from day to day and from hour to hour.

Part of it is common to all who share a supply, as the weather and holidays are. The rest is each user's own: it is the
less for a larger user, and falls with the root of their number. `tools/fit_variation.py` fits the constants to meters.
"""

from collections import Counter
from functools import cache
from math import inf
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from engine.arrays import Amount, Array, ratio, scattered
from engine.book import Book
from engine.months import FIRST_HOURS, HOURS, MONTH_HOURS, MONTH_OF_DAY, each_hour, month_sums
from engine.number_book import NUMBERS

# Standard deviations, as shares of the mean.
COMMON_DAY_SPREAD, COMMON_HOUR_SPREAD = 0.12, 0.08
DAY_SPREAD_AT_1_KW, HOUR_SPREAD_AT_1_KW = 0.23, 0.32
SIZE_EXPONENT = -0.15
# The correlation of each day with the day before, and of each hour with the hour before.
DAY_PERSISTENCE, HOUR_PERSISTENCE = 0.45, 0.3
PEAK_SPREADS = 2.75  # a month's peak stands this many standard deviations above its mean day's
SMALLEST_KW = 0.002  # the smallest meter of the fit: no load varies more than that
UNEVEN_FROM = 0.15  # a day whose hours differ by less than this share of their mean is nearly level
MOST_TYPICAL_DAYS = 4  # in a month. A week of a meter's readings has seven


class Spread(NamedTuple):
    """The standard deviations of a day's energy and of an hour's load within its day, as shares of the mean."""

    day: Amount
    hour: Amount

    @property
    def peak_factor(self) -> Amount:
        """The highest hour, over the highest of the mean day."""
        return 1 + PEAK_SPREADS * (self.day**2 + self.hour**2) ** 0.5


class Kind(NamedTuple):
    """What decides a load's spread, besides its size."""

    strength: float  # 1 for a load that follows people's hours, and 0 for a level one
    user_kw: float = inf  # the mean load of each, where it is made up of many small users

    def spread(self, variation: Amount, mean_kw: Amount, book: Book = NUMBERS) -> Spread:
        if not self.strength:
            return Spread(0.0, 0.0)
        users = 1.0
        if self.user_kw < inf:
            users = book.step("Users who share the load", book.maximum(mean_kw / self.user_kw, 1))
        own = book.step(
            "The users' own spread", book.maximum(mean_kw / users, SMALLEST_KW) ** SIZE_EXPONENT / users**0.5
        )
        day = book.sqrt(COMMON_DAY_SPREAD**2 + (own * DAY_SPREAD_AT_1_KW) ** 2)
        hour = book.sqrt(COMMON_HOUR_SPREAD**2 + (own * HOUR_SPREAD_AT_1_KW) ** 2)
        strength = variation * self.strength
        return Spread(book.step("Spread of days", strength * day), book.step("Spread of hours", strength * hour))


def unevenness(power_kw: Array) -> float:
    """From 0 for a load that is level all day, such as a transmitter, to 1 for one that follows people's hours."""
    days = power_kw.reshape(-1, 24)
    within_days = ratio((days - days[:, :1]).std(axis=1).sum(), days.mean(axis=1).sum())
    return min(float(within_days) / UNEVEN_FROM, 1.0)


def is_typical(power_kw: Array) -> bool:
    """Whether a series is a few typical days over and over, and no meter's record."""
    signatures = (power_kw.reshape(365, 24) * scattered(24)).sum(axis=1).tolist()
    if 1 in Counter(signatures).values():
        return False
    kinds_by_month = Counter(month for month, _day in set(zip(MONTH_OF_DAY.tolist(), signatures, strict=True)))
    return max(kinds_by_month.values()) <= MOST_TYPICAL_DAYS


def month_peaks_kw(power_kw: Array) -> Array:
    """For each hour, the peak of its month."""
    return each_hour(np.maximum.reduceat(power_kw, FIRST_HOURS))


def varied(power_kw: Array, spread: Spread, ceiling_kw: Array, month_shares: Array | None = None) -> Array:
    """A year of hours with each month's energy, and none above its ceiling, which the given hours must not pass.

    A month may have only a share of the spread.
    """
    if not any(spread):
        return power_kw
    of_days, of_hours = _scores()
    # These make lognormal factors with the spreads as their standard deviations.
    day_sigma, hour_sigma = np.sqrt(np.log1p(np.square(spread)))
    scores = (day_sigma * of_days + hour_sigma * of_hours).ravel()
    scattered_kw = power_kw * np.exp(scores if month_shares is None else scores * each_hour(month_shares))
    wanted_kw = scattered_kw * each_hour(ratio(month_sums(power_kw), month_sums(scattered_kw)))
    return np.concatenate([_put_off(wanted_kw[month], ceiling_kw[month]) for month in MONTH_HOURS])


def _put_off(wanted_kw: Array, ceiling_kw: Array) -> Array:
    """What does not fit under the ceiling runs in the hours after. The month's end wraps round to its start."""
    over_kw = wanted_kw - ceiling_kw
    excess_kwh = np.concatenate([over_kw, over_kw]).cumsum()
    waiting_kwh = (excess_kwh - np.minimum.accumulate(np.minimum(excess_kwh, 0)))[len(wanted_kw) - 1 : -1]
    return np.minimum(wanted_kw + waiting_kwh, ceiling_kw)


def day_scores() -> Array:
    """Normal scores for the 365 days, which are high on those on which a made-up load is."""
    return _scores()[0].ravel()


@cache
def _scores() -> tuple[Array, Array]:
    """Normal scores for each day and for each of its hours, the same in every study."""
    dice = np.random.RandomState(0)
    days = _persistent(dice.standard_normal(365), DAY_PERSISTENCE).reshape(365, 1)
    hours = _persistent(dice.standard_normal(HOURS), HOUR_PERSISTENCE).reshape(365, 24)
    return _evened(days), _evened(hours)


def _persistent(draws: Array, correlation: float) -> Array:
    for index in range(1, len(draws)):
        draws[index] += correlation * draws[index - 1]
    return draws


def _evened(draws: Array) -> Array:
    """In their own order, but with the normal curve's quantiles down each column of each month.

    So no month is lucky in its draws, and its mean day keeps its shape.
    """
    scores = np.empty_like(draws)
    for month in range(12):
        rows = draws[month == MONTH_OF_DAY]
        quantiles = np.array([NormalDist().inv_cdf((rank + 0.5) / len(rows)) for rank in range(len(rows))])
        scores[month == MONTH_OF_DAY] = quantiles[rows.argsort(axis=0).argsort(axis=0)]
    return scores
