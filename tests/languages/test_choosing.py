"""Whose language each page is in, and what is typed and stored in it."""

import io
import json
import re
from datetime import date

import docx
import pytest
from django.core import mail
from django.core.management import call_command
from django.test import Client

from engine import Study, StudyError, evaluate
from engine.study import months_in
from engine.world import climate_at
from pvproject.languages.catalogues import in_country, locale, speaking
from pvproject.languages.retelling import retold
from pvproject.number_format import NumberFormat, with_percent_sign
from pvproject.phrases import labelled, listed, long_date, with_semicolons
from pvproject.projects.models import Link, Project, Role
from pvproject.report.analysis.rounding import Rounding
from tests.languages.pseudo import pseudo
from tests.reports.office import contents, opened
from tests.studies import example
from tests.web.conftest import stored


def test_it_follows_the_browser_until_a_visitor_chooses(visitor):
    def opened_in(browser):
        return visitor.client.get("/accounts/login/", headers={"Accept-Language": browser}).text

    assert '<html lang="pt">' in opened_in("pt-MZ") and '<html lang="en">' in opened_in("de")
    visitor.client.post("/language/", {"language": "es", "next": "/"})
    assert '<html lang="es">' in opened_in("pt-MZ") and "Contraseña" in opened_in("pt-MZ")


def test_mail_is_in_the_users_language(ana):
    ana.user.emailaddress_set.create(email="ana@example.org", verified=True)
    Client().post("/accounts/password/reset/", {"email": "ana@example.org"}, headers={"Accept-Language": "fr"})
    assert "mot de passe" in mail.outbox[0].subject and "mot de passe" in mail.outbox[0].body


def test_a_consultant_in_english_hands_over_french(ana, project, pseudo_french):
    ana.type(project, "report.language", "fr", sheet="summary")
    page, heading = ana.get(project, "sheet/summary/").text, pseudo("Feasibility study")
    assert heading in page and "Export to Excel" in page
    assert pseudo("Battery bank") in ana.get(project, "report/").text
    assert 'value="Battery bank"' in ana.get(project, "sheet/costs/").text
    link = Link.objects.create(project=project, role=Role.LINK)
    page = Client().get(f"/s/{link.token}/", follow=True).text
    assert heading in page and pseudo("Export to Excel") in page and '<html lang="fr">' in page


def test_the_command_line_hands_over_the_studys_language_and_prints_english(tmp_path, pseudo_french):
    document = example("neuquen", report={"language": "fr"})
    (tmp_path / "study.json").write_text(json.dumps(document))
    files = {"xlsx": tmp_path / "a.xlsx", "docx": tmp_path / "a.docx"}
    call_command("evaluate", tmp_path / "study.json", **files, stdout=(printed := io.StringIO()))
    assert opened(files["xlsx"].read_bytes()).sheetnames[0] == pseudo("Summary")
    assert pseudo("Contents") in [each.text for each in docx.Document(files["docx"]).paragraphs]
    assert printed.getvalue().isascii() and "\\u0" not in json.dumps(json.loads(printed.getvalue())["warnings"])


def test_the_python_interface_stays_in_english(pseudo_french):
    study = Study.from_dict(example("neuquen"))
    english = evaluate(study).to_dict()
    with speaking("fr"):
        assert evaluate(study).to_dict() == english
        with pytest.raises(StudyError, match="report.language: must be one of en, "):
            study.with_inputs({"report.language": "xx"})


def test_our_words_are_stored_in_english_whoever_makes_the_project(awa):
    awa.client.post("/new/", {"example": "supermarket"})
    project, (first, *_rows) = Project.objects.get(), example("supermarket")["tariff"]["energy_rates"]
    assert (project.document["report"]["language"], project.revisions.get().event) == ("fr", "Created the project")
    row = f"tariff.energy_rates.{stored(project, 'tariff.energy_rates')[-1]['id']}"
    awa.type(project, f"{row}.name", pseudo(first["name"]))  # as the first row is shown, so the two belong together
    awa.type(project, f"{row}.months", "de févr. à avril")
    awa.type(project, "array.power_kwp", f"250 {pseudo('kWp')}")
    found = [stored(project, key) for key in (f"{row}.name", f"{row}.months", "array.power_kwp")]
    assert found == [first["name"], "Feb-Apr", 250]


