"""A list of a programme's sites: name, town or coordinates, how many, and which design or how much demand."""

import re
from dataclasses import dataclass, replace
from typing import Any

from engine.messages import Message
from engine.readers.angles import in_hemisphere, read_angle, side_of_o, with_compass_letters, with_o_as
from engine.readers.choices import Choices, NeedsChoice, Notes, Reading, Unrecognised
from engine.readers.files.documents import Document, read_first
from engine.readers.numbers import ReadError, read_number, tidy
from engine.readers.tables.cells import fold, has, is_blank, short
from engine.readers.tables.columns import Column
from engine.readers.tables.lists import KWH, M3, Listed, by_the_day, entries, header_row, listed_under
from engine.readers.tables.matcher import Match, Role, match
from engine.study import MAX_ROWS, clean_text
from engine.study.sections.programme import MAX_COUNT

_LATITUDE = r"lat(?:itud\w*|dd|deg)?\b|breite|широта|纬度|(?:nor|sou)things?\b|^(?:\w+ )?y(?: ?(?:coord\w*|dd))?$"
_LONGITUDE = r"(?:long?|lng)(?:itud\w*|dd|deg)?\b|lange|долгота|经度|eastings?\b|^(?:\w+ )?x(?: ?(?:coord\w*|dd))?$"
_TOWN = r"town|city|ville|ciudad|cidade|citta|stadt|город"
_VILLAGE = r"place|village|location|locality|localit[ea]|localidade?|community|comunidade?|settlement|lieu|ort|aldeia"
_MUNICIPALITY = r"commune|municip\w+|gemeinde"
# From the finest.
_REGIONS = (
    rf"{_MUNICIPALITY}|sub ?(?:county|district)|adm(?:in)? ?3",
    r"district|distrito|county|lga|woreda|cercle|kreis|bezirk|adm(?:in)? ?2",
    r"depart[ae]?ment\w*|provinc\w+|provinz|prefecture",
    r"region|regiao|state|estado|adm(?:in)? ?1",
)
_SITE = (
    r"sites?|sitio|facility|(?:health )?(?:post|centre|center|facility)|clinic|school|hospital|borehole|well"
    r"|water point|etablissement|formation sanitaire|ecole|escuela|escola|standort"
)
_BARE_NUMBER = r"^(?:number|no|nr|nombre)$"
_DEMAND = r"demand|load\b|consum|consomm|needs?\b|requirement|\w*bedarf|\w*verbrauch|besoin|necesid|necessid"
_NOT_A_DEMAND = r"level|depth|id\b|code|factor|growth|tank|storage|batter|capacity|yield|produc|generat|pv\b|solar"
_PER_HEAD = r"capita|person|household|habitant|pupil|student|bed\b|lp?cd"
_POINT = re.compile(r"(?:SRID=4326;)?(?:MULTI)?POINT ?Z?M? ?\(+ ?(\S+) ([^\s)]+)[^,]*\)", re.IGNORECASE)
_PAIR = re.compile(r"[(\[]?(-?\d+\.\d+)[,; ]+(-?\d+\.\d+)(?:[,; ]+-?[\d.]+)*[)\]]?")


def _named(words: str) -> str:
    """A pattern for a whole heading, since a site's own name may hold any of these words."""
    return rf"^(?:nearest |site |name of (?:the )?|nom d\w+ (?:la )?)?(?:{words})(?: name?| n| en| o[ru] coord\w+)?$"


def _is_no_serial(column: Column) -> bool:
    return not has(_BARE_NUMBER, column.words) or not (column.at == 0 or column.counts_rows)


def _most_distinct(columns: list[Column]) -> list[Column]:
    return [max(columns, key=lambda column: len(set(column.filled)))]


def _side(name: str, label: Message, letters: str, of: str) -> Role:
    words = rf"{letters[0]} ?[{letters[1:]}]\b|hemis|(?:{of})"
    return Role(name, label, words, holds="text", fits=lambda column: set(map(fold, column.filled)) <= set(letters))


def _are_degrees_and_minutes(columns: list[Column]) -> bool:
    parts = zip(columns[1:], ("min|m$", "se[cgk]|s$"), strict=False)
    return len(columns) <= 3 and all(each.holds_figures and has(words, each.words) for each, words in parts)


