"""A backup is an SQLite database, whatever the server runs on. So migrations bring an old one up to date."""

import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path, PurePath
from typing import Any
from uuid import UUID

from django.apps import apps
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DatabaseError, connection, connections, transaction
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.migrations.loader import MigrationLoader
from django.db.models import F, Max

from pvproject.projects.models import Link, Project, RevokedLink
from pvproject.projects.refusals import Damaged, refusal_for
from pvproject.projects.storage import series, store
from pvproject.projects.storage.router import BACKUP

# Each after those that it refers to.
_MODELS = (
    "auth.User", "account.EmailAddress", "account.EmailConfirmation", "sessions.Session", "projects.Project",
    "projects.Revision", "projects.StoredSeries", "projects.Member", "projects.Link", "projects.RevokedLink",
    "projects.AppliedWorkbook", "projects.ShownAlternative", "projects.Firm", "projects.Upgrade",
    "projects.FirmMember", "projects.LibraryItem",
)  # fmt: skip
_BATCH = 200
_RECORDS_REVOKED_LINKS = ("projects", "0003_revoked_links_and_workbooks")


def models() -> list[Any]:
    return [apps.get_model(name) for name in _MODELS]


@contextmanager
def opened(path: Path) -> Iterator[None]:
    settings = connections.configure_settings({"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": path}})
    connections.settings[BACKUP] = settings["default"]
    try:
        yield
    finally:
        connections[BACKUP].close()
        del connections[BACKUP], connections.settings[BACKUP]


def read_only_uri(path: PurePath) -> str:
    """SQLite allows no host in a URI, so a Windows network path keeps its server in the path."""
    uri = path.as_uri()
    if not uri.startswith("file:///"):
        uri = uri.replace("file://", "file:////", 1)
    return f"{uri}?mode=ro"


def copy_pages(source: Path, target: Path) -> None:
    with (
        closing(sqlite3.connect(read_only_uri(source.resolve()), uri=True)) as old,
        closing(sqlite3.connect(target)) as new,
    ):
        old.backup(new)


def check_pages(database: BaseDatabaseWrapper) -> None:
    """Raises ValueError unless SQLite finds the file sound."""
    with database.cursor() as cursor:
        if cursor.execute("PRAGMA integrity_check(1)").fetchall() != [("ok",)]:
            raise ValueError("is damaged")


def damaged_projects(path: Path) -> dict[UUID, str]:
    """The names of those whose study, history or hourly series cannot be read."""
    with opened(path):
        names = Project.objects.using(BACKUP).values_list("id", "name")
        return {id_: name for id_, name in names if not _is_whole(id_)}


def _is_whole(project_id: UUID) -> bool:
    try:
        project = Project.objects.using(BACKUP).get(id=project_id)
        held = {row.digest for row in project.series.all() if series.is_intact(row)}
        history = list(project.revisions.values_list("document", flat=True))
        for document in (project.document, *history):
            store.current_document(document)
            if set(filter(None, document["series"].values())) - held:
                return False
    except (ValueError, TypeError, KeyError, AttributeError, DatabaseError):
        return False
    return bool(history) and isinstance(project.drafts, dict) and isinstance(project.touched, dict)


def leave_out(path: Path, project_ids: list[UUID]) -> None:
    with opened(path):
        Project.objects.using(BACKUP).filter(id__in=project_ids).only("id").delete()


def _copy(source: str, target: str) -> None:
    for model in models():
        rows = model.objects.using(source).order_by("pk").iterator(_BATCH)
        while batch := list(islice(rows, _BATCH)):
            model.objects.using(target).bulk_create(batch)
    # A programme's memory has its sites' climates. Whoever opens it next takes up any work that was left.
    jobs = apps.get_model("background.Job").objects
    for job in jobs.using(source).filter(kind="programme", holder="").iterator(_BATCH):
        job.pk, job.key, job.task, job.state = None, "", None, "done"
        jobs.using(target).bulk_create([job])


