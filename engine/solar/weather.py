"""Which hours a study runs on: those of its own file, or a year made from its monthly means."""

from functools import lru_cache

import numpy as np

from engine.common import Array, daily_sums, each_hour, month_means, ratio
from engine.solar import sun, synthetic
from engine.solar.sky import Sky, perez_sky, split
from engine.study import Study
from engine.study.series import HourlyWeather

SAME_SITE_DEG = 1.0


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
    site = study.site
    return _sky(weather_file(study), site.latitude_deg, tuple(site.ghi_kwh_m2_d), tuple(site.air_temp_c))


def made_sky(latitude_deg: float, ghi_kwh_m2_d: Array, month_temp_c: Array, year: int = 0) -> Sky:
    position, hour_angle = sun.sun_by_hour(latitude_deg, 0)
    ghi = synthetic.global_kw_m2(latitude_deg, ghi_kwh_m2_d, position, hour_angle, year)
    air_temp_c = synthetic.air_temp_c(month_temp_c, sun.clearness_index(latitude_deg, ghi_kwh_m2_d))
    return perez_sky(position, ghi, *split(ghi, position.up), air_temp_c)


@lru_cache(maxsize=16)
def _sky(
    weather: HourlyWeather | None, latitude_deg: float, ghi_kwh_m2_d: tuple[float, ...], month_temp_c: tuple[float, ...]
) -> Sky:
    months = latitude_deg, np.array(ghi_kwh_m2_d), np.array(month_temp_c)
    return _measured(weather, *months) if weather else made_sky(*months)


def _measured(weather: HourlyWeather, latitude_deg: float, ghi_kwh_m2_d: Array, month_temp_c: Array) -> Sky:
    """Fitted to the sheet's monthly means, so that editing a month works in both methods."""
    position, _ = sun.sun_by_hour(latitude_deg, weather.sun_offset_h)
    ghi = np.array(weather.ghi_w_m2)
    scale = each_hour(ratio(ghi_kwh_m2_d, daily_sums(ghi)))
    if weather.dni_w_m2 and weather.dhi_w_m2:
        beam, diffuse = np.array(weather.dni_w_m2) * scale, np.array(weather.dhi_w_m2) * scale
    else:
        beam, diffuse = split(ghi * scale, position.up)
    if weather.air_temp_c:
        air_temp_c = np.array(weather.air_temp_c)
        air_temp_c += each_hour(month_temp_c - month_means(air_temp_c))
    else:
        air_temp_c = synthetic.air_temp_c(month_temp_c, sun.clearness_index(latitude_deg, ghi_kwh_m2_d))
    return perez_sky(position, ghi * scale, beam, diffuse, air_temp_c)
