"""The array's yield, the suggested sizes and the sizes used (engine/monthly/array.py, engine/sizing/suggested.py)."""

from engine.model import Model
from engine.monthly.array import heating_share
from engine.plant.battery import CHEMISTRIES
from engine.plant.datasheet import DEFAULT_CLAMPED_RATIO
from engine.plant.demand import KWH_PER_M3_M
from engine.plant.module import MODULES, STATED_LOSSES
from engine.sizing.suggested import DARK_KWH_KWP_D, FALLBACK_KWP, NO_SUGGESTION, TANK_DAYS
from pvproject.reports.formulas.cells import Cells
from pvproject.reports.formulas.demand import Needs
from pvproject.reports.formulas.expr import (
    AND,
    FAR,
    IF,
    ISNUMBER,
    MAX,
    MIN,
    ROUND,
    ROUNDUP,
    Expr,
    N,
    greatest,
    interpolate,
    least,
    lift,
    ratio,
)


def count(needed: Expr) -> Expr:
    return ROUNDUP(ROUND(needed, 9), 0)


def yield_kwh_kwp_d(cells: Cells, model: Model) -> Expr:
    for name in ("efficiency", "noct_c", "temp_coefficient_per_c"):
        typical = cells.by_choice("array.module", {kind: getattr(module, name) for kind, module in MODULES.items()})
        cells.define(f"module.{name}", cells.optional(f"array.{name}", typical))
    heating = cells.constants("Sun geometry: cells' heating against NOCT", heating_share(model.days))
    cell_c = cells.define(
        "energy.monthly.cell_temp_c", cells["site.air_temp_c"] + heating * (cells["module.noct_c"] - 20)
    )
    kept = MAX(1 - cells["module.temp_coefficient_per_c"] * (cell_c - 25), 0)
    if cells.study.is_clamped:
        kept = MIN(
            kept,
            cells.define(
                "module.clamped_ratio", cells.optional("array.clamped_ratio", _datasheet_ratio(cells, cell_c))
            ),
        )
    losses = lift(1)
    for name in STATED_LOSSES:
        losses = losses * (1 - cells[f"array.{name}"])
    return cells.work(
        "Yield, kWh/kWp/d",
        cells["energy.monthly.plane_kwh_m2_d"] * kept * cells.work("Left after stated losses", losses),
    )


def _datasheet_ratio(cells: Cells, cell_c: Expr) -> Expr:
    if not cells.study.bill_of_materials.enabled:
        return lift(DEFAULT_CLAMPED_RATIO)
    vmp, imp, isc = (cells[f"bill_of_materials.module_{name}"] for name in ("vmp_v", "imp_a", "isc_a"))
    bus_v = cells.optional("bill_of_materials.bus_voltage_v", cells["battery.voltage_v"])
    from_power = cells["module.temp_coefficient_per_c"] + cells["bill_of_materials.current_coefficient_per_c"]
    falls = cells.define(
        "module.voltage_coefficient_per_c", cells.optional("bill_of_materials.voltage_coefficient_per_c", from_power)
    )
    in_series = cells.work("Modules in series", count(bus_v / (vmp * MAX(1 - falls * (greatest(cell_c) - 25), 0.05))))
    return IF(ISNUMBER(isc), MIN(isc * bus_v / in_series / (vmp * imp), 1), DEFAULT_CLAMPED_RATIO)


def usable_fraction(cells: Cells) -> Expr:
    hours = 24 * cells["battery.autonomy_days"]
    temp_c = cells.work("Battery temperature, °C", cells.optional("battery.temperature_c", cells["site.air_temp_c"]))
    by_rate = cells.by_choice(
        "battery.chemistry", {name: interpolate(hours, each.by_hours) for name, each in CHEMISTRIES.items()}
    )
    by_cold = cells.by_choice(
        "battery.chemistry", {name: interpolate(temp_c, each.by_temp_c) for name, each in CHEMISTRIES.items()}
    )
    return cells.work("Usable fraction (eq. 42)", cells.work("Battery rate factor", by_rate) * by_cold)


