"""The dual of a linear fractional program, which is a linear program in the prices y and the level z."""

from lfpgub.model.charnes_cooper import free_variables, one_sided_rows
from lfpgub.model.names import unused
from lfpgub.model.numbers import ONE, ZERO, Q
from lfpgub.model.program import UNIT, Constraint, Interval, Linear, Program, Terms, make_program


def dual_program(program: Program, sign: int) -> Program:
    """For a maximum: the least z with y A + z d >= c and z α − y b >= c0. For a minimum, all the other way round.

    ``sign`` is the denominator's, or 0 for an empty region, where the denominator is taken as 1.
    """
    top, bottom = program.numerator.times(sign or 1), program.denominator.times(sign) if sign else UNIT
    of_variable: dict[str, Terms] = {name: {} for name in program.variables}
    of_constant: Terms = {}
    bounds: dict[str, Interval] = {"z": (None, None)}
    for name, terms, side, limit in one_sided_rows(program):
        y = unused(f"y_{name}", bounds)
        bounds[y] = {1: (ZERO, None), 0: (None, None), -1: (None, ZERO)}[side * program.sense]
        of_constant[y] = -limit
        for variable, value in terms.items():
            of_variable[variable][y] = value

    def row(name: str, terms: Terms, d: Q, c: Q, is_equation: bool) -> Constraint:
        lower, upper = (c, c) if is_equation else (c, None)[:: program.sense]
        return Constraint(name, terms | {"z": d}, lower, upper)

    free = free_variables(program)
    rows = [
        row(name, terms, bottom.terms.get(name, ZERO), top.terms.get(name, ZERO), name in free)
        for name, terms in of_variable.items()
    ]
    rows.append(row(unused("constant", of_variable), of_constant, bottom.constant, top.constant, False))
    return make_program(-program.sense, Linear({"z": ONE}), UNIT, rows, bounds)
