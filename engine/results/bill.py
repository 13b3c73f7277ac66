"""The utility's bill without and with the project, in year-0 prices."""

from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Amount, Array
from engine.book import Book
from engine.figures import noted
from engine.messages import Message
from engine.model import Model
from engine.results.statement import Statement, statement
from engine.tariff.bill import PARTS, Bill
from engine.tariff.billed_years import BilledYears
from engine.tariff.periods import merged


@dataclass(frozen=True)
class Parts:
    """The parts of a bill. They add up to it, so what exports earn is negative."""

    energy: Amount
    demand: Amount
    fixed: Amount
    exports: Amount
    minimum: Amount
    tax: Amount


@dataclass(frozen=True)
class Comparison:
    without: Amount
    with_: Amount
    saving: Amount


@dataclass(frozen=True)
class ItemisedComparison(Comparison):
    parts_without: Parts
    parts_with: Parts


@dataclass(frozen=True)
class ByYear(Comparison):
    """Each year's bills, from year 0 like the cash flow."""

    from_exports: Array


@dataclass(frozen=True)
class PeriodUse:
    name: str
    bought_without_kwh: float
    bought_with_kwh: float
    sold_kwh: float


@dataclass(frozen=True)
class Closeness:
    """Our bills without the project against the client's real ones, as a share of those, in the months given."""

    ours: Array  # for the load before any additions, as the real ones are
    difference: Array
    year_difference: Amount
    real_total: float
    our_total: float


@dataclass(frozen=True)
class HourlyPriceResults:
    """A mean is None where that side has no hourly prices."""

    source: str
    sell_source: str
    mean_buy_per_kwh: float | None  # with the mark-up and tax
    mean_sell_per_kwh: float | None
    negative_hours: int  # of the export price


@dataclass(frozen=True)
class BillResults(ItemisedComparison):
    """Twelve months of the first year, unless named otherwise."""

    peak_without_kw: Array
    peak_with_kw: Array
    year: ItemisedComparison
    periods: list[PeriodUse]  # over the first year
    by_year: ByYear | None  # under a tariff
    statement_without: Statement | None  # under a tariff
    statement_with: Statement | None
    real: Closeness | None
    hourly_prices: HourlyPriceResults | None


def bill_results(model: Model) -> BillResults:
    bills, has_tariff = model.bills, model.study.uses_tariff
    without, with_project = bills.without.total, bills.with_project.total
    parts = _parts(bills.without), _parts(bills.with_project)
    yearly = _compared(bills.yearly(without), bills.yearly(with_project))
    return BillResults(
        **vars(_compared(without[:12], with_project[:12])),
        parts_without=parts[0],
        parts_with=parts[1],
        peak_without_kw=bills.usage_without.month_peak_kw[0],
        peak_with_kw=bills.usage_with.month_peak_kw[0],
        year=ItemisedComparison(yearly.without[0], yearly.with_[0], yearly.saving[0], *map(_summed, parts)),
        periods=_period_uses(bills),
        by_year=_by_year(yearly, bills) if has_tariff else None,
        statement_without=statement(bills.prices, bills.usage_without, bills.without) if has_tariff else None,
        statement_with=statement(bills.prices, bills.usage_with, bills.with_project) if has_tariff else None,
        real=_closeness(model, without[:12]),
        hourly_prices=_hourly_prices(bills) if model.study.has_hourly_prices else None,
    )


def _hourly_prices(bills: BilledYears) -> HourlyPriceResults:
    study = bills.rates.study
    series, earned = study.series.prices, bills.rates.listed.export_per_kwh(study)
    assert series
    negative_hours = 0 if earned is None else int((earned < 0).sum())
    sell_source = series.sell_source if series.sell_per_kwh else series.source
    return HourlyPriceResults(series.source, sell_source, *bills.prices.hourly_means(), negative_hours)


def _compared(without: Array, with_project: Array) -> Comparison:
    return Comparison(without, with_project, without - with_project)


def _by_year(yearly: Comparison, bills: BilledYears) -> ByYear:
    return ByYear(*np.insert([*vars(yearly).values(), bills.savings.from_exports], 0, 0.0, axis=-1))


def _parts(bill: Bill) -> Parts:
    return Parts(*(getattr(bill, name)[:12] + 0.0 for name in PARTS))  # adding zero turns -0.0 into 0.0


def _summed(parts: Parts) -> Parts:
    return Parts(*(float(months.sum()) for months in vars(parts).values()))


def _period_uses(bills: BilledYears) -> list[PeriodUse]:
    periods, numbers = merged(bills.rates.periods)
    flows = bills.usage_without.bought_kwh, bills.usage_with.bought_kwh, bills.usage_with.sold_kwh
    totals = [np.bincount(numbers, kwh[0].sum(axis=0)).tolist() for kwh in flows]
    return [PeriodUse(period.name, *kwh) for period, *kwh in zip(periods, *totals, strict=True)]


def _closeness(model: Model, ours: Array) -> Closeness | None:
    if all(amount is None for amount in model.study.bills.amount):
        return None
    if model.study.adds_loads:
        today = Model(model.study.with_inputs({"added_loads": [], "battery.enabled": False}))
        first_year = today.hourly_life_of(today.plant, replace(today.trend, life_years=1))
        ours = today.billing.bills(first_year.stepped).without.total
    found = against_real_bills(model.book, ours)
    return replace(found, year_difference=noted(found.year_difference))


def against_real_bills(book: Book, ours: Amount, if_no_bill: Amount = np.nan) -> Closeness:
    stated = book.input("bills.amount")
    real = book.step("Real bill", book.or_zero(stated))
    given = book.step("Our bill, where a real one is given", book.where(book.is_number(stated), ours, 0))
    real_total, our_total = book.total(real), book.total(given)
    difference = book.result("bill.real.difference", book.ratio(ours - real, real, if_no_bill))
    overall = book.ratio(our_total - real_total, real_total, book.undefined(Message("no_real_bills")))
    return Closeness(ours, difference, book.result("bill.real.year_difference", overall), real_total, our_total)
