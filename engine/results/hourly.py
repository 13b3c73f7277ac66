"""What only the hourly method can tell of the first year."""

from dataclasses import dataclass
from math import nan

import numpy as np

from engine.arrays import Array, ratio
from engine.figures import Figure, figure
from engine.hourly.ac_bus import bus_kwh_per_kwh
from engine.hourly.first_year import FirstYear, first_year
from engine.hourly.life import yearly_total
from engine.hourly.reliability import Outages, outages
from engine.messages import Message
from engine.model import Model
from engine.months import FIRST_HOURS, HOURS, MONTH_OF_HOUR
from engine.solar.weather import weather_file

COMPARED = ("array_kwh", "delivered_kwh", "genset_kwh", "unmet_kwh", "fuel", "water_m3", "spilled_kwh")


@dataclass(frozen=True)
class BothMethods:
    monthly: float
    hourly: float


@dataclass(frozen=True)
class HourlyResults(Outages):
    days_without: float
    genset_hours: float
    genset_starts: float
    genset_made_kwh: float
    genset_dumped_kwh: float
    stored_change_kwh: float
    battery_exported_kwh: float
    mean_day_kw: Array
    self_consumption: Figure
    plan_dropped_years: list[int]  # in which no plan for the lowest bill beats self-consumption
    weather: Message
    methods: dict[str, BothMethods]


def hourly_results(model: Model) -> HourlyResults:
    life, year, simulation = model.hourly_life, model.first_year, model.hourly_life.simulation
    total, room_kwh = yearly_total(simulation, life.first), simulation.capacity_kwh[0]
    load_kw = (model.demand.ac_kw + model.demand.dc_kw) * (model.plant.pump.efficiency if model.plant.pump else 1)
    weather = "weather_made" if weather_file(model.study) is None else "weather_from_file"
    gained_kwh = min(life.first.run.state.charge_kwh, room_kwh) - min(life.first.opening.charge_kwh, room_kwh)
    exported_share = ratio(year.exported_kwh - year.resold_kwh, year.delivered_kwh, nan)
    return HourlyResults(
        **vars(outages(life.first.run.is_short, simulation.month_used)),
        days_without=float(life.days_without[0]),
        genset_hours=total.genset_hours,
        genset_starts=total.genset_starts,
        genset_made_kwh=total.genset_made_kwh,
        genset_dumped_kwh=total.genset_dumped_kwh,
        stored_change_kwh=gained_kwh / bus_kwh_per_kwh(model.plant),
        battery_exported_kwh=total.store_offered_kwh * model.study.grid.absorption,
        mean_day_kw=load_kw.reshape(365, 24).mean(axis=0),
        self_consumption=figure(1 - exported_share, Message("no_pv_delivered")),
        plan_dropped_years=life.plan_dropped_years,
        weather=Message("weather_of_import" if model.study.series.array else weather),
        methods={
            name: BothMethods(getattr(model.first_year_by_months, name), getattr(year, name)) for name in COMPARED
        },
    )


@dataclass(frozen=True)
class Hours(FirstYear):
    ghi_kw_m2: Array
    plane_kw_m2: Array
    air_temp_c: Array
    has_genset: bool

    def to_dict(self) -> dict[str, list[float]]:
        """The columns of the hours file."""
        at = np.arange(HOURS)
        columns = {
            "month": MONTH_OF_HOUR + 1,
            "day": (at - FIRST_HOURS[MONTH_OF_HOUR]) // 24 + 1,
            "hour": at % 24,
            "ghi_kw_m2": self.ghi_kw_m2,
            "plane_kw_m2": self.plane_kw_m2,
            "air_temp_c": self.air_temp_c,
            **self.account.flows,
            "state_of_charge": self.state_of_charge,
            "charged_kwh": self.charged_kwh,
        }
        if self.has_genset:
            columns |= {"genset_made_kwh": self.genset_made_kwh, "genset_dumped_kwh": self.genset_dumped_kwh}
        return {name: hours.tolist() for name, hours in (columns | {"month_used": self.month_used}).items()}


def hours(model: Model) -> Hours:
    year = first_year(model.hourly_life.simulation, model.hourly_life.first)
    sky = model.sky
    return Hours(
        **vars(year),
        ghi_kw_m2=sky.ghi,
        plane_kw_m2=model.array_hours.plane_kw_m2,
        air_temp_c=sky.air_temp_c,
        has_genset=model.study.has_genset,
    )