def _coordinate(name: str, label: Message, words: str, other: str) -> Role:
    role = Role(name, label, words, against=other, avoid="dms|utm|northing|easting", holds="anything")
    return replace(role, adds=True, are_parts=_are_degrees_and_minutes)


def _angle_texts(found: Match, role: str) -> list[str]:
    """Several columns are its degrees, minutes and seconds."""
    places = found.places(role)
    if len(places) < 2:
        return found.texts(role)
    if len(places) > 3:
        raise ReadError(Message("coordinate_in_too_many_columns"))
    signs = dict(zip(sorted(places), "°'\"", strict=False))
    return ["".join(row[at] + sign for at, sign in signs.items() if row[at]) for row in found.rows]


def _roles(is_water: bool) -> list[Role]:
    amounts = M3 if is_water else KWH
    units = by_the_day(amounts)
    for number, key in enumerate(amounts):  # a demand with no period is a day's
        units[f"{key}/d"] = replace(units[f"{key}/d"], symbols=(f"{key}/d", key, *[""] * (number == 0)))
    return [
        _side("north_south", Message("label_n_or_s"), "ns", _LATITUDE),
        _side("east_west", Message("label_e_or_w"), "ewo", _LONGITUDE),
        _coordinate("latitude", Message("label_latitude"), _LATITUDE, _LONGITUDE),
        _coordinate("longitude", Message("label_longitude"), _LONGITUDE, _LATITUDE),
        Role(
            "coordinates",
            Message("label_both_coordinates"),
            r"^(?:gps ?)?(?:[ck]oord\w*|position|gps|geo ?point)(?: gps)?(?: l\w+ l\w+)?$"
            r"|wkt|geom|^l(?:at|o?n)\w* l\w+$",
            holds="text",
        ),
        Role("country", Message("label_country"), _named("country|pays|land|pais|paese|adm(?:in)? ?0"), holds="text"),
        Role(
            "place",
            Message("label_town"),
            _named(f"{_TOWN}|{_VILLAGE}"),
            prefer=(_TOWN,),
            avoid="location",
            holds="text",
        ),
        Role("region", Message("label_district"), _named("|".join(_REGIONS)), prefer=_REGIONS, holds="text"),
        Role(
            "count",
            Message("label_systems"),
            r"^(?:how many|count|quantity|qty|qte|units|systems|sites|anzahl|quantite|cantidad|quantidade)$"
            r"|^(?:systemes|sistemas)$"
            rf"|(?:number|no|nr|nombre|numero) (?:of|de) (?:sit|s[iy]stem|unit|post|facilit|school|clinic|pump|kit)"
            rf"|{_BARE_NUMBER}",
            avoid=_BARE_NUMBER,
            holds="anything",
            fits=lambda column: (
                _is_no_serial(column) and (column.holds_figures or not has("nombre$|sites", column.words))
            ),
        ),
        Role(
            "design",
            Message("label_design"),
            r"^(?:standard |system |pv |site |facility )?(?:design|size|type|kit|package|tier|class|category)$"
            r"|^(?:taille|typ|tipo|tamano|configuration(?: type)?|diseno|configuracao|modelo)$",
            prefer=("design|kit|package|configura|diseno", "system|pv|size|tier"),
            holds="anything",
        ),
        Role(
            "demand",
            Message("label_demand"),
            rf"{_DEMAND}|^(?:\w+ly |annual )?(?:water|energy|electricity|use|usage|[km]?wh|m3|litres|liters)"
            r"(?: use| usage)?(?: [km]?wh| m3| l)?(?: (?:a|per) \w+)?$",
            units,
            against=f"{_NOT_A_DEMAND}|{_PER_HEAD}",
            known_by="unit",
            fits=lambda column: (
                has(f"{_DEMAND}|water|energ|electr|us[ea]|^[km]?wh|^m3|^lit", column.words)
                or any("/" in symbol for symbol in column.symbols)
            ),
            adds=True,
        ),
        Role(
            "name",
            Message("label_name"),
            rf"name$|^name\b|^(?:nom|nome|nombre|bezeichnung|название)\b|{_named(_SITE)}|^(?:\w+ )?(?:id|code)$",
            against="contact|manager|owner|person|enumerator|operator|user",
            prefer=(r"name|nom",),
            avoid="id$|code$",
            holds="anything",
            settle=_most_distinct,
        ),
    ]


