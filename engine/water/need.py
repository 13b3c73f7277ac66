"""Each month's need for water, and the head at which it is counted."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Amount
from engine.book import FAR, Book, once
from engine.study.sections.water import HEADS, with_friction_m
from engine.water.crops import crop_needs
from engine.water.pipes import KWH_PER_M3_M, PIPE_SMOOTHNESS, hazen_williams_m
from engine.water.pumps import chosen_curve, efficiency_at_full_flow

# A solar pump gives a day's water in about this many hours at full flow.
PUMPING_HOURS = 6


@dataclass(frozen=True)
class WaterNeed:
    # On a mean day of each month.
    m3_d: Amount
    irrigation_m3_d: Amount  # the part that may come whenever the sun shines
    # Single figures.
    peak_m3_d: Amount
    design_flow_m3_h: Amount
    head_m: Amount  # at that flow
    pump_efficiency: Amount  # at full power, or as much of it as the well allows
    system_efficiency: Amount  # the same from the array's output (RETScreen eq. 49 and 50)
    flow_limit_m3_h: Amount | None  # which no array can raise: the well's yield, or a chosen pump's full flow

    @property
    def lift_kwh_m3(self) -> Amount:
        """Hydraulic energy of a cubic metre (RETScreen eq. 48, without its stray factor of 86,400)."""
        return KWH_PER_M3_M * self.head_m


def water_uses_m3_d(book: Book) -> Amount:
    litres = book.input("water_uses.*.quantity") * book.input("water_uses.*.litres_per_day")
    return book.result("demand.water_uses.*.m3_d", litres / 1000)


@once
def water_need(book: Book) -> WaterNeed:
    study = book.study
    listed = book.result("demand.listed_m3_d", book.total(water_uses_m3_d(book)) if study.water_uses else 0.0)
    for_crops = crop_needs(book).m3_d if study.crops else np.zeros(12)
    m3_d = book.result("demand.monthly.water_m3_d", book.input("demand.month_factors") * listed + for_crops)
    in_use = book.step("Water in the months used, m³/d", book.where(book.input("site.month_used") > 0, m3_d, 0))
    peak_m3_d = book.result("water.peak_m3_d", book.greatest(in_use))
    efficiency, limit_m3_h = _efficiency_and_limit(book)
    flow_m3_h = peak_m3_d / PUMPING_HOURS
    flow_m3_h = book.result(
        "water.design_flow_m3_h", flow_m3_h if limit_m3_h is None else book.minimum(flow_m3_h, limit_m3_h)
    )
    return WaterNeed(
        m3_d=m3_d,
        irrigation_m3_d=book.where(book.chosen("pump.timing", "with_the_sun"), m3_d, for_crops),
        peak_m3_d=peak_m3_d,
        design_flow_m3_h=flow_m3_h,
        head_m=_head_m(book, flow_m3_h),
        pump_efficiency=efficiency,
        system_efficiency=efficiency * book.input("inverter.efficiency") if study.has_inverter else efficiency,
        flow_limit_m3_h=limit_m3_h,
    )


def _efficiency_and_limit(book: Book) -> tuple[Amount, Amount | None]:
    """A chosen pump's are read off its curve."""
    pump = book.study.pump
    if pump.is_chosen:
        curve = chosen_curve(pump).held_to(pump.well_yield_m3_h)
        efficiency = book.given("water.pump_efficiency", efficiency_at_full_flow(pump, curve))
        return efficiency, book.given("water.flow_limit_m3_h", curve.full_flow_m3_h)
    limit_m3_h = None if pump.well_yield_m3_h is None else book.optional("pump.well_yield_m3_h", FAR)
    return book.input("pump.efficiency"), limit_m3_h


@once
def head_before_pipe_m(book: Book) -> Amount:
    friction = book.result("water.friction", book.optional("pump.friction", book.study.pump.usual_friction))
    head_m = book.result("demand.head_m", book.added([book.input(f"pump.{name}") for name in HEADS]))
    return with_friction_m(head_m, friction)


def _head_m(book: Book, flow_m3_h: Amount) -> Amount:
    head_m = head_before_pipe_m(book)
    if book.study.pump.pipe_length_m:
        smoothness = book.choose("pump.pipe_material", PIPE_SMOOTHNESS)
        loss_m = hazen_williams_m(
            book.input("pump.pipe_length_m"), book.input("pump.pipe_bore_mm"), smoothness, flow_m3_h
        )
        head_m = head_m + book.result("water.pipe_loss_m", loss_m)
    return book.result("demand.dynamic_head_m", head_m)
