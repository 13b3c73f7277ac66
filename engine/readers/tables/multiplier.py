"""A meter's multiplier, in a column of a series or in its title."""

from collections.abc import Callable

import numpy as np

from engine.arrays import Array
from engine.messages import Message
from engine.readers.choices import Notes
from engine.readers.tables import electricity_words as words
from engine.readers.tables.cells import has, number_or_none
from engine.readers.tables.columns import Column
from engine.readers.tables.matcher import Match, Role
from engine.readers.tables.table import Rows
from engine.readers.tables.titles import stated

MULTIPLIER = Role(
    "multiplier",
    Message("label_meters_multiplier"),
    words.MULTIPLIER,
    against=r"temp|therm|solai?re?\b|perform|loss|pert|shad|soil",  # other coefficients and constants
    fits=lambda column: len(set(column.filled)) <= 20 and any(number_or_none(text) != 1 for text in column.filled),
)


def meter_factors(
    found: Match, metered: Column, is_running: bool, figures_of: Callable[[int], Array], titles: Rows, notes: Notes
) -> Array | float:
    """What each row is still to be multiplied by. `figures_of` reads a column by its place.

    A meter's own dial, which is a running reading, lacks its multiplier. Any other figure may or may not have it.
    """
    factors = np.array([stated(titles, "multiplier|ct ratio|wandlerfaktor") or 1.0])
    if MULTIPLIER.name in found and found.column(MULTIPLIER.name).filled:
        factors = figures_of(found.column(MULTIPLIER.name).at)
        given_at = np.flatnonzero(~np.isnan(factors))  # one holds until the next is given
        factors = factors[given_at[np.maximum(np.searchsorted(given_at, np.arange(len(factors)), "right") - 1, 0)]]
    if (factors == 1).all():
        return 1.0
    offered = {"apply": Message("label_still_to_be_applied"), "included": Message("label_already_in_the_figures")}
    guess = "apply" if is_running and has(words.READING, metered.words) else None
    question = Message("multiplier_unclear", factor=float(factors[factors != 1][0]))
    return factors if notes.choose("multiplier", MULTIPLIER.label, offered, guess, question) == "apply" else 1.0
