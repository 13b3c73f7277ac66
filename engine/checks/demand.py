"""A demand that is missing, and customers or bills whose figures do not fit together."""

from math import nan

import numpy as np

from engine.arrays import ratio
from engine.book import Book
from engine.checks.inputs import Warnings
from engine.messages import Message
from engine.model import Model
from engine.months import months_where
from engine.plant.loads.bill_split import NO_SPLIT, ROUNDING, split_of
from engine.plant.loads.billed_load import billed_months, stated_peak_kw
from engine.plant.loads.village import RATING_PER_MOTOR_KW
from engine.study import Study

_LOWEST_USUAL_LOAD_FACTOR = 0.04


def absent(model: Model) -> Warnings:
    """A plant with a meter of its own sells everything, and needs no load."""
    study, source = model.study, model.study.demand.source
    if study.has_loads and source == "series" and not study.series.load:
        yield Message("no_load_series", "demand.source")
    elif study.has_loads and source == "customers" and not study.has_customers:
        yield Message("customers_on_grid", "demand.source")
    elif model.needs.load_kwh_d.any() or model.needs.water_m3_d.any() or study.has_own_meter:
        return
    elif study.uses_bills:
        yield Message("no_billed_load", "demand.source")
    elif study.uses_tariff and not study.awaits_load:
        yield Message("all_exported", "demand.source")
    elif study.has_pump:
        yield Message("no_demand", "water_uses")
    elif study.is_off_grid or study.awaits_load:
        yield Message("no_demand", {"appliances": "loads", "customers": "customers"}.get(source, "demand.source"))


def customers(model: Model) -> Warnings:
    study, sizes, village = model.study, model.sizes, model.trend.village
    if village is None:
        return
    if not village.peak_kw[1] and village.peak_kw.any():
        yield Message("no_first_customers", "customers")
    is_stated = all("tariff_per_kwh" in row.model_fields_set for row in study.customers)
    if study.sells and is_stated and not any(row.tariff_per_kwh for row in study.customers):
        yield Message("no_customer_tariff", "customers")
    motor_kw = max((row.motor_kw for row in study.customers if row.count), default=0.0)
    needed_kw = RATING_PER_MOTOR_KW * motor_kw
    has_inverter = sizes.array_kwp or sizes.battery_kwh or study.genset.bus == "dc"
    figures = {"motor_kw": motor_kw, "needed_kw": needed_kw}
    if has_inverter and sizes.inverter_kw < needed_kw:
        yield Message("motor_too_large", "inverter.power_kw", part=Message("the_inverter"), **figures)
    if study.is_hybrid and study.genset.bus == "ac" and 0 < sizes.genset_kw < needed_kw:
        yield Message("motor_too_large", "genset.power_kw", part=Message("the_genset"), **figures)


def _energy(study: Study) -> Warnings:
    bills = study.bills
    given = [kwh for kwh in bills.month_kwh if kwh is not None]
    if bills.annual_kwh is None:
        if len(given) < 12:
            missing = months_where(np.isnan(np.array(bills.month_kwh, float)))
            yield Message("bills_estimated", "bills.annual_kwh", months=missing)
    elif len(given) == 12:
        if abs(sum(given) - bills.annual_kwh) > ROUNDING * bills.annual_kwh:
            yield Message("twelve_bills_differ", "bills.annual_kwh", total_kwh=sum(given))
    elif sum(given) > bills.annual_kwh:
        yield Message("bills_exceed_year", "bills.annual_kwh", total_kwh=sum(given))


def _peaks(book: Book) -> Warnings:
    bills, stated_kw, months = book.study.bills, stated_peak_kw(book, nan), billed_months(book)
    for month, (mean_kw, used_kw) in enumerate(zip(months.mean_kw, months.peak_kw, strict=True)):
        key = f"bills.peak_{'kva' if bills.peak_kw[month] is None else 'kw'}.{month}"
        if stated_kw[month] < (1 - ROUNDING) * used_kw or (mean_kw and stated_kw[month] > used_kw):
            yield Message("peak_does_not_fit", key, used_kw=used_kw)
        elif mean_kw and ratio(mean_kw, stated_kw[month], 1) < _LOWEST_USUAL_LOAD_FACTOR:
            yield Message("low_load_factor", key, mean_kw=mean_kw)


def _split(study: Study) -> Warnings:
    bills = study.bills
    if not bills.has_split:
        return
    parts_kwh, whole_kwh = np.array(bills.split_kwh, float), np.array(bills.month_kwh, float)
    is_split = np.nansum(parts_kwh, axis=0) > 0
    is_left_out = is_split & [shares == NO_SPLIT.shares[0] for shares in split_of(study).shares]
    if (is_lone := is_split & np.isnan(whole_kwh)).any():
        yield Message("split_without_energy", "bills.on_peak_kwh", months=months_where(is_lone))
    elif is_left_out.any() and study.uses_tariff:
        yield Message("split_without_periods", "bills.on_peak_kwh", months=months_where(is_left_out))
    gap_kwh = np.nansum(parts_kwh, axis=0) - whole_kwh
    is_whole = ~np.isnan(parts_kwh).any(axis=0)
    if (differs := np.where(is_whole, abs(gap_kwh), gap_kwh) > ROUNDING * whole_kwh).any():
        yield Message("split_does_not_add_up", "bills.on_peak_kwh", months=months_where(differs))


def _months_used(study: Study) -> Warnings:
    is_billed = np.nan_to_num(np.array(study.bills.month_kwh, float)) > 0
    is_cut_short = (np.array(study.site.month_used) < 1) & (is_billed | bool(study.bills.annual_kwh))
    if is_cut_short.any():
        yield Message("billed_month_cut_short", "site.month_used", months=months_where(is_cut_short))


def bills(model: Model) -> Warnings:
    study = model.study
    if study.uses_bills and model.needs.load_kwh_d.any():
        as_stated = study.model_copy(update={"bills": model.stated_bills})
        yield from _energy(as_stated)
        yield from _split(as_stated)
        yield from _peaks(model.book)
        yield from _months_used(study)
