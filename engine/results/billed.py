"""What was made of the client's bills."""

from dataclasses import dataclass

from engine.arrays import Array
from engine.number_book import NumberBook
from engine.plant.loads.billed_load import billed_months, forms_of
from engine.plant.loads.buildings import routine_of
from engine.study import Study


@dataclass(frozen=True)
class BilledResults:
    energy_kwh: Array
    peak_kw: Array
    load_factor: Array
    year_kwh: float
    opens_h: float | None
    closes_h: float | None


def billed_results(study: Study) -> BilledResults | None:
    if not study.uses_bills:
        return None
    months = billed_months(NumberBook(study), forms_of(study))
    opens_h, closes_h = routine_of(study.bills, study.site.latitude_deg).hours or (None, None)
    return BilledResults(
        energy_kwh=months.energy_kwh,
        peak_kw=months.peak_kw,
        load_factor=months.load_factor,
        year_kwh=months.year_kwh,
        opens_h=opens_h,
        closes_h=closes_h,
    )
