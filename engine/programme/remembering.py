"""Steps of work that are done once. With what it remembers, a programme can stop anywhere and go on later."""

import hashlib
from collections.abc import Callable, Generator, MutableMapping
from functools import cache
from pathlib import Path
from typing import Any

from engine.messages import Message
from engine.study import Study, StudyError

# Plain JSON, by a digest of all that the answer depends on.
Memory = MutableMapping[str, dict[str, Any]]


@cache
def _engine_digest() -> str:
    """So that nothing remembered outlives an upgrade."""
    sources = sorted(Path(__file__).parents[1].rglob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()


class Steps:
    def __init__(self, study: Study, memory: Memory) -> None:
        idle: Any = dict.fromkeys(("name", "report", "risk", "programme"), True) | {"series": {"photo"}}
        shared = study.model_dump_json(exclude=idle)
        self._shared = hashlib.sha256(f"{_engine_digest()} {shared}".encode()).hexdigest()
        self._memory = memory
        self.share_done = 0.0

    def take(self, question: tuple[Any, ...], work: Callable[[], Any]) -> Generator[float, None, Any]:
        """Yields before it works, and not at all if the answer is known. Raises StudyError if the work did."""
        key = hashlib.sha256(f"{self._shared} {question!r}".encode()).hexdigest()[:24]
        # Taken out and put back, so that the memory is in the order of last use.
        known = self._memory.pop(key, None)
        if known is None:
            yield self.share_done
            try:
                known = {"answer": work()}
            except StudyError as error:
                known = {"problem": error.problems[0].to_dict()}
        self._memory[key] = known
        if "problem" in known:
            raise StudyError(Message.from_dict(known["problem"]))
        return known["answer"]
