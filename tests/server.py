"""The `serve` command, on loopback."""

import os
import re
import subprocess
import sys

from tests.studies import ROOT


class Server:
    def __init__(self, folder, **environment):
        self.port = 0
        self.environment = {name: value for name, value in os.environ.items() if name != "DATABASE_URL"}
        self.environment |= {"PVPROJECT_DATA": str(folder), "DJANGO_SETTINGS_MODULE": "tests.browser.settings"}
        self.environment |= environment
        self.start()

    def start(self):
        command = [sys.executable, "manage.py", "serve", "--port", str(self.port)]
        self.process = subprocess.Popen(command, cwd=ROOT, env=self.environment, stdout=subprocess.PIPE, text=True)
        self.url, self.port = re.search(r"(http://127.0.0.1:(\d+))", self.process.stdout.readline()).groups()

    def close(self):
        self.process.kill()
        self.process.communicate()
