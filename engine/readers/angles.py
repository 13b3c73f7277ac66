"""Latitudes, longitudes and points of the compass, with the letters and words that name their sides."""

import re

from engine.messages import Message
from engine.readers.numbers import MAX_LENGTH, ReadError, tidy
from engine.readers.tables.cells import fold, has

_SIDES = {
    "N": r"north|nord|noord|norte",
    "S": r"south|s[uü]d|zuid|sur\b|sul\b",
    "E": r"east|este|est\b|leste|o?ost",
    "W": r"west|ouest|oeste|ovest",
}
COMPASS_WORD = "|".join(_SIDES.values())
_LONE_O = re.compile(r"(?<![^\W\d])O(?![^\W\d])")
# Headings that tell in which language a table's O is.
_O_IS = {
    "E": r"\w*lange|\w*breite|lengte|breedte|(?:stand)?ort\b|namn",
    "W": r"longitud\b|longitude o\b|nom(?:e|bre)?\b|ville|ciudad|cidade|pa[iy]s\b|localit[ea]\b|localidad|coord[eo]n",
}
_POINTS = ("N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW")
_PART = r"\d+(?:[.,]\d+)?"
_ANGLE = re.compile(
    rf"(?P<before>[NSEWO]?) ?(?P<sign>[-+]?)(?P<degrees>{_PART}) ?(?:°|DEG|D|:)?"
    rf"(?: ?(?<!\d)(?P<minutes>{_PART}) ?['′:]?(?: ?(?<!\d)(?P<seconds>{_PART}) ?(?:\"|''|”|′′)?)?)?"
    r" ?(?P<after>[NSEWO]?)"
)


def side_of_o(headings: str) -> str:
    """O is “E” in German and Dutch, and “W” in the Romance languages. Nothing if the headings do not tell which."""
    sides = [side for side, words in _O_IS.items() if has(words, headings)]
    return sides[0] if len(sides) == 1 else ""


def with_o_as(side: str, text: str) -> str:
    return _LONE_O.sub(side or "O", text)


def with_compass_letters(text: str) -> str:
    """In capitals, with S for “south” or “sur”."""
    for letter, words in _SIDES.items():
        text = re.sub(rf"(?<![^\W\d])(?:{words})\b", letter, text, flags=re.IGNORECASE)
    return text.upper()


def compass_point_deg(text: str, o_side: str = "") -> float | None:
    """Clockwise from north, for SW, S.O., south-west or sudoeste. None for any other text."""
    # The Spanish and Portuguese words run together, and the Portuguese east is L.
    letters = re.sub(r"\b(nord?|su[dr])(?=o?este)", lambda first: f"{first[1][0]} ", fold(text[:MAX_LENGTH]))
    for letter, words in _SIDES.items():
        letters = re.sub(rf"(?<![a-z])(?:{words})", letter, letters)
    letters = letters.upper().replace(" ", "").replace("L", "E")
    if letters.replace("O", "W") not in _POINTS:
        return None
    if "O" in letters and not o_side:
        raise ReadError(Message("angle_o_unclear", text=tidy(text)))
    return 22.5 * _POINTS.index(letters.replace("O", o_side))


def read_angle(text: str, letters: str, o_side: str = "") -> float:
    """A latitude (`letters` "NS") or longitude ("EW") in degrees: -39, 39 S, 3°07'N or 3 7 12 N."""
    shown = tidy(text[:MAX_LENGTH])
    found = _ANGLE.fullmatch(with_o_as(o_side, with_compass_letters(shown)))
    if not found or len(text) > MAX_LENGTH:
        raise ReadError(Message("not_an_angle", text=shown, letter=letters[1]))
    letter = found["before"] + found["after"]
    if letter == "O" and letters == "EW":
        raise ReadError(Message("angle_o_unclear", text=shown))
    if letter not in ("", *letters):
        raise ReadError(Message("angle_wrong_letter", text=shown, first=letters[0], second=letters[1]))
    if letter and found["sign"] == "-":
        raise ReadError(Message("angle_signed_twice", text=shown))
    degrees, minutes, seconds = (
        float((found[part] or "0").replace(",", ".")) for part in ("degrees", "minutes", "seconds")
    )
    if minutes >= 60 or seconds >= 60 or (found["minutes"] and degrees % 1):
        raise ReadError(Message("angle_minutes_invalid", text=shown))
    return (degrees + minutes / 60 + seconds / 3600) * (-1 if found["sign"] == "-" or letter in ("S", "W") else 1)


def in_hemisphere(angle: float, remark: str, letters: str, o_side: str) -> float:
    """The angle, made negative if its heading or remark names only south or west, as “Lat (deg S)” does."""
    named = [letter for letter in letters if has(rf"{letter.lower()}\b|{_SIDES[letter]}", remark)]
    if letters == "EW" and has(r"o$|o [ew]\b", remark):
        if not named and not o_side:
            raise ReadError(Message("angle_o_unclear", text=f"{angle:g} {remark.strip()}"))
        is_spelt_out = has(_SIDES["W"], remark)  # as in “Longitud oeste (O)”
        named = list(dict.fromkeys([*named, "W" if is_spelt_out else o_side]))
    if named != [letters[1]] or has("neg|minus", remark) or "-" in remark:
        return angle
    return -angle if has("positiv", remark) else -abs(angle)
