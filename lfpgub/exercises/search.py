"""Finding a problem that meets a wish, by changing a random one a figure at a time.

A seed must give the same problem in every release. So nothing here may change what is drawn, in what order, or how a
draft is scored; a new option must leave all that as it is when it is not used.
"""

import hashlib
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from lfpgub.errors import LfpError
from lfpgub.exercises.wish import Wish
from lfpgub.method.conclusion import conclude
from lfpgub.method.edge import tableau_column
from lfpgub.method.loop import Pivot
from lfpgub.method.procedure import Procedure
from lfpgub.method.start import slack_basis
from lfpgub.model.numbers import Q
from lfpgub.model.program import MAXIMIZE, UNIT, Constraint, Linear, Program, make_program
from lfpgub.model.standard import standard_form

LARGEST_DENOMINATOR = 20
_PATIENCE = 120
_MOST_TRIES, _MOST_ENTRIES = 2500, 1_500_000  # Work is counted, not timed, so that every machine gives up alike.


class _Draws:
    """From SHA-256, since Python does not promise that its own generator will stay as it is."""

    def __init__(self, seed: str) -> None:
        self._seed, self._count = unicodedata.normalize("NFC", seed).encode(errors="surrogatepass"), 0

    def among(self, choices: Sequence[int]) -> int:
        self._count += 1
        digest = hashlib.sha256(b"%d:%s" % (self._count, self._seed)).digest()
        return choices[int.from_bytes(digest[:8], "big") % len(choices)]


class _Slot(NamedTuple):
    """One figure of the problem. Rows 0 and 1 are the numerator and the denominator, and no column is the constant."""

    row: int
    column: int | None
    choices: Sequence[int]


def generated(seed: str, wish: Wish) -> Program:
    draws, slots = _Draws(seed), _slots(wish)
    figures: list[int] = []
    least = stale = 0
    tries = min(_MOST_TRIES, _MOST_ENTRIES // ((wish.pivots[-1] + 1) * wish.rows * (wish.rows + wish.variables)))
    for _ in range(tries):
        if not figures or stale > _PATIENCE:
            draft, least, stale = [draws.among(slot.choices) for slot in slots], 10**9, 0
        else:
            draft = list(figures)
            for _ in range(draws.among([1, 1, 2, 3])):
                at = draws.among(range(len(slots)))
                draft[at] = draws.among(slots[at].choices)
        program = _program(wish, slots, draft)
        if not (distance := _distance(program, wish)):
            return program
        stale = 0 if distance < least else stale + 1
        if distance <= least:
            figures, least = draft, distance
    raise LfpError(
        f"no exercise like that was found in {tries:,} tries; ask for fewer pivots or cases, or give other numbers of"
        " variables and rows"
    )


def _block_of_row(wish: Wish, row: int) -> int | None:
    return None if row < wish.linking else (row - wish.linking) * wish.blocks // (wish.rows - wish.linking)


def _slots(wish: Wish) -> list[_Slot]:
    is_open = wish.status in ("unbounded", "unattained")
    entries = [1, 1, 2, 2, 3, 4, -1, -1, -2, -3] if is_open else [1, 1, 1, 1, 2, 2, 2, 3, 3, 4, 5, -1]
    columns = range(wish.variables)
    slots = [_Slot(0, j, range(1, 10) if wish.pivots[-1] else range(-9, 0)) for j in columns]
    if not wish.linear:
        slots += [*(_Slot(1, j, range(wish.status != "unbounded", 5)) for j in columns), _Slot(1, None, range(1, 13))]
    for row in range(wish.rows):
        block = _block_of_row(wish, row)
        slots += [_Slot(row + 2, j, entries) for j in columns if block in (None, j * wish.blocks // wish.variables)]
        slots.append(_Slot(row + 2, None, range(2, 21)))
    return slots


def _program(wish: Wish, slots: list[_Slot], figures: list[int]) -> Program:
    terms: list[dict[str, Q]] = [{} for _ in range(wish.rows + 2)]
    constants = [Q(0)] * (wish.rows + 2)
    for (row, column, _), figure in zip(slots, figures):
        if column is None:
            constants[row] = Q(figure)
        else:
            terms[row][f"x{column + 1}"] = Q(figure)
    rows = []
    for row in range(wish.rows):
        block, limit = _block_of_row(wish, row), constants[row + 2]
        lower, upper = (limit, None) if wish.phase_one and row == wish.linking - 1 else (None, limit)
        rows.append(Constraint("", terms[row + 2], lower, upper, None if block is None else str(block + 1)))
    return make_program(MAXIMIZE, Linear(terms[0]), UNIT if wish.linear else Linear(terms[1], constants[1]), rows)


def _distance(program: Program, wish: Wish) -> int:
    """Zero if the paper's run is as wished, has easy numbers, and has no tie in a ratio test."""
    pivots: list[Pivot] = []
    procedure = Procedure(watch=pivots.append)
    end = procedure.run(procedure.begin(slack_basis(standard_form(program))))
    met = {case for pivot in pivots for case in (pivot.case.letter, pivot.case.sub_case)}
    distance = 2 * min(abs(len(pivots) - count) for count in wish.pivots) + 3 * len(wish.cases - met)
    distance += 6 * (conclude(end, Procedure()).status != wish.status)
    distance += not (wish.linear or program.denominator.terms)
    for pivot in pivots:
        basis, ratios = pivot.after.basis, list(pivot.edge.ratios.values())
        columns = [
            basis.values(),
            *(tableau_column(basis, j) for j in range(len(basis.form.local)) if not basis.is_basic(j)),
        ]
        distance += any(entry.denominator > LARGEST_DENOMINATOR for column in columns for entry in column.values())
        distance += ratios.count(min(ratios)) > 1
    return distance
