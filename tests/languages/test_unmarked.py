"""In the pseudo-language, a word of plain ASCII letters is one that was not marked for translation.

And a colon or percent sign with no space before it was glued on in the code.
"""

import html
import io
import re

import docx
import pytest
from babel import Locale

from pvproject.languages.catalogues import language_names
from pvproject.projects.models import Project
from pvproject.sheets.declaring.registry import sheets
from tests.programmes import LARGE, programme, site
from tests.reports.office import contents
from tests.studies import ROOT, merged

_FRENCH = Locale("fr")
_FROM_BABEL = [*_FRENCH.territories.values(), *language_names().values(), "et ou"]
_FROM_BABEL += [
    name for names in (_FRENCH.months, _FRENCH.days) for width in names["format"].values() for name in width.values()
]
_SYMBOLS = "kW kWh MWh GWh kVA Ah Wh km kg mm ha min tCO PV Project"
KNOWN = set(re.findall(r"[^\W\d_]+", " ".join([*_FROM_BABEL, _SYMBOLS])))
_TIME_ZONE = re.compile(r"\b(?:Africa|America|Arctic|Asia|Atlantic|Europe)/\S+")
_SPOKEN = (
    r'\b(?:title|alt|placeholder|aria-label|data-(?:confirm|failed|saved))="([^"]*)"|type="text"[^>]* value="([^"]*)"'
)


def unmarked(texts):
    words = [(word, text) for text in texts for word in re.findall(r"[^\W\d_]{2,}", _TIME_ZONE.sub("", text))]
    glued = {found[0]: text[:70] for text in texts if (found := re.search(r"(?<!\N{NO-BREAK SPACE}): |\d%", text))}
    return glued | {
        word: text[:70] for word, text in words if word.isascii() and not word.isupper() and word not in KNOWN
    }


def on_page(page):
    page = re.sub(r"(?s)<(script|style|code)\b.*?</\1>", "", page)
    return [
        html.unescape(text)
        for text in [*re.split(r'<(?:"[^"]*"|[^>"])*>', page), *map("".join, re.findall(_SPOKEN, page))]
    ]


def test_no_template_has_words_of_its_own():
    """This reaches the dialogs and notices that the pages below do not show."""
    found = {}
    for path in (ROOT / "templates").rglob("*.html"):
        source = re.sub(
            r"(?s){% blocktranslate.*?endblocktranslate %}|{% block width %}.*?{% end",
            "{%",
            path.read_text("utf-8").replace("endblocktranslate %}", "endblocktranslate %} %}"),
        )
        found |= unmarked(on_page(re.sub(r"(?s){%.*?%}|{{.*?}}|{#.*?#}|\bdata-[\w-]+(?![\w=-])", " ", source)))
    assert not found, str(found)


def in_project(user, project, *paths):
    replies = [user.client.get(f"/p/{project.id}/{path}") for path in paths]
    assert [reply.status_code for reply in replies] == [200] * len(paths)
    assert not re.findall(
        r'\b(?:x|y|width|height|min|max|style)="[^"]*\d,\d[^"]*"', "".join(each.text for each in replies)
    )
    return [text for reply in replies for text in on_page(reply.text)]


def handed_over(user, project):
    word = docx.Document(io.BytesIO(user.get(project, "report.docx").content))
    texts = [node.text or "" for node in word.element.xpath("//w:t")]
    for (tab, _place), cell in contents(user.get(project, "workbook/").content).items():
        if isinstance(cell, str) and tab != "Study":
            texts += re.findall(r'"([^"]*)"', cell) if cell.startswith("=") else [cell]
    return texts


@pytest.mark.parametrize("name", ["supermarket", "irrigation", "neuquen"])
def test_an_example_has_no_unmarked_text(awa, name):
    awa.client.post("/new/", {"example": name})
    project = Project.objects.get()
    texts = in_project(awa, project, *(f"sheet/{slug}/?slowly=1" for slug in sheets()), "report/")
    found = unmarked(texts + handed_over(awa, project))
    assert not found, str(found)


def test_a_programme_has_none(awa):
    document = programme([site("Lira") | {"name": "Ļíŕá", "design": "Ĝŕáñð"}], [LARGE | {"name": "Ĝŕáñð"}])
    project = awa.create(merged(document, name="Ñóɱ", report={"language": "fr"}))
    texts = in_project(awa, project, "programme/", "sheet/programme/", "report/") + handed_over(awa, project)
    assert (found := unmarked(texts)).keys() <= {"Lira"}, str(found)


def test_the_other_pages_have_none(awa):
    awa.client.post("/new/", {"kind": "house", "town": "Dakar"})
    project = Project.objects.get()
    texts = on_page(awa.type(project, "array.power_kwp", "-1").text + awa.type(project, "array.power_kwp", "3").text)
    awa.post(project, "branch/")
    texts += in_project(awa, project, "history/", "share/", "compare/", "library/", "upload/", "sheet/resource/")
    texts += in_project(awa, project, "hours/") + on_page(awa.post(project, "tilt/").text)
    for path in ("/", "/firm/", "/library/", "/nowhere/"):
        texts += on_page(awa.client.get(path).text)
    assert (found := unmarked(texts)).keys() <= {"Dakar"}, str(found)
