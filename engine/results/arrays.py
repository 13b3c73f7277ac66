"""Each array's part in the first year, where a study has several."""

from dataclasses import dataclass

from engine.model import Model
from engine.months import daily_sums
from engine.year_figures import array_figures


@dataclass(frozen=True)
class ArrayLine:
    name: str
    power_kwp: float
    slope_deg: float
    azimuth_deg: float
    plane_kwh_m2_d: float
    yield_kwh_kwp: float
    array_kwh: float


def array_lines(model: Model) -> list[ArrayLine]:
    study, roof = model.study, model.roof
    planes, yields = [days.plane_kwh_m2_d for days in roof.days], model.face_yields_kwh_kwp_d
    if model.is_hourly:
        planes = [daily_sums(hours.plane_kw_m2) for hours in model.face_hours]
        if not study.series.array:
            yields = [daily_sums(hours.output_kw) for hours in model.face_hours]
    names = [study.array.name, *(each.name for each in study.more_arrays)]
    lines = zip(names, roof.face_of_array, array_figures(model, planes, yields), strict=True)
    return [
        ArrayLine(
            name or f"Array {number}",
            slope_deg=roof.faces[face].slope_deg,
            azimuth_deg=roof.faces[face].azimuth_deg,
            **figures,
        )
        for number, (name, face, figures) in enumerate(lines, 1)
    ]
