"""How much of a battery's rating can be used: our approximation of the textbook's Fig. 15."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from engine.common import Amount, Array, ratio
from engine.plant.account import days_used
from engine.plant.demand import Needs
from engine.plant.sizes import Sizes
from engine.study import Study


@dataclass(frozen=True)
class Chemistry:
    """Capacity against the 25 °C, 20-hour rating. docs/method.md gives the sources."""

    by_hours: dict[float, float]
    by_temp_c: dict[float, float]
    # Our own round figures, which a study can override.
    max_charge_per_h: float | None
    max_discharge_per_h: float | None
    cycle_life: float
    calendar_life_years: float


_LEVEL = {1.0: 1.0, 100.0: 1.0}
CHEMISTRIES = {
    "lead_acid": Chemistry(
        {5: 0.82, 10: 0.92, 20: 1, 48: 1.07, 100: 1.11},
        {-60: 0, -27.7: 0.37, -18.3: 0.51, -8.7: 0.62, 4.4: 0.77, 10: 0.84, 15.6: 0.90, 25: 1},
        0.25,
        1,
        1500,
        10,
    ),
    "nicd": Chemistry(_LEVEL, {-60: 0.3, -20: 0.65, 20: 1}, 0.25, 1, 2000, 20),
    "lifepo4": Chemistry(_LEVEL, {-60: 0.32, -20: 0.72, -10: 0.82, 0: 0.89, 10: 0.93, 25: 1}, 0.5, 1, 4500, 15),
    "ideal": Chemistry(_LEVEL, _LEVEL, None, None, 1e6, 100),
}


def battery_temp_c(study: Study) -> Array:
    stated_c = study.battery.temperature_c
    return np.array(study.site.air_temp_c) if stated_c is None else np.full(12, stated_c)


def usable_fraction(study: Study) -> Array:
    """f_B of eq. 42 for each month, at a discharge that lasts the days of autonomy."""
    return _usable(study.battery.chemistry, study.battery.autonomy_days, tuple(battery_temp_c(study).tolist()))


@lru_cache(maxsize=16)
def _usable(name: str, autonomy_days: float, temps_c: tuple[float, ...]) -> Array:
    chemistry = CHEMISTRIES[name]
    hours, cold = chemistry.by_hours, chemistry.by_temp_c
    by_rate = np.interp(24 * autonomy_days, list(hours), list(hours.values()))
    return by_rate * np.interp(temps_c, list(cold), list(cold.values()))


def ratings(study: Study) -> dict[str, Any]:
    """What the study states, else the chemistry's figure."""
    typical, battery = CHEMISTRIES[study.battery.chemistry], study.battery
    names = ("max_charge_per_h", "max_discharge_per_h", "cycle_life", "calendar_life_years")
    return {name: getattr(battery, name) or getattr(typical, name) for name in names}


def autonomy_days(study: Study, sizes: Sizes, needs: Needs) -> float:
    """How long a full battery alone carries the load, in the hardest month that is used."""
    usable_kwh = sizes.battery_kwh * study.battery.max_depth_of_discharge * usable_fraction(study)
    days = ratio(usable_kwh, needs.dc_kwh_d * (days_used(study) > 0), np.inf).min()
    return float(days if days < np.inf else np.nan)


def yearly_cycles(study: Study, sizes: Sizes, discharged_kwh: Amount) -> Array:
    """Counted as full cycles to the maximum depth of discharge."""
    return ratio(discharged_kwh, sizes.battery_kwh * study.battery.max_depth_of_discharge)


def life_years(study: Study, sizes: Sizes, discharged_kwh: Amount) -> Array:
    """Until it wears out or grows old, whichever is first."""
    rated, cycles = ratings(study), yearly_cycles(study, sizes, discharged_kwh)
    return np.minimum(ratio(rated["cycle_life"], cycles, np.inf), rated["calendar_life_years"])
