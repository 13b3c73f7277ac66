"""The design that is modelled, rounded up to the whole strings of modules and batteries that can be bought."""

from collections.abc import Sequence
from dataclasses import dataclass

from engine.number_book import NUMBERS, NumberBook
from engine.plant.datasheet import bus_voltage_v, hot_module
from engine.plant.sizes import Sizes
from engine.study import Study


@dataclass(frozen=True)
class WholeUnits:
    modules_in_series: int  # on a battery's bus. Elsewhere the inverter or the pump decides, and any number is allowed
    modules: int
    array_kwp: float
    batteries_in_series: int
    bank_v: float
    battery_kwh: float
    inputs: dict[str, float]  # the study's keys to set, so that this is what is modelled and priced


def whole_units(study: Study, sizes: Sizes, powers_kwp: Sequence[float], hottest_cell_c: float) -> WholeUnits:
    """`powers_kwp` has each array's."""
    sheet = study.bill_of_materials
    inputs: dict[str, float] = {}
    batteries_in_series = int(NUMBERS.count(bus_voltage_v(NumberBook(study)) / sheet.battery_unit_v))
    bank_v = _exact(batteries_in_series * sheet.battery_unit_v)
    bank_ah = _rounded_up(1000 * sizes.battery_kwh / bank_v, sheet.battery_unit_ah)
    battery_kwh = _exact(bank_v * bank_ah / 1000)
    if battery_kwh:
        in_ah = study.battery.capacity_kwh is None and study.battery.capacity_ah is not None
        inputs["battery.voltage_v"] = bank_v
        inputs |= {"battery.capacity_ah": bank_ah} if in_ah else {"battery.capacity_kwh": battery_kwh}
        # The strings of modules must reach the voltage of the bank that is bought.
        study = study.model_copy(update={"battery": study.battery.model_copy(update={"voltage_v": bank_v})})
    is_on_battery = study.is_off_grid and not study.is_ac_coupled
    modules_in_series = int(hot_module(NumberBook(study), hottest_cell_c).in_series) if is_on_battery else 1
    arrays_kwp = [_rounded_up(power_kwp, modules_in_series * sheet.module_w / 1000) for power_kwp in powers_kwp]
    inputs |= dict(zip(study.arrays_scaled(sizes.array_kwp, sizes.array_kwp), arrays_kwp, strict=True))
    array_kwp = _exact(sum(arrays_kwp))
    modules = round(1000 * array_kwp / sheet.module_w)
    return WholeUnits(modules_in_series, modules, array_kwp, batteries_in_series, bank_v, battery_kwh, inputs)


def _rounded_up(size: float, unit: float) -> float:
    return _exact(float(NUMBERS.count(size / unit)) * unit)


def _exact(size: float) -> float:
    """Without the noise of binary fractions, since it is typed into a cell."""
    return float(f"{size:.14g}")
