"""How an array is laid out where the study does not say."""

from math import cos, radians, sin, tan

from engine.study.sections.whole import Sections

# About 100 m² of modules: the most that is taken to stand in one row, and the demand that it would meet.
ONE_ROW_KWP, ONE_ROW_M2, ONE_ROW_KWH_D = 20.0, 100.0, 80.0
USUAL_GROUND_COVER = 0.4
POLE_GROUND_COVER = 0.2  # of trackers that turn about an upright axis
# Fixed rows keep out of each other's shade at noon in midwinter, with that sun held to this range.
SPACED_FOR_SUN_DEG = (15, 30)
TROPICS_DEG = 23.44


def likely_surface(study: Sections, is_home: bool) -> str:
    array, demand = study.array, study.demand
    if is_home and study.application == "on_grid":
        return "pitched_roof"
    if array.power_kwp is not None:
        is_large = array.power_kwp + sum(row.power_kwp for row in study.more_arrays) > ONE_ROW_KWP
    elif array.roof_area_m2 is not None:
        is_large = array.roof_area_m2 > ONE_ROW_M2
    else:
        is_large = demand.source == "customers" or _stated_kwh_d(study) > ONE_ROW_KWH_D
    if not is_large:
        return "single_row"
    return "ground" if array.roof_area_m2 is None else "flat_roof"


def _stated_kwh_d(study: Sections) -> float:
    source, bills = study.demand.source, study.bills
    if source == "series" and study.series.load:
        return sum(study.series.load.power_kw) / 365
    if source == "bills":
        billed_kwh = [kwh for kwh in bills.month_kwh if kwh is not None]
        return (bills.annual_kwh or 12 * sum(billed_kwh) / max(len(billed_kwh), 1)) / 365
    return study.demand.daily_kwh if source == "shape" else 0.0


def slope_deg(study: Sections) -> float:
    """The slope of the first array, or of its axis."""
    array = study.array
    if array.slope_deg is not None:
        return array.slope_deg
    return 0.0 if array.tracking == "one_axis" else max(abs(study.site.latitude_deg), array.min_slope_deg)


def ground_cover(study: Sections) -> float:
    array = study.array
    if array.ground_cover_ratio is not None:
        return array.ground_cover_ratio
    if array.row_shading is not None or not array.has_row_shade or array.tracking == "one_axis":
        return USUAL_GROUND_COVER
    if array.tracking != "fixed":
        return POLE_GROUND_COVER
    lowest_deg, highest_deg = SPACED_FOR_SUN_DEG
    sun_deg = min(max(90 - TROPICS_DEG - abs(study.site.latitude_deg), lowest_deg), highest_deg)
    slope = radians(slope_deg(study))
    return 1 / (cos(slope) + sin(slope) / tan(radians(sun_deg)))
