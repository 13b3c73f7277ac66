"""The monthly method over a plant's life."""

import numpy as np

from engine.arrays import Amount, Array, ratio
from engine.book import Book
from engine.book_months import days_used
from engine.monthly.systems import day_flows
from engine.monthly.utilisability import Curve
from engine.plant.account import Account, Life
from engine.plant.equipment import Plant
from engine.plant.loads.demand import Needs
from engine.plant.trend import Trend


def monthly_life(
    book: Book, plant: Plant, needs: Needs, curve: Curve | None, yield_kwh_kwp_d: Array, trend: Trend
) -> Life:
    """With a growing demand every year is worked out. Otherwise the first and last are, and the rest lie between."""
    worked = trend.years if trend.demand_changes else trend.years[[0, -1]]
    day, days = _mean_days(book, plant, needs, curve, yield_kwh_kwp_d, trend, worked[:, None]), days_used(book)
    years = Account(*day @ days) if trend.demand_changes else Account(*day @ days @ _weights_of_ends(trend))
    wear = plant.battery_wear(years.discharged_kwh)
    return Life(Account(*day[:, 0] * days), years, wear, np.ones(trend.life_years))


def monthly_first_year(
    book: Book, plant: Plant, needs: Needs, curve: Curve | None, yield_kwh_kwp_d: Array, trend: Trend
) -> Account:
    return Account(*_mean_days(book, plant, needs, curve, yield_kwh_kwp_d, trend, 1) @ days_used(book))


def _mean_days(
    book: Book, plant: Plant, needs: Needs, curve: Curve | None, yield_kwh_kwp_d: Array, trend: Trend, year: Amount
) -> Array:
    """The stacked accounts of each month's mean day, in one year or in each of a column of years."""
    array_kwh_d = yield_kwh_kwp_d * plant.array_kwp * trend.array_factor(year)
    if trend.demand_changes or trend.demand_level != 1:
        needs = needs.grown(trend.demand_factor(year))
    return Account.of(**day_flows(book, plant, needs, curve, array_kwh_d)).stacked


def _weights_of_ends(trend: Trend) -> Array:
    """Of the first and the last year in each year, in step with the array's power.

    Off grid, an ageing array first loses energy that was spilled anyway, so scaling year 1 would overstate the loss.
    """
    lost = trend.array_factor(1) - trend.array_factor(trend.years)
    aged = ratio(lost, lost[-1])
    return np.array([1 - aged, aged])
