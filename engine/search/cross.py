"""Figures at any pair of two multiples, from far fewer runs than there are pairs.

What each multiple does alone is run. What the two add together is run at a few knots, and read off between them.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import product

import numpy as np

from engine.arrays import weights_between

Pair = tuple[float, float]


def runs_for(pair: Pair, knots: tuple[Sequence[float], Sequence[float]]) -> dict[Pair, float]:
    """The pairs to run in its place, with weights that add up to 1. Each multiple's knots include 1."""
    if 1 in pair:
        return {pair: 1.0}
    weights: defaultdict[Pair, float] = defaultdict(float)
    first, second = pair
    weights[first, 1] += 1
    weights[1, second] += 1
    for (x, x_share), (y, y_share) in product(*map(_around, pair, knots)):
        weights[x, y] += x_share * y_share
        weights[x, 1] -= x_share * y_share
        weights[1, y] -= x_share * y_share
    return {run: weight for run, weight in weights.items() if weight}


def _around(multiple: float, knots: Sequence[float]) -> list[tuple[float, float]]:
    """The one or two knots next to it, with their shares."""
    shares = weights_between(np.array(knots), np.array(multiple))
    return [(knot, share) for knot, share in zip(knots, shares.tolist(), strict=True) if share]
