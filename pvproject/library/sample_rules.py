"""The one rule of samples: a figure that is still ours is worked out again from the study as it now stands.

Its origin says that it is ours, from which job's starter, and what it was there. See docs/starting.md.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cache
from math import ceil, floor, isclose
from typing import Any

from django.utils.functional import cached_property

from engine import Study, evaluate
from engine.plant import RATING_PER_MOTOR_KW
from engine.results import Outline, rounded_up
from engine.search import layout_for_search
from engine.study import BURNING, schema
from engine.world import TROPICS_DEG
from pvproject.library import scaling
from pvproject.library.examples import job_of, starter_document
from pvproject.library.samples import in_dollars, in_its_currency, sample, samples_in
from pvproject.number_format import significant

HOUSE_ROOF_M2, HOUSE_KWH_PER_M2, BUSINESS_KWH_PER_M2 = 50.0, 150, 130  # of yearly use, for each m² of usable roof
ROOF_SLOPES_DEG, FARM_SLOPE_DEG = {"pitched_roof": 35.0, "flat_roof": 15.0}, 25.0
WINTER_TILT_DEG, STEEPEST_DEG = 15, 70
COOLED_FROM_C, HEATED_BELOW_C, INDOORS_C = 24, 10, 20.0  # the first two are the hottest month's mean, and the coldest's
HOME_WINTER_RISE, LONG_NIGHTS_DEG = 0.2, 45  # our own round figure, reached at this latitude
HOUSEHOLDS, HOUSEHOLD_TARIFF = 300, 0.45  # beside which the starter has its other customers
EXPORT_SHARE, AFTER_TERM_SHARE = 0.25, 0.67  # the most that each earns, against the price that it follows
SEASON_MONTHS = 4  # crops that are planted within so many share no land
WHEN_NEEDED_L_PER_KWH = 0.6  # of a small genset, as in the stand-alone starter
ON_GRID_PEAK_TO_MEAN, PUMPING_HOURS, SMALLEST_ENGINE_KW = 2, 6, 2.0
# The inputs that the rules read. An edit of any other moves no sample.
_READ = (
    "application", "site", "emissions.country", "demand", "loads", "bills", "customers", "added_loads", "series.load",
    "water_uses", "crops", "irrigation", "pump", "base_case", "genset", "more_gensets", "battery.enabled",
    "array.tracking", "array.surface", "grid.critical_share", "optimiser.min_genset_kw", "optimiser.horizon_years",
    "finance.income", "finance.energy_price", "finance.export_price",
)  # fmt: skip
_UNKNOWN = object()  # what a rule gives while there is no demand to go by


@dataclass(frozen=True)
class Sample:
    """One figure that is ours, and the study that it is for."""

    study: Study
    demand: Outline
    part: Any  # its section or row
    now: Any
    job: str
    base: float  # as its starter has it, in dollars for a price. 0 if that is not known

    @cached_property
    def scale(self) -> float:
        """The job's size, against that of its starter."""
        study = self.study
        if self.job == "solar-farm" or (study.has_grid and study.lists_no_load):
            size = scaling.KWH_D_PER_KWP * ((study.array.power_kwp or 0) + study.more_kwp)
        elif self.job == "irrigation":
            size = _irrigated_ha(study)
        elif self.job == "water":
            size = self.demand.water_m3_d
        elif study.has_customers:
            size = sum(row.count * row.daily_kwh for row in study.customers)
        else:
            size = self.demand.load_kwh_d
        return significant(size / scaling.STARTERS_SIZES[self.job], 9)

    @property
    def peak_kw(self) -> float:
        # A shape's highest hour may fall short of the peak that its load factor states, and a DC load has no AC peak.
        # A level load is its own peak, whatever load factor is left from the shape before.
        demand = self.study.demand
        load_factor = demand.load_factor if demand.source == "shape" and demand.shape != "level" else None
        return rounded_up(max(self.demand.peak_ac_kw, self.demand.load_kwh_d / 24 / (load_factor or 1)))

    @property
    def motor_start_kw(self) -> float:
        classes = self.study.customers if self.study.has_customers else []
        return RATING_PER_MOTOR_KW * max((row.motor_kw for row in classes if row.count), default=0.0)

    @property
    def households(self) -> Any:
        """The class that this one is in proportion to, if any."""
        others = (row for row in self.study.customers if row is not self.part and self.base)
        return next((row for row in others if row.id == "households"), None)


def _irrigated_ha(study: Study) -> float:
    months = {crop.planting_month for crop in study.crops}
    seasons = ([crop for crop in study.crops if (crop.planting_month - first) % 12 < SEASON_MONTHS] for first in months)
    return max((sum(crop.area_ha for crop in season) for season in seasons), default=0.0)


