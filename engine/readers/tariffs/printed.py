"""A tariff's table as a utility prints it. Each price's times may stand anywhere in its row or its heading."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from engine.deadline import check_deadline
from engine.messages import Message
from engine.readers.choices import NeedsChoice
from engine.readers.numbers import Mark, number_text, read_number, tidy
from engine.readers.tables.cells import fold, has, is_blank, short
from engine.readers.tables.prices import price_parts, price_unit
from engine.study.times import days_in, half_hours_in, months_in
from engine.study.types.errors import StudyError

TIMES: dict[str, Callable[[str], list[int]]] = {"months": months_in, "days": days_in, "hours": half_hours_in}
# What a heading makes of its column. The first that fits is taken.
_HEADED = {
    "export_price": r"export|feed|inject|excedent",
    "ratchet": r"ratchet",
    "contract_share": r"floor",
    "price": r"(?:price|rate|prix|precio|preco|valor|cost)s?\b",
    "above": r"kwh?\b|kva\b|units\b|above|consum|consomm",
    "months": r"(?:months?|mois|mes|meses)\b",
    "hours": r"(?:times?|hours?|heures?|horas?|horaires?|horarios?)\b",
    "days": r"(?:days?|jours?|dias?)\b",
}
_FROM = r"(?:from|starts?|begin|debut|desde|inicio)\b|^(?:de|du|das)\b"
_TO = r"(?:to|until|ends?|fin|hasta|fim|ate)\b|^(?:a|au|as)\b"
_THE_REST = r"all\b|any|other|rest|remain|autre|demas|demais|otr[oa]|tod[oa]|tou[st]|daily|24 ?h"
_SEASONS = r"summer|winter|season|ete\b|hiver|saison|verano|invierno|temporada|verao|inverno|seco|umido"
_UP_TO = r"first|up ?to|below|less|under|jusqu|premier|hasta|primer|ate\b|primeir"
_NEXT = r"next|following|suivant|siguiente|proxim|seguinte"
_TIER = re.compile(r"(?i)\d ?(?:kwh?|kva|units)\b")
_TIER_UNITS = {12: "kwh", 365: "kwh_per_day"}  # by the times in a year
_MOST_WORDS = 24


@dataclass
class Charge:
    name: str
    price: str  # its cell, and that cell's heading
    heading: str
    words: str  # the rest of its row, which may give its unit
    cells: dict[str, str] = field(default_factory=dict)  # the times, tier and terms that the table has columns for
    says_when: bool = False
    tier_unit: str = ""  # as a study names it, if the table does


@dataclass
class _Column:
    heading: str
    cells: list[str]
    kind: str = ""


def read_charges(table: list[list[str]], mark: Mark) -> list[Charge]:
    """From rows of one length. Raises NeedsChoice rather than lose a time."""
    columns = _columns(table)
    prices, words = ([each for each in columns if each.kind == kind] for kind in ("price", ""))
    tiers = next((each.heading for each in columns if each.kind == "above"), "")
    charges, title, reached = [], "", 0.0
    for at in range(len(columns[0].cells)):
        check_deadline()
        if not (priced := [each for each in prices if re.search(r"\d", each.cells[at])]):
            title = " ".join(each.cells[at] for each in columns)
            continue
        texts = [each.cells[at] for each in words if each.cells[at]]
        names = texts[:1] + list(filter(_is_a_name, texts[1:]))
        cells = {each.kind: each.cells[at] for each in columns if each.kind not in ("", "price")}
        if tier := cells.get("above") or next(filter(_TIER.search, texts), ""):
            cells["above"], reached = _tier(tier, reached, mark)
            texts = [text for text in texts if text != tier]
        counted = price_unit(f"{tiers} {tier}")
        for price in priced:
            name = short(", ".join(names + [price.heading] * (len(prices) > 1)))
            charge = Charge(name, price.cells[at], price.heading, " ".join(texts), dict(cells))
            charge.says_when = any(cells.get(kind) for kind in (*TIMES, "above"))
            charge.tier_unit = "kwh_per_kw" if counted.per else _TIER_UNITS.get(counted.times_a_year, "")
            _find_times(charge, [title, price.heading, *texts])
            charges.append(charge)
    return charges


def _columns(table: list[list[str]]) -> list[_Column]:
    """Under the last row of several cells before any price, if there is one."""
    table = [[tidy(re.sub(r"\s*\n\s*", ", ", text.strip())) for text in row] for row in table if "".join(row).strip()]
    first = next((at for at, row in enumerate(table) if any(map(price_parts, row[1:]))), len(table))
    header_at = max((at for at in range(first) if sum(map(bool, table[at])) > 1), default=-1)
    header = table[header_at] if header_at >= 0 else [""] * len(table[0])
    columns = _with_ranges(
        [_Column(heading, cells) for heading, *cells in zip(header, *table[header_at + 1 :], strict=True)]
    )
    for column in columns:
        _find_kind(column, columns)
    names = [each for each in columns[1:] if not each.kind]
    if names and columns[0].kind in ("", "months"):  # a season's cell is merged down over its periods
        for at in range(1, len(cells := columns[0].cells)):
            cells[at] = cells[at] or cells[at - 1] * any(each.cells[at] for each in names)
    return columns


def _is_a_name(text: str) -> bool:
    return not re.search(r"\d\d", text) and not price_unit(text) and not any(_reads(kind, text) for kind in TIMES)


def _with_ranges(columns: list[_Column]) -> list[_Column]:
    """Each From and the To after it become one column."""
    joined: list[_Column] = []
    waiting: list[_Column] = []
    for column in columns:
        if waiting and has(_TO, column.heading):
            start = waiting.pop(0)
            start.cells = ["-".join(filter(None, ends)) for ends in zip(start.cells, column.cells, strict=True)]
        else:
            joined.append(column)
            waiting += [column] if has(_FROM, column.heading) and not has(_TO, column.heading) else []
    return joined


def _reads(kind: str, text: str) -> bool:
    try:
        return bool(TIMES[kind](text))
    except StudyError:
        return False


def _find_kind(column: _Column, columns: list[_Column]) -> None:
    """By its heading, or else by its cells. It has none if they are words, in which times are sought."""
    filled = [text for text in column.cells if not is_blank(text)]
    are_figures = column is not columns[0] and 2 * sum(bool(price_parts(text)) for text in filled) > len(filled)
    kind = next((kind for kind, words in _HEADED.items() if has(words, column.heading)), "")
    if are_figures and price_unit(column.heading) and kind in ("above", *TIMES):
        kind = "price"
    if not kind or (kind == "price" and not are_figures):
        kinds = [
            kind for kind in TIMES if all(_reads(kind, text) for text in filled) and re.search(r"\d", "".join(filled))
        ]
        kinds = [kind for kind in kinds if not any(has(_HEADED[kind], each.heading) for each in columns)] or kinds
        kind = "price" if are_figures else kinds[0] if len(kinds) == 1 else ""
    is_figure_free = kind in TIMES and not any(_reads(kind, text) or re.search(r"\d", text) for text in filled)
    column.kind = "" if is_figure_free and filled else kind
    if column.kind and any(each.kind == column.kind != "price" for each in columns if each is not column):
        twin = next(each for each in columns if each.kind == column.kind)
        twin.cells = [", ".join(filter(None, both)) for both in zip(twin.cells, column.cells, strict=True)]
        column.kind, column.cells = "", [""] * len(column.cells)


def _tier(text: str, reached: float, mark: Mark) -> tuple[str, float]:
    """Where it starts and ends. “51 - 350” starts where “0 - 50” ends."""
    figures = [read_number(each, mark).value for each in re.findall(r"\d+(?:[., ]\d{3})*(?:[.,]\d+)?", text)]
    if len(figures) == 1 and (has(_UP_TO, text) or text[0] in "<≤"):
        start, end = reached if reached < figures[0] and not has("first|premier|primei?r", text) else 0.0, figures[0]
    elif not figures or has(_NEXT, text):
        start, end = reached, reached + sum(figures)
    else:
        start, end = figures[-2:][0], figures[-1]
    return number_text(0.0 if start == 1 else reached if start == reached + 1 else start), end


def _find_times(charge: Charge, texts: list[str]) -> None:
    """A column's own cell may say more than its heading does, as “Mon-Fri 7:00-19:00” under Hours."""
    own = {kind: text for kind in TIMES if not is_blank(text := charge.cells.get(kind, ""))}
    found = {kind: [text] for kind, text in own.items() if _reads(kind, text)}
    for text in [*texts, *(text for kind, text in own.items() if kind not in found)]:
        times, rest = _times_in(text)
        is_lost = text in own.values() and not times and not has(_THE_REST, text)
        has_pairs = len(times.get("days", [])) > 1 and len(times.get("hours", [])) > 1
        if (
            is_lost
            or has_pairs
            or re.search(r"\d[:h]\d|\d ?[-–] ?\d|\d ?[ap]m", rest)
            or (times and has("excep|sauf|exceto|salvo", text))
        ):
            raise NeedsChoice(Message("times_unclear", text=short(text)))
        found = times | found if text in texts else found | times
        charge.says_when |= bool(times) or (text != charge.heading and has(_THE_REST, text))
    if "months" not in found and has(_SEASONS, " ".join(texts)):
        raise NeedsChoice(Message("season_has_no_months", name=charge.name))
    charge.cells |= {kind: ", ".join(found.get(kind, [])) for kind in TIMES if kind in found or kind in charge.cells}


