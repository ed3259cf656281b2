"""Exercises made to order."""

from numbers import Integral

from lfpgub.api.problem import Problem
from lfpgub.errors import LfpError, brief
from lfpgub.model.numbers import Q


def generate(
    seed: int | str,
    *,
    variables: int | None = None,
    rows: int | None = None,
    blocks: int | None = None,
    pivots: int | None = None,
    cases: str | None = None,
    linear: bool = False,
    phase_one: bool | None = None,
    status: str = "optimal",
) -> Problem:
    """A problem to do on paper: small whole numbers, and no denominator above 20 in the body of any tableau.

    The same ``seed`` and options give the same problem on every platform and in every release. ``pivots`` counts the
    steps of its ``trace``, and each of ``cases``, such as "abd", is among them. ``phase_one`` asks for a >= row.

    >>> from lfpgub import generate
    >>> print(generate("Ada", linear=True))
    maximize 6 x1 + 5 x2
    subject to
      4 x1 + x2 <= 9
      x1 + x2 <= 5
    """
    from lfpgub.exercises.search import generated
    from lfpgub.exercises.wish import read_wish

    if not isinstance(seed, str | Integral):
        raise LfpError(f"the seed must be a whole number or a text, such as a name, not {brief(repr(seed))}")
    wish = read_wish(variables, rows, blocks, pivots, cases, linear, phase_one, status)
    return Problem(generated(seed if isinstance(seed, str) else str(Q(int(seed))), wish))
