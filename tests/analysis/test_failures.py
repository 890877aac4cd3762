"""What goes wrong ends in a message that names the member, and leaves no process behind."""

import _thread
import signal
import threading
from dataclasses import replace

import psutil
import pytest
from analysis.rig import beam_and_slide, piece_of, quiet
from sweep.jobs import wait_until

import machinegen
from machinegen.analysis import jobs, options, runner
from machinegen.analysis.runner import MemberError, solve_all
from machinegen.cli.main import main
from machinegen.core.shapes import box

BLOCK = box((0, 100), (0, 50), (0, 50))
SLEEPER = "import time; time.sleep(600)"
STAND_IN = "stand_in_for_the_steps"


@pytest.fixture
def child_runs(tmp_path, monkeypatch):
    """`child_runs(source)` has each child import that source in place of NGSolve's steps."""

    def install(source):
        (tmp_path / f"{STAND_IN}.py").write_text(source)
        monkeypatch.syspath_prepend(tmp_path)
        monkeypatch.setattr(runner, "STEPS_MODULE", STAND_IN)

    return install


def sleepers():
    return [child for child in psutil.Process().children() if STAND_IN in child.cmdline()]


def test_plates_that_do_not_touch_are_refused(monkeypatch):
    monkeypatch.setattr(jobs, "RECIPES", jobs.RECIPES[:1])
    apart = piece_of(BLOCK, box((101, 200), (0, 50), (0, 50)))
    with pytest.raises(MemberError, match=r"member 'specimen' could not be meshed.*form 2 pieces"):
        solve_all([apart.task(3)], quiet)


def test_a_mesher_that_hangs_is_tried_again_and_ended(child_runs, monkeypatch):
    child_runs(SLEEPER)
    monkeypatch.setattr(runner, "MESH_LIMIT_S", 0.1)
    with pytest.raises(MemberError, match=r"'specimen' could not be meshed in 4 attempts: it took more than 0\.1 s"):
        solve_all([piece_of(BLOCK).task(1)], quiet)
    assert sleepers() == []


def test_a_crash_is_one_row_of_a_comparison(child_runs):
    child_runs("import os; os._exit(77)")
    outcomes = solve_all([piece_of(BLOCK).task(1)] * 2, quiet, keep_going=True)
    assert ["'specimen'" in str(outcome) and "status 77" in str(outcome) for outcome in outcomes] == [True, True]


def test_a_child_that_cannot_import_says_why(child_runs):
    child_runs("import no_such_solver")
    with pytest.raises(MemberError, match="ModuleNotFoundError: No module named 'no_such_solver'"):
        solve_all([piece_of(BLOCK).task(1)], quiet)


def test_an_interrupt_ends_the_children(child_runs):
    """Like Ctrl-C on Windows, `interrupt_main` does not wake a thread that waits."""

    def interrupt():
        wait_until(sleepers)
        _thread.interrupt_main()

    child_runs(SLEEPER)
    tasks = [piece_of(BLOCK).task(1)] * 3
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts with it ignored
    try:
        with pytest.raises(KeyboardInterrupt):
            threading.Thread(target=interrupt, daemon=True).start()
            solve_all(tasks, quiet)
    finally:
        signal.signal(signal.SIGINT, previous)
    assert sleepers() == []


def test_a_member_that_nothing_holds_is_named(rig_run, monkeypatch):
    result = beam_and_slide()
    *feet, guide = result.study.structure.connections
    loose = replace(result.study.structure, connections=(*feet, replace(guide, nm_per_urad=(0, 0, 0))))
    monkeypatch.setattr("machinegen.analysis.study.solve_all", lambda tasks, progress: rig_run[2])
    with pytest.raises(MemberError, match="member 'slide' is free to move"):
        machinegen.analyze(replace(result, study=replace(result.study, structure=loose)))


def test_without_ngsolve_the_command_says_what_to_install(monkeypatch, capsys):
    monkeypatch.setattr(options, "find_spec", lambda name: None)
    assert main(["analyze", "headstock"]) == 2
    assert 'pip install ".[fem]"' in capsys.readouterr().err


@pytest.mark.parametrize("scale", ["0", "nan", "50"])
def test_a_mesh_scale_out_of_range_is_refused(scale, capsys):
    assert main(["analyze", "headstock", "--mesh-scale", scale]) == 2
    assert "give 0.3 (fine) to 3 (coarse)" in capsys.readouterr().err


def test_ribs_of_a_member_that_has_none_are_refused():
    with pytest.raises(machinegen.InputError, match="--ribs: this machine has no welded member"):
        machinegen.analyze(beam_and_slide(), ribs="beam")
