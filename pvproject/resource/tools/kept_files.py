"""The files that are being previewed, kept so that a correction need not send one again.

A file is named by its digest, so no worker's copy can go stale. A worker that lacks it asks the browser for it.
"""

import hashlib
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from tempfile import SpooledTemporaryFile
from typing import TypeVar
from uuid import UUID

MAX_FILES = 8
LIFE_S = 30 * 60
LARGE_BYTES = 1_000_000  # a larger file is kept on disk
Result = TypeVar("Result")

# Large files take turns on one thread. With a lock alone, the allocator would hold their memory for every thread.
_large_reader = ThreadPoolExecutor(1, "large-files")
_lock = threading.Lock()


class KeptFile:
    def __init__(self, project_id: UUID, name: str, data: bytes) -> None:
        self.project_id, self.name, self.digest = project_id, name, hashlib.sha256(data).hexdigest()
        self.is_large, self.since_s = len(data) > LARGE_BYTES, time.monotonic()
        self._file = SpooledTemporaryFile(LARGE_BYTES)  # noqa: SIM115
        self._file.write(data)

    def __del__(self) -> None:
        self._file.close()

    def read(self, reader: Callable[[bytes, dict[str, str]], Result], choices: dict[str, str]) -> Result:
        if self.is_large:
            return _large_reader.submit(lambda: reader(self._data(), choices)).result()
        return reader(self._data(), choices)

    def _data(self) -> bytes:
        with _lock:
            self._file.seek(0)
            return self._file.read()


_kept: list[KeptFile] = []


def find(project_id: UUID, digest: str) -> KeptFile | None:
    with _lock:
        _kept[:] = [kept for kept in _kept if time.monotonic() - kept.since_s < LIFE_S]
        return next((kept for kept in _kept if (kept.project_id, kept.digest) == (project_id, digest)), None)


def keep(project_id: UUID, name: str, data: bytes) -> KeptFile:
    new = KeptFile(project_id, name, data)
    with _lock:
        _kept[:] = [new, *_kept][:MAX_FILES]
    return new
