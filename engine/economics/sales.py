"""What customers pay, in year-0 money."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Amount, Array
from engine.book import Book
from engine.economics.timeline import Timeline
from engine.plant.loads.village import village_of
from engine.study import Study


@dataclass(frozen=True)
class Sales:
    tariff_by_year: Amount = 0.0  # the mean of the classes
    mean_tariff: Amount = 0.0  # in the first year
    first_year_tariff: Amount = 0.0  # the same as it is charged, after a year's rise
    fees_by_year: Amount = 0.0


def sales_of(time: Timeline) -> Sales:
    """Each class's tariff counts by its share of the demand, so a shortfall is taken to fall on all alike."""
    book, village, years = time.book, village_of(time.book.study), len(time.year)
    if village is None:
        tariff = mean = book.input("finance.energy_price_per_kwh")
        fees = 0.0
    else:
        tariff = _over_classes(book, "tariff_per_kwh", "class_share", village.energy_shares[:years])
        tariff = book.step("mean_tariff", tariff * time.running)
        mean = book.result("viability.mean_tariff", book.at(tariff, 1))
        fees = _over_classes(book, "connection_fee", "class_joining", village.joining[:years]) * time.running
    return Sales(
        tariff, mean, book.result("viability.first_year_tariff", mean * book.at(time.income_escalated, 1)), fees
    )


def _over_classes(book: Book, price: str, name: str, years_by_class: Array) -> Amount:
    prices = book.input(f"customers.*.{price}")
    return sum(
        book.at(prices, at) * book.constant(name, each, number=at + 1) for at, each in enumerate(years_by_class.T)
    )


def tariffs(study: Study) -> dict[str, float]:
    """By the keys that hold them."""
    if study.has_customers:
        return {f"customers.{index}.tariff_per_kwh": row.tariff_per_kwh for index, row in enumerate(study.customers)}
    return {"finance.energy_price_per_kwh": study.finance.energy_price_per_kwh}


def first_year_mean(study: Study, by_class: list[float]) -> float:
    """Of other tariffs than the study's, in the order of `tariffs`."""
    village = village_of(study)
    return float(village.energy_shares[1] @ np.array(by_class)) if village else by_class[0]
