"""Updating the working basis (section 3). The entering column is in S_σ, and the leaving one in S_ρ.

Case c, with S_ρ inessential and S_σ essential, has no code: by (3.2) q is then zero on every inessential block, so
the ratio test never offers such a column. By (3.3), for the same reason, case a has ρ = σ.
"""

from typing import NamedTuple

from lfpgub.method.basis import Basis, Part, block_factor, working_factor
from lfpgub.method.edge import Edge
from lfpgub.method.factor import Factor
from lfpgub.model.numbers import ZERO, Q
from lfpgub.model.standard import StandardForm, Vector

_MOST_UPDATES = 40  # Past this, or past its own size, a factor is cheaper to redo than to carry.


class Case(NamedTuple):
    """``joins`` and ``leaves`` are the blocks that become essential and inessential, if any.

    ``sub_case`` is the paper's d.1 or d.2, or d.0 where the leaving column is in S_0.
    """

    letter: str
    sub_case: str | None = None
    joins: int | None = None
    leaves: int | None = None


def classify(basis: Basis, entering: int, leaving: int) -> Case:
    form = basis.form
    sigma, rho = form.column_set[entering], form.column_set[leaving]
    if not basis.is_essential(rho):
        return Case("a")
    given = sum(form.column_set[j] == rho for j in basis.working.factor.columns)
    leaves = rho if rho not in (0, sigma) and given == len(form.set_rows[rho]) + 1 else None
    if basis.is_essential(sigma):
        return Case("b", leaves=leaves)
    return Case("d", "d.2" if leaves else "d.1" if rho else "d.0", sigma, leaves)


def basis_after(basis: Basis, edge: Edge, leaving: int) -> Basis:
    """The exchange, where its case is of no interest."""
    return exchange(basis, edge, leaving, classify(basis, edge.entering, leaving))


def exchange(basis: Basis, edge: Edge, leaving: int, case: Case) -> Basis:
    """The next basis. It shares every block but S_σ and S_ρ with this one."""
    form, parts = basis.form, list(basis.parts)
    theta = edge.ratios[leaving]
    part = part_to_pivot(basis, edge.entering, case)
    factor = part.factor.pivoted(leaving, edge.entering, edge.q)
    part = Part(factor, _moved(part.values, factor, edge, theta))
    if case.letter == "a":
        # B stays as it is, but its values move: the block's use of the linking rows has changed.
        sigma, working = form.column_set[leaving], basis.working
        parts[0] = Part(working.factor, _moved(working.values, working.factor, edge, theta))
        parts[sigma] = Part(block_factor(form, sigma, factor.columns), part.values) if _is_worn(factor) else part
        return Basis(form, tuple(parts))
    if case.joins:
        parts[case.joins] = None
    if case.leaves:
        part, parts[case.leaves] = shrink(form, part, case.leaves)
    elif _is_worn(factor):
        part = Part(working_factor(form, factor.rows, factor.columns), part.values)
    return Basis(form, (part, *parts[1:]))


def part_to_pivot(basis: Basis, entering: int, case: Case) -> Part:
    """What E acts on: B_σ in case a, B in case b, and B grown by block σ in case d."""
    return grow(basis, case.joins) if case.joins else basis.holder(basis.form.column_set[entering])


def grow(basis: Basis, sigma: int) -> Part:
    """B gains the m_σ rows and the m_σ basic columns of block σ."""
    working, block = basis.working, basis.holder(sigma)
    return Part(working.factor.bordered(block.factor, basis.form.linking), working.values | block.values)


def shrink(form: StandardForm, working: Part, rho: int) -> tuple[Part, Part]:
    """B sheds block ρ, which gives just m_ρ columns now. Returns the smaller B, and B_ρ."""
    rows = [i for i in working.factor.rows if form.row_set[i] != rho]
    smaller = working_factor(form, rows, (j for j in working.factor.columns if form.column_set[j] != rho))
    block = block_factor(form, rho, (j for j in working.factor.columns if form.column_set[j] == rho))
    return _with_values(smaller, working.values), _with_values(block, working.values)


def elementary_matrix(columns: tuple[int, ...], q: Vector, leaving: int) -> list[list[Q]]:
    """E: the identity, but for the leaving column's place, which holds −k_i / k_s and 1 / k_s."""
    column = {j: -q.get(j, ZERO) / q[leaving] for j in columns} | {leaving: 1 / q[leaving]}
    return [[column[i] if j == leaving else Q(int(i == j)) for j in columns] for i in columns]


def _with_values(factor: Factor, values: Vector) -> Part:
    return Part(factor, {j: values[j] for j in factor.columns if j in values})


def _moved(values: Vector, factor: Factor, edge: Edge, theta: Q) -> Vector:
    """b̄ − θ q, and θ for the entering column, on the columns of the factor."""
    if not theta:
        return values
    moved = values | {j: values.get(j, ZERO) - theta * q for j, q in edge.q.items()} | {edge.entering: theta}
    return {j: value for j, value in moved.items() if value and j in factor.slot}


def _is_worn(factor: Factor) -> bool:
    return factor.updates > min(_MOST_UPDATES, len(factor.rows))
