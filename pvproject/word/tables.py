"""Word's own tables. They are written as XML, since python-docx takes seconds over a few thousand cells."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from string import ascii_uppercase
from xml.sax.saxutils import escape

from docx.document import Document
from docx.shared import Pt
from docx.text.paragraph import Paragraph

from engine.deadline import check_deadline
from engine.study import clean_text
from pvproject.word.styles import CELL_MARGIN, RED, SMALL_TABLE_POINTS, TABLE_POINTS, TABLE_STYLE, TEXT_WIDTH, element

KEPT_TOGETHER = 16  # rows: a longer table may run on to the next page, under its headings
# In Arial, as shares of the letters' size. All others are taken to be as wide as a digit.
LETTER_WIDTHS = dict.fromkeys("fijlrt .,:/-", 0.33) | dict.fromkeys(ascii_uppercase, 0.72) | dict.fromkeys("mwMW%", 0.9)
DIGIT_WIDTH = 0.57
LONGEST_WORD, LONGEST_LINE = 22, 45  # letters: no column is widened for more


@dataclass(frozen=True)
class Cell:
    text: str
    is_number: bool = False
    is_bold: bool = False
    is_bad: bool = False
    fill: str = ""  # a colour, as six hexadecimal digits
    style: str = ""  # of its paragraphs, if not the table's


Row = Sequence[Cell]


def add_table(
    document: Document, rows: Sequence[Row], heads: Row = (), is_small: bool = False, shares: Sequence[float] = ()
) -> None:
    """One that is too wide for the page continues below itself, unless `shares` set its columns' widths."""
    if not rows:
        return
    points, style = (SMALL_TABLE_POINTS, "SmallTableText") if is_small else (TABLE_POINTS, "TableText")
    lines = [heads, *rows] if heads else rows
    count = max(map(len, lines))
    lines = [[*line, *[Cell("")] * (count - len(line))] for line in lines]
    parts = [dict(enumerate(shares))] if shares else _parts(lines, bool(heads), points)
    for widths in parts:
        twips = [round(TEXT_WIDTH.twips * width / sum(widths.values())) for width in widths.values()]
        kept = [[line[column] for column in widths] for line in lines]
        document.add_paragraph(style="After Table")._p.addprevious(element(_table(kept, twips, bool(heads), style)))


def add_frame(document: Document, paragraph: Paragraph) -> None:
    """Puts a chart's paragraph in a plain table: Writer keeps a heading with a table, but not always with a chart."""
    width = f'w:w="{TEXT_WIDTH.twips}"'
    margins = "".join(f'<w:{side} w:w="0" w:type="dxa"/>' for side in ("left", "right"))
    frame = element(
        f'<w:tbl><w:tblPr><w:tblW {width} w:type="dxa"/><w:tblCellMar>{margins}</w:tblCellMar></w:tblPr>'
        f"<w:tblGrid><w:gridCol {width}/></w:tblGrid><w:tr><w:trPr><w:cantSplit/></w:trPr><w:tc/></w:tr></w:tbl>"
    )
    frame[-1][-1].append(paragraph._p)
    document.add_paragraph(style="After Table")._p.addprevious(frame)


def _parts(lines: Sequence[Row], has_heads: bool, points: float) -> Iterator[dict[int, float]]:
    """Each part's columns, with their widths. All start with the first column."""

    def width(texts: Iterable[str], most_letters: int) -> float:
        longest = max(sum(LETTER_WIDTHS.get(each, DIGIT_WIDTH) for each in text[:most_letters]) for text in texts)
        return Pt(longest * points) + 2 * CELL_MARGIN

    least, wanted = [], []
    for column in zip(*lines, strict=True):
        least.append(width((word for cell in column for word in re.split("[ \n]", cell.text)), LONGEST_WORD))
        body = column[1:] if has_heads else column
        wanted.append(max(width((cell.text for cell in body), LONGEST_LINE), least[-1]))
    least[0] = max(least[0], min(wanted[0], TEXT_WIDTH / 6))
    parts = [[0]]
    for place in range(1, len(least)):
        if sum(least[each] for each in parts[-1]) + least[place] > TEXT_WIDTH:
            parts.append([0])
        parts[-1].append(place)
    for part in parts:
        spare, lacking = TEXT_WIDTH - sum(least[n] for n in part), sum(wanted[n] - least[n] for n in part)
        given = min(spare / lacking, 1) if lacking else 0
        yield {n: least[n] + given * (wanted[n] - least[n]) + (spare - given * lacking) / len(part) for n in part}


def _table(lines: Sequence[Row], twips: list[int], has_heads: bool, style: str) -> str:
    rows = []
    for number, line in enumerate(lines):
        check_deadline()
        left = len(lines) - 1 - number
        stays_with_next = left > 0 and (len(lines) <= KEPT_TOGETHER or number < 3 or left < 3)
        cells = "".join(_cell(cell, width, style, stays_with_next) for cell, width in zip(line, twips, strict=True))
        repeats = "<w:tblHeader/>" if has_heads and number == 0 else ""
        rows.append(f"<w:tr><w:trPr><w:cantSplit/>{repeats}</w:trPr>{cells}</w:tr>")
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in twips)
    look = f'<w:tblLook w:val="{"0620" if has_heads else "0600"}" w:firstRow="{has_heads:d}"/>'
    size = f'<w:tblW w:w="{sum(twips)}" w:type="dxa"/><w:tblLayout w:type="fixed"/>'
    whole = f'<w:tblPr><w:tblStyle w:val="{TABLE_STYLE}"/>{size}{look}</w:tblPr><w:tblGrid>{grid}</w:tblGrid>'
    return f"<w:tbl>{whole}{''.join(rows)}</w:tbl>"


def _cell(cell: Cell, twips: int, style: str, stays_with_next: bool) -> str:
    paragraph = f'<w:pStyle w:val="{cell.style or style}"/>' + "<w:keepNext/>" * stays_with_next
    paragraph += '<w:jc w:val="right"/>' * cell.is_number
    letters = "<w:b/>" * cell.is_bold + f'<w:color w:val="{RED}"/>' * cell.is_bad
    lines = escape(clean_text(cell.text)).split("\n")
    text = "<w:br/>".join(f'<w:t xml:space="preserve">{line}</w:t>' for line in lines)
    content = f"<w:p><w:pPr>{paragraph}</w:pPr><w:r><w:rPr>{letters}</w:rPr>{text}</w:r></w:p>"
    shade = f'<w:shd w:val="clear" w:color="auto" w:fill="{cell.fill}"/>' if cell.fill else ""
    return f'<w:tc><w:tcPr><w:tcW w:w="{twips}" w:type="dxa"/>{shade}</w:tcPr>{content}</w:tc>'
