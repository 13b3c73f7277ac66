"""A program that takes a workbook on its input, and gives its sheets' values or the name of a fault."""

import io
import pickle
import sys
from contextlib import suppress
from typing import Any

import python_calamine as calamine

MAX_MEMORY_BYTES = 300_000_000
MAX_CPU_S = 8


def sheets(data: bytes, max_sheets: int, max_cells: int) -> list[tuple[str, Any]] | str:
    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = [each.name for each in book.sheets_metadata if each.visible == calamine.SheetVisibleEnum.Visible]
        found = [book.get_sheet_by_name(name, load_merged_cells=False) for name in names[:max_sheets]]
    except calamine.PasswordError:
        return "password"
    except calamine.CalamineError:
        return "damage"
    if sum(sheet.height * sheet.width for sheet in found) > max_cells:
        return "size"
    return [(sheet.name, sheet.to_python()) for sheet in found]


if __name__ == "__main__":
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):  # macOS may not allow it
            resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY_BYTES, MAX_MEMORY_BYTES))
        resource.setrlimit(resource.RLIMIT_CPU, (MAX_CPU_S, MAX_CPU_S))
    pickle.dump(sheets(sys.stdin.buffer.read(), int(sys.argv[1]), int(sys.argv[2])), sys.stdout.buffer)
