"""The demand, and what was made of the client's bills."""

from dataclasses import dataclass
from math import nan
from typing import Any

from engine.arrays import Array
from engine.book_months import mean_of_year
from engine.caching import cached_property
from engine.messages import Message
from engine.model import Model
from engine.months import month_sums
from engine.number_book import NumberBook
from engine.plant.loads.added_loads import added_hours
from engine.plant.loads.billed_load import billed_months
from engine.plant.loads.buildings import routine_of
from engine.plant.loads.demand import Needs, load_kwh_d, needs_of
from engine.plant.pump_set import motor_curve
from engine.roof import Roof
from engine.sizing.suggested import needs_at_horizon
from engine.study import INPUTS_OF_KIND, Study
from engine.water.need import water_need, water_uses_m3_d
from engine.year_figures import demand_figures, proportional_flow_m3_h


@dataclass(frozen=True)
class BilledResults:
    energy_kwh: Array
    peak_kw: Array
    load_factor: Array
    year_kwh: float
    opens_h: float | None
    closes_h: float | None


@dataclass
class DemandMonths:
    load_kwh_d: Array
    water_m3_d: Array


@dataclass
class LoadLine:
    kwh_d: float


@dataclass
class WaterLine:
    m3_d: float


@dataclass
class DemandResults:
    load_kwh_d: float
    dc_kwh_d: float
    series_source: Message | str
    series_peak_kw: float | None  # within an hour, where the meter tells it
    peak_ac_kw: float
    water_m3_d: float
    head_m: float
    dynamic_head_m: float
    full_flow_m3_h: float
    hydraulic_kwh_d: float
    pump_kwh_d: float
    listed_kwh_d: float
    listed_m3_d: float
    monthly: DemandMonths
    loads: list[LoadLine]
    water_uses: list[WaterLine]
    billed: BilledResults | None
    added_loads: list[dict[str, Any]]  # each one's inputs as they are used, its `month_kwh` and its `year_kwh`
    added_kwh: float


def _added_lines(study: Study) -> list[dict[str, Any]]:
    of_other_kinds, lines = {name: nan for names in INPUTS_OF_KIND.values() for name in names if name != "months"}, []
    for row in added_hours(study):
        month_kwh = month_sums(row.mean_kw) * study.site.month_used
        lines.append(of_other_kinds | row.figures | {"month_kwh": month_kwh, "year_kwh": float(month_kwh.sum())})
    return lines


def _billed(model: Model) -> BilledResults:
    study, months = model.study, billed_months(model.book)
    opens_h, closes_h = routine_of(study.bills, study.site.latitude_deg).hours or (None, None)
    return BilledResults(months.energy_kwh, months.peak_kw, months.load_factor, months.year_kwh, opens_h, closes_h)


def _full_flow_m3_h(model: Model) -> float:
    pump = model.study.pump
    if pump.is_proportional:
        return proportional_flow_m3_h(model.book, model.sizes.pump_kw, pump.dynamic_head_m)
    return motor_curve(model.study, model.sizes).full_flow_m3_h


class Outline:
    """How much a study needs, with no plant sized or run. Each figure is worked out when it is first read."""

    def __init__(self, study: Study) -> None:
        self.book = NumberBook(study)

    @cached_property
    def _needs(self) -> Needs:
        return needs_of(self.book, Roof(self.book).days[0].day_length_h)

    @cached_property
    def load_kwh_d(self) -> float:
        """Bills count as they stand, without added loads, power cuts or an array that the site has."""
        if self.book.study.uses_bills:
            return float(billed_months(self.book).year_kwh) / 365
        return 0.0 if self.book.study.has_pump else float(mean_of_year(self.book, self._needs.load_kwh_d))

    @cached_property
    def peak_ac_kw(self) -> float:
        """The highest in the years that are designed for."""
        return float(needs_at_horizon(self.book, self._needs).peak_ac_kw)

    @cached_property
    def water_m3_d(self) -> float:
        return float(mean_of_year(self.book, self._needs.water_m3_d))

    @cached_property
    def pump_kwh_d(self) -> float:
        return float(mean_of_year(self.book, self._needs.dc_kwh_d))


def demand_results(model: Model) -> DemandResults:
    study, needs, is_water, series = model.study, model.needs, model.study.has_pump, model.study.series.load
    uses_m3_d = water_uses_m3_d(model.book).tolist()
    added = _added_lines(study) if study.adds_loads else []
    return DemandResults(
        **demand_figures(model),
        series_source=(series.source or Message("unnamed_file")) if series else Message("no_file_yet"),
        series_peak_kw=max(series.peak_kw) if series and series.peak_kw else None,
        peak_ac_kw=needs.peak_ac_kw,
        head_m=study.pump.head_m if is_water else 0.0,
        dynamic_head_m=water_need(model.book).head_m if is_water else 0.0,
        full_flow_m3_h=_full_flow_m3_h(model) if is_water else 0.0,
        listed_kwh_d=sum(map(load_kwh_d, study.loads), 0.0),
        listed_m3_d=sum(uses_m3_d, 0.0),
        monthly=DemandMonths(needs.load_kwh_d, needs.water_m3_d),
        loads=[LoadLine(load_kwh_d(load)) for load in study.loads],
        water_uses=list(map(WaterLine, uses_m3_d)),
        billed=_billed(model) if study.uses_bills else None,
        added_loads=added,
        added_kwh=sum((line["year_kwh"] for line in added), 0.0),
    )
