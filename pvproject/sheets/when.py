"""Conditions under which a row or block applies."""

from operator import attrgetter

from engine import Study
from engine.economics.base_case import kind_of
from pvproject.sheets.layout import When


def equals(key: str, *values: object) -> When:
    read = attrgetter(key)
    return lambda study: read(study) in values


def no(condition: When) -> When:
    return lambda study: not condition(study)


def all_of(*conditions: When) -> When:
    return lambda study: all(condition(study) for condition in conditions)


def any_of(*conditions: When) -> When:
    return lambda study: any(condition(study) for condition in conditions)


def unused(*keys: str) -> When:
    """While none of these inputs is set: what keeps an advanced section folded."""
    readers = [attrgetter(key) for key in keys]
    return lambda study: not any(read(study) for read in readers)


def base_case(*kinds: str) -> When:
    def holds(study: Study) -> bool:
        return kind_of(study) in kinds

    return holds


on_grid = equals("application", "on_grid")
off_grid = equals("application", "off_grid")
pumping = equals("application", "pumping")
hourly = equals("method", "hourly")
electric = no(pumping)
off_grid_or_pumping = no(on_grid)
hybrid: When = attrgetter("is_hybrid")
loads: When = attrgetter("has_loads")
battery: When = attrgetter("has_battery")
inverter: When = attrgetter("has_inverter")
