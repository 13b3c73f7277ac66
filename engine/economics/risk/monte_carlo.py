"""The spread of a study's indicator when every uncertain input is drawn at once."""

from functools import lru_cache
from typing import Any

import numpy as np

from engine.arrays import Array, ratio
from engine.economics.risk.cases import Cases
from engine.figures import undefined
from engine.messages import Message
from engine.study.sections.money import Ranges

DRAWS = 5000
BINS = 24


@lru_cache(maxsize=2)
def _streams(seed: int) -> dict[str, Array]:
    """One for every input, used or not, so that changing one range leaves the others' draws as they were."""
    names = ["sunshine", *Ranges.model_fields]
    triangles = np.random.default_rng(seed).triangular(-1, 0, 1, (len(names), DRAWS))
    normal = np.random.default_rng([seed, 1]).standard_normal(DRAWS)
    return dict(zip(names, triangles, strict=True)) | {"sunshine": normal}


def monte_carlo(cases: Cases, ranges: dict[str, float], sunshine_deviation: float, threshold: float) -> dict[str, Any]:
    streams = dict(_streams(cases.study.risk.seed))
    if spread := ranges.get("sunshine"):  # it is normal, as P90 takes it to be, and is held within its range
        streams["sunshine"] = np.clip(streams["sunshine"] * sunshine_deviation / spread, -1, 1)
    values, npv = cases.run({name: 1 + ranges.get(name, 0) * streams[name] for name in {"sunshine", *ranges}})
    ranked, defined = cases.ranked(values, npv), values[~np.isnan(values)]
    figures: dict[str, Any] = {}
    for name, share in {"p90": 0.1, "median": 0.5, "p10": 0.9}.items():
        value = np.quantile(ranked, share, method="inverted_cdf")
        figures |= {name: value} if np.isfinite(value) else {name: undefined(Message("among_undefined_draws"))}
    return figures | {
        "draws": DRAWS,
        "undefined_draws": DRAWS - len(defined),
        "chance_of_loss": np.mean(npv < 0),
        "chance_of_missing": np.mean(cases.misses(values, npv, threshold)),
        "histogram": _histogram(defined),
        "shares": _shares({name: streams[name] for name in ranges}, ranked),
    }


def _histogram(values: Array) -> dict[str, Any]:
    if not len(values):
        return {"centres": [], "counts": []}
    low, high = values.min(), values.max()
    if high - low <= 1e-9 * max(abs(low), 1e-3):
        return {"centres": [low], "counts": [len(values)]}
    counts, edges = np.histogram(values, BINS)
    return {"centres": (edges[1:] + edges[:-1]) / 2, "counts": counts}


def _shares(draws: dict[str, Array], outcome: Array) -> dict[str, float]:
    """Squared rank correlations, scaled to add up to 1."""

    def centred_ranks(values: Array) -> Array:
        _, group, size = np.unique(values, return_inverse=True, return_counts=True)
        return (np.cumsum(size) - size / 2)[group] - len(values) / 2

    ranks = centred_ranks(outcome)
    squares = {name: float(ranks[values.argsort()] @ np.arange(len(ranks))) ** 2 for name, values in draws.items()}
    return {name: float(ratio(square, sum(squares.values()))) for name, square in squares.items()}
