"""The water that crops need, by the single crop coefficient of FAO-56 (Allen et al. 1998, chapter 6)."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from engine.arrays import Amount, Array, ratio
from engine.book import Book, once
from engine.book_months import month_days
from engine.months import MONTH_DAYS, MONTH_OF_DAY
from engine.study.sections.water import Crop
from engine.water.evapotranspiration import estimated_mm_d

M3_PER_HA_MM = 10
# The share of the water pumped that reaches the roots.
METHOD_EFFICIENCY = {"drip": 0.9, "sprinkler": 0.75, "surface": 0.6}


@dataclass(frozen=True)
class Growth:
    # The crop's use at three stages, as a share of the reference's (Table 12).
    initial: float
    peak: float
    end: float
    stage_days: tuple[int, int, int, int]  # initial, development, mid-season and late (Table 11)

    def coefficients(self, season_days: int) -> Array:
        """On each day of the season (eq. 66), with the stages stretched to fill it."""
        stage_ends = np.cumsum(self.stage_days) * season_days / sum(self.stage_days)
        return np.interp(np.arange(1, season_days + 1), stage_ends, [self.initial, self.peak, self.peak, self.end])


# Studies name these, so an entry's values never change. docs/irrigation.md says which of the paper's rows each is.
CROPS = {
    "vegetables": Growth(0.7, 1.05, 0.95, (20, 30, 30, 20)),
    "tomato": Growth(0.6, 1.15, 0.8, (30, 40, 45, 30)),
    "pepper": Growth(0.6, 1.05, 0.9, (30, 35, 40, 20)),
    "onion": Growth(0.7, 1.05, 0.75, (15, 25, 70, 40)),
    "potato": Growth(0.5, 1.15, 0.75, (25, 30, 45, 30)),
    "melon": Growth(0.5, 1.05, 0.75, (25, 35, 40, 20)),
    "green_beans": Growth(0.5, 1.05, 0.9, (20, 30, 30, 10)),
    "dry_beans": Growth(0.4, 1.15, 0.35, (20, 30, 40, 20)),
    "maize": Growth(0.3, 1.2, 0.35, (25, 40, 45, 30)),
    "wheat": Growth(0.3, 1.15, 0.25, (20, 25, 60, 30)),
    "groundnut": Growth(0.4, 1.15, 0.6, (25, 35, 45, 25)),
    "cotton": Growth(0.35, 1.175, 0.6, (30, 50, 60, 55)),
    "alfalfa": Growth(0.4, 0.95, 0.9, (10, 30, 315, 10)),
    "sugar_cane": Growth(0.4, 1.25, 0.75, (30, 50, 180, 60)),
    "banana": Growth(1.0, 1.2, 1.1, (120, 60, 180, 5)),
    "citrus": Growth(0.7, 0.65, 0.7, (60, 90, 120, 95)),
    "olive": Growth(0.65, 0.7, 0.7, (30, 90, 60, 185)),
    "date_palm": Growth(0.9, 0.95, 0.95, (60, 90, 120, 95)),
    "grapes": Growth(0.3, 0.85, 0.45, (20, 40, 120, 60)),
}


@dataclass(frozen=True)
class Planting:
    """A row of crops with its blanks filled, and its season laid on the calendar."""

    season_days: int
    peak_coefficient: float
    share_of_month: Array  # in which it is in the field
    coefficient: Array  # its mean over those days


@lru_cache(maxsize=64)
def planting_of(crop: Crop) -> Planting:
    typical = CROPS[crop.kind]
    season_days = crop.season_days or sum(typical.stage_days)
    peak = crop.peak_coefficient or typical.peak
    first_day = MONTH_DAYS[: crop.planting_month - 1].sum()
    months = MONTH_OF_DAY[(first_day + np.arange(season_days)) % 365]
    days = np.bincount(months, minlength=12)
    daily = typical.coefficients(season_days) * peak / typical.peak
    coefficient = ratio(np.bincount(months, daily, minlength=12), days)
    return Planting(season_days, peak, days / MONTH_DAYS, coefficient)


def useful_rain_mm(book: Book, rain_mm: Amount) -> Amount:
    """Of each month's rain, what neither runs off nor drains below the roots."""
    return book.maximum(book.maximum(0.8 * rain_mm - 25, 0.6 * rain_mm - 10), 0)


@dataclass(frozen=True)
class CropNeeds:
    # By month.
    reference_mm_d: Amount
    useful_rain_mm: Amount
    m3_d: Amount  # to be pumped
    # By crop.
    efficiency: Amount
    year_m3: Amount


@once
def crop_needs(book: Book) -> CropNeeds:
    reference_mm_d = book.optional("irrigation.reference_mm_d", estimated_mm_d(book))
    reference_mm_d = book.result("water.monthly.reference_mm_d", reference_mm_d)
    rain_mm = book.result("water.monthly.useful_rain_mm", useful_rain_mm(book, book.input("irrigation.rain_mm")))
    typical = book.choose("crops.*.method", METHOD_EFFICIENCY)
    efficiency = book.result("water.crops.*.efficiency", book.optional("crops.*.efficiency", typical))
    so_far, years = np.zeros(12), []
    for row, planting in enumerate(map(planting_of, book.study.crops)):
        crop, area_ha = book.section("Crop {number}", number=row + 1), book.input(f"crops.{row}.area_ha")
        coefficient = crop.constant("mean Kc", planting.coefficient)
        share = crop.constant("share of the month in the field", planting.share_of_month)
        short_mm_d = book.maximum(coefficient * reference_mm_d - rain_mm / month_days(book), 0)
        m3_d = crop.step("m³/d", M3_PER_HA_MM * area_ha * short_mm_d * share / book.at(efficiency, row))
        so_far = book.step("Crops up to {number}: m³/d", so_far + m3_d, number=row + 1) if row else m3_d
        years.append(book.dot(m3_d, month_days(book)))
    m3_d = book.result("water.monthly.crops_m3_d", so_far)
    year_m3 = book.result("water.crops.*.m3", book.joined(*years))
    return CropNeeds(reference_mm_d, rain_mm, m3_d, efficiency, year_m3)
