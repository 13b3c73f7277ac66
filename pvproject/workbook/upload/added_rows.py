"""Rows typed above or under a list, where its named cells do not reach.

In every release a block starts with a shaded title, so a list is all that lies between its headings and the next title.
"""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from pvproject.projects.document import ROW_LISTS
from pvproject.workbook.styles import BAND_COLOUR
from pvproject.workbook.upload.opening import OpenedBook, Place, is_blank
from pvproject.workbook.words import Words

Places = dict[str, Place]  # by the input's key
Row = tuple[Any, ...]


def with_added_rows(book: OpenedBook, named: Places, words: Words) -> tuple[Places, list[str]]:
    """Each list's columns with every row that holds something, and warnings for what was passed over."""
    places, warnings = dict(named), []
    tabs = list(dict.fromkeys(place.tab for place in named.values()))
    for list_key in ROW_LISTS:
        name_key = f"{list_key}.*.name"
        columns = {key: place for key, place in named.items() if key.startswith(f"{list_key}.*.")}
        if name_key in columns:
            title_row = _title_above(book.tab(columns[name_key].tab), columns[name_key].rows[0])
        else:
            title_row, columns = _empty_list(book, tabs, list_key, words)
        if title_row is None or any(place.rows != columns[name_key].rows for place in columns.values()):
            continue
        names, kept = columns[name_key], []
        rows = book.tab(names.tab)
        for number in _under_headings(rows, title_row):
            cells = {key: rows[number - 1][place.column - 1].value for key, place in columns.items()}
            filled = [key for key, value in cells.items() if not is_blank(value)]
            if not filled or (number not in names.rows and cells[name_key] == words.total):
                continue
            if number in names.rows or filled != [name_key]:
                kept.append(number)
            else:
                warning = _("“{name}”, in row {row} of “{tab}”, has no figures, so it is not added to the list.")
                warnings.append(warning.format(name=str(cells[name_key])[:60], row=number, tab=names.tab))
        places |= {key: place._replace(rows=kept) for key, place in columns.items()}
    return places, warnings


def _is_title(row: Row) -> bool:
    fill = row[0].fill
    is_shaded = fill is not None and str(fill.fgColor.rgb).endswith(BAND_COLOUR)
    # A row that is inserted may take its shade from a title, but has figures beside its name.
    return is_shaded and not is_blank(row[0].value) and all(is_blank(cell.value) for cell in row[1:3])


def _title_above(rows: list[Row], number: int) -> int | None:
    return next((above for above in range(min(number - 1, len(rows)), 0, -1) if _is_title(rows[above - 1])), None)


def _filled_rows(rows: list[Row], title_row: int) -> Iterator[int]:
    """The numbers of the block's rows that hold anything. The first is that of its headings."""
    for number, row in enumerate(rows[title_row:], title_row + 1):
        if _is_title(row):
            return
        if not all(is_blank(cell.value) for cell in row):
            yield number


def _under_headings(rows: list[Row], title_row: int) -> list[int]:
    return list(_filled_rows(rows, title_row))[1:]


def _empty_list(book: OpenedBook, tabs: list[str], list_key: str, words: Words) -> tuple[int | None, Places]:
    """A list with no rows has no named cells, so it is found by its title and headings."""
    name_key = f"{list_key}.*.name"
    if list_key not in words.lists:
        return None, {}
    title, keys = words.lists[list_key]
    for tab in tabs:
        rows = book.tab(tab)
        for number, row in enumerate(rows, 1):
            if row[0].value == title and _is_title(row):
                headings = rows[next(_filled_rows(rows, number), number) - 1]
                labels = [str(cell.value).partition("\n")[0] for cell in headings]
                columns = {keys[label]: Place(tab, at, []) for at, label in enumerate(labels, 1) if label in keys}
                if name_key in columns:
                    return number, columns
    return None, {}
