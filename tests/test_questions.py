"""All the optimal vertices, and all the values of the ratio, against enumeration."""

import random
from fractions import Fraction
from itertools import islice

import sympy
from oracles import dot, eliminate, enumerated_answer, generators
from support import PROBLEMS, awkward_program, regular_program

import lfpgub
from lfpgub.cli import main


def is_vertex(raw, x):
    units = [([int(i == j) for i in range(len(x))], *bound) for j, bound in enumerate(raw.bounds)]
    tight = [list(a) for a, lower, upper, *_ in [*raw.rows, *units] if dot(a, x) in (lower, upper)]
    for s in range(len(x)):
        if (r := next((i for i in range(s, len(tight)) if tight[i][s]), None)) is None:
            return False
        tight[s], tight[r] = tight[r], tight[s]
        eliminate(tight, s, s)
    return True


def test_optima_are_the_optimal_vertices_each_once():
    several = 0
    for seed in range(300):
        raw = awkward_program(rng := random.Random(seed))
        if seed % 2:  # With a ratio that many points share.
            raw = raw._replace(c=[2 * d + rng.choice([0, 0, 0, -1]) for d in raw.d], c0=2 * raw.alpha, sense=1)
        status, best = enumerated_answer(raw)
        corners = [x for x in generators(raw)[0] if is_vertex(raw, x) and dot(raw.d, x) + raw.alpha]
        expected = [
            x for x in corners if status == "optimal" and dot(raw.c, x) + raw.c0 == best * (dot(raw.d, x) + raw.alpha)
        ]
        solution = lfpgub.solve(raw.problem())
        assert sorted(tuple(x.values()) for x in solution.optima()) == sorted(expected), seed
        assert len(expected) < 2 or "other optimal points" in repr(solution)
        several += len(expected) > 1
    assert several > 20


def test_optima_are_lazy_and_a_unique_one_is_not_called_one_of_many():
    cube = lfpgub.parse("max y; y <= 1; x1, ..., x60 <= 1")
    assert len({tuple(x.values()) for x in islice(lfpgub.solve(cube).optima(), 100)}) == 100
    for seed in range(20):
        solution = lfpgub.solve(regular_program(random.Random(seed)).problem())
        assert solution.x in solution.optima()
    assert "other" not in repr(lfpgub.solve(lfpgub.parse("max x; x <= 1")))


def test_the_range_holds_exactly_the_values_that_some_point_gives():
    kinds = set()
    for seed in range(100):
        raw = awkward_program(random.Random(seed))
        values = raw.problem().ratio_range()
        kinds.add(type(values).__name__)
        ends = [Fraction(str(end)) for end in values.boundary]
        for z in {0, *(end + Fraction(step, 1000) for end in ends for step in (-1, 0, 1))}:
            level = [c - z * d for c, d in zip(raw.c, raw.d)], *[z * raw.alpha - raw.c0] * 2, 0
            is_taken = enumerated_answer(raw._replace(rows=[*raw.rows, level]))[0] != "infeasible"
            assert (sympy.Rational(z) in values) == is_taken, (seed, z)
    assert kinds >= {"Interval", "Union", "FiniteSet", "EmptySet"}


def test_the_range_on_the_command_line(capsys, tmp_path):
    (tmp_path / "p.lfp").write_text("max 1 / (x - 1)")
    assert main(["range", str(tmp_path / "p.lfp")]) == main(["range", str(PROBLEMS / "worked.lfp"), "--json"]) == 0
    out = capsys.readouterr().out
    assert out.startswith("(-∞, -1] and (0, ∞)\n") and '"upper": "97/51"' in out
