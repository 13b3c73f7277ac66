"""A maker's table of head, power and flow, read at a site's own head."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from engine.arrays import Array
from engine.study.sections.water import CurvePoint, Pump
from engine.water.flow_curve import FlowCurve
from engine.water.pipes import total_head_m

# A flow that rises by less than this with the head is rounding, and not a faster speed.
SAME_SPEED = 1.03
STEPS = 8  # between two rows, since friction is not a straight line


def speed_lines(points: Sequence[CurvePoint]) -> list[Array]:
    """The rows of each speed, fastest first, as head, power and flow by rising head.

    Makers list each speed at heads of its own, and the rows may come in any order. But along one speed the flow falls
    as the head rises, so the fastest is made of the rows that no other row outdoes, and so on down.
    """
    rows = np.unique([(each.head_m, each.power_kw, each.flow_m3_h) for each in points if each.power_kw], axis=0)
    head, flow = rows[:, :1], rows[:, 2:]
    lifts_more = (head < head.T) & (SAME_SPEED * flow < flow.T)
    # The rows are sorted, so of two at one head the later has more power.
    is_outdone_by = lifts_more | np.triu(head == head.T, 1)
    lines, is_left = [], np.ones(len(rows), bool)
    while is_left.any():
        is_fastest = is_left & ~is_outdone_by[:, is_left].any(axis=1)
        lines.append(rows[is_fastest])
        is_left &= ~is_fastest
    return lines


def working_point(line: Array, pump: Pump) -> tuple[float, float] | None:
    """The power and flow at which one speed meets the site's head, if it reaches it. Below its lowest head it is
    taken to do no better than there."""
    places = np.linspace(0, len(line) - 1, STEPS * (len(line) - 1) + 1)
    head_m, power_kw, flow_m3_h = (np.interp(places, np.arange(len(line)), column) for column in line.T)
    spare_m = np.maximum.accumulate(head_m - total_head_m(pump, flow_m3_h))
    if spare_m[-1] < -1e-9:
        return None
    return float(np.interp(0, spare_m, power_kw)), float(np.interp(0, spare_m, flow_m3_h))


def curve_of_lines(lines: Sequence[Array], pump: Pump) -> FlowCurve:
    """The lines come fastest first."""
    found = [working_point(line, pump) for line in lines]
    # The pump starts between the last speed that reaches the head and the first that does not: on the table's edge.
    for (faster, reached), (slower, missed) in pairwise(zip(lines, found.copy(), strict=True)):
        if reached and not missed:
            found.append(working_point(np.array([slower[-1], faster[-1]]), pump))
    power_kw, flow_m3_h = np.reshape([point for point in found if point], (-1, 2)).T
    return FlowCurve.through(power_kw, flow_m3_h)


def table_curve(pump: Pump) -> FlowCurve:
    return curve_of_lines(speed_lines(pump.curve), pump)
