"""A dynamic tariff's prices for each hour of the year, as they are listed: before any factor, mark-up, fee or tax."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from engine.arrays import Array
from engine.months import HOURS, shuffled_days
from engine.study import HourlyPrices, Study

EVERY_HOUR = np.ones(HOURS, bool)


class Listed(NamedTuple):
    """Each is None unless it is in force."""

    buy: Array | None = None
    sell: Array | None = None

    @classmethod
    def of(cls, study: Study) -> "Listed":
        if not study.has_hourly_prices:
            return cls()
        buy, sell = _arrays(study.series.prices)
        return cls(buy, (buy if sell is None else sell) if study.sells_by_the_hour else None)

    def export_per_kwh(self, study: Study) -> Array | None:
        """What a kWh sold earns in each hour."""
        return (
            None if self.sell is None else self.sell * (study.tariff.sell_factor or 0.0) - study.tariff.sell_fee_per_kwh
        )

    def may_export(self, study: Study) -> Array:
        """The array is turned down rather than export at a negative price."""
        earned = self.export_per_kwh(study)
        return EVERY_HOUR if earned is None else earned >= 0

    def shuffled(self) -> "Listed":
        """With the true order of each month's days lost."""
        days = shuffled_days(*(hours for hours in self if hours is not None))
        return Listed(*(None if hours is None else hours.reshape(365, 24)[days].ravel() for hours in self))


@lru_cache(maxsize=8)
def _arrays(prices: HourlyPrices) -> list[Array | None]:
    return [None if hours is None else np.array(hours) for hours in (prices.buy_per_kwh, prices.sell_per_kwh)]
