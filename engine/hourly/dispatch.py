"""One loop over the year, from which every hourly result comes. The `rules` decide each hour, and it books them."""

import numpy as np

from engine.arrays import Array
from engine.hourly.compiling import compiled, inlined, unsigned
from engine.hourly.quantities import BOOKS, Books, Hour, Plan, Ratings, Run, Setpoints, State, Year
from engine.hourly.rules.gensets import STOPPED, Running, must_run, must_spin_kw, run_gensets
from engine.hourly.rules.off_grid import OffGridPowers, in_cut, serve_off_grid
from engine.hourly.rules.on_grid import OnGridPowers, peak_import_kw, serve_on_grid
from engine.hourly.rules.until_sun import set_points_kwh
from engine.hourly.rules.windows import list_lowest_caps, raise_caps
from engine.months import HOURS, MONTH_OF_HOUR


@inlined
def book_off_grid(books: Books, hour: Hour, powers: OffGridPowers) -> None:
    if hour.array_kw > 0:
        books.direct_kwh += powers.direct_kw
        books.from_array_kwh += powers.direct_kw * powers.at_loads
        books.pv_charged_kwh += powers.pv_charged_kw
    books.discharged_kwh += powers.discharged_kw
    books.from_store_kwh += powers.discharged_kw * powers.at_loads
    if powers.gensets.members:
        books.genset_made_kwh += powers.gensets.power_kw
        books.fuel += powers.gensets.fuel
        books.from_genset_kwh += powers.genset_ac_kw + powers.genset_direct_kw * powers.at_loads
        books.genset_charged_kwh += powers.genset_charged_kw
        books.genset_dumped_kwh += powers.genset_dumped_kw


@inlined
def book_each_genset(each_genset: Array, row: int, gensets: Running, ran_before: int) -> None:
    place = 0
    while gensets.members >> place:
        if gensets.members >> place & 1:
            each_genset[row, place, 0] += 1
            each_genset[row, place, 1] += 1 - (ran_before >> place & 1)
            each_genset[row, place, 2] += gensets.loading
        place += 1


@inlined
def book_on_grid(books: Books, plant: Ratings, hour: Hour, powers: OnGridPowers, apart_kw: float) -> None:
    """`apart_kw` is a load on another meter than the plant's."""
    # The inverter's standby is met as the load is, and only the load's share of each flow is booked as served.
    at_load = hour.ac_kw / (hour.ac_kw + plant.standby_kw) if plant.standby_kw > 0 else 1.0
    books.direct_kwh += powers.direct_kw
    books.from_array_kwh += powers.direct_kw * plant.inverter_efficiency * at_load
    books.from_grid_kwh += powers.from_grid_kw * at_load + apart_kw
    books.imported_kwh += powers.imported_kw + apart_kw
    books.offered_kwh += powers.offered_kw
    if hour.capacity_kwh > 0:
        books.pv_charged_kwh += powers.pv_charged_kw
        books.discharged_kwh += powers.discharged_kw
        books.from_store_kwh += (powers.discharged_kw * plant.inverter_efficiency - powers.store_offered_kw) * at_load
        books.grid_charged_kwh += powers.grid_charged_kw
        books.store_offered_kwh += powers.store_offered_kw


@inlined
def step_on_grid(
    books: Books, plant: Ratings, hour: Hour, setpoints: Setpoints, state: State
) -> tuple[float, float, State]:
    """Gives what is imported and what is offered to the grid."""
    # With a meter of its own, the plant sees none of the load, and all that it makes is an export.
    apart_kw = hour.ac_kw if plant.has_own_meter else 0.0
    behind_meter = Hour(hour.array_kw, hour.ac_kw - apart_kw, hour.dc_kw, hour.capacity_kwh)
    powers, state = serve_on_grid(plant, behind_meter, setpoints, state)
    book_on_grid(books, plant, behind_meter, powers, apart_kw)
    return powers.imported_kw + apart_kw, powers.offered_kw, state


