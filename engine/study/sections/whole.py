"""The sections of a study, in the order of its file."""

from typing import Annotated, Literal

from engine.study.sections.added_loads import AddedLoads
from engine.study.sections.bills import Bills
from engine.study.sections.contract import Contract
from engine.study.sections.grid import Grid
from engine.study.sections.measured import Measured
from engine.study.sections.money import BaseCase, Costs, Emissions, Finance, Risk
from engine.study.sections.programme import Programme
from engine.study.sections.report import Report
from engine.study.sections.series import Series
from engine.study.sections.sizing import BillOfMaterials, Optimiser, Scoping
from engine.study.sections.system import Battery, Demand, Genset, Inverter, Load, MoreArrays, MoreGensets, PvArray, Site
from engine.study.sections.tariff import Tariff
from engine.study.sections.village import Customers, Expansion
from engine.study.sections.water import Crop, Irrigation, Pump, WaterUse
from engine.study.types.fields import NO_ROWS, Part, Rows, Text
from engine.study.types.marks import GRID_PRICE, means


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