def back_up(path: Path) -> int:
    """Copies one moment's state without holding any writer up. Gives the number of projects."""
    with opened(path):
        call_command("migrate", database=BACKUP, verbosity=0)
        connection.ensure_connection()
        if connection.vendor == "sqlite":
            connection.transaction_mode = "DEFERRED"  # type: ignore[attr-defined]
        with transaction.atomic(), transaction.atomic(BACKUP):
            if connection.vendor == "postgresql":
                connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
            _copy("default", BACKUP)
        connection.close()
        return Project.objects.using(BACKUP).count()


def upgrade(path: Path) -> bool:
    """Says whether the release that wrote the file recorded revoked links.

    Raises ValueError unless the file is a sound database of this or an earlier release.
    """
    with opened(path):
        check_pages(connections[BACKUP])
        loader = MigrationLoader(connections[BACKUP])
        applied = {key for key in loader.applied_migrations if key[0] == "projects"}
        if not applied:
            raise ValueError("is not a PV Project database")
        if applied - loader.disk_migrations.keys():
            raise ValueError("is from a newer release: upgrade PV Project first")
        call_command("migrate", database=BACKUP, verbosity=0)
        connections[BACKUP].check_constraints()
        return _RECORDS_REVOKED_LINKS in applied


def _revoked_links(is_recorded: bool) -> dict[str, UUID]:
    """Each one's project, by token. Where there may be no record, a link that its project has lost counts too."""
    revoked = dict(RevokedLink.objects.values_list("token", "project"))
    if not is_recorded:
        present = set(Project.objects.values_list("id", flat=True))
        live = set(Link.objects.values_list("token", flat=True))
        for token, project_id in Link.objects.using(BACKUP).values_list("token", "project"):
            if project_id in present and token not in live:
                revoked[token] = project_id
    return revoked


def _latest_version() -> int:
    return Project.objects.aggregate(latest=Max("version"))["latest"] or 0


@dataclass
class Remembered:
    """What a restore must carry over from a database that is written over."""

    revoked: dict[str, UUID] | None = None
    latest_version: int = 1_000_000  # higher than any open page's, where the true one is lost


def salvage(path: Path, records_revoked_links: bool) -> Remembered:
    found = Remembered()
    with opened(path), suppress(DatabaseError, ValueError):
        found.revoked = _revoked_links(records_revoked_links)
    with suppress(DatabaseError):
        found.latest_version = _latest_version()
    return found


def write_over(live: Path, backup: Path, kept: Path) -> None:
    """Keeps the damaged file first. SQLite does the writing if it can, since it then respects a running server."""
    connection.close()
    files = {end: Path(f"{live}{end}") for end in ("", "-wal", "-shm")}
    for end, file in files.items():
        if file.exists():
            shutil.copy(file, f"{kept}{end}")
    try:
        copy_pages(backup, live)
    except sqlite3.DatabaseError as error:
        if not isinstance(refusal_for(error), Damaged):
            raise
        for file in files.values():
            file.unlink(missing_ok=True)
        copy_pages(backup, live)


def restore(path: Path, records_revoked_links: bool, remembered: Remembered | None = None) -> int:
    """Replaces everything in one transaction, so a running server sees the old state or the new, never a mixture."""
    with opened(path), transaction.atomic():
        cursor, tables = connection.cursor(), [connection.ops.quote_name(model._meta.db_table) for model in models()]
        if connection.vendor == "postgresql":
            cursor.execute(f"LOCK TABLE {', '.join(tables)} IN EXCLUSIVE MODE")
        remembered = remembered or Remembered(_revoked_links(records_revoked_links), _latest_version())
        revoked, latest = remembered.revoked or {}, remembered.latest_version
        # Long work can be done again. A worker that finds its job gone drops it.
        apps.get_model("background.Job").objects.all().delete()
        for table in reversed(tables):
            cursor.execute(f"DELETE FROM {table}")
        _copy(BACKUP, "default")
        restored = set(Project.objects.values_list("id", flat=True))
        RevokedLink.objects.bulk_create(
            [RevokedLink(token=token, project_id=id_) for token, id_ in revoked.items() if id_ in restored],
            ignore_conflicts=True,
        )
        Link.objects.filter(token__in=RevokedLink.objects.values("token")).delete()
        for statement in connection.ops.sequence_reset_sql(no_style(), models()):
            cursor.execute(statement)
        # Pages that are open notice a higher version, and show what was restored.
        return Project.objects.update(version=F("version") + latest + 1)
