"""Find a town by its name, or a place by its coordinates. tools/build_towns.py makes the table."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from engine.arrays import Array
from engine.study.legal_time import SAME_ZONE_KM, STEPS_PER_DEG, TOWNS
from engine.world.coordinates import position_label, read_positions
from engine.world.globe import nearest
from engine.world.names import Lines, fold, words_of

NEAR_KM = 100
MAX_LENGTH = 150
MAX_WORDS = 16
# A town counts as this many times smaller under another name: Puno in Peru comes before Pune, also called Puno.
OTHER_NAME_HANDICAP = 50


@dataclass(frozen=True)
class Place:
    name: str
    region: str
    country: str
    country_code: str  # ISO alpha-3
    latitude_deg: float
    longitude_deg: float
    utc_offset_h: float  # of its legal standard time, without summer time
    time_zone: str | None = None

    @property
    def label(self) -> str:
        region = "" if fold(self.region) in (fold(self.name), fold(self.country)) else self.region
        return ", ".join(part for part in (self.name, region, self.country) if part)


class _Gazetteer:
    """The towns, largest first. Each lies in an area: one region of one country."""

    def __init__(self) -> None:
        with np.load(TOWNS) as table:
            self.names, self.keys = Lines(table["names"]), Lines(table["keys"])
            self.areas, self.area_keys = Lines(table["areas"]), Lines(table["area_keys"])
            self.latitudes_deg, self.longitudes_deg = table["positions"] / STEPS_PER_DEG
            self.population, self.area_of_town = table["population"], table["area_of_town"]
            self.town_of_key, self.is_own_name = table["town_of_key"], table["is_own_name"]
            self.area_of_key = table["area_of_key"]
            self.utc_offsets_min = table["utc_offsets_min"]
            self.zones, self.zone_of_town = table["zones"].tolist(), table["zone_of_town"]

    def place(self, town: int) -> Place:
        region, country, code = self.areas[int(self.area_of_town[town])].split("\t")
        latitude_deg, longitude_deg = float(self.latitudes_deg[town]), float(self.longitudes_deg[town])
        utc_offset_h = int(self.utc_offsets_min[town]) / 60
        zone = self.zones[self.zone_of_town[town]]
        return Place(self.names[town], region, country, code, latitude_deg, longitude_deg, utc_offset_h, zone)

    def nearest(self, latitude_deg: float, longitude_deg: float) -> tuple[int, float]:
        """The town, and its distance in km. One within NEAR_KM is within a degree of latitude, where few others are."""
        band = np.flatnonzero((self.latitudes_deg > latitude_deg - 1) & (self.latitudes_deg < latitude_deg + 1))
        if len(band):
            at, distance_km = nearest(latitude_deg, longitude_deg, self.latitudes_deg[band], self.longitudes_deg[band])
            if distance_km <= NEAR_KM:
                return int(band[at]), distance_km
        return nearest(latitude_deg, longitude_deg, self.latitudes_deg, self.longitudes_deg)

    def named(self, words: list[str], limit: int, within: Array | None = None) -> list[int]:
        """Towns with a name that begins with these words: exact names first, then by size."""
        start, exact_end, end = self.keys.span("".join(words))
        hits = np.arange(start, end)
        if within is not None:
            hits = hits[within[self.area_of_town[self.town_of_key[hits]]]]
        if (hits < exact_end).any():  # then the mere start of another name means nothing: New York is also Kanono
            hits = hits[(hits < exact_end) | self.is_own_name[hits]]
        towns = self.town_of_key[hits]
        is_as_typed, is_exact = self.is_own_name[hits], hits < exact_end
        # Keys have no spaces, but Nadi in Fiji comes before Na Di in Thailand.
        is_as_typed[is_exact] &= np.array([self.names[town].count(" ") < len(words) for town in towns[is_exact]], bool)
        size = (self.population[towns] + 1) / np.where(is_as_typed, 1, OTHER_NAME_HANDICAP)
        found: dict[int, None] = {}
        for town in towns[np.argsort(-size - 1e9 * is_exact)]:
            found[int(town)] = None
            if len(found) == limit:
                break
        return list(found)

    def areas_called(self, key: str, exactly: bool) -> Array:
        start, exact_end, end = self.area_keys.span(key)
        chosen = np.zeros(len(self.areas), bool)
        chosen[self.area_of_key[start : exact_end if exactly else end]] = True
        return chosen

    def named_in(self, words: list[str], where: list[str], limit: int) -> list[int]:
        """`where` is the words of a region, a country, or a region and then its country."""
        # Exact first, so that "IN" means India or Indiana before it means Indonesia.
        for exactly in (True, False):
            within = self.areas_called("".join(where), exactly)
            for cut in range(1, len(where)):
                region, country = "".join(where[:cut]), "".join(where[cut:])
                within |= self.areas_called(region, False) & self.areas_called(country, exactly)
            if within.any() and (found := self.named(words, limit, within)):
                return found
        return []


@cache
def _gazetteer() -> _Gazetteer:
    return _Gazetteer()


def search(text: str, limit: int = 8) -> list[Place]:
    """The places that the text may mean, likeliest first; none if it is unusable."""
    if limit < 1 or len(text) > MAX_LENGTH:
        return []
    if positions := read_positions(text):
        return sorted((place_at(*each) for each in positions), key=lambda place: not place.country)[:limit]
    return [_gazetteer().place(town) for town in list(dict.fromkeys(_towns(text, limit)))[:limit]]


def _towns(text: str, limit: int) -> list[int]:
    words = words_of(text)
    if not 0 < len(words) <= MAX_WORDS or "".join(words).isdigit():
        return []
    towns = _gazetteer()
    before_comma = len(words_of(text.partition(",")[0]))
    if 0 < before_comma < len(words) and (found := towns.named_in(words[:before_comma], words[before_comma:], limit)):
        return found
    found = towns.named(words, limit)
    for cut in range(len(words) - 1, 0, -1):
        found += towns.named_in(words[:cut], words[cut:], limit)
    # A country or region alone offers its largest towns.
    return found + np.flatnonzero(towns.areas_called("".join(words), True)[towns.area_of_town])[:limit].tolist()


def place_at(latitude_deg: float, longitude_deg: float) -> Place:
    """With the nearest town's name, country and time zone, each as far as it can be trusted."""
    towns = _gazetteer()
    index, distance_km = towns.nearest(latitude_deg, longitude_deg)
    town = towns.place(index)
    if distance_km <= NEAR_KM:
        return replace(town, name=f"Near {town.name}", latitude_deg=latitude_deg, longitude_deg=longitude_deg)
    is_in_zone = distance_km <= SAME_ZONE_KM
    clock = (town.utc_offset_h, town.time_zone) if is_in_zone else (float(round(longitude_deg / 15)), None)
    return Place(position_label(latitude_deg, longitude_deg), "", "", "", latitude_deg, longitude_deg, *clock)
