"""What is true of an input stands on it, and reaches its spec."""

from typing import Annotated, get_args

import pytest

from engine.study import schema
from engine.study.sections.money import RiskInput
from engine.study.types.fields import NO_ROWS, Part, Price, Row, Rows, Text, WithPrices, asked_for
from engine.study.types.marks import DECISIVE, GRID_PRICE, KEEPS_DESIGN, Usual, record, usually
from engine.study.types.specs import Schema


class Offer(WithPrices):
    price: Annotated[Price | None, KEEPS_DESIGN, usually(1, 2, warns_outside=(0, 3))] = asked_for(None)
    season: Annotated[Text, DECISIVE] = ""


class Whole(Part):
    plain: Offer = Offer()
    from_the_grid: Annotated[Offer, GRID_PRICE] = Offer()
    log: Annotated[Rows[Row], record("What happened")] = NO_ROWS


def test_marks_add_to_those_of_the_type():
    price = Schema(Whole).spec("plain.price")
    assert price.is_money and price.is_asked_for and price.keeps_design and price.nullable
    assert price.usual == Usual(low=1, high=2, least=0, most=3, kind="share")
    assert not price.is_decisive and Schema(Whole).spec("plain.season").is_decisive


def test_a_mark_on_a_section_or_list_holds_for_all_in_it_and_for_nothing_else():
    spec = Schema(Whole).spec
    assert spec("from_the_grid.price").is_grid_price and not spec("plain.price").is_grid_price
    assert spec("log.0.name").is_record and not spec("plain.season").is_record


@pytest.mark.parametrize("key", [key for key, spec in schema().specs.items() if spec.usual])
def test_neither_a_usual_value_nor_the_default_is_warned_of(key):
    spec = schema().spec(key)
    assert spec.low <= spec.usual.least <= spec.usual.low < spec.usual.high <= spec.usual.most <= spec.high
    assert spec.default in (None, "") or spec.usual.least <= spec.default <= spec.usual.most


def test_each_input_of_the_risk_analysis_varies_a_figure_in_the_accounts_or_else_the_output():
    in_the_accounts = {spec.varied_by for spec in schema().specs.values() if spec.varied_by}
    assert in_the_accounts ^ set(get_args(RiskInput)) == {"sunshine", "demand", "demand_growth", "battery_life"}
