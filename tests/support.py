"""Files and random programs that the tests share."""

import os
import random
import subprocess
import sys
import warnings
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import pytest

import lfpgub

ROOT = Path(__file__).parents[1]
PROBLEMS = ROOT / "notebooks" / "problems"
DATA = ROOT / "tests" / "data"


def example(name):
    return lfpgub.read(PROBLEMS / f"{name}.lfp")


def quietly(function, *arguments, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", lfpgub.LfpWarning)
        return function(*arguments, **options)


def python(*arguments, **options):
    environment = {**os.environ, "PYTHONPATH": str(ROOT), "PYTHONUTF8": "1", **options.pop("env", {})}
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", env=environment, check=False, **options)


def need(found, what):
    """Skip without an outside tool, except in CI, which installs them all."""
    if not found:
        (pytest.fail if os.environ.get("LFPGUB_REQUIRE_TOOLS") else pytest.skip)(f"needs {what}")
    return found


def known_answers():
    """Each example and each awkward program, with its true status and value."""
    cases = []
    for line in (DATA / "answers.txt").read_text().splitlines():
        name, *answer = line.split()
        cases.append((name, (PROBLEMS / f"{name}.lfp").read_text(), answer))
    for section in (DATA / "awkward.txt").read_text().split("## ")[1:]:
        heading, text = section.split("\n", 1)
        cases.append((heading.split(":")[0], text, heading.split()[1:]))
    return [
        pytest.param(quietly(lfpgub.parse, text), status, Fraction(value[0]) if value else None, id=name)
        for name, text, (status, *value) in cases
    ]


class Raw(NamedTuple):
    """A program as plain lists, for the oracles. A row is (coefficients, lower, upper, block)."""

    sense: int
    c: list
    c0: int
    d: list
    alpha: int
    rows: list
    bounds: list

    def problem(self):
        def linear(coefficients, constant=0):
            return " + ".join([f"{a} x{j}" for j, a in enumerate(coefficients, 1)] + [str(constant)])

        def between(lower, middle, upper):
            return f"{'-inf' if lower is None else lower} <= {middle} <= {'inf' if upper is None else upper}"

        sense = "max" if self.sense > 0 else "min"
        lines, current = [f"{sense} ({linear(self.c, self.c0)}) / ({linear(self.d, self.alpha)})", "s.t."], 0
        for number, (coefficients, lower, upper, block) in enumerate(self.rows, 1):
            lines += [f"block {block}"] * (block != current)
            lines.append(f"r{number}: {between(lower, linear(coefficients), upper)}")
            current = block
        lines += ["bounds", *(between(lower, f"x{j}", upper) for j, (lower, upper) in enumerate(self.bounds, 1))]
        return quietly(lfpgub.parse, "\n".join(lines))


def awkward_program(rng):
    """Tiny, and often degenerate, redundant, empty, unbounded, or with a denominator that misbehaves."""
    sets = rng.choice([[0, 1, 1, 2], [1, 1, 2], [0, 0], [1, 2, 3], [1]])

    def numbers(low, high):
        return [rng.randint(low, high) if rng.random() < 0.75 else 0 for _ in sets]

    rows = []
    for block in sorted(rng.choices([0, *sets], k=rng.randint(0, 4))):
        row = [a if block in (0, k) else 0 for a, k in zip(numbers(-2, 3), sets)]
        b = rng.randint(-1, 6) if rng.random() < 0.75 else 0
        limits = rng.choice([(None, b), (None, b), (None, b), (b - 3, None), (b, b), (b - 3, b)])
        rows += [(row, *limits, block)] * (2 if rng.random() < 0.15 else 1)
    odd_bounds = [(None, None), (None, 2), (-2, 3), (1, None), (2, 2), (0, 3), (0, 3)]
    bounds = [rng.choice(odd_bounds) if rng.random() < 0.3 else (0, None) for _ in sets]
    low, high = rng.choice([(0, 3), (0, 3), (0, 3), (-3, 0), (-1, 2)])
    d, alpha = numbers(low, high), rng.randint(low, high)
    c, c0 = ([2 * a for a in d], 2 * alpha) if rng.random() < 0.06 else (numbers(-3, 3), rng.randint(-2, 2))
    return Raw(rng.choice([1, -1]), c, c0, d, alpha, rows, bounds)


def regular_program(rng):
    """As the paper assumes: bounded, with a feasible slack basis and a positive denominator. Ties are common."""
    sets = [0] * rng.randint(0, 2) + [k for k in range(1, rng.randint(2, 5)) for _ in range(rng.randint(1, 3))]
    rows = [([rng.randint(1, 4) for _ in sets], None, rng.randint(8, 25), 0)]
    rows += [([rng.randint(-1, 4) for _ in sets], None, rng.randint(0, 20), 0) for _ in range(rng.randint(0, 2))]
    for block in range(1, max(sets) + 1):
        for _ in range(rng.randint(1, 3)):
            row = [rng.choice([1, 1, 2, 3, -1]) if k == block else 0 for k in sets]
            rows.append((row, None, rng.randint(0, 9), block))
    c, d = [rng.randint(-1, 9) for _ in sets], [rng.randint(0, 3) for _ in sets]
    return Raw(1, c, rng.randint(0, 3), d, rng.randint(5, 40), rows, [(0, None)] * len(sets))


def oddly_named_problems(pieces, tries):
    """Small problems whose variables and block have names strung together from these pieces."""
    rng = random.Random(0)
    for _ in range(tries):
        a, b = ("".join(rng.choices(pieces, k=rng.randint(1, 3))) for _ in "ab")
        if a != b:
            limits = {"A_ub": [[1, 0], [2, -1]], "b_ub": [1, 2], "bounds": [(None, None), (1, None)]}
            problem = lfpgub.Problem.from_arrays([1, 2], [3, 0], 1, names=[a, b], sense="max", **limits)
            yield problem.with_blocks({a: ["r1"]})
