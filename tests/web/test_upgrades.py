"""An owner is told once how a release moved a stored project, and is offered what its stored values hold back."""

import gzip

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from engine import Study
from pvproject.library.examples import starter_document
from pvproject.projects.models import Project, Role, Upgrade
from pvproject.upgrades.corrections import ARITHMETIC, CORRECTIONS, FREE_EXPANSION, NEW_KEYS, NO_DEMAND
from pvproject.upgrades.effects import npv_of, pending
from tests.studies import DATA, example, plain
from tests.tariffs import SITE
from tests.web.conftest import stored

# It sells nothing, and costs 1,000 now and 400 in year 10. Half of that replacement's life is left after 15 years.
COSTS_ONLY = plain(
    {
        "method": "hourly",
        "site": SITE,
        "array": {"power_kwp": 1, "degradation": 0.005},
        "costs": {"initial": [{"unit_cost": 1000}], "periodic": [{"unit_cost": 400, "every_years": 10}]},
        "finance": {"life_years": 15, "discount_rate": 0, "energy_price_per_kwh": 0, "export_price_per_kwh": 0},
    }
)


def from_last_release(person, document, npv):
    project = person.create(document)
    Project.objects.filter(id=project.id).update(npv=npv)
    Upgrade.objects.create(project=project, document=project.document, old_npv=npv)
    return project


def test_the_owner_is_told_the_old_figure_the_new_and_the_cause_until_they_answer(ana, person):
    project = from_last_release(ana, COSTS_ONLY, -1250)
    project.members.create(user=(ben := person("ben")).user, role=Role.EDITOR)
    for path in ("sheet/summary/", "sheet/energy/"):
        page = ana.get(project, path).text.replace("\xa0", " ")
        assert "from −USD 1,250 to −USD 1,400" in page and "changelog lists. <b>−USD 150</b>" in page
        assert 'id="upgrade"' not in ben.get(project, path).text
    before = stored(project, "")
    assert ana.post(project, "corrections/", back="//elsewhere.example/").url == project.get_absolute_url()
    assert 'id="upgrade"' not in ana.get(project, "sheet/summary/").text and stored(project, "") == before


def test_a_correction_is_offered_with_its_worth_and_taken_only_if_ticked(ana):
    project = from_last_release(ana, COSTS_ONLY, -1400)
    offers = {offer["key"]: offer["effect"] for offer in ana.get(project, "corrections/").context["offers"]}
    assert offers == {"costs.salvage": "+USD\xa0200", "finance.inflation": ""}
    ana.post(project, "corrections/", take=["costs.salvage", "method", "no.such.key"])
    assert stored(project, "costs.salvage") and project.npv == pytest.approx(-1200)
    assert project.revisions.count() == 2 and not Upgrade.objects.exists()


def test_a_colleagues_edit_since_the_upgrade_is_not_blamed_on_the_release(ana):
    project = from_last_release(ana, COSTS_ONLY, -1400)
    ana.type(project, "costs.initial.r1.unit_cost", "5000", sheet="costs")
    assert pending(project).effects == {} and stored(project, "costs.initial.r1.unit_cost") == 5000


def test_an_owner_is_told_why_the_verdict_has_gone(ana):
    project = from_last_release(ana, example("house", demand={"source": "series"}, finance={"life_years": 2}), 900)
    Upgrade.objects.update(had_first_corrections=True)
    assert "source of demand is empty" in ana.get(project, "sheet/summary/").text
    assert pending(project).effects == {NO_DEMAND: 0} and Project.objects.get().npv is None


def test_an_owner_is_told_of_an_expansion_that_was_free(ana):
    quoted = {"initial": [{"name": "Turnkey plant", "unit_cost": 300_000}], "periodic": []}
    project = from_last_release(ana, example("mini-grid", costs=quoted, finance={"life_years": 11}), 900)
    assert "until the expansion has a price" in ana.get(project, "sheet/summary/").text
    assert pending(project).effects == {FREE_EXPANSION: 0}


def test_tidying_brings_the_list_up_to_date_and_forgets_what_did_not_move(ana):
    moved = from_last_release(ana, COSTS_ONLY, -1250)
    same = ana.create(example("house"))
    Upgrade.objects.create(project=same, document=same.document, old_npv=same.npv)
    call_command("tidy")
    assert Project.objects.get(id=moved.id).npv == pytest.approx(-1400)
    assert {each.project_id: each.effects for each in Upgrade.objects.all()} == {moved.id: {ARITHMETIC: -150}}


def test_a_plan_that_now_heeds_wear_is_named_as_the_cause(ana):
    document = example("dynamic-tariff", battery={"cycle_life": 1000}, finance={"life_years": 5})
    former = Study.from_dict(document).with_inputs({key: each.former_value for key, each in NEW_KEYS.items()})
    effects = pending(from_last_release(ana, document, npv_of(former))).effects
    assert effects["battery.heeds_wear"] > 0 and ARITHMETIC not in effects


def test_the_causes_add_up_to_the_move(ana):
    upgrade = pending(from_last_release(ana, example("supermarket"), 3e6))
    assert sum(upgrade.effects.values()) == pytest.approx(upgrade.new_npv - 3e6, abs=len(NEW_KEYS))
    assert upgrade.new_npv == Project.objects.get().npv


@pytest.mark.parametrize("name", ["format-1/study.json.gz", "format-1/workbook.xlsx"])
def test_an_earlier_releases_file_is_offered_the_corrections_too(ana, name):
    data = (DATA / name).read_bytes()
    file = SimpleUploadedFile("old", gzip.decompress(data) if name.endswith(".gz") else data)
    address = ana.client.post("/upload/", {"apply": "new", "file": file})["HX-Redirect"]
    assert 'id="upgrade"' in ana.client.get(address, follow=True).text


def test_todays_file_is_not(ana):
    exported = ana.get(ana.create(COSTS_ONLY), "study.json").getvalue()
    ana.client.post("/upload/", {"apply": "new", "file": SimpleUploadedFile("new", exported)})
    assert Project.objects.count() == 2 and not Upgrade.objects.exists()


@pytest.mark.parametrize("job", ["house", "business", "stand-alone", "hybrid", "mini-grid", "water", "irrigation"])
def test_a_new_project_holds_nothing_back(job):
    study = Study.from_dict(starter_document(job) | {"site": SITE})
    assert not [key for key, correction in CORRECTIONS.items() if correction.inputs and correction.applies(study)]
