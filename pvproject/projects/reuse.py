"""What a template, a tariff and a price list take from a study, and how each goes into another.

Each is itself a study, at no place. A section that is not named here stays out, so a new one is the client's own until
it is named. A new input in a section that is named goes with it, unless `OF_ONE_PROJECT` has it.
"""

import secrets
from collections.abc import Container, Iterable
from copy import deepcopy

from engine import Study
from engine.study import ORIGIN, PRICED_BY, Exchange, schema
from pvproject.library.additions import for_genset_purchase
from pvproject.library.examples import NOWHERE
from pvproject.library.lump_sums import with_unit_prices
from pvproject.projects.client_names import without_client
from pvproject.projects.document import Document, editable, get, has, put

COST_LISTS = ("initial", "annual", "periodic")
EQUIPMENT = (
    "method", "array", "inverter", "battery", "genset", "bill_of_materials", "pump.motor", "pump.kind",
    "pump.efficiency", "pump.min_power", "pump.pipe_material",
)  # fmt: skip
PRICE_LIST = (*(f"costs.{name}" for name in COST_LISTS), "costs.contingency")
TARIFF = ("tariff", "series.prices", "finance.energy_price_per_kwh", "finance.export_price_per_kwh")
TEMPLATE = (
    "application", *EQUIPMENT, "costs", *TARIFF, "base_case.fuel", "base_case.fuel_price", "finance", "contract",
    "risk", "optimiser", "report",
)  # fmt: skip
# Within those sections: the sizes, and whatever else is true of one site or one client.
OF_ONE_PROJECT = (
    "array.name", "array.power_kwp", "array.slope_deg", "array.azimuth_deg", "array.surface", "array.roof_area_m2",
    "array.ground_cover_ratio", "array.row_shading", "array.soiling_loss", "array.monthly_soiling", "array.snow",
    "array.inverter_kw", "array.is_owned", "inverter.power_kw", "battery.capacity_ah", "battery.capacity_kwh",
    "battery.power_kw", "battery.temperature_c", "genset.power_kw", "genset.is_owned", "tariff.contracted_demand",
    "tariff.power_factor", "costs.end_of_life_value", "finance.grants", "contract.payment_per_month",
    "contract.transfer_price", "risk.threshold", "risk.uncertainty.climate", "optimiser.min_genset_kw",
    "optimiser.max_array_kwp", "optimiser.last_search", "report.client", "report.consultant", "report.recommendation",
    "report.reference", "report.revision", "report.chapters.site.text", "report.chapters.sites.text",
    "report.chapters.year_later.text",
    "optimiser.price_map",
)  # fmt: skip
CUSTOMERS_PRICES = ("tariff_per_kwh", f"tariff_per_kwh{ORIGIN}", "connection_fee", f"connection_fee{ORIGIN}")
# What amounts are in. The inflation tells how the currency drifts against another.
_MONEY = [f"finance.{name}" for name in ("currency", "converted_from", "exchange_rate", "conversions", "inflation")]
# A row that is priced for one of these is of no use to a price list that lacks that part.
_PARTS = {
    "battery_kwh": "battery", "batteries": "battery", "genset_kw": "genset", "genset_hours": "genset",
    "pump_kw": "pump", "tank_m3": "tank", "connections": "customers", "customers": "customers",
    "inverter_kw": "inverter", "array_inverter_kw": "array's inverter",
}  # fmt: skip


def with_parts_of(source: Study, target: Study, keys: Iterable[str], but: Iterable[str] = ()) -> Study:
    """The target, with the source's values at these keys. It keeps its own at `but`, and all that is of one project."""
    own, document = _whole(target), _whole(target)
    _copy(_whole(source), document, keys)
    _copy(own, document, [*OF_ONE_PROJECT, *but])
    return Study.from_dict(document)


def _whole(study: Study) -> Document:
    return editable(study) | {"series": dict(vars(study.series))}


