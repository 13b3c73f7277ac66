"""The edits of the buttons that act on all of a study's arrays."""

from typing import Any

from django import template

from engine.study import USUAL_ANGLE_LIMIT_DEG
from pvproject.languages import stored
from pvproject.number_format import significant
from pvproject.sheets.declaring.state import State
from pvproject.sheets.tools import puts

register = template.Library()
EAST_WEST_SLOPE_DEG = 10.0


def _new_row(state: State) -> str:
    """Named for the study's state, so that a second click on the same button adds nothing."""
    return f"more_arrays.a{len(state.study.more_arrays) + 2}"


@register.simple_tag
def east_west(state: State) -> str:
    """Halves the array. A slope that the user stated is the roof's, and stays, as does its name."""
    array = state.study.array
    half_kwp = significant(state.evaluation.sizes.array_kwp / 2, 4) if array.power_kwp is None else array.power_kwp / 2
    return puts(
        {
            "array.name": array.name or stored("East"),
            "array.power_kwp": half_kwp,
            "array.slope_deg": array.slope_deg or EAST_WEST_SLOPE_DEG,
            "array.azimuth_deg": 90.0,
            _new_row(state): {"name": stored("West"), "power_kwp": half_kwp, "azimuth_deg": 270.0},
        }
    )


@register.simple_tag
def second_array(state: State) -> str:
    return puts({_new_row(state): {}})


@register.simple_tag
def level_skyline() -> str:
    return puts({"site.horizon_deg": [0.0] * 8})


@register.simple_tag
def shade_between_rows(state: State) -> str:
    array = state.study.array
    values: dict[str, Any] = {"array.row_shading": True}
    if array.tracking == "one_axis" and array.max_angle_deg is None:
        values["array.max_angle_deg"] = USUAL_ANGLE_LIMIT_DEG
    return puts(values)


@register.simple_tag
def losses_by_month(state: State) -> str:
    """They take the place of the estimate of snow, so they start from it."""
    return puts({"array.monthly_soiling": [round(share, 3) for share in state.value("losses.snow")]})


@register.simple_tag
def roof_that_fits(state: State) -> str:
    """To start from: the area that the arrays on the roof take now."""
    kept_m2 = state.study.kept_kwp / state.value("module.efficiency")
    area_m2 = (state.evaluation.sizes.array_m2 - kept_m2) / state.study.roof_cover
    return puts({"array.roof_area_m2": min(int(area_m2) + 1.0, 1e9)})


@register.simple_tag
def puts_with_arrays(state: State, total_kwp: float, *keys_and_values: Any) -> str:
    """Scales the arrays together to this power, and sets the other values."""
    values = state.study.arrays_scaled(state.evaluation.sizes.array_kwp, total_kwp)
    values |= dict(zip(keys_and_values[::2], keys_and_values[1::2], strict=True))
    return puts({key: significant(value, 12) for key, value in values.items()})
