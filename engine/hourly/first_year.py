"""The first year with a row for every hour, for charts and for download."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Array, ratio
from engine.hourly.books import account_of, columns
from engine.hourly.life import SteppedYear, monthly_pv_shares
from engine.hourly.simulation import Simulation
from engine.months import HOURS, each_hour
from engine.plant.account import Account

WEEKS, WEEK_HOURS = 52, 168


@dataclass(frozen=True)
class FirstYear:
    """Before any month's share of use."""

    account: Account
    # How the load is met, in electricity at the loads or the pump. The account's unmet energy is hydraulic for a pump.
    from_array_kw: Array
    from_store_kw: Array
    from_genset_kw: Array
    from_grid_kw: Array
    unmet_kw: Array
    charged_kwh: Array
    genset_made_kwh: Array
    genset_dumped_kwh: Array
    has_store: bool
    fill: Array  # after each hour, from 0 at the lowest charge allowed to 1 when full
    state_of_charge: Array  # of the whole battery or tank
    month_used: Array

    @property
    def hardest_week(self) -> int:
        """Of those in use, the one with the most unmet demand, else the most fuel, else the least sun for its load."""
        account = self.account
        used, unmet, fuel, made, load = (
            each[: WEEKS * WEEK_HOURS].reshape(WEEKS, WEEK_HOURS).sum(axis=1)
            for each in (self.month_used > 0, account.unmet_kwh, account.fuel, account.array_kwh, account.load_kwh)
        )
        return int(np.lexsort((-made, ratio(load, load + made), fuel.round(6), unmet.round(6), used))[-1])


def first_year(simulation: Simulation, year: SteppedYear) -> FirstYear:
    plant, run = simulation.plant, simulation.run(year.conditions, year.opening, first_hours=np.arange(HOURS))
    pv_share = each_hour(monthly_pv_shares(simulation, [year], columns(year.run.books[None]))[0])
    flows, capacity_kwh = columns(run.books), each_hour(simulation.capacity_kwh)
    fill, depth = np.minimum(ratio(run.charge_kwh, capacity_kwh), 1), plant.battery.max_depth if plant.battery else 1.0
    charged_kwh = flows.pv_charged_kwh + flows.genset_charged_kwh + flows.grid_charged_kwh
    array_kw, pump = simulation.array_kw, plant.pump
    account = account_of(plant, flows, pv_share, array_kw, simulation.demand.water_m3)
    if pump and pump.curve:
        account = pump.with_part_load_loss(account, pump.drawn_kw(array_kw), pump.intake_kw(array_kw))
    return FirstYear(
        account=account,
        from_array_kw=flows.from_array_kwh,
        from_store_kw=flows.from_store_kwh,
        from_genset_kw=flows.from_genset_kwh,
        from_grid_kw=flows.from_grid_kwh,
        unmet_kw=flows.unmet_kwh,
        charged_kwh=charged_kwh if plant.battery else np.zeros(HOURS),
        genset_made_kwh=flows.genset_made_kwh,
        genset_dumped_kwh=flows.genset_dumped_kwh,
        has_store=bool(capacity_kwh.any()),
        fill=fill,
        state_of_charge=np.where(capacity_kwh > 0, 1 - depth + depth * fill, 0),
        month_used=each_hour(simulation.month_used),
    )
