"""When a part that wears out is replaced. `wear` is the share of one life that each year uses, along the last axis."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Amount, Array, ratio
from engine.study.types.fields import MAX_YEARS

ROUNDING = 1e-9


@dataclass(frozen=True)
class Replacements:
    by_year: Amount  # how many are bought in each of years 0 to N
    salvage: Amount  # the share of the last one's life that is credited at the end
    interval_years: Amount  # with salvage, the mean life: a part whose use grows lasts longer at first
    is_replaced: Amount  # at least once

    @property
    def due_years(self) -> list[tuple[int, int]]:
        """Of one design: the first and the last year in which the cash flow pays for each replacement."""
        to_date = self.by_year.cumsum()
        before = np.arange(round(to_date[-1]))
        after = np.minimum(before + 1, to_date[-1])
        firsts, lasts = (to_date.searchsorted(count).tolist() for count in (before + ROUNDING, after - ROUNDING))
        return list(zip(firsts, lasts, strict=True))


def whole_years(first_year_wear: Amount) -> Array:
    """The life at the first year's rate of wear, rounded down."""
    return np.clip(np.floor(ratio(1, first_year_wear, MAX_YEARS) + ROUNDING), 1, MAX_YEARS)


def at_intervals(wear: Array) -> Replacements:
    """At each multiple of a whole number of years before the final year, with nothing credited at the end."""
    life_years, interval = wear.shape[-1], whole_years(wear[..., :1])
    years = np.arange(life_years + 1)
    is_due = (years % interval == 0) & (years > 0) & (years < life_years)
    return Replacements(is_due.astype(float), 0.0, interval, interval < life_years)


def when_worn_out(wear: Array) -> Replacements:
    """Whenever a life ends, with what is left of the last one credited (HOMER's rule).

    Cash flows fall at year ends, so a replacement after 8.3 years is booked 70% in year 8 and 30% in year 9. Its
    present value then moves smoothly with the life. The count booked up to a year's end is thus the mean count that
    has fallen due over the year after it.
    """
    lives_used = wear.cumsum(axis=-1)
    before, next_wear, in_all = lives_used[..., :-1], wear[..., 1:], lives_used[..., -1:]
    due_before = np.floor(before)
    booked = due_before + ratio(_area_under_steps(before - due_before + next_wear), next_wear)
    bought = np.maximum(np.ceil(in_all - ROUNDING), 1) - 1
    none = np.zeros(bought.shape)
    to_date = np.concatenate([none, none, booked, bought], axis=-1)  # from the year before year 0
    by_year = to_date[..., 1:] - to_date[..., :-1]
    mean_life_years = np.minimum(ratio(wear.shape[-1], in_all, MAX_YEARS), MAX_YEARS)
    return Replacements(by_year, bought + 1 - in_all, mean_life_years, bought > 0)


def _area_under_steps(lives: Array) -> Array:
    """The integral of floor(x) from 0 to `lives`."""
    whole = np.floor(lives)
    return whole * (lives - (whole + 1) / 2)


def replacements(wear: Array, with_salvage: bool) -> Replacements:
    return when_worn_out(wear) if with_salvage else at_intervals(wear)


def life_used(earlier_wear: list[float], with_salvage: bool) -> float:
    """The share of its life that the part in service has used, at the start of the year that follows these."""
    if not earlier_wear:
        return 0.0
    if not with_salvage:
        age_years = len(earlier_wear) % int(whole_years(earlier_wear[0]))
        return min(sum(earlier_wear[len(earlier_wear) - age_years :]), 1)
    used = sum(earlier_wear) % 1
    # One that is replaced during the year counts for its part of it, and a new one for the rest.
    share_of_year = min((1 - used) / earlier_wear[-1], 1)
    return used * share_of_year
