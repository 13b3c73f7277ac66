"""A workbook in one language calculates, and comes back under any other."""

import pytest

from engine import Study, evaluate
from engine.data_folder import LANGUAGES
from pvproject.languages.catalogues import speaking
from pvproject.number_format import NumberFormat
from pvproject.sheets.declaring.registry import declared
from pvproject.workbook.export import Export
from pvproject.workbook.grid import Book
from pvproject.workbook.upload.reading import read_workbook
from tests.languages.pseudo import in_place_of_french, pseudo
from tests.reports.office import contents, named, needs_office, opened, place_of, saved_again, stripped, typed_in
from tests.studies import DATA, example

COMMA = NumberFormat(",")


def in_language(code, name="supermarket", **sections):
    return Study.from_dict(example(name, report={"language": code}, **sections))


@pytest.fixture(scope="module")
def export():
    with in_place_of_french():
        return Export(in_language("fr", "neuquen"))


@pytest.mark.parametrize("code", LANGUAGES)
def test_it_comes_back_unchanged_in_every_language(code):
    study = in_language(code, tariff={"ratchet_season": "June to August"})
    data = Export(study).data
    with speaking(LANGUAGES[LANGUAGES.index(code) - 1]):
        found = read_workbook(data, COMMA)
    assert (found.changed, found.warnings) == (study, ())


def test_changes_are_read_after_every_label_has_been_reworded(export):
    book = opened(export.data)
    named(book, "battery_chemistry").value = pseudo("Ideal")
    named(book, "costs_periodic_price_of")[0].value = named(book, "costs_initial_name")[0].value
    study = export.cells.study
    expected = {"battery.chemistry": "ideal", "costs.periodic.0.price_of": study.costs.initial[0].name}
    with in_place_of_french(ending="ş"), speaking("fr"):
        assert read_workbook(stripped(book), COMMA).changed == study.with_inputs(expected)


@needs_office
def test_libreoffice_works_it_out_and_follows_a_choice(export, tmp_path):
    key = "finance.depreciation"
    changed = export.cells.study.with_inputs({key: "none", "finance.tax_rate": 0.3})
    label = pseudo(str(declared(key, changed)[2].options(changed)["none"]))
    cells = {
        place_of(export.cells.placed[each].target): value for each, value in ((key, label), ("finance.tax_rate", 0.3))
    }
    as_exported, data = saved_again([typed_in(export.data, {}), typed_in(export.data, cells)], tmp_path)
    npv = place_of(export.cells.placed["finance.npv"].target)
    assert not named(opened(as_exported, values=True), "notice").value
    assert contents(data, values=True)[npv] == pytest.approx(evaluate(changed).to_dict()["finance"]["npv"])
    assert contents(data, values=True)[npv] != pytest.approx(
        evaluate(changed.with_inputs({key: "straight_line"})).finance.npv
    )
    assert read_workbook(data, COMMA).changed == changed


def test_a_workbook_from_before_the_translations_is_read_in_french(pseudo_french):
    data = min(DATA.glob("format-1/*.xlsx")).read_bytes()
    in_english = read_workbook(data, NumberFormat())
    with speaking("fr"):
        assert read_workbook(data, COMMA) == in_english


def test_any_title_makes_a_name_that_a_tab_can_have():
    assert Book().add("L'énergie / l'eau : modèle très détaillé").title == "L’énergie l’eau modèle très…"
