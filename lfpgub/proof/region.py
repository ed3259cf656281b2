"""What the rows and bounds of a program say about a point, a ray, or a linear function."""

from collections.abc import Iterator
from itertools import chain, filterfalse, repeat
from typing import NamedTuple

from lfpgub.errors import VerificationError
from lfpgub.model.multiples import multiplier, repeat_often
from lfpgub.model.numbers import ZERO, Level, Q, is_cheap, lcm, short_text, total
from lfpgub.model.program import NON_NEGATIVE, Linear, Program, Terms, dot

_LONG_ROW = 200


class Violation(NamedTuple):
    """A row or a variable whose ``value`` is on the wrong side of its ``limit``."""

    kind: str
    name: str
    value: Q
    limit: Q

    def __str__(self) -> str:
        side = "above its upper" if self.value > self.limit else "below its lower"
        return (
            f"{self.kind} {self.name} is {short_text(self.value)}, {side} limit {short_text(self.limit)}"
            f" by {short_text(abs(self.value - self.limit))}"
        )


def violations(program: Program, point: Terms, as_ray: bool = False) -> Iterator[Violation]:
    """Each limit that the point breaks. A ray must keep every finite limit as if it were zero."""
    rows = ((row.name, dot(row.terms, point), (row.lower, row.upper)) for row in program.rows)
    names = program.variables if program.bounds else point
    variables = zip(names, map(point.get, names, repeat(ZERO)), map(program.bounds.get, names, repeat(NON_NEGATIVE)))
    for kind, measured in (("row", rows), ("variable", variables)):
        for name, value, (lower, upper) in measured:
            if lower is not None and value < (ZERO if as_ray else lower):
                yield Violation(kind, name, value, ZERO if as_ray else lower)
            elif upper is not None and value > (ZERO if as_ray else upper):
                yield Violation(kind, name, value, ZERO if as_ray else upper)


def crossed_limits(program: Program) -> str | None:
    """A row or variable whose lower limit is above its upper one, if there is any."""
    rows = ((f"row {row.name}", (row.lower, row.upper)) for row in program.rows if row.lower is not None)
    for limits in (program.bounds.items(), rows):
        for name, (lower, upper) in limits:
            if lower is not None and upper is not None and lower > upper:
                return name
    return None


class Priced(NamedTuple):
    """A linear function and a price for each row."""

    function: Linear
    prices: Terms


NOTHING = Priced(Linear({}), {})


def _reduced(program: Program, first: Priced, a: Q, second: Priced = NOTHING, b: Q = ZERO) -> dict[str, Q | int]:
    """Each variable's coefficient in a · first + b · second, once every row is added at its price."""
    functions = [(first.function.terms, a), (second.function.terms, b)]
    prices = (first.prices.get(row.name, ZERO) * a + second.prices.get(row.name, ZERO) * b for row in program.rows)
    rows = zip((row.terms for row in program.rows), prices) if first.prices or second.prices else ()
    reduced: dict[str, Q | int] = {}
    get = reduced.get
    for terms, price in chain(functions, rows):
        if not price:
            continue
        if len(terms) > _LONG_ROW and repeat_often(terms.values()):
            times = multiplier(price, remembers=True)
            for name, value in terms.items():
                reduced[name] = get(name, 0) + times(value)
        else:
            for name, value in terms.items():
                reduced[name] = price * value + get(name, ZERO)
    return reduced


def ceiling(program: Program, first: Priced, second: Priced, z: Q, orientation: int, claim: str) -> Q:
    """A number that orientation · (first − z · second) cannot exceed at any feasible point.

    With prices p, a function f is f_0 + (f + pA)·x − p·(Ax). Each x_j and each (Ax)_i is put at whichever of its
    limits makes the whole largest. The two functions are kept apart if z is a very long number.
    """
    side, bounds = Level(z).side, program.bounds
    firsts, seconds = [first.function.constant], [second.function.constant]
    # Any positive scale would do. This one makes the long rows' prices whole numbers, which add faster.
    long_rows = [row.name for row in program.rows if len(row.terms) > _LONG_ROW]
    scale = Q(lcm(1, *(part.prices.get(name, ZERO).denominator for part in (first, second) for name in long_rows)))
    if is_cheap(z):
        scale *= z.denominator
        one, other = _reduced(program, first, scale, second, -z * scale), {}
        # A variable that is best at a lower bound of zero adds nothing.
        below = {name for name, (lower, _) in bounds.items() if lower != ZERO}
        names = [name for name, a in one.items() if (a > ZERO if orientation > 0 else a < ZERO) or name in below]
    else:
        one, other = _reduced(program, first, scale), _reduced(program, second, scale)
        names = [*one, *filterfalse(one.__contains__, other)]
    for name in names:
        a, b = Q(one.get(name, ZERO)), Q(other.get(name, ZERO))
        if direction := orientation * side(a, b):
            limit = bounds.get(name, NON_NEGATIVE)[direction > 0]
            if limit is None:
                raise _unlimited(claim, f"the reduced cost of {name}", (a - z * b) / scale, direction)
            if limit:
                firsts.append(limit * a / scale)
                seconds.append(limit * b / scale)
    for row in program.rows if first.prices or second.prices else ():
        a, b = first.prices.get(row.name, ZERO), second.prices.get(row.name, ZERO)
        if direction := -orientation * side(a, b):
            limit = row.upper if direction > 0 else row.lower
            if limit is None:
                raise _unlimited(claim, f"the price of row {row.name}", a - z * b, direction)
            if limit:
                firsts.append(-limit * a)
                seconds.append(-limit * b)
    return orientation * (total(firsts) - z * total(seconds))


def _unlimited(claim: str, what: str, value: Q, direction: int) -> VerificationError:
    return VerificationError(
        f"the certificate does not prove that {claim}: {what} is {short_text(value)}, but must be"
        f" {'<=' if value > 0 else '>='} 0, as it has no {'upper' if direction > 0 else 'lower'} limit"
    )
