"""What the optimiser last chose for a study, and whether the inputs that it went by have changed since."""

import hashlib
import json
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from engine import Study, StudyError
from engine.study import PRICED_BY, SIZE_KEYS, Currency, converted, schema
from pvproject.number_format import significant

KEY = "optimiser.last_search"
# Raised when a release corrects the calculation or changes a default, since earlier fingerprints then mean nothing.
METHOD = "2"
SECTIONS = {
    "site": ("site",),
    "demand": ("loads", "demand", "customers", "bills", "water_uses", "crops", "irrigation"),
    "equipment": (
        "application", "array", "more_arrays", "inverter", "battery", "genset", "pump", "grid", "expansion",
        "optimiser",
    ),
    "prices": ("costs", "finance", "tariff"),
}  # fmt: skip
SERIES = {"site": ("weather", "array"), "demand": ("load",)}
# These have their own places in a fingerprint, apart from their sections.
COUNTED_APART = ("genset.fuel_price", "battery.power_kw", "pump.curve.*.power_kw")
Digests = Mapping[str, str | None]


def record(study: Study, digests: Digests, inputs: Mapping[str, Any]) -> dict[str, Any]:
    """The value for KEY, once the optimiser has chosen these inputs."""
    sizes = {name: inputs.get(key) for name, key in SIZE_KEYS.items()}
    sizes["array_kwp"] = significant(sum(kwp for key, kwp in inputs.items() if key.endswith(".power_kwp")), 10)
    if "battery.capacity_ah" in inputs:
        sizes["battery_kwh"] = inputs["battery.capacity_ah"] * study.battery.voltage_v / 1000
    if "array.coupling" in inputs:  # which it chose too
        study = study.with_inputs(dict(inputs))
    if "genset.dispatch" in inputs:
        study = study.with_inputs({"genset.dispatch": inputs["genset.dispatch"]})
    return _fingerprints(study, digests) | sizes


def without_sizes(study: Study, digests: Digests) -> dict[str, Any]:
    """The value for KEY that keeps the present design unquestioned until the next change, and suggests no other."""
    return _fingerprints(study, digests) | dict.fromkeys(SIZE_KEYS)


def renewed(study: Study, digests: Digests) -> dict[str, Any]:
    """The value for KEY by which the last answer holds for the study as it now is."""
    return study.optimiser.last_search.model_dump() | _fingerprints(study, digests)


def was_optimised(study: Study) -> bool:
    """The optimiser works hour by hour, so a monthly study keeps to the RETScreen method's suggestions.

    Nor does its answer hold once a quote prices the array or the battery as a whole: more of it would look free.
    """
    bases = {row.per for row in study.costs.initial}
    prices_array = study.owns_array or not bases.isdisjoint(PRICED_BY["array"])
    prices_battery = not study.has_battery or not bases.isdisjoint(PRICED_BY["battery"])
    return study.method == "hourly" and study.optimiser.last_search.has_run and prices_array and prices_battery


def changed_since(study: Study, digests: Digests) -> list[str]:
    """Which of SECTIONS are no longer as the optimiser saw them, or else that the method is not."""
    if not was_optimised(study):
        return []
    last = study.optimiser.last_search
    if last.method != METHOD:
        return ["method"]
    return [name for name, now in _fingerprints(study, digests).items() if now != getattr(last, name)]


def in_first_currency(study: Study) -> Study:
    first = study.finance.converted_from
    if since := Currency.of(study.finance).earlier().get(first):
        with suppress(StudyError):  # an amount too large to convert back is counted as it stands
            return converted(study, first, 1 / study.finance.exchange_rate, since.back.drift)
    return study


def _fingerprints(study: Study, digests: Digests) -> dict[str, str]:
    """Defaults are left out, so that a release which adds an input changes none."""
    study = in_first_currency(study)  # another currency makes no other design
    document = study.model_dump(exclude={"series"}, exclude_defaults=True)
    found = {"method": METHOD}
    for name, sections in SECTIONS.items():
        inputs = [_counted(document.get(section, {}), section) for section in sections]
        # A part that is off by default is in the dump only once something of it is set, if only its size.
        inputs = [{} if each == {"enabled": False} else each for each in inputs]
        inputs += [digests.get(kind) for kind in SERIES.get(name, ())]
        if name == "demand" and study.adds_loads:
            inputs.append(_counted(document["added_loads"], "added_loads"))
        if name == "prices" and study.has_contract:
            inputs.append(_counted(document.get("contract", {}), "contract"))
        if name == "prices" and digests.get("prices"):
            inputs.append(digests["prices"])
        if name == "prices" and study.has_genset:
            inputs.append(_counted(study.genset_fuel_price))
        if name == "equipment":
            inputs.append(_counted([study.battery.power_kw, *(point.power_kw for point in study.pump.curve)]))
        if name == "equipment" and study.kept_kwp:  # a size, but not one that the search chose
            inputs.append(_counted(study.kept_kwp))
        if name == "equipment" and study.has_several_gensets:  # nor did it choose these
            inputs += [_counted(study.genset.power_kw), _counted(document["more_gensets"], "more_gensets")]
        found[name] = hashlib.sha256(json.dumps(inputs, sort_keys=True).encode()).hexdigest()[:8]
    return found


def _counted(value: Any, key: str = "") -> Any:
    """The value at this key, without whatever in it leaves the best design as it is."""
    if isinstance(value, dict):
        kept = {name: _counted(each, f"{key}.{name}") for name, each in value.items() if _counts(f"{key}.{name}")}
        return {name: each for name, each in kept.items() if each != {}}
    if isinstance(value, list):
        return [_counted(each, f"{key}.*") for each in value]
    return f"{value:.9g}" if isinstance(value, float) else value


def _counts(key: str) -> bool:
    return not schema().specs[key].keeps_design and key not in COUNTED_APART
