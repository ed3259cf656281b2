"""A problem and its structure, described. In full, a problem is put in words that the reader takes back."""

from collections.abc import Callable
from itertools import islice

from lfpgub.model.blocks import largest_working_basis
from lfpgub.model.names import counted
from lfpgub.model.numbers import ONE, ZERO, Q
from lfpgub.model.program import MAXIMIZE, NON_NEGATIVE, UNIT, Constraint, Interval, Linear, Program, mentioned
from lfpgub.views.document import Cell, Content, Document, Name, Note, Phrase, Ratio, Table, label

_MOST_TERMS = 16


def structure_sentence(program: Program) -> str:
    blocks = len(set(program.row_blocks) - {None})
    sizes = f"{counted(len(program.variables), 'variable')}, {counted(len(program.rows), 'row')}"
    if not blocks:
        return f"{sizes}, no blocks."
    origin = "" if program.declares_blocks else ", found automatically"
    return f"{sizes}: {counted(program.row_blocks.count(None), 'linking row')} and {counted(blocks, 'block')}{origin}."


def describe_structure(program: Program) -> Document:
    """The sizes, and whether the paper's assumption L ≫ m holds. We take it to mean L >= 5 m."""
    sizes = [len(rows) for label, rows in program.rows_by_block().items() if label is not None]
    m, blocks = program.row_blocks.count(None), len(sizes)
    in_blocks = {
        name for row, block in zip(program.rows, program.row_blocks) if block is not None for name in row.terms
    }
    figures = {
        "variables": len(program.variables),
        "variables in no block": len(program.variables) - len(in_blocks),
        "variables with bounds": len(program.bounds),
        "rows": len(program.rows),
        "nonzeros": sum(len(row.terms) for row in program.rows),
        "linking rows, m": m,
        "blocks, L": blocks,
        "rows in the largest block": max(sizes, default=0),
        "rows in the working basis, at most": largest_working_basis(m, sizes),
    }
    verdict = "holds" if blocks >= max(2, 5 * m) else "does not hold"
    return [
        structure_sentence(program),
        Table("", [[[label(name), Cell(Q(count))] for name, count in figures.items()]]),
        f"L >> m {verdict}: L = {blocks:,} and m = {m:,}, and the test is L >= 5 m. Bounds are not counted as rows.",
    ]


def describe_program(program: Program, most: int | None) -> Document:
    """``most`` limits the rows shown. With None it is all there, without what only a screen needs."""

    def cut(linear: Linear) -> Linear:
        if most is None or len(linear.terms) <= _MOST_TERMS:
            return linear
        return Linear(dict(islice(linear.terms.items(), _MOST_TERMS)) | {"...": ONE}, linear.constant)

    used = mentioned(program.numerator, program.denominator, program.rows)
    unused = {name: ZERO for name in program.variables if name not in used}
    numerator = cut(Linear(program.numerator.terms | unused, program.numerator.constant))
    objective = numerator if program.denominator == UNIT else Ratio(numerator, cut(program.denominator))
    sense = "maximize" if program.sense == MAXIMIZE else "minimize"
    groups: dict[str | None, list[list[Cell]]] = {None: []}
    for row in islice(program.rows, most):
        group = groups.setdefault(row.block, [])
        heading = "" if group else "subject to" if row.block is None else Phrase(("block ", Name(row.block), ":"))
        name = Phrase((Name(row.name), ":")) if row.labelled or most else ""
        group.append([label(heading), Cell(name, left=True), *_limits(_sum(row, cut), (row.lower, row.upper))])
    rows = [*groups.values(), _more(len(program.rows), most, "row")]
    table = Table("", [[[label(sense), Cell(objective, left=True, span=5)]], *rows, _bounds(program, most)])
    return [table, Note(structure_sentence(program))] if most else [table]


def _sum(row: Constraint, cut: Callable[[Linear], Linear]) -> Content:
    """A bare x ≥ 0 would state a sign, and not a row."""
    is_like_a_sign = not row.labelled and list(row.terms.values()) == [1] and (row.lower, row.upper) == NON_NEGATIVE
    return Phrase(("1 ", Linear(row.terms))) if is_like_a_sign else cut(Linear(row.terms))


def _limits(middle: Content, interval: Interval, least: Content = "") -> list[Cell]:
    """``least`` stands in for a lower limit that is missing."""
    lower, upper = interval
    if lower is not None and upper is not None and lower != upper:
        least = Phrase((Linear({}, lower), " ≤"))
    relation = "=" if lower == upper else "≥" if upper is None else "≤"
    return [Cell(least), Cell(middle), Cell(relation), Cell(Linear({}, lower if upper is None else upper), left=True)]


def _bounds(program: Program, most: int | None) -> list[list[Cell]]:
    lines = [
        [Cell(), Cell(Name(name)), Cell("free", left=True, span=2)]
        if interval == (None, None)
        else _limits(Name(name), interval, "−∞ ≤" if interval[0] is None else "")
        for name, interval in islice(program.bounds.items(), most)
    ]
    if len(program.bounds) < len(program.variables):
        lines.append(_limits("all other variables" if lines else "all variables", NON_NEGATIVE))
    heading = "bounds:" if program.bounds else ""
    rows = [[label("" if count else heading), Cell(), *line] for count, line in enumerate(lines)]
    return rows + _more(len(program.bounds), most, "bound")


def _more(count: int, most: int | None, noun: str) -> list[list[Cell]]:
    if most is None or count <= most:
        return []
    return [[Cell(), Cell(f"and {counted(count - most, f'more {noun}')}", left=True, span=5)]]
