"""Differential evolution (Storn and Price 1997) within the unit cube.

It needs only to tell which of two points is better, so a limit on reliability and a step in the cost are no trouble.
"""

import itertools

import numpy as np

from engine.arrays import Array

CROSSOVER = 0.9


def lattice(points_along: list[int]) -> Array:
    """A row for each point, with the corners included."""
    return np.array(list(itertools.product(*(np.linspace(0, 1, count) for count in points_along))))


def offspring(parents: Array, dice: np.random.RandomState) -> Array:
    """A challenger for each parent. The parents are in order, the best first.

    Each moves toward one of the best three, and by the difference between two others.
    """
    count = len(parents)
    leaders = parents[dice.randint(min(3, count), size=count)]
    order = dice.permutation(count)
    scale = dice.uniform(0.45, 0.95, (count, 1))
    moved = parents + scale * (leaders - parents + parents[order] - parents[np.roll(order, 1)])
    return np.clip(np.where(dice.uniform(size=parents.shape) < CROSSOVER, moved, parents), 0, 1)


def compass_moves(count: int, may_trade: bool) -> Array:
    """A row for each move: one size up or down, all of them, or the first two traded against each other."""
    moves = np.eye(count)
    if count > 1:
        moves = np.vstack([moves, np.ones(count), *([moves[0] - moves[1]] if may_trade else [])])
    return np.vstack([moves, -moves])
