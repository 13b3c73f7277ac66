"""Where the energy goes, from the sunlight on the ground to what is delivered."""

from math import prod
from typing import Any

import numpy as np

from engine.common import each_hour, ratio
from engine.model import Model
from engine.monthly.array import cell_temp_c
from engine.plant.account import days_used
from engine.plant.module import OTHER_LOSSES, module_of, temperature_factor

AFTER_THE_ARRAY = {"conversion": "conversion_loss_kwh", "battery": "battery_loss_kwh", "spill": "spilled_kwh"}


def _weather_factors(model: Model) -> tuple[float, float]:
    """What the year's light keeps after reflection, and after the cells' heat or the lack of an MPPT."""
    study = model.study
    if study.method == "hourly":
        hours, used = model.array_hours, each_hour(study.site.month_used)
        plane, absorbed, working = (
            used @ light for light in (hours.plane_kw_m2, hours.absorbed_kw_m2, hours.working_kw)
        )
        return float(ratio(absorbed, plane, 1)), float(ratio(working, absorbed, 1))
    light = model.plane_kwh_m2_d * days_used(study)
    kept = np.minimum(temperature_factor(cell_temp_c(study, model.days), module_of(study.array)), model.ceiling)
    return 1 - study.array.reflection_loss, float(ratio(light @ kept, light.sum(), 1))


def losses(model: Model) -> dict[str, Any]:
    """Each step is a change in kWh a year, so the start and the steps add up to the energy delivered."""
    study, array, days, kwp = model.study, model.study.array, days_used(model.study), model.sizes.array_kwp
    ground_kwh, psh_kwh = kwp * float(days @ study.site.ghi_kwh_m2_d), kwp * float(days @ model.plane_kwh_m2_d)
    through_glass, working = _weather_factors(model)
    factors = {
        "rating": 1 - array.rating_loss,
        "temperature": 1 if study.is_clamped else working,
        "no_mppt": working if study.is_clamped else 1,
        "low_light": 1 - array.low_light_loss,
        "soiling": 1 - array.soiling_loss,
        "spectrum": 1 - array.spectrum_loss,
        "reflection": through_glass,
        "other": prod(1 - getattr(array, name) for name in OTHER_LOSSES),
    }
    changes, left_kwh = {"ground": ground_kwh, "orientation": psh_kwh - ground_kwh}, psh_kwh
    for name, factor in factors.items():
        changes[name], left_kwh = left_kwh * (factor - 1), left_kwh * factor
    changes |= {name: -float(model.totals[key]) for name, key in AFTER_THE_ARRAY.items()}
    steps, left_kwh = {}, 0.0
    for name, change in changes.items():
        steps[name] = {"change_kwh": change, "left_kwh": (left_kwh := left_kwh + change)}
    array_kwh = model.totals["array_kwh"]
    return {"steps": steps, "psh_kwh": psh_kwh, "psh_excess": float(ratio(psh_kwh - array_kwh, array_kwh))}
