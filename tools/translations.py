"""Brings the catalogues in pvproject/languages up to date with the code, and lists what is wrong with them.

python -m tools.translations            every language
python -m tools.translations fr         one language; a new code starts a new catalogue
python -m tools.translations --check    changes nothing
"""

import argparse
import re
import sys
from collections import Counter
from collections.abc import Iterator
from difflib import get_close_matches
from pathlib import Path
from string import Formatter

from babel.messages.catalog import Catalog, Message
from babel.messages.pofile import read_po, write_po

from engine.data_folder import CATALOGUES
from pvproject.languages import STORED
from tools.translatable import translatable

MOST_LISTED = 30  # of the missing texts, which the file itself shows
_PERCENT = re.compile(r"%\(\w+\)s|%%|%")
_MARKUP = re.compile(r'<[^<>]*>|&\w+;|[<>"\n]')
_LONGEST_NAME = 200  # of a row


def read(path: Path) -> Catalog:
    if not path.exists():
        return Catalog(locale=path.stem)
    with path.open("rb") as file:
        return read_po(file, locale=path.stem, abort_invalid=True)


def forms(text: object) -> list[str]:
    return [each or "" for each in text] if isinstance(text, (list, tuple)) else [str(text or "")]


def updated(old: Catalog, wanted: Catalog) -> Catalog:
    """A text that was reworded keeps its translation, marked as fuzzy until someone has checked it."""
    new = Catalog(old.locale)
    new.mime_headers = old.mime_headers
    gone = {each.id: each for each in _unused(old, wanted) if isinstance(each.id, str) and each.string}
    for source in filter(lambda each: each.id, wanted):
        kept = old.get(source.id, source.context)
        message = new.add(source.id, None, source.locations, (), source.auto_comments, context=source.context)
        message.flags.clear()  # Babel takes any percent sign for a place
        if kept is None and isinstance(source.id, str):
            kept = next((gone[near] for near in get_close_matches(source.id, gone, 1, 0.8)), None)
        if kept and kept.pluralizable == source.pluralizable:
            message.string, message.user_comments = kept.string, kept.user_comments
            if kept.fuzzy or forms(kept.id) != forms(source.id):
                message.flags.add("fuzzy")
    return new


def write(catalogue: Catalog, path: Path) -> None:
    header = {"Language": path.stem, "Plural-Forms": catalogue.plural_forms}
    header |= {"MIME-Version": "1.0", "Content-Type": "text/plain; charset=utf-8", "Content-Transfer-Encoding": "8bit"}
    with path.open("wb") as file:  # Babel's own header would change with every run, since it holds the time
        lines = ['msgid ""', 'msgstr ""', *(f'"{name}: {value}\\n"' for name, value in header.items()), "", ""]
        file.write("\n".join(lines).encode())
        write_po(file, catalogue, width=0, omit_header=True, include_lineno=False)


def _unused(catalogue: Catalog, wanted: Catalog) -> list[Message]:
    return [each for each in catalogue if each.id and wanted.get(each.id, each.context) is None]


def problems(catalogue: Catalog, wanted: Catalog) -> Iterator[tuple[str, str]]:
    """Each is `missing`, `stale` or `misformatted`, with the text that it concerns."""
    yield from (("stale", f"{each.id!r} is no longer used") for each in _unused(catalogue, wanted))
    names: dict[str, object] = {}
    for source in filter(lambda each: each.id, wanted):
        message = catalogue.get(source.id, source.context)
        if message is None or not all(forms(message.string)):
            yield "missing", repr(source.id)
        elif message.fuzzy or forms(message.id) != forms(source.id):
            yield "stale", f"{source.id!r} was reworded: check the translation, and remove its `fuzzy`"
        elif fault := _fault(source, forms(message.string), catalogue.num_plurals):
            yield "misformatted", f"{source.id!r} {fault}"
        elif source.context == STORED and names.setdefault(str(message.string), source.id) != source.id:
            yield "misformatted", f"{source.id!r} must differ from {names[str(message.string)]!r}: both can name a row"


def _fault(source: Message, translations: list[str], plurals: int) -> str:
    english = forms(source.id)
    if len(translations) != (plurals if source.pluralizable else 1):
        return f"has {len(translations)} forms"
    is_template = any(file.startswith("templates/") for file, _line in source.locations)
    for index, text in enumerate(translations):
        model = english[min(index, len(english) - 1)]
        try:
            places = _places(text, is_template)
        except ValueError:
            return "has a brace without its pair"
        if places not in (_places(model, is_template), _places(english[-1], is_template)):
            return f"has the places {sorted(places)}, for {sorted(_places(model, is_template))}"
        if Counter(_MARKUP.findall(text)) != Counter(_MARKUP.findall(model)):
            return 'has other markup, line breaks or straight quotes (") than the English'
        if source.context == STORED and len(model) < _LONGEST_NAME / 2 and len(text) > _LONGEST_NAME:
            return f"is longer than {_LONGEST_NAME} characters"
    return ""


def _places(text: str, is_template: bool) -> set[str]:
    """With their formats. In a template a percent sign is written twice, so one alone counts as a place."""
    found = {f"{{{name}:{spec}}}" for _words, name, spec, _how in Formatter().parse(text) if name is not None}
    return found | (set(_PERCENT.findall(text)) - {"%%"} if is_template else set())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("languages", nargs="*", default=sorted(path.stem for path in CATALOGUES.glob("*.po")))
    parser.add_argument("--check", action="store_true")
    options, wanted, is_whole = parser.parse_args(), translatable(), True
    for language in options.languages:
        catalogue = read(path := CATALOGUES / f"{language}.po")
        if not options.check:
            write(catalogue := updated(catalogue, wanted), path)
        counts: Counter[str] = Counter()
        for kind, text in problems(catalogue, wanted):
            counts[kind] += 1
            if kind != "missing" or counts[kind] <= MOST_LISTED:
                print(f"{language}: {kind}: {text}")
        print(f"{language}: {len(wanted)} texts", *(f"{count} {kind}" for kind, count in counts.items()), sep=", ")
        is_whole = is_whole and not counts
    sys.exit(not is_whole)


if __name__ == "__main__":
    main()
