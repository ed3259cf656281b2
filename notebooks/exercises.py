"""Marks the exercises. Reading on spoils them."""

from collections import Counter
from fractions import Fraction

from book import load, piece

import lfpgub


def _run():
    return lfpgub.trace(load("worked"))


def _changed(name, old, new):
    return lfpgub.solve(lfpgub.parse(str(load(name)).replace(old, new)))


def _number(right):
    """A judge that takes a number, a fraction in quotes, or a decimal that is exact."""
    return lambda given: Fraction(str(given)) == right()


def _obeys_the_theorems_but_is_singular(names):
    form = load("worked").matrices()
    given = Counter(form.column_blocks[form.columns.index(name)] for name in set(names))
    return (
        given.total() == 8
        and min(given[label] for label in "123") >= 2
        and piece(form, form.rows, names).rank() < 8
    )


def _figures(right):
    return lambda given: _nonzero(given) == _nonzero(right())


def _nonzero(figures):
    return {name: Fraction(str(value)) for name, value in figures.items() if Fraction(str(value))}


def _case_of(entering):
    widget = lfpgub.explore(load("worked"), _run().tableaux[-1].basis)
    widget.pivot(entering)
    return widget.history[0].sub_case or widget.history[0].case


def _twelfth_unit():
    return _changed(
        "published/dea-fls-11-units-unit-2",
        "(14 u1) / (16 v1 + 12 v2)",
        "(20 u1) / (20 v1 + 20 v2)",
    ).value


def _where_positive():
    return _changed(
        "published/linearfractional-jl-sign-change",
        "bounds",
        "subject to -x1 + 20 x2 + 4 >= 0\nbounds",
    ).value


def _curve():
    return lfpgub.parametric(load("worked"), rhs="link1")


EXERCISES = {
    "1.1": (
        _number(lambda: _run().tableaux[0].pivot("x5").value),
        "Click the name x5, then the entry in brackets.",
    ),
    "1.2": (
        _number(lambda: _changed("worked", "<= 19", "<= 25").value),
        "Edit the %%lfp cell, and solve again.",
    ),
    "2.1": (_number(lambda: 8 * 5 - 12 * 4), "Δ is Z2 c̄ − Z1 d̄. Mind which Z goes with which."),
    "2.2": (
        lambda a: (
            21 * (13 + Fraction(str(a))) == Fraction(68, 3) * (Fraction(21, 2) + Fraction(str(a)))
        ),
        "Set the two ratios equal, and cross-multiply.",
    ),
    "3.1": (_number(lambda: 3 + 3 * 4), "By Theorem 2, how many blocks can be essential?"),
    "3.2": (
        _obeys_the_theorems_but_is_singular,
        "Take two or more from each block, but leave one row all zero.",
    ),
    "4.1": (
        _figures(lambda: _run().tableaux[4].pi),
        "Solve (π, μ) B = −C_B, with the paper's minus sign.",
    ),
    "4.2": (
        _figures(lambda: _run().tableaux[4].column("s_a2")),
        "Solve block 1 first: x1 falls as s_a2 rises.",
    ),
    "5.1": (
        lambda case: case == _case_of("x1"),
        "Do the ratio test on x1. In which set is the column that leaves?",
    ),
    "5.2": (
        _number(lambda: _run().tableaux[-1].pivot("s_link1").working_basis.rows),
        "Does block 2 keep any excess?",
    ),
    "6.1": (
        lambda status: status == _changed("misleading-ray", "<= 2", "<= 1/4").status,
        "Compare the best vertex with the ray's limit.",
    ),
    "6.2": (
        _number(lambda: lfpgub.parametric(load("misleading-ray"), rhs="cap").breakpoints[-1]),
        "When does the top corner reach the ray's limit?",
    ),
    "7.1": (
        _number(_twelfth_unit),
        "The function efficiency will do, since the new unit is not efficient.",
    ),
    "7.2": (
        _number(_where_positive),
        "Add the row -x1 + 20 x2 + 4 >= 0 to the text of the problem, and solve.",
    ),
    "8.1": (
        _number(lambda: (2 + 2 * 2) ** 2 + (1000 - 2) * 2**2),
        "by_parts.subs({m: 2, k: 2, L: 1000})",
    ),
    "8.2": (lambda task: task == "deltas", "Look down the columns of the table for 128 blocks."),
    "9.1": (_number(lambda: _curve()(22)), "Which piece of the curve holds t = 22?"),
    "9.2": (
        _number(lambda: _run().solution.sensitivity.numerator_ranges["x4"].upper),
        "It is the end of a range.",
    ),
    "9.3": (_number(lambda: _curve().breakpoints[-1]), "Where does the curve turn flat?"),
    "10.1": (_number(lambda: 1 / _run().tableaux[-1].z2), "It is one over the denominator there."),
    "10.2": (_number(lambda: 3 + 3), "By Theorem 2, at most 3 blocks are essential."),
}


def answer(number, given):
    """Say whether the answer is right, and give a hint if it is not."""
    is_right, hint = EXERCISES[number]
    if given is None:
        print("Replace None with your answer.")
        return
    try:
        print("Right." if is_right(given) else f"Not yet. Hint: {hint}")
    except (ValueError, TypeError, AttributeError, ZeroDivisionError):
        print(f"That is not in the form that the exercise asks for. Hint: {hint}")
