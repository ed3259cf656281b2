"""The paper's pivots, against the recorded path and against the full tableau."""

import pickle
import random
from collections import Counter
from fractions import Fraction
from itertools import pairwise

import pytest
import sympy
from oracles import full_tableau_run
from support import DATA, awkward_program, example, regular_program

import lfpgub
from lfpgub.method import basis as basis_module

WORKED = lfpgub.trace(example("worked"))


def recorded_tableaux():
    for paragraph in (DATA / "worked-path.txt").read_text().split("\n\n")[1:]:
        lines = (line.split() for line in paragraph.splitlines())
        yield {key: dict(word.split("=") for word in words) for key, *words in lines}


def as_texts(figures, zeros=True):
    return {name: str(value) for name, value in figures.items() if zeros or value}


def test_worked_example_matches_every_recorded_figure():
    recorded = list(recorded_tableaux())
    assert len(recorded) == len(WORKED.tableaux) == 8
    for expected, tableau in zip(recorded, WORKED.tableaux):
        assert as_texts(tableau.values) == expected["values"]
        assert as_texts(tableau.deltas) == expected["deltas"]
        assert as_texts(tableau.pi | tableau.mu, zeros=False) == expected["numerator_prices"]
        assert as_texts(tableau.phi | tableau.lam, zeros=False) == expected["denominator_prices"]
        state = {"z1": tableau.z1, "z2": tableau.z2, "size": tableau.working_basis.rows}
        assert as_texts(state | {"essential": ",".join(tableau.essential)}) == expected["state"]
    for expected, step in zip(recorded, WORKED):
        assert as_texts(step.before.column(step.entering), zeros=False) == expected["q"]
        assert as_texts({key: getattr(step, key) for key in expected["pivot"]}) == expected["pivot"]


def test_worked_example_names_its_sub_cases_and_sets():
    assert [(step.sub_case, step.joined, step.left) for step in WORKED[2:]] == [
        ("d.0", "3", None),
        (None, None, None),
        ("d.1", "1", None),
        ("d.2", "2", "3"),
        (None, None, "1"),
    ]


@pytest.mark.parametrize("rule", ["paper", "bland", "greatest"])
def test_each_pivot_is_that_of_the_full_tableau(rule):
    cases = Counter()
    for seed in range(150):
        raw = regular_program(random.Random(seed))
        trace, expected = lfpgub.trace(raw.problem(), rule=rule), list(full_tableau_run(raw, rule))
        assert [(step.entering, step.leaving, step.theta) for step in trace] == [s["pivot"] for s in expected[:-1]]
        for tableau, state in zip(trace.tableaux, expected):
            assert (tableau.values, tableau.deltas, (tableau.z1, tableau.z2)) == (
                state["values"],
                state["deltas"],
                state["z"],
            )
            assert [tableau.numerator_prices, tableau.denominator_prices] == state["prices"]
        last = trace.tableaux[-1]
        assert dict(zip(last.basis, last.full().tolist())) == expected[-1]["rows"]
        cases.update((step.sub_case or step.case, step.left is not None) for step in trace)
    assert set(cases) == {("a", False), ("b", False), ("b", True), ("d.0", False), ("d.1", False), ("d.2", True)}


@pytest.mark.parametrize("make", [regular_program, awkward_program])
def test_theorems_1_and_2_hold_at_every_step(make):
    for seed in range(80):
        problem = make(random.Random(seed)).problem()
        m = problem.matrices().row_blocks.count(None)
        for tableau in lfpgub.trace(problem).tableaux:
            bases = tableau.block_bases
            excess = {label: B.cols - B.rows for label, B in bases.items()}
            assert all(B.rank() == B.rows for B in bases.values())
            assert tableau.essential == tuple(label for label in excess if excess[label])
            assert len(tableau.essential) <= m
            assert sum(excess.values()) + len(tableau.basis) - sum(B.cols for B in bases.values()) == m
            assert tableau.working_basis.rows == m + sum(bases[label].rows for label in tableau.essential)
            assert tableau.working_basis * tableau.working_inverse == sympy.eye(tableau.working_basis.rows)


