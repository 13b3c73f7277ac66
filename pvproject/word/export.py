"""The report's cover, Summary, chapters and appendix, written one after the other."""

import io
import re
from collections.abc import Sequence
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import pgettext
from docx.shared import Emu, Mm
from docx.text.paragraph import Paragraph

from engine import Study
from engine.programme import programme_results
from engine.study import clean_text
from pvproject.languages.catalogues import locale, report_language, speaking
from pvproject.languages.retelling import retold
from pvproject.number_format import NumberFormat
from pvproject.phrases import labelled
from pvproject.report.analysis.facts import Facts
from pvproject.report.pages.cards import Card
from pvproject.report.pages.chapters import Chapter
from pvproject.report.pages.whole import Report, Summary, usually_has_appendix
from pvproject.sheets.declaring.registry import for_handover, state_of
from pvproject.word.pictures import add_block, add_picture, add_result_table
from pvproject.word.styles import TEXT_WIDTH, element, number_by, styled_document
from pvproject.word.tables import Cell, add_table

LOGO_SIZE, PHOTO_SIZE = (Mm(65), Mm(20)), (TEXT_WIDTH, Mm(105))  # at most


def report_of_study(study: Study) -> Report:
    """Of one that is in no project, and so has no firm or alternatives."""
    programme = programme_results(study) if study.programme.sites else None
    with speaking(report_language(study)):
        facts = Facts(for_handover(state_of(study, numbers=NumberFormat.usual_in(locale()))))
        return Report.of(Summary.of(facts, programme), usually_has_appendix(study))


def word_bytes(report: Report) -> bytes:
    with speaking(report_language(report.summary.facts.study)):
        _Writer(report).whole().save(file := io.BytesIO())
    return file.getvalue()