@compiled
def run_year(plant: Ratings, year: Year, plan: Plan, state: State, first_hours: Array) -> Run:
    """The books have a row for each month or for each hour: `first_hours` says where each row starts."""
    rows = len(first_hours)
    books, charge_kwh = np.zeros(rows, BOOKS), np.zeros(rows)
    is_short, is_short_day = np.zeros(HOURS, np.bool_), np.zeros(HOURS // 24, np.bool_)
    metered_hours = HOURS if year.is_metered else 0
    imported_kw, offered_kw = np.zeros(metered_hours), np.zeros(metered_hours)
    has_peaks = len(year.peak_ratio) > 0
    peak_kw = np.zeros(metered_hours) if has_peaks else imported_kw
    levels, caps_kw, lineups = plan.levels_kwh, plan.caps_kw.copy(), year.lineups
    lowest_caps_kw = np.empty(2 ** len(caps_kw))
    each_genset, set_points = np.zeros((rows, plant.genset_count, 3)), set_points_kwh(plant, year)
    for row in range(rows):
        first, end = first_hours[row], first_hours[row + 1] if row + 1 < rows else HOURS
        month = unsigned(MONTH_OF_HOUR[first])
        capacity_kwh, entries = year.capacity_kwh[month], books[row]
        list_lowest_caps(lowest_caps_kw, caps_kw, month)
        # A battery that is colder or older than last month holds less.
        state = State(min(state.charge_kwh, capacity_kwh), state.is_charging, state.running, state.held_h)
        for hour_of_year in range(first, end):
            at = unsigned(hour_of_year)
            ac_kw, dc_kw = year.ac_kw[at] * year.demand_factor, year.dc_kw[at] * year.demand_factor
            hour = Hour(year.array_kw[at] * year.array_factor, ac_kw, dc_kw, capacity_kwh)
            entries.load_kwh += ac_kw + dc_kw
            if plant.has_grid and year.is_grid_up[at]:
                limit_kw = plant.export_limit_kw if year.may_export[at] else 0.0
                if capacity_kwh > 0 or has_peaks:
                    cap_kw, before = lowest_caps_kw[plan.windows[at]], state
                    setpoints = Setpoints(levels[0, at], levels[1, at], levels[2, at], levels[3, at], cap_kw, limit_kw)
                    taken_kw, given_kw, state = step_on_grid(entries, plant, hour, setpoints, before)
                    most_kw = taken_kw
                    if has_peaks:
                        most_kw = peak_import_kw(plant, hour, setpoints, before, state, taken_kw, year.peak_ratio[at])
                    if most_kw > cap_kw:
                        raise_caps(caps_kw, plan.windows[at], month, most_kw)
                        list_lowest_caps(lowest_caps_kw, caps_kw, month)
                else:  # apart, so that these hours are compiled without the battery's part
                    hour = Hour(hour.array_kw, ac_kw, dc_kw, 0.0)
                    setpoints = Setpoints(0.0, 0.0, 0.0, 0.0, np.inf, limit_kw)
                    taken_kw, given_kw, state = step_on_grid(entries, plant, hour, setpoints, State(0.0, False, 0, 0))
                    most_kw = taken_kw
                if year.is_metered:
                    imported_kw[at], offered_kw[at], peak_kw[at] = taken_kw, given_kw, most_kw
            else:
                if plant.has_grid:
                    hour = in_cut(plant, hour)
                    entries.unmet_kwh += ac_kw - hour.ac_kw
                spinning_kw = must_spin_kw(plant, hour, state.charge_kwh) if plant.genset_kw > 0 else 0.0
                if plant.genset_kw > 0 and (state.is_charging or must_run(plant, hour, state, spinning_kw)):
                    gensets = run_gensets(
                        plant, lineups, hour, state, spinning_kw, set_points[month, unsigned(at % 24)]
                    )
                    book_each_genset(each_genset, row, gensets, state.running)
                    off_grid, state = serve_off_grid(plant, hour, state, gensets)
                    book_off_grid(entries, hour, off_grid)
                else:  # apart, so that most hours are compiled without the gensets' part
                    off_grid, state = serve_off_grid(plant, hour, State(state.charge_kwh, False, 0, 0), STOPPED)
                    book_off_grid(entries, hour, off_grid)
                if off_grid.unmet_kw > 0:
                    entries.unmet_kwh += off_grid.unmet_kw
                    is_short[at] = is_short_day[at // 24] = True
        charge_kwh[row] = state.charge_kwh
        for place in range(plant.genset_count):
            entries.genset_hours += each_genset[row, place, 0]
            entries.genset_starts += each_genset[row, place, 1]
    table = books.view(np.float64).reshape(rows, -1)
    return Run(
        table, charge_kwh, is_short, imported_kw, offered_kw, is_short_day, state, peak_kw, each_genset, set_points
    )
