"""The `pvproject` command, which is also manage.py."""

import gc
import os
import secrets
import sqlite3
import sys
import textwrap

import django
from django.apps import apps
from django.core.management import execute_from_command_line, get_commands, load_command_class
from django.db import DatabaseError

STATELESS = ("evaluate", "climate", "optimise", "new")
ENGINE_ONLY = ("evaluate", "optimise")  # these do not wait for Django to load the application
BORROWED = ("migrate", "changepassword")  # those of Django's own that a host needs. The others run, but are not listed


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "pvproject.settings")
    command = sys.argv[1] if len(sys.argv) > 1 else ""
    wants_list = sys.argv[1:] in ([], ["help"], ["--help"], ["-h"])
    if wants_list or command in STATELESS:
        # These sign nothing, so they need no stored key and no data folder.
        os.environ.setdefault("PVPROJECT_SECRET_KEY", secrets.token_urlsafe())
    try:
        if wants_list:
            print(_list_of_commands())
        elif command in ENGINE_ONLY:
            gc.set_threshold(50_000)  # starting makes many objects, and hardly any garbage to search for
            load_command_class("pvproject", command).run_from_argv(sys.argv)
        else:
            execute_from_command_line(sys.argv)
    except (DatabaseError, sqlite3.Error, OSError) as error:
        if "--traceback" in sys.argv:
            raise
        sys.exit(f"Error: {' '.join(str(error).split())}. {_advice(error)}".strip())
    gc.freeze()  # or Python spends a tenth of a second on a last search for garbage


def _list_of_commands() -> str:
    django.setup()
    lines = ["Usage: pvproject COMMAND [OPTIONS]. For a command's options, add --help.", ""]
    for name, app in sorted(get_commands().items()):
        if app == "pvproject" or name in BORROWED:
            said = load_command_class(app, name).help
            lines.append(textwrap.fill(said, 100, initial_indent=f"  {name:16}", subsequent_indent=" " * 18))
    return "\n".join(lines)


def _advice(error: Exception) -> str:
    if not apps.ready:
        return ""
    from pvproject.projects.refusals import refusal_for  # it needs the settings

    return str(refusal_for(error) or "")
