"""The sections of a study, in the order of its file."""

from typing import Annotated, Literal

from engine.study.added_loads import AddedLoads
from engine.study.bills import Bills
from engine.study.contract import Contract
from engine.study.fields import NO_ROWS, Part, Rows, Text
from engine.study.grid import Grid
from engine.study.marks import GRID_PRICE, means
from engine.study.measured import Measured
from engine.study.money import BaseCase, Costs, Emissions, Finance, Risk
from engine.study.programme import Programme
from engine.study.report import Report
from engine.study.series import Series
from engine.study.sizing import BillOfMaterials, Optimiser, Scoping
from engine.study.system import Battery, Demand, Genset, Inverter, Load, MoreArrays, MoreGensets, PvArray, Site
from engine.study.tariff import Tariff
from engine.study.village import Customers, Expansion
from engine.study.water import Crop, Irrigation, Pump, WaterUse


class Sections(Part):
    format: Annotated[Literal[1], means("The format's version")] = 1
    name: Text = ""
    application: Literal["on_grid", "off_grid", "pumping"] = "on_grid"
    method: Literal["monthly", "hourly"] = "hourly"
    site: Site
    array: PvArray = PvArray()
    more_arrays: MoreArrays = NO_ROWS
    inverter: Inverter = Inverter()
    grid: Grid = Grid()
    tariff: Annotated[Tariff, GRID_PRICE] = Tariff(enabled=False)
    loads: Rows[Load] = NO_ROWS
    demand: Demand = Demand()
    customers: Customers = NO_ROWS
    bills: Bills = Bills()
    added_loads: AddedLoads = NO_ROWS
    battery: Battery = Battery(enabled=False)
    genset: Genset = Genset(enabled=False)
    more_gensets: MoreGensets = NO_ROWS
    expansion: Expansion = Expansion()
    water_uses: Rows[WaterUse] = NO_ROWS
    crops: Rows[Crop] = NO_ROWS
    irrigation: Irrigation = Irrigation()
    pump: Pump = Pump()
    bill_of_materials: BillOfMaterials = BillOfMaterials(enabled=False)
    scoping: Scoping = Scoping(enabled=False)
    costs: Costs = Costs()
    base_case: BaseCase = BaseCase()
    finance: Finance = Finance()
    contract: Contract = Contract(enabled=False)
    emissions: Emissions = Emissions()
    risk: Risk = Risk()
    measured: Measured = Measured()
    optimiser: Optimiser = Optimiser()
    report: Report = Report()
    series: Series = Series()
    programme: Programme = Programme()
