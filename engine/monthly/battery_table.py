"""The share of the remaining load that a battery meets."""

from functools import cache

import numpy as np

from engine.arrays import Amount, Array
from engine.book import Book, once, step_name
from engine.study.tables import table


@cache
def battery_table() -> tuple[Array, Array, Array]:
    """Array-to-load ratios, storage-to-load ratios, and the share of the load met at each pair."""
    found = table("battery")
    return np.array(found["array_to_load"]), np.array(found["storage_to_load"]), np.array(found["share"])


@once
def _table_in(book: Book) -> list[Amount]:
    names = step_name("array to load"), step_name("storage to load"), step_name("share met, row by row")
    parts = zip(names, battery_table(), strict=True)
    return [book.constant("Battery table: {part}", values.ravel(), part=name) for name, values in parts]


def _between(book: Book, name: str, axis: Amount, value: Amount) -> tuple[Amount, Amount]:
    """The place on the axis that is below the value, and how far it is from there to the next."""
    value = book.step(name, book.minimum(value, book.at(axis, -1)))
    below = book.step("{axis}: its row", book.minimum(book.place_in(axis, value), len(axis) - 1), axis=name)
    low, high = book.pick(axis, below), book.pick(axis, below + 1)
    return below, book.step("{axis}: beyond it", (value - low) / (high - low), axis=name)


def battery_share(book: Book, array_to_load: Amount, storage_to_load: Amount) -> Amount:
    """Our own table in place of the unpublished Fig. 13, read bilinearly."""
    arrays, storages, shares = _table_in(book)
    row, down = _between(book, "ALR", arrays, book.maximum(array_to_load, 0))
    column, across = _between(book, "SLR", storages, storage_to_load)
    corner = book.step("Place in the table", (row - 1) * len(storages) + column)
    upper, lower = (
        book.pick(shares, at) * (1 - across) + book.pick(shares, at + 1) * across
        for at in (corner, corner + len(storages))
    )
    return book.minimum(upper * (1 - down) + lower * down, 1)