def test_E_updates_the_inverse_in_every_case():
    form = example("worked").matrices()

    def piece(rows, columns):
        return form.A.extract([form.rows.index(row) for row in rows], [form.columns.index(name) for name in columns])

    for step in WORKED:
        label = form.column_blocks[form.columns.index(step.entering)]
        block_rows = [row for row, block in zip(form.rows, form.row_blocks) if block == label]
        block_columns = [name for name in step.before.basis if form.column_blocks[form.columns.index(name)] == label]
        rows = [*step.before.working_rows] * (step.case != "a") + block_rows * (step.case != "b")
        old = [*step.before.working_columns] * (step.case != "a") + block_columns * (step.case != "b")
        new = [step.entering if name == step.leaving else name for name in old]
        assert step.E * piece(rows, old).inv() == piece(rows, new).inv()


def many_blocks(count):
    rng = random.Random(count)
    names = [f"x{k} + {rng.randint(1, 4)} y{k}" for k in range(count)]
    objective = " + ".join(f"{rng.randint(1, 30)} x{k} + {rng.randint(1, 30)} y{k}" for k in range(count))
    blocks = "".join(f"block {k}\n x{k} + y{k} <= {rng.randint(2, 6)}\n x{k} <= 3\n" for k in range(count))
    return lfpgub.parse(
        f"max ({objective}) / ({' + '.join(names)} + 900)\n{' + '.join(names)} <= {4 * count}\n{blocks}"
    )


def test_nothing_larger_than_the_working_basis_is_ever_factorised(monkeypatch):
    sizes, factorise = [], basis_module.factorise
    monkeypatch.setattr(
        basis_module, "factorise", lambda rows, *more: sizes.append(len(rows)) or factorise(rows, *more)
    )
    assert {step.case for step in lfpgub.trace(many_blocks(40))} >= {"a", "d"}
    assert max(sizes) <= 3


def test_steps_share_the_blocks_that_they_leave_alone():
    trace = lfpgub.trace(many_blocks(40))
    assert len(trace) > 30
    for step in trace:
        parts = zip(step.before._vertex.basis.parts[1:], step.after._vertex.basis.parts[1:])
        assert sum(before is not after for before, after in parts) <= 2


@pytest.mark.parametrize("name", ["beale-150", "chvatal"])
def test_the_papers_rule_really_cycles_before_blands_takes_over(name):
    trace = lfpgub.trace(example(f"published/{name}"))
    assert trace.tableaux[6] == trace.tableaux[0]
    assert len(set(trace.tableaux[:6])) == 6
    assert ["Bland" in step.message for step in trace].index(True) == 5
    assert trace.solution.verify()


def test_a_users_rule_chooses_and_cannot_cycle_for_ever():
    last = lfpgub.trace(example("worked"), rule=lambda tableau: tableau.candidates[-1])
    assert (last[0].entering, last.solution.value) == ("x6", Fraction(97, 51))
    assert pickle.loads(pickle.dumps(last))[0].entering == "x6"
    cycling = lfpgub.trace(example("published/beale-150"), rule=lambda t: min(t.candidates, key=t.deltas.get))
    assert cycling.solution.value == Fraction(-1, 20)


@pytest.mark.parametrize(
    ("rule", "message"), [("dantzig", "paper, bland and greatest"), (lambda _: "s_a1", "candidates")]
)
def test_a_bad_rule_is_refused(rule, message):
    with pytest.raises(lfpgub.LfpError, match=message):
        lfpgub.trace(example("worked"), rule=rule)


def test_a_trace_can_start_from_any_feasible_basis():
    for count, tableau in enumerate(WORKED.tableaux):
        rest = lfpgub.trace(example("worked"), basis=tableau.basis)
        assert [step.entering for step in rest] == [step.entering for step in WORKED[count:]]


