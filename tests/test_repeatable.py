"""An answer depends on the problem alone, and solving leaves the caller's libraries as it found them."""

import threading

import highspy
import pytest
import shapes
from families import generate
from support import ROOT, python
from threadpoolctl import threadpool_info, threadpool_limits
from twisted import ties

import lfpgub
from lfpgub.fast import monitor, propose, threads

FRAME = shapes.generate("truss", across=12, up=6)  # It has very many optimal points.


def everything(problem, **options):
    solution = lfpgub.solve(problem, **options)
    ranges = solution.sensitivity.rhs_ranges
    return repr((solution.certificate, solution._basis, [ranges[row] for row in list(ranges)[:5]]))


def test_highs_never_sees_a_clock_however_often_ours_is_read(monkeypatch):
    options, set_option = set(), highspy.Highs.setOptionValue

    def recording(solver, option, value):
        options.add(option)
        return set_option(solver, option, value)

    monkeypatch.setattr(highspy.Highs, "setOptionValue", recording)
    problem, answers = lfpgub.parse(FRAME), set()
    for seconds, limit in ((0, None), (1e-4, 10**6), (1000, 10**9)):
        monkeypatch.setattr(threads, "_SECONDS_PER_TICK", seconds)
        answers.add(everything(problem, time_limit=limit))
    assert len(answers) == 1 and options and not any("time" in option for option in options)
    assert not lfpgub.solve(problem).sensitivity.unique


def test_hash_seeds_and_blas_threads_change_nothing(tmp_path):
    paths = [tmp_path / "frame.lfp", tmp_path / "ties.lfp"]
    for path, text in zip(paths, (FRAME, generate("transport", 300, twist=ties))):
        path.write_text(text)
    code = (
        "import sys, lfpgub\n"
        "for s in map(lfpgub.solve, map(lfpgub.read, sys.argv[1:])):\n"
        "    print(s.certificate, s._basis, s.sensitivity.unique, s.sensitivity.rhs_ranges['r1'])"
    )
    runs = [python("-c", code, *paths, env={"PYTHONHASHSEED": n, "OPENBLAS_NUM_THREADS": n}) for n in "12"]
    assert runs[0].stdout == runs[1].stdout and runs[0].stdout.count(" False ") == 2


def test_blas_has_one_thread_during_a_solve_and_its_own_number_after(monkeypatch):
    def counts():
        return {pool["filepath"]: pool["num_threads"] for pool in threadpool_info() if "numpy" in pool["filepath"]}

    during, solve_part = [], propose.solve_part
    monkeypatch.setattr(propose, "solve_part", lambda *given: during.append(counts()) or solve_part(*given))
    with threadpool_limits(2, "blas"):
        before = counts()
        lfpgub.solve(lfpgub.parse(FRAME))
        assert during == [dict.fromkeys(before, 1)] and counts() == before


@pytest.mark.parametrize("cause", [KeyboardInterrupt(), monitor.Stopped(False, None)])
def test_a_stop_reaches_highs_in_the_middle_of_a_run(monkeypatch, cause):
    """HiGHS is held at its first step until the stop has been raised, so no speed is assumed."""
    has_begun, is_joining, statuses, run = threading.Event(), threading.Event(), [], highspy.Highs.run
    join = threading.Thread.join

    def held(solver):
        solver.cbSimplexInterrupt.subscribe(lambda _: has_begun.set() or is_joining.wait(30))
        run(solver)
        statuses.append(solver.getModelStatus())

    def tick(*_):
        if has_begun.is_set():
            raise cause

    monkeypatch.setattr(highspy.Highs, "run", held)
    monkeypatch.setattr(threading.Thread, "join", lambda thread: is_joining.set() or join(thread))
    monkeypatch.setattr(monitor.Monitor, "tick", tick)
    try:
        solution = lfpgub.solve(lfpgub.parse(FRAME))
    except KeyboardInterrupt as interrupt:
        solution = interrupt.solution
    assert solution.status == "stopped" and statuses == [highspy.HighsModelStatus.kInterrupt]


@pytest.mark.parametrize("steps", ["ours(); theirs()", "theirs(); ours(); theirs()"])
def test_the_callers_own_highs_keeps_its_choice_of_threads(steps):
    code = f"""
import highspy, lfpgub, shapes
from lfpgub.fast import monitor
def ours():
    stages = []
    monitor.Monitor.tick = lambda self, stage, steps=0: stages.append(stage)
    lfpgub.solve(lfpgub.parse(shapes.generate("truss", across=12, up=6)))
    assert "simplex in floats" in stages and stages.count("exact pivots") < 20
def theirs():
    solver = highspy.Highs()
    solver.setOptionValue("threads", 2)
    solver.addVar(0, 1)
    assert solver.run() == highspy.HighsStatus.kOk
{steps}
"""
    result = python("-c", code, cwd=ROOT / "benchmarks")
    assert result.returncode == 0, result.stderr
