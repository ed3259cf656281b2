"""The price vectors (section 3): (π, μ) for the numerator, and (φ, λ) for the denominator by the same formulas."""

from collections.abc import Iterable, Iterator
from functools import cached_property

from lfpgub.method.basis import Basis
from lfpgub.model.multiples import multiplier, repeat_often
from lfpgub.model.numbers import ZERO, Q, lcm
from lfpgub.model.standard import Costs, Vector

_MANY_ENTRIES = 4


def working_prices(basis: Basis, costs: Costs) -> Vector:
    """(π, essential μ) = −C_B B⁻¹."""
    factor = basis.working.factor
    return factor.solve_left({j: -costs.of[j] for j in factor.columns})


def block_prices(basis: Basis, costs: Costs, pi: Vector, k: int) -> Vector:
    """μ = −(C_Bk + π B'_k) B_k⁻¹, for an inessential block k."""
    factor, linking = basis.holder(k).factor, basis.form.linking
    of = costs.of
    return factor.solve_left({j: -priced(of[j], pi, linking[j]) if linking[j] else -of[j] for j in factor.columns})


def priced(cost: Q, prices: Vector, entries: Vector) -> Q:
    """cost + prices · entries."""
    for i, entry in entries.items():
        if i in prices:
            cost += prices[i] * entry
    return cost


class Prices:
    """One price vector at one basis. A block's prices are worked out when they are first needed."""

    def __init__(self, basis: Basis, costs: Costs) -> None:
        self.basis, self.costs = basis, costs
        self.working = working_prices(basis, costs)
        self._blocks: dict[int, Vector] = {}

    def of_set(self, k: int) -> Vector:
        """Prices that include those of block k's rows."""
        if k not in self._blocks:
            is_essential = self.basis.is_essential(k)
            self._blocks[k] = self.working if is_essential else block_prices(self.basis, self.costs, self.working, k)
        return self._blocks[k]

    def reduced(self, j: int) -> Q:
        """c̄_j = c_j + (π, μ) A^j."""
        form = self.basis.form
        if len(form.linking[j]) < _MANY_ENTRIES:
            cost = priced(self.costs.of[j], self.working, form.linking[j])
        else:
            whole, denominator = self._over_one_denominator
            cost = self.costs.of[j] + priced(ZERO, whole, form.linking[j]) / denominator
        return priced(cost, self.of_set(form.column_set[j]), form.local[j])

    @cached_property
    def _over_one_denominator(self) -> tuple[Vector, Q]:
        """Whole numbers add twice as fast as fractions."""
        denominator = Q(lcm(1, *(price.denominator for price in self.working.values())))
        return {i: price * denominator for i, price in self.working.items()}, denominator

    def of_all_rows(self) -> Vector:
        prices = dict(self.working)
        for k, part in enumerate(self.basis.parts):
            if k and part:
                prices.update(self.of_set(k))
        return prices


class Blend:
    """The reduced costs a c̄_j + b d̄_j of many columns at once, each times the same positive ``scale``.

    The scale makes whole numbers of the prices that every column meets, and those add faster.
    """

    def __init__(self, first: Prices, second: Prices, a: Q, b: Q) -> None:
        self._first, self._second = first, second
        rows = first.basis.form.set_rows[0]
        linking = {i: a * first.working.get(i, ZERO) + b * second.working.get(i, ZERO) for i in rows}
        self.scale = Q(lcm(a.denominator, b.denominator, *(price.denominator for price in linking.values())))
        self._a, self._b = a * self.scale, b * self.scale
        form = first.basis.form
        remembers = repeat_often(entry for column in form.linking for entry in column.values())
        self._linking = {i: multiplier(price * self.scale, remembers) for i, price in linking.items() if price}
        self._times_a, self._times_b = (
            multiplier(factor, repeat_often(map(prices.costs.of.__getitem__, range(form.real))))
            for factor, prices in ((self._a, first), (self._b, second))
        )
        self._sets: dict[int, tuple[dict[int, int], Vector]] = {}

    def _of_set(self, k: int) -> tuple[dict[int, int], Vector]:
        """Its basic columns, and the prices of its own rows."""
        basis, a, b = self._first.basis, self._a, self._b
        if not k:
            prices = {}
        elif a and b:
            top, bottom = self._first.of_set(k), self._second.of_set(k)
            prices = {i: a * top.get(i, ZERO) + b * bottom.get(i, ZERO) for i in basis.form.set_rows[k]}
        else:
            alone, factor = (self._first.of_set(k), a) if a else (self._second.of_set(k), b)
            prices = {i: factor * alone[i] for i in basis.form.set_rows[k] if i in alone}
        self._sets[k] = basis.holder(k).factor.slot, prices
        return self._sets[k]

    def reduced(self, columns: Iterable[int]) -> Iterator[tuple[int, Q]]:
        """For those that are not basic. This loop is the greater part of a large proof."""
        form, c, d = self._first.basis.form, self._first.costs.of, self._second.costs.of
        column_set, linking, local = form.column_set, form.linking, form.local
        a, b, sets = bool(self._a), bool(self._b), self._sets
        times_a, times_b, times_pi = self._times_a, self._times_b, self._linking
        for j in columns:
            basic, mu = sets.get(column_set[j]) or self._of_set(column_set[j])
            if j not in basic:
                whole = times_b(d[j]) if not a else times_a(c[j]) + times_b(d[j]) if b else times_a(c[j])
                for i, entry in linking[j].items():
                    if i in times_pi:
                        whole += times_pi[i](entry)
                cost = Q(whole)
                for i, entry in local[j].items():
                    if i in mu:
                        cost += mu[i] * entry
                yield j, cost
