"""Real child processes, with a job that needs no kernel."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
from sweep.jobs import obedient, taken_by, wait_until

from machinegen import MachinegenError
from machinegen.sweep import worker
from machinegen.sweep.local import Shares, run_locally


def outcomes(folder, texts, timeout_s=120, count=2):
    return dict(run_locally(obedient(folder), texts, timeout_s, count))


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_crash_is_tried_again_and_costs_no_other_row(tmp_path):
    found = outcomes(tmp_path, ["a", "crash once", "crash", "print", "b"])
    assert [text for text, outcome in found.items() if outcome.status != "passed"] == ["crash"]
    assert len(found) == 5 and found["crash"].reason == "the worker crashed (exit status 3): last words"


def test_a_design_that_hangs_is_given_up(tmp_path):
    found = outcomes(tmp_path, ["hang", "hang once", "a"], timeout_s=1)
    assert (found["hang once"].status, found["a"].status) == ("passed", "passed")
    assert found["hang"].status == "error" and "no answer within 1 s" in found["hang"].reason


def test_a_killed_worker_loses_no_row(tmp_path):
    texts = ["a", "hang once", "b", "c"]
    with ThreadPoolExecutor() as pool:
        sweep = pool.submit(outcomes, tmp_path, texts)
        pid, _ = taken_by(tmp_path / "hang once")
        psutil.Process(pid).kill()
        assert {text: outcome.status for text, outcome in sweep.result().items()} == dict.fromkeys(texts, "passed")


def test_a_process_serves_many_designs_and_is_then_replaced(tmp_path, monkeypatch):
    monkeypatch.setattr(worker, "DESIGNS_PER_PROCESS", 3)
    pids = [outcome.reason for outcome in outcomes(tmp_path, list("abcde"), count=1).values()]
    assert [pids.count(pid) for pid in dict.fromkeys(pids)] == [3, 2]
    assert all(has_ended(int(pid)) for pid in pids)


def test_a_worker_that_cannot_start_ends_the_sweep(tmp_path):
    with pytest.raises(MachinegenError, match="could not start: no kernel here"):
        list(run_locally(obedient(tmp_path, starts=False), ["a", "b"], 120, 2))


def test_an_interruption_ends_a_busy_worker(tmp_path):
    finishing = run_locally(obedient(tmp_path), ["a", "hang"], 120, 1)
    next(finishing)
    pid, _ = taken_by(tmp_path / "hang")
    finishing.close()
    wait_until(lambda: has_ended(pid), 30)


def test_a_hung_worker_does_not_outlive_a_killed_sweep(tmp_path):
    program = (
        "import sys, pathlib; from sweep.jobs import obedient; from machinegen.sweep import worker;"
        "worker.Worker(obedient(pathlib.Path(sys.argv[1])), 2).run('hang')"
    )
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    with subprocess.Popen([sys.executable, "-c", program, tmp_path], env=environment) as sweep:
        pid, _ = taken_by(tmp_path / "hang")
        sweep.kill()
    wait_until(lambda: has_ended(pid), 60)


def test_workers_keep_to_neighbours_and_share_the_rest():
    shares = Shares(list("abcdefgh"), 2)
    assert [shares.take(0) for _ in range(5)] == list("abcdg")
    assert [shares.take(1) for _ in range(4)] == ["e", "f", "h", None]
