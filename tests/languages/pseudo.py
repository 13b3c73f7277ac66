"""A pseudo-language, which stands in for French: no letter of it is ASCII, and it is longer than any real one."""

import re
import string
from contextlib import contextmanager
from functools import cache
from unittest.mock import patch

from babel.messages.catalog import Catalog
from django.utils.translation import trans_real

from pvproject.languages import catalogues, retelling
from pvproject.workbook.formulas import labels
from tools.translatable import translatable

marked = cache(translatable)
_LETTERS = dict(zip(string.ascii_letters, "áƀçðéƒĝĥíĵķļɱñóþɋŕšţúṽŵẋýžÁƁÇÐÉƑĜĤÍĴĶĻṀÑÓÞɊŔŠŢÚṼŴẊÝŽ", strict=True))
_LONGER = str.maketrans(_LETTERS | {vowel: 2 * _LETTERS[vowel] for vowel in "aeio"})
_KEPT = re.compile(r"({[^{}]*}|%\(\w+\)s|<[^<>]*>|&\w+;)")


def pseudo(text, ending=""):
    return (
        "".join(part if at % 2 else _spaced(part.translate(_LONGER)) for at, part in enumerate(_KEPT.split(text)))
        + ending
    )


def _spaced(words):
    return re.sub("[:;]|%+", "\N{NO-BREAK SPACE}\\g<0>", words)


@cache
def _catalogue(ending):
    made = Catalog("en")  # for its two plural forms
    for each in filter(lambda each: each.id, marked()):
        words = tuple(pseudo(form, ending) for form in each.id) if each.pluralizable else pseudo(each.id, ending)
        made.add(each.id, words, context=each.context)
    return made


def _forget():
    trans_real._translations.clear()
    for cached in (catalogues.catalogue, catalogues.loaded, retelling._retold, retelling._forms, labels._in_words):
        cached.cache_clear()


@contextmanager
def in_place_of_french(ending=""):
    """Another ending makes it a translation in which every text has been reworded."""
    _forget()
    try:
        with patch.object(catalogues, "read_po", lambda file, locale: _catalogue(ending)):
            yield
    finally:
        _forget()
