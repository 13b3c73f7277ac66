"""What goes into and comes out of dispatch. They are named tuples, since numba can compile those."""

from typing import Any, NamedTuple, TypeAlias

import numpy as np

from engine.arrays import Array
from engine.months import HOURS
from engine.tariff.signals import Terms

PEAK_H = 15 / 60  # for which a battery must hold out, to shave a peak within the hour


class Conditions(NamedTuple):
    """A year, against the first."""

    array: float = 1.0
    demand: float = 1.0
    capacity: float = 1.0
    has_cuts: bool = False
    mix: tuple[float, ...] = ()  # of a mini-grid's classes of customer
    is_metered: bool = True
    terms: Terms = Terms()  # where a battery is run for the lowest bill


class Ratings(NamedTuple):
    """The plant, as plain numbers."""

    inverter_kw: float
    inverter_efficiency: float
    standby_kw: float
    controller_efficiency: float
    store_efficiency: float  # the whole round trip, taken on charging
    max_charge_kw: float
    max_discharge_kw: float
    genset_kw: float  # of them all
    genset_min_load: float
    charger_efficiency: float
    is_genset_on_ac: bool
    cycle_charges: bool
    charges_until_sun: bool
    genset_count: int
    min_run_hours: int
    load_reserve: float
    pv_reserve: float
    has_grid: bool
    connection_kw: float
    export_limit_kw: float
    has_own_meter: bool
    charges_from_grid: bool
    battery_exports: bool
    reserve: float
    critical_share: float


class Lineup(NamedTuple):
    """Gensets that can run together."""

    members: int  # with a bit set for each, the first genset's being the lowest
    rated_kw: float
    idle_fuel: float  # in an hour with no load
    fuel_per_kwh: float  # on top of that


class Hour(NamedTuple):
    array_kw: float
    ac_kw: float
    dc_kw: float
    capacity_kwh: float


class Setpoints(NamedTuple):
    """For a battery on the grid, in one hour."""

    keep_kwh: float  # it discharges down to this charge
    pv_fill_kwh: float  # spare PV charges it up to this
    grid_fill_kwh: float  # and the grid up to this
    unsold_kwh: float  # it exports down to this
    cap_kw: float  # it discharges below `keep_kwh`, if that holds the import down to this
    export_limit_kw: float


class Plan(NamedTuple):
    """A year's setpoints."""

    levels_kwh: Array  # a row for each of the four levels of charge in `Setpoints`, and a column for each hour
    caps_kw: Array  # a row for each demand charge's window, and a column for each month
    windows: Array  # the set that each hour lies in: see `rules/windows.py`


_NONE, _ALL = np.zeros(HOURS), np.full(HOURS, np.inf)
SELF_CONSUMPTION = Plan(np.array([_NONE, _ALL, _NONE, _ALL]), np.zeros((0, 12)), np.zeros(HOURS, np.uint8))


class State(NamedTuple):
    """What one hour leaves to the next."""

    charge_kwh: float
    is_charging: bool = False  # cycle charging has started, and has not yet reached its set point
    running: int = 0  # the gensets, as in `Lineup`
    held_h: int = 0  # for which they must all go on, since one has just started


class Flows(NamedTuple):
    """The columns of the books."""

    # At the loads: the first is the sum of the rest.
    load_kwh: float
    from_array_kwh: float
    from_store_kwh: float
    from_genset_kwh: float
    from_grid_kwh: float
    unmet_kwh: float
    # On the DC bus.
    direct_kwh: float
    discharged_kwh: float
    pv_charged_kwh: float  # after the controller, and like the next two before the round-trip loss
    genset_charged_kwh: float
    grid_charged_kwh: float
    # At their own terminals.
    offered_kwh: float  # to the grid
    store_offered_kwh: float  # the part of that which the battery gives
    imported_kwh: float
    genset_made_kwh: float
    genset_dumped_kwh: float
    genset_hours: float  # of them all together, as are the starts
    genset_starts: float
    fuel: float


DISCHARGED = Flows._fields.index("discharged_kwh")
# One row of the books while it is being kept: a numpy record with a field for each of the `Flows`.
Books: TypeAlias = Any
BOOKS = np.dtype((np.record, [(name, float) for name in Flows._fields]))


class Year(NamedTuple):
    """What a year asks of the plant."""

    # For each hour.
    array_kw: Array
    ac_kw: Array
    dc_kw: Array
    is_grid_up: Array
    may_export: Array
    # For each month.
    capacity_kwh: Array
    set_point_kwh: Array
    # The rest.
    array_factor: float  # every hour's output is multiplied by this, and its loads by the next
    demand_factor: float
    is_metered: bool  # each hour's import and export are kept
    peak_ratio: Array  # of each hour's AC peak to its mean; empty where that is not known
    lineups: Array  # a row for each `Lineup`


class Run(NamedTuple):
    books: Array  # a row for each month or hour, and a column for each of the `Flows`
    charge_kwh: Array  # at the end of each row
    is_short: Array  # for each hour, and in a cut of the critical load alone
    imported_kw: Array  # for each hour, as is the next; empty unless the year is metered
    offered_kw: Array
    is_short_day: Array
    state: State
    peak_import_kw: Array  # the most imported within each hour. It is `imported_kw` itself if no peaks are known
    each_genset: Array  # for each row of the books and each genset: its hours, starts and hours at full load
    set_points_kwh: Array  # at which the gensets stop charging: a row of 24 hours for each month


class Outlook(NamedTuple):
    """What a plan expects of each hour."""

    array_kw: Array
    load_kw: Array
    rise_kw: Array  # of the load at its peak within the hour, above its mean
    is_cut: Array  # on schedule


class Headroom(NamedTuple):
    """What a battery on the grid could do in one hour. Energy is counted inside it."""

    import_kw: float  # at the meter, if it did nothing
    usable_kwh: float  # the most that it could give to the load
    sellable_kwh: float  # and on top of that to the grid
    pv_kwh: float  # the most spare PV that it could store
    free_kwh: float  # of that, what could not be exported
    cut_kwh: float  # what a scheduled power cut would take from it
    drawable_kw: float  # the most that it may take from the grid, at the meter
    rise_kw: float  # of the import at its peak within the hour, above its mean


class Values(NamedTuple):
    """Of a kWh inside the battery, in each hour of a year."""

    use: Array  # what it saves when given to the load
    sale: Array  # what it earns when exported
    pv: Array  # what it costs to store from spare PV
    grid: Array  # what it costs to store from the grid


class DayKinds(NamedTuple):
    """The kinds of day in a tariff and a schedule of cuts, and the days of sun and load that may fall on them."""

    month: Array  # of each kind
    is_cut: Array  # a row of 24 hours for each kind
    # By month, hour of the day and day of the month.
    array_kw: Array
    load_kw: Array
    rise_kw: Array
