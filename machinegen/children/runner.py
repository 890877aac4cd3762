"""The parent's side: it starts a child, calls functions in it under a time limit, and ends it."""

import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from machinegen.children import serving

_KEPT_ERROR_BYTES = 4096  # a mesher that fails may print without end
_SHOWN_ERROR_CHARACTERS = 200


class ChildLost(Exception):
    """The child ended without an answer. The message follows a subject, as in "crashed (exit status 3): ..."."""


class ChildTimedOut(ChildLost):
    """The child was ended because its time ran out."""


class ChildRunner:
    """Calls the functions of `module` in a child process, which starts at the first call and lives until `end_child`.

    Arguments and answers are pickled. One thread makes the calls, and any thread may `stop` them.
    """

    def __init__(self, module: str, environment: Mapping[str, str] | None = None) -> None:
        self._module = module
        self._environment = environment or {}
        self._child: _Child | None = None
        self._lock = threading.Lock()
        self.is_stopped = False

    @property
    def has_child(self) -> bool:
        """Whether the next call goes to the process that had the last one."""
        return self._child is not None and self._child.process.poll() is None

    def call(self, function: str, *arguments: Any, timeout_s: float) -> Any:
        """Return what the function returns. Raise ChildLost if it raises, crashes, is late or was stopped."""
        with self._lock:
            if self.is_stopped:
                raise ChildLost("was stopped")
            child = self._child = self._child or _Child(self._module, self._environment)
        try:
            return child.call(function, arguments, timeout_s)
        except ChildLost:
            self.end_child()
            raise

    def end_child(self) -> None:
        """End the process and wait for it. The next call starts a new one."""
        with self._lock:
            child = self._child
            self._child = None
        if child:
            child.close()

    def stop(self) -> None:
        """Kill the process, and refuse every later call."""
        with self._lock:
            self.is_stopped = True
            if self._child:
                self._child.process.kill()


class _Child:
    """One process, with its pipes."""

    def __init__(self, module: str, environment: Mapping[str, str]) -> None:
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", serving.__name__, module],  # -P keeps the working folder off the import path
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env={**os.environ, **environment, "PYTHONPATH": _import_path(), "PYTHONIOENCODING": "utf-8"},
        )
        self._last_errors = b""
        self._error_reader = threading.Thread(target=self._read_errors, daemon=True)
        self._error_reader.start()

    def call(self, function: str, arguments: tuple[Any, ...], timeout_s: float) -> Any:
        assert self.process.stdin and self.process.stdout
        is_late = threading.Event()

        def give_up() -> None:
            is_late.set()
            self.process.kill()

        timer = threading.Timer(timeout_s, give_up)
        timer.daemon = True
        timer.start()
        try:
            serving.send(self.process.stdin, (function, arguments, timeout_s))
            answer = pickle.load(self.process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            with suppress(subprocess.TimeoutExpired):
                self.process.wait(serving.GRACE_S)  # for its own exit status and its last words
            self.close()
            if is_late.is_set():
                raise ChildTimedOut(f"took more than {timeout_s:g} s") from None
            raise ChildLost(self._crash_report()) from None
        finally:
            timer.cancel()
        self._last_errors = b""  # what it printed so far explains no later crash
        return answer

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        self._error_reader.join(serving.GRACE_S)
        for pipe in filter(None, (self.process.stdin, self.process.stdout)):
            with suppress(OSError):
                pipe.close()

    def _read_errors(self) -> None:
        assert self.process.stderr
        with self.process.stderr as pipe:
            while chunk := os.read(pipe.fileno(), _KEPT_ERROR_BYTES):
                self._last_errors = (self._last_errors + chunk)[-_KEPT_ERROR_BYTES:]

    def _crash_report(self) -> str:
        status = self.process.returncode
        cause = signal.strsignal(-status) if status < 0 else f"exit status {status}"
        lines = self._last_errors.decode(errors="replace").strip().splitlines()
        if not lines:
            return f"crashed ({cause})"
        return f"crashed ({cause}): {lines[-1].strip()[:_SHOWN_ERROR_CHARACTERS]}"


def _import_path() -> str:
    """Return this process's import path without the working folder, where a user's `select.py` would hide Python's.

    The folder stays if machinegen itself was imported from it, as in a checkout that is not installed.
    """
    folders = [Path(entry).resolve() for entry in sys.path]
    working_folder = Path.cwd().resolve()
    machinegen_folder = Path(__file__).resolve().parents[2]
    if working_folder != machinegen_folder:
        folders = [folder for folder in folders if folder != working_folder]
    return os.pathsep.join(map(str, folders))
