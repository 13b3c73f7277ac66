"""Text cells that may hold words of ours. A study keeps those in English, and each reader sees their own language."""

from collections.abc import Iterator
from contextlib import suppress
from operator import attrgetter

from engine import Study, StudyError
from engine.data_folder import ENGLISH
from engine.readers import fold
from engine.study import months_in, months_text
from pvproject.languages.catalogues import language
from pvproject.languages.retelling import retold
from pvproject.phrases import month_names
from pvproject.projects.document import ROW_LISTS

_MONTHS = (".months", ".ratchet_season")
_SINGLE_TEXTS = ("name", "site.name", "array.name", "tariff.name", "report.notes")


def _may_be_ours(key: str) -> bool:
    """A programme's sites and designs are named by the user alone."""
    return f".{key}".endswith((".name", ".price_of", ".notes")) and not key.startswith("programme.")


def shown_text(key: str, text: str) -> str:
    if key.endswith(_MONTHS):
        return shown_months(text)
    return retold(text) if _may_be_ours(key) else text


def shown_months(text: str) -> str:
    """As typed, in a language whose months could not be read back."""
    with suppress(StudyError):
        if language() != ENGLISH and (shown := months_text(months_in(text), month_names())):
            return shown if months_in(shown) == months_in(text) else text
    return text


def kept_text(key: str, typed: str, study: Study) -> str:
    """A name that is typed as the study's own is shown means that one, since rows are matched by their names."""
    if language() == ENGLISH:
        return typed
    if key.endswith(_MONTHS):
        with suppress(StudyError):
            return months_text(months_in(typed))
    return next((text for text in _texts(study) if retold(text) == typed), typed) if _may_be_ours(key) else typed


def _texts(study: Study) -> Iterator[str]:
    yield from attrgetter(*_SINGLE_TEXTS)(study)
    yield from (row.name for key in ROW_LISTS if _may_be_ours(f"{key}.name") for row in attrgetter(key)(study))


def spellings(name: str) -> tuple[str, str]:
    """A row's name as it is stored and as it is shown, both folded. A user may paste either."""
    return fold(name), fold(retold(name))
