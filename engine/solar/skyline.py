"""How much of the sun and of the sky a skyline leaves in view."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from engine.arrays import Array, ratio
from engine.solar import sun
from engine.solar.sun import Direction
from engine.study.sections.system import Site

# The sun is looked for six times in each hour, which is 15° of its path.
_WITHIN_HOUR = np.radians(np.linspace(-6.25, 6.25, 6))[:, None]
_BEARINGS = np.radians(np.arange(1, 360, 2))
# A tracker's view of the sky is worked out once for all of its poses that are this close.
_SLOPE_STEP, _BEARING_STEP = np.radians(3), np.radians(10)


def height_rad(heights_deg: Sequence[float], bearing_rad: Array) -> Array:
    """Of a skyline given at equal steps clockwise from north, and linear between them."""
    steps = np.linspace(0, 2 * np.pi, len(heights_deg), endpoint=False)
    return np.interp(bearing_rad, steps, np.radians(heights_deg), period=2 * np.pi)


@dataclass(frozen=True)
class Skyline:
    latitude_deg: float
    heights_deg: Sequence[float]
    counted_deg: Sequence[float]  # the terrain whose shade is already in the climate
    # The same for all of a study's arrays, whichever way they face.
    _sun_in_view: dict[Direction, Array] = field(default_factory=dict, init=False, compare=False, repr=False)

    @classmethod
    def of(cls, site: Site) -> "Skyline | None":
        if not site.horizon_deg:
            return None
        counted_deg = site.terrain_deg if site.climate_counts_terrain else None
        return cls(site.latitude_deg, site.horizon_deg, counted_deg or [0.0])

    def _counted_and_whole_rad(self, bearing_rad: Array) -> tuple[Array, Array]:
        counted = height_rad(self.counted_deg, bearing_rad)
        return counted, np.maximum(height_rad(self.heights_deg, bearing_rad), counted)

    def sun_in_view(self, position: Direction) -> Array:
        """The share of each hour's sunshine in which the sun is above the skyline."""
        if position not in self._sun_in_view:
            self._sun_in_view[position] = self._sun_shares(position)
        return self._sun_in_view[position]

    def _sun_shares(self, position: Direction) -> Array:
        altitude = np.arcsin(np.clip(position.up, -1, 1))
        reach = _WITHIN_HOUR.max()
        is_low = (altitude > -reach) & (altitude < np.radians(max(self.heights_deg)) + reach)
        low = Direction(position.east[is_low], position.north[is_low], position.up[is_low])
        moments = sun.turned(low, self.latitude_deg, _WITHIN_HOUR)
        counted, whole = self._counted_and_whole_rad(np.arctan2(moments.east, moments.north))
        shares = np.ones_like(position.up)
        shares[is_low] = ratio((moments.up > np.sin(whole)).sum(axis=0), (moments.up > np.sin(counted)).sum(axis=0), 1)
        return shares

    def sky_in_view(self, normal: Direction) -> Array:
        """The share that is left of the evenly bright sky that a plane would see."""
        slope, bearing = np.arccos(np.clip(normal.up, 0, 1)), np.arctan2(normal.east, normal.north)
        if not np.ndim(bearing):
            return self._sky_share(slope, bearing)
        slope_steps, bearing_steps = np.broadcast_arrays(np.rint(slope / _SLOPE_STEP), np.rint(bearing / _BEARING_STEP))
        poses, pose_of = np.unique((slope_steps + 1j * bearing_steps).ravel(), return_inverse=True)
        shares = self._sky_share(poses.real[:, None] * _SLOPE_STEP, poses.imag[:, None] * _BEARING_STEP)
        return shares[pose_of].reshape(bearing.shape)

    def _sky_share(self, slope: Array, bearing: Array) -> Array:
        counted, whole = self._counted_and_whole_rad(_BEARINGS)
        return ratio(_sky_above(whole, slope, bearing), _sky_above(counted, slope, bearing), 1)


def _sky_above(heights: Array, slope: Array, bearing: Array) -> Array:
    """A plane's view factor to the sky above these heights: the cosine of incidence, integrated up to the zenith."""
    forward, upward = np.sin(slope) * np.cos(_BEARINGS - bearing), np.cos(slope)
    lowest = np.maximum(heights, np.arctan2(-forward, upward))  # behind it, the plane itself hides the low sky
    slices = forward * (np.pi / 4 - lowest / 2 - np.sin(2 * lowest) / 4) + upward * np.cos(lowest) ** 2 / 2
    return 2 * slices.mean(axis=-1)
