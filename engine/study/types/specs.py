"""What the model says of each key, so that messages, sheets and docs need not repeat it."""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from typing import Any

from pydantic import BaseModel

from engine.study.types.fields import ABSENT
from engine.study.types.marks import Usual


@dataclass(frozen=True)
class Spec:
    kind: str  # a JSON type: number, integer, string, boolean, array or object
    low: float | None  # of the value, or of the length of a text or list
    high: float | None
    choices: tuple[Any, ...]
    nullable: bool
    required: bool
    default: Any
    keys: tuple[str, ...]
    holds_figures: bool  # any number of them, as against twelve months or a list of rows
    is_asked_for: bool  # a price with no default
    # The marks, which `engine.study.types.marks` explains.
    usual: Usual | None
    varied_by: str
    meaning: str
    is_money: bool = False
    is_nominal: bool = False
    is_grid_price: bool = False
    is_decisive: bool = False
    is_record: bool = False
    keeps_design: bool = False


_FLAGS = [field.name for field in fields(Spec) if field.default is False]


class Schema:
    """Specs by dotted key. Below a list, any index or row id stands for its items."""

    def __init__(self, model: type[BaseModel]) -> None:
        root = model.model_json_schema()
        self._definitions = root["$defs"]
        self.specs = dict(self._walk("", root))

    def spec(self, key: str) -> Spec:
        return self.specs[self.pattern(key)]

    def pattern(self, key: str) -> str:
        """`loads.3.power_w` as `loads.*.power_w`. An unknown key raises KeyError."""
        path = ""
        for part in key.split(".") if key else ():
            path = f"{path}.*" if self.specs[path].kind == "array" else f"{path}.{part}".lstrip(".")
        return path

    def _walk(self, key: str, node: dict[str, Any]) -> Iterator[tuple[str, Spec]]:
        nullable = "anyOf" in node
        node = node | node["anyOf"][0] if nullable else node
        node = self._definitions[node["$ref"].rpartition("/")[2]] | node if "$ref" in node else node
        choices = (False, True) if node["type"] == "boolean" else tuple(node.get("enum", ()))
        flags = {name: True for name in _FLAGS if node.get(name)}
        spec = Spec(
            kind=node["type"],
            low=node.get("minimum", node.get("minItems", node.get("minLength"))),
            high=node.get("maximum", node.get("maxItems", node.get("maxLength"))),
            choices=(node["const"],) if "const" in node else choices,
            nullable=nullable,
            required="default" not in node,
            default=ABSENT if node.get("asked_for") else node.get("default"),
            keys=tuple(node.get("properties", ())),
            holds_figures=node.get("items", {}).get("type") == "number" and "minItems" not in node,
            is_asked_for=node.get("asked_for", False),
            usual=Usual(*node["usual"]) if "usual" in node else None,
            varied_by=node.get("varied_by", ""),
            meaning=node.get("meaning", ""),
            **flags,
        )
        yield key, spec
        for name, child in node.get("properties", {}).items():
            yield from self._walk(f"{key}.{name}".lstrip("."), child | flags)
        if "items" in node:
            yield from self._walk(f"{key}.*", node["items"] | flags)
