"""What the LP and MPS formats have in common: a linear model, perhaps with integers and spare objectives."""

import re
from dataclasses import dataclass, field

from lfpgub.errors import LfpError, brief
from lfpgub.model.numbers import Q, read_number
from lfpgub.model.program import MINIMIZE, Constraint, Interval, Linear

INFINITE = Q(10) ** 30  # A limit this large is no limit, by the convention of these formats.
_MINUS_INFINITE = -INFINITE
_DOUBTFUL = Q(10) ** 20
_INFINITY = re.compile(r"([+-]?)inf(?:inity)?", re.IGNORECASE)


@dataclass
class LinearModel:
    """``integers`` gives the line that declares each one. ``doubts`` become warnings once the whole file is read."""

    sense: int = MINIMIZE
    objective_name: str = ""
    objective: Linear = field(default_factory=lambda: Linear({}))
    free_rows: dict[str, Linear] = field(default_factory=dict)
    rows: list[Constraint] = field(default_factory=list)
    bounds: dict[str, Interval] = field(default_factory=dict)
    variables: dict[str, str] = field(default_factory=dict)  # Each name to its one shared string.
    integers: dict[str, int] = field(default_factory=dict)
    signed: set[str] = field(default_factory=set)  # Those whose lower bound is stated.
    doubts: dict[str, tuple[int, str]] = field(default_factory=dict)  # The first line and the message of each kind.
    _numbers: dict[str, Q] = field(default_factory=dict)

    def number(self, text: str) -> Q:
        """Exactly, with Fortran's 1.0D3 and quotients such as 9/10."""
        value = self._numbers.get(text)
        if value is None:
            value = self._numbers[text] = read_number(re.sub(r"(?<=[0-9.])[dD](?=[-+0-9])", "e", text))
        return value

    def limit(self, text: str, line: int) -> Q:
        """A bound or a right-hand side, which may be infinite."""
        if infinity := _INFINITY.fullmatch(text):
            return -INFINITE if infinity[1] == "-" else INFINITE
        value = self.number(text)
        if _DOUBTFUL <= abs(value) < INFINITE:
            self.doubt("large", line, f"the limit {brief(text)} is taken as written; some solvers take it as infinite")
        return value

    def add_row(self, row: Constraint) -> None:
        """A row whose limits are both infinite constrains nothing, and joins the spare objectives."""
        lower, upper = finite_interval(row.lower, row.upper)
        if lower is None and upper is None:
            self.free_rows[row.name or f"unnamed row {len(self.rows) + len(self.free_rows) + 1}"] = Linear(row.terms)
        else:
            self.rows.append(Constraint(row.name, row.terms, lower, upper))

    def doubt(self, kind: str, line: int, message: str) -> None:
        self.doubts.setdefault(kind, (line, message))


def finite_interval(lower: Q | None, upper: Q | None) -> Interval:
    if (lower is not None and lower >= INFINITE) or (upper is not None and upper <= _MINUS_INFINITE):
        raise LfpError("no number lies beyond this infinite limit; check its sign")
    return (
        None if lower is None or lower <= _MINUS_INFINITE else lower,
        None if upper is None or upper >= INFINITE else upper,
    )
