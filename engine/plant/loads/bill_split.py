"""Bills that split their energy into peak, shoulder and off-peak, set against the hours of the tariff's periods."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Array
from engine.months import HOURS, MONTH_HOURS
from engine.study import Study
from engine.tariff.rates import Rates

ROUNDING = 0.005  # of a bill's energy
_PEAK, _SHOULDER, _OFF_PEAK, _REST = range(4)


@dataclass(frozen=True)
class Split:
    """A meter's registers, as bytes and tuples so that what is made from them can be cached."""

    register_of_hour: bytes
    shares: tuple[tuple[float, ...], ...]  # of each month's energy, by register

    def registers(self, month: int) -> list[tuple[Array, float]]:
        """Which of the month's hours each one counts, and its share."""
        of_hour = np.frombuffer(self.register_of_hour, np.int8)[MONTH_HOURS[month]]
        return [(of_hour == number, share) for number, share in enumerate(self.shares[month])]


NO_SPLIT = Split(bytes(HOURS), ((1.0,),) * 12)


def split_of(study: Study) -> Split:
    bills = study.bills
    if not (study.uses_tariff and bills.has_split):
        return NO_SPLIT
    rates = Rates(study)
    prices = np.array([period.tiers[0].price for period in rates.periods])[rates.by_hour(rates.period_of_slot)[0]]
    stated_kwh = np.array(bills.split_kwh, float).T
    registers, shares = np.zeros(HOURS, np.int8), list(NO_SPLIT.shares)
    for month, (hours, whole_kwh) in enumerate(zip(MONTH_HOURS, bills.month_kwh, strict=True)):
        if whole_kwh and np.nansum(stated_kwh[month]) > 0 and np.ptp(prices[hours]) > 0:
            registers[hours], kwh = _month(prices[hours], stated_kwh[month], whole_kwh)
            shares[month] = tuple((kwh / kwh.sum()).tolist())
    return Split(registers.tobytes(), tuple(shares))


def _month(prices: Array, stated_kwh: Array, whole_kwh: float) -> tuple[Array, Array]:
    """Each hour's register, and each register's kWh. The dearest hours are the peak, and the cheapest off-peak."""
    registers = np.select([prices == prices.max(), prices == prices.min()], [_PEAK, _OFF_PEAK], _SHOULDER)
    kwh = np.append(stated_kwh, 0.0)
    if _SHOULDER not in registers and not np.isnan(kwh[_SHOULDER]):
        # In a season with two prices, a utility may call the dearer one the shoulder.
        kwh[_PEAK], kwh[_SHOULDER] = np.nansum(kwh[[_PEAK, _SHOULDER]]), np.nan
    is_unstated, rest_kwh = np.isnan(kwh[registers]), whole_kwh - np.nansum(kwh)
    if is_unstated.any() and (rest_kwh > ROUNDING * whole_kwh or len(set(registers[~is_unstated])) < 2):
        registers[is_unstated], kwh[_REST] = _REST, max(rest_kwh, 0)
    elif is_unstated.any():
        # The bill has fewer registers than the tariff has prices, so these hours join the nearest in price.
        nearest = np.abs(prices[is_unstated, None] - prices[~is_unstated]).argmin(axis=1)
        registers[is_unstated] = registers[~is_unstated][nearest]
    return registers, np.nan_to_num(kwh)
