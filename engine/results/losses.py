"""Where the energy goes, from the sunlight on the ground to what is delivered."""

from dataclasses import dataclass
from math import prod

import numpy as np

from engine.arrays import Array, ratio
from engine.hourly.life import yearly_total
from engine.model import Model
from engine.months import daily_sums, each_hour
from engine.plant.module import OTHER_LOSSES, clean_share, temperature_factor
from engine.solar.shade import Stages


@dataclass
class Step:
    change_kwh: float
    left_kwh: float


@dataclass
class Losses:
    """Each step is a change in kWh a year, so the steps add up to the energy delivered.

    The skyline, the rows, the back, snow, each month's soiling and part load have a step only where they count.
    """

    steps: dict[str, Step]
    snow: Array  # the share of each month's output that it takes
    snow_share: float  # and of the year's
    psh_kwh: float
    psh_excess: float
    inverter_efficiency: float | None  # the year's mean, where part load is counted


def _faces_working_kwh_kwp_d(model: Model) -> list[Array]:
    """Each face's output after the cells' heat or the lack of an MPPT, and before the stated losses."""
    if model.is_hourly:
        return [daily_sums(hours.working_kw) for hours in model.face_hours]
    roof = model.roof
    kept = (temperature_factor(model.book, cell_c, roof.ceiling) for cell_c in roof.cell_temp_c)
    return [days.plane_kwh_m2_d * each for days, each in zip(roof.days, kept, strict=True)]


def _light_changes(model: Model) -> dict[str, float]:
    """What each step from the ground to the array adds to the light on one kWp, or takes from it."""
    site, array = model.study.site, model.study.array
    light = Stages.unshaded(model.plane_kwh_m2_d)
    if site.horizon_deg or array.stands_in_rows:
        if model.is_hourly:
            light = Stages(*map(daily_sums, model.array_hours.light_kw_m2))
        else:
            light = model.blend.stages([days.light_kwh_m2_d for days in model.roof.days])
    changes = {"ground": site.ghi_kwh_m2_d, "orientation": light.in_the_open - site.ghi_kwh_m2_d}
    if site.horizon_deg:
        changes["skyline"] = light.past_skyline - light.in_the_open
    if array.has_row_shade:
        changes["rows"] = light.past_rows - light.past_skyline
    if array.bifaciality:
        changes["bifacial"] = light.with_back - light.past_rows
    return {name: float(model.days_used @ months) for name, months in changes.items()}


def _standby_kwh(model: Model) -> float:
    """The part of the inverter's standby that the array supplies. Off grid, that is its share of the load."""
    year = model.first_year
    share = float(model.is_hourly) if model.study.has_grid else ratio(year.delivered_kwh, year.load_kwh, 1)
    return float(min(24 * model.days_used.sum() * model.plant.standby_kw * share, year.conversion_loss_kwh))


def _mean_efficiency(model: Model) -> float | None:
    """The year's mean efficiency of the inverter that the array's power passes, where part load is counted."""
    if not model.study.counts_part_load:
        return None
    plant = model.hourly_life.simulation.plant
    return plant.array_inverter.efficiency if plant.array_inverter else plant.inverter_efficiency


def _in_inverter(name: str, lost_kwh: float, rated: float, mean_efficiency: float | None) -> dict[str, float]:
    if mean_efficiency is None:
        return {name: -lost_kwh}
    part_load_kwh = lost_kwh * float(ratio(rated - mean_efficiency, 1 - mean_efficiency))
    return {name: part_load_kwh - lost_kwh, "part_load": -part_load_kwh}


def _on_ac_side(model: Model, mean_efficiency: float | None) -> dict[str, float]:
    """The array's own inverter clips its output, and loses a share of all that is used."""
    life, year = model.hourly_life, model.first_year
    simulation, own = life.simulation, life.simulation.plant.array_inverter
    assert own
    beyond_kw = np.maximum(simulation.array_kw - own.power_kw / own.efficiency, 0)
    unabsorbed_kwh = yearly_total(simulation, life.first).offered_kwh - year.exported_kwh
    lost_kwh = float(year.array_kwh - year.spilled_kwh + unabsorbed_kwh) * (1 - own.efficiency)
    return {"clipping": -float(beyond_kw @ each_hour(simulation.month_used))} | _in_inverter(
        "array_inverter", lost_kwh, model.study.array.inverter_efficiency, mean_efficiency
    )


