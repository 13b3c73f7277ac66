"""Where the sun is, and how much of it reaches the top of the atmosphere."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from engine.arrays import Array, ratio
from engine.months import HOURS

SOLAR_CONSTANT_KW_M2 = 1.367
LOWEST_BEAM = 0.02  # the cosine of the zenith angle below which all light counts as diffuse
MEAN_DAYS = np.array([17, 47, 75, 105, 135, 162, 198, 228, 258, 288, 318, 344])


@dataclass(frozen=True, eq=False)
class Direction:
    """Unit vectors towards the sun. Vectors, unlike azimuth angles, stay defined at the poles and the zenith."""

    east: Array
    north: Array
    up: Array

    def dot(self, other: "Direction") -> Array:
        """The cosine of the angle between the two."""
        return self.east * other.east + self.north * other.north + self.up * other.up


def declination_rad(day: Array) -> Array:
    """Cooper's equation (RETScreen eq. 1)."""
    return np.radians(23.45) * np.sin(2 * np.pi * (284 + day) / 365)


def sunset_angle_rad(latitude_deg: float, declination: Array) -> Array:
    """Eq. 2, with 0 for polar night and pi for midnight sun."""
    return np.arccos(np.clip(-np.tan(np.radians(latitude_deg)) * np.tan(declination), -1, 1))


def normal_extraterrestrial_kw_m2(day: Array) -> Array:
    return SOLAR_CONSTANT_KW_M2 * (1 + 0.033 * np.cos(2 * np.pi * day / 365))


def extraterrestrial_kwh_m2_d(latitude_deg: float, day: Array) -> Array:
    """On a horizontal surface (eq. 3)."""
    latitude, declination = np.radians(latitude_deg), declination_rad(day)
    sunset = sunset_angle_rad(latitude_deg, declination)
    height = np.cos(latitude) * np.cos(declination) * np.sin(sunset) + sunset * np.sin(latitude) * np.sin(declination)
    return np.maximum(24 / np.pi * normal_extraterrestrial_kw_m2(day) * height, 0)


@lru_cache(maxsize=16)
def mean_extraterrestrial_kwh_m2_d(latitude_deg: float) -> Array:
    return extraterrestrial_kwh_m2_d(latitude_deg, MEAN_DAYS)


def clearness_index(latitude_deg: float, ghi_kwh_m2_d: Array) -> Array:
    """Of each month (eq. 4); 0 in polar night."""
    top = mean_extraterrestrial_kwh_m2_d(latitude_deg)
    return ratio(ghi_kwh_m2_d, np.where(top > 1e-6, top, 0))


def direction(latitude_deg: float, declination: Array, hour_angle: Array) -> Direction:
    latitude, along_axis, across_axis = np.radians(latitude_deg), np.sin(declination), np.cos(declination)
    towards_noon = across_axis * np.cos(hour_angle)
    return Direction(
        east=-across_axis * np.sin(hour_angle),
        north=np.cos(latitude) * along_axis - np.sin(latitude) * towards_noon,
        up=np.sin(latitude) * along_axis + np.cos(latitude) * towards_noon,
    )


def turned(position: Direction, latitude_deg: float, hour_angle: Array) -> Direction:
    """Where the sun is this much later on its daily circle."""
    latitude = np.radians(latitude_deg)
    towards_pole = np.cos(latitude) * position.north + np.sin(latitude) * position.up
    towards_noon = np.cos(latitude) * position.up - np.sin(latitude) * position.north
    now = np.arctan2(-position.east, towards_noon)
    return direction(latitude_deg, np.arcsin(np.clip(towards_pole, -1, 1)), now + hour_angle)


def sun_path_deg(latitude_deg: float, day: int) -> tuple[Array, Array]:
    """The sun's bearing and height from sunrise to sunset. Both are empty in polar night."""
    declination = declination_rad(np.array(day))
    sunset = float(sunset_angle_rad(latitude_deg, declination))
    position = direction(latitude_deg, declination, np.linspace(-sunset, sunset, 120 if sunset else 0))
    bearing, height = np.arctan2(position.east, position.north), np.arcsin(np.clip(position.up, 0, 1))
    return np.degrees(bearing) % 360, np.degrees(height)


def air_mass(cos_zenith: Array) -> Array:
    """Kasten and Young (1989)."""
    up = np.clip(cos_zenith, 0, 1)
    return 1 / (up + 0.50572 * (96.07995 - np.degrees(np.arccos(up))) ** -1.6364)


def clear_beam_kw_m2(cos_zenith: Array) -> Array:
    """The beam of a clear sky, normal to the sun (Meinel and Meinel 1976)."""
    return 1.353 * 0.7 ** (air_mass(cos_zenith) ** 0.678)


def clearest_beam_kw_m2(cos_zenith: Array) -> Array:
    """What the clearest mountain air lets through."""
    return 1.15 * clear_beam_kw_m2(cos_zenith)


def global_hour_weights(cos_zenith: Array, hour_angle: Array, sunset: Array) -> Array:
    """Collares-Pereira and Rabl (eq. 7 to 9), up to a factor for the day. Eq. 10 is then cos_zenith alone."""
    season = np.sin(sunset - np.pi / 3)
    return np.maximum(cos_zenith * (0.409 + 0.5016 * season + (0.6609 - 0.4767 * season) * np.cos(hour_angle)), 0)


@lru_cache(maxsize=2)
def sun_by_hour(latitude_deg: float, offset_h: float) -> tuple[Direction, Array]:
    """The sun and its hour angle in the middle of each hour of the year, on a clock `offset_h` behind mean solar
    time. Declination and the equation of time are Spencer's (1971)."""
    hours = np.arange(HOURS) + 0.5 + offset_h
    year = 2 * np.pi * (hours - 12) / HOURS
    c1, s1, c2, s2 = np.cos(year), np.sin(year), np.cos(2 * year), np.sin(2 * year)
    declination = 0.006918 - 0.399912 * c1 + 0.070257 * s1 - 0.006758 * c2 + 0.000907 * s2
    declination += -0.002697 * np.cos(3 * year) + 0.00148 * np.sin(3 * year)
    hour_angle = np.pi * (hours / 12 - 1) + 0.0000075 + 0.001868 * c1 - 0.032077 * s1 - 0.014615 * c2 - 0.040849 * s2
    return direction(latitude_deg, declination, hour_angle), hour_angle
