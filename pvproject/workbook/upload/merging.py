"""Taking from a project's own workbook only what was changed in it, so that work done since is kept."""

from dataclasses import dataclass
from typing import Any

from django.utils.functional import cached_property
from django.utils.translation import gettext as _

from engine import Study
from engine.study import ORIGIN, Currency, Exchange
from pvproject.number_format import NumberFormat
from pvproject.programme.names import follow_names
from pvproject.projects.document import ROW_LISTS, Change, Document, changes, editable, get, has, put
from pvproject.projects.models import Project
from pvproject.projects.storage import store
from pvproject.sheets.declaring.wording import Wording
from pvproject.sheets.edits.amounts import RECORDS, currency_in, exchanged, holds_amount, is_alike
from pvproject.workbook.upload.reading import Returned


@dataclass
class Merge:
    project: Project
    workbook: Returned
    numbers: NumberFormat

    def __post_init__(self) -> None:
        self.now = store.current_document(self.project.document)
        # The workbook's amounts are in the currency that it was exported in, even if its label has been typed over.
        self.currency = Currency.of(self.workbook.exported.finance)
        self.exchange = self.currency.exchange_to(currency_in(self.now))
        self.exported = self._in_todays_currency(editable(self.workbook.exported), self.currency)
        self.returned = self._in_todays_currency(editable(self.workbook.changed), self.currency)
        applied = self.project.workbooks.filter(export_id=self.workbook.export_id).first()
        self.last_applied = self.exported
        if applied:
            document = store.current_document(applied.document)
            self.last_applied = self._in_todays_currency(document, currency_in(document))

    def _in_todays_currency(self, document: Document, currency: Currency) -> Document:
        """If the project has been converted since, a price changed in the workbook is still in the old currency."""
        exchange = currency.exchange_to(currency_in(self.now))
        if exchange is None or exchange == Exchange():
            return document
        moved: Document = exchange.value("", document)
        moved["risk"]["threshold"] = exchanged("risk.threshold", document["risk"]["threshold"], exchange, document)
        for key in RECORDS:
            put(moved, key, get(self.now, key))
        return moved

    @cached_property
    def changes(self) -> list[Change]:
        """Those since the workbook was last applied, and earlier ones that the project has gone back on."""
        since = changes(self.last_applied, self.returned)
        found = {each.key: each for each in since if not is_alike(each.old, each.new)}
        for each in changes(self.exported, self.returned):
            if is_alike(_value(self.now, each.key), each.old) and has(self.now, _parent(each.key)):
                found.setdefault(each.key, each)
        return [each for key, each in found.items() if ORIGIN not in key]

    @cached_property
    def reversals(self) -> list[Change]:
        """Those that take an earlier upload back. A second copy of the workbook, changed elsewhere, does that too."""
        return [
            each
            for each in self.changes
            if _value(self.exported, each.key) == each.new != _value(self.now, each.key)
            and has(self.exported, _parent(each.key))
        ]

    def study(self, keeps_earlier_uploads: bool = False) -> Study:
        document = store.current_document(self.project.document)
        passed_over = {each.key for each in self.reversals} if keeps_earlier_uploads else set()
        for change in self.changes:
            if change.key not in passed_over and has(document, _parent(change.key)):
                put(document, change.key, change.new, change.index)
                if has(self.returned, origin := change.key + ORIGIN):  # a price that is changed back regains its own
                    put(document, origin, get(self.returned, origin))
        for key, name in follow_names(self.now, document, {}).items():
            put(document, key, name)
        return store.study_of(self.project, document)

    def record(self) -> None:
        self.project.workbooks.update_or_create(export_id=self.workbook.export_id, defaults={"document": self.returned})

    def clashes(self) -> list[str]:
        """Where the workbook's changes meet work done in the project since."""
        return list(filter(None, map(self._clash, self.changes)))

    def _clash(self, change: Change) -> str:
        wording, parent = Wording(self.workbook.changed, self.returned, self.numbers), _parent(change.key)
        label = wording.label(change.key)
        if not has(self.now, parent):
            words = _("{input} was changed to {value}, but its row is no longer in the project.")
            return words.format(input=label, value=wording.value(change.key, change.new))
        if self.exchange is None and holds_amount(change.key, change.new, self.returned):
            words = _("{label} is in {old} in the workbook. With no exchange rate, it would be taken as {new}.")
            return words.format(label=label, old=self.currency.name, new=self.now["finance"]["currency"])
        if not any(is_alike(_value(self.now, change.key), value) for value in (change.old, change.new)):
            if parent in ROW_LISTS and change.new is None:
                words = _(
                    "{list}: “{row}” was changed in the project, but is no longer in the workbook. It would be removed."
                )
                return words.format(list=label, row=change.old["name"])
            return _("{input} was also changed in the project. The workbook's value would replace that.").format(
                input=label
            )
        is_renamed = _parent(parent) in ROW_LISTS and change.key.endswith(".name")
        if is_renamed and get(self.now, change.key) != change.new and self._has_project_changed(parent):
            words = _(
                "“{old}” is called “{new}” in the workbook. What was changed in that row in the project would stay."
            )
            return words.format(old=change.old, new=change.new)
        return ""

    def _has_project_changed(self, key: str) -> bool:
        return bool(get(self.now, key) != _value(self.last_applied, key))


def _parent(key: str) -> str:
    return key.rpartition(".")[0]


def _value(document: Document, key: str) -> Any:
    """None for a row that is not there, as in a Change."""
    return get(document, key) if has(document, key) else None
