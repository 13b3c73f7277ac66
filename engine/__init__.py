"""The calculations: numbers in, numbers out. Only the names exported here are public."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from engine.evaluation import Results, evaluate
from engine.study import Study, StudyError
from engine.warming import warm_up

# These are imported when first asked for, so that a program that only evaluates a study starts sooner.
_LATER = {
    "run_programme": "programme",
    "analyse_risk": "search",
    "optimise": "search",
    "run_price_map": "search",
    "read_climate": "readers",
    "read_loads": "readers",
    "read_tariff": "readers",
}
if TYPE_CHECKING:
    from engine.programme import run_programme
    from engine.readers import read_climate, read_loads, read_tariff
    from engine.search import analyse_risk, optimise, run_price_map
else:

    def __getattr__(name: str) -> Any:
        if name not in _LATER:
            raise AttributeError(f"module 'engine' has no attribute {name!r}")
        return getattr(import_module(f"engine.{_LATER[name]}"), name)


__all__ = [
    "Results",
    "Study",
    "StudyError",
    "analyse_risk",
    "evaluate",
    "optimise",
    "read_climate",
    "read_loads",
    "read_tariff",
    "run_price_map",
    "run_programme",
    "warm_up",
]
