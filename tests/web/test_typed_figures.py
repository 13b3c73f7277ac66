"""What a user has typed is theirs, whatever it is: no sample ever takes its place."""

import gzip
import json
import random

import pytest

from engine import Study
from engine.study import schema
from pvproject.library.samples import samples_in
from pvproject.number_format import NumberFormat
from pvproject.projects import last_search
from pvproject.projects.document import editable, get, has
from pvproject.projects.models import Project
from pvproject.projects.storage import store
from pvproject.sheets.declaring.cells import input_text
from pvproject.sheets.declaring.operations import Operation
from pvproject.sheets.declaring.registry import declared
from pvproject.sheets.edits.applying import Edit
from pvproject.sheets.edits.last_changes import LastChanges
from pvproject.starting.jobs import JOBS
from pvproject.workbook.upload.merging import Merge
from pvproject.workbook.upload.reading import read_workbook
from tests.reports.office import named, opened, stripped
from tests.studies import DATA
from tests.web.conftest import stored, undo_of
from tests.web.second_thoughts import CELLS, RATE, TOWNS, differences, edit_of, moved, put, started, typed

LOAD, VOLTAGE, BATTERY = "demand.daily_kwh", "battery.voltage_v", "costs.initial.r4.unit_cost"
PRICE = "finance.energy_price_per_kwh"
QUICK = {"method": "monthly", "finance.life_years": 3}


@pytest.fixture
def hybrid(ana):
    return ana.create(started("hybrid").with_inputs(QUICK).to_dict())


def branch(ana, project):
    ana.post(project, "branch/", name="Other")
    return Project.objects.get(name="Other")


def followed(ana, alternative):
    ana.get(alternative, "study.json")
    alternative.refresh_from_db()
    return store.study_of(alternative)


@pytest.mark.parametrize(
    "job, key, own, originals",
    [("hybrid", LOAD, "60", "5000"), ("hybrid", LOAD, "5000", "60"), ("house", PRICE, "0.5", "0.04")],
)
def test_an_alternatives_samples_are_for_its_own_load_and_price(ana, job, key, own, originals):
    original = ana.create(started(job).with_inputs(QUICK).to_dict())
    ana.type(other := branch(ana, original), key, own)
    before = followed(ana, other)
    ana.type(original, key, originals)
    assert differences(followed(ana, other), before) == {}


def test_an_alternatives_samples_are_of_its_originals_new_job(ana):
    study = started("house").with_inputs(QUICK)
    ana.type(other := branch(ana, original := ana.create(study.to_dict())), "bills.annual_kwh", "40000")
    ana.type(original, "application", "off_grid")
    wanted = typed(typed(study, {"application": "off_grid"}), {"bills.annual_kwh": 40000})
    prices = [{row.name: row.unit_cost for row in each.costs.initial} for each in (followed(ana, other), wanted)]
    assert prices[0] == prices[1]


@pytest.mark.parametrize("key, text", [(VOLTAGE, "48"), (BATTERY, "300"), ("battery.capacity_ah", "900")])
def test_an_alternative_keeps_what_was_typed_in_it(ana, hybrid, key, text):
    ana.type(other := branch(ana, hybrid), key, text)
    ana.type(hybrid, LOAD, "5000")
    study = followed(ana, other)
    assert get(editable(study), key) == float(text)
    assert study.battery.voltage_v == (768 if key == BATTERY else 48)  # ampere-hours are for one voltage


@pytest.mark.parametrize("op", ["type", "paste"])
@pytest.mark.parametrize("key, figure", [(VOLTAGE, 48), (BATTERY, 300)])
def test_a_figure_that_equals_our_sample_is_the_users_until_that_is_undone(key, figure, op):
    study = started("hybrid")
    edit = edit_of(study, [{"op": op, "key": key, "text": str(figure)}])
    assert get(editable(study), key) == get(editable(typed(edit.study, {LOAD: 400})), key) == figure
    assert edit_of(edit.study, edit.undo()).study == study


