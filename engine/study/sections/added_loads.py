"""Loads that come on top of the bills, the meter's series, the shape or the appliance list."""

from typing import Annotated, Literal

from pydantic import Field

from engine.study.times import MonthsText
from engine.study.types.fields import Row, Size, between

MAX_ADDED_LOADS = 30
_TIMING = ("power_kw", "start_hour", "hours_per_day", "days_per_week")
# What describes each kind, besides its name and quantity. A row keeps its other inputs, for when its kind is changed.
INPUTS_OF_KIND = {
    "heat_pump": ("heat_kwh", "seasonal_cop"),
    "car": ("distance_km", "kwh_per_100km", *_TIMING),
    "water_heater": ("litres_per_day", "seasonal_cop", *_TIMING),
    "appliance": (*_TIMING, "months"),
}


class AddedLoad(Row):
    """Each figure but the quantity is for one of them. None is what is typical of its kind."""

    kind: Literal["heat_pump", "car", "water_heater", "appliance"] = "appliance"
    quantity: Annotated[float, between(0, 1e6)] = 1.0
    heat_kwh: Size | None = None  # a year
    seasonal_cop: Annotated[float, between(0.5, 8)] | None = None
    distance_km: Annotated[float, between(0, 1e6)] | None = None  # a year, on what is charged at this site
    kwh_per_100km: Annotated[float, between(0.1, 500)] | None = None  # at the socket
    litres_per_day: Size | None = None
    power_kw: Annotated[float, between(0.001, 1e6)] | None = None
    start_hour: Annotated[float, between(0, 24)] | None = None
    hours_per_day: Annotated[float, between(0, 24)] | None = None
    days_per_week: Annotated[float, between(0.1, 7)] | None = None
    months: MonthsText = ""


AddedLoads = Annotated[list[AddedLoad], Field(max_length=MAX_ADDED_LOADS)]
