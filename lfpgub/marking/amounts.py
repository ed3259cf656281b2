"""Figures that may hold a multiple of M, and that remember whether a slip went into them."""

from dataclasses import dataclass

from lfpgub.formats.page.printed import Entry
from lfpgub.formats.text.writer import linear_text
from lfpgub.model.numbers import ZERO, Q
from lfpgub.model.program import Linear


@dataclass(frozen=True, slots=True)
class Amount:
    """``plain`` + ``m`` · M. Nothing in a tableau multiplies M by M, or divides by it."""

    plain: Q
    m: Q = ZERO
    is_tainted: bool = False

    def __bool__(self) -> bool:
        return bool(self.plain or self.m)

    def __add__(self, other: "Amount") -> "Amount":
        return Amount(self.plain + other.plain, self.m + other.m, self.is_tainted or other.is_tainted)

    def __sub__(self, other: "Amount") -> "Amount":
        return Amount(self.plain - other.plain, self.m - other.m, self.is_tainted or other.is_tainted)

    def __mul__(self, other: "Amount") -> "Amount":
        if not (self or self.is_tainted) or not (other or other.is_tainted):
            return NOTHING  # A right zero wipes out a slip.
        m = self.plain * other.m + self.m * other.plain
        return Amount(self.plain * other.plain, m, self.is_tainted or other.is_tainted)

    def __truediv__(self, other: "Amount") -> "Amount":
        """Raises ZeroDivisionError, which callers take for "no such figure"."""
        return self * Amount(1 / other.plain, ZERO, other.is_tainted)

    def times(self, sign: int) -> "Amount":
        return self if sign == 1 else Amount(sign * self.plain, sign * self.m, self.is_tainted)

    def exactly(self) -> Q | str:
        """A number, or as in ``3 - 2 M``."""
        if not self.m:
            return self.plain
        m = linear_text(Linear({"M": self.m}), str, str)
        return f"{self.plain} {'-' if self.m < 0 else '+'} {m.lstrip('-')}" if self.plain else m


NOTHING = Amount(ZERO)


def admits(entry: Entry, amount: Amount | None) -> bool:
    """Whether the entry is that amount, as it would be printed. None is no figure at all."""
    if entry.value is None or amount is None:
        return entry.value is None and amount is None
    return bool(abs(entry.value - amount.plain) <= entry.slack and abs(entry.m - amount.m) <= entry.slack)
