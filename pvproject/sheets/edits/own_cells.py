"""The cells that an alternative has of its own, and how it takes all others from its original.

Three documents decide it: the original as it was last followed, the original now, and the alternative.
"""

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass
from typing import Any

from engine import Study, StudyError
from engine.study import ORIGIN, schema
from pvproject.projects.document import ROW_LISTS, Change, Document, changes, free_ids, get, has, is_sample, put
from pvproject.sheets.declaring.operations import CURRENCY
from pvproject.sheets.edits import amounts

# The first cell of each says what the others beside it mean. A quote for each kWp must not become one for each module.
_READ_TOGETHER = (("per", "unit_cost"), ("fuel", "fuel_price", "fuel_per_kwh"), ("capacity_kwh", "capacity_ah"))
# One place's weather must never be mixed with another's.
_PLACE = ("site.latitude_deg", "site.longitude_deg", "site.ghi_kwh_m2_d", "site.air_temp_c", "series.weather")
_WITH_PLACE = (
    *_PLACE, "site.diffuse_kwh_m2_d", "site.utc_offset_h", "site.time_zone", "site.source", "site.uncertainty",
    "site.climate_latitude_deg", "site.climate_longitude_deg", "site.climate_counts_terrain",
    "site.climate_is_built_in", "site.climate_is_edited", "site.climate_error",
)  # fmt: skip
# Nor one market's hourly prices with the factors that bring another's to the study's currency.
_HOURLY_PRICES = ("series.prices", "tariff.buy_factor", "tariff.sell_factor")
_RECORDS = [key for key, spec in schema().specs.items() if spec.is_record and ORIGIN not in key]


@dataclass(frozen=True)
class Followed:
    document: Document  # the alternative's
    original: Document  # as far as it has now been followed
    pinned: list[str]  # own cells in which the original has come to hold the same value
    refused: list[str]  # cells that could not follow


def own_cells(followed: Document, alternative: Document, pinned: Iterable[str]) -> list[str]:
    """Their keys. A row that was added or removed is one, and so is a currency."""
    converted = amounts.in_currency_of(alternative, followed) or followed
    # A quote that was typed back has lost its origin, and is the original's all the same. A sample is never typed back.
    differing = [
        each
        for each in _steps(converted, alternative)
        if not (ORIGIN in each.key and each.new is None) or is_sample(converted, _cell_of(each.key))
    ]
    keys = [_cell_of(each.key) for each in differing if not each.key.startswith(amounts.RECORDS)]
    currency = [CURRENCY] if _currency(followed) != _currency(alternative) else []
    return list(dict.fromkeys(["name", *currency, *keys, *(key for key in pinned if has(alternative, key))]))


def follow(
    followed: Document, original: Document, alternative: Document, pinned: Iterable[str], put_back: str = ""
) -> Followed:
    """The alternative with the original's value in every cell but its own. Those at `put_back` stop being its own."""
    followed, alternative = deepcopy(followed), deepcopy(alternative)
    renamed = _match_rows(followed, alternative, original)
    pinned = [_with_new_row_id(key, renamed) for key in pinned]
    own = own_cells(followed, alternative, pinned)
    # A sample that only followed the alternative's own size gives way to a figure that the original is then given,
    # and to the sample of the original's new job.
    own = [
        key
        for key in own
        if not (is_sample(alternative, key) and is_sample(followed, key))
        or (is_sample(original, key) and _job(original, key) == _job(followed, key))
    ]
    if put_back:
        given_up = [put_back, *_bound_to([put_back], alternative, original)]
        own = [key for key in own if key == "name" or not _overlaps(key, given_up)]

    if CURRENCY not in own:
        alternative = amounts.in_currency_of(original, alternative) or alternative
    wanted = amounts.in_currency_of(alternative, original)
    kept = [*own, *_bound_to(own, alternative, wanted or original), *(amounts.RECORDS if CURRENCY in own else ())]
    steps = [each for each in _steps(alternative, wanted or original) if not _overlaps(_cell_of(each.key), kept)]
    refused = []
    if wanted is None and (CURRENCY in own or any(_is_money(key, alternative) for key in own)):
        # With no exchange rate, following would put amounts of two currencies in one study.
        refused = [each for each in steps if _is_money(each.key, original) or _is_money(each.key, alternative)]
        steps = [each for each in steps if each not in refused]
    document, invalid = _with_all_that_fit(alternative, steps)
    refused += invalid

    # What was refused stays as it was last followed. So it is tried again, and never passes for the alternative's own.
    earlier, reached = amounts.in_currency_of(original, followed) or followed, deepcopy(original)
    for each in refused:
        put(reached, each.key, _value(earlier, each.key), each.index)
    keys = list(dict.fromkeys(_cell_of(each.key) for each in refused))
    if refused and not _is_valid(reached):
        return Followed(alternative, followed, pinned, keys)
    differing = own_cells(reached, document, ())
    alike = [key for key in own if key not in differing and key != CURRENCY and not _is_row(key)]
    return Followed(document, reached, alike, keys)


