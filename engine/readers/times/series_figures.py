"""The figures of the columns that the matcher chose in a long series."""

from functools import partial

import numpy as np

from engine.arrays import Array
from engine.messages import Message
from engine.readers.choices import NeedsChoice, Notes
from engine.readers.numbers import ReadError
from engine.readers.tables.cells import added, has
from engine.readers.tables.matcher import BY_ROW, Match, Pick
from engine.readers.tables.multiplier import meter_factors
from engine.readers.tables.power_units import UNITS, is_energy_unit, without_fill_values
from engine.readers.times.records import Records
from engine.readers.times.stamps import DAY_MIN
from engine.readers.times.year import count_distinct

_SPIKE_RATIO = 100  # to the value that only 0.5% of the readings exceed
_NAMES_A_METER = r"meter|mpan|mprn|nmi\b|ean\b|channel|regist|id\b|serial|account|inver|wechselrichter|onduleur"


def one_unit(picks: list[Pick]) -> str:
    """The first column's unit. A column whose rows differ in theirs is refused."""
    if any(pick.unit == BY_ROW for pick in picks):
        raise ReadError(Message("several_units"))
    return picks[0].unit


def added_columns(records: Records, picks: list[Pick], notes: Notes, like: Pick | None = None) -> Array:
    """The columns' sum, in the unit of `like` or else of the first.

    Registers that take turns leave each other's rows blank. Any other blank is a gap in the sum.
    """
    parts = [without_fill_values(records.typed_figures(pick.column.at, notes)) for pick in picks]
    if len(picks) == 1 and like is None:
        return parts[0]
    unit = one_unit([like or picks[0], *picks])
    if any(is_energy_unit(pick.unit) != is_energy_unit(unit) for pick in picks):
        raise NeedsChoice(Message("energy_added_to_power"))
    factors = np.array([UNITS[pick.unit].factor for pick in picks])
    scaled = np.array(parts) * (factors / UNITS[unit].factor)[:, None]
    return added(scaled) if np.isnan(scaled).any(0).mean() > 0.9 else scaled.sum(0)


def multiplied(values: Array, role: str, records: Records, found: Match, notes: Notes) -> Array:
    """The figures of this role, with any multiplier that the meter has."""
    figures_of = partial(records.typed_figures, notes=notes)
    return values * meter_factors(found, found.column(role), is_register(values), figures_of, records.titles, notes)


def label_columns(records: Records, found: Match) -> dict[int, tuple[list[str], Array]]:
    """By their places, the columns that may say what each row is of, with their `Records.labels`."""
    taken, labelled = {*found.fixed, *(at for role in found.picks for at in found.places(role))}, {}
    for each in found.columns:
        names_a_meter = has(_NAMES_A_METER, each.heading)
        may_be_labels = (
            each.at not in taken and len(set(each.cells)) <= 20 and (names_a_meter or not each.holds_figures)
        )
        if may_be_labels and (labels := records.labels(each.at)):
            labelled[each.at] = labels
    return labelled


def series_column(labels: dict[int, tuple[list[str], Array]], minutes: Array, is_kept: Array) -> int | None:
    """The column that tells apart the rows which share their time stamps."""
    enough = 0.95 * is_kept.sum()
    if count_distinct(minutes[is_kept]) >= enough:
        return None
    able = (at for at, (_, codes) in labels.items() if count_distinct((64 * minutes + codes)[is_kept]) >= enough)
    return next(able, None)


def without_total(values: Array) -> slice:
    """The rows to keep: a first or last one that is the sum of all the others is their total, whatever its date."""
    half = np.nansum(values) / 2
    is_first, is_last = (half > 0 and np.isclose(values[at], half, rtol=0.002) for at in (0, -1))
    return slice(1 if is_first else None, -1 if is_last else None)


def without_spikes(values: Array, notes: Notes) -> Array:
    """A logger may write its largest number when a reading fails."""
    if not (values > 0).any():
        return values
    is_spike = values > _SPIKE_RATIO * np.quantile(values[values > 0], 0.995)
    if is_spike.any():
        notes.warn(Message("spikes_left_out", count=int(is_spike.sum()), ratio=_SPIKE_RATIO))
    return np.where(is_spike, np.nan, values)


def is_register(values: Array) -> bool:
    """It falls only where the meter is reset or changed, or its logger fails."""
    steps = np.diff(values[~np.isnan(values)])
    rises, falls = (steps > 0).sum(), (steps < 0).sum()
    return bool(len(steps) > 100 and rises > max(100 * falls, 0.2 * len(steps)))


def register_gains(readings: Array, notes: Notes) -> Array:
    """From each reading to the next. NaN on both sides of one that has fallen, since it may be a fault."""
    notes.warn(Message("register_subtracted"))
    readings = np.where((readings == 0) & (np.fmax.accumulate(readings) > 0), np.nan, readings)
    return np.diff(np.where(np.diff(readings, prepend=np.nan) < 0, np.nan, readings))


def is_counted_up(values: Array) -> bool:
    """Sunlight falls about as often as it rises. What does not is a running total, of each day or of a plant's life."""
    made = values[values > 0]
    rises, falls = (made[1:] > made[:-1]).sum(), (made[1:] < 0.99 * made[:-1]).sum()
    return bool(rises > max(3 * falls, 0.2 * len(made)))


def gains(minutes: Array, totals: Array) -> Array:
    """What such a total gained in each step."""
    at = np.flatnonzero(totals > 0)
    has_restarted = totals[at[1:]] < totals[at[:-1]] / 2
    rises = np.where(np.diff(minutes[at]) < DAY_MIN, np.diff(totals[at]), np.nan)
    gained = np.where(np.isnan(totals), np.nan, 0.0)
    gained[at[1:]] = np.where(has_restarted, totals[at[1:]], rises)
    # The first reading is an unknown time's, unless the total starts afresh each day.
    gained[at[0]] = totals[at[0]] if has_restarted.any() else 0
    return gained
