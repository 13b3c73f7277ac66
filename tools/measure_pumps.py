"""How close the typical pumps come to makers' tables: `python -m tools.measure_pumps ../shared/pumps`.

Each pump is tested with constants fitted to the others alone. It is told one duty point: its most efficient row at
full speed. The figure compared is the water of a year in which none is refused.
"""

import sys
from dataclasses import dataclass, fields
from itertools import product
from pathlib import Path

import numpy as np

from engine import Study
from engine.arrays import Array
from engine.model import Model
from engine.readers import read_pump_table
from engine.study.sections.water import CurvePoint, Pump
from engine.water.flow_curve import FlowCurve
from engine.water.makers_table import curve_of_lines, table_curve
from engine.water.pumps import Duty, typical_curve
from engine.water.typical_pumps import Centrifugal, Displacement, Shape
from engine.world import climate_at

SITES = {"Agadir": (30.42, -9.6), "Kano": (12.0, 8.52), "Dhaka": (23.71, 90.41)}
HEADS = (0.75, 1.0, 1.15)  # of the duty point's
ARRAYS = (1.0, 1.3, 1.6)  # kWp for each kW at the duty point


@dataclass(frozen=True)
class Maker:
    name: str
    points: list[CurvePoint]
    lines: list[Array]  # head, power and flow at each of the table's voltages, slowest first

    @property
    def duty(self) -> Duty:
        head_m, power_kw, flow_m3_h = self.lines[-1].T
        best = np.argmax(head_m * flow_m3_h / power_kw)
        return Duty(flow_m3_h[best], head_m[best], power_kw[best])

    @property
    def is_centrifugal(self) -> bool:
        """Only a centrifugal pump has a head at which it stops."""
        return bool(self.lines[-1][-1, 2] == 0)

    def shares(self, rows: Array) -> Array:
        return (rows / [self.duty.head_m, self.duty.power_kw, self.duty.flow_m3_h]).T

    def true_curve(self, pump: Pump) -> FlowCurve:
        """Along the voltages as the maker lists them, which the engine is not told."""
        return curve_of_lines(self.lines[::-1], pump)


def read_maker(path: Path) -> Maker:
    points = [CurvePoint(**row) for row in read_pump_table(path.read_bytes()).rows]
    rows = np.array([(point.head_m, point.power_kw, point.flow_m3_h) for point in points])
    if rows[1, 0] < rows[0, 0]:
        rows = rows[::-1]
    return Maker(path.stem, points, np.split(rows, np.flatnonzero(np.diff(rows[:, 0]) < 0) + 1))


def fitted(maker: Maker) -> Shape:
    """By least squares on one table's rows."""
    head, power, flow = maker.shares(maker.lines[-1])
    if not maker.is_centrifugal:
        slip, rise = ((values - 1) @ (head - 1) / ((head - 1) @ (head - 1)) for values in (flow, power))
        return Displacement(-slip, 1 - rise, float(np.mean(maker.lines[0][:, 2] / maker.lines[-1][:, 2])))
    shut_off_head = 1 + (head - 1) @ (1 - flow**2) / ((1 - flow**2) @ (1 - flow**2))
    head, power, flow = maker.shares(np.vstack(maker.lines))
    is_near = head > 0.5
    tried = [
        Centrifugal(shut_off_head, shut_off_power, fixed_loss)
        for shut_off_power, fixed_loss in product(np.arange(0.3, 1, 0.01), np.arange(0, 0.2, 0.005))
    ]
    return min(tried, key=lambda shape: float(np.sum((shape.power(flow, head) / power - 1)[is_near] ** 2)))


def median_shape(shapes: list[Shape]) -> Shape:
    names = [field.name for field in fields(shapes[0])]
    return type(shapes[0])(*(round(float(np.median([getattr(each, name) for each in shapes])), 3) for name in names))


def site_kw_per_kwp(latitude_deg: float, longitude_deg: float) -> Array:
    climate = climate_at(latitude_deg, longitude_deg)
    site = {"latitude_deg": latitude_deg, "ghi_kwh_m2_d": climate.ghi_kwh_m2_d, "air_temp_c": climate.air_temp_c}
    return Model(Study.from_dict({"method": "hourly", "site": site})).kw_per_kwp


def errors(maker: Maker, shape: Shape, years: list[Array]) -> dict[str, list[float]]:
    """Of the year's water, for each way of describing the pump."""
    duty = maker.duty
    found: dict[str, list[float]] = {"typical": [], "one efficiency": [], "table": []}
    for head, array, kw_per_kwp in product(HEADS, ARRAYS, years):
        pump = Pump(discharge_head_m=float(head * duty.head_m), friction=0, curve=maker.points)
        power_kw = kw_per_kwp * array * duty.power_kw
        if not (true_m3 := maker.true_curve(pump).flow_at(power_kw).sum()):
            continue  # beyond the table
        curves = {
            "typical": typical_curve(shape, duty, pump),
            "one efficiency": FlowCurve(np.array([0, duty.power_kw]), np.array([0, duty.flow_m3_h / head])),
            "table": table_curve(pump),
        }
        for name, curve in curves.items():
            found[name].append(curve.flow_at(power_kw).sum() / true_m3 - 1)
    return found


def leave_one_out(folder: Path) -> dict[str, dict[str, list[float]]]:
    """By pump. A table of one speed cannot give a year's water, and is left out."""
    makers = [maker for maker in map(read_maker, sorted(folder.glob("*.txt"))) if len(maker.lines) > 1]
    shapes, years = {maker.name: fitted(maker) for maker in makers}, [site_kw_per_kwp(*at) for at in SITES.values()]
    for kind in (Centrifugal, Displacement):
        print("Fitted to all:", median_shape([shape for shape in shapes.values() if isinstance(shape, kind)]))
    found = {}
    for maker in makers:
        kind = type(shapes[maker.name])
        others = [shape for name, shape in shapes.items() if name != maker.name and isinstance(shape, kind)]
        found[maker.name] = errors(maker, median_shape(others), years)
    return found


def main(folder: Path) -> None:
    found = leave_one_out(folder)
    ways = list(next(iter(found.values())))
    found["all"] = {way: [error for each in found.values() for error in each[way]] for way in ways}
    print(f"{'median size, median, worst':28}{'cases':>6}", *(f"{way:>24}" for way in ways))
    for name, by_way in found.items():
        cells = (
            f"{np.median(np.abs(each)):8.1%}{np.median(each):+8.1%}{max(each, key=abs):+8.1%}"
            for each in by_way.values()
        )
        print(f"{name:28}{len(by_way['typical']):6}", *cells)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
