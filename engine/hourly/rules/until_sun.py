"""The charge at which a genset stops charging the battery, by month and time of day.

Under `until_sun` it is what the battery will need until the sun takes over. That is judged on the month's mean day,
which tells nothing of the order of the days, and which an installer can put into a controller's timetable.
"""

import numpy as np

from engine.arrays import Array
from engine.hourly.compiling import inlined, unsigned
from engine.hourly.quantities import Hour, Ratings, Year
from engine.hourly.rules.gensets import at_its_worst, must_spin_kw
from engine.months import FIRST_HOURS, MONTH_DAYS


@inlined
def mean_hour(plant: Ratings, year: Year, month: int, time: int) -> Hour:
    """At this time of day, with the load that the gensets would serve."""
    array_kw = ac_kw = dc_kw = 0.0
    for day in range(MONTH_DAYS[month]):
        at = unsigned(FIRST_HOURS[month] + 24 * day + time)
        array_kw, ac_kw, dc_kw = array_kw + year.array_kw[at], ac_kw + year.ac_kw[at], dc_kw + year.dc_kw[at]
    sun, load = year.array_factor / MONTH_DAYS[month], year.demand_factor / MONTH_DAYS[month]
    return Hour(array_kw * sun, ac_kw * load * plant.critical_share, dc_kw * load, year.capacity_kwh[month])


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
    set_points, drains, needs = np.zeros((12, 24)), np.zeros(48), np.zeros(48)  # the last two over two days
    for month in range(12):
        if not plant.charges_until_sun:
            set_points[month] = year.set_point_kwh[month]
            continue
        for time in range(24):
            hour = mean_hour(plant, year, month, time)
            drain, need = drain_kwh(plant, hour), drain_kwh(plant, at_its_worst(plant, hour))
            if must_spin_kw(plant, hour, hour.capacity_kwh) > 0:  # no charge would let the gensets stop
                drain = need = min(drain, 0.0)
            drains[time] = drains[time + 24] = drain
            needs[time] = needs[time + 24] = need
        for time in range(24):
            drained_kwh = deepest_kwh = 0.0
            for ahead in range(1, 25):
                deepest_kwh = max(deepest_kwh, drained_kwh + needs[time + ahead])
                drained_kwh += drains[time + ahead]
            set_points[month, time] = min(deepest_kwh, year.capacity_kwh[month])
    return set_points
