"""The evidence for an answer, in the terms of the user's own problem."""

from dataclasses import dataclass
from fractions import Fraction

Named = dict[str, Fraction]


@dataclass(frozen=True, repr=False)
class Certificate:
    """What ``verify`` needs to prove a status. docs/certificates.md gives the inequalities.

    Points and rays are by variable, prices and multipliers by row. A name that is left out stands for zero.

    >>> from lfpgub import parse, solve
    >>> solve(parse("max 3x / (x + 1); cap: x <= 2")).certificate.numerator_prices
    {'cap': Fraction(-3, 1)}
    """

    status: str
    value: Fraction | None = None
    point: Named | None = None
    ray: Named | None = None
    pole: Named | None = None
    opposite_point: Named | None = None
    sign: int | None = None
    numerator_prices: Named | None = None
    denominator_prices: Named | None = None
    multipliers: Named | None = None
    opposite_multipliers: Named | None = None

    def __repr__(self) -> str:
        given = (f"{name}={value!r}" for name, value in vars(self).items() if value is not None)
        return f"Certificate({', '.join(given)})"
