"""The worker that `serve` keeps beside itself. It is started when there is first work for it, and again if it dies.

The new process imports this module before Django is set up.
"""

import multiprocessing
import os
import signal
from multiprocessing.process import BaseProcess
from threading import Lock, Thread

import django
from django.conf import settings

_starting = Lock()
_process: BaseProcess | None = None


def wake() -> None:
    global _process
    with _starting:
        if settings.HAS_OWN_WORKER and not (_process and _process.is_alive()):
            _process = multiprocessing.get_context("spawn").Process(target=_work, daemon=True)
            _process.start()


def _work() -> None:
    Thread(target=_end_with_server, daemon=True).start()
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    django.setup()
    from pvproject.background.worker import work_for_ever

    work_for_ever()


def _end_with_server() -> None:
    """The system tells of its end however that came about, on Windows too."""
    server = multiprocessing.parent_process()
    assert server
    server.join()
    os._exit(0)