def _suggested_array(cells: Cells, needs: Needs, daily_yield: Expr) -> Expr:
    if cells.study.application == "on_grid":
        return lift(NO_SUGGESTION)
    counted = AND(needs.days > 0, daily_yield > DARK_KWH_KWP_D, needs.dc > 0)
    matching = cells.work("Array that matches the month, kWp", IF(counted, needs.dc / daily_yield, 0))
    size = greatest(matching) * (1 if cells.study.application == "pumping" else 1.2)
    if cells.study.is_hybrid:
        size = MIN(0.25 * size, 0.75 * least(cells.work("The same, for the smallest", IF(matching > 0, matching, FAR))))
    return IF(greatest(matching) > 0, size, NO_SUGGESTION)


def sizes(cells: Cells, needs: Needs, daily_yield: Expr, usable: Expr) -> None:
    study = cells.study

    def settle(name: str, key: str, applies: bool, suggestion: Expr | float = 0, fallback: float = 0) -> Expr:
        suggested = cells.define(f"suggested.{name}", suggestion if applies else NO_SUGGESTION)
        return cells.define(
            f"sizes.{name}", cells.optional(key, IF(ISNUMBER(suggested), suggested, fallback)) if applies else 0
        )

    kwp = settle("array_kwp", "array.power_kwp", True, _suggested_array(cells, needs, daily_yield), FALLBACK_KWP)
    cells.define("sizes.array_m2", kwp / cells["module.efficiency"])
    module_w = cells["bill_of_materials.module_vmp_v"] * cells["bill_of_materials.module_imp_a"]
    cells.define("sizes.modules", count(1000 * kwp / module_w))
    for_battery = for_genset = for_tank = stored_kwh = batteries = lift(0)
    if study.has_battery:
        volts, depth = cells["battery.voltage_v"], cells["battery.max_depth_of_discharge"]
        wanted_kwh = needs.dc * cells["battery.autonomy_days"] / (depth * cells["battery.efficiency"])
        for_battery = (
            greatest(
                cells.work("Battery for the month, kWh (eq. 45, 46)", IF(needs.days > 0, ratio(wanted_kwh, usable), 0))
            )
            * 1000
            / volts
        )
    capacity_ah = settle("battery_ah", "battery.capacity_ah", study.has_battery, for_battery)
    if study.has_battery:
        stored_kwh = capacity_ah * volts / 1000
        cells.define("suggested.battery_kwh", N(cells["suggested.battery_ah"]) * volts / 1000)
        batteries = count(volts / cells["bill_of_materials.battery_unit_v"]) * count(
            capacity_ah / cells["bill_of_materials.battery_unit_ah"]
        )
    stored_kwh = cells.define("sizes.battery_kwh", stored_kwh)
    cells.define("sizes.batteries", batteries)
    if study.has_battery:
        days = ratio(stored_kwh * depth * usable, IF(needs.days > 0, needs.dc, 0), FAR)
        fewest = least(cells.work("Days that the battery lasts", days))
        cells.define("battery.lasts_days", IF(fewest < FAR, fewest, "no demand"))
    settle(
        "inverter_kw",
        "inverter.power_kw",
        study.has_inverter,
        needs.peak_ac_kw if study.application == "off_grid" else kwp,
    )
    if study.is_hybrid:
        for_genset = MAX(needs.peak_ac_kw, stored_kwh / 8 / cells["genset.charger_efficiency"])
    settle("genset_kw", "genset.power_kw", study.is_hybrid, for_genset)
    if study.application == "pumping":
        for_tank = TANK_DAYS * greatest(
            cells.work("Water in the months used, m³/d", IF(needs.days > 0, needs.water, 0))
        )
    motor_kw = settle("pump_kw", "pump.power_kw", study.application == "pumping", kwp)
    if study.application == "pumping":
        lift_kwh_m3 = cells["demand.dynamic_head_m"] * KWH_PER_M3_M
        cells.define("demand.full_flow_m3_h", ratio(motor_kw * cells["pump.efficiency"], lift_kwh_m3))
    settle("tank_m3", "pump.tank_m3", study.application == "pumping", for_tank)
