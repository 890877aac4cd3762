"""Several children at work at once, each waited on by a thread of its own."""

import queue
import threading
from collections.abc import Generator, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import TypeVar

import psutil

from machinegen.children.runner import ChildRunner

_WAKE_S = 0.25  # Windows delivers Ctrl-C only between waits

Item = TypeVar("Item")


@dataclass(frozen=True)
class _ThreadEnded:
    error: Exception | None = None


def usable_cores() -> int:
    """Return the number of cores that this process may run on."""
    with suppress(AttributeError):  # macOS has no affinity
        return len(psutil.Process().cpu_affinity())
    return psutil.cpu_count() or 1


def as_finished(work: Mapping[ChildRunner, Iterable[Item]]) -> Generator[Item, None, None]:
    """Go through each runner's lazy iterable in a thread, and yield the items of all as they come.

    An exception in a thread is raised here. That, Ctrl-C, or closing the generator ends every child.
    """
    finished: queue.SimpleQueue[Item | _ThreadEnded] = queue.SimpleQueue()

    def go_through(runner: ChildRunner) -> None:
        ending = _ThreadEnded()
        try:
            for item in work[runner]:
                if runner.is_stopped:
                    break
                finished.put(item)
        except Exception as error:
            ending = _ThreadEnded(error)
        finally:
            finished.put(ending)
            runner.end_child()

    threads = [threading.Thread(target=go_through, args=(runner,), daemon=True) for runner in work]
    try:
        for thread in threads:
            thread.start()
        running = len(threads)
        while running:
            try:
                message = finished.get(timeout=_WAKE_S)
            except queue.Empty:
                continue
            if not isinstance(message, _ThreadEnded):
                yield message
            elif message.error:
                raise message.error
            else:
                running -= 1
    finally:
        for runner in work:
            runner.stop()
        for thread in filter(threading.Thread.is_alive, threads):
            thread.join()
