"""After a paste, and its preview's defaults, the study means what the pasted table said."""

import re
import tomllib

import pytest
from pytest import approx

from engine import evaluate
from engine.study import half_hours_in, months_in
from pvproject.projects.document import get, has
from pvproject.projects.storage import store
from tests.studies import ROOT, example, merged
from tests.web.conftest import stored
from tests.web.dialogs import pasted

PASTES = tomllib.loads((ROOT / "tests/data/pastes.toml").read_text("utf-8"))


def found(project, key):
    if "*" in key:
        listed, name = key.split(".*.")
        return [row[name] for row in stored(project, listed)]
    value = get(project.document if has(project.document, key) else evaluate(store.study_of(project)).to_dict(), key)
    return [each for each in value if each is not None] if isinstance(value, list) else value


def timed(months, days, hours, above, price):
    return months_in(months), days, half_hours_in(hours), above, round(price, 9)


@pytest.mark.parametrize("name", PASTES)
def test_a_paste_means_what_it_says(ana, name):
    case = PASTES[name]
    money = {"currency": case["currency"]} if "currency" in case else {}
    project = ana.create(merged(example(case["study"], finance=money), **case.get("with", {})))
    into, first = case["into"], stored(project, case["into"])[case.get("row", 0)]
    key = f"{into}.{first['id']}.{case.get('column', 'name')}" if isinstance(first, dict) else f"{into}.0"
    reply = pasted(ana, project, key, case["text"].replace("|", "\t"), **case.get("answers", {}))
    assert (re.findall(r"data-unsaved[^>]*>(.*?)<", reply.text), project.drafts) == ([], {})
    for key, value in case.get("means", {}).items():
        assert found(project, key) == approx(value), key
    if "rates" in case:
        rows = [[row[name] for name in ("months", "days", "hours", "above", "price")] for row in stored(project, into)]
        assert [timed(*row) for row in rows] == [timed(*row) for row in case["rates"]]
