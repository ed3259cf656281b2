"""Programs from matrices: in the paper's notation, or in SciPy's."""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from lfpgub.errors import LfpError, brief
from lfpgub.model.listed import Matrix, is_listed, is_matrix, items, read_matrix, read_vector
from lfpgub.model.numbers import ONE, ZERO, Q, exact, one_float_warning
from lfpgub.model.program import MAXIMIZE, MINIMIZE, Constraint, Interval, Linear, Program, make_program


def read_sense(sense: object) -> int:
    word = str(sense).lower()
    if word not in ("max", "maximize", "maximise", "min", "minimize", "minimise"):
        raise LfpError(f"sense must be 'max' or 'min', not {brief(repr(sense))}")
    return MAXIMIZE if word.startswith("max") else MINIMIZE


def read_interval(pair: Any, where: str) -> Interval:
    """A (lower, upper) pair, in which None, an infinity or NaN is no limit, as for ``linprog``."""
    ends = items(pair, where) if is_listed(pair) else []
    if len(ends) != 2:
        raise LfpError(f"{where} must be a pair (lower, upper), with None for no limit")
    lower, upper = (
        None if end is None or str(end).lower().lstrip("+") in ("nan", *infinite) else exact(end, where)
        for end, infinite in zip(ends, (("-inf", "-oo", "-infinity"), ("inf", "oo", "infinity")))
    )
    return lower, upper


@one_float_warning()
def from_paper(
    objective: tuple[Any, Any, Any, Any],
    linking: tuple[Any, Any],
    blocks: tuple[Any, Any],
    relation: str,
    sense: str,
    names: Sequence[str] | None,
) -> Program:
    """From (C, D, c0, α), (the A'_i, b^0) and (the A_i, the b^i)."""
    if not isinstance(relation, str) or relation not in ("=", "<=", ">="):
        raise LfpError(f"relation must be '=', '<=' or '>=', not {brief(repr(relation))}")
    variables, numerator, denominator = _objective(objective, "CD", names)
    matrices = [read_matrix(A, f"A_blocks[{k}]") for k, A in enumerate(items(blocks[0], "A_blocks"))]
    sides = items(blocks[1], "b_blocks")
    if len(sides) != len(matrices):
        raise LfpError(f"A_blocks has {len(matrices)} matrices, but b_blocks has {len(sides)} vectors")
    widths = [A.width for A in matrices]
    if sum(widths) > len(variables):
        raise LfpError(f"the blocks have {sum(widths)} columns in all, but C has only {len(variables)} entries")
    widths.insert(0, len(variables) - sum(widths))
    rows = _rows(_side_by_side(linking[0], widths), linking[1], variables, relation, "A_linking", "b_linking", None)
    for k, (A, b, first) in enumerate(zip(matrices, sides, accumulate(widths))):
        own = variables[first : first + A.width]
        rows += _rows(A, b, own, relation, f"A_blocks[{k}]", f"b_blocks[{k}]", str(k + 1))
    return make_program(read_sense(sense), numerator, denominator, rows, {}, variables)


@one_float_warning()
def from_scipy(
    objective: tuple[Any, Any, Any, Any],
    upper: tuple[Any, Any],
    equal: tuple[Any, Any],
    bounds: Any,
    sense: str,
    names: Sequence[str] | None,
) -> Program:
    """From (c, d, c0, α), (A_ub, b_ub), (A_eq, b_eq), and one pair of bounds or a pair for each variable."""
    variables, numerator, denominator = _objective(objective, "cd", names)
    rows = _rows(read_matrix(upper[0], "A_ub"), upper[1], variables, "<=", "A_ub", "b_ub", None)
    rows += _rows(read_matrix(equal[0], "A_eq"), equal[1], variables, "=", "A_eq", "b_eq", None)
    stated = items(bounds, "bounds")
    pairs = stated or [(0, None)]
    if not any(map(is_listed, pairs)):
        pairs = [pairs]
    if len(pairs) not in (1, len(variables)):
        raise LfpError(f"bounds has {len(pairs)} pairs, but there are {len(variables)} variables")
    limits = {name: read_interval(pairs[j % len(pairs)], f"bounds of {name}") for j, name in enumerate(variables)}
    return make_program(
        read_sense(sense), numerator, denominator, rows, limits, variables, signed=variables if stated else ()
    )


def _objective(
    objective: tuple[Any, Any, Any, Any], letters: str, names: Sequence[str] | None
) -> tuple[list[str], Linear, Linear]:
    c, d, c0, alpha = objective
    top = read_vector(c, letters[0])
    bottom = [ZERO] * len(top) if d is None else read_vector(d, letters[1])
    variables = [f"x{j + 1}" for j in range(len(top))] if names is None else list(map(str, items(names, "names")))
    for where, given in ((letters[1], bottom), ("names", variables)):
        if len(given) != len(top):
            raise LfpError(f"{where} has {len(given)} entries, but {letters[0]} has {len(top)}")
    if len(set(variables)) < len(variables):
        raise LfpError(f"names holds {Counter(variables).most_common(1)[0][0]} twice")
    constant = exact(alpha, "alpha") if alpha is not None else ONE if d is None else ZERO
    return variables, Linear(dict(zip(variables, top)), exact(c0, "c0")), Linear(dict(zip(variables, bottom)), constant)


def _rows(
    A: Matrix, b: Any, variables: list[str], relation: str, A_name: str, b_name: str, block: str | None
) -> list[Constraint]:
    rhs = read_vector(b, b_name)
    if len(rhs) != len(A.rows):
        raise LfpError(f"{A_name} has {len(A.rows)} rows, but {b_name} has {len(rhs)} entries")
    if A.rows and A.width != len(variables):
        raise LfpError(f"{A_name} has {A.width} columns, but there are {len(variables)} variables")
    return [
        Constraint(
            "",
            {variables[j]: entry for j, entry in row.items()},
            None if relation == "<=" else limit,
            None if relation == ">=" else limit,
            block,
        )
        for row, limit in zip(A.rows, rhs)
    ]


def _side_by_side(pieces: Any, widths: list[int]) -> Matrix:
    """[A'_0 A'_1 ... A'_L] as one matrix. A'_0 may be left out if S_0 is empty, or the whole given at once."""
    if len(getattr(pieces, "shape", ())) == 2:
        return read_matrix(pieces, "A_linking")
    given = items(pieces, "A_linking")
    if not any(map(is_matrix, given)):
        return read_matrix(None if all(piece is None for piece in given) else pieces, "A_linking")
    if len(given) != len(widths) and (widths[0] or len(given) != len(widths) - 1):
        raise LfpError(
            f"A_linking has {len(given)} matrices, but needs {len(widths)}: one for S_0 and one for each block"
        )
    matrices = [read_matrix(piece, f"A_linking[{k}]") for k, piece in enumerate(given)]
    joined: list[dict[int, Q]] = [{} for _ in range(max(len(A.rows) for A in matrices))]
    first = 0
    for k, (A, width) in enumerate(zip(matrices, widths[-len(given) :])):
        if (len(A.rows), A.width) != (len(joined), width) and (width or A.width):
            raise LfpError(f"A_linking[{k}] is {len(A.rows)} × {A.width}, but must be {len(joined)} × {width}")
        for whole, row in zip(joined, A.rows):
            whole.update({first + j: entry for j, entry in row.items()})
        first += width
    return Matrix(joined, first)
