"""The catalogues are whole, and the tool that says so finds each kind of fault."""

import re

import pytest
from babel.messages.catalog import Catalog

from engine import Study
from engine.data_folder import CATALOGUES, LANGUAGES
from pvproject.languages.catalogues import speaking
from pvproject.number_format import NumberFormat
from pvproject.phrases import Phrase
from pvproject.sheets.declaring.registry import declarations
from pvproject.sheets.declaring.state import filled
from pvproject.workbook.words import Words
from tests.languages.pseudo import marked
from tests.studies import example
from tools.translations import problems, read, updated


@pytest.mark.parametrize("code", LANGUAGES[1:])
def test_no_translation_is_missing_stale_or_misformatted(code):
    faults = list(problems(read(CATALOGUES / f"{code}.po"), marked()))
    assert not faults, "run python -m tools.translations"


@pytest.mark.parametrize("code", LANGUAGES)
def test_what_a_workbook_must_tell_apart_differs(code):
    """Its formulas compare a cell with a choice's label, and an upload finds an empty list by its headings."""
    study = Study.from_dict(example("roof"))
    inputs = [(block, field) for places in declarations().values() for _sheet, block, field in places]
    english = Words.of(study, [], NumberFormat()).lists
    with speaking(code):
        for _block, field in inputs:
            labels = [str(label).casefold() for label in field.options(study).values()]
            assert len(set(labels)) == len(labels), (field.key, labels)
        lists = Words.of(study, [], NumberFormat()).lists
    assert len({title for title, _keys in lists.values()}) == len({title for title, _keys in english.values()})
    assert [key for key in lists if len(lists[key][1]) < len(english[key][1])] == []


_NOUNS = "years|months|weeks|days|hours|minutes|rows|cells|values|points|designs|modules|batteries|connections|systems"
_COUNTED = re.compile(r"({(?!most|limit)[^}]*}|%\(\w+\)s) (running )?(" + _NOUNS + r")\b|{count[^}]*} \w+s\b")
NEVER_ONE = """{name} hours; lives ({years} years); {years} years of simulated; {count} arrays; {count} chances;
    {count} trials; project {count} times; {rows} rows, and the limit; limits are {rows:,} rows; {count} tariffs;
    covers {count} months; The {count} values; not have {count} values; series of {count:,} values;
    table of {count} points; must have {length:g} values; its worst, it falls short on {days} days"""


def test_a_count_before_a_noun_has_its_singular():
    """Use `ngettext`, or a place such as {term:years}. A limit, named `most`, is never one."""
    texts = [each.id for each in marked() if not each.pluralizable and _COUNTED.search(each.id)]
    assert [text for text in texts if not any(words.strip() in text for words in NEVER_ONE.split(";"))] == []


@pytest.mark.parametrize(
    ("code", "spans", "unit"),
    [
        ("en", "1 year, 1.5 days, 2,000 hours", "years"),
        ("fr", "1 an, 1.5 jour, 2,000 heures", "an"),
        ("es", "1 año, 1.5 días, 2,000 horas", "años"),
    ],
)
def test_a_noun_agrees_with_its_figure_as_that_is_shown(code, spans, unit):
    with speaking(code):
        assert str(Phrase("{a:.0f years}, {b:g days}, {c:, hours}", a=1.2, b=1.5, c=2000)) == spans
        assert filled("years", Study.from_dict(example("roof")), 1.5) == unit


def test_a_share_within_a_sentence_has_the_languages_percent_sign():
    with speaking("fr"):
        assert str(Phrase("{share:.0%}", share=0.07)) == "7\N{NO-BREAK SPACE}%"


def catalogue(english, translation=None, file="a.py"):
    made = Catalog("en")
    made.add(english, translation, [(file, None)])
    return made


@pytest.mark.parametrize(
    ("english", "translation", "file", "kinds"),
    [
        ("{share:.0%} of {name}", "{name} : {share:.0%}", "a.py", []),
        ("Loan", "", "a.py", ["missing"]),
        ("{share:.0%} of it", "{share} de cela", "a.py", ["misformatted"]),
        ("Of {name}", "De {nom}", "a.py", ["misformatted"]),
        ("Of {name}", "De {name", "a.py", ["misformatted"]),
        ("%(share)s%% of it", "%(share)s % de cela", "templates/a.html", ["misformatted"]),
        ("<b>Now</b>", "<b>Maintenant", "templates/a.html", ["misformatted"]),
        ("Save", 'Enregistrer "', "templates/a.html", ["misformatted"]),
        (("One year", "{count} years"), ("{count} an", "{count} ans"), "a.py", []),
        (("One year", "{count} years"), ("Un an", "Des ans"), "a.py", ["misformatted"]),
        (("One year", "{count} years"), ("Un an", ""), "a.py", ["missing"]),
    ],
)
def test_each_fault_is_found(english, translation, file, kinds):
    assert [kind for kind, _text in problems(catalogue(english, translation), catalogue(english, file=file))] == kinds


def test_a_reworded_text_keeps_its_translation_but_is_stale_until_checked():
    old, wanted = catalogue("The loan's rate", "Le taux du prêt"), catalogue("The loan's rates")
    assert [kind for kind, _text in problems(old, wanted)] == ["stale", "missing"]
    assert updated(old, wanted)["The loan's rates"].string == "Le taux du prêt"
    assert [kind for kind, _text in problems(updated(old, wanted), wanted)] == ["stale"]
