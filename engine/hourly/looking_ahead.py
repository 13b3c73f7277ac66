"""How much charge a battery should hold, found by going backward through the hours.

Put a value on a kWh in the battery. The charge that is worth more than that is what later hours can use at a higher
value, less what can be bought or stored for less in between. With an endless value, it is the charge that the caps on
imports and the scheduled cuts cannot do without.
"""

from math import inf

import numpy as np

from engine.arrays import Array
from engine.hourly.compiling import compiled, inlined, unsigned
from engine.hourly.quantities import PEAK_H, DayKinds, Headroom, Outlook, Ratings, Values
from engine.months import FIRST_HOURS, HOURS, MONTH_OF_DAY

AHEAD_D = 3  # how far past a month's end its plan looks
KEPT_DAYS = 8  # a day and the week after it
MONTH_ENDS = np.append(FIRST_HOURS[1:], HOURS)
HALVINGS = 10  # in the search for the lowest caps
AT_ONCE = 8  # the processor takes this many days or steps together in less time than it takes fewer
DAYS = 4 * AT_ONCE  # in each month of `DayKinds`, whose last day is repeated
ROUNDING_KWH = 1e-9
FEW_STEPS = 8  # so few take less time to carry along than to tidy


@inlined
def headroom_of(plant: Ratings, array_kw: float, load_kw: float, rise_kw: float, is_cut: bool) -> Headroom:
    to_ac, to_store = plant.inverter_efficiency, plant.controller_efficiency * plant.store_efficiency
    ac_kw = load_kw * (plant.critical_share if is_cut else 1.0) + plant.standby_kw
    bus_load_kw = min(ac_kw, plant.inverter_kw) / to_ac
    direct_kw = min(array_kw, bus_load_kw)
    usable_kwh, spare_kw = min(bus_load_kw - direct_kw, plant.max_discharge_kw), array_kw - direct_kw
    is_up = 0.0 if is_cut else 1.0
    exportable_kw = is_up * max(min(plant.inverter_kw / to_ac - bus_load_kw, plant.export_limit_kw / to_ac), 0.0)
    return Headroom(
        import_kw=is_up * (ac_kw - direct_kw * to_ac),
        usable_kwh=is_up * usable_kwh,
        sellable_kwh=max(min(exportable_kw - spare_kw, plant.max_discharge_kw - usable_kwh), 0.0),
        pv_kwh=spare_kw * to_store,
        free_kwh=max(spare_kw - exportable_kw, 0.0) * to_store,
        cut_kwh=(1 - is_up) * usable_kwh,
        drawable_kw=is_up * plant.inverter_kw if plant.charges_from_grid else 0.0,
        rise_kw=is_up * max(rise_kw - spare_kw * to_ac, 0.0),
    )


@inlined
def headroom_at(plant: Ratings, year: Outlook, at: int) -> Headroom:
    return headroom_of(plant, year.array_kw[at], year.load_kw[at], year.rise_kw[at], year.is_cut[at])


@compiled
def idle_kw(plant: Ratings, year: Outlook) -> tuple[Array, Array, Array]:
    """If the battery did nothing: each hour's import, its offer to the grid, and the import at its peak."""
    imported_kw, offered_kw, peak_kw = np.zeros(HOURS), np.zeros(HOURS), np.zeros(HOURS)
    to_grid = plant.inverter_efficiency / (plant.controller_efficiency * plant.store_efficiency)
    for at in range(HOURS):
        headroom = headroom_at(plant, year, at)
        imported_kw[at], peak_kw[at] = headroom.import_kw, headroom.import_kw + headroom.rise_kw
        offered_kw[at] = (headroom.pv_kwh - headroom.free_kwh) * to_grid
    return imported_kw, offered_kw, peak_kw


@inlined
def under_cap_kwh(plant: Ratings, headroom: Headroom, cap_kw: float) -> tuple[float, float]:
    """In one hour: what the cap makes the battery give, and what it lets it take from the grid."""
    over_kw = headroom.import_kw - min(cap_kw, plant.connection_kw)
    to_store = plant.inverter_efficiency * plant.controller_efficiency * plant.store_efficiency
    return max(over_kw, 0.0) / plant.inverter_efficiency, min(max(-over_kw, 0.0), headroom.drawable_kw) * to_store


@inlined
def for_peak_kwh(plant: Ratings, headroom: Headroom, cap_kw: float, full_kwh: float) -> tuple[float, bool]:
    """The charge that shaves a peak within the hour down to the cap, and whether the battery has the power for it."""
    peak_kw = headroom.import_kw + headroom.rise_kw
    over_kw = (peak_kw - cap_kw) / plant.inverter_efficiency if headroom.rise_kw > 0 else 0.0
    most_kw = min(plant.max_discharge_kw, plant.inverter_kw / plant.inverter_efficiency)
    return plant.reserve * full_kwh + min(over_kw, most_kw) * PEAK_H if over_kw > 0 else 0.0, over_kw <= most_kw