@dataclass(frozen=True, kw_only=True)
class Sites(Reading):
    rows: list[dict[str, Any]]  # as in `programme.sites`


def read_sites(data: bytes, choices: Choices | None = None, is_water: bool = False) -> Sites:
    """A demand without a unit is in kWh a day, or in m³ if `is_water`. An unusable list raises ReadError."""
    return read_first(data, choices, lambda document, notes: _read(document, notes, is_water))


def has_site_headings(table: list[list[str]]) -> bool:
    return len(table) > 1 and len(table[0]) > 1 and header_row(table, _roles(False)) is not None


def _read(document: Document, notes: Notes, is_water: bool) -> Sites:
    table, roles = _table(document), _roles(is_water)
    header_at = header_row(table, roles)
    listed = _by_position(table, notes) if header_at is None else listed_under(table, header_at)
    if not listed.rows:
        raise Unrecognised(Message("no_sites"))
    if len(listed.rows) > MAX_ROWS:
        raise ReadError(Message("too_many_sites", most=MAX_ROWS))
    found = match(roles, listed.header, listed.rows, notes)
    _check_columns(found, is_water, notes)
    found.name_unused(notes)
    mark = found.mark(notes, "count", "demand")
    texts = {role.name: found.texts(role.name) for role in roles}
    texts |= {role: _angle_texts(found, role) for role in ("latitude", "longitude")}
    rows, o_side = [], side_of_o(" ".join(listed.header))
    for at, daily in enumerate(found.figures("demand", mark).tolist()):
        line = {role: cells[at] for role, cells in texts.items()}
        name = line["name"] or line["place"] or line["region"]
        try:
            count = read_number(line["count"], mark).value if line["count"] else 1.0
            row = {"name": name, "place": _place(line, found, o_side), "count": _whole(count), "design": line["design"]}
            if any(isinstance(cell, str) and len(cell) > 200 for cell in row.values()):
                raise ReadError(Message("site_name_too_long"))
            if daily < 0 or daily > 1e9:
                raise ReadError(Message("site_demand_unusable", text=short(line["demand"])))
        except ReadError as error:
            raise ReadError(Message("row_unusable", name=short(name), cause=error.message)) from None
        rows.append(row | ({"daily_m3" if is_water else "daily_kwh": float(f"{daily:.6g}")} if daily >= 0 else {}))
    return Sites(rows=rows)


def _table(document: Document) -> list[list[str]]:
    """Spaces part the words of a name, and never the cells."""
    text = document.text() if not document.is_json else ""
    if text and not re.search(r"[\t;|,]|\S {2,}\S|^[<%]", text):
        rows = [[line.strip('"')] for line in text.splitlines() if line.strip()]
    else:
        rows = list(document.table()[: 2 * MAX_ROWS + 1])
    if not rows:
        raise Unrecognised(Message("no_sites"))
    if len(rows) > 2 * MAX_ROWS:
        raise ReadError(Message("too_many_sites", most=MAX_ROWS))
    return [["" if is_blank(cell) else tidy(clean_text(cell)) for cell in row] for row in rows]


def _by_position(table: list[list[str]], notes: Notes) -> Listed:
    """Without headings: name, town or two coordinates, how many, then design or demand."""
    rows, width = entries(table), len(table[0])

    def is_figures(at: int, pattern: str = r"[-\d]") -> bool:
        cells = [row[at] for row in rows if at < width and row[at]]
        return bool(cells) and all(re.match(pattern, cell) for cell in cells)

    header = ["Name", "Town", "How many", "Design", "Demand"]
    if is_figures(1, r"-?\d+[.,]\d+$") and is_figures(2, r"-?\d+[.,]\d+$"):
        header[1:2] = ["Latitude", "Longitude"]
    if not is_figures(header.index("How many"), r"\d+$"):
        header.remove("How many")
    if width == len(header) - 1 and is_figures(width - 1):
        header.remove("Design")
    if width > len(header):
        return Listed("", [""] * width, rows)
    notes.warn(Message("read_without_headings"))
    return Listed("", header[:width], rows)


