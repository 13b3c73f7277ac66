"""The engine's bills as formulas, priced from the energy and peaks that the app metered, and moved with the sizes."""

from engine.economics import PricedKwh, Timeline
from engine.results import against_real_bills
from engine.tariff import PARTS, BilledYears, Prices, Usage
from pvproject.tariff.results import NO_BILL
from pvproject.tariff.week import period_name
from pvproject.workbook.formulas.book import FormulaBook
from pvproject.workbook.formulas.expr import Expr, stack
from pvproject.workbook.formulas.resizing import Resizing


def savings(
    book: FormulaBook, time: Timeline, metered: BilledYears, resizing: Resizing
) -> tuple[Expr, Expr, PricedKwh | None]:
    """From year 0, in year-0 prices: the saving, the part of it from exports, and the kWh under one price."""
    rates, usage = metered.rates, metered.usage_without
    prices = Prices(rates, book, [period_name(period, len(rates.periods)) for period in rates.periods])
    # Unless the demand grows or the power cuts end, one year without the project stands for them all.
    if not metered.sells_today and all((figures == figures[0]).all() for figures in vars(usage).values()):
        usage = Usage(*(figures[:1] for figures in vars(usage).values()))
    bills = BilledYears.of(prices, usage, metered.usage_with)
    without, with_project = bills.without, bills.with_project

    # The runs at other sizes were billed at the exported prices, so what they add follows the level of today's bill.
    was = book.constant("As exported: the bill without the project", book.cells.state.value("bill.year.without"))
    level = book.step("Prices, against the exported", book.ratio(book.total(without.total[:12]), was, 1))

    def resized(name: str) -> Expr:
        return getattr(with_project, name)[:12] + level * resizing.shift(f"bill.{name}")

    for name in PARTS:
        _first_year(book, f"parts_without.{name}", getattr(without, name)[:12])
        _first_year(book, f"parts_with.{name}", resized(name))
    before, after = _first_year(book, "without", without.total[:12]), _first_year(book, "with", resized("total"))
    _first_year(book, "saving", before - after)
    # The real bills are for the load before any additions, which these formulas do not price.
    if book.cells.targets("bill.real.difference") and not book.study.adds_loads:
        against_real_bills(book, before, str(NO_BILL))
    prices.hourly_means()

    def by_year(name: str, sums: Expr, moved: Expr | float = 0) -> Expr:
        sums = stack(0, *[sums] * ((len(time.year) - 1) // len(sums)))
        return book.result(f"bill.by_year.{name}", (sums + moved) * time.running)

    more_saved, more_sold = (level * resizing.yearly_shift(name, len(time.year)) for name in ("saving", "from_exports"))
    saving = by_year("without", bills.yearly(without.total))
    saving -= by_year("with", bills.yearly(with_project.total), -more_saved)
    from_exports = by_year("from_exports", bills.savings.from_exports, more_sold)
    priced_kwh = _resized(book, time, bills.priced_kwh, resizing) if book.study.has_one_price else None
    return book.result("bill.by_year.saving", saving), from_exports, priced_kwh


def _resized(book: FormulaBook, time: Timeline, kwh: PricedKwh, resizing: Resizing) -> PricedKwh:
    """At other sizes, what the runs add in money is turned into kWh at the prices that they were billed at."""
    finance, tariff = book.study.finance, book.study.tariff
    more_saved, more_sold = (resizing.yearly_shift(name, len(time.year)) for name in ("saving", "from_exports"))
    price = finance.energy_price_per_kwh
    export_price = price if finance.export_price_per_kwh is None else finance.export_price_per_kwh
    spared = kwh.spared + book.ratio(more_saved - more_sold, price + tariff.surcharge_per_kwh)
    sold = kwh.sold + book.ratio(more_sold, export_price)
    return PricedKwh(
        book.step("kWh no longer billed, with their tax", spared * time.running),
        book.step("kWh paid at the export price", sold * time.running),
    )


def _first_year(book: FormulaBook, key: str, months: Expr) -> Expr:
    if book.cells.targets(f"bill.{key}") is not None:
        months = book.result(f"bill.{key}", months)
        book.result(f"bill.year.{key}", book.total(months))
    return months
