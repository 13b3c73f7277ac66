"""The engine's bills as formulas, priced from the energy and peaks that the app metered, and moved with the sizes."""

from engine.economics import PricedKwh, Timeline
from engine.results import against_real_bills
from engine.tariff import PARTS, BilledYears, Prices, Usage
from pvproject.tariff.results import NO_BILL
from pvproject.tariff.week import period_name
from pvproject.workbook.formulas.cells import Cells
from pvproject.workbook.formulas.expr import Expr, lift, ratio, stack, total
from pvproject.workbook.formulas.resizing import Resizing


def savings(
    cells: Cells, time: Timeline, metered: BilledYears, resizing: Resizing
) -> tuple[Expr, Expr, PricedKwh | None]:
    """From year 0, in year-0 prices: the saving, the part of it from exports, and the kWh under one price."""
    rates, usage = metered.rates, metered.usage_without
    prices = Prices(rates, time.book, [period_name(period, len(rates.periods)) for period in rates.periods])
    # Unless the demand grows or the power cuts end, one year without the project stands for them all.
    if not metered.sells_today and all((figures == figures[0]).all() for figures in vars(usage).values()):
        usage = Usage(*(figures[:1] for figures in vars(usage).values()))
    bills = BilledYears.of(prices, usage, metered.usage_with)
    without, with_project = bills.without, bills.with_project

    # The runs at other sizes were billed at the exported prices, so what they add follows the level of today's bill.
    was = cells.constants("As exported: the bill without the project", cells.state.value("bill.year.without"))
    level = cells.work("Prices, against the exported", ratio(total(without.total[:12]), was, 1))

    def resized(name: str) -> Expr:
        return getattr(with_project, name)[:12] + level * resizing.shift(f"bill.{name}")

    for name in PARTS:
        _first_year(cells, f"parts_without.{name}", getattr(without, name)[:12])
        _first_year(cells, f"parts_with.{name}", resized(name))
    before, after = _first_year(cells, "without", without.total[:12]), _first_year(cells, "with", resized("total"))
    _first_year(cells, "saving", before - after)
    # The real bills are for the load before any additions, which these formulas do not price.
    if cells.targets("bill.real.difference") and not cells.study.adds_loads:
        against_real_bills(time.book, before, str(NO_BILL))
    prices.hourly_means()

    def by_year(name: str, sums: Expr, moved: Expr | float = 0) -> Expr:
        sums = stack(0, *[sums] * ((len(time.year) - 1) // len(sums)))
        return cells.define(f"bill.by_year.{name}", (sums + moved) * time.running)

    more_saved, more_sold = (level * resizing.yearly_shift(name, len(time.year)) for name in ("saving", "from_exports"))
    saving = by_year("without", bills.yearly(without.total))
    saving -= by_year("with", bills.yearly(with_project.total), -more_saved)
    from_exports = by_year("from_exports", bills.savings.from_exports, more_sold)
    priced_kwh = _resized(cells, time, bills.priced_kwh, resizing) if cells.study.has_one_price else None
    return cells.define("bill.by_year.saving", saving), from_exports, priced_kwh


def _resized(cells: Cells, time: Timeline, kwh: PricedKwh, resizing: Resizing) -> PricedKwh:
    """At other sizes, what the runs add in money is turned into kWh at the prices that they were billed at."""
    finance, tariff = cells.study.finance, cells.study.tariff
    more_saved, more_sold = (resizing.yearly_shift(name, len(time.year)) for name in ("saving", "from_exports"))
    price = finance.energy_price_per_kwh
    export_price = price if finance.export_price_per_kwh is None else finance.export_price_per_kwh
    spared = kwh.spared + ratio(more_saved - more_sold, lift(price + tariff.surcharge_per_kwh))
    sold = kwh.sold + ratio(more_sold, lift(export_price))
    return PricedKwh(
        cells.work("kWh no longer billed, with their tax", spared * time.running),
        cells.work("kWh paid at the export price", sold * time.running),
    )


def _first_year(cells: Cells, key: str, months: Expr) -> Expr:
    if cells.targets(f"bill.{key}") is not None:
        months = cells.define(f"bill.{key}", months)
        cells.define(f"bill.year.{key}", total(months))
    return months
