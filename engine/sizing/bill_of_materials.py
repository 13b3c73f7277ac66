"""Whole modules and batteries by the year's energy balance (eq. 4.1 to 4.12 in docs/sizing.md)."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Array, ratio
from engine.book import Book
from engine.book_months import days_used
from engine.plant.datasheet import bus_voltage_v, hot_module
from engine.plant.loads.demand import Needs


@dataclass(frozen=True)
class Materials:
    hot_vmp_v: float
    hot_imp_a: float
    array_current_a: float
    modules_in_series: int
    strings: int
    modules: int
    array_kwp: float
    autonomy_days: float
    seasonal_deficit_ah: float
    no_sun_deficit_ah: float
    needed_ah: float
    batteries_in_series: int
    battery_strings: int
    batteries: int
    battery_kwh: float


def autonomy_days(worst_psh: float, is_critical: bool) -> float:
    """Eq. 4.8, which would go negative at the sunniest sites."""
    return max(18.3 - 1.9 * worst_psh if is_critical else 4.58 - 0.48 * worst_psh, 1)


def deepest_run(shortfalls: Array) -> float:
    """The largest sum of consecutive months, wrapping past December."""
    return float(max(0, *(np.cumsum(np.roll(shortfalls, -start)).max() for start in range(12))))


def bill_of_materials(book: Book, needs: Needs, psh: Array, hottest_cell_c: float) -> Materials:
    """`psh` is each month's peak solar hours on the array."""
    study, sheet, bus_v, days = book.study, book.study.bill_of_materials, bus_voltage_v(book), days_used(book)
    module = hot_module(book, hottest_cell_c)
    load_wh_d, mean_psh = (float(ratio(values @ days, days.sum())) for values in (1000 * needs.dc_kwh_d, psh))
    worst_psh = float(psh[days > 0].min()) if days.any() else 0.0
    # An MPPT turns a string's spare voltage into current, so it is sized by its power.
    string_a = module.imp_a * (1 if study.is_clamped else module.in_series * module.vmp_v / bus_v)
    array_a = float(ratio(load_wh_d / bus_v, mean_psh if mean_psh > 1e-6 else 0))
    strings = int(book.count(sheet.safety_factor * array_a / string_a))
    seasonal_ah = deepest_run((1000 * needs.dc_kwh_d / bus_v - psh * strings * string_a) * days)
    autonomy = autonomy_days(worst_psh, sheet.critical)
    no_sun_ah = load_wh_d / bus_v * autonomy
    capacity_ah = (seasonal_ah + no_sun_ah) / study.battery.max_depth_of_discharge
    in_series = int(book.count(bus_v / sheet.battery_unit_v))
    in_parallel = int(book.count(capacity_ah / sheet.battery_unit_ah))
    return Materials(
        hot_vmp_v=module.vmp_v,
        hot_imp_a=module.imp_a,
        array_current_a=array_a,
        modules_in_series=int(module.in_series),
        strings=strings,
        modules=int(module.in_series) * strings,
        array_kwp=module.in_series * strings * sheet.module_w / 1000,
        autonomy_days=autonomy,
        seasonal_deficit_ah=seasonal_ah,
        no_sun_deficit_ah=no_sun_ah,
        needed_ah=capacity_ah,
        batteries_in_series=in_series,
        battery_strings=in_parallel,
        batteries=in_series * in_parallel,
        battery_kwh=in_series * sheet.battery_unit_v * in_parallel * sheet.battery_unit_ah / 1000,
    )
