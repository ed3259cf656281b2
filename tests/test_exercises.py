"""Generated problems, practice, and worksheets."""

import hashlib
import random
import shutil
import subprocess
from fractions import Fraction

import pytest
from support import awkward_program, example, known_answers, need, python

import lfpgub
from lfpgub.cli import main
from lfpgub.views.scene import LAYOUTS

WISHES = [
    {},
    {"pivots": 0},
    {"pivots": 4},
    {"variables": 1, "rows": 1},
    {"variables": 4, "rows": 3, "pivots": 3},
    {"blocks": 2, "cases": "abd"},
    {"blocks": 3, "cases": "d.2", "phase_one": True},
    {"linear": True, "phase_one": True},
    {"status": "unbounded"},
    {"status": "unbounded", "linear": True},
    {"status": "unattained", "pivots": 2},
    {"status": "infeasible", "blocks": 2},
]


@pytest.mark.parametrize("wish", WISHES, ids=str)
def test_an_exercise_is_as_wished_and_can_be_done_on_paper(wish):
    problems = [lfpgub.generate(seed, **wish) for seed in (1, 2, -3, "Zoë", "student-7")]
    assert len(set(map(str, problems))) == 5
    for problem in problems:
        run = lfpgub.trace(problem)
        found = {
            "variables": len(problem.variables),
            "rows": len(problem.rows),
            "blocks": len(problem.blocks),
            "pivots": len(run),
            "linear": not problem.denominator.coefficients,
            "phase_one": run.tableaux[0].phase == 1,
            "status": lfpgub.solve(problem).status,
        }
        wanted = {"blocks": 0, "linear": False, "status": "optimal"} | wish
        cases = wanted.pop("cases", "")
        assert {name: found[name] for name in wanted} == wanted
        assert {step.sub_case if "." in cases else step.case for step in run} >= (
            {cases} if "." in cases else set(cases)
        )
        matrices = problem.matrices()
        assert all(entry.is_Integer and abs(entry) <= 20 for matrix in matrices[:4] for entry in matrix)
        assert all(Fraction(entry).denominator <= 20 for t in run.tableaux for entry in [*t.full(), *t.values.values()])


def test_a_seed_gives_the_same_problem_for_good():
    """These are promised to users. If this fails, mend the generator and leave the figures."""
    assert str(lfpgub.generate("student-7", pivots=3)) == (
        "maximize (3 x1 + 3 x2) / (4 x1 + 2 x2 + 1)\nsubject to\n  4 x1 + 2 x2 <= 6\n  x1 + 3 x2 <= 3\n  x1 + x2 <= 14"
    )
    texts = "\n".join(str(lfpgub.generate(seed, **wish)) for wish in WISHES for seed in (7, "Zoë"))
    assert (
        hashlib.sha256(texts.encode()).hexdigest() == "827c3fe2289e48d5292eebbc4b8f43cda808f87e84aeea6e094a8c36f510b217"
    )
    elsewhere = python("-c", "import lfpgub; print(lfpgub.generate('Zoe\u0308'))", env={"PYTHONHASHSEED": "5"})
    assert elsewhere.stdout.strip() == str(lfpgub.generate("Zoë"))


@pytest.mark.parametrize(
    ("wish", "why"),
    [
        ({"cases": "c"}, "case c cannot happen"),
        ({"cases": "abd", "pivots": 2}, "needs a pivot"),
        ({"cases": "a", "blocks": 0}, "need blocks"),
        ({"blocks": 3, "rows": 3}, "links them"),
        ({"linear": True, "status": "unattained"}, "attains"),
        ({"status": "infeasible", "phase_one": False}, "only phase 1"),
        ({"variables": 2, "rows": 2, "pivots": 4}, "too few corners"),
        ({"variables": 2, "rows": 1, "pivots": 2, "status": "unbounded", "linear": True}, "was found in 2,500 tries"),
        ({"pivots": 2.5}, "whole number"),
        ({"rows": 1000}, "from 1 to 12"),
        ({"cases": "xyz"}, "letters"),
        ({"seed": 1.5}, "seed"),
    ],
    ids=str,
)
def test_a_wish_that_cannot_be_met_is_refused(wish, why):
    with pytest.raises(lfpgub.LfpError, match=why):
        lfpgub.generate(**{"seed": 1} | wish)


def entries_of(tableau, sign=1):
    rows = {"c": tableau.reduced_numerator, "d": tableau.reduced_denominator, "delta": tableau.deltas}
    entries = {(row, None): value for row, value in (tableau.values | {"c": tableau.z1, "d": tableau.z2}).items()}
    for column in tableau.deltas:
        entries |= {(row, column): q for row, q in tableau.column(column).items()}
        entries |= {(row, column): (1 if row == "delta" else sign) * figures[column] for row, figures in rows.items()}
    return entries


