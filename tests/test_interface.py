"""The public objects at their edges: what they hand out, and what they make of arguments of the wrong kind."""

import json
import pickle
from contextlib import suppress
from fractions import Fraction

import numpy
import pytest
import sympy
from support import example, quietly

import lfpgub
from lfpgub import Problem

WORKED = example("worked")
RUN = lfpgub.trace(WORKED)
FIRST, CURVE = RUN.tableaux[0], lfpgub.parametric(WORKED, rhs="link1")
x1 = sympy.Symbol("x1")


@pytest.mark.parametrize("owner", [WORKED, RUN, RUN[3], RUN.tableaux[4], CURVE, RUN.solution.sensitivity], ids=type)
def test_an_attribute_is_worked_out_once_and_cannot_be_set(owner):
    names = [name for name in dir(type(owner)) if isinstance(getattr(type(owner), name), property) and name[0] != "_"]
    assert names
    for name in names:
        first = getattr(owner, name)
        assert getattr(owner, name) is first or isinstance(first, Fraction), name
        assert pickle.loads(pickle.dumps(first)) == first or isinstance(first, sympy.Piecewise), name
        with pytest.raises(AttributeError):
            setattr(owner, name, None)


def test_a_change_to_what_a_problem_hands_out_does_not_reach_it():
    problem = example("worked")
    for change in (dict.clear, dict.popitem):
        for figures in (problem.rows, problem.rows["a1"].coefficients, problem.numerator.coefficients):
            with pytest.raises(TypeError):
                getattr(figures, change.__name__)()
    bounds, blocks = problem.bounds, problem.blocks
    bounds["x1"] = (0, 1)
    del blocks["1"]
    assert (bounds["x1"], problem.bounds["x1"]) == ((0, 1), (0, None))
    assert list(problem.with_blocks(blocks).blocks) == ["2", "3"]
    assert list(json.loads(json.dumps(problem.blocks))) == ["1", "2", "3"] and problem == WORKED


def test_symbols_name_columns():
    basis = sympy.symbols(RUN.tableaux[2].basis)
    assert lfpgub.trace(WORKED, basis).tableaux[0] == lfpgub.explore(WORKED, basis).tableau == RUN.tableaux[2]
    assert FIRST.pivot(x1) == RUN.tableaux[1] and FIRST.check(entering=x1, deltas={x1: 60}).ok
    assert lfpgub.trace(WORKED, rule=lambda tableau: sympy.Symbol(tableau.candidates[0])).solution.verify()


def test_the_widget_goes_to_any_whole_number():
    widget = lfpgub.explore(WORKED)
    widget.run()
    widget.go_to(1.0)
    with pytest.raises(lfpgub.LfpError, match="whole number"):
        widget.go_to(1.5)
    assert widget.tableau == RUN.tableaux[1]


def test_an_optimum_that_the_last_tableau_does_not_show_is_named():
    problem = lfpgub.parse("max (2x + y) / (x + y)")
    for shown in (lfpgub.explore(problem).message, " ".join(repr(lfpgub.trace(problem)).split())):
        assert "attained at (x = 1, y = 0)" in shown


def test_widgets_close():
    for widget in (lfpgub.explore(CURVE), lfpgub.explore(WORKED)):
        parts = getattr(widget, "children", ())
        widget.close()
        widget.close()
        assert repr(widget) and all(each.comm is None for each in (widget, *parts))


def test_pieces_print_however_long_their_numbers():
    curve = lfpgub.parametric(lfpgub.parse(f"max ({'7' * 5000} x + 1) / (3 x + 2); cap: x <= 2"), rhs="cap")
    assert f"value=({'7' * 5000}*t + 1)/(3*t + 2)" in repr(curve.pieces)


ARRAYS = {
    "c": [1, 2],
    "d": [1, 1],
    "alpha": 1,
    "sense": "max",
    "A_ub": [[1, 1]],
    "b_ub": [1],
    "bounds": (0, 1),
    "c0": 0,
    "names": ["a", "b"],
}
MATRICES = {
    "C": [1, 2],
    "A_linking": [[1, 1]],
    "b_linking": [1],
    "A_blocks": [[[1]]],
    "b_blocks": [[1]],
    "relation": "<=",
}
CALLS = {
    lfpgub.parse: {"text": "max x", "relax": False},
    lfpgub.read: {"path": "m.lp", "blocks": None, "denominator": None, "relax": False, "encoding": None},
    lfpgub.solve: {"problem": WORKED, "time_limit": None, "progress": False},
    lfpgub.verify: {"problem": WORKED, "certificate": RUN.solution.certificate},
    lfpgub.trace: {"problem": WORKED, "basis": None, "rule": "paper", "layout": None, "numbered_slacks": False},
    lfpgub.explore: {"problem": WORKED, "basis": None, "rule": "paper"},
    lfpgub.check: {"problem": WORKED, "x": {"x1": 1}, "value": 1, "status": "optimal", "tableaux": None},
    lfpgub.parametric: {"problem": WORKED, "rhs": "a1", "interval": (0, 1)},
    Problem.from_arrays: ARRAYS,
    Problem.from_matrices: MATRICES,
    Problem.from_sympy: {"objective": x1, "constraints": [x1 <= 1], "blocks": (), "bounds": None, "sense": "max"},
    WORKED.with_blocks: {"blocks": {}},
    WORKED.write: {"path": "out.lfp"},
    RUN.solution.write_certificate: {"path": "out.json"},
    FIRST.pivot: {"entering": "x1", "leaving": None},
    FIRST.view: {"entering": None, "working": False},
    FIRST.check: {
        "z1": 0,
        "deltas": None,
        "table": None,
        "basis": None,
        "block_bases": None,
        "entering": None,
        "leaving": None,
    },
    CURVE: {"t": 1},
}
JUNK = [
    *(None, 3, -2.5, 10**400, 2j, "text", "", b"\xff", object(), repr, x1, x1 <= 1, sympy.Matrix([x1, 2]), WORKED),
    *([], [None], [[None]], [[[[1]]]], [1, [2]], {3}, {"a": None}, {1: [2]}, {"a1": {}}, numpy.eye(2), numpy.array(1)),
]


@pytest.mark.parametrize("function", CALLS, ids=lambda function: getattr(function, "__name__", "call"))
def test_an_argument_of_the_wrong_kind_raises_only_lfp_error(function, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "m.lp").write_text("max\n x\nst\n c: x <= 1\nend\n")
    function(**CALLS[function])
    escaped = []
    for name in CALLS[function]:
        for junk in JUNK:
            try:
                with suppress(lfpgub.LfpError):
                    quietly(function, **CALLS[function] | {name: junk})
            except Exception as error:
                escaped.append((name, repr(junk)[:30], repr(error)[:70]))
    assert escaped == []
