"""The origin by which a price is known as our sample, or as someone's quote."""

from collections.abc import Iterator
from datetime import date
from operator import attrgetter
from typing import Any

from engine import Study
from engine.study import ORIGIN, schema
from pvproject.number_format import significant

YEAR, DOLLAR = 2024, "USD"  # of every sample price
# Those that can have an origin. A `*` stands for each row.
_PRICES = [
    key.removesuffix(ORIGIN) for key, spec in schema().specs.items() if "currency" in spec.keys and key.endswith(ORIGIN)
]


def sample(key: str, price: float) -> dict[str, Any]:
    """What to set for a sample price, given in the study's currency."""
    return {key: price, key + ORIGIN: {"amount": price, "year": YEAR, "currency": DOLLAR}}


def quoted(study: Study, key: str, price: float, source: str, day: date) -> dict[str, Any]:
    """What to set to say whose this price is."""
    origin = {"kind": "quote", "amount": price, "year": day.year, "currency": study.finance.currency}
    return {key + ORIGIN: origin | {"source": source, "date": day.isoformat()}}


def with_own_prices_quoted(study: Study, source: str, day: date) -> Study:
    """Samples stay samples, and earlier quotes keep their source."""
    inputs: dict[str, Any] = {}
    for key, price, origin in stated_prices(study):
        inputs |= {} if origin else quoted(study, key, price, source, day)
    return study.with_inputs(inputs)


def in_its_currency(study: Study, dollars: float) -> float:
    """Where the study has no rate, the Cost Analysis warns that this is still a sample in dollars."""
    return significant(dollars * study.finance.exchange_rate, 15)


def in_dollars(study: Study, amount: float) -> float:
    return significant(amount / study.finance.exchange_rate, 12)


def as_samples(study: Study) -> Study:
    """With each of its prices marked as a sample."""
    inputs: dict[str, Any] = {}
    for key, price, _origin in stated_prices(study):
        inputs |= sample(key, price)
    return study.with_inputs(inputs)


def sample_keys(study: Study) -> list[str]:
    """Of its prices that are samples. A row goes by its index."""
    return [key for key, _price, origin in stated_prices(study) if origin and origin.kind == "sample"]


def stated_prices(study: Study) -> Iterator[tuple[str, float, Any]]:
    """Each that is stated and not zero, with its key and its origin."""
    for pattern in _PRICES:
        path, _dot, name = pattern.rpartition(".")
        found = attrgetter(path.removesuffix(".*"))(study)
        for index, part in enumerate(found if isinstance(found, list) else [found]):
            if price := getattr(part, name):
                yield pattern.replace("*", str(index)), price, getattr(part, name + ORIGIN)