def test_a_redundant_row_needs_no_column_in_the_basis():
    problem = lfpgub.parse("max x / (y + 1); x + y = 2; 2 x + 2 y = 4")
    assert [(step.phase, step.entering) for step in lfpgub.trace(problem, basis=["y"])] == [(2, "x")]


@pytest.mark.parametrize(
    ("basis", "message"),
    [
        (["x", "z"], "no column named 'z'"),
        (["x", "x"], "x twice"),
        (["x"], "2 columns"),
        (["x", "y", "s1"], "2 columns"),
        (["y", "s1"], "not a basis"),
        (["x", "s2"], "not feasible: s2 = -1"),
        ("x", "a list"),
    ],
)
def test_a_bad_basis_is_refused(basis, message):
    with pytest.raises(lfpgub.LfpError, match=message):
        lfpgub.trace(lfpgub.parse("max x + y; x + y <= 4; x <= 3"), basis=basis)


def test_phase_1_is_in_the_trace_and_leaves_only_redundant_rows_their_artificials():
    trace = lfpgub.trace(example("published/dantzig-thapa-10-5"))
    phases = [step.phase for step in trace]
    assert phases == sorted(phases) and phases[0] == 1
    assert all(earlier.after is later.before for earlier, later in pairwise(trace))
    assert sum(name.startswith("a_") for name in trace.tableaux[-1].basis) == 2


def test_names_of_slacks_clashes_and_bounds():
    tableau = lfpgub.trace(
        lfpgub.parse("max x10 + x2 + s2; steel: x10 + x2 <= 4; s2 <= 1; bounds; 1 <= x2 <= 3")
    ).tableaux[0]
    assert list(tableau.deltas) == ["s2", "x2'", "x10"]
    assert set(tableau.basis) == {"s_steel", "s2_", "s_x2_max"}
    assert "slack of row r2 is s2_" in " ".join(str(tableau).split())


def test_bounds_add_no_linking_row():
    problem = lfpgub.parse("max x + y + z; x + y + z <= 9; block 1; x <= 2; bounds; x <= 1; y <= 3; -1 <= z <= 1")
    assert lfpgub.trace(problem).tableaux[0].working_rows == ("r1",)


def test_a_tableau_is_immutable_and_pivots_to_a_new_one():
    start = WORKED[0].before
    assert start.pivot("x1") == start.pivot("x1", "s_a2") == WORKED[0].after != start
    assert start.ratios("x1") == {"s_link1": Fraction(19, 2), "s_link2": 7, "s_a1": 6, "s_a2": Fraction(7, 2)}
    with pytest.raises(TypeError):
        start.values["x1"] = 1
    with pytest.raises(AttributeError):
        start.value = 1


@pytest.mark.parametrize(
    ("entering", "leaving", "reason"),
    [
        ("x2", "x1", "s_a1 would turn negative, to -8"),
        ("s_a2", "s_a1", "s_a2 would turn negative, to -5"),
        ("x2", "s_b1", "entry is zero"),
        ("x1", None, "already basic"),
        ("x2", "x3", "not basic"),
    ],
)
def test_an_illegal_pivot_is_refused_with_the_reason(entering, leaving, reason):
    with pytest.raises(lfpgub.LfpError, match=reason):
        WORKED[0].after.pivot(entering, leaving)


def test_a_degenerate_pivot_may_be_on_a_negative_entry():
    start = lfpgub.trace(lfpgub.parse("max x; y - x <= 0; x <= 1")).tableaux[0]
    assert start.pivot("x", "s1").values == {"x": 0, "s2": 1}


def test_any_legal_walk_stays_on_feasible_bases():
    for seed in range(60):
        rng = random.Random(seed)
        problem = regular_program(rng).problem()
        form, tableau = problem.matrices(), lfpgub.trace(problem).tableaux[0]
        for _ in range(25):
            tableau = tableau.pivot(rng.choice(list(tableau.deltas)))
        x = sympy.Matrix([tableau.values.get(name, 0) for name in form.columns])
        assert form.A * x == form.b and min(x) >= 0
