"""What the template `sheets/blocks.html` asks of a block."""

from dataclasses import dataclass
from html import escape

from django.utils.functional import cached_property
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from pvproject.charts.svg import svg
from pvproject.charts.timetable import Timetable, timetable_svg
from pvproject.phrases import say
from pvproject.sheets.declaring.layout import Computed, Output, Rows
from pvproject.sheets.declaring.lines import Table
from pvproject.sheets.declaring.state import State
from pvproject.sheets.rendering.cell_html import TableWriter, help_url, how_mark, named_mark
from pvproject.sheets.rendering.folds import Fold, fold_of, keys_of_whole


@dataclass
class BlockHtml:
    """Unless `live`, inputs are plain text, as in the report."""

    table: Table
    state: State
    live: bool = True

    @cached_property
    def fold(self) -> Fold | None:
        return fold_of(self.table, self.state) if self.live else None

    @property
    def has_draft(self) -> bool:
        return bool(self.state.drafts) and any(cell.address in self.state.drafts for cell in self.table.cells())

    @property
    def can_copy(self) -> bool:
        """Tables, and the lists of results beside them."""
        return self.live and bool(self.table.columns or self.table.lines and self.table.block.place == "side")

    @property
    def is_broad(self) -> bool:
        """Too many columns for half of a printed page."""
        return len(self.table.columns) > 5 or isinstance(self.table.block, Rows)

    @property
    def warnings(self) -> list[str]:
        return [message for key in keys_of_whole(self.table) for message in self.state.warnings.get(key, ())]

    @property
    def picture(self) -> SafeString:
        assert self.table.chart
        if isinstance(self.table.chart, Timetable):
            return timetable_svg(self.table.chart, str(self.table.block.title))
        return svg(self.table.chart, str(self.table.block.title), self.state.numbers)

    @property
    def cells(self) -> SafeString:
        return mark_safe(TableWriter(self.table, self.state, self.live, self.fold).html())

    @property
    def foot(self) -> SafeString:
        block = self.table.block
        note = f"<p data-detail>{escape(str(block.note))}</p>" if block.note else ""
        return mark_safe(f'<div class="foot">{note}{self._add_button()}</div>')

    @property
    def marks(self) -> SafeString:
        copy = f"<button data-copy {named_mark(_('Copy table'))}></button>"
        return mark_safe(f'<div class="marks">{copy}{self._definitions()}</div>')

    def _add_button(self) -> str:
        block = self.table.block
        if not isinstance(block, Rows):
            return ""
        row = TableWriter(self.table, self.state, self.live, self.fold).blank_row()
        return f'<button data-add="{block.key}" data-row="{escape(row)}">+ {escape(str(block.add))}</button>'

    def _definitions(self) -> str:
        block, numbers = self.table.block, self.state.numbers
        results = [each for each in self.table.columns if isinstance(each, Output)]
        hows = [(str(each.label), say(each.how, numbers)) for each in results if each.how]
        said = [f"<p><b>{escape(label)}.</b> {escape(how)}</p>" for label, how in hows]
        if isinstance(block, Computed) and block.how:
            said.insert(0, f"<p>{escape(str(block.how))}</p>")
        if not said:
            return ""
        url = help_url(next((each.manual for each in results if each.manual), block.manual))
        link = f'<p><a href="{url}" target="_blank">{_("Method")}</a></p>'
        return how_mark("".join(said) + link)
