"""The sizes that go into either method."""

from dataclasses import dataclass

from engine.arrays import Amount
from engine.plant.datasheet import count
from engine.plant.module import module_of
from engine.plant.village import village_of
from engine.study import Study


@dataclass(frozen=True)
class Sizes:
    """The design as built: what the user stated, else the suggestion; 0 for what the system lacks."""

    array_kwp: Amount
    array_m2: Amount
    battery_ah: Amount
    battery_kwh: Amount
    modules: Amount
    batteries: Amount
    inverter_kw: Amount
    genset_kw: Amount
    pump_kw: Amount
    tank_m3: Amount
    connections: Amount  # in the first year
    customers: Amount  # all who are to be connected

    @classmethod
    def of(cls, study: Study, array_kwp: Amount, battery_kwh: Amount, **rest: Amount) -> "Sizes":
        unit, voltage_v = study.bill_of_materials, study.battery.voltage_v
        battery_ah = battery_kwh * 1000 / voltage_v
        village = village_of(study)
        return cls(
            array_kwp=array_kwp,
            array_m2=array_kwp / module_of(study.array).efficiency,
            battery_ah=battery_ah,
            battery_kwh=battery_kwh,
            modules=count(1000 * array_kwp / unit.module_w),
            batteries=count(voltage_v / unit.battery_unit_v) * count(battery_ah / unit.battery_unit_ah),
            connections=float(village.connected[1].sum()) if village else 0.0,
            customers=float(sum(row.count for row in study.customers)) if village else 0.0,
            **rest,
        )
