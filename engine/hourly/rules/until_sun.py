"""The charge at which a genset stops charging the battery, by month and time of day.

Under `until_sun` it is what the battery will need until the sun takes over. That is judged on the month's mean day,
which tells nothing of the order of the days, and which an installer can put into a controller's timetable.
"""

import numpy as np

from engine.arrays import Array
from engine.hourly.compiling import inlined, unsigned
from engine.hourly.quantities import Hour, Ratings, Year
from engine.hourly.rules.gensets import at_its_worst, must_spin_kw
from engine.months import MONTH_DAYS, MONTH_OF_DAY


@inlined
def mean_days(hours: Array, factor: float) -> Array:
    """A row of 24 hours for each month."""
    means, days = np.zeros((12, 24)), hours.reshape(365, 24)
    for day in range(365):
        month = MONTH_OF_DAY[day]
        share = factor / MONTH_DAYS[month]
        for time in range(24):
            means[month, time] += share * days[day, time]
    return means


@inlined
def drain_kwh(plant: Ratings, hour: Hour) -> float:
    """What the battery loses in an hour with no genset, which is negative if the array has power to spare."""
    wanted_kw = hour.dc_kw + plant.standby_kw + min(hour.ac_kw, plant.inverter_kw) / plant.inverter_efficiency
    if wanted_kw >= hour.array_kw:
        return wanted_kw - hour.array_kw
    return -min((hour.array_kw - wanted_kw) * plant.controller_efficiency, plant.max_charge_kw) * plant.store_efficiency


@inlined
def set_points_kwh(plant: Ratings, year: Year) -> Array:
    """For the end of each hour of the day, with a row for each month."""
    set_points = np.zeros((12, 24))
    if not plant.charges_until_sun:
        for month in range(12):
            set_points[month] = year.set_point_kwh[month]
        return set_points
    array_kw, dc_kw = mean_days(year.array_kw, year.array_factor), mean_days(year.dc_kw, year.demand_factor)
    ac_kw = mean_days(year.ac_kw, year.demand_factor * plant.critical_share)  # which the gensets would serve
    drains, needs = np.zeros(48), np.zeros(48)  # over two days
    for month in range(12):
        capacity_kwh, needed_kwh = year.capacity_kwh[month], set_points[month]
        for time in range(24):
            hour = Hour(array_kw[month, time], ac_kw[month, time], dc_kw[month, time], capacity_kwh)
            drain, need = drain_kwh(plant, hour), drain_kwh(plant, at_its_worst(plant, hour))
            if must_spin_kw(plant, hour, capacity_kwh) > 0:  # no charge would let the gensets stop
                drain = need = min(drain, 0.0)
            drains[time] = drains[time + 24] = drain
            needs[time] = needs[time + 24] = need
        # Back from a day ahead: an hour starts with its own need, or else with its drain on top of the later hours'.
        for ahead in range(24, 0, -1):
            for time in range(24):
                at = unsigned(time + ahead)
                needed_kwh[time] = max(needs[at], drains[at] + needed_kwh[time], 0.0)
        for time in range(24):
            needed_kwh[time] = min(needed_kwh[time], capacity_kwh)
    return set_points