def test_a_colleague_never_reads_another_languages_complaint(awa):
    project = awa.create(example("neuquen"))
    awa.type(project, "array.power_kwp", "-1")
    awa.client.post("/language/", {"language": "en"})
    assert pseudo("Must be") not in (page := awa.get(project, "sheet/energy/").text) and 'class="error"' in page


def test_stored_sources_are_retold_and_the_users_own_words_are_not(pseudo_french):
    climate = climate_at(14.7, -17.4).to_dict()
    with speaking("fr"):
        assert retold(climate["uncertainty"]) == pseudo(climate["uncertainty"])
        assert (
            retold("Load series of 8,760 values, shop.csv")
            == f"{pseudo('Load series of')} 8\u202f760 {pseudo('values')}, shop.csv"
        )
        assert retold("Near Dakar, Senegal") == f"{pseudo('Near')} Dakar, Sénégal"
        assert [retold(text) for text in ("Near the barn", "Inverter, spare", "{x}")] == [
            "Near the barn",
            "Inverter, spare",
            "{x}",
        ]


@pytest.mark.parametrize(
    "text", ["Dec-Feb, Aug", "déc.-févr., août", "de diciembre a febrero y ago", "dez até fev e agosto", "12-2; 8"]
)
def test_months_are_understood_in_any_language(text):
    assert months_in(text) == [0, 1, 7, 11]


def test_a_month_that_could_be_two_is_refused():
    with pytest.raises(StudyError):
        months_in("jui")


def test_a_choice_is_understood_in_any_language(ana, project, pseudo_french):
    ana.type(project, "battery.chemistry", pseudo("Ideal"))
    assert (stored(project, "battery.chemistry"), project.drafts) == ("ideal", {})


@pytest.mark.parametrize(
    ("language", "country", "expected"),
    [
        ("en", "SEN", ["USD 1,575.50", "7.5%", "3 August 2027", "a, b and c"]),
        ("fr", "SEN", ["1 575,50 USD", "7,5 %", "3 août 2027", "a, b et c"]),
        ("es", "ESP", ["1.575,50 USD", "7,5 %", "3 de agosto de 2027", "a, b y c"]),
        ("es", "PER", ["USD 1,575.50", "7.5%", "3 de agosto de 2027", "a, b y c"]),
        ("pt", "MOZ", ["1 575,50 USD", "7,5%", "3 de agosto de 2027", "a, b e c"]),
    ],
)
def test_figures_follow_the_language_and_the_country(language, country, expected):
    with speaking(in_country(language, country)):
        say = Rounding(NumberFormat.usual_in(locale()), "USD")
        found = [say.money_in_full(1575.5, 2), say.rate(0.075), long_date(date(2027, 8, 3)), listed(list("abc"))]
    assert [" ".join(text.split()) for text in found] == expected


def test_the_account_pages_are_in_brazils_portuguese_as_ours_are(visitor):
    form = {"username": "rui", "password1": "x1"}
    page = visitor.client.post("/accounts/signup/", form, headers={"Accept-Language": "pt-MZ"}).text
    assert "senha é muito curta" in page and "palavra-passe" not in page.lower() and ">sign in<" not in page


def test_the_workbooks_summary_names_an_examples_place_in_its_language(ana, pseudo_french):
    ana.client.post("/new/", {"example": "irrigation"})
    project = Project.objects.get()
    ana.type(project, "report.language", "fr", sheet="summary")
    cells = contents(ana.get(project, "workbook/").content)
    assert stored(project, "site.name") not in [cell for (tab, _place), cell in cells.items() if tab != "Study"]


def test_french_has_its_space_before_signs():
    with speaking("fr"):
        said = with_semicolons([labelled("a", with_percent_sign("79,6")), "b"])
    assert said.split() == ["a", ":", "79,6", "%", ";", "b"] and " ;" not in said


@pytest.mark.parametrize("code", ["fr", "es", "pt"])
def test_a_link_to_a_heading_of_the_walk_through_serves_every_language(visitor, code):
    page = visitor.client.get("/help/walk-through/", headers={"Accept-Language": code}).text
    english = visitor.client.get("/help/walk-through/", headers={"Accept-Language": "en"}).text
    assert re.findall(r'<h2 id="(.*?)"', page) == re.findall(r'<h2 id="(.*?)"', english) != []