def _slope_deg(of: Sample) -> float | None:
    array, latitude_deg = of.study.array, abs(of.study.site.latitude_deg)
    if array.tracking != "fixed":
        return None
    if of.study.has_grid:
        steepest_deg = ROOF_SLOPES_DEG.get(array.surface or "", FARM_SLOPE_DEG)
        return steepest_deg if latitude_deg > steepest_deg else None
    if latitude_deg <= TROPICS_DEG:
        return None
    if of.study.irrigates:  # crops drink most under the high sun
        return max(round(latitude_deg - WINTER_TILT_DEG), array.min_slope_deg)
    return min(round(latitude_deg + WINTER_TILT_DEG), STEEPEST_DEG)  # the darkest month sizes the array


def _winter_rise(of: Sample) -> float:
    winter = (abs(of.study.site.latitude_deg) - TROPICS_DEG) / (LONG_NIGHTS_DEG - TROPICS_DEG)
    return round(HOME_WINTER_RISE * min(max(winter, 0), 1), 2) if of.part.building == "home" else 0.0


def _customers(of: Sample) -> int:
    if not of.households:
        return of.now
    count = of.base * of.households.count / HOUSEHOLDS
    return floor(count) if of.part.motor_kw else round(count)  # a mill needs its whole share of custom


def _tariff(of: Sample) -> float:
    if not of.households or not (tariff := of.households.tariff_per_kwh):
        return of.now
    is_exact = of.base == HOUSEHOLD_TARIFF or in_dollars(of.study, tariff) == HOUSEHOLD_TARIFF
    return significant(of.base * tariff / HOUSEHOLD_TARIFF, 15 if is_exact else 3)


def _at_most(of: Sample, share: float, price: float | None) -> float:
    return min(in_its_currency(of.study, of.base), significant(share * price, 3)) if of.base and price else of.now


def _export_price(of: Sample) -> float:
    return of.now if of.job == "solar-farm" else _at_most(of, EXPORT_SHARE, of.part.energy_price_per_kwh)


def _roof_m2(of: Sample) -> float:
    kwh_per_m2 = HOUSE_KWH_PER_M2 if of.job == "house" else BUSINESS_KWH_PER_M2
    return significant(max(HOUSE_ROOF_M2, 365 * of.demand.load_kwh_d / kwh_per_m2), 2)


def _inverter_kw(of: Sample) -> float | None:
    """Real loads size it themselves, unless a motor needs more."""
    if of.study.demand.source == "shape":
        return of.peak_kw
    return of.motor_start_kw if of.motor_start_kw > of.peak_kw else None


def _least_genset_kw(of: Sample) -> float:
    return max(of.motor_start_kw if of.study.has_customers else of.peak_kw, SMALLEST_ENGINE_KW)


def _todays_genset_kw(of: Sample) -> float | None:
    """Nobody would run the smallest genset all day for under half of its power."""
    if of.part.more_gensets:
        return of.now
    return max(of.peak_kw, SMALLEST_ENGINE_KW) if of.peak_kw >= SMALLEST_ENGINE_KW / 2 else None


def _voltage_v(of: Sample) -> float:
    if of.part.capacity_ah is not None:  # they are for one voltage
        return of.now
    if of.study.has_grid:  # the inverters that are sold for it take nothing under 48 V
        return max(scaling.battery_voltage_v(ON_GRID_PEAK_TO_MEAN * of.demand.load_kwh_d / 24), 48.0)
    return scaling.battery_voltage_v(max(of.peak_kw, of.motor_start_kw))


def _fuel_per_kwh(of: Sample) -> float:
    runs_when_needed = of.job == "hybrid" and of.part is of.study.base_case and of.part.power_kw is None
    base = WHEN_NEEDED_L_PER_KWH if runs_when_needed else of.base
    return scaling.diesel_l_per_kwh(base, of.scale) if base and of.part.fuel == "diesel" else of.now


def _todays_engines_kw(of: Sample) -> list[float]:
    if of.study.has_pump:
        return [max(of.demand.pump_kwh_d / PUMPING_HOURS, SMALLEST_ENGINE_KW)]
    return [of.part.power_kw or of.peak_kw, *(row.power_kw for row in of.study.more_base_gensets)]


def _engine_price(of: Sample) -> float:
    """Today's engine is already there, so the project avoids only its replacements."""
    is_electric = of.study.base_case_kind == "electric_pump"
    if not (is_electric or of.study.base_case_kind in BURNING) or of.study.shares_genset:
        return 0.0
    sizes_kw = [max(ceil(round(power_kw, 6)), 1) for power_kw in _todays_engines_kw(of)]
    if of.study.has_pump:
        per_kw = scaling.todays_pump_per_kw(sizes_kw[0], "electricity" if is_electric else of.part.fuel)
        return in_its_currency(of.study, per_kw * sizes_kw[0])
    return in_its_currency(of.study, sum(scaling.genset_per_kw(power_kw) * power_kw for power_kw in sizes_kw))


