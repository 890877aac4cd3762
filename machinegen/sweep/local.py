"""Designs spread over processes of this computer."""

import threading
from collections import deque
from collections.abc import Generator, Iterator, Sequence

import psutil

from machinegen.children.threads import as_finished, usable_cores
from machinegen.sweep.outcome import Outcome
from machinegen.sweep.worker import Worker

WORKER_MEMORY_BYTES = 1e9


def default_workers() -> int:
    """Return one for each core that this process may use, as far as the free memory goes."""
    fit_in_memory = int(psutil.virtual_memory().available / WORKER_MEMORY_BYTES)
    return max(1, min(usable_cores(), fit_in_memory))


class Shares:
    """Each worker goes through its own run of neighbouring designs, and then takes over half of the longest left."""

    def __init__(self, texts: Sequence[str], workers: int) -> None:
        ends = [len(texts) * worker // workers for worker in range(workers + 1)]
        self._runs = [deque(texts[ends[worker] : ends[worker + 1]]) for worker in range(workers)]
        self._lock = threading.Lock()

    def take(self, worker: int) -> str | None:
        """Return the worker's next design, or None when no worker has any left."""
        with self._lock:
            own = self._runs[worker]
            if not own:
                longest = max(self._runs, key=len)
                own.extendleft([longest.pop() for _ in range((len(longest) + 1) // 2)])
            return own.popleft() if own else None


def run_locally(
    job: bytes, texts: Sequence[str], timeout_s: float, count: int
) -> Generator[tuple[str, Outcome], None, None]:
    """Yield each design with its outcome, as they finish. Closing the generator ends the processes."""
    workers = [Worker(job, timeout_s) for _ in range(min(count, len(texts)))]
    shares = Shares(texts, len(workers) or 1)

    def outcomes_of(number: int) -> Iterator[tuple[str, Outcome]]:
        while (text := shares.take(number)) is not None:
            yield text, workers[number].run(text)

    return as_finished({worker.runner: outcomes_of(number) for number, worker in enumerate(workers)})
