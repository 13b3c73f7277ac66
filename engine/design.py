"""A study's arrays, demand and sizes: what the monthly method starts from, in numbers or in formulas."""

import numpy as np

from engine.arrays import Amount, Array
from engine.book import Book
from engine.book_months import days_used
from engine.caching import cached_property
from engine.monthly.utilisability import Curve
from engine.months import daily_sums
from engine.plant.loads.demand import needs_of
from engine.roof import Roof
from engine.sizing.suggested import size


class Design:
    def __init__(self, book: Book) -> None:
        self.book, self.study, self.days_used = book, book.study, days_used(book)
        self.roof = Roof(book)
        self.mounting, self.days = self.roof.faces[0], self.roof.days[0]  # of the first array
        self.needs = needs_of(book, self.days.day_length_h)
        self.array_yields_kwh_kwp_d = [self.face_yields_kwh_kwp_d[face] for face in self.roof.face_of_array]
        self.sizing = size(book, self.needs, self.array_yields_kwh_kwp_d)
        self.sizes, self.powers_kwp = self.sizing.sizes, self.sizing.powers_kwp
        self.blend = self.roof.blend(self.powers_kwp)

    @cached_property
    def imported_kw_per_kwp(self) -> Array | None:
        return np.array(self.study.series.array.kw_per_kwp) if self.study.series.array else None

    @cached_property
    def face_yields_kwh_kwp_d(self) -> list[Amount]:
        if self.imported_kw_per_kwp is None:
            return self.roof.yield_kwh_kwp_d
        imported = self.book.constant("Imported yield, kWh/kWp/d", daily_sums(self.imported_kw_per_kwp))
        return [imported] * len(self.roof.faces)

    @cached_property
    def yield_kwh_kwp_d(self) -> Amount:
        """The yield of all the arrays, in the shares that the study gives them."""
        blended = self.blend.by_power(self.face_yields_kwh_kwp_d)
        return self.book.step("Yield of all the arrays, kWh/kWp/d", blended) if len(self.roof.faces) > 1 else blended

    @cached_property
    def curve(self) -> Curve | None:
        return self.blend.curve() if self.study.has_loads else None
