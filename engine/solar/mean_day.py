"""Irradiation on the array from each month's mean day (RETScreen eq. 5 to 15)."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from engine.arrays import Amount, Array, ratio
from engine.solar import sun
from engine.solar.mounting import Mounting, face
from engine.solar.shade import Daylight, Stages, Surroundings
from engine.study.sections.system import Site

# The middle of each hour, then solar noon itself, which the utilisability method needs.
HOUR_ANGLES = np.radians(np.append(15 * (np.arange(24) - 11.5), 0))
LOW_SUN_DEG = (15, 25)
SNOW_COVER_C = (-5, 0)  # a month's mean at which snow covers all the ground, and none of it
_TOP_KW_M2 = sun.normal_extraterrestrial_kw_m2(sun.MEAN_DAYS)[:, None]


@dataclass(frozen=True, eq=False)
class MeanDays:
    light_kwh_m2_d: Stages
    clearness: Array
    diffuse_kwh_m2_d: Array  # on the ground
    albedo: Array
    day_length_h: Array
    noon_altitude_deg: Array
    noon_plane_kw_m2: Array  # r_t,n R_n H of eq. 28
    noon_gain: Array  # R_n / R of eq. 29
    slope_error_deg: Array  # s_M - s of eq. 18
    plane_kw_m2: Array  # in each hour, as is the slope
    slope_deg: Array

    @property
    def plane_kwh_m2_d(self) -> Array:
        return self.light_kwh_m2_d.with_back


def ground_albedo(site: Site) -> Array:
    """The user's value where there is one, else snow cover guessed from the temperature."""
    guessed = np.interp(site.air_temp_c, SNOW_COVER_C, [0.7, 0.2])
    stated = np.array(site.albedo, dtype=float)
    return np.where(np.isnan(stated), guessed, stated)


def held_clearness(clearness: Array) -> Array:
    """The range in which eq. 5, 6 and 29 to 32 were fitted."""
    return np.minimum(np.maximum(clearness, 0.3), 0.8)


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


@dataclass(frozen=True)
class _Ground:
    """Each hour's light on the ground, in kWh/m²: all that does not depend on how the array faces."""

    position: sun.Direction
    total: Array
    diffuse: Array
    normal_beam: Array
    # For each month.
    ghi_kwh_m2_d: Array
    has_sun: Array
    clearness: Array
    day_length_h: Array
    optimum_slope_deg: Array

    def daily(self, hours: Array) -> Array:
        """In polar night all surfaces get the twilight that the ground does."""
        return np.where(self.has_sun, hours[..., :24].sum(axis=-1), self.ghi_kwh_m2_d)


@lru_cache(maxsize=16)
def _ground(
    latitude_deg: float, ghi_kwh_m2_d: tuple[float, ...], diffuse_kwh_m2_d: tuple[float | None, ...]
) -> _Ground:
    ghi, declination = np.array(ghi_kwh_m2_d), sun.declination_rad(sun.MEAN_DAYS)
    sunset, clearness = sun.sunset_angle_rad(latitude_deg, declination), sun.clearness_index(latitude_deg, ghi)
    position = sun.direction(latitude_deg, declination[:, None], HOUR_ANGLES)
    up = np.where(position.up > 1e-6, position.up, 0)
    optimum_slope_deg = np.abs(latitude_deg - np.degrees(declination))

    total = _spread(ghi, sun.global_hour_weights(up, HOUR_ANGLES, sunset[:, None]))
    stated = np.array(diffuse_kwh_m2_d, dtype=float)
    daily_diffuse = np.where(np.isnan(stated), ghi * diffuse_fraction(clearness, sunset), stated)
    beam = np.maximum(total - _spread(daily_diffuse, up), 0)
    beam -= low_sun_weight(90 - optimum_slope_deg)[:, None] * np.maximum(beam - sun.clear_beam_kw_m2(up) * up, 0)
    has_sun = up[:, :24].max(axis=1) > 0
    return _Ground(
        position, total, total - beam, ratio(beam, up), ghi, has_sun, clearness, sunset * 24 / np.pi, optimum_slope_deg
    )


def _in_the_open(ground: _Ground, albedo: Array, cos_incidence: Array, cos_slope: Amount) -> tuple[Array, Array, Array]:
    """The light on a plane, and its parts from the sun and from the sky."""
    sky_view = (1 + cos_slope) / 2
    from_sun, from_sky = ground.normal_beam * cos_incidence, ground.diffuse * sky_view
    return from_sun + from_sky + ground.total * albedo[:, None] * (1 - sky_view), from_sun, from_sky


def _shaded(ground: _Ground, albedo: Array, front: sun.Direction, surroundings: Surroundings) -> Stages:
    """A module's back is worked out as a front that faces the other way, so that both see the same sky."""
    day = Daylight(ground.position, ground.normal_beam, _TOP_KW_M2, ground.diffuse, albedo[:, None])

    def one_side(facing: sun.Direction, has_row_shade: bool) -> Stages:
        light = _in_the_open(ground, albedo, np.maximum(facing.dot(ground.position), 0), facing.up)
        return replace(surroundings, has_row_shade=has_row_shade, bifaciality=0.0).shade(facing, day, *light)[0]

    stages = one_side(front, surroundings.has_row_shade)
    if not surroundings.bifaciality:
        return stages
    back = one_side(sun.Direction(-front.east, -front.north, -front.up), has_row_shade=True).past_rows
    return stages._replace(with_back=stages.past_rows + surroundings.bifaciality * back)


def mean_days(site: Site, mounting: Mounting, surroundings: Surroundings | None = None) -> MeanDays:
    ground = _ground(site.latitude_deg, tuple(site.ghi_kwh_m2_d), tuple(site.diffuse_kwh_m2_d))
    albedo, (cos_incidence, front) = ground_albedo(site), face(mounting, ground.position)
    if surroundings:
        stages = _shaded(ground, albedo, front, surroundings)
        plane, light = stages.with_back, Stages(*ground.daily(np.array(stages)))
    else:
        plane = _in_the_open(ground, albedo, cos_incidence, front.up)[0]
        light = Stages.unshaded(ground.daily(plane))
    slope_deg = np.full(plane.shape, np.degrees(np.arccos(front.up)))
    return MeanDays(
        light_kwh_m2_d=light,
        clearness=ground.clearness,
        diffuse_kwh_m2_d=ground.daily(ground.diffuse),
        albedo=albedo,
        day_length_h=ground.day_length_h,
        noon_altitude_deg=90 - ground.optimum_slope_deg,
        noon_plane_kw_m2=plane[:, 24],
        noon_gain=ratio(plane[:, 24] * ground.ghi_kwh_m2_d, ground.total[:, 24] * light.with_back, 1),
        slope_error_deg=ground.optimum_slope_deg - slope_deg[:, 24],
        plane_kw_m2=plane[:, :24],
        slope_deg=slope_deg[:, :24],
    )
