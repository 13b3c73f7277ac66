"""Warnings about the arrays, their room and what shades them."""

import numpy as np

from engine.checks.inputs import Warnings
from engine.messages import Message
from engine.model import Model
from engine.plant.module import roof_kwp
from engine.solar.mounting import Mounting
from engine.study.sections.system import PvArray

_MOST_OF_A_ROOF = 0.75
_ROUNDING = 0.01  # a suggestion that fills the roof is rounded up to three figures


def arrays(model: Model) -> Warnings:
    study, roof = model.study, model.roof
    stated_deg = [study.array.azimuth_deg, *(row.azimuth_deg for row in study.more_arrays)]
    for at, face in enumerate(roof.face_of_array):
        is_stated = stated_deg[at] is not None and not study.series.array
        if is_stated and _faces_the_pole(roof.faces[face], study.site.latitude_deg):
            yield Message("faces_pole", f"more_arrays.{at - 1}.azimuth_deg" if at else "array.azimuth_deg")
    if (room_kwp := roof_kwp(model.book)) is None:
        return
    built_kwp = model.sizes.array_kwp - study.kept_kwp + (study.expansion.array_kwp if study.expands else 0)
    if study.array.is_roof_a_guess and built_kwp > _MOST_OF_A_ROOF * room_kwp:
        yield Message("guessed_roof_full", "array.roof_area_m2", room_kwp=room_kwp, built_kwp=built_kwp)
    elif built_kwp > room_kwp * (1 + _ROUNDING):
        yield Message("roof_too_small", "array.roof_area_m2", room_kwp=room_kwp, built_kwp=built_kwp)


def _faces_the_pole(mounting: Mounting, latitude_deg: float) -> bool:
    poleward = np.cos(np.radians(mounting.azimuth_deg)) * np.sign(latitude_deg) > 0.5
    is_turned_away = poleward and mounting.slope_deg > 10 and mounting.tracking in ("fixed", "one_axis")
    return bool(is_turned_away and abs(latitude_deg) > 10)


def shade(model: Model) -> Warnings:
    study, site, array = model.study, model.study.site, model.study.array
    if study.series.array:
        if study.more_arrays or site.horizon_deg or array.row_shading or array.bifaciality or array.monthly_soiling:
            yield Message("import_stands_for_arrays", "array.power_kwp")
        yield from _ignored_orientation(array)
        return
    if site.horizon_deg and any(site.horizon_deg) and site.climate_counts_terrain:
        if site.terrain_deg is None:
            yield Message("hills_counted_twice", "site.horizon_deg")
        elif site.terrain_deg == site.horizon_deg:
            yield Message("terrain_counted_once", "site.horizon_deg")


def _ignored_orientation(array: PvArray) -> Warnings:
    if array.tracking != "fixed":
        yield Message("import_ignores_orientation", "array.tracking")
    if array.slope_deg is not None and array.tracking != "two_axis":
        yield Message("import_ignores_orientation", "array.slope_deg")
    if array.azimuth_deg is not None and array.tracking in ("fixed", "one_axis"):
        yield Message("import_ignores_orientation", "array.azimuth_deg")