def _currency(document: Document) -> str:
    return str(document["finance"]["currency"])


def _steps(old: Document, new: Document) -> list[Change]:
    return [each for each in changes(old, new) if not amounts.is_alike(each.old, each.new)]


def _cell_of(key: str) -> str:
    """A price's origin goes with the price, and a record of several figures is one thing."""
    return next((record for record in _RECORDS if _overlaps(key, [record])), key.partition(ORIGIN)[0])


def _overlaps(key: str, others: Iterable[str]) -> bool:
    """Whether it is one of them, or is within one, or holds one."""
    return any(f"{key}.".startswith(f"{other}.") or other.startswith(f"{key}.") for other in others)


def _is_row(key: str) -> bool:
    return key.rpartition(".")[0] in ROW_LISTS


def _value(document: Document, key: str) -> Any:
    return deepcopy(get(document, key)) if has(document, key) else None


def _job(document: Document, key: str) -> Any:
    return _value(document, f"{key}{ORIGIN}.job")


def _is_money(key: str, document: Document) -> bool:
    return key.startswith(amounts.RECORDS) or amounts.holds_amount(key, _value(document, key), document)


def _bound_to(keys: list[str], alternative: Document, original: Document) -> list[str]:
    """The cells without which these would mean something else."""
    bound = list(_WITH_PLACE) if any(_overlaps(key, _PLACE) for key in keys) else []
    if "series.prices" in keys:
        bound += _HOURLY_PRICES
    if "battery.capacity_ah" in keys and is_sample(original, "battery.voltage_v"):  # they are for one voltage
        bound.append("battery.voltage_v")
    for key in keys:
        part, _dot, name = key.rpartition(".")
        for names in _READ_TOGETHER:
            if name in names and _value(alternative, f"{part}.{names[0]}") != _value(original, f"{part}.{names[0]}"):
                bound += [f"{part}.{each}" for each in names]
    return bound


def _is_valid(document: Document) -> bool:
    with suppress(StudyError):
        return bool(Study.without_series(document))
    return False


def _with_all_that_fit(document: Document, steps: list[Change]) -> tuple[Document, list[Change]]:
    """All at once if the study allows it; else by halves. Gives those that do not fit too."""
    changed = deepcopy(document)
    for each in steps:
        put(changed, each.key, deepcopy(each.new), each.index)
    if not steps or _is_valid(changed):
        return changed, []
    if len(steps) == 1:
        return document, steps
    document, first = _with_all_that_fit(document, steps[: len(steps) // 2])
    document, second = _with_all_that_fit(document, steps[len(steps) // 2 :])
    # One that clashed may fit now that the others have been made.
    return _with_all_that_fit(document, first + second) if len(first + second) < len(steps) else (document, steps)


def _match_rows(followed: Document, alternative: Document, original: Document) -> dict[str, str]:
    """Gives the rows of the first two the ids that they have in the original, and returns their new keys by the old.

    An uploaded file numbers its rows afresh, and one cost may be added to both studies. Its name then tells the row.
    """
    keys: dict[str, str] = {}
    for listed in ROW_LISTS:
        before, own, now = (get(each, listed) for each in (followed, alternative, original))
        shared = {row["id"] for row in before}
        known = before + [row for row in own if row["id"] not in shared]
        ids_now = _ids_by_name(now)
        ids = {old: ids_now[name] for name, old in _ids_by_name(known).items() if name in ids_now}
        free = free_ids(known + now)
        # Any other row gives way if its id now stands for something else.
        in_use = {*ids.values(), *({row["id"] for row in now} - shared)}
        ids |= {row["id"]: next(free) for row in known if row["id"] not in ids and row["id"] in in_use}
        for row in before + own:
            row["id"] = ids.get(row["id"], row["id"])
        keys |= {f"{listed}.{old}": f"{listed}.{new}" for old, new in ids.items()}
    return keys


def _ids_by_name(rows: list[Document]) -> dict[str, str]:
    """Of those that share their name with no other."""
    names = Counter(row["name"] for row in rows)
    return {row["name"]: row["id"] for row in rows if row["name"] and names[row["name"]] == 1}


def _with_new_row_id(key: str, renamed: dict[str, str]) -> str:
    row, _dot, name = key.rpartition(".")
    return f"{renamed[row]}.{name}" if row in renamed else key
