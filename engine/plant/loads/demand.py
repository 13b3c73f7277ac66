"""Each month's daily demand for electricity or water (RETScreen eq. 24, 25 and 48 to 50)."""

from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from engine.arrays import Amount, Array, ratio
from engine.book import Book, step_name
from engine.plant.loads.added_loads import added_kw
from engine.plant.loads.billed_load import billed_months
from engine.plant.loads.metered_load import peak_ratio
from engine.plant.loads.profiles import Scatter, daylight_kw, mean_days_kw, profile_kw, profile_months, simulated_kw
from engine.plant.loads.village import village_of
from engine.study import Study
from engine.study.sections.system import Load
from engine.water.need import water_need
from engine.water.pipes import KWH_PER_M3_M


def _nothing() -> Array:
    return np.zeros(12)


@dataclass
class Needs:
    """A mean day of each month. "As DC" is before the inverter's loss, or the pump's."""

    load_kwh_d: Amount  # at the loads; hydraulic for a pump
    dc_kwh_d: Amount  # all of it, as DC
    matched_kwh_d: Amount = field(default_factory=_nothing)  # what runs with the sun, as DC
    continuous_kwh_d: Amount = field(default_factory=_nothing)  # 24 hours of the level that holds in daylight, as DC
    ac_kwh_d: Amount = field(default_factory=_nothing)  # the AC loads' part of the load
    standby_kwh_d: Amount = 0.0  # the inverter's own part of all that is needed as DC
    water_m3_d: Amount = field(default_factory=_nothing)
    irrigation_m3_d: Amount = field(default_factory=_nothing)  # the part that may come whenever the sun shines
    peak_ac_kw: Amount = 0.0
    peak_dc_kw: Amount = 0.0
    hours_by_day: Amount = field(default_factory=_nothing)  # in which anything is switched on
    hours_by_night: Amount = field(default_factory=_nothing)
    hours_of_ac: Amount = field(default_factory=_nothing)  # in which an AC load is switched on

    def grown(self, factor: Amount) -> "Needs":
        """More of the same, in the same hours."""
        amounts = {name: value * factor for name, value in vars(self).items() if not name.startswith("hours_")}
        return replace(self, **amounts)

    def with_standby(self, kwh_d: Amount) -> "Needs":
        """A constant draw on the DC bus, which is no part of the load."""
        return replace(
            self, dc_kwh_d=self.dc_kwh_d + kwh_d, continuous_kwh_d=self.continuous_kwh_d + kwh_d, standby_kwh_d=kwh_d
        )


def load_kwh_d(load: Load) -> float:
    return load.quantity * load.power_w * load.hours_per_day * load.days_per_week / 7000


def appliances_of(study: Study) -> list[Load]:
    """The appliances that count. Behind a meter, every one is on AC."""
    if not study.has_loads or study.demand.source != "appliances":
        return []
    loads = [load for load in study.loads if load_kwh_d(load)]
    return [load.model_copy(update={"current": "ac"}) for load in loads] if study.has_grid else loads


def share_from_sunset(loads: list[Load]) -> float:
    """The share of their energy that the hourly method runs from sunset only because it has no start hour."""
    guessed = (
        load for load in loads if load.start_hour is None and load.correlation == "negative" and load.hours_per_day < 24
    )
    return float(ratio(sum(map(load_kwh_d, guessed)), sum(map(load_kwh_d, loads))))


def needs_of(book: Book, day_length_h: Array) -> Needs:
    needs = _own_needs(book, day_length_h)
    return _with_added_loads(book, needs, day_length_h) if book.study.adds_loads else needs


def _with_added_loads(book: Book, own: Needs, day_length_h: Array) -> Needs:
    """Added loads are on AC, and count as any load that is given by its hours does."""
    mean_kw, peak_kw = added_kw(book.study)
    months = vars(profile_months(mean_kw, day_length_h)) | {"peak_kw": _rise_of_peak_kw(book.study, peak_kw)}
    added = {name: book.constant("Added loads: {part}", values, part=name) for name, values in months.items()}
    efficiency, hours = book.input("inverter.efficiency"), added["hours_by_day"] + added["hours_by_night"]
    totals = {
        "dc_kwh_d": own.dc_kwh_d + added["kwh_d"] / efficiency,
        "continuous_kwh_d": own.continuous_kwh_d + 24 * added["daylight_kw"] / efficiency,
        "ac_kwh_d": own.ac_kwh_d + added["kwh_d"],
        "hours_by_day": book.maximum(own.hours_by_day, added["hours_by_day"]),
        "hours_by_night": book.maximum(own.hours_by_night, added["hours_by_night"]),
        "hours_of_ac": book.maximum(own.hours_of_ac, hours),
    }
    return replace(
        own,
        load_kwh_d=book.result("demand.monthly.load_kwh_d", own.load_kwh_d + added["kwh_d"]),
        peak_ac_kw=book.result("demand.peak_ac_kw", own.peak_ac_kw + added["peak_kw"]),
        **{name: book.step("With the added loads: {part}", each, part=name) for name, each in totals.items()},
    )