class _Writer:
    def __init__(self, report: Report) -> None:
        self.report, self.summary, self.document = report, report.summary, styled_document()
        self.contents: list[tuple[str, str]] = []  # each main heading's number and words
        self.what_if = _("This is a reader's what-if, not the saved study") if self.summary.changes else ""

    def whole(self) -> Any:
        report = self.report
        self._margins()
        self._cover()
        contents = self._say(_("Contents"), "TOC Heading")
        contents.paragraph_format.page_break_before = report.words.has_cover
        self._summary()
        for number, chapter in enumerate(report.chapters, 1):
            self._heading(chapter.title, str(number))
            self._chapter(chapter)
        if report.appendix:
            self._heading(report.appendix.title).paragraph_format.page_break_before = True
            self._chapter(report.appendix)
        for part in report.worksheets:
            self._say(part.title, "Heading 2")
            for block in part.blocks:
                self._say(block.table.title, "Heading 3")
                add_block(self.document, block, self.summary.facts.say)
        self._list_contents(after=contents)
        about = self.document.core_properties
        about.title, about.author, about.comments = report.title, report.words.consultant, ""
        about.created = about.modified = timezone.now()
        return self.document

    def _say(self, text: str, style: str = "Normal", stays_with_next: bool | None = None) -> Paragraph:
        paragraph = self.document.add_paragraph(clean_text(str(text)), style)
        paragraph.paragraph_format.keep_with_next = stays_with_next
        return paragraph

    def _own_text(self, text: str) -> None:
        for paragraph in filter(str.strip, re.split(r"\n\s*\n", text)):
            self._say(paragraph)

    def _points(self, points: Sequence[str]) -> None:
        for text in points:
            self._say(text, "List Bullet")

    def _image(self, data: bytes, size: tuple[int, int], description: str) -> None:
        picture = self._say("", "Picture").add_run().add_picture(io.BytesIO(data))
        scale = min(size[0] / picture.width, size[1] / picture.height)
        picture.width, picture.height = Emu(round(picture.width * scale)), Emu(round(picture.height * scale))
        picture._inline.attrib.update({"distL": "0", "distR": "0"})
        picture._inline.docPr.set("descr", clean_text(description))

    def _margins(self) -> None:
        """The header and the footer."""
        page, words, firm = self.document.sections[0], self.report.words, self.summary.firm
        page.different_first_page_header_footer = words.has_cover
        revision = words.revision and _("revision {revision}").format(revision=words.revision)
        mark = self.what_if or " · ".join(filter(None, [words.reference, revision]))
        page.header.paragraphs[0].text = f"{self.report.title}\t{mark}"
        footer = page.footer.paragraphs[0]
        footer.text = f"{clean_text(firm.name) if firm else words.consultant}\t"
        footer._p.extend(element(f"<w:p>{_field('PAGE')}{_run(' / ')}{_field('NUMPAGES')}</w:p>"))

    def _cover(self) -> None:
        """Without one, its lines head the first page."""
        report, firm = self.report, self.summary.firm
        if firm and firm.logo:
            self._image(bytes(firm.logo), LOGO_SIZE, firm.name)
        if report.words.has_cover:
            self._say(self.what_if or _("Feasibility study"), "Subtitle")
        self._say(report.title, "Title")
        if report.photo:
            self._image(report.photo, PHOTO_SIZE, _("The site"))
        if not report.words.has_cover:
            self._say(" · ".join(labelled(label, text) for label, text in report.particulars), "Note")
            return
        self._say("")
        for label, text in report.particulars:
            self._say(label, "Cover Line").add_run(f"\t{clean_text(text)}")

    def _heading(self, title: str, number: str = "") -> Paragraph:
        paragraph, place = self._say(title, "Heading 1"), len(self.contents)
        if not number:
            number_by(paragraph._p, 0)
            paragraph.paragraph_format.left_indent = paragraph.paragraph_format.first_line_indent = 0
        paragraph._p.insert(1, element(f'<w:bookmarkStart w:id="{place}" w:name="{_bookmark(place)}"/>'))
        paragraph._p.append(element(f'<w:bookmarkEnd w:id="{place}"/>'))
        self.contents.append((number, title))
        return paragraph

    def _list_contents(self, after: Paragraph) -> None:
        """Word fills it again from the headings. LibreOffice would leave such a table's page numbers blank until
        asked, so it gets plain lines, whose numbers it keeps up to date."""
        lines = []
        for place, (number, title) in enumerate(self.contents):
            line = self.document.add_paragraph(f"{number}\t{title}\t" if number else f"{title}\t", "toc 1")._p
            page = _field(f"PAGEREF {_bookmark(place)}")
            link = element(f'<w:hyperlink w:anchor="{_bookmark(place)}">{page}</w:hyperlink>')
            link.insert(0, line[-1])
            line.append(link)
            lines.append(line)
        lines[0].insert(1, _for_word_alone(_field_start(_CONTENTS)))
        lines[-1].append(_for_word_alone(_FIELD_END))
        for line in reversed(lines):
            after._p.addnext(line)

    def _summary(self) -> None:
        summary, said, words = self.summary, self.summary.overview, self.report.words
        self._heading(_("Summary"))
        if summary.out_of_date:
            self._say(summary.out_of_date, "Caution")
        self._say(said.verdict, "Verdict", stays_with_next=True)
        if said.provisional:
            self._say(said.provisional, "Caution")
        for text in filter(None, [said.explanation, said.rests_on]):
            self._say(text)
        if tiles := said.figures:
            figures = [Cell(each.text, is_bad=each.is_bad, style="KeyFigure") for each in tiles]
            rows = [figures, [Cell(each.note) for each in tiles]]
            add_table(self.document, rows, [Cell(each.label) for each in tiles], shares=[1] * len(tiles))
        if said.saving:
            self._say(" ".join(f"{term.sign} {term.amount} {term.label}" for term in said.saving).strip(), "Note")
        if summary.changes:
            self._say(self.what_if, "Heading 2")
            heads = [Cell(_("Input")), Cell(pgettext("old value", "From")), Cell(pgettext("new value", "To"))]
            add_table(self.document, [[Cell(str(text)) for text in row] for row in summary.changes], heads)
        if words.recommendation:
            title = _("Our recommendation, for the saved study") if summary.changes else _("Our recommendation")
            self._say(title, "Heading 2")
            self._own_text(words.recommendation)
        self._cards(summary.cards)
        if said.caveats:
            self._say(_("Before you decide"), "Heading 2")
            self._points(said.caveats)
        self._alternatives()
        if words.notes:
            self._say(_("Remarks"), "Heading 2")
            self._own_text(retold(words.notes))
        if summary.firm and summary.firm.contact:
            self._say(" · ".join(filter(None, [summary.firm.name, *summary.firm.contact.splitlines()])), "Note")

    def _alternatives(self) -> None:
        if self.summary.options:
            self._say(_("The alternatives"), "Heading 2")
        for option in self.summary.options:
            self._say(option.name, "Heading 3")
            self._say(f"{option.verdict}.", stays_with_next=True)
            if option.catch:
                self._say(option.catch, "Caution")
            if option.is_out_of_date:
                self._say(_("These results are out of date."), "Caution")
            rows = [[Cell(each.label), Cell(each.text, is_number=True, is_bad=each.is_bad)] for each in option.figures]
            add_table(self.document, rows)

    def _chapter(self, chapter: Chapter) -> None:
        if chapter.sentences:
            # Or the heading and these few lines could end a page, with all that they introduce on the next.
            opening = self._say(" ".join(chapter.sentences), stays_with_next=bool(chapter.cards or chapter.tables))
            opening.paragraph_format.keep_together = True
        self._own_text(chapter.own_text)
        for points in chapter.lists:
            self._points(points)
        self._cards(chapter.cards)
        for table, rows in chapter.tables:
            self._say(table.title, "Heading 2")
            add_result_table(self.document, (table, rows))
            if table.note:
                self._say(table.note, "Note")

    def _cards(self, cards: Sequence[Card]) -> None:
        for card in cards:
            self._say(card.title, "Heading 2")
            if card.note:
                self._say(card.note, "Note", stays_with_next=bool(card.pictures))
            for picture in card.pictures:
                add_picture(self.document, picture, card.title, self.summary.facts.say)


_CONTENTS = r'TOC \o "1-1" \h \z'
_FIELD_END = '<w:r><w:fldChar w:fldCharType="end"/></w:r>'


def _bookmark(place: int) -> str:
    return f"_Toc{place + 1:09}"


def _for_word_alone(runs: str) -> Any:
    """Programs that do not know Word 2013's part of the format pass over it."""
    names = (
        'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006" '
        'xmlns:w15="http://schemas.microsoft.com/office/word/2012/wordml"'
    )
    choice = f'<mc:Choice Requires="w15">{runs}</mc:Choice><mc:Fallback/>'
    return element(f"<mc:AlternateContent {names}>{choice}</mc:AlternateContent>")


def _run(text: str) -> str:
    return f'<w:r><w:t xml:space="preserve">{text}</w:t></w:r>'


def _field_start(code: str) -> str:
    mark = '<w:r><w:fldChar w:fldCharType="{}"/></w:r>'.format
    return f'{mark("begin")}<w:r><w:instrText xml:space="preserve"> {code} </w:instrText></w:r>{mark("separate")}'


def _field(code: str) -> str:
    return f"{_field_start(code)}{_run(' ')}{_FIELD_END}"
