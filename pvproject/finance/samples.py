"""The prices that count in a study, and which of them are still the library's samples."""

from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _

from engine.messages import Message
from engine.study import ORIGIN
from pvproject.languages.retelling import retold
from pvproject.library.samples import sample_keys, stated_prices
from pvproject.projects.document import Document, by_id, get
from pvproject.sheets.declaring.registry import declared, is_shown
from pvproject.sheets.declaring.state import State

# In these, a price in dollars is at least of the right size.
NEAR_THE_DOLLAR = {"USD", "US$", "$", "EUR", "€", "GBP", "£", "CHF"}


class Price(NamedTuple):
    key: str  # in which a row goes by its id
    place: str  # the key of the list or cell that shows it
    name: str
    amount: float
    origin: Document | None


def sample_prices(state: State) -> dict[str, list[str]]:
    """The names of those that count in the results, by the key of their list or cell."""
    found: dict[str, list[str]] = {}
    for price in prices_that_count(state, sample_keys(state.study)):
        found.setdefault(price.place, []).append(price.name)
    return found


def prices_that_count(state: State, among: list[str] | None = None) -> list[Price]:
    """The stated prices that bear on the results, or only those of them at the keys `among`. The costs come first."""
    keys, found = [key for key, _price, _origin in stated_prices(state.study)] if among is None else among, []
    for key in sorted(keys, key=lambda key: not key.startswith("costs.")):
        if shown := _place_and_name(state, key):
            part, _dot, name = key.rpartition(".")
            values = get(state.document, part)
            found.append(Price(by_id(state.document, key), *shown, values[name], values[name + ORIGIN]))
    return found


def _place_and_name(state: State, key: str) -> tuple[str, str] | None:
    """None if it does not count in the results."""
    study, part = state.study, key.rpartition(".")[0]
    listed, row_name = part.rpartition(".")[0], retold(get(state.document, part).get("name", ""))
    if key.startswith("costs."):
        return (listed, row_name) if get(state.results, part)["amount"] else None
    if listed:
        _sheet, block, field = declared(key, study)
        name = row_name or block.title
        if key.endswith((".export_price", ".connection_fee")):  # a row's second price
            return (listed, f"{field.label} ({name})") if is_shown(key, study) else None
        counts = study.sells and study.has_customers if listed == "customers" else study.uses_tariff
        return (listed, _("Tariff: {name}").format(name=name)) if counts else None
    if is_shown(key, study):
        label = declared(key, study)[2].label
        return key, _("Base case: {name}").format(name=label) if part == "base_case" else str(label)
    if key == "base_case.fuel_price" and study.genset_follows_base_fuel:
        return "genset.fuel_price", str(declared("genset.fuel_price", study)[2].label)
    return None


def are_unconverted(state: State) -> bool:
    """Some dollar samples bear another currency's name, with no exchange rate applied."""
    finance = state.study.finance
    return (finance.converted_from or finance.currency).upper() not in NEAR_THE_DOLLAR and bool(sample_prices(state))


def unconverted(state: State) -> Iterator[Message]:
    if are_unconverted(state):
        names = [name for found in sample_prices(state).values() for name in found]
        yield Message("samples_unconverted", "finance.currency", names=names)