def _rise_of_peak_kw(study: Study, added_peak_kw: Array) -> float:
    """A load added in quiet hours raises the peak by less than its power. A list's peak is all of it at once."""
    if (own_kw := simulated_kw(study)) is None:
        return float(added_peak_kw.max())
    if (within_hour := peak_ratio(study)) is not None:
        own_kw = own_kw * within_hour
    return float((own_kw + added_peak_kw).max() - own_kw.max())


def _own(book: Book, key: str, amount: Amount) -> Amount:
    """A figure of the load, which is the result under this key unless more is added to it."""
    if book.study.adds_loads:
        return book.step("Before the added loads: {key}", amount, key=key)
    return book.result(key, amount)


def _own_needs(book: Book, day_length_h: Array) -> Needs:
    study = book.study
    if study.has_pump:
        return _pumped(book, day_length_h)
    # Power cuts and times of use bend the hours of a bill, and only the hourly method has those.
    if study.uses_bills and study.method == "monthly":
        return _billed(book, day_length_h)
    if study.has_loads and study.demand.source != "appliances":
        return _profiled(book, day_length_h)
    return _listed(book, day_length_h) if study.has_loads and study.loads else Needs(_nothing(), _nothing())


def _pumped(book: Book, day_length_h: Array) -> Needs:
    water = water_need(book)
    hydraulic = book.result("demand.monthly.load_kwh_d", water.m3_d * KWH_PER_M3_M * water.head_m)
    return Needs(
        hydraulic,
        book.step("Electricity needed, kWh/d", hydraulic / water.system_efficiency),
        water_m3_d=water.m3_d,
        irrigation_m3_d=water.irrigation_m3_d,
        hours_by_day=book.constant("Day length, h", day_length_h),
    )


def _on_ac(book: Book, kwh_d: Amount, daylight_kw: Amount, peak_kw: Amount, by_day: Amount, by_night: Amount) -> Needs:
    """A profile has no correlation class, so its mean in daylight stands in for the constant load of eq. 33 and 34."""
    load, efficiency = _own(book, "demand.monthly.load_kwh_d", kwh_d), book.input("inverter.efficiency")
    return Needs(
        load,
        book.step("DC load, kWh/d", load / efficiency),
        continuous_kwh_d=book.step("24 hours of the daylight load, kWh/d", 24 * daylight_kw / efficiency),
        ac_kwh_d=load,
        peak_ac_kw=_own(book, "demand.peak_ac_kw", book.greatest(peak_kw)),
        hours_by_day=by_day,
        hours_by_night=by_night,
        hours_of_ac=by_day + by_night,
    )


def _profiled(book: Book, day_length_h: Array) -> Needs:
    """From a year of hours. A shape is taken at 1 kWh a day and scaled, so that a workbook can follow its energy."""
    study, size = book.study, 1.0
    if study.demand.source == "shape":
        size = book.input("demand.daily_kwh")
        study = study.model_copy(update={"demand": study.demand.model_copy(update={"daily_kwh": 1.0})})
    if (power_kw := profile_kw(study)) is None:
        return Needs(_nothing(), _nothing())
    months = vars(profile_months(power_kw, day_length_h, peak_ratio(study)))
    profile = {name: book.constant("Profile: {part}", values, part=name) for name, values in months.items()}
    scale = 1.0 if study.uses_bills else book.input("demand.month_factors") * size
    peak_kw, hours = profile["peak_kw"], [profile["hours_by_day"], profile["hours_by_night"]]
    if village := village_of(study):
        peak_kw = book.constant("The customers' peak, with diversity", village.peak_kw[1])
    elif not study.uses_bills:  # whose hours have their peaks already
        scatter = Scatter.of(study, power_kw)
        spread = scatter.kind.spread(book.input("demand.variation"), scatter.mean_kw * size, book)
        peak_kw = peak_kw * scatter.peak_factor(book, spread)
    if study.demand.source == "shape":
        pairs = zip(("Hours on, by day", "Hours on, by night"), hours, strict=True)
        hours = [book.column(name, book.where(size > 0, each, 0), 12) for name, each in pairs]
    peak_kw = book.step("Peak, kW", peak_kw * scale)
    return _on_ac(book, profile["kwh_d"] * scale, profile["daylight_kw"] * scale, peak_kw, *hours)


