"""Everything that a sheet is drawn from."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from engine import Study, evaluate
from pvproject.number_format import NumberFormat
from pvproject.projects.document import Document, editable, get
from pvproject.sheets.layout import Field, Sheet
from pvproject.sheets.registry import sheets


@dataclass
class State:
    study: Study
    document: Document
    results: dict[str, Any]
    numbers: NumberFormat = NumberFormat()
    drafts: dict[str, dict[str, str]] = field(default_factory=dict)
    readings: dict[str, str] = field(default_factory=dict)  # how an ambiguous number was just understood
    included: set[str] = field(default_factory=set)  # the sheets whose extra results are here

    @classmethod
    def of(cls, study: Study, digests: dict[str, str | None] | None = None, **rest: Any) -> "State":
        return cls(study, editable(study, digests), evaluate(study).to_dict(), **rest)

    def include(self, sheet: Sheet) -> None:
        self.included.add(sheet.slug)
        if sheet.extra_results:
            for section, extra in sheet.extra_results(self.study).items():
                self.results[section] = self.results.get(section, {}) | extra

    def value(self, key: str) -> Any:
        """A result or an input: no key names both."""
        try:
            return get(self.results, key)
        except KeyError:
            return get(self.document, key)

    def note(self, key: str) -> str:
        """The words beside a result, which stand in for it when it is undefined."""
        if key.rpartition(".")[2].isdecimal():  # a month's or a year's figure has none
            return ""
        try:
            return get(self.results, f"{key}_note") or ""
        except KeyError:
            return ""

    def unit(self, of: Field) -> str:
        return filled(of.unit, self.study)

    @cached_property
    def warnings(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for warning in self.results["warnings"]:
            found.setdefault(warning["key"], []).append(self.numbers.prose(warning["message"]))
        for sheet in sheets().values():
            for key, message in sheet.warnings(self) if sheet.warnings else ():
                found.setdefault(key, []).append(message)
        return found


def filled(unit: str, study: Study) -> str:
    if "{" not in unit:
        return unit
    for name, fuel in {"{fuel}": study.genset.fuel, "{base_fuel}": study.base_case.fuel}.items():
        unit = unit.replace(name, "m³" if fuel == "natural_gas" else "L")
    return unit.replace("{currency}", study.finance.currency)
