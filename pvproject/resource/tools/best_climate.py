"""The best climate that can be had for a place without asking the user anything."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from django.conf import settings

from engine.readers import Climate, ReadError
from engine.world import climate_at, nearest_station
from pvproject.resource.tools.lookup import ask

# Our own round figure: a few of PVGIS's cells, and well within one of POWER's.
STATION_WINS_KM = 15


@dataclass(frozen=True)
class Found:
    climate: Climate
    failure: str = ""  # why NASA POWER gave nothing, if it was asked


def offline_climate(latitude_deg: float, longitude_deg: float) -> Climate:
    near = nearest_station(latitude_deg, longitude_deg)
    return near[0] if near else climate_at(latitude_deg, longitude_deg)


def station_at(latitude_deg: float, longitude_deg: float) -> Climate | None:
    """One so near that it is better than any service."""
    near = nearest_station(latitude_deg, longitude_deg)
    return near[0] if near and near[1] <= STATION_WINS_KM else None


def best_climate(
    latitude_deg: float, longitude_deg: float, use_cache: bool = True, meanwhile: Callable[[], object] = lambda: None
) -> Found:
    """A station close by, else PVGIS where it has satellites, else NASA POWER, else what is built in.

    Both services are asked at once, so that they share one wait.
    """
    where = latitude_deg, longitude_deg
    if not settings.LOOKUPS:
        return Found(offline_climate(*where))
    station = station_at(*where)
    from_power = ask("power", *where, use_cache)
    from_pvgis = None if station else ask("pvgis", *where, use_cache)
    meanwhile()
    pvgis = _answer(from_pvgis)[0] if from_pvgis else None
    power, failure = _answer(from_power)
    offline = offline_climate(*where)
    climate = station or (pvgis if pvgis and pvgis.is_from_satellites else power) or offline
    if power:
        climate = replace(climate, rain_mm=power.rain_mm, altitude_m=power.altitude_m, wind_m_s=power.wind_m_s)
    air_temp_c = climate.air_temp_c or (power and power.air_temp_c) or offline.air_temp_c
    return Found(replace(climate, air_temp_c=air_temp_c), failure)


def _answer(wait: Callable[[], Climate]) -> tuple[Climate | None, str]:
    try:
        return wait(), ""
    except ReadError as error:
        return None, str(error)
