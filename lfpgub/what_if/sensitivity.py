"""What small changes do to an optimum: prices, reduced costs, uniqueness, and the ranges of its basis."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from lfpgub.method.basis import Basis
from lfpgub.method.edge import represent
from lfpgub.method.loop import Stop
from lfpgub.method.procedure import Procedure, evident_sign, ratio_vertex
from lfpgub.method.start import basis_near, phase_one
from lfpgub.method.vertex import SEARCH, Sign, linear_objective, vertex_at
from lfpgub.model.numbers import ONE, ZERO, Q
from lfpgub.model.program import MAXIMIZE, Program, Terms
from lfpgub.model.standard import Costs, Vector, standard_form
from lfpgub.proof.certificate import Certificate
from lfpgub.what_if.parameter import Parameter
from lfpgub.what_if.parametric import Span
from lfpgub.what_if.probe import (
    Affine,
    OnePhase,
    Probe,
    follow,
    level_deltas,
    level_direction,
    level_parts,
    probe_beside,
)


class Optimum:
    """An optimal basis, cleared of the artificials that are not there for a redundant row."""

    def __init__(self, program: Program, certificate: Certificate, columns: Sequence[int]) -> None:
        self.form, self.z, self.sign = standard_form(program), Q(certificate.value), Sign(certificate.sign or 0)
        feasible = OnePhase().run(phase_one(basis_near(self.form, columns))).vertex.basis
        self.end = OnePhase().run(ratio_vertex(feasible, self.sign))
        self.basis = self.end.vertex.basis
        self.denominator = program.denominator.at(certificate.point or {})
        self.is_at_vertex = self.end.stop is Stop.BEST and self.end.vertex.ratio == self.z

    @cached_property
    def _free_pairs(self) -> list[tuple[int, int]]:
        """The two columns of each free variable."""
        parts = self.form.parts
        return [(j - 1, j) for j in range(1, len(parts)) if parts[j][0] == parts[j - 1][0]]

    @cached_property
    def _idle(self) -> set[int]:
        """Columns whose sign or price is an accident of the standard form: those of free and of fixed variables."""
        form, idle = self.form, {j for pair in self._free_pairs for j in pair if any(map(self.basis.is_basic, pair))}
        column_of = {name: j for j, (name, _) in enumerate(form.parts)}
        for i, origin in enumerate(form.origins):
            if origin.row is None and not form.rhs[i]:
                pair = (column_of[origin.variable], form.slack[i])
                idle.update(pair if not all(map(self.basis.is_basic, pair)) else ())
        return idle

    @cached_property
    def is_degenerate(self) -> bool:
        """Whether a basic variable is zero. An artificial one, in a redundant row, does not count."""
        return any(j < self.form.real and j not in self._idle and not self.basis.value(j) for j in self.basis.columns())

    @cached_property
    def _ties(self) -> list[int]:
        return [j for j in self.basis.nonbasic() if j not in self._idle and not self.end.pricing.gain(j)]

    @cached_property
    def is_unique(self) -> bool:
        """A zero Δ is not enough to say no: at a degenerate vertex, its column may be unable to rise."""
        if not self.is_at_vertex:
            return False
        pairs = [pair for pair in self._free_pairs if pair[0] in self._ties]
        rising = dict.fromkeys(set(self._ties).difference(*pairs), ONE)
        tests = [rising, *({a: sign, b: -sign} for a, b in pairs for sign in (ONE, -ONE))]
        return not self._ties or not any(map(self._can_rise, tests))

    def _can_rise(self, weights: dict[int, Q]) -> bool:
        """Whether this sum of non-basic columns can be positive while the ratio stays at its best."""
        width = len(self.basis.form.local)
        allowed = sorted({*self._ties, *self._idle, *(j for j in self.basis.columns() if j < self.form.real)})
        procedure = Procedure(lambda pricing: next(filter(pricing.improves, allowed), None))
        costs = Costs([weights.get(j, ZERO) for j in range(width)], ZERO)
        end = procedure.run(vertex_at(self.basis, linear_objective(SEARCH, MAXIMIZE, costs, width)))
        return end.stop is not Stop.BEST

    @cached_property
    def _row_prices(self) -> Terms:
        """y = z φ − π, which over the denominator is the derivative by a right-hand side."""
        top, bottom = (
            self.form.row_prices(prices.of_all_rows())
            for prices in (self.end.pricing.numerator, self.end.pricing.denominator)
        )
        return {name: self.z * bottom.get(name, ZERO) - top.get(name, ZERO) for name in top.keys() | bottom.keys()}

    @cached_property
    def reduced_costs(self) -> Terms:
        """(c_j − z d_j − y A^j) / Z2: how fast the ratio changes as a variable is forced up from its bound."""
        program = self.form.program
        if not self.sign.value:
            return dict.fromkeys(program.variables, ZERO)
        reduced = dict.fromkeys(program.variables, ZERO) | program.excess(self.z).terms
        for row in program.rows:
            if price := self._row_prices.get(row.name):
                for name, value in row.terms.items():
                    reduced[name] -= price * value
        return {name: value / self.denominator for name, value in reduced.items()}

    @cached_property
    def _keeps_sign(self) -> bool:
        """Whether no right-hand side can change the denominator's sign."""
        return evident_sign(self.form.program) is not None

    @cached_property
    def _ties_move_denominator(self) -> bool:
        return any(map(self.end.pricing.denominator.reduced, self._ties))

    @cached_property
    def _standard_rows(self) -> dict[int | None, Vector]:
        """How the standard form's b moves with each row's right-hand side."""
        moved: dict[int | None, Vector] = {}
        for i, origin in enumerate(self.form.origins):
            moved.setdefault(origin.row, {})[i] = ONE
        return moved

    def _basis_holds_nearby(self, row: Parameter) -> bool:
        """On both sides. This looks at one column's worth of the basis, where a range would look at all of it."""
        if not self.is_at_vertex or (self._row_prices.get(row.name) and self._ties_move_denominator):
            return False
        unit = self._standard_rows[self.form.program.row_index[row.name]]
        k = self.form.row_set[next(iter(unit))]
        if any(
            j not in self._idle and not self.basis.value(j)
            for j in represent(self.basis, k, {} if k else unit, unit if k else {})
        ):
            return False
        return self._keeps_sign or row.current not in (self.range(row) or ())[:2]

    def derivatives(self, row: Parameter) -> tuple[Q | None, Q | None]:
        """Of the best ratio, from the left and from the right. None is where it jumps, or ceases to exist."""
        if self._basis_holds_nearby(row):
            price = self._row_prices.get(row.name, ZERO) / self.end.vertex.z2
            return price, price
        left, right = (self._derivative(row, side) for side in (-1, 1))
        return left, right

    def _derivative(self, row: Parameter, side: int) -> Q | None:
        t = row.current
        formula = probe_beside(row, t, side, self.basis.original_columns(), Probe.answer)[0].formula
        return formula.derivative(t) if formula and formula.at(t) == self.z else None

    def range(self, parameter: Parameter) -> Span | None:
        """Where this basis stays optimal. There is none if the denominator changes sign."""
        if not self.sign.value:
            return None
        strict, *weak = follow(parameter, parameter.current, self.basis, self._conditions)
        (lower, has_lower), (upper, has_upper) = (self._end(parameter, side, strict, weak) for side in (-1, 1))
        return Span(lower, upper, has_lower, has_upper)

    def _conditions(self, basis: Basis) -> Iterator[Q]:
        """The basis is optimal while the first is positive and none of the rest is negative."""
        vertex, direction = ratio_vertex(basis, self.sign), level_direction(self.end)
        yield self.sign.value * level_parts(vertex, direction)[1]
        for j in self.basis.columns():
            if j not in self._idle:
                yield from [basis.value(j), -basis.value(j)] if j >= self.form.real else [basis.value(j)]
        *deltas, shortfall = level_deltas(vertex, direction, (j for j in self.basis.nonbasic() if j not in self._idle))
        yield from (-vertex.objective.sense * delta for delta in deltas)
        yield from (shortfall, -shortfall)

    def _end(self, parameter: Parameter, side: int, strict: Affine, weak: list[Affine]) -> tuple[Q | None, bool]:
        """The nearest place on this side where a condition fails, or where the denominator takes the other sign."""
        roots = [(function.root, function is not strict) for function in (strict, *weak) if side * function.slope < 0]
        end, is_included = min(roots, key=lambda root: (side * root[0], root[1]), default=(None, False))
        t = parameter.current
        if parameter.kind == "numerator" or (parameter.kind == "rhs" and self._keeps_sign):
            return end, is_included
        while t is not None and (end is None or side * (end - t) > 0):
            other_sign, far = probe_beside(
                parameter, t, side, self.basis.original_columns(), lambda probe: _other_sign(probe, self.sign)
            )
            if other_sign:
                return t, True
            t = far
        return end, is_included


def _other_sign(probe: Probe, sign: Sign) -> bool:
    return probe.is_feasible and probe.has_sign(-sign.value)
