"""Which hours a study runs on: those of its own file, or a year made from its monthly means."""

from functools import lru_cache

import numpy as np

from engine.arrays import Array, ratio
from engine.months import daily_sums, each_hour, month_means
from engine.solar import sun, synthetic
from engine.solar.clock import clock_offset_h, hours_later
from engine.solar.diffuse import with_diffuse
from engine.solar.sky import Sky, perez_sky, split
from engine.study import Study
from engine.study.sections.series import HourlyWeather
from engine.study.sections.system import Site

SAME_SITE_DEG = 1.0
StatedMonths = tuple[float | None, ...]
NONE_STATED: StatedMonths = (None,) * 12


def weather_file(study: Study) -> HourlyWeather | None:
    """The study's own hours, unless the site has since moved away from where they were measured."""
    weather = study.series.weather
    if (
        weather
        and weather.latitude_deg is not None
        and abs(weather.latitude_deg - study.site.latitude_deg) > SAME_SITE_DEG
    ):
        return None
    return weather


def sky_of(study: Study) -> Sky:
    """The study's year of weather, on its clock."""
    site, weather = study.site, weather_file(study)
    offset_h = clock_offset_h(site, weather.longitude_deg if weather else None)
    diffuse = tuple(site.diffuse_kwh_m2_d)
    return _sky(weather, site.latitude_deg, tuple(site.ghi_kwh_m2_d), tuple(site.air_temp_c), offset_h, diffuse)


def made_sky_at(site: Site, ghi_kwh_m2_d: Array, year: int) -> Sky:
    """Another made-up year at the site and on its clock, with these monthly means. A stated diffuse mean stays: it is
    mostly the beam that varies from year to year."""
    offset_h, diffuse = clock_offset_h(site) or 0.0, tuple(site.diffuse_kwh_m2_d)
    return made_sky(site.latitude_deg, ghi_kwh_m2_d, np.array(site.air_temp_c), year, offset_h, diffuse)


def made_sky(
    latitude_deg: float,
    ghi_kwh_m2_d: Array,
    month_temp_c: Array,
    year: int = 0,
    offset_h: float = 0.0,
    diffuse_kwh_m2_d: StatedMonths = NONE_STATED,
) -> Sky:
    """On a clock `offset_h` behind mean solar time."""
    # The clouds are drawn on the clock nearest the sun's, so that another zone moves the weather without changing it.
    later_h = hours_later(0, offset_h)
    ghi = synthetic.global_kw_m2(latitude_deg, ghi_kwh_m2_d, *sun.sun_by_hour(latitude_deg, offset_h + later_h), year)
    if later_h:
        ghi = np.roll(ghi, later_h)
        ghi *= _month_scale(ghi, ghi_kwh_m2_d)  # the midnight sun can cross into another month
    position, _ = sun.sun_by_hour(latitude_deg, offset_h)
    air_temp_c = synthetic.air_temp_c(month_temp_c, sun.clearness_index(latitude_deg, ghi_kwh_m2_d), offset_h)
    beam, diffuse = _fitted(*split(ghi, position.up), position.up, diffuse_kwh_m2_d)
    return perez_sky(position, ghi, beam, diffuse, air_temp_c)


def _fitted(beam: Array, diffuse: Array, cos_zenith: Array, diffuse_kwh_m2_d: StatedMonths) -> tuple[Array, Array]:
    if diffuse_kwh_m2_d == NONE_STATED:
        return beam, diffuse
    return with_diffuse(beam, diffuse, cos_zenith, np.array(diffuse_kwh_m2_d, dtype=float))


@lru_cache(maxsize=16)
def _sky(
    weather: HourlyWeather | None,
    latitude_deg: float,
    ghi_kwh_m2_d: tuple[float, ...],
    month_temp_c: tuple[float, ...],
    offset_h: float | None,
    diffuse_kwh_m2_d: StatedMonths,
) -> Sky:
    months = latitude_deg, np.array(ghi_kwh_m2_d), np.array(month_temp_c)
    if weather:
        return _measured(weather, *months, offset_h, diffuse_kwh_m2_d)
    return made_sky(*months, 0, offset_h or 0.0, diffuse_kwh_m2_d)


def _measured(
    weather: HourlyWeather,
    latitude_deg: float,
    ghi_kwh_m2_d: Array,
    month_temp_c: Array,
    offset_h: float | None,
    diffuse_kwh_m2_d: StatedMonths,
) -> Sky:
    """Moved onto the study's clock, and fitted to the sheet's monthly means so that editing a month works in both
    methods."""
    later_h = hours_later(weather.sun_offset_h, offset_h)
    position, _ = sun.sun_by_hour(latitude_deg, weather.sun_offset_h - later_h)
    ghi = np.roll(weather.ghi_w_m2, later_h)
    scale = _month_scale(ghi, ghi_kwh_m2_d)
    if weather.dni_w_m2 and weather.dhi_w_m2:
        beam, diffuse = np.roll(weather.dni_w_m2, later_h) * scale, np.roll(weather.dhi_w_m2, later_h) * scale
    else:
        beam, diffuse = split(ghi * scale, position.up)
    beam, diffuse = _fitted(beam, diffuse, position.up, diffuse_kwh_m2_d)
    if weather.air_temp_c:
        air_temp_c = np.roll(weather.air_temp_c, later_h)
        air_temp_c += each_hour(month_temp_c - month_means(air_temp_c))
    else:
        clearness = sun.clearness_index(latitude_deg, ghi_kwh_m2_d)
        air_temp_c = synthetic.air_temp_c(month_temp_c, clearness, offset_h or 0.0)
    return perez_sky(position, ghi * scale, beam, diffuse, air_temp_c)


def _month_scale(ghi: Array, ghi_kwh_m2_d: Array) -> Array:
    """For each hour, the factor that brings its month to the given mean."""
    return each_hour(ratio(ghi_kwh_m2_d, daily_sums(ghi)))
