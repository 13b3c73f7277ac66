"""Spreadsheet programs that a client might use, and quick ways to read and change a workbook."""

import io
import re
import shutil
import subprocess
import zipfile
from functools import lru_cache
from xml.sax.saxutils import escape, unescape

import openpyxl
import pytest
from openpyxl.utils import get_column_letter
from python_calamine import CalamineWorkbook

from pvproject.workbook.grid import Slot

PROGRAM = shutil.which("soffice") or shutil.which("libreoffice")
needs_office = pytest.mark.skipif(not PROGRAM, reason="needs LibreOffice")
_FORMULA = re.compile(r'<c r="(\w+)"[^>]*><f[^>]*>([^<]*)</f>')
_ERROR = re.compile(r'<c r="(\w+)"[^>]*t="e"[^>]*>(?:<f[^>]*>[^<]*</f>)?<v>([^<]*)</v>')


def opened(data, values=False):
    return openpyxl.load_workbook(io.BytesIO(data), data_only=values)


def parts(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def _paths(data):
    titles = CalamineWorkbook.from_filelike(io.BytesIO(data)).sheet_names
    return {title: f"xl/worksheets/sheet{number}.xml" for number, title in enumerate(titles, 1)}


@lru_cache(maxsize=8)
def contents(data, values=False):
    """Each cell that holds something, by tab and place. Twenty times quicker than opening the workbook."""
    book, files, found = CalamineWorkbook.from_filelike(io.BytesIO(data)), parts(data), {}
    for title, path in _paths(data).items():
        rows = book.get_sheet_by_name(title, load_merged_cells=False).to_python(skip_empty_area=False)
        for row, cells in enumerate(rows, 1):
            found |= {(title, f"{get_column_letter(at)}{row}"): each for at, each in enumerate(cells, 1) if each != ""}
        xml = files[path].decode()
        found |= {(title, place): error for place, error in _ERROR.findall(xml)}
        if not values:
            found |= {
                (title, place): "=" + unescape(text, {"&quot;": '"', "&apos;": "'"})
                for place, text in _FORMULA.findall(xml)
            }
    return found


def place_of(slot):
    return slot.tab, slot.coordinate


def formula_slots(export):
    slots = [slot for grid in export.book.grids for row in grid.rows.values() for slot in row.values()]
    for grid in export.book.grids:
        for top, column, values, formulas, look in grid.strips:
            slots += [
                Slot(grid.title, row, column, *each, look)
                for row, each in enumerate(zip(values, formulas, strict=True), top)
            ]
    return [slot for slot in slots if slot.formula]


def typed_in(export, changes, stale=b""):
    """Our own file with these values by tab and place. Each formula's value gives way to `stale`, to be worked out."""
    files, paths = parts(export), _paths(export)
    for (title, place), value in changes.items():
        content = ">" if value is None else f"><v>{value!r}</v>"
        if isinstance(value, str):
            content = f' t="inlineStr"><is><t>{escape(value)}</t></is>'
        cell = re.search(rf'(<c r="{place}" s="\d+").*?</c>', xml := files[paths[title]].decode(), re.DOTALL)
        files[paths[title]] = f"{xml[: cell.start()]}{cell[1]}{content}</c>{xml[cell.end() :]}".encode()
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            content = re.sub(rb"<drawing [^>]*/>", b"", content)  # charts would take half of LibreOffice's time
            archive.writestr(name, re.sub(rb'(?: t="\w+")?(><f>[^<]*</f>)<v>[^<]*</v>', rb"\1" + stale, content))
    return file.getvalue()


def stripped(book):
    """openpyxl saves formulas without their values, so LibreOffice has to work every one out."""
    book.save(file := io.BytesIO())
    return file.getvalue()


def named(book, name):
    [(title, cells)] = book.defined_names[name].destinations
    found = book[title][cells.replace("$", "")]
    return [row[0] for row in found] if isinstance(found, tuple) else found


def converted(workbooks, folder, ending, kind="xlsx"):
    """The path of each workbook as LibreOffice saves it."""
    paths = [folder / f"{index}.{kind}" for index in range(len(workbooks))]
    for path, data in zip(paths, workbooks, strict=True):
        path.write_bytes(data)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [PROGRAM, profile, "--headless", "--convert-to", ending, "--outdir", folder / "out", *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=900)
    return [folder / "out" / f"{path.stem}.{ending}" for path in paths]


def saved_again(workbooks, folder):
    """Each workbook after LibreOffice has opened and saved it."""
    return [path.read_bytes() for path in converted(workbooks, folder, "xlsx")]
