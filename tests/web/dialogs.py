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


def pasted(person, project, key, text, **answers):
    """Through any preview, whose defaults stand. An open question gets its answer here, or else the old value goes."""
    form = {"key": key, "id": "a", "text": text}
    reply = person.send(project, {"op": "paste", **form}, sheet="ghg")
    for _round in range(3 * ("data-ask" in reply.text)):
        preview = person.post(project, "paste/", **form)
        if "data-ops" in preview.text:
            return person.send(project, *first_button(preview), sheet="ghg")
        asked = re.findall(r'name="choice-(\w+)"[^>]*(?:>\s*<option value="">|autofocus)', preview.text)
        form |= {f"choice-{name}": answers.get(name, "goes") for name in asked}
    return reply
