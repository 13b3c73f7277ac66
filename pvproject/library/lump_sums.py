"""A quote's lump sums buy one plant. For a plant of another size they become prices for each unit, or give way."""

from typing import Any

from engine import Study, evaluate
from engine.economics import quote_for
from engine.readers import part_named
from engine.study import PRICED_BY, SIZE_KEYS, InitialCost
from pvproject.library.samples import has_sample_price
from pvproject.number_format import significant

_PART_SIZED_BY = {SIZE_KEYS[bases[0]]: part for part, bases in PRICED_BY.items()} | {"battery.capacity_ah": "battery"}


def is_quoted_sum(row: InitialCost) -> bool:
    """Our samples follow the job by rules of their own, and a fee such as a survey's is not for equipment."""
    is_equipment_sum = row.per == "item" and row.group == "equipment" and row.unit_cost * row.quantity != 0
    return is_equipment_sum and not has_sample_price(row)


def unpriced_parts(study: Study) -> list[str]:
    """Those whose size no initial cost follows. A price for each kWp may well include an inverter, pump or genset."""
    parts = ("battery", "tank") if study.owns_array or study.costs.prices("array") else PRICED_BY
    return [part for part in parts if not study.costs.prices(part)]


def is_free_to_resize(study: Study, key: str) -> bool:
    """Whether this input is the size of a part that only lump sums pay for."""
    part = _PART_SIZED_BY.get("array.power_kwp" if key.startswith("more_arrays.") and key.endswith("_kwp") else key)
    is_owned = (part == "array" and study.owns_array) or (part == "genset" and study.owns_genset)
    return part in unpriced_parts(study) and not is_owned and any(map(is_quoted_sum, study.costs.initial))


def with_unit_prices(study: Study) -> Study:
    """The same costs, with each part's line priced by that part's size, and the rest of a whole plant by the kWp.

    Where a part has no line of its own, the sums say nothing about another size, and they are left out.
    """
    if not any(map(is_quoted_sum, study.costs.initial)):
        return study
    sizes = vars(evaluate(study).sizes)
    sized = {part: bases[0] for part, bases in PRICED_BY.items() if sizes[bases[0]] and _is_bought(study, part)}
    whole = "array" if "array" in sized and not study.costs.prices("array") else None
    rows = []
    for row in study.costs.initial:
        named = part_named(row.name)
        part = named if named in sized and not study.costs.prices(named) else whole
        rows.append(_per(row, sized[part], sizes[sized[part]]) if part and is_quoted_sum(row) else row.model_dump())
    priced = study.with_inputs({"costs.initial": rows})
    needed = unpriced_parts(study)
    is_split = all(priced.costs.prices(part) for part in needed if part in sized and part != "inverter")
    return priced if is_split else _without_sums(study)


def with_samples_for_the_rest(study: Study, starter: Study) -> Study:
    """With the starter's rows for whatever would otherwise be free."""
    bases = {per for part in unpriced_parts(study) for per in PRICED_BY[part]}
    if "array_kwp" in bases:  # the whole plant is unpriced
        study = _without_sums(study)
        bases |= {"item"} | (starter.costs.bases - {row.per for row in study.costs.initial})
    costs = study.costs
    taken = {row.name for rows in (costs.initial, costs.periodic) for row in rows}
    added = [row for row in starter.costs.initial if row.per in bases and row.name not in taken]
    renewals = [
        row
        for row in starter.costs.periodic
        if row.name not in taken and (at := quote_for(starter, row)) is not None and starter.costs.initial[at] in added
    ]

    def joined(own: list[Any], ours: list[Any]) -> list[dict[str, Any]]:
        ids = {row.id for row in own}
        new = [row.model_dump() | ({"id": f"{row.id}sample"} if row.id in ids else {}) for row in ours]
        return [row.model_dump() for row in own] + new

    return study.with_inputs(
        {"costs.initial": joined(costs.initial, added), "costs.periodic": joined(costs.periodic, renewals)}
    )


def _is_bought(study: Study, part: str) -> bool:
    """On the grid, the inverter goes with the array."""
    return not {"array": study.owns_array, "genset": study.owns_genset, "inverter": study.has_grid}.get(part)


def _per(row: InitialCost, basis: str, size: float) -> dict[str, Any]:
    price = significant(row.unit_cost * row.quantity / float(size), 12)
    origin = row.unit_cost_origin and row.unit_cost_origin.model_dump() | {"amount": price}
    return row.model_dump() | {"unit_cost": price, "unit_cost_origin": origin, "quantity": 1.0, "per": basis}


def _without_sums(study: Study) -> Study:
    """The replacements that take their prices from them go too."""
    costs = study.costs
    gone = [at for at, row in enumerate(costs.initial) if is_quoted_sum(row)]
    periodic = [row for row in costs.periodic if row.unit_cost is not None or quote_for(study, row) not in gone]
    initial = [row.model_dump() for row in costs.initial if not is_quoted_sum(row)]
    return study.with_inputs({"costs.initial": initial, "costs.periodic": [row.model_dump() for row in periodic]})
