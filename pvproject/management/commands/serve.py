import socket
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, call_command
from django.core.wsgi import get_wsgi_application
from django.db import DatabaseError
from waitress import create_server

from engine import warm_up
from pvproject.background import own_worker
from pvproject.background.models import Job, State
from pvproject.projects.access import LOOPBACK
from pvproject.projects.refusals import refusal_for
from pvproject.projects.storage.database import bring_up_to_date
from pvproject.projects.throttling import lanes
from pvproject.starting.views import example_cards


class Command(BaseCommand):
    help = "Brings the database up to date and serves the application."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1")
        parser.add_argument("--port", type=int, default=8000)

    def handle(self, *args: Any, host: str, port: int, **options: Any) -> None:
        if not 0 <= port <= 65_535:
            raise CommandError("--port must be 0 to 65535")
        bring_up_to_date()
        settings.HAS_OWN_WORKER = True
        try:
            call_command("tidy")
            if Job.objects.filter(state=State.WORKING).exists():
                own_worker.wake()
        except DatabaseError as error:  # what can still be read is better served than not
            self.stderr.write(str(refusal_for(error) or error))
        warm_up(compiles_apart=True)
        example_cards()
        settings.IS_PERSONAL &= host in LOOPBACK
        if host not in settings.ALLOWED_HOSTS and not settings.PUBLIC_URL:
            # On an office network people reach the machine by whatever name they know.
            settings.ALLOWED_HOSTS.append("*")
        try:
            listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
        except OSError as error:
            raise CommandError(f"cannot listen on {host}:{port}: {error.strerror}. Try another --port.") from None
        server = create_server(
            get_wsgi_application(),
            sockets=[listener],
            threads=lanes.THREADS,
            outbuf_overflow=settings.MAX_REQUEST_BYTES,  # a download must not need the disk
            connection_limit=400,
            max_request_body_size=settings.MAX_REQUEST_BYTES,
            clear_untrusted_proxy_headers=not settings.PUBLIC_URL,
        )
        address = f"[{host}]" if ":" in host else host
        self.stdout.write(f"PV Project is at http://{address}:{listener.getsockname()[1]}/ (data: {settings.DATA_DIR})")
        self.stdout.flush()
        server.run()
