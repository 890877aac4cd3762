"""The child's side: it calls the functions of one module for its parent.

usage: python -P -m machinegen.children.serving MODULE
"""

import faulthandler
import os
import pickle
import signal
import sys
from contextlib import suppress
from importlib import import_module
from typing import IO, Any

IDLE_TIMEOUT_S = 300.0
GRACE_S = 10.0  # lets the parent be the first to end a call that is late

_STANDARD_OUTPUT = 1


def send(pipe: IO[bytes], message: Any) -> None:
    pipe.write(pickle.dumps(message))
    pipe.flush()


def serve(module_name: str) -> None:
    """Answer calls until the parent is gone.

    That shows as the end of the input. A child that is stuck in a library's code never sees it, and ends by a watchdog.
    """
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C does
    with _private_output() as answers, suppress(BrokenPipeError):
        while True:
            faulthandler.dump_traceback_later(IDLE_TIMEOUT_S, exit=True)
            try:
                function_name, arguments, timeout_s = pickle.load(sys.stdin.buffer)
            except EOFError:
                return
            faulthandler.dump_traceback_later(timeout_s + GRACE_S, exit=True)
            function = getattr(import_module(module_name), function_name)
            send(answers, function(*arguments))


def _private_output() -> IO[bytes]:
    """Return the pipe to the parent, and discard from now on what libraries print, so that none of it gets in there."""
    pipe = os.fdopen(os.dup(_STANDARD_OUTPUT), "wb")
    with open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), _STANDARD_OUTPUT)
    return pipe


if __name__ == "__main__":
    serve(sys.argv[1])
