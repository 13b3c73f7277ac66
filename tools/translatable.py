"""Finds every text that is marked for translation: in the code, the templates, the starters and the examples."""

import ast
import io
import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from babel.messages.catalog import Catalog
from babel.messages.extract import DEFAULT_KEYWORDS, extract_python
from django.utils.translation.template import templatize

from pvproject.languages import STEP, STORED

ROOT = Path(__file__).resolve().parent.parent
_PLAIN = {"_", "gettext", "gettext_lazy", "gettext_noop", "ngettext", "ngettext_lazy"}
_WITH_CONTEXT = {"pgettext", "pgettext_lazy", "npgettext"}
_NAMING_A_STEP = {"step", "constant", "column", "blank", "section", "peak_to_date"}
_STEP_LABELS = ROOT / "pvproject/workbook/formulas/labels.py"
_KEYS_WITH_WORDS = {"name", "source", "sell_source", "uncertainty", "notes"}
_NOTE = "Translators:"


class Found(NamedTuple):
    forms: list[str]  # the singular and the plural, or the one text
    context: str | None = None
    note: str = ""


def translatable() -> Catalog:
    """With the files that use each text, but not the lines, which would change with every edit."""
    catalogue = Catalog()
    sources: list[tuple[str, Any]] = [
        ("pvproject/**/*.py", _in_code),
        ("templates/**/*.*", _in_template),
        ("engine/**/*.py", _in_code),
        ("fixtures/starters/*.json", _in_study),
        ("fixtures/examples/*.json", _in_study),
        ("fixtures/tables/grid-factors.json", _in_grid_factors),
    ]
    labelled = set(re.findall(r'^    "([\w.]+)": ', _STEP_LABELS.read_text("utf-8"), re.MULTILINE))
    for pattern, find in sources:
        for path in sorted(ROOT.glob(pattern), key=Path.as_posix):
            for forms, context, note in find(path.read_text("utf-8")):
                if forms[0] and not (context == STEP and forms[0] in labelled):
                    place: Any = (path.relative_to(ROOT).as_posix(), None)
                    text = forms[0] if len(forms) == 1 else tuple(forms)
                    catalogue.add(text, locations=[place], auto_comments=[note] if note else [], context=context)
    return catalogue


def _in_code(source: str) -> Iterator[Found]:
    lines = source.splitlines()
    calls = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call) and node.args]
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        function, method = getattr(call.func, "id", ""), getattr(call.func, "attr", "")
        texts = [each.value for each in call.args if isinstance(each, ast.Constant) and isinstance(each.value, str)]
        above = lines[call.lineno - 2].strip()
        note = above.partition(_NOTE)[2].strip() if above.startswith("#") else ""
        if function in _PLAIN and texts:
            yield Found(texts, None, note)
        elif function in _WITH_CONTEXT and len(texts) > 1:
            yield Found(texts[1:], texts[0], note)
        elif function == "stored" and texts:
            yield Found(texts, STORED, note)
        elif function in ("step_name", "label_of") and texts:
            yield Found(texts, STEP, note)
        elif method in _NAMING_A_STEP and re.search("book|cells", source):
            yield from (Found([name], STEP) for name in _literals(call.args[0]))
            yield from (Found([name], STEP) for place in call.keywords for name in _literals(place.value))


def _literals(node: ast.expr) -> list[str]:
    if isinstance(node, ast.IfExp):
        return _literals(node.body) + _literals(node.orelse)
    return [node.value] if isinstance(node, ast.Constant) and isinstance(node.value, str) else []


def _in_template(source: str) -> Iterator[Found]:
    code = "\n".join(line.strip() for line in templatize(source).splitlines())
    options: Any = {}
    for _line, function, given, notes in extract_python(io.BytesIO(code.encode()), DEFAULT_KEYWORDS, [_NOTE], options):
        texts = [text for text in ([given] if isinstance(given, str) else given or ()) if text]
        context = texts.pop(0) if function in _WITH_CONTEXT else None
        if texts:
            yield Found(texts, context, " ".join(notes or ()).removeprefix(_NOTE).strip())


def _in_grid_factors(source: str) -> Iterator[Found]:
    return (Found([text], STORED) for text in json.loads(source)["sources"].values())


def _in_study(source: str) -> Iterator[Found]:
    found: list[Found] = []

    def gather(part: dict[str, Any]) -> None:
        texts = [text for key, text in part.items() if key in _KEYS_WITH_WORDS and isinstance(text, str)]
        found.extend(Found([text], STORED) for text in texts if not text.islower())  # a choice is no text

    json.loads(source, object_hook=gather)
    yield from found
