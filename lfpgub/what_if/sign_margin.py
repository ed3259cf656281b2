"""How far one figure can move before the denominator takes the other sign somewhere on the region.

The certificate's proof of the sign usually has room to spare, and then nothing needs solving.
"""

from dataclasses import replace
from functools import cached_property

from lfpgub.fast.route import prove
from lfpgub.method.procedure import evident_sign
from lfpgub.model.numbers import ZERO, Q
from lfpgub.model.program import MAXIMIZE, UNIT, Linear, Program, Terms, least
from lfpgub.model.standard import StandardForm
from lfpgub.proof.region import NOTHING, Priced, ceiling
from lfpgub.what_if.parameter import Parameter
from lfpgub.what_if.probe import Probe, probe_beside


class SignMargin:
    """``multipliers`` prove that sign · denominator is never negative."""

    def __init__(self, form: StandardForm, sign: int, multipliers: Terms) -> None:
        self.form, self.program, self.sign, self.multipliers = form, form.program, sign, multipliers
        self._least: dict[tuple[int, int], Q | None] = {}

    @cached_property
    def _is_evident(self) -> bool:
        return (sign := evident_sign(self.program)) is not None and sign.value == self.sign

    @cached_property
    def _margin(self) -> Q:
        """What the proof shows sign · denominator to be at least."""
        proof = Priced(self.program.denominator.times(-self.sign), self.multipliers)
        return -ceiling(self.program, proof, NOTHING, ZERO, 1, "the denominator keeps its sign")

    def _lowest(self, program: Program) -> tuple[list[int], Terms | None]:
        """A basis where the denominator comes nearest to the other sign, and the multipliers if it stops short."""
        goal = program.denominator.times(-self.sign)
        certificate, basis = prove(replace(program, sense=MAXIMIZE, numerator=goal, denominator=UNIT))
        prices = certificate.numerator_prices if certificate.value is not None and certificate.value <= 0 else None
        multipliers = None if prices is None else {name: Q(price) for name, price in prices.items()}
        return [j for j in basis if j < self.form.real], multipliers

    @cached_property
    def _lowest_basis(self) -> list[int]:
        return self._lowest(self.program)[0]

    def _room(self, parameter: Parameter, side: int) -> Q | None:
        """A distance on this side over which the sign surely holds. None is no end."""
        if parameter.kind == "numerator" or (parameter.kind == "rhs" and self._is_evident):
            return None
        if parameter.kind == "rhs":
            loss = -side * self.multipliers.get(parameter.name, ZERO)
            return self._margin / loss if loss > ZERO else None
        harmful = -side * self.sign  # The new term hurts where x has this sign.
        most = self._most(parameter.name, harmful)
        if most is not None and most <= ZERO:
            return None
        return self._spare_cost(parameter.name, harmful) + (ZERO if most is None else self._margin / most)

    def _rows_with(self, name: str) -> list[int]:
        origins = (self.form.origins[i] for i in self.form.column(self.form.columns_of[name][0]))
        return sorted({origin.row for origin in origins if origin.row is not None})

    def _spare_cost(self, name: str, harmful: int) -> Q:
        """The part of a non-negative variable's coefficient that the proof does not use."""
        if harmful < 0 or self.program.interval(name)[0] != ZERO:
            return ZERO
        rows = (self.program.rows[at] for at in self._rows_with(name))
        used = sum((self.multipliers.get(row.name, ZERO) * row.terms[name] for row in rows), ZERO)
        return max(self.sign * self.program.denominator.terms.get(name, ZERO) - used, ZERO)

    def _most(self, name: str, sign: int) -> Q | None:
        """A number that sign · x cannot exceed, by its own bound or by one row."""
        near, far = self.program.interval(name)[::sign]
        if far is not None and sign * far <= ZERO:
            return sign * far
        limits = [] if far is None else [sign * far]
        if near is None:
            return min(limits, default=None)
        for at in self._rows_with(name):
            row = self.program.rows[at]
            pushed = sign if row.terms[name] > ZERO else -sign
            if (limit := row.upper if pushed > 0 else row.lower) is not None:
                if (at, pushed) not in self._least:
                    self._least[at, pushed] = least(Linear(row.terms), pushed, self.program.bounds)
                if (low := self._least[at, pushed]) is not None:
                    limits.append(sign * near + (pushed * limit - low) / abs(row.terms[name]))
        return min(limits, default=None)

    def _has_other_sign(self, probe: Probe) -> bool:
        return probe.is_feasible and probe.has_sign(-self.sign)

    def holds_beside(self, parameter: Parameter, side: int) -> bool:
        room = self._room(parameter, side)
        if room is None or room > ZERO:
            return True
        return not probe_beside(parameter, parameter.current, side, self._lowest_basis, self._has_other_sign)[0]

    def turning_point(self, parameter: Parameter, side: int, end: Q | None) -> Q | None:
        """The last value on this side at which the sign holds, if that comes before ``end``."""

        def is_short(t: Q | None) -> bool:
            return t is not None and (end is None or side * (end - t) > 0)

        t = self._safe_until(parameter, side)
        if not is_short(t):
            return None
        # A new proof from there often reaches the end, and else its basis is a good start for the probes.
        near, multipliers = self._lowest(parameter.program_at(t))
        if multipliers is not None:
            moved = parameter._replace(form=parameter.form_at(t))
            t = SignMargin(moved.form, self.sign, multipliers)._safe_until(moved, side)
        while is_short(t):
            has_turned, far = probe_beside(parameter, t, side, near, self._has_other_sign)
            if has_turned:
                return t
            t = far
        return None

    def _safe_until(self, parameter: Parameter, side: int) -> Q | None:
        room = self._room(parameter, side)
        return None if room is None else parameter.current + side * room
