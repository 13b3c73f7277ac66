"""The Excel workbook of a study."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from django.utils.translation import gettext as _
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font

from engine import Study
from engine.programme import ProgrammeResults, programme_results
from pvproject.charts.timetable import Timetable
from pvproject.languages.catalogues import locale, report_language, speaking
from pvproject.number_format import NumberFormat
from pvproject.projects.models import Project
from pvproject.report.analysis.comparison import Comparison
from pvproject.report.prose import notes
from pvproject.report.prose.price_sources import days_entered
from pvproject.sheets.declaring.layout import Months, Rows, Sheet, Years
from pvproject.sheets.declaring.registry import for_handover, sheets_of, state_of
from pvproject.sheets.declaring.state import State
from pvproject.sheets.declaring.tables import Line, Table, tables
from pvproject.workbook import manifest
from pvproject.workbook.charts import add_chart
from pvproject.workbook.columns import parts, widths_for
from pvproject.workbook.comparison import add_comparison_tabs
from pvproject.workbook.formulas import notices
from pvproject.workbook.formulas.book import FormulaBook
from pvproject.workbook.formulas.calculation import calculate
from pvproject.workbook.formulas.cells import Cells
from pvproject.workbook.formulas.expr import IF
from pvproject.workbook.formulas.verdict import follow_inputs
from pvproject.workbook.grid import Book, address
from pvproject.workbook.pages import LANDSCAPE, LARGE_PRINT, PORTRAIT, Paper
from pvproject.workbook.pairing import paired
from pvproject.workbook.programme import add_programme_tabs
from pvproject.workbook.summary import summary_tab
from pvproject.workbook.tab import Tab
from pvproject.workbook.validation import add_validation
from pvproject.workbook.words import Words
from pvproject.workbook.workings import Workings
from pvproject.workbook.xlsx_file import save

# The cash-flow table has room for a life this long, or the study's own if that is longer.
ROOM_YEARS = 40
LEAST_LABEL_WIDTH = 20
WELL_FILLED = 0.6  # of a page. Of two layouts whose pages all reach this, the shorter is taken
_PLACES = ("main", "side", "wide")


class Export:
    """The file, and where each input and result stands in it."""

    def __init__(
        self,
        study: Study,
        origin: str = "",
        caution: str = "",
        programme: ProgrammeResults | None = None,
        firm: str = "",
        logo: bytes = b"",
        comparison: Comparison | None = None,
        project: Project | None = None,
    ) -> None:
        """`origin` names the project, so that an upload can tell whether the workbook is that project's own.

        `caution` stands at the top of every tab of figures. A programme is worked out here unless its results are
        given. `firm` is the consultant's name and contact details, and `logo` a PNG. The `project`'s history dates its
        prices.
        """
        self.book = book = Book()
        book.workbook.calculation.fullCalcOnLoad = True
        years = max(study.finance.life_years, ROOM_YEARS)
        with speaking(report_language(study)):
            state = for_handover(state_of(study, numbers=NumberFormat.usual_in(locale())))
            programme = (programme or programme_results(study)) if study.programme.sites else None
            summary, heading = summary_tab(book, state, programme, firm, logo)
            tabs = [_sheet_tab(book, sheet, state, years) for sheet in sheets_of(study)]
            if programme:
                add_programme_tabs(book, state, programme, caution)
            if comparison:
                add_comparison_tabs(book, comparison)
            notes_tab = _notes_tab(book, state, notes.sources(state, days_entered(project, state) if project else {}))
            workings = Workings(Tab(book, _("Workings"), state, [80, 14, 20], PORTRAIT))
            self.cells = cells = Cells(state, book, [*tabs, summary], workings)
            formulas = FormulaBook(cells, years)
            with np.errstate(all="ignore"):  # both branches of an IF are worked out here, though only one is kept
                notice = notices.notice(formulas, calculate(formulas), tabs)
                follow_inputs(formulas, heading, notice.are_results_void, is_programme=bool(programme))
            _dress(formulas, [summary, *tabs], notice.words.texts[0], caution)
            for tab in (summary, notes_tab):
                _mark_stale_findings(tab)
            workings.print_one_page()
            _prepare_for_upload(book, cells, years, origin)
            self.data = save(book)


def _prepare_for_upload(book: Book, cells: Cells, years: int, origin: str) -> None:
    study, inputs = cells.study, [placed for placed in cells.placed.values() if placed.cell.is_input]
    add_validation(inputs, study, book, years)
    keys = list(dict.fromkeys(placed.cell.field.key for placed in inputs))
    words = Words.of(study, keys, cells.state.numbers)
    manifest.write(book.add(manifest.TAB), study, origin, keys, words)


def _sheet_tab(book: Book, sheet: Sheet, state: State, years: int) -> Tab:
    shown = [table for table in tables(sheet, state) if table.lines or table.chart]
    blocks = [table for table in shown if not isinstance(table.chart, Timetable)]
    # A table of years fills a page, so it comes last.
    blocks.sort(key=lambda table: (isinstance(table.block, Years), _PLACES.index(table.block.place)))
    widths = widths_for(blocks, (LANDSCAPE, PORTRAIT, LARGE_PRINT))

    def lay_out(paper: Paper) -> Tab:
        return _laid_out(Tab(book, str(sheet.title), state, widths[paper], paper), blocks, years)

    # An upright page is tried too, unless it would cut a table in two or crowd the labels.
    upright = widths[PORTRAIT]
    if upright[0] < LEAST_LABEL_WIDTH or any(len(parts(table, len(upright) - 1)) > 1 for table in blocks):
        return lay_out(LANDSCAPE)
    return _on_best_paper(book, lay_out, LANDSCAPE, PORTRAIT)


def _on_best_paper(book: Book, lay_out: Callable[[Paper], Tab], *papers: Paper) -> Tab:
    """Of these or, if each leaves a page half empty, large print."""

    def merit(tab: Tab) -> tuple[bool, float, int]:
        fills, has_figures_beside_charts = tab.paginate().values(), all(each.area.min_col > 1 for each in tab.charts)
        return has_figures_beside_charts, min(*fills, WELL_FILLED), -len(fills)

    merits: dict[Tab, tuple[bool, float, int]] = {}
    for paper in (*papers, LARGE_PRINT):
        if paper in papers or max(merits.values())[1] < WELL_FILLED:
            tab = lay_out(paper)
            merits[tab] = merit(tab)
            book.take_out(tab.grid)
    best = max(merits, key=merits.__getitem__)
    book.put_back(best.grid)
    return best


def _laid_out(tab: Tab, blocks: list[Table], years: int) -> Tab:
    blocks = [part for table in blocks for part in parts(table, len(tab.widths) - 1)]
    for table, figure in paired([table for table in blocks if not _is_blank_form(table)], tab.leaves_room):
        if table and isinstance(table.block, Years):
            _years_block(tab, table, years)
        else:
            tab.block(table, figure, explains_all=True)
    for table in filter(_is_blank_form, blocks):
        tab.unprinted_from = tab.unprinted_from or tab.row
        tab.block(table)
    return tab


def _is_blank_form(table: Table) -> bool:
    """A list or months that can be filled in and uploaded, but that would waste paper until then."""
    if isinstance(table.block, Rows):
        return all(line.is_total for line in table.lines)
    return isinstance(table.block, Months) and all(cell.is_input and cell.value is None for cell in table.cells())


def _years_block(tab: Tab, table: Table, years: int) -> None:
    """With spare rows, which stay blank until the life is lengthened."""
    table, last_year = replace(table, lines=list(table.lines)), table.lines[-1].cells
    for year in range(len(table.lines), years + 1):
        spare = [cell and replace(cell, key=f"{cell.field.key}.{year}", tone="padding") for cell in last_year]
        table.lines.append(Line(str(year), spare))
    tab.block(table)
    last = tab.placed[-1].target
    is_spare = f"ROW()-ROW($A${last.row - years})>finance_life_years"
    rule = FormulaRule([is_spare], font=Font(color="FFFFFF"))
    tab.sheet.conditional_formatting.add(f"A{last.row - years}:{last.coordinate}", rule)


def _notes_tab(book: Book, state: State, sources: list[str]) -> Tab:
    warnings, limits = notes.warnings(state) or [_("None.")], notes.workbook_limits(state)

    def lay_out(paper: Paper) -> Tab:
        tab = Tab(book, _("Assumptions & Sources"), state, [paper.width / 2] * 2, paper)
        tab.as_exported(_("Warnings, as exported"), warnings)
        tab.as_exported(_("Assumptions, as exported"), limits)
        tab.paragraphs(_("Data sources"), sources)
        return tab

    tab = _on_best_paper(book, lay_out, PORTRAIT)
    guide = notes.workbook_guide()
    if state.study.method == "hourly":
        resizing = _(
            "You can change the array or the battery by up to half. The yearly and monthly energy, the bills and the "
            "returns are then an estimate, interpolated between hourly runs at other sizes, and a notice says so."
        )
        guide.insert(1, resizing)
    tab.break_pages()
    tab.paragraphs(_("How to use this workbook"), guide)
    return tab


def _mark_stale_findings(tab: Tab) -> None:
    """Once an input is changed, their titles say so and their words are struck out."""
    for area in tab.findings:
        title = tab.grid.at(area.min_row, 1)
        stale = _("{title}: out of date, since inputs were changed").format(title=title.value)
        title.formula = IF(notices.IS_UNCHANGED, title.value, stale).texts[0]
        if area.max_row == area.min_row:
            continue
        area.shrink(top=1)
        rule = FormulaRule(['notice<>""'], font=Font(color="8A94A3", strike=True))
        tab.sheet.conditional_formatting.add(area.coord, rule)


def _dress(formulas: FormulaBook, tabs: list[Tab], notice: str, caution: str) -> None:
    cells, looks = formulas.cells, {}
    for placed in cells.placed.values():
        if placed.cell.is_input:
            looks[placed.target] = "app input" if notices.needs_app(cells, placed) else "input"
        else:
            looks[placed.target] = "result" if placed.target.formula else "app result"
    for copy in cells.copies:
        first, target = cells.placed[copy.cell.key], copy.target
        source = address(first.target)
        # A plain reference would show an empty input as 0.
        target.formula = f'IF({source}="","",{source})' if first.cell.is_input else source
        if copy.cell.tone == "padding":  # a spare year, of which only the formulas know
            target.value = first.target.value
        looks[target] = "app result" if looks[first.target] == "app result" else "result"
    banner = tabs[0].across(2, 1, "", "notice", lines=2)
    banner.formula = notice
    cells.name("notice", address(banner))
    for tab in tabs:
        if tab is not tabs[0]:
            tab.across(2, 1, "", "notice").formula = address(banner)
        for placed in tab.placed:
            tab.finish(placed, looks[placed.target])
        for place in tab.charts:
            add_chart(formulas, tab, place)
        if caution:
            tab.across(3, 1, caution, "notice")
        tab.break_pages()
    cells.name_the_rest()
