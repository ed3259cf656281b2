"""Writing a Charnes–Cooper linear program as CPLEX LP or free MPS, with every digit."""

from collections.abc import Iterator

from lfpgub.errors import warn
from lfpgub.model.charnes_cooper import is_within_range
from lfpgub.model.numbers import ZERO, Q, exact_decimal
from lfpgub.model.program import MAXIMIZE, Constraint, Program, Terms

_TITLE = "The Charnes-Cooper form of a linear fractional program: divide each column by t for the original one."
_TERMS_PER_LINE = 6
_GLPK_LONGEST_NUMBER = 255


def _side(row: Constraint) -> tuple[str, str, Q]:
    """The row's relation in LP and in MPS, and its right-hand side."""
    if row.lower is None:
        return "<=", "L", row.upper
    return (">=", "G", row.lower) if row.upper is None else ("=", "E", row.lower)


def _numbers(program: Program) -> dict[Q, str]:
    """The digits of each number in the program, with a warning if other solvers cannot take them."""
    values = {ZERO, *program.numerator.terms.values(), *(_side(row)[2] for row in program.rows)}
    digits = {value: exact_decimal(value) for value in values.union(*(row.terms.values() for row in program.rows))}
    if not is_within_range(program):
        warn(
            "the optimum is so small, or a row's entries so far apart, that solvers in floats may err; change the units"
        )
    if max(map(len, digits.values())) > _GLPK_LONGEST_NUMBER:
        warn(f"clearing the fractions gives numbers of over {_GLPK_LONGEST_NUMBER} digits, which GLPK does not read")
    return digits


def lp_text(program: Program) -> str:
    digits = _numbers(program)

    def expression(terms: Terms) -> str:
        parts = [f"{'-' if value < 0 else '+'} {digits[value].lstrip('-')} {name}" for name, value in terms.items()]
        lines = (" ".join(parts[at : at + _TERMS_PER_LINE]) for at in range(0, len(parts), _TERMS_PER_LINE))
        return "\n   ".join(lines) or f"0 {program.variables[0]}"

    objective = dict.fromkeys(program.variables, ZERO) | program.numerator.terms
    lines = [f"\\ {_TITLE}", "Maximize" if program.sense == MAXIMIZE else "Minimize", f" obj: {expression(objective)}"]
    lines.append("Subject To")
    for row in program.rows:
        relation, _, rhs = _side(row)
        lines.append(f" {row.name}: {expression(row.terms)} {relation} {digits[rhs]}")
    if program.bounds:
        lines += ["Bounds", *(f" {name} free" for name in program.bounds)]
    return "\n".join([*lines, "End", ""])


def mps_text(program: Program) -> str:
    return "\n".join(_mps_lines(program)) + "\n"


def _mps_lines(program: Program) -> Iterator[str]:
    digits = _numbers(program)
    columns = {name: [("obj", program.numerator.terms.get(name, ZERO))] for name in program.variables}
    yield from (f"* {_TITLE}", "NAME charnes_cooper")
    if program.sense == MAXIMIZE:
        yield from ("OBJSENSE", "    MAX")
    yield from ("ROWS", " N obj")
    for row in program.rows:
        yield f" {_side(row)[1]} {row.name}"
        for name, value in row.terms.items():
            columns[name].append((row.name, value))
    yield "COLUMNS"
    yield from (f" {name} {row} {digits[value]}" for name, entries in columns.items() for row, value in entries)
    yield "RHS"
    yield from (f" rhs {row.name} {digits[rhs]}" for row in program.rows if (rhs := _side(row)[2]))
    if program.bounds:
        yield from ("BOUNDS", *(f" FR bnd {name}" for name in program.bounds))
    yield "ENDATA"
