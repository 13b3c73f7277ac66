"""Finding text whatever its case or accents, in any alphabet."""

import unicodedata
from typing import Any

from django.contrib.auth.models import User
from django.db.models import QuerySet, Value
from django.db.models.functions import Lower
from django.db.models.lookups import Exact

from engine.world import fold
from pvproject.languages.retelling import retold
from pvproject.projects.models import Project


def matching(projects: QuerySet[Project], text: str) -> QuerySet[Project]:
    """Those with every word in their name or place. It is done here since the databases disagree about accents."""
    if not (words := _plain(text).split()):
        return projects
    labels = {
        id_: _plain(f"{name} {retold(name)} {place}")
        for id_, name, place in projects.values_list("id", "name", "place")
    }
    return projects.filter(id__in=[id_ for id_, label in labels.items() if all(word in label for word in words)])


def _plain(text: str) -> str:
    """Signs such as % stay, since a name may differ from another in nothing else."""
    return "".join(fold(char) if char.isalpha() or unicodedata.combining(char) else char for char in text)


def user_called(name: str) -> User | None:
    users = User.objects.filter(is_active=True)
    in_any_case = Exact(Lower("username"), Lower(Value(unicodedata.normalize("NFC", name))))
    return users.filter(username=name).first() or users.filter(in_any_case).first()


def teach_sqlite_case(connection: Any, **kwargs: Any) -> None:
    """SQLite's own LOWER and LIKE know only A to Z."""
    if connection.vendor == "sqlite":
        connection.connection.create_function("LOWER", 1, _folded, deterministic=True)


def _folded(text: str | None) -> str | None:
    return text and unicodedata.normalize("NFC", text.casefold())
