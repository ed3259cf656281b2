"""The conditions for a basis to stay optimal as one figure moves, from just the columns that can break them first.

A figure changes the reduced costs of few columns, if any. The others feel only the level z, so of those the two whose
c̄_j / d̄_j lie nearest to z, one on each side, stand for all.
"""

from collections import defaultdict
from collections.abc import Container, Iterator
from functools import cached_property
from itertools import filterfalse, islice
from typing import NamedTuple

from lfpgub.method.edge import represent
from lfpgub.method.loop import End
from lfpgub.method.prices import Prices
from lfpgub.method.vertex import Vertex, value_of
from lfpgub.model.numbers import ONE, ZERO, Q
from lfpgub.model.standard import Costs, Vector
from lfpgub.what_if.parameter import Parameter
from lfpgub.what_if.probe import Affine, level_direction, level_parts

Pair = tuple[Q, Q]  # For the numerator and for the denominator.


class _Slopes(NamedTuple):
    """Of the basic values, of (Z1, Z2), of the level's two parts, and of each (c̄_j, d̄_j) that moves."""

    values: Vector
    vertex: Pair
    level: Pair
    reduced: dict[int, Pair]


def moved_by(vertex: Vertex, row: Parameter) -> tuple[Vector, Pair]:
    """The slopes of the basic values, and of Z1 and Z2, as a right-hand side rises."""
    unit, objective = dict.fromkeys(row.form.rows_of[row.form.program.row_index[row.name]], ONE), vertex.objective
    k = row.form.row_set[next(iter(unit))]
    q = represent(vertex.basis, k, {} if k else unit, unit if k else {})
    top, bottom = (value_of(Costs(costs.of, ZERO), q) for costs in (objective.numerator, objective.denominator))
    return q, (top, bottom)


class Ranging:
    """The ``idle`` columns may take any sign and any price."""

    def __init__(self, end: End, idle: Container[int]) -> None:
        self.vertex, self.pricing, self.idle = end.vertex, end.pricing, idle
        self.basis, self.form, self.direction = end.vertex.basis, end.vertex.basis.form, level_direction(end)

    @cached_property
    def _reduced(self) -> dict[int, Pair]:
        top, bottom = self.pricing.numerator.reduced, self.pricing.denominator.reduced
        return {j: (top(j), bottom(j)) for j in self.basis.nonbasic() if j not in self.idle}

    @cached_property
    def _nearest_first(self) -> list[list[int]]:
        """The columns that a lower level would let in, and those that a higher one would."""
        ratios = {j: c / d for j, (c, d) in self._reduced.items() if d}
        rising, sign = sorted(ratios, key=ratios.__getitem__), self.pricing.orientation
        is_below = {j: (self._reduced[j][1] > ZERO) == (sign > 0) for j in rising}
        return [[j for j in reversed(rising) if is_below[j]], [j for j in rising if not is_below[j]]]

    def _slopes(self, parameter: Parameter) -> _Slopes:
        if parameter.kind == "rhs":
            q, vertex = moved_by(self.vertex, parameter)
            return _Slopes(q, vertex, vertex if self.direction is None else (ZERO, ZERO), {})
        basis, form = self.basis, self.form
        own = {j: Q(form.parts[j][1]) for j in form.columns_of[parameter.name]}
        k, change = form.column_set[next(iter(own))], Costs(defaultdict(lambda: ZERO, own), ZERO)
        reach = (
            [*own]
            if not any(map(basis.is_basic, own))
            else self._reduced
            if basis.is_essential(k)
            else form.set_columns[k]
        )
        prices = Prices(basis, change)

        def pair(slope: Q) -> Pair:
            return (slope, ZERO) if parameter.kind == "numerator" else (ZERO, slope)

        x = value_of(change, {j: basis.value(j) for j in own}) + form.offsets.get(parameter.name, ZERO)
        reduced = {j: pair(slope) for j in reach if j in self._reduced and (slope := prices.reduced(j))}
        return _Slopes({}, pair(x), pair(x if self.direction is None else value_of(change, self.direction)), reduced)

    def conditions(self, parameter: Parameter) -> Iterator[Affine]:
        """In the figure's change. The basis is optimal while the first is positive and none of the rest is negative."""
        vertex, slopes = self.vertex, self._slopes(parameter)
        (top, bottom), (top_slope, bottom_slope) = level_parts(vertex, self.direction), slopes.level

        def delta(here: Pair, slope: Pair, sign: int) -> Affine:
            """In each product only one factor moves."""
            rise = bottom_slope * here[0] + bottom * slope[0] - top_slope * here[1] - top * slope[1]
            return Affine(sign * (bottom * here[0] - top * here[1]), sign * rise)

        yield Affine(vertex.objective.sign.value * bottom, vertex.objective.sign.value * bottom_slope)
        for j, slope in slopes.values.items():
            if j not in self.idle:
                yield from (
                    Affine(sign * self.basis.value(j), sign * slope) for sign in (1, -1)[: 1 + (j >= self.form.real)]
                )
        for j, moves in slopes.reduced.items():
            yield delta(self._reduced[j], moves, -vertex.objective.sense)
        for columns in self._nearest_first if top_slope or bottom_slope else ():
            for j in islice(filterfalse(slopes.reduced.__contains__, columns), 1):
                yield delta(self._reduced[j], (ZERO, ZERO), -vertex.objective.sense)
        if self.direction is not None:  # The vertex itself must keep to the level.
            yield from (delta((vertex.z1, vertex.z2), slopes.vertex, sign) for sign in (1, -1))
