"""Internal rates of return of many cash flows at once."""

from functools import lru_cache

import numpy as np

from engine.arrays import Array

# Values of ln(1 + rate), close together among everyday rates and wide apart toward -100% and infinity.
SCAN = 0.25 * np.sinh(np.linspace(-4.6, 5.2, 400))
_STEPS = 40
_CLOSE_ENOUGH = 1e-7  # after a step of Newton's this short, the error is about its square


@lru_cache(maxsize=8)
def scan_for(life_years: int) -> Array:
    """Without the rates so near -100% that discounting this many years would overflow."""
    return SCAN[SCAN * life_years > -550]


@lru_cache(maxsize=8)
def _timing(life_years: int, lead_years: float) -> tuple[Array, Array]:
    """When each flow falls, and what it is worth at each rate of the scan."""
    years = np.arange(life_years + 1.0)
    years[0] = -lead_years
    return years, np.exp(-np.outer(years, scan_for(life_years)))


def irr(flows: Array, near_rate: float, lead_years: float = 0) -> tuple[Array, Array]:
    """For each row: of the rates at which NPV falls through zero, the one nearest `near_rate` (NaN if there is
    none), and the number of times that NPV crosses zero either way. The first flow falls `lead_years` early."""
    # Scaled by a power of two, which changes no digit of the rate, so that huge flows cannot overflow.
    flows = np.ldexp(flows, -np.frexp(np.abs(flows).max(axis=1, keepdims=True))[1])
    years, discounts = _timing(flows.shape[1] - 1, lead_years)
    scan, npv = scan_for(flows.shape[1] - 1), flows @ discounts
    above = npv > 0
    row, step = np.divmod(np.flatnonzero(above[:, :-1] != above[:, 1:]), len(scan) - 1)
    before, after = npv[row, step], npv[row, step + 1]
    # Requiring a loss to follow keeps a flow that merely underflows to zero from counting.
    falls = (before > 0) & (np.minimum(after, npv[row, np.minimum(step + 2, len(scan) - 1)]) < 0)
    crossings = np.bincount(row[falls | (before < 0)], minlength=len(flows))
    row, step, before, after = row[falls], step[falls], before[falls], after[falls]
    low, high = scan[step], scan[step + 1]
    chord = low + (high - low) * before / (before - after)
    rates = np.expm1(_root(flows[row], years, low, high, chord))
    farthest_first = np.argsort(-np.abs(rates - near_rate))
    nearest = np.full(len(flows), np.nan)
    nearest[row[farthest_first]] = rates[farthest_first]
    return nearest, crossings


def _root(flows: Array, years: Array, low: Array, high: Array, at: Array) -> Array:
    """Newton's method from `at`, falling back on halving whenever it would leave the bracket."""
    for _ in range(_STEPS):
        terms = flows * np.exp(-at[:, None] * years)
        npv, slope = terms.sum(axis=1), terms @ years
        step = npv / np.where(slope == 0, np.inf, slope)
        if not np.count_nonzero(np.abs(step) > _CLOSE_ENOUGH):
            return at + step
        is_below_root, guess = npv > 0, at + step
        low, high = np.where(is_below_root, at, low), np.where(is_below_root, high, at)
        at = np.where((guess >= low) & (guess <= high), guess, (low + high) / 2)
    return at