def _billed(book: Book, day_length_h: Array) -> Needs:
    """The load in daylight is blended from the forms of the month, as its hours are."""
    months = billed_months(book)
    lights = [
        book.constant("Form {number}: daylight", daylight_kw(mean_days_kw(hours), day_length_h), number=number)
        for number, hours in enumerate(months.forms.hours, 1)
    ]
    peak, daylight = book.step("Peak ÷ mean", book.ratio(months.peak_kw, months.mean_kw)), lights[0]
    for (low_peak, lower), (high_peak, higher) in pairwise(zip(months.form_peaks, lights, strict=True)):
        share = book.minimum(book.maximum(book.ratio(peak - low_peak, high_peak - low_peak), 0), 1)
        daylight = daylight + share * (higher - lower)
    day_h, is_on = book.constant("Day length, h", day_length_h), months.mean_kw > 0
    by_day = book.step("Hours on, by day", book.where(is_on, day_h, 0))
    by_night = book.step("Hours on, by night", book.where(is_on, 24 - day_h, 0))
    in_daylight_kw = book.step("Mean load in daylight, kW", daylight * months.mean_kw)
    return _on_ac(book, 24 * months.mean_kw, in_daylight_kw, months.peak_kw, by_day, by_night)


def _listed(book: Book, day_length_h: Array) -> Needs:
    """Behind a meter, every appliance is on AC."""
    factors, hours = book.input("demand.month_factors"), book.input("loads.*.hours_per_day")
    power_kw = book.input("loads.*.quantity") * book.input("loads.*.power_w") / 1000
    of_week = book.input("loads.*.days_per_week") / 7
    energy = book.result("demand.loads.*.kwh_d", power_kw * hours * of_week)
    is_on, is_ac = energy > 0, book.study.has_grid or book.chosen("loads.*.current", "ac")
    as_dc = book.step("Each load as DC, kWh/d", book.where(is_ac, energy / book.input("inverter.efficiency"), energy))
    classes = step_name("positive"), step_name("zero"), step_name("negative")
    in_class = {name: book.chosen("loads.*.correlation", name) for name in classes}
    day_h, busiest = book.constant("Day length, h", day_length_h), book.maximum(book.greatest(factors), 1)

    def by_month(name: str, each_load: Amount) -> Amount:
        whole = book.total(book.step("Of which {kind}", each_load, kind=name))
        return book.step("{kind}, kWh/d", factors * whole, kind=name)

    def hours_on(name: str, is_counted: Amount) -> tuple[Amount, Amount]:
        """By day and by night. Loads of one class are taken to overlap, so the longest of them sets the hours."""

        def longest_h(correlation: str, hours_a_day: Amount) -> Amount:
            own = book.where(book.both(in_class[correlation], is_counted), hours_a_day * of_week, 0)
            return book.greatest(book.step("{hours} of {kind} correlation", own, hours=name, kind=correlation))

        constant = longest_h("zero", 24) / 24
        by_night = book.maximum(constant * (24 - day_h), longest_h("negative", hours))
        by_night = book.step("{hours} on, by night", by_night, hours=name)
        by_day = book.minimum(book.maximum(constant * day_h, longest_h("positive", hours)), 24 - by_night)
        return book.step("{hours} on, by day", by_day, hours=name), by_night

    is_on_ac = book.both(is_ac, is_on)
    ac_kw = book.step("AC power, kW", book.where(is_on_ac, power_kw, 0))
    dc_kw = book.step("DC power, kW", book.where(is_on, power_kw, 0) - ac_kw)
    by_day, by_night = hours_on(step_name("Hours"), is_on)
    return Needs(
        _own(book, "demand.monthly.load_kwh_d", factors * book.result("demand.listed_kwh_d", book.total(energy))),
        book.step("DC load, kWh/d", factors * book.total(as_dc)),
        matched_kwh_d=by_month(step_name("DC load with the sun"), book.where(in_class["positive"], as_dc, 0)),
        continuous_kwh_d=by_month(step_name("constant DC load"), book.where(in_class["zero"], as_dc, 0)),
        ac_kwh_d=by_month(step_name("AC load"), book.where(is_ac, energy, 0)),
        peak_ac_kw=_own(book, "demand.peak_ac_kw", book.total(ac_kw) * busiest),
        peak_dc_kw=book.total(dc_kw) * busiest,
        hours_by_day=by_day,
        hours_by_night=by_night,
        hours_of_ac=book.added(hours_on(step_name("AC hours"), is_on_ac)),
    )
