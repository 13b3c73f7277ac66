"""A year's sky, hour by hour, and the light that it puts on an array."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Array, ratio
from engine.months import each_hour
from engine.solar import sun, synthetic
from engine.solar.mounting import Mounting, face
from engine.solar.shade import Daylight, Stages, Surroundings

_TOP_KW_M2 = np.repeat(sun.normal_extraterrestrial_kw_m2(synthetic.DAYS), 24)
_COS_85 = np.cos(np.radians(85))
# Perez et al. (1990), all sites: the bins of sky clearness, and f11 to f13 and f21 to f23 for each.
_PEREZ_BINS = [1.065, 1.23, 1.5, 1.95, 2.8, 4.5, 6.2]
_PEREZ = np.array(
    [
        [-0.008, 0.588, -0.062, -0.060, 0.072, -0.022],
        [0.130, 0.683, -0.151, -0.019, 0.066, -0.029],
        [0.330, 0.487, -0.221, 0.055, -0.064, -0.026],
        [0.568, 0.187, -0.295, 0.109, -0.152, -0.014],
        [0.873, -0.392, -0.362, 0.226, -0.462, 0.001],
        [1.132, -1.237, -0.412, 0.288, -0.823, 0.056],
        [1.060, -1.600, -0.359, 0.264, -1.127, 0.131],
        [0.678, -0.327, -0.250, 0.156, -1.377, 0.251],
    ]
)


@dataclass(frozen=True, eq=False)
class Sky:
    """In kW/m², with the diffuse light already split, so that turning the array costs little."""

    position: sun.Direction
    ghi: Array
    diffuse: Array  # on the ground
    beam: Array  # normal to the sun
    circumsolar: Array  # normal to the sun
    dome: Array
    horizon: Array
    air_temp_c: Array

    def on(self, mounting: Mounting, albedo: Array, surroundings: Surroundings | None = None) -> tuple[Stages, Array]:
        """Irradiance on the array, and how much of it the glass reflects."""
        cos_incidence, facing = face(mounting, self.position)
        sin_slope, sky_view = np.sqrt(np.maximum(1 - facing.up**2, 0)), (1 + facing.up) / 2
        around_sun, from_sky = self.circumsolar * cos_incidence, self.dome * sky_view + self.horizon * sin_slope
        beam = self.beam * cos_incidence
        albedo = each_hour(albedo)
        plane = beam + np.maximum(around_sun + from_sky, 0) + self.ghi * albedo * (1 - sky_view)
        reflected = beam * _REFLECTED.take((cos_incidence * _GLASS_STEPS + 0.5).astype(int))
        if surroundings is None:
            return Stages.unshaded(plane), reflected
        day = Daylight(self.position, self.beam, _TOP_KW_M2, self.diffuse, albedo)
        stages, beam_share = surroundings.shade(facing, day, plane, beam + around_sun, np.maximum(from_sky, 0))
        return stages, reflected * beam_share


def glass_transmittance(cos_incidence: Array) -> Array:
    """Fresnel reflection and absorption in 2 mm of glass (De Soto et al. 2006)."""
    index = 1.526
    inside = np.sqrt(1 - (1 - cos_incidence**2) / index**2)
    across = ((cos_incidence - index * inside) / (cos_incidence + index * inside)) ** 2
    along = ((inside - index * cos_incidence) / (inside + index * cos_incidence)) ** 2
    return (1 - (across + along) / 2) * np.exp(-0.008 / inside)


_GLASS_STEPS = 10_000
_REFLECTED = 1 - glass_transmittance(np.linspace(0, 1, _GLASS_STEPS + 1)) / glass_transmittance(np.array(1.0))


def split(ghi: Array, cos_zenith: Array) -> tuple[Array, Array]:
    """Normal beam and horizontal diffuse light (Erbs et al. 1982)."""
    up = np.where(cos_zenith > sun.LOWEST_BEAM, cos_zenith, 0)
    k = ratio(ghi, _TOP_KW_M2 * up)
    middling = 0.9511 + k * (-0.1604 + k * (4.388 + k * (-16.638 + k * 12.336)))
    share = np.where(k <= 0.22, 1 - 0.09 * k, np.where(k <= 0.8, middling, 0.165))
    # The limit matters when the sun is low.
    beam = np.minimum(ratio(ghi * (1 - share), up), sun.clearest_beam_kw_m2(up))
    return beam, ghi - beam * up


def perez_sky(position: sun.Direction, ghi: Array, beam: Array, diffuse: Array, air_temp_c: Array) -> Sky:
    is_up, zenith = position.up > 0, np.arccos(np.clip(position.up, 0, 1))
    bend = 1.041 * zenith**3
    f = _PEREZ[np.searchsorted(_PEREZ_BINS, (ratio(diffuse + beam, diffuse, 1) + bend) / (1 + bend), "right")].T
    brightness = diffuse * sun.air_mass(position.up) / _TOP_KW_M2
    around_sun = np.clip(f[0] + f[1] * brightness + f[2] * zenith, 0, 1) * is_up
    horizon = (f[3] + f[4] * brightness + f[5] * zenith) * is_up
    circumsolar = diffuse * around_sun / np.maximum(position.up, _COS_85)
    return Sky(position, ghi, diffuse, beam, circumsolar, diffuse * (1 - around_sun), diffuse * horizon, air_temp_c)
