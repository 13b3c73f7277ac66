"""The kinds of long work. Each is a generator that takes a `WorkOrder`, and yields the share done."""

from collections.abc import Generator
from dataclasses import dataclass, field
from typing import Any

from django.utils.module_loading import import_string

from engine import Study

WORK = {
    "optimise": "pvproject.energy.tools.searches.best_designs",
    "resize": "pvproject.energy.tools.searches.resized",
    "price_map": "pvproject.risk.price_map.views.new_map",
    "programme": "pvproject.programme.work.all_sites",
}
# These yield before each step and remember it, so they can give way to other work. A search is one step.
CAN_PAUSE = ("price_map", "programme")


@dataclass(frozen=True)
class WorkOrder:
    """What is to be worked out. One that a request cannot finish is stored as a `Job`."""

    kind: str
    study: Study
    arguments: dict[str, Any] = field(default_factory=dict)
    memory: dict[str, Any] = field(default_factory=dict)  # plain JSON, to which the work adds what it has done
    is_in_background: bool = False

    def work(self) -> Generator[float, None, Any]:
        return import_string(WORK[self.kind])(self)
