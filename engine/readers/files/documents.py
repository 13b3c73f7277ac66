"""The way from an upload to the one table or document in it that a reader understands."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import TypeVar

from engine.messages import Message
from engine.readers.choices import Choices, NeedsChoice, NoColumnFits, Notes, Reading, Unrecognised
from engine.readers.files.archives import unpacked
from engine.readers.files.delimited import split_lines, unwrapped
from engine.readers.files.json_values import json_table, parse_json
from engine.readers.files.text import ENCODINGS, Text
from engine.readers.files.workbooks import XLS_SIGNATURE, markup_table, workbook_sheets
from engine.readers.limits import MAX_TABLES
from engine.readers.numbers import ReadError
from engine.readers.tables.cells import short
from engine.readers.tables.table import Table

Result = TypeVar("Result", bound=Reading)


@dataclass(frozen=True)
class Document:
    """One file of an archive, or one sheet of a workbook."""

    name: str
    content: Text | Table

    @property
    def start(self) -> str:
        """How a text begins, which tells its format."""
        return self.content.start if isinstance(self.content, Text) else ""

    @property
    def is_json(self) -> bool:
        return self.start.startswith("{") or "".join(self.start[:50].split()).startswith("[{")

    def text(self) -> str:
        return self.content.whole() if isinstance(self.content, Text) else ""

    def table(self) -> Table:
        content = self.content
        if isinstance(content, Table):
            return unwrapped(content)
        if self.is_json:
            return json_table(parse_json(self.text()))
        if self.start.startswith("%PDF"):
            raise Unrecognised(Message("file_is_pdf"))
        if self.start.startswith(("<?", "<!")) or self.start[:5].lower() in ("<html", "<tabl", "<meta", "<head"):
            return markup_table(self.text())
        return split_lines(content.lines())


def _documents(data: bytes) -> Iterator[Document]:
    for name, content in unpacked(data):
        if content.startswith((b"PK\x03\x04", XLS_SIGNATURE)):
            sheets = workbook_sheets(content)
            yield from (Document(f"{name} {title}".strip(), table) for title, table in sheets if table)
        elif (text := Text(content)).start:
            yield Document(name, text)


def _in_chosen_encoding(document: Document, notes: Notes) -> Document:
    """No file names its code page, so that is a guess."""
    text = document.content
    if isinstance(text, Table) or text.is_unicode:
        return document
    encoding = notes.choose("encoding", Message("label_text_encoding"), ENCODINGS, text.encoding)
    if encoding != "cp1252" and "encoding" not in notes.choices:
        notes.warn(Message("encoding_guessed"))
    return Document(document.name, Text(text.data, encoding))


def read_first(
    data: bytes,
    choices: Choices | None,
    read: Callable[[Document, Notes], Result],
    is_summary: Callable[[Result], bool] = lambda _: False,
) -> Result:
    """What `read` makes of the first file or sheet that it can use; a summary only if there is nothing fuller."""
    documents = list(islice(_documents(data), MAX_TABLES))
    chosen = {name: str(value) for name, value in (choices or {}).items() if value is not None}
    names = {str(index): short(document.name) for index, document in enumerate(documents)}
    picked = chosen.get("part", "")
    faults, summaries = [], []
    for key in [picked] if picked in names else names:
        document, notes = documents[int(key)], Notes(chosen)
        if len(names) > 1:
            notes.choose("part", Message("label_file_or_sheet"), names, key)
        try:
            found = read(_in_chosen_encoding(document, notes), notes)
        except ReadError as error:
            fault = notes.explain(error)
            if isinstance(fault, NeedsChoice) and not isinstance(fault, NoColumnFits):
                raise
            faults.append(fault.with_traceback(None))
            continue
        if len(names) > 1 and picked not in names:
            notes.warn(Message("part_read", name=names[key]))
        found = replace(found, warnings=notes.warnings, options=notes.options, grid=notes.grid)
        if not is_summary(found):
            return found
        summaries.append(found)
    if summaries:
        return summaries[0]
    raise min(
        faults,
        key=lambda fault: (isinstance(fault, Unrecognised), isinstance(fault, NoColumnFits)),
        default=ReadError(Message("file_empty")),
    )
