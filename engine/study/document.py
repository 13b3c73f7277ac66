"""The study as a document: reading it, writing it and changing it."""

from collections.abc import Iterator
from functools import cache, reduce
from typing import Any

from pydantic import ValidationError

from engine.deadline import check_deadline
from engine.messages import Message
from engine.study.layout import likely_surface
from engine.study.migrations import migrated
from engine.study.money_features import MoneyFeatures
from engine.study.tables import grid_factors
from engine.study.types.errors import MAX_REPORTED, StudyError, problem
from engine.study.types.fields import MAX_ROWS, Part
from engine.study.types.specs import Schema

# Twice what a study has with every list full. Each unknown key would cost a kilobyte to report.
MAX_KEYS = 100_000


class Study(MoneyFeatures):
    """Everything that the user decides. Read one with `from_dict`."""

    @classmethod
    def from_dict(cls, document: Any) -> "Study":
        """Raises StudyError, a ValueError, that names each bad key."""
        check_deadline()
        if _keys_in(document) > MAX_KEYS:
            raise StudyError(Message("too_many_keys", "study", most=MAX_KEYS))
        try:
            study = cls.model_validate(_upgraded(document))
        except ValidationError as error:
            raise StudyError(*[problem(found, schema()) for found in error.errors()[:MAX_REPORTED]]) from None
        if conflicts := list(study._conflicts()):
            raise StudyError(*conflicts)
        if study.series.prices:
            factors = {name: 1.0 for name in ("buy_factor", "sell_factor") if getattr(study.tariff, name) is None}
            # Hourly prices are a tariff, unless the document switches that off.
            switch = {} if "tariff" in study.model_fields_set else {"enabled": True}
            study = study.model_copy(update={"tariff": study.tariff.model_copy(update=factors | switch)})
        if study.array.surface is not None:
            return study
        array = study.array.model_copy(update={"surface": likely_surface(study, study.is_home)})
        return study.model_copy(update={"array": array})

    @classmethod
    def without_series(cls, document: dict[str, Any]) -> "Study":
        """For reading its other inputs, where a document only names its hourly series. Not one to evaluate."""
        return cls.from_dict(document | {"series": {}})

    def to_dict(self) -> dict[str, Any]:
        """The document with every default written out. A price that was left out is an empty text."""
        return self.model_dump()

    def leaves_out(self, key: str) -> bool:
        """Whether this price is absent. A stated 0 or null is not."""
        *path, name = key.split(".")
        part: Any = self
        for step in path:
            part = part[int(step)] if step.isdigit() else getattr(part, step)
        return name not in part.model_fields_set

    def refuse_more_rows_than(self, before: "Study") -> None:
        """Raises StudyError if a list has grown, and passes its limit."""
        for name, most in self.tariff.beyond_limit.items():
            if len(getattr(self.tariff, name)) > len(getattr(before.tariff, name)):
                raise StudyError(Message("list_too_long", f"tariff.{name}", most=most))

    def paid_for_by(self, way: str) -> "Study":
        """The same study, leading with this way to pay. Unless that is the loan, it borrows nothing."""
        no_loans = {} if way == "loan" else {"finance.debt_ratio": 0.0, "finance.more_loans": []}
        return self.with_inputs(no_loans | {"contract.lead_with": way})

    def hour_by_hour(self) -> "Study":
        return self.model_copy(update={"method": "hourly"})

    def with_inputs(self, inputs: dict[str, Any]) -> "Study":
        """With these values set, by key, such as `array.power_kwp`. A row goes by its id or its index."""
        # The other sections are passed on as they are, and need no second check.
        document = dict(self) | self.model_dump(include={key.partition(".")[0] for key in inputs})
        for key, value in inputs.items():
            *path, name = key.split(".")
            reduce(_part, path, document)[name] = value
        return Study.from_dict(document)

    @property
    def kept_kwp(self) -> float:
        """The power of the arrays that keep their size."""
        return sum(row.power_kwp for row in self.more_arrays if row.keeps_size)

    def arrays_scaled(self, now_kwp: float, to_kwp: float) -> dict[str, float]:
        """Each array's power by key, the first's first, to bring their total from one power to another.

        Those that keep their size do so, even if they alone pass that total. The others keep their shares of the rest.
        """
        ids, inputs = [row.id for row in self.more_arrays], {}
        free_now_kwp, free_to_kwp = now_kwp - self.kept_kwp, max(to_kwp - self.kept_kwp, 0)
        for index, row in enumerate(self.more_arrays):
            name = row.id if row.id and not row.id.isdigit() and ids.count(row.id) == 1 else index
            scaled_kwp = float(f"{row.power_kwp / (free_now_kwp or 1) * free_to_kwp:.4g}")
            inputs[f"more_arrays.{name}.power_kwp"] = row.power_kwp if row.keeps_size else scaled_kwp
        if not inputs:
            return {"array.power_kwp": to_kwp}
        return {"array.power_kwp": max(float(f"{to_kwp - sum(inputs.values()):.10g}"), 0.0), **inputs}

    def _conflicts(self) -> Iterator[Message]:
        yield from self.finance.bad_terms("finance", self.finance.life_years)
        if self.has_contract:
            yield from self.contract.bad_terms(self.finance.life_years)
        if self.has_grid and self.array.is_owned and self.method == "monthly":
            yield Message("existing_array_needs_hours", "method")
        if self.emissions.country not in grid_factors()["countries"]:
            yield Message("unknown_country_code", "emissions.country")


_SECTIONS = {name for name, field in Study.model_fields.items() if isinstance(field.default, Part)}


def _keys_in(node: Any, levels: int = 3) -> int:
    """How many keys there are in the study, its sections, their parts and the rows of each."""
    if not isinstance(node, dict):
        return 0
    count = len(node)
    if levels and count <= MAX_KEYS:
        for value in node.values():
            if isinstance(value, dict):
                count += _keys_in(value, levels - 1)
            elif isinstance(value, list):
                count += sum(len(row) for row in value[: MAX_ROWS + 1] if isinstance(row, dict))
    return count


def _part(node: Any, name: str) -> Any:
    if isinstance(node, dict):
        return node[name]
    return node[int(name)] if name.isdigit() else {row["id"]: row for row in node}[name]


def _upgraded(document: Any) -> Any:
    if not isinstance(document, dict):
        return document
    # A section set to null is a section left out.
    return migrated({key: value for key, value in document.items() if value is not None or key not in _SECTIONS})


@cache
def schema() -> Schema:
    return Schema(Study)
