"""The monthly method over a plant's life."""

from dataclasses import replace

import numpy as np

from engine.arrays import Amount, Array
from engine.book import Book
from engine.book_months import days_used
from engine.monthly.systems import Flows, day_flows
from engine.monthly.utilisability import Curve
from engine.plant.account import Account, Life
from engine.plant.equipment import Plant
from engine.plant.loads.demand import Needs
from engine.plant.trend import Trend

_MONTHS = np.arange(1, 13)


class WorkedYears:
    """The years that the method works out, all at once.

    With a changing demand that is every year. Otherwise it is the first and the last, and the rest lie between.
    """

    def __init__(self, book: Book, needs: Needs, trend: Trend) -> None:
        self.book = book
        self.years = worked = book.constant("year", trend.years)
        if not trend.demand_changes:
            worked = book.step("year", book.joined(1, book.input("finance.life_years")))
        self._count = count = len(worked)
        book.step("year", book.in_every_month(worked))
        book.step("Month", book.in_every_year(book.constant("Month", _MONTHS), count))

        array_factor = book.step("Array, against the first year's", trend.array_factor(worked))
        self._array_factor = book.in_every_month(array_factor)
        self._aged = None if trend.demand_changes else self._share_of_ageing(trend, array_factor)
        self.needs = book.in_every_year(needs, count)
        if trend.village:  # whose customers no formula follows
            demand_factor = book.constant("Demand, against the first year's", trend.demand_factor(trend.years))
            self.needs = self.needs.grown(book.in_every_month(demand_factor))
        elif trend.demand_changes or trend.demand_level != 1:
            demand_factor = book.step("Demand, against the first year's", trend.demand_factor(worked))
            self.needs = self.needs.grown(book.in_every_month(demand_factor))

    def _share_of_ageing(self, trend: Trend, at_the_ends: Amount) -> Amount:
        """How far each year is from the first to the last, in step with the array's power.

        Off grid, an ageing array first loses what was spilled anyway, so scaling year 1 would overstate the loss.
        """
        book = self.book
        first, last = book.at(at_the_ends, 0), book.at(at_the_ends, 1)
        return book.step("Share of the life's ageing", book.ratio(first - trend.array_factor(self.years), first - last))

    def mean_days(self, plant: Plant, curve: Curve | None, yield_kwh_kwp_d: Amount) -> Flows:
        book, count = self.book, self._count
        when_new = book.in_every_year(yield_kwh_kwp_d * plant.array_kwp, count)
        array_kwh_d = book.step("Array energy, kWh/d (eq. 20)", when_new * self._array_factor)
        if plant.battery:
            plant = replace(plant, battery=book.in_every_year(plant.battery, count))
        return day_flows(book, plant, self.needs, book.in_every_year(curve, count), array_kwh_d)

    def by_month(self, daily: Amount) -> Amount:
        return daily * self.book.in_every_year(days_used(self.book), self._count)

    def by_year(self, book: Book, name: str, months: Amount) -> Amount:
        """The total of a flow in each year of the life, from its months end to end."""
        totals = book.step("total {flow}", book.totals_of(book.step(name, months), 12), flow=name)
        if self._aged is None:
            return totals
        first, last = book.at(totals, 0), book.at(totals, 1)
        return first + (last - first) * self._aged


def monthly_life(
    book: Book, plant: Plant, needs: Needs, curve: Curve | None, yield_kwh_kwp_d: Array, trend: Trend
) -> Life:
    """In numbers, which take all the flows at once."""
    worked = WorkedYears(book, needs, trend)
    months = worked.by_month(Account.of(**worked.mean_days(plant, curve, yield_kwh_kwp_d)).stacked)
    years = Account(*worked.by_year(book, "energy", months.reshape(len(months), -1)))
    wear = plant.battery_wear(years.discharged_kwh)
    return Life(Account(*months[:, 0]), years, wear, np.ones(trend.life_years))
