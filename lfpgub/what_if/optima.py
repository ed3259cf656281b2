"""Every optimal vertex, by pivots that keep the ratio at its best."""

from collections import deque
from collections.abc import Collection, Iterator, Sequence

from lfpgub.method.basis import Basis
from lfpgub.method.cases import classify, exchange
from lfpgub.method.edge import Edge, tableau_column
from lfpgub.model.numbers import ZERO
from lfpgub.model.program import Terms
from lfpgub.model.standard import Vector
from lfpgub.what_if.sensitivity import Optimum


def optimal_vertices(optimum: Optimum) -> Iterator[Terms]:
    """Each once, nearest first. A corner where the ratio is 0/0 is passed through, but not given."""
    form, program = optimum.basis.form, optimum.form.program
    free = {j for j, (name, _) in enumerate(form.parts) if program.interval(name) == (None, None)}
    gain = optimum.end.pricing.gain
    allowed = [j for j in range(form.real) if j not in free and not (optimum.sign.value and gain(j))]
    start = _with_free_variables_basic(optimum.basis, free)
    if start is None:
        return
    met: set[frozenset[object]] = set()
    for basis in _feasible_bases(start, allowed, free):
        point = form.point(basis.values())
        if (key := frozenset(point.items())) not in met and program.denominator.at(point):
            met.add(key)
            yield point
            if len(met) == 1 and optimum.is_unique:  # One degenerate vertex can have very many bases.
                return


def _with_free_variables_basic(basis: Basis, free: Collection[int]) -> Basis | None:
    """A free variable at zero makes no vertex. If nothing stops one either way, the region has none at all."""
    for j in sorted(free)[::2]:
        if not (basis.is_basic(j) or basis.is_basic(j + 1)):
            moves = (_pivoted(basis, entering, free, ()) for entering in (j, j + 1))
            if (moved := next(filter(None, moves), None)) is None:
                return None
            basis = moved
    return basis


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
                    waiting.append((_along(basis, edge), further))
                    yield waiting[-1][0]


def _edge(basis: Basis, entering: int, free: Collection[int], first: Sequence[int]) -> Edge | None:
    """Ties are broken as if the first basis's values were raised by ε, ε², ..., which keeps few bases of a vertex."""
    q = tableau_column(basis, entering)
    ratios = {j: basis.value(j) / k for j, k in q.items() if k > 0 and j not in free}
    tied = _least(ratios)
    for j in first:
        if len(tied) < 2:
            break
        column = tableau_column(basis, j)
        tied = _least({i: column.get(i, ZERO) / q[i] for i in tied})
    return Edge(entering, q, ratios, min(tied)) if tied else None


def _least(figures: Vector) -> list[int]:
    least = min(figures.values(), default=None)
    return [j for j, figure in figures.items() if figure == least]


def _along(basis: Basis, edge: Edge) -> Basis:
    assert edge.leaving is not None
    return exchange(basis, edge, edge.leaving, classify(basis, edge.entering, edge.leaving))


def _pivoted(basis: Basis, entering: int, free: Collection[int], first: Sequence[int]) -> Basis | None:
    edge = _edge(basis, entering, free, first)
    return _along(basis, edge) if edge else None
