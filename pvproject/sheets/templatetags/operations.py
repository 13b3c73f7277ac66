"""A button's edit: data-ops="{% puts 'array.power_kwp' size %}"."""

from typing import Any

from django import template

from pvproject.number_format import significant
from pvproject.sheets import tools
from pvproject.sheets.declaring.state import State
from pvproject.sheets.rendering.best_design import as_same_design

register = template.Library()


@register.simple_tag
def puts_of_same_design(state: State, values: dict[str, Any]) -> str:
    return tools.puts(as_same_design(state, values))


@register.simple_tag
def puts(*keys_and_values: Any) -> str:
    """Sizes are cut to 12 figures, which drops the noise of their arithmetic."""
    values = (significant(value, 12) if isinstance(value, float) else value for value in keys_and_values[1::2])
    return tools.puts(dict(zip(keys_and_values[::2], values, strict=True)))
