"""The price map that a study keeps, and whether it still holds."""

import hashlib
import json
from typing import Any

from engine import Study, StudyError
from engine.search import inputs_of_cell
from engine.study import ORIGIN, PriceMap
from pvproject.projects import last_search
from pvproject.projects.storage import series

KEY = "optimiser.price_map"
# No figure of the map rests on these.
_LEFT_OUT: Any = dict.fromkeys(("name", "report", "programme", "measured", "scoping", "series"), True) | {
    "optimiser": {"last_search", "price_map"},
    "risk": {"indicator", "threshold", "against", "span", "seed", "ranges"},
}


def fingerprint(study: Study, found: PriceMap) -> str:
    """Of the study as in the map's first cell, so that the sizes and the map's own two inputs may change freely."""
    free_kwp = [row.power_kwp for row in study.more_arrays if not row.keeps_size]
    shares = [round(kwp / ((sum(free_kwp) + (study.array.power_kwp or 0)) or 1), 2) for kwp in free_kwp]
    in_first_cell = last_search.in_first_currency(study.with_inputs(inputs_of_cell(study, found, 0)))
    document = _figures(in_first_cell.model_dump(exclude=_LEFT_OUT, exclude_defaults=True))
    files = {kind: series.digest_of(each) for kind, each in study.series if each and kind != "photo"}
    text = json.dumps([last_search.METHOD, document, files, shares], sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def _figures(value: Any) -> Any:
    """Without the rows' ids, the prices' origins and the noise of arithmetic."""
    if isinstance(value, dict):
        kept = {name: _figures(each) for name, each in value.items() if name != "id" and not name.endswith(ORIGIN)}
        return {name: each for name, each in kept.items() if each != {}}
    if isinstance(value, list):
        return [_figures(each) for each in value]
    return f"{value:.9g}" if isinstance(value, float) else value


def is_out_of_date(study: Study, found: PriceMap) -> bool:
    try:
        return fingerprint(study, found) != found.fingerprint
    except (StudyError, LookupError, TypeError):  # its first cell no longer fits the study
        return True


def stamp(found: PriceMap) -> str:
    """Tells one map from the next, which a colleague may have made since a page was drawn."""
    return hashlib.sha256(found.model_dump_json().encode()).hexdigest()[:8]