@inlined
def needed_before(plant: Ratings, after_kwh: float, given_kwh: float, offered_kwh: float, full_kwh: float) -> float:
    taken_kwh = min(offered_kwh, plant.max_charge_kw * plant.store_efficiency)
    if given_kwh > 0:
        return max(after_kwh, plant.reserve * full_kwh) + given_kwh
    return max(after_kwh - taken_kwh, 0.0)


@inlined
def step_of(starts: Array, count: int, value: float) -> int:
    step = count - 1
    while starts[unsigned(step)] > value:
        step -= 1
    return unsigned(step)


@inlined
def split_at(starts: Array, needed_kwh: Array, count: int, value: float) -> int:
    """Makes a step begin at this value, and gives the new count of steps."""
    step = step_of(starts, count, value)
    if starts[step] == value:
        return count
    for moved in range(count, step, -1):
        starts[moved], needed_kwh[moved] = starts[moved - 1], needed_kwh[moved - 1]
    starts[step + 1] = value
    return count + 1


@inlined
def joined_steps(starts: Array, needed_kwh: Array, count: int) -> int:
    """Drops each step that is level with the one before it, and gives the count that is left."""
    kept = 1
    for step in range(1, count):
        if needed_kwh[step] != needed_kwh[kept - 1]:
            starts[kept], needed_kwh[kept] = starts[step], needed_kwh[step]
            kept += 1
    return kept


@inlined
def are_alike(year: Outlook, values: Values, cap_kw: Array, day: int, other_day: int) -> bool:
    differs = False
    for hour in range(24):
        at, other = 24 * unsigned(day) + hour, 24 * unsigned(other_day) + hour
        differs |= (year.array_kw[at] != year.array_kw[other]) | (year.load_kw[at] != year.load_kw[other])
        differs |= (year.rise_kw[at] != year.rise_kw[other]) | (year.is_cut[at] != year.is_cut[other])
        differs |= (values.use[at] != values.use[other]) | (values.sale[at] != values.sale[other])
        differs |= (values.pv[at] != values.pv[other]) | (values.grid[at] != values.grid[other])
        differs |= cap_kw[at] != cap_kw[other]
    return not differs


@inlined
def end_alike(closing: Array, counts: Array, day: int, other_day: int) -> bool:
    differs = counts[day] != counts[other_day]
    for step in range(counts[day]):
        differs |= closing[day, 0, step] != closing[other_day, 0, step]
        differs |= closing[day, 1, step] != closing[other_day, 1, step]
    return not differs


