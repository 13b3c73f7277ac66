"""Long work is a generator that yields the share done and returns its answer."""

from collections.abc import Generator
from typing import TypeVar

T = TypeVar("T")


def within(work: Generator[float, None, T], index: int, count: int) -> Generator[float, None, T]:
    """The work as one of `count` equal steps."""
    while True:
        try:
            yield (index + next(work)) / count
        except StopIteration as done:
            return done.value


def finish(work: Generator[float, None, T]) -> T:
    while True:
        try:
            next(work)
        except StopIteration as done:
            return done.value
