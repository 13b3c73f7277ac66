"""Light on both sides of long, equal rows on level ground: the infinite sheds of Mikofski et al. (2019), as pvlib has
them, under a Hay-Davies sky. View factors follow from Hottel's crossed strings, and do not depend on the height."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import NEXT_TO_NOTHING, Amount, Array

_COS_89 = np.cos(np.radians(89))


@dataclass(frozen=True)
class RowLight:
    """In the unit of the light given."""

    alone: Array  # on the front, if the rows stood far apart
    front: Array
    back: Amount
    front_lit: Array  # the share of the front that the next row leaves in the sun


def hay_davies(beam: Array, diffuse: Array, cos_zenith: Array, top: Array) -> tuple[Array, Array]:
    """The light from the sun and around it, normal to the sun, and that from the rest of the sky on the ground."""
    around_sun = np.minimum(beam / top, 1)
    return beam + diffuse * around_sun / np.maximum(cos_zenith, _COS_89), diffuse * (1 - around_sun)


def _sky_view(cos_slope: Amount, ground_cover: float) -> Amount:
    """Of one side of a row, past its neighbour. The same of the opposite slope is its view of the ground."""
    pitch = 1 / ground_cover
    return (1 + pitch - np.sqrt(np.maximum(pitch**2 - 2 * pitch * cos_slope + 1, 0))) / 2


def row_light(
    sunlight: Array,
    skylight: Array,
    albedo: Array,
    cos_zenith: Array,
    cos_incidence: Array,
    cos_slope: Amount,
    ground_cover: float,
    has_back: bool = True,
) -> RowLight:
    """`cos_incidence` is negative while the sun is behind the rows."""
    up, on_front = np.maximum(cos_zenith, 0), np.maximum(cos_incidence, 0)
    # Rows cannot catch more sun than falls on the ground that they stand on.
    caught = np.minimum(np.abs(cos_incidence), up / ground_cover)
    front_caught = np.minimum(caught, on_front)
    upper_view, lower_view = _sky_view(cos_slope, ground_cover), _sky_view(-cos_slope, ground_cover)
    # What the rows do not catch reaches the ground.
    on_ground = sunlight * (up - ground_cover * caught) + skylight * (1 - ground_cover * (upper_view + lower_view))
    from_ground, from_open_ground, open_view = (
        albedo * on_ground,
        albedo * (sunlight * up + skylight),
        (1 + cos_slope) / 2,
    )
    return RowLight(
        alone=sunlight * on_front + skylight * open_view + from_open_ground * (1 - open_view),
        front=sunlight * front_caught + skylight * upper_view + from_ground * lower_view,
        back=sunlight * (caught - front_caught) + skylight * lower_view + from_ground * upper_view if has_back else 0.0,
        front_lit=share_left(front_caught, on_front),
    )


def share_left(part: Array, whole: Array) -> Array:
    """1 where there is no light to lose."""
    return (part + NEXT_TO_NOTHING) / (whole + NEXT_TO_NOTHING)
