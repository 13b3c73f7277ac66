"""Many editors at once against a real server on loopback, checking that no acknowledged edit is lost.

    python tools/load.py --editors 20 --seconds 30 [--mappers 2] [--kill]

It runs `serve` on a scratch SQLite database or, with DATABASE_URL set, gunicorn and background workers on that
database, which should be a scratch one too: the accounts and projects are left in it.
"""

import argparse
import http.client
import json
import os
import re
import secrets
import signal
import socket
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlencode

import django

ROOT = Path(__file__).resolve().parents[1]
TEAM_SIZE = 5
LONGEST_WAIT_S = 120
MAP = "across=fuel_price&across_from=0.6&across_to=2&down=battery_price&down_from=150&down_to=450"
CSRF = secrets.token_hex(16)


class Server:
    def __init__(self, workers: int, background_workers: int) -> None:
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.commands = [["manage.py", "serve", "--port", str(self.port)]]
        if os.environ.get("DATABASE_URL"):
            gunicorn = [
                "gunicorn",
                "pvproject.wsgi",
                f"--workers={workers}",
                "--threads=32",
                "--preload",
                f"--bind=127.0.0.1:{self.port}",
                "--log-level=error",
            ]
            self.commands = [["-m", *gunicorn], *[["manage.py", "worker"]] * background_workers]

    def start(self) -> None:
        self.processes = [
            subprocess.Popen([sys.executable, *command], cwd=ROOT, stdout=subprocess.DEVNULL, process_group=0)
            for command in self.commands
        ]
        request(self, "GET", "/health/")

    def kill(self) -> None:
        for process in self.processes:
            os.killpg(process.pid, signal.SIGKILL)
            process.wait()


def request(server: Server, verb: str, path: str, session: str = "", body: str | None = None) -> tuple[int, str]:
    """Sends again while the server cannot be reached or is busy, as the browser does."""
    headers = {"Cookie": f"sessionid={session}; csrftoken={CSRF}", "X-CSRFToken": CSRF, "HX-Request": "true"}
    headers["Content-Type"] = "application/x-www-form-urlencoded"
    deadline = time.monotonic() + LONGEST_WAIT_S
    while time.monotonic() < deadline:
        link = http.client.HTTPConnection("127.0.0.1", server.port, timeout=LONGEST_WAIT_S)
        try:
            link.request(verb, path, body, headers)
            reply = link.getresponse()
            if reply.status != http.HTTPStatus.SERVICE_UNAVAILABLE:
                return reply.status, reply.read().decode()
            time.sleep(2)
        except (OSError, http.client.HTTPException):
            time.sleep(0.2)
        finally:
            link.close()
    raise TimeoutError(f"no answer to {path} in {LONGEST_WAIT_S} s")


@dataclass
class Editor:
    """Counts up in two cells of its own row by turns, so each reply also shows whether the last edit survived."""

    session: str
    project: str
    row: str
    acknowledged: dict[str, int] = field(default_factory=dict)
    times_s: list[float] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)

    def work(self, server: Server, start: float, end: float) -> None:
        time.sleep(max(start - time.monotonic(), 0))
        while (began := time.monotonic()) < end:
            count = len(self.times_s) + 1
            key = f"loads.{self.row}.{'quantity' if count % 2 else 'power_w'}"
            body = urlencode({"ops": json.dumps([{"op": "type", "key": key, "text": str(count), "tab": self.row}])})
            status, page = request(server, "POST", f"/p/{self.project}/sheet/resource/edit/", self.session, body)
            self.times_s.append(time.monotonic() - began)
            if status == 200:
                self.acknowledged[key] = count
            self.check(status, page)
            time.sleep(max(began + 1 - time.monotonic(), 0))

    def check(self, status: int, page: str) -> None:
        if status != 200:
            self.faults.append(f"server error {status}")
        for key, count in self.acknowledged.items() if status == 200 else ():
            found = re.search(rf'name="{key}"[^>]* value="([\d,]+)"', page)
            if not found or int(found[1].replace(",", "")) != count:
                self.faults.append(f"lost edit: {key} = {count} in project {self.project}")


@dataclass
class Mapper:
    """Makes one price map after another. Each must come, even if the server and its workers are killed meanwhile."""

    session: str
    project: str
    times_s: list[float] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)

    def work(self, server: Server, end: float) -> None:
        dialog = f"/p/{self.project}/price-map/"
        while (began := time.monotonic()) < end:
            status, page = request(server, "POST", f"{dialog}?{MAP}", self.session)
            if status == 202 and (
                job := re.search(r'data-work="([^"]+)"', request(server, "GET", dialog, self.session)[1])
            ):
                while status == 202 and time.monotonic() < began + LONGEST_WAIT_S:
                    time.sleep(0.3)
                    status, page = request(server, "POST", job[1], self.session)
            if page.count("design_json") != 25:
                return self.faults.append(f"no map, but status {status}, in project {self.project}")
            self.times_s.append(time.monotonic() - began)