def _times_in(text: str) -> tuple[dict[str, list[str]], str]:
    """Its longest runs of words that are months, days or hours, and the other words."""
    text = re.sub(r"(?i)\b(?:12 )?(?:(noon|midday)|midnight)", lambda found: "12pm" if found[1] else "12am", text)
    words, times, rest = re.findall(r"[^\s()/]+", text)[:_MOST_WORDS], dict[str, list[str]](), []
    while words:
        runs = ((end, " ".join(words[:end]).strip(" ,;:")) for end in range(len(words), 0, -1))
        end, run, kind = next(
            ((end, run, kind) for end, run in runs for kind in TIMES if _is_clearly(kind, run)), (1, "", "")
        )
        if kind:
            times.setdefault(kind, []).append(run)
        else:
            rest.append(words[0])
        words = words[end:]
    return times, " ".join(rest)


def _is_clearly(kind: str, text: str) -> bool:
    """“6-9” may be months or hours, and “do” is no Sunday."""
    is_marked = (
        re.search(r"(?i)\d ?(?::|h|[ap]m)|1[3-9]|2[0-4]", text) if kind == "hours" else re.search(r"[^\W\d]{3}", text)
    )
    return bool(is_marked) and not has(_THE_REST, text) and fold(text) not in ("out", "set") and _reads(kind, text)
