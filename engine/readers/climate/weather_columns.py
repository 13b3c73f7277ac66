"""Which columns of a table of time-stamped weather are the irradiance and the air temperature."""

from dataclasses import replace

import numpy as np

from engine.messages import Message
from engine.readers.choices import LongShot, Notes, some
from engine.readers.climate import roles
from engine.readers.climate.column_meanings import meaning
from engine.readers.tables.cells import fold, has, within
from engine.readers.tables.columns import Column
from engine.readers.tables.matcher import Match, Role, match
from engine.readers.tables.titles import stated
from engine.readers.times.records import Records
from engine.readers.times.stamp_columns import Stamps

_ON_THE_HORIZONTAL = r"bhi|gb h\b|\w*hori[sz]on|beam ?hor|direct radiation"
_NORMAL = r"dni|bni|dn$|bn$|gb n\b|normal|beam"
PLAUSIBLE_W_M2 = (40, 400)  # yearly means, with a margin round the high Arctic's and the Atacama's
_FLAT_NAMES = {"g i": "GHI", "gb i": "BHI", "gd i": "DHI"}


def _headings(records: Records) -> list[str]:
    headings = [meaning(records, at) for at in range(len(records.header))]
    if stated(records.titles, "slope") == 0 and not has(r"\w*axis|track", records.title.split("Azimuth")[0]):
        # PVGIS's names for the array's plane, which here is the horizontal.
        return [_FLAT_NAMES.get(fold(text), text) for text in headings]
    return headings


def _roles(records: Records) -> list[Role]:
    def in_watts(columns: list[Column]) -> list[Column]:
        """Loggers give one sensor twice, as power and as energy. The power has more digits."""
        if len(columns := roles.plainest(columns) or columns) < 2:
            return columns
        light = np.nan_to_num([within(records.figures(each.at), 0, np.inf) for each in columns])
        if not light.std(1).all() or np.corrcoef(light).min() < 0.995:
            return columns
        low, high = PLAUSIBLE_W_M2
        return [each for each, mean in zip(columns, light.mean(1), strict=True) if low < mean < high]

    def is_surely_ghi(column: Column) -> bool:
        return roles.is_light(column) and not roles.is_doubtful(column, records.title)

    part = replace(roles.DHI, against=f"{roles.DHI.against}|{roles.SHARE}", fits=roles.is_light)
    beam = replace(part, words=roles.DIRECT, against=f"{part.against}|{roles.DIFFUSE}")
    return [
        roles.TEMP,
        replace(roles.GHI, fits=is_surely_ghi, settle=in_watts),
        part,
        replace(
            beam,
            name="bhi",
            label=Message("label_beam_on_the_horizontal"),
            fits=lambda column: has(_ON_THE_HORIZONTAL, column.heading) and not has("normal", column.heading),
        ),
        replace(
            beam,
            name="dni",
            label=Message("label_beam_facing_the_sun"),
            fits=lambda column: has(_NORMAL, column.heading),
        ),
    ]


def matched_columns(records: Records, stamps: Stamps, notes: Notes) -> Match:
    """With “ghi”, or else with “dhi” and a beam to work it out from."""
    found = match(_roles(records), _headings(records), records.rows, notes, fixed=stamps.labels)
    if "ghi" in found:
        roles.note_surface(found, records.title, notes)
    elif "dhi" not in found or ("bhi" not in found and "dni" not in found):
        held = some((each.name for each in found.columns if each.holds_figures and each.at not in found.fixed), 12)
        raise LongShot(Message("ghi_not_among", names=held) if held else Message("no_ghi"))
    found.name_unused(notes)
    return found
