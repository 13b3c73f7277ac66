"""A latitude and a longitude typed as one text."""

import re
from collections.abc import Iterator

from engine.readers import ReadError, read_angle, tidy, with_compass_letters, with_o_as
from engine.world.globe import check_position

_LABEL = re.compile(r"\b(?:LAT(?:ITUDE)?|LON(?:G|GITUDE)?|LNG)(?![A-Z])\.? ?[:=]?")
_WRAPPING = re.compile(r"^GEO:|[()\[\]@]")
_CUT = re.compile(r" ?[;/|] ?| ?, ?| |(?<=[NSEW])(?=\d)|(?<=[\d°'\"])(?=[NSEW])")


def read_positions(text: str) -> list[tuple[float, float]]:
    """The latitude and longitude that the text gives, if any. Two for “52 N 13 O”, whose O may be west or east."""
    shown = with_compass_letters(tidy(text))
    return list(filter(None, map(_position, dict.fromkeys(with_o_as(side, shown) for side in "WE"))))


def _position(shown: str) -> tuple[float, float] | None:
    labels = _LABEL.findall(shown)
    is_longitude_first = bool(labels) and not labels[0].startswith("LAT")
    bare = tidy(_WRAPPING.sub("", _LABEL.sub(" ", shown))).strip(" ,;")
    for _, first, second in sorted(_halves(bare), key=lambda cut: cut[0]):
        position = None if is_longitude_first else _angles(first, second)
        if position := position or _angles(second, first):
            try:
                check_position(*position)
            except ReadError:
                return None
            return position
    return None


def _halves(text: str) -> Iterator[tuple[tuple[bool, int, bool], str, str]]:
    """Every way to cut the text in two. Spaces and commas also occur inside an angle, so the likeliest cut is at a
    clear separator, then between halves written alike, and only last at a bare comma."""
    for cut in _CUT.finditer(text):
        first, second = text[: cut.start()], text[cut.end() :]
        unlikeness = abs(len(re.findall(r"\d+", first)) - len(re.findall(r"\d+", second)))
        yield (cut[0] in ("", " ", ","), unlikeness, cut[0] == ","), first, second


def _angles(latitude: str, longitude: str) -> tuple[float, float] | None:
    try:
        return read_angle(latitude, "NS"), read_angle(longitude, "EW")
    except ReadError:
        return None


def position_label(latitude_deg: float, longitude_deg: float) -> str:
    north_south, east_west = "S" if latitude_deg < 0 else "N", "W" if longitude_deg < 0 else "E"
    return f"{abs(latitude_deg):.2f}°{north_south} {abs(longitude_deg):.2f}°{east_west}"
