"""Which sizes the optimiser tries: their bounds, and grids within them."""

import numpy as np

from engine.common import Array
from engine.model import Model
from engine.plant.account import days_used
from engine.plant.battery import usable_fraction
from engine.search.designs import ARRAY, BATTERY, GENSET, INVERTER, TANK, Designs
from engine.study import Study, StudyError

UNSIZED_KWP = 100.0  # how far to search on grid with no load, limit or size to go by
PRICED_BY = {
    ARRAY: ("array_kwp", "array_m2", "modules"),
    BATTERY: ("battery_kwh", "batteries"),
    GENSET: ("genset_kw",),
    TANK: ("tank_m3",),
}


def bounds_of(model: Model) -> dict[str, tuple[float, float]]:
    """A lower bound of 0 means that going without is a choice too."""
    study, needs, days = model.study, model.needs, days_used(model.study)
    day_kwh, year_yield = float(np.max(needs.dc_kwh_d * (days > 0))), float(model.yield_kwh_kwp_d @ days)
    if year_yield <= 0:
        raise StudyError([("site", "there is no sun to design for")])
    if day_kwh <= 0 and study.application != "on_grid":
        raise StudyError(
            [("water_uses" if study.application == "pumping" else "loads", "there is no demand to design for")]
        )
    even_kwp = float(needs.dc_kwh_d @ days) / year_yield
    if study.application == "on_grid":
        most_kwp = study.optimiser.max_array_kwp or 3 * even_kwp or 2 * model.sizes.array_kwp or UNSIZED_KWP
        bounds = {ARRAY: (most_kwp / 200, most_kwp)}
    else:
        most_kwp = study.optimiser.max_array_kwp or max(10 * even_kwp, 3 * model.suggested.array_kwp)
        bounds = {ARRAY: (min(even_kwp, most_kwp) * (0.05 if study.is_hybrid else 0.4), most_kwp)}
    if study.has_battery and day_kwh:
        usable = max(float(usable_fraction(study).min()), 0.2) * study.battery.max_depth_of_discharge
        most_days = 2 if study.application == "on_grid" else 6 if study.is_hybrid else 25
        bounds[BATTERY] = (0, most_days * day_kwh / usable * 1000 / study.battery.voltage_v)
    if study.is_hybrid:
        peak_kw = float(np.max(model.plant.ac_kw / study.inverter.efficiency + model.plant.dc_kw))
        least_kw = max(day_kwh / 48, study.optimiser.min_genset_kw)
        bounds[GENSET] = (least_kw, 2 * max(peak_kw / study.genset.charger_efficiency, least_kw))
    if study.application == "pumping":
        bounds[TANK] = (0, 15 * float(needs.water_m3_d.max()))
    _check_priced(study, bounds)
    return {
        key: (_tidy([min(low, 1e8)])[0], high if high == study.optimiser.max_array_kwp else _tidy([min(high, 1e9)])[0])
        for key, (low, high) in bounds.items()
    }


def part_name(key: str) -> str:
    return "tank" if key == TANK else key.partition(".")[0]


def _check_priced(study: Study, bounds: dict[str, tuple[float, float]]) -> None:
    priced = {row.per for row in study.costs.initial if row.unit_cost * row.quantity > 0}
    for key in bounds:
        if priced.isdisjoint(PRICED_BY[key]):
            raise StudyError(
                [
                    (
                        "costs.initial",
                        f"no initial cost follows the size of the {part_name(key)}, so a larger one looks free",
                    )
                ]
            )


def _tidy(sizes: Array | list[float]) -> Array:
    """Three figures, so that the design scored is exactly the design shown."""
    return np.array([float(f"{size:.3g}") for size in sizes])


def wide_axis(low: float, high: float, count: int) -> Array:
    steps = np.geomspace(low or high / 300, high, count - (low == 0))
    return np.unique([low, *_tidy(steps[:-1]).clip(low, high), high])


def axis_around(axis: Array, chosen: Array, count: int) -> Array:
    """From one step below the chosen sizes to one step above."""
    low = axis[max(int(np.searchsorted(axis, chosen.min())) - 1, 0)]
    high = axis[min(int(np.searchsorted(axis, chosen.max(), "right")), len(axis) - 1)]
    steps = np.geomspace(low, high, count) if low > 0 else np.linspace(low, high, count)
    return np.unique([low, *_tidy(steps[1:-1]).clip(low, high), high])


def grid_of(model: Model, axes: dict[str, Array]) -> Designs:
    designs = {key: values.ravel() for key, values in zip(axes, np.meshgrid(*axes.values()), strict=True)}
    if model.study.application != "off_grid" and model.study.has_inverter and model.study.inverter.power_kw is not None:
        designs[INVERTER] = _tidy(
            designs[ARRAY] * model.sizes.inverter_kw / (model.sizes.array_kwp or model.sizes.inverter_kw or 1)
        )
    return designs
