"""Which sizes the optimiser may choose, and between what bounds."""

from dataclasses import dataclass, replace
from math import inf
from typing import Any

import numpy as np

from engine.arrays import Array, rounded_down, rounded_up
from engine.checks.supply import MOST_KWP_PER_KW
from engine.figures import Noted
from engine.messages import Message
from engine.model import Model
from engine.plant.module import roof_kwp
from engine.plant.sizes import Sizes
from engine.sizing.suggested import battery_inverter_kw, carrying_kw, horizon_growth, needs_at_horizon, pump_kw_with
from engine.study import Study, StudyError

ARRAY, BATTERY, GENSET, TANK, INVERTER, PUMP = "array", "battery", "genset", "tank", "inverter", "pump"
ARRAY_INVERTER = "array_inverter"  # which is never searched, but follows the array
PART_NAMES = {
    ARRAY: Message("the_array"),
    BATTERY: Message("the_battery"),
    GENSET: Message("the_genset"),
    TANK: Message("the_tank"),
    INVERTER: Message("the_inverter"),
    PUMP: Message("the_pump"),
}
UNSIZED_KWP = 100.0  # how far to search on grid with no load, limit or size to go by
# About the smallest that are sold, in kWp, kWh, m³ and kW. These are our own round figures.
SMALLEST_OFF_GRID = {ARRAY: 0.01, BATTERY: 0.05, TANK: 0.1, PUMP: 0.02}
SMALLEST_ON_GRID = {ARRAY: 0.3, BATTERY: 1.0, INVERTER: 0.3}
LEAST_WORTH_FITTING = 1 / 1000  # of the largest battery or tank searched
# An axis that may go without is close to logarithmic down to this share of its top.
_SMALLEST = 1 / 100

# A size for each part searched, in the order of the space's axes. The array's leaves out those that keep their size.
Design = tuple[float, ...]


@dataclass(frozen=True)
class Axis:
    """Sizes have three figures, so that the design scored is exactly the design shown."""

    smallest: float
    high: float
    may_go_without: bool = False

    def size(self, place: float) -> float:
        """For a place from 0 to 1, in steps of equal ratio."""
        if self.high <= self.smallest and not self.may_go_without:
            return self.high
        if not self.may_go_without:
            return self.nearest(self.smallest * (self.high / self.smallest) ** place)
        return self.nearest(self.high * _SMALLEST * ((1 + 1 / _SMALLEST) ** place - 1))

    def nearest(self, size: float) -> float:
        if size >= self.high * (1 - 1e-9):
            return self.high
        if self.may_go_without and tidy(size) < self.smallest:
            return 0.0
        return min(max(tidy(size), self.smallest), self.high)


def tidy(size: float) -> float:
    return float(f"{size:.3g}")


