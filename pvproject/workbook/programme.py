"""A programme's results as tabs of a workbook. Amounts and totals are formulas; what was simulated is not."""

from django.utils.translation import gettext as _
from openpyxl.utils import get_column_letter

from engine.programme import ProgrammeResults
from pvproject.languages.units import shown_unit
from pvproject.phrases import labelled
from pvproject.programme import findings
from pvproject.programme.climates import why_provisional_at_sites
from pvproject.programme.tables import Column, ResultTable, Row, result_tables
from pvproject.report.analysis.facts import Facts
from pvproject.report.pages.programme_chapters import comparison
from pvproject.sheets.declaring.state import State
from pvproject.workbook.grid import Book
from pvproject.workbook.pages import LANDSCAPE, PORTRAIT
from pvproject.workbook.styles import SHARE_MET, Look, number_format
from pvproject.workbook.tab import Tab
from pvproject.workbook.xlsx_file import save


def programme_workbook(state: State, results: ProgrammeResults, caution: str = "") -> bytes:
    book = Book()
    add_programme_tabs(book, state, results, caution)
    return save(book)


def add_programme_tabs(book: Book, state: State, results: ProgrammeResults, caution: str = "") -> None:
    study, numbers = state.study, state.numbers
    tab = Tab(book, _("Programme findings"), state, [57, 57], PORTRAIT)
    tab.across(2, 1, caution, "notice")
    said = [f"{findings.verdict(study, results, numbers)}.", *findings.findings(study, results, numbers)]
    if provisional := why_provisional_at_sites(results):
        said.append(provisional)
    tab.paragraphs(_("Findings, as exported"), said + findings.cautions(study, results, numbers))
    if compared := comparison(Facts(state), results):
        tab.paragraphs(_("What it replaces, as exported"), [" ".join(compared)])
    if questions := findings.questions(study, results, numbers):
        tab.paragraphs(_("Left out"), [labelled(each.site.name, each.reason) for each in questions])
    guide = _(
        "On the programme's tabs, amounts and totals are formulas. Grey figures come from the app and follow no other "
        "tab. To change the programme, change it in PV Project."
    )
    tab.paragraphs(_("How to use these tabs"), [guide])
    tab.break_pages()
    for table in result_tables(study, results):
        _TableTab(book, state, table, caution)


class _TableTab:
    def __init__(self, book: Book, state: State, table: ResultTable, caution: str) -> None:
        is_broad = len(table.columns) > 6
        paper = LANDSCAPE if is_broad else PORTRAIT
        self.tab, self.table = Tab(book, table.title, state, self._widths(table, paper.width), paper), table
        self.letters = {column.key: get_column_letter(at) for at, column in enumerate(table.columns, 1)}
        self.tab.across(2, 1, caution, "notice")
        self.first = self.tab.row + 1
        self._heads()
        for number, row in enumerate(table.rows, self.first):
            for at, column in enumerate(table.columns, 1):
                self._cell(number, at, row, column)
        self.tab.across(self.first + len(table.rows) + 1, 1, table.note, "hint")
        sheet = self.tab.sheet
        sheet.freeze_panes, sheet.print_title_rows = f"B{self.first}", f"1:{self.first - 1}"
        self.tab.row = self.first + len(table.rows) + 3
        self.tab.may_start_page = dict.fromkeys(range(self.first + 3, self.first + len(table.rows) - 3), 0)
        self.tab.break_pages(repeated_rows=self.first - 1)

    @staticmethod
    def _widths(table: ResultTable, paper_width: float) -> list[float]:
        """The words share what the figures leave."""
        figures = {}
        for column in table.columns:
            if not column.is_text:
                largest = max((abs(row.values.get(column.key) or 0) for row in table.rows), default=0)
                figures[column.key] = max(min(len(f"{largest:,.{table.digits(column)}f}"), 24) + 1, 8.5)
        words = max((paper_width - sum(figures.values())) / max(len(table.columns) - len(figures), 1), 10)
        return [figures.get(column.key, words) for column in table.columns]

    def _heads(self) -> None:
        for at, column in enumerate(self.table.columns, 1):
            head = f"{column.label}\n{shown_unit(column.unit.removeprefix('%'))}".strip()
            self.tab.text(at, head, "left head" if column.is_text else "head")

    def _cell(self, number: int, at: int, row: Row, column: Column) -> None:
        value = row.values.get(column.key)
        target = self.tab.write(number, at, value, "label")
        if column.is_text:
            self.tab.make_room(number, value or "", self.tab.widths[at - 1])
            target.look = Look("shortfall" if column.key in row.marked else "label", is_bold=row.is_total)
        elif value is not None:
            target.formula = self._formula(number, row, column)
            shown = number_format(self.table.digits(column), column.unit == "%")
            if column.key == "served_share":
                shown = SHARE_MET
            style = "shortfall" if column.key in row.marked else "app result"
            target.look = Look("result" if target.formula else style, shown, is_bold=row.is_total)

    def _formula(self, number: int, row: Row, column: Column) -> str:
        letter = self.letters[column.key]
        if "rate" in row.values:  # the contingency, which is on costs and not on credits
            return f'{row.values["rate"]:.12G}*SUMIF({letter}{self.first}:{letter}{number - 1},">0")'
        if not row.is_total:
            factors = [key for key in ("count", "initial_cost", "units", "unit_cost") if key in row.values]
            is_product = column.key == "amount" and len(factors) == 2
            return "*".join(f"{self.letters[key]}{number}" for key in factors) if is_product else ""
        above = self.table.rows[: number - self.first]
        if any(each.is_total for each in above):  # the budget, less the total above it
            return f"{letter}{number - 1}-{letter}{number - 2}"
        if not above:
            return ""
        if column.key in ("amount", "count"):
            return f"SUM({letter}{self.first}:{letter}{number - 1})"
        # The shared costs, if any, stand last and count once.
        last = number - 1 if "place" in above[-1].values else number - 2
        count = self.letters["count"]
        by_count = f"SUMPRODUCT({count}{self.first}:{count}{last},{letter}{self.first}:{letter}{last})"
        return by_count if last == number - 1 else f"{by_count}+{letter}{number - 1}"
