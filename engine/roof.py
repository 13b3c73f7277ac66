"""A study's arrays: what one kWp of each gives, and how they blend into the one array that the plant sees."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from engine.arrays import Amount, Array, ratio
from engine.book import Book
from engine.caching import cached_property
from engine.hourly.array import ArrayHours, array_hours
from engine.monthly.array import cell_temp_c
from engine.monthly.utilisability import Curve, curve_of
from engine.months import each_hour
from engine.plant.datasheet import clamped_ratio
from engine.plant.module import clean_share, fixed_factor, module_of, temperature_factor
from engine.solar.mean_day import MeanDays, mean_days
from engine.solar.mounting import mountings_of
from engine.solar.shade import Stages, Surroundings
from engine.solar.sky import Sky
from engine.solar.snow import snow_loss
from engine.study import Study


def _left_by_snow(study: Study, days: MeanDays) -> Array:
    """The share of each month's output that snow leaves. The light on a module's back still counts."""
    if not study.counts_snow:
        return np.ones(12)
    covered = snow_loss(np.array(study.site.air_temp_c), days.clearness, days.plane_kw_m2, days.slope_deg)
    return 1 - covered * ratio(days.light_kwh_m2_d.past_rows, days.plane_kwh_m2_d, 1)


class Roof:
    """Arrays that are mounted alike make one face. The lists here have an entry for each face."""

    def __init__(self, book: Book) -> None:
        study, mountings = book.study, mountings_of(book.study)
        self.book, self._surroundings = book, Surroundings.of(study)
        self.faces = list(dict.fromkeys(mountings))
        self.face_of_array = [self.faces.index(mounting) for mounting in mountings]
        self.days = [mean_days(study.site, face, self._surroundings) for face in self.faces]
        self.left_by_snow = [_left_by_snow(study, days) for days in self.days]
        module_of(book)  # which all the faces share, so it is worked out under no one's heading
        if study.more_arrays:
            self.books = [book.section("Array {number}", number=mountings.index(face) + 1) for face in self.faces]
            pairs = list(zip(self.books, self.days, strict=True))
            self.plane_kwh_m2_d = [
                own.constant("Sun on the array, kWh/m²/d", days.plane_kwh_m2_d) for own, days in pairs
            ]
            self.cell_temp_c = [own.step("cell temperature, °C", cell_temp_c(own, days)) for own, days in pairs]
        else:
            self.books = [book]
            self.plane_kwh_m2_d = [book.given("energy.monthly.plane_kwh_m2_d", self.days[0].plane_kwh_m2_d)]
            self.cell_temp_c = [book.result("energy.monthly.cell_temp_c", cell_temp_c(book, self.days[0]))]
        self.hottest_cell_c = reduce(book.maximum, map(book.greatest, self.cell_temp_c))

    @cached_property
    def ceiling(self) -> Amount | None:
        """The most that the temperature factor can be, where there is no MPPT."""
        return clamped_ratio(self.book, self.hottest_cell_c) if self.book.study.is_clamped else None

    @cached_property
    def yield_kwh_kwp_d(self) -> list[Amount]:
        """E_A of RETScreen's eq. 20, for one kWp."""
        study, left, yields = self.book.study, fixed_factor(self.book), []
        if study.array.monthly_soiling:
            left = left * clean_share(self.book)
        for face, own in enumerate(self.books):
            made = self.plane_kwh_m2_d[face] * temperature_factor(own, self.cell_temp_c[face], self.ceiling) * left
            if study.counts_snow:
                made = made * own.constant("Left by snow", self.left_by_snow[face])
            yields.append(own.step("Yield, kWh/kWp/d", made))
        return yields

    def hours(self, sky: Sky) -> list[ArrayHours]:
        albedo = self.days[0].albedo
        clear = [array_hours(self.book, sky, face, albedo, self.ceiling, self._surroundings) for face in self.faces]
        if not self.book.study.counts_snow:
            return clear
        return [
            replace(hours, output_kw=hours.output_kw * each_hour(left))
            for hours, left in zip(clear, self.left_by_snow, strict=True)
        ]

    def blend(self, powers_kwp: Sequence[Amount]) -> "Blend":
        """The arrays together, given the power of each. With no power at all, the first stands for the roof."""
        if len(self.faces) == 1:
            return Blend(self, [1.0])
        book, whole_kwp, shares = self.book, self.book.added(powers_kwp), []
        for face, own in enumerate(self.books):
            kwp = book.added([kwp for kwp, its in zip(powers_kwp, self.face_of_array, strict=True) if its == face])
            shares.append(own.step("share of the power", book.ratio(kwp, whole_kwp, 0 if face else 1)))
        return Blend(self, shares)


@dataclass(frozen=True)
class Blend:
    """Each method takes a value for each face, and gives that of the whole roof."""

    roof: Roof
    shares: list[Amount]  # of the power

    def by_power(self, values: Sequence[Amount]) -> Amount:
        if len(values) == 1:
            return values[0]
        return self.roof.book.added([share * value for share, value in zip(self.shares, values, strict=True)])

    def by_light(self, values: Sequence[Amount], light: Sequence[Amount], whole: Amount | None = None) -> Amount:
        """Weighted by each face's power and light. `whole` is the light on them all, if that is known."""
        if len(values) == 1:
            return values[0]
        weighted = self.by_power([each * value for value, each in zip(values, light, strict=True)])
        return self.roof.book.ratio(weighted, self.by_power(light) if whole is None else whole, values[0])

    @cached_property
    def plane_kwh_m2_d(self) -> Amount:
        book, plane = self.roof.book, self.by_power(self.roof.plane_kwh_m2_d)
        return book.result("energy.monthly.plane_kwh_m2_d", plane) if book.study.more_arrays else plane

    def by_daylight(self, values: Sequence[Amount]) -> Amount:
        """Monthly values, weighted by each face's power and its sun in that month."""
        return self.by_light(values, self.roof.plane_kwh_m2_d, self.plane_kwh_m2_d)

    def stages(self, stages: Sequence[Stages]) -> Stages:
        return Stages(*map(self.by_power, zip(*stages, strict=True)))

    def curve(self) -> Curve:
        roof, parts = self.roof, {}
        curves = [vars(curve_of(days)) for days in roof.days]
        for name in curves[0]:
            pairs = zip(roof.books, curves, strict=True)
            parts[name] = self.by_daylight(
                [own.constant("Sun geometry: {part}", its[name], part=name) for own, its in pairs]
            )
            if len(curves) > 1:
                parts[name] = roof.book.step("All the arrays: {part}", parts[name], part=name)
        return Curve(**parts)

    def hours(self, hours: Sequence[ArrayHours]) -> ArrayHours:
        return ArrayHours(
            light_kw_m2=self.stages([each.light_kw_m2 for each in hours]),
            absorbed_kw_m2=self.by_power([each.absorbed_kw_m2 for each in hours]),
            cell_temp_c=self.by_light([each.cell_temp_c for each in hours], [each.plane_kw_m2 for each in hours]),
            working_kw=self.by_power([each.working_kw for each in hours]),
            output_kw=self.by_power([each.output_kw for each in hours]),
        )
