"""The inputs that move an array from one side of the battery's inverter to the other."""

from typing import Any

from engine.study.document import Study


def to_ac_side(study: Study) -> dict[str, Any]:
    """On grid the inverter was sized for the array, and stays with it. Off grid it was sized for the loads."""
    inputs: dict[str, Any] = {"array.coupling": "ac"}
    if study.has_grid:
        inputs |= {
            "array.inverter_kw": study.inverter.power_kw,
            "array.inverter_efficiency": study.inverter.efficiency,
            "inverter.power_kw": None,
        }
    return inputs


def to_dc_side(study: Study) -> dict[str, Any]:
    inputs: dict[str, Any] = {"array.coupling": "dc"}
    if study.has_grid:
        inputs |= {"inverter.power_kw": study.array.inverter_kw, "inverter.efficiency": study.array.inverter_efficiency}
    return inputs