@pytest.mark.parametrize(("layout", "sign"), [("paper", 1), ("costs", -1), ("objective-first", -1)])
def test_practice_through_the_worked_example(layout, sign):
    exercise = lfpgub.explore(example("worked"), practice=True, layout=layout)
    for step in lfpgub.trace(example("worked")):
        assert "↑" not in repr(exercise) and "ratio" not in exercise._screen["html"]
        exercise.stop()
        assert "still a pivot" in exercise.message
        exercise.select(step.entering)
        exercise.pivot(step.entering, step.leaving)
        if layout == "paper":
            exercise.name_case("c")
            assert exercise.message.startswith("Not yet")
            exercise.name_case(step.case)
        assert exercise.tableau == step.before and "?" in repr(exercise)
        for (row, column), value in entries_of(step.after, sign).items():
            exercise.fill(row, column, value)
            assert "Not yet" not in exercise.message and "Refused" not in exercise.message
        assert exercise.tableau == step.after
    exercise.stop()
    assert "97/51" in exercise.message and f"{14 if layout == 'paper' else 7} slips" in exercise.message


def test_a_wrong_answer_gets_a_hint_that_does_not_give_it_away():
    exercise = lfpgub.explore(lfpgub.parse("max (3 x - y) / (x + 2); 3 x + y <= 7; x + 2 y <= 8"), practice=True)
    attempts = [
        (lambda: exercise.select("y"), "does not improve"),
        (lambda: exercise.fill("x", None, 1), "Click the column"),
        (lambda: exercise.pivot("x", "s2"), "is not the least"),
        (lambda: exercise.pivot("x", "s1"), "Fill in"),
        (lambda: exercise.fill("x", None, 7), "old entry"),
        (lambda: exercise.fill("x", None, "2.3"), "more decimal places"),
        (lambda: exercise.fill("s2", None, "31/3"), "is added"),
        (lambda: exercise.fill("s2", "y", 9), "less this row's entry"),
        (lambda: exercise.fill("d", None, "7/3 "), "constant is left out"),
        (lambda: exercise.fill("delta", "s1", 2), "the paper's convention"),
        (lambda: exercise.fill("c", "y", '"><b>'), "write a number"),
    ]
    for attempt, hint in attempts:
        attempt()
        assert hint in exercise.message
        assert not any(right in str(exercise._screen) + repr(exercise) for right in ("17/3", "5/3", "13/3", "(7/3"))
        assert "<b>" not in exercise._screen["html"]
    exercise.fill("x", None, "2.33")
    assert exercise.message.startswith("Right.")


def test_being_shown_every_step_ends_with_the_true_status():
    problems = [case.values[0] for case in known_answers()[::4]]
    for problem in problems + [awkward_program(random.Random(seed)).problem() for seed in range(40)]:
        exercise, run = lfpgub.explore(problem, practice=True), lfpgub.trace(problem)
        for _ in range(0 if len(problem.rows) > 5 else 3000):
            exercise.hint()
            if "You finished" in exercise.message:
                assert f"{run.solution.status.capitalize()}. " in exercise.message and len(exercise.history) == len(run)
                break
        else:
            assert len(problem.rows) > 5, problem


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_worksheet_compiles_and_its_solutions_are_right(layout, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "class.txt").write_text("Zoë O'Hara\n\n50% \\input{x} & Co_1\n", "utf-8")
    flags = ["--names", "class.txt", "--layout", layout, "--blocks", "2", "--phase-one"]
    assert main(["worksheet", "quiz.tex", *flags]) == 0
    command = [need(shutil.which("pdflatex"), "pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "quiz.tex"]
    result = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    assert result.returncode == 0 and "Overfull" not in result.stdout, result.stdout[-2000:]
    exercises, first, _ = (tmp_path / "quiz.tex").read_text().split("\\clearpage")
    problem = lfpgub.generate("Zoë O'Hara", blocks=2, phase_one=True)
    assert problem.to_latex().strip().removesuffix("\\par") in exercises and "Tableau" not in exercises
    assert lfpgub.check(problem, tableaux=first[first.index("Tableau 0") :]).ok


def test_a_worksheets_solutions_can_go_in_a_file_of_their_own(tmp_path, capsys):
    assert main(["worksheet", "--count", "3", "--seed", "quiz", "--solutions", str(tmp_path / "key.tex")]) == 0
    sheet, key = capsys.readouterr().out, (tmp_path / "key.tex").read_text()
    assert (sheet.count("Exercise"), sheet.count("Solution"), key.count("Solution")) == (3, 0, 3)
    assert main(["worksheet", "--count", "0"]) == main(["worksheet", "--cases", "c"]) == 2
