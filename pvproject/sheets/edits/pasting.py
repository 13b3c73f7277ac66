"""A block of pasted cells, as the edits that it stands for."""

import re

from django.utils.translation import gettext as _

from engine import Study
from engine.readers import ReadError, entries, fold, headings_row, named_month, price_parts
from engine.study import MAX_ROWS
from pvproject.number_format import NumberFormat
from pvproject.projects.document import Document, get
from pvproject.sheets.declaring.layout import Input, Months, Rows
from pvproject.sheets.declaring.operations import Operation
from pvproject.sheets.edits.paste import Paste, Texts, turned


def expand_paste(given: Operation, study: Study, document: Document, numbers: NumberFormat) -> Paste:
    """Rightwards and downwards from the cell pasted into, or by its headings.

    Raises NeedsChoice until any preview has been seen and answered. The operation's `value` holds the answers.
    """
    paste = Paste(given, study, document, numbers)
    if paste.field.holds_paragraphs or paste.field.holds_list:
        paste.operations.append(given.model_copy(update={"op": "type", "text": re.sub(r"\r\n?", "\n", given.text)}))
        return paste
    if whole := _whole_table(paste):
        paste = whole
    else:
        paste.read_cells()
    if isinstance(paste.block, Rows):
        _into_rows(paste, paste.block)
    elif isinstance(paste.block, Months):
        _into_months(paste, paste.block)
    else:
        _into_lines(paste)
    paste.settle()
    return paste


def _whole_table(paste: Paste) -> Paste | None:
    """Lines that start with names are not figures for the cell in hand: they go to its table, from the left."""
    block, given = paste.block, paste.given
    starts = [line.partition("\t")[0] for line in given.text.splitlines()[:MAX_ROWS] if line.strip()]
    named = [text for text in starts if re.search(r"[^\W\d]{3}", text) and not price_parts(text)]
    if not (isinstance(block, Rows) and block.pasted_as and paste.field.unit) or 2 * len(named) <= len(starts):
        return None
    whole = Paste(
        given.model_copy(update={"key": f"{block.key}.{paste.row_id}.name"}), paste.study, paste.document, paste.numbers
    )
    whole.read_cells()
    return whole if len(turned(whole.table)) > 1 else None


def _into_lines(paste: Paste) -> None:
    """Lines of label and value in any order, or else values from the cell downwards."""
    table, by_label = paste.table, {fold(str(each.label)): each for each in paste.fields}
    named = [by_label.get(fold(row[0])) if len(row) > 1 else None for row in table]
    if any(isinstance(each, Input) for each in named):
        paste.type(
            [[each.key] if isinstance(each, Input) else [] for each in named], [row[1:2] or row for row in table]
        )
    elif not (paste.block.pasted_as and paste.block.pasted_as(paste)):
        keys = paste.given.onward or [each.key for each in paste.onward]
        paste.type([[key] for key in keys], turned(table) if len(table) == 1 else table)


def _without_gaps(table: Texts) -> Texts:
    """Without blank rows, and the blank columns that were selected round a table which starts with names."""
    columns = turned([[text.strip() for text in row] for row in table if "".join(row).strip()])
    filled = [at for at, column in enumerate(columns) if any(column)] or [0]
    has_names = any(_is_words([text]) for column in columns[filled[0] :][:1] for text in column)
    return turned(columns[filled[0] if has_names else 0 : filled[-1] + 1])


def _without_title(table: Texts) -> Texts:
    return table[next((at for at, row in enumerate(table) if any(row[1:])), 0) :]


