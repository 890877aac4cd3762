"""A child process that runs designs one after another, and is replaced when it crashes, hangs or has grown.

It lives for many designs because it remembers the solids that it has built, and neighbours in a sweep share most of
theirs.
"""

import pickle
from typing import Protocol

from machinegen.children.runner import ChildLost, ChildRunner, ChildTimedOut
from machinegen.errors import MachinegenError
from machinegen.process import tune
from machinegen.sweep.outcome import Outcome

ATTEMPTS = 2
DESIGNS_PER_PROCESS = 50  # bounds the memory that its solids take
START_TIMEOUT_S = 600.0


class Job(Protocol):
    def prepare(self) -> None:
        """Get ready, once in each process. A MachinegenError here ends the sweep."""

    def run(self, text: str) -> Outcome:
        """Return the outcome of the design file that has this text."""


class Worker:
    """Runs the designs of one sweep. `job` is a pickled Job."""

    def __init__(self, job: bytes, timeout_s: float) -> None:
        self.runner = ChildRunner(__name__)
        self._job = job
        self._timeout_s = timeout_s
        self._designs_in_process = 0

    def run(self, text: str) -> Outcome:
        """Return the design's outcome, which is an error if every attempt crashes or hangs."""
        for _ in range(ATTEMPTS):
            try:
                if not self.runner.has_child or self._designs_in_process >= DESIGNS_PER_PROCESS:
                    self._start_process()
                self._designs_in_process += 1
                return self.runner.call("run_in_child", text, timeout_s=self._timeout_s)
            except ChildTimedOut:
                reason = f"no answer within {self._timeout_s:g} s; raise --timeout if the design needs longer"
            except ChildLost as lost:
                reason = f"the worker {lost}"
        return Outcome("error", reason)

    def close(self) -> None:
        """End the process, and start no other."""
        self.runner.stop()
        self.runner.end_child()

    def _start_process(self) -> None:
        self.runner.end_child()
        self._designs_in_process = 0
        try:
            failure = self.runner.call("prepare_in_child", self._job, timeout_s=START_TIMEOUT_S)
        except ChildTimedOut as late:
            raise ChildLost(f"{late} to start") from None
        if failure:
            raise MachinegenError(f"a worker could not start: {failure}")


_job_in_child: Job


def prepare_in_child(pickled_job: bytes) -> str:
    """Load the job into the child process. Return why that failed, or an empty text."""
    global _job_in_child
    tune()
    try:
        _job_in_child = pickle.loads(pickled_job)
        _job_in_child.prepare()
    except (MachinegenError, ImportError) as error:
        return str(error) or type(error).__name__
    return ""


def run_in_child(text: str) -> Outcome:
    return _job_in_child.run(text)
