"""The site's legal clock, which tariffs and people follow, against the standard time that the year's hours keep."""

from collections import Counter
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cache, lru_cache
from importlib.resources import files
from typing import Annotated
from zoneinfo import ZoneInfo

import numpy as np
from pydantic import AfterValidator, Field

from engine.arrays import Array
from engine.data_folder import FIXTURES
from engine.messages import Message
from engine.months import HOURS
from engine.study.types.errors import StudyError

# The next year that starts on a Monday and has 365 days, as ours does. So summer time starts on a Sunday in both.
RULES_YEAR = 2029
TOWNS = FIXTURES / "tables/towns.npz"
STEPS_PER_DEG = 1000  # of that table's positions
SAME_ZONE_KM = 1000  # deserts and forests have few towns; beyond this is the open sea or the ice
_BORDER_KM = 100
_KM_PER_DEG = 111.2


@cache
def zone_names() -> frozenset[str]:
    return frozenset(files("tzdata").joinpath("zones").read_text(encoding="ascii").split())


def _known(name: str) -> str:
    if name not in zone_names():
        raise StudyError(Message("unknown_time_zone"))
    return name


ZoneName = Annotated[str, Field(max_length=60), AfterValidator(_known)]


@lru_cache(maxsize=64)
def _offsets_h(name: str) -> Array:
    """From UTC, for each hour of UTC. The package's rules are used, so that every computer gives the same results."""
    with files("tzdata.zoneinfo").joinpath(*name.split("/")).open("rb") as rules:
        zone = ZoneInfo.from_file(rules)
    middles = (datetime(RULES_YEAR, 1, 1, tzinfo=UTC) + timedelta(hours=hour + 0.5) for hour in range(HOURS))
    return np.array([(time.astimezone(zone).utcoffset() or timedelta()) / timedelta(hours=1) for time in middles])


@cache
def standard_offset_h(name: str) -> float:
    """The lowest that is kept for two months or more, whatever the law calls it: Ireland's winter, but not Ramadan."""
    return min(offset for offset, hours in Counter(_offsets_h(name).tolist()).items() if hours >= 60 * 24)


@lru_cache(maxsize=16)
def _ahead_h(zone: str | None, utc_offset_h: float) -> Array:
    if zone is None:
        return np.zeros(HOURS)
    offsets_h = _offsets_h(zone)
    # An offset that the zone never keeps, such as one from before a change of law, gets only its summer time.
    own_h = utc_offset_h if utc_offset_h in offsets_h else standard_offset_h(zone)
    return np.roll(offsets_h, int(np.ceil(own_h))) - own_h


@dataclass(frozen=True)
class LegalClock:
    zone: str | None = None
    utc_offset_h: float = 0.0  # of the year's hours

    @property
    def ahead_h(self) -> Array:
        """For each hour of the year, how far the clock is ahead of it: 1 in summer time, and mostly 0."""
        return _ahead_h(self.zone, self.utc_offset_h)

    @property
    def days_ahead_h(self) -> Array:
        """The same for each day, as it stands at noon."""
        return self.ahead_h[12::24]

    def on_standard_time(self, by_the_clock: Array) -> Array:
        """A routine's 8,760 hours, along the last axis. Each day turns on itself, and so keeps its energy."""
        if not self.days_ahead_h.any():
            return by_the_clock
        days = by_the_clock.reshape(*by_the_clock.shape[:-1], 365, 24).astype(float)
        for ahead_h in set(self.days_ahead_h.tolist()) - {0}:
            (whole_h, part), has_it = divmod(ahead_h, 1), self.days_ahead_h == ahead_h
            first = np.roll(days[..., has_it, :], -int(whole_h), axis=-1)
            days[..., has_it, :] = first + part * (np.roll(first, -1, axis=-1) - first)
        return days.reshape(by_the_clock.shape)


NO_SUMMER_TIME = LegalClock()


@dataclass(frozen=True)
class _Towns:
    positions_deg: Array
    offsets_h: Array
    zones: Array  # each is a place in `names`
    names: list[str]


@cache
def _towns() -> _Towns:
    with np.load(TOWNS) as table:
        positions_deg = (table["positions"] / STEPS_PER_DEG).astype(np.float32)
        return _Towns(positions_deg, table["utc_offsets_min"] / 60, table["zone_of_town"], table["zones"].tolist())


@lru_cache(maxsize=256)
def zone_at(latitude_deg: float, longitude_deg: float, utc_offset_h: float) -> str | None:
    """That of the nearest town with this standard time. None if the site is well inside a zone that keeps another."""
    towns = _towns()
    north_deg, east_deg = towns.positions_deg - np.array([[latitude_deg], [longitude_deg]], np.float32)
    distance_km = _KM_PER_DEG * np.hypot(north_deg, ((east_deg + 180) % 360 - 180) * np.cos(np.radians(latitude_deg)))
    fitting_km = np.where(towns.offsets_h == utc_offset_h, distance_km, np.inf)
    town = int(fitting_km.argmin())
    is_near = fitting_km[town] <= min(distance_km.min() + _BORDER_KM, SAME_ZONE_KM)
    return towns.names[towns.zones[town]] if is_near else None


@cache
def zones_with(utc_offset_h: float | None) -> list[str]:
    """The towns' zones that keep this standard time."""
    towns = _towns()
    return [towns.names[zone] for zone in np.unique(towns.zones[towns.offsets_h == utc_offset_h])]
