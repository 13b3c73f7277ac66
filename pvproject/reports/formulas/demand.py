"""Loads and water (engine/plant/demand.py)."""

from dataclasses import dataclass

import numpy as np

from engine.common import MONTH_DAYS, MONTH_HOURS
from engine.plant.demand import KWH_PER_M3_M, profile_kw, series_summary
from pvproject.reports.formulas.cells import Cells
from pvproject.reports.formulas.expr import AND, IF, MAX, Expr, dot, greatest, lift, total


@dataclass(frozen=True)
class Needs:
    month_days: Expr
    days: Expr  # those that are used
    load: Expr
    dc: Expr
    matched: Expr
    continuous: Expr
    water: Expr
    peak_ac_kw: Expr


def to_water(cells: Cells) -> Expr:
    return (
        cells["pump.efficiency"] * cells["inverter.efficiency"]
        if cells.study.has_inverter
        else cells["pump.efficiency"]
    )


def needs(cells: Cells) -> Needs:
    study, month_days = cells.study, cells.constants("Days in the month", MONTH_DAYS)
    days, nothing = cells.work("Days used", month_days * cells["site.month_used"]), lift(0)
    load = dc = matched = continuous = water = peak_kw = nothing
    if study.application == "pumping":
        listed = cells.define(
            "demand.water_uses.*.m3_d", cells["water_uses.*.quantity"] * cells["water_uses.*.litres_per_day"] / 1000
        )
        water = cells.define(
            "demand.monthly.water_m3_d",
            cells["demand.month_factors"] * cells.define("demand.listed_m3_d", total(listed)),
        )
        heads = [cells[f"pump.{name}_m"] for name in ("discharge_head", "suction_head", "drawdown", "pressure_head")]
        head = cells.define("demand.head_m", sum(heads[1:], heads[0]))
        head = cells.define("demand.dynamic_head_m", head * (1 + cells["pump.friction"]))
        load = cells.define("demand.monthly.load_kwh_d", water * KWH_PER_M3_M * head)
        dc = cells.work("Electricity needed, kWh/d", load / to_water(cells))
    elif study.has_loads:
        parts = _listed(cells) if study.demand.source == "appliances" else _profiled(cells)
        load = cells.define("demand.monthly.load_kwh_d", cells["demand.month_factors"] * parts[0])
        labels = ("DC load with the sun", "DC load, constant", "DC load, on and off")
        matched, continuous, stored = (
            cells.work(f"{label}, kWh/d", cells["demand.month_factors"] * part)
            for label, part in zip(labels, parts[1:4], strict=True)
        )
        dc, peak_kw = cells.work("DC load, kWh/d", matched + continuous + stored), parts[4]

    def mean(column: Expr, applies: bool = True) -> Expr:
        return dot(column, month_days) / 365 if applies and column is not nothing else nothing

    is_water = study.application == "pumping"
    cells.define("demand.load_kwh_d", mean(load, not is_water))
    cells.define("demand.hydraulic_kwh_d", mean(load, is_water))
    cells.define("demand.pump_kwh_d", mean(dc, is_water))
    cells.define("demand.dc_kwh_d", mean(dc))
    cells.define("demand.water_m3_d", mean(water))
    return Needs(month_days, days, load, dc, matched, continuous, water, cells.define("demand.peak_ac_kw", peak_kw))


def _listed(cells: Cells) -> list[Expr]:
    """The load, its three DC parts and the AC peak, before the months' factors."""
    if not cells.study.loads:
        return [cells.define("demand.listed_kwh_d", 0), *[lift(0)] * 4]
    power_w = cells["loads.*.quantity"] * cells["loads.*.power_w"]
    energy = cells.define(
        "demand.loads.*.kwh_d", power_w * cells["loads.*.hours_per_day"] * cells["loads.*.days_per_week"] / 7000
    )
    is_ac = lift(1) if cells.study.application == "on_grid" else cells.chosen("loads.*.current", "ac")
    as_dc = cells.work("Each load as DC, kWh/d", IF(is_ac, energy / cells["inverter.efficiency"], energy))
    parts = [
        total(cells.work(f"Of which {name} correlation", IF(cells.chosen("loads.*.correlation", name), as_dc, 0)))
        for name in ("positive", "zero", "negative")
    ]
    peak_kw = total(cells.work("AC power, kW", IF(AND(is_ac, energy > 0), power_w / 1000, 0)))
    return [
        cells.define("demand.listed_kwh_d", total(energy)),
        *parts,
        peak_kw * MAX(greatest(cells["demand.month_factors"]), 1),
    ]


def _profiled(cells: Cells) -> list[Expr]:
    """The same from a shape, which the daily energy scales, or from a series."""
    study, is_shape = cells.study, cells.study.demand.source == "shape"
    hours = profile_kw(study.model_copy(update={"demand": study.demand.model_copy(update={"daily_kwh": 1.0})}))
    assert hours is not None
    summary, scale = series_summary(hours), cells["demand.daily_kwh"] if is_shape else 1
    load = cells.constants("Profile: daily energy", summary.kwh_d) * scale
    level = cells.constants("Profile: its constant part", summary.level_kwh_d) * scale
    peaks = cells.constants("Profile: peak", np.array([hours[month].max() for month in MONTH_HOURS]))
    peak_kw = greatest(cells.work("Peak, kW", peaks * scale * cells["demand.month_factors"]))
    return [load, lift(0), level / cells["inverter.efficiency"], (load - level) / cells["inverter.efficiency"], peak_kw]
