"""Write the made-up year of hourly prices into the dynamic tariff's example. They are no market's.

python -m tools.build_example_prices
"""

import json

import numpy as np

from engine.arrays import Array
from engine.data_folder import FIXTURES

EXAMPLE = FIXTURES / "examples/dynamic-tariff.json"
SOURCE = "A made-up year, in the manner of a day-ahead market"


def made_up_prices() -> Array:
    """In EUR/kWh: dear at breakfast and supper, cheap under a summer's sun, and lower at weekends and in wind."""
    dice, hour, day = np.random.RandomState(1), np.arange(24), np.arange(365)[:, None]

    def around(middle_h: float, width_h: float) -> Array:
        return np.exp(-(((hour - middle_h) / width_h) ** 2))

    summer = (1 - np.cos((day + 10) / 365 * 2 * np.pi)) / 2
    wind = np.convolve(dice.normal(0, 0.017, 367), np.ones(3), "valid")[:, None]
    peaks = (0.03 * around(7.5, 1.5) + 0.06 * around(18.5, 2)) * dice.lognormal(0, 0.4, (365, 1))
    sun = 0.13 * summer * around(12.5, 3) * dice.uniform(0.2, 1.2, (365, 1))
    level = 0.1 - 0.015 * summer - 0.02 * (day % 7 > 4) - 0.02 * around(3, 2.5)
    return np.ravel(level - wind + peaks - sun + dice.normal(0, 0.004, (365, 24)))


if __name__ == "__main__":
    document, listed = json.loads(EXAMPLE.read_text("utf-8")), made_up_prices().round(3).tolist()
    prices = {"source": SOURCE, "sell_source": SOURCE, "buy_per_kwh": "@", "sell_per_kwh": "@"}
    text = json.dumps(document | {"series": {"prices": prices}}, indent=2)
    EXAMPLE.write_text(text.replace('"@"', json.dumps(listed, separators=(",", ":"))) + "\n", "utf-8")
