"""Prices that change with the amount used."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import NEXT_TO_NOTHING, Array, ratio


@dataclass(frozen=True)
class Tier:
    above: float
    price: float
    row: int | None  # of the study's list; None if no row states it


@dataclass(frozen=True)
class Ladders:
    """Many lists of tiers, each of which starts at zero. The first axis is the tier; short lists are padded."""

    starts: Array
    steps: Array  # each tier's price less the one before

    @classmethod
    def of(cls, ladders: Sequence[Sequence[Tier]], shape: tuple[int, ...]) -> "Ladders":
        depth = max(map(len, ladders), default=1)
        starts, steps = np.zeros((2, depth, len(ladders)))
        for column, tiers in enumerate(ladders):
            price_before = 0.0
            for level, tier in enumerate(tiers):
                starts[level, column], steps[level, column] = tier.above, tier.price - price_before
                price_before = tier.price
        return cls(starts.reshape(depth, *shape), steps.reshape(depth, *shape))

    def cost(self, amount: Array) -> Array:
        """With each block at its own price."""
        total = self.steps[0] * amount
        for start, step in zip(self.starts[1:], self.steps[1:], strict=True):
            total = total + step * np.maximum(amount - start, 0)
        return total

    def mean_price(self, amount: Array) -> Array:
        return np.where(amount > NEXT_TO_NOTHING, ratio(self.cost(amount), amount), self.steps[0])

    def last_price(self, amount: Array) -> Array:
        """Of the tier that the amount reaches."""
        price = self.steps[0] + np.zeros_like(amount)
        for start, step in zip(self.starts[1:], self.steps[1:], strict=True):
            # Rounded, so that hours which add up to exactly a tier's limit stay below it.
            price = price + np.where(np.round(amount - start, 6) > 0, step, 0)
        return price
