"""The one way to solve with a basis: its inverse as a product of elementary matrices.

A sparse LU factorisation gives the first of them, and each pivot adds the paper's E.
"""

from collections.abc import Iterable, Mapping, Sequence
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from lfpgub.model.numbers import ONE, ZERO, Q
from lfpgub.model.standard import Vector

# (r, p, k) stands for the matrix that divides v_r by p and then takes k_i · v_r from each other v_i.
Eta = tuple[int, Q, Vector]


class Factor(NamedTuple):
    """The inverse of the square matrix on ``rows`` and ``columns``. Column j's unknown is kept in row ``slot[j]``."""

    rows: tuple[int, ...]
    columns: tuple[int, ...]
    slot: dict[int, int]
    etas: tuple[Eta, ...]
    updates: int = 0

    def solve(self, rhs: Vector) -> Vector:
        """The x with B x = rhs, by column and without its zeros."""
        v = dict(rhs)
        for r, pivot, others in self.etas:
            if x := v.get(r):
                x = v[r] = x / pivot
                for i, k in others.items():
                    v[i] = v[i] - k * x if i in v else -k * x
        return {j: x for j, r in self.slot.items() if (x := v.get(r))}

    def solve_left(self, rhs: Vector) -> Vector:
        """The y with y B = rhs, by row and without its zeros."""
        slot = self.slot
        y = {slot[j]: value for j, value in rhs.items() if value}
        for r, pivot, others in reversed(self.etas):
            x = y.pop(r, ZERO)
            for i, k in others.items():
                if i in y:
                    x -= k * y[i]
            if x:
                y[r] = x / pivot
        return y

    def inverse(self, most: int | None = None) -> list[list[Q]]:
        """B⁻¹ written out, or its first rows and columns. It is for display: the method never needs it."""
        solved = [self.solve({i: ONE}) for i in self.rows[:most]]
        return [[column.get(j, ZERO) for column in solved] for j in self.columns[:most]]

    def pivoted(self, leaving: int, entering: int, q: Vector) -> "Factor":
        """New B⁻¹ = E B⁻¹, where the entering column is B q (section 3, case b)."""
        slot = dict(self.slot)
        r = slot[entering] = slot.pop(leaving)
        eta = (r, q[leaving], {slot[j]: k for j, k in q.items() if j in slot})
        columns = tuple(entering if j == leaving else j for j in self.columns)
        return Factor(self.rows, columns, slot, (*self.etas, eta), self.updates + 1)

    def bordered(self, block: "Factor", linking: Sequence[Vector]) -> "Factor":
        """The inverse of [[B, B'], [0, B_σ]]: solve with B_σ, take B' q_σ from the linking rows, solve with B."""
        coupling = tuple((r, ONE, linking[j]) for j, r in block.slot.items() if linking[j])
        return Factor(
            self.rows + block.rows,
            self.columns + block.columns,
            self.slot | block.slot,
            block.etas + coupling + self.etas,
            self.updates + 1,
        )


def factorise(rows: Sequence[int], columns: Mapping[int, Vector], slacks_first: bool = False) -> Factor:
    """Sparse LU. Dependent columns are left out, so the result is square only if the columns span the rows.

    ``slacks_first`` takes the columns with one entry without any search. It changes only the order of the results.
    """
    slot: dict[int, int] = {}
    upper: list[Eta] = []
    owner: dict[int, int] = {}
    for j, column in columns.items() if slacks_first else ():
        if len(column) == 1:
            [(r, pivot)] = column.items()
            if owner.setdefault(r, j) == j:
                slot[j] = r
                if pivot != ONE:
                    upper.append((r, pivot, {}))
    lower: list[Eta] = []
    if len(slot) < len(rows):
        others = {j: column for j, column in columns.items() if j not in slot}
        _decompose([i for i in rows if i not in owner], others, slot, lower, upper)
    kept = columns if len(slot) == len(columns) else [j for j in columns if j in slot]
    return Factor(tuple(rows), tuple(kept), slot, (*lower, *reversed(upper)))


def _decompose(
    rows: list[int], columns: Mapping[int, Vector], slot: dict[int, int], lower: list[Eta], upper: list[Eta]
) -> None:
    """Pivot on the rows that are left, and add to the slots and the two triangles."""
    active: dict[int, Vector] = {}
    above: dict[int, Vector] = {}  # Entries in rows already eliminated: the columns of U.
    holders: dict[int, set[int]] = {i: set() for i in rows}
    for j, column in columns.items():
        left, done = active[j], above[j] = {}, {}
        for i, value in column.items():
            if i in holders:
                holders[i].add(j)
                left[i] = value
            else:
                done[i] = value
    by_length = [(len(column), j) for j, column in active.items()]
    heapify(by_length)
    lonely_rows = [i for i in rows if len(holders[i]) == 1]
    size = len(slot) + len(rows)
    while by_length and len(slot) < size:
        # A column or a row with one entry causes no fill-in. Failing those, the shortest column's shortest row.
        if lonely_rows and by_length[0][0] > 1:
            r = lonely_rows.pop()
            if len(holders[r]) != 1:
                continue
            [j] = holders[r]
        else:
            length, j = heappop(by_length)
            if j in slot or length != len(active[j]) or not length:
                continue
            r = min(active[j], key=lambda i: len(holders[i])) if length > 1 else next(iter(active[j]))
        column = active[j]
        for i in column:
            holders[i].remove(j)
            if len(holders[i]) == 1 and i != r:
                lonely_rows.append(i)
        pivot, slot[j] = column.pop(r), r
        multipliers = {i: value / pivot for i, value in column.items()}
        if multipliers:
            lower.append((r, ONE, multipliers))
        if above[j] or pivot != ONE:
            upper.append((r, pivot, above[j]))
        for other in holders[r]:
            above[other][r] = active[other].pop(r)
            _eliminate(other, active[other], above[other][r], multipliers.items(), holders)
            heappush(by_length, (len(active[other]), other))
        holders[r].clear()


def _eliminate(
    j: int, column: Vector, head: Q, multipliers: Iterable[tuple[int, Q]], holders: dict[int, set[int]]
) -> None:
    for i, multiplier in multipliers:
        if value := column.get(i, ZERO) - multiplier * head:
            column[i] = value
            holders[i].add(j)
        else:
            del column[i]
            holders[i].remove(j)
