"""Where a site has an array, its bills show only what it buys. This finds the use that leaves that much to buy."""

from collections.abc import Callable

import numpy as np

from engine.arrays import Array, ratio
from engine.months import HOURS, MONTH_HOURS
from engine.number_book import NumberBook
from engine.plant.loads.bill_split import NO_SPLIT
from engine.plant.loads.billed_load import billed_months
from engine.study import Study
from engine.study.sections.bills import TIMES_OF_USE

MOST_STEPS = 8
CLOSE_ENOUGH = 0.001  # of each bill
# Every figure to meet has a number: one for each register of each month, and a last one for the rest of the year.
_REGISTERS = 4
_FIGURES = 12 * _REGISTERS + 1


def with_whole_use(study: Study, load_and_import_kw: Callable[[Study], tuple[Array, Array]]) -> Study:
    """Each bill, and each time of use on it, is met by Newton's method. The months without one are met together.

    `load_and_import_kw` runs a study's first year with the array alone.
    """
    bills, months = study.bills, billed_months(NumberBook(study))
    split, month_kwh = months.forms.split, months.energy_kwh
    is_billed = np.array([kwh is not None for kwh in bills.month_kwh])
    has_rest = bills.annual_kwh is not None and bills.annual_kwh >= month_kwh[is_billed].sum() and not is_billed.all()

    figure_of_hour, bought_kwh = np.full(HOURS, _FIGURES - 1), np.zeros(_FIGURES)
    for month in np.flatnonzero(is_billed).tolist():
        for register, (is_own, share) in enumerate(split.registers(month)):
            figure_of_hour[MONTH_HOURS[month]][is_own] = _REGISTERS * month + register
            bought_kwh[_REGISTERS * month + register] = share * month_kwh[month]
    bought_kwh[-1] = month_kwh[~is_billed].sum() if has_rest else 0.0

    def stating(used_kwh: Array) -> Study:
        by_month = used_kwh[:-1].reshape(12, _REGISTERS)
        is_split = np.array([shares != NO_SPLIT.shares[0] for shares in split.shares])
        stated = {
            "show_whole_use": True,
            "annual_kwh": float(used_kwh.sum()) if has_rest else None,
            "energy_kwh": _months(by_month.sum(axis=1), is_billed),
        }
        for register, name in enumerate(TIMES_OF_USE):
            stated[name] = _months(
                by_month[:, register], is_split & np.isin(_REGISTERS * np.arange(12) + register, figure_of_hour)
            )
        return study.model_copy(update={"bills": bills.model_copy(update=stated)})

    used_kwh = bought_kwh
    for _ in range(MOST_STEPS):
        load_kw, imported_kw = load_and_import_kw(stating(used_kwh))
        short_kwh = (bought_kwh - np.bincount(figure_of_hour, imported_kw, _FIGURES)) * (bought_kwh > 0)
        if (np.abs(short_kwh) <= CLOSE_ENOUGH * bought_kwh).all():
            break
        # Extra use is bought only in the hours that already import. In the others, the array covers it.
        while_buying_kwh = np.bincount(figure_of_hour, load_kw * (imported_kw > 0), _FIGURES)
        used_kwh = np.maximum(used_kwh * (1 + ratio(short_kwh, np.maximum(while_buying_kwh, bought_kwh))), bought_kwh)
    return stating(used_kwh)


def _months(kwh: Array, is_stated: Array) -> list[float | None]:
    return [each if stated else None for each, stated in zip(kwh.tolist(), is_stated, strict=True)]