def _may_be_meant_as_demand(column: Column) -> bool:
    is_flow = any(re.fullmatch(r"(?:m3|l|gal)/(?:h|min|s)", symbol) for symbol in column.symbols)
    return is_flow or has(_DEMAND, column.words)


def _check_columns(found: Match, is_water: bool, notes: Notes) -> None:
    """Asks before a site loses its position or its demand to a heading that was not understood."""
    if ("latitude" in found) != ("longitude" in found):
        raise NeedsChoice(Message("one_coordinate_column"))
    others = [each for each in found.unused() if each.holds_figures]
    if not any(role in found for role in ("latitude", "coordinates", "place", "region")):
        question = Message("no_place_column")
        if "name" not in found:
            raise NeedsChoice(question)
        if sum(any(re.search(r"[.,]\d", text) for text in each.cells) for each in others) > 1:
            notes.choose(
                "places",
                Message("label_places"),
                {"names": Message("label_look_each_name_up_as_a_town")},
                None,
                question,
            )
    unfit = [each for each in others if _may_be_meant_as_demand(each) and not has(_NOT_A_DEMAND, each.words)]
    if unfit and "demand" not in found and "demand_column" not in notes.choices:
        question = Message("demand_not_water" if is_water else "demand_not_energy", name=unfit[0].name)
        notes.choose(
            "demand", Message("label_demand"), {"none": Message("label_read_the_list_without_one")}, None, question
        )


def _place(line: dict[str, str], found: Match, o_side: str) -> str:
    """Coordinates before a town, and a town before its district. A register has 0, 0 for a site never surveyed."""
    position = _coordinates(line, found, o_side)
    if position.strip("-0., "):
        return position
    town = line["place"] or line["region"]
    headed = {role: found.column(role).words for role in ("place", "region") if line[role]}
    if has(_MUNICIPALITY, headed.get("region", "")) and not has(_TOWN, headed.get("place", "")):
        # Few villages are among the built-in towns, and a town of the same name is most likely elsewhere.
        town = line["region"]
    return f"{town or line['name']}, {line['country']}" if line["country"] else town


def _coordinates(line: dict[str, str], found: Match, o_side: str) -> str:
    if line["latitude"] or line["longitude"]:
        if not (line["latitude"] and line["longitude"]):
            raise ReadError(Message("one_coordinate"))
        return _position(
            _angle(line["latitude"], line["north_south"] or found.column("latitude").words, "NS"),
            _angle(line["longitude"], line["east_west"] or found.column("longitude").words, "EW", o_side),
        )
    if point := _POINT.fullmatch(line["coordinates"]):
        return _position(_angle(point[2], "", "NS"), _angle(point[1], "", "EW"))
    if pair := _PAIR.fullmatch(line["coordinates"]):
        is_turned = has(r"l(?:on|ng)\w* lat", found.column("coordinates").words)
        return _position(*map(float, pair.groups()[:: -1 if is_turned else 1]))
    return with_o_as(o_side, line["coordinates"])


def _position(latitude_deg: float, longitude_deg: float) -> str:
    if abs(latitude_deg) > 90 or abs(longitude_deg) > 180:
        raise ReadError(Message("coordinates_not_degrees"))
    return f"{latitude_deg:.4f}, {longitude_deg:.4f}"


def _angle(text: str, remark: str, letters: str, o_side: str = "") -> float:
    """The cell's own letter comes before its heading's."""
    if re.search(r"\d[eE][-+]?\d", text):
        return in_hemisphere(read_number(text).value, remark, letters, o_side)
    has_own_letter = re.search(f"[{letters}O]", with_compass_letters(text))
    return in_hemisphere(read_angle(text, letters, o_side), "" if has_own_letter else remark, letters, o_side)


def _whole(count: float) -> int:
    if not count.is_integer() or not 0 <= count <= MAX_COUNT:
        raise ReadError(Message("site_count_invalid", most=MAX_COUNT, number=count))
    return int(count)