def _copy(source: Document, target: Document, keys: Iterable[str]) -> None:
    """A figure takes its origin along. Where the source lacks an optional section, its inputs have their defaults."""
    for key in (each for figure in keys for each in (figure, figure + ORIGIN) if has(target, each)):
        put(target, key, deepcopy(get(source, key)) if has(source, key) else schema().spec(key).default)


def template_of(study: Study) -> Study:
    document = _whole(with_parts_of(with_unit_prices(study), Study.from_dict(NOWHERE), TEMPLATE))
    if study.owns_genset:  # the next client must buy one
        for key, row in for_genset_purchase(study).items():
            put(document, key, row)
    if study.has_customers:
        prices = [row.model_dump(include={"name", *CUSTOMERS_PRICES}) for row in study.customers]
        document["customers"] = [row | {"count": 0} for row in prices]
    return without_client(Study.from_dict(document), study)


def tariff_of(study: Study) -> Study:
    return without_client(with_parts_of(study, Study.from_dict(NOWHERE), [*TARIFF, *_MONEY]), study)


def price_list_of(study: Study) -> Study:
    prices = with_parts_of(with_unit_prices(study), Study.from_dict(NOWHERE), [*PRICE_LIST, *_MONEY])
    return without_client(prices, study)


def priced_for(study: Study, saved: Study, rate: float) -> Study:
    """What was saved, in the study's currency, of which one of its own buys `rate`. Raises StudyError if too large."""
    if saved.finance.currency.upper() == study.finance.currency.upper():
        return saved
    exchange = Exchange(rate, (1 + study.finance.inflation) / (1 + saved.finance.inflation))
    return Study.from_dict(exchange.value("", saved.model_dump(exclude={"series"})) | {"series": saved.series})


def with_tariff(study: Study, tariff: Study) -> Study:
    return with_parts_of(tariff, study, TARIFF)


def rows_not_in(prices: Study, study: Study) -> dict[str, bool]:
    """The study's cost rows that the list has none of by name. By key, each with whether it should usually stay.

    Those stay without which something would be free, and lump sums that were typed for this project.
    """
    found = {}
    for name in COST_LISTS:
        listed = getattr(prices.costs, name)
        names, parts = {_plain(row.name) for row in listed}, _priced_parts({row.per for row in listed}, study)
        for row in getattr(study.costs, name):
            if _plain(row.name) not in names:
                is_typed = bool(row.unit_cost) and row.unit_cost_origin is None and row.per == "item"
                is_unpriced = row.per in _PARTS and _PARTS[row.per] not in parts
                is_unpriced |= name == "initial" and row.per in PRICED_BY["array"] and not prices.costs.prices("array")
                found[f"costs.{name}.{row.id}"] = not listed or is_typed or is_unpriced
    return found


def _priced_parts(bases: set[str], study: Study) -> set[str]:
    """On the grid, a list that prices no inverter at all is taken to price the array's with the array."""
    if study.has_grid and not bases & {"inverter_kw", "array_inverter_kw"}:
        bases = bases | {study.array_inverter}
    return {_PARTS[per] for per in bases if per in _PARTS}


def _plain(name: str) -> str:
    return name.strip().casefold()


def with_price_list(document: Document, prices: Study, kept: Container[str]) -> Document:
    """With the list's rows in place of all but those at the `kept` keys. A row of the same name keeps its id."""
    costs = document["costs"] | {"contingency": prices.costs.contingency}
    for name in COST_LISTS:
        ids = {_plain(row["name"]): row["id"] for row in costs[name]}
        listed = [
            row.model_dump() | {"id": ids.pop(_plain(row.name), None) or f"p{secrets.token_hex(4)}"}
            for row in getattr(prices.costs, name)
        ]
        costs[name] = listed + [dict(row) for row in costs[name] if f"costs.{name}.{row['id']}" in kept]
    return document | {"costs": costs}
