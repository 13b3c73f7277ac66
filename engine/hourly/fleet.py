"""Many designs through the same year together."""

from collections.abc import Generator

import numpy as np

from engine.common import MONTH_OF_DAY, Array
from engine.hourly.dispatch import State, step_many
from engine.hourly.flows import Flows
from engine.hourly.plant import Bus, Plant
from engine.hourly.totals import Totals
from engine.plant.demand import Needs


def fleet_year(plant: Plant, needs: Needs) -> Generator[float, None, dict[str, Array]]:
    """Yields its progress, then returns each design's yearly figures. A day at a time keeps memory small."""
    state: State = (np.zeros(len(plant.sizes.array_kwp)), False)
    totals = Totals(plant, needs)
    for step, day in enumerate([*range(365)] * 2):
        month, bus = MONTH_OF_DAY[day], Bus(plant, slice(24 * day, 24 * day + 24))
        first = np.minimum(state[0], plant.store.capacity_kwh[month])
        after, genset, state = step_many(plant.store, month, bus.net, state)
        if step >= 365:
            flows = Flows(bus, np.vstack([first, after[:-1]]), after, genset)
            totals.add_day(flows, month, is_first=MONTH_OF_DAY[day - 1] != month)
        if step % 73 == 0:
            yield step / 730
    return totals.year()
