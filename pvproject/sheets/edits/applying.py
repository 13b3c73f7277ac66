"""Applying operations to a study. What cannot be used is kept as a draft, with its message, or is reported."""

from collections.abc import Callable, Iterable, Mapping
from copy import deepcopy
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

from django.utils.translation import gettext as _

from engine import Study, StudyError
from engine.data_folder import ENGLISH
from engine.readers import NeedsChoice, ReadError
from engine.study import MAX_ROWS, ORIGIN, Conversion, Currency, Exchange, clean_text, schema
from pvproject.languages import stored
from pvproject.languages.catalogues import language, speaking
from pvproject.number_format import NumberFormat
from pvproject.phrases import capitalised, say, say_problems
from pvproject.projects import last_search
from pvproject.projects.assumptions import currency_reading, prices_to_empty
from pvproject.projects.document import ROW_LISTS, Document, changes, editable, get, has, put
from pvproject.sheets.declaring.cells import parse
from pvproject.sheets.declaring.operations import CURRENCY, MAX_DRAFT_LENGTH, Operation, conversion
from pvproject.sheets.declaring.registry import declared, sheets
from pvproject.sheets.edits import amounts, knock_ons
from pvproject.sheets.edits.last_changes import LastChanges
from pvproject.sheets.edits.pasting import expand_paste


