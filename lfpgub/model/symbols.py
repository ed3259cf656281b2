"""The names that SymPy's symbols go by in a program, and what their assumptions say."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

import sympy
from sympy.matrices.expressions.matexpr import MatrixElement

from lfpgub.errors import LfpError, warn
from lfpgub.model.arrays import read_interval
from lfpgub.model.names import listing, natural_order, numbered_apart, unknown_name
from lfpgub.model.numbers import ZERO
from lfpgub.model.program import Interval, narrowed


def is_variable(expression: Any) -> bool:
    return isinstance(expression, sympy.Symbol | sympy.Indexed | MatrixElement)


class Symbols:
    """Each goes by the name that it prints as. Dummies that print alike are numbered in the order they were made."""

    def __init__(self, expressions: Iterable[Any]) -> None:
        found: dict[Any, None] = {}
        pending = list(expressions)
        while pending:
            expression = pending.pop()
            if is_variable(expression):
                found[expression] = None
            else:
                pending += expression.args
        for symbol in found:
            _refuse_unless_one_number(symbol)
        dummies = sorted((each for each in found if each.is_Dummy), key=lambda dummy: dummy.dummy_index)
        self.names: dict[Any, str] = {each: str(each) for each in found if not each.is_Dummy}
        apart = numbered_apart([*dict.fromkeys(self.names.values()), *map(str, dummies)])
        self.names |= zip(reversed(dummies), reversed(apart))
        self._symbols: dict[str, list[Any]] = {}
        for symbol, name in self.names.items():
            self._symbols.setdefault(name, []).append(symbol)

    def _assumed(self, assumption: str, names: Iterable[str]) -> tuple[str, ...]:
        return natural_order(name for name in names if any(getattr(each, assumption) for each in self._symbols[name]))

    def integers(self, variables: Collection[str]) -> tuple[str, ...]:
        return self._assumed("is_integer", set(variables).difference(self._assumed("is_zero", variables)))

    def non_negative(self, variables: Iterable[str]) -> tuple[str, ...]:
        return self._assumed("is_nonnegative", variables)

    def bounds(self, given: Any, variables: Collection[str]) -> dict[str, Interval]:
        """The given bounds and the assumed signs, which both hold. An assumed strict sign includes zero."""
        if not isinstance(given, Mapping):
            raise LfpError("bounds must map each symbol to a pair (lower, upper)")
        limits: dict[str, Interval] = {}
        for key, pair in given.items():
            for symbol in sympy.Matrix(key) if getattr(key, "is_Matrix", False) else [key]:
                if (name := self.names.get(symbol, str(symbol))) not in variables:
                    raise unknown_name(name, "variable", variables)
                limits[name] = read_interval(pair, f"bounds of {name}")
        below, above = set(self._assumed("is_nonpositive", variables)), set(self.non_negative(variables))
        for name in natural_order(below | above.intersection(limits)):
            assumed = ZERO if name in above else None, ZERO if name in below else None
            stated = limits.get(name, assumed)
            limits[name] = lower, upper = narrowed(stated, assumed)
            if lower != stated[0] or (upper != stated[1] and stated[1] is not None):
                warn(f"the bounds of {name} reach past the sign that it is assumed to have; both hold")
        return limits

    def warn_of_assumptions(self, variables: Collection[str], signed: Collection[str]) -> None:
        """``signed`` are those whose sign is stated in some way."""
        if twins := natural_order(name for name in variables if len(self._symbols[name]) > 1):
            warn(f"different symbols named {listing(twins)} are taken as one variable; rename them if they are not")
        if integers := self.integers(variables):
            warn(f"this is the relaxation: the integer assumption on {listing(integers)} is not kept")
        if reals := self._assumed("is_real", set(variables).difference(signed)):
            warn(
                f"{listing(reals)} {'is' if len(reals) == 1 else 'are'} real but still taken as non-negative;"
                f" say so with nonnegative=True, or lift that with bounds={{{reals[0]}: (None, None)}}"
            )


def _refuse_unless_one_number(symbol: Any) -> None:
    if symbol.is_real is False:
        raise LfpError(f"{symbol} is assumed not to be a real number")
    if not isinstance(symbol, sympy.Symbol) and any(index.free_symbols for index in symbol.args[1:]):
        raise LfpError(f"{symbol} has a symbol for an index; write a constraint for each value of it")