def make_mappers(count: int) -> list[Mapper]:
    from django.contrib.auth.models import User
    from django.test import Client, RequestFactory

    from pvproject.library import examples
    from pvproject.projects.storage import store

    mappers = []
    for _number in range(count):
        asking, client = RequestFactory().get("/"), Client()
        asking.user = User.objects.create_user(f"load-{secrets.token_hex(6)}")
        client.force_login(asking.user)
        project = store.create(asking, examples.example("mini-grid"), "Made for a load test")
        mappers.append(Mapper(client.cookies["sessionid"].value, str(project.id)))
    return mappers


def make_editors(count: int) -> list[Editor]:
    """Half work in teams on shared projects, and the rest alone."""
    from django.contrib.auth.models import User
    from django.core.management import call_command
    from django.test import Client, RequestFactory

    from engine import Study
    from pvproject.library import examples
    from pvproject.projects.models import Role
    from pvproject.projects.storage import store

    call_command("migrate", verbosity=0)
    loads = [{"id": f"r{seat}", "name": f"Editor {seat}", "power_w": 1} for seat in range(TEAM_SIZE)]
    study, editors = Study.from_dict(examples.example("hybrid").to_dict() | {"loads": loads}), []
    for number in range(count):
        asking, client = RequestFactory().get("/"), Client()
        asking.user = User.objects.create_user(f"load-{secrets.token_hex(6)}")
        client.force_login(asking.user)
        if not (seat := number % TEAM_SIZE if number < (count + 1) // 2 else 0):
            project = store.create(asking, study, "Made for a load test")
        else:
            project.members.create(user=asking.user, role=Role.EDITOR)
        editors.append(Editor(client.cookies["sessionid"].value, str(project.id), f"r{seat}"))
    return editors


def run(editors: list[Editor], mappers: list[Mapper], server: Server, seconds: float, kill: bool) -> None:
    server.start()
    try:
        now = time.monotonic()
        with ThreadPoolExecutor(len(editors) + len(mappers)) as pool:
            maps = [pool.submit(each.work, server, now + seconds) for each in mappers]
            jobs = [
                pool.submit(each.work, server, now + n / len(editors), now + seconds) for n, each in enumerate(editors)
            ]
            if kill:
                time.sleep(seconds / 2)
                server.kill()
                server.start()
        for made in maps:
            made.result()
        for editor, job in zip(editors, jobs, strict=True):
            job.result()
            editor.check(*request(server, "GET", f"/p/{editor.project}/sheet/resource/", editor.session))
    finally:
        server.kill()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--editors", type=int, default=20, choices=range(1, 501), metavar="N")
    parser.add_argument("--seconds", type=int, default=30, choices=range(2, 3601), metavar="S")
    parser.add_argument("--workers", type=int, default=os.cpu_count(), help="of gunicorn; one for each core")
    parser.add_argument("--mappers", type=int, default=0, help="users who make price maps meanwhile")
    parser.add_argument(
        "--kill", action="store_true", help="kill the server and its workers half-way, and restart them"
    )
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(
            PVPROJECT_DATA=folder,
            PVPROJECT_LOOKUPS="off",
            PVPROJECT_URL="",
            DJANGO_SETTINGS_MODULE="pvproject.settings",
        )
        sys.path.insert(0, str(ROOT))
        django.setup()
        editors = make_editors(options.editors)
        mappers = make_mappers(options.mappers)
        run(
            editors, mappers, Server(options.workers, background_workers=options.mappers), options.seconds, options.kill
        )
    times_ms = sorted(1000 * time_s for editor in editors for time_s in editor.times_s)
    faults = [fault for editor in editors for fault in editor.faults]
    for mapper in mappers:
        faults += mapper.faults
        print("Price maps, in seconds:", *(f"{time_s:.1f}" for time_s in mapper.times_s))
    print(
        f"{len(times_ms)} edits, {len(times_ms) / options.seconds:.1f} a second. "
        f"Median {statistics.median(times_ms):.0f} ms, "
        f"95% within {times_ms[int(0.95 * len(times_ms))]:.0f} ms, slowest {times_ms[-1]:.0f} ms. "
        f"{len(faults)} faults.",
        *faults[:10],
        sep="\n",
    )
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
