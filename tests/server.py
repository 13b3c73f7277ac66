"""The `serve` command, on loopback."""

import os
import re
import sqlite3
import subprocess
import sys
from contextlib import closing

from tests.studies import ROOT

_FILLED_BY_MIGRATING = {"auth_permission", "django_content_type", "django_migrations", "sqlite_sequence"}


class Server:
    def __init__(self, folder, **environment):
        self.folder, self.port = folder, 0
        self.environment = {name: value for name, value in os.environ.items() if name != "DATABASE_URL"}
        self.environment |= {"PVPROJECT_DATA": str(folder), "DJANGO_SETTINGS_MODULE": "tests.browser.settings"}
        self.environment |= environment
        self.start()

    def start(self):
        command = [sys.executable, "manage.py", "serve", "--port", str(self.port)]
        self.process = subprocess.Popen(command, cwd=ROOT, env=self.environment, stdout=subprocess.PIPE, text=True)
        self.url, self.port = re.search(r"(http://127.0.0.1:(\d+))", self.process.stdout.readline()).groups()

    def empty_database(self):
        with closing(sqlite3.connect(self.folder / "pvproject.sqlite3", timeout=30)) as database, database:
            tables = {name for (name,) in database.execute("SELECT name FROM sqlite_master WHERE type = 'table'")}
            for table in tables - _FILLED_BY_MIGRATING:
                database.execute(f"DELETE FROM {table}")

    def close(self):
        self.process.kill()
        self.process.communicate()
