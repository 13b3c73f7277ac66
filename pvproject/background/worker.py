"""A worker process: the library's loop, and a thread that keeps watch beside it."""

import logging
import os
import secrets
import sys
import time
from collections.abc import Callable
from threading import Thread

from django.db import Error, connection
from django_tasks import DEFAULT_TASK_BACKEND_ALIAS
from django_tasks_db.management.commands.db_worker import Worker

from pvproject.background import turns

POLL_S, WATCH_S = 0.3, 3.0
NICENESS = 5  # so that on a shared machine edits come first


def worker_named(worker_id: str) -> Worker:
    return Worker(
        queue_names=["*"],
        excluded_queue_names=[],
        interval=POLL_S,
        batch=False,
        backend_name=DEFAULT_TASK_BACKEND_ALIAS,
        startup_delay=False,
        max_tasks=None,
        worker_id=worker_id,
    )


def work_for_ever() -> None:
    """It may be killed at any moment, so it needs no orderly way to stop."""
    if sys.platform != "win32":
        os.nice(NICENESS)
    worker_id = ""

    def work() -> None:
        nonlocal worker_id
        worker_id = secrets.token_hex(16)  # anew after a failure, so that the task then in hand is taken for lost
        worker_named(worker_id).run()

    def watch() -> None:
        turns.show_signs_of_life(worker_id)
        turns.revive()

    Thread(target=_again_and_again, args=[watch], daemon=True).start()
    _again_and_again(work)


def _again_and_again(action: Callable[[], None]) -> None:
    """Through a restart of the database, or a full disk."""
    while True:
        try:
            action()
        except Error as error:
            logging.getLogger(__name__).error("The worker cannot use the database: %s", error)
            connection.close()
        time.sleep(WATCH_S)