def _engine_upkeep_per_hour(of: Sample) -> float:
    sizes_kw = _todays_engines_kw(of)
    return in_its_currency(of.study, scaling.genset_per_hour(sum(sizes_kw) / len(sizes_kw)))


def _genset_kw(of: Sample) -> float:
    """Of one genset. No rule reads a size that a search chooses, or each search would move the prices that it used."""
    study = of.study
    if not (study.has_grid or study.keeps_gensets):
        return max(of.peak_kw, study.optimiser.min_genset_kw)
    first_kw = study.genset.power_kw or of.peak_kw * (study.grid.critical_share if study.has_grid else 1)
    return (first_kw + sum(row.power_kw for row in study.more_gensets)) / (1 + len(study.more_gensets))


@cache
def _array_per_kwp(job: str) -> float:
    return sum(row["unit_cost"] for row in starter_document(job)["costs"]["initial"] if row.get("per") == "array_kwp")


def _cost_factor(of: Sample, is_bought: bool = True) -> float:
    """By what the row is priced for."""
    study, per = of.study, of.part.per
    if per == "genset_kw":
        return scaling.genset_per_kw(_genset_kw(of)) / scaling.SMALL_GENSET_PER_KW
    if per == "genset_hours":
        return scaling.genset_per_hour(_genset_kw(of)) / scaling.LEAST_SERVICING_PER_HOUR
    country = scaling.country_factor(study.emissions.country, study.application)
    least = min(scaling.UTILITY_PER_KWP / country / _array_per_kwp(of.job), 1)
    country = country if is_bought else 1
    if per in ("connections", "customers"):
        return country
    if per == "item":  # a meter, a permit and scaffolding cost the smallest roof as much
        return country * scaling.work_factor(
            max(of.scale, 1) if study.has_grid and of.job != "solar-farm" else of.scale
        )
    if per == "pump_kw":
        return scaling.machine_factor(of.scale)
    trackers = 1 if study.array.tracking == "fixed" else scaling.WITH_TRACKERS.get(of.part.id, 1)
    return country * trackers * max(scaling.bulk_factor(of.scale), least)


Rules = dict[str, Callable[[Sample], Any]]
# In the order in which they are worked out, since each group reads the figures of those before it.
_BY_PLACE_AND_ANSWERS: Rules = {
    "array.slope_deg": _slope_deg,
    "battery.temperature_c": lambda of: INDOORS_C if min(of.study.site.air_temp_c) < HEATED_BELOW_C else None,
    "bills.air_conditioned": lambda of: max(of.study.site.air_temp_c) >= COOLED_FROM_C,
    "bills.winter_rise": _winter_rise,
    "crops.*.planting_month": lambda of: int(of.base + (5 if of.study.site.latitude_deg < 0 else -1)) % 12 + 1,
    "customers.*.count": _customers,
    "customers.*.tariff_per_kwh": _tariff,
    "costs.initial.*.quantity": lambda of: of.study.pump.suction_head_m + of.study.pump.drawdown_m,  # the rising main's
    "grid.random_outages": lambda of: scaling.CUTS_A_YEAR if of.study.genset.enabled else 0.0,  # they came with it
    "finance.export_price_per_kwh": _export_price,
    "tariff.export_price_after": lambda of: _at_most(of, AFTER_TERM_SHARE, of.study.finance.export_price_per_kwh),
}
_GENSETS: Rules = {
    "optimiser.min_genset_kw": _least_genset_kw,
    "base_case.power_kw": _todays_genset_kw,
    **dict.fromkeys(("genset.power_kw", "more_gensets.*.power_kw"), lambda of: significant(of.base * of.scale, 3)),
}
# These give a factor, by which the starter's price is multiplied.
_FACTORS: Rules = {
    **dict.fromkeys(("costs.initial.*.unit_cost", "costs.periodic.*.unit_cost"), _cost_factor),
    "costs.annual.*.unit_cost": lambda of: _cost_factor(of, is_bought=False),
    "base_case.annual_cost": lambda of: scaling.work_factor(of.scale) if of.study.base_case_kind in BURNING else 0.0,
}
_BY_DEMAND: Rules = {
    **_FACTORS,
    "array.roof_area_m2": _roof_m2,
    "inverter.power_kw": _inverter_kw,
    "battery.voltage_v": _voltage_v,
    **dict.fromkeys(("genset.fuel_per_kwh", "base_case.fuel_per_kwh"), _fuel_per_kwh),
    "base_case.replacement_cost": _engine_price,
    "base_case.upkeep_per_hour": _engine_upkeep_per_hour,
}


