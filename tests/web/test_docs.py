"""The manual stays true, and the sheets point into it."""

import re
from functools import cache

import markdown
import pytest

from pvproject.sheets.declaring.layout import Output
from pvproject.sheets.declaring.registry import sheets
from tests.studies import ROOT, example, run
from tools.build_reference import reference

DOCS = sorted((ROOT / "docs").glob("*.md"))
BLOCKS = [block for sheet in sheets().values() for block in sheet.blocks]
HELP_LINKS = {tuple(block.manual.split("#")) for block in BLOCKS if block.manual}


def test_the_list_of_keys_is_current():
    assert (ROOT / "docs/inputs.md").read_text("utf-8") == reference(), "run python -m tools.build_reference"


@pytest.mark.parametrize("page", sorted({page for page, _heading in HELP_LINKS}))
def test_a_sheets_help_link_opens_its_heading(visitor, page):
    text = visitor.client.get(f"/help/{page}/").text
    assert not [heading for target, heading in HELP_LINKS if target == page and f'id="{heading}"' not in text]


def test_every_figure_says_how_it_is_worked_out():
    outputs = [(block, each) for block in BLOCKS for each in getattr(block, "fields", ()) if isinstance(each, Output)]
    words = ("source", "uncertainty", "weather")
    assert not [each.key for block, each in outputs if not (each.how and block.manual) and not each.key.endswith(words)]


@pytest.mark.parametrize("path", [ROOT / "README.md", *DOCS], ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    links = re.findall(r"\]\(([^)#:]+)[#)]", path.read_text("utf-8"))
    assert not [link for link in links if not (path.parent / link).exists()]


def test_every_page_is_in_the_index():
    index = (ROOT / "docs/index.md").read_text("utf-8")
    assert not [
        path.name for path in DOCS if path.stem != "index" and f"({path.stem.partition('.')[0]}.md)" not in index
    ]


def test_the_sample_study_runs_and_the_listed_results_exist():
    text = (ROOT / "docs/study-file.md").read_text("utf-8")
    exec(re.search(r"```python\n(.*?)```", text, re.DOTALL)[1], {})
    results = run(
        example("neuquen", method="hourly", more_arrays=[{}], bill_of_materials={}, scoping={"enabled": True})
    )
    results = (
        run(example("roof", method="hourly", grid={"random_outages": 9}, measured={"energy_kwh": [9] * 12})) | results
    )
    results = run(example("mini-grid")) | run(example("factory")) | results
    results["finance"] = run(example("roof", finance={"more_loans": [{"share": 0.1, "rate": 0}]}))["finance"]
    results["energy"] = run(example("house", array={"is_owned": True}))["energy"]
    rows = re.findall(
        r"^\| `([\w.]+)` \| (.*) \|$", text.partition("## Results")[2].partition("\n## ")[0], re.MULTILINE
    )
    for section, keys in rows:
        found = results
        for part in section.split("."):
            found = found[part]
        assert isinstance(found, list) or set(re.findall(r"`(\w+)`", keys)) <= found.keys(), section
    assert len(rows) > 10


@cache
def rendered(path):
    return markdown.markdown(path.read_text("utf-8"), extensions=["toc"])


@pytest.mark.parametrize("path", [ROOT / "README.md", *DOCS], ids=lambda path: path.name)
def test_links_to_a_heading_find_it(path):
    for page, heading in re.findall(r"\]\(([^)#:]*)#([^)]+)\)", path.read_text("utf-8")):
        target = path.parent / page if page else path
        assert f'id="{heading}"' in rendered(target), (page, heading)
