"""The catalogues are whole, and the tool that says so finds each kind of fault."""

import pytest
from babel.messages.catalog import Catalog

from engine import Study
from engine.data_folder import CATALOGUES, LANGUAGES
from pvproject.languages.catalogues import speaking
from pvproject.number_format import NumberFormat
from pvproject.sheets.declaring.registry import declarations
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