def _into_rows(paste: Paste, block: Rows) -> None:
    """Whole rows are a list, which takes the old one's place. Anything less is typed over the cells."""
    ids, table = [row["id"] for row in paste.old_rows(block)], paste.table
    is_sent_again = paste.given.id and not {paste.new_id(number) for number in range(len(table))}.isdisjoint(ids)
    if is_sent_again or not any(table):
        return
    is_from_the_left = paste.field is paste.fields[0]
    if is_from_the_left and len(turned(table)) > 1:
        paste.table = table = _without_gaps(table)
    if not table or (block.pasted_as and block.pasted_as(paste)):
        return
    if is_from_the_left:
        paste.table = _without_title(paste.table)
    table = paste.table
    start, is_own = ids.index(paste.row_id), paste.are_own(table[0])
    if block.read_pasted and not is_own and (read := block.read_pasted(*paste.for_reader)):
        paste.take(read)
        paste.place(block, read.rows, start)
        return
    names, header_at = [each.name for each in paste.onward], headings_row(table, lambda: paste.targets)
    if header_at is not None:
        header, *rows = turned(turned(table[header_at:]))
        if any(each.total for each in block.fields) and fold(rows[-1][0]) == fold(_("Total")):
            rows.pop()
        texts = paste.match(header, rows if is_own else entries([row for row in rows if row != header]) or rows).texts
        names, table = list(texts), turned(list(texts.values()))
    if len(turned(table)) > 1 and (header_at is not None or is_from_the_left):
        paste.left_out += sum(bool(text.strip()) for row in table for text in row[len(names) :])
        listed = [dict(zip(names, row, strict=False)) for row in table if "".join(row).strip()]
        paste.place(block, listed, start, are_typed=True)
        return
    for number in range(len(ids) - start, len(table)):
        ids.append(paste.new_id(number))
        if "".join(table[number]).strip():
            paste.put(f"{block.key}.{ids[-1]}", {})
    paste.type([[f"{block.key}.{row_id}.{name}" for name in names] for row_id in ids[start:]], table)


def _into_months(paste: Paste, block: Months) -> None:
    if sum(bool(named_month(text)) for row in paste.table for text in row) > 1:  # so a gap holds no month's place
        paste.table = _without_title(_without_gaps(paste.table))
    is_foreign = paste.table and not paste.are_own(paste.table[0][1:])
    if block.read_pasted and is_foreign and (read := block.read_pasted(*paste.for_reader)):
        paste.take(read[1])
        for key, value in read[0].items():
            paste.put(key, value)
        return
    width = len(paste.fields) - paste.fields.index(paste.field)
    header, months = pasted_months(paste.table, int(paste.given.key.rpartition(".")[2]), width)
    table, inputs = list(months.values()), {each.name: each for each in paste.fields if isinstance(each, Input)}
    names = [each.name for each in paste.onward][: len(turned(table))]
    if header:
        header, *rows = turned(turned([header, *table]))
        texts = paste.match(header, rows).texts
        names, table = list(texts), turned(list(texts.values()))
    if block.is_one_record and paste.fields[0].name in names and len(months) >= 12:
        left = [each for name, each in inputs.items() if name not in names and any(get(paste.document, each.key))]
        if left and not paste.keeps(block, left, guess=""):
            for each in left:
                paste.put(each.key, [None] * 12)
    paste.type([[f"{inputs[name].key}.{month}" for name in names] if month < 12 else [] for month in months], table)


def _is_words(row: list[str]) -> bool:
    return any(text.strip() for text in row) and not any(
        text.strip()[:1].isdigit() or text.strip()[:1] in set("-−.,") for text in row
    )


def pasted_months(table: Texts, first: int = 0, columns: int = 1) -> tuple[list[str], dict[int, list[str]]]:
    """Any headings, and each month's cells. Months may run down or across, and their names say where each belongs."""
    for lines in (table, turned(table)):
        named = {at: month - 1 for at, row in enumerate(lines) if row and (month := named_month(row[0]))}
        if len(named) > 1:
            if len(set(named.values())) < len(named):
                raise ReadError(_("A month is named twice in what was pasted, so nothing was changed."))
            above = [row[1:] for row in lines[: min(named)] if _is_words(row[1:])][-2:]
            header = [" ".join(cells).strip() for cells in turned(above)]
            return header, {month: lines[at][1:] for at, month in named.items()}
    lines = turned(table) if table and len(table[0]) > max(len(table), columns) else table
    header, lines = (lines[0], lines[1:]) if len(lines) > 1 and _is_words(lines[0]) else ([], lines)
    if [row[:1] for row in lines] == [[str(month)] for month in range(1, 13)] and len(lines[0]) > 1:
        return header[1:], dict(enumerate(row[1:] for row in lines))
    return header, dict(enumerate(lines, first))
