"""The first year's energy, and the battery's part in it."""

from dataclasses import dataclass
from math import isfinite, nan
from typing import Any

from engine.arrays import Array, ratio
from engine.figures import Figure, figure
from engine.messages import Message
from engine.model import Model
from engine.months import daily_sums, year_mean
from engine.plant.account import Account
from engine.plant.battery import CHEMISTRIES, Bank
from engine.year_figures import array_yield_kwh_kwp, battery_figures, energy_figures


@dataclass
class MonthlyEnergy(Account):
    plane_kwh_m2_d: Array
    cell_temp_c: Array
    water_needed_m3: Array


@dataclass
class YearlyEnergy(Account):
    plane_kwh_m2_d: float
    water_needed_m3: float
    solar_share: Figure
    served_share: Figure
    yield_kwh_kwp: Figure  # of the array, before battery and inverter
    specific_yield_kwh_kwp: Figure  # of what is delivered


@dataclass
class TodaysEnergy(Account):
    solar_share: Figure


@dataclass
class EnergyResults:
    monthly: MonthlyEnergy
    year: YearlyEnergy
    today: TodaysEnergy | None  # the first year without the project, where the site has its array already


def energy_results(model: Model) -> EnergyResults:
    year, plane, water_m3 = model.first_year, model.plane_kwh_m2_d, model.needs.water_m3_d * model.days_used
    array_kwp = model.sizes.array_kwp
    shares: dict[str, Any] = {
        name: figure(each) for name, each in energy_figures(model.book, vars(year), array_kwp).items()
    }
    return EnergyResults(
        MonthlyEnergy(
            **vars(model.life.first_months),
            plane_kwh_m2_d=plane,
            cell_temp_c=_cell_temp_c(model),
            water_needed_m3=water_m3,
        ),
        YearlyEnergy(
            **vars(year) | shares,
            plane_kwh_m2_d=year_mean(plane),
            water_needed_m3=float(water_m3.sum()),
            yield_kwh_kwp=figure(array_yield_kwh_kwp(model.book, year.array_kwh, array_kwp)),
        ),
        _today(model),
    )


def _today(model: Model) -> TodaysEnergy | None:
    if not model.study.owns_array or model.base_years is None:
        return None
    year = vars(model.base_years.map(lambda flows: flows[:, 0]))
    return TodaysEnergy(**year, solar_share=figure(energy_figures(model.book, year, 0.0)["solar_share"]))


def _cell_temp_c(model: Model) -> Array:
    """By the hourly method, the mean weighted by the light."""
    air_c = model.study.site.air_temp_c
    if not model.is_hourly:
        return model.blend.by_daylight(model.roof.cell_temp_c)
    hours, light_kwh_m2_d = model.array_hours, model.plane_kwh_m2_d
    return air_c + ratio(daily_sums(hours.plane_kw_m2 * hours.cell_temp_c) - light_kwh_m2_d * air_c, light_kwh_m2_d)


@dataclass
class BatteryResults:
    rated_max_charge_per_h: Figure
    rated_max_discharge_per_h: Figure
    rated_power_kw: Figure
    rated_cycle_life: float
    rated_calendar_life_years: float
    lasts_days: Figure  # how long a full battery alone carries the load, in the hardest month that is used
    cycles: float
    life_years: float  # at the first year's use


def battery_results(model: Model) -> BatteryResults:
    battery, discharged_kwh = model.study.battery, model.first_year.discharged_kwh
    bank = model.plant.battery or Bank.of(model.book, 0.0)
    charge_per_h = battery.max_charge_per_h or CHEMISTRIES[battery.chemistry].max_charge_per_h
    discharge_per_h = battery.max_discharge_per_h or CHEMISTRIES[battery.chemistry].max_discharge_per_h
    use = battery_figures(model, bank, model.plant.standby_kw, discharged_kwh)
    return BatteryResults(
        rated_max_charge_per_h=_finite(ratio(bank.max_charge_kw, bank.nominal_kwh, charge_per_h)),
        rated_max_discharge_per_h=_finite(ratio(bank.max_discharge_kw, bank.nominal_kwh, discharge_per_h)),
        rated_power_kw=_finite(bank.max_discharge_kw),
        rated_cycle_life=bank.cycle_life,
        rated_calendar_life_years=bank.calendar_life_years,
        lasts_days=figure(use["lasts_days"]),
        cycles=use["cycles"],
        life_years=use["life_years"],
    )


def _finite(value: Array | float) -> Figure:
    return figure(value if isfinite(value) else nan, Message("no_limit"))
