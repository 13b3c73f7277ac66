"""Which way the array faces: fixed, or following the sun (Braun and Mitchell 1983)."""

from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Array
from engine.solar.sun import Direction
from engine.study import Study
from engine.study.layout import ground_cover, slope_deg


def equator_azimuth_deg(latitude_deg: float) -> float:
    return 180.0 if latitude_deg >= 0 else 0.0


@dataclass(frozen=True)
class Mounting:
    tracking: str
    slope_deg: float
    azimuth_deg: float
    max_angle_deg: float | None = None
    ground_cover_ratio: float | None = None  # with one, the rows backtrack

    @classmethod
    def of(cls, study: Study) -> "Mounting":
        array, latitude_deg = study.array, study.site.latitude_deg
        backtracks_at = array.ground_cover_ratio
        if array.stands_in_rows:
            backtracks_at = ground_cover(study) if array.backtracking else None
        # The RETScreen method's trackers are ideal, where they stand alone.
        has_limits = study.method == "hourly" or array.has_row_shade
        return cls(
            array.tracking,
            slope_deg(study),
            equator_azimuth_deg(latitude_deg) if array.azimuth_deg is None else array.azimuth_deg,
            *((array.max_angle_deg, backtracks_at) if has_limits else ()),
        )


def mountings_of(study: Study) -> list[Mounting]:
    """One for each array."""
    first = Mounting.of(study)
    return [first] + [
        replace(
            first,
            slope_deg=first.slope_deg if row.slope_deg is None else row.slope_deg,
            azimuth_deg=first.azimuth_deg if row.azimuth_deg is None else row.azimuth_deg,
        )
        for row in study.more_arrays
    ]


def normal(mounting: Mounting, sun: Direction) -> Direction:
    """The way the array's front points. A part that does not change is one number."""
    slope, azimuth = np.radians(mounting.slope_deg), np.radians(mounting.azimuth_deg)
    if mounting.tracking == "two_axis":
        return Direction(sun.east, sun.north, np.maximum(sun.up, 0))
    if mounting.tracking == "azimuth":
        azimuth = np.arctan2(sun.east, sun.north)
    at_rest = Direction(np.sin(slope) * np.sin(azimuth), np.sin(slope) * np.cos(azimuth), np.cos(slope))
    if mounting.tracking != "one_axis":
        return at_rest
    turn = np.arctan2(np.cos(azimuth) * sun.east - np.sin(azimuth) * sun.north, at_rest.dot(sun))
    if mounting.ground_cover_ratio:
        # Turn back just enough to keep out of the next row's shade (Anderson and Mikofski 2020).
        turn -= np.sign(turn) * np.arccos(np.minimum(np.abs(np.cos(turn)) / mounting.ground_cover_ratio, 1))
    if mounting.max_angle_deg is not None:
        turn = np.clip(turn, -np.radians(mounting.max_angle_deg), np.radians(mounting.max_angle_deg))
    kept, sideways = np.cos(turn), np.sin(turn)
    return Direction(
        at_rest.east * kept + np.cos(azimuth) * sideways,
        at_rest.north * kept - np.sin(azimuth) * sideways,
        at_rest.up * kept,
    )


def face(mounting: Mounting, sun: Direction) -> tuple[Array, Direction]:
    """The cosine of the sun's incidence on the array (0 from behind), and the array's `normal`."""
    front = normal(mounting, sun)
    return np.ones_like(sun.up) if mounting.tracking == "two_axis" else np.maximum(front.dot(sun), 0), front
