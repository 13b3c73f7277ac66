"""Results that take many runs of a study. Its sheets, Summary, report and workbook all ask for the same ones."""

import hashlib
from collections.abc import Callable
from typing import Any, TypeVar, cast

from django.core.cache.backends.locmem import LocMemCache

from engine import Study

Result = TypeVar("Result")
# In this process's memory, so that no result outlives the release that worked it out.
_kept = LocMemCache("slow results", {"TIMEOUT": 3600, "OPTIONS": {"MAX_ENTRIES": 200}})
_WORDS_AND_PICTURE: dict[str, Any] = {"name": True, "report": True, "series": {"photo"}}


def remembered(work: Callable[..., Result], study: Study, *known: object) -> Result:
    """`work(study, *known)`, worked out again only if an input has changed. `known` must follow from the study."""
    digest = hashlib.sha256(study.model_dump_json(exclude=_WORDS_AND_PICTURE).encode()).hexdigest()
    return cast(Result, _kept.get_or_set(f"{work.__name__}:{digest}", lambda: work(study, *known)))
