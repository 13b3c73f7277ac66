"""Filters that show a number in the user's format: {{ value|figure:numbers }}."""

from django import template

from engine.results import rounded_up
from pvproject.number_format import NumberFormat
from pvproject.phrases import say

register = template.Library()
register.filter(rounded_up)
register.filter(say)


@register.filter
def figure(value: float, numbers: NumberFormat) -> str:
    return numbers.rounded(value)


@register.filter
def percent(value: float, numbers: NumberFormat) -> str:
    return numbers.percent(value, 1)