@dataclass
class Edit:
    study: Study
    document: Document
    drafts: dict[str, Any]
    numbers: NumberFormat
    read: Callable[[Document], Study]
    last_changes: LastChanges

    causes: dict[str, Operation] = field(default_factory=dict)  # the operation that set each key
    conflicts: dict[str, Operation] = field(default_factory=dict)
    unconverted: dict[str, Operation] = field(default_factory=dict)  # amounts in a currency with no known rate
    homeless: dict[str, Operation] = field(default_factory=dict)  # those whose cell is no longer there
    refusals: list[str] = field(default_factory=list)  # why an action changed nothing
    questions: list[tuple[Operation, str]] = field(default_factory=list)  # pastes that can be read two ways
    notices: list[str] = field(default_factory=list)
    readings: dict[str, str] = field(default_factory=dict)
    event: str = ""  # for the history
    ways_back: list[dict[str, Any]] = field(default_factory=list)  # from each conversion, the latest first

    def __post_init__(self) -> None:
        self.before, self.old_drafts, self.drafts = self.document, self.drafts, dict(self.drafts)
        # A conversion changes no amount's worth. So `start` is converted too, and what differs from it was edited.
        self.start, self.first_study = self.before, self.study

    @property
    def currency(self) -> Currency:
        return Currency.of(self.study.finance)

    def apply(self, operations: list[Operation]) -> None:
        """Each typed cell stands alone. A run of ready values or rows is one action: all of it is done, or none."""
        for kind, run in groupby(operations, lambda operation: operation.op):
            if kind == "put":
                self._put_all(list(run))
            elif kind == "type":
                self._type(run)
            elif kind == "convert":
                for each in run:
                    self._convert(each)
            else:
                for paste in run:
                    self._paste(paste)
        typed = {key for key, operation in self.causes.items() if operation.op == "type"}
        knock_ons.assume(self, typed)
        for sheet in sheets().values():
            if sheet.consequences:
                knock_ons.follow(self, sheet.consequences(self.start, self.document, self.causes), typed)
        # A draft that only clashed with another input may fit now.
        waiting = [(key, draft) for key, draft in self.drafts.items() if "value" in draft]
        self.commit_each(
            [
                Operation(op="type", key=key, text=draft["text"], value=draft["value"])
                for key, draft in waiting
                if has(self.document, key)
            ]
        )
        knock_ons.disown_typed_samples(self)
        knock_ons.follow_with_samples(self, typed)
        self.set_along(
            prices_to_empty(self.first_study, self.study, self.document, self.causes | self.last_changes.stored)
        )
        self.drafts = {key: draft for key, draft in self.drafts.items() if has(self.document, key)}
        self._clear_origins()

    def undo(self) -> list[dict[str, Any]]:
        """The operations that would take this edit back."""
        steps: dict[str, dict[str, Any]] = {
            change.key: {"op": "put", "key": change.key, "value": change.old, "index": change.index}
            for change in changes(self.start, self.document)
        }
        for key in self.drafts.keys() - self.old_drafts.keys() - steps.keys():
            if key.rpartition(".")[0] not in steps:
                steps[key] = {"op": "put", "key": key, "value": get(self.document, key)}
        stamp = {"currency": amounts.currency_in(self.start).model_dump()}
        return [step | stamp for step in steps.values()] + self.ways_back

    def _clear_origins(self) -> None:
        """The study has dropped the origin of each changed price. The document follows, so that undo restores it."""
        if self.document is not self.before:
            differing = changes(self.document, editable(self.study, self.document["series"]))
            self.set_along({each.key: None for each in differing if each.key.endswith(ORIGIN)})

    def set_along(self, values: Mapping[str, Any]) -> None:
        """For what follows from an edit, which never takes the place of an entry that is still unread."""
        drafts = self.drafts
        self.commit_each([Operation(op="put", key=key, value=value) for key, value in values.items()])
        self.drafts = drafts

    def _put_all(self, puts: list[Operation]) -> None:
        """A browser may still hold a conversion that an earlier release worked out as values. Only its rate counts."""
        values = {each.key: each.value for each in puts if each.currency is None}
        name, whole_rate = values.get(CURRENCY), values.get("finance.exchange_rate")
        if isinstance(name, str) and isinstance(whole_rate, int | float) and whole_rate > 0:
            rate = whole_rate / self.study.finance.exchange_rate
            to = Conversion.model_construct(currency=name, rate=rate, drift=1.0)
            self._convert(puts[0].model_copy(update={"op": "convert", "key": CURRENCY, "to": to}))
        else:
            self._commit_whole(self._sparing_drafts(puts))

    def _sparing_drafts(self, puts: list[Operation]) -> list[Operation]:
        """A search brings samples along with its sizes, and knows nothing of an unread entry in their cells."""
        keys = {each.key for each in puts}
        spared = {key for key in self.drafts if key + ORIGIN in keys and last_search.KEY in keys}
        return [each for each in puts if each.key.removesuffix(ORIGIN) not in spared]

    def _convert(self, asked: Operation) -> None:
        own, to = self.currency, asked.to
        if to is None or self.last_changes.is_overtaken(asked):
            return
        exchange = Exchange(to.rate, to.drift)
        source = asked.currency or own
        if own.name == to.currency and exchange.matches(source.exchange_to(own) or exchange):
            return  # it was sent twice, or a colleague has done just the same
        if source.name != own.name or self.last_changes.currency_changed_by(asked):
            words = _("Not converted to {new}: the currency has been changed meanwhile, and is now {own}.")
            self.refusals.append(words.format(new=to.currency, own=own.name))
        elif self.convert(to.currency, exchange):
            self.causes[CURRENCY] = asked
            put_like = asked.model_copy(update={"op": "put", "currency": self.currency})
            self._commit_whole([put_like.model_copy(update={"key": k, "value": v}) for k, v in asked.inputs.items()])

    def convert(self, currency: str, exchange: Exchange) -> bool:
        """Says whether it was done."""
        old, back = self.currency.name, exchange.back
        try:
            start, document = (
                amounts.converted_document(each, currency, exchange) for each in (self.start, self.document)
            )
            undone = amounts.converted_document(start, old, back)
        except StudyError as error:
            self.refusals.append(_("Not changed. {problems}").format(problems=say_problems(error, self.numbers)))
            return False
        # A rate that was stopped at zero does not come back by itself.
        lost = {each.key: each.old for each in changes(self.start, undone) if schema().spec(each.key).is_nominal}
        to = Conversion(currency=old, rate=back.rate, drift=back.drift)
        self.ways_back.insert(0, conversion(amounts.currency_in(document), to, lost))
        self.start, self.document, self.study = start, document, self.read(document)
        self.drafts = amounts.drafts_with_currency(self.drafts, old, document)
        with speaking(ENGLISH):
            rate = amounts.rate_in_words(old, currency, exchange, NumberFormat())
        self.event = stored("Converted to {currency} at {rate}").format(currency=currency, rate=rate)
        return True

    def _exchange_for(self, operation: Operation) -> Exchange | None:
        """From the currency that its author had in view to the study's. None if that cannot be told."""
        if operation.currency is None:
            return None if self.last_changes.currency_changed_by(operation) else Exchange()
        has_renamed_it = self.last_changes.is_by_tab(CURRENCY, operation.tab)
        return operation.currency.exchange_to(self.currency) or (Exchange() if has_renamed_it else None)

    def in_own_currency(self, operations: list[Operation]) -> list[Operation]:
        """With their values converted. Those that cannot be are left out, for their author to decide."""
        found, own = [], self.currency
        for operation in operations:
            key, value, source = operation.key, operation.value, operation.currency
            is_typed_amount = operation.op == "type" and amounts.is_amount(key, self.document)
            exchange = self._exchange_for(operation)
            if exchange is None and (is_typed_amount or amounts.holds_amount(key, value, self.document)):
                if not self.last_changes.is_overtaken(operation):
                    self.unconverted[key] = operation
                continue
            self.unconverted.pop(key, None)
            if exchange and source and source.name != own.name:
                update = {"value": amounts.exchanged(key, value, exchange, self.document)}
                if is_typed_amount:
                    update["text"] = amounts.with_currency(operation.text, source.name)
                if is_typed_amount and isinstance(value, float):
                    rate = amounts.rate_in_words(source.name, own.name, exchange, self.numbers)
                    words = _("Read as {amount} {currency}, and converted at {rate}")
                    self.readings[key] = words.format(
                        amount=self.numbers.amount(value), currency=source.name, rate=rate
                    )
                operation = operation.model_copy(update=update)
            found.append(operation)
        return found

    def _paste(self, paste: Operation) -> None:
        headed = self._in_named_currency(paste, amounts.units_in(paste.text))
        if headed.currency and headed.currency.exchange_to(self.currency):
            paste = headed
        study = amounts.labelled(self.study, (paste.currency or self.currency).name)
        try:
            expanded = expand_paste(paste, study, self.document, self.numbers)
        except NeedsChoice as question:
            self.questions.append((paste, say(question.message, self.numbers)))
        except ReadError as error:
            self.refusals.append(say(error.message, self.numbers))
        except (KeyError, ValueError):
            self.homeless[paste.key] = paste
        else:
            if self._commit_whole([part for part in expanded.operations if part.op == "put"]):
                self._type(part for part in expanded.operations if part.op == "type")
                self.notices += [say(notice, self.numbers) for notice in expanded.notices]

    def _type(self, operations: Iterable[Operation]) -> None:
        parsed: list[Operation] = []
        for operation in operations:
            try:
                parsed += self._parsed(operation)
            except (KeyError, ValueError):
                self.homeless[operation.key] = operation
        self.commit_each(self.in_own_currency(parsed))

    def _in_named_currency(self, operation: Operation, text: str) -> Operation:
        """A currency that the text names counts before the one that its cell was marked with."""
        named = amounts.named_in(text, operation.currency or self.currency, self.study.finance)
        return operation.model_copy(update={"currency": named}) if named else operation

    def _parsed(self, operation: Operation) -> list[Operation]:
        key, mark = operation.key, operation.mark or self.numbers.mark
        self.readings.pop(key, None)
        try:
            named = self._in_named_currency(operation, operation.text if amounts.is_amount(key, self.document) else "")
            name, own = (named.currency or self.currency).name, self.currency
            if named is not operation and named.currency and not named.currency.exchange_to(own):
                words = _("This is in {named}, but the project is in {own}. Type it in {own}, or convert the project")
                raise ReadError(words.format(named=name, own=own.name))
            sheet, _block, cell = declared(key, self.study)
            value, reading = parse(cell, key, operation.text, amounts.labelled(self.study, name), self.numbers, mark)
            if cell.key in sheet.objections and (words := sheet.objections[cell.key](self.document, key, value)):
                raise ReadError(words)
        except ReadError as error:
            # On the way to "850" the cell held 85, which nobody meant: go back to what it held before.
            earlier = (
                self._parsed(operation.model_copy(update={"text": operation.was, "was": None}))
                if operation.was is not None
                else []
            )
            return [*earlier, operation.model_copy(update={"value": ReadError(say(error.message, self.numbers))})]
        if reading := reading or currency_reading(self.study, key, operation.text):
            self.readings[key] = reading
        return [named.model_copy(update={"value": value})]

    def _commit_whole(self, puts: list[Operation]) -> bool:
        """Says whether it was done."""
        if (rows := _longest_list(self.document, puts)) > MAX_ROWS:
            words = _("Not changed. A list holds at most {most} rows, and this would make it {rows}.")
            self.refusals.append(words.format(most=MAX_ROWS, rows=rows))
            return False
        try:
            self._commit(self.in_own_currency(puts))
        except StudyError as error:
            self.refusals.append(_("Not changed. {problems}").format(problems=say_problems(error, self.numbers)))
            return False
        return True

    def commit_each(self, operations: list[Operation]) -> None:
        """All at once if the study allows it; else by halves, until the one at fault stands alone."""
        try:
            self._commit(operations)
        except StudyError as error:
            if len(operations) > 1:
                self.commit_each(operations[: len(operations) // 2])
                self.commit_each(operations[len(operations) // 2 :])
            elif operations[0].op == "type":
                typed, message = operations[0], say(error.problems[0], self.numbers)
                self.drafts[typed.key] = _draft(typed, capitalised(message)) | {"value": typed.value}
                self.causes.setdefault(typed.key, typed)
            else:
                self.refusals.append(_("Not changed. {problems}").format(problems=say_problems(error, self.numbers)))

    def _commit(self, operations: list[Operation]) -> None:
        """Raises StudyError, and then leaves everything as it was."""
        if not operations:
            return
        document, drafts = _copy_for(self.document, operations), dict(self.drafts)
        causes, conflicts, homeless = dict(self.causes), dict(self.conflicts), dict(self.homeless)
        for operation in operations:
            if self.last_changes.is_overtaken(operation):
                continue
            if self._is_contested(operation):
                conflicts[operation.key] = operation
                continue
            try:
                _put(document, drafts, operation)
            except (KeyError, TypeError):
                homeless[operation.key] = operation
            else:
                causes[operation.key] = operation
                conflicts.pop(operation.key, None)
        study = self.read(document)
        study.refuse_more_rows_than(self.study)
        self.study, self.document, self.drafts = study, document, drafts
        self.causes, self.conflicts, self.homeless = causes, conflicts, homeless

    def _is_contested(self, operation: Operation) -> bool:
        """Would it replace something else that a colleague has put there, even a draft, and its author not seen?"""
        key = operation.key
        adds_row = key.rpartition(".")[0] in ROW_LISTS and operation.value is not None
        if (
            adds_row
            or key.endswith(ORIGIN)
            or not self.last_changes.changed_by(operation)
            or not has(self.document, key)
        ):
            return False
        if key in self.drafts:
            return bool(self.drafts[key]["text"] != operation.text)
        return bool(get(self.document, key) != operation.value)


def _copy_for(document: Document, operations: list[Operation]) -> Document:
    """One that these operations can change. It shares the sections that they leave alone."""
    sections = {operation.key.partition(".")[0] for operation in operations}
    return {name: deepcopy(part) if name in sections else part for name, part in document.items()}


def _put(document: Document, drafts: dict[str, Any], operation: Operation) -> None:
    key = operation.key
    if isinstance(operation.value, ReadError):
        get(document, key)
        drafts[key] = _draft(operation, str(operation.value))
        return
    put(document, key, deepcopy(operation.value), operation.index)
    drafts.pop(key, None)
    if operation.op == "put":
        for within in [name for name in drafts if name.startswith(f"{key}.")]:
            del drafts[within]


def _longest_list(document: Document, puts: list[Operation]) -> int:
    """In rows, once these have added and removed theirs."""
    ids = {key: {row["id"] for row in get(document, key)} for key in ROW_LISTS}
    for operation in puts:
        list_key, _dot, row_id = operation.key.rpartition(".")
        if list_key in ids and operation.value is None:
            ids[list_key].discard(row_id)
        elif list_key in ids:
            ids[list_key].add(row_id)
    return max(map(len, ids.values()))


def _draft(operation: Operation, message: str) -> dict[str, Any]:
    if len(operation.text) > MAX_DRAFT_LENGTH:
        words = _("{problem}. Only the first {most} characters of this text are kept here")
        message = words.format(problem=message, most=MAX_DRAFT_LENGTH)
    draft = {"text": clean_text(operation.text[:MAX_DRAFT_LENGTH]), "message": clean_text(message)}
    return draft if language() == ENGLISH else draft | {"language": language()}
