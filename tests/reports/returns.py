"""What a client does to a workbook, and its way back."""

from django.core.files.uploadedfile import SimpleUploadedFile

from tests.reports.office import named


def upload(person, url, data, **rest):
    return person.client.post(url, {"file": SimpleUploadedFile("file", data), **rest})


def sort(book, prefix, **order):
    columns = [named(book, f"{prefix}_name")]
    columns += [named(book, name) for name in book.defined_names if name.startswith(prefix) and name[-5:] != "_name"]
    rows = list(zip(*(column for column in columns if isinstance(column, list | tuple)), strict=True))  # no totals
    values = sorted(([cell.value for cell in row] for row in rows), **order)
    for row, new in zip(rows, values, strict=True):
        for cell, value in zip(row, new, strict=True):
            cell.value = value
