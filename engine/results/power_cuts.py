"""The first year's power cuts, today and with the project."""

from dataclasses import dataclass
from math import nan

from engine.arrays import ratio
from engine.figures import Figure, figure
from engine.hourly.reliability import outages
from engine.messages import Message
from engine.model import Model
from engine.months import each_hour


@dataclass(frozen=True)
class Supply:
    hours_without: float  # in which the critical load is not wholly met
    unmet_kwh: float
    genset_hours: float
    fuel: float


@dataclass(frozen=True)
class PowerCutResults:
    hours: float
    critical_kw: Figure  # its mean during the cuts
    battery_hours: Figure  # how long a full battery alone carries that load
    reserve_hours: Figure  # how long its reserve alone does
    today: Supply
    project: Supply
    fuel_saved: float
    regained_kwh: float


def power_cut_results(model: Model) -> PowerCutResults:
    plant, month_used = model.plant, model.hourly_life.simulation.month_used
    assert plant.grid and plant.grid.cuts
    in_cuts = plant.grid.cuts.is_down * each_hour(month_used)
    critical_kw = plant.grid.cuts.critical_share * ratio(model.demand.ac_kw @ in_cuts, in_cuts.sum(), nan)
    today, project = (
        Supply(
            outages(life.first.run.is_short, month_used).hours_without,
            float(life.years.unmet_kwh[0]),
            float(life.years.genset_hours[0]),
            float(life.years.fuel[0]),
        )
        for life in (model.todays_life_over(1), model.hourly_life)
    )
    battery_hours, reason = nan, Message("no_battery")
    if plant.battery and plant.battery.nominal_kwh:
        reason = Message("no_critical_load")
        battery_hours = float(ratio(plant.battery.usable_kwh.min() * plant.inverter_efficiency, critical_kw, nan))
        if critical_kw > min(plant.inverter_kw, plant.battery.max_discharge_kw * plant.inverter_efficiency):
            battery_hours, reason = nan, Message("too_weak_for_critical_load")
    return PowerCutResults(
        hours=float(in_cuts.sum()),
        critical_kw=figure(critical_kw, Message("no_cuts")),
        battery_hours=figure(battery_hours, reason),
        reserve_hours=figure(battery_hours * plant.grid.reserve, reason),
        today=today,
        project=project,
        fuel_saved=today.fuel - project.fuel,
        regained_kwh=today.unmet_kwh - project.unmet_kwh,
    )