def test_a_pasted_class_of_customers_is_the_users_though_we_had_guessed_as_many():
    text = "Class\tHow many\tEach uses (kWh/month)\nHomes\t140\t7.3\nShops\t12\t73"
    paste = {"op": "paste", "key": "customers.households.name", "text": text, "value": {"is_previewed": "1"}}
    village = started("mini-grid", households=180)
    assert village.customers[1].count == 12
    study = typed(edit_of(village, [paste]).study, {"customers.households.tariff_per_kwh": 0.6})
    assert [row.count for row in study.customers] == [140, 12]


def test_another_application_leaves_what_was_typed_though_it_is_as_the_starter_had_it(ana):
    project = ana.create(started("house").with_inputs({"method": "monthly"}).to_dict())
    own = {"finance.life_years": 25, "costs.initial.r2.quantity": 1}
    for key, figure in own.items():
        assert stored(project, key) == figure
        ana.type(project, key, str(figure))
    ana.send(project, *undo_of(ana.type(project, "application", "off_grid")))
    ana.type(project, "application", "off_grid")
    assert {key: stored(project, key) for key in own} == own
    assert stored(project, "finance.discount_rate") == 0.1  # which nobody typed


@pytest.mark.parametrize(
    "key, value",
    [
        ("costs.annual.mine", {"name": "Inverter", "unit_cost": 55.0}),
        ("costs.initial.mine", {"name": "Inverter", "unit_cost": 55.0}),
        ("costs.initial.r2.quantity", 2.0),
    ],
)
def test_another_application_keeps_a_row_that_the_user_wrote_in(key, value):
    house = put(started("house"), {key: value})
    assert get(editable(typed(house, {"application": "off_grid"})), key) == get(editable(house), key)


@pytest.mark.parametrize("cause, text", [(LOAD, "5000"), ("application", "on_grid")])
def test_an_unread_entry_outlasts_an_edit_that_moves_its_sample(ana, hybrid, cause, text):
    other = branch(ana, hybrid)
    for project, key in [(hybrid, VOLTAGE), (hybrid, BATTERY), (other, VOLTAGE)]:
        ana.type(project, key, "ask Ben")
    ana.send(hybrid, *undo_of(ana.type(hybrid, cause, text)))
    ana.type(hybrid, cause, text)
    followed(ana, other)
    assert (hybrid.drafts.keys(), other.drafts.keys()) == ({VOLTAGE, BATTERY}, {VOLTAGE})


def test_an_unread_entry_outlasts_the_samples_that_a_search_brings(ana, hybrid):
    ana.type(hybrid, VOLTAGE, "ask Ben")
    values = {VOLTAGE: 384, f"{VOLTAGE}_origin": {"amount": 384, "job": "hybrid"}, last_search.KEY: {}}
    ana.send(hybrid, *({"op": "put", "key": key, "value": value} for key, value in values.items()))
    assert VOLTAGE in hybrid.drafts


@pytest.mark.parametrize("cells, power_kw", [({}, None), ({"inverter.power_kw": 7.5}, 7.5)])
def test_real_loads_size_only_an_inverter_that_is_ours(cells, power_kw):
    study = typed(started("hybrid").with_inputs({f"{last_search.KEY}.site": "searched"}), cells)
    loads = {"loads.lamps": {"name": "Lamps", "power_w": 500}, "demand.source": "appliances"}
    assert put(study, loads).inverter.power_kw == power_kw


def test_stored_sizes_with_no_origin_are_the_users():
    document = started("hybrid").to_dict()
    for section, name in [("base_case", "power_kw"), ("optimiser", "min_genset_kw"), ("inverter", "power_kw")]:
        document[section][name] = 20
        del document[section][f"{name}_origin"]
    document["optimiser"]["samples"] = {"job": "hybrid"}
    study = typed(Study.from_dict(document), {LOAD: 400})
    assert study.base_case.power_kw == study.optimiser.min_genset_kw == study.inverter.power_kw == 20


