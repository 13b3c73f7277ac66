"""What readings at steps under an hour say of each hour's peak."""

import numpy as np

from engine.arrays import Array, ratio
from engine.messages import Message
from engine.readers.choices import Notes

_USUAL_MIN = 15  # over which utilities most often measure demand
_SHORTEST_BILLED_MIN = 10


def intervals_an_hour(step_min: float, notes: Notes) -> int:
    """Into how many an hour is parted, each of which is averaged. The user may choose the tariff's own interval."""
    lengths = [minutes for minutes in (1, 2, 5, 10, 15, 20, 30, 60) if minutes % step_min == 0]
    if len(lengths) < 2:
        return 1
    usual = lengths[0] if step_min >= _SHORTEST_BILLED_MIN else min(each for each in lengths if each >= _USUAL_MIN)
    offered = {str(minutes): Message("label_minutes", count=minutes) for minutes in lengths}
    return 60 // int(notes.choose("peak_minutes", Message("label_a_peak_is_the_mean_of"), offered, str(usual)))


def peak_ratios(intervals_kw: Array, power_kw: Array) -> Array:
    """Each hour's highest interval over its mean, and 1 in a gap."""
    return np.fmax(ratio(np.fmax.reduce(intervals_kw, 1), power_kw, 1), 1)
