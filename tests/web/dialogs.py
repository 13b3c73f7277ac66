"""Files for the import dialogs, and the edits that a reply's buttons offer."""

import html
import json
import re

from django.core.files.uploadedfile import SimpleUploadedFile

from tests.engine.grid_sites import KWH
from tests.engine.readers.samples import MONTHS


def table(header, row):
    return "\n".join([*([header] if header else []), *(row.format(*each) for each in zip(MONTHS, KWH, strict=True))])


TABLE = "Month;GHI (kWh/m2/day)\n" + "".join(f"{month};4,{n}1\n" for n, month in enumerate(MONTHS))


def first_button(response):
    return json.loads(html.unescape(re.search('data-ops="(.*?)"', response.text)[1]))


def upload(person, project, kind, data, **choices):
    return person.post(project, f"import-{kind}/", file=SimpleUploadedFile("file", data), **choices)


def ops_of(text, words):
    return json.loads(html.unescape(re.search(rf'data-ops="([^"]*)"[^>]*>{words}', text)[1]))
