"""The site and the module."""

from dataclasses import dataclass

from engine.arrays import Array
from engine.messages import Message
from engine.model import Model
from engine.months import daily_sums, year_mean
from engine.plant.datasheet import clamped_ratio, hot_module
from engine.plant.module import Module, module_of, roof_kwp
from engine.study.layout import ground_cover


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
