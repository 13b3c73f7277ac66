"""Which migrations a backup file takes."""

from typing import Any

BACKUP = "backup"  # the name under which the file is opened as a database


class BackupRouter:
    def allow_migrate(self, db: str, app_label: str, model_name: str | None = None, **hints: Any) -> bool:
        """A backup needs the tasks' table but none of its rows.

        One of that library's data migrations would go to the live database, which may be missing or damaged.
        """
        return not (db == BACKUP and app_label == "django_tasks_database" and model_name is None)
