"""One figure of a program that is allowed to vary."""

from dataclasses import replace
from typing import NamedTuple

from lfpgub.method.basis import Basis, assemble
from lfpgub.model.names import unknown_name
from lfpgub.model.numbers import ONE, ZERO, Q
from lfpgub.model.program import Linear, Program, combination
from lfpgub.model.standard import StandardForm


class Parameter(NamedTuple):
    """``kind`` is "rhs", "numerator" or "denominator", and ``name`` is the row or the variable.

    The right-hand side of a row with two limits is its upper one, and the lower one moves with it.
    """

    form: StandardForm
    kind: str
    name: str

    @property
    def current(self) -> Q:
        program = self.form.program
        if self.kind != "rhs":
            return getattr(program, self.kind).terms.get(self.name, ZERO)
        row = program.rows[program.row_index[self.name]]
        return row.lower if row.upper is None else row.upper

    def program_at(self, t: Q) -> Program:
        program, change = self.form.program, t - self.current
        if self.kind != "rhs":
            terms, constant = getattr(program, self.kind)
            function = Linear(combination((ONE, terms), (change, {self.name: ONE})), constant)
            return (
                replace(program, numerator=function)
                if self.kind == "numerator"
                else replace(program, denominator=function)
            )
        rows, at = list(program.rows), program.row_index[self.name]
        lower, upper = (None if limit is None else limit + change for limit in (rows[at].lower, rows[at].upper))
        rows[at] = rows[at]._replace(lower=lower, upper=upper)
        return replace(program, rows=tuple(rows))

    def form_at(self, t: Q) -> StandardForm:
        """With the same columns as ``form``, so that a basis of one is a basis of the other."""
        rhs = self.form.rhs
        if self.kind == "rhs":
            at, change = self.form.program.row_index[self.name], t - self.current
            rhs = [b + change if origin.row == at else b for b, origin in zip(rhs, self.form.origins)]
        return replace(self.form, program=self.program_at(t), rhs=rhs)

    def basis_at(self, t: Q, basis: Basis) -> Basis:
        """The same columns at another value, where they need not be feasible."""
        moved = self.form_at(t)
        form = replace(basis.form, program=moved.program, rhs=moved.rhs)
        if self.kind != "rhs":
            return Basis(form, basis.parts)
        changed = {k for k, old, new in zip(form.row_set, basis.form.rhs, form.rhs) if old is not new}
        kept = tuple(None if k in changed else part for k, part in enumerate(basis.parts))
        return assemble(form, basis.columns(), Basis(form, kept))


def make_parameter(form: StandardForm, kind: str, name: object) -> Parameter:
    known = form.program.row_index if kind == "rhs" else form.program.variables
    if str(name) not in known:
        raise unknown_name(name, "row" if kind == "rhs" else "variable", known)
    return Parameter(form, kind, str(name))
