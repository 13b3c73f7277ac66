"""A block as HTML, around its tools, which `sheets/blocks.html` includes. In Python for speed, as its cells are."""

from dataclasses import dataclass
from html import escape

from django.template.loader import render_to_string
from django.utils.functional import cached_property
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from pvproject.charts.svg import svg
from pvproject.charts.timetable import Timetable, timetable_svg
from pvproject.phrases import say
from pvproject.sheets.declaring.layout import Computed, Output, Panel, Rows
from pvproject.sheets.declaring.lines import Table
from pvproject.sheets.declaring.state import State
from pvproject.sheets.rendering.cell_html import TableWriter, help_url, named_mark
from pvproject.sheets.rendering.folds import Fold, fold_of, keys_of_whole


@dataclass
class BlockHtml:
    """Unless `live`, inputs are plain text, as in the report."""

    table: Table
    state: State
    live: bool = True
    fetched_from: str = ""  # the address at which the page asks for it, if it is not ready

    @property
    def is_broad(self) -> bool:
        """Too many columns for half of a printed page."""
        return len(self.table.columns) > 5 or isinstance(self.table.block, Rows)

    def opening(self) -> SafeString:
        section = f'<section class="block {self.table.kind}" id="{self.table.id}"'
        if self.fetched_from:
            busy = escape(_("Out of date: working it out…"))
            section += f' aria-busy="true" data-busy="{busy}" data-from="{self.fetched_from}"'
        return mark_safe(f"{section} hidden>" if self._is_hidden else f"{section}>\n{self._heading()}")

    def tools(self) -> str:
        """The name of their template."""
        return self.table.block.tools if self.live and not self._is_hidden else ""

    def body(self) -> SafeString:
        if self._is_hidden:
            return SafeString()
        table = self.table
        parts = f"{self._marks()}{self._content()}{self._foot()}" if self.live else self._content()
        texts = (text for key in keys_of_whole(table) for text in self.state.warnings.get(key, ()))
        warnings = "".join(f'<p class="warning">{escape(text)}</p>' for text in texts)
        return mark_safe(
            f'<div id="{table.id}-body">{parts}</div>\n'
            f'<div class="foot in-view" id="{table.id}-warnings">{warnings}</div>'
        )

    @cached_property
    def _is_hidden(self) -> bool:
        return self.table.is_awaited or self.table.is_empty

    @cached_property
    def _fold(self) -> Fold | None:
        return fold_of(self.table, self.state) if self.live else None

    @cached_property
    def _writer(self) -> TableWriter:
        return TableWriter(self.table, self.state, self.live, self._fold)

    def _heading(self) -> str:
        table, fold, drafts = self.table, self._fold, self.state.drafts
        title = f"<h2>{escape(table.title)}</h2>"
        if not fold:
            return f'<header id="{table.id}-title">{title}{self._chart_tools()}</header>'
        flags = " data-whole" if fold.is_whole else ""
        flags += " open" if fold.is_open else " data-unused"
        if fold.is_open and drafts and any(cell.address in drafts for cell in table.cells()):
            flags += " data-faulty"
        holds = f" <small>{escape(fold.holds)}</small>" if fold.holds else ""
        return f'<details id="{table.id}-fold"{flags}><summary>{title}{holds}</summary></details>'

    def _chart_tools(self) -> str:
        if not self.table.chart:
            return ""
        legend = render_to_string("sheets/legend.html", {"chart": self.table.chart})
        return legend + render_to_string("sheets/save_picture.html") if self.live else legend

    def _content(self) -> str:
        block, chart = self.table.block, self.table.chart
        if isinstance(block, Panel):
            return f'<div id="{block.route}{block.part}-panel" class="panel-body"></div>'
        if not chart:
            return self._writer.html()
        tools = f'<div class="tools">{self._chart_tools()}</div>' if self._fold else ""
        if isinstance(chart, Timetable):
            return tools + timetable_svg(chart, str(block.title))
        return tools + svg(chart, str(block.title), self.state.numbers)

    def _foot(self) -> str:
        block = self.table.block
        foot = f"<p data-detail>{escape(str(block.note))}</p>" if block.note else ""
        if isinstance(block, Rows):
            row = escape(self._writer.blank_row())
            foot += f'<button data-add="{block.key}" data-row="{row}">+ {escape(str(block.add))}</button>'
        return f'<div class="foot">{foot}</div>'

    def _marks(self) -> str:
        """On tables, and on the lists of results beside them."""
        table = self.table
        if not (table.columns or table.lines and table.block.place == "side"):
            return ""
        copy = f"<button data-copy {named_mark(_('Copy table'))}></button>"
        return f'<div class="marks">{copy}{self._definitions()}</div>'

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
        return self._writer.how_mark("".join(said) + link)
