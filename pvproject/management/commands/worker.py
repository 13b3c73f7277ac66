import signal
from typing import Any

from django.core.management import BaseCommand

from pvproject.background.worker import work_for_ever


class Command(BaseCommand):
    help = "Does long work for a server that runs under gunicorn. Start any number, on any machine."

    def handle(self, *args: Any, **options: Any) -> None:
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # or Ctrl+C would end only the task in hand
        work_for_ever()
