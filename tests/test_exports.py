"""What other solvers make of the files we write."""

import random
import re
import shutil
import subprocess
from fractions import Fraction

import highspy
import pytest
from support import DATA, awkward_program, known_answers, need, quietly

import lfpgub


def with_thirds_and_odd_names(seed):
    raw = awkward_program(random.Random(seed))
    raw = raw._replace(
        c=[Fraction(c, 3) for c in raw.c], rows=[([Fraction(a, 14) for a in row], *rest) for row, *rest in raw.rows]
    )
    return quietly(lfpgub.parse, str(raw.problem()).replace("x1", '"1 <b>"').replace("x2", "t").replace("x3", '"end"'))


@pytest.mark.parametrize("ending", ["lfp", "lp", "mps", "mps.gz"])
def test_write_then_read_gives_the_same_problem(tmp_path, ending):
    for seed in range(80):
        problem = with_thirds_and_odd_names(seed)
        problem.write(tmp_path / f"m.{ending}")
        back = quietly(lfpgub.read, tmp_path / f"m.{ending}")
        assert back == (problem if ending == "lfp" else problem.charnes_cooper())
        original, again = lfpgub.solve(problem), lfpgub.solve(back)
        assert (again.value, again.status.replace("unattained", "optimal")) == (
            original.value,
            original.status.replace("unattained", "optimal"),
        )


def highs_optimum(path):
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    assert solver.readModel(str(path)) != highspy.HighsStatus.kError
    solver.run()
    return solver.getObjectiveValue() if solver.getModelStatus() == highspy.HighsModelStatus.kOptimal else None


def glpk_optimum(path, options=("--xcheck",)):
    command = [need(shutil.which("glpsol"), "GLPK's glpsol"), *options, "-o", path.with_suffix(".out")]
    subprocess.run(
        [*command, "--lp" if path.suffix == ".lp" else "--freemps", path], check=True, capture_output=True, timeout=60
    )
    report = path.with_suffix(".out").read_text()
    return float(re.search(r"obj = (\S+)", report)[1]) if "OPTIMAL" in report else None


@pytest.mark.parametrize("peer", [highs_optimum, glpk_optimum])
@pytest.mark.parametrize("ending", ["lp", "mps"])
def test_other_solvers_agree_on_the_charnes_cooper_program(tmp_path, peer, ending):
    problems = [case.values[0] for case in known_answers()] + [with_thirds_and_odd_names(seed) for seed in range(30)]
    for problem in problems:
        if (peer, ending, problem.sense) != (glpk_optimum, "mps", "max"):  # GLPK does not read OBJSENSE.
            problem.write(tmp_path / f"m.{ending}")
            value = lfpgub.solve(problem).value
            assert peer(tmp_path / f"m.{ending}") == (
                None if value is None else pytest.approx(float(value), rel=1e-8, abs=1e-8)
            ), problem


def assert_peers_agree(problem, folder):
    value = pytest.approx(float(lfpgub.solve(problem).value), rel=1e-6, abs=0)
    for path in (folder / "m.lp", folder / "m.mps"):
        problem.write(path)
        assert highs_optimum(path) == value, problem
        if (path.suffix, problem.sense) != (".mps", "max"):
            assert glpk_optimum(path, ()) == value, problem


def badly_scaled_program(rng):
    """Fractions with no common denominator, in units that may be far from 1."""
    count, unit = rng.choice([2, 5, 20]), Fraction(10) ** rng.choice([0, 0, rng.randint(-6, 9)])

    def numbers(size):
        is_whole = rng.random() < 0.3
        return [size * Fraction(rng.randint(1, 9), 1 if is_whole else rng.randint(20, 130)) for _ in range(count)]

    rows = [numbers(Fraction(10) ** rng.choice([0, rng.randint(-20, 20)])) for _ in range(rng.randint(1, 4))]
    money = rng.choice([1, -1]) * Fraction(10) ** rng.choice([0, rng.randint(-9, 9)])
    return lfpgub.Problem.from_arrays(
        numbers(-money),
        numbers(money),
        rng.randint(1, 50) * unit * money,
        A_ub=rows,
        b_ub=[sum(row) * rng.randint(10, 30) * unit for row in rows],
        bounds=[(0, rng.randint(10, 60) * unit) for _ in range(count)],
        sense="min",
    )


def test_fractions_and_odd_units_do_not_mislead_other_solvers(tmp_path):
    assert_peers_agree(lfpgub.read(DATA / "brought" / "export-scale.lfp"), tmp_path)
    for seed in range(60):
        assert_peers_agree(badly_scaled_program(random.Random(seed)), tmp_path)


def test_no_keyword_misleads_as_a_name(tmp_path):
    words = "st. ST. s.t. QSECTION QCMATRIX CSECTION QMATRIX RANGES ENDATA OBJSENSE RHS free end. e1 infeasible t obj"
    for word in words.split():
        text = f'min (-3 "{word}" - y) / ("{word}" + 2); "{word}": "{word}" + y <= 4; y <= 3; bounds; "{word}" >= -1'
        assert_peers_agree(lfpgub.parse(text), tmp_path)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("max x + y; 1e-20 x + 1e20 y <= 1", "so far apart"),
        ("max 1e-14 x; x <= 1", "so small"),
        (f"max x + y; x/{3**300} + y/{7**300} <= 1/{11**140}", "GLPK does not read"),
    ],
)
def test_what_no_scale_can_mend_gets_a_warning(tmp_path, text, warning):
    with pytest.warns(lfpgub.LfpWarning) as caught:
        lfpgub.parse(text).write(tmp_path / "m.lp")
    assert any(warning in str(each.message) for each in caught)
