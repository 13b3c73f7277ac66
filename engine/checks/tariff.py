"""Whether a tariff says what its author is likely to have meant."""

from engine.checks.inputs import Warnings
from engine.messages import Message
from engine.model import Model
from engine.results.bill import BillResults
from engine.tariff.week import HOURS_IN_SLOT, slots_of

FAR_FROM_REAL = 0.1
WHOLESALE_SHARE = 0.7  # of the one price: hourly prices below this are taken to be a market's


def warnings(model: Model, results: BillResults | None) -> Warnings:
    study = model.study
    if results is None:
        return
    gap = results.real.year_difference.value if results.real and model.first_year.load_kwh else 0.0
    if abs(gap) > FAR_FROM_REAL:
        yield Message("bills_above_real" if gap > 0 else "bills_below_real", "tariff.enabled", gap=abs(gap))
    if study.uses_tariff:
        for name, most in study.tariff.beyond_limit.items():
            rows = len(getattr(study.tariff, name))
            yield Message("rows_beyond_limit", f"tariff.{name}.{most}.name", rows=rows, most=most)
        yield from _energy(model)
        yield from _mark_up(model, results)
        yield from _exports(model)


def _energy(model: Model) -> Warnings:
    rates, rows = model.billing.rates, model.study.energy_rates
    in_no_row = [number for number, period in enumerate(rates.periods) if period.tiers[0].row is None]
    if rows and in_no_row and not model.study.finance.energy_price_per_kwh:
        hours = sum(HOURS_IN_SLOT[rates.period_of_slot == number].sum() for number in in_no_row)
        yield Message("free_hours", "finance.energy_price_per_kwh", hours=round(hours))
    in_use = {(rows[t.row].name, t.above, t.price) for p in rates.periods for t in p.tiers if t.row is not None}
    for number, row in enumerate(rows):
        if (row.name, row.above, row.price) not in in_use and row.price:
            yield Message("rate_never_charged", f"tariff.energy_rates.{number}.price")
        elif not row.price and not row.above and not row.name and slots_of(row).all():
            yield Message("rate_makes_energy_free", f"tariff.energy_rates.{number}.price")


def _mark_up(model: Model, results: BillResults) -> Warnings:
    study, mean = model.study, results.hourly_prices and results.hourly_prices.mean_buy_per_kwh
    price = study.finance.energy_price_per_kwh
    if mean and not study.tariff.surcharge_per_kwh and mean < WHOLESALE_SHARE * price and not study.sells_everything:
        yield Message("no_mark_up", "tariff.surcharge_per_kwh", mean=mean, price=price)


def _exports(model: Model) -> Warnings:
    study, bills = model.study, model.bills
    tariff, sold_kwh = study.tariff, bills.usage_with.sold_kwh[0].sum(axis=0)
    if tariff.banks_kwh or study.finance.export_price_per_kwh is not None:
        return
    if study.series.prices and study.series.prices.sell_per_kwh:
        return
    rows = [period.tiers[0].row for period in bills.rates.periods]
    unpriced = [row is None or tariff.energy_rates[row].export_price is None for row in rows]
    if sold_kwh[unpriced].sum() > 0.01 * model.first_year.delivered_kwh:
        has_price = study.finance.energy_price_per_kwh or study.buys_by_the_hour
        code = "exports_earn_full_price" if has_price else "exports_earn_nothing"
        yield Message(code, "finance.export_price_per_kwh")
