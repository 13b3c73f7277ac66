"""The crops' need and the pump's working range."""

from dataclasses import dataclass
from math import inf, isclose

import numpy as np

from engine.arrays import Array
from engine.model import Model
from engine.plant.pump_set import motor_curve
from engine.water.crops import crop_needs, planting_of
from engine.water.need import water_need
from engine.water.pipes import pipe_loss_m, total_head_m
from engine.water.pumps import efficiency_at_full_flow, full_power_efficiency
from engine.year_figures import crop_figures

CHART_POINTS = 21


@dataclass
class CropLine:
    season_days: int
    peak_coefficient: float
    efficiency: float
    m3: float  # to be pumped in a year
    share_of_month: Array
    coefficient: Array


@dataclass
class WaterMonths:
    reference_mm_d: Array
    useful_rain_mm: Array
    crops_m3_d: Array


@dataclass
class WaterResults:
    crops: list[CropLine]
    monthly: WaterMonths
    reference_mm_d: float
    rain_mm: float
    crops_m3_d: float
    crops_m3: float
    peak_m3_d: float
    design_flow_m3_h: float
    pipe_loss_m: float  # at that flow
    friction: float  # beside that, as a share of the head
    pump_efficiency: float  # at full power, or as much of it as the well allows
    base_pump_efficiency: float  # of the same pump with no pipe or well to hold it back, as a base case has it
    flow_limit_m3_h: float | None
    start_kw: float
    full_kw: float
    full_flow_m3_h: float
    full_head_m: float
    curve_kw: Array
    curve_m3_h: Array


def water_results(model: Model) -> WaterResults:
    study, need, curve = model.study, water_need(model.book), motor_curve(model.study, model.sizes)
    watered = crop_needs(model.book)
    crops = [
        CropLine(**vars(planting_of(crop)), efficiency=efficiency, m3=m3)
        for crop, efficiency, m3 in zip(study.crops, watered.efficiency, watered.year_m3, strict=True)
    ]
    powers_kw = np.linspace(0, model.sizes.pump_kw, CHART_POINTS)
    pump = study.pump
    is_held = pump.is_typical and not pump.is_chosen and isclose(curve.full_flow_m3_h, pump.well_yield_m3_h or inf)
    return WaterResults(
        crops=crops,
        monthly=WaterMonths(watered.reference_mm_d, watered.useful_rain_mm, watered.m3_d),
        **crop_figures(model.book),
        peak_m3_d=need.peak_m3_d,
        design_flow_m3_h=need.design_flow_m3_h,
        pipe_loss_m=pipe_loss_m(pump, need.design_flow_m3_h),
        friction=pump.friction_share,
        pump_efficiency=efficiency_at_full_flow(pump, curve) if is_held else need.pump_efficiency,
        base_pump_efficiency=full_power_efficiency(pump.without_pipe()),
        flow_limit_m3_h=need.flow_limit_m3_h,
        start_kw=curve.start_kw,
        full_kw=curve.full_kw,
        full_flow_m3_h=curve.full_flow_m3_h,
        full_head_m=total_head_m(pump, curve.full_flow_m3_h),
        curve_kw=powers_kw,
        curve_m3_h=curve.flow_at(powers_kw),
    )
