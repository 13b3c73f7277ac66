"""Costly work queues in lanes, so that it never takes all of a process's threads or memory.

A thread serves one request at a time. It holds its place until the reply has been sent, streamed or not.
"""

from threading import BoundedSemaphore, Event, Lock, local
from typing import Any

from pvproject.projects.refusals import Busy

LONGEST_WAIT_S = 30
LONGEST_TURN_S = 0.05  # a few times what a usual edit takes


class Lane:
    def __init__(self, working: int, waiting: int) -> None:
        self.threads = working + waiting
        self._admitted, self._working = BoundedSemaphore(self.threads), BoundedSemaphore(working)

    def enter(self) -> None:
        """Waits for a turn, or raises Busy. A thread is in one lane at a time."""
        if _place.lane is self:
            return
        leave()
        if not self._admitted.acquire(blocking=False):
            raise Busy
        if not self._working.acquire(timeout=LONGEST_WAIT_S):
            self._admitted.release()
            raise Busy
        _place.lane = self

    def release(self) -> None:
        self._working.release()
        self._admitted.release()


class SingleFile:
    """For short work, which takes less processor time one piece after another than in threads that share the GIL.

    Nobody is refused, and a piece that proves slow goes on beside the next.
    """

    def __init__(self) -> None:
        self._front = Lock()
        self._last_is_done: Event | None = None

    def enter(self) -> None:
        with self._front:
            if self._last_is_done:
                self._last_is_done.wait(LONGEST_TURN_S)
            self._last_is_done = _place.is_done = Event()


class _Place(local):
    lane: Lane | None = None
    is_done: Event | None = None


_place = _Place()

LONG = Lane(working=2, waiting=6)  # searches, imports and exports
READERS = Lane(working=1, waiting=9)  # pages and what-ifs of those who cannot edit
STARTS = Lane(working=3, waiting=5)  # new projects and look-ups, which mostly wait for other servers
EDITS = SingleFile()
THREADS = LONG.threads + READERS.threads + STARTS.threads + 6  # the rest are always free for editors


def enter_unless_in_one(lane: Lane) -> None:
    if _place.lane is None:
        lane.enter()


def leave(**signal: Any) -> None:
    if _place.is_done:
        _place.is_done.set()
    if _place.lane:
        _place.lane.release()
        _place.lane = None
