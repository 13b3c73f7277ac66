"""Hourly series and the picture of the site: stored once for each project, and named in its documents by digest."""

import hashlib
import zlib
from datetime import timedelta
from functools import lru_cache
from typing import Any
from uuid import UUID

from django.utils import timezone
from django.utils.translation import gettext as _

from engine import Study, StudyError
from engine.messages import Message
from engine.study import HourlyArray, HourlyLoad, HourlyPrices, HourlyWeather, Photo
from pvproject.projects.models import Project, StoredSeries
from pvproject.projects.refusals import Refusal

Hourly = Photo | HourlyWeather | HourlyLoad | HourlyArray | HourlyPrices
TYPES: dict[str, type[Hourly]] = {
    "weather": HourlyWeather,
    "load": HourlyLoad,
    "array": HourlyArray,
    "photo": Photo,
    "prices": HourlyPrices,
}
PREVIEW_LIFE = timedelta(hours=6)


def _digest(text: bytes) -> str:
    return hashlib.sha256(text).hexdigest()[:32]


def digest_of(series: Hourly) -> str:
    return _digest(series.model_dump_json().encode())


def digests(study: Study) -> dict[str, str | None]:
    return {kind: series and digest_of(series) for kind, series in vars(study.series).items()}


def add(project: Project, series: Hourly, is_used: bool = False) -> str:
    """One that is only previewed, and never applied, is cleared away by a later upload."""
    text = series.model_dump_json().encode()
    digest = _digest(text)
    project.series.filter(is_used=False, added__lt=timezone.now() - PREVIEW_LIFE).delete()
    project.series.get_or_create(digest=digest, defaults={"data": zlib.compress(text), "is_used": is_used})
    return digest


def add_all(project: Project, study: Study) -> dict[str, str | None]:
    return {kind: series and add(project, series, is_used=True) for kind, series in vars(study.series).items()}


def is_intact(row: StoredSeries) -> bool:
    try:
        return _digest(zlib.decompress(row.data)) == row.digest
    except zlib.error:
        return False


def keep(project: Project, digests: dict[str, str | None]) -> None:
    """Once a revision names a series, it stays for as long as the project does."""
    wanted = set(filter(None, digests.values()))
    if project.series.filter(digest__in=wanted).update(is_used=True) != len(wanted):
        raise Refusal(_("That upload has expired. Import the file again."))


def resolved(project: Project, digests: Any) -> dict[str, Hourly | None]:
    try:
        return {kind: None if digest is None else _load(project.id, kind, digest) for kind, digest in digests.items()}
    except (StoredSeries.DoesNotExist, AttributeError, KeyError, TypeError, ValueError, zlib.error):
        raise StudyError(Message("not_an_upload", "series")) from None


# A digest always names the same data, so no worker's copy can go stale.
@lru_cache(maxsize=32)
def _load(project_id: UUID, kind: str, digest: str) -> Hourly:
    return _parsed(kind, bytes(StoredSeries.objects.get(project=project_id, digest=digest).data))


# Alternatives hold the same files. As one object, the engine's caches know them without comparing every hour.
@lru_cache(maxsize=32)
def _parsed(kind: str, data: bytes) -> Hourly:
    return TYPES[kind].model_validate_json(zlib.decompress(data))