@pytest.mark.parametrize("release, follows", [("format-1", False), ("format-1-extended", True)])
def test_a_releases_samples_follow_only_if_it_recorded_what_was_typed(release, follows):
    document = json.loads(gzip.decompress((DATA / release / "study.json.gz").read_bytes()))
    document["costs"]["initial"] = [
        {"name": "PV modules", "unit_cost": 250 * document["finance"].get("exchange_rate", 1), "per": "array_kwp"}
    ]
    study = Study.without_series(editable(Study.from_dict(document | {"series": {}})))
    assert study.costs.initial[0].unit_cost_origin.kind == "sample"
    grown = put(study, {"demand.source": "shape", LOAD: 5000})
    assert (grown.costs.initial[0].unit_cost != study.costs.initial[0].unit_cost) == follows


def test_a_price_typed_in_a_workbook_stays_when_the_rest_catch_up_with_its_load(ana, hybrid):
    book = opened(ana.get(hybrid, "workbook/").content)
    named(book, "demand_daily_kwh").value, named(book, "costs_initial_unit_cost")[2].value = 400, 333
    ana.type(hybrid, VOLTAGE, "48")
    study = typed(Merge(hybrid, read_workbook(stripped(book), NumberFormat()), NumberFormat()).study(), {LOAD: 400})
    assert (study.costs.initial[2].unit_cost, study.battery.voltage_v) == (333, 48)
    assert study.costs.initial[3].unit_cost == 250  # 300 × 8^-0.08, to two figures


class Game:
    """A project that is edited at random, and what has been typed in it, with amounts in dollars."""

    def __init__(self, job, seed):
        self.job, self.dice = job, random.Random(f"{job} {seed}")
        self.study, self.touched, self.own = started(job), {}, {}

    def send(self, **operation):
        document, last_changes = editable(self.study), LastChanges(self.touched)
        edit = Edit(self.study, document, {}, NumberFormat(), Study.without_series, last_changes)
        edit.apply([Operation.model_validate_json(json.dumps(operation))])
        self.study, self.touched = edit.study, last_changes.with_typed(edit.causes)
        return not edit.drafts

    def figure(self, key):
        rate = self.study.finance.exchange_rate if schema().spec(key).is_money else 1
        return get(editable(self.study), key) / rate

    def type(self, key, factor):
        if not has(document := editable(self.study), key) or type(value := get(document, key)) not in (int, float):
            return
        text = input_text(declared(key, self.study)[2], type(value)(value * factor), self.study, NumberFormat())
        if self.send(op="type", key=key, text=text):
            self.own[key] = self.figure(key)

    def type_over_a_sample(self):
        keys = [key for _pattern, key, *_rest in samples_in(self.study)]
        self.type(self.dice.choice([*keys, "finance.life_years"]), self.dice.choice([1, 1, 1.1]))

    def type_an_answer(self):
        _usual, keys, _factor = self.dice.choice(list(CELLS[self.job].values()))
        self.type(keys.split()[0], self.dice.choice([0.2, 8]))

    def move(self):
        self.study = moved(self.study, self.dice.choice(TOWNS))

    def change_application(self):
        self.send(op="type", key="application", text=self.dice.choice(["on_grid", "off_grid"]))

    def convert(self):
        name, rate = ("NGN", RATE) if self.study.finance.currency == "USD" else ("USD", 1 / RATE)
        self.send(op="convert", key="finance.currency", to={"currency": name, "rate": rate})

    def export_and_import(self):
        self.study = Study.from_dict(json.loads(json.dumps(self.study.to_dict())))


@pytest.mark.parametrize("job", JOBS)
@pytest.mark.parametrize("seed", range(2))
def test_over_random_edits_no_typed_cell_ever_changes(job, seed):
    game = Game(job, seed)
    others = [game.move, game.change_application, game.convert, game.export_and_import]
    for _step in range(4):
        game.type_over_a_sample()
    for step in game.dice.choices([game.type_over_a_sample, game.type_an_answer] * 2 + others, k=16):
        step()
        assert {key: game.figure(key) for key in game.own} == pytest.approx(game.own), step.__name__
    assert game.own
