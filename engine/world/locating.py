"""A list of places as people write them, each either certain or with the towns that it may mean."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import lru_cache
from typing import Literal

import numpy as np

from engine.deadline import check_deadline
from engine.world.coordinates import read_positions
from engine.world.globe import nearest
from engine.world.names import fold, words_of
from engine.world.places import Place, place_at, search

MAX_CHOICES = 4
_SEARCHED = 30
_TOWNS_FOR_SPELLING = 1000  # a country's largest
_STRAY_KM = 500

Doubt = Literal["empty", "unknown", "similar", "several", "abroad", "signs", "side"]


@dataclass(frozen=True)
class Choice:
    place: Place
    text: str  # what to write for it, to leave no doubt


@dataclass(frozen=True)
class Location:
    """A place, or else why there is none."""

    place: Place | None
    doubt: Doubt | None = None
    choices: list[Choice] = field(default_factory=list)


def locate_all(texts: Sequence[str], likeliest_country: str = "") -> list[Location]:
    """Where most of the list is in one country, a name is looked for there, and one found only elsewhere is doubted."""
    home = _home_country(texts, likeliest_country)
    found = {text: _locate(text, home) for text in texts}
    places = {text: each.place for text, each in found.items() if each.place}
    for text, place in places.items():
        if home and place.country != home and _is_bare_position(text) and _strays(place, list(places.values())):
            found[text] = Location(None, "abroad", [Choice(place, _with_letters(place))])
    return [found[text] for text in texts]


def _is_bare_position(text: str) -> bool:
    """Coordinates with no compass letters, which would leave no doubt."""
    return bool(read_positions(text)) and not re.search(r"(?i)(?<![a-z])[NS](?![a-z])|north|south", text)


def _strays(place: Place, places: list[Place]) -> bool:
    """A wrong digit, or a 0 for an unknown coordinate, puts a site far from all the others."""
    others = np.array([(each.latitude_deg, each.longitude_deg) for each in places if each != place])
    return len(others) > 0 and nearest(place.latitude_deg, place.longitude_deg, *others.T)[1] > _STRAY_KM


def _home_country(texts: Sequence[str], likeliest: str) -> str:
    """The country that could hold most of the known places, if that is over half. `likeliest` breaks a tie."""
    countries = [{place.country for place in _meanings(text)} for text in set(texts)]
    known = [each for each in countries if each]
    votes = Counter(country for each in known for country in each)
    most = max(votes.values(), default=0)
    leaders = [country for country, count in votes.items() if count == most and 2 * count > len(known)]
    if likeliest in leaders or not known:
        return likeliest
    return leaders[0] if len(leaders) == 1 else ""


@lru_cache(maxsize=4096)
def _meanings(text: str) -> list[Place]:
    """The towns of exactly this name, within the region or country that may follow it."""
    check_deadline()
    if read_positions(text):
        return search(text)
    words = words_of(text)
    names = {"".join(words[:length]) for length in range(1, len(words) + 1)}
    if "," in text:
        names = {fold(text.partition(",")[0]), fold(text)}
    return [place for place in search(text, _SEARCHED) if fold(place.name) in names]


@lru_cache(maxsize=4096)
def _locate(text: str, home: str) -> Location:
    check_deadline()
    if not text.strip():
        return Location(None, "empty")
    if positions := read_positions(text):
        return _position(text, *positions[0], home) if len(positions) == 1 else _doubted("side", _meanings(text), text)
    meanings = _meanings(text)
    is_bare = not meanings or any(fold(place.name) == fold(text) for place in meanings)
    if is_bare and home:
        at_home = [place for place in _meanings(f"{text}, {home}") if fold(place.name) == fold(text)]
        if not at_home:
            return _doubted("abroad" if meanings else "similar", [*_similar(text, home)[:2], *meanings], text)
        meanings = at_home
    if len(meanings) == 1:
        return Location(meanings[0])
    return _doubted("several" if meanings else "similar", meanings or _similar(text, home), text)


def _doubted(doubt: Doubt, places: list[Place], text: str) -> Location:
    places = list(dict.fromkeys(places or search(text, MAX_CHOICES)))[:MAX_CHOICES]
    return Location(None, doubt if places else "unknown", [Choice(place, _certain_text(place)) for place in places])


def _position(text: str, latitude_deg: float, longitude_deg: float, home: str) -> Location:
    """A lost minus sign or swapped columns put a site on another continent."""
    [place] = _meanings(text)
    if not home or place.country == home or not _is_bare_position(text):
        return Location(place)
    others = [(-latitude_deg, longitude_deg), (latitude_deg, -longitude_deg), (-latitude_deg, -longitude_deg)]
    if abs(longitude_deg) <= 90:
        others.append((longitude_deg, latitude_deg))
    at_home = [other for other in (place_at(*position) for position in others) if other.country == home]
    if not at_home:
        return Location(place)
    return Location(None, "signs", [Choice(each, _with_letters(each)) for each in (*at_home, place)])


def _similar(text: str, home: str) -> list[Place]:
    """At home: towns with this as another name or as the start of their name, misspelt, or named within it."""
    if not home:
        return []
    name, towns = text.partition(",")[0], _largest_towns(home)
    found = [place for place in search(f"{name}, {home}", MAX_CHOICES) if place.country == home]
    found += [towns[key] for key in get_close_matches(fold(name), towns, MAX_CHOICES, cutoff=0.75)]
    found += [towns[word] for word in words_of(text) if word in towns]
    return list(dict.fromkeys(found))


@lru_cache(maxsize=4)
def _largest_towns(country: str) -> dict[str, Place]:
    towns = [place for place in search(country, _TOWNS_FOR_SPELLING) if place.country == country]
    return {fold(place.name): place for place in reversed(towns)}


def _certain_text(place: Place) -> str:
    return place.label if _meanings(place.label) == [place] else _with_letters(place)


def _with_letters(place: Place) -> str:
    north_south, east_west = "S" if place.latitude_deg < 0 else "N", "W" if place.longitude_deg < 0 else "E"
    return f"{abs(place.latitude_deg):.4f} {north_south}, {abs(place.longitude_deg):.4f} {east_west}"
