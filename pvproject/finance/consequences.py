"""What must change on the Cost Analysis with a fuel, or with a quote that a replacement takes its price from."""

from collections.abc import Container
from typing import Any

from engine import Study, evaluate
from engine.economics import FUELS, price_of, quote_for
from engine.study import ABSENT, FUELS_SOLD
from pvproject.number_format import significant
from pvproject.projects.document import Document

SAME_GAS = {"lpg", "lpg_kg"}


def follow_fuel(before: Document, after: Document, keys_set: Container[str]) -> dict[str, object]:
    """A use and a price per litre of diesel say nothing of a kilogram of butane. What the same edit sets stays."""
    values: dict[str, object] = {}
    for section in ("base_case", "genset"):
        if before[section]["fuel"] != after[section]["fuel"]:
            found = _for_new_fuel(before[section]["fuel"], after[section])
            values |= {f"{section}.{name}": value for name, value in found.items()}
    if "base_case.fuel_price" in values and after["genset"]["fuel_price"] is None:  # it has nothing left to follow
        values["genset.fuel_price"] = ABSENT
    return {key: value for key, value in values.items() if key not in keys_set}


def _for_new_fuel(old: str, burner: Document) -> dict[str, object]:
    new, price = burner["fuel"], burner["fuel_price"]
    new_units_in_old = _mj_per_unit(old) / _mj_per_unit(new)
    same_heat = min(significant(burner["fuel_per_kwh"] * new_units_in_old, 4), 20)
    if {old, new} == SAME_GAS:
        return {"fuel_per_kwh": same_heat, "fuel_price": price and significant(price / new_units_in_old, 4)}
    return {
        # A thermoelectric generator is no engine, so it keeps its own efficiency.
        "fuel_per_kwh": same_heat if burner.get("kind") == "thermoelectric" else FUELS_SOLD[new].typical_per_kwh,
        "fuel_price": ABSENT,
    }


def _mj_per_unit(fuel: str) -> float:
    return FUELS[fuel].kg_per_unit * FUELS[fuel].mj_per_kg


def follow_quotes(before: Document, after: Document, keys_set: Container[str]) -> dict[str, object]:
    """A replacement keeps to a quote that is renamed, and keeps the price of one whose name is removed."""
    names = {row["id"]: row["name"] for row in after["costs"]["initial"]}
    if all(names.get(row["id"]) == row["name"] for row in before["costs"]["initial"]):
        return {}
    study = Study.without_series(before)
    costs = study.costs
    kept = {row["id"] for row in after["costs"]["periodic"]}
    values: dict[str, object] = {}
    for row in costs.periodic:
        at, key = quote_for(study, row), f"costs.periodic.{row.id}"
        if at is None or row.id not in kept or (f"{key}.price_of" in keys_set and costs.initial[at].id not in names):
            continue
        quote = costs.initial[at]
        is_quoted_again = quote.name == row.price_of and quote.name in names.values()
        if quote.id not in names and row.unit_cost is None and not is_quoted_again:
            values |= {f"{key}.{name}": value for name, value in _own_price(study, row).items()}
            values |= {f"{key}.is_foreign": True} if quote.is_foreign else {}
            if row.price_share == 1:  # a sample is still known as one
                values[f"{key}.unit_cost_origin"] = before["costs"]["initial"][at]["unit_cost_origin"]
        elif row.price_of and names.get(quote.id, quote.name) != quote.name:
            values[f"{key}.price_of"] = names[quote.id]
    return {key: value for key, value in values.items() if key not in keys_set}


def _own_price(study: Study, row: Any) -> dict[str, Any]:
    """Only a row that is priced by the genset's kW follows the genset's life. Any other would follow the battery's."""
    priced = price_of(study, row)
    is_genset_by_item = row.every_years is None and (row.per, priced.per) == ("genset_kw", "item")
    if is_genset_by_item and (genset_kw := evaluate(study).sizes.genset_kw or study.genset.power_kw):
        return {"unit_cost": significant(priced.unit_cost / genset_kw, 12), "quantity": priced.quantity}
    return priced._asdict()
