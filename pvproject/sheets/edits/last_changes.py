"""Each cell's last change: how two people on one cell are noticed, and an edit that arrives late."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from pvproject.projects.document import ROW_LISTS, Document, get
from pvproject.sheets.declaring.operations import CURRENCY, Operation


class LastChange(NamedTuple):
    version: int
    tab: str
    author: str
    serial: int = 0
    was_typed: bool = False  # by anyone, in this change or an earlier one


@dataclass(frozen=True)
class LastChanges:
    stored: dict[str, Any]  # Project.touched

    @property
    def typed(self) -> list[str]:
        return [key for key, change in self.stored.items() if LastChange(*change).was_typed]

    def with_typed(self, causes: dict[str, Operation]) -> dict[str, Any]:
        """What to store so that the cells just typed in are known too, even if they hold what they held."""
        touched = dict(self.stored)
        for key in (key for key, cause in causes.items() if cause.op == "type"):
            touched[key] = list(LastChange(*touched.get(key, (0, "", "")))._replace(was_typed=True))
        return touched

    def changed_by(self, operation: Operation) -> list[str]:
        """Who else has changed this cell, its row, or a cell within it, since the caller last saw it."""
        if operation.seen is None:
            return []
        return [
            change.author
            for change in self._around(operation)
            if change.version > operation.seen and change.tab != operation.tab
        ]

    def currency_changed_by(self, operation: Operation) -> list[str]:
        """Who else has converted the study, or renamed its currency, since the caller last saw it."""
        return self.changed_by(operation.model_copy(update={"key": CURRENCY}))

    def is_by_tab(self, key: str, tab: str) -> bool:
        return bool(tab) and key in self.stored and LastChange(*self.stored[key]).tab == tab

    def was_typed_in(self, column: str) -> bool:
        """Whether any of its cells was last set on its own, and not by a tool that sets them all."""
        return any(key.startswith(f"{column}.") and LastChange(*change).serial for key, change in self.stored.items())

    def is_overtaken(self, operation: Operation) -> bool:
        """After a reload, the old page's request may arrive behind a later one from the same browser tab."""
        if not operation.serial or operation.key not in self.stored:
            return False
        change = LastChange(*self.stored[operation.key])
        return change.tab == operation.tab and change.serial > operation.serial

    def _around(self, operation: Operation) -> Iterator[LastChange]:
        keys = [operation.key, operation.key.rpartition(".")[0]]
        if operation.op == "put":
            keys += [key for key in self.stored if key.startswith(f"{operation.key}.")]
        return (LastChange(*self.stored[key]) for key in keys if key in self.stored)

    def after(
        self, keys: Iterable[str], causes: dict[str, Operation], version: int, author: str, document: Document
    ) -> dict[str, Any]:
        """What to store once these keys have changed. A row that is gone takes its keys with it."""
        tab = next((cause.tab for cause in causes.values() if cause.tab), "")  # for what followed from the edit
        touched = self.with_typed(causes)
        for key in keys:
            change = LastChange(version, tab, author, was_typed=key in touched and LastChange(*touched[key]).was_typed)
            if key in causes and causes[key].tab:
                change = change._replace(tab=causes[key].tab, serial=causes[key].serial)
            touched[key] = list(change)
        rows = {f"{list_key}.{row['id']}" for list_key in ROW_LISTS for row in get(document, list_key)}
        lists = tuple(f"{list_key}." for list_key in ROW_LISTS)
        return {
            key: change
            for key, change in touched.items()
            if not key.startswith(lists) or key in rows or key.rpartition(".")[0] in rows
        }
