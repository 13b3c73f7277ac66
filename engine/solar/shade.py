"""From the light on an open plane to that on a real array: past the skyline and the other rows, and on the back."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.arrays import Amount, Array
from engine.solar.rows import hay_davies, row_light, share_left
from engine.solar.skyline import Skyline
from engine.solar.sun import Direction
from engine.study import Study
from engine.study.layout import ground_cover


class Stages(NamedTuple):
    """The light on the array after each step."""

    in_the_open: Array
    past_skyline: Array
    past_rows: Array
    with_back: Array  # the back's light counts at its bifaciality

    @classmethod
    def unshaded(cls, plane: Array) -> "Stages":
        return cls(plane, plane, plane, plane)


@dataclass(frozen=True)
class Daylight:
    """For each hour, in kW/m²."""

    position: Direction
    beam: Array  # normal to the sun
    top: Array  # the same, above the atmosphere
    diffuse: Array
    albedo: Array


@dataclass(frozen=True)
class Surroundings:
    skyline: Skyline | None
    ground_cover: float
    has_row_shade: bool
    bifaciality: float

    @classmethod
    def of(cls, study: Study) -> "Surroundings | None":
        """None for an open array, which then costs nothing more to work out."""
        array, skyline = study.array, Skyline.of(study.site)
        if skyline is None and not array.stands_in_rows:
            return None
        return cls(skyline, ground_cover(study), array.has_row_shade, array.bifaciality)

    def shade(
        self, facing: Direction, day: Daylight, plane: Array, from_sun: Array, from_sky: Array
    ) -> tuple[Stages, Amount]:
        """The stages, and the share of the beam that still reaches the front.

        `plane` is the light in the open, and the next two are its parts from around the sun and from the other sky.
        """
        position, past_skyline = day.position, plane
        sun_share: Amount = 1.0
        sky_share: Amount = 1.0
        if self.skyline:
            sun_share, sky_share = self.skyline.sun_in_view(position), self.skyline.sky_in_view(facing)
            past_skyline = np.maximum(plane - from_sun * (1 - sun_share) - from_sky * (1 - sky_share), 0)
        if not self.has_row_shade and not self.bifaciality:
            return Stages(plane, past_skyline, past_skyline, past_skyline), sun_share

        sunlight, skylight = hay_davies(day.beam, day.diffuse, position.up, day.top)
        if self.skyline:
            sunlight, skylight = sunlight * sun_share, skylight * sky_share
        cosines = position.up, facing.dot(position), facing.up
        rows = row_light(sunlight, skylight, day.albedo, *cosines, self.ground_cover, has_back=self.bifaciality > 0)
        past_rows = past_skyline
        if self.has_row_shade:
            past_rows, sun_share = past_skyline * share_left(rows.front, rows.alone), sun_share * rows.front_lit
        return Stages(plane, past_skyline, past_rows, past_rows + self.bifaciality * rows.back), sun_share