def may_move_samples(study: Study, keys: Iterable[str]) -> bool:
    is_sized_by_array = study.has_grid and (study.lists_no_load or study.tariff.metering == "sell_all")
    read = (*_READ, "array.power_kwp", "more_arrays") if is_sized_by_array else _READ
    return any(key.startswith(read) for key in keys)


def samples_for(
    study: Study, before: Study | None = None, stays: Callable[[str], bool] | None = None
) -> dict[str, Any]:
    """What to set so that each sample is as in a project that was started like this, unless its key `stays`.

    An example's samples, and an older release's, name no job. They are taken to have suited the study `before` an edit.
    """
    values: dict[str, Any] = {}
    before = before or study
    demand, old_demand, found = Outline(study), Outline(before), dict[str, Any]()
    for rules in (_BY_PLACE_AND_ANSWERS, _GENSETS, _BY_DEMAND):
        if found:
            study = study.with_inputs(found)
            demand = Outline(study) if rules is _GENSETS else demand
        found = {}
        for pattern, key, part, now, origin in samples_in(study, rules):
            if stays and stays(key):
                continue
            if origin.job in scaling.STARTERS_SIZES:
                found |= _worked_out(Sample(study, demand, part, now, origin.job, origin.base or 0), pattern, key)
            elif origin.base is None:  # a stored figure that may have been typed has a base of 0, and stays
                new = Sample(study, demand, part, now, job_of(before), 0)
                found |= _adopted(new, replace(new, study=before, demand=old_demand), pattern, key)
        values |= found
    return values


def _by_its_rule(of: Sample, pattern: str) -> Any:
    if pattern in _BY_PLACE_AND_ANSWERS:
        return _BY_PLACE_AND_ANSWERS[pattern](of)
    return (_GENSETS.get(pattern) or _BY_DEMAND[pattern])(of) if of.scale else _UNKNOWN


def _worked_out(of: Sample, pattern: str, key: str) -> dict[str, Any]:
    figure = _by_its_rule(of, pattern)
    if figure is _UNKNOWN:
        return {}
    if pattern in _FACTORS:
        figure = in_its_currency(of.study, significant(of.base * figure, 3 if of.scale == 1 else 2))
    spec = schema().spec(pattern)
    if type(figure) in (float, int):  # within its input's range
        figure = type(figure)(min(max(figure, spec.low or 0), spec.high or figure))
    is_same = figure == of.now or (figure and of.now and isclose(figure, of.now))
    return {} if is_same else sample(key, figure, of.job, of.base)


def _adopted(new: Sample, old: Sample, pattern: str, key: str) -> dict[str, Any]:
    """A sample with no job gets one at the first edit that bears on it, and goes on from the figure that it has."""
    if "*" not in pattern:
        old = replace(old, part=getattr(old.study, pattern.partition(".")[0]))
    was = _by_its_rule(old, pattern)
    if was is _UNKNOWN or was == _by_its_rule(new, pattern):
        return {}
    if pattern in _FACTORS:
        if not was:
            return {}
        new = replace(new, base=significant(in_dollars(new.study, new.now) / was, 4))
    return sample(key, new.now, new.job, new.base) | _worked_out(new, pattern, key)


def samples_for_search(study: Study) -> dict[str, Any]:
    """With the array's layout, which rests on the size that the demand will need. A file may have left any behind."""
    values = samples_for(study)
    study = study.with_inputs(values)
    if (origin := study.array.surface_origin) is None:
        return values
    in_one_row = {"array.surface": "single_row", "array.power_kwp": None}
    surface = (in_one_row | layout_for_search(study.with_inputs(in_one_row)))["array.surface"]
    return values if surface == study.array.surface else values | sample("array.surface", surface, origin.job)


def tariffs_that_pay(study: Study) -> dict[str, Any]:
    """For a designed mini-grid whose tariffs are all a starter's. The least-cost design does not depend on them."""
    ours = {key: origin for _pattern, key, *_rest, origin in samples_in(study, ["customers.*.tariff_per_kwh"])}
    if not study.sells or not ours or len(ours) < len(study.customers) or not all(each.job for each in ours.values()):
        return {}
    viability = evaluate(study).viability
    if viability is None or not viability.by_tariff.inputs:
        return {}
    values: dict[str, Any] = {}
    for (key, origin), row in zip(ours.items(), study.with_inputs(viability.by_tariff.inputs).customers, strict=True):
        values |= sample(key, row.tariff_per_kwh, origin.job, origin.base)
    return values
