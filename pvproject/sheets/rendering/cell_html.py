"""A table of cells as HTML. In Python, since a template for each of hundreds of cells is too slow to type against."""

from dataclasses import dataclass, replace
from html import escape
from typing import Any

from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from engine.results import rounded_up
from engine.study import ABSENT, NOMINAL_RATES, schema
from pvproject.number_format import significant
from pvproject.phrases import capitalised, labelled, say
from pvproject.projects.last_search import was_optimised
from pvproject.sheets.declaring.cells import input_text, output_text, real_key, real_value
from pvproject.sheets.declaring.layout import Field, Input, Output, Rows
from pvproject.sheets.declaring.lines import Cell, Line, Table
from pvproject.sheets.declaring.state import State, draft_message
from pvproject.sheets.rendering import best_design
from pvproject.sheets.rendering.folds import Fold, has_message
from pvproject.sheets.tools import puts

LINE_BREAK = "\n"
FITTING_CHARACTERS, MOST_CHARACTERS = 7, 17  # of a number in a list of rows, whose column can widen
NEW_ROW = "NEWROW"  # static/rows.js puts a row's id in its place


@dataclass
class TableWriter:
    table: Table
    state: State
    live: bool
    fold: Fold | None = None

    def html(self) -> str:
        if not self.table.columns:
            hint = '<col class="hint">' if self.live else ""
            widths = f'<colgroup><col class="label"><col class="value"><col class="unit">{hint}</colgroup>'
            lines = "".join(map(self._section_line, self.table.lines))
            return f'<div class="scroll"><table>{widths}<tbody>{lines}</tbody></table></div>'
        lines = "".join(map(self._table_line, self.table.lines))
        opening = f'<div class="scroll" tabindex="0" role="group" aria-label="{escape(self.table.title)}">'
        return f"{opening}<table><thead>{self._headings()}</thead><tbody>{lines}</tbody></table></div>"

    @cached_property
    def _column_labels(self) -> dict[str, str]:
        """By key. Like the choices, they are translated once for all the rows."""
        return {column.key: str(column.label) for column in self.table.columns}

    @cached_property
    def _choices(self) -> dict[str, dict[Any, str]]:
        fields = self.table.columns or [cell.field for cell in self.table.cells()]
        return {
            field.key: {value: str(label) for value, label in field.options(self.state.study).items()}
            for field in fields
            if isinstance(field, Input) and field.choices
        }

    def _headings(self) -> str:
        cells = [self._heading(column) for column in self.table.columns]
        if not isinstance(self.table.block, Rows):
            corner = escape(str(self.table.corner))
            cells.insert(0, f'<th scope="col">{corner}</th>' if corner else "<td></td>")
        elif self.live:
            cells.append('<td class="tool"></td>')
        return f"<tr>{''.join(cells)}</tr>"

    def _heading(self, column: Field) -> str:
        unit = f" <small>{escape(self.state.unit(column))}</small>" if column.unit else ""
        return f'<th scope="col" class="{kind_of(column)}"{self._folded(column)}>{escape(str(column.label))}{unit}</th>'

    def _folded(self, field: Field) -> str:
        return " data-detail" if self.fold and field.key in self.fold.hidden else ""

    @cached_property
    def _folded_columns(self) -> list[str]:
        return [self._folded(column) for column in self.table.columns]

    def blank_row(self) -> str:
        """For the page to add at once, so that it can be typed in with no connection."""
        assert isinstance(self.table.block, Rows)
        cells: list[Cell | None] = []
        for column in self.table.columns:
            key = column.key.replace("*", NEW_ROW)
            if isinstance(column, Input):
                cells.append(Cell(replace(column, follows=""), key, schema().spec(key).default, key))
            else:
                cells.append(None)
        return self._table_line(Line(_("new row"), cells, f"{self.table.block.key}.{NEW_ROW}"))

    def _section_line(self, line: Line) -> str:
        cell, width = line.cells[0], 4 if self.live else 3
        assert cell
        row_id, label = f"{self.table.id}-{cell.key}", f'<th scope="row">{escape(line.label)}</th>'
        opening = f'<tr id="{row_id}"{self._folded(cell.field)}'
        if isinstance(cell.value, str) and not cell.is_input:
            words = self._result(cell, f' colspan="{width - 1}"')
            return f"{opening}>{label}{words}</tr>"
        is_number = kind_of(cell.field) == "number" if cell.is_input else cell.value is not None
        if is_number:
            value = f'{self._cell(cell, line)}<td class="unit">{escape(self.state.unit(cell.field, cell.value))}</td>'
        else:
            value = self._cell(cell, line, ' colspan="2"')
        strong = ' class="strong"' if isinstance(cell.field, Output) and cell.field.strong else ""
        remark = f'<td class="hint" id="m-{cell.key}">{self._remark(cell)}</td>' if self.live else ""
        row = f"{opening}{strong}>{label}{value}{remark}</tr>"
        if cell.note and cell.value is not None:
            note = f'<span class="warning">{escape(cell.note)}</span>'
            row += f'<tr class="message"><td colspan="{width}">{note}</td></tr>'
        return row

    def _table_line(self, line: Line) -> str:
        is_list = isinstance(self.table.block, Rows)
        cells = [
            self._cell(cell, line, folded) if cell else f"<td{folded}></td>"
            for cell, folded in zip(line.cells, self._folded_columns, strict=True)
        ]
        label = f'<th scope="row">{escape(line.label)}</th>'
        if not is_list:
            cells.insert(0, label)
        elif line.is_total:
            cells[0] = label
        if is_list and self.live:
            cells.append(f'<td class="tool">{_remove_button(line) if line.address else ""}</td>')
        messages = [
            self._message_line(cell, len(cells)) for cell in line.cells if cell and has_message(cell, self.state)
        ]
        return f"{_opening(line)}{''.join(cells)}</tr>{''.join(messages)}"

    def _message_line(self, cell: Cell, width: int) -> str:
        if not (message := self._message(cell, is_labelled=True)):
            return ""
        return f'<tr class="message" id="m-{cell.address}"><td colspan="{width}">{message}</td></tr>'

    def _cell(self, cell: Cell, line: Line, attributes: str = "") -> str:
        field, state = cell.field, self.state
        if not isinstance(field, Input):
            return self._result(cell, attributes)
        draft, kind = state.drafts.get(cell.address), kind_of(field)
        if not self.live:
            return f'<td class="out {kind}"{attributes}>{escape(self.printed(cell))}</td>'
        label = f"{self._column_labels[field.key]}, {line.label}" if self.table.columns else line.label
        common = f'id="c-{cell.address}" name="{cell.address}" aria-label="{escape(label)}"'
        if cell.address in state.samples:
            common += self._sample_mark
        if draft:
            common += ' aria-invalid="true"'
        elif cell.key in state.evaluation.missing_prices.keys:
            common += ' aria-required="true"'
        if draft or not self.table.columns:
            common += f' aria-describedby="m-{cell.address}"'
        if field.choices:
            control = f"<select {common}>{self._options(cell, field, draft)}</select>"
        else:
            text = draft["text"] if draft else input_text(field, cell.value, state.study, state.numbers)
            text = text.replace(LINE_BREAK, " ")  # which a browser would drop, joining two words
            mode = ' inputmode="decimal"' if kind == "number" and not _needs_full_keyboard(field, cell.key) else ""
            empty = f' placeholder="{escape(self._stand_in(cell))}"' if field.follows else ""
            is_long = kind == "number" and isinstance(self.table.block, Rows) and len(text) > FITTING_CHARACTERS
            size = f' size="{min(len(text), MOST_CHARACTERS) - 2}"' if is_long else ""  # a browser adds some room
            control = f'<input type="text"{mode} {common} value="{escape(text)}"{empty}{size} autocomplete="off">'
        if self.fold and field.key in self.fold.as_text:
            return f'<td class="in {kind}" data-text><span>{escape(self.printed(cell))}</span>{control}</td>'
        return f'<td class="in {kind}"{attributes}>{control}</td>'

    @cached_property
    def _sample_mark(self) -> str:
        return f' data-sample title="{escape(_("Our sample, until you type your own"))}"'

    def printed(self, cell: Cell) -> str:
        """As the report gives it."""
        if not isinstance(cell.field, Input):
            return output_text(cell, self.state.numbers)
        return input_text(cell.field, cell.value, self.state.study, self.state.numbers) or self._stand_in(cell)

    def _result(self, cell: Cell, attributes: str) -> str:
        text = output_text(cell, self.state.numbers)
        if cell.value is None or isinstance(cell.value, str):
            return f'<td class="out words {cell.tone}"{attributes}>{escape(text)}</td>'
        return f'<td class="out {cell.tone}"{attributes}>{text}</td>'

    def _options(self, cell: Cell, field: Input, draft: dict[str, str] | None) -> str:
        options = dict(self._choices[field.key])
        chosen = draft["text"] if draft else cell.value
        options.setdefault(chosen, str(chosen).replace("_", " "))
        return "".join(_option(value, label, is_chosen=value == chosen) for value, label in options.items())

    def _stand_in(self, cell: Cell) -> str:
        assert isinstance(cell.field, Input)
        if not cell.field.follows or cell.key in self.state.evaluation.missing_prices.keys:
            return ""
        followed = cell.field.stand_in_key(cell.key)
        value = None if self.state.is_unpriced(followed) else self.state.value(followed)
        return "" if value in (None, ABSENT) else self.state.numbers.rounded(value * cell.field.scale)

    def _message(self, cell: Cell, is_labelled: bool = False) -> str:
        state = self.state
        if cell.address in state.drafts:
            kind, texts = "error", [draft_message(state.drafts[cell.address])]
        else:
            kind, texts = "warning", state.warnings.get(cell.key, [])
            if cell.address in state.readings:
                texts = [*texts, state.readings[cell.address]]
        if not texts:
            return ""
        if is_labelled:
            texts = [labelled(cell.field.label, text) for text in texts]
        return "".join(f'<span class="{kind}">{escape(text)}</span>' for text in texts)

    def _remark(self, cell: Cell) -> str:
        field, numbers = cell.field, self.state.numbers
        if isinstance(field, Input):
            message = self._message(cell)
            hints = [self._real_value(cell), "" if message else say(field.hint, numbers)]
            tag = f'<span class="sample">{escape(_("Sample"))}</span>' if cell.address in self.state.samples else ""
            return message + tag + (self._suggestion(cell, field) or escape(". ".join(filter(None, hints))))
        assert isinstance(field, Output)
        if not field.how:
            return ""
        url = help_url(field.manual or self.table.block.manual)
        link = f' <a href="{url}" target="_blank">{self._method}</a>' if url else ""
        return self.how_mark(f"<p>{escape(say(field.how, numbers))}{link}</p>")

    def how_mark(self, html: str) -> str:
        return f'<details class="how"><summary {self._how_name}></summary><div>{html}</div></details>'

    @cached_property
    def _how_name(self) -> str:
        return named_mark(_("How is this worked out?"))

    @cached_property
    def _method(self) -> str:
        return _("Method")

    def _real_value(self, cell: Cell) -> str:
        if cell.key not in NOMINAL_RATES or cell.value is None:
            return ""
        return capitalised(real_value(self.state.value(real_key(cell.key)), self.state.numbers))

    def _suggestion(self, cell: Cell, field: Input) -> str:
        if not field.suggested or (value := self.state.value(field.suggested)) is None:
            return ""
        if cell.value is None:
            return escape(_("Follows the suggested size"))
        if best_design.is_searched(self.state.study, field.suggested):
            return self._best_size(cell, field)
        value = rounded_up(value)
        if was_optimised(self.state.study) and cell.value >= value:
            return escape(_("Covers the highest hour's load, {power} kW").format(power=self.state.numbers.exact(value)))
        return self._offer(cell, _("Suggested {size}"), value)

    def _best_size(self, cell: Cell, field: Input) -> str:
        best = best_design.best_size(self.state, field.suggested)
        if best is None:
            return ""
        if best == cell.value:
            return escape(best_design.words_for_best(self.state, field.suggested))
        return self._offer(cell, _("Best size found: {size}"), significant(best, 6))

    def _offer(self, cell: Cell, words: str, size: float) -> str:
        steps = escape(puts({cell.address: size}))
        label = escape(_("Use the suggestion for {input}").format(input=cell.field.label))
        button = f'<button class="use" data-ops="{steps}" aria-label="{label}">{pgettext("verb", "Use")}</button>'
        return f"{escape(words.format(size=self.state.numbers.exact(size)))} {button}"


def _opening(line: Line) -> str:
    if line.address:
        return f'<tr id="row-{line.address}">'
    return '<tr class="total">' if line.is_total else "<tr>"


def _option(value: Any, label: str, is_chosen: bool) -> str:
    selected = " selected" if is_chosen else ""
    return f'<option value="{escape(str(value))}"{selected}>{escape(label)}</option>'


def _remove_button(line: Line) -> str:
    name = named_mark(_("Remove {row}").format(row=line.label))
    return f'<button class="remove" data-remove="{line.address}" {name}>×</button>'


def named_mark(words: str) -> str:
    """The attributes that name a mark, for a screen reader and on hover."""
    return f'aria-label="{escape(words)}" title="{escape(words)}"'


def help_url(target: str) -> str:
    page, _hash, heading = target.partition("#")
    return f"/help/{page}/#{heading}" if page else ""


def kind_of(field: Field) -> str:
    if not isinstance(field, Input):
        return "number"
    if field.choices:
        return "choice"
    return "text" if field.holds_list or field.spec.kind == "string" else "number"


def _needs_full_keyboard(field: Input, key: str) -> bool:
    """A tablet's decimal pad has no minus sign and no letters."""
    return bool(field.letters) or (schema().spec(key).low or 0) < 0
