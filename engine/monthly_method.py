"""The monthly method's door: what a workbook needs to keep it in formulas."""

from engine.book_months import mean_of_year
from engine.design import Design
from engine.monthly.systems import Flows, day_flows
from engine.plant.assembly import base_plant_of, electrics_of
from engine.year_figures import (
    array_figures,
    array_yield_kwh_kwp,
    battery_figures,
    crop_figures,
    demand_figures,
    energy_figures,
    proportional_flow_m3_h,
)

__all__ = [
    "Design", "Flows", "array_figures", "array_yield_kwh_kwp", "base_plant_of", "battery_figures", "crop_figures",
    "day_flows", "demand_figures", "electrics_of", "energy_figures", "mean_of_year", "proportional_flow_m3_h",
]  # fmt: skip
