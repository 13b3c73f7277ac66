"""Stepping a store of energy through the hours, for one design or for many together.

A battery and a water tank are the same thing here. `net` is supply less demand, with any controller loss taken.
The two steppers must give the same answer: plain floats are quickest for one design, and numpy for many.
"""

import struct
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.common import Amount, Array

TINY_KWH = 1e-9


@dataclass(frozen=True)
class Store:
    """Charge is counted from the lowest allowed, so it runs from 0 to `capacity_kwh`."""

    capacity_kwh: Amount
    efficiency: float
    max_in_kw: Amount
    max_out_kw: Amount
    genset_kw: Amount = None  # on the DC bus, as is the next; None without a genset
    genset_min_kw: Amount = 0.0
    set_point_kwh: Amount = None  # None for load following

    def change_kwh(self, net: Array) -> Array:
        """What each hour would add to the charge if the store were never full or empty."""
        flow = np.maximum(net, -self.max_out_kw)
        np.minimum(flow, self.max_in_kw, out=flow)
        return np.minimum(flow, flow * self.efficiency, out=flow)


State = tuple[Amount, Amount]  # the charge, and whether the genset is part-way through charging
Stepped = tuple[Amount, Amount, State]  # the charge after each hour, the genset's output, and the last state


def _as_array(values: list[float]) -> Array:
    """Several times quicker than np.array()."""
    return np.frombuffer(struct.pack(f"{len(values)}d", *values))


def step_one(store: Store, net: Array, state: State) -> Stepped:
    if store.genset_kw is not None:
        return _step_hybrid(store, net, state)
    capacity, charges = float(store.capacity_kwh), []
    charge = min(state[0], capacity)
    for change in store.change_kwh(net).tolist():
        charge += change
        charges.append(charge := capacity if charge > capacity else charge if charge > 0.0 else 0.0)
    return _as_array(charges), np.zeros(len(net)), (charge, False)


def _step_hybrid(store: Store, net: Array, state: State) -> Stepped:
    """Comparisons stand in for min() and max(), whose calls would take most of the time."""
    capacity, efficiency, max_in, max_out = map(
        float, (store.capacity_kwh, store.efficiency, store.max_in_kw, store.max_out_kw)
    )
    rating, minimum, cycles = float(store.genset_kw), float(store.genset_min_kw), store.set_point_kwh is not None
    set_point, outputs, floor = float(store.set_point_kwh or 0), np.zeros(len(net)), -TINY_KWH
    charge, charging = min(state[0], capacity), state[1]
    flows: Any = net.data  # a memoryview gives plain floats
    made: Any = outputs.data
    charges: list[float] = []
    charged = set_point + floor
    # A deficit beyond the battery's power needs the genset, whatever the charge.
    for change in np.where(net + max_out < floor, -np.inf, store.change_kwh(net)).tolist():
        after = charge + change
        if after < floor or charging:
            flow, available = flows[hour := len(charges)], charge if charge < max_out else max_out
            room = (set_point - charge) / efficiency if charge < set_point else 0.0
            output = (room if room < max_in else max_in) - flow if cycles else -flow - available
            made[hour] = output = rating if output > rating else output if output > minimum else minimum
            flow += output
            if flow > 0.0:
                after = charge + efficiency * (flow if flow < max_in else max_in)
            else:
                after = charge + (flow if flow > -available else -available)
            charging = after < charged
        charges.append(charge := capacity if after > capacity else after if after > 0.0 else 0.0)
    return _as_array(charges), outputs, (charge, charging)


def step_many(store: Store, net: Array, state: State) -> Stepped:
    """`net` has a row for each hour and a column for each design."""
    charge, charging = np.minimum(state[0], store.capacity_kwh), state[1]
    if store.genset_kw is None:
        charges = store.change_kwh(net)
        for row in charges:
            row += charge
            charge = np.minimum(np.maximum(row, 0, out=row), store.capacity_kwh, out=row)
        return charges, 0.0, (charge, False)

    charges, outputs = np.empty_like(net), np.empty_like(net)
    for hour, flow in enumerate(net):
        spare = flow + np.minimum(charge, store.max_out_kw)
        running = charging | (spare < -TINY_KWH)
        if store.set_point_kwh is None:
            wanted = -spare
        else:
            wanted = np.minimum(np.maximum(store.set_point_kwh - charge, 0) / store.efficiency, store.max_in_kw) - flow
        outputs[hour] = output = np.minimum(np.maximum(wanted, store.genset_min_kw), store.genset_kw) * running
        charges[hour] = charge = np.minimum(np.maximum(charge + store.change_kwh(flow + output), 0), store.capacity_kwh)
        if store.set_point_kwh is not None:
            charging = running & (charge < store.set_point_kwh - TINY_KWH)
    return charges, outputs, (charge, charging)
