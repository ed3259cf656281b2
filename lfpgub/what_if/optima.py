"""Every optimal vertex, by pivots that keep the ratio at its best."""

from collections import deque
from collections.abc import Collection, Iterator, Sequence

from lfpgub.method.basis import Basis
from lfpgub.method.cases import basis_after
from lfpgub.method.edge import Edge, tableau_column, tied_for_least
from lfpgub.method.start import with_free_columns
from lfpgub.model.numbers import ZERO
from lfpgub.model.program import Terms
from lfpgub.what_if.sensitivity import Optimum


def optimal_vertices(optimum: Optimum) -> Iterator[Terms]:
    """Each once, nearest first. A corner where the ratio is 0/0 is passed through, but not given."""
    form, program = optimum.basis.form, optimum.form.program
    free = {j for pair in form.free_pairs for j in pair}
    gain = optimum.end.pricing.gain
    allowed = [j for j in range(form.real) if j not in free and not (optimum.sign.value and gain(j))]
    start = with_free_columns(optimum.basis)
    if not all(any(map(start.is_basic, pair)) for pair in form.free_pairs):
        return  # The region holds a whole line, and so has no vertex.
    met: set[frozenset[object]] = set()
    for basis in _feasible_bases(start, allowed, free):
        point = form.point(basis.values())
        if (key := frozenset(point.items())) not in met and program.denominator.at(point):
            met.add(key)
            yield point
            if len(met) == 1 and optimum.is_unique:  # One degenerate vertex can have very many bases.
                return


def _feasible_bases(start: Basis, allowed: Sequence[int], free: Collection[int]) -> Iterator[Basis]:
    first = [j for j in start.columns() if j not in free]
    waiting, met = deque([(start, frozenset[int]())]), {frozenset[int]()}
    yield start
    while waiting:
        basis, changes = waiting.popleft()  # A basis is known by the columns in which it differs from the first.
        for entering in allowed:
            if not basis.is_basic(entering) and (edge := _edge(basis, entering, free, first)):
                assert edge.leaving is not None
                if (further := changes ^ {entering, edge.leaving}) not in met:
                    met.add(further)
                    waiting.append((basis_after(basis, edge, edge.leaving), further))
                    yield waiting[-1][0]


def _edge(basis: Basis, entering: int, free: Collection[int], first: Sequence[int]) -> Edge | None:
    """Ties are broken as if the first basis's values were raised by ε, ε², ..., which keeps few bases of a vertex."""
    q = tableau_column(basis, entering)
    ratios = {j: basis.value(j) / k for j, k in q.items() if k > 0 and j not in free}
    tied = tied_for_least(ratios)
    for j in first:
        if len(tied) < 2:
            break
        column = tableau_column(basis, j)
        tied = tied_for_least({i: column.get(i, ZERO) / q[i] for i in tied})
    return Edge(entering, q, ratios, min(tied)) if tied else None
