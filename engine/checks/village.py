"""Whether a mini-grid's plant suits its customers, and whether its expansion counts."""

from engine.checks.inputs import Warnings
from engine.messages import Message
from engine.model import Model
from engine.plant.loads.village import RATING_PER_MOTOR_KW


def customers(model: Model) -> Warnings:
    study, sizes, village = model.study, model.sizes, model.trend.village
    if study.has_loads and study.demand.source == "customers" and village is None:
        yield Message("customers_on_grid", "demand.source")
    if village is None:
        return
    if not village.peak_kw[1] and village.peak_kw.any():
        yield Message("no_first_customers", "customers")
    is_stated = all("tariff_per_kwh" in row.model_fields_set for row in study.customers)
    if study.sells and is_stated and not any(row.tariff_per_kwh for row in study.customers):
        yield Message("no_customer_tariff", "customers")
    motor_kw = max((row.motor_kw for row in study.customers if row.count), default=0.0)
    needed_kw = RATING_PER_MOTOR_KW * motor_kw
    has_inverter = sizes.array_kwp or sizes.battery_kwh or study.genset.bus == "dc"
    if has_inverter and sizes.inverter_kw < needed_kw:
        yield Message("motor_too_large_for_inverter", "inverter.power_kw", motor_kw=motor_kw, needed_kw=needed_kw)
    if study.is_hybrid and study.genset.bus == "ac" and 0 < sizes.genset_kw < needed_kw:
        yield Message("motor_too_large_for_genset", "genset.power_kw", motor_kw=motor_kw, needed_kw=needed_kw)


def expansion(model: Model) -> Warnings:
    study = model.study
    if study.expands and study.expansion.year > study.finance.life_years:
        yield Message("expansion_too_late", "expansion.year")
