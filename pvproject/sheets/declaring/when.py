"""Conditions under which a row or block applies."""

from operator import attrgetter

from pvproject.sheets.declaring.layout import When


def equals(key: str, *values: object) -> When:
    read = attrgetter(key)
    return lambda study: read(study) in values


def no(condition: When) -> When:
    return lambda study: not condition(study)


def all_of(*conditions: When) -> When:
    return lambda study: all(condition(study) for condition in conditions)


def any_of(*conditions: When) -> When:
    return lambda study: any(condition(study) for condition in conditions)


def is_set(*keys: str) -> When:
    """While any of these features holds, or any of these inputs has a value."""
    readers = [attrgetter(key) for key in keys]
    return lambda study: any(read(study) for read in readers)


def unused(*keys: str) -> When:
    """While none of these inputs is set: what keeps an advanced section folded."""
    return no(is_set(*keys))


def base_case(*kinds: str) -> When:
    return equals("base_case_kind", *kinds)


on_grid: When = attrgetter("has_grid")
off_grid: When = attrgetter("is_off_grid")
pumping: When = attrgetter("has_pump")
hourly = equals("method", "hourly")
electric = no(pumping)
off_grid_or_pumping = no(on_grid)
behind_a_meter: When = attrgetter("is_behind_a_meter")
hybrid: When = attrgetter("is_hybrid")
genset: When = attrgetter("has_genset")
cuts: When = attrgetter("has_cuts")
loads: When = attrgetter("has_loads")
battery: When = attrgetter("has_battery")
grid_charging: When = attrgetter("battery_may_import")
inverter: When = attrgetter("has_inverter")
simulated_base: When = attrgetter("simulates_base_case")
several_arrays = is_set("more_arrays")
tariff: When = attrgetter("uses_tariff")
solar_farm: When = attrgetter("is_solar_farm")
billed_tariff = all_of(tariff, no(solar_farm))
own_array_model = unused("series.array")
customers: When = attrgetter("has_customers")
selling: When = attrgetter("sells")
returns: When = attrgetter("has_return")
sparing: When = attrgetter("has_base_case")