@compiled
def levels_kwh(
    plant: Ratings, year: Outlook, values: Values, full_kwh: Array, cap_kw: Array, first_days: Array, ahead_d: int
) -> Array:
    """For each of the four `values` in each hour, the charge after that hour that is worth more.

    That charge falls in steps as the value rises. Only a few steps fit in a battery, however many prices there are.
    Each span of the year, from one of `first_days` to the next, is planned on its own days and `ahead_d` more.
    A day that is like the next, or like the one a week on, and ends as that does, has the same plan.
    """
    levels, room = np.empty((4, HOURS)), 4 * 24 * (31 + ahead_d) + AT_ONCE
    starts, needed_kwh = np.zeros(room), np.zeros(room)
    closing, counts = np.empty((KEPT_DAYS, 2, room)), np.zeros(KEPT_DAYS, np.int64)  # the steps at those days' ends
    for span, first in enumerate(first_days):
        end = first_days[span + 1] if span + 1 < len(first_days) else 365
        starts[0], needed_kwh[0], count, most_kwh = -inf, 0.0, 1, full_kwh[MONTH_OF_DAY[first]]
        for day in range(end + ahead_d - 1, first - 1, -1):
            counts[day % KEPT_DAYS], like = count, day
            for step in range(count):
                closing[day % KEPT_DAYS, 0, step], closing[day % KEPT_DAYS, 1, step] = starts[step], needed_kwh[step]
            for later in (day + 1, day + 7):
                may_be = like == day and later < end and end_alike(closing, counts, day % KEPT_DAYS, later % KEPT_DAYS)
                like = later if may_be and are_alike(year, values, cap_kw, day, later) else like
            if like != day:
                for row in range(4):
                    for hour in range(24):
                        levels[row, 24 * unsigned(day) + hour] = levels[row, 24 * unsigned(like) + hour]
                eve = (like - 1) % KEPT_DAYS
                count = counts[eve]
                for step in range(count):
                    starts[step], needed_kwh[step] = closing[eve, 0, step], closing[eve, 1, step]
                continue
            for hour in range(23, -1, -1):
                at = unsigned(24 * (day % 365) + hour)
                use_value, pv_cost, grid_cost = values.use[at], values.pv[at], values.grid[at]
                if day < end:
                    levels[0, at] = needed_kwh[step_of(starts, count, use_value)]
                    levels[1, at] = needed_kwh[step_of(starts, count, min(pv_cost, grid_cost))]
                    levels[2, at] = needed_kwh[step_of(starts, count, grid_cost)]
                    levels[3, at] = needed_kwh[step_of(starts, count, values.sale[at])] if plant.battery_exports else 0

                # Each thing that the battery could do in this hour is done on one side of its value, and not the other.
                headroom, sale_value = headroom_at(plant, year, at), -inf
                forced_kwh, from_grid_kwh = under_cap_kwh(plant, headroom, cap_kw[at])
                if headroom.usable_kwh > 0:
                    count = split_at(starts, needed_kwh, count, use_value)
                if headroom.pv_kwh > headroom.free_kwh:
                    count = split_at(starts, needed_kwh, count, pv_cost)
                if from_grid_kwh > 0:
                    count = split_at(starts, needed_kwh, count, grid_cost)
                if plant.battery_exports and headroom.sellable_kwh > 0:
                    sale_value = values.sale[at]
                    count = split_at(starts, needed_kwh, count, sale_value)
                peak_kwh = for_peak_kwh(plant, headroom, cap_kw[at], most_kwh)[0]
                for step in range((count + AT_ONCE - 1) // AT_ONCE * AT_ONCE):  # the spare steps are never read
                    value = starts[step]
                    given_kwh = headroom.usable_kwh if use_value > value else min(forced_kwh, headroom.usable_kwh)
                    if sale_value > value:  # the load comes before any export
                        given_kwh = headroom.usable_kwh + headroom.sellable_kwh
                    offered_kwh = headroom.pv_kwh if pv_cost <= value else headroom.free_kwh
                    offered_kwh += from_grid_kwh if grid_cost <= value else 0.0
                    needed = needed_before(plant, needed_kwh[step], given_kwh, offered_kwh, most_kwh)
                    needed_kwh[step] = min(max(needed, peak_kwh) + headroom.cut_kwh, most_kwh)
                if count > FEW_STEPS:
                    count = joined_steps(starts, needed_kwh, count)
    return levels


@inlined
def held_before(
    plant: Ratings, headroom: Headroom, cap_kw: float, full_kwh: float, after_kwh: float, after_cut_kwh: float
) -> tuple[float, float, bool]:
    """At any price: the charge needed before this hour, that needed once a cut is over, and whether the cap holds."""
    given_kwh, from_grid_kwh = under_cap_kwh(plant, headroom, cap_kw)
    usable_kwh = min(given_kwh, headroom.usable_kwh)
    needed_kwh = needed_before(plant, after_kwh, usable_kwh, headroom.pv_kwh + from_grid_kwh, full_kwh)
    peak_kwh, has_power = for_peak_kwh(plant, headroom, cap_kw, full_kwh)
    needed_kwh = max(needed_kwh, peak_kwh) + headroom.cut_kwh
    after_cut_kwh = after_cut_kwh if headroom.cut_kwh > 0 else needed_kwh
    # A cut may empty the battery, if there is time to fill it again.
    fits = (needed_kwh <= full_kwh + ROUNDING_KWH) | (after_cut_kwh == 0)
    return min(needed_kwh, full_kwh), after_cut_kwh, fits & has_power & (given_kwh <= usable_kwh + ROUNDING_KWH)


@inlined
def holds_in_order(
    plant: Ratings, year: Outlook, month: int, full_kwh: float, fixed_kw: Array, moving_kw: Array, shift_kw: float
) -> bool:
    """Whether imports can stay under the fixed caps and the shifted ones, with this month following itself."""
    first, end = FIRST_HOURS[month], MONTH_ENDS[month]
    needed_kwh = after_cut_kwh = 0.0
    for hour in range(end - 1, first - 24 * AHEAD_D - 1, -1):
        at = unsigned(hour if hour >= first else hour + end - first)
        cap_kw = min(fixed_kw[at], max(moving_kw[at] + shift_kw, 0.0))
        needed_kwh, after_cut_kwh, is_held = held_before(
            plant, headroom_at(plant, year, at), cap_kw, full_kwh, needed_kwh, after_cut_kwh
        )
        if not is_held:
            return False
    return True


@compiled
def lowest_in_order_kw(
    plant: Ratings,
    year: Outlook,
    full_kwh: Array,
    fixed_kw: Array,
    moving_kw: Array,
    least_kw: Array,
    reach_kw: float,
    months: Array,
) -> Array:
    """In each of these months, the lowest shift of the moving caps that holds, from `least_kw` up to `reach_kw`."""
    shifts_kw = least_kw.copy()
    for month in months:
        if not holds_in_order(plant, year, month, full_kwh[month], fixed_kw, moving_kw, least_kw[month]):
            shifts_kw[month] = reach_kw
            for halving in range(HALVINGS):
                shift_kw = shifts_kw[month] - (reach_kw - least_kw[month]) / 2 ** (halving + 1)
                if holds_in_order(plant, year, month, full_kwh[month], fixed_kw, moving_kw, shift_kw):
                    shifts_kw[month] = shift_kw
    return shifts_kw


@compiled
def breaks_in_hour(
    plant: Ratings, days: DayKinds, kind: int, hour: int, cap_kw: float, full_kwh: float, needs_kwh: Array
) -> int:
    """Takes each day's two needs, as in `held_before`, back over this hour. Counts the days on which the cap breaks."""
    month, is_cut, breaks = days.month[kind], days.is_cut[kind, hour], 0
    for day in range(DAYS):
        at = month, hour, day
        headroom = headroom_of(plant, days.array_kw[at], days.load_kw[at], days.rise_kw[at], is_cut)
        needs_kwh[0, day], needs_kwh[1, day], is_held = held_before(
            plant, headroom, cap_kw, full_kwh, needs_kwh[0, day], needs_kwh[1, day]
        )
        breaks += 0 if is_held else 1
    return breaks


@inlined
def hardest_day(
    plant: Ratings, days: DayKinds, kind: int, cap_kw: Array, full_kwh: float, most_kwh: Array, is_test: bool
) -> bool:
    """Lets each of the month's days be of this kind, and says whether the caps hold on them all.

    The last of `most_kwh` is the charge to end with. The others are filled with the most that any day needs before
    each hour, or only before the first in a mere test.
    """
    needs_kwh, breaks = np.full((2, DAYS), most_kwh[24]), 0
    for hour in range(23, -1, -1):
        breaks += breaks_in_hour(plant, days, kind, hour, cap_kw[hour], full_kwh, needs_kwh)
        if is_test and breaks:
            break
        if not is_test or hour == 0:
            most_kwh[hour] = needs_kwh[0].max()
    return breaks == 0


@compiled
def needs_in_any_order(
    plant: Ratings, days: DayKinds, full_kwh: Array, cap_kw: Array, is_test: bool
) -> tuple[Array, Array, Array]:
    """With any of a month's days after any other, under a row of caps for each kind of day.

    Gives, for each kind, the most charge needed after each hour. Then, for each month, whether the caps hold for two
    days, and whether two need more charge than one does, so that a longer run of days may drain the battery.
    """
    most_kwh, holds, midnight_kwh = np.zeros((len(days.month), 25)), np.ones(12, np.bool_), np.zeros(12)
    for is_first_day in (False, True):
        morning_kwh = np.zeros(12)
        for kind, month in enumerate(days.month):
            if (not is_first_day or midnight_kwh[month] > 0) and (holds[month] or not is_test):
                most_kwh[kind, 24] = midnight_kwh[month]
                holds[month] &= hardest_day(plant, days, kind, cap_kw[kind], full_kwh[month], most_kwh[kind], is_test)
            morning_kwh[month] = max(morning_kwh[month], most_kwh[kind, 0])
        midnight_kwh, may_drain = morning_kwh, morning_kwh > midnight_kwh
    return most_kwh[:, 1:], holds, may_drain


@compiled
def lowest_in_any_order_kw(
    plant: Ratings, days: DayKinds, full_kwh: Array, fixed_kw: Array, moving_kw: Array, reach_kw: float
) -> tuple[Array, Array]:
    """For each month, the lowest shift of the moving caps that holds for two days, and whether it may not for more.

    It is at most `reach_kw` either way.
    """
    shifts_kw, is_in_doubt, cap_kw = np.full(12, reach_kw), np.zeros(12, np.bool_), np.empty_like(fixed_kw)
    for halving in range(HALVINGS):
        step_kw = reach_kw / 2**halving
        for kind, month in enumerate(days.month):
            for hour in range(24):
                shifted_kw = max(moving_kw[kind, hour] + shifts_kw[month] - step_kw, 0.0)
                cap_kw[kind, hour] = min(fixed_kw[kind, hour], shifted_kw)
        _, holds, may_drain = needs_in_any_order(plant, days, full_kwh, cap_kw, True)
        for month in range(12):
            if holds[month]:
                shifts_kw[month], is_in_doubt[month] = shifts_kw[month] - step_kw, may_drain[month]
    return shifts_kw, is_in_doubt
