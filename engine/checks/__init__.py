"""Warnings: inputs that are possible but unusual or ignored, and results that deserve care."""

from engine.checks import connection, cycle_charging, demand, inputs, method, money, roof, supply, tariff, water
from engine.economics.contract.ways import ContractResults
from engine.economics.missing_prices import MissingPrices
from engine.economics.summary import FinancialSummary
from engine.messages import Message
from engine.model import Model
from engine.results.bill import BillResults
from engine.results.hourly import HourlyResults
from engine.results.water import WaterResults


def warnings_of(
    model: Model,
    hourly: HourlyResults | None,
    pumped: WaterResults | None,
    finance: FinancialSummary,
    offers: ContractResults | None,
    bill: BillResults | None,
    missing: MissingPrices,
) -> list[Message]:
    return [
        *inputs.unusual(model),
        *inputs.climate(model),
        *roof.arrays(model),
        *roof.shade(model),
        *method.left_out(model.study),
        *inputs.array(model),
        *demand.absent(model),
        *supply.sizes(model, hourly),
        *(water.pumping(model, pumped) if pumped else ()),
        *demand.customers(model),
        *supply.battery(model),
        *inputs.ignored(model),
        *inputs.metered_output(model),
        *connection.warnings(model),
        *demand.bills(model),
        *(cycle_charging.warnings(model) if hourly else ()),
        *(supply.hours(model, hourly) if hourly else ()),
        *supply.materials(model),
        *(() if missing.on("income") else tariff.warnings(model, bill)),
        *money.prices(model, missing),
        *money.lives(model),
        *money.stated_intervals(model),
        *money.funding(model, finance),
        *money.offers(model.study, offers),
        *(() if missing else money.coverage(model, finance)),
    ]
