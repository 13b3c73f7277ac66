"""The monthly method's door: what a workbook needs to keep it in formulas, and the sizes of an hourly study too."""

from engine.book_months import mean_of_year
from engine.design import Design
from engine.monthly.life import WorkedYears
from engine.monthly.systems import Flows, day_flows
from engine.plant.account import Account
from engine.plant.assembly import base_plant_of, electrics_of
from engine.plant.equipment import Plant
from engine.plant.sizes import Sizes, stated_battery_kwh, stated_kwp
from engine.plant.trend import Trend
from engine.year_figures import (
    array_energy,
    array_figures,
    array_yield_kwh_kwp,
    battery_figures,
    crop_figures,
    demand_figures,
    energy_figures,
    proportional_flow_m3_h,
)
