"""Irradiation on the array from each month's mean day (RETScreen eq. 5 to 15)."""

from dataclasses import dataclass

import numpy as np

from engine.common import Array, ratio
from engine.solar import sun
from engine.solar.mounting import Mounting, face
from engine.study.system import Site

# The middle of each hour, then solar noon itself, which the utilisability method needs.
HOUR_ANGLES = np.radians(np.append(15 * (np.arange(24) - 11.5), 0))
LOW_SUN_DEG = (15, 25)


@dataclass(frozen=True)
class MeanDays:
    plane_kwh_m2_d: Array
    clearness: Array
    albedo: Array
    day_length_h: Array
    noon_altitude_deg: Array
    noon_plane_kw_m2: Array  # r_t,n R_n H of eq. 28
    noon_gain: Array  # R_n / R of eq. 29
    slope_error_deg: Array  # s_M - s of eq. 18


def ground_albedo(site: Site) -> Array:
    """The user's value where there is one, else snow cover guessed from the temperature."""
    guessed = np.interp(site.air_temp_c, [-5, 0], [0.7, 0.2])
    stated = np.array(site.albedo, dtype=float)
    return np.where(np.isnan(stated), guessed, stated)


def held_clearness(clearness: Array) -> Array:
    """The range in which eq. 5, 6 and 29 to 32 were fitted."""
    return np.clip(clearness, 0.3, 0.8)


def diffuse_fraction(clearness: Array, sunset: Array) -> Array:
    """Of the month's irradiation (Erbs et al. 1982; eq. 5 and 6)."""
    k = held_clearness(clearness)
    short_days = 1.391 - 3.560 * k + 4.189 * k**2 - 2.137 * k**3
    long_days = 1.311 - 3.022 * k + 3.427 * k**2 - 1.821 * k**3
    return np.where(sunset < np.radians(81.4), short_days, long_days)


def low_sun_weight(noon_altitude_deg: Array) -> Array:
    """How far the clear-sky limit on the beam applies: 1 near polar night, 0 elsewhere."""
    return np.interp(noon_altitude_deg, LOW_SUN_DEG, [1, 0])


def _spread(daily: Array, weights: Array) -> Array:
    return daily[:, None] * ratio(weights, weights[:, :24].sum(axis=1, keepdims=True))


def mean_days(site: Site, mounting: Mounting) -> MeanDays:
    ghi = np.array(site.ghi_kwh_m2_d)
    declination = sun.declination_rad(sun.MEAN_DAYS)
    sunset = sun.sunset_angle_rad(site.latitude_deg, declination)
    clearness, albedo = sun.clearness_index(site.latitude_deg, ghi), ground_albedo(site)
    position = sun.direction(site.latitude_deg, declination[:, None], HOUR_ANGLES)
    up = np.where(position.up > 1e-6, position.up, 0)
    optimum_slope_deg = np.abs(site.latitude_deg - np.degrees(declination))

    total = _spread(ghi, sun.global_hour_weights(up, HOUR_ANGLES, sunset[:, None]))
    beam = np.maximum(total - _spread(ghi * diffuse_fraction(clearness, sunset), up), 0)
    beam -= low_sun_weight(90 - optimum_slope_deg)[:, None] * np.maximum(beam - sun.clear_beam_kw_m2(up) * up, 0)
    cos_incidence, cos_slope = face(mounting, position)
    plane = (
        ratio(beam, up) * cos_incidence
        + (total - beam) * (1 + cos_slope) / 2
        + total * albedo[:, None] * (1 - cos_slope) / 2
    )
    daily = np.where(up[:, :24].any(axis=1), plane[:, :24].sum(axis=1), ghi)
    return MeanDays(
        plane_kwh_m2_d=daily,
        clearness=clearness,
        albedo=albedo,
        day_length_h=sunset * 24 / np.pi,
        noon_altitude_deg=90 - optimum_slope_deg,
        noon_plane_kw_m2=plane[:, 24],
        noon_gain=ratio(ratio(plane[:, 24], total[:, 24]), ratio(daily, ghi), 1),
        slope_error_deg=optimum_slope_deg - np.degrees(np.arccos(cos_slope[:, 24])),
    )
