"""Stepping a store of energy through the hours, for one design or for many together.

A battery and a water tank are the same thing here. `net` is supply less demand, with any controller loss taken.
The two steppers must give the same answer: plain floats are quickest for one design, and numpy for many.
"""

import struct
from dataclasses import dataclass
from math import inf
from typing import Any

import numpy as np

from engine.common import HOURS, MONTH_HOURS, Amount, Array, each_hour

TINY_KWH = 1e-9

State = tuple[Amount, Amount]  # the charge, and whether the genset is part-way through charging


@dataclass(frozen=True)
class Store:
    """Charge is counted from the lowest allowed, so it runs from 0 to `capacity_kwh`."""

    capacity_kwh: Array  # by month, as is the set point, since a cold battery holds less
    efficiency: float = 1.0
    max_in_kw: Amount = inf
    max_out_kw: Amount = inf
    genset_kw: Amount = None  # on the DC bus, as is the next; None without a genset
    genset_min_kw: Amount = 0.0
    set_point_kwh: Array | None = None  # None for load following

    def change_kwh(self, net: Array) -> Array:
        """What each hour would add to the charge if the store were never full or empty."""
        flow = _between(net, -self.max_out_kw, self.max_in_kw)
        return np.minimum(flow, flow * self.efficiency, out=flow)

    def genset_output_kw(self, net: Array, charge: Array, set_point_kwh: Array | None) -> Array:
        """What a running genset makes."""
        if set_point_kwh is None:
            wanted = -np.minimum(charge, self.max_out_kw)
        else:
            wanted = _between((set_point_kwh - charge) * (1 / self.efficiency), 0.0, self.max_in_kw)
        return _between(wanted - net, self.genset_min_kw, self.genset_kw)


def _between(values: Array, low: Amount, high: Amount) -> Array:
    """numpy's clip() is the quicker way between two numbers, and much the slower between arrays."""
    if isinstance(high, float):
        return values.clip(low, high)
    return np.minimum(raised := np.maximum(values, low), high, out=raised)


def step_many(store: Store, month: int, net: Array, state: State) -> tuple[Array, Amount, State]:
    """The charge after each hour, the genset's output and the last state. `net` has a column for each design."""
    capacity = store.capacity_kwh[month]
    charge, charging = np.minimum(state[0], capacity), state[1]
    if store.genset_kw is None:
        # numpy compares with an array of zeros twice as fast as with the number.
        charges, empty = store.change_kwh(net), np.zeros_like(capacity)
        for row in charges:
            row += charge
            charge = np.minimum(np.maximum(row, empty, out=row), capacity, out=row)
        return charges, 0.0, (charge, False)
    charges, outputs = np.empty_like(net), np.empty_like(net)
    set_point = None if store.set_point_kwh is None else store.set_point_kwh[month]
    for hour, flow in enumerate(net):
        running = charging | (flow + np.minimum(charge, store.max_out_kw) < -TINY_KWH)
        outputs[hour] = output = store.genset_output_kw(flow, charge, set_point) * running
        charges[hour] = charge = np.minimum(np.maximum(charge + store.change_kwh(flow + output), 0), capacity)
        if set_point is not None:
            charging = running & (charge < set_point - TINY_KWH)
    return charges, outputs, (charge, charging)


def step_one(store: Store, net: Array) -> tuple[Array, Array, Amount]:
    """The charge before and after each hour of the year that follows a warm-up year, and the genset's output."""
    if store.genset_kw is None and not store.capacity_kwh.any():
        return (nothing := np.zeros(HOURS)), nothing, 0.0
    months, state = _Months(store, net), (0.0, False)
    # The warm-up starts empty, so that the reported year is never helped by charge that nothing made.
    for _year in ("warm-up", "reported"):
        charges, running = [struct.pack("d", state[0])], []
        for month in range(12):
            month_charges, month_running, state = months.stepped(month, state)
            charges.append(month_charges)
            running.append(month_running)
    levels = np.frombuffer(b"".join(charges))
    before, after = np.minimum(levels[:-1], each_hour(store.capacity_kwh)), levels[1:]
    if store.genset_kw is None:
        return before, after, 0.0
    set_point = None if store.set_point_kwh is None else each_hour(store.set_point_kwh)
    return before, after, store.genset_output_kw(net, before, set_point) * np.frombuffer(b"".join(running), bool)


class _Months:
    """The loop over one design's hours. All that does not depend on the charge is worked out beforehand."""

    def __init__(self, store: Store, net: Array) -> None:
        self.store, self.free = store, store.change_kwh(net)
        self.least = self.most = self.free
        if store.genset_kw is not None:
            self.least, self.most = (store.change_kwh(net + kw) for kw in (store.genset_min_kw, store.genset_kw))
            # A deficit beyond the battery's power needs the genset, whatever the charge.
            self.free[net < -store.max_out_kw - TINY_KWH] = -inf
        self.known: dict[tuple[int, State], tuple[bytes, bytearray, State]] = {}

    def stepped(self, month: int, state: State) -> tuple[bytes, bytearray, State]:
        """A month that starts as it did in the warm-up goes the same way."""
        if (month, state) not in self.known:
            self.known[month, state] = self._step(month, state)
        return self.known[month, state]

    def _step(self, month: int, state: State) -> tuple[bytes, bytearray, State]:
        """Comparisons stand in for min() and max(), whose calls would take most of the time."""
        store, hours = self.store, MONTH_HOURS[month]
        capacity, cycles = float(store.capacity_kwh[month]), store.set_point_kwh is not None
        set_point = 0.0 if store.set_point_kwh is None else float(store.set_point_kwh[month])
        charged = set_point - TINY_KWH if set_point > TINY_KWH else -inf
        empty = -inf if store.genset_kw is None else -TINY_KWH
        # The genset runs in an hour that would otherwise end below `runs_below`: in any hour, while it is charging.
        charge, runs_below = min(state[0], capacity), inf if state[1] else empty
        least: Any = self.least[hours].data  # a memoryview gives plain floats
        most: Any = self.most[hours].data
        charges: list[float] = []
        running = bytearray(len(most))
        for change in self.free[hours].tolist():
            after = charge + change
            if after < runs_below:
                running[hour := len(charges)] = 1
                after = charge + most[hour]
                if after < charged:
                    runs_below = inf
                else:
                    # Throttled back to land on the set point, as far as its minimum load allows.
                    target, lowest = charge if cycles and charge > set_point else set_point, charge + least[hour]
                    after, runs_below = after if after < target else lowest if lowest > target else target, empty
            charges.append(charge := capacity if after > capacity else after if after > 0.0 else 0.0)
        # Packing is several times quicker than np.array().
        return struct.pack(f"{len(charges)}d", *charges), running, (charge, runs_below == inf)
