"""The `pvproject` command, which is also manage.py."""

import gc
import os
import secrets
import sqlite3
import sys

from django.apps import apps
from django.core.management import execute_from_command_line, load_command_class
from django.db import DatabaseError

STATELESS = ("evaluate", "climate", "optimise", "new")
ENGINE_ONLY = ("evaluate", "optimise")  # these do not wait for Django to load the application


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "pvproject.settings")
    command = sys.argv[1] if len(sys.argv) > 1 else ""
    if not command or command in STATELESS:
        # These sign nothing, so they need no stored key and no data folder.
        os.environ.setdefault("PVPROJECT_SECRET_KEY", secrets.token_urlsafe())
    try:
        if command in ENGINE_ONLY:
            load_command_class("pvproject", command).run_from_argv(sys.argv)
        else:
            execute_from_command_line(sys.argv)
    except (DatabaseError, sqlite3.Error, OSError) as error:
        if "--traceback" in sys.argv:
            raise
        sys.exit(f"Error: {' '.join(str(error).split())}. {_advice(error)}".strip())
    gc.freeze()  # or Python spends a tenth of a second on a last search for garbage


def _advice(error: Exception) -> str:
    if not apps.ready:
        return ""
    from pvproject.projects.refusals import refusal_for  # it needs the settings

    return str(refusal_for(error) or "")
