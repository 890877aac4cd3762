"""Real child processes, which serve the module `errands` that each test writes."""

import os
import sys

import pytest

from machinegen.children.runner import ChildLost, ChildRunner, ChildTimedOut

ERRANDS = """
import os, sys, time
print("noise on import", flush=True)

def process_id():
    return os.getpid()

def origin_of(name):
    return __import__(name).__file__

def sleep():
    time.sleep(120)

def fail(noise_bytes):
    sys.stderr.write("x" * noise_bytes)
    raise ValueError("no such Würfel")
"""


@pytest.fixture
def runner(tmp_path, monkeypatch):
    (tmp_path / "modules").mkdir()
    (tmp_path / "modules/errands.py").write_text(ERRANDS, encoding="utf-8")
    monkeypatch.syspath_prepend(tmp_path / "modules")
    runner = ChildRunner("errands")
    yield runner
    runner.end_child()


def test_one_child_answers_until_it_is_ended(runner):
    first = runner.call("process_id", timeout_s=120)
    assert first != os.getpid() and runner.call("process_id", timeout_s=120) == first
    runner.end_child()
    assert runner.call("process_id", timeout_s=120) != first


@pytest.mark.parametrize("noise_bytes", [0, 5_000_000])
def test_a_crash_shows_the_last_error_line(runner, noise_bytes):
    with pytest.raises(ChildLost, match=r"^crashed \(exit status 1\): ValueError: no such Würfel$"):
        runner.call("fail", noise_bytes, timeout_s=120)


def test_a_late_child_is_replaced(runner):
    with pytest.raises(ChildTimedOut, match=r"took more than 0\.2 s"):
        runner.call("sleep", timeout_s=0.2)
    assert not runner.has_child
    assert runner.call("process_id", timeout_s=120) != os.getpid()


def test_a_stopped_runner_starts_no_child(runner):
    runner.stop()
    with pytest.raises(ChildLost, match="was stopped"):
        runner.call("process_id", timeout_s=120)
    assert not runner.has_child


@pytest.mark.parametrize("entry", ["", "{folder}"], ids=["python -c", "python -m"])
def test_the_child_ignores_the_working_folder(runner, tmp_path, monkeypatch, entry):
    """`select` is built into some Pythons, so `colorsys` shows where the standard library is taken from."""
    for name in ("select", "pickle", "colorsys"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit('the script of the user ran')")
    with monkeypatch.context() as patch:
        patch.chdir(tmp_path)
        patch.setattr(sys, "path", [entry.format(folder=tmp_path), *sys.path])
        origin = runner.call("origin_of", "colorsys", timeout_s=120)
    assert os.path.samefile(os.path.dirname(origin), os.path.dirname(os.__file__))