class Space:
    def __init__(self, model: Model) -> None:
        self.model, self.study = model, model.study
        # The battery is searched in the unit that the study gives it in.
        self.kwh_per_unit = 1.0 if self.study.battery.capacity_kwh is not None else self.study.battery.voltage_v / 1000
        self.smallest = SMALLEST_ON_GRID if self.study.has_grid else SMALLEST_OFF_GRID
        self.most_inverter_kw = (self.study.grid.connection_kva if self.study.has_grid else None) or inf
        self.axes = self._axes()
        _check_priced(self.study, [part for part in self.axes if part != ARRAY or not self.study.owns_array])
        # The inverter that goes with the array, and its stated size.
        self._of_array, self._stated_kw = INVERTER, self.study.inverter.power_kw
        if self.study.is_ac_coupled:
            self._of_array, self._stated_kw = ARRAY_INVERTER, self.study.array.inverter_kw
        self.inverter_keeps_ratio = (
            (self.study.is_ac_coupled or not self.study.is_off_grid)
            and self.study.has_inverter
            and not self.study.owns_array
            and self._of_array not in self.axes
            and (self._stated_kw is not None or self.most_inverter_kw < inf)
        )

    def design(self, places: Array) -> Design:
        return tuple(axis.size(place) for axis, place in zip(self.axes.values(), places.tolist(), strict=True))

    def nearest(self, sizes: Array) -> Design:
        return tuple(axis.nearest(size) for axis, size in zip(self.axes.values(), sizes.tolist(), strict=True))

    def scaled(self, design: Design, factors: Array) -> Design:
        return self.nearest(np.array(design) * factors)

    def with_size(self, design: Design, part: str, size: float) -> Design:
        return tuple((dict(zip(self.axes, design, strict=True)) | {part: self.axes[part].nearest(size)}).values())

    @property
    def present(self) -> Design:
        """The nearest to the study's own."""
        now = self.model.sizes
        sizes = {
            ARRAY: now.array_kwp - self.study.kept_kwp,
            BATTERY: now.battery_kwh / self.kwh_per_unit,
            GENSET: now.genset_kw,
            TANK: now.tank_m3,
            INVERTER: now.inverter_kw,
            PUMP: now.pump_kw,
        }
        return tuple(axis.nearest(float(sizes[part])) for part, axis in self.axes.items())

    @property
    def may_lack_battery(self) -> bool:
        """A battery is searched, and the grid or a genset could do its work."""
        return BATTERY in self.axes and (self.study.has_grid or self.study.is_hybrid)

    @property
    def array_is_unbounded(self) -> bool:
        """On grid, by a roof, a stated limit or the connection. The search then stops at a size of our choosing."""
        study = self.study
        if study.owns_array:
            return False
        is_within_connection = self.axes[ARRAY].high + study.kept_kwp < MOST_KWP_PER_KW * self.most_inverter_kw
        has_limit = study.optimiser.max_array_kwp or study.is_solar_farm or roof_kwp(self.model.book)
        return study.has_grid and is_within_connection and not has_limit

    def lacks_battery(self, design: Design) -> bool:
        return not design[list(self.axes).index(BATTERY)]

    def parts(self, design: Design) -> dict[str, float]:
        """The array's is that of all the arrays."""
        parts, now = dict(zip(self.axes, design, strict=True)), self.model.sizes
        parts[ARRAY] += self.study.kept_kwp
        if self.inverter_keeps_ratio:
            kw_per_kwp = self._stated_kw / now.array_kwp if self._stated_kw and now.array_kwp else 1
            parts[self._of_array] = min(tidy(parts[ARRAY] * kw_per_kwp), self.most_inverter_kw)
        return parts

    def inputs(self, design: Design) -> dict[str, Any]:
        """The study's keys to set."""
        keys = {
            BATTERY: "battery.capacity_ah" if self.study.battery.capacity_kwh is None else "battery.capacity_kwh",
            GENSET: "genset.power_kw",
            TANK: "pump.tank_m3",
            PUMP: "pump.power_kw",
            INVERTER: "inverter.power_kw",
            ARRAY_INVERTER: "array.inverter_kw",
        }
        parts = self.parts(design)
        arrays = self.study.arrays_scaled(self.model.sizes.array_kwp, parts.pop(ARRAY))
        rule = {"genset.dispatch": self.study.genset.dispatch} if self.study.has_dispatch_chosen else {}
        return {**arrays, **{keys[part]: size for part, size in parts.items()}, **rule}

    def sizes(self, design: Design) -> Sizes:
        """What is not searched stays as it is, or goes on following the array."""
        study, now, parts = self.study, self.model.sizes, self.parts(design)
        pump_kw = parts.get(PUMP, pump_kw_with(self.model.book, parts[ARRAY])) if study.has_pump else 0.0
        battery_kwh = parts[BATTERY] * self.kwh_per_unit if BATTERY in parts else now.battery_kwh
        inverter_kw, array_inverter_kw = now.inverter_kw, now.array_inverter_kw
        if study.is_ac_coupled:
            array_inverter_kw = parts.get(ARRAY_INVERTER, array_inverter_kw if study.owns_array else parts[ARRAY])
            inverter_kw = self._battery_inverter_kw(parts, battery_kwh, array_inverter_kw)
        elif INVERTER in parts:
            inverter_kw = parts[INVERTER]
        elif study.has_inverter and not study.is_off_grid and not study.owns_array:
            inverter_kw = pump_kw if study.has_pump and study.pump.has_curve else parts[ARRAY]
        return Sizes.of(
            self.model.book,
            parts[ARRAY],
            battery_kwh,
            inverter_kw=inverter_kw,
            array_inverter_kw=array_inverter_kw,
            genset_kw=parts.get(GENSET, now.genset_kw),
            pump_kw=pump_kw,
            tank_m3=parts.get(TANK, now.tank_m3),
        )

    def _battery_inverter_kw(self, parts: dict[str, float], battery_kwh: float, array_inverter_kw: float) -> float:
        """As the sheet has it: searched, stated or suggested, and none without a battery."""
        chosen_kw = parts.get(INVERTER, self.study.inverter.power_kw) if battery_kwh else 0.0
        if chosen_kw is not None:
            return chosen_kw
        peak_kw = needs_at_horizon(self.model.book, self.model.needs).peak_ac_kw
        return battery_inverter_kw(self.model.book, peak_kw, battery_kwh, array_inverter_kw)

    def _inverter_is_searched(self, axes: dict[str, Axis]) -> bool:
        """Off grid it must carry the loads, unless it is the battery's alone beside gensets that are there anyway."""
        study = self.study
        if not study.is_ac_coupled:
            return study.has_grid and not study.owns_array and study.costs.prices(INVERTER)
        has_other_supply = study.has_grid or (study.is_hybrid and GENSET not in axes)
        return BATTERY in axes and has_other_supply and study.costs.prices(INVERTER)

    def _axes(self) -> dict[str, Axis]:
        model, study = self.model, self.study
        needs = needs_at_horizon(model.book, model.needs)
        day_kwh = float(np.max(needs.dc_kwh_d * (model.days_used > 0)))
        year_yield = float(model.yield_kwh_kwp_d @ model.days_used)
        if year_yield <= 0:
            raise StudyError(Message("no_sun_to_design_for", "site"))
        if day_kwh <= 0 and not study.has_grid:
            raise StudyError(Message("no_demand_to_design_for", "water_uses" if study.has_pump else "loads"))
        axes = {ARRAY: self._array_axis(float(needs.dc_kwh_d @ model.days_used) / year_yield)}
        battery = model.plant.battery
        if battery and day_kwh:
            usable = max(float(battery.usable_fraction.min()), 0.2) * battery.max_depth
            most_kwh = _most_days_of_storage(study) * day_kwh / usable
            axes[BATTERY] = _or_none(self.smallest[BATTERY] / self.kwh_per_unit, most_kwh / self.kwh_per_unit)
        if study.is_hybrid and not _keeps_genset(study):
            hours = model.demand
            peak_kw = float(carrying_kw(model.book, hours.peak_ac_kw, hours.dc_kw).max())
            peak_kw *= horizon_growth(model.book)
            if study.has_customers:
                peak_kw = carrying_kw(model.book, needs.peak_ac_kw, 0.0)
            least_kw = max(
                peak_kw if study.optimiser.genset_carries_peak else day_kwh / 48, study.optimiser.min_genset_kw
            )
            axes[GENSET] = _axis(least_kw, 2 * max(peak_kw, least_kw))
        if self._inverter_is_searched(axes):
            most_kw = max(axes[ARRAY].high + study.kept_kwp, 2 * needs.peak_ac_kw)
            most_kw = min(most_kw, self.most_inverter_kw)
            least_kw = needs.peak_ac_kw / 20 if study.is_ac_coupled else axes[ARRAY].smallest / MOST_KWP_PER_KW
            least_kw = rounded_up(max(least_kw, SMALLEST_ON_GRID[INVERTER]))
            axes[INVERTER] = Axis(min(least_kw, most_kw), most_kw)
        if study.has_pump and study.pump.is_typical and not study.pump.is_chosen and study.costs.prices(PUMP):
            # By the hours that the busiest day would take it.
            axes[PUMP] = _axis(max(day_kwh / 16, self.smallest[PUMP]), day_kwh / 3)
        if study.may_have_tank:
            day_m3 = float(needs.water_m3_d.max())
            least_m3 = max(study.optimiser.min_tank_days * day_m3, self.smallest[TANK])
            axes[TANK] = (_axis if study.optimiser.min_tank_days else _or_none)(least_m3, 15 * day_m3)
        return axes

    def _array_axis(self, even_kwp: float) -> Axis:
        """`even_kwp` makes as much in a year as the demand uses."""
        study, suggested = self.study, self.model.suggested.array_kwp
        if study.owns_array:
            return Axis(own_kwp := self.model.sizes.array_kwp - study.kept_kwp, own_kwp)
        limit_kwp, room_kwp = study.optimiser.max_array_kwp, roof_kwp(self.model.book)
        if study.is_solar_farm and not limit_kwp and (own_kwp := self.model.sizes.array_kwp - study.kept_kwp):
            return Axis(own_kwp, own_kwp)  # its size is the brief, whether or not it pays
        if limit_kwp:
            limit_kwp = _beside_kept(study, limit_kwp, "optimiser.max_array_kwp")
        if room_kwp is not None:
            limit_kwp = min(rounded_down(room_kwp), limit_kwp or inf)
        if study.has_grid:
            # With no load to go by, more is always better or always worse, so the stated size is the limit.
            stated_kwp = self.model.sizes.array_kwp - study.kept_kwp
            limit_kwp = limit_kwp or (stated_kwp if stated_kwp > 3 * even_kwp else None)
            most_kwp = limit_kwp or 3 * even_kwp or UNSIZED_KWP
            connected_kwp = MOST_KWP_PER_KW * (study.grid.connection_kva or inf)
            if most_kwp + study.kept_kwp > connected_kwp:
                most_kwp = limit_kwp = _beside_kept(study, connected_kwp, "grid.connection_kva")
            least_kwp = most_kwp / 200
        else:
            most_kwp = limit_kwp or max(10 * even_kwp, 0 if isinstance(suggested, Noted) else 3 * suggested)
            has_help = study.is_hybrid or study.expands  # so the array that is built first can be small
            least_kwp = min(even_kwp, most_kwp) * (0.05 if has_help else 0.4)
            least_kwp = max(least_kwp - study.kept_kwp, least_kwp / 20)
        axis = _axis(max(least_kwp, self.smallest[ARRAY]), most_kwp)
        return Axis(min(axis.smallest, limit_kwp), limit_kwp) if limit_kwp else axis


def _beside_kept(study: Study, limit_kwp: float, key: str) -> float:
    """What a limit on all the arrays leaves for those that are searched."""
    if study.kept_kwp >= limit_kwp:
        raise StudyError(Message("kept_arrays_take_all", key))
    return limit_kwp - study.kept_kwp


def _most_days_of_storage(study: Study) -> float:
    if study.has_grid:
        return 2
    return 6 if study.is_hybrid else 25


def _axis(low: float, high: float) -> Axis:
    """Within what a study accepts."""
    smallest = rounded_up(min(low, 1e8))
    return Axis(smallest, max(tidy(min(high, 1e9)), smallest))


def _or_none(low: float, high: float) -> Axis:
    return replace(_axis(max(low, LEAST_WORTH_FITTING * high), high), may_go_without=True)


def _keeps_genset(study: Study) -> bool:
    """Nor is one searched that has a stated size and no price."""
    return study.keeps_gensets or (study.genset.power_kw is not None and not study.costs.prices(GENSET))


def _check_priced(study: Study, parts: list[str]) -> None:
    for part in parts:
        if not study.costs.prices(part):
            raise StudyError(Message("size_has_no_cost", "costs.initial", part=PART_NAMES[part]))
