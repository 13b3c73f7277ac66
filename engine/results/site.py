"""The site, the module and the demand."""

from dataclasses import dataclass
from math import nan
from typing import Any

from engine.arrays import Array
from engine.messages import Message
from engine.model import Model
from engine.months import daily_sums, month_sums, year_mean
from engine.plant.datasheet import clamped_ratio, hot_module
from engine.plant.loads.added_loads import added_hours
from engine.plant.loads.demand import load_kwh_d
from engine.plant.module import Module, module_of, roof_kwp
from engine.plant.pump_set import motor_curve
from engine.results.billed import BilledResults, billed_results
from engine.study import INPUTS_OF_KIND, Study
from engine.study.layout import ground_cover
from engine.water.need import water_need, water_uses_m3_d
from engine.year_figures import demand_figures, proportional_flow_m3_h


@dataclass
class SiteMonths:
    clearness: Array
    albedo: Array
    diffuse_kwh_m2_d: Array


@dataclass
class SiteResults:
    climate_source: Message | str
    climate_uncertainty: Message | str
    slope_deg: float
    azimuth_deg: float
    mean_ghi_kwh_m2_d: float
    mean_diffuse_kwh_m2_d: float
    mean_air_temp_c: float
    monthly: SiteMonths


def site_results(model: Model) -> SiteResults:
    site = model.study.site
    diffuse_kwh_m2_d = daily_sums(model.sky.diffuse) if model.is_hourly else model.days.diffuse_kwh_m2_d
    return SiteResults(
        climate_source=site.source or Message("climate_typed"),
        climate_uncertainty=site.uncertainty or Message("uncertainty_not_stated"),
        slope_deg=model.mounting.slope_deg,
        azimuth_deg=model.mounting.azimuth_deg,
        mean_ghi_kwh_m2_d=year_mean(site.ghi_kwh_m2_d),
        mean_diffuse_kwh_m2_d=year_mean(diffuse_kwh_m2_d),
        mean_air_temp_c=year_mean(site.air_temp_c),
        monthly=SiteMonths(model.days.clearness, model.days.albedo, diffuse_kwh_m2_d),
    )


@dataclass(frozen=True)
class ModuleResults(Module):
    clamped_ratio: float
    voltage_coefficient_per_c: float
    imported_source: Message | str | None
    ground_cover_ratio: float | None
    roof_kwp: float | None


def module_results(model: Model) -> ModuleResults:
    study, imported = model.study, model.study.series.array
    return ModuleResults(
        **vars(module_of(model.book)),
        clamped_ratio=clamped_ratio(model.book, model.hottest_cell_c),
        voltage_coefficient_per_c=hot_module(model.book, model.hottest_cell_c).voltage_coefficient_per_c,
        imported_source=(imported.source or Message("unnamed_file")) if imported else None,
        ground_cover_ratio=ground_cover(study) if study.array.stands_in_rows else None,
        roof_kwp=roof_kwp(model.book),
    )


@dataclass
class DemandMonths:
    load_kwh_d: Array
    water_m3_d: Array


@dataclass
class LoadLine:
    kwh_d: float


@dataclass
class WaterLine:
    m3_d: float


@dataclass
class DemandResults:
    load_kwh_d: float
    dc_kwh_d: float
    series_source: Message | str
    series_peak_kw: float | None  # within an hour, where the meter tells it
    peak_ac_kw: float
    water_m3_d: float
    head_m: float
    dynamic_head_m: float
    full_flow_m3_h: float
    hydraulic_kwh_d: float
    pump_kwh_d: float
    listed_kwh_d: float
    listed_m3_d: float
    monthly: DemandMonths
    loads: list[LoadLine]
    water_uses: list[WaterLine]
    billed: BilledResults | None
    added_loads: list[dict[str, Any]]  # each one's inputs as they are used, its `month_kwh` and its `year_kwh`
    added_kwh: float


def _added_lines(study: Study) -> list[dict[str, Any]]:
    of_other_kinds, lines = {name: nan for names in INPUTS_OF_KIND.values() for name in names if name != "months"}, []
    for row in added_hours(study):
        month_kwh = month_sums(row.mean_kw) * study.site.month_used
        lines.append(of_other_kinds | row.figures | {"month_kwh": month_kwh, "year_kwh": float(month_kwh.sum())})
    return lines


def _full_flow_m3_h(model: Model) -> float:
    pump = model.study.pump
    if pump.is_proportional:
        return proportional_flow_m3_h(model.book, model.sizes.pump_kw, pump.dynamic_head_m)
    return motor_curve(model.study, model.sizes).full_flow_m3_h


def demand_results(model: Model) -> DemandResults:
    study, needs, is_water, series = model.study, model.needs, model.study.has_pump, model.study.series.load
    uses_m3_d = water_uses_m3_d(model.book).tolist()
    added = _added_lines(study) if study.adds_loads else []
    return DemandResults(
        **demand_figures(model),
        series_source=(series.source or Message("unnamed_file")) if series else Message("no_file_yet"),
        series_peak_kw=max(series.peak_kw) if series and series.peak_kw else None,
        peak_ac_kw=needs.peak_ac_kw,
        head_m=study.pump.head_m if is_water else 0.0,
        dynamic_head_m=water_need(model.book).head_m if is_water else 0.0,
        full_flow_m3_h=_full_flow_m3_h(model) if is_water else 0.0,
        listed_kwh_d=sum(map(load_kwh_d, study.loads), 0.0),
        listed_m3_d=sum(uses_m3_d, 0.0),
        monthly=DemandMonths(needs.load_kwh_d, needs.water_m3_d),
        loads=[LoadLine(load_kwh_d(load)) for load in study.loads],
        water_uses=list(map(WaterLine, uses_m3_d)),
        billed=billed_results(study),
        added_loads=added,
        added_kwh=sum((line["year_kwh"] for line in added), 0.0),
    )
