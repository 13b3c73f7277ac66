"""The origin by which a figure is known as our sample, or a price as someone's quote."""

from collections.abc import Container, Iterable, Iterator
from datetime import date
from operator import attrgetter
from typing import Any

from engine import Study
from engine.study import ORIGIN, schema
from pvproject.library.scaling import STARTERS_SIZES
from pvproject.number_format import significant

YEAR, DOLLAR = 2024, "USD"  # of every sample price
# Those that can have an origin. A `*` stands for each row.
_FIGURES = [key.removesuffix(ORIGIN) for key in schema().specs if key.endswith(ORIGIN)]
_PRICES = [key for key in _FIGURES if schema().specs[key].is_money]


def sample(key: str, figure: Any, job: str = "", base: float | None = None) -> dict[str, Any]:
    """What to set for a sample. A price is given in the study's currency, and its `base` in dollars."""
    origin = {"amount": float(figure) if isinstance(figure, int) else figure, "job": job, "base": base}
    of_price = {"year": YEAR, "currency": DOLLAR} if schema().spec(key).is_money else {}
    return {key: figure, key + ORIGIN: origin | of_price}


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


def as_samples(study: Study, job: str = "", guesses: Container[str] = ()) -> Study:
    """For one in dollars. Each of its prices is marked as a sample, and so are the figures at these other keys."""
    inputs: dict[str, Any] = {}
    for pattern in _FIGURES:
        for _index, key, _part, figure, _origin in _figures(study, pattern):
            if key in guesses or (figure and pattern in _PRICES):
                inputs |= sample(key, figure, job, float(figure) if isinstance(figure, int | float) else None)
    return study.with_inputs(inputs)


def samples_in(study: Study, patterns: Iterable[str] = _FIGURES) -> Iterator[tuple[str, str, Any, Any, Any]]:
    """Each one's pattern, key, section or row, figure and origin. A row goes by its id, if it has one."""
    for pattern in patterns:
        for _index, key, part, figure, origin in _figures(study, pattern):
            if origin and origin.kind == "sample":
                yield pattern, key, part, figure, origin


def has_sample_price(row: Any) -> bool:
    """Of a row of costs."""
    return bool(row.unit_cost_origin and row.unit_cost_origin.kind == "sample")


def first_job(study: Study) -> str:
    """That of the starter which its samples came from, if they say."""
    return next((origin.job for *_rest, origin in samples_in(study) if origin.job in STARTERS_SIZES), "")


def sample_keys(study: Study) -> list[str]:
    """Of its prices that are samples. A row goes by its index."""
    return [key for key, _price, origin in stated_prices(study) if origin and origin.kind == "sample"]


def stated_prices(study: Study) -> Iterator[tuple[str, float, Any]]:
    """Each that is stated and not zero, with its key and its origin."""
    for pattern in _PRICES:
        for index, _key, _part, price, origin in _figures(study, pattern):
            if price:
                yield pattern.replace("*", str(index)), price, origin


def _figures(study: Study, pattern: str) -> Iterator[tuple[int, str, Any, Any, Any]]:
    path, _dot, name = pattern.rpartition(".")
    found = attrgetter(path.removesuffix(".*"))(study)
    for index, part in enumerate(found if "*" in path else [found]):
        key = pattern.replace("*", part.id or str(index)) if "*" in path else pattern
        yield index, key, part, getattr(part, name), getattr(part, name + ORIGIN)