def _after_array(model: Model, mean_efficiency: float | None) -> dict[str, float]:
    year = model.first_year
    standby = {"standby": -_standby_kwh(model)} if model.study.has_battery and model.study.inverter.standby else {}
    lost_kwh, spilled_kwh = year.conversion_loss_kwh + sum(standby.values()), year.spilled_kwh
    if model.study.is_ac_coupled:
        steps = _on_ac_side(model, mean_efficiency)
        spilled_kwh += steps["clipping"]
        steps["conversion"] = -lost_kwh - steps["array_inverter"] - steps.get("part_load", 0.0)
    else:
        steps = _in_inverter("conversion", lost_kwh, model.study.inverter.efficiency, mean_efficiency)
    return steps | standby | {"battery": -year.battery_loss_kwh, "spill": -spilled_kwh}


def _weather_factors(model: Model, working_kwh_kwp_d: Array) -> tuple[float, float]:
    """What the year's light keeps after reflection, and after the cells' heat or the lack of an MPPT."""
    days = model.days_used
    plane, working = days @ model.plane_kwh_m2_d, days @ working_kwh_kwp_d
    if not model.is_hourly:
        return 1 - model.study.array.reflection_loss, float(ratio(working, plane, 1))
    absorbed = days @ daily_sums(model.array_hours.absorbed_kw_m2)
    return float(ratio(absorbed, plane, 1)), float(ratio(working, absorbed, 1))


def _array_factors(model: Model, working_kwh_kwp_d: Array, left_by_snow: Array) -> dict[str, float]:
    """What each loss leaves of the year's output. Both arrays are by month."""

    def over_the_year(left: Array) -> float:
        working_kwh_kwp = working_kwh_kwp_d * model.days_used
        return float(ratio(working_kwh_kwp @ left, working_kwh_kwp.sum(), 1))

    array, is_clamped = model.study.array, model.study.is_clamped
    through_glass, working = _weather_factors(model, working_kwh_kwp_d)
    return {
        "rating": 1 - array.rating_loss,
        "temperature": 1 if is_clamped else working,
        "no_mppt": working if is_clamped else 1,
        "low_light": 1 - array.low_light_loss,
        "soiling": 1 - array.soiling_loss,
        **({"snow": over_the_year(left_by_snow)} if model.study.counts_snow else {}),
        **({"monthly_soiling": over_the_year(clean_share(model.book))} if array.monthly_soiling else {}),
        "spectrum": 1 - array.spectrum_loss,
        "reflection": through_glass,
        "other": prod(1 - getattr(array, name) for name in OTHER_LOSSES),
    }


def losses(model: Model) -> Losses:
    kwp, year = model.sizes.array_kwp, model.first_year
    psh_kwh = kwp * float(model.days_used @ model.plane_kwh_m2_d)
    changes, left_kwh = {name: kwp * change for name, change in _light_changes(model).items()}, psh_kwh
    faces = _faces_working_kwh_kwp_d(model)
    left_by_snow = model.blend.by_light(model.roof.left_by_snow, faces) if model.study.counts_snow else np.ones(12)
    factors = _array_factors(model, model.blend.by_power(faces), left_by_snow)
    for name, factor in factors.items():
        changes[name], left_kwh = left_kwh * (factor - 1), left_kwh * factor
    changes["imported"] = 0.0
    if model.study.series.array:  # another tool has worked the array out, so its steps are not ours to show
        changes = dict.fromkeys(changes, 0.0) | {"imported": year.array_kwh}
    efficiency = _mean_efficiency(model)
    changes |= _after_array(model, efficiency)
    steps, left_kwh = {}, 0.0
    for name, change_kwh in changes.items():
        left_kwh += change_kwh
        steps[name] = Step(change_kwh, left_kwh)
    psh_excess = float(ratio(psh_kwh - year.array_kwh, year.array_kwh))
    return Losses(steps, 1 - left_by_snow, 1 - factors.get("snow", 1.0), psh_kwh, psh_excess, efficiency)
