"""What must change with an initial cost row that a replacement takes its price from."""

from collections.abc import Container

from engine import Study
from pvproject.projects.document import Document


def follow_quotes(before: Document, after: Document, keys_set: Container[str]) -> dict[str, object]:
    """A replacement keeps to a quote that is renamed, and keeps the price of one that is removed."""
    names = {row["id"]: row["name"] for row in after["costs"]["initial"]}
    if all(names.get(row["id"]) == row["name"] for row in before["costs"]["initial"]):
        return {}
    costs = Study.from_dict(before | {"series": {}}).costs
    kept = {row["id"] for row in after["costs"]["periodic"]}
    values: dict[str, object] = {}
    for row in costs.periodic:
        at, key = costs.quote_for(row), f"costs.periodic.{row.id}"
        if at is None or row.id not in kept:
            continue
        quote = costs.initial[at]
        if quote.id not in names and row.unit_cost is None:
            values |= {f"{key}.{name}": value for name, value in costs.priced(row)._asdict().items()}
            values |= {f"{key}.is_foreign": True} if quote.is_foreign else {}
        elif row.price_of and names.get(quote.id, quote.name) != quote.name:
            values[f"{key}.price_of"] = names[quote.id]
    return {key: value for key, value in values.items() if key not in keys_set}
